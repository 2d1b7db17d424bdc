/* Moves images between the application (its memory, or a pixel buffer object) and pipe formats.
 *
 * A command first opens the application's image, which makes every check that can raise an error,
 * and then converts, which cannot fail. Functions that return false have raised the GL error. */
#pragma once

#include "core/base.h"

/* What a pixel holds. */
enum pixel_kind {
    PIXEL_COLOR,
    PIXEL_INTEGER,
    PIXEL_INDEX,
    PIXEL_DEPTH,
    PIXEL_STENCIL,
    PIXEL_DEPTH_STENCIL,
};

/* A valid pair of format and type. */
struct pixel_layout {
    GLenum format, type;
    uint8_t kind;          /* enum pixel_kind */
    uint8_t pixel_bytes;   /* 0 for GL_BITMAP */
    uint8_t element_bytes; /* the unit of byte swapping */
    /* Reads the pixels: as red, if they are colour indices, or depth or stencil of a type that no
     * such format has. NONE for GL_BITMAP. */
    enum pipe_format pipe;
};

/* The application's image, with the pixel store state applied. */
struct client_image {
    struct pixel_layout layout;
    int32_t width, height, depth;
    uint8_t *row0; /* NULL when there are no pixels: an empty image, or a null pointer */
    ptrdiff_t row_stride, image_stride;
    uint8_t first_bit; /* of each row, for GL_BITMAP */
    bool swap_bytes, lsb_first;
};

/* Uncompressed texels that the caller has synchronised. sRGB values pass through unconverted. */
struct stored_image {
    enum pipe_format format;
    uint8_t *row0;
    ptrdiff_t row_stride, layer_stride;
};

/* The arguments of a command that takes or returns an image. */
struct pixel_request {
    unsigned dimensions; /* 3 applies the image height and the skipped images */
    GLsizei width, height, depth;
    GLenum format, type;
    const void *pixels; /* an offset, while a pixel buffer object is bound */
};

#define PIXEL_UNBOUNDED SIZE_MAX

/* Checks that the context's API has the format and the type, and that they go together. Whether
 * they suit an internal format (layout->kind, and the tables of OpenGL ES) is for the caller. */
bool pixel_check_layout(struct st_context *ctx, GLenum format, GLenum type,
                        struct pixel_layout *layout);
/* The same, but returns the error instead of raising it. A mismatch still sets the kind. */
GLenum pixel_find_layout(const struct st_context *ctx, GLenum format, GLenum type,
                         struct pixel_layout *layout);

/* Both check the layout, the sizes' signs and the pixel buffer object, and wait for that buffer.
 * `capacity` is the bufSize of the robust commands, or PIXEL_UNBOUNDED. */
bool pixel_open_source(struct st_context *ctx, const struct pixel_request *request,
                       struct client_image *image);
bool pixel_open_destination(struct st_context *ctx, const struct pixel_request *request,
                            size_t capacity, struct client_image *image);
/* The same for `size` bytes without a layout, such as compressed blocks. *bytes may become NULL. */
bool pixel_open_source_bytes(struct st_context *ctx, const void *pixels, size_t size,
                             const void **bytes);
bool pixel_open_destination_bytes(struct st_context *ctx, void *pixels, size_t size,
                                  size_t capacity, void **bytes);

/* As glTexImage: transfer operations, then the base format's components. The size is the client
 * image's. Depth or stencil alone leaves the other part of a combined format as it is. */
void pixel_unpack(struct st_context *ctx, const struct client_image *source,
                  const struct stored_image *destination);
/* As glGetTexImage: luminance and intensity read as red, and there are no transfer operations. */
void pixel_pack(struct st_context *ctx, const struct stored_image *source,
                const struct client_image *destination);

/* For glCopyTex*: checks that the read framebuffer is complete, is not multisampled, and has what
 * an image of this format needs, by the rules of the context's API. */
bool pixel_check_copy(struct st_context *ctx, enum pipe_format format);
/* After pixel_check_copy: reads a rectangle, with transfer operations, so that (x, y) lands at
 * destination->row0. Texels whose source is outside the framebuffer are left alone. The destination
 * may be the image that is read. */
bool pixel_copy_from_framebuffer(struct st_context *ctx, GLint x, GLint y, GLsizei width,
                                 GLsizei height, const struct stored_image *destination);

/* For display lists: a malloc'd copy of the image that reads the same with an alignment of 1, all
 * other store state at its default and no buffer bound. *copy is NULL if there are no pixels or
 * the arguments are bad, which the replayed command reports. False only for a bad access to a
 * pixel buffer object, or when memory runs out. */
bool pixel_copy_for_list(struct st_context *ctx, const struct pixel_request *request, void **copy,
                         size_t *size);

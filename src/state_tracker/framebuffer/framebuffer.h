/* Framebuffers, as the rest of the state tracker sees them.
 *
 * A context owns its framebuffer objects and two default framebuffers, which stand for the draw and
 * the read drawable. What a framebuffer derives from its attachments is valid after
 * framebuffer_update, and holds references, so another context cannot free it under a draw. */
#pragma once

#include "pipe_state.h"
#include "st_api.h"
#include "u_map.h"

#include <GL/gl.h>

struct renderbuffer;
struct texture_object;

enum { MAX_COLOR_ATTACHMENTS = PIPE_MAX_COLOR_BUFFERS };

/* The default framebuffer uses ST_BUFFER_FRONT and ST_BUFFER_BACK as its colour attachments. */
enum attachment_point {
    ATTACHMENT_DEPTH = MAX_COLOR_ATTACHMENTS,
    ATTACHMENT_STENCIL,
    ATTACHMENT_COUNT,
};

/* What the application attached. It holds a reference to one of the objects, or to neither. */
struct attachment {
    struct renderbuffer *renderbuffer;
    struct texture_object *texture;
    GLint level, face, layer;
    bool layered;
};

/* The image that an attachment named at the last update. */
struct attached_image {
    struct pipe_surface surface; /* sRGB if the image is; `image` is NULL for none */
    GLenum internal_format, base_format;
    uint32_t width, height, layers;
    uint8_t samples; /* 0 unless multisampled */
    bool fixed_sample_locations;
};

/* All zero while the framebuffer is incomplete. Colour is that of the first draw buffer. */
struct framebuffer_visual {
    GLint red_bits, green_bits, blue_bits, alpha_bits, index_bits;
    GLint depth_bits, stencil_bits, accum_bits;
    GLint samples, sample_buffers; /* both 0 unless multisampled */
    GLboolean double_buffered, index_mode, srgb_capable;
    /* Masks over the colour buffers of `pipe`. */
    uint8_t integer_buffers, float_buffers, snorm_buffers;
};

struct framebuffer {
    GLuint name; /* 0 for a default framebuffer */
    char *label;
    struct st_drawable *drawable; /* of a default framebuffer; NULL if there is none */
    struct attachment attachments[ATTACHMENT_COUNT];
    GLenum draw_buffers[PIPE_MAX_COLOR_BUFFERS], read_buffer;

    /* Derived. */
    GLenum status;
    const char *incomplete_reason;
    struct attached_image images[ATTACHMENT_COUNT];
    struct framebuffer_visual visual;
    /* Only in the draw framebuffer: the draw buffers, viewed as GL_FRAMEBUFFER_SRGB says. The size
     * is valid in both. */
    struct pipe_framebuffer pipe;
    /* Draw buffer 0 names both front and back, so pipe.color[1] gets the same colour and state. */
    bool front_and_back;
};

/* The part of a context that this folder keeps. */
struct framebuffer_state {
    struct framebuffer *draw, *read; /* never NULL */
    struct framebuffer default_draw, default_read;
    struct renderbuffer *renderbuffer;
    struct map objects;
    GLuint last_name;
    bool buffers_chosen; /* the default draw and read buffers have been set from a drawable */
    bool front_drawn;    /* since the last flush */
    struct blitter *blitter;
};

void framebuffer_state_init(struct st_context *ctx);
void framebuffer_state_destroy(struct st_context *ctx);

/* For st_make_current: takes references to the drawables, which may be NULL, drops those to the
 * old ones, and asks for their sizes. */
void framebuffer_bind_drawables(struct st_context *ctx, struct st_drawable *draw,
                                struct st_drawable *read);
/* For glViewport: asks the drawables for their sizes. */
void framebuffer_poll_drawables(struct st_context *ctx);
/* For glFlush, glFinish and release: finishes and presents the front buffer, if it was drawn to. */
void framebuffer_flush_front(struct st_context *ctx);
const struct st_visual *drawable_visual(const struct st_drawable *drawable);
void drawable_size(struct st_drawable *drawable, uint32_t *width, uint32_t *height);

/* Derives the status, the size and the visual. It allocates nothing, and is cheap. */
void framebuffer_update(struct st_context *ctx, struct framebuffer *framebuffer);
/* Makes the draw framebuffer's `pipe` ready to be drawn into. Draws need to call it only while the
 * framebuffer's dirty bit is set. If it is incomplete, raises the error and returns false. */
bool framebuffer_prepare_draw(struct st_context *ctx);

/* For glDeleteTextures: detaches the texture from the bound framebuffers. */
void framebuffer_detach_texture(struct st_context *ctx, struct texture_object *texture);
/* For glPopAttrib: selects buffers again, skipping any that the bound framebuffer cannot have. */
void framebuffer_restore_draw_buffers(struct st_context *ctx,
                                      const GLenum buffers[PIPE_MAX_COLOR_BUFFERS]);
void framebuffer_restore_read_buffer(struct st_context *ctx, GLenum buffer);
/* GL_IMPLEMENTATION_COLOR_READ_FORMAT and _TYPE. Without a read buffer, raises the error. */
bool framebuffer_read_format(struct st_context *ctx, GLenum *format, GLenum *type);

/* For glObjectLabel: where the object keeps its malloc'd label, or NULL if there is no object. */
char **framebuffer_label(struct st_context *ctx, GLuint name);
char **renderbuffer_label(struct st_context *ctx, GLuint name);
GLuint renderbuffer_binding(const struct st_context *ctx);
/* For st_image_export. */
enum st_status renderbuffer_export(struct st_context *ctx, GLuint name, struct st_image *image);

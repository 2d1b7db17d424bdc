/* What the files of this folder share about framebuffer and renderbuffer objects. */
#pragma once

#include "framebuffer/framebuffer.h"
#include "texture/internal_format.h"

struct renderbuffer {
    struct st_object object;
    GLenum internal_format;
    /* Guarded by the share group's lock. It has no format before storage is first given, and no
     * image while it is empty. */
    struct attached_image storage;
};

/* The storage as it is now, with a reference to its image for the caller. */
struct attached_image renderbuffer_storage(struct st_context *ctx, struct renderbuffer *buffer);

static inline bool framebuffer_is_default(const struct framebuffer *framebuffer)
{
    return framebuffer->object.name == 0;
}

/* Name 0 makes a default framebuffer. NULL when memory runs out. */
void *framebuffer_create(struct st_context *ctx, GLuint name);
/* The framebuffer that a command means. These return NULL after raising the error, and operations
 * do nothing with that. Name 0 is the default framebuffer of `target`. */
struct framebuffer *framebuffer_for_target(struct st_context *ctx, GLenum target);
struct framebuffer *framebuffer_for_name(struct st_context *ctx, GLuint name, GLenum target);
/* Passes on a framebuffer object, and refuses a default framebuffer. */
struct framebuffer *framebuffer_object_only(struct st_context *ctx,
                                            struct framebuffer *framebuffer);

/* Clears and blits work on the bound framebuffers. Those that name others bind them for as long as
 * a variable declared with BORROWED_BINDINGS lives. */
struct borrowed_bindings {
    struct st_context *ctx; /* NULL if a name was bad */
    struct framebuffer *draw, *read;
};

struct borrowed_bindings framebuffer_borrow_bindings(struct st_context *ctx, GLuint draw,
                                                     GLuint read);
void framebuffer_return_bindings(const struct borrowed_bindings *saved);
#define BORROWED_BINDINGS \
    __attribute__((cleanup(framebuffer_return_bindings))) const struct borrowed_bindings

/* A reference to the renderbuffer, or NULL after raising the error. */
struct renderbuffer *renderbuffer_acquire(struct st_context *ctx, GLuint name);
/* Gives the names objects, as glCreate* does. */
void framebuffer_create_names(struct st_context *ctx, struct st_names *names, GLsizei count,
                              GLuint *out, void *(*create)(struct st_context *ctx, GLuint name));
/* One of the framebuffer's values of the state table, as glGet* would give it if it were bound. */
bool framebuffer_visual_value(struct st_context *ctx, struct framebuffer *framebuffer, GLenum name,
                              GLint *value);
/* Whether the context may bind `name`: core contexts need one from glGen*. Raises the error. */
bool framebuffer_check_name(struct st_context *ctx, struct st_names *names, GLuint name);
/* Detaches a texture or a renderbuffer from the bound framebuffers. */
void framebuffer_detach_object(struct st_context *ctx, const void *object);
/* Replaces an attachment, taking new references. */
void framebuffer_attach(struct framebuffer *framebuffer, unsigned point,
                        const struct attachment *attachment);
/* The mask of attachment points that a framebuffer object's `attachment` names. 0 after raising the
 * error. */
unsigned framebuffer_attachment_points(struct st_context *ctx, GLenum attachment);
/* The mask of attachment points that a draw or read buffer selects. They may have no images. */
unsigned framebuffer_buffer_points(const struct framebuffer *framebuffer, GLenum buffer);

/* For glPopAttrib: these change nothing if the bound framebuffer cannot have the selection. */
void framebuffer_restore_draw_buffers(struct st_context *ctx,
                                      const GLenum buffers[ST_MAX_DRAW_BUFFERS]);
void framebuffer_restore_read_buffer(struct st_context *ctx, GLenum buffer);

/* Sets the accumulation buffer's pixels inside `rect` to the clear value, if there is a buffer. */
void accum_clear(struct st_context *ctx, const struct pipe_rect *rect);

/* What the rest of the state tracker needs from framebuffers. Functions that return false have
 * raised the GL error, unless they say otherwise. */
#pragma once

#include "core/context.h"

/* Derives the status, the size and the visual from the attachments as they are now. */
void framebuffer_update(struct st_context *ctx, struct framebuffer *framebuffer);
/* Updates the framebuffer, which must be complete. */
bool framebuffer_check_complete(struct st_context *ctx, struct framebuffer *framebuffer);
/* Checks the draw framebuffer, and puts its draw buffers in ctx->pipe_state.framebuffer. Draws need
 * to call it only while ST_DIRTY_FRAMEBUFFER is set, which it does not clear. */
bool framebuffer_prepare_draw(struct st_context *ctx);
/* The pixels of the updated draw framebuffer that pass the scissor test. False, without an error,
 * if there are none. */
bool framebuffer_draw_bounds(const struct st_context *ctx, struct pipe_rect *bounds);

/* Checks that the read framebuffer is complete, and is not a multisampled framebuffer object. */
bool framebuffer_prepare_read(struct st_context *ctx);
/* The attachment point that the read buffer names, or -1 if it names no image. */
int framebuffer_read_point(const struct framebuffer *framebuffer);
/* The surface at an attachment point of an updated framebuffer; its image is NULL if none is
 * attached. It is valid until the next update, and is viewed as GL_FRAMEBUFFER_SRGB says. */
bool framebuffer_surface(struct st_context *ctx, struct framebuffer *framebuffer, unsigned point,
                         struct pipe_surface *surface);
/* The format and type that glReadPixels takes without converting, for a colour buffer. */
void framebuffer_native_layout(const struct st_context *ctx, enum pipe_format buffer,
                               GLenum *format, GLenum *type);

/* The size of a colour component that the application asked for; more may be stored. */
unsigned framebuffer_nominal_bits(const struct attached_image *image, unsigned component);

/* The storage of a renderbuffer, with a reference to its image for the caller. False, without an
 * error, if there is no such renderbuffer. */
bool renderbuffer_image(struct st_context *ctx, GLuint name, struct attached_image *image);
/* For st_image_export. */
enum st_status renderbuffer_export(struct st_context *ctx, GLuint name, struct st_image *image);

static inline bool same_texels(const struct pipe_surface *a, const struct pipe_surface *b)
{
    return a->image == b->image && a->level == b->level && a->first_layer == b->first_layer;
}

/* Raises GL_INVALID_OPERATION. */
static inline bool framebuffer_refuse(struct st_context *ctx, const char *reason)
{
    st_error(ctx, GL_INVALID_OPERATION, "%s", reason);
    return false;
}

/* Of the framebuffer that is drawn to. */
static inline bool draw_is_multisampled(const struct st_context *ctx)
{
    return ctx->multisample.enabled && ctx->framebuffer.draw->visual.samples;
}

/* 0 unless the framebuffer holds colour indices. */
static inline unsigned draw_index_bits(const struct st_context *ctx)
{
    return ctx->framebuffer.draw->visual.index_bits;
}

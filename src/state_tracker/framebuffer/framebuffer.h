/* What the rest of the state tracker needs from framebuffers. */
#pragma once

#include "core/context.h"

const struct st_visual *drawable_visual(const struct st_drawable *drawable);

/* Derives the status, the size and the visual from the attachments as they are now. */
void framebuffer_update(struct st_context *ctx, struct framebuffer *framebuffer);
/* Updates the draw framebuffer, and puts its draw buffers in ctx->pipe_state.framebuffer. Draws need
 * to call it only while ST_DIRTY_FRAMEBUFFER is set, which it does not clear. If the framebuffer is
 * incomplete or memory runs out, it raises the error and returns false. */
bool framebuffer_prepare_draw(struct st_context *ctx);

/* For glDeleteTextures: detaches the texture from the bound framebuffers. */
void framebuffer_detach_texture(struct st_context *ctx, struct st_texture *texture);
/* For st_image_export. */
enum st_status renderbuffer_export(struct st_context *ctx, GLuint name, struct st_image *image);

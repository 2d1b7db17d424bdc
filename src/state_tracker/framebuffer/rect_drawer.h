/* Draws window-aligned rectangles for commands that are not the application's draws.
 *
 * A drawer has its own pipe state, so it disturbs nothing of the context's. Its user sets the
 * fragment shader and whatever else acts on fragments. Rectangles cover whole pixels, face front,
 * and have no varyings. */
#pragma once

#include "core/base.h"

struct rect_drawer {
    struct pipe_draw_state state;
    float corners[4][4];
};

/* The drawer is zeroed, and never moves afterwards. False when memory runs out. */
bool rect_drawer_init(struct st_context *ctx, struct rect_drawer *drawer);
void rect_drawer_destroy(struct st_context *ctx, struct rect_drawer *drawer);
void rect_drawer_set_framebuffer(struct rect_drawer *drawer,
                                 const struct pipe_framebuffer *framebuffer);
/* `rect` is inside the framebuffer. Raises the error if memory runs out. */
void rect_drawer_draw(struct st_context *ctx, struct rect_drawer *drawer,
                      const struct pipe_rect *rect, float depth);

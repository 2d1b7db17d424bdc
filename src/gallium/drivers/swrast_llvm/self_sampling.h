/* Lets a draw that samples its own framebuffer read the image as it was before the draw.
 *
 * Tiles reach memory in any order. So such a draw shares no render with another that writes what it
 * samples, and if it writes that itself, its tiles are held back until all are done. The cost goes
 * with the tiles that it touches, never with the size of the texture. */
#pragma once

#include "context.h"

/* The planes of the scene's framebuffer that a stage's textures overlap. */
uint64_t self_sampled_planes(const struct context *context, const struct pipe_draw_state *state,
                             enum ir_stage stage);

/* Comes before the draw's slices. It may set the scene's `holds_tiles`. */
static inline void order_self_sampling(struct context *context, const struct pipe_draw_state *state)
{
    struct scene *scene = &context->scene;
    uint64_t sampled = 0, written = context->fragment->planes_written;
    FOR_EACH_BIT (stage, context->stages)
        if (UNLIKELY(context->samples_framebuffer[stage]))
            sampled |= self_sampled_planes(context, state, stage);
    if ((sampled & scene->planes_written) || (scene->planes_sampled & written)) {
        scene_render(scene, NULL, "framebuffer sampled");
        scene->planes_sampled = 0;
    }
    scene->planes_sampled |= sampled;
    scene->holds_tiles = sampled & written;
}

#include "self_sampling.h"

static bool overlaps(const struct pipe_texture *texture, const struct pipe_surface *surface,
                     uint32_t layers)
{
    if (!surface->image || surface->image != texture->resource ||
        surface->level < texture->first_level || surface->level > texture->last_level)
        return false;
    return !texture->layer_count ||
           (surface->first_layer < texture->first_layer + texture->layer_count &&
            texture->first_layer < surface->first_layer + layers);
}

static uint64_t planes_under(const struct scene *scene, const struct pipe_texture *texture)
{
    const struct pipe_framebuffer *framebuffer = &scene->framebuffer;
    uint64_t planes = 0;
    for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFFERS; i++)
        if (overlaps(texture, &framebuffer->color[i], framebuffer->layers))
            planes |= scene->target.color_planes[i];
    if (overlaps(texture, &framebuffer->depth, framebuffer->layers))
        planes |= BIT(DEPTH_PLANE);
    /* Storing stencil leaves the depth beside it as it was. */
    if (overlaps(texture, &framebuffer->stencil, framebuffer->layers) &&
        !pipe_formats[texture->format].has_depth)
        planes |= BIT(STENCIL_PLANE);
    return planes;
}

uint64_t self_sampled_planes(const struct context *context, const struct pipe_draw_state *state,
                             enum ir_stage stage)
{
    uint64_t planes = 0;
    FOR_EACH_BIT (unit, state->shaders[stage]->usage.textures)
        planes |= planes_under(&context->scene, &state->textures[stage][unit]);
    return planes;
}

/* Turns GL state into st_context.pipe_state, and submits draws.
 *
 * A draw is checked, which raises every error; then its vertices are named (the feed); then it is
 * submitted, which brings the pipe state up to date with what is dirty. */
#pragma once

#include "framebuffer/framebuffer.h"

/* Raises the errors of drawing `mode` primitives in the present state, and returns false. */
bool draw_check(struct st_context *ctx, GLenum mode);
/* Whether the context's API has the mode. */
bool draw_mode_exists(const struct st_context *ctx, GLenum mode);

static inline bool draw_has_geometry_shaders(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 32, 32) || ST_HAS(ctx, OES_geometry_shader) ||
           ST_HAS(ctx, EXT_geometry_shader);
}

static inline bool draw_has_tessellation(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 40, 32) || ST_HAS(ctx, ARB_tessellation_shader) ||
           ST_HAS(ctx, OES_tessellation_shader) || ST_HAS(ctx, EXT_tessellation_shader);
}

/* Until it has geometry shaders, OpenGL ES records only draws whose output it can foresee. */
static inline bool draw_feedback_is_strict(const struct st_context *ctx)
{
    return st_is_es(ctx) && !draw_has_geometry_shaders(ctx);
}

/* GL's modes are numbered as enum pipe_topology is. */
static inline enum st_draw_kind draw_kind_of_mode(GLenum mode)
{
    const unsigned lines = BIT(GL_LINES) | BIT(GL_LINE_LOOP) | BIT(GL_LINE_STRIP) |
                           BIT(GL_LINES_ADJACENCY) | BIT(GL_LINE_STRIP_ADJACENCY);
    return mode == GL_POINTS   ? ST_DRAW_POINTS
           : lines >> mode & 1 ? ST_DRAW_LINES
                               : ST_DRAW_POLYGONS;
}

/* These are valid after draw_check. */
static inline bool draw_has_vertex_program(const struct st_context *ctx)
{
    return ctx->draw.stages[IR_STAGE_VERTEX].program.ir;
}

static inline bool draw_has_programs(const struct st_context *ctx)
{
    return ctx->draw.has_programs;
}

/* A mask of what the draw becomes after its shaders and the polygon modes. */
unsigned draw_rasterized_kinds(const struct st_context *ctx);

/* Feeds draws from the vertex arrays. False if there is nothing to draw, or after an error. */
bool draw_feed_arrays(struct st_context *ctx);
/* Feeds draws from vertices at `offset` in a buffer, or at `user` if `resource` is NULL. */
void draw_feed_packed(struct st_context *ctx, const struct st_vertex_layout *layout,
                      struct pipe_resource *resource, uint32_t offset, const void *user);

/* Brings pipe_state up to date. False if memory ran out, which it reports. */
bool draw_update(struct st_context *ctx, enum st_draw_kind kind);
/* Draws, selects or feeds back, as the render mode says. All ranges are of one kind. */
void draw_submit(struct st_context *ctx, const struct pipe_draw_info *info);

/* The fragment stage of a pixel rectangle or bitmap. */
struct st_pixel_stage {
    const struct ir_program *ir; /* valid until the next draw; NULL if there is no such stage */
    uint64_t serial;             /* never reused within the context */
};

/* Checks and updates as for a draw, after which pipe_state has all that the fragment stage needs.
 * The shader reads SHADER_SLOT_COLOR (an index is a float in component 0), _SECONDARY_COLOR,
 * _FOG_COORD and _TEXCOORD0 and up. False after an error. */
bool st_prepare_pixel_draw(struct st_context *ctx, struct st_pixel_stage *out);

/* In GL_FEEDBACK mode, writes a token and the raster position. Otherwise does nothing. */
void st_feed_back_raster_position(struct st_context *ctx, GLenum token);

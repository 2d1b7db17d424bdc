/* The steps of checking and updating a draw, shared by the files of this folder. */
#pragma once

#include "draw/draw.h"

/* The state that draw_check looks at. */
#define DRAW_CHECK_DIRTY                                                                      \
    (ST_DIRTY_FRAMEBUFFER | ST_DIRTY_PROGRAM | ST_DIRTY_UNIFORMS | ST_DIRTY_UNIFORM_BUFFERS | \
     ST_DIRTY_TRANSFORM_FEEDBACK | ST_DIRTY_BLEND)

/* Notices buffers that have changed, and which programs are bound. */
void draw_notice_objects(struct st_context *ctx);
/* The part of draw_check that does not depend on the mode. */
bool draw_check_state(struct st_context *ctx);

/* The last stage before the rasterizer. Only primitives go through those after the first. */
static inline enum ir_stage draw_last_stage(const struct st_context *ctx)
{
    return ctx->draw.kind <= ST_DRAW_POLYGONS ? ctx->draw.last_stage : IR_STAGE_VERTEX;
}

/* What a tessellation evaluation or geometry shader makes. */
static inline enum st_draw_kind draw_kind_of_output(const struct st_context *ctx,
                                                    enum ir_stage stage)
{
    return ir_output_primitive(ctx->draw.stages[stage].program.ir) - IR_PRIMITIVE_POINTS;
}

/* Whether back faces take the back colours. */
bool draw_is_two_sided(const struct st_context *ctx);

/* Each of these looks at st_context.dirty. */
void draw_update_feed_shape(struct st_context *ctx);
void draw_update_elements(struct st_context *ctx);
/* False when memory runs out. */
bool draw_update_shaders(struct st_context *ctx);
bool draw_update_compute_shader(struct st_context *ctx);

/* A draw in GL_SELECT or GL_FEEDBACK mode. */
bool draw_capture(struct st_context *ctx, const struct pipe_draw_info *info);
/* In GL_SELECT mode, notes a hit at a window depth. */
void selection_hit(struct st_context *ctx, float depth);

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

/* The geometry shader's properties, or NULL if there is none or this kind of draw skips it. */
static inline const struct ir_geometry_info *draw_geometry(const struct st_context *ctx)
{
    const struct ir_program *ir = ctx->draw.stages[IR_STAGE_GEOMETRY].program.ir;
    return ir && ctx->draw.kind <= ST_DRAW_POLYGONS ? &ir->modes.geometry : NULL;
}

/* Whether back faces take the back colours. */
bool draw_is_two_sided(const struct st_context *ctx);

/* Each of these looks at st_context.dirty. */
void draw_update_feed_shape(struct st_context *ctx);
void draw_update_elements(struct st_context *ctx);
/* False when memory runs out. */
bool draw_update_shaders(struct st_context *ctx);

/* A draw in GL_SELECT or GL_FEEDBACK mode. */
bool draw_capture(struct st_context *ctx, const struct pipe_draw_info *info);
/* In GL_SELECT mode, notes a hit at a window depth. */
void selection_hit(struct st_context *ctx, float depth);

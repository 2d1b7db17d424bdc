/* Fills SHADER_BUFFER_STATE with the GL state that a stage's shader names, whether it is GLSL, an
 * ARB program or fixed function. Only the values that the dirty bits can have changed are redone.
 */
#pragma once

#include "core/context.h"

/* The bits on which any of the values may change. */
uint64_t state_values_dirty_bits(const struct shader_state *state, uint32_t count);
/* Computes all values, for a variant that has just been bound. */
void state_values_load(struct st_context *ctx, enum ir_stage stage);
/* Recomputes, in every stage, those that st_context.dirty affects. */
void state_values_update(struct st_context *ctx);

/* The parts of the work. */

/* Forgets the derived matrices that st_context.dirty affects. */
static inline void state_matrices_invalidate(struct st_context *ctx)
{
    if (ctx->dirty & (ST_DIRTY_MODELVIEW | ST_DIRTY_PROJECTION))
        ctx->draw.matrices.mvp_valid = ctx->draw.matrices.normal_valid = false;
}

/* Any kind of state from SHADER_STATE_NORMAL_SCALE on. */
st_vec4 state_value(struct st_context *ctx, enum ir_stage stage, struct shader_state state);
/* The three columns of the normal matrix. */
const st_vec4 *state_normal_matrix(struct st_context *ctx);

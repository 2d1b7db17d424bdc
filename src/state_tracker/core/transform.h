/* Matrices, user clip planes and the viewport. */
#pragma once

#include "core/base.h"
#include "core/matrix.h"

struct st_matrix_stack {
    struct st_matrix top;
    struct st_matrix *saved; /* allocated by the first push */
    unsigned depth;          /* matrices in `saved` */
    uint64_t dirty;          /* what a change of `top` sets */
};

struct st_transform_state {
    GLenum matrix_mode;
    struct st_matrix_stack modelview, projection;
    struct st_matrix_stack texture[ST_MAX_TEXTURE_COORDS];
    struct st_matrix_stack program[ST_MAX_PROGRAM_MATRICES];

    double clip_planes[ST_MAX_CLIP_PLANES][4]; /* in eye coordinates */
    uint32_t clip_enables;                     /* bit mask */
    bool depth_clamp;
    GLenum clip_origin, clip_depth_mode;

    GLint viewport[4];
    double depth_range[2];
    bool scissor_test;
    GLint scissor[4];
};

/* The stack that glMatrixMode chose; NULL after raising an error. */
struct st_matrix_stack *st_current_matrix_stack(struct st_context *ctx);

/* Translates the viewport and the scissor into st_context.pipe_state. */
void st_update_viewport(struct st_context *ctx);

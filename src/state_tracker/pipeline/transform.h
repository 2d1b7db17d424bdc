/* Matrices, user clip planes and the viewports. */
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

    float viewports[PIPE_MAX_VIEWPORTS][4];
    double depth_ranges[PIPE_MAX_VIEWPORTS][2];
    uint32_t scissor_enables; /* bit mask */
    GLint scissors[PIPE_MAX_VIEWPORTS][4];
};

/* The stack that glMatrixMode chose; NULL after raising an error. */
struct st_matrix_stack *st_current_matrix_stack(struct st_context *ctx);

enum { ST_VIEWPORT_BOUND = 2 * PIPE_MAX_TEXTURE_SIZE };

/* Makes every viewport and scissor box cover a drawable. */
void st_fit_viewports(struct st_context *ctx, uint32_t width, uint32_t height);
/* Translates the first `count` viewports and scissors into st_context.pipe_state. */
void st_update_viewports(struct st_context *ctx, unsigned count);

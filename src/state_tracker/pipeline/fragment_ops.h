/* The state of the per-fragment operations, the write masks and the clear values. */
#pragma once

#include "core/base.h"
#include "pipe_state.h"

struct st_blend_equations {
    GLenum rgb, alpha;
};

struct st_blend_factors {
    GLenum source_rgb, destination_rgb, source_alpha, destination_alpha;
};

struct st_blend_target {
    struct st_blend_equations equations;
    struct st_blend_factors factors;
};

struct st_color_state {
    bool alpha_test;
    GLenum alpha_func;
    float alpha_ref;        /* like the other colours here, not clamped */
    uint32_t blend_enables; /* bit mask over draw buffers */
    struct st_blend_target blend[ST_MAX_DRAW_BUFFERS];
    bool blends_coherently; /* only for queries: blending is always in order */
    float blend_color[4];
    bool color_logic_op, index_logic_op, dither;
    GLenum logic_op;
    bool write_masks[ST_MAX_DRAW_BUFFERS][4];
    GLuint index_mask;
    float clear_color[4], clear_index;
    GLenum clamp_vertex, clamp_fragment, clamp_read; /* GL_TRUE, GL_FALSE or GL_FIXED_ONLY */
};

struct st_depth_state {
    bool test, write;
    GLenum func;
    double clear;
};

struct st_stencil_face {
    GLenum func, fail, depth_fail, pass;
    GLint reference;
    GLuint value_mask, write_mask;
};

enum { ST_STENCIL_FRONT, ST_STENCIL_BACK, ST_STENCIL_BACK_EXT };

struct st_stencil_state {
    bool test, two_side_ext;
    GLenum active_face_ext;
    struct st_stencil_face faces[3];
    GLint clear;
};

struct st_multisample_state {
    bool enabled, alpha_to_coverage, alpha_to_one;
    bool coverage, coverage_invert;
    float coverage_value;
    bool mask_enabled;
    GLuint mask;
    bool sample_shading;
    float min_sample_shading;
};

/* Raises GL_INVALID_ENUM unless `func` is one of GL_NEVER to GL_ALWAYS. */
bool st_check_comparison(struct st_context *ctx, GLenum func);
/* The face whose state applies to back-facing polygons. */
const struct st_stencil_face *st_back_stencil_face(const struct st_context *ctx);
/* The channels of a draw buffer that may be written; bit 0 is red. */
uint8_t st_color_write_mask(const struct st_context *ctx, unsigned buffer);
/* Whether fragment colours are clamped, in the framebuffer that pipe_state holds. */
bool st_clamps_fragment_color(const struct st_context *ctx);
bool st_clamps_vertex_color(const struct st_context *ctx);
bool st_format_is_unorm(enum pipe_format format);
/* Whether queries clamp the clear, blend, fog, border and environment colours. */
bool st_returns_clamped_colors(struct st_context *ctx);
/* Raises the error of a draw whose blending does not suit its draw buffers or its fragment shader,
 * which may be NULL. */
bool st_check_blending(struct st_context *ctx, const struct ir_program *shader);
/* Fills in the equations and factors of the draw buffers that blend. */
void st_translate_blending(const struct st_context *ctx, struct pipe_blend_state *out);

/* These translate into pipe_state, whose framebuffer must be up to date. */
void st_update_blend(struct st_context *ctx);
void st_update_depth_stencil(struct st_context *ctx);

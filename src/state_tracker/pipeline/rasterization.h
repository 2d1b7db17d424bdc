/* The state of points, lines, polygons and patches. */
#pragma once

#include "core/base.h"

struct st_point_state {
    float size, size_min, size_max, fade_threshold;
    float attenuation[3];
    bool smooth;
    bool sprite;            /* always set in core and ES contexts */
    bool program_size;      /* GL_PROGRAM_POINT_SIZE; always set in ES contexts */
    uint32_t coord_replace; /* bit mask over texture units, which glTexEnv sets */
    GLenum sprite_origin;
};

struct st_line_state {
    float width;
    bool smooth, stipple;
    GLint stipple_pattern, stipple_repeat;
};

struct st_polygon_state {
    bool cull;
    GLenum cull_face, front_face;
    GLenum modes[2]; /* front, back */
    bool smooth, stipple;
    bool offset_fill, offset_line, offset_point;
    float offset_factor, offset_units, offset_clamp;
    uint32_t stipple_rows[32]; /* bit x of row y */
};

struct st_rasterization_state {
    GLenum shade_model, provoking_vertex;
    bool discard;
    struct pipe_patch patch;
    float patch_bounds[8]; /* only a hint, which is kept and never used */
};

/* Raises GL_INVALID_ENUM unless `face` is GL_FRONT, GL_BACK or GL_FRONT_AND_BACK. */
bool st_check_face(struct st_context *ctx, GLenum face);

/* Translates all of this into pipe_state.rasterizer, but for `shader_point_size` and
 * `sprite_slots`, which depend on the shaders and are left as they are. */
void st_update_rasterizer(struct st_context *ctx);

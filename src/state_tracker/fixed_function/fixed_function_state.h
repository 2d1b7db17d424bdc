/* The state of lighting, fog, texture coordinate generation, texture environments and evaluators.
 * Materials are current attributes. core/context.h includes this, so it must not include that. */
#pragma once

#include "core/base.h"

/* Positions and directions are in eye coordinates. */
struct st_light {
    float colors[3][4]; /* ambient, diffuse, specular */
    float position[4];
    float spot_direction[3], spot_exponent, spot_cutoff;
    float attenuation[3];
    float spot_cosine; /* of the cutoff */
};

struct st_lighting {
    bool enabled, local_viewer, two_sided, color_material, normalize, rescale_normal;
    bool program_two_sided; /* GL_VERTEX_PROGRAM_TWO_SIDE */
    uint32_t light_enables;
    GLenum color_control, color_material_face, color_material_mode;
    float ambient[4];
    struct st_light lights[ST_MAX_LIGHTS];
};

struct st_fog {
    bool enabled, color_sum;
    GLenum mode, source;
    float color[4], index, density, start, end;
};

struct st_texgen {
    GLenum modes[4];
    float object_planes[4][4], eye_planes[4][4];
};

/* Of each pair, the first is for RGB and the second for alpha. */
struct st_texture_env {
    GLenum mode;
    float color[4];
    GLenum functions[2], sources[2][3], operands[2][3];
    float scales[2];
};

enum { ST_MAP_COUNT = 9, ST_MAX_EVAL_ORDER = 30 };

/* A one-dimensional map has a second order of 1. */
struct st_evaluator_map {
    GLint orders[2];
    float domain[2][2];
    float *points; /* NULL for the initial map; the second axis varies fastest */
};

/* Of each pair, the first is for one dimension and the second for two. */
struct st_evaluators {
    uint32_t enables[2]; /* masks over the maps, in the order of their names */
    bool auto_normal;
    GLint grid1_segments, grid2_segments[2];
    float grid1_domain[2], grid2_domain[4];
    struct st_evaluator_map maps[2][ST_MAP_COUNT];
};

struct st_fixed_function_state {
    struct st_lighting lighting;
    struct st_fog fog;
    uint32_t texgen_enables[4]; /* for s, t, r and q: a mask over the units */
    struct st_texgen texgen[ST_MAX_TEXTURE_COORDS];
    struct st_texture_env env[ST_MAX_TEXTURE_UNITS]; /* every image unit has one, used or not */
    struct st_evaluators evaluators;
};

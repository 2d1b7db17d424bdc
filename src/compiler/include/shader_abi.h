/* What GLSL shaders, ARB programs and fixed function agree on, so that any vertex stage can feed
 * any fragment stage: input numbers, varying slots, constant buffers and the names of GL state. */
#pragma once

#include "ir.h"

/* Limits that both the languages and glGet report. */
enum {
    SHADER_MAX_LIGHTS = 8,
    SHADER_MAX_CLIP_PLANES = 8,
    SHADER_MAX_TEXTURE_COORDS = 8, /* and fixed-function texture units */
    SHADER_MAX_VERTEX_ATTRIBS = 16,
    SHADER_MAX_DRAW_BUFFERS = 8,
    SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS = 1,
    SHADER_MAX_TEXTURES = 32, /* in each stage */
    SHADER_MAX_COMBINED_TEXTURES = 192,
    SHADER_MAX_UNIFORM_COMPONENTS = 16384, /* in each stage's default block */
    SHADER_MAX_VARYING_COMPONENTS = 128,   /* also each stage's input and output limit */
    SHADER_MAX_UNIFORM_BLOCKS = 15,        /* in each stage */
    SHADER_MAX_COMBINED_UNIFORM_BLOCKS = 90,
    SHADER_MAX_UNIFORM_BUFFER_BINDINGS = 90,
    SHADER_MAX_UNIFORM_BLOCK_SIZE = 65536,
    SHADER_MAX_GEOMETRY_OUTPUT_VERTICES = 1024,
    SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS = 1024,
    SHADER_MAX_FEEDBACK_BUFFERS = 4,
    SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS = 128,
    SHADER_MAX_FEEDBACK_SEPARATE_COMPONENTS = 64,
    SHADER_MIN_TEXEL_OFFSET = -32,
    SHADER_MAX_TEXEL_OFFSET = 31,
    SHADER_MIN_GATHER_OFFSET = -32,
    SHADER_MAX_GATHER_OFFSET = 31,
    SHADER_MAX_SAMPLES = 8,
    SHADER_MAX_VIEWPORTS = 16,
    SHADER_MAX_VERTEX_STREAMS = 4,
    SHADER_MAX_GEOMETRY_INVOCATIONS = 32,
    SHADER_MAX_PATCH_VERTICES = 32,
    SHADER_MAX_PATCH_COMPONENTS = 128,
    SHADER_MAX_TESS_LEVEL = 64,
    SHADER_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS = 4224,
    SHADER_MAX_SUBROUTINES = 256,
    SHADER_MAX_SUBROUTINE_LOCATIONS = 1024,
    SHADER_MAX_UNIFORM_LOCATIONS = 98304,
    SHADER_MAX_STORAGE_BLOCKS = 16, /* in each stage */
    SHADER_MAX_COMBINED_STORAGE_BLOCKS = 96,
    SHADER_MAX_STORAGE_BUFFER_BINDINGS = 96,
    SHADER_MAX_STORAGE_BLOCK_SIZE = 1 << 30,
    SHADER_MAX_COUNTERS = 4096,      /* in each stage, and in all together */
    SHADER_MAX_COUNTER_BUFFERS = 16, /* in each stage */
    SHADER_MAX_COMBINED_COUNTER_BUFFERS = 96,
    SHADER_MAX_COUNTER_BUFFER_BINDINGS = 16,
    SHADER_MAX_COUNTER_BUFFER_SIZE = 16384,
    SHADER_MAX_IMAGES = 32, /* in each stage */
    SHADER_MAX_COMBINED_IMAGES = 192,
    SHADER_MAX_IMAGE_UNITS = 192,
    SHADER_MAX_OUTPUT_RESOURCES =
        SHADER_MAX_COMBINED_STORAGE_BLOCKS + SHADER_MAX_COMBINED_IMAGES + SHADER_MAX_DRAW_BUFFERS,
    SHADER_MAX_GROUP_COUNT = 65535, /* along each axis */
    SHADER_MAX_GROUP_SIZE = 1024,   /* along each axis, and in all */
    SHADER_MAX_SHARED_BYTES = 65536,
};

/* Vertex shader inputs. Generic attribute 0 and the position are the same thing in the
 * compatibility profile: a shader reads either, and the state tracker feeds it. */
enum shader_input {
    SHADER_INPUT_POSITION,
    SHADER_INPUT_NORMAL = 2,
    SHADER_INPUT_COLOR,
    SHADER_INPUT_SECONDARY_COLOR,
    SHADER_INPUT_FOG_COORD,
    SHADER_INPUT_COLOR_INDEX,
    SHADER_INPUT_EDGE_FLAG,
    SHADER_INPUT_TEXCOORD0,
    SHADER_INPUT_GENERIC0 = SHADER_INPUT_TEXCOORD0 + SHADER_MAX_TEXTURE_COORDS,
    SHADER_INPUT_COUNT = SHADER_INPUT_GENERIC0 + SHADER_MAX_VERTEX_ATTRIBS,
    /* Doubles are read as pairs of words, the low one first. The third and fourth double of generic
     * attribute n are in input SHADER_INPUT_UPPER0 + n. */
    SHADER_INPUT_UPPER0 = SHADER_INPUT_COUNT,
};

/* Varyings. Fragment shaders read only the front colours, with IR_INTERPOLATE_COLOR unless they
 * say otherwise; two-sided colour is a rewrite of those loads. */
enum shader_slot {
    SHADER_SLOT_COLOR = IR_SLOT_VARYING0,
    SHADER_SLOT_SECONDARY_COLOR,
    SHADER_SLOT_BACK_COLOR,
    SHADER_SLOT_BACK_SECONDARY_COLOR,
    SHADER_SLOT_FOG_COORD, /* component 0 */
    SHADER_SLOT_CLIP_VERTEX,
    SHADER_SLOT_TEXCOORD0,
    SHADER_SLOT_GENERIC0 = SHADER_SLOT_TEXCOORD0 + SHADER_MAX_TEXTURE_COORDS,
};

/* Constant buffers, in every stage. */
enum shader_buffer {
    SHADER_BUFFER_UNIFORMS, /* the default uniform block, or an ARB program's own constants */
    SHADER_BUFFER_STATE,    /* vec4 i holds the shader's ith struct shader_state */
    SHADER_BUFFER_BLOCK0,   /* the stage's uniform blocks */
    /* By subroutine uniform location, the index of the chosen subroutine. */
    SHADER_BUFFER_SUBROUTINES = SHADER_BUFFER_BLOCK0 + SHADER_MAX_UNIFORM_BLOCKS,
};

/* Storage buffers, in every stage. */
enum shader_storage {
    SHADER_STORAGE_BLOCK0,                                /* the stage's storage blocks */
    SHADER_STORAGE_COUNTERS0 = SHADER_MAX_STORAGE_BLOCKS, /* by atomic counter binding */
};

/* In the comments, [index] and [part] are the fields of struct shader_state. */
enum shader_state_kind {
    /* Column [part] of a matrix, after its modifiers. A row is a column of the transpose. */
    SHADER_STATE_MODELVIEW_MATRIX,
    SHADER_STATE_PROJECTION_MATRIX,
    SHADER_STATE_MVP_MATRIX,
    SHADER_STATE_TEXTURE_MATRIX, /* [unit] */
    SHADER_STATE_PROGRAM_MATRIX, /* [n] */
    SHADER_STATE_NORMAL_MATRIX,  /* inverse transpose of the modelview's 3x3; no modifiers */

    SHADER_STATE_NORMAL_SCALE,      /* x: the factor of GL_RESCALE_NORMAL, enabled or not */
    SHADER_STATE_DEPTH_RANGE,       /* near, far, far - near, 1 */
    SHADER_STATE_CLIP_PLANE,        /* [plane], in eye coordinates */
    SHADER_STATE_POINT_SIZE,        /* size, minimum, maximum, fade threshold */
    SHADER_STATE_POINT_ATTENUATION, /* constant, linear, quadratic, 1 */

    SHADER_STATE_MATERIAL,            /* [face: 0 front, 1 back] [enum shader_light_part] */
    SHADER_STATE_LIGHT,               /* [light] [enum shader_light_part] */
    SHADER_STATE_LIGHT_MODEL_AMBIENT, /* rgba */
    SHADER_STATE_SCENE_COLOR,         /* [face]; alpha is the material's diffuse alpha */
    SHADER_STATE_FRONT_LIGHT_PRODUCT, /* [light] [ambient, diffuse or specular]; material alpha */
    SHADER_STATE_BACK_LIGHT_PRODUCT,

    SHADER_STATE_TEXTURE_ENV_COLOR, /* [unit] */
    SHADER_STATE_EYE_PLANE,         /* [unit] [0 to 3: s, t, r, q] */
    SHADER_STATE_OBJECT_PLANE,
    SHADER_STATE_FOG_COLOR,
    SHADER_STATE_FOG_PARAMETERS, /* density, start, end, 1 / (end - start) */

    SHADER_STATE_FRAMEBUFFER_SIZE, /* of the draw framebuffer, as floats: width, height, 0, 0 */
    SHADER_STATE_PROGRAM_ENV,      /* [n], of the ARB program's own stage */
    SHADER_STATE_PROGRAM_LOCAL,    /* [n] */
    SHADER_STATE_KIND_COUNT,       /* the state tracker may number private kinds from here */
};

enum shader_light_part {
    SHADER_LIGHT_AMBIENT,
    SHADER_LIGHT_DIFFUSE,
    SHADER_LIGHT_SPECULAR,
    SHADER_LIGHT_EMISSION,       /* materials only */
    SHADER_LIGHT_SHININESS,      /* materials only: s, 0, 0, 1 */
    SHADER_LIGHT_POSITION,       /* lights only, like the rest; in eye coordinates */
    SHADER_LIGHT_HALF_VECTOR,    /* normalize(normalize(position.xyz) + (0, 0, 1)), 1 */
    SHADER_LIGHT_SPOT_DIRECTION, /* xyz, cosine of the cutoff */
    SHADER_LIGHT_ATTENUATION,    /* constant, linear, quadratic, spot exponent */
    SHADER_LIGHT_SPOT_CUTOFF,    /* x, in degrees */
};

enum shader_matrix_modifier { SHADER_MATRIX_INVERSE = BIT(0), SHADER_MATRIX_TRANSPOSE = BIT(1) };

/* Names one vec4 of GL state. Fields that do not apply are 0. */
struct shader_state {
    uint8_t kind; /* enum shader_state_kind */
    uint8_t part : 6;
    uint8_t modifiers : 2; /* enum shader_matrix_modifier */
    uint16_t index;
};

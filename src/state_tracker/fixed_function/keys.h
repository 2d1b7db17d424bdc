/* Keys: the state that decides the code of a fixed-function shader, and nothing else. They are
 * compared and hashed as bytes, so they have no padding, and fields that do not apply are 0. */
#pragma once

#include "shader_abi.h"

enum st_texgen_mode {
    ST_TEXGEN_OFF,
    ST_TEXGEN_OBJECT,
    ST_TEXGEN_EYE,
    ST_TEXGEN_SPHERE,
    ST_TEXGEN_REFLECTION,
    ST_TEXGEN_NORMAL,
};

enum st_normal_mode { ST_NORMAL_AS_IS, ST_NORMAL_RESCALE, ST_NORMAL_NORMALIZE };

enum st_fog_source {
    ST_FOG_UNUSED,
    ST_FOG_COORDINATE,
    ST_FOG_DISTANCE,
    ST_FOG_EYE_Z, /* signed, so that it stays right where a primitive passes the eye */
};

/* Each field is a mask over the lights. */
struct st_light_masks {
    uint8_t enabled, positional, attenuated, spot, specular;
};

struct st_vertex_key {
    uint32_t varying_inputs;    /* the other inputs are read from constants */
    uint16_t varying_materials; /* masks over ST_MATERIAL() */
    uint16_t color_materials;   /* those that follow a colour that varies */
    uint8_t color_outputs;      /* bit 0: primary, bit 1: secondary */
    bool lighting, two_sided, local_viewer, separate_specular, index_mode;
    struct st_light_masks lights;
    uint8_t normal_mode; /* enum st_normal_mode */
    uint8_t fog;         /* enum st_fog_source */
    bool clip_vertex, point_attenuation, point_fade;
    uint8_t texcoord_outputs, texture_matrices;   /* masks over the units */
    uint8_t texgen[SHADER_MAX_TEXTURE_COORDS][4]; /* enum st_texgen_mode */
    uint8_t unused[2];
};

enum st_combine_function {
    ST_COMBINE_REPLACE,
    ST_COMBINE_MODULATE,
    ST_COMBINE_ADD,
    ST_COMBINE_ADD_SIGNED,
    ST_COMBINE_INTERPOLATE,
    ST_COMBINE_SUBTRACT,
    ST_COMBINE_DOT3_RGB,
    ST_COMBINE_DOT3_RGBA,
};

/* An argument of a combiner is one source and any of the flags. */
enum st_combine_argument {
    ST_SOURCE_TEXTURE0, /* to 7 */
    ST_SOURCE_CONSTANT = SHADER_MAX_TEXTURE_COORDS,
    ST_SOURCE_PRIMARY,
    ST_SOURCE_PREVIOUS,
    ST_SOURCE_MASK = 15,
    ST_OPERAND_ONE_MINUS = 16,
    ST_OPERAND_ALPHA = 32,
};

struct st_combiner {
    uint8_t function; /* enum st_combine_function */
    uint8_t shift;    /* the base 2 logarithm of the scale */
    uint8_t arguments[3];
};

enum st_texel_channels {
    ST_TEXELS_COLOR = BIT(0),
    ST_TEXELS_ALPHA = BIT(1),
    ST_TEXELS_INTENSITY = BIT(2),
};

/* What a unit's texture is like. */
struct st_unit_shape {
    uint8_t target;   /* enum ir_texture_target */
    uint8_t channels; /* enum st_texel_channels */
    bool shadow;
    uint8_t texel_type; /* enum pipe_channel_type */
};

/* The classic texture functions are expressed as combiners too. */
struct st_unit_key {
    uint8_t target, texel_type;
    bool shadow, projective;
    struct st_combiner rgb, alpha;
};

enum st_fog_mode { ST_FOG_OFF, ST_FOG_LINEAR, ST_FOG_EXP, ST_FOG_EXP2 };

struct st_fragment_key {
    uint8_t units;    /* a mask of those that have a texture */
    uint8_t fog_mode; /* enum st_fog_mode */
    bool fog_signed, color_sum, index_mode;
    bool clamp, inputs_clamped;
    struct st_unit_key unit[SHADER_MAX_TEXTURE_COORDS];
};

/* The primitive shader's key is a set of these. */
enum st_primitive_key {
    ST_PRIMITIVE_CULL_FRONT = BIT(0),
    ST_PRIMITIVE_CULL_BACK = BIT(1),
    ST_PRIMITIVE_FRONT_CLOCKWISE = BIT(2),
    ST_PRIMITIVE_KEY_COUNT = BIT(3),
};

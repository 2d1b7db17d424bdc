/* The conversions between a command's type variants, and those of integer queries. */
#pragma once

#include "core/context.h"

/* Constants, so that glColor3ub does no arithmetic and may run in any floating-point mode. */
extern const float st_ubyte_to_float[256];

static inline float st_normalize_ubyte(GLubyte value)
{
    return st_ubyte_to_float[value];
}

static inline float st_normalize_ushort(GLushort value)
{
    return (float)value / 65535.0f;
}

static inline float st_normalize_uint(GLuint value)
{
    return (float)(value / 4294967295.0);
}

/* Equation 2.2 of OpenGL 4.2, or that of OpenGL 3.3. */
static inline float st_normalize_signed(const struct st_context *ctx, double value, double largest)
{
    return (float)(st_snorm_has_exact_zero(ctx) ? MAX(value / largest, -1)
                                                : (2 * value + 1) / (2 * largest + 1));
}

#define st_normalize_byte(ctx, value) st_normalize_signed(ctx, value, INT8_MAX)
#define st_normalize_short(ctx, value) st_normalize_signed(ctx, value, INT16_MAX)
#define st_normalize_int(ctx, value) st_normalize_signed(ctx, value, INT32_MAX)

/* The nearest integer that a GLint can hold; 0 for NaN. */
GLint st_round_to_int(double value);
/* Maps -1 to the most negative GLint, and 1 to the most positive. */
GLint st_normalized_to_int(double value);

/* The argument of gl*P*ui. False if `type` is not a packed type; `generic` attributes have more. */
bool st_unpack_attribute(const struct st_context *ctx, GLenum type, bool generic, bool normalized,
                         GLuint packed, float out[4]);

/* The commands whose `pname` decides how many values they take. */
enum st_parameter_family {
    ST_FAMILY_LIGHT,
    ST_FAMILY_LIGHT_MODEL,
    ST_FAMILY_MATERIAL,
    ST_FAMILY_FOG,
    ST_FAMILY_TEX_ENV,
    ST_FAMILY_TEX_GEN,
    ST_FAMILY_POINT_PARAMETER,
    ST_FAMILY_TEX_PARAMETER,
    ST_FAMILY_SAMPLER_PARAMETER,
};

/* 1 for a name that the family does not have. */
unsigned st_parameter_count(enum st_parameter_family family, GLenum name);
void st_parameter_from_int(enum st_parameter_family family, GLenum name, const GLint *in,
                           float out[4]);
void st_parameter_from_double(enum st_parameter_family family, GLenum name, const GLdouble *in,
                              float out[4]);
void st_parameter_to_int(enum st_parameter_family family, GLenum name, const float in[4],
                         GLint *out);
void st_parameter_to_double(enum st_parameter_family family, GLenum name, const float in[4],
                            GLdouble *out);

/* The conversions between a command's type variants. */
#include "core/variants.h"
#include "core/context.h"

#include <math.h>

#define UBYTES_4(n) (n) / 255.0f, ((n) + 1) / 255.0f, ((n) + 2) / 255.0f, ((n) + 3) / 255.0f
#define UBYTES_16(n) UBYTES_4(n), UBYTES_4((n) + 4), UBYTES_4((n) + 8), UBYTES_4((n) + 12)
#define UBYTES_64(n) UBYTES_16(n), UBYTES_16((n) + 16), UBYTES_16((n) + 32), UBYTES_16((n) + 48)

const float st_ubyte_to_float[256] = {UBYTES_64(0), UBYTES_64(64), UBYTES_64(128), UBYTES_64(192)};

GLint st_round_to_int(double value)
{
    return isnan(value) ? 0 : (GLint)round(CLAMP(value, INT32_MIN, INT32_MAX));
}

GLint st_normalized_to_int(double value)
{
    return isnan(value) ? 0 : (GLint)((4294967295.0 * CLAMP(value, -1, 1) - 1) / 2);
}

/* Five bits of exponent, and no sign. */
static float unpack_small_float(GLuint bits, int mantissa_bits)
{
    GLuint mantissa = bits & (BIT(mantissa_bits) - 1);
    int exponent = (int)(bits >> mantissa_bits & 31);
    if (exponent == 31)
        return mantissa ? NAN : INFINITY;
    return ldexpf((float)(exponent ? mantissa + BIT(mantissa_bits) : mantissa),
                  MAX(exponent, 1) - 15 - mantissa_bits);
}

bool st_unpack_attribute(const struct st_context *ctx, GLenum type, bool generic, bool normalized,
                         GLuint packed, float out[4])
{
    if (type == GL_UNSIGNED_INT_10F_11F_11F_REV) {
        for (unsigned i = 0; i < 3; i++)
            out[i] = unpack_small_float(packed >> 11 * i, i < 2 ? 6 : 5);
        out[3] = 1;
        return generic && ST_HAS(ctx, ARB_vertex_type_10f_11f_11f_rev);
    }
    bool is_signed = type == GL_INT_2_10_10_10_REV;
    for (unsigned i = 0; i < 4; i++) {
        int largest = i < 3 ? 1023 : 3, value = (int)(packed >> 10 * i) & largest;
        if (is_signed && value > largest / 2)
            value -= largest + 1;
        if (!normalized)
            out[i] = (float)value;
        else if (is_signed && st_snorm_has_exact_zero(ctx))
            out[i] = MAX((float)value / (float)(largest >> 1), -1);
        else
            out[i] = (float)(is_signed ? 2 * value + 1 : value) / (float)largest;
    }
    return is_signed || type == GL_UNSIGNED_INT_2_10_10_10_REV;
}

static const struct parameter {
    enum st_parameter_family family;
    GLenum name;
    uint8_t count;
    bool is_color;
} vector_parameters[] = {
    {ST_FAMILY_MATERIAL, GL_AMBIENT, 4, true},
    {ST_FAMILY_MATERIAL, GL_DIFFUSE, 4, true},
    {ST_FAMILY_MATERIAL, GL_AMBIENT_AND_DIFFUSE, 4, true},
    {ST_FAMILY_MATERIAL, GL_SPECULAR, 4, true},
    {ST_FAMILY_MATERIAL, GL_EMISSION, 4, true},
    {ST_FAMILY_MATERIAL, GL_COLOR_INDEXES, 3},
    {ST_FAMILY_LIGHT, GL_AMBIENT, 4, true},
    {ST_FAMILY_LIGHT, GL_DIFFUSE, 4, true},
    {ST_FAMILY_LIGHT, GL_SPECULAR, 4, true},
    {ST_FAMILY_LIGHT, GL_POSITION, 4},
    {ST_FAMILY_LIGHT, GL_SPOT_DIRECTION, 3},
    {ST_FAMILY_LIGHT_MODEL, GL_LIGHT_MODEL_AMBIENT, 4, true},
    {ST_FAMILY_FOG, GL_FOG_COLOR, 4, true},
    {ST_FAMILY_TEX_ENV, GL_TEXTURE_ENV_COLOR, 4, true},
    {ST_FAMILY_TEX_GEN, GL_OBJECT_PLANE, 4},
    {ST_FAMILY_TEX_GEN, GL_EYE_PLANE, 4},
    {ST_FAMILY_POINT_PARAMETER, GL_POINT_DISTANCE_ATTENUATION, 3},
    {ST_FAMILY_TEX_PARAMETER, GL_TEXTURE_BORDER_COLOR, 4, true},
    {ST_FAMILY_TEX_PARAMETER, GL_TEXTURE_SWIZZLE_RGBA, 4},
    {ST_FAMILY_SAMPLER_PARAMETER, GL_TEXTURE_BORDER_COLOR, 4, true},
};

static struct parameter describe(enum st_parameter_family family, GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(vector_parameters); i++)
        if (vector_parameters[i].name == name && vector_parameters[i].family == family)
            return vector_parameters[i];
    return (struct parameter){family, name, 1};
}

unsigned st_parameter_count(enum st_parameter_family family, GLenum name)
{
    return describe(family, name).count;
}

void st_parameter_from_int(enum st_parameter_family family, GLenum name, const GLint *in,
                           float out[4])
{
    struct parameter parameter = describe(family, name);
    for (unsigned i = 0; in && i < parameter.count; i++)
        out[i] = parameter.is_color ? (float)((2.0 * in[i] + 1) / UINT32_MAX) : (float)in[i];
}

void st_parameter_from_double(enum st_parameter_family family, GLenum name, const GLdouble *in,
                              float out[4])
{
    for (unsigned i = 0; in && i < st_parameter_count(family, name); i++)
        out[i] = (float)in[i];
}

void st_parameter_to_int(enum st_parameter_family family, GLenum name, const float in[4],
                         GLint *out)
{
    struct parameter parameter = describe(family, name);
    for (unsigned i = 0; out && i < parameter.count; i++)
        out[i] = parameter.is_color ? st_normalized_to_int(in[i]) : st_round_to_int(in[i]);
}

void st_parameter_to_double(enum st_parameter_family family, GLenum name, const float in[4],
                            GLdouble *out)
{
    for (unsigned i = 0; out && i < st_parameter_count(family, name); i++)
        out[i] = in[i];
}

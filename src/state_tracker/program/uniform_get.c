/* Reads back the values of uniforms in the default block, in any type. */
#include "program/objects.h"

#include <math.h>

/* A long double holds every value of every type exactly. */
static long double read_value(const uint32_t *words, enum glsl_base_type base)
{
    union {
        uint32_t words[2];
        double real;
        int64_t integer;
        uint64_t natural;
    } wide = {{words[0], words[1]}};
    /* clang-format off */
    switch (base) {
    case GLSL_FLOAT: return float_from_bits(words[0]);
    case GLSL_INT: return (int32_t)words[0];
    case GLSL_DOUBLE: return wide.real;
    case GLSL_INT64: return wide.integer;
    case GLSL_UINT64: return wide.natural;
    default: return words[0];
    }
    /* clang-format on */
}

static long double nearest_within(long double value, long double low, long double high)
{
    return isnan(value) ? 0 : CLAMP(roundl(value), low, high);
}

static void write_value(void *params, size_t i, GLenum type, long double value)
{
    if (type == GL_FLOAT)
        ((GLfloat *)params)[i] = (GLfloat)value;
    else if (type == GL_DOUBLE)
        ((GLdouble *)params)[i] = (GLdouble)value;
    else if (type == GL_INT)
        ((GLint *)params)[i] = (GLint)nearest_within(value, INT32_MIN, INT32_MAX);
    else if (type == GL_UNSIGNED_INT)
        ((GLuint *)params)[i] = (GLuint)nearest_within(value, 0, UINT32_MAX);
    else if (type == GL_INT64_ARB)
        ((GLint64 *)params)[i] = (GLint64)nearest_within(value, INT64_MIN, INT64_MAX);
    else
        ((GLuint64 *)params)[i] = (GLuint64)nearest_within(value, 0, UINT64_MAX);
}

static void get_uniform(struct st_context *ctx, GLuint program, GLint location, GLsizei size,
                        GLenum type, void *params)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    if (!executable)
        return;
    if ((GLuint)location >= executable->location_count || !executable->locations[location].rows) {
        st_error(ctx, GL_INVALID_OPERATION, "the program has no uniform at location %d", location);
        return;
    }
    const struct uniform_location *source = &executable->locations[location];
    GLsizei count = source->rows * source->columns;
    bool narrow = type == GL_FLOAT || type == GL_INT || type == GL_UNSIGNED_INT;
    if (size < count * (narrow ? 4 : 8)) {
        st_error(ctx, GL_INVALID_OPERATION, "%d values do not fit in %d bytes", count, size);
        return;
    }
    /* The values end with a spare word, so there are always two to read. */
    const uint32_t *words = executable->values + source->word;
    for (GLsizei i = 0; i < count; i++)
        write_value(params, i, type, read_value(words + i * source->words / count, source->base));
}

void gl_GetUniformfv(struct st_context *ctx, GLuint program, GLint location, GLfloat *params)
{
    get_uniform(ctx, program, location, INT32_MAX, GL_FLOAT, params);
}

void gl_GetnUniformfv(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                      GLfloat *params)
{
    get_uniform(ctx, program, location, bufSize, GL_FLOAT, params);
}

void gl_GetUniformiv(struct st_context *ctx, GLuint program, GLint location, GLint *params)
{
    get_uniform(ctx, program, location, INT32_MAX, GL_INT, params);
}

void gl_GetnUniformiv(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                      GLint *params)
{
    get_uniform(ctx, program, location, bufSize, GL_INT, params);
}

void gl_GetUniformuiv(struct st_context *ctx, GLuint program, GLint location, GLuint *params)
{
    get_uniform(ctx, program, location, INT32_MAX, GL_UNSIGNED_INT, params);
}

void gl_GetnUniformuiv(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                       GLuint *params)
{
    get_uniform(ctx, program, location, bufSize, GL_UNSIGNED_INT, params);
}

void gl_GetUniformdv(struct st_context *ctx, GLuint program, GLint location, GLdouble *params)
{
    get_uniform(ctx, program, location, INT32_MAX, GL_DOUBLE, params);
}

void gl_GetnUniformdv(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                      GLdouble *params)
{
    get_uniform(ctx, program, location, bufSize, GL_DOUBLE, params);
}

void gl_GetUniformi64vARB(struct st_context *ctx, GLuint program, GLint location, GLint64 *params)
{
    get_uniform(ctx, program, location, INT32_MAX, GL_INT64_ARB, params);
}

void gl_GetnUniformi64vARB(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                           GLint64 *params)
{
    get_uniform(ctx, program, location, bufSize, GL_INT64_ARB, params);
}

void gl_GetUniformui64vARB(struct st_context *ctx, GLuint program, GLint location, GLuint64 *params)
{
    get_uniform(ctx, program, location, INT32_MAX, GL_UNSIGNED_INT64_ARB, params);
}

void gl_GetnUniformui64vARB(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                            GLuint64 *params)
{
    get_uniform(ctx, program, location, bufSize, GL_UNSIGNED_INT64_ARB, params);
}

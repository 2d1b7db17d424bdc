/* Setting and reading the values of uniforms in the default block. */
#include "program/objects.h"

#include <math.h>

/* Up to a mat4, a loop beats calls to libc, and finds out on the way whether anything changed. */
enum { MAX_INLINE_WORDS = 16 };

static const struct uniform_location *
find_location(struct st_context *ctx, const struct st_executable *executable, GLint location)
{
    if (LIKELY((GLuint)location < executable->location_count))
        return &executable->locations[location];
    st_error(ctx, GL_INVALID_OPERATION, "the program has no uniform at location %d", location);
    return NULL;
}

/* The uniform that a glUniform* call of this shape sets, with `*count` cut to what fits.
 * NULL if the call is ignored or has raised an error. */
static ALWAYS_INLINE const struct uniform_location *
find_target(struct st_context *ctx, GLint location, GLsizei *count, unsigned columns, unsigned rows)
{
    if (UNLIKELY(!ctx->program.executable)) {
        st_error(ctx, GL_INVALID_OPERATION, "no program is in use");
        return NULL;
    }
    if ((*count < 0 && !st_check_not_negative(ctx, "count", *count)) || location == -1)
        return NULL;
    const struct uniform_location *target = find_location(ctx, ctx->program.executable, location);
    if (!target)
        return NULL;
    if (UNLIKELY(target->rows != rows || target->columns != columns)) {
        st_error(ctx, GL_INVALID_OPERATION, "the uniform at location %d has %u x %u components",
                 location, target->columns, target->rows);
        return NULL;
    }
    if (UNLIKELY(*count > 1 && !target->in_array)) {
        st_error(ctx, GL_INVALID_OPERATION, "the uniform at location %d is not an array", location);
        return NULL;
    }
    *count = MIN((uint32_t)*count, target->remaining);
    return target;
}

static void mark_changed(struct st_context *ctx, const struct uniform_location *target)
{
    ctx->dirty |= ST_DIRTY_UNIFORMS;
    if (target->base == GLSL_SAMPLER)
        ctx->dirty |= ST_DIRTY_SAMPLER_UNIFORMS;
    else
        ctx->program.stale_stages |= target->stages;
}

static void store_words(struct st_context *ctx, const struct uniform_location *target,
                        const uint32_t *values, size_t count)
{
    uint32_t *words = ctx->program.executable->values + target->word;
    if (count > MAX_INLINE_WORDS) {
        memcpy(words, values, 4 * count);
        mark_changed(ctx, target);
        return;
    }
    uint32_t difference = 0;
    for (size_t i = 0; i < count; i++) {
        difference |= words[i] ^ values[i];
        words[i] = values[i];
    }
    if (difference)
        mark_changed(ctx, target);
}

static void store_bools(struct st_context *ctx, const struct uniform_location *target,
                        const uint32_t *values, size_t count, GLenum type)
{
    uint32_t *words = ctx->program.executable->values + target->word;
    uint32_t significant = type == GL_FLOAT ? INT32_MAX : UINT32_MAX; /* -0.0 is false */
    for (size_t i = 0; i < count; i++)
        words[i] = (values[i] & significant) != 0;
    mark_changed(ctx, target);
}

static bool check_units(struct st_context *ctx, const GLint *units, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if ((GLuint)units[i] >= SHADER_MAX_COMBINED_TEXTURES) {
            st_error(ctx, GL_INVALID_VALUE, "there is no texture unit %d", units[i]);
            return false;
        }
    }
    return true;
}

void st_uniform(struct st_context *ctx, GLint location, GLsizei count, const void *values,
                GLenum type, unsigned components)
{
    static const GLenum accepted[] = {[GLSL_FLOAT] = GL_FLOAT,
                                      [GLSL_INT] = GL_INT,
                                      [GLSL_UINT] = GL_UNSIGNED_INT,
                                      [GLSL_SAMPLER] = GL_INT};
    const struct uniform_location *target = find_target(ctx, location, &count, 1, components);
    if (!target)
        return;
    size_t words = values ? (size_t)count * components : 0;
    if (target->base == GLSL_BOOL)
        store_bools(ctx, target, values, words, type);
    else if (type != accepted[target->base])
        st_error(ctx, GL_INVALID_OPERATION, "the uniform at location %d takes %s, not %s", location,
                 st_enum_name(accepted[target->base]), st_enum_name(type));
    else if (target->base != GLSL_SAMPLER || check_units(ctx, values, words))
        store_words(ctx, target, values, words);
}

void st_uniform_matrix(struct st_context *ctx, GLint location, GLsizei count, GLboolean transpose,
                       const GLfloat *values, unsigned columns, unsigned rows)
{
    if (transpose && st_is_es(ctx) && ctx->version < 30) {
        st_error(ctx, GL_INVALID_VALUE, "OpenGL ES 2.0 cannot transpose matrices");
        return;
    }
    const struct uniform_location *target = find_target(ctx, location, &count, columns, rows);
    if (!target || !values)
        return;
    if (!transpose) {
        store_words(ctx, target, (const uint32_t *)values, (size_t)count * columns * rows);
        return;
    }
    uint32_t *words = ctx->program.executable->values + target->word;
    for (GLsizei i = 0; i < count; i++, values += columns * rows) {
        for (unsigned column = 0; column < columns; column++) {
            for (unsigned row = 0; row < rows; row++)
                *words++ = float_bits(values[row * columns + column]);
        }
    }
    mark_changed(ctx, target);
}

static double word_value(uint32_t word, enum glsl_base_type base)
{
    if (base == GLSL_FLOAT)
        return float_from_bits(word);
    return base == GLSL_INT ? (double)(int32_t)word : (double)word;
}

static void get_uniform(struct st_context *ctx, GLuint program, GLint location, GLsizei size,
                        GLenum type, void *params)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    const struct uniform_location *source =
        executable ? find_location(ctx, executable, location) : NULL;
    if (!source)
        return;
    GLsizei count = source->rows * source->columns;
    if (size < count * (type == GL_DOUBLE ? 8 : 4)) {
        st_error(ctx, GL_INVALID_OPERATION, "%d values do not fit in %d bytes", count, size);
        return;
    }
    for (GLsizei i = 0; i < count; i++) {
        double value = word_value(executable->values[source->word + i], source->base);
        if (type == GL_FLOAT)
            ((GLfloat *)params)[i] = (GLfloat)value;
        else if (type == GL_DOUBLE)
            ((GLdouble *)params)[i] = value;
        else if (type == GL_INT)
            ((GLint *)params)[i] = (GLint)CLAMP(round(value), INT32_MIN, INT32_MAX);
        else
            ((GLuint *)params)[i] = (GLuint)CLAMP(round(value), 0, UINT32_MAX);
    }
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

void gl_GetnUniformdv(struct st_context *ctx, GLuint program, GLint location, GLsizei bufSize,
                      GLdouble *params)
{
    get_uniform(ctx, program, location, bufSize, GL_DOUBLE, params);
}

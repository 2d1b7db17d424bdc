/* Sets the values of uniforms in the default block, and the bindings of blocks. */
#include "program/resource.h"

/* Up to a mat4, a loop beats calls to libc, and finds out on the way whether anything changed. */
enum { MAX_INLINE_WORDS = 16 };

/* What a glUniform* call gives. */
struct uniform_call {
    GLint location;
    GLsizei count;
    const uint32_t *values;
    GLenum type;
    unsigned columns, rows;
};

static const GLenum accepted_types[] = {
    [GLSL_FLOAT] = GL_FLOAT,   [GLSL_INT] = GL_INT,         [GLSL_UINT] = GL_UNSIGNED_INT,
    [GLSL_DOUBLE] = GL_DOUBLE, [GLSL_INT64] = GL_INT64_ARB, [GLSL_UINT64] = GL_UNSIGNED_INT64_ARB,
    [GLSL_SAMPLER] = GL_INT,   [GLSL_IMAGE] = GL_INT,
};

/* For a call that does not fit its location. Some are to be ignored. */
static NOINLINE void refuse_call(struct st_context *ctx, const struct st_executable *executable,
                                 GLint location, GLsizei count)
{
    static const struct uniform_location nothing;
    if (!st_check_not_negative(ctx, "count", count))
        return;
    const struct uniform_location *target =
        (GLuint)location < executable->location_count ? &executable->locations[location] : &nothing;
    if (location == -1 || target->idle)
        return;
    if (!target->rows)
        st_error(ctx, GL_INVALID_OPERATION, "the program has no uniform at location %d", location);
    else if (count > 1 && !target->in_array)
        st_error(ctx, GL_INVALID_OPERATION, "the uniform at location %d is not an array", location);
    else
        st_error(ctx, GL_INVALID_OPERATION, "the uniform at location %d has %u x %u components",
                 location, target->columns, target->rows);
}

/* The uniform that the call sets, with its count cut to what fits. NULL if the call is ignored or
 * has raised an error. */
static ALWAYS_INLINE const struct uniform_location *
find_target(struct st_context *ctx, const struct st_executable *executable,
            struct uniform_call *call)
{
    if (LIKELY((GLuint)call->location < executable->location_count)) {
        const struct uniform_location *target = &executable->locations[call->location];
        if (LIKELY(target->rows == call->rows && target->columns == call->columns &&
                   (GLuint)call->count <= (target->in_array ? INT32_MAX : 1))) {
            call->count = call->values ? MIN((uint32_t)call->count, target->remaining) : 0;
            return target;
        }
    }
    if (call->location != -1 || call->count < 0)
        refuse_call(ctx, executable, call->location, call->count);
    return NULL;
}

static bool check_type(struct st_context *ctx, const struct uniform_location *target,
                       GLint location, GLenum type)
{
    if (UNLIKELY(type != accepted_types[target->base]))
        st_error(ctx, GL_INVALID_OPERATION, "the uniform at location %d does not take %s", location,
                 st_enum_name(type));
    return type == accepted_types[target->base];
}

static bool holds_unit(const struct uniform_location *target)
{
    return target->base == GLSL_SAMPLER || target->base == GLSL_IMAGE;
}

static void mark_changed(struct st_context *ctx, const struct uniform_location *target)
{
    ctx->dirty |= ST_DIRTY_UNIFORMS;
    if (holds_unit(target))
        ctx->dirty |= ST_DIRTY_SAMPLER_UNIFORMS;
    else
        ctx->program.stale_stages |= target->stages;
}

static void store_words(struct st_context *ctx, const struct uniform_location *target,
                        uint32_t *words, const uint32_t *values, size_t count)
{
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

static void store_bools(uint32_t *words, const uint32_t *values, size_t count, GLenum type)
{
    uint32_t significant = type == GL_FLOAT ? INT32_MAX : UINT32_MAX; /* -0.0 is false */
    bool wide = type == GL_INT64_ARB || type == GL_UNSIGNED_INT64_ARB;
    for (size_t i = 0; i < count; i++)
        words[i] = (wide ? values[2 * i] | values[2 * i + 1] : values[i] & significant) != 0;
}

static bool check_units(struct st_context *ctx, enum glsl_base_type base, const uint32_t *units,
                        size_t count)
{
    bool of_images = base == GLSL_IMAGE;
    if (of_images && st_is_es(ctx)) {
        st_error(ctx, GL_INVALID_OPERATION, "in OpenGL ES only the shader sets an image's unit");
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (units[i] >= (of_images ? SHADER_MAX_IMAGE_UNITS : SHADER_MAX_COMBINED_TEXTURES)) {
            st_error(ctx, GL_INVALID_VALUE, "there is no %s unit %d",
                     of_images ? "image" : "texture", (GLint)units[i]);
            return false;
        }
    }
    return true;
}

static ALWAYS_INLINE void set_vectors(struct st_context *ctx, struct st_executable *executable,
                                      struct uniform_call call)
{
    const struct uniform_location *target = find_target(ctx, executable, &call);
    if (!target)
        return;
    uint32_t *words = executable->values + target->word;
    size_t count = (size_t)call.count * target->words;
    if (target->base == GLSL_BOOL && call.type != GL_DOUBLE) {
        store_bools(words, call.values, count, call.type);
        mark_changed(ctx, target);
    } else if (check_type(ctx, target, call.location, call.type) &&
               (!holds_unit(target) || check_units(ctx, target->base, call.values, count))) {
        store_words(ctx, target, words, call.values, count);
    }
}

static void store_transposed(const struct uniform_location *target, uint32_t *words,
                             const uint32_t *values, size_t count)
{
    size_t size = target->base == GLSL_DOUBLE ? 2 : 1;
    for (size_t i = 0; i < count; i++, values += target->words) {
        for (unsigned column = 0; column < target->columns; column++) {
            for (unsigned row = 0; row < target->rows; row++, words += size) {
                const uint32_t *value = &values[(row * target->columns + column) * size];
                words[0] = value[0];
                words[size - 1] = value[size - 1];
            }
        }
    }
}

static ALWAYS_INLINE void set_matrices(struct st_context *ctx, struct st_executable *executable,
                                       struct uniform_call call, bool transpose)
{
    if (transpose && st_is_es(ctx) && ctx->version < 30) {
        st_error(ctx, GL_INVALID_VALUE, "OpenGL ES 2.0 cannot transpose matrices");
        return;
    }
    const struct uniform_location *target = find_target(ctx, executable, &call);
    if (!target || !check_type(ctx, target, call.location, call.type))
        return;
    uint32_t *words = executable->values + target->word;
    if (transpose) {
        store_transposed(target, words, call.values, call.count);
        mark_changed(ctx, target);
    } else {
        store_words(ctx, target, words, call.values, (size_t)call.count * target->words);
    }
}

/* NULL after raising the error. */
static struct st_executable *active_executable(struct st_context *ctx)
{
    if (UNLIKELY(!ctx->program.executable))
        st_error(ctx, GL_INVALID_OPERATION, "no program is in use");
    return ctx->program.executable;
}

void st_uniform(struct st_context *ctx, GLint location, GLsizei count, const void *values,
                GLenum type, unsigned components)
{
    struct st_executable *executable = active_executable(ctx);
    if (executable)
        set_vectors(ctx, executable,
                    (struct uniform_call){location, count, values, type, 1, components});
}

void st_program_uniform(struct st_context *ctx, GLuint program, GLint location, GLsizei count,
                        const void *values, GLenum type, unsigned components)
{
    struct st_executable *executable = linked_executable(ctx, program);
    if (executable)
        set_vectors(ctx, executable,
                    (struct uniform_call){location, count, values, type, 1, components});
}

void st_uniform_matrix(struct st_context *ctx, GLint location, GLsizei count, GLboolean transpose,
                       const void *values, GLenum type, unsigned columns, unsigned rows)
{
    struct st_executable *executable = active_executable(ctx);
    if (executable)
        set_matrices(ctx, executable,
                     (struct uniform_call){location, count, values, type, columns, rows},
                     transpose);
}

void st_program_uniform_matrix(struct st_context *ctx, GLuint program, GLint location,
                               GLsizei count, GLboolean transpose, const void *values, GLenum type,
                               unsigned columns, unsigned rows)
{
    struct st_executable *executable = linked_executable(ctx, program);
    if (executable)
        set_matrices(ctx, executable,
                     (struct uniform_call){location, count, values, type, columns, rows},
                     transpose);
}

static void bind_block(struct st_context *ctx, GLuint name, enum glsl_interface interface,
                       GLuint index, GLuint binding)
{
    bool is_storage = interface == GLSL_STORAGE_BLOCKS;
    struct st_program *program = program_lookup(ctx, name);
    if (!program || !resource_at(ctx, program, interface, index, &(struct resource){0}))
        return;
    if (binding >=
        (is_storage ? SHADER_MAX_STORAGE_BUFFER_BINDINGS : SHADER_MAX_UNIFORM_BUFFER_BINDINGS)) {
        st_error(ctx, GL_INVALID_VALUE, "there is no %s buffer binding %u",
                 is_storage ? "storage" : "uniform", binding);
        return;
    }
    struct st_executable *executable = program->executable;
    (is_storage ? executable->storage_bindings : executable->block_bindings)[index] = binding;
    ctx->dirty |= ST_DIRTY_UNIFORM_BUFFERS;
}

void gl_UniformBlockBinding(struct st_context *ctx, GLuint program, GLuint index, GLuint binding)
{
    bind_block(ctx, program, GLSL_UNIFORM_BLOCKS, index, binding);
}

void gl_ShaderStorageBlockBinding(struct st_context *ctx, GLuint program, GLuint index,
                                  GLuint binding)
{
    bind_block(ctx, program, GLSL_STORAGE_BLOCKS, index, binding);
}

/* Queries of uniforms and uniform blocks, and the bindings of blocks. */
#include "program/objects.h"

GLint gl_GetUniformLocation(struct st_context *ctx, GLuint program, const GLchar *name)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    uint32_t element;
    const struct glsl_uniform *uniform =
        executable ? executable_find_uniform(executable, name, &element) : NULL;
    if (!uniform || uniform->built_in || uniform->block >= 0)
        return -1;
    return (GLint)(executable->first_locations[uniform - executable->glsl->uniforms] + element);
}

void gl_GetActiveUniform(struct st_context *ctx, GLuint program, GLuint index, GLsizei bufSize,
                         GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    const struct glsl_program *glsl = interface_for_query(ctx, program, bufSize);
    if (glsl && check_active_index(ctx, "uniform", index, glsl->uniform_count))
        resource_describe(&glsl->uniforms[index].resource, bufSize, length, size, type, name);
}

void gl_GetActiveUniformName(struct st_context *ctx, GLuint program, GLuint uniformIndex,
                             GLsizei bufSize, GLsizei *length, GLchar *uniformName)
{
    gl_GetActiveUniform(ctx, program, uniformIndex, bufSize, length, NULL, NULL, uniformName);
}

void gl_GetUniformIndices(struct st_context *ctx, GLuint name, GLsizei uniformCount,
                          const GLchar *const *uniformNames, GLuint *uniformIndices)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (!program || !st_check_not_negative(ctx, "count", uniformCount))
        return;
    const struct st_executable *executable = program->executable;
    for (GLsizei i = 0; i < uniformCount; i++) {
        uint32_t element;
        const struct glsl_uniform *uniform =
            executable ? executable_find_uniform(executable, uniformNames[i], &element) : NULL;
        uniformIndices[i] =
            uniform && !element ? (GLuint)(uniform - executable->glsl->uniforms) : GL_INVALID_INDEX;
    }
}

static GLint uniform_property(const struct glsl_uniform *uniform, GLenum pname)
{
    bool in_block = uniform->block >= 0 && !uniform->built_in;
    /* clang-format off */
    switch (pname) {
    case GL_UNIFORM_TYPE: return uniform->resource.gl_type;
    case GL_UNIFORM_SIZE: return MAX(uniform->resource.array_length, 1);
    case GL_UNIFORM_NAME_LENGTH: return resource_name_length(&uniform->resource);
    case GL_UNIFORM_BLOCK_INDEX: return in_block ? uniform->block : -1;
    case GL_UNIFORM_OFFSET: return in_block ? (GLint)uniform->offset : -1;
    case GL_UNIFORM_ARRAY_STRIDE: return in_block ? (GLint)uniform->array_stride : -1;
    case GL_UNIFORM_MATRIX_STRIDE: return in_block ? (GLint)uniform->matrix_stride : -1;
    default: return uniform->row_major;
    }
    /* clang-format on */
}

void gl_GetActiveUniformsiv(struct st_context *ctx, GLuint program, GLsizei uniformCount,
                            const GLuint *uniformIndices, GLenum pname, GLint *params)
{
    const struct glsl_program *glsl = interface_for_query(ctx, program, uniformCount);
    if (!glsl)
        return;
    for (GLsizei i = 0; i < uniformCount; i++) {
        if (!check_active_index(ctx, "uniform", uniformIndices[i], glsl->uniform_count))
            return;
    }
    if (pname < GL_UNIFORM_TYPE || pname > GL_UNIFORM_IS_ROW_MAJOR) {
        st_error_enum(ctx, "uniform property", pname);
        return;
    }
    for (GLsizei i = 0; i < uniformCount; i++)
        params[i] = uniform_property(&glsl->uniforms[uniformIndices[i]], pname);
}

GLuint gl_GetUniformBlockIndex(struct st_context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *glsl = interface_for_query(ctx, program, 0);
    for (uint32_t i = 0; glsl && name && i < glsl->block_count; i++) {
        size_t length = strlen(name);
        const char *candidate = glsl->blocks[i].name;
        if (strncmp(candidate, name, length) == 0 &&
            (!candidate[length] || strcmp(candidate + length, "[0]") == 0))
            return i;
    }
    return GL_INVALID_INDEX;
}

/* The executable that has this block. NULL after raising the error. */
static struct st_executable *find_block(struct st_context *ctx, GLuint name, GLuint index)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (program &&
        check_active_index(ctx, "uniform block", index, program_interface(program)->block_count))
        return program->executable;
    return NULL;
}

void gl_GetActiveUniformBlockName(struct st_context *ctx, GLuint program, GLuint index,
                                  GLsizei bufSize, GLsizei *length, GLchar *name)
{
    const struct st_executable *executable = find_block(ctx, program, index);
    if (executable && st_check_not_negative(ctx, "size", bufSize))
        st_copy_string(executable->glsl->blocks[index].name, bufSize, length, name);
}

void gl_GetActiveUniformBlockiv(struct st_context *ctx, GLuint program, GLuint index, GLenum pname,
                                GLint *params)
{
    const struct st_executable *executable = find_block(ctx, program, index);
    if (!executable)
        return;
    const struct glsl_block *block = &executable->glsl->blocks[index];
    if (pname == GL_UNIFORM_BLOCK_BINDING) {
        *params = (GLint)executable->block_bindings[index];
    } else if (pname == GL_UNIFORM_BLOCK_DATA_SIZE) {
        *params = (GLint)block->size;
    } else if (pname == GL_UNIFORM_BLOCK_NAME_LENGTH) {
        *params = log_length(block->name);
    } else if (pname == GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS) {
        *params = (GLint)block->uniform_count;
    } else if (pname == GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES) {
        for (uint32_t i = 0; i < block->uniform_count; i++)
            params[i] = (GLint)(block->first_uniform + i);
    } else if (pname == GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER) {
        *params = block->stages >> IR_STAGE_VERTEX & 1;
    } else if (pname == GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER) {
        *params = block->stages >> IR_STAGE_FRAGMENT & 1;
    } else if (pname == GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER && !st_is_es(ctx)) {
        *params = block->stages >> IR_STAGE_GEOMETRY & 1;
    } else {
        st_error_enum(ctx, "uniform block parameter", pname);
    }
}

void gl_UniformBlockBinding(struct st_context *ctx, GLuint program, GLuint index, GLuint binding)
{
    struct st_executable *executable = find_block(ctx, program, index);
    if (!executable)
        return;
    if (binding >= SHADER_MAX_UNIFORM_BUFFER_BINDINGS) {
        st_error(ctx, GL_INVALID_VALUE, "there is no uniform buffer binding %u", binding);
        return;
    }
    executable->block_bindings[index] = binding;
    ctx->dirty |= ST_DIRTY_UNIFORM_BUFFERS;
}

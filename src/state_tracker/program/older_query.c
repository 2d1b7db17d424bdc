/* The queries that each ask of one interface: attributes, outputs, uniforms, blocks, counter
 * buffers, feedback varyings and subroutines. */
#include "program/resource.h"

/* False after raising the error. */
static bool find_resource(struct st_context *ctx, GLuint name, enum glsl_interface interface,
                          GLuint index, struct resource *out)
{
    const struct st_program *program = program_lookup(ctx, name);
    return program && resource_at(ctx, program, interface, index, out);
}

static GLuint find_index(struct st_context *ctx, GLuint program_name, enum glsl_interface interface,
                         const char *name)
{
    const struct st_program *program = program_lookup(ctx, program_name);
    return program ? resource_index(program, interface, name) : GL_INVALID_INDEX;
}

/* -1 unless the program has one of `stages`. */
static GLint find_location(struct st_context *ctx, GLuint program, unsigned stages,
                           enum glsl_interface interface, const char *name, GLenum property)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    bool has_stage = executable && (executable->glsl->stage_mask & stages);
    return has_stage ? resource_location(executable, interface, name, property) : -1;
}

/* Where the answers of glGetActiveUniform and its like go. Each may be NULL. */
struct description {
    GLsizei capacity, *length;
    GLchar *name;
    GLint *size;
    GLenum *type;
};

static void describe(struct st_context *ctx, GLuint program, enum glsl_interface interface,
                     GLuint index, struct description out)
{
    struct resource resource;
    if (!find_resource(ctx, program, interface, index, &resource) ||
        !st_check_not_negative(ctx, "size", out.capacity))
        return;
    struct glsl_resource item = *resource.item;
    if (interface == GLSL_INPUTS && item.stages != BIT(IR_STAGE_VERTEX)) {
        st_error(ctx, GL_INVALID_VALUE, "the program has no vertex shader");
        return;
    }
    item.subscripted &= interface != GLSL_INPUTS; /* programs expect an attribute's plain name */
    resource_get_name(&item, out.capacity, out.length, out.name);
    if (out.size)
        *out.size = (GLint)item.size;
    if (out.type)
        *out.type = item.gl_type;
}

/* The property for each of a command's parameter names. A list ends with zeros. */
struct synonym {
    GLenum pname, property;
};

/* 0 after raising the error. */
static GLenum translate(struct st_context *ctx, const struct synonym *synonyms, GLenum pname)
{
    while (synonyms->pname && synonyms->pname != pname)
        synonyms++;
    if (!synonyms->pname)
        st_error_enum(ctx, "parameter", pname);
    return synonyms->property;
}

/* `stage`, unless it is -1, is the one whose reference `pname` asks about. */
static void get_parameter(struct st_context *ctx, const struct resource *resource,
                          const struct synonym *synonyms, GLenum pname, int stage, GLint *params)
{
    GLenum property = stage < 0 ? translate(ctx, synonyms, pname) : stage_names[stage].references;
    if (property)
        resource_get(resource, property, INT32_MAX, params);
}

GLint gl_GetAttribLocation(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_location(ctx, program, BIT(IR_STAGE_VERTEX), GLSL_INPUTS, name, GL_LOCATION);
}

void gl_GetActiveAttrib(struct st_context *ctx, GLuint program, GLuint index, GLsizei bufSize,
                        GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    describe(ctx, program, GLSL_INPUTS, index,
             (struct description){bufSize, length, name, size, type});
}

GLint gl_GetFragDataLocation(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_location(ctx, program, BIT(IR_STAGE_FRAGMENT), GLSL_OUTPUTS, name, GL_LOCATION);
}

GLint gl_GetFragDataIndex(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_location(ctx, program, BIT(IR_STAGE_FRAGMENT), GLSL_OUTPUTS, name,
                         GL_LOCATION_INDEX);
}

void gl_GetTransformFeedbackVarying(struct st_context *ctx, GLuint program, GLuint index,
                                    GLsizei bufSize, GLsizei *length, GLsizei *size, GLenum *type,
                                    GLchar *name)
{
    describe(ctx, program, GLSL_FEEDBACK_VARYINGS, index,
             (struct description){bufSize, length, name, size, type});
}

GLint gl_GetUniformLocation(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_location(ctx, program, UINT32_MAX, GLSL_UNIFORMS, name, GL_LOCATION);
}

void gl_GetActiveUniform(struct st_context *ctx, GLuint program, GLuint index, GLsizei bufSize,
                         GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    describe(ctx, program, GLSL_UNIFORMS, index,
             (struct description){bufSize, length, name, size, type});
}

void gl_GetActiveUniformName(struct st_context *ctx, GLuint program, GLuint uniformIndex,
                             GLsizei bufSize, GLsizei *length, GLchar *uniformName)
{
    describe(ctx, program, GLSL_UNIFORMS, uniformIndex,
             (struct description){bufSize, length, uniformName});
}

void gl_GetUniformIndices(struct st_context *ctx, GLuint name, GLsizei uniformCount,
                          const GLchar *const *uniformNames, GLuint *uniformIndices)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (!program || !st_check_not_negative(ctx, "count", uniformCount))
        return;
    for (GLsizei i = 0; i < uniformCount; i++)
        uniformIndices[i] = resource_index(program, GLSL_UNIFORMS, uniformNames[i]);
}

void gl_GetActiveUniformsiv(struct st_context *ctx, GLuint name, GLsizei uniformCount,
                            const GLuint *uniformIndices, GLenum pname, GLint *params)
{
    static const struct synonym synonyms[] = {
        {GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX, GL_ATOMIC_COUNTER_BUFFER_INDEX},
        {GL_UNIFORM_TYPE, GL_TYPE},
        {GL_UNIFORM_SIZE, GL_ARRAY_SIZE},
        {GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH},
        {GL_UNIFORM_BLOCK_INDEX, GL_BLOCK_INDEX},
        {GL_UNIFORM_OFFSET, GL_OFFSET},
        {GL_UNIFORM_ARRAY_STRIDE, GL_ARRAY_STRIDE},
        {GL_UNIFORM_MATRIX_STRIDE, GL_MATRIX_STRIDE},
        {GL_UNIFORM_IS_ROW_MAJOR, GL_IS_ROW_MAJOR},
        {0},
    };
    const struct st_program *program = program_lookup(ctx, name);
    if (!program || !st_check_not_negative(ctx, "count", uniformCount))
        return;
    struct resource resource;
    for (GLsizei i = 0; i < uniformCount; i++) {
        if (!resource_at(ctx, program, GLSL_UNIFORMS, uniformIndices[i], &resource))
            return;
    }
    bool knows_counters = offers_counters(ctx) && !st_is_es(ctx);
    GLenum property = translate(ctx, knows_counters ? synonyms : synonyms + 1, pname);
    for (GLsizei i = 0; property && i < uniformCount; i++) {
        if (resource_at(ctx, program, GLSL_UNIFORMS, uniformIndices[i], &resource))
            resource_get(&resource, property, 1, &params[i]);
    }
}

GLuint gl_GetUniformBlockIndex(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_index(ctx, program, GLSL_UNIFORM_BLOCKS, name);
}

void gl_GetActiveUniformBlockName(struct st_context *ctx, GLuint program, GLuint index,
                                  GLsizei bufSize, GLsizei *length, GLchar *name)
{
    describe(ctx, program, GLSL_UNIFORM_BLOCKS, index, (struct description){bufSize, length, name});
}

void gl_GetActiveUniformBlockiv(struct st_context *ctx, GLuint program, GLuint index, GLenum pname,
                                GLint *params)
{
    static const struct synonym synonyms[] = {
        {GL_UNIFORM_BLOCK_BINDING, GL_BUFFER_BINDING},
        {GL_UNIFORM_BLOCK_DATA_SIZE, GL_BUFFER_DATA_SIZE},
        {GL_UNIFORM_BLOCK_NAME_LENGTH, GL_NAME_LENGTH},
        {GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_NUM_ACTIVE_VARIABLES},
        {GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, GL_ACTIVE_VARIABLES},
        {0},
    };
    struct resource resource;
    if (find_resource(ctx, program, GLSL_UNIFORM_BLOCKS, index, &resource))
        get_parameter(ctx, &resource, synonyms, pname, FIND_STAGE(ctx, references_block, pname),
                      params);
}

void gl_GetActiveAtomicCounterBufferiv(struct st_context *ctx, GLuint program, GLuint bufferIndex,
                                       GLenum pname, GLint *params)
{
    static const struct synonym synonyms[] = {
        {GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_BUFFER_BINDING},
        {GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, GL_BUFFER_DATA_SIZE},
        {GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, GL_NUM_ACTIVE_VARIABLES},
        {GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES, GL_ACTIVE_VARIABLES},
        {0},
    };
    struct resource resource;
    if (find_resource(ctx, program, GLSL_COUNTER_BUFFERS, bufferIndex, &resource))
        get_parameter(ctx, &resource, synonyms, pname, FIND_STAGE(ctx, references_counters, pname),
                      params);
}

GLuint gl_GetSubroutineIndex(struct st_context *ctx, GLuint program, GLenum shadertype,
                             const GLchar *name)
{
    int stage = check_shader_type(ctx, shadertype);
    return stage < 0 ? GL_INVALID_INDEX : find_index(ctx, program, GLSL_SUBROUTINES + stage, name);
}

void gl_GetActiveSubroutineName(struct st_context *ctx, GLuint program, GLenum shadertype,
                                GLuint index, GLsizei bufSize, GLsizei *length, GLchar *name)
{
    int stage = check_shader_type(ctx, shadertype);
    if (stage >= 0)
        describe(ctx, program, GLSL_SUBROUTINES + stage, index,
                 (struct description){bufSize, length, name});
}

GLint gl_GetSubroutineUniformLocation(struct st_context *ctx, GLuint program, GLenum shadertype,
                                      const GLchar *name)
{
    int stage = check_shader_type(ctx, shadertype);
    return stage < 0 ? -1
                     : find_location(ctx, program, BIT(stage), GLSL_SUBROUTINE_UNIFORMS + stage,
                                     name, GL_LOCATION);
}

void gl_GetActiveSubroutineUniformName(struct st_context *ctx, GLuint program, GLenum shadertype,
                                       GLuint index, GLsizei bufSize, GLsizei *length, GLchar *name)
{
    int stage = check_shader_type(ctx, shadertype);
    if (stage >= 0)
        describe(ctx, program, GLSL_SUBROUTINE_UNIFORMS + stage, index,
                 (struct description){bufSize, length, name});
}

void gl_GetActiveSubroutineUniformiv(struct st_context *ctx, GLuint program, GLenum shadertype,
                                     GLuint index, GLenum pname, GLint *values)
{
    static const struct synonym synonyms[] = {
        {GL_NUM_COMPATIBLE_SUBROUTINES, GL_NUM_COMPATIBLE_SUBROUTINES},
        {GL_COMPATIBLE_SUBROUTINES, GL_COMPATIBLE_SUBROUTINES},
        {GL_UNIFORM_SIZE, GL_ARRAY_SIZE},
        {GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH},
        {0},
    };
    int stage = check_shader_type(ctx, shadertype);
    struct resource resource;
    if (stage >= 0 &&
        find_resource(ctx, program, GLSL_SUBROUTINE_UNIFORMS + stage, index, &resource))
        get_parameter(ctx, &resource, synonyms, pname, -1, values);
}

void gl_GetProgramStageiv(struct st_context *ctx, GLuint name, GLenum shadertype, GLenum pname,
                          GLint *values)
{
    int stage = check_shader_type(ctx, shadertype);
    const struct st_program *program = stage < 0 ? NULL : program_lookup(ctx, name);
    if (!program)
        return;
    const struct glsl_program *glsl = program_interface(program);
    if (pname == GL_ACTIVE_SUBROUTINES)
        *values = (GLint)glsl->resources[GLSL_SUBROUTINES + stage].count;
    else if (pname == GL_ACTIVE_SUBROUTINE_MAX_LENGTH)
        *values = longest_resource_name(glsl, GLSL_SUBROUTINES + stage);
    else if (pname == GL_ACTIVE_SUBROUTINE_UNIFORMS)
        *values = (GLint)glsl->resources[GLSL_SUBROUTINE_UNIFORMS + stage].count;
    else if (pname == GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH)
        *values = longest_resource_name(glsl, GLSL_SUBROUTINE_UNIFORMS + stage);
    else if (pname == GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS)
        *values = (GLint)glsl->stages[stage].subroutine_location_count;
    else
        st_error_enum(ctx, "stage parameter", pname);
}

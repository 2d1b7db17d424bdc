/* Queries of programs, their attributes, outputs and feedback varyings. */
#include "program/objects.h"

const struct glsl_program *program_interface(const struct st_program *program)
{
    static const struct glsl_program nothing = {.log = ""};
    return program->executable ? program->executable->glsl : &nothing;
}

const char *program_log(const struct st_program *program)
{
    return program->message[0] ? program->message : program_interface(program)->log;
}

GLint resource_name_length(const struct glsl_resource *resource)
{
    return (GLint)strlen(resource->name) + (resource->array_length ? 3 : 0) + 1;
}

void resource_describe(const struct glsl_resource *resource, GLsizei capacity, GLsizei *length,
                       GLint *size, GLenum *type, GLchar *name)
{
    GLsizei written = 0, suffix = 0;
    st_copy_string(resource->name, capacity, &written, name);
    if (resource->array_length && name)
        st_copy_string("[0]", capacity - written, &suffix, name + written);
    if (length)
        *length = written + suffix;
    if (size)
        *size = (GLint)MAX(resource->array_length, 1);
    if (type)
        *type = resource->gl_type;
}

bool check_active_index(struct st_context *ctx, const char *what, GLuint index, uint32_t count)
{
    if (index >= count)
        st_error(ctx, GL_INVALID_VALUE, "there is no active %s %u; the program has %u", what, index,
                 count);
    return index < count;
}

static GLint longest_name(const struct glsl_program *glsl, GLenum pname)
{
    GLint longest = 0;
    if (pname == GL_ACTIVE_UNIFORM_MAX_LENGTH) {
        for (uint32_t i = 0; i < glsl->uniform_count; i++)
            longest = MAX(longest, resource_name_length(&glsl->uniforms[i].resource));
    } else if (pname == GL_ACTIVE_ATTRIBUTE_MAX_LENGTH) {
        for (uint32_t i = 0; i < glsl->attribute_count; i++)
            longest = MAX(longest, (GLint)strlen(glsl->attributes[i].resource.name) + 1);
    } else if (pname == GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH) {
        for (uint32_t i = 0; i < glsl->block_count; i++)
            longest = MAX(longest, log_length(glsl->blocks[i].name));
    } else {
        for (uint32_t i = 0; i < glsl->feedback.varying_count; i++)
            longest = MAX(longest, log_length(glsl->feedback.varyings[i].name));
    }
    return longest;
}

static void get_geometry(struct st_context *ctx, const struct glsl_program *glsl, GLenum pname,
                         GLint *params)
{
    static const struct {
        GLint input, output;
    } modes[] = {
        [IR_PRIMITIVE_POINTS] = {GL_POINTS, GL_POINTS},
        [IR_PRIMITIVE_LINES] = {GL_LINES, GL_LINE_STRIP},
        [IR_PRIMITIVE_TRIANGLES] = {GL_TRIANGLES, GL_TRIANGLE_STRIP},
        [IR_PRIMITIVE_LINES_ADJACENCY] = {GL_LINES_ADJACENCY},
        [IR_PRIMITIVE_TRIANGLES_ADJACENCY] = {GL_TRIANGLES_ADJACENCY},
    };
    const struct ir_program *ir = glsl->stages[IR_STAGE_GEOMETRY].ir;
    if (!ir)
        st_error(ctx, GL_INVALID_OPERATION, "the program has no linked geometry shader");
    else if (pname == GL_GEOMETRY_INPUT_TYPE)
        *params = modes[ir->modes.geometry.input].input;
    else if (pname == GL_GEOMETRY_OUTPUT_TYPE)
        *params = modes[ir->modes.geometry.output].output;
    else
        *params = ir->modes.geometry.max_vertices;
}

/* False for the parameters of features that the context lacks. */
static bool offers_parameter(const struct st_context *ctx, GLenum pname)
{
    switch (pname) {
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
    case GL_TRANSFORM_FEEDBACK_VARYINGS:
    case GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH:
        return st_version_at_least(ctx, 30, 30) || ST_HAS(ctx, EXT_transform_feedback);
    case GL_ACTIVE_UNIFORM_BLOCKS:
    case GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH:
        return st_version_at_least(ctx, 31, 30) || ST_HAS(ctx, ARB_uniform_buffer_object);
    case GL_GEOMETRY_VERTICES_OUT:
    case GL_GEOMETRY_INPUT_TYPE:
    case GL_GEOMETRY_OUTPUT_TYPE:
        return st_version_at_least(ctx, 32, 32);
    case GL_PROGRAM_BINARY_LENGTH:
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
        return st_version_at_least(ctx, 41, 30) || ST_HAS(ctx, ARB_get_program_binary) ||
               (pname == GL_PROGRAM_BINARY_LENGTH && ST_HAS(ctx, OES_get_program_binary));
    default:
        return true;
    }
}

void gl_GetProgramiv(struct st_context *ctx, GLuint name, GLenum pname, GLint *params)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (!program)
        return;
    const struct glsl_program *glsl = program_interface(program);
    /* clang-format off */
    switch (offers_parameter(ctx, pname) ? pname : GL_NONE) {
    case GL_DELETE_STATUS: *params = program->base.deleted; break;
    case GL_LINK_STATUS: *params = glsl->linked; break;
    case GL_VALIDATE_STATUS: *params = program->validated; break;
    case GL_INFO_LOG_LENGTH: *params = log_length(program_log(program)); break;
    case GL_ATTACHED_SHADERS: *params = program->shaders.count; break;
    case GL_ACTIVE_ATTRIBUTES: *params = glsl->attribute_count; break;
    case GL_ACTIVE_UNIFORMS: *params = glsl->uniform_count; break;
    case GL_ACTIVE_UNIFORM_BLOCKS: *params = glsl->block_count; break;
    case GL_TRANSFORM_FEEDBACK_VARYINGS: *params = glsl->feedback.varying_count; break;
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT: *params = program->binary_retrievable; break;
    /* clang-format on */
    case GL_PROGRAM_BINARY_LENGTH:
        *params = glsl->linked ? program->executable->binary.count : 0;
        break;
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
        *params =
            (glsl->linked ? program->executable->feedback_separate : program->feedback_separate)
                ? GL_SEPARATE_ATTRIBS
                : GL_INTERLEAVED_ATTRIBS;
        break;
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH:
    case GL_ACTIVE_UNIFORM_MAX_LENGTH:
    case GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH:
    case GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH:
        *params = longest_name(glsl, pname);
        break;
    case GL_GEOMETRY_VERTICES_OUT:
    case GL_GEOMETRY_INPUT_TYPE:
    case GL_GEOMETRY_OUTPUT_TYPE:
        get_geometry(ctx, glsl, pname, params);
        break;
    default:
        st_error_enum(ctx, "program parameter", pname);
    }
}

void gl_GetProgramInfoLog(struct st_context *ctx, GLuint name, GLsizei bufSize, GLsizei *length,
                          GLchar *infoLog)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (program && st_check_not_negative(ctx, "size", bufSize))
        st_copy_string(program_log(program), bufSize, length, infoLog);
}

void gl_GetAttachedShaders(struct st_context *ctx, GLuint name, GLsizei maxCount, GLsizei *count,
                           GLuint *shaders)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (!program || !st_check_not_negative(ctx, "count", maxCount))
        return;
    size_t written = MIN((size_t)maxCount, program->shaders.count);
    for (size_t i = 0; shaders && i < written; i++)
        shaders[i] = program->shaders.items[i]->base.object.name;
    if (count)
        *count = (GLsizei)written;
}

const struct glsl_program *interface_for_query(struct st_context *ctx, GLuint name, GLsizei size)
{
    const struct st_program *program = program_lookup(ctx, name);
    return program && st_check_not_negative(ctx, "size", size) ? program_interface(program) : NULL;
}

/* Only for uniforms does an array's name end in "[0]". */
static void describe_plainly(const struct glsl_resource *resource, GLsizei capacity,
                             GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    resource_describe(resource, 0, NULL, size, type, NULL);
    st_copy_string(resource->name, capacity, length, name);
}

void gl_GetActiveAttrib(struct st_context *ctx, GLuint program, GLuint index, GLsizei bufSize,
                        GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    const struct glsl_program *glsl = interface_for_query(ctx, program, bufSize);
    if (glsl && check_active_index(ctx, "attribute", index, glsl->attribute_count))
        describe_plainly(&glsl->attributes[index].resource, bufSize, length, size, type, name);
}

void gl_GetTransformFeedbackVarying(struct st_context *ctx, GLuint program, GLuint index,
                                    GLsizei bufSize, GLsizei *length, GLsizei *size, GLenum *type,
                                    GLchar *name)
{
    const struct glsl_program *glsl = interface_for_query(ctx, program, bufSize);
    if (glsl && check_active_index(ctx, "varying", index, glsl->feedback.varying_count))
        describe_plainly(&glsl->feedback.varyings[index], bufSize, length, size, type, name);
}

/* The attribute or output that has a location and that `name` stands for, or NULL. */
static const struct glsl_interface_variable *find_variable(struct st_context *ctx, GLuint program,
                                                           bool output, const char *name,
                                                           uint32_t *element)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    if (!executable || !name)
        return NULL;
    const struct glsl_program *glsl = executable->glsl;
    size_t length;
    bool subscripted = parse_subscript(name, &length, element);
    if (!subscripted) {
        length = strlen(name);
        *element = 0;
    }
    for (uint32_t i = 0; i < (output ? glsl->output_count : glsl->attribute_count); i++) {
        const struct glsl_interface_variable *found =
            &(output ? glsl->outputs : glsl->attributes)[i];
        const struct glsl_resource *resource = &found->resource;
        if (found->location >= 0 && strncmp(resource->name, name, length) == 0 &&
            !resource->name[length] && (!subscripted || *element < resource->array_length))
            return found;
    }
    return NULL;
}

static GLint find_location(struct st_context *ctx, GLuint program, bool output, const char *name)
{
    uint32_t element;
    const struct glsl_interface_variable *found =
        find_variable(ctx, program, output, name, &element);
    return found ? found->location + (GLint)element * found->resource.columns : -1;
}

GLint gl_GetAttribLocation(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_location(ctx, program, false, name);
}

GLint gl_GetFragDataLocation(struct st_context *ctx, GLuint program, const GLchar *name)
{
    return find_location(ctx, program, true, name);
}

GLint gl_GetFragDataIndex(struct st_context *ctx, GLuint program, const GLchar *name)
{
    uint32_t element;
    const struct glsl_interface_variable *found = find_variable(ctx, program, true, name, &element);
    return found ? (GLint)found->index : -1;
}

GLint gl_GetProgramResourceLocationIndex(struct st_context *ctx, GLuint program,
                                         GLenum programInterface, const GLchar *name)
{
    if (programInterface == GL_PROGRAM_OUTPUT)
        return gl_GetFragDataIndex(ctx, program, name);
    st_error_enum(ctx, "interface with indices", programInterface);
    return -1;
}

/* Queries of a program as a whole. */
#include "program/resource.h"

const struct glsl_program *program_interface(const struct st_program *program)
{
    static const struct glsl_program nothing = {.log = ""};
    return program->executable ? program->executable->glsl : &nothing;
}

const char *program_log(const struct st_program *program)
{
    return program->log ? program->log : program_interface(program)->log;
}

/* The stage whose layout the parameter tells of, or -1. */
static int stage_of_parameter(GLenum pname)
{
    switch (pname) {
    case GL_TESS_CONTROL_OUTPUT_VERTICES:
        return IR_STAGE_TESS_CONTROL;
    case GL_TESS_GEN_MODE:
    case GL_TESS_GEN_SPACING:
    case GL_TESS_GEN_VERTEX_ORDER:
    case GL_TESS_GEN_POINT_MODE:
        return IR_STAGE_TESS_EVALUATION;
    case GL_GEOMETRY_VERTICES_OUT:
    case GL_GEOMETRY_INPUT_TYPE:
    case GL_GEOMETRY_OUTPUT_TYPE:
    case GL_GEOMETRY_SHADER_INVOCATIONS:
        return IR_STAGE_GEOMETRY;
    case GL_COMPUTE_WORK_GROUP_SIZE:
        return IR_STAGE_COMPUTE;
    default:
        return -1;
    }
}

static void get_mode(const struct ir_modes *modes, GLenum pname, GLint *params)
{
    static const struct {
        GLint input, output;
    } primitives[] = {
        [IR_PRIMITIVE_POINTS] = {GL_POINTS, GL_POINTS},
        [IR_PRIMITIVE_LINES] = {GL_LINES, GL_LINE_STRIP},
        [IR_PRIMITIVE_TRIANGLES] = {GL_TRIANGLES, GL_TRIANGLE_STRIP},
        [IR_PRIMITIVE_LINES_ADJACENCY] = {GL_LINES_ADJACENCY},
        [IR_PRIMITIVE_TRIANGLES_ADJACENCY] = {GL_TRIANGLES_ADJACENCY},
    };
    static const GLint domains[] = {[IR_DOMAIN_ISOLINES] = GL_ISOLINES,
                                    [IR_DOMAIN_TRIANGLES] = GL_TRIANGLES,
                                    [IR_DOMAIN_QUADS] = GL_QUADS};
    static const GLint spacings[] = {[IR_SPACING_EQUAL] = GL_EQUAL,
                                     [IR_SPACING_FRACTIONAL_EVEN] = GL_FRACTIONAL_EVEN,
                                     [IR_SPACING_FRACTIONAL_ODD] = GL_FRACTIONAL_ODD};
    /* clang-format off */
    switch (pname) {
    case GL_TESS_CONTROL_OUTPUT_VERTICES: *params = modes->tessellation.output_vertices; break;
    case GL_TESS_GEN_MODE: *params = domains[modes->tessellation.domain]; break;
    case GL_TESS_GEN_SPACING: *params = spacings[modes->tessellation.spacing]; break;
    case GL_TESS_GEN_VERTEX_ORDER: *params = modes->tessellation.clockwise ? GL_CW : GL_CCW; break;
    case GL_TESS_GEN_POINT_MODE: *params = modes->tessellation.points; break;
    case GL_GEOMETRY_VERTICES_OUT: *params = modes->geometry.max_vertices; break;
    case GL_GEOMETRY_INPUT_TYPE: *params = primitives[modes->geometry.input].input; break;
    case GL_GEOMETRY_OUTPUT_TYPE: *params = primitives[modes->geometry.output].output; break;
    case GL_GEOMETRY_SHADER_INVOCATIONS: *params = MAX(modes->geometry.invocations, 1); break;
    /* clang-format on */
    default:
        for (unsigned axis = 0; axis < 3; axis++)
            params[axis] = modes->compute.group_size[axis];
    }
}

static void get_stage_parameter(struct st_context *ctx, const struct glsl_program *glsl,
                                GLenum pname, GLint *params)
{
    int stage = stage_of_parameter(pname);
    if (stage < 0 || !offers_stage(ctx, stage))
        st_error_enum(ctx, "program parameter", pname);
    else if (!glsl->stages[stage].ir)
        st_error(ctx, GL_INVALID_OPERATION, "the program has no linked %s",
                 st_enum_name(stage_names[stage].shader_type));
    else
        get_mode(&glsl->stages[stage].ir->modes, pname, params);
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
    case GL_GEOMETRY_SHADER_INVOCATIONS:
        return st_version_at_least(ctx, 40, 0) || st_is_es(ctx) || ST_HAS(ctx, ARB_gpu_shader5);
    case GL_PROGRAM_BINARY_LENGTH:
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
        return st_version_at_least(ctx, 41, 30) || ST_HAS(ctx, ARB_get_program_binary) ||
               (pname == GL_PROGRAM_BINARY_LENGTH && ST_HAS(ctx, OES_get_program_binary));
    case GL_PROGRAM_SEPARABLE:
        return offers_separate_programs(ctx);
    case GL_ACTIVE_ATOMIC_COUNTER_BUFFERS:
        return offers_counters(ctx);
    default:
        return true;
    }
}

static GLint feedback_mode(const struct st_program *program)
{
    bool separate = program_is_linked(program) ? program->executable->feedback_separate
                                               : program->feedback_separate;
    return separate ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS;
}

/* glGetActiveAttrib gives an array's plain name. */
static GLint longest_attribute_name(const struct glsl_resource_list *inputs)
{
    size_t longest = 0;
    for (uint32_t i = 0; i < inputs->count; i++)
        longest = MAX(longest, strlen(inputs->items[i].name) + 1);
    return (GLint)longest;
}

/* -1 if the parameter is not one of these. */
static GLint plain_parameter(const struct st_program *program, GLenum pname)
{
    const struct glsl_program *glsl = program_interface(program);
    const struct glsl_resource_list *lists = glsl->resources;
    bool has_attributes = glsl->stages[IR_STAGE_VERTEX].ir;
    /* clang-format off */
    switch (pname) {
    case GL_DELETE_STATUS: return program->base.deleted;
    case GL_LINK_STATUS: return glsl->linked;
    case GL_VALIDATE_STATUS: return program->validated;
    case GL_INFO_LOG_LENGTH: return log_length(program_log(program));
    case GL_ATTACHED_SHADERS: return program->shaders.count;
    case GL_PROGRAM_SEPARABLE: return program->separable;
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT: return program->binary_retrievable;
    case GL_PROGRAM_BINARY_LENGTH: return glsl->linked ? program->executable->binary.count : 0;
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE: return feedback_mode(program);
    case GL_ACTIVE_ATTRIBUTES: return has_attributes ? lists[GLSL_INPUTS].count : 0;
    case GL_ACTIVE_UNIFORMS: return lists[GLSL_UNIFORMS].count;
    case GL_ACTIVE_UNIFORM_BLOCKS: return lists[GLSL_UNIFORM_BLOCKS].count;
    case GL_ACTIVE_ATOMIC_COUNTER_BUFFERS: return lists[GLSL_COUNTER_BUFFERS].count;
    case GL_TRANSFORM_FEEDBACK_VARYINGS: return lists[GLSL_FEEDBACK_VARYINGS].count;
    /* clang-format on */
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH:
        return has_attributes ? longest_attribute_name(&lists[GLSL_INPUTS]) : 0;
    case GL_ACTIVE_UNIFORM_MAX_LENGTH:
        return longest_resource_name(glsl, GLSL_UNIFORMS);
    case GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH:
        return longest_resource_name(glsl, GLSL_UNIFORM_BLOCKS);
    case GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH:
        return longest_resource_name(glsl, GLSL_FEEDBACK_VARYINGS);
    default:
        return -1;
    }
}

void gl_GetProgramiv(struct st_context *ctx, GLuint name, GLenum pname, GLint *params)
{
    const struct st_program *program = program_lookup(ctx, name);
    if (!program)
        return;
    GLint value = plain_parameter(program, pname);
    if (!offers_parameter(ctx, pname))
        st_error_enum(ctx, "program parameter", pname);
    else if (value >= 0)
        *params = value;
    else
        get_stage_parameter(ctx, program_interface(program), pname, params);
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

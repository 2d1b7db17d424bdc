/* ARB_program_interface_query: which interfaces there are, and what may be asked of each. */
#include "program/resource.h"

/* Sets of enum glsl_interface. */
enum {
    EACH_STAGE = BIT(GLSL_STAGE_COUNT) - 1,
    UNIFORMS = BIT(GLSL_UNIFORMS),
    SUBROUTINE_UNIFORMS = EACH_STAGE << GLSL_SUBROUTINE_UNIFORMS,
    IN_AND_OUT = BIT(GLSL_INPUTS) | BIT(GLSL_OUTPUTS),
    MEMBERS = UNIFORMS | BIT(GLSL_BUFFER_VARIABLES),
    TYPED = MEMBERS | IN_AND_OUT | BIT(GLSL_FEEDBACK_VARYINGS),
    LOCATED = UNIFORMS | IN_AND_OUT | SUBROUTINE_UNIFORMS,
    SHADER_BUFFERS =
        BIT(GLSL_UNIFORM_BLOCKS) | BIT(GLSL_STORAGE_BLOCKS) | BIT(GLSL_COUNTER_BUFFERS),
    BUFFERS = SHADER_BUFFERS | BIT(GLSL_FEEDBACK_BUFFERS),
    NAMED =
        (BIT(GLSL_INTERFACE_COUNT) - 1) & ~(BIT(GLSL_COUNTER_BUFFERS) | BIT(GLSL_FEEDBACK_BUFFERS)),
    ANY = BIT(GLSL_INTERFACE_COUNT) - 1,
};

/* -1 if the context does not have it. */
static int find_interface(const struct st_context *ctx, GLenum name)
{
    /* clang-format off */
    switch (name) {
    case GL_UNIFORM: return GLSL_UNIFORMS;
    case GL_UNIFORM_BLOCK: return GLSL_UNIFORM_BLOCKS;
    case GL_BUFFER_VARIABLE: return GLSL_BUFFER_VARIABLES;
    case GL_SHADER_STORAGE_BLOCK: return GLSL_STORAGE_BLOCKS;
    case GL_ATOMIC_COUNTER_BUFFER: return GLSL_COUNTER_BUFFERS;
    case GL_PROGRAM_INPUT: return GLSL_INPUTS;
    case GL_PROGRAM_OUTPUT: return GLSL_OUTPUTS;
    case GL_TRANSFORM_FEEDBACK_VARYING: return GLSL_FEEDBACK_VARYINGS;
    case GL_TRANSFORM_FEEDBACK_BUFFER: return offers_enhanced_layouts(ctx) ? GLSL_FEEDBACK_BUFFERS : -1;
    default: break;
    }
    /* clang-format on */
    if (!offers_subroutines(ctx))
        return -1;
    int stage = FIND_STAGE(ctx, subroutines, name);
    if (stage >= 0)
        return GLSL_SUBROUTINES + stage;
    stage = FIND_STAGE(ctx, subroutine_uniforms, name);
    return stage < 0 ? -1 : GLSL_SUBROUTINE_UNIFORMS + stage;
}

/* -1 after raising the error, unless it is one of `allowed`. */
static int check_interface(struct st_context *ctx, GLenum name, uint32_t allowed)
{
    int interface = find_interface(ctx, name);
    if (interface >= 0 && (allowed & BIT(interface)))
        return interface;
    st_error_enum(ctx, "program interface", name);
    return -1;
}

/* The interfaces that have the property: OpenGL 4.6, table 7.2. */
static uint32_t interfaces_with(const struct st_context *ctx, GLenum property)
{
    uint32_t if_enhanced = offers_enhanced_layouts(ctx) ? ANY : 0;
    /* clang-format off */
    switch (property) {
    case GL_NAME_LENGTH: return NAMED;
    case GL_TYPE: return TYPED;
    case GL_ARRAY_SIZE: return TYPED | SUBROUTINE_UNIFORMS;
    case GL_OFFSET: return MEMBERS | (BIT(GLSL_FEEDBACK_VARYINGS) & if_enhanced);
    case GL_ARRAY_STRIDE:
    case GL_MATRIX_STRIDE:
    case GL_IS_ROW_MAJOR:
    case GL_BLOCK_INDEX: return MEMBERS;
    case GL_ATOMIC_COUNTER_BUFFER_INDEX: return UNIFORMS;
    case GL_TOP_LEVEL_ARRAY_SIZE:
    case GL_TOP_LEVEL_ARRAY_STRIDE: return BIT(GLSL_BUFFER_VARIABLES);
    case GL_BUFFER_BINDING:
    case GL_NUM_ACTIVE_VARIABLES:
    case GL_ACTIVE_VARIABLES: return BUFFERS;
    case GL_BUFFER_DATA_SIZE: return SHADER_BUFFERS;
    case GL_NUM_COMPATIBLE_SUBROUTINES:
    case GL_COMPATIBLE_SUBROUTINES: return st_is_es(ctx) ? 0 : SUBROUTINE_UNIFORMS;
    case GL_LOCATION: return LOCATED;
    case GL_LOCATION_COMPONENT: return IN_AND_OUT & if_enhanced;
    case GL_LOCATION_INDEX:
        return !st_is_es(ctx) || ST_HAS(ctx, EXT_blend_func_extended) ? BIT(GLSL_OUTPUTS) : 0;
    case GL_IS_PER_PATCH: return offers_stage(ctx, IR_STAGE_TESS_CONTROL) ? IN_AND_OUT : 0;
    case GL_TRANSFORM_FEEDBACK_BUFFER_INDEX: return BIT(GLSL_FEEDBACK_VARYINGS) & if_enhanced;
    case GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE: return BIT(GLSL_FEEDBACK_BUFFERS) & if_enhanced;
    default:
        return FIND_STAGE(ctx, references, property) < 0 ? 0 : MEMBERS | IN_AND_OUT | SHADER_BUFFERS;
    }
    /* clang-format on */
}

/* `having` are the interfaces of which `property` may be asked. */
static bool check_property(struct st_context *ctx, enum glsl_interface interface, GLenum property,
                           uint32_t having)
{
    if (!having)
        st_error_enum(ctx, "property", property);
    else if (!(having & BIT(interface)))
        st_error(ctx, GL_INVALID_OPERATION, "this interface has no %s", st_enum_name(property));
    return having & BIT(interface);
}

static GLint most_members(const struct glsl_resource_list *list)
{
    uint32_t most = 0;
    for (uint32_t i = 0; i < list->count; i++)
        most = MAX(most, list->items[i].member_count);
    return (GLint)most;
}

void gl_GetProgramInterfaceiv(struct st_context *ctx, GLuint name, GLenum programInterface,
                              GLenum pname, GLint *params)
{
    const struct st_program *program = program_lookup(ctx, name);
    int interface = program ? check_interface(ctx, programInterface, ANY) : -1;
    uint32_t having = pname == GL_ACTIVE_RESOURCES           ? ANY
                      : pname == GL_MAX_NAME_LENGTH          ? NAMED
                      : pname == GL_MAX_NUM_ACTIVE_VARIABLES ? BUFFERS
                      : pname == GL_MAX_NUM_COMPATIBLE_SUBROUTINES && !st_is_es(ctx)
                          ? SUBROUTINE_UNIFORMS
                          : 0;
    if (interface < 0 || !check_property(ctx, interface, pname, having))
        return;
    const struct glsl_program *glsl = program_interface(program);
    if (!params)
        st_error(ctx, GL_INVALID_OPERATION, "there is nowhere to put the answer");
    else if (pname == GL_ACTIVE_RESOURCES)
        *params = (GLint)glsl->resources[interface].count;
    else if (pname == GL_MAX_NAME_LENGTH)
        *params = longest_resource_name(glsl, interface);
    else
        *params = most_members(&glsl->resources[interface]);
}

GLuint gl_GetProgramResourceIndex(struct st_context *ctx, GLuint program_name,
                                  GLenum programInterface, const GLchar *name)
{
    const struct st_program *program = program_lookup(ctx, program_name);
    int interface = program ? check_interface(ctx, programInterface, NAMED) : -1;
    return interface < 0 ? GL_INVALID_INDEX : resource_index(program, interface, name);
}

void gl_GetProgramResourceName(struct st_context *ctx, GLuint program_name, GLenum programInterface,
                               GLuint index, GLsizei bufSize, GLsizei *length, GLchar *name)
{
    const struct st_program *program = program_lookup(ctx, program_name);
    int interface = program ? check_interface(ctx, programInterface, NAMED) : -1;
    struct resource resource;
    if (interface >= 0 && resource_at(ctx, program, interface, index, &resource) &&
        st_check_not_negative(ctx, "size", bufSize))
        resource_get_name(resource.item, bufSize, length, name);
}

void gl_GetProgramResourceiv(struct st_context *ctx, GLuint name, GLenum programInterface,
                             GLuint index, GLsizei propCount, const GLenum *props, GLsizei count,
                             GLsizei *length, GLint *params)
{
    const struct st_program *program = program_lookup(ctx, name);
    int interface = program ? check_interface(ctx, programInterface, ANY) : -1;
    if (interface < 0 || !st_check_not_negative(ctx, "count", count))
        return;
    if (propCount <= 0 || !props) {
        st_error(ctx, GL_INVALID_VALUE, "no property is asked for");
        return;
    }
    struct resource resource;
    if (!resource_at(ctx, program, interface, index, &resource))
        return;
    for (GLsizei i = 0; i < propCount; i++) {
        if (!check_property(ctx, interface, props[i], interfaces_with(ctx, props[i])))
            return;
    }
    GLsizei written = 0;
    for (GLsizei i = 0; params && i < propCount; i++)
        written += resource_get(&resource, props[i], count - written, params + written);
    if (length)
        *length = written;
}

static GLint get_location(struct st_context *ctx, GLuint program, GLenum interface_name,
                          const char *name, GLenum property)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    uint32_t allowed = property == GL_LOCATION ? LOCATED : BIT(GLSL_OUTPUTS);
    int interface = executable ? check_interface(ctx, interface_name, allowed) : -1;
    return interface < 0 ? -1 : resource_location(executable, interface, name, property);
}

GLint gl_GetProgramResourceLocation(struct st_context *ctx, GLuint program, GLenum programInterface,
                                    const GLchar *name)
{
    return get_location(ctx, program, programInterface, name, GL_LOCATION);
}

GLint gl_GetProgramResourceLocationIndex(struct st_context *ctx, GLuint program,
                                         GLenum programInterface, const GLchar *name)
{
    return get_location(ctx, program, programInterface, name, GL_LOCATION_INDEX);
}

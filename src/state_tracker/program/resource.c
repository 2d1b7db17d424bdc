#include "program/resource.h"

bool resource_at(struct st_context *ctx, const struct st_program *program,
                 enum glsl_interface interface, GLuint index, struct resource *out)
{
    const struct glsl_resource_list *list = &program_interface(program)->resources[interface];
    if (index >= list->count) {
        st_error(ctx, GL_INVALID_VALUE, "index %u is not below the %u that are active", index,
                 list->count);
        return false;
    }
    *out = (struct resource){program->executable, interface, &list->items[index]};
    return true;
}

GLuint resource_index(const struct st_program *program, enum glsl_interface interface,
                      const char *name)
{
    uint32_t element;
    const struct glsl_resource *item =
        program->executable ? executable_find(program->executable, interface, name, &element)
                            : NULL;
    return item && !element
               ? (GLuint)(item - program_interface(program)->resources[interface].items)
               : GL_INVALID_INDEX;
}

static GLint name_length(const struct glsl_resource *item)
{
    return (GLint)(strlen(item->name) + (item->subscripted ? sizeof "[0]" : sizeof ""));
}

GLint longest_resource_name(const struct glsl_program *glsl, enum glsl_interface interface)
{
    GLint longest = 0;
    for (uint32_t i = 0; i < glsl->resources[interface].count; i++)
        longest = MAX(longest, name_length(&glsl->resources[interface].items[i]));
    return longest;
}

void resource_get_name(const struct glsl_resource *item, GLsizei capacity, GLsizei *length,
                       GLchar *name)
{
    GLsizei written = 0, suffix = 0;
    st_copy_string(item->name, capacity, &written, name);
    if (item->subscripted && name)
        st_copy_string("[0]", capacity - written, &suffix, name + written);
    if (length)
        *length = written + suffix;
}

static GLint current_binding(const struct resource *resource)
{
    const struct st_executable *executable = resource->executable;
    size_t index = resource->item - executable->glsl->resources[resource->interface].items;
    if (resource->interface == GLSL_UNIFORM_BLOCKS)
        return executable->block_bindings[index];
    if (resource->interface == GLSL_STORAGE_BLOCKS)
        return executable->storage_bindings[index];
    return (GLint)resource->item->binding;
}

static GLint is_referenced(const struct glsl_resource *item, GLenum property)
{
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        if (stage_names[stage].references == property)
            return item->stages >> stage & 1;
    }
    return 0;
}

static GLint scalar_property(const struct resource *resource, GLenum property)
{
    const struct glsl_resource *item = resource->item;
    bool is_counter = item->base == GLSL_COUNTER;
    bool in_buffer = item->buffer >= 0 || resource->interface == GLSL_FEEDBACK_VARYINGS;
    bool is_color = item->stages == BIT(IR_STAGE_FRAGMENT) && item->location >= 0;
    /* clang-format off */
    switch (property) {
    case GL_NAME_LENGTH: return name_length(item);
    case GL_TYPE: return item->gl_type;
    case GL_ARRAY_SIZE:
    case GL_BUFFER_DATA_SIZE:
    case GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE: return item->size;
    case GL_OFFSET: return in_buffer ? (GLint)item->offset : -1;
    case GL_ARRAY_STRIDE: return in_buffer ? (GLint)item->array_stride : -1;
    case GL_MATRIX_STRIDE: return in_buffer ? (GLint)item->matrix_stride : -1;
    case GL_IS_ROW_MAJOR: return item->row_major;
    case GL_BLOCK_INDEX: return is_counter ? -1 : item->buffer;
    case GL_ATOMIC_COUNTER_BUFFER_INDEX: return is_counter ? item->buffer : -1;
    case GL_TRANSFORM_FEEDBACK_BUFFER_INDEX: return item->buffer;
    case GL_TOP_LEVEL_ARRAY_SIZE: return item->top_level_size;
    case GL_TOP_LEVEL_ARRAY_STRIDE: return item->top_level_stride;
    case GL_BUFFER_BINDING: return current_binding(resource);
    case GL_NUM_ACTIVE_VARIABLES:
    case GL_NUM_COMPATIBLE_SUBROUTINES: return item->member_count;
    case GL_LOCATION: return item->location;
    case GL_LOCATION_COMPONENT: return item->component;
    case GL_LOCATION_INDEX: return is_color ? item->index : -1;
    case GL_IS_PER_PATCH: return item->patch;
    default: return is_referenced(item, property);
    }
    /* clang-format on */
}

GLsizei resource_get(const struct resource *resource, GLenum property, GLsizei capacity,
                     GLint *values)
{
    bool is_list = property == GL_ACTIVE_VARIABLES || property == GL_COMPATIBLE_SUBROUTINES;
    GLsizei count = MIN(capacity, is_list ? (GLsizei)resource->item->member_count : 1);
    for (GLsizei i = 0; i < count; i++)
        values[i] =
            is_list ? (GLint)resource->item->members[i] : scalar_property(resource, property);
    return count;
}

static unsigned locations_per_element(const struct resource *resource)
{
    const struct glsl_resource *item = resource->item;
    if (resource->interface != GLSL_INPUTS && resource->interface != GLSL_OUTPUTS)
        return 1;
    bool is_attribute = resource->interface == GLSL_INPUTS && item->stages == BIT(IR_STAGE_VERTEX);
    return is_attribute ? item->columns
                        : item->columns * DIV_ROUND_UP(item->array_stride, 16 * item->columns);
}

GLint resource_location(const struct st_executable *executable, enum glsl_interface interface,
                        const char *name, GLenum property)
{
    uint32_t element;
    struct resource found = {executable, interface,
                             executable_find(executable, interface, name, &element)};
    if (!found.item || found.item->location < 0)
        return -1;
    uint32_t shift = property == GL_LOCATION ? element * locations_per_element(&found) : 0;
    return scalar_property(&found, property) + (GLint)shift;
}

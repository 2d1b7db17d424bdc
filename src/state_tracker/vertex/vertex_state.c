/* The rows of the state table for current attributes, arrays, buffers and transform feedback. */
#include "vertex/arrays.h"
#include "vertex/buffer_private.h"

#define CLIENT_ARRAYS .flags = ST_STATE_CLIENT, .attrib = GL_CLIENT_VERTEX_ARRAY_BIT
#define UNIFORM_BUFFERS .gl = 31, .es = 30, .extensions = {ST_ARB_uniform_buffer_object}
#define FEEDBACK .gl = 30, .es = 30, .extensions = {ST_EXT_transform_feedback}
#define FEEDBACK_OBJECTS .gl = 40, .es = 30, .extensions = {ST_ARB_transform_feedback2}
#define COPY_BUFFERS .gl = 31, .es = 30, .extensions = {ST_ARB_copy_buffer}
#define STORAGE_BUFFERS .gl = 43, .es = 31, .extensions = {ST_ARB_shader_storage_buffer_object}
#define COUNTER_BUFFERS .gl = 42, .es = 31, .extensions = {ST_ARB_shader_atomic_counters}
#define VERTEX_BINDINGS .gl = 43, .es = 31, .extensions = {ST_ARB_vertex_attrib_binding}
#define BINDING(name, binding, ...) \
    ST_VALUE(name, OBJECT, vertex.buffers.targets[binding], __VA_ARGS__)
#define RANGES(count) .flags = ST_STATE_INDEXED | ST_STATE_INDEX_ONLY, .elements = (count)
#define RANGE(name, count, ...) ST_COMPUTED(name, INT64, 1, get_range, RANGES(count), __VA_ARGS__)
/* The general binding point of a target, and its indexed ones. */
#define INDEXED_TARGET(target, count, offer)                           \
    BINDING(GL_##target##_BUFFER_BINDING, ST_BINDING_##target, offer), \
        RANGE(GL_##target##_BUFFER_BINDING, count, offer),             \
        RANGE(GL_##target##_BUFFER_START, count, offer),               \
        RANGE(GL_##target##_BUFFER_SIZE, count, offer)
#define RANGE_NAMES(target)                                                            \
    [ST_BINDING_##target] = {GL_##target##_BUFFER_BINDING, GL_##target##_BUFFER_START, \
                             GL_##target##_BUFFER_SIZE}
#define VERTEX_BINDING(name, type) \
    ST_COMPUTED(name, type, 1, get_vertex_binding, RANGES(ST_MAX_VERTEX_BINDINGS), VERTEX_BINDINGS)
#define CURRENT(gl_name, value_type, input, size, ...)                                    \
    {                                                                                     \
        .name = (gl_name), .type = ST_TYPE_##value_type, .count = (size), .legacy = true, \
        .offset = offsetof(struct st_context, vertex.current[input]), __VA_ARGS__         \
    }

/* X(array, property, type) for each property of each of fixed function's arrays. */
#define PROPERTIES(X, array) \
    X(array, STRIDE, INT) X(array, BUFFER_BINDING, INT) X(array, POINTER, POINTER)
#define TYPED_PROPERTIES(X, array) PROPERTIES(X, array) X(array, TYPE, ENUM)
#define SIZED_PROPERTIES(X, array) TYPED_PROPERTIES(X, array) X(array, SIZE, INT)
#define ARRAY_PROPERTIES(X)              \
    SIZED_PROPERTIES(X, VERTEX)          \
    SIZED_PROPERTIES(X, COLOR)           \
    SIZED_PROPERTIES(X, SECONDARY_COLOR) \
    SIZED_PROPERTIES(X, TEXTURE_COORD)   \
    TYPED_PROPERTIES(X, NORMAL)          \
    TYPED_PROPERTIES(X, FOG_COORD)       \
    TYPED_PROPERTIES(X, INDEX)           \
    PROPERTIES(X, EDGE_FLAG)
#define PROPERTY_ENTRY(array, property, type) \
    {GL_##array##_ARRAY_##property, GL_##array##_ARRAY, PROPERTY_##property},
#define PROPERTY_ROW(array, property, type) \
    ST_COMPUTED(GL_##array##_ARRAY_##property, type, 1, get_array_property, .legacy = true),
#define ARRAY_ENABLE(name)                                                               \
    ST_COMPUTED(name, BOOL, 1, get_array_enable, .legacy = true, .enable = enable_array, \
                .flags = ST_STATE_ENABLE | ST_STATE_CLIENT | ST_STATE_NO_RESTORE)
#define STATIC_COUNT(name) ST_CONSTANT(name, 0, .legacy = true)

enum { PROPERTY_SIZE, PROPERTY_TYPE, PROPERTY_STRIDE, PROPERTY_BUFFER_BINDING, PROPERTY_POINTER };

static bool get_array_property(struct st_context *ctx, GLenum name, unsigned element,
                               struct st_values *out)
{
    static const struct {
        uint16_t name, array, property;
    } entries[] = {ARRAY_PROPERTIES(PROPERTY_ENTRY)};
    unsigned i = 0;
    while (entries[i].name != name)
        i++;
    unsigned input = arrays_input_of(ctx, entries[i].array);
    const struct st_array *array = &ctx->vertex.vao->arrays[input];
    const double properties[] = {array->format.size, array->format.type, array->stride,
                                 st_buffer_name(array_binding(ctx->vertex.vao, input)->buffer)};
    if (entries[i].property == PROPERTY_POINTER)
        out->pointer = array->pointer;
    else
        out->values[0] = properties[entries[i].property];
    return true;
}

static bool get_array_enable(struct st_context *ctx, GLenum name, unsigned element,
                             struct st_values *out)
{
    out->values[0] = ctx->vertex.vao->enabled >> arrays_input_of(ctx, name) & 1;
    return true;
}

/* EXT_vertex_array enables arrays with glEnable. */
static void enable_array(struct st_context *ctx, GLenum name, unsigned element, bool enabled)
{
    arrays_enable(ctx, arrays_input_of(ctx, name), enabled);
}

static bool get_range(struct st_context *ctx, GLenum name, unsigned element, struct st_values *out)
{
    static const struct {
        GLenum buffer, start, size;
    } names[] = {RANGE_NAMES(UNIFORM), RANGE_NAMES(TRANSFORM_FEEDBACK), RANGE_NAMES(SHADER_STORAGE),
                 RANGE_NAMES(ATOMIC_COUNTER)};
    unsigned i = 0;
    while (name != names[i].buffer && name != names[i].start && name != names[i].size)
        i++;
    const struct st_buffer_range *range = &buffer_ranges_of(ctx, i)[element];
    out->values[0] = name == names[i].start  ? range->offset
                     : name == names[i].size ? range->size
                                             : st_buffer_name(range->buffer);
    return true;
}

static bool get_vertex_binding(struct st_context *ctx, GLenum name, unsigned element,
                               struct st_values *out)
{
    GLint64 value = 0;
    arrays_binding_parameter(ctx->vertex.vao, element, name, &value);
    out->values[0] = value;
    return true;
}

static bool get_derived(struct st_context *ctx, GLenum name, unsigned element,
                        struct st_values *out)
{
    const struct st_vertex_state *vertex = &ctx->vertex;
    if (name == GL_CLIENT_ACTIVE_TEXTURE)
        out->values[0] = GL_TEXTURE0 + vertex->client_texture;
    else if (name == GL_ELEMENT_ARRAY_BUFFER_BINDING)
        out->values[0] = st_buffer_name(vertex->vao->indices);
    else
        out->values[0] = name == GL_TRANSFORM_FEEDBACK_PAUSED ? vertex->feedback->paused
                                                              : vertex->feedback->active;
    return true;
}

static const struct st_state rows[] = {
    {.type = ST_TYPE_BYTES,
     .offset = offsetof(struct st_context, vertex.current),
     .count = ST_ATTRIB_MATERIAL0 * sizeof(union pipe_color),
     .legacy = true,
     .attrib = GL_CURRENT_BIT,
     .dirty = ST_DIRTY_CURRENT_ATTRIBS},
    CURRENT(GL_CURRENT_COLOR, NORMALIZED, SHADER_INPUT_COLOR, 4),
    CURRENT(GL_CURRENT_SECONDARY_COLOR, NORMALIZED, SHADER_INPUT_SECONDARY_COLOR, 4),
    CURRENT(GL_CURRENT_NORMAL, NORMALIZED, SHADER_INPUT_NORMAL, 3),
    CURRENT(GL_CURRENT_FOG_COORD, FLOAT, SHADER_INPUT_FOG_COORD, 1),
    CURRENT(GL_CURRENT_INDEX, FLOAT, SHADER_INPUT_COLOR_INDEX, 1),
    CURRENT(GL_EDGE_FLAG, FLOAT, SHADER_INPUT_EDGE_FLAG, 1),
    CURRENT(GL_CURRENT_TEXTURE_COORDS, FLOAT, SHADER_INPUT_TEXCOORD0, 4, .flags = ST_STATE_PER_UNIT,
            .elements = ST_MAX_TEXTURE_COORDS, .stride = sizeof(union pipe_color)),

    ARRAY_ENABLE(GL_VERTEX_ARRAY),
    ARRAY_ENABLE(GL_NORMAL_ARRAY),
    ARRAY_ENABLE(GL_COLOR_ARRAY),
    ARRAY_ENABLE(GL_SECONDARY_COLOR_ARRAY),
    ARRAY_ENABLE(GL_FOG_COORD_ARRAY),
    ARRAY_ENABLE(GL_INDEX_ARRAY),
    ARRAY_ENABLE(GL_EDGE_FLAG_ARRAY),
    ARRAY_ENABLE(GL_TEXTURE_COORD_ARRAY),
    STATIC_COUNT(GL_VERTEX_ARRAY_COUNT_EXT),
    STATIC_COUNT(GL_NORMAL_ARRAY_COUNT_EXT),
    STATIC_COUNT(GL_COLOR_ARRAY_COUNT_EXT),
    STATIC_COUNT(GL_INDEX_ARRAY_COUNT_EXT),
    STATIC_COUNT(GL_EDGE_FLAG_ARRAY_COUNT_EXT),
    STATIC_COUNT(GL_TEXTURE_COORD_ARRAY_COUNT_EXT),
    ST_COMPUTED(GL_CLIENT_ACTIVE_TEXTURE, ENUM, 1, get_derived, .legacy = true),
    ST_SAVED(vertex.client_texture, .legacy = true, CLIENT_ARRAYS),
    ST_VALUE(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, INT, vertex.locked_first, .legacy = true,
             CLIENT_ARRAYS),
    ST_VALUE(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, INT, vertex.locked_count, .legacy = true,
             CLIENT_ARRAYS),
    ST_VALUE(GL_VERTEX_ARRAY_BINDING, OBJECT, vertex.vao, .es = 20),
    VERTEX_BINDING(GL_VERTEX_BINDING_BUFFER, UINT),
    VERTEX_BINDING(GL_VERTEX_BINDING_OFFSET, INT64),
    VERTEX_BINDING(GL_VERTEX_BINDING_STRIDE, INT),
    VERTEX_BINDING(GL_VERTEX_BINDING_DIVISOR, UINT),
    ST_CONSTANT(GL_MAX_VERTEX_ATTRIB_BINDINGS, ST_MAX_VERTEX_BINDINGS, VERTEX_BINDINGS),
    ST_CONSTANT(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, ST_MAX_VERTEX_RELATIVE_OFFSET,
                VERTEX_BINDINGS),
    ST_CONSTANT(GL_MAX_VERTEX_ATTRIB_STRIDE, ST_MAX_VERTEX_STRIDE, .gl = 44, .es = 31),
    ST_CONSTANT(GL_MAX_ELEMENTS_VERTICES, 1 << 20, .es = 30),
    ST_CONSTANT(GL_MAX_ELEMENTS_INDICES, 1 << 20, .es = 30),
    ST_CONSTANT(GL_MAX_ELEMENT_INDEX, UINT32_MAX, .gl = 43, .es = 30,
                .extensions = {ST_ARB_ES3_compatibility}),

    ST_SAVED(vertex.restart, .legacy = true, CLIENT_ARRAYS),
    ST_SAVED(vertex.restart_index, .legacy = true, CLIENT_ARRAYS),
    ST_VALUE(GL_PRIMITIVE_RESTART, BOOL, vertex.restart, .gl = 31,
             .flags = ST_STATE_ENABLE | ST_STATE_NO_RESTORE),
    ST_VALUE(GL_PRIMITIVE_RESTART_NV, BOOL, vertex.restart, .legacy = true,
             .extensions = {ST_NV_primitive_restart},
             .flags = ST_STATE_ENABLE | ST_STATE_NO_RESTORE),
    ST_VALUE(GL_PRIMITIVE_RESTART_INDEX, UINT, vertex.restart_index, .gl = 31),
    ST_VALUE(GL_PRIMITIVE_RESTART_INDEX_NV, UINT, vertex.restart_index, .legacy = true,
             .extensions = {ST_NV_primitive_restart}),
    ST_ENABLE(GL_PRIMITIVE_RESTART_FIXED_INDEX, vertex.restart_fixed_index, .gl = 43, .es = 30,
              .extensions = {ST_ARB_ES3_compatibility}),

    ST_COMPUTED(GL_ELEMENT_ARRAY_BUFFER_BINDING, INT, 1, get_derived, .es = 20),
    BINDING(GL_ARRAY_BUFFER_BINDING, ST_BINDING_ARRAY, .es = 20),
    BINDING(GL_PIXEL_PACK_BUFFER_BINDING, ST_BINDING_PIXEL_PACK, .es = 30),
    BINDING(GL_PIXEL_UNPACK_BUFFER_BINDING, ST_BINDING_PIXEL_UNPACK, .es = 30),
    BINDING(GL_COPY_READ_BUFFER_BINDING, ST_BINDING_COPY_READ, COPY_BUFFERS),
    BINDING(GL_COPY_WRITE_BUFFER_BINDING, ST_BINDING_COPY_WRITE, COPY_BUFFERS),
    BINDING(GL_TEXTURE_BUFFER_BINDING, ST_BINDING_TEXTURE, .gl = 31,
            .extensions = {ST_ARB_texture_buffer_object}),
    BINDING(GL_DRAW_INDIRECT_BUFFER_BINDING, ST_BINDING_DRAW_INDIRECT, .gl = 40, .es = 31,
            .extensions = {ST_ARB_draw_indirect}),
    BINDING(GL_DISPATCH_INDIRECT_BUFFER_BINDING, ST_BINDING_DISPATCH_INDIRECT, .gl = 43, .es = 31,
            .extensions = {ST_ARB_compute_shader}),
    BINDING(GL_PARAMETER_BUFFER_BINDING, ST_BINDING_PARAMETER, .gl = 46,
            .extensions = {ST_ARB_indirect_parameters}),
    BINDING(GL_QUERY_BUFFER_BINDING, ST_BINDING_QUERY, .gl = 44,
            .extensions = {ST_ARB_query_buffer_object}),
    ST_CONSTANT(GL_MIN_MAP_BUFFER_ALIGNMENT, 64, .gl = 42,
                .extensions = {ST_ARB_map_buffer_alignment}),

    INDEXED_TARGET(UNIFORM, SHADER_MAX_UNIFORM_BUFFER_BINDINGS, UNIFORM_BUFFERS),
    ST_CONSTANT(GL_MAX_UNIFORM_BUFFER_BINDINGS, SHADER_MAX_UNIFORM_BUFFER_BINDINGS,
                UNIFORM_BUFFERS),
    ST_CONSTANT(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, ST_UNIFORM_BUFFER_ALIGNMENT, UNIFORM_BUFFERS),

    INDEXED_TARGET(SHADER_STORAGE, SHADER_MAX_STORAGE_BUFFER_BINDINGS, STORAGE_BUFFERS),
    ST_CONSTANT(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS, SHADER_MAX_STORAGE_BUFFER_BINDINGS,
                STORAGE_BUFFERS),
    ST_CONSTANT(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, ST_STORAGE_BUFFER_ALIGNMENT,
                STORAGE_BUFFERS),
    INDEXED_TARGET(ATOMIC_COUNTER, SHADER_MAX_COUNTER_BUFFER_BINDINGS, COUNTER_BUFFERS),
    ST_CONSTANT(GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, SHADER_MAX_COUNTER_BUFFER_BINDINGS,
                COUNTER_BUFFERS),

    INDEXED_TARGET(TRANSFORM_FEEDBACK, PIPE_MAX_STREAM_BUFFERS, FEEDBACK),
    ST_VALUE(GL_TRANSFORM_FEEDBACK_BINDING, OBJECT, vertex.feedback, FEEDBACK_OBJECTS),
    ST_COMPUTED(GL_TRANSFORM_FEEDBACK_ACTIVE, BOOL, 1, get_derived, FEEDBACK_OBJECTS),
    ST_COMPUTED(GL_TRANSFORM_FEEDBACK_PAUSED, BOOL, 1, get_derived, FEEDBACK_OBJECTS),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, SHADER_MAX_FEEDBACK_BUFFERS, FEEDBACK),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS,
                SHADER_MAX_FEEDBACK_SEPARATE_COMPONENTS, FEEDBACK),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS,
                SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS, FEEDBACK),

    ARRAY_PROPERTIES(PROPERTY_ROW)};

void vertex_create_objects(struct st_context *ctx, struct st_names *names, GLsizei count,
                           GLuint *out, void *(*create)(struct st_context *ctx, GLuint name))
{
    if (!st_names_generate(ctx, names, count, out))
        return;
    for (GLsizei i = 0; i < count; i++)
        st_release(st_names_acquire_or_create(ctx, names, out[i], create));
}

static bool init(struct st_context *ctx)
{
    struct st_vertex_state *vertex = &ctx->vertex;
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++)
        vertex->current[i] = (union pipe_color){{0, 0, 0, 1}};
    vertex->current[SHADER_INPUT_COLOR] = (union pipe_color){{1, 1, 1, 1}};
    vertex->current[SHADER_INPUT_NORMAL].f[2] = 1;
    vertex->current[SHADER_INPUT_COLOR_INDEX].f[0] = 1;
    vertex->current[SHADER_INPUT_EDGE_FLAG].f[0] = 1;
    vertex->default_vao = vertex_array_create(ctx, 0);
    vertex->default_feedback = transform_feedback_create(ctx, 0);
    vertex->vao = st_retain(vertex->default_vao);
    vertex->feedback = st_retain(vertex->default_feedback);
    return vertex->vao && vertex->feedback;
}

static void destroy(struct st_context *ctx)
{
    struct st_vertex_state *vertex = &ctx->vertex;
    buffer_unbind(ctx, NULL);
    st_release(vertex->vao);
    st_release(vertex->default_vao);
    st_release(vertex->feedback);
    st_release(vertex->default_feedback);
}

const struct st_subject st_vertex_subject = {
    ST_ROWS(rows),
    .init = init,
    .destroy = destroy,
    .client_attrib = GL_CLIENT_VERTEX_ARRAY_BIT,
    .push = arrays_push,
    .restore = arrays_restore,
    .discard = arrays_discard,
};

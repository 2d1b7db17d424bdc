/* The rows of the state table for current attributes, arrays, buffers and transform feedback. */
#include "vertex/arrays.h"
#include "vertex/immediate.h"
#include "vertex/recorder.h"

#define CLIENT_ARRAYS .flags = ST_STATE_CLIENT, .attrib = GL_CLIENT_VERTEX_ARRAY_BIT
#define UNIFORM_BUFFERS .gl = 31, .es = 30, .extensions = {ST_ARB_uniform_buffer_object}
#define FEEDBACK .gl = 30, .es = 30, .extensions = {ST_EXT_transform_feedback}
#define FEEDBACK_OBJECTS .gl = 40, .es = 30, .extensions = {ST_ARB_transform_feedback2}
#define COPY_BUFFERS .gl = 31, .es = 30, .extensions = {ST_ARB_copy_buffer}
#define BINDING(name, binding, ...) \
    ST_VALUE(name, OBJECT, vertex.buffers.targets[binding], __VA_ARGS__)
#define RANGES(count) .flags = ST_STATE_INDEXED | ST_STATE_INDEX_ONLY, .elements = (count)
#define UNIFORM_RANGE(name)                                                            \
    ST_COMPUTED(name, INT64, 1, get_range, RANGES(SHADER_MAX_UNIFORM_BUFFER_BINDINGS), \
                UNIFORM_BUFFERS)
#define FEEDBACK_RANGE(name) \
    ST_COMPUTED(name, INT64, 1, get_range, RANGES(PIPE_MAX_STREAM_BUFFERS), FEEDBACK)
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

static GLuint name_of(const struct st_buffer_object *buffer)
{
    return buffer ? buffer->object.name : 0;
}

static bool get_array_property(struct st_context *ctx, GLenum name, unsigned element,
                               struct st_values *out)
{
    static const struct {
        uint16_t name, array, property;
    } entries[] = {ARRAY_PROPERTIES(PROPERTY_ENTRY)};
    unsigned i = 0;
    while (entries[i].name != name)
        i++;
    const struct st_array *array = &ctx->vertex.vao->arrays[arrays_input_of(ctx, entries[i].array)];
    const double properties[] = {array->size, array->type, array->stride, name_of(array->buffer)};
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
    bool uniform = name >= GL_UNIFORM_BUFFER_BINDING && name <= GL_UNIFORM_BUFFER_SIZE;
    const struct st_buffer_range *range =
        uniform ? &ctx->vertex.buffers.uniform[element] : &ctx->vertex.feedback->buffers[element];
    if (name == GL_UNIFORM_BUFFER_START || name == GL_TRANSFORM_FEEDBACK_BUFFER_START)
        out->values[0] = range->offset;
    else if (name == GL_UNIFORM_BUFFER_SIZE || name == GL_TRANSFORM_FEEDBACK_BUFFER_SIZE)
        out->values[0] = range->size;
    else
        out->values[0] = name_of(range->buffer);
    return true;
}

static bool get_derived(struct st_context *ctx, GLenum name, unsigned element,
                        struct st_values *out)
{
    const struct st_vertex_state *vertex = &ctx->vertex;
    if (name == GL_CLIENT_ACTIVE_TEXTURE)
        out->values[0] = GL_TEXTURE0 + vertex->client_texture;
    else if (name == GL_ELEMENT_ARRAY_BUFFER_BINDING)
        out->values[0] = name_of(vertex->vao->indices);
    else
        out->values[0] = name == GL_TRANSFORM_FEEDBACK_PAUSED ? vertex->feedback->paused
                                                              : vertex->feedback->active;
    return true;
}

static const struct st_state rows[] = {
    {.type = ST_TYPE_BYTES,
     .offset = offsetof(struct st_context, vertex.current),
     .count = SHADER_INPUT_COUNT * sizeof(union pipe_color),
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
    ST_CONSTANT(GL_MIN_MAP_BUFFER_ALIGNMENT, 64, .gl = 42,
                .extensions = {ST_ARB_map_buffer_alignment}),

    BINDING(GL_UNIFORM_BUFFER_BINDING, ST_BINDING_UNIFORM, UNIFORM_BUFFERS),
    UNIFORM_RANGE(GL_UNIFORM_BUFFER_BINDING),
    UNIFORM_RANGE(GL_UNIFORM_BUFFER_START),
    UNIFORM_RANGE(GL_UNIFORM_BUFFER_SIZE),
    ST_CONSTANT(GL_MAX_UNIFORM_BUFFER_BINDINGS, SHADER_MAX_UNIFORM_BUFFER_BINDINGS,
                UNIFORM_BUFFERS),
    ST_CONSTANT(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, ST_UNIFORM_BUFFER_ALIGNMENT, UNIFORM_BUFFERS),

    BINDING(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, ST_BINDING_TRANSFORM_FEEDBACK, FEEDBACK),
    FEEDBACK_RANGE(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING),
    FEEDBACK_RANGE(GL_TRANSFORM_FEEDBACK_BUFFER_START),
    FEEDBACK_RANGE(GL_TRANSFORM_FEEDBACK_BUFFER_SIZE),
    ST_VALUE(GL_TRANSFORM_FEEDBACK_BINDING, OBJECT, vertex.feedback, FEEDBACK_OBJECTS),
    ST_COMPUTED(GL_TRANSFORM_FEEDBACK_ACTIVE, BOOL, 1, get_derived, FEEDBACK_OBJECTS),
    ST_COMPUTED(GL_TRANSFORM_FEEDBACK_PAUSED, BOOL, 1, get_derived, FEEDBACK_OBJECTS),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, SHADER_MAX_FEEDBACK_BUFFERS, FEEDBACK),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS,
                SHADER_MAX_FEEDBACK_SEPARATE_COMPONENTS, FEEDBACK),
    ST_CONSTANT(GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS,
                SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS, FEEDBACK),

    ARRAY_PROPERTIES(PROPERTY_ROW)};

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
    immediate_destroy(ctx);
    recorder_destroy(ctx);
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

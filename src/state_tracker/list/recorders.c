/* Copies the application's data into lists, and records the commands that gl.xml does not describe
 * well enough for the generator. */
#include "list/recorders.h"
#include "list/nodes.h"

#include <stdlib.h>

bool st_list_copy(struct st_context *ctx, const void **data, int64_t count, size_t size)
{
    if (!*data || count < 0) {
        *data = NULL;
        return true;
    }
    void *copy = st_list_allocate(ctx, count * size);
    if (copy)
        *data = memcpy(copy, *data, count * size);
    return copy;
}

bool st_list_copy_unpacked(struct st_context *ctx, const void **data, int64_t count, size_t size)
{
    if (count >= 0 && !pixel_open_source_bytes(ctx, *data, count * size, data))
        return false;
    return st_list_copy(ctx, data, count, size);
}

bool st_list_copy_image(struct st_context *ctx, const void **data,
                        const struct pixel_request *request)
{
    void *packed = NULL;
    size_t size = 0;
    if (!pixel_copy_for_list(ctx, request, &packed, &size))
        return false;
    *data = packed;
    bool copied = st_list_copy(ctx, data, 1, size);
    free(packed);
    return copied;
}

int st_list_pixel_bytes(const struct st_context *ctx, GLenum format, GLenum type)
{
    struct pixel_layout layout;
    return pixel_find_layout(ctx, format, type, &layout) ? -1 : layout.pixel_bytes;
}

struct st_saved_unpack st_list_begin_unpack(struct st_context *ctx)
{
    struct st_saved_unpack saved = {PIXEL_STORE_TIGHT, NULL};
    SWAP(saved.store, ctx->pixel.unpack);
    SWAP(saved.buffer, ctx->vertex.buffers.targets[ST_BINDING_PIXEL_UNPACK]);
    return saved;
}

void st_list_end_unpack(struct st_context *ctx, const struct st_saved_unpack *saved)
{
    ctx->pixel.unpack = saved->store;
    ctx->vertex.buffers.targets[ST_BINDING_PIXEL_UNPACK] = saved->buffer;
}

bool st_is_proxy_target(GLenum target)
{
    return target == GL_PROXY_TEXTURE_1D || target == GL_PROXY_TEXTURE_2D ||
           target == GL_PROXY_TEXTURE_3D || target == GL_PROXY_TEXTURE_1D_ARRAY ||
           target == GL_PROXY_TEXTURE_2D_ARRAY || target == GL_PROXY_TEXTURE_CUBE_MAP ||
           target == GL_PROXY_TEXTURE_RECTANGLE || target == GL_PROXY_TEXTURE_CUBE_MAP_ARRAY;
}

bool st_list_begin_immediate(struct st_context *ctx)
{
    return ctx->list.mode == GL_COMPILE && st_list_begin_command(ctx, ctx->function);
}

struct error_node {
    const char *function, *text;
    GLenum value; /* the error, or the bad enum */
};

static void replay_error(struct st_context *ctx, const void *data)
{
    const struct error_node *node = data;
    ctx->function = node->function;
    st_error(ctx, node->value, "%s", node->text);
}

static void replay_enum_error(struct st_context *ctx, const void *data)
{
    const struct error_node *node = data;
    ctx->function = node->function;
    st_error_enum(ctx, node->text, node->value);
}

void st_list_append_error(struct st_context *ctx, GLenum error, const char *cause)
{
    static const struct st_list_node_type type = {replay_error};
    ST_LIST_RECORD(ctx, &type, (struct error_node){ctx->function, cause, error});
}

void st_list_append_enum_error(struct st_context *ctx, const char *what, GLenum value)
{
    static const struct st_list_node_type type = {replay_enum_error};
    ST_LIST_RECORD(ctx, &type, (struct error_node){ctx->function, what, value});
}

/* An evaluator's map. One of glMap1* has a second axis of order 1. */
struct map_node {
    const char *function;
    GLenum target;
    unsigned axes;
    struct {
        double from, to;
        GLint stride, order;
    } u, v;
    const double *points;
};

static void replay_map(struct st_context *ctx, const void *data)
{
    const struct map_node *map = data;
    if (!st_list_begin_command(ctx, map->function))
        return;
    if (map->axes == 1)
        gl_Map1d(ctx, map->target, map->u.from, map->u.to, map->u.stride, map->u.order,
                 map->points);
    else
        gl_Map2d(ctx, map->target, map->u.from, map->u.to, map->u.stride, map->u.order, map->v.from,
                 map->v.to, map->v.stride, map->v.order, map->points);
}

/* 0 if the command has no such target. */
static GLint map_components(const struct map_node *map)
{
    static const uint8_t components[] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    GLenum index = map->target - (map->axes == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4);
    return index < ARRAY_SIZE(components) ? components[index] : 0;
}

static bool is_valid_axis(GLint stride, GLint order, GLint components)
{
    return stride >= components && order >= 1 && order <= ST_MAX_EVAL_ORDER;
}

static void record_map(struct st_context *ctx, struct map_node map, const void *points,
                       bool doubles)
{
    static const struct st_list_node_type type = {replay_map};
    GLint size = map_components(&map);
    if (points && size && is_valid_axis(map.u.stride, map.u.order, size) &&
        is_valid_axis(map.v.stride, map.v.order, size)) {
        size_t count = (size_t)map.u.order * map.v.order * size;
        double *copy = st_list_allocate(ctx, count * sizeof *copy);
        if (!copy)
            return;
        for (size_t i = 0; i < count; i++) {
            size_t point = i / size;
            size_t at =
                point / map.v.order * map.u.stride + point % map.v.order * map.v.stride + i % size;
            copy[i] = doubles ? ((const double *)points)[at] : ((const float *)points)[at];
        }
        map.points = copy;
        map.u.stride = map.v.order * size;
        map.v.stride = size;
    }
    ST_LIST_RECORD(ctx, &type, map);
}

void list_Map1f(struct st_context *ctx, GLenum target, GLfloat u1, GLfloat u2, GLint stride,
                GLint order, const GLfloat *points)
{
    struct map_node map = {ctx->function, target, 1, {u1, u2, stride, order}, {0, 1, stride, 1}};
    record_map(ctx, map, points, false);
}

void list_Map2f(struct st_context *ctx, GLenum target, GLfloat u1, GLfloat u2, GLint ustride,
                GLint uorder, GLfloat v1, GLfloat v2, GLint vstride, GLint vorder,
                const GLfloat *points)
{
    struct map_node map = {
        ctx->function, target, 2, {u1, u2, ustride, uorder}, {v1, v2, vstride, vorder}};
    record_map(ctx, map, points, false);
}

void list_Map1d(struct st_context *ctx, GLenum target, GLdouble u1, GLdouble u2, GLint stride,
                GLint order, const GLdouble *points)
{
    struct map_node map = {ctx->function, target, 1, {u1, u2, stride, order}, {0, 1, stride, 1}};
    record_map(ctx, map, points, true);
}

void list_Map2d(struct st_context *ctx, GLenum target, GLdouble u1, GLdouble u2, GLint ustride,
                GLint uorder, GLdouble v1, GLdouble v2, GLint vstride, GLint vorder,
                const GLdouble *points)
{
    struct map_node map = {
        ctx->function, target, 2, {u1, u2, ustride, uorder}, {v1, v2, vstride, vorder}};
    record_map(ctx, map, points, true);
}

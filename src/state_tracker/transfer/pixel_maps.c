/* glPixelMap* and glGetPixelMap*. */
#include "core/context.h"
#include "transfer/pixel_image.h"

#include <math.h>

static struct pixel_map *find_map(struct st_context *ctx, GLenum name)
{
    if (name - GL_PIXEL_MAP_I_TO_I < PIXEL_MAP_COUNT)
        return &ctx->pixel.maps[name - GL_PIXEL_MAP_I_TO_I];
    st_error_enum(ctx, "pixel map", name);
    return NULL;
}

/* What reads the application's values: indices are integers, and colours are normalised. */
static enum pipe_format value_format(GLenum map, GLenum type)
{
    bool indices = map == GL_PIXEL_MAP_I_TO_I || map == GL_PIXEL_MAP_S_TO_S;
    if (type == GL_FLOAT)
        return PIPE_FORMAT_R32_FLOAT;
    return pipe_format_vector(indices ? PIPE_CHANNEL_UINT : PIPE_CHANNEL_UNORM,
                              type == GL_UNSIGNED_INT ? 32 : 16, 1);
}

static void set_map(struct st_context *ctx, GLenum name, GLsizei size, GLenum type,
                    const void *values)
{
    struct pixel_map *map = find_map(ctx, name);
    if (!map)
        return;
    if (size < 1 || size > MAX_PIXEL_MAP_TABLE) {
        st_error(ctx, GL_INVALID_VALUE, "size %d is outside 1 to %d", size, MAX_PIXEL_MAP_TABLE);
        return;
    }
    if (name < GL_PIXEL_MAP_R_TO_R && (size & (size - 1))) {
        st_error(ctx, GL_INVALID_VALUE, "size %d is not a power of two", size);
        return;
    }

    enum pipe_format format = value_format(name, type);
    if (!pixel_open_source_bytes(ctx, values, (size_t)size * pipe_formats[format].block_bytes,
                                 &values) ||
        !values)
        return;

    union pipe_color reds[MAX_PIXEL_MAP_TABLE];
    pipe_format_unpack(format, values, reds, size);
    map->size = size;
    for (GLsizei i = 0; i < size; i++) {
        float value = pipe_formats[format].integer ? (float)reds[i].u[0] : reds[i].f[0];
        if (name == GL_PIXEL_MAP_S_TO_S)
            value = rintf(value);
        map->values[i] = name >= GL_PIXEL_MAP_I_TO_R ? CLAMP(value, 0.0f, 1.0f) : value;
    }
}

static void get_map(struct st_context *ctx, GLenum name, GLenum type, size_t capacity, void *values)
{
    const struct pixel_map *map = find_map(ctx, name);
    enum pipe_format format = value_format(name, type);
    if (!map ||
        !pixel_open_destination_bytes(
            ctx, values, (size_t)map->size * pipe_formats[format].block_bytes, capacity, &values) ||
        !values)
        return;

    union pipe_color reds[MAX_PIXEL_MAP_TABLE] = {0};
    for (GLint i = 0; i < map->size; i++) {
        double value = map->values[i];
        if (pipe_formats[format].integer)
            reds[i].u[0] = (uint32_t)rint(CLAMP(value, 0, UINT32_MAX));
        else
            reds[i].f[0] = map->values[i];
    }
    pipe_format_pack(format, reds, values, map->size);
}

void gl_PixelMapfv(struct st_context *ctx, GLenum map, GLsizei mapsize, const GLfloat *values)
{
    set_map(ctx, map, mapsize, GL_FLOAT, values);
}

void gl_PixelMapuiv(struct st_context *ctx, GLenum map, GLsizei mapsize, const GLuint *values)
{
    set_map(ctx, map, mapsize, GL_UNSIGNED_INT, values);
}

void gl_PixelMapusv(struct st_context *ctx, GLenum map, GLsizei mapsize, const GLushort *values)
{
    set_map(ctx, map, mapsize, GL_UNSIGNED_SHORT, values);
}

void gl_GetPixelMapfv(struct st_context *ctx, GLenum map, GLfloat *values)
{
    get_map(ctx, map, GL_FLOAT, PIXEL_UNBOUNDED, values);
}

void gl_GetPixelMapuiv(struct st_context *ctx, GLenum map, GLuint *values)
{
    get_map(ctx, map, GL_UNSIGNED_INT, PIXEL_UNBOUNDED, values);
}

void gl_GetPixelMapusv(struct st_context *ctx, GLenum map, GLushort *values)
{
    get_map(ctx, map, GL_UNSIGNED_SHORT, PIXEL_UNBOUNDED, values);
}

void gl_GetnPixelMapfv(struct st_context *ctx, GLenum map, GLsizei bufSize, GLfloat *values)
{
    get_map(ctx, map, GL_FLOAT, MAX(bufSize, 0), values);
}

void gl_GetnPixelMapuiv(struct st_context *ctx, GLenum map, GLsizei bufSize, GLuint *values)
{
    get_map(ctx, map, GL_UNSIGNED_INT, MAX(bufSize, 0), values);
}

void gl_GetnPixelMapusv(struct st_context *ctx, GLenum map, GLsizei bufSize, GLushort *values)
{
    get_map(ctx, map, GL_UNSIGNED_SHORT, MAX(bufSize, 0), values);
}

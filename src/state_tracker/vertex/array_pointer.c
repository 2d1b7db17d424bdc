/* The commands that say where an array is and how it is encoded. */
#include "vertex/arrays.h"

/* A type's bit is its distance from GL_BYTE. */
#define TYPE_BIT(type) BIT((type)-GL_BYTE)

enum {
    PACKED_TYPES = BIT(15),
    REAL_TYPES = TYPE_BIT(GL_FLOAT) | TYPE_BIT(GL_DOUBLE) | TYPE_BIT(GL_HALF_FLOAT),
    WIDE_TYPES = TYPE_BIT(GL_SHORT) | TYPE_BIT(GL_INT),
    INTEGER_TYPES = TYPE_BIT(GL_FLOAT) - 1,
    COORDINATE_TYPES = REAL_TYPES | WIDE_TYPES | PACKED_TYPES,
    COLOR_TYPES = REAL_TYPES | INTEGER_TYPES | PACKED_TYPES,
    ES2_TYPES = (TYPE_BIT(GL_INT) - 1) | TYPE_BIT(GL_FLOAT) | TYPE_BIT(GL_FIXED),
};

/* What one command accepts. */
struct array_rules {
    uint16_t types;
    uint8_t min_size, max_size;
    bool bgra;
};

static const struct array_rules generic_rules = {COLOR_TYPES | TYPE_BIT(GL_FIXED), 1, 4, true};
static const struct array_rules integer_rules = {INTEGER_TYPES, 1, 4};
static const struct array_rules legacy_rules[SHADER_INPUT_TEXCOORD0 + 1] = {
    [SHADER_INPUT_POSITION] = {COORDINATE_TYPES, 2, 4},
    [SHADER_INPUT_NORMAL] = {COORDINATE_TYPES | TYPE_BIT(GL_BYTE), 3, 3},
    [SHADER_INPUT_COLOR] = {COLOR_TYPES, 3, 4, true},
    [SHADER_INPUT_SECONDARY_COLOR] = {COLOR_TYPES, 3, 3, true},
    [SHADER_INPUT_FOG_COORD] = {REAL_TYPES, 1, 1},
    [SHADER_INPUT_COLOR_INDEX] = {TYPE_BIT(GL_FLOAT) | TYPE_BIT(GL_DOUBLE) |
                                      TYPE_BIT(GL_UNSIGNED_BYTE) | WIDE_TYPES,
                                  1, 1},
    [SHADER_INPUT_EDGE_FLAG] = {TYPE_BIT(GL_UNSIGNED_BYTE), 1, 1},
    [SHADER_INPUT_TEXCOORD0] = {COORDINATE_TYPES, 1, 4},
};

static bool is_packed(GLenum type)
{
    return type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV;
}

static bool type_is_offered(const struct st_context *ctx, const struct array_rules *rules,
                            GLenum type)
{
    unsigned offered = rules->types;
    if (st_is_es(ctx))
        offered &= ctx->version < 30 ? ES2_TYPES : ~TYPE_BIT(GL_DOUBLE);
    if (is_packed(type))
        return offered & PACKED_TYPES;
    return type >= GL_BYTE && type <= GL_FIXED && offered & TYPE_BIT(type);
}

static enum pipe_channel_type channel_type(const struct st_context *ctx,
                                           const struct st_array *array)
{
    GLenum type = array->type;
    if (type == GL_FIXED)
        return PIPE_CHANNEL_FIXED;
    if (type == GL_FLOAT || type == GL_DOUBLE || type == GL_HALF_FLOAT)
        return PIPE_CHANNEL_FLOAT;
    bool is_signed =
        type == GL_BYTE || type == GL_SHORT || type == GL_INT || type == GL_INT_2_10_10_10_REV;
    if (array->integer)
        return is_signed ? PIPE_CHANNEL_SINT : PIPE_CHANNEL_UINT;
    if (!array->normalized)
        return is_signed ? PIPE_CHANNEL_SSCALED : PIPE_CHANNEL_USCALED;
    if (!is_signed)
        return PIPE_CHANNEL_UNORM;
    return st_version_at_least(ctx, 42, 30) ? PIPE_CHANNEL_SNORM : PIPE_CHANNEL_SNORM_LEGACY;
}

static void derive_format(const struct st_context *ctx, struct st_array *array)
{
    static const uint8_t type_bits[] = {8,  8, 16, 16, 32, 32, 32, [GL_DOUBLE - GL_BYTE] = 64,
                                        16, 32};
    enum pipe_channel_type type = channel_type(ctx, array);
    bool bgra = array->size == GL_BGRA;
    array->components = bgra ? 4 : array->size;
    if (is_packed(array->type))
        array->format = pipe_format_find(bgra ? "BGRA" : "RGBA", (uint8_t[]){10, 10, 10, 2}, type);
    else if (bgra)
        array->format = PIPE_FORMAT_B8G8R8A8_UNORM;
    else
        array->format = pipe_format_vector(type, type_bits[array->type - GL_BYTE], array->size);
    array->step = array->stride ? array->stride : pipe_formats[array->format].block_bytes;
}

void arrays_reset(struct st_context *ctx, struct st_vertex_array_object *vao)
{
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++) {
        struct st_array *array = &vao->arrays[i];
        array->size =
            i < SHADER_INPUT_TEXCOORD0 && legacy_rules[i].types ? legacy_rules[i].max_size : 4;
        array->type = i == SHADER_INPUT_EDGE_FLAG ? GL_UNSIGNED_BYTE : GL_FLOAT;
        derive_format(ctx, array);
    }
}

static bool check_encoding(struct st_context *ctx, const struct array_rules *rules,
                           const struct st_array *array)
{
    bool packed = is_packed(array->type);
    bool bgra = array->size == GL_BGRA && rules->bgra && !st_is_es(ctx);
    bool sized_by_caller = rules->bgra || rules->min_size != rules->max_size;
    if (!bgra && (array->size < rules->min_size || array->size > (packed ? 4 : rules->max_size)))
        st_error(ctx, GL_INVALID_VALUE, "size %d is outside [%d, %d]", array->size, rules->min_size,
                 rules->max_size);
    else if (!type_is_offered(ctx, rules, array->type))
        st_error_enum(ctx, "type for this array", array->type);
    else if (bgra && ((!packed && array->type != GL_UNSIGNED_BYTE) || !array->normalized))
        st_error(ctx, GL_INVALID_OPERATION, "GL_BGRA needs normalized bytes or a packed type");
    else if (packed && sized_by_caller && !bgra && array->size != 4)
        st_error(ctx, GL_INVALID_OPERATION, "a packed type has 4 components, not %d", array->size);
    else
        return true;
    return false;
}

static bool check_place(struct st_context *ctx, GLsizei stride, const void *pointer)
{
    if (stride < 0)
        st_error(ctx, GL_INVALID_VALUE, "stride %d is negative", stride);
    else if (pointer && ctx->vertex.vao->object.name &&
             !ctx->vertex.buffers.targets[ST_BINDING_ARRAY])
        st_error(ctx, GL_INVALID_OPERATION, "a vertex array object cannot use client memory");
    else
        return arrays_check_object(ctx);
    return false;
}

static void specify(struct st_context *ctx, unsigned input, const struct array_rules *rules,
                    struct st_array *wanted)
{
    if (!check_encoding(ctx, rules, wanted) || !check_place(ctx, wanted->stride, wanted->pointer))
        return;
    struct st_array *array = &ctx->vertex.vao->arrays[input];
    wanted->buffer = ctx->vertex.buffers.targets[ST_BINDING_ARRAY];
    wanted->client = !wanted->buffer;
    wanted->divisor = array->divisor;
    derive_format(ctx, wanted);
    if (array->buffer != wanted->buffer || array->client != wanted->client ||
        array->pointer != wanted->pointer || array->format != wanted->format ||
        array->step != wanted->step)
        ctx->dirty |= ST_DIRTY_ARRAYS;
    if (array->buffer != wanted->buffer)
        ST_ASSIGN(array->buffer, wanted->buffer);
    *array = *wanted;
}

static void specify_legacy(struct st_context *ctx, unsigned input, GLint size, GLenum type,
                           GLsizei stride, const void *pointer)
{
    bool normalized = input >= SHADER_INPUT_NORMAL && input <= SHADER_INPUT_SECONDARY_COLOR;
    specify(ctx, input, &legacy_rules[MIN(input, SHADER_INPUT_TEXCOORD0)],
            &(struct st_array){NULL, pointer, size, type, stride, .normalized = normalized});
}

void gl_VertexPointer(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                      const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_POSITION, size, type, stride, pointer);
}

void gl_NormalPointer(struct st_context *ctx, GLenum type, GLsizei stride, const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_NORMAL, 3, type, stride, pointer);
}

void gl_ColorPointer(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                     const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_COLOR, size, type, stride, pointer);
}

void gl_SecondaryColorPointer(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                              const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_SECONDARY_COLOR, size, type, stride, pointer);
}

void gl_FogCoordPointer(struct st_context *ctx, GLenum type, GLsizei stride, const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_FOG_COORD, 1, type, stride, pointer);
}

void gl_IndexPointer(struct st_context *ctx, GLenum type, GLsizei stride, const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_COLOR_INDEX, 1, type, stride, pointer);
}

void gl_EdgeFlagPointer(struct st_context *ctx, GLsizei stride, const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_EDGE_FLAG, 1, GL_UNSIGNED_BYTE, stride, pointer);
}

void gl_TexCoordPointer(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                        const void *pointer)
{
    specify_legacy(ctx, SHADER_INPUT_TEXCOORD0 + ctx->vertex.client_texture, size, type, stride,
                   pointer);
}

/* EXT_vertex_array's commands also take a count of static elements, which is only a hint. */
static bool check_static_count(struct st_context *ctx, GLsizei count)
{
    if (count < 0)
        st_error(ctx, GL_INVALID_VALUE, "count %d is negative", count);
    return count >= 0;
}

void gl_VertexPointerEXT(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                         GLsizei count, const void *pointer)
{
    if (check_static_count(ctx, count))
        gl_VertexPointer(ctx, size, type, stride, pointer);
}

void gl_NormalPointerEXT(struct st_context *ctx, GLenum type, GLsizei stride, GLsizei count,
                         const void *pointer)
{
    if (check_static_count(ctx, count))
        gl_NormalPointer(ctx, type, stride, pointer);
}

void gl_ColorPointerEXT(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                        GLsizei count, const void *pointer)
{
    if (check_static_count(ctx, count))
        gl_ColorPointer(ctx, size, type, stride, pointer);
}

void gl_IndexPointerEXT(struct st_context *ctx, GLenum type, GLsizei stride, GLsizei count,
                        const void *pointer)
{
    if (check_static_count(ctx, count))
        gl_IndexPointer(ctx, type, stride, pointer);
}

void gl_EdgeFlagPointerEXT(struct st_context *ctx, GLsizei stride, GLsizei count,
                           const GLboolean *pointer)
{
    if (check_static_count(ctx, count))
        gl_EdgeFlagPointer(ctx, stride, pointer);
}

void gl_TexCoordPointerEXT(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                           GLsizei count, const void *pointer)
{
    if (check_static_count(ctx, count))
        gl_TexCoordPointer(ctx, size, type, stride, pointer);
}

void gl_VertexAttribPointer(struct st_context *ctx, GLuint index, GLint size, GLenum type,
                            GLboolean normalized, GLsizei stride, const void *pointer)
{
    if (arrays_check_generic(ctx, index))
        specify(ctx, SHADER_INPUT_GENERIC0 + index, &generic_rules,
                &(struct st_array){NULL, pointer, size, type, stride, .normalized = normalized});
}

void gl_VertexAttribIPointer(struct st_context *ctx, GLuint index, GLint size, GLenum type,
                             GLsizei stride, const void *pointer)
{
    if (arrays_check_generic(ctx, index))
        specify(ctx, SHADER_INPUT_GENERIC0 + index, &integer_rules,
                &(struct st_array){NULL, pointer, size, type, stride, .integer = true});
}

/* Table 2.5 of OpenGL 2.1, from GL_V2F on: the sizes of the arrays, in the order of their data. */
static const struct {
    uint8_t sizes[4];
    bool byte_colors;
} interleaved_formats[] = {
    {{0, 0, 0, 2}}, {{0, 0, 0, 3}},       {{0, 4, 0, 2}, true}, {{0, 4, 0, 3}, true},
    {{0, 3, 0, 3}}, {{0, 0, 3, 3}},       {{0, 4, 3, 3}},       {{2, 0, 0, 3}},
    {{4, 0, 0, 4}}, {{2, 4, 0, 3}, true}, {{2, 3, 0, 3}},       {{2, 0, 3, 3}},
    {{2, 4, 3, 3}}, {{4, 4, 3, 4}},
};

void gl_InterleavedArrays(struct st_context *ctx, GLenum format, GLsizei stride,
                          const void *pointer)
{
    if (format - GL_V2F >= ARRAY_SIZE(interleaved_formats)) {
        st_error_enum(ctx, "interleaved format", format);
        return;
    }
    if (!check_place(ctx, stride, pointer))
        return;
    const uint8_t *sizes = interleaved_formats[format - GL_V2F].sizes;
    bool byte_colors = interleaved_formats[format - GL_V2F].byte_colors;
    const unsigned inputs[4] = {SHADER_INPUT_TEXCOORD0 + ctx->vertex.client_texture,
                                SHADER_INPUT_COLOR, SHADER_INPUT_NORMAL, SHADER_INPUT_POSITION};
    if (!stride)
        stride = 4 * (sizes[0] + (byte_colors ? 1 : sizes[1]) + sizes[2] + sizes[3]);
    for (unsigned input = SHADER_INPUT_SECONDARY_COLOR; input <= SHADER_INPUT_EDGE_FLAG; input++)
        arrays_enable(ctx, input, false);
    uintptr_t address = (uintptr_t)pointer;
    for (unsigned i = 0; i < 4; i++) {
        bool bytes = byte_colors && inputs[i] == SHADER_INPUT_COLOR;
        arrays_enable(ctx, inputs[i], sizes[i]);
        if (sizes[i])
            specify_legacy(ctx, inputs[i], sizes[i], bytes ? GL_UNSIGNED_BYTE : GL_FLOAT, stride,
                           (const void *)address);
        address += bytes ? 4 : 4 * sizes[i];
    }
}

/* The commands that say where an array is and how it is encoded. */
#include "vertex/arrays.h"

/* A type's bit is its distance from GL_BYTE. */
#define TYPE_BIT(type) BIT((type)-GL_BYTE)

enum {
    SMALL_FLOAT_TYPE = BIT(14),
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

static const struct array_rules generic_rules = {
    COLOR_TYPES | TYPE_BIT(GL_FIXED) | SMALL_FLOAT_TYPE, 1, 4, true};
static const struct array_rules integer_rules = {INTEGER_TYPES, 1, 4};
static const struct array_rules double_rules = {TYPE_BIT(GL_DOUBLE), 1, 4};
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

static const struct array_rules *generic_rules_of(const struct st_array_format *format)
{
    return format->doubles ? &double_rules : format->integer ? &integer_rules : &generic_rules;
}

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
    if (type == GL_UNSIGNED_INT_10F_11F_11F_REV)
        return offered & SMALL_FLOAT_TYPE && ST_HAS(ctx, ARB_vertex_type_10f_11f_11f_rev);
    if (is_packed(type))
        return offered & PACKED_TYPES;
    return type >= GL_BYTE && type <= GL_FIXED && offered & TYPE_BIT(type);
}

static enum pipe_channel_type channel_type(const struct st_context *ctx,
                                           const struct st_array_format *array)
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
    return st_snorm_has_exact_zero(ctx) ? PIPE_CHANNEL_SNORM : PIPE_CHANNEL_SNORM_LEGACY;
}

static enum pipe_format pipe_format_of(const struct st_context *ctx,
                                       const struct st_array_format *array)
{
    static const uint8_t type_bits[] = {8,  8, 16, 16, 32, 32, 32, [GL_DOUBLE - GL_BYTE] = 64,
                                        16, 32};
    enum pipe_channel_type type = channel_type(ctx, array);
    bool bgra = array->size == GL_BGRA;
    if (array->doubles)
        return array_half_format(array, 0);
    if (array->type == GL_UNSIGNED_INT_10F_11F_11F_REV)
        return PIPE_FORMAT_R11G11B10_FLOAT;
    if (is_packed(array->type))
        return pipe_format_find(bgra ? "BGRA" : "RGBA", (uint8_t[]){10, 10, 10, 2}, type);
    return bgra ? PIPE_FORMAT_B8G8R8A8_UNORM
                : pipe_format_vector(type, type_bits[array->type - GL_BYTE], array->size);
}

static void derive_format(const struct st_context *ctx, struct st_array_format *array)
{
    array->components = array->size == GL_BGRA ? 4 : array->size;
    array->pipe = pipe_format_of(ctx, array);
    array->bytes =
        array->doubles ? array->components * sizeof(double) : pipe_formats[array->pipe].block_bytes;
}

void arrays_reset(struct st_context *ctx, struct st_vertex_array_object *vao)
{
    for (unsigned i = 0; i < SHADER_INPUT_COUNT; i++) {
        struct st_array_format *format = &vao->arrays[i].format;
        format->size =
            i < SHADER_INPUT_TEXCOORD0 && legacy_rules[i].types ? legacy_rules[i].max_size : 4;
        format->type = i == SHADER_INPUT_EDGE_FLAG ? GL_UNSIGNED_BYTE : GL_FLOAT;
        derive_format(ctx, format);
        vao->arrays[i].binding = i;
        vao->bindings[i].stride = ST_INITIAL_VERTEX_STRIDE;
    }
}

static bool check_encoding(struct st_context *ctx, const struct array_rules *rules,
                           const struct st_array_format *array)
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
    else if (array->type == GL_UNSIGNED_INT_10F_11F_11F_REV && array->size != 3)
        st_error(ctx, GL_INVALID_OPERATION, "that type has 3 components, not %d", array->size);
    else if (array->relative_offset > ST_MAX_VERTEX_RELATIVE_OFFSET)
        st_error(ctx, GL_INVALID_VALUE, "offset %u is above GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET",
                 array->relative_offset);
    else
        return true;
    return false;
}

static void set_format(struct st_context *ctx, struct st_array *array,
                       struct st_array_format *wanted)
{
    derive_format(ctx, wanted);
    if (array->format.pipe != wanted->pipe || array->format.bytes != wanted->bytes ||
        array->format.relative_offset != wanted->relative_offset)
        ctx->dirty |= ST_DIRTY_ARRAYS;
    array->format = *wanted;
}

static void specify_format(struct st_context *ctx, struct st_vertex_array_object *vao, GLuint index,
                           struct st_array_format wanted)
{
    if (vao && arrays_check_generic(ctx, index) &&
        check_encoding(ctx, generic_rules_of(&wanted), &wanted))
        set_format(ctx, &vao->arrays[SHADER_INPUT_GENERIC0 + index], &wanted);
}

void gl_VertexAttribFormat(struct st_context *ctx, GLuint attribindex, GLint size, GLenum type,
                           GLboolean normalized, GLuint relativeoffset)
{
    specify_format(ctx, vertex_array_for_bindings(ctx), attribindex,
                   (struct st_array_format){size, type, relativeoffset, .normalized = normalized});
}

void gl_VertexArrayAttribFormat(struct st_context *ctx, GLuint vaobj, GLuint attribindex,
                                GLint size, GLenum type, GLboolean normalized,
                                GLuint relativeoffset)
{
    specify_format(ctx, vertex_array_named(ctx, vaobj), attribindex,
                   (struct st_array_format){size, type, relativeoffset, .normalized = normalized});
}

void gl_VertexAttribIFormat(struct st_context *ctx, GLuint attribindex, GLint size, GLenum type,
                            GLuint relativeoffset)
{
    specify_format(ctx, vertex_array_for_bindings(ctx), attribindex,
                   (struct st_array_format){size, type, relativeoffset, .integer = true});
}

void gl_VertexArrayAttribIFormat(struct st_context *ctx, GLuint vaobj, GLuint attribindex,
                                 GLint size, GLenum type, GLuint relativeoffset)
{
    specify_format(ctx, vertex_array_named(ctx, vaobj), attribindex,
                   (struct st_array_format){size, type, relativeoffset, .integer = true});
}

void gl_VertexAttribLFormat(struct st_context *ctx, GLuint attribindex, GLint size, GLenum type,
                            GLuint relativeoffset)
{
    specify_format(ctx, vertex_array_for_bindings(ctx), attribindex,
                   (struct st_array_format){size, type, relativeoffset, .doubles = true});
}

void gl_VertexArrayAttribLFormat(struct st_context *ctx, GLuint vaobj, GLuint attribindex,
                                 GLint size, GLenum type, GLuint relativeoffset)
{
    specify_format(ctx, vertex_array_named(ctx, vaobj), attribindex,
                   (struct st_array_format){size, type, relativeoffset, .doubles = true});
}

static bool check_place(struct st_context *ctx, GLsizei stride, const void *pointer)
{
    if (!arrays_check_stride(ctx, stride))
        return false;
    if (!pointer || !ctx->vertex.vao->object.name || ctx->vertex.buffers.targets[ST_BINDING_ARRAY])
        return vertex_array_bound(ctx);
    st_error(ctx, GL_INVALID_OPERATION, "a vertex array object cannot use client memory");
    return false;
}

/* Sets an array's format, and gives it the binding of its own number. */
static void specify(struct st_context *ctx, unsigned input, const struct array_rules *rules,
                    struct st_array_format *wanted, GLsizei stride, const void *pointer)
{
    if (!check_encoding(ctx, rules, wanted) || !check_place(ctx, stride, pointer))
        return;
    struct st_buffer_object *buffer = ctx->vertex.buffers.targets[ST_BINDING_ARRAY];
    struct st_array *array = &ctx->vertex.vao->arrays[input];
    set_format(ctx, array, wanted);
    ctx->dirty |= array->binding != input ? ST_DIRTY_ARRAYS : 0;
    array->binding = input;
    array->stride = stride;
    array->pointer = pointer;
    arrays_set_binding(ctx, &ctx->vertex.vao->bindings[input],
                       (struct st_vertex_binding){buffer, .offset = (GLintptr)pointer,
                                                  .stride = stride ? stride : wanted->bytes,
                                                  .client = !buffer});
}

static void specify_legacy(struct st_context *ctx, unsigned input, GLint size, GLenum type,
                           GLsizei stride, const void *pointer)
{
    bool normalized = input >= SHADER_INPUT_NORMAL && input <= SHADER_INPUT_SECONDARY_COLOR;
    specify(ctx, input, &legacy_rules[MIN(input, SHADER_INPUT_TEXCOORD0)],
            &(struct st_array_format){size, type, .normalized = normalized}, stride, pointer);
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
void gl_VertexPointerEXT(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                         GLsizei count, const void *pointer)
{
    if (st_check_not_negative(ctx, "count", count))
        gl_VertexPointer(ctx, size, type, stride, pointer);
}

void gl_NormalPointerEXT(struct st_context *ctx, GLenum type, GLsizei stride, GLsizei count,
                         const void *pointer)
{
    if (st_check_not_negative(ctx, "count", count))
        gl_NormalPointer(ctx, type, stride, pointer);
}

void gl_ColorPointerEXT(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                        GLsizei count, const void *pointer)
{
    if (st_check_not_negative(ctx, "count", count))
        gl_ColorPointer(ctx, size, type, stride, pointer);
}

void gl_IndexPointerEXT(struct st_context *ctx, GLenum type, GLsizei stride, GLsizei count,
                        const void *pointer)
{
    if (st_check_not_negative(ctx, "count", count))
        gl_IndexPointer(ctx, type, stride, pointer);
}

void gl_EdgeFlagPointerEXT(struct st_context *ctx, GLsizei stride, GLsizei count,
                           const GLboolean *pointer)
{
    if (st_check_not_negative(ctx, "count", count))
        gl_EdgeFlagPointer(ctx, stride, pointer);
}

void gl_TexCoordPointerEXT(struct st_context *ctx, GLint size, GLenum type, GLsizei stride,
                           GLsizei count, const void *pointer)
{
    if (st_check_not_negative(ctx, "count", count))
        gl_TexCoordPointer(ctx, size, type, stride, pointer);
}

static void specify_generic(struct st_context *ctx, GLuint index, struct st_array_format wanted,
                            GLsizei stride, const void *pointer)
{
    if (arrays_check_generic(ctx, index))
        specify(ctx, SHADER_INPUT_GENERIC0 + index, generic_rules_of(&wanted), &wanted, stride,
                pointer);
}

void gl_VertexAttribPointer(struct st_context *ctx, GLuint index, GLint size, GLenum type,
                            GLboolean normalized, GLsizei stride, const void *pointer)
{
    specify_generic(ctx, index, (struct st_array_format){size, type, .normalized = normalized},
                    stride, pointer);
}

void gl_VertexAttribIPointer(struct st_context *ctx, GLuint index, GLint size, GLenum type,
                             GLsizei stride, const void *pointer)
{
    specify_generic(ctx, index, (struct st_array_format){size, type, .integer = true}, stride,
                    pointer);
}

void gl_VertexAttribLPointer(struct st_context *ctx, GLuint index, GLint size, GLenum type,
                             GLsizei stride, const void *pointer)
{
    specify_generic(ctx, index, (struct st_array_format){size, type, .doubles = true}, stride,
                    pointer);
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

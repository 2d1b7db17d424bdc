/* The application's pixel formats and types, and the pipe format that reads each pair. */
#include "core/context.h"
#include "transfer/pixel_image.h"

enum availability {
    COMPAT = BIT(0),
    CORE = BIT(1),
    ES3 = BIT(2),
    ES2 = BIT(3), /* with Indium's extensions to it */
    DESKTOP = COMPAT | CORE,
    ES = ES2 | ES3,
    ALL = DESKTOP | ES,
};

struct format_row {
    GLenum name;
    const char *order; /* channel letters, as pipe_format_find takes them */
    uint8_t kind;      /* enum pixel_kind */
    uint8_t apis;      /* enum availability */
};

static const struct format_row format_rows[] = {
    {GL_RGBA, "RGBA", PIXEL_COLOR, ALL},
    {GL_BGRA, "BGRA", PIXEL_COLOR, ALL},
    {GL_RGB, "RGB", PIXEL_COLOR, ALL},
    {GL_COLOR_INDEX, "R", PIXEL_INDEX, COMPAT},
    {GL_BGR, "BGR", PIXEL_COLOR, DESKTOP},
    {GL_ABGR_EXT, "ABGR", PIXEL_COLOR, DESKTOP},
    {GL_RG, "RG", PIXEL_COLOR, ALL},
    {GL_RED, "R", PIXEL_COLOR, ALL},
    {GL_GREEN, "G", PIXEL_COLOR, DESKTOP},
    {GL_BLUE, "B", PIXEL_COLOR, DESKTOP},
    {GL_ALPHA, "A", PIXEL_COLOR, COMPAT | ES},
    {GL_LUMINANCE, "L", PIXEL_COLOR, COMPAT | ES},
    {GL_LUMINANCE_ALPHA, "LA", PIXEL_COLOR, COMPAT | ES},
    {GL_SRGB, "RGB", PIXEL_COLOR, ES},
    {GL_SRGB_ALPHA, "RGBA", PIXEL_COLOR, ES},
    {GL_RGBA_INTEGER, "RGBA", PIXEL_INTEGER, DESKTOP | ES3},
    {GL_BGRA_INTEGER, "BGRA", PIXEL_INTEGER, DESKTOP},
    {GL_RGB_INTEGER, "RGB", PIXEL_INTEGER, DESKTOP | ES3},
    {GL_BGR_INTEGER, "BGR", PIXEL_INTEGER, DESKTOP},
    {GL_RG_INTEGER, "RG", PIXEL_INTEGER, DESKTOP | ES3},
    {GL_RED_INTEGER, "R", PIXEL_INTEGER, DESKTOP | ES3},
    {GL_GREEN_INTEGER, "G", PIXEL_INTEGER, DESKTOP},
    {GL_BLUE_INTEGER, "B", PIXEL_INTEGER, DESKTOP},
    {GL_ALPHA_INTEGER, "A", PIXEL_INTEGER, COMPAT},
    {GL_LUMINANCE_INTEGER_EXT, "L", PIXEL_INTEGER, COMPAT},
    {GL_LUMINANCE_ALPHA_INTEGER_EXT, "LA", PIXEL_INTEGER, COMPAT},
    {GL_DEPTH_COMPONENT, "R", PIXEL_DEPTH, ALL},
    {GL_STENCIL_INDEX, "R", PIXEL_STENCIL, DESKTOP | ES3},
    {GL_DEPTH_STENCIL, "ZS", PIXEL_DEPTH_STENCIL, ALL},
};

struct type_row {
    GLenum name;
    uint8_t apis;
    uint8_t element_bytes;
    uint8_t channel; /* enum pipe_channel_type, when it holds colour that is not integer */
    /* A packed type's fields, from the lowest bit up, and whether the first component is highest.
     */
    uint8_t fields[4];
    bool descending;
    /* For types that go with one format only: that format, and what reads them. */
    GLenum format;
    enum pipe_format pipe;
};

#define PACKED(name, apis, bytes, descending, ...)                       \
    {                                                                    \
        name, apis, bytes, PIPE_CHANNEL_UNORM, {__VA_ARGS__}, descending \
    }

static const struct type_row type_rows[] = {
    {GL_UNSIGNED_BYTE, ALL, 1, PIPE_CHANNEL_UNORM},
    {GL_BITMAP, COMPAT, 1},
    {GL_FLOAT, ALL, 4, PIPE_CHANNEL_FLOAT},
    {GL_BYTE, DESKTOP | ES3, 1, PIPE_CHANNEL_SNORM},
    {GL_UNSIGNED_SHORT, ALL, 2, PIPE_CHANNEL_UNORM},
    {GL_SHORT, DESKTOP | ES3, 2, PIPE_CHANNEL_SNORM},
    {GL_UNSIGNED_INT, ALL, 4, PIPE_CHANNEL_UNORM},
    {GL_INT, DESKTOP | ES3, 4, PIPE_CHANNEL_SNORM},
    {GL_HALF_FLOAT, DESKTOP | ES3, 2, PIPE_CHANNEL_FLOAT},
    {GL_HALF_FLOAT_OES, ES, 2, PIPE_CHANNEL_FLOAT},
    PACKED(GL_UNSIGNED_BYTE_3_3_2, DESKTOP, 1, true, 2, 3, 3),
    PACKED(GL_UNSIGNED_BYTE_2_3_3_REV, DESKTOP, 1, false, 3, 3, 2),
    PACKED(GL_UNSIGNED_SHORT_5_6_5, ALL, 2, true, 5, 6, 5),
    PACKED(GL_UNSIGNED_SHORT_5_6_5_REV, DESKTOP, 2, false, 5, 6, 5),
    PACKED(GL_UNSIGNED_SHORT_4_4_4_4, ALL, 2, true, 4, 4, 4, 4),
    PACKED(GL_UNSIGNED_SHORT_4_4_4_4_REV, ALL, 2, false, 4, 4, 4, 4),
    PACKED(GL_UNSIGNED_SHORT_5_5_5_1, ALL, 2, true, 1, 5, 5, 5),
    PACKED(GL_UNSIGNED_SHORT_1_5_5_5_REV, ALL, 2, false, 5, 5, 5, 1),
    PACKED(GL_UNSIGNED_INT_8_8_8_8, DESKTOP, 4, true, 8, 8, 8, 8),
    PACKED(GL_UNSIGNED_INT_8_8_8_8_REV, DESKTOP, 4, false, 8, 8, 8, 8),
    PACKED(GL_UNSIGNED_INT_10_10_10_2, DESKTOP, 4, true, 2, 10, 10, 10),
    PACKED(GL_UNSIGNED_INT_2_10_10_10_REV, ALL, 4, false, 10, 10, 10, 2),
    {GL_UNSIGNED_INT_10F_11F_11F_REV, DESKTOP | ES3, 4, PIPE_CHANNEL_FLOAT, .format = GL_RGB,
     .pipe = PIPE_FORMAT_R11G11B10_FLOAT},
    {GL_UNSIGNED_INT_5_9_9_9_REV, DESKTOP | ES3, 4, PIPE_CHANNEL_FLOAT, .format = GL_RGB,
     .pipe = PIPE_FORMAT_R9G9B9E5_FLOAT},
    {GL_UNSIGNED_INT_24_8, ALL, 4, .format = GL_DEPTH_STENCIL,
     .pipe = PIPE_FORMAT_S8_UINT_Z24_UNORM},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, DESKTOP | ES3, 4, .format = GL_DEPTH_STENCIL,
     .pipe = PIPE_FORMAT_Z32_FLOAT_S8X24_UINT},
};

static unsigned context_api(const struct st_context *ctx)
{
    if (st_is_es(ctx))
        return ctx->version >= 30 ? ES3 : ES2;
    return st_is_compat(ctx) ? COMPAT : CORE;
}

static const struct format_row *find_format(unsigned api, GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(format_rows); i++) {
        if (format_rows[i].name == name)
            return format_rows[i].apis & api ? &format_rows[i] : NULL;
    }
    return NULL;
}

static const struct type_row *find_type(unsigned api, GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(type_rows); i++) {
        if (type_rows[i].name == name)
            return type_rows[i].apis & api ? &type_rows[i] : NULL;
    }
    return NULL;
}

static enum pipe_channel_type channel_type(const struct format_row *format,
                                           const struct type_row *type)
{
    if (format->kind == PIXEL_COLOR || format->kind == PIXEL_DEPTH ||
        type->channel == PIPE_CHANNEL_FLOAT)
        return type->channel;
    return type->channel == PIPE_CHANNEL_SNORM ? PIPE_CHANNEL_SINT : PIPE_CHANNEL_UINT;
}

static enum pipe_format packed_format(const struct format_row *format, const struct type_row *type)
{
    size_t count = strlen(format->order);
    char order[5] = {0};

    /* Only OpenGL ES lets three components fill four fields. */
    if (format->name == GL_RGB && type->name == GL_UNSIGNED_INT_2_10_10_10_REV)
        return PIPE_FORMAT_R10G10B10X2_UNORM;
    if (count != (type->fields[3] ? 4 : 3) || (count == 3 && format->order[0] != 'R'))
        return PIPE_FORMAT_NONE;
    for (size_t i = 0; i < count; i++)
        order[i] = format->order[type->descending ? count - 1 - i : i];
    return pipe_format_find(order, type->fields, channel_type(format, type));
}

static enum pipe_format array_format(const struct format_row *format, const struct type_row *type)
{
    uint8_t bits[4] = {0};
    memset(bits, 8 * type->element_bytes, strlen(format->order));

    enum pipe_channel_type channel = channel_type(format, type);
    const char *aspect = format->kind == PIXEL_DEPTH     ? "Z"
                         : format->kind == PIXEL_STENCIL ? "S"
                                                         : NULL;
    enum pipe_format exact = aspect ? pipe_format_find(aspect, bits, channel) : PIPE_FORMAT_NONE;
    return exact ? exact : pipe_format_find(format->order, bits, channel);
}

/* Returns the error, if the two do not go together. */
static GLenum combine(unsigned api, const struct format_row *format, const struct type_row *type,
                      enum pipe_format *pipe)
{
    /* Desktop OpenGL 3.3 treats some mismatches as bad types. */
    GLenum bad_type = api & ES ? GL_INVALID_OPERATION : GL_INVALID_ENUM;

    *pipe = PIPE_FORMAT_NONE;
    if (type->name == GL_BITMAP)
        return format->kind == PIXEL_INDEX || format->kind == PIXEL_STENCIL ? GL_NO_ERROR
                                                                            : bad_type;
    if (format->kind == PIXEL_DEPTH_STENCIL && type->format != GL_DEPTH_STENCIL)
        return bad_type;
    if (type->format)
        *pipe = type->format == format->name ? type->pipe : PIPE_FORMAT_NONE;
    else if (format->kind == PIXEL_INTEGER && type->channel == PIPE_CHANNEL_FLOAT)
        return bad_type;
    else
        *pipe = type->fields[0] ? packed_format(format, type) : array_format(format, type);

    bool es_only = *pipe == PIPE_FORMAT_R10G10B10X2_UNORM;
    return *pipe && (!es_only || (api & ES)) ? GL_NO_ERROR : GL_INVALID_OPERATION;
}

GLenum pixel_find_layout(const struct st_context *ctx, GLenum format, GLenum type,
                         struct pixel_layout *layout)
{
    unsigned api = context_api(ctx);
    const struct format_row *format_row = find_format(api, format);
    const struct type_row *type_row = find_type(api, type);
    enum pipe_format pipe;

    if (!format_row || !type_row)
        return GL_INVALID_ENUM;
    GLenum error = combine(api, format_row, type_row, &pipe);
    *layout = (struct pixel_layout){
        format, type, format_row->kind, pipe_formats[pipe].block_bytes, type_row->element_bytes,
        pipe};
    return error;
}

bool pixel_check_layout(struct st_context *ctx, GLenum format, GLenum type,
                        struct pixel_layout *layout)
{
    GLenum error = pixel_find_layout(ctx, format, type, layout);
    if (!error)
        return true;

    if (!find_format(context_api(ctx), format))
        st_error_enum(ctx, "pixel format", format);
    else if (!find_type(context_api(ctx), type))
        st_error_enum(ctx, "pixel type", type);
    else
        st_error(ctx, error, "format %s does not go with type %s", st_enum_name(format),
                 st_enum_name(type));
    return false;
}

/* The framebuffer's rows of the state table, its hooks, and glGetMultisamplefv. */
#include "core/state_table.h"
#include "framebuffer/blit_draw.h"
#include "framebuffer/drawable.h"
#include "framebuffer/objects.h"

#include <stdlib.h>

static enum pipe_format draw_buffer_format(const struct framebuffer *framebuffer, unsigned index)
{
    unsigned points = framebuffer_buffer_points(framebuffer, framebuffer->draw_buffers[index]);
    if (!points || framebuffer->status != GL_FRAMEBUFFER_COMPLETE)
        return PIPE_FORMAT_NONE;
    return framebuffer->images[__builtin_ctz(points)].surface.format;
}

/* The first draw buffer's format or, if that has none, the first colour attachment's. */
static enum pipe_format main_color_format(const struct framebuffer *framebuffer)
{
    enum pipe_format format = draw_buffer_format(framebuffer, 0);
    if (framebuffer->status != GL_FRAMEBUFFER_COMPLETE || framebuffer->visual.index_mode)
        return PIPE_FORMAT_NONE;
    for (unsigned point = 0; !format && point < MAX_COLOR_ATTACHMENTS; point++)
        format = framebuffer->images[point].surface.format;
    return format;
}

/* `types` is a mask over enum pipe_channel_type. */
static bool has_color_of_type(const struct framebuffer *framebuffer, unsigned types)
{
    bool found = false;
    for (unsigned point = 0; point < MAX_COLOR_ATTACHMENTS; point++)
        found |= types >> pipe_formats[framebuffer->images[point].surface.format].type & 1;
    return found && !framebuffer->visual.index_mode;
}

static GLint describe_framebuffer(const struct framebuffer *framebuffer, GLenum name)
{
    const struct framebuffer_visual *visual = &framebuffer->visual;
    const struct st_visual *window =
        framebuffer->drawable ? drawable_visual(framebuffer->drawable) : NULL;
    enum pipe_format color = main_color_format(framebuffer);

    switch (name) {
    case GL_RED_BITS:
    case GL_GREEN_BITS:
    case GL_BLUE_BITS:
    case GL_ALPHA_BITS:
        return color ? pipe_format_component_bits(color, name - GL_RED_BITS) : 0;
    case GL_DEPTH_BITS:
        return visual->depth_bits;
    case GL_STENCIL_BITS:
        return visual->stencil_bits;
    case GL_INDEX_BITS:
        return visual->index_bits;
    case GL_INDEX_MODE:
        return visual->index_mode;
    case GL_RGBA_MODE:
        return !visual->index_mode;
    case GL_SAMPLES:
        return visual->samples;
    case GL_SAMPLE_BUFFERS:
        return visual->samples > 0;
    case GL_STEREO:
        return false;
    case GL_DOUBLEBUFFER:
        return window && window->double_buffered;
    case GL_FRAMEBUFFER_SRGB_CAPABLE_EXT:
        return pipe_formats[color].srgb;
    case GL_RGBA_INTEGER_MODE_EXT:
        return has_color_of_type(framebuffer, BIT(PIPE_CHANNEL_UINT) | BIT(PIPE_CHANNEL_SINT));
    case GL_RGBA_FLOAT_MODE_ARB:
        return has_color_of_type(framebuffer, BIT(PIPE_CHANNEL_FLOAT));
    default: /* GL_ACCUM_*_BITS */
        return window ? window->accum_bits : 0;
    }
}

static bool get_visual(struct st_context *ctx, GLenum name, unsigned element, struct st_values *out)
{
    framebuffer_update(ctx, ctx->framebuffer.draw);
    out->values[0] = describe_framebuffer(ctx->framebuffer.draw, name);
    return true;
}

static bool get_channel_bits(struct st_context *ctx, GLenum name, unsigned element,
                             struct st_values *out)
{
    return (ctx->api != ST_API_CORE ||
            st_tolerate(ctx, LENIENCY_CHANNEL_BITS_IN_CORE, GL_INVALID_ENUM)) &&
           get_visual(ctx, name, element, out);
}

static bool get_signed_components(struct st_context *ctx, GLenum name, unsigned element,
                                  struct st_values *out)
{
    framebuffer_update(ctx, ctx->framebuffer.draw);
    enum pipe_format color = draw_buffer_format(ctx->framebuffer.draw, 0);
    unsigned type = pipe_formats[color].type;

    for (unsigned c = 0; c < 4; c++) {
        unsigned bits = color ? pipe_format_component_bits(color, c) : 0;
        out->values[c] = bits && (type == PIPE_CHANNEL_SNORM || type == PIPE_CHANNEL_SINT ||
                                  (type == PIPE_CHANNEL_FLOAT && bits >= 16));
    }
    return true;
}

static bool get_selected_buffer(struct st_context *ctx, GLenum name, unsigned element,
                                struct st_values *out)
{
    out->values[0] = name == GL_READ_BUFFER ? ctx->framebuffer.read->read_buffer
                                            : ctx->framebuffer.draw->draw_buffers[element];
    return true;
}

bool framebuffer_visual_value(struct st_context *ctx, struct framebuffer *framebuffer, GLenum name,
                              GLint *value)
{
    framebuffer_update(ctx, framebuffer);
    if (name != GL_IMPLEMENTATION_COLOR_READ_FORMAT && name != GL_IMPLEMENTATION_COLOR_READ_TYPE) {
        *value = describe_framebuffer(framebuffer, name);
        return true;
    }
    int point = framebuffer_read_point(framebuffer);
    if (framebuffer->status != GL_FRAMEBUFFER_COMPLETE || point < 0)
        return framebuffer_refuse(ctx, "there is no colour buffer to read");

    GLenum format, type;
    framebuffer_native_layout(ctx, framebuffer->images[point].surface.format, &format, &type);
    *value = (GLint)(name == GL_IMPLEMENTATION_COLOR_READ_FORMAT ? format : type);
    return true;
}

static bool get_read_layout(struct st_context *ctx, GLenum name, unsigned element,
                            struct st_values *out)
{
    GLint value = 0;
    bool found = framebuffer_visual_value(ctx, ctx->framebuffer.read, name, &value);
    out->values[0] = value;
    return found;
}

unsigned framebuffer_nominal_bits(const struct attached_image *image, unsigned component)
{
    return image->format ? st_format_nominal_bits(image->format, component)
                         : pipe_format_component_bits(image->surface.format, component);
}

static GLenum array_type(const struct st_context *ctx, const struct pipe_format_info *info)
{
    bool is_signed = info->type == PIPE_CHANNEL_SNORM || info->type == PIPE_CHANNEL_SINT;
    if (info->type == PIPE_CHANNEL_FLOAT && info->array_bits == 16)
        return st_version_at_least(ctx, 10, 30) ? GL_HALF_FLOAT : GL_HALF_FLOAT_OES;
    if (info->type == PIPE_CHANNEL_FLOAT)
        return GL_FLOAT;
    if (info->array_bits == 32)
        return is_signed ? GL_INT : GL_UNSIGNED_INT;
    if (info->array_bits == 16)
        return is_signed ? GL_SHORT : GL_UNSIGNED_SHORT;
    return is_signed ? GL_BYTE : GL_UNSIGNED_BYTE;
}

void framebuffer_native_layout(const struct st_context *ctx, enum pipe_format buffer,
                               GLenum *format, GLenum *type)
{
    static const struct {
        enum pipe_format buffer;
        GLenum format, type;
    } special[] = {
        {PIPE_FORMAT_B8G8R8A8_UNORM, GL_BGRA, GL_UNSIGNED_BYTE},
        {PIPE_FORMAT_B5G6R5_UNORM, GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
        {PIPE_FORMAT_R11G11B10_FLOAT, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV},
        {PIPE_FORMAT_R9G9B9E5_FLOAT, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV},
        {PIPE_FORMAT_R10G10B10X2_UNORM, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
        {PIPE_FORMAT_R10G10B10A2_UNORM, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
        {PIPE_FORMAT_R10G10B10A2_UINT, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV},
    };
    const struct pipe_format_info *info = &pipe_formats[buffer];

    for (size_t i = 0; i < ARRAY_SIZE(special); i++) {
        if (special[i].buffer == info->linear) {
            *format = special[i].format;
            *type = special[i].type;
            return;
        }
    }
    bool red_green = info->swizzle[0] == PIPE_SWIZZLE_X && info->swizzle[2] == PIPE_SWIZZLE_0;
    if (red_green && info->channel_count == 1)
        *format = info->integer ? GL_RED_INTEGER : GL_RED;
    else if (red_green && info->channel_count == 2)
        *format = info->integer ? GL_RG_INTEGER : GL_RG;
    else
        *format = info->integer ? GL_RGBA_INTEGER : GL_RGBA;
    *type = array_type(ctx, info);
}

void gl_GetMultisamplefv(struct st_context *ctx, GLenum pname, GLuint index, GLfloat *val)
{
    struct framebuffer *framebuffer = ctx->framebuffer.draw;

    framebuffer_update(ctx, framebuffer);
    if (pname != GL_SAMPLE_POSITION)
        st_error_enum(ctx, "multisample parameter", pname);
    else if (index >= (GLuint)framebuffer->visual.samples)
        st_error(ctx, GL_INVALID_VALUE, "the draw framebuffer has no sample %u", index);
    else
        ctx->screen->sample_position(framebuffer->visual.samples, index, val);
}

#define VISUAL(name, type, ...) ST_COMPUTED(name, type, 1, get_visual, __VA_ARGS__)
#define CHANNEL_BITS(name) ST_COMPUTED(name, INT, 1, get_channel_bits, .es = 20)
#define NO_ATTACHMENTS .gl = 43, .extensions = {ST_ARB_framebuffer_no_attachments}

static const struct st_state rows[] = {
    CHANNEL_BITS(GL_RED_BITS),
    CHANNEL_BITS(GL_GREEN_BITS),
    CHANNEL_BITS(GL_BLUE_BITS),
    CHANNEL_BITS(GL_ALPHA_BITS),
    CHANNEL_BITS(GL_DEPTH_BITS),
    CHANNEL_BITS(GL_STENCIL_BITS),
    VISUAL(GL_INDEX_BITS, INT, .legacy = true),
    VISUAL(GL_ACCUM_RED_BITS, INT, .legacy = true),
    VISUAL(GL_ACCUM_GREEN_BITS, INT, .legacy = true),
    VISUAL(GL_ACCUM_BLUE_BITS, INT, .legacy = true),
    VISUAL(GL_ACCUM_ALPHA_BITS, INT, .legacy = true),
    VISUAL(GL_INDEX_MODE, BOOL, .legacy = true),
    VISUAL(GL_RGBA_MODE, BOOL, .legacy = true),
    VISUAL(GL_SAMPLES, INT, .es = 20),
    VISUAL(GL_SAMPLE_BUFFERS, INT, .es = 20),
    VISUAL(GL_DOUBLEBUFFER, BOOL),
    VISUAL(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT, BOOL, .extensions = {ST_EXT_framebuffer_sRGB}),
    VISUAL(GL_RGBA_INTEGER_MODE_EXT, BOOL, .extensions = {ST_EXT_texture_integer}),
    VISUAL(GL_RGBA_FLOAT_MODE_ARB, BOOL, .extensions = {ST_ARB_color_buffer_float}),
    ST_COMPUTED(GL_RGBA_SIGNED_COMPONENTS_EXT, INT, 4, get_signed_components,
                .extensions = {ST_EXT_packed_float}),
    ST_CONSTANT(GL_STEREO, 0),
    ST_CONSTANT(GL_AUX_BUFFERS, 0, .legacy = true),

    ST_COMPUTED(GL_DRAW_BUFFER, ENUM, 1, get_selected_buffer),
    ST_COMPUTED(GL_DRAW_BUFFER0, ENUM, 1, get_selected_buffer, .flags = ST_STATE_SERIES,
                .elements = ST_MAX_DRAW_BUFFERS, .es = 20),
    ST_COMPUTED(GL_READ_BUFFER, ENUM, 1, get_selected_buffer, .es = 30),
    ST_COMPUTED(GL_IMPLEMENTATION_COLOR_READ_FORMAT, ENUM, 1, get_read_layout, .es = 20),
    ST_COMPUTED(GL_IMPLEMENTATION_COLOR_READ_TYPE, ENUM, 1, get_read_layout, .es = 20),

    ST_VALUE(GL_DRAW_FRAMEBUFFER_BINDING, OBJECT, framebuffer.draw, .es = 20),
    ST_VALUE(GL_READ_FRAMEBUFFER_BINDING, OBJECT, framebuffer.read, .es = 30),
    ST_VALUE(GL_RENDERBUFFER_BINDING, OBJECT, framebuffer.renderbuffer, .es = 20),
    ST_ENABLE(GL_FRAMEBUFFER_SRGB, framebuffer.srgb, .gl = 30,
              .extensions = {ST_ARB_framebuffer_sRGB, ST_EXT_sRGB_write_control},
              .attrib = GL_COLOR_BUFFER_BIT, .dirty = ST_DIRTY_FRAMEBUFFER),
    ST_VALUE(GL_ACCUM_CLEAR_VALUE, NORMALIZED, framebuffer.accum_clear, .legacy = true,
             .attrib = GL_ACCUM_BUFFER_BIT),

    ST_CONSTANT(GL_MAX_DRAW_BUFFERS, ST_MAX_DRAW_BUFFERS, .es = 20),
    ST_CONSTANT(GL_MAX_COLOR_ATTACHMENTS, MAX_COLOR_ATTACHMENTS, .es = 20),
    ST_CONSTANT(GL_MAX_RENDERBUFFER_SIZE, PIPE_MAX_TEXTURE_SIZE, .es = 20),
    ST_CONSTANT(GL_MAX_SAMPLES, PIPE_MAX_SAMPLES, .es = 30),
    ST_CONSTANT(GL_MAX_INTEGER_SAMPLES, PIPE_MAX_SAMPLES, .es = 31,
                .extensions = {ST_ARB_texture_multisample}),
    ST_CONSTANT(GL_MAX_COLOR_TEXTURE_SAMPLES, PIPE_MAX_SAMPLES, .es = 31,
                .extensions = {ST_ARB_texture_multisample}),
    ST_CONSTANT(GL_MAX_DEPTH_TEXTURE_SAMPLES, PIPE_MAX_SAMPLES, .es = 31,
                .extensions = {ST_ARB_texture_multisample}),
    ST_CONSTANT(GL_MAX_FRAMEBUFFER_WIDTH, PIPE_MAX_TEXTURE_SIZE, NO_ATTACHMENTS, .es = 31),
    ST_CONSTANT(GL_MAX_FRAMEBUFFER_HEIGHT, PIPE_MAX_TEXTURE_SIZE, NO_ATTACHMENTS, .es = 31),
    ST_CONSTANT(GL_MAX_FRAMEBUFFER_LAYERS, MAX_FRAMEBUFFER_LAYERS, NO_ATTACHMENTS, .es = 32),
    ST_CONSTANT(GL_MAX_FRAMEBUFFER_SAMPLES, PIPE_MAX_SAMPLES, NO_ATTACHMENTS, .es = 31),
};

static bool init(struct st_context *ctx)
{
    struct st_framebuffer_state *state = &ctx->framebuffer;

    state->default_draw = framebuffer_create(ctx, 0);
    state->default_read = framebuffer_create(ctx, 0);
    state->draw = st_retain(state->default_draw);
    state->read = st_retain(state->default_read);
    state->srgb = st_is_es(ctx);
    return state->draw && state->read;
}

static void destroy(struct st_context *ctx)
{
    struct st_framebuffer_state *state = &ctx->framebuffer;

    blitter_destroy(ctx);
    for (size_t i = 0; i < ARRAY_SIZE(state->scratch); i++)
        pipe_resource_assign(&state->scratch[i], NULL);
    ST_ASSIGN(state->renderbuffer, NULL);
    ST_ASSIGN(state->draw, NULL);
    ST_ASSIGN(state->read, NULL);
    ST_ASSIGN(state->default_draw, NULL);
    ST_ASSIGN(state->default_read, NULL);
}

struct saved_selection {
    GLenum draw_buffers[ST_MAX_DRAW_BUFFERS], read_buffer;
};

static void *push(struct st_context *ctx, GLbitfield mask, bool client)
{
    struct saved_selection *saved = malloc(sizeof *saved);
    if (saved) {
        memcpy(saved->draw_buffers, ctx->framebuffer.draw->draw_buffers,
               sizeof saved->draw_buffers);
        saved->read_buffer = ctx->framebuffer.read->read_buffer;
    }
    return saved;
}

static void restore(struct st_context *ctx, GLbitfield mask, bool client, void *saved)
{
    const struct saved_selection *selection = saved;
    if (mask & GL_COLOR_BUFFER_BIT)
        framebuffer_restore_draw_buffers(ctx, selection->draw_buffers);
    if (mask & GL_PIXEL_MODE_BIT)
        framebuffer_restore_read_buffer(ctx, selection->read_buffer);
}

static void discard(void *saved, bool client)
{
    free(saved);
}

const struct st_subject st_framebuffer_subject = {
    ST_ROWS(rows),      .init = init,
    .destroy = destroy, .attrib = GL_COLOR_BUFFER_BIT | GL_PIXEL_MODE_BIT,
    .push = push,       .restore = restore,
    .discard = discard,
};

/* libOSMesa's own functions. Its gl* functions are generated with the dispatch. */
#include "context_version.h"
#include "entry_table.h"
#include "osmesa_buffer.h"
#include "u_settings.h"
#include "visual_table.h"

#include <GL/glext.h>
#include <stdlib.h>

struct osmesa_context {
    struct st_context *core;
    struct st_visual visual;
    GLenum format;
    struct st_drawable *drawable;
    struct osmesa_buffer *buffer; /* the drawable owns it; `unbound` until there is one */
    struct osmesa_buffer unbound;
    void *depth_copy;
};

static _Thread_local struct osmesa_context *current;

#define REFUSE(result, ...) (debug_log(DEBUG_ERRORS, "OSMesa: " __VA_ARGS__), result)

struct request {
    int format, depth_bits, stencil_bits, accum_bits, profile, major, minor;
};

static void set_color(struct st_visual *visual, enum pipe_format color)
{
    visual->color = color;
    visual->index_bits = pipe_formats[color].integer ? color_buffer_bits(color) : 0;
}

static OSMesaContext create_context(const struct request *request, OSMesaContext share)
{
    struct osmesa_layout layout;
    if (!osmesa_layout_find(request->format, GL_UNSIGNED_BYTE, &layout) &&
        request->format != OSMESA_RGB_565)
        return REFUSE(NULL, "0x%x is not a format", request->format);
    if ((request->depth_bits | request->stencil_bits | request->accum_bits) < 0)
        return REFUSE(NULL, "a buffer's size is negative");
    if (request->profile != OSMESA_CORE_PROFILE && request->profile != OSMESA_COMPAT_PROFILE)
        return REFUSE(NULL, "0x%x is not a profile", request->profile);
    struct st_context_desc desc = {request->profile == OSMESA_CORE_PROFILE ? ST_API_CORE
                                                                           : ST_API_COMPAT,
                                   .share = share ? share->core : NULL};
    if (!context_version_set(&desc, request->major, request->minor))
        return NULL;

    struct osmesa_context *context = calloc(1, sizeof *context);
    if (!context)
        return REFUSE(NULL, "out of memory");
    context->format = request->format;
    context->unbound = (struct osmesa_buffer){.type = GL_UNSIGNED_BYTE, .y_up = true};
    context->buffer = &context->unbound;
    struct st_visual *visual = &context->visual;
    set_color(visual, layout.drawn);
    /* Programs read a 32-bit buffer as integers, and the driver's is of floats. */
    if (request->depth_bits)
        visual->depth_bits = request->depth_bits <= 16 && !request->stencil_bits ? 16 : 24;
    visual->stencil_bits = request->stencil_bits ? 8 : 0;
    visual->accum_bits = request->accum_bits && !visual->index_bits ? 16 : 0;
    desc.visual = visual->index_bits ? visual : NULL;
    if (st_context_create(&desc, &context->core) == ST_OK)
        return context;
    free(context);
    return NULL;
}

EXPORT OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share)
{
    return OSMesaCreateContextExt(format, 24, 8, 0, share);
}

EXPORT OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits,
                                            GLint accum_bits, OSMesaContext share)
{
    struct request request = {
        (int)format, depth_bits, stencil_bits, accum_bits, OSMESA_COMPAT_PROFILE, 1, 0};
    return create_context(&request, share);
}

static int *request_field(struct request *request, int attribute)
{
    switch (attribute) {
    case OSMESA_FORMAT:
        return &request->format;
    case OSMESA_DEPTH_BITS:
        return &request->depth_bits;
    case OSMESA_STENCIL_BITS:
        return &request->stencil_bits;
    case OSMESA_ACCUM_BITS:
        return &request->accum_bits;
    case OSMESA_PROFILE:
        return &request->profile;
    case OSMESA_CONTEXT_MAJOR_VERSION:
        return &request->major;
    case OSMESA_CONTEXT_MINOR_VERSION:
        return &request->minor;
    default:
        return NULL;
    }
}

EXPORT OSMesaContext OSMesaCreateContextAttribs(const int *attributes, OSMesaContext share)
{
    struct request request = {OSMESA_RGBA, .profile = OSMESA_COMPAT_PROFILE, .major = 1};
    for (; attributes && *attributes; attributes += 2) {
        int *field = request_field(&request, attributes[0]);
        if (!field)
            return REFUSE(NULL, "0x%x is not an attribute", attributes[0]);
        *field = attributes[1];
    }
    return create_context(&request, share);
}

static void release_current(void)
{
    if (OSMesaGetCurrentContext())
        st_make_current(NULL, NULL, NULL);
    current = NULL;
}

EXPORT void OSMesaDestroyContext(OSMesaContext context)
{
    if (!context)
        return;
    context->buffer->pixels = NULL; /* often freed by now */
    if (context == current)
        release_current();
    st_context_destroy(context->core);
    if (context->drawable)
        st_drawable_destroy(context->drawable);
    free(context->depth_copy);
    free(context);
}

static void present(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect)
{
    osmesa_buffer_write(owner, image, rect);
}

static void fetch_front(void *owner, struct pipe_resource *image)
{
    osmesa_buffer_read(owner, image);
}

/* Binds to a new drawable. On failure the context keeps the old one. */
static bool bind_anew(struct osmesa_context *context, const struct osmesa_buffer *wanted)
{
    static const struct st_drawable_ops ops = {
        .present = present, .fetch_front = fetch_front, .destroy = free};
    struct st_visual visual = context->visual;
    set_color(&visual, wanted->layout.drawn);
    struct osmesa_buffer *buffer = malloc(sizeof *buffer);
    struct st_drawable *drawable =
        buffer ? st_drawable_create(&visual, wanted->width, wanted->height, &ops, buffer) : NULL;
    if (!drawable) {
        free(buffer);
        return REFUSE(false, "out of memory");
    }
    *buffer = *wanted;
    st_drawable_invalidate_front(drawable);
    bool bound = st_make_current(context->core, drawable, drawable) == ST_OK;
    if (bound) {
        SWAP(context->drawable, drawable);
        context->buffer = buffer;
    }
    if (drawable)
        st_drawable_destroy(drawable);
    return bound;
}

static bool bind(struct osmesa_context *context, const struct osmesa_buffer *wanted)
{
    struct osmesa_buffer *buffer = context->buffer;
    bool same_shape = context->drawable && buffer->type == wanted->type &&
                      buffer->width == wanted->width && buffer->height == wanted->height;
    uint8_t *old_pixels = buffer->pixels;
    if (same_shape && old_pixels == wanted->pixels)
        return st_make_current(context->core, context->drawable, context->drawable) == ST_OK;

    /* The old memory may have been freed or shrunk, so what is still queued must not reach it. */
    buffer->pixels = NULL;
    if (context == current)
        st_finish();
    bool bound = same_shape
                     ? st_make_current(context->core, context->drawable, context->drawable) == ST_OK
                     : bind_anew(context, wanted);
    if (!bound) {
        buffer->pixels = old_pixels;
    } else if (same_shape) {
        buffer->pixels = wanted->pixels;
        st_drawable_invalidate_front(context->drawable);
    }
    return bound;
}

EXPORT GLboolean OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width,
                                   GLsizei height)
{
    if (!context && !buffer) {
        release_current();
        return GL_TRUE;
    }
    if (!context || !buffer)
        return REFUSE(GL_FALSE, "give both a context and a buffer, or neither");
    if (MIN(width, height) < 1 || MAX(width, height) > PIPE_MAX_TEXTURE_SIZE)
        return REFUSE(GL_FALSE, "the size must be from 1 to %d", PIPE_MAX_TEXTURE_SIZE);
    struct osmesa_buffer wanted = {
        {0}, buffer, type, width, height, context->buffer->row_length, context->buffer->y_up};
    if (!osmesa_layout_find(context->format, type, &wanted.layout))
        return REFUSE(GL_FALSE, "type 0x%x does not go with the context's format", type);
    if (!bind(context, &wanted))
        return GL_FALSE;
    current = context;
    return GL_TRUE;
}

EXPORT OSMesaContext OSMesaGetCurrentContext(void)
{
    return current && current->core == st_current_context() ? current : NULL;
}

EXPORT void OSMesaPixelStore(GLint name, GLint value)
{
    if (current && name == OSMESA_ROW_LENGTH && value >= 0)
        current->buffer->row_length = value;
    else if (current && name == OSMESA_Y_UP)
        current->buffer->y_up = value;
    else
        debug_log(DEBUG_ERRORS, "OSMesaPixelStore: no context, or 0x%x cannot be %d", name, value);
}

EXPORT void OSMesaGetIntegerv(GLint name, GLint *value)
{
    static const struct osmesa_buffer none;
    const struct osmesa_buffer *buffer = current ? current->buffer : &none;
    const GLint answers[][2] = {
        {OSMESA_WIDTH, buffer->width},
        {OSMESA_HEIGHT, buffer->height},
        {OSMESA_FORMAT, current ? (GLint)current->format : 0},
        {OSMESA_TYPE, (GLint)buffer->type},
        {OSMESA_ROW_LENGTH, buffer->row_length},
        {OSMESA_Y_UP, buffer->y_up},
        {OSMESA_MAX_WIDTH, PIPE_MAX_TEXTURE_SIZE},
        {OSMESA_MAX_HEIGHT, PIPE_MAX_TEXTURE_SIZE},
    };
    for (size_t i = 0; i < ARRAY_SIZE(answers); i++)
        if (answers[i][0] == name) {
            *value = answers[i][1];
            return;
        }
    debug_log(DEBUG_ERRORS, "OSMesaGetIntegerv: 0x%x is not a name", name);
}

EXPORT GLboolean OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height,
                                      GLint *bytes_per_value, void **buffer)
{
    *width = *height = *bytes_per_value = 0;
    *buffer = NULL;
    const struct pipe_resource *depth = NULL;
    if (context && context->drawable && context->visual.depth_bits)
        depth = st_drawable_depth(context->drawable);
    if (!depth)
        return REFUSE(GL_FALSE, "the context has no depth buffer");
    unsigned bytes = pipe_formats[depth->desc.format].block_bytes;
    struct osmesa_buffer copy = *context->buffer;
    copy.layout = (struct osmesa_layout){depth->desc.format, bytes, 1};
    copy.row_length = 0;
    copy.pixels = realloc(context->depth_copy, (size_t)copy.width * copy.height * bytes);
    if (!copy.pixels)
        return REFUSE(GL_FALSE, "out of memory");
    osmesa_buffer_write(&copy, depth, NULL);
    *buffer = context->depth_copy = copy.pixels;
    *width = copy.width;
    *height = copy.height;
    *bytes_per_value = (GLint)bytes;
    return GL_TRUE;
}

EXPORT GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height,
                                      GLint *format, void **buffer)
{
    bool bound = context && context->buffer->pixels;
    *width = bound ? context->buffer->width : 0;
    *height = bound ? context->buffer->height : 0;
    *format = bound ? (GLint)context->format : 0;
    *buffer = bound ? context->buffer->pixels : NULL;
    if (bound && context == current)
        st_finish();
    return bound;
}

EXPORT void OSMesaColorClamp(GLboolean enable)
{
    PFNGLCLAMPCOLORPROC clamp_color = (PFNGLCLAMPCOLORPROC)st_get_proc_address("glClampColorARB");
    if (OSMesaGetCurrentContext() && clamp_color)
        clamp_color(GL_CLAMP_FRAGMENT_COLOR, enable ? GL_TRUE : GL_FIXED_ONLY);
}

EXPORT void OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned enable)
{
    debug_log(DEBUG_ERRORS, "OSMesaPostprocess: there is no filter named %s", filter ? filter : "");
}

/* clang-format off */
#define FUNCTIONS(X) \
    X(OSMesaColorClamp) X(OSMesaCreateContext) X(OSMesaCreateContextAttribs) \
    X(OSMesaCreateContextExt) X(OSMesaDestroyContext) X(OSMesaGetColorBuffer) \
    X(OSMesaGetCurrentContext) X(OSMesaGetDepthBuffer) X(OSMesaGetIntegerv) \
    X(OSMesaGetProcAddress) X(OSMesaMakeCurrent) X(OSMesaPixelStore) X(OSMesaPostprocess)
/* clang-format on */

EXPORT OSMESAproc OSMesaGetProcAddress(const char *name)
{
    static const struct entry_point functions[] = {FUNCTIONS(ENTRY_POINT)};
    if (!name)
        return NULL;
    return name[0] == 'g' ? st_get_proc_address(name)
                          : entry_point_find(functions, ARRAY_SIZE(functions), name);
}

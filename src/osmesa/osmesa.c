/* libOSMesa's own functions. Its gl* functions are generated with the dispatch.
 *
 * As with Mesa, a thread may bind a context that another has not released. It stays current on
 * both, and the program must see to it that they take turns. */
#include "context_version.h"
#include "entry_table.h"
#include "osmesa_buffer.h"
#include "u_settings.h"
#include "visual_table.h"

#include <GL/glext.h>
#include <pthread.h>
#include <stdlib.h>

/* The caller's memory. Once it has asked for the depths, they too are copied at every flush. */
struct target {
    struct osmesa_buffer color, depth;
    const struct pipe_resource *depth_image; /* or NULL */
};

struct osmesa_context {
    atomic_uint references;    /* the program's, and one for each thread where it is current */
    void *_Atomic last_thread; /* the address of `current` on the thread that bound it last */
    struct st_context *core;
    struct st_visual visual;
    GLenum format;
    struct st_drawable *drawable;
    struct target *target; /* the drawable owns it; `unbound` until there is one */
    struct target unbound;
    void *depth_pixels;
};

static _Thread_local struct osmesa_context *current;
static pthread_key_t thread_end_key;
static bool has_thread_end_key;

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
                                   .share = share ? share->core : NULL, .roams = true};
    if (!context_version_set(&desc, request->major, request->minor))
        return NULL;

    struct osmesa_context *context = calloc(1, sizeof *context);
    if (!context)
        return REFUSE(NULL, "out of memory");
    context->format = request->format;
    context->references = 1;
    context->unbound.color = (struct osmesa_buffer){.type = GL_UNSIGNED_BYTE, .y_up = true};
    context->target = &context->unbound;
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

static void release_context(struct osmesa_context *context)
{
    if (!context || atomic_fetch_sub(&context->references, 1) != 1)
        return;
    st_context_destroy(context->core);
    st_drawable_destroy(context->drawable);
    free(context->depth_pixels);
    free(context);
}

static void set_current(struct osmesa_context *context)
{
    if (context) {
        context->references++;
        context->last_thread = &current;
    }
    if (has_thread_end_key)
        pthread_setspecific(thread_end_key, context);
    SWAP(current, context);
    release_context(context);
}

/* A context that has moved on is in another thread's hands. */
static void finish_current(void)
{
    if (OSMesaGetCurrentContext() && current->last_thread == &current)
        st_finish();
}

static void drop_current(void *unused)
{
    if (OSMesaGetCurrentContext())
        st_make_current(NULL, NULL, NULL);
    set_current(NULL);
}

__attribute__((constructor)) static void watch_thread_ends(void)
{
    has_thread_end_key = pthread_key_create(&thread_end_key, drop_current) == 0;
}

EXPORT void OSMesaDestroyContext(OSMesaContext context)
{
    if (!context)
        return;
    context->target->color.pixels = NULL; /* often freed by now */
    if (context == current)
        drop_current(NULL);
    release_context(context);
}

static void present(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect)
{
    const struct target *target = owner;
    osmesa_buffer_write(&target->color, image, rect);
}

static void copy_depths(void *owner)
{
    const struct target *target = owner;
    if (target->depth_image)
        osmesa_buffer_write(&target->depth, target->depth_image, NULL);
}

static void fetch_front(void *owner, struct pipe_resource *image)
{
    osmesa_buffer_read(&((struct target *)owner)->color, image);
}

/* The copy keeps its address while the size stays the same. */
static bool follow_depths(struct osmesa_context *context)
{
    struct target *target = context->target;
    const struct pipe_resource *image = st_drawable_depth(context->drawable);
    if (!image)
        return REFUSE(false, "out of memory");
    unsigned bytes = pipe_formats[image->desc.format].block_bytes;
    if (!target->depth.pixels) {
        void *pixels =
            realloc(context->depth_pixels, (size_t)image->desc.width * image->desc.height * bytes);
        if (!pixels)
            return REFUSE(false, "out of memory");
        context->depth_pixels = pixels;
    }
    target->depth = target->color;
    target->depth.layout = (struct osmesa_layout){image->desc.format, bytes, 1};
    target->depth.row_length = 0;
    target->depth.y_up = true;
    target->depth.pixels = context->depth_pixels;
    target->depth_image = image;
    copy_depths(target);
    return true;
}

/* Binds to a new drawable. On failure the context keeps the old one. */
static bool bind_anew(struct osmesa_context *context, const struct osmesa_buffer *wanted)
{
    static const struct st_drawable_ops ops = {
        .present = present, .fetch_front = fetch_front, .destroy = free, .flushed = copy_depths};
    struct st_visual visual = context->visual;
    set_color(&visual, wanted->layout.drawn);
    struct target *target = malloc(sizeof *target);
    struct st_drawable *drawable =
        target ? st_drawable_create(&visual, wanted->width, wanted->height, &ops, target) : NULL;
    if (!drawable) {
        free(target);
        return REFUSE(false, "out of memory");
    }
    *target = (struct target){*wanted};
    const struct osmesa_buffer *depth = &context->target->depth;
    if (depth->width == wanted->width && depth->height == wanted->height)
        target->depth = *depth;
    st_drawable_invalidate_front(drawable);
    bool bound = st_make_current(context->core, drawable, drawable) == ST_OK;
    if (bound) {
        SWAP(context->drawable, drawable);
        context->target = target;
    }
    if (bound && target->depth.pixels)
        follow_depths(context);
    st_drawable_destroy(drawable);
    return bound;
}

static bool bind(struct osmesa_context *context, const struct osmesa_buffer *wanted)
{
    struct osmesa_buffer *buffer = &context->target->color;
    bool same_shape = context->drawable && buffer->type == wanted->type &&
                      buffer->width == wanted->width && buffer->height == wanted->height;
    uint8_t *old_pixels = buffer->pixels;

    /* The old memory may have been freed or shrunk, so what is still queued must not reach it. As
     * with Mesa, it goes to the new memory if that has the same shape. */
    buffer->pixels = same_shape ? wanted->pixels : NULL;
    bool bound = context->drawable &&
                 st_make_current(context->core, context->drawable, context->drawable) == ST_OK;
    if (bound && buffer->pixels != old_pixels) {
        st_finish();
        st_drawable_invalidate_front(context->drawable);
    }
    if (!same_shape)
        bound = bind_anew(context, wanted);
    if (!bound)
        buffer->pixels = old_pixels;
    return bound;
}

EXPORT GLboolean OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width,
                                   GLsizei height)
{
    if (!context && !buffer) {
        finish_current();
        drop_current(NULL);
        return GL_TRUE;
    }
    if (!context || !buffer)
        return REFUSE(GL_FALSE, "give both a context and a buffer, or neither");
    if (MIN(width, height) < 1 || MAX(width, height) > PIPE_MAX_TEXTURE_SIZE)
        return REFUSE(GL_FALSE, "the size must be from 1 to %d", PIPE_MAX_TEXTURE_SIZE);
    struct osmesa_buffer wanted = {{0},
                                   buffer,
                                   type,
                                   width,
                                   height,
                                   context->target->color.row_length,
                                   context->target->color.y_up};
    if (!osmesa_layout_find(context->format, type, &wanted.layout))
        return REFUSE(GL_FALSE, "type 0x%x does not go with the context's format", type);
    if (context != current)
        finish_current();
    bool bound = bind(context, &wanted);
    if (context->core == st_current_context())
        set_current(context);
    return bound;
}

EXPORT OSMesaContext OSMesaGetCurrentContext(void)
{
    return current && current->core == st_current_context() ? current : NULL;
}

EXPORT void OSMesaPixelStore(GLint name, GLint value)
{
    if (current && name == OSMESA_ROW_LENGTH && value >= 0)
        current->target->color.row_length = value;
    else if (current && name == OSMESA_Y_UP)
        current->target->color.y_up = value;
    else
        debug_log(DEBUG_ERRORS, "OSMesaPixelStore: no context, or 0x%x cannot be %d", name, value);
}

EXPORT void OSMesaGetIntegerv(GLint name, GLint *value)
{
    static const struct osmesa_buffer none;
    const struct osmesa_buffer *buffer = current ? &current->target->color : &none;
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
    if (!context || !context->drawable || !context->visual.depth_bits)
        return REFUSE(GL_FALSE, "the context has no depth buffer");
    if (!follow_depths(context))
        return GL_FALSE;
    const struct osmesa_buffer *depth = &context->target->depth;
    *buffer = depth->pixels;
    *width = depth->width;
    *height = depth->height;
    *bytes_per_value = depth->layout.component_bytes;
    return GL_TRUE;
}

EXPORT GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height,
                                      GLint *format, void **buffer)
{
    const struct osmesa_buffer *color = context ? &context->target->color : NULL;
    bool bound = color && color->pixels;
    *width = bound ? color->width : 0;
    *height = bound ? color->height : 0;
    *format = bound ? (GLint)context->format : 0;
    *buffer = bound ? color->pixels : NULL;
    if (bound && context == current)
        finish_current();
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

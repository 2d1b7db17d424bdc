/* Renderbuffer objects. */
#include "framebuffer/objects.h"

#include <stdlib.h>

static void destroy_renderbuffer(struct st_object *object)
{
    struct renderbuffer *buffer = (struct renderbuffer *)object;
    pipe_resource_assign(&buffer->storage.surface.image, NULL);
    free(buffer);
}

static void *create_renderbuffer(struct st_context *ctx, GLuint name)
{
    struct renderbuffer *buffer = calloc(1, sizeof *buffer);
    if (!buffer)
        return NULL;
    st_object_init(&buffer->object, GL_RENDERBUFFER, name, destroy_renderbuffer);
    buffer->internal_format = st_is_es(ctx) ? GL_RGBA4 : GL_RGBA;
    return buffer;
}

struct attached_image renderbuffer_storage(struct st_context *ctx, struct renderbuffer *buffer)
{
    pthread_mutex_lock(&ctx->shared->lock);
    struct attached_image storage = buffer->storage;
    storage.surface.image = NULL;
    pipe_resource_assign(&storage.surface.image, buffer->storage.surface.image);
    pthread_mutex_unlock(&ctx->shared->lock);
    return storage;
}

/* Takes over the caller's reference to the image. */
static void set_storage(struct st_context *ctx, struct renderbuffer *buffer, GLenum internal_format,
                        struct attached_image storage)
{
    storage.layers = 1;
    storage.fixed_sample_locations = true;
    pthread_mutex_lock(&ctx->shared->lock);
    buffer->internal_format = internal_format;
    SWAP(buffer->storage, storage);
    pthread_mutex_unlock(&ctx->shared->lock);
    pipe_resource_assign(&storage.surface.image, NULL);
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

static bool check_target(struct st_context *ctx, GLenum target)
{
    if (target != GL_RENDERBUFFER)
        st_error_enum(ctx, "target", target);
    return target == GL_RENDERBUFFER;
}

static struct renderbuffer *bound_renderbuffer(struct st_context *ctx, GLenum target)
{
    if (!check_target(ctx, target))
        return NULL;
    if (!ctx->framebuffer.renderbuffer)
        st_error(ctx, GL_INVALID_OPERATION, "no renderbuffer is bound");
    return ctx->framebuffer.renderbuffer;
}

struct renderbuffer *renderbuffer_acquire(struct st_context *ctx, GLuint name)
{
    struct renderbuffer *buffer = st_names_acquire(&ctx->shared->renderbuffers, name);
    if (!buffer)
        st_error(ctx, GL_INVALID_OPERATION, "there is no renderbuffer %u", name);
    return buffer;
}

void gl_CreateRenderbuffers(struct st_context *ctx, GLsizei n, GLuint *renderbuffers)
{
    framebuffer_create_names(ctx, &ctx->shared->renderbuffers, n, renderbuffers,
                             create_renderbuffer);
}

void gl_GenRenderbuffers(struct st_context *ctx, GLsizei n, GLuint *renderbuffers)
{
    st_names_generate(ctx, &ctx->shared->renderbuffers, n, renderbuffers);
}

GLboolean gl_IsRenderbuffer(struct st_context *ctx, GLuint renderbuffer)
{
    return st_names_peek(&ctx->shared->renderbuffers, renderbuffer) != NULL;
}

void gl_BindRenderbuffer(struct st_context *ctx, GLenum target, GLuint renderbuffer)
{
    struct st_names *names = &ctx->shared->renderbuffers;
    struct renderbuffer *buffer = NULL;

    if (!check_target(ctx, target) || !framebuffer_check_name(ctx, names, renderbuffer))
        return;
    if (renderbuffer) {
        buffer = st_names_acquire_or_create(ctx, names, renderbuffer, create_renderbuffer);
        if (!buffer)
            return;
    }
    st_release(ctx->framebuffer.renderbuffer);
    ctx->framebuffer.renderbuffer = buffer;
}

void gl_DeleteRenderbuffers(struct st_context *ctx, GLsizei n, const GLuint *renderbuffers)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; i < n; i++) {
        struct renderbuffer *buffer =
            st_names_remove(&ctx->shared->renderbuffers, renderbuffers[i]);
        if (!buffer)
            continue;
        if (ctx->framebuffer.renderbuffer == buffer)
            ST_ASSIGN(ctx->framebuffer.renderbuffer, NULL);
        framebuffer_detach_object(ctx, buffer);
        st_release(buffer);
    }
}

static const struct st_internal_format *renderable_format(struct st_context *ctx, GLenum name)
{
    const struct st_internal_format *format = st_find_internal_format(ctx, name);
    if (format && st_format_suits_renderbuffers(ctx, format))
        return format;
    st_error_enum(ctx, "renderable internal format", name);
    return NULL;
}

static bool check_storage_size(struct st_context *ctx, const struct st_internal_format *format,
                               GLsizei samples, GLsizei width, GLsizei height)
{
    if (width < 0 || height < 0 || MAX(width, height) > PIPE_MAX_TEXTURE_SIZE) {
        st_error(ctx, GL_INVALID_VALUE, "size %dx%d is outside 0 to %d", width, height,
                 PIPE_MAX_TEXTURE_SIZE);
        return false;
    }
    if (samples < 0 || samples > st_format_max_samples(ctx, format)) {
        /* ARB_internalformat_query made the limit one of the format's. */
        st_error(ctx, samples < 0 ? GL_INVALID_VALUE : GL_INVALID_OPERATION,
                 "%d samples are outside 0 to %d", samples, st_format_max_samples(ctx, format));
        return false;
    }
    return true;
}

static void allocate(struct st_context *ctx, struct renderbuffer *buffer, GLsizei samples,
                     GLenum internalformat, GLsizei width, GLsizei height)
{
    const struct st_internal_format *format =
        buffer ? renderable_format(ctx, internalformat) : NULL;
    if (!format || !check_storage_size(ctx, format, samples, width, height))
        return;

    struct attached_image storage = {.surface.format = format->pipe,
                                     .format = format,
                                     .width = width,
                                     .height = height,
                                     .samples = st_round_samples(samples)};
    if (width && height) {
        storage.surface.image = pipe_image_create(&(struct pipe_image_desc){
            format->pipe, width, height, 1, .axes = 2, .levels = 1, MAX(storage.samples, 1)});
        if (!storage.surface.image) {
            st_error_memory(ctx);
            return;
        }
    }
    set_storage(ctx, buffer, internalformat, storage);
}

void gl_RenderbufferStorageMultisample(struct st_context *ctx, GLenum target, GLsizei samples,
                                       GLenum internalformat, GLsizei width, GLsizei height)
{
    allocate(ctx, bound_renderbuffer(ctx, target), samples, internalformat, width, height);
}

void gl_RenderbufferStorage(struct st_context *ctx, GLenum target, GLenum internalformat,
                            GLsizei width, GLsizei height)
{
    gl_RenderbufferStorageMultisample(ctx, target, 0, internalformat, width, height);
}

void gl_NamedRenderbufferStorageMultisample(struct st_context *ctx, GLuint renderbuffer,
                                            GLsizei samples, GLenum internalformat, GLsizei width,
                                            GLsizei height)
{
    struct renderbuffer *buffer = renderbuffer_acquire(ctx, renderbuffer);
    allocate(ctx, buffer, samples, internalformat, width, height);
    st_release(buffer);
}

void gl_NamedRenderbufferStorage(struct st_context *ctx, GLuint renderbuffer, GLenum internalformat,
                                 GLsizei width, GLsizei height)
{
    gl_NamedRenderbufferStorageMultisample(ctx, renderbuffer, 0, internalformat, width, height);
}

void gl_EGLImageTargetRenderbufferStorageOES(struct st_context *ctx, GLenum target,
                                             GLeglImageOES image)
{
    struct renderbuffer *buffer = bound_renderbuffer(ctx, target);
    if (!buffer)
        return;
    const struct st_image *source = ctx->lookup_image ? ctx->lookup_image(image) : NULL;
    if (!source) {
        st_error(ctx, GL_INVALID_VALUE, "%p is not an EGL image", image);
        return;
    }
    const struct st_internal_format *format =
        source->resource->external.row0 ? st_imported_format(source->resource->desc.format)
                                        : st_find_internal_format(ctx, source->internal_format);
    if (!format || !st_format_is_renderable(ctx, format)) {
        st_error(ctx, GL_INVALID_OPERATION, "the image's format, %s, is not renderable",
                 st_enum_name(source->internal_format));
        return;
    }

    const struct pipe_image_desc *desc = &source->resource->desc;
    struct attached_image storage = {
        .surface = {NULL, desc->format, source->level, source->layer},
        .format = format,
        .width = MAX(desc->width >> source->level, 1),
        .height = MAX(desc->height >> source->level, 1),
    };
    pipe_resource_assign(&storage.surface.image, source->resource);
    set_storage(ctx, buffer, source->internal_format, storage);
}

bool renderbuffer_image(struct st_context *ctx, GLuint name, struct attached_image *image)
{
    struct renderbuffer *buffer = st_names_acquire(&ctx->shared->renderbuffers, name);
    if (!buffer)
        return false;
    *image = renderbuffer_storage(ctx, buffer);
    st_release(buffer);
    return true;
}

enum st_status renderbuffer_export(struct st_context *ctx, GLuint name, struct st_image *image)
{
    struct attached_image storage;
    if (!renderbuffer_image(ctx, name, &storage))
        return ST_BAD_OBJECT;
    struct pipe_surface *surface = &storage.surface;
    if (!surface->image || storage.samples) {
        pipe_resource_assign(&surface->image, NULL);
        return ST_BAD_OBJECT;
    }
    *image = (struct st_image){surface->image, surface->level, surface->first_layer,
                               storage.format->name};
    return ST_OK;
}

static GLenum size_query_component(GLenum pname)
{
    static const GLenum components[] = {GL_RED,   GL_GREEN,           GL_BLUE,
                                        GL_ALPHA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX};
    GLenum index = pname - GL_RENDERBUFFER_RED_SIZE;
    return index < ARRAY_SIZE(components) ? components[index] : GL_NONE;
}

static void get_parameter(struct st_context *ctx, const struct renderbuffer *buffer, GLenum pname,
                          GLint *params)
{
    if (!buffer)
        return;

    const struct attached_image *storage = &buffer->storage;
    GLenum component = size_query_component(pname);
    if (component)
        *params = storage->format ? st_format_component_bits(storage->format, component) : 0;
    else if (pname == GL_RENDERBUFFER_WIDTH)
        *params = storage->width;
    else if (pname == GL_RENDERBUFFER_HEIGHT)
        *params = storage->height;
    else if (pname == GL_RENDERBUFFER_INTERNAL_FORMAT)
        *params = buffer->internal_format;
    else if (pname == GL_RENDERBUFFER_SAMPLES && st_version_at_least(ctx, 10, 30))
        *params = storage->samples;
    else
        st_error_enum(ctx, "renderbuffer parameter", pname);
}

void gl_GetRenderbufferParameteriv(struct st_context *ctx, GLenum target, GLenum pname,
                                   GLint *params)
{
    get_parameter(ctx, bound_renderbuffer(ctx, target), pname, params);
}

void gl_GetNamedRenderbufferParameteriv(struct st_context *ctx, GLuint renderbuffer, GLenum pname,
                                        GLint *params)
{
    struct renderbuffer *buffer = renderbuffer_acquire(ctx, renderbuffer);
    get_parameter(ctx, buffer, pname, params);
    st_release(buffer);
}

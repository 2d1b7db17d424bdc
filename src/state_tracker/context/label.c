/* The labels of KHR_debug. The share group's lock guards them. */
#include "context/private.h"

#include <stdlib.h>

static struct st_names *table_for(struct st_context *ctx, GLenum type)
{
    switch (type) {
    case GL_BUFFER:
        return &ctx->shared->buffers;
    case GL_SHADER:
    case GL_PROGRAM:
        return &ctx->shared->programs;
    case GL_TEXTURE:
        return &ctx->shared->textures;
    case GL_SAMPLER:
        return &ctx->shared->samplers;
    case GL_RENDERBUFFER:
        return &ctx->shared->renderbuffers;
    case GL_DISPLAY_LIST:
        return st_is_compat(ctx) ? &ctx->shared->lists : NULL;
    case GL_VERTEX_ARRAY:
        return &ctx->vertex_arrays;
    case GL_FRAMEBUFFER:
        return &ctx->framebuffers;
    case GL_TRANSFORM_FEEDBACK:
        return &ctx->transform_feedbacks;
    case GL_PROGRAM_PIPELINE:
        return ST_HAS(ctx, ARB_separate_shader_objects) || st_version_at_least(ctx, 41, 31)
                   ? &ctx->program.pipelines
                   : NULL;
    case GL_QUERY:
        return &ctx->queries;
    default:
        return NULL;
    }
}

/* With a reference, or NULL after raising an error. */
static struct st_object *acquire(struct st_context *ctx, GLenum type, GLuint name)
{
    struct st_names *table = table_for(ctx, type);
    if (!table) {
        st_error_enum(ctx, "kind of object", type);
        return NULL;
    }
    struct st_object *object =
        type == GL_DISPLAY_LIST ? st_list_acquire(ctx, name) : st_names_acquire(table, name);
    if (object && object->type == type)
        return object;
    st_release(object);
    st_error(ctx, GL_INVALID_VALUE, "%u is not the name of a %s", name, st_enum_name(type));
    return NULL;
}

static void set_label(struct st_context *ctx, struct st_object *object, GLsizei length,
                      const GLchar *label)
{
    size_t size = !label ? 0 : length < 0 ? strlen(label) : (size_t)length;
    if (size >= ST_MAX_LABEL_LENGTH) {
        st_error(ctx, GL_INVALID_VALUE, "%zu characters is not below GL_MAX_LABEL_LENGTH", size);
        return;
    }
    char *copy = label ? strndup(label, size) : NULL;
    if (label && !copy) {
        st_error_memory(ctx);
        return;
    }
    pthread_mutex_lock(&ctx->shared->lock);
    SWAP(object->label, copy);
    pthread_mutex_unlock(&ctx->shared->lock);
    free(copy);
}

static void get_label(struct st_context *ctx, const struct st_object *object, GLsizei size,
                      GLsizei *length, GLchar *label)
{
    if (!st_check_not_negative(ctx, "buffer size", size))
        return;
    pthread_mutex_lock(&ctx->shared->lock);
    if (label && size)
        st_copy_string(object->label, size, length, label);
    else if (length)
        *length = object->label ? (GLsizei)strlen(object->label) : 0;
    pthread_mutex_unlock(&ctx->shared->lock);
}

void gl_ObjectLabel(struct st_context *ctx, GLenum identifier, GLuint name, GLsizei length,
                    const GLchar *label)
{
    struct st_object *object = acquire(ctx, identifier, name);
    if (object)
        set_label(ctx, object, length, label);
    st_release(object);
}

void gl_GetObjectLabel(struct st_context *ctx, GLenum identifier, GLuint name, GLsizei bufSize,
                       GLsizei *length, GLchar *label)
{
    struct st_object *object = acquire(ctx, identifier, name);
    if (object)
        get_label(ctx, object, bufSize, length, label);
    st_release(object);
}

void gl_ObjectPtrLabel(struct st_context *ctx, const void *ptr, GLsizei length, const GLchar *label)
{
    struct st_object *sync = st_sync_acquire(ctx, ptr);
    if (sync)
        set_label(ctx, sync, length, label);
    st_release(sync);
}

void gl_GetObjectPtrLabel(struct st_context *ctx, const void *ptr, GLsizei bufSize, GLsizei *length,
                          GLchar *label)
{
    struct st_object *sync = st_sync_acquire(ctx, ptr);
    if (sync)
        get_label(ctx, sync, bufSize, length, label);
    st_release(sync);
}

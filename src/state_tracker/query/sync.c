/* Sync objects.
 *
 * Queued work advances only while its own thread is in the driver, so no other thread could wait
 * for it. glFenceSync therefore finishes that work, and every sync object is born signalled. A
 * GLsync is the object's name, so a stale one cannot reach freed memory. */
#include "core/context.h"

#include <stdlib.h>

static void destroy_sync(struct st_object *sync)
{
    free(sync);
}

static GLuint name_of(const void *handle)
{
    return (uintptr_t)handle <= UINT32_MAX ? (GLuint)(uintptr_t)handle : 0;
}

GLsync gl_FenceSync(struct st_context *ctx, GLenum condition, GLbitfield flags)
{
    if (condition != GL_SYNC_GPU_COMMANDS_COMPLETE) {
        st_error_enum(ctx, "condition", condition);
        return NULL;
    }
    if (flags) {
        st_error(ctx, GL_INVALID_VALUE, "the flags are 0x%x, not 0", flags);
        return NULL;
    }
    struct st_object *sync = malloc(sizeof *sync);
    GLuint name = sync ? st_names_reserve_range(&ctx->shared->syncs, 1) : 0;
    if (!name) {
        free(sync);
        st_error_memory(ctx);
        return NULL;
    }
    ctx->pipe->flush(ctx->pipe, "glFenceSync");
    st_object_init(sync, GL_SYNC_FENCE, name, destroy_sync);
    st_names_insert(&ctx->shared->syncs, name, sync);
    return (GLsync)(uintptr_t)name;
}

GLboolean gl_IsSync(struct st_context *ctx, GLsync sync)
{
    return st_names_peek(&ctx->shared->syncs, name_of(sync)) != NULL;
}

struct st_object *st_sync_acquire(struct st_context *ctx, const void *handle)
{
    struct st_object *sync = st_names_acquire(&ctx->shared->syncs, name_of(handle));
    if (!sync)
        st_error(ctx, GL_INVALID_VALUE, "%p is not a sync object", handle);
    return sync;
}

static bool check_sync(struct st_context *ctx, GLsync handle)
{
    struct st_object *sync = st_sync_acquire(ctx, handle);
    bool exists = sync;
    st_release(sync);
    return exists;
}

void gl_DeleteSync(struct st_context *ctx, GLsync sync)
{
    if (sync && check_sync(ctx, sync))
        st_release(st_names_remove(&ctx->shared->syncs, name_of(sync)));
}

GLenum gl_ClientWaitSync(struct st_context *ctx, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    if (flags & ~GL_SYNC_FLUSH_COMMANDS_BIT) {
        st_error(ctx, GL_INVALID_VALUE, "the flags 0x%x have an unknown bit", flags);
        return GL_WAIT_FAILED;
    }
    return check_sync(ctx, sync) ? GL_ALREADY_SIGNALED : GL_WAIT_FAILED;
}

void gl_WaitSync(struct st_context *ctx, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    if (flags || timeout != GL_TIMEOUT_IGNORED)
        st_error(ctx, GL_INVALID_VALUE, "the flags must be 0, and the timeout GL_TIMEOUT_IGNORED");
    else if (check_sync(ctx, sync))
        ctx->dirty = ST_DIRTY_ALL; /* the other context's changes to shared objects are now due */
}

/* -1 if there is no such property. */
static GLint sync_property(GLenum name)
{
    switch (name) {
    case GL_OBJECT_TYPE:
        return GL_SYNC_FENCE;
    case GL_SYNC_STATUS:
        return GL_SIGNALED;
    case GL_SYNC_CONDITION:
        return GL_SYNC_GPU_COMMANDS_COMPLETE;
    case GL_SYNC_FLAGS:
        return 0;
    default:
        return -1;
    }
}

void gl_GetSynciv(struct st_context *ctx, GLsync sync, GLenum pname, GLsizei count, GLsizei *length,
                  GLint *values)
{
    if (!check_sync(ctx, sync))
        return;
    if (sync_property(pname) < 0) {
        st_error_enum(ctx, "property of a sync object", pname);
    } else if (count < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the count %d is negative", count);
    } else {
        if (count && values)
            *values = sync_property(pname);
        if (length)
            *length = MIN(count, 1);
    }
}

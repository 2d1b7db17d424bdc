/* The stores of buffer objects: replacing them, holding them, and getting at their bytes.
 *
 * Respecifying a store at its present size without data (orphaning) must leave zeros, and must not
 * cost the whole size each time. So only what was written is cleared, at the next use, and not the
 * range that this use is about to write. */
#include "vertex/buffer_private.h"

/* Replaced stores are looked for in all containers once there may be this much to find. */
enum { SWEPT_BYTES = 16 << 20, SWEPT_BYTES_PER_VERTEX_ARRAY = 1024 };

void buffer_announce(struct st_context *ctx, uint64_t change)
{
    atomic_fetch_add_explicit(&ctx->shared->buffer_epoch, change, memory_order_release);
}

/* Holds the store as it is, orphaned or not. */
static struct pipe_resource *hold_store(struct st_buffer_object *buffer,
                                        struct pipe_resource **held)
{
    if (buffer->store == *held)
        return *held;
    struct pipe_resource *old = *held;
    *held = NULL;
    pthread_mutex_lock(&buffer->lock);
    pipe_resource_assign(held, buffer->store);
    pthread_mutex_unlock(&buffer->lock);
    pipe_resource_assign(&old, NULL);
    return *held;
}

static void clear_span(struct pipe_resource *store, uint32_t begin, uint32_t end)
{
    if (begin < end)
        memset(store->data + begin, 0, end - begin);
}

/* The caller holds the lock. */
static void clear_orphan(struct st_buffer_object *buffer, struct span kept)
{
    struct pipe_resource *store = buffer->store;
    if (buffer->written_anywhere)
        buffer->written = (struct span_set){1, {{0, store->size}}};
    for (uint32_t i = 0; i < buffer->written.count; i++) {
        struct span span = buffer->written.spans[i];
        clear_span(store, span.begin, MIN(span.end, kept.begin));
        clear_span(store, MAX(span.begin, kept.end), span.end);
    }
    buffer->written.count = 0;
    buffer->written_anywhere = false;
    buffer->orphaned = false;
}

/* The caller has synchronised the store, which may have been replaced since. */
static void prepare_to_write(struct st_buffer_object *buffer, const struct pipe_resource *store,
                             struct span span)
{
    pthread_mutex_lock(&buffer->lock);
    if (buffer->store == store && buffer->orphaned)
        clear_orphan(buffer, span);
    if (buffer->store == store && span.begin < span.end)
        span_set_add(&buffer->written, span);
    pthread_mutex_unlock(&buffer->lock);
}

void buffer_hold_slowly(struct st_context *ctx, struct st_buffer_object *buffer,
                        struct pipe_resource **held)
{
    if (!buffer) {
        pipe_resource_assign(held, NULL);
    } else if (hold_store(buffer, held) && buffer->orphaned) {
        ctx->pipe->sync_resource(ctx->pipe, *held, PIPE_WRITE, "buffer orphaned");
        prepare_to_write(buffer, *held, (struct span){0, 0});
    }
}

struct pipe_resource *st_buffer_hold_for_writing(struct st_context *ctx,
                                                 struct st_buffer_object *buffer,
                                                 struct pipe_resource **held)
{
    if (st_buffer_hold(ctx, buffer, held) && !buffer->written_anywhere)
        buffer->written_anywhere = true;
    return *held;
}

static bool holds_range(const struct pipe_resource *store, size_t offset, size_t size)
{
    return store && offset <= store->size && size <= store->size - offset;
}

uint8_t *st_buffer_access(struct st_context *ctx, struct st_buffer_object *buffer, size_t offset,
                          size_t size, unsigned access)
{
    struct st_buffer_bindings *bindings = &ctx->vertex.buffers;
    struct pipe_resource **held = access & PIPE_WRITE ? &bindings->written : &bindings->read;
    struct pipe_resource *store =
        access & PIPE_READ ? st_buffer_hold(ctx, buffer, held) : hold_store(buffer, held);
    if (!holds_range(store, offset, size))
        return NULL;
    ctx->pipe->sync_resource(ctx->pipe, store, access,
                             access & PIPE_WRITE ? "buffer update" : "buffer read-back");
    if (access & PIPE_WRITE)
        prepare_to_write(buffer, store, (struct span){offset, offset + size});
    return store->data + offset;
}

uint8_t *buffer_access_unsynchronized(struct st_context *ctx, struct st_buffer_object *buffer,
                                      size_t offset, size_t size)
{
    /* The program takes an orphaned store for a new one, which no queued draw reads. */
    if (buffer->orphaned)
        return st_buffer_access(ctx, buffer, offset, size, PIPE_WRITE);
    struct pipe_resource *store = hold_store(buffer, &ctx->vertex.buffers.written);
    if (!holds_range(store, offset, size))
        return NULL;
    prepare_to_write(buffer, store, (struct span){offset, offset + size});
    return store->data + offset;
}

void buffer_abandon_contents(struct st_context *ctx, struct st_buffer_object *buffer)
{
    struct pipe_resource *store = hold_store(buffer, &ctx->vertex.buffers.written);
    if (store)
        ctx->pipe->sync_resource(ctx->pipe, store, PIPE_WRITE, "buffer invalidated");
}

void buffer_expose(struct st_context *ctx, struct st_buffer_object *buffer)
{
    struct pipe_resource *store = hold_store(buffer, &ctx->vertex.buffers.written);
    if (store)
        pipe_buffer_expose(store);
}

static void forget_store(struct st_buffer_bindings *bindings, const struct pipe_resource *store)
{
    if (bindings->read == store)
        pipe_resource_assign(&bindings->read, NULL);
    if (bindings->written == store)
        pipe_resource_assign(&bindings->written, NULL);
}

void buffer_forget_use(struct st_context *ctx, const struct st_buffer_object *buffer)
{
    struct st_buffer_bindings *bindings = &ctx->vertex.buffers;
    forget_store(bindings, buffer ? buffer->store : bindings->read);
    forget_store(bindings, buffer ? buffer->store : bindings->written);
    for (unsigned i = 0; i < ARRAY_SIZE(bindings->named); i++)
        if (!buffer || bindings->named[i] == buffer)
            ST_ASSIGN(bindings->named[i], NULL);
}

/* Takes over the reference to `old`. */
static void retire_store(struct st_context *ctx, struct pipe_resource *old)
{
    struct st_buffer_bindings *bindings = &ctx->vertex.buffers;
    bindings->replaced_bytes += old->size;
    forget_store(bindings, old);
    pipe_resource_assign(&old, NULL);
    if (bindings->replaced_bytes >
        SWEPT_BYTES + ctx->vertex_arrays.dense_size * SWEPT_BYTES_PER_VERTEX_ARRAY) {
        bindings->replaced_bytes = 0;
        buffer_release_replaced_stores(ctx);
    }
}

static bool replace_store(struct st_context *ctx, struct st_buffer_object *buffer, GLsizeiptr size,
                          const void *data)
{
    struct pipe_resource *fresh = size ? pipe_buffer_create(size) : NULL, *old = NULL;
    if (size && !fresh)
        return false;
    if (fresh && data)
        memcpy(fresh->data, data, size);
    if (fresh && hold_store(buffer, &old))
        ctx->pipe->note_successor(ctx->pipe, old, fresh);
    pipe_resource_assign(&old, NULL);

    pthread_mutex_lock(&buffer->lock);
    old = atomic_exchange(&buffer->store, fresh);
    buffer->size = size;
    buffer->orphaned = buffer->written_anywhere = false;
    buffer->written = (struct span_set){fresh && data, {{0, size}}};
    pthread_mutex_unlock(&buffer->lock);
    buffer_announce(ctx, ST_BUFFER_STORE_CHANGED);
    if (old)
        retire_store(ctx, old);
    return true;
}

static void orphan(struct st_context *ctx, struct st_buffer_object *buffer)
{
    pthread_mutex_lock(&buffer->lock);
    buffer->orphaned = buffer->store != NULL;
    pthread_mutex_unlock(&buffer->lock);
    buffer_announce(ctx, ST_BUFFER_STORE_CHANGED);
}

/* `data` may point into a mapping of the old store. */
bool buffer_specify(struct st_context *ctx, struct st_buffer_object *buffer, GLsizeiptr size,
                    const void *data)
{
    if (size != buffer->size)
        return replace_store(ctx, buffer, size, data);
    uint8_t *bytes = data ? st_buffer_access(ctx, buffer, 0, size, PIPE_WRITE) : NULL;
    if (bytes)
        memmove(bytes, data, size);
    else
        orphan(ctx, buffer);
    return true;
}

/* Drawables; see drawable.h and st_api.h. */
#include "framebuffer/drawable.h"

#include "core/context.h"
#include "framebuffer/capture.h"
#include "u_fpmode.h"

#include <stdlib.h>

enum { BUFFER_COUNT = DRAWABLE_ACCUM + 1, COLOR_BUFFER_COUNT = ST_BUFFER_BACK + 1 };

struct st_drawable {
    atomic_uint references;
    pthread_mutex_t lock;
    struct st_visual visual;
    struct st_drawable_ops ops;
    void *owner;
    enum pipe_format formats[BUFFER_COUNT];
    struct drawable_extent extent;
    struct pipe_resource *buffers[BUFFER_COUNT];
    /* What the owner sees: the colour buffers themselves, or what they are resolved into. */
    struct pipe_resource *shown[COLOR_BUFFER_COUNT];
    bool front_stale;
    bool size_held; /* see sized_at_first_use */
};

static enum pipe_format srgb_variant(enum pipe_format format)
{
    for (enum pipe_format other = 0; other < PIPE_FORMAT_COUNT; other++) {
        if (pipe_formats[other].srgb && pipe_formats[other].linear == format)
            return other;
    }
    return format;
}

static enum pipe_format depth_format(const struct st_visual *visual)
{
    if (visual->depth_bits > 24)
        return visual->stencil_bits ? PIPE_FORMAT_Z32_FLOAT_S8X24_UINT : PIPE_FORMAT_Z32_FLOAT;
    if (visual->depth_bits > 16)
        return visual->stencil_bits ? PIPE_FORMAT_Z24_UNORM_S8_UINT : PIPE_FORMAT_Z24X8_UNORM;
    return visual->depth_bits ? PIPE_FORMAT_Z16_UNORM : PIPE_FORMAT_NONE;
}

static void choose_formats(const struct st_visual *visual, enum pipe_format formats[BUFFER_COUNT])
{
    enum pipe_format color = visual->srgb_capable ? srgb_variant(visual->color) : visual->color;
    enum pipe_format depth = depth_format(visual);

    formats[ST_BUFFER_FRONT] = color;
    if (visual->double_buffered)
        formats[ST_BUFFER_BACK] = color;
    formats[ATTACHMENT_DEPTH] = depth;
    if (visual->stencil_bits)
        formats[ATTACHMENT_STENCIL] = pipe_formats[depth].has_stencil ? depth : PIPE_FORMAT_S8_UINT;
    if (visual->accum_bits)
        formats[DRAWABLE_ACCUM] = PIPE_FORMAT_R16G16B16A16_SNORM;
}

struct st_drawable *st_drawable_create(const struct st_visual *visual, uint32_t width,
                                       uint32_t height, const struct st_drawable_ops *ops,
                                       void *owner)
{
    struct st_drawable *drawable = calloc(1, sizeof *drawable);
    if (!drawable)
        return NULL;

    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&drawable->lock, &recursive);
    pthread_mutexattr_destroy(&recursive);

    atomic_init(&drawable->references, 1);
    drawable->visual = *visual;
    if (ops)
        drawable->ops = *ops;
    drawable->owner = owner;
    choose_formats(visual, drawable->formats);
    drawable->extent = (struct drawable_extent){MIN(width, PIPE_MAX_TEXTURE_SIZE),
                                                MIN(height, PIPE_MAX_TEXTURE_SIZE), 1};
    drawable->front_stale = true;
    return drawable;
}

static void lock_for_callbacks(struct st_drawable *drawable)
{
    if (drawable->ops.hold)
        drawable->ops.hold(drawable->owner, true);
    pthread_mutex_lock(&drawable->lock);
}

static void unlock_after_callbacks(struct st_drawable *drawable)
{
    pthread_mutex_unlock(&drawable->lock);
    if (drawable->ops.hold)
        drawable->ops.hold(drawable->owner, false);
}

void drawable_flushed(struct st_drawable *drawable)
{
    if (drawable && drawable->ops.flushed)
        drawable->ops.flushed(drawable->owner);
}

void drawable_wait(struct st_drawable *drawable)
{
    if (drawable && drawable->ops.wait)
        drawable->ops.wait(drawable->owner);
}

static void drop_shown(struct st_drawable *drawable)
{
    for (unsigned i = 0; i < COLOR_BUFFER_COUNT; i++) {
        if (drawable->buffers[i] == drawable->shown[i])
            pipe_resource_assign(&drawable->buffers[i], NULL);
        pipe_resource_assign(&drawable->shown[i], NULL);
    }
}

static void drop_buffers(struct st_drawable *drawable)
{
    for (unsigned i = 0; i < BUFFER_COUNT; i++)
        pipe_resource_assign(&drawable->buffers[i], NULL);
    drop_shown(drawable);
}

void st_drawable_destroy(struct st_drawable *drawable)
{
    if (!drawable || atomic_fetch_sub(&drawable->references, 1) > 1)
        return;
    drop_buffers(drawable);
    if (drawable->ops.destroy)
        drawable->ops.destroy(drawable->owner);
    pthread_mutex_destroy(&drawable->lock);
    free(drawable);
}

void drawable_assign(struct st_drawable **slot, struct st_drawable *drawable)
{
    struct st_drawable *old = *slot;
    if (drawable)
        atomic_fetch_add(&drawable->references, 1);
    *slot = drawable;
    st_drawable_destroy(old);
}

const struct st_visual *drawable_visual(const struct st_drawable *drawable)
{
    return &drawable->visual;
}

enum pipe_format drawable_format(const struct st_drawable *drawable, unsigned buffer)
{
    return drawable->formats[buffer];
}

struct drawable_extent drawable_extent(struct st_drawable *drawable)
{
    pthread_mutex_lock(&drawable->lock);
    if (drawable->ops.sized_at_first_use)
        drawable_poll(drawable);
    struct drawable_extent extent = drawable->extent;
    pthread_mutex_unlock(&drawable->lock);
    return extent;
}

/* Other threads' contexts notice at their next clear, read, flush or glViewport. */
static void notify_current_context(void)
{
    struct st_context *ctx = st_current_context();
    if (ctx)
        ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

static bool has_size(const struct drawable_extent *extent, uint32_t width, uint32_t height)
{
    return extent->width == MIN(width, PIPE_MAX_TEXTURE_SIZE) &&
           extent->height == MIN(height, PIPE_MAX_TEXTURE_SIZE);
}

void st_drawable_resize(struct st_drawable *drawable, uint32_t width, uint32_t height)
{
    struct drawable_extent *extent = &drawable->extent;

    lock_for_callbacks(drawable);
    if (has_size(extent, width, height))
        drop_shown(drawable);
    else
        drop_buffers(drawable);
    extent->width = MIN(width, PIPE_MAX_TEXTURE_SIZE);
    extent->height = MIN(height, PIPE_MAX_TEXTURE_SIZE);
    extent->generation = MAX(extent->generation + 1, 1);
    drawable->front_stale = true;
    unlock_after_callbacks(drawable);
    notify_current_context();
}

void drawable_poll(struct st_drawable *drawable)
{
    if (!drawable->ops.get_size)
        return;
    lock_for_callbacks(drawable);
    uint32_t width, height;
    if (!drawable->size_held && drawable->ops.get_size(drawable->owner, &width, &height) &&
        !has_size(&drawable->extent, width, height))
        st_drawable_resize(drawable, width, height);
    unlock_after_callbacks(drawable);
}

static void hold_size(struct st_drawable *drawable)
{
    if (drawable->ops.sized_at_first_use) {
        drawable_poll(drawable);
        drawable->size_held = true;
    }
}

void st_drawable_invalidate_front(struct st_drawable *drawable)
{
    pthread_mutex_lock(&drawable->lock);
    drawable->front_stale = true;
    pthread_mutex_unlock(&drawable->lock);
    notify_current_context();
}

static struct pipe_image_desc describe_buffer(const struct st_drawable *drawable, unsigned buffer,
                                              const struct drawable_extent *extent)
{
    return (struct pipe_image_desc){
        .format = pipe_formats[drawable->formats[buffer]].linear,
        .width = MAX(extent->width, 1),
        .height = MAX(extent->height, 1),
        .depth = 1,
        .axes = 2,
        .levels = 1,
        .samples = buffer == DRAWABLE_ACCUM ? 1 : MAX(drawable->visual.samples, 1),
    };
}

static struct pipe_resource *get_shown(struct st_drawable *drawable, enum st_buffer buffer)
{
    if (drawable->shown[buffer])
        return drawable->shown[buffer];

    struct pipe_image_desc desc = describe_buffer(drawable, buffer, &drawable->extent);
    struct pipe_external_memory memory = {0};
    desc.samples = 1;
    if (!drawable->ops.get_memory ||
        !drawable->ops.get_memory(drawable->owner, buffer, desc.width, desc.height, &memory))
        return drawable->shown[buffer] = pipe_image_create(&desc);

    drawable->shown[buffer] = pipe_image_wrap(&desc, &memory);
    if (!drawable->shown[buffer] && memory.release)
        memory.release(memory.owner);
    return drawable->shown[buffer];
}

static struct pipe_resource *get_buffer(struct st_drawable *drawable, unsigned buffer)
{
    if (buffer == ATTACHMENT_STENCIL && pipe_formats[drawable->formats[buffer]].has_depth)
        buffer = ATTACHMENT_DEPTH;
    struct pipe_resource **slot = &drawable->buffers[buffer];
    if (*slot)
        return *slot;

    struct pipe_image_desc desc = describe_buffer(drawable, buffer, &drawable->extent);
    if (buffer < COLOR_BUFFER_COUNT && desc.samples == 1)
        pipe_resource_assign(slot, get_shown(drawable, buffer));
    else
        *slot = pipe_image_create(&desc);
    return *slot;
}

/* Copies, resolves or replicates between two of the drawable's colour images, if both exist. */
static void copy_color(const struct st_drawable *drawable, struct pipe_context *pipe,
                       struct pipe_resource *from, struct pipe_resource *to)
{
    if (!from || !to || from == to)
        return;
    /* A visual that is merely capable of sRGB is seldom used so, and is averaged as it is stored.
     */
    enum pipe_format format = drawable->visual.color;
    struct pipe_surface source = {from, format}, destination = {to, format};
    struct pipe_rect rect = pipe_image_rect(from);
    pipe->copy(pipe, &source, &rect, &destination, 0, 0, PIPE_ASPECT_COLOR);
}

static void refresh_front(struct st_drawable *drawable, struct pipe_context *pipe)
{
    if (!drawable->front_stale || !drawable->ops.fetch_front)
        return;
    struct pipe_resource *shown = get_shown(drawable, ST_BUFFER_FRONT);
    if (!shown)
        return;
    pipe->sync_resource(pipe, shown, PIPE_WRITE, "fetch front buffer");
    drawable->ops.fetch_front(drawable->owner, shown);
    copy_color(drawable, pipe, shown, get_buffer(drawable, ST_BUFFER_FRONT));
    drawable->front_stale = false;
}

bool drawable_acquire(struct st_drawable *drawable, struct pipe_context *pipe, unsigned buffer,
                      const struct drawable_extent *extent, struct pipe_resource **slot)
{
    pthread_mutex_lock(&drawable->lock);
    bool calls_back =
        buffer == ST_BUFFER_FRONT || (buffer == ST_BUFFER_BACK && !drawable->buffers[buffer]);
    if (calls_back) {
        pthread_mutex_unlock(&drawable->lock);
        lock_for_callbacks(drawable);
    }
    if (has_size(&drawable->extent, extent->width, extent->height)) {
        drawable->size_held = drawable->ops.sized_at_first_use;
        /* By the time of the resolve, the owner may have moved on to its next buffer. */
        if (drawable->size_held && buffer == ST_BUFFER_BACK)
            get_shown(drawable, buffer);
        if (buffer == ST_BUFFER_FRONT)
            refresh_front(drawable, pipe);
        pipe_resource_assign(slot, get_buffer(drawable, buffer));
    } else if (!*slot) {
        /* What is drawn while another thread resizes the drawable is lost in any case. */
        struct pipe_image_desc desc = describe_buffer(drawable, buffer, extent);
        *slot = pipe_image_create(&desc);
    }
    if (calls_back)
        unlock_after_callbacks(drawable);
    else
        pthread_mutex_unlock(&drawable->lock);
    return *slot;
}

/* Returns the buffer as the owner sees it, with all of this context's work in it. */
static struct pipe_resource *finish_color(struct st_drawable *drawable, struct pipe_context *pipe,
                                          enum st_buffer buffer)
{
    struct pipe_resource *shown = get_shown(drawable, buffer);
    if (shown) {
        copy_color(drawable, pipe, drawable->buffers[buffer], shown);
        pipe->sync_resource(pipe, shown, PIPE_READ, "present");
    }
    return shown;
}

static void present(struct st_drawable *drawable, struct pipe_context *pipe, enum st_buffer buffer,
                    const struct pipe_rect *part)
{
    const struct pipe_resource *shown = finish_color(drawable, pipe, buffer);
    if (!shown || !drawable->ops.present)
        return;
    struct pipe_rect rect = pipe_image_rect(shown);
    if (!part || rect_clip(&rect, part))
        drawable->ops.present(drawable->owner, buffer, shown, &rect);
}

void drawable_present_front(struct st_drawable *drawable, struct pipe_context *pipe)
{
    lock_for_callbacks(drawable);
    if (drawable->buffers[ST_BUFFER_FRONT])
        present(drawable, pipe, ST_BUFFER_FRONT, NULL);
    unlock_after_callbacks(drawable);
}

/* A front end's call on a drawable, which may come from a thread without a context. */
struct visit {
    struct st_drawable *drawable;
    struct pipe_context *pipe;
    bool owns_pipe;
    fpmode caller_mode;
};

static bool begin_visit(struct visit *visit, struct st_drawable *drawable)
{
    struct st_context *ctx = st_current_context();

    st_finish();
    visit->pipe = ctx ? ctx->pipe : swrast_screen()->create_context();
    if (!visit->pipe)
        return false;
    visit->drawable = drawable;
    visit->owns_pipe = !ctx;
    visit->caller_mode = fpmode_enter();
    lock_for_callbacks(drawable);
    return true;
}

static void end_visit(const struct visit *visit)
{
    unlock_after_callbacks(visit->drawable);
    if (visit->owns_pipe)
        visit->pipe->destroy(visit->pipe);
    fpmode_leave(visit->caller_mode);
}

static void keep_front(struct st_drawable *drawable, struct pipe_context *pipe,
                       const struct pipe_rect *part)
{
    struct pipe_surface back = {drawable->shown[ST_BUFFER_BACK], drawable->visual.color};
    struct pipe_surface front = {get_buffer(drawable, ST_BUFFER_FRONT), drawable->visual.color};
    if (!back.image || !front.image)
        return;
    struct pipe_rect rect = pipe_image_rect(back.image);
    if (part && !rect_clip(&rect, part))
        return;
    pipe->copy(pipe, &back, &rect, &front, rect.x0, rect.y0, PIPE_ASPECT_COLOR);
    pipe->sync_resource(pipe, front.image, PIPE_READ, "swap");
}

void st_drawable_swap(struct st_drawable *drawable, const struct pipe_rect *rect)
{
    struct visit visit;
    if (!begin_visit(&visit, drawable))
        return;
    hold_size(drawable);
    if (drawable->visual.double_buffered) {
        present(drawable, visit.pipe, ST_BUFFER_BACK, rect);
        capture_swap(st_current_context(), visit.pipe, drawable->shown[ST_BUFFER_BACK]);
        if (!drawable->ops.fetch_front)
            keep_front(drawable, visit.pipe, rect);
        st_drawable_invalidate_front(drawable);
    }
    drawable->size_held = false;
    if (!drawable->ops.sized_at_first_use)
        drawable_poll(drawable);
    end_visit(&visit);
}

struct pipe_resource *st_drawable_color(struct st_drawable *drawable, enum st_buffer buffer)
{
    struct visit visit;
    if (!drawable->formats[buffer] || !begin_visit(&visit, drawable))
        return NULL;
    hold_size(drawable);
    if (buffer == ST_BUFFER_FRONT)
        refresh_front(drawable, visit.pipe);
    struct pipe_resource *image = finish_color(drawable, visit.pipe, buffer);
    end_visit(&visit);
    return image;
}

struct pipe_resource *st_drawable_depth(struct st_drawable *drawable)
{
    struct visit visit;
    if (!drawable->formats[ATTACHMENT_DEPTH] || !begin_visit(&visit, drawable))
        return NULL;
    struct pipe_resource *image = get_buffer(drawable, ATTACHMENT_DEPTH);
    if (image) {
        visit.pipe->sync_resource(visit.pipe, image, PIPE_READ | PIPE_WRITE, "expose depth buffer");
        pipe_image_expose(image);
    }
    end_visit(&visit);
    return image;
}

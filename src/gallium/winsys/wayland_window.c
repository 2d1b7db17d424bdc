#include "wayland_window.h"

#include "fourcc.h"
#include "u_clock.h"
#include "u_settings.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>
#include <wayland-client.h>
#include <wayland-egl-backend.h>

enum { MAX_BUFFERS = 4, PATIENCE_MS = 1000 };

struct wayland_display {
    atomic_uint references;
    struct wl_display *connection;
    bool owned;
    struct wl_event_queue *queue;
    struct wl_shm *shm;
    bool shows[PIPE_FORMAT_COUNT];
};

struct slot {
    struct mapped_buffer *pixels; /* NULL, with `buffer`, in an empty slot */
    struct wl_buffer *buffer;
    bool busy;
};

struct wayland_window {
    struct wayland_display *display; /* NULL once detached */
    enum pipe_format format;
    struct wl_event_queue *queue;
    struct wl_shm *shm;         /* a wrapper on `queue` */
    struct wl_surface *surface; /* the same */
    struct wl_callback *frame_callback;
    struct slot slots[MAX_BUFFERS];

    pthread_mutex_t lock;         /* guards the rest */
    struct wl_egl_window *native; /* NULL once the program has destroyed it */
    int width, height, dx, dy;
};

/* wl_shm has its own numbers for the two formats that every compositor shows. */
static uint32_t shm_code(enum pipe_format format)
{
    if (format == PIPE_FORMAT_B8G8R8A8_UNORM)
        return WL_SHM_FORMAT_ARGB8888;
    if (format == PIPE_FORMAT_B8G8R8X8_UNORM)
        return WL_SHM_FORMAT_XRGB8888;
    return fourcc_from_format(format);
}

static void on_format(void *data, struct wl_shm *shm, uint32_t code)
{
    struct wayland_display *display = data;
    for (unsigned i = 0; fourcc_at(i); i++) {
        enum pipe_format format = fourcc_to_format(fourcc_at(i));
        display->shows[format] |= shm_code(format) == code;
    }
}

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version)
{
    static const struct wl_shm_listener listener = {on_format};
    struct wayland_display *display = data;
    if (display->shm || strcmp(interface, wl_shm_interface.name) != 0)
        return;
    display->shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
    if (display->shm)
        wl_shm_add_listener(display->shm, &listener, display);
}

static void on_global_removed(void *data, struct wl_registry *registry, uint32_t name)
{
}

static void *wrap_on_queue(void *proxy, struct wl_event_queue *queue)
{
    void *wrapper = queue ? wl_proxy_create_wrapper(proxy) : NULL;
    if (wrapper)
        wl_proxy_set_queue(wrapper, queue);
    return wrapper;
}

static bool bind_shm(struct wayland_display *display)
{
    static const struct wl_registry_listener listener = {on_global, on_global_removed};
    display->queue = wl_display_create_queue(display->connection);
    struct wl_display *wrapper = wrap_on_queue(display->connection, display->queue);
    if (!wrapper)
        return false;
    struct wl_registry *registry = wl_display_get_registry(wrapper);
    wl_proxy_wrapper_destroy(wrapper);
    if (!registry)
        return false;
    wl_registry_add_listener(registry, &listener, display);
    /* The first round trip brings the globals, and the second the formats. */
    bool bound = wl_display_roundtrip_queue(display->connection, display->queue) >= 0 &&
                 display->shm &&
                 wl_display_roundtrip_queue(display->connection, display->queue) >= 0;
    wl_registry_destroy(registry);
    return bound;
}

struct wayland_display *wayland_display_open(struct wl_display *connection)
{
    struct wayland_display *display = malloc(sizeof *display);
    if (!display)
        return NULL;
    *display = (struct wayland_display){1, connection ? connection : wl_display_connect(NULL),
                                        !connection};
    if (!display->connection) {
        debug_log(DEBUG_ERRORS, "cannot connect to WAYLAND_DISPLAY in XDG_RUNTIME_DIR: %s",
                  strerror(errno));
        free(display);
        return NULL;
    }
    if (bind_shm(display))
        return display;
    debug_log(DEBUG_ERRORS, "the compositor does not answer, or has no wl_shm");
    wayland_display_release(display);
    return NULL;
}

void wayland_display_release(struct wayland_display *display)
{
    if (atomic_fetch_sub(&display->references, 1) != 1)
        return;
    if (display->shm)
        wl_shm_destroy(display->shm);
    if (display->queue)
        wl_event_queue_destroy(display->queue);
    if (display->owned)
        wl_display_disconnect(display->connection);
    free(display);
}

bool wayland_display_shows(const struct wayland_display *display, enum pipe_format format)
{
    return display->shows[format];
}

static void on_resize(struct wl_egl_window *native, void *data)
{
    struct wayland_window *window = data;
    pthread_mutex_lock(&window->lock);
    window->width = native->width;
    window->height = native->height;
    window->dx = native->dx;
    window->dy = native->dy;
    pthread_mutex_unlock(&window->lock);
}

static void forget_native(void *data)
{
    struct wayland_window *window = data;
    pthread_mutex_lock(&window->lock);
    if (window->native) {
        window->native->driver_private = NULL;
        window->native->resize_callback = NULL;
        window->native->destroy_window_callback = NULL;
    }
    window->native = NULL;
    pthread_mutex_unlock(&window->lock);
}

enum wayland_window_state wayland_window_check(const struct wl_egl_window *native)
{
    /* Other Wayland objects, which are passed by mistake, have a pointer in place of the version.
     */
    if (!native || native->version < WL_EGL_WINDOW_VERSION || native->version > UINT8_MAX)
        return WAYLAND_WINDOW_INVALID;
    return native->driver_private ? WAYLAND_WINDOW_TAKEN : WAYLAND_WINDOW_FREE;
}

struct wayland_window *wayland_window_create(struct wayland_display *display,
                                             struct wl_egl_window *native, enum pipe_format format)
{
    struct wayland_window *window = malloc(sizeof *window);
    if (!window)
        return NULL;
    struct wl_event_queue *queue = wl_display_create_queue(display->connection);
    *window = (struct wayland_window){
        .display = display,
        .format = format,
        .queue = queue,
        .shm = wrap_on_queue(display->shm, queue),
        .surface = wrap_on_queue(native->surface, queue),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .native = native,
        .width = native->width,
        .height = native->height,
    };
    display->references++;
    native->driver_private = window;
    native->resize_callback = on_resize;
    native->destroy_window_callback = forget_native;
    if (window->shm && window->surface)
        return window;
    wayland_window_destroy(window);
    return NULL;
}

static void empty_slot(struct slot *slot)
{
    if (slot->buffer)
        wl_buffer_destroy(slot->buffer);
    mapped_buffer_assign(&slot->pixels, NULL);
    *slot = (struct slot){0};
}

void wayland_window_detach(struct wayland_window *window)
{
    if (!window->display)
        return;
    forget_native(window);
    for (unsigned i = 0; i < MAX_BUFFERS; i++)
        empty_slot(&window->slots[i]);
    if (window->frame_callback)
        wl_callback_destroy(window->frame_callback);
    if (window->surface)
        wl_proxy_wrapper_destroy(window->surface);
    if (window->shm)
        wl_proxy_wrapper_destroy(window->shm);
    if (window->queue)
        wl_event_queue_destroy(window->queue);
    wayland_display_release(window->display);
    window->display = NULL;
}

void wayland_window_destroy(struct wayland_window *window)
{
    wayland_window_detach(window);
    pthread_mutex_destroy(&window->lock);
    free(window);
}

bool wayland_window_size(struct wayland_window *window, uint32_t *width, uint32_t *height)
{
    pthread_mutex_lock(&window->lock);
    bool exists = window->native && !wl_display_get_error(window->display->connection);
    *width = window->width;
    *height = window->height;
    pthread_mutex_unlock(&window->lock);
    return exists;
}

/* Handles the window's events, after waiting up to `timeout_ms` for some. False on a failure. */
static bool handle_events(struct wayland_window *window, int timeout_ms)
{
    struct wl_display *connection = window->display->connection;
    if (wl_display_prepare_read_queue(connection, window->queue) == 0) {
        struct pollfd socket = {wl_display_get_fd(connection), POLLIN};
        if (wl_display_flush(connection) < 0 && errno == EAGAIN)
            socket.events |= POLLOUT;
        if (poll(&socket, 1, timeout_ms) > 0 && socket.revents & ~POLLOUT)
            wl_display_read_events(connection);
        else
            wl_display_cancel_read(connection);
    }
    return wl_display_dispatch_queue_pending(connection, window->queue) >= 0;
}

static void wait_until(struct wayland_window *window,
                       bool (*is_ready)(const struct wayland_window *window))
{
    int64_t deadline = (int64_t)(clock_ns() / 1000000) + PATIENCE_MS, left = PATIENCE_MS;
    while (left > 0 && !is_ready(window) && handle_events(window, (int)left))
        left = deadline - (int64_t)(clock_ns() / 1000000);
}

static void on_release(void *data, struct wl_buffer *buffer)
{
    ((struct slot *)data)->busy = false;
}

static void fill_slot(struct wayland_window *window, struct slot *slot, uint32_t width,
                      uint32_t height)
{
    static const struct wl_buffer_listener listener = {on_release};
    int file;
    slot->pixels = mapped_buffer_allocate(window->format, width, height, &file);
    if (!slot->pixels)
        return;
    int32_t stride = (int32_t)slot->pixels->layout.stride;
    struct wl_shm_pool *pool = wl_shm_create_pool(window->shm, file, stride * (int32_t)height);
    close(file);
    if (pool) {
        slot->buffer = wl_shm_pool_create_buffer(pool, 0, (int32_t)width, (int32_t)height, stride,
                                                 shm_code(window->format));
        wl_shm_pool_destroy(pool);
    }
    if (slot->buffer)
        wl_buffer_add_listener(slot->buffer, &listener, slot);
    else
        empty_slot(slot);
}

static bool has_idle_slot(const struct wayland_window *window)
{
    for (unsigned i = 0; i < MAX_BUFFERS; i++)
        if (!window->slots[i].busy)
            return true;
    return false;
}

/* The idle buffer that was shown last is best, and an empty slot is next. If the compositor keeps
 * every buffer, the oldest is given up. */
static int64_t merit(const struct slot *slot)
{
    if (!slot->pixels)
        return 0;
    return slot->busy ? -(int64_t)slot->pixels->frame - 1 : (int64_t)slot->pixels->frame + 1;
}

struct mapped_buffer *wayland_window_take(struct wayland_window *window, uint32_t width,
                                          uint32_t height)
{
    if (!window->display || !handle_events(window, 0))
        return NULL;
    wait_until(window, has_idle_slot);
    struct slot *best = window->slots;
    for (struct slot *slot = window->slots; slot < window->slots + MAX_BUFFERS; slot++) {
        if (slot->pixels && !slot->busy &&
            (slot->pixels->layout.width != width || slot->pixels->layout.height != height))
            empty_slot(slot);
        if (merit(slot) > merit(best))
            best = slot;
    }
    if (best->busy)
        empty_slot(best);
    if (!best->pixels)
        fill_slot(window, best, width, height);
    return best->pixels;
}

static void on_frame(void *data, struct wl_callback *callback, uint32_t time)
{
    ((struct wayland_window *)data)->frame_callback = NULL;
    wl_callback_destroy(callback);
}

static bool frame_is_due(const struct wayland_window *window)
{
    return !window->frame_callback;
}

void wayland_window_wait_for_frame(struct wayland_window *window)
{
    if (window->display)
        wait_until(window, frame_is_due);
}

static void ask_for_frame(struct wayland_window *window)
{
    static const struct wl_callback_listener listener = {on_frame};
    window->frame_callback = wl_surface_frame(window->surface);
    if (window->frame_callback)
        wl_callback_add_listener(window->frame_callback, &listener, window);
}

static void attach(struct wayland_window *window, struct slot *slot)
{
    int dx = window->dx, dy = window->dy;
    if ((dx || dy) && wl_surface_get_version(window->surface) >= WL_SURFACE_OFFSET_SINCE_VERSION) {
        wl_surface_offset(window->surface, dx, dy);
        dx = dy = 0;
    }
    wl_surface_attach(window->surface, slot->buffer, dx, dy);
    slot->busy = true;
    window->dx = window->dy = 0;
    window->native->attached_width = (int)slot->pixels->layout.width;
    window->native->attached_height = (int)slot->pixels->layout.height;
}

static void report_damage(struct wl_surface *surface, const struct buffer_layout *layout,
                          const struct wayland_frame *frame)
{
    if (!frame->damage_count ||
        wl_surface_get_version(surface) < WL_SURFACE_DAMAGE_BUFFER_SINCE_VERSION) {
        wl_surface_damage(surface, 0, 0, INT32_MAX, INT32_MAX);
        return;
    }
    int64_t width = layout->width, height = layout->height;
    for (unsigned i = 0; i < frame->damage_count; i++) {
        const int32_t *rect = frame->damage + 4 * (size_t)i;
        int64_t x0 = MAX(rect[0], 0), x1 = MIN((int64_t)rect[0] + rect[2], width);
        int64_t y0 = MAX(rect[1], 0), y1 = MIN((int64_t)rect[1] + rect[3], height);
        if (x0 < x1 && y0 < y1)
            wl_surface_damage_buffer(surface, x0, height - y1, x1 - x0, y1 - y0);
    }
}

void wayland_window_post(struct wayland_window *window, const struct mapped_buffer *pixels,
                         const struct wayland_frame *frame)
{
    pthread_mutex_lock(&window->lock);
    for (struct slot *slot = window->slots; slot < window->slots + MAX_BUFFERS; slot++) {
        if (slot->pixels != pixels || !window->native)
            continue;
        if (frame->throttle && !window->frame_callback)
            ask_for_frame(window);
        attach(window, slot);
        report_damage(window->surface, &pixels->layout, frame);
        wl_surface_commit(window->surface);
        wl_display_flush(window->display->connection);
    }
    pthread_mutex_unlock(&window->lock);
}

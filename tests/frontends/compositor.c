#include "compositor.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>
#include <wayland-server.h>

enum { REFRESH_MS = 5 };

static struct compositor_record compositor;
static pthread_mutex_t dispatching = PTHREAD_MUTEX_INITIALIZER;
static bool running;

static struct wl_display *server;
static pthread_t thread;
static int stop_pipe[2];
static struct wl_event_source *refresh;
static struct wl_resource *attached, *shown, *requested_callback, *due_callback;
static int32_t damage[4];

static void read_corners(struct wl_resource *resource, uint32_t *first, uint32_t *last)
{
    struct wl_shm_buffer *buffer = wl_shm_buffer_get(resource);
    size_t bytes = wl_shm_buffer_get_format(buffer) == WL_SHM_FORMAT_RGB565 ? 2 : 4;
    const char *top = wl_shm_buffer_get_data(buffer);
    *first = *last = 0;
    memcpy(first, top, bytes);
    memcpy(last,
           top + (size_t)wl_shm_buffer_get_stride(buffer) * (wl_shm_buffer_get_height(buffer) - 1) +
               bytes * (wl_shm_buffer_get_width(buffer) - 1),
           bytes);
}

static void forget_resource(struct wl_resource *resource)
{
    struct wl_resource **slots[] = {&attached, &shown, &requested_callback, &due_callback};
    for (size_t i = 0; i < sizeof slots / sizeof *slots; i++)
        if (*slots[i] == resource)
            *slots[i] = NULL;
}

static void on_buffer_destroyed(struct wl_listener *listener, void *resource)
{
    forget_resource(resource);
    compositor.live_buffers--;
    free(listener);
}

static void on_attach(struct wl_client *client, struct wl_resource *surface,
                      struct wl_resource *buffer, int32_t x, int32_t y)
{
    if (!wl_resource_get_destroy_listener(buffer, on_buffer_destroyed)) {
        struct wl_listener *listener = malloc(sizeof *listener);
        listener->notify = on_buffer_destroyed;
        wl_resource_add_destroy_listener(buffer, listener);
        compositor.live_buffers++;
    }
    attached = buffer;
    compositor.dx = x;
    compositor.dy = y;
}

static void on_damage(struct wl_client *client, struct wl_resource *surface, int32_t x, int32_t y,
                      int32_t width, int32_t height)
{
}

static void on_damage_buffer(struct wl_client *client, struct wl_resource *surface, int32_t x,
                             int32_t y, int32_t width, int32_t height)
{
    memcpy(damage, (int32_t[]){x, y, width, height}, sizeof damage);
}

static void on_frame(struct wl_client *client, struct wl_resource *surface, uint32_t id)
{
    requested_callback = wl_resource_create(client, &wl_callback_interface, 1, id);
    wl_resource_set_implementation(requested_callback, NULL, NULL, forget_resource);
    compositor.frame_requests++;
}

static int on_refresh(void *data)
{
    if (due_callback) {
        wl_callback_send_done(due_callback, 0);
        wl_resource_destroy(due_callback);
    }
    return 0;
}

static void release_shown(void)
{
    uint32_t first, last;
    read_corners(shown, &first, &last);
    compositor.spoilt_buffers += first != compositor.top_left || last != compositor.bottom_right;
    wl_buffer_send_release(shown);
}

static void on_commit(struct wl_client *client, struct wl_resource *surface)
{
    compositor.commits++;
    compositor.early_commits += due_callback != NULL;
    if (requested_callback) {
        due_callback = requested_callback;
        wl_event_source_timer_update(refresh, REFRESH_MS);
    }
    if (shown)
        release_shown();
    shown = attached;
    attached = requested_callback = NULL;
    struct wl_shm_buffer *buffer = wl_shm_buffer_get(shown);
    compositor.width = wl_shm_buffer_get_width(buffer);
    compositor.height = wl_shm_buffer_get_height(buffer);
    compositor.format = wl_shm_buffer_get_format(buffer);
    read_corners(shown, &compositor.top_left, &compositor.bottom_right);
    memcpy(compositor.damage, damage, sizeof damage);
    memset(damage, 0, sizeof damage);
}

static void on_destroy(struct wl_client *client, struct wl_resource *surface)
{
    wl_resource_destroy(surface);
}

static void on_create_surface(struct wl_client *client, struct wl_resource *factory, uint32_t id)
{
    static const struct wl_surface_interface requests = {.destroy = on_destroy,
                                                         .attach = on_attach,
                                                         .damage = on_damage,
                                                         .frame = on_frame,
                                                         .commit = on_commit,
                                                         .damage_buffer = on_damage_buffer};
    wl_resource_set_implementation(
        wl_resource_create(client, &wl_surface_interface, wl_resource_get_version(factory), id),
        &requests, NULL, NULL);
}

static void on_bind(struct wl_client *client, void *data, uint32_t version, uint32_t id)
{
    static const struct wl_compositor_interface requests = {on_create_surface};
    wl_resource_set_implementation(
        wl_resource_create(client, &wl_compositor_interface, (int)version, id), &requests, NULL,
        NULL);
}

static int on_stop(int file, uint32_t mask, void *data)
{
    running = false;
    return 0;
}

static void *serve(void *data)
{
    struct wl_event_loop *loop = wl_display_get_event_loop(server);
    struct wl_event_source *stop =
        wl_event_loop_add_fd(loop, stop_pipe[0], WL_EVENT_READABLE, on_stop, NULL);
    refresh = wl_event_loop_add_timer(loop, on_refresh, NULL);
    for (running = true; running;) {
        poll(&(struct pollfd){wl_event_loop_get_fd(loop), POLLIN}, 1, -1);
        pthread_mutex_lock(&dispatching);
        wl_event_loop_dispatch(loop, 0);
        pthread_mutex_unlock(&dispatching);
        wl_display_flush_clients(server);
    }
    wl_event_source_remove(stop);
    wl_event_source_remove(refresh);
    wl_display_destroy_clients(server);
    wl_display_destroy(server);
    return NULL;
}

struct compositor_record compositor_record(void)
{
    pthread_mutex_lock(&dispatching);
    struct compositor_record copy = compositor;
    pthread_mutex_unlock(&dispatching);
    return copy;
}

int compositor_start(void)
{
    int ends[2];
    compositor = (struct compositor_record){0};
    server = wl_display_create();
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0 || pipe(stop_pipe) != 0)
        abort();
    wl_display_init_shm(server);
    wl_display_add_shm_format(server, WL_SHM_FORMAT_RGB565);
    wl_global_create(server, &wl_compositor_interface, 4, NULL, on_bind);
    wl_client_create(server, ends[0]);
    pthread_create(&thread, NULL, serve, NULL);
    return ends[1];
}

void compositor_stop(void)
{
    if (!server)
        return;
    close(stop_pipe[1]);
    pthread_join(thread, NULL);
    close(stop_pipe[0]);
    server = NULL;
}

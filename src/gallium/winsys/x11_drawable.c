#include "x11_drawable.h"

#include "mapped_buffer.h"
#include "u_clock.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>
#include <xcb/shm.h>

enum {
    REPLY_BYTES = 32,
    ROW_ALIGNMENT = 64,
    STRIP_BYTES = 250000, /* within the longest request of the core protocol */
    /* A resize through another connection leaves no trace on ours, so sizes are trusted no longer.
     */
    SIZE_LIFETIME_NS = 50 * 1000 * 1000,
    PERIOD_LIFETIME_NS = 2 * 1000 * 1000 * 1000,
    /* Virtual screens give no rate, or an absurd one. */
    USUAL_PERIOD_NS = 1000 * 1000 * 1000 / 60,
    SHORTEST_PERIOD_NS = 1000 * 1000,
    LONGEST_PERIOD_NS = 100 * 1000 * 1000,
};

struct x11_drawable {
    atomic_uint references;
    struct x11_display *display;
    xcb_drawable_t id;
    xcb_gcontext_t gc;
    xcb_window_t root;
    unsigned depth;
    enum pipe_format format;
    bool is_window;
    atomic_bool cannot_share;
    _Atomic uint64_t last_image; /* its place among the display's images_sent */
    _Atomic uint64_t period, period_time, frame_due;

    pthread_mutex_t lock; /* guards the rest, and is never held across a request */
    uint32_t width, height;
    bool gone;
    uint64_t query_time;
    uint64_t quiet_bytes;   /* what the connection has read, if nothing came but the last answer */
    unsigned last_sequence; /* of our last request */
    bool others_asked;      /* the application has made requests since the last query */
};

struct segment {
    struct x11_drawable *drawable;
    xcb_shm_seg_t id;
    uint8_t *address;
    size_t size;
};

struct x11_pixels x11_pixels_of(const struct pipe_resource *image)
{
    const struct pipe_image_desc *desc = &image->desc;
    return (struct x11_pixels){pipe_formats[desc->format].linear,
                               pipe_texel_address(image, 0, 0, (int32_t)desc->height - 1, 0),
                               -(ptrdiff_t)image->levels[0].row_stride, desc->width, desc->height};
}

struct x11_drawable *x11_drawable_create(struct x11_display *display, xcb_drawable_t id,
                                         const struct x11_drawable_info *info,
                                         enum pipe_format format)
{
    xcb_connection_t *connection = display->connection;
    struct x11_drawable *drawable = malloc(sizeof *drawable);
    if (!drawable)
        return NULL;
    X11_HOLD(display);
    *drawable = (struct x11_drawable){
        .references = 1,
        .display = display,
        .id = id,
        .gc = xcb_generate_id(connection),
        .root = x11_display_screen(display, info->screen)->root,
        .depth = info->depth,
        .format = format,
        .is_window = info->is_window,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .width = info->width,
        .height = info->height,
    };
    display->references++;
    const uint32_t no_exposures = 0;
    x11_ignore(connection, xcb_create_gc_checked(connection, drawable->gc, id,
                                                 XCB_GC_GRAPHICS_EXPOSURES, &no_exposures));
    return drawable;
}

void x11_drawable_release(struct x11_drawable *drawable)
{
    if (atomic_fetch_sub(&drawable->references, 1) != 1)
        return;
    xcb_connection_t *connection = drawable->display->connection;
    if (connection) {
        X11_HOLD(drawable->display);
        x11_ignore(connection, xcb_free_gc_checked(connection, drawable->gc));
    }
    x11_display_release(drawable->display);
    pthread_mutex_destroy(&drawable->lock);
    free(drawable);
}

struct x11_display *x11_drawable_display(const struct x11_drawable *drawable)
{
    return drawable->display;
}

/* A gap in the sequence numbers is a request of the application's, which may have been a resize. */
static void note_request(struct x11_drawable *drawable, unsigned sequence)
{
    pthread_mutex_lock(&drawable->lock);
    drawable->others_asked |= sequence != drawable->last_sequence + 1;
    drawable->last_sequence = sequence;
    pthread_mutex_unlock(&drawable->lock);
}

static void query_geometry(struct x11_drawable *drawable, xcb_connection_t *connection)
{
    X11_HOLD(drawable->display);
    uint64_t images = drawable->display->images_sent, bytes_read = xcb_total_read(connection);
    uint64_t time = clock_ns();
    xcb_get_geometry_cookie_t cookie = xcb_get_geometry(connection, drawable->id);
    xcb_get_geometry_reply_t *geometry = xcb_get_geometry_reply(connection, cookie, NULL);
    x11_display_note_shown(drawable->display, images);

    pthread_mutex_lock(&drawable->lock);
    drawable->gone = !geometry;
    if (geometry) {
        drawable->width = geometry->width;
        drawable->height = geometry->height;
    }
    drawable->query_time = time;
    drawable->quiet_bytes = bytes_read + REPLY_BYTES;
    drawable->last_sequence = cookie.sequence;
    drawable->others_asked = false;
    pthread_mutex_unlock(&drawable->lock);
    free(geometry);
}

/* The application learns of a resize by reading an event, or causes one by a request. */
static bool size_in_doubt(struct x11_drawable *drawable, xcb_connection_t *connection)
{
    X11_HOLD(drawable->display);
    /* This request only reveals the sequence number, and waits in the buffer. */
    note_request(drawable, xcb_no_operation(connection).sequence);
    uint64_t bytes_read = xcb_total_read(connection);
    pthread_mutex_lock(&drawable->lock);
    bool doubt = drawable->others_asked || bytes_read != drawable->quiet_bytes ||
                 clock_ns() - drawable->query_time > SIZE_LIFETIME_NS;
    pthread_mutex_unlock(&drawable->lock);
    return doubt;
}

bool x11_drawable_size(struct x11_drawable *drawable, bool insist, uint32_t *width,
                       uint32_t *height)
{
    xcb_connection_t *connection = drawable->display->connection;
    if (connection && drawable->is_window && (insist || size_in_doubt(drawable, connection)))
        query_geometry(drawable, connection);
    pthread_mutex_lock(&drawable->lock);
    *width = drawable->width;
    *height = drawable->height;
    bool exists = connection && !(drawable->is_window && drawable->gone);
    pthread_mutex_unlock(&drawable->lock);
    return exists;
}

static void wait_for_images(struct x11_drawable *drawable, uint64_t images)
{
    xcb_connection_t *connection = drawable->display->connection;
    if (connection && drawable->display->images_shown < images)
        query_geometry(drawable, connection);
}

void x11_drawable_wait(struct x11_drawable *drawable)
{
    wait_for_images(drawable, drawable->display->images_sent);
}

static uint64_t refresh_period(struct x11_drawable *drawable)
{
    if (!drawable->period || clock_ns() - drawable->period_time > PERIOD_LIFETIME_NS) {
        uint64_t period = x11_refresh_period(drawable->display, drawable->root);
        bool credible = period >= SHORTEST_PERIOD_NS && period <= LONGEST_PERIOD_NS;
        drawable->period = credible ? period : USUAL_PERIOD_NS;
        drawable->period_time = clock_ns();
    }
    return drawable->period;
}

/* A frame that is late goes at once. If it is only a little late, the next keeps to the beat. */
void x11_drawable_pace(struct x11_drawable *drawable, unsigned interval)
{
    uint64_t period = refresh_period(drawable), now = clock_ns();
    uint64_t due = drawable->frame_due + period * interval;
    if (!drawable->frame_due || now > due + period / 2)
        due = now;
    drawable->frame_due = due;
    sleep_until_ns(due);
}

static void acquire_segment(void *owner)
{
    struct x11_drawable *drawable = ((struct segment *)owner)->drawable;
    wait_for_images(drawable, drawable->last_image);
}

static void release_segment(void *owner)
{
    struct segment *segment = owner;
    xcb_connection_t *connection = segment->drawable->display->connection;
    if (connection) {
        X11_HOLD(segment->drawable->display);
        x11_ignore(connection, xcb_shm_detach_checked(connection, segment->id));
        xcb_flush(connection);
    }
    munmap(segment->address, segment->size);
    x11_drawable_release(segment->drawable);
    free(segment);
}

/* Memory goes by descriptor: System V identifiers mean something else in another container. */
static bool can_pass_memory(xcb_connection_t *connection)
{
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    if (getsockname(xcb_get_file_descriptor(connection), (struct sockaddr *)&address, &length) ||
        address.ss_family != AF_UNIX)
        return false;
    const xcb_query_extension_reply_t *extension = xcb_get_extension_data(connection, &xcb_shm_id);
    return extension && extension->present;
}

static bool attach_segment(struct segment *segment, xcb_connection_t *connection)
{
    int file = shared_memory_create(segment->size);
    if (file < 0)
        return false;
    segment->address =
        mmap(NULL, segment->size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, file, 0);
    if (segment->address == MAP_FAILED) {
        close(file);
        return false;
    }
    segment->id = xcb_generate_id(connection);
    /* XCB closes the descriptor. */
    xcb_generic_error_t *error =
        xcb_request_check(connection, xcb_shm_attach_fd_checked(connection, segment->id, file, 1));
    if (!error)
        return true;
    free(error);
    munmap(segment->address, segment->size);
    segment->drawable->cannot_share = true;
    return false;
}

bool x11_drawable_share_memory(struct x11_drawable *drawable, uint32_t width, uint32_t height,
                               struct pipe_external_memory *memory)
{
    xcb_connection_t *connection = drawable->display->connection;
    X11_HOLD(drawable->display);
    if (!connection || drawable->cannot_share || !height || !can_pass_memory(connection))
        return false;
    size_t stride =
        ALIGN_UP((size_t)width * pipe_formats[drawable->format].block_bytes, ROW_ALIGNMENT);
    struct segment *segment = malloc(sizeof *segment);
    if (!segment)
        return false;
    *segment = (struct segment){drawable, .size = stride * height + ROW_ALIGNMENT};
    if (!attach_segment(segment, connection)) {
        free(segment);
        return false;
    }
    drawable->references++;
    *memory = (struct pipe_external_memory){segment->address + stride * (height - 1),
                                            -(int32_t)stride,
                                            segment,
                                            acquire_segment,
                                            release_segment,
                                            .only_read = true};
    return true;
}

static size_t wire_stride(const struct x11_drawable *drawable, uint32_t width)
{
    return ALIGN_UP((size_t)width * pipe_formats[drawable->format].block_bytes, 4);
}

/* Sends pixels through the socket, and returns the last sequence number used. */
static unsigned put_strips(const struct x11_drawable *drawable, xcb_connection_t *connection,
                           xcb_drawable_t target, const struct x11_pixels *pixels,
                           xcb_rectangle_t area)
{
    size_t stride = wire_stride(drawable, area.width);
    unsigned strip_rows = MIN(STRIP_BYTES / stride, area.height), sequence = 0;
    uint8_t *strip = calloc(strip_rows, stride);
    const uint8_t *left = pixels->top + area.x * pipe_formats[pixels->format].block_bytes;
    for (unsigned done = 0; strip && done < area.height; done += strip_rows) {
        unsigned rows = MIN(strip_rows, area.height - done), y = area.y + done;
        for (unsigned row = 0; row < rows; row++)
            pipe_format_convert(pixels->format, left + (ptrdiff_t)(y + row) * pixels->stride,
                                drawable->format, strip + row * stride, area.width);
        sequence = xcb_put_image_checked(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, target,
                                         drawable->gc, area.width, rows, area.x, (int16_t)y, 0,
                                         drawable->depth, rows * stride, strip)
                       .sequence;
        xcb_discard_reply(connection, sequence);
    }
    free(strip);
    return sequence;
}

static unsigned put_shared(const struct x11_drawable *drawable, xcb_connection_t *connection,
                           const struct segment *segment, const struct x11_pixels *pixels,
                           xcb_rectangle_t area)
{
    xcb_void_cookie_t cookie = xcb_shm_put_image_checked(
        connection, drawable->id, drawable->gc,
        pixels->stride / pipe_formats[pixels->format].block_bytes, pixels->height, area.x, area.y,
        area.width, area.height, area.x, area.y, drawable->depth, XCB_IMAGE_FORMAT_Z_PIXMAP, 0,
        segment->id, 0);
    x11_ignore(connection, cookie);
    return cookie.sequence;
}

void x11_drawable_put(struct x11_drawable *drawable, const struct pipe_resource *image,
                      const struct pipe_rect *rect)
{
    xcb_connection_t *connection = drawable->display->connection;
    struct x11_pixels pixels = x11_pixels_of(image);
    int32_t width = (int32_t)pixels.width, height = (int32_t)pixels.height;
    struct pipe_rect part = {0, 0, width, height};
    if (!connection || !rect_clip(&part, rect ? rect : &part))
        return;
    xcb_rectangle_t area = {part.x0, height - part.y1, part.x1 - part.x0, part.y1 - part.y0};

    const struct segment *segment = image->external.owner;
    X11_HOLD(drawable->display);
    if (image->external.release == release_segment && segment->drawable == drawable)
        note_request(drawable, put_shared(drawable, connection, segment, &pixels, area));
    else
        note_request(drawable, put_strips(drawable, connection, drawable->id, &pixels, area));
    drawable->last_image = ++drawable->display->images_sent;
    xcb_flush(connection);
}

/* GetImage refuses a window that is partly off the screen, and gives rubbish where it is covered.
 * CopyArea does neither, so the window is first copied over the old pixels in a pixmap. */
static xcb_pixmap_t snapshot_window(const struct x11_drawable *drawable,
                                    xcb_connection_t *connection, const struct x11_pixels *pixels)
{
    xcb_rectangle_t area = {0, 0, pixels->width, pixels->height};
    xcb_pixmap_t copy = xcb_generate_id(connection);
    x11_ignore(connection, xcb_create_pixmap_checked(connection, drawable->depth, copy,
                                                     drawable->root, area.width, area.height));
    put_strips(drawable, connection, copy, pixels, area);
    x11_ignore(connection, xcb_copy_area_checked(connection, drawable->id, copy, drawable->gc, 0, 0,
                                                 0, 0, area.width, area.height));
    return copy;
}

void x11_drawable_get(struct x11_drawable *drawable, const struct x11_pixels *pixels)
{
    xcb_connection_t *connection = drawable->display->connection;
    if (!connection)
        return;
    X11_HOLD(drawable->display);
    xcb_drawable_t source =
        drawable->is_window ? snapshot_window(drawable, connection, pixels) : drawable->id;
    xcb_get_image_cookie_t cookie = xcb_get_image(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, source, 0,
                                                  0, pixels->width, pixels->height, UINT32_MAX);
    if (drawable->is_window)
        x11_ignore(connection, xcb_free_pixmap_checked(connection, source));
    xcb_get_image_reply_t *reply = xcb_get_image_reply(connection, cookie, NULL);
    size_t stride = wire_stride(drawable, pixels->width);
    if (reply && (size_t)xcb_get_image_data_length(reply) >= stride * pixels->height)
        for (uint32_t y = 0; y < pixels->height; y++)
            pipe_format_convert(drawable->format, xcb_get_image_data(reply) + y * stride,
                                pixels->format, pixels->top + y * pixels->stride, pixels->width);
    free(reply);
}

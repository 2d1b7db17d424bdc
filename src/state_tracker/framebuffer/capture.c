#include "framebuffer/capture.h"

#include "framebuffer/objects.h"
#include "u_png.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    pthread_once_t once;
    char folder[PATH_MAX]; /* absolute, since the program may change its own; empty when off */
    atomic_uint frames;
    atomic_bool complained;
} capture = {PTHREAD_ONCE_INIT};

/* The user asked for pictures, and so is told, once, why there are none. */
static void complain(const char *path)
{
    if (!atomic_exchange(&capture.complained, true))
        fprintf(stderr, "indium: INDIUM_CAPTURE cannot write %s: %s\n", path, strerror(errno));
}

static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    mkdir(path, 0777);
}

static void open_folder(void)
{
    const char *setting = secure_getenv("INDIUM_CAPTURE");
    if (!setting || !*setting)
        return;
    char *path = strdup(setting);
    if (path)
        make_folders(path);
    if (!path || !realpath(path, capture.folder)) {
        capture.folder[0] = '\0';
        complain(setting);
    }
    free(path);
}

static bool capturing(void)
{
    pthread_once(&capture.once, open_folder);
    return capture.folder[0];
}

/* By way of another name, so that a program that is killed leaves no half of a PNG. */
static void save(const uint8_t *rgb, uint32_t width, uint32_t height)
{
    char path[PATH_MAX + NAME_MAX], partial[sizeof path + 32];
    snprintf(path, sizeof path, "%s/%.200s-%06u.png", capture.folder, program_invocation_short_name,
             atomic_fetch_add(&capture.frames, 1));
    snprintf(partial, sizeof partial, "%s.%d.part", path, (int)getpid());
    if (!rgb || !png_write(partial, rgb, width, height) || rename(partial, path) != 0) {
        complain(path);
        unlink(partial);
    }
}

/* Colours are written as they are stored. Integers saturate, and a colour index is a grey. */
static void write_frame(struct pipe_context *pipe, struct pipe_surface surface, uint32_t width,
                        uint32_t height)
{
    const struct pipe_format_info *info = &pipe_formats[surface.format];
    if (!surface.image || !width || !height)
        return;
    size_t pixels = (size_t)width * height;
    uint8_t *rgb = malloc(3 * pixels);
    surface.format = info->linear;
    if (rgb)
        pipe->read_pixels(
            pipe, &surface, &(struct pipe_rect){0, 0, width, height},
            pipe_format_vector(info->integer ? PIPE_CHANNEL_UINT : PIPE_CHANNEL_UNORM, 8, 3), rgb,
            3 * (ptrdiff_t)width);
    for (size_t i = 0; rgb && info->integer && info->channel_count == 1 && i < pixels; i++)
        rgb[3 * i + 1] = rgb[3 * i + 2] = rgb[3 * i];
    save(rgb, width, height);
    free(rgb);
}

static void write_if_drawn(struct st_context *ctx, struct framebuffer *framebuffer,
                           const struct pipe_surface *surface)
{
    if (!framebuffer->drawn_since_capture)
        return;
    framebuffer->drawn_since_capture = false;
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER; /* so that the next draw sets it again */
    write_frame(ctx->pipe, *surface, framebuffer->width, framebuffer->height);
}

void capture_swap(struct st_context *ctx, struct pipe_context *pipe, struct pipe_resource *shown)
{
    if (!capturing() || !shown)
        return;
    if (ctx)
        ctx->framebuffer.has_swapped = true;
    write_frame(pipe, (struct pipe_surface){shown, shown->desc.format}, shown->desc.width,
                shown->desc.height);
}

void capture_front(struct st_context *ctx)
{
    struct framebuffer *framebuffer = ctx->framebuffer.default_draw;
    if (capturing())
        write_if_drawn(ctx, framebuffer, &framebuffer->images[ST_BUFFER_FRONT].surface);
}

void capture_read(struct st_context *ctx, const struct pipe_surface *surface)
{
    const struct st_framebuffer_state *state = &ctx->framebuffer;
    if (!capturing() || state->has_swapped)
        return;
    struct framebuffer *framebuffer = state->read, *drawn = state->default_draw;
    if (framebuffer->drawable && framebuffer->drawable == drawn->drawable) {
        framebuffer->drawn_since_capture = drawn->drawn_since_capture;
        drawn->drawn_since_capture = false;
    }
    write_if_drawn(ctx, framebuffer, surface);
}

void capture_finish(struct st_context *ctx)
{
    struct framebuffer *framebuffer = ctx->framebuffer.draw;
    if (!capturing() || ctx->framebuffer.has_swapped || framebuffer_is_default(framebuffer))
        return;
    framebuffer_update(ctx, framebuffer);
    unsigned points = framebuffer_buffer_points(framebuffer, framebuffer->draw_buffers[0]);
    if (points)
        write_if_drawn(ctx, framebuffer, &framebuffer->images[__builtin_ctz(points)].surface);
}

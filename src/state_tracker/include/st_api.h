/* All that the front ends (GLX, EGL, DRI, OSMesa) see of the core library.
 *
 * It is private to one build: the core and the front ends are installed together. Contexts and
 * drawables are counted inside, so either may be destroyed while it is current. */
#pragma once

#include "pipe_resource.h"

struct st_context;
struct st_drawable;

struct st_visual {
    enum pipe_format color; /* R8_UINT, R16_UINT or R32_UINT means colour index */
    uint8_t index_bits;     /* for colour index only */
    uint8_t depth_bits;     /* 0, 16, 24 or 32 (float) */
    uint8_t stencil_bits;   /* 0 or 8 */
    uint8_t accum_bits;     /* per channel: 0 or 16 */
    uint8_t samples;        /* 0, 2, 4 or 8 */
    bool double_buffered;
    bool srgb_capable;
    bool back_only; /* the single buffer is called the back one, as in an EGL pbuffer */
};

enum st_api { ST_API_COMPAT, ST_API_CORE, ST_API_ES1, ST_API_ES2 };

struct st_context_desc {
    enum st_api api;
    unsigned version; /* 10 * major + minor; the least that is acceptable */
    bool debug, forward_compatible, robust_access, lose_context_on_reset, no_error;
    bool no_flush_on_release;
    /* It may be current on several threads, which take turns. A release then does nothing to it. */
    bool roams;
    /* It calls itself OpenGL 3.1 with ARB_compatibility, though all of the highest version works.
     */
    bool reports_3_1;
    const struct st_visual *visual; /* NULL: the context takes that of each drawable */
    struct st_context *share;
};

enum st_status {
    ST_OK,
    ST_NO_MEMORY,
    ST_BAD_VERSION,
    ST_BAD_FLAGS,
    ST_BAD_MATCH,
    ST_BAD_ACCESS, /* the context is current on another thread */
    ST_BAD_OBJECT,
};

typedef void (*st_proc)(void);

/* The entry point of any gl* function that Indium knows, or NULL. It works in every context. */
EXPORT st_proc st_get_proc_address(const char *name);
/* The names that st_get_proc_address knows, aliases included; NULL past the last. */
EXPORT const char *st_proc_name(unsigned index);
/* The highest version, or 0 if the API is not offered. */
EXPORT unsigned st_max_version(enum st_api api);
EXPORT const char *st_renderer_name(void);

/* Failures say why under INDIUM_DEBUG=errors. */
EXPORT enum st_status st_context_create(const struct st_context_desc *desc,
                                        struct st_context **context);
EXPORT void st_context_destroy(struct st_context *context);
/* `mask` is that of glPushAttrib. */
EXPORT void st_context_copy(struct st_context *source, struct st_context *destination,
                            unsigned mask);
/* A NULL context releases this thread's; NULL drawables give no default framebuffer. */
EXPORT enum st_status st_make_current(struct st_context *context, struct st_drawable *draw,
                                      struct st_drawable *read);
EXPORT struct st_context *st_current_context(void);
/* glFinish for this thread's context, if there is one, allowed in any mode. */
EXPORT void st_finish(void);

enum st_buffer { ST_BUFFER_FRONT, ST_BUFFER_BACK };

/* Every callback is optional, and runs on the thread that made the GL or st_* call. */
struct st_drawable_ops {
    /* Asked at make-current, after each swap, and at glViewport. False keeps the old size. */
    bool (*get_size)(void *owner, uint32_t *width, uint32_t *height);
    /* Supplies a colour buffer's memory, when it is first needed at a size. False, or no callback,
     * gives ordinary memory. Multisampled drawables are resolved into it. */
    bool (*get_memory)(void *owner, enum st_buffer buffer, uint32_t width, uint32_t height,
                       struct pipe_external_memory *memory);
    /* Shows part of a finished buffer: the back one at a swap, the front one at a flush. */
    void (*present)(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect);
    /* Fills the front buffer with what the window or pixmap shows. It is asked before the front
     * buffer is first used after a swap or st_drawable_invalidate_front, so a swap copies nothing.
     * Without it, the core keeps the front buffer itself. */
    void (*fetch_front)(void *owner, struct pipe_resource *image);
    /* The last reference is gone. */
    void (*destroy)(void *owner);
    /* For windows whose size the program sets, as on Wayland: get_size is not asked after a swap,
     * but up to the first use of a buffer, and the size then holds until the next swap. */
    bool sized_at_first_use;
    /* The context that draws to it has finished its queued work. */
    void (*flushed)(void *owner);
    /* For glFinish: returns when the window system has all that was presented. */
    void (*wait)(void *owner);
    /* Takes, or drops, a lock that the other callbacks need and that must come before the core's.
     */
    void (*hold)(void *owner, bool held);
};

EXPORT struct st_drawable *st_drawable_create(const struct st_visual *visual, uint32_t width,
                                              uint32_t height, const struct st_drawable_ops *ops,
                                              void *owner);
EXPORT void st_drawable_destroy(struct st_drawable *drawable);
/* Finishes this thread's context, then presents the back buffer, which keeps its pixels.
 * `rect` is NULL for all of it. */
EXPORT void st_drawable_swap(struct st_drawable *drawable, const struct pipe_rect *rect);
/* Takes a new size, and asks for colour memory again even if the size is the same. */
EXPORT void st_drawable_resize(struct st_drawable *drawable, uint32_t width, uint32_t height);
EXPORT void st_drawable_invalidate_front(struct st_drawable *drawable);
/* Finished buffers, valid until the next resize; NULL if there is none. */
EXPORT struct pipe_resource *st_drawable_color(struct st_drawable *drawable, enum st_buffer buffer);
EXPORT struct pipe_resource *st_drawable_depth(struct st_drawable *drawable);

/* Copies `image` into a level of the current context's texture bound to the GL `target`, as RGB
 * or RGBA. A NULL image empties the level. */
EXPORT enum st_status st_bind_tex_image(unsigned target, int level, bool alpha,
                                        const struct pipe_resource *image);

/* A 2D image that several GL objects and contexts share. It holds a reference to `resource`. */
struct st_image {
    struct pipe_resource *resource;
    unsigned level, layer;
    unsigned internal_format;
};

/* Exports a texture image (`target` is a GL texture target or cube face) or a renderbuffer. */
EXPORT enum st_status st_image_export(struct st_context *context, unsigned target, unsigned name,
                                      unsigned level, unsigned layer, struct st_image *image);
/* Makes an image of `memory`, which can be sampled (see pipe_image_wrap). On failure the memory is
 * still the caller's. */
EXPORT enum st_status st_image_import(enum pipe_format format, uint32_t width, uint32_t height,
                                      const struct pipe_external_memory *memory,
                                      struct st_image *image);
EXPORT void st_image_release(struct st_image *image);
/* Sets how the current context turns a GLeglImageOES into an image; NULL means a bad handle. */
EXPORT void st_context_set_image_lookup(struct st_context *context,
                                        const struct st_image *(*lookup)(void *handle));

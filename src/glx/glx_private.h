/* The GLX vendor library's objects, and what every entry point does first.
 *
 * All of GLX is done in the client: the server needs no GLX extension, and sees only images. One
 * lock guards all objects. It is dropped for every X request, since another thread may hold
 * XLockDisplay or a grab while it waits for the lock; so drawables are freed only as a call ends.
 * libglvnd vouches for context and config handles. The functions carry their public names but are
 * hidden: libglvnd asks for each by name. */
#pragma once

#include "config_match.h"
#include "u_array.h"
#include "u_map.h"
#include "x11_surface.h"

#define GL_GLEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>
#include <GL/glxext.h>
#include <X11/Xproto.h>

#include <GL/glxproto.h>

struct glx_config {
    struct glx_screen *screen;
    struct st_visual visual;
    struct glx_visual *x_visual;
    int values[CONFIG_MAX_RULES];
};

struct glx_visual {
    VisualID id;
    int depth, class;
    enum pipe_format format;
    struct glx_config *config; /* what the visual stands for; other configs may name it too */
    bool settled;              /* the program may know `config` */
};

struct glx_screen {
    struct glx_display *display;
    int number;
    ARRAY_OF(struct glx_visual) visuals;
    ARRAY_OF(struct glx_config) configs; /* made on first use, and never moved afterwards */
};

struct glx_display {
    struct glx_display *next;
    Display *xlib;
    struct x11_display *x11;
    char *host;
    int server_number;
    int major_opcode, first_error; /* 0 if the server has no GLX */
    struct map drawables;          /* by GLXDrawable; each entry holds a reference */
    int screen_count;
    struct glx_screen screens[];
};

struct glx_drawable {
    unsigned references;
    bool discarded; /* it is on a thread's list of those to free */
    struct glx_drawable *next_discarded;
    struct glx_display *display; /* valid while the drawable has a name */
    GLXDrawable id;
    XID native;               /* the same as `id` for a plain window; None for a pbuffer */
    int type;                 /* GLX_WINDOW_BIT, GLX_PIXMAP_BIT or GLX_PBUFFER_BIT */
    struct glx_config config; /* a copy, whose pointers last only as long as the display */
    struct st_drawable *core;
    struct x11_drawable *target; /* NULL for a pbuffer */
    bool was_bound;
    uint32_t width, height; /* at creation */
    unsigned event_mask;
    atomic_uint swap_interval;
    int preserved_contents, largest_pbuffer, texture_format, texture_target, mipmap_texture;
    struct st_drawable *texture_staging;
};

struct glx_context {
    struct st_context *core;
    struct st_context_desc desc;
    Display *xlib;
    int screen, config_id, render_type;
    struct st_visual visual; /* zeroed if it was made with no config */
    atomic_bool current;
    bool destroyed;
    struct glx_drawable *draw, *read;
    GLXDrawable draw_id, read_id; /* as the program named them */
};

extern _Thread_local struct glx_context *glx_current;

/* glx_display.c */

/* Opens an entry point: takes the lock, and declares `display`, which is NULL if memory ran out.
 * When the function returns, the lock is dropped and any error goes to Xlib's handler. */
#define GLX_ENTER(dpy, opcode)                                                \
    __attribute__((cleanup(glx_leave), unused)) struct glx_display *display = \
        glx_enter(dpy, opcode, __func__)
struct glx_display *glx_enter(Display *xlib, unsigned opcode, const char *function);
void glx_leave(struct glx_display *const *display);
/* Drops the lock early, or takes it again. */
void glx_unlock(void);
void glx_relock(void);
/* The open display after `other`, or with NULL the first, that has the server of `display`. */
struct glx_display *glx_next_on_server(const struct glx_display *display,
                                       const struct glx_display *other);

/* Marks an error code as one of GLX's own, not the core protocol's. */
#define GLX_ERROR(code) (0x100 | (code))
/* Raises an X error, and gives its cause under INDIUM_DEBUG=errors. Returns false. */
bool glx_error(int code, XID resource, const char *format, ...) PRINTF_LIKE(3, 4);
#define GLX_FAIL_NULL(...) (glx_error(__VA_ARGS__), NULL)
bool glx_out_of_memory(void);

/* glx_config.c */
/* NULL if there is no such screen, or no memory for its configs. */
struct glx_screen *glx_screen_get(struct glx_display *display, int number);
struct glx_visual *glx_visual_find(struct glx_screen *screen, VisualID id);
/* NULL, with no error, if the visual has no config. */
struct glx_config *glx_config_of_visual(struct glx_display *display, const XVisualInfo *info);
/* A server without GLX has a visual or two for all configs. There a visual takes on the config that
 * it is first handed out for, or with `insist` any later one. False if it stands for another. */
bool glx_visual_claim(struct glx_config *config, bool insist);
int glx_config_value(const struct glx_config *config, int attribute);

/* glx_drawable.c */
/* Also finds what was created on another connection to the same server. */
struct glx_drawable *glx_drawable_find(struct glx_display *display, GLXDrawable id);
/* Also takes on a plain window, with the buffers of `wanted` if that is not NULL and fits it. NULL,
 * with an error, if `id` cannot be drawn to. */
struct glx_drawable *glx_drawable_get(struct glx_display *display, GLXDrawable id,
                                      const struct glx_config *wanted);
void glx_drawable_release(struct glx_drawable *drawable);
/* Frees those that this thread has released for the last time. Drops the lock. */
void glx_free_discarded(void);

/* glx_context.c */
/* Lets go of the display's drawables, if this thread's context is bound to them. */
void glx_context_forget_display(const struct glx_display *display);

/* glx_vendor.c */
/* Neither may be called under the lock. */
bool glx_owns_context(GLXContext context);
void glx_claim_drawable(Display *xlib, GLXDrawable id);

/* What EGL needs of a window system.
 *
 * Each window system is a plug-in, opened when a display of its kind is initialized, so that a
 * program with no display never loads its libraries. EGL's lock is not held across its requests. */
#pragma once

#include "flip_surface.h"

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

struct native_screen;

struct native_visual {
    enum pipe_format color;
    EGLint id, type;
};

struct native_surface {
    struct st_drawable *drawable; /* destroying it frees `handle` */
    void *handle;
    struct flip_surface *flip; /* if the window is one */
};

enum { MAX_NATIVE_VISUALS = 6 };

struct egl_platform {
    /* `display` is NULL, and `screen` negative, for the default. NULL if there is no such screen.
     */
    struct native_screen *(*open)(EGLenum platform, void *display, int screen);
    void (*close)(struct native_screen *screen);
    /* Those to prefer come first. Returns how many. */
    unsigned (*list_visuals)(struct native_screen *screen,
                             struct native_visual visuals[MAX_NATIVE_VISUALS]);
    /* Returns an EGL error code. `type` is EGL_WINDOW_BIT or EGL_PIXMAP_BIT. */
    EGLint (*wrap)(struct native_screen *screen, EGLint type, uintptr_t id,
                   const struct st_visual *visual, struct native_surface *surface);

    /* Optional. Runs before each swap. The rectangles last until it is done. */
    void (*prepare_swap)(void *handle, EGLint interval, const EGLint *damage, EGLint damage_count);
    /* Optional. The surface's handle is destroyed: the program may now destroy the window and the
     * display, though the surface is still current. */
    void (*detach)(void *handle);

    /* The rest are for X11, which has pixmaps, and whose windows are not flip surfaces. */
    bool (*is_closed)(struct native_screen *screen); /* by the program */
    /* NONE if there is no such pixmap. */
    enum pipe_format (*pixmap_format)(struct native_screen *screen, uintptr_t pixmap);
    bool (*takes)(enum pipe_format pixmap_format, enum pipe_format color);
    EGLint (*copy_to_pixmap)(struct native_screen *screen, const struct pipe_resource *image,
                             uintptr_t pixmap);
    /* False if the window is gone. Unless `insist` is set, a recent answer will do. */
    bool (*query_size)(void *handle, bool insist, uint32_t *width, uint32_t *height);
    /* Returns when the window system has done all that it was asked to. */
    void (*wait)(struct native_screen *screen);
};

#define EGL_PLATFORM_SYMBOL "indium_egl_platform"
EXPORT extern const struct egl_platform indium_egl_platform;

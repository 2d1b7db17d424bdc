/* The EGL vendor library's objects, and what every entry point does first.
 *
 * A handle is the address of its object, and is trusted only once it is found in a table. One lock
 * guards all objects; it is dropped for rendering and for every request to a window system, and
 * objects are destroyed only as a call ends. Displays are never freed. Other objects are counted:
 * the handle holds one reference, being current another, and a call that drops the lock a third.
 * The functions carry their public names but are hidden: libglvnd asks for each by name. */
#pragma once

#include "config_match.h"
#include "egl_platform.h"
#include "u_array.h"

struct egl_config {
    struct st_visual visual;
    int values[CONFIG_MAX_RULES];
};

struct egl_plugin {
    const char *name;
    const char *peer; /* what it connects to, for messages */
    bool is_x11;      /* it has pixmaps, and its windows are numbers */
};

struct egl_display {
    struct egl_display *next;
    EGLenum platform;
    void *native;
    int screen_number;
    EGLLabelKHR label;
    bool initialized, is_default, has_windows;
    const struct egl_plugin *plugin;          /* NULL on the platforms that never have windows */
    const struct egl_platform *window_system; /* NULL, with `screen`, if there is none */
    struct native_screen *screen;
    struct egl_object *connection; /* keeps `screen` open */
    ARRAY_OF(struct egl_config) configs;
};

struct egl_object {
    EGLenum type; /* EGL_OBJECT_*_KHR */
    unsigned references;
    struct egl_display *display;
    EGLLabelKHR label;
    void (*destroy)(struct egl_object *object);
    struct egl_object *next_discarded;
};

struct egl_surface {
    struct egl_object object;
    struct egl_config config;
    EGLint type; /* EGL_WINDOW_BIT, EGL_PIXMAP_BIT or EGL_PBUFFER_BIT */
    uintptr_t native_id;
    struct native_surface native;
    /* Of a pbuffer, made on first need. native.drawable is one of them. */
    struct st_drawable *levels[PIPE_MAX_LEVELS];
    struct st_visual visual;
    const struct egl_platform *window_system; /* NULL for a pbuffer */
    struct egl_context *context;              /* the one that it is current with */
    bool bound_to_texture, has_back_buffer, window_gone;
    EGLint swap_interval;
    EGLint width, height, largest_pbuffer, render_buffer, colorspace, swap_behavior;
    EGLint texture_format, texture_target, mipmap_texture, mipmap_level;
    EGLint vg_alpha_format, vg_colorspace, multisample_resolve;
};

struct egl_context {
    struct egl_object object;
    struct st_context *core;
    struct st_context_desc desc;
    struct egl_config config; /* zeroed for EGL_NO_CONFIG_KHR */
    bool current;
    struct egl_surface *draw, *read;
};

struct egl_thread {
    EGLint error;
    EGLLabelKHR label;
    struct egl_context *context;
};

extern _Thread_local struct egl_thread egl_thread;

/* egl_call.c */

/* Opens an entry point: takes the lock and clears the error. When the function returns, the lock is
 * dropped and any error goes to the EGL_KHR_debug callback. */
#define EGL_ENTER() \
    __attribute__((cleanup(egl_leave), unused)) const char *command_ = egl_enter(__func__)
const char *egl_enter(const char *command);
void egl_leave(const char *const *command);
/* Without the lock, only objects that are current on this thread, or kept, may be used. */
void egl_unlock(void);
void egl_relock(void);
/* Names the object that the debug callback is told of. */
void egl_blame(EGLLabelKHR label);
/* Sets the thread's error, with its cause. Returns EGL_FALSE. */
EGLBoolean egl_error(EGLint error, const char *format, ...) PRINTF_LIKE(2, 3);
#define EGL_FAIL_NULL(...) (egl_error(__VA_ARGS__), NULL)
EGLBoolean egl_bad_attribute(EGLAttrib attribute);
EGLBoolean egl_bad_value(EGLAttrib attribute, EGLAttrib value);
EGLBoolean egl_out_of_memory(void);
/* Whether a pointer to a result is usable; raises EGL_BAD_PARAMETER if not. */
bool egl_check_output(const void *pointer);

/* A list of attributes in either of EGL's two widths. Both pointers may be NULL. */
struct attrib_list {
    const EGLint *narrow;
    const EGLAttrib *wide;
};

bool attrib_list_next(struct attrib_list *list, EGLAttrib *attribute, EGLAttrib *value);

/* egl_object.c. Functions that return NULL or false have raised the error. */

/* Gives the object its handle, or destroys it. */
void *egl_object_publish(struct egl_object *object, EGLenum type, struct egl_display *display,
                         void (*destroy)(struct egl_object *object));
void *egl_object_get(EGLDisplay display, EGLenum type, void *handle);
/* Raises no error, and needs no lock. */
void *egl_object_find(EGLenum type, void *handle);
void egl_object_begin_call(void);
/* Keeps the object, which may be NULL, until the call ends. */
void egl_object_keep(struct egl_object *object);
/* Ends that, destroys what this thread has released for the last time, and drops the lock. */
void egl_object_end_call(void);
/* The first object for which `test` holds, or NULL. */
void *egl_object_search(bool (*test)(const struct egl_object *object, const void *key),
                        const void *key);
EGLBoolean egl_object_delete(EGLDisplay display, EGLenum type, void *handle);
void egl_object_delete_all(struct egl_display *display);
void egl_object_release(struct egl_object *object);

/* egl_display.c */
EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attributes);
struct egl_display *egl_display_get_any(EGLDisplay handle);
/* It must be initialized. */
struct egl_display *egl_display_get(EGLDisplay handle);
bool egl_display_has_pixmaps(const struct egl_display *display);

/* egl_plugin.c */
extern const char egl_platform_extensions[];
/* NULL if the platform has no windows, or is not built. */
const struct egl_plugin *egl_plugin_find(EGLenum platform);
const struct egl_platform *egl_plugin_load(const struct egl_plugin *plugin);

/* egl_device.c */
EGLDeviceEXT egl_device(void);

/* egl_config.c */
bool egl_configs_create(struct egl_display *display);
const struct egl_config *egl_config_get(EGLDisplay display, EGLConfig handle);
EGLint egl_config_value(const struct egl_config *config, EGLint attribute);

/* egl_surface.c */
struct egl_surface *egl_surface_get(EGLDisplay display, EGLSurface handle);
/* False if its window has been destroyed. Call it without the lock. */
bool egl_surface_exists(struct egl_surface *surface);
/* How many mipmap levels a pbuffer has, and one of them; NULL, with the error, for want of memory.
 */
int egl_pbuffer_level_count(const struct egl_surface *surface);
struct st_drawable *egl_pbuffer_level(struct egl_surface *surface, int level);
/* Its handle is about to become invalid. */
void egl_surface_withdraw(struct egl_surface *surface);

/* egl_image.c */
const struct st_image *egl_image_lookup(void *handle);
EGLint egl_image_error(enum st_status status);

/* egl_dma_buf.c */
bool egl_dma_buf_import(struct attrib_list attributes, struct st_image *image);

/* egl_vendor.c */
EGLenum egl_current_api(void);

/* Surfaces: creating and describing them (EGL 1.5, section 3.5). */
#include "egl_private.h"
#include "swap_interval.h"
#include "visual_table.h"

enum { ANY_SURFACE = EGL_WINDOW_BIT | EGL_PIXMAP_BIT | EGL_PBUFFER_BIT };

#define FIELD(name) offsetof(struct egl_surface, name)

static const struct surface_attribute {
    EGLint name;
    size_t field;
    EGLint given_for;  /* the surface types that take it at creation */
    EGLint choices[3]; /* the first is the default; none means any number */
} surface_attributes[] = {
    {EGL_WIDTH, FIELD(width), EGL_PBUFFER_BIT},
    {EGL_HEIGHT, FIELD(height), EGL_PBUFFER_BIT},
    {EGL_LARGEST_PBUFFER, FIELD(largest_pbuffer), EGL_PBUFFER_BIT},
    {EGL_MIPMAP_TEXTURE, FIELD(mipmap_texture), EGL_PBUFFER_BIT},
    {EGL_MIPMAP_LEVEL, FIELD(mipmap_level), 0},
    {EGL_TEXTURE_FORMAT,
     FIELD(texture_format),
     EGL_PBUFFER_BIT,
     {EGL_NO_TEXTURE, EGL_TEXTURE_RGB, EGL_TEXTURE_RGBA}},
    {EGL_TEXTURE_TARGET, FIELD(texture_target), EGL_PBUFFER_BIT, {EGL_NO_TEXTURE, EGL_TEXTURE_2D}},
    {EGL_RENDER_BUFFER, FIELD(render_buffer), EGL_WINDOW_BIT, {EGL_BACK_BUFFER, EGL_SINGLE_BUFFER}},
    {EGL_GL_COLORSPACE,
     FIELD(colorspace),
     ANY_SURFACE,
     {EGL_GL_COLORSPACE_LINEAR, EGL_GL_COLORSPACE_SRGB}},
    {EGL_VG_COLORSPACE,
     FIELD(vg_colorspace),
     ANY_SURFACE,
     {EGL_VG_COLORSPACE_sRGB, EGL_VG_COLORSPACE_LINEAR}},
    {EGL_VG_ALPHA_FORMAT,
     FIELD(vg_alpha_format),
     ANY_SURFACE,
     {EGL_VG_ALPHA_FORMAT_NONPRE, EGL_VG_ALPHA_FORMAT_PRE}},
    {EGL_SWAP_BEHAVIOR, FIELD(swap_behavior), 0, {EGL_BUFFER_DESTROYED, EGL_BUFFER_PRESERVED}},
    {EGL_MULTISAMPLE_RESOLVE,
     FIELD(multisample_resolve),
     0,
     {EGL_MULTISAMPLE_RESOLVE_DEFAULT, EGL_MULTISAMPLE_RESOLVE_BOX}},
};

static const struct surface_attribute *find_attribute(EGLAttrib name)
{
    for (size_t i = 0; i < ARRAY_SIZE(surface_attributes); i++)
        if (surface_attributes[i].name == name)
            return &surface_attributes[i];
    return NULL;
}

static EGLint *field_of(struct egl_surface *surface, const struct surface_attribute *attribute)
{
    return (EGLint *)((char *)surface + attribute->field);
}

static bool allows(const struct surface_attribute *attribute, EGLAttrib value)
{
    const EGLint *choices = attribute->choices;
    return !choices[0] ||
           (value && (value == choices[0] || value == choices[1] || value == choices[2]));
}

static bool parse_attributes(struct egl_surface *surface, struct attrib_list list)
{
    for (size_t i = 0; i < ARRAY_SIZE(surface_attributes); i++)
        *field_of(surface, &surface_attributes[i]) = surface_attributes[i].choices[0];
    if (surface->type == EGL_PIXMAP_BIT)
        surface->render_buffer = EGL_SINGLE_BUFFER;
    for (EGLAttrib name, value; attrib_list_next(&list, &name, &value);) {
        const struct surface_attribute *attribute = find_attribute(name);
        if (!attribute || !(attribute->given_for & surface->type))
            return egl_bad_attribute(name);
        if (!allows(attribute, value))
            return egl_bad_value(name, value);
        *field_of(surface, attribute) = (EGLint)value;
    }
    if (surface->width < 0 || surface->height < 0)
        return egl_error(EGL_BAD_PARAMETER, "the size is negative");
    if ((surface->texture_format == EGL_NO_TEXTURE) != (surface->texture_target == EGL_NO_TEXTURE))
        return egl_error(EGL_BAD_MATCH, "give both a texture format and a target, or neither");
    if (surface->vg_colorspace != EGL_VG_COLORSPACE_sRGB ||
        surface->vg_alpha_format != EGL_VG_ALPHA_FORMAT_NONPRE)
        return egl_error(EGL_BAD_MATCH, "no config has OpenVG's linear or premultiplied colours");
    if (surface->colorspace == EGL_GL_COLORSPACE_SRGB &&
        !color_allows_srgb(surface->config.visual.color))
        return egl_error(EGL_BAD_MATCH, "sRGB needs a config with 8 bits a channel");
    return true;
}

int egl_pbuffer_level_count(const struct egl_surface *surface)
{
    int count = 1;
    while (surface->mipmap_texture && surface->texture_format != EGL_NO_TEXTURE &&
           MAX(surface->width, surface->height) >> count)
        count++;
    return count;
}

struct st_drawable *egl_pbuffer_level(struct egl_surface *surface, int level)
{
    static const struct st_drawable_ops no_ops;
    if (!surface->levels[level])
        surface->levels[level] =
            st_drawable_create(&surface->visual, MAX(surface->width >> level, level > 0),
                               MAX(surface->height >> level, level > 0), &no_ops, NULL);
    return surface->levels[level] ? surface->levels[level]
                                  : EGL_FAIL_NULL(EGL_BAD_ALLOC, "out of memory");
}

/* Section 3.5.6: the nearest level that exists is drawn to. Another thread's context follows when
 * it is next made current. */
static bool select_level(struct egl_surface *surface, EGLint level)
{
    struct st_drawable *drawable =
        egl_pbuffer_level(surface, CLAMP(level, 0, egl_pbuffer_level_count(surface) - 1));
    if (!drawable)
        return false;
    surface->native.drawable = drawable;
    const struct egl_context *context = egl_thread.context;
    if (!context || surface->context != context)
        return true;
    struct st_drawable *draw = context->draw->native.drawable,
                       *read = context->read->native.drawable;
    egl_unlock();
    enum st_status status = st_make_current(context->core, draw, read);
    egl_relock();
    return status == ST_OK || egl_out_of_memory();
}

static bool attach_pbuffer(struct egl_surface *surface)
{
    const struct st_visual *visual = &surface->visual;
    uint32_t width = surface->width, height = surface->height;
    /* Section 3.5.2: a texture keeps its aspect ratio. */
    while (surface->largest_pbuffer && surface->texture_format != EGL_NO_TEXTURE &&
           !visual_fits(visual, width, height)) {
        width = DIV_ROUND_UP(width, 2);
        height = DIV_ROUND_UP(height, 2);
    }
    if (surface->largest_pbuffer)
        visual_shrink_to_fit(visual, &width, &height);
    if (!visual_fits(visual, width, height))
        return egl_error(EGL_BAD_ALLOC, "a pbuffer of %u by %u is too large", width, height);
    surface->width = (EGLint)width;
    surface->height = (EGLint)height;
    return select_level(surface, 0);
}

static bool query_size(struct egl_surface *surface, bool insist, uint32_t *width, uint32_t *height)
{
    if (surface->native.flip)
        return flip_surface_size(surface->native.flip, width, height);
    return surface->window_system->query_size(surface->native.handle, insist, width, height);
}

bool egl_surface_exists(struct egl_surface *surface)
{
    uint32_t width, height;
    return surface->type != EGL_WINDOW_BIT || query_size(surface, false, &width, &height);
}

static bool uses_same_native(const struct egl_object *object, const void *key)
{
    struct egl_surface *other = (struct egl_surface *)object;
    const struct egl_surface *surface = key;
    return object->type == EGL_OBJECT_SURFACE_KHR && object->display == surface->object.display &&
           other->native_id == surface->native_id && !other->window_gone;
}

/* Drops the lock for a while. A new window may have the name of one that is gone. */
static bool native_is_taken(const struct egl_surface *surface)
{
    struct egl_surface *other = egl_object_search(uses_same_native, surface);
    if (!other)
        return false;
    egl_object_keep(&other->object);
    egl_unlock();
    bool exists = egl_surface_exists(other);
    egl_relock();
    other->window_gone = !exists;
    return exists;
}

static bool attach_native(struct egl_surface *surface)
{
    struct egl_display *display = surface->object.display;
    struct native_screen *screen = display->screen;
    surface->window_system = display->window_system;
    if (display->plugin->is_x11)
        surface->swap_interval = (EGLint)swap_interval_at_first();
    egl_object_keep(display->connection);
    if (surface->native_id && native_is_taken(surface))
        return egl_error(EGL_BAD_ALLOC, "the window or pixmap has a surface already");
    egl_unlock();
    EGLint error = surface->window_system->wrap(screen, surface->type, surface->native_id,
                                                &surface->visual, &surface->native);
    egl_relock();
    surface->has_back_buffer = surface->visual.double_buffered || surface->native.flip;
    return error == EGL_SUCCESS ||
           egl_error(error,
                     error == EGL_BAD_MATCH ? "0x%lx does not have the config's format"
                                            : "0x%lx cannot be drawn to",
                     (long)surface->native_id);
}

void egl_surface_withdraw(struct egl_surface *surface)
{
    /* Another thread may be in the middle of a swap. */
    bool is_idle = !surface->context || surface->context == egl_thread.context;
    if (is_idle && surface->window_system && surface->window_system->detach)
        surface->window_system->detach(surface->native.handle);
}

static void destroy_surface(struct egl_object *object)
{
    struct egl_surface *surface = CONTAINER_OF(object, struct egl_surface, object);
    if (surface->window_system)
        st_drawable_destroy(surface->native.drawable);
    for (size_t i = 0; i < ARRAY_SIZE(surface->levels); i++)
        st_drawable_destroy(surface->levels[i]);
    free(surface);
}

static EGLSurface create_surface(EGLDisplay handle, EGLConfig config, EGLint type,
                                 uintptr_t native_id, struct attrib_list attributes)
{
    struct egl_display *display = egl_display_get(handle);
    if (!display)
        return EGL_NO_SURFACE;
    if (type == EGL_PIXMAP_BIT && display->plugin && !display->plugin->is_x11)
        return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "the platform has no pixmaps");
    if (type != EGL_PBUFFER_BIT && !display->has_windows)
        return EGL_FAIL_NULL(type == EGL_WINDOW_BIT ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP,
                             "this display has only pbuffers");
    if (!egl_config_get(handle, config))
        return EGL_NO_SURFACE;
    if (!(egl_config_value(config, EGL_SURFACE_TYPE) & type))
        return EGL_FAIL_NULL(EGL_BAD_MATCH, "the config's EGL_SURFACE_TYPE lacks bit 0x%x", type);
    struct egl_surface *surface = malloc(sizeof *surface);
    if (!surface)
        return EGL_FAIL_NULL(EGL_BAD_ALLOC, "out of memory");
    *surface = (struct egl_surface){
        {.display = display}, *(struct egl_config *)config, type, native_id, .swap_interval = 1};
    if (parse_attributes(surface, attributes)) {
        struct st_visual visual = surface->config.visual;
        visual.srgb_capable = surface->colorspace == EGL_GL_COLORSPACE_SRGB;
        visual.double_buffered =
            type == EGL_WINDOW_BIT && surface->render_buffer == EGL_BACK_BUFFER;
        visual.back_only = type == EGL_PBUFFER_BIT;
        surface->visual = visual;
        if ((type == EGL_PBUFFER_BIT ? attach_pbuffer : attach_native)(surface))
            return egl_object_publish(&surface->object, EGL_OBJECT_SURFACE_KHR, display,
                                      destroy_surface);
    }
    free(surface);
    return EGL_NO_SURFACE;
}

/* On X11, the platform functions take the address of an Xlib XID or of a 32-bit XCB one. */
static EGLSurface create_platform_surface(EGLDisplay handle, EGLConfig config, EGLint type,
                                          const void *native, struct attrib_list attributes)
{
    const struct egl_display *display = egl_display_get(handle);
    uintptr_t id = (uintptr_t)native;
    if (display && egl_display_has_pixmaps(display) && native)
        id = display->platform == EGL_PLATFORM_XCB_EXT ? *(const uint32_t *)native
                                                       : *(const unsigned long *)native;
    return create_surface(handle, config, type, id, attributes);
}

#define DEFINE_CREATE_SURFACE(name, create, type, native_type, native, list_type, width)      \
    EGLSurface name(EGLDisplay dpy, EGLConfig config, native_type native,                     \
                    const list_type *attrib_list)                                             \
    {                                                                                         \
        EGL_ENTER();                                                                          \
        return create(dpy, config, type, native, (struct attrib_list){.width = attrib_list}); \
    }

DEFINE_CREATE_SURFACE(eglCreateWindowSurface, create_surface, EGL_WINDOW_BIT, EGLNativeWindowType,
                      win, EGLint, narrow)
DEFINE_CREATE_SURFACE(eglCreatePixmapSurface, create_surface, EGL_PIXMAP_BIT, EGLNativePixmapType,
                      pixmap, EGLint, narrow)
DEFINE_CREATE_SURFACE(eglCreatePlatformWindowSurface, create_platform_surface, EGL_WINDOW_BIT,
                      void *, native_window, EGLAttrib, wide)
DEFINE_CREATE_SURFACE(eglCreatePlatformPixmapSurface, create_platform_surface, EGL_PIXMAP_BIT,
                      void *, native_pixmap, EGLAttrib, wide)
DEFINE_CREATE_SURFACE(eglCreatePlatformWindowSurfaceEXT, create_platform_surface, EGL_WINDOW_BIT,
                      void *, native_window, EGLint, narrow)
DEFINE_CREATE_SURFACE(eglCreatePlatformPixmapSurfaceEXT, create_platform_surface, EGL_PIXMAP_BIT,
                      void *, native_pixmap, EGLint, narrow)

EGLSurface eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *attrib_list)
{
    EGL_ENTER();
    return create_surface(dpy, config, EGL_PBUFFER_BIT, 0, (struct attrib_list){attrib_list});
}

EGLSurface eglCreatePbufferFromClientBuffer(EGLDisplay dpy, EGLenum buftype, EGLClientBuffer buffer,
                                            EGLConfig config, const EGLint *attrib_list)
{
    EGL_ENTER();
    if (egl_config_get(dpy, config))
        egl_error(EGL_BAD_PARAMETER, "only OpenVG has client buffers, and it is not offered");
    return EGL_NO_SURFACE;
}

struct egl_surface *egl_surface_get(EGLDisplay display, EGLSurface handle)
{
    return egl_object_get(display, EGL_OBJECT_SURFACE_KHR, handle);
}

EGLBoolean eglDestroySurface(EGLDisplay dpy, EGLSurface surface)
{
    EGL_ENTER();
    return egl_object_delete(dpy, EGL_OBJECT_SURFACE_KHR, surface);
}

static void update_size(struct egl_surface *surface)
{
    uint32_t width, height;
    if (!surface->window_system)
        return;
    egl_object_keep(&surface->object);
    egl_unlock();
    bool exists = query_size(surface, true, &width, &height);
    egl_relock();
    if (exists) {
        surface->width = (EGLint)width;
        surface->height = (EGLint)height;
    }
}

static EGLBoolean query_age(struct egl_surface *surface, EGLint *age)
{
    if (!egl_thread.context || egl_thread.context->draw != surface)
        return egl_error(EGL_BAD_SURFACE, "the surface is not the current context's");
    egl_unlock();
    *age = surface->native.flip ? (EGLint)flip_surface_age(surface->native.flip) : 0;
    return EGL_TRUE;
}

EGLBoolean eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value)
{
    EGL_ENTER();
    struct egl_surface *object = egl_surface_get(dpy, surface);
    if (!object || !egl_check_output(value))
        return EGL_FALSE;
    switch (attribute) {
    case EGL_CONFIG_ID:
        *value = egl_config_value(&object->config, EGL_CONFIG_ID);
        return EGL_TRUE;
    case EGL_BUFFER_AGE_EXT:
        return query_age(object, value);
    case EGL_HORIZONTAL_RESOLUTION:
    case EGL_VERTICAL_RESOLUTION:
    case EGL_PIXEL_ASPECT_RATIO:
        *value = EGL_UNKNOWN;
        return EGL_TRUE;
    case EGL_WIDTH:
    case EGL_HEIGHT:
        update_size(object);
        break;
    case EGL_LARGEST_PBUFFER:
    case EGL_TEXTURE_FORMAT:
    case EGL_TEXTURE_TARGET:
    case EGL_MIPMAP_TEXTURE:
    case EGL_MIPMAP_LEVEL:
        if (object->type != EGL_PBUFFER_BIT)
            return EGL_TRUE; /* section 3.5.6: no error, and no answer */
        break;
    default:
        break;
    }
    const struct surface_attribute *known = find_attribute(attribute);
    if (!known)
        return egl_bad_attribute(attribute);
    *value = *field_of(object, known);
    return EGL_TRUE;
}

EGLBoolean eglSurfaceAttrib(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint value)
{
    EGL_ENTER();
    struct egl_surface *object = egl_surface_get(dpy, surface);
    if (!object)
        return EGL_FALSE;
    const struct surface_attribute *known = find_attribute(attribute);
    if (!known || known->given_for)
        return egl_bad_attribute(attribute);
    if (!allows(known, value))
        return egl_error(EGL_BAD_PARAMETER, "attribute 0x%x cannot be 0x%x", attribute, value);
    if (attribute == EGL_MULTISAMPLE_RESOLVE && value == EGL_MULTISAMPLE_RESOLVE_BOX)
        return egl_error(EGL_BAD_MATCH, "the config lacks EGL_MULTISAMPLE_RESOLVE_BOX_BIT");
    if (attribute == EGL_MIPMAP_LEVEL && object->type == EGL_PBUFFER_BIT &&
        !select_level(object, value))
        return EGL_FALSE;
    *field_of(object, known) = value;
    if (object->native.flip)
        object->native.flip->preserve = object->swap_behavior == EGL_BUFFER_PRESERVED;
    return EGL_TRUE;
}

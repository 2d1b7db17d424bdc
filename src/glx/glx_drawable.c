/* Windows, pixmaps and pbuffers (GLX 1.4, sections 3.3.4 to 3.3.6).
 *
 * A GLXWindow is in its display's table twice: under its own name and under its X window's. */
#include "glx_private.h"
#include "swap_interval.h"
#include "visual_table.h"

static _Thread_local struct glx_drawable *discarded;

static struct glx_drawable *find_own(struct glx_display *display, GLXDrawable id)
{
    return map_get(&display->drawables, &id, sizeof id);
}

struct glx_drawable *glx_drawable_find(struct glx_display *display, GLXDrawable id)
{
    struct glx_drawable *drawable = display ? find_own(display, id) : NULL;
    if (drawable || !display)
        return drawable;
    /* An X window is left to each connection, so that its images keep their order with X's. */
    for (struct glx_display *other = NULL; (other = glx_next_on_server(display, other));)
        if ((drawable = find_own(other, id)) && drawable->native != id)
            return drawable;
    return NULL;
}

void glx_drawable_release(struct glx_drawable *drawable)
{
    if (--drawable->references || drawable->discarded)
        return;
    drawable->discarded = true;
    drawable->next_discarded = discarded;
    discarded = drawable;
}

void glx_free_discarded(void)
{
    while (discarded) {
        glx_relock();
        struct glx_drawable *drawable = discarded;
        discarded = drawable->next_discarded;
        drawable->discarded = false;
        if (drawable->references)
            continue;
        glx_unlock();
        st_drawable_destroy(drawable->texture_staging);
        st_drawable_destroy(drawable->core);
        free(drawable);
    }
    glx_unlock();
}

static bool add_name(struct glx_display *display, XID id, struct glx_drawable *drawable)
{
    bool added = map_put(&display->drawables, &id, sizeof id, drawable);
    drawable->references += added;
    return added;
}

static void remove_name(struct glx_display *display, XID id, const struct glx_drawable *drawable)
{
    if (find_own(display, id) == drawable)
        glx_drawable_release(map_remove(&display->drawables, &id, sizeof id));
}

static void forget(struct glx_drawable *drawable)
{
    remove_name(drawable->display, drawable->id, drawable);
    remove_name(drawable->display, drawable->native, drawable);
}

static void create_buffers(struct glx_drawable *drawable, const struct x11_drawable_info *info)
{
    static const struct st_drawable_ops no_ops;
    struct x11_display *x11 = drawable->display->x11;
    const struct st_visual *visual = &drawable->config.visual;
    glx_unlock();
    if (!drawable->id)
        drawable->id = x11_display_new_id(x11);
    drawable->core =
        info ? x11_surface_create(x11, drawable->native, info, visual, &drawable->target)
             : st_drawable_create(visual, drawable->width, drawable->height, &no_ops, NULL);
    glx_relock();
}

/* Completes and names a drawable. `info` is NULL for a pbuffer. */
static struct glx_drawable *add_drawable(struct glx_display *display, struct glx_drawable model,
                                         const struct x11_drawable_info *info)
{
    struct glx_drawable *drawable = malloc(sizeof *drawable);
    if (!drawable)
        return GLX_FAIL_NULL(BadAlloc, None, "out of memory");
    *drawable = model;
    drawable->references = 1;
    drawable->display = display;
    create_buffers(drawable, info);
    glx_drawable_release(drawable);
    bool is_window = model.type == GLX_WINDOW_BIT;
    struct glx_drawable *rival = is_window ? find_own(display, model.native) : NULL;
    if (rival && model.id)
        return rival; /* another thread took the window on meanwhile */
    if (rival)
        forget(rival);
    if (drawable->core && add_name(display, drawable->id, drawable) &&
        (!is_window || model.id || add_name(display, model.native, drawable)))
        return drawable;
    forget(drawable);
    return GLX_FAIL_NULL(BadAlloc, None, "out of memory");
}

static struct glx_drawable model_of(int type, const struct glx_config *config, XID native,
                                    uint32_t width, uint32_t height)
{
    return (struct glx_drawable){.type = type,
                                 .config = *config,
                                 .native = native,
                                 .width = width,
                                 .height = height,
                                 .swap_interval = swap_interval_at_first(),
                                 .preserved_contents = True,
                                 .texture_format = GLX_TEXTURE_FORMAT_NONE_EXT};
}

/* These two drop the lock for a while. */
static bool ask_size(struct glx_drawable *drawable, bool insist, uint32_t *width, uint32_t *height)
{
    drawable->references++;
    glx_unlock();
    bool exists = x11_drawable_size(drawable->target, insist, width, height);
    glx_relock();
    glx_drawable_release(drawable);
    return exists;
}

static bool describe(struct glx_display *display, XID id, struct x11_drawable_info *info)
{
    glx_unlock();
    bool found = display && x11_display_describe(display->x11, id, info);
    glx_relock();
    return found;
}

static bool window_exists(struct glx_drawable *drawable)
{
    uint32_t width, height;
    return ask_size(drawable, true, &width, &height);
}

/* Nothing tells us when a plain window is destroyed, so each new one pays for a look at the rest.
 */
static void forget_destroyed_windows(struct glx_display *display)
{
    ARRAY_OF(XID) windows = {0};
    for (struct map_entry *entry = NULL; (entry = map_next(&display->drawables, entry));) {
        const struct glx_drawable *drawable = entry->value;
        if (drawable->id == drawable->native && !ARRAY_PUSH(&windows, drawable->id))
            break;
    }
    for (size_t i = 0; i < windows.count; i++) {
        struct glx_drawable *drawable = find_own(display, windows.items[i]);
        if (drawable && drawable->id == drawable->native && !window_exists(drawable))
            forget(drawable);
    }
    ARRAY_FREE(&windows);
}

static bool fits(const struct glx_config *config, const struct x11_drawable_info *info)
{
    return config->screen->number == info->screen && x11_drawable_takes(info, config->visual.color);
}

struct glx_drawable *glx_drawable_get(struct glx_display *display, GLXDrawable id,
                                      const struct glx_config *wanted)
{
    struct glx_drawable *drawable = glx_drawable_find(display, id);
    if (drawable && drawable->native == drawable->id && !drawable->was_bound && wanted) {
        forget(drawable); /* it was only asked about, and its config was a guess */
        drawable = NULL;
    }
    if (drawable && (drawable->type != GLX_WINDOW_BIT || window_exists(drawable)))
        return drawable;
    if (drawable && drawable->id != drawable->native)
        return GLX_FAIL_NULL(GLX_ERROR(GLXBadWindow), id, "the X window has been destroyed");
    struct x11_drawable_info info;
    if (drawable || !describe(display, id, &info) || !info.is_window)
        return GLX_FAIL_NULL(GLX_ERROR(GLXBadDrawable), id, "0x%lx is not a GLX drawable", id);

    const struct glx_visual *visual =
        glx_visual_find(glx_screen_get(display, info.screen), info.visual);
    if (!visual)
        return GLX_FAIL_NULL(BadMatch, id, "OpenGL cannot draw to the window's visual");
    forget_destroyed_windows(display);
    const struct glx_config *config = wanted && fits(wanted, &info) ? wanted : visual->config;
    struct glx_drawable model = model_of(GLX_WINDOW_BIT, config, id, info.width, info.height);
    model.id = id;
    return add_drawable(display, model, &info);
}

GLXWindow glXCreateWindow(Display *dpy, GLXFBConfig config, Window win, const int *attribList)
{
    GLX_ENTER(dpy, X_GLXCreateWindow);
    const struct glx_config *chosen = (struct glx_config *)config;
    struct x11_drawable_info info;
    if (!describe(display, win, &info) || !info.is_window)
        return glx_error(BadWindow, win, "0x%lx is not a window", win);
    if (!fits(chosen, &info))
        return glx_error(BadMatch, win, "the window's visual does not go with the config");
    struct glx_drawable *old = glx_drawable_find(display, win);
    if (old && old->id != win)
        return glx_error(BadAlloc, win, "the window has a GLXWindow already");
    const struct glx_drawable *drawable = add_drawable(
        display, model_of(GLX_WINDOW_BIT, chosen, win, info.width, info.height), &info);
    return drawable ? drawable->id : None;
}

static bool parse_pixmap_attribute(struct glx_drawable *model, int attribute, int value)
{
    bool valid = true;
    if (attribute == GLX_TEXTURE_FORMAT_EXT) {
        model->texture_format = value;
        valid = value >= GLX_TEXTURE_FORMAT_NONE_EXT && value <= GLX_TEXTURE_FORMAT_RGBA_EXT;
    } else if (attribute == GLX_TEXTURE_TARGET_EXT) {
        model->texture_target = value;
        valid = value == GLX_TEXTURE_2D_EXT || value == GLX_TEXTURE_RECTANGLE_EXT;
    } else if (attribute == GLX_MIPMAP_TEXTURE_EXT) {
        model->mipmap_texture = value;
    }
    return valid || glx_error(BadValue, value, "attribute 0x%x cannot be 0x%x", attribute, value);
}

static GLXPixmap create_pixmap(struct glx_display *display, const struct glx_config *config,
                               Pixmap pixmap, const int *attributes)
{
    struct x11_drawable_info info;
    if (!describe(display, pixmap, &info) || info.is_window)
        return glx_error(BadPixmap, pixmap, "0x%lx is not a pixmap", pixmap);
    /* A pixmap has no visual, and takes that of any config with its depth. */
    if ((int)info.depth == config->x_visual->depth)
        info.format = config->x_visual->format;
    bool opaque_fits = x11_format_with_alpha(config->visual.color) == info.format && info.format;
    if (!(fits(config, &info) || opaque_fits) || config->visual.samples)
        return glx_error(BadMatch, pixmap, "the config cannot draw to a pixmap of this depth");
    struct glx_drawable model = model_of(GLX_PIXMAP_BIT, config, pixmap, info.width, info.height);
    model.texture_target = GLX_TEXTURE_2D_EXT;
    for (; attributes && *attributes != None; attributes += 2)
        if (!parse_pixmap_attribute(&model, attributes[0], attributes[1]))
            return None;
    const struct glx_drawable *drawable = add_drawable(display, model, &info);
    return drawable ? drawable->id : None;
}

GLXPixmap glXCreatePixmap(Display *dpy, GLXFBConfig config, Pixmap pixmap, const int *attribList)
{
    GLX_ENTER(dpy, X_GLXCreatePixmap);
    return create_pixmap(display, (struct glx_config *)config, pixmap, attribList);
}

GLXPixmap glXCreateGLXPixmap(Display *dpy, XVisualInfo *visual, Pixmap pixmap)
{
    GLX_ENTER(dpy, X_GLXCreateGLXPixmap);
    const struct glx_config *config = glx_config_of_visual(display, visual);
    if (!config)
        return glx_error(BadValue, None, "OpenGL cannot draw to the visual");
    return create_pixmap(display, config, pixmap, NULL);
}

GLXPbuffer glXCreateGLXPbufferSGIX(Display *dpy, GLXFBConfigSGIX config, unsigned int width,
                                   unsigned int height, int *attrib_list)
{
    GLX_ENTER(dpy, X_GLXCreatePbuffer);
    struct glx_drawable model =
        model_of(GLX_PBUFFER_BIT, (struct glx_config *)config, None, width, height);
    for (const int *next = attrib_list; next && *next != None; next += 2) {
        if (next[0] == GLX_PBUFFER_WIDTH)
            model.width = next[1];
        else if (next[0] == GLX_PBUFFER_HEIGHT)
            model.height = next[1];
        else if (next[0] == GLX_PRESERVED_CONTENTS)
            model.preserved_contents = next[1] != 0;
        else if (next[0] == GLX_LARGEST_PBUFFER)
            model.largest_pbuffer = next[1] != 0;
    }
    if (model.largest_pbuffer)
        visual_shrink_to_fit(&model.config.visual, &model.width, &model.height);
    if (!display || !visual_fits(&model.config.visual, model.width, model.height))
        return glx_error(BadAlloc, None, "%u by %u is too large", model.width, model.height);
    const struct glx_drawable *drawable = add_drawable(display, model, NULL);
    return drawable ? drawable->id : None;
}

GLXPbuffer glXCreatePbuffer(Display *dpy, GLXFBConfig config, const int *attribList)
{
    return glXCreateGLXPbufferSGIX(dpy, config, 0, 0, (int *)attribList);
}

static void destroy(struct glx_display *display, GLXDrawable id, int type, int error)
{
    struct glx_drawable *drawable = glx_drawable_find(display, id);
    if (drawable && drawable->type == type && drawable->id == id && drawable->native != id)
        forget(drawable);
    else
        glx_error(GLX_ERROR(error), id, "0x%lx is not a GLX drawable of that kind", id);
}

void glXDestroyWindow(Display *dpy, GLXWindow window)
{
    GLX_ENTER(dpy, X_GLXDestroyWindow);
    struct glx_drawable *drawable = glx_drawable_find(display, window);
    if (drawable && drawable->type == GLX_WINDOW_BIT && !window_exists(drawable))
        glx_error(GLX_ERROR(GLXBadWindow), window, "the GLXWindow ended with its X window");
    destroy(display, window, GLX_WINDOW_BIT, GLXBadWindow);
}

void glXDestroyPixmap(Display *dpy, GLXPixmap pixmap)
{
    GLX_ENTER(dpy, X_GLXDestroyPixmap);
    destroy(display, pixmap, GLX_PIXMAP_BIT, GLXBadPixmap);
}

void glXDestroyGLXPixmap(Display *dpy, GLXPixmap pixmap)
{
    GLX_ENTER(dpy, X_GLXDestroyGLXPixmap);
    destroy(display, pixmap, GLX_PIXMAP_BIT, GLXBadPixmap);
}

void glXDestroyPbuffer(Display *dpy, GLXPbuffer pbuf)
{
    GLX_ENTER(dpy, X_GLXDestroyPbuffer);
    destroy(display, pbuf, GLX_PBUFFER_BIT, GLXBadPbuffer);
}

static void query(struct glx_drawable *drawable, int attribute, unsigned *value)
{
    uint32_t width = drawable->width, height = drawable->height;
    if (drawable->target)
        ask_size(drawable, false, &width, &height);
    const struct {
        int attribute;
        unsigned value;
    } answers[] = {
        {GLX_WIDTH, width},
        {GLX_HEIGHT, height},
        {GLX_PRESERVED_CONTENTS, drawable->preserved_contents},
        {GLX_LARGEST_PBUFFER, drawable->largest_pbuffer},
        {GLX_FBCONFIG_ID, glx_config_value(&drawable->config, GLX_FBCONFIG_ID)},
        {GLX_SCREEN, glx_config_value(&drawable->config, GLX_SCREEN)},
        {GLX_DRAWABLE_TYPE, drawable->type},
        {GLX_EVENT_MASK, drawable->event_mask},
        {GLX_SWAP_INTERVAL_EXT, drawable->swap_interval},
        {GLX_MAX_SWAP_INTERVAL_EXT, INT32_MAX},
        {GLX_Y_INVERTED_EXT, True},
        {GLX_TEXTURE_FORMAT_EXT, drawable->texture_format},
        {GLX_TEXTURE_TARGET_EXT, drawable->texture_target},
        {GLX_MIPMAP_TEXTURE_EXT, drawable->mipmap_texture},
    };
    for (size_t i = 0; i < ARRAY_SIZE(answers); i++)
        if (answers[i].attribute == attribute)
            *value = answers[i].value;
}

void glXQueryDrawable(Display *dpy, GLXDrawable draw, int attribute, unsigned int *value)
{
    GLX_ENTER(dpy, X_GLXGetDrawableAttributes);
    struct glx_drawable *drawable = glx_drawable_get(display, draw, NULL);
    if (drawable)
        query(drawable, attribute, value);
}

/* The mask is only kept: buffers are never clobbered, so there is no event to send. */
void glXSelectEvent(Display *dpy, GLXDrawable drawable, unsigned long mask)
{
    GLX_ENTER(dpy, X_GLXChangeDrawableAttributes);
    struct glx_drawable *found = glx_drawable_get(display, drawable, NULL);
    if (found)
        found->event_mask = (unsigned)mask;
}

void glXGetSelectedEvent(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
    unsigned value = 0;
    glXQueryDrawable(dpy, drawable, GLX_EVENT_MASK, &value);
    *mask = value;
}

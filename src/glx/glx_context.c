/* Contexts: creating them and making them current (GLX 1.4, 3.3.7; GLX_ARB_create_context). */
#include "context_version.h"
#include "glx_private.h"
#include "u_settings.h"
#include "visual_table.h"

_Thread_local struct glx_context *glx_current;

struct request {
    struct st_context_desc desc;
    int major, minor, profile, render_type, screen;
};

static bool bad_value(int attribute, int value)
{
    return glx_error(BadValue, value, "attribute 0x%x cannot be 0x%x", attribute, value);
}

static bool parse_choice(int attribute, int value, int off, int on, bool *flag)
{
    *flag = value == on;
    return value == on || value == off || bad_value(attribute, value);
}

static bool parse_attribute(struct request *request, int attribute, int value)
{
    struct st_context_desc *desc = &request->desc;
    switch (attribute) {
    case GLX_CONTEXT_MAJOR_VERSION_ARB:
        request->major = value;
        return true;
    case GLX_CONTEXT_MINOR_VERSION_ARB:
        request->minor = value;
        return true;
    case GLX_CONTEXT_PROFILE_MASK_ARB:
        request->profile = value;
        return true;
    case GLX_RENDER_TYPE:
        request->render_type = value;
        return true;
    case GLX_SCREEN:
        request->screen = value;
        return true;
    case GLX_CONTEXT_FLAGS_ARB:
        desc->debug = value & GLX_CONTEXT_DEBUG_BIT_ARB;
        desc->forward_compatible = value & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
        desc->robust_access = value & GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB;
        return !(value & ~(GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB |
                           GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB)) ||
               bad_value(attribute, value);
    case GLX_CONTEXT_OPENGL_NO_ERROR_ARB:
        return parse_choice(attribute, value, False, True, &desc->no_error);
    case GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB:
        return parse_choice(attribute, value, GLX_NO_RESET_NOTIFICATION_ARB,
                            GLX_LOSE_CONTEXT_ON_RESET_ARB, &desc->lose_context_on_reset);
    case GLX_CONTEXT_RELEASE_BEHAVIOR_ARB:
        return parse_choice(attribute, value, GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB,
                            GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB, &desc->no_flush_on_release);
    default:
        return glx_error(BadValue, attribute, "0x%x is not an attribute of a context", attribute);
    }
}

static bool resolve_api(struct request *request)
{
    struct st_context_desc *desc = &request->desc;
    if (request->profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB)
        desc->api = ST_API_CORE;
    else if (request->profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT)
        desc->api = ST_API_ES2;
    else if (request->profile != GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB)
        return glx_error(GLX_ERROR(GLXBadProfileARB), None, "the mask must name one profile");
    if (!context_version_set(desc, request->major, request->minor))
        return glx_error(desc->api == ST_API_ES2 ? GLX_ERROR(GLXBadProfileARB) : BadMatch, None,
                         "the version, profile and flags do not go together");
    /* A request for 3.1 may not get a later compatibility profile, but programs count on one. */
    desc->reports_3_1 = desc->version == 31 && desc->api == ST_API_COMPAT && settings_get()->strict;
    if (desc->no_error && (desc->debug || desc->robust_access))
        return glx_error(BadMatch, None, "a no-error context cannot be a debug or robust one");
    return true;
}

static bool check_render_type(const struct request *request, const struct glx_config *config)
{
    bool index = request->render_type == GLX_COLOR_INDEX_TYPE;
    if (!index && request->render_type != GLX_RGBA_TYPE)
        return bad_value(GLX_RENDER_TYPE, request->render_type);
    if (index && (request->desc.version >= 30 || request->desc.api != ST_API_COMPAT))
        return glx_error(BadMatch, None, "colour index ends with OpenGL 2.1");
    return index == (config && config->visual.index_bits) ||
           glx_error(BadMatch, None, "the config does not have that render type");
}

static bool resolve_share(struct request *request, GLXContext handle)
{
    const struct glx_context *share = (struct glx_context *)handle;
    struct st_context_desc *desc = &request->desc;
    if (!share)
        return true;
    if (!glx_owns_context(handle))
        return glx_error(GLX_ERROR(GLXBadContext), None, "the context to share with is not valid");
    desc->share = share->core;
    return (share->desc.lose_context_on_reset == desc->lose_context_on_reset &&
            share->desc.no_error == desc->no_error) ||
           glx_error(BadMatch, None, "contexts that share must agree on resets and on no-error");
}

static GLXContext create_context(struct glx_display *display, const struct glx_config *config,
                                 GLXContext share, int render_type, const int *attributes)
{
    struct request request = {.major = 1,
                              .profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB,
                              .render_type = render_type,
                              .screen = config ? config->screen->number : -1};
    for (; attributes && *attributes != None; attributes += 2)
        if (!parse_attribute(&request, attributes[0], attributes[1]))
            return NULL;
    if (!glx_screen_get(display, request.screen))
        return GLX_FAIL_NULL(BadValue, request.screen, "give a config, or a valid GLX_SCREEN");
    if (config && request.screen != config->screen->number)
        return GLX_FAIL_NULL(BadMatch, None, "the config is of another screen");
    glx_unlock();
    if (!resolve_api(&request) || !check_render_type(&request, config) ||
        !resolve_share(&request, share))
        return NULL;

    struct glx_context *context = malloc(sizeof *context);
    if (!context)
        return GLX_FAIL_NULL(BadAlloc, None, "out of memory");
    *context = (struct glx_context){.desc = request.desc,
                                    .xlib = display->xlib,
                                    .screen = request.screen,
                                    .render_type = request.render_type};
    if (config) {
        context->config_id = glx_config_value(config, GLX_FBCONFIG_ID);
        context->visual = config->visual;
        context->desc.visual = &context->visual;
    }
    enum st_status status = st_context_create(&context->desc, &context->core);
    if (status == ST_OK)
        return (GLXContext)context;
    free(context);
    int error = status == ST_BAD_VERSION ? GLX_ERROR(GLXBadFBConfig) : BadMatch;
    return GLX_FAIL_NULL(status == ST_NO_MEMORY ? BadAlloc : error, None,
                         "no %d.%d context with this profile and these flags can be made",
                         request.major, request.minor);
}

/* Every context is direct, whatever is asked: the spec leaves that open only the other way round,
 * but servers refuse indirect contexts by default, and programs that ask for one work on this. */
GLXContext glXCreateContext(Display *dpy, XVisualInfo *vis, GLXContext shareList, Bool direct)
{
    GLX_ENTER(dpy, X_GLXCreateContext);
    const struct glx_config *config = glx_config_of_visual(display, vis);
    if (!config)
        return GLX_FAIL_NULL(BadValue, vis ? vis->visualid : 0, "OpenGL cannot draw to the visual");
    return create_context(display, config, shareList,
                          config->visual.index_bits ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE, NULL);
}

GLXContext glXCreateNewContext(Display *dpy, GLXFBConfig config, int renderType,
                               GLXContext shareList, Bool direct)
{
    GLX_ENTER(dpy, X_GLXCreateNewContext);
    return create_context(display, (struct glx_config *)config, shareList, renderType, NULL);
}

GLXContext glXCreateContextAttribsARB(Display *dpy, GLXFBConfig config, GLXContext share_context,
                                      Bool direct, const int *attrib_list)
{
    GLX_ENTER(dpy, X_GLXCreateContextAttribsARB);
    return create_context(display, (struct glx_config *)config, share_context, GLX_RGBA_TYPE,
                          attrib_list);
}

static void free_if_unused(struct glx_context *context)
{
    if (context->destroyed && !context->current) {
        glx_unlock();
        st_context_destroy(context->core);
        free(context);
        glx_relock();
    }
}

void glXDestroyContext(Display *dpy, GLXContext ctx)
{
    GLX_ENTER(NULL, X_GLXDestroyContext); /* programs do this after closing the display */
    struct glx_context *context = (struct glx_context *)ctx;
    context->destroyed = true;
    free_if_unused(context);
}

/* Records what the core has made current, and drops what it has let go. */
static void set_current(struct glx_context *context, struct glx_drawable *draw,
                        struct glx_drawable *read)
{
    struct glx_context *old = glx_current;
    if (draw) {
        draw->references++;
        read->references++;
        draw->was_bound = read->was_bound = true;
    }
    if (old && old->draw) {
        glx_drawable_release(old->draw);
        glx_drawable_release(old->read);
    }
    if (old) {
        old->current = false;
        old->draw = old->read = NULL;
    }
    if (context) {
        context->current = true;
        context->draw = draw;
        context->read = read;
    }
    glx_current = context;
    if (old)
        free_if_unused(old);
}

static void release_current(void)
{
    glx_unlock();
    if (glx_current && glx_current->core == st_current_context())
        st_make_current(NULL, NULL, NULL);
    glx_relock();
    set_current(NULL, NULL, NULL);
}

void glx_context_forget_display(const struct glx_display *display)
{
    if (glx_current && glx_current->xlib == display->xlib)
        release_current();
}

static struct glx_drawable *get_target(struct glx_display *display,
                                       const struct glx_context *context, GLXDrawable id)
{
    struct glx_screen *screen = glx_screen_get(display, context->screen);
    const struct glx_config *config = NULL;
    if (screen && context->config_id > 0 && (size_t)context->config_id <= screen->configs.count)
        config = &screen->configs.items[context->config_id - 1];
    struct glx_drawable *drawable = glx_drawable_get(display, id, config);
    if (drawable && (config ? !visuals_compatible(&context->visual, &drawable->config.visual)
                            : drawable->config.visual.index_bits))
        return GLX_FAIL_NULL(BadMatch, id,
                             "the context and the drawable differ in colour or depth");
    return drawable;
}

static bool bind(struct glx_display *display, struct glx_context *context,
                 struct glx_drawable *draw, struct glx_drawable *read)
{
    bool foreign = draw && (draw->display != display || read->display != display);
    glx_unlock();
    enum st_status status =
        st_make_current(context->core, draw ? draw->core : NULL, read ? read->core : NULL);
    if (foreign) {
        glx_claim_drawable(display->xlib, draw->id);
        glx_claim_drawable(display->xlib, read->id);
    }
    glx_relock();
    return status == ST_OK || glx_error(status == ST_NO_MEMORY ? BadAlloc : BadMatch, None,
                                        "the context cannot be bound to these drawables");
}

static bool bind_by_name(struct glx_display *display, struct glx_context *context,
                         GLXDrawable draw_id, GLXDrawable read_id)
{
    struct glx_drawable *draw = draw_id ? get_target(display, context, draw_id) : NULL;
    if (draw) {
        draw->references++;
        draw->was_bound = true;
    }
    struct glx_drawable *read =
        !draw || read_id == draw_id ? draw : get_target(display, context, read_id);
    if (read)
        read->references++;
    bool bound = (read || !draw_id) && bind(display, context, draw, read);
    if (bound) {
        context->xlib = display->xlib;
        context->draw_id = draw_id;
        context->read_id = read_id;
        set_current(context, draw, read);
    }
    if (draw)
        glx_drawable_release(draw);
    if (read)
        glx_drawable_release(read);
    return bound;
}

static bool make_current(struct glx_display *display, GLXDrawable draw_id, GLXDrawable read_id,
                         struct glx_context *context)
{
    if (!context) {
        release_current();
        return true;
    }
    if (!display)
        return false;
    if (context->current && context != glx_current)
        return glx_error(BadAccess, None, "the context is current on another thread");
    if (!draw_id != !read_id)
        return glx_error(BadMatch, None, "give both drawables or neither");
    context->current = true; /* which keeps it from other threads while the lock is dropped */
    if (bind_by_name(display, context, draw_id, read_id))
        return true;
    context->current = context == glx_current;
    free_if_unused(context);
    return false;
}

Bool glXMakeCurrent(Display *dpy, GLXDrawable drawable, GLXContext ctx)
{
    GLX_ENTER(ctx ? dpy : NULL, X_GLXMakeCurrent);
    return make_current(display, drawable, drawable, (struct glx_context *)ctx);
}

Bool glXMakeContextCurrent(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext ctx)
{
    GLX_ENTER(ctx ? dpy : NULL, X_GLXMakeContextCurrent);
    return make_current(display, draw, read, (struct glx_context *)ctx);
}

void glXCopyContext(Display *dpy, GLXContext src, GLXContext dst, unsigned long mask)
{
    GLX_ENTER(dpy, X_GLXCopyContext);
    const struct glx_context *source = (struct glx_context *)src;
    const struct glx_context *destination = (struct glx_context *)dst;
    glx_unlock();
    if (!glx_owns_context(dst))
        glx_error(GLX_ERROR(GLXBadContext), None, "the destination is not a context");
    else if (destination->current)
        glx_error(BadAccess, None, "the destination is current");
    else if (source->screen != destination->screen)
        glx_error(BadMatch, None, "the contexts are of different screens");
    else
        st_context_copy(source->core, destination->core, (unsigned)mask);
}

/* libglvnd answers these itself, unless the program got them from eglGetProcAddress. */
GLXContext glXGetCurrentContext(void)
{
    return (GLXContext)glx_current;
}

Display *glXGetCurrentDisplay(void)
{
    return glx_current ? glx_current->xlib : NULL;
}

GLXDrawable glXGetCurrentDrawable(void)
{
    return glx_current ? glx_current->draw_id : None;
}

GLXDrawable glXGetCurrentReadDrawable(void)
{
    return glx_current ? glx_current->read_id : None;
}

Bool glXIsDirect(Display *dpy, GLXContext ctx)
{
    return True;
}

int glXQueryContext(Display *dpy, GLXContext ctx, int attribute, int *value)
{
    const struct glx_context *context = (struct glx_context *)ctx;
    switch (attribute) {
    case GLX_FBCONFIG_ID:
        *value = context->config_id;
        return Success;
    case GLX_RENDER_TYPE:
        *value = context->render_type;
        return Success;
    case GLX_SCREEN:
        *value = context->screen;
        return Success;
    default:
        return GLX_BAD_ATTRIBUTE;
    }
}

/* Choosing configs and visuals (GLX 1.4, sections 3.3.3 and 3.4.2). */
#include "glx_attributes.h"
#include "u_settings.h"

/* GLX prefers the deepest buffer. The 32-bit one is of floats and has no stencil, which is seldom
 * what a program that asks for "some depth" wants, so it comes last. */
static int depth_rank(int wanted, int bits)
{
    if (wanted <= 0)
        return bits;
    return bits == 32 ? 0 : -bits;
}

static struct config_rank rank(struct glx_config *config, const int *request)
{
    const int *values = config->values;
    int color_bits = config_wanted_bits(&request[SLOT_RED_SIZE], &values[SLOT_RED_SIZE], 4);
    int accum_bits =
        config_wanted_bits(&request[SLOT_ACCUM_RED_SIZE], &values[SLOT_ACCUM_RED_SIZE], 4);
    /* A compositor blends a window of any other depth by its alpha, which few programs intend. */
    const struct glx_screen *screen = config->screen;
    bool other_depth =
        config->x_visual->depth != DefaultDepth(screen->display->xlib, screen->number);
    return (struct config_rank){
        config,
        {other_depth, -color_bits, values[SLOT_BUFFER_SIZE], values[SLOT_DOUBLEBUFFER],
         values[SLOT_SAMPLES], depth_rank(request[SLOT_DEPTH_SIZE], values[SLOT_DEPTH_SIZE]),
         values[SLOT_STENCIL_SIZE], accum_bits ? -accum_bits : values[SLOT_ACCUM_RED_SIZE],
         values[SLOT_X_VISUAL_TYPE], values[SLOT_FRAMEBUFFER_SRGB_CAPABLE_ARB],
         values[SLOT_FBCONFIG_ID]}};
}

static bool satisfies(const struct glx_config *config, const int *request)
{
    if (request[SLOT_FBCONFIG_ID] != CONFIG_DONT_CARE)
        return request[SLOT_FBCONFIG_ID] == config->values[SLOT_FBCONFIG_ID];
    return config_matches(&glx_rules, request, config->values);
}

/* The matching configs, best first, in an array for XFree. NULL if there are none. */
static GLXFBConfig *choose(Display *xlib, int number, const int *request, int *count)
{
    GLX_ENTER(xlib, X_GLXGetFBConfigs);
    struct glx_screen *screen = glx_screen_get(display, number);
    struct config_rank *ranks = screen ? calloc(screen->configs.count + 1, sizeof *ranks) : NULL;
    size_t found = 0;
    for (size_t i = 0; ranks && i < screen->configs.count; i++)
        if (satisfies(&screen->configs.items[i], request))
            ranks[found++] = rank(&screen->configs.items[i], request);
    GLXFBConfig *configs = found ? calloc(found, sizeof *configs) : NULL;
    if (configs)
        config_sort(ranks, found);
    else
        debug_log(DEBUG_ERRORS, "no GLX config of screen %d has the attributes asked for", number);
    *count = configs ? (int)found : 0;
    for (int i = 0; i < *count; i++)
        configs[i] = ranks[i].config;
    free(ranks);
    return configs;
}

static bool set_request(int *request, int attribute, int value)
{
    int slot = config_slot(&glx_rules, attribute);
    if (slot < 0) {
        debug_log(DEBUG_ERRORS, "0x%x is not an attribute of a GLX config", attribute);
        return false;
    }
    request[slot] = value;
    return true;
}

GLXFBConfig *glXChooseFBConfig(Display *dpy, int screen, const int *attribList, int *nitems)
{
    int request[SLOT_COUNT];
    config_request_init(&glx_rules, request);
    *nitems = 0;
    for (; attribList && *attribList != None; attribList += 2)
        if (!set_request(request, attribList[0], attribList[1]))
            return NULL;
    if (!(request[SLOT_DRAWABLE_TYPE] & GLX_WINDOW_BIT))
        request[SLOT_X_VISUAL_TYPE] = CONFIG_DONT_CARE;
    return choose(dpy, screen, request, nitems);
}

static bool takes_no_value(int attribute)
{
    return attribute == GLX_USE_GL || attribute == GLX_RGBA || attribute == GLX_DOUBLEBUFFER ||
           attribute == GLX_STEREO;
}

/* The first whose visual stands for it, if need be at another config's cost. */
static GLXFBConfig first_with_own_visual(Display *xlib, GLXFBConfig *configs, int count)
{
    GLX_ENTER(xlib, X_GLXGetVisualConfigs);
    for (int insist = 0; insist < 2; insist++)
        for (int i = 0; i < count; i++)
            if (glx_visual_claim((struct glx_config *)configs[i], insist))
                return configs[i];
    return NULL;
}

XVisualInfo *glXChooseVisual(Display *dpy, int screen, int *attribList)
{
    int request[SLOT_COUNT], count;
    config_request_init(&glx_rules, request);
    request[SLOT_DOUBLEBUFFER] = False;
    request[SLOT_RENDER_TYPE] = GLX_COLOR_INDEX_BIT;
    for (const int *next = attribList; next && *next != None;) {
        int attribute = *next++;
        if (!set_request(request, attribute, takes_no_value(attribute) ? True : *next++))
            return NULL;
    }
    if (request[SLOT_RGBA])
        request[SLOT_RENDER_TYPE] = GLX_RGBA_BIT;
    GLXFBConfig *configs = choose(dpy, screen, request, &count);
    GLXFBConfig config = first_with_own_visual(dpy, configs, count);
    free(configs);
    return config ? glXGetVisualFromFBConfig(dpy, config) : NULL;
}

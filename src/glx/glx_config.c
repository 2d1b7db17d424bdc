/* The configs of a screen, and the X visuals that stand for them. */
#include "glx_attributes.h"
#include "visual_table.h"

#define RULE(name, criterion, initial) {GLX_##name, MATCH_##criterion, initial},
static const struct config_rule rule_list[] = {GLX_ATTRIBUTES(RULE)};
const struct config_rules glx_rules = {rule_list, SLOT_COUNT};

static int visual_type(int class)
{
    static const int types[] = {[StaticGray] = GLX_STATIC_GRAY,   [GrayScale] = GLX_GRAY_SCALE,
                                [StaticColor] = GLX_STATIC_COLOR, [PseudoColor] = GLX_PSEUDO_COLOR,
                                [TrueColor] = GLX_TRUE_COLOR,     [DirectColor] = GLX_DIRECT_COLOR};
    return types[class];
}

static void describe(struct glx_config *config, int id)
{
    const struct st_visual *visual = &config->visual;
    bool rgba = !visual->index_bits, pixmaps = !visual->samples;
    int *values = config->values;
    for (unsigned i = 0; i < 4; i++) {
        values[SLOT_RED_SIZE + i] = color_bits(visual->color, i);
        values[SLOT_ACCUM_RED_SIZE + i] = values[SLOT_RED_SIZE + i] ? visual->accum_bits : 0;
    }
    values[SLOT_FBCONFIG_ID] = id;
    values[SLOT_BUFFER_SIZE] = color_buffer_bits(visual->color);
    values[SLOT_DOUBLEBUFFER] = visual->double_buffered;
    values[SLOT_DEPTH_SIZE] = visual->depth_bits;
    values[SLOT_STENCIL_SIZE] = visual->stencil_bits;
    values[SLOT_SAMPLE_BUFFERS] = visual->samples != 0;
    values[SLOT_SAMPLES] = visual->samples;
    values[SLOT_RENDER_TYPE] = rgba ? GLX_RGBA_BIT : GLX_COLOR_INDEX_BIT;
    values[SLOT_DRAWABLE_TYPE] = GLX_WINDOW_BIT | GLX_PBUFFER_BIT | (pixmaps ? GLX_PIXMAP_BIT : 0);
    values[SLOT_X_RENDERABLE] = values[SLOT_USE_GL] = values[SLOT_Y_INVERTED_EXT] = True;
    values[SLOT_X_VISUAL_TYPE] = visual_type(config->x_visual->class);
    values[SLOT_CONFIG_CAVEAT] = values[SLOT_TRANSPARENT_TYPE] = GLX_NONE;
    values[SLOT_VISUAL_ID] = (int)config->x_visual->id;
    values[SLOT_SCREEN] = config->screen->number;
    values[SLOT_MAX_PBUFFER_WIDTH] = values[SLOT_MAX_PBUFFER_HEIGHT] = PIPE_MAX_TEXTURE_SIZE;
    values[SLOT_MAX_PBUFFER_PIXELS] = PIPE_MAX_TEXTURE_SIZE * PIPE_MAX_TEXTURE_SIZE;
    values[SLOT_FRAMEBUFFER_SRGB_CAPABLE_ARB] = visual->srgb_capable;
    values[SLOT_BIND_TO_TEXTURE_RGB_EXT] = rgba && pixmaps;
    values[SLOT_BIND_TO_TEXTURE_RGBA_EXT] = pixmaps && values[SLOT_ALPHA_SIZE];
    if (rgba && pixmaps)
        values[SLOT_BIND_TO_TEXTURE_TARGETS_EXT] =
            GLX_TEXTURE_2D_BIT_EXT | GLX_TEXTURE_RECTANGLE_BIT_EXT;
    values[SLOT_RGBA] = rgba;
}

static bool same_kind(const struct glx_visual *a, const struct glx_visual *b)
{
    return a->depth == b->depth && a->class == b->class && a->format == b->format;
}

/* Everything that can be drawn to an X visual, most useful first. */
static unsigned list_layouts(const struct glx_visual *x_visual, struct st_visual *layouts)
{
    unsigned choices = VISUAL_CHOICE_BUFFERING;
    if (x_visual->class == TrueColor)
        choices |= VISUAL_CHOICE_ACCUM | VISUAL_CHOICE_SRGB;
    struct st_visual plain[MAX_VISUALS_PER_FORMAT];
    unsigned plain_count = visual_table_list(x_visual->format, choices, plain), count = 0;
    enum pipe_format with_alpha = x11_format_with_alpha(x_visual->format);
    for (unsigned i = 0; i < plain_count; i++) {
        if (with_alpha && with_alpha != x_visual->format) {
            layouts[count] = plain[i];
            layouts[count++].color = with_alpha;
        }
        layouts[count++] = plain[i];
    }
    return count;
}

static struct glx_visual *next_of_kind(struct glx_screen *screen, struct glx_visual *visual)
{
    for (struct glx_visual *next = visual + 1; next < screen->visuals.items + screen->visuals.count;
         next++)
        if (same_kind(next, visual))
            return next;
    return NULL;
}

/* How badly a program fares that wanted one layout and gets another. */
static unsigned misfit(const struct st_visual *wanted, const struct st_visual *given)
{
    return 64 * (wanted->double_buffered != given->double_buffered) +
           32 * (wanted->depth_bits && !given->depth_bits) +
           16 * (wanted->stencil_bits > given->stencil_bits) + 8 * (wanted->color != given->color) +
           4 * (wanted->samples > given->samples || wanted->accum_bits > given->accum_bits) +
           2 * (wanted->depth_bits != given->depth_bits) + (wanted->samples != given->samples);
}

static struct glx_visual *nearest_visual(const struct glx_config *configs, size_t count,
                                         const struct st_visual *layout)
{
    const struct glx_config *best = configs;
    for (size_t i = 1; i < count; i++)
        if (misfit(layout, &configs[i].visual) < misfit(layout, &best->visual))
            best = &configs[i];
    return best->x_visual;
}

/* Pairs the layouts with the visuals like `first`. If visuals run out, each remaining layout names
 * the nearest; if layouts do, they repeat, so that every visual can be drawn to. */
static bool add_configs(struct glx_screen *screen, struct glx_visual *first)
{
    struct st_visual layouts[2 * MAX_VISUALS_PER_FORMAT];
    unsigned count = list_layouts(first, layouts), paired = 0;
    size_t start = screen->configs.count;
    struct glx_visual *next = first;
    for (unsigned i = 0; i < count || next; i++) {
        struct glx_visual *visual = next;
        if (next) {
            next = next_of_kind(screen, next);
            paired++;
        } else {
            visual = nearest_visual(&screen->configs.items[start], paired, &layouts[i]);
        }
        if (!ARRAY_PUSH(&screen->configs, (struct glx_config){screen, layouts[i % count], visual}))
            return false;
        describe(&screen->configs.items[screen->configs.count - 1], (int)screen->configs.count);
    }
    return true;
}

/* The default visual comes first. */
static bool list_visuals(struct glx_screen *screen)
{
    const struct x11_display *x11 = screen->display->x11;
    const xcb_screen_t *root = x11_display_screen(x11, screen->number);
    xcb_depth_iterator_t depths = xcb_screen_allowed_depths_iterator(root);
    for (; depths.rem; xcb_depth_next(&depths)) {
        xcb_visualtype_iterator_t types = xcb_depth_visuals_iterator(depths.data);
        for (; types.rem; xcb_visualtype_next(&types)) {
            struct glx_visual visual = {types.data->visual_id, depths.data->depth,
                                        types.data->_class,
                                        x11_visual_format(x11, types.data, depths.data->depth)};
            if (visual.format && !ARRAY_PUSH(&screen->visuals, visual))
                return false;
            if (visual.format && visual.id == root->root_visual)
                SWAP(screen->visuals.items[0], screen->visuals.items[screen->visuals.count - 1]);
        }
    }
    return true;
}

static bool create_configs(struct glx_screen *screen)
{
    if (!list_visuals(screen))
        return false;
    for (struct glx_visual *visual = screen->visuals.items, *end = visual + screen->visuals.count;
         visual < end; visual++) {
        const struct glx_visual *first = screen->visuals.items;
        while (!same_kind(first, visual))
            first++;
        if (first == visual && !add_configs(screen, visual))
            return false;
    }
    for (size_t i = screen->configs.count; i-- > 0;)
        screen->configs.items[i].x_visual->config = &screen->configs.items[i];
    return true;
}

struct glx_screen *glx_screen_get(struct glx_display *display, int number)
{
    if (!display || number < 0 || number >= display->screen_count)
        return NULL;
    struct glx_screen *screen = &display->screens[number];
    if (screen->configs.count || create_configs(screen))
        return screen;
    ARRAY_FREE(&screen->visuals);
    ARRAY_FREE(&screen->configs);
    return NULL;
}

struct glx_visual *glx_visual_find(struct glx_screen *screen, VisualID id)
{
    for (size_t i = 0; screen && i < screen->visuals.count; i++)
        if (screen->visuals.items[i].id == id)
            return &screen->visuals.items[i];
    return NULL;
}

struct glx_config *glx_config_of_visual(struct glx_display *display, const XVisualInfo *info)
{
    struct glx_visual *visual =
        info ? glx_visual_find(glx_screen_get(display, info->screen), info->visualid) : NULL;
    if (visual)
        visual->settled = true;
    return visual ? visual->config : NULL;
}

bool glx_visual_claim(struct glx_config *config, bool insist)
{
    struct glx_visual *visual = config->x_visual;
    if (!config->screen->display->major_opcode && (insist || !visual->settled))
        visual->config = config;
    visual->settled |= visual->config == config;
    return visual->config == config;
}

int glx_config_value(const struct glx_config *config, int attribute)
{
    return config->values[config_slot(&glx_rules, attribute)];
}

int glXGetFBConfigAttrib(Display *dpy, GLXFBConfig config, int attribute, int *value)
{
    if (config_slot(&glx_rules, attribute) < 0)
        return GLX_BAD_ATTRIBUTE;
    *value = glx_config_value((struct glx_config *)config, attribute);
    return Success;
}

int glXGetConfig(Display *dpy, XVisualInfo *visual, int attrib, int *value)
{
    GLX_ENTER(dpy, X_GLXGetVisualConfigs);
    if (visual && !glx_screen_get(display, visual->screen))
        return GLX_BAD_SCREEN;
    struct glx_config *config = glx_config_of_visual(display, visual);
    if (config)
        return glXGetFBConfigAttrib(dpy, (GLXFBConfig)config, attrib, value);
    if (attrib != GLX_USE_GL)
        return GLX_BAD_VISUAL;
    *value = False;
    return Success;
}

GLXFBConfig *glXGetFBConfigs(Display *dpy, int screen, int *nelements)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs);
    struct glx_screen *owner = glx_screen_get(display, screen);
    size_t count = owner ? owner->configs.count : 0;
    GLXFBConfig *configs = count ? calloc(count, sizeof *configs) : NULL;
    *nelements = configs ? (int)count : 0;
    for (size_t i = 0; configs && i < count; i++)
        configs[i] = (GLXFBConfig)&owner->configs.items[i];
    return configs;
}

XVisualInfo *glXGetVisualFromFBConfig(Display *dpy, GLXFBConfig config)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs);
    struct glx_config *chosen = (struct glx_config *)config;
    glx_visual_claim(chosen, false);
    glx_unlock();
    XVisualInfo wanted = {.visualid = chosen->x_visual->id, .screen = chosen->screen->number};
    int count;
    return XGetVisualInfo(dpy, VisualIDMask | VisualScreenMask, &wanted, &count);
}

GLXFBConfigSGIX glXGetFBConfigFromVisualSGIX(Display *dpy, XVisualInfo *vis)
{
    GLX_ENTER(dpy, X_GLXGetFBConfigs);
    return (GLXFBConfigSGIX)glx_config_of_visual(display, vis);
}

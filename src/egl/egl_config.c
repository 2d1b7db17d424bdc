/* Configs: the list that a display offers, and choosing among them (EGL 1.5, section 3.4). */
#include "egl_private.h"
#include "u_settings.h"
#include "visual_table.h"

/* Table 3.4. The four colour sizes stay together. */
#define ATTRIBUTES(X)                                                      \
    X(RED_SIZE, AT_LEAST, 0)                                               \
    X(GREEN_SIZE, AT_LEAST, 0)                                             \
    X(BLUE_SIZE, AT_LEAST, 0)                                              \
    X(ALPHA_SIZE, AT_LEAST, 0)                                             \
    X(BUFFER_SIZE, AT_LEAST, 0)                                            \
    X(LUMINANCE_SIZE, AT_LEAST, 0)                                         \
    X(ALPHA_MASK_SIZE, AT_LEAST, 0)                                        \
    X(BIND_TO_TEXTURE_RGB, EXACT, EGL_DONT_CARE)                           \
    X(BIND_TO_TEXTURE_RGBA, EXACT, EGL_DONT_CARE)                          \
    X(COLOR_BUFFER_TYPE, EXACT, EGL_RGB_BUFFER)                            \
    X(COLOR_COMPONENT_TYPE_EXT, EXACT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT) \
    X(CONFIG_CAVEAT, EXACT, EGL_DONT_CARE)                                 \
    X(CONFIG_ID, EXACT, EGL_DONT_CARE)                                     \
    X(CONFORMANT, MASK, 0)                                                 \
    X(DEPTH_SIZE, AT_LEAST, 0)                                             \
    X(LEVEL, EXACT, 0)                                                     \
    X(MAX_PBUFFER_WIDTH, IGNORE, 0)                                        \
    X(MAX_PBUFFER_HEIGHT, IGNORE, 0)                                       \
    X(MAX_PBUFFER_PIXELS, IGNORE, 0)                                       \
    X(MAX_SWAP_INTERVAL, EXACT, EGL_DONT_CARE)                             \
    X(MIN_SWAP_INTERVAL, EXACT, EGL_DONT_CARE)                             \
    X(NATIVE_RENDERABLE, EXACT, EGL_DONT_CARE)                             \
    X(NATIVE_VISUAL_ID, IGNORE, 0)                                         \
    X(NATIVE_VISUAL_TYPE, EXACT, EGL_DONT_CARE)                            \
    X(RENDERABLE_TYPE, MASK, EGL_OPENGL_ES_BIT)                            \
    X(SAMPLE_BUFFERS, AT_LEAST, 0)                                         \
    X(SAMPLES, AT_LEAST, 0)                                                \
    X(STENCIL_SIZE, AT_LEAST, 0)                                           \
    X(SURFACE_TYPE, MASK, EGL_WINDOW_BIT)                                  \
    X(TRANSPARENT_TYPE, EXACT, EGL_NONE)                                   \
    X(TRANSPARENT_RED_VALUE, IGNORE, EGL_DONT_CARE)                        \
    X(TRANSPARENT_GREEN_VALUE, IGNORE, EGL_DONT_CARE)                      \
    X(TRANSPARENT_BLUE_VALUE, IGNORE, EGL_DONT_CARE)

#define SLOT(name, criterion, initial) SLOT_##name,
#define RULE(name, criterion, initial) {EGL_##name, MATCH_##criterion, initial},
enum { ATTRIBUTES(SLOT) SLOT_COUNT };
static const struct config_rule rule_list[] = {ATTRIBUTES(RULE)};
static const struct config_rules rules = {rule_list, SLOT_COUNT};

/* Offered for pbuffers if they are wider than every native visual. A narrower one would sort first,
 * and programs expect the first config to have a visual. */
static const enum pipe_format offscreen_formats[] = {
    PIPE_FORMAT_R8G8B8A8_UNORM,     PIPE_FORMAT_R8G8B8X8_UNORM,     PIPE_FORMAT_B5G6R5_UNORM,
    PIPE_FORMAT_R16G16B16A16_FLOAT, PIPE_FORMAT_R32G32B32A32_FLOAT,
};

static EGLint renderable_apis(void)
{
    unsigned es = st_max_version(ST_API_ES2);
    return EGL_OPENGL_BIT | (st_max_version(ST_API_ES1) ? EGL_OPENGL_ES_BIT : 0) |
           (es >= 20 ? EGL_OPENGL_ES2_BIT : 0) | (es >= 30 ? EGL_OPENGL_ES3_BIT : 0);
}

static void describe(struct egl_config *config, const struct native_visual *native, EGLint id,
                     bool has_pixmaps)
{
    const struct st_visual *visual = &config->visual;
    bool is_float = pipe_formats[visual->color].channels[0].type == PIPE_CHANNEL_FLOAT;
    int *values = config->values;
    for (unsigned i = 0; i < 4; i++)
        values[SLOT_RED_SIZE + i] = color_bits(visual->color, i);
    values[SLOT_BUFFER_SIZE] = color_buffer_bits(visual->color);
    values[SLOT_BIND_TO_TEXTURE_RGB] = !is_float;
    values[SLOT_BIND_TO_TEXTURE_RGBA] = !is_float && values[SLOT_ALPHA_SIZE];
    values[SLOT_COLOR_BUFFER_TYPE] = EGL_RGB_BUFFER;
    values[SLOT_COLOR_COMPONENT_TYPE_EXT] =
        is_float ? EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT : EGL_COLOR_COMPONENT_TYPE_FIXED_EXT;
    values[SLOT_CONFIG_CAVEAT] = values[SLOT_TRANSPARENT_TYPE] = EGL_NONE;
    values[SLOT_CONFIG_ID] = id;
    values[SLOT_CONFORMANT] = renderable_apis();
    /* OpenGL ES 1 is the default request, and programs make it with desktop OpenGL in mind. Those
     * that do mean it are refused when they create the context. */
    values[SLOT_RENDERABLE_TYPE] = values[SLOT_CONFORMANT] | EGL_OPENGL_ES_BIT;
    values[SLOT_DEPTH_SIZE] = visual->depth_bits;
    values[SLOT_STENCIL_SIZE] = visual->stencil_bits;
    values[SLOT_MAX_PBUFFER_WIDTH] = values[SLOT_MAX_PBUFFER_HEIGHT] = PIPE_MAX_TEXTURE_SIZE;
    values[SLOT_MAX_PBUFFER_PIXELS] = PIPE_MAX_TEXTURE_SIZE * PIPE_MAX_TEXTURE_SIZE;
    values[SLOT_MAX_SWAP_INTERVAL] = 1;
    values[SLOT_NATIVE_RENDERABLE] = native->id && has_pixmaps;
    values[SLOT_NATIVE_VISUAL_ID] = native->id;
    values[SLOT_NATIVE_VISUAL_TYPE] = native->type;
    values[SLOT_SAMPLE_BUFFERS] = visual->samples != 0;
    values[SLOT_SAMPLES] = visual->samples;
    values[SLOT_SURFACE_TYPE] = EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT;
    if (native->id)
        values[SLOT_SURFACE_TYPE] |=
            EGL_WINDOW_BIT | (has_pixmaps && !visual->samples ? EGL_PIXMAP_BIT : 0);
}

static bool add_configs(struct egl_display *display, const struct native_visual *native)
{
    struct st_visual visuals[MAX_VISUALS_PER_FORMAT];
    unsigned count = visual_table_list(native->color, 0, visuals);
    if (!ARRAY_RESERVE(&display->configs, display->configs.count + count))
        return egl_out_of_memory();
    for (unsigned i = 0; i < count; i++) {
        struct egl_config *config = &display->configs.items[display->configs.count++];
        *config = (struct egl_config){visuals[i]};
        describe(config, native, (EGLint)display->configs.count, egl_display_has_pixmaps(display));
    }
    return true;
}

bool egl_configs_create(struct egl_display *display)
{
    struct native_visual natives[MAX_NATIVE_VISUALS + ARRAY_SIZE(offscreen_formats)];
    unsigned count = 0;
    if (display->screen)
        count = display->window_system->list_visuals(display->screen, natives);
    display->has_windows = count != 0;
    unsigned native_bits = 0;
    for (unsigned i = 0; i < count; i++)
        native_bits = MAX(native_bits, color_buffer_bits(natives[i].color));
    for (size_t i = 0; i < ARRAY_SIZE(offscreen_formats); i++)
        if (color_buffer_bits(offscreen_formats[i]) > native_bits)
            natives[count++] = (struct native_visual){offscreen_formats[i], 0, EGL_NONE};
    for (unsigned i = 0; i < count; i++)
        if (!add_configs(display, &natives[i]))
            return false;
    return true;
}

const struct egl_config *egl_config_get(EGLDisplay display, EGLConfig handle)
{
    const struct egl_display *owner = egl_display_get(display);
    if (!owner)
        return NULL;
    uintptr_t offset = (uintptr_t)handle - (uintptr_t)owner->configs.items;
    if (offset % sizeof(struct egl_config) ||
        offset / sizeof(struct egl_config) >= owner->configs.count)
        return EGL_FAIL_NULL(EGL_BAD_CONFIG, "%p is not a config of this display", handle);
    return handle;
}

EGLint egl_config_value(const struct egl_config *config, EGLint attribute)
{
    return config->values[config_slot(&rules, attribute)];
}

EGLBoolean eglGetConfigAttrib(EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value)
{
    EGL_ENTER();
    if (!egl_config_get(dpy, config) || !egl_check_output(value))
        return EGL_FALSE;
    if (config_slot(&rules, attribute) < 0)
        return egl_bad_attribute(attribute);
    *value = egl_config_value(config, attribute);
    return EGL_TRUE;
}

static EGLint configs_to_return(size_t count, const EGLConfig *configs, EGLint room)
{
    return configs ? CLAMP(room, 0, (EGLint)count) : (EGLint)count;
}

EGLBoolean eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint config_size, EGLint *num_config)
{
    EGL_ENTER();
    struct egl_display *display = egl_display_get(dpy);
    if (!display || !egl_check_output(num_config))
        return EGL_FALSE;
    *num_config = configs_to_return(display->configs.count, configs, config_size);
    for (EGLint i = 0; configs && i < *num_config; i++)
        configs[i] = &display->configs.items[i];
    return EGL_TRUE;
}

static bool is_valid_request(int slot, EGLAttrib value)
{
    if (value == EGL_DONT_CARE)
        return slot != SLOT_LEVEL;
    switch (slot) {
    case SLOT_BIND_TO_TEXTURE_RGB:
    case SLOT_BIND_TO_TEXTURE_RGBA:
    case SLOT_NATIVE_RENDERABLE:
        return value == EGL_TRUE || value == EGL_FALSE;
    case SLOT_COLOR_BUFFER_TYPE:
        return value == EGL_RGB_BUFFER || value == EGL_LUMINANCE_BUFFER;
    case SLOT_COLOR_COMPONENT_TYPE_EXT:
        return value == EGL_COLOR_COMPONENT_TYPE_FIXED_EXT ||
               value == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    case SLOT_CONFIG_CAVEAT:
        return value == EGL_NONE || value == EGL_SLOW_CONFIG || value == EGL_NON_CONFORMANT_CONFIG;
    case SLOT_TRANSPARENT_TYPE:
        return value == EGL_NONE || value == EGL_TRANSPARENT_RGB;
    case SLOT_LEVEL:
    case SLOT_NATIVE_VISUAL_TYPE:
        return true;
    default:
        return value >= 0;
    }
}

struct request {
    int values[SLOT_COUNT];
    uintptr_t pixmap;               /* EGL_MATCH_NATIVE_PIXMAP, or 0 */
    enum pipe_format pixmap_format; /* what it holds, or NONE */
};

static bool parse_request(const EGLint *attributes, struct request *request)
{
    int *values = request->values;
    config_request_init(&rules, values);
    struct attrib_list list = {attributes};
    for (EGLAttrib attribute, value; attrib_list_next(&list, &attribute, &value);) {
        int slot = config_slot(&rules, (int)attribute);
        if (attribute == EGL_MATCH_NATIVE_PIXMAP && value != EGL_DONT_CARE)
            request->pixmap = value == EGL_NONE ? 0 : (uint32_t)value;
        else if (slot < 0)
            return egl_bad_attribute(attribute);
        else if (!is_valid_request(slot, value))
            return egl_bad_value(attribute, value);
        else
            values[slot] = (int)value;
    }
    if (!(values[SLOT_SURFACE_TYPE] & EGL_WINDOW_BIT))
        values[SLOT_NATIVE_VISUAL_TYPE] = EGL_DONT_CARE;
    return true;
}

static bool satisfies(const struct egl_display *display, const struct egl_config *config,
                      const struct request *request)
{
    if (request->values[SLOT_CONFIG_ID] != EGL_DONT_CARE)
        return request->values[SLOT_CONFIG_ID] == config->values[SLOT_CONFIG_ID];
    if (!config_matches(&rules, request->values, config->values))
        return false;
    return !request->pixmap ||
           (config->values[SLOT_SURFACE_TYPE] & EGL_PIXMAP_BIT &&
            display->window_system->takes(request->pixmap_format, config->visual.color));
}

/* Drops the lock for a while. */
static void describe_pixmap(struct egl_display *display, struct request *request)
{
    const struct egl_platform *window_system = display->window_system;
    struct native_screen *screen = display->screen;
    egl_object_keep(display->connection);
    egl_unlock();
    request->pixmap_format = window_system->pixmap_format(screen, request->pixmap);
    egl_relock();
}

/* On a screen of depth 16 or 30, the configs of its ARGB visual do not fit an ordinary window. */
static bool misfits_screen(const struct egl_display *display, const struct egl_config *config)
{
    return egl_display_has_pixmaps(display) && config->values[SLOT_NATIVE_VISUAL_ID] &&
           config->values[SLOT_RED_SIZE] != display->configs.items[0].values[SLOT_RED_SIZE];
}

static struct config_rank rank(const struct egl_display *display, struct egl_config *config,
                               const struct request *request)
{
    const int *values = config->values;
    return (struct config_rank){
        config,
        {values[SLOT_COLOR_COMPONENT_TYPE_EXT], misfits_screen(display, config),
         -config_wanted_bits(&request->values[SLOT_RED_SIZE], &values[SLOT_RED_SIZE], 4),
         values[SLOT_BUFFER_SIZE], values[SLOT_SAMPLES], values[SLOT_DEPTH_SIZE],
         values[SLOT_STENCIL_SIZE], values[SLOT_CONFIG_ID]}};
}

static bool any_satisfies(const struct egl_display *display, const struct request *request)
{
    for (size_t i = 0; i < display->configs.count; i++)
        if (satisfies(display, &display->configs.items[i], request))
            return true;
    return false;
}

/* Names each attribute without which some config would match. */
static void explain_no_match(const struct egl_display *display, const struct request *request)
{
#define NAME(name, criterion, initial) "EGL_" #name,
    static const char *const names[] = {ATTRIBUTES(NAME)};
    debug_log(DEBUG_ERRORS, "eglChooseConfig: no config matches");
    if (!display->has_windows && request->values[SLOT_SURFACE_TYPE] & EGL_WINDOW_BIT)
        debug_log(DEBUG_ERRORS, "eglChooseConfig: this display has no windows; set "
                                "EGL_SURFACE_TYPE to EGL_PBUFFER_BIT");
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        struct request relaxed = *request;
        relaxed.values[slot] = EGL_DONT_CARE;
        if (any_satisfies(display, &relaxed))
            debug_log(DEBUG_ERRORS, "eglChooseConfig: some would, but for %s = %d", names[slot],
                      request->values[slot]);
    }
}

EGLBoolean eglChooseConfig(EGLDisplay dpy, const EGLint *attrib_list, EGLConfig *configs,
                           EGLint config_size, EGLint *num_config)
{
    EGL_ENTER();
    struct egl_display *display = egl_display_get(dpy);
    struct request request = {0};
    if (!display || !egl_check_output(num_config) || !parse_request(attrib_list, &request))
        return EGL_FALSE;
    if (request.pixmap && egl_display_has_pixmaps(display))
        describe_pixmap(display, &request);
    if (!egl_display_get(dpy))
        return EGL_FALSE;
    struct config_rank *ranks = calloc(display->configs.count, sizeof *ranks);
    if (!ranks)
        return egl_out_of_memory();
    size_t count = 0;
    for (size_t i = 0; i < display->configs.count; i++)
        if (satisfies(display, &display->configs.items[i], &request))
            ranks[count++] = rank(display, &display->configs.items[i], &request);
    config_sort(ranks, count);
    *num_config = configs_to_return(count, configs, config_size);
    for (EGLint i = 0; configs && i < *num_config; i++)
        configs[i] = ranks[i].config;
    free(ranks);
    if (!count && debug_enabled(DEBUG_ERRORS))
        explain_no_match(display, &request);
    return EGL_TRUE;
}

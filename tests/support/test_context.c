/* Contexts for tests, made through libglvnd and EGL as an application's are.
 *
 * EGL has no words for accumulation, colour index or a pbuffer with two buffers. For those, an EGL
 * context routes libGL's entry points to Indium, and a context of the core takes its place. */
#include "gl_test.h"
#include "st_api.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>

struct test_context {
    EGLContext context;
    EGLSurface surface;
    EGLenum api;
    struct st_context *core;
    struct st_drawable *drawable; /* only if the core was asked directly */
};

static EGLDisplay display;

static void open_display(void)
{
    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", EGL_VENDOR_FILE, 1);
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
}

static struct test_config with_defaults(const struct test_config *given)
{
    static const unsigned versions[] = {
        [TEST_API_COMPAT] = 10, [TEST_API_CORE] = 32, [TEST_API_ES] = 20};
    struct test_config config = given ? *given : (struct test_config){0};
    config.version = config.version ? config.version : versions[config.api];
    config.width = config.width ? config.width : TEST_SIZE;
    config.height = config.height ? config.height : TEST_SIZE;
    config.depth_bits = config.depth_bits ? MAX(config.depth_bits, 0) : 24;
    if (!config.stencil_bits)
        config.stencil_bits = config.depth_bits == 24 ? 8 : 0;
    config.stencil_bits = MAX(config.stencil_bits, 0);
    return config;
}

static EGLConfig choose_config(const struct test_config *config)
{
    /* clang-format off */
    const EGLint attributes[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
        EGL_ALPHA_SIZE, config->no_alpha ? 0 : 8, EGL_DEPTH_SIZE, config->depth_bits,
        EGL_STENCIL_SIZE, config->stencil_bits, EGL_SAMPLES, config->samples, EGL_NONE};
    /* clang-format on */
    EGLConfig chosen;
    EGLint count;
    assert_true(eglChooseConfig(display, attributes, &chosen, 1, &count));
    assert_int_equal(count, 1);
    return chosen;
}

static void create_through_egl(struct test_context *context, const struct test_config *config)
{
    bool es = config->api == TEST_API_ES;
    /* clang-format off */
    const EGLint attributes[] = {
        EGL_CONTEXT_MAJOR_VERSION, config->version / 10,
        EGL_CONTEXT_MINOR_VERSION, config->version % 10,
        EGL_CONTEXT_OPENGL_DEBUG, config->debug,
        EGL_CONTEXT_OPENGL_ROBUST_ACCESS, config->robust,
        es ? EGL_NONE : EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, config->forward_compatible,
        EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, config->loses_context
            ? EGL_LOSE_CONTEXT_ON_RESET : EGL_NO_RESET_NOTIFICATION,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, config->api == TEST_API_CORE
            ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
        EGL_NONE};
    const EGLint surface_attributes[] = {
        EGL_WIDTH, config->width, EGL_HEIGHT, config->height,
        EGL_GL_COLORSPACE, config->srgb ? EGL_GL_COLORSPACE_SRGB : EGL_GL_COLORSPACE_LINEAR,
        EGL_NONE};
    /* clang-format on */
    EGLConfig chosen = choose_config(config);
    context->api = es ? EGL_OPENGL_ES_API : EGL_OPENGL_API;
    assert_true(eglBindAPI(context->api));
    context->context = eglCreateContext(
        display, chosen, config->share ? config->share->context : EGL_NO_CONTEXT, attributes);
    assert_non_null(context->context);
    if (!config->surfaceless) {
        context->surface = eglCreatePbufferSurface(display, chosen, surface_attributes);
        assert_non_null(context->surface);
    }
    assert_true(test_context_make_current(context));
}

static enum pipe_format color_format(const struct test_config *config)
{
    if (config->index_bits)
        return pipe_format_vector(PIPE_CHANNEL_UINT,
                                  config->index_bits <= 8    ? 8
                                  : config->index_bits <= 16 ? 16
                                                             : 32,
                                  1);
    return config->no_alpha ? PIPE_FORMAT_R8G8B8X8_UNORM : PIPE_FORMAT_R8G8B8A8_UNORM;
}

static void create_through_core(struct test_context *context, const struct test_config *config)
{
    static const enum st_api apis[] = {[TEST_API_COMPAT] = ST_API_COMPAT,
                                       [TEST_API_CORE] = ST_API_CORE,
                                       [TEST_API_ES] = ST_API_ES2};
    static const struct st_drawable_ops no_ops;
    const struct st_visual visual = {
        color_format(config), config->index_bits, config->depth_bits,      config->stencil_bits,
        config->accum * 16,   config->samples,    config->double_buffered, config->srgb};
    const struct st_context_desc desc = {apis[config->api],
                                         config->version,
                                         config->debug,
                                         config->forward_compatible,
                                         config->robust,
                                         .visual = &visual,
                                         .share = st_current_context()};
    assert_int_equal(st_context_create(&desc, &context->core), ST_OK);
    context->drawable = st_drawable_create(&visual, config->width, config->height, &no_ops, NULL);
    assert_non_null(context->drawable);
    assert_true(test_context_make_current(context));
}

struct test_context *test_context_create(const struct test_config *config)
{
    if (!display)
        open_display();
    struct test_config full = with_defaults(config);
    struct test_context *context = calloc(1, sizeof *context);
    assert_non_null(context);
    create_through_egl(context, &full);
    if (full.accum || full.index_bits || full.double_buffered)
        create_through_core(context, &full);
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    assert_non_null(renderer);
    assert_memory_equal(renderer, "Indium", 6);
    return context;
}

bool test_context_make_current(struct test_context *context)
{
    if (!context)
        return st_make_current(NULL, NULL, NULL) == ST_OK &&
               eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    return eglBindAPI(context->api) &&
           eglMakeCurrent(display, context->surface, context->surface, context->context) &&
           (!context->core ||
            st_make_current(context->core, context->drawable, context->drawable) == ST_OK);
}

void test_context_swap(struct test_context *context)
{
    assert_non_null(context->drawable);
    st_drawable_swap(context->drawable, NULL);
}

void test_context_destroy(struct test_context *context)
{
    if (eglGetCurrentContext() == context->context)
        assert_true(test_context_make_current(NULL));
    if (context->core) {
        st_context_destroy(context->core);
        st_drawable_destroy(context->drawable);
    }
    if (context->surface)
        assert_true(eglDestroySurface(display, context->surface));
    assert_true(eglDestroyContext(display, context->context));
    free(context);
}

void (*test_get_proc_address(const char *name))(void)
{
    assert_non_null(st_get_proc_address(name));
    return eglGetProcAddress(name);
}

int test_context_setup(void **state)
{
    *state = test_context_create(*state);
    return 0;
}

int test_context_teardown(void **state)
{
    GLenum error = eglGetCurrentContext() ? glGetError() : GL_NO_ERROR;
    test_context_destroy(*state);
    if (error != GL_NO_ERROR)
        print_error("the test left GL error 0x%04x pending\n", error);
    return error == GL_NO_ERROR ? 0 : -1;
}

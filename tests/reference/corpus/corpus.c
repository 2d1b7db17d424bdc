/* Draws the scenes of the corpus, and prints a line with the hash of each. It needs only OSMesa,
 * but that has no OpenGL ES, so those contexts come from the core beneath it. */
#include "scene.h"
#include "st_api.h"
#include "u_png.h"

#include <errno.h>
#include <fenv.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const char usage[] =
    "usage: draw_corpus [OPTION...] [SCENE...]\n"
    "  --pictures FOLDER  also write each scene's PNG there\n"
    "  --round MODE       call OpenGL while rounding up, down or to zero\n"
    "  --flush            ... while denormals are flushed to zero\n"
    "  --trap             ... while every floating-point exception traps\n"
    "  --any-renderer     accept a libOSMesa that is not Indium's, without ES";

static struct {
    const char *pictures;
    int rounding, flush, trap, any_renderer;
} options = {.rounding = FE_TONEAREST};

static const char *scene_name = "corpus";

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", scene_name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(1);
}

/* The control register, without x86's record of the exceptions so far. */
static uint32_t float_mode(void)
{
    fenv_t environment;
    fegetenv(&environment);
#ifdef __x86_64__
    return environment.__mxcsr & ~0x3f;
#else
    return environment.__fpcr;
#endif
}

static void set_float_mode(void)
{
    fenv_t environment;
    fegetenv(&environment);
#ifdef __x86_64__
    environment.__mxcsr |= options.flush ? 0x8040 : 0; /* results, and operands too */
#else
    environment.__fpcr |= options.flush ? BIT(24) : 0;
#endif
    fesetenv(&environment);
    fesetround(options.rounding);
    feclearexcept(FE_ALL_EXCEPT);
    if (options.trap)
        feenableexcept(FE_ALL_EXCEPT); /* few ARM CPUs can */
}

static void write_picture(void)
{
    static uint8_t rgba[HEIGHT * WIDTH][4], rgb[HEIGHT * WIDTH][3];
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.png", options.pictures, scene_name);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        memcpy(rgb[i], rgba[i], sizeof *rgb);
    if (!png_write(path, &rgb[0][0], WIDTH, HEIGHT))
        fail("cannot write %s: %s", path, strerror(errno));
}

static void record_buffers(const uint32_t *colors)
{
    static uint32_t depth_stencil[WIDTH * HEIGHT];
    glFinish();
    record(colors, sizeof *colors * WIDTH * HEIGHT);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, depth_stencil);
    record(depth_stencil, sizeof depth_stencil);
}

static void draw_scene(const struct scene *scene)
{
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    if (strncmp(renderer, "Indium", 6) != 0 && !options.any_renderer)
        fail("the renderer is %s", renderer);
    begin_scene(scene);
    glClearColor(0.1f, 0.12f, 0.2f, 0.6f);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    scene->draw();
}

static void finish_scene(void)
{
    if (options.pictures)
        write_picture();
    GLenum error = glGetError();
    if (error)
        fail("GL error 0x%x", error);
}

static void run_in_opengl(const struct scene *scene)
{
    static uint32_t colors[WIDTH * HEIGHT];
    memset(colors, 0, sizeof colors);
    GLenum type = scene->format == OSMESA_RGB_565 ? GL_UNSIGNED_SHORT_5_6_5 : GL_UNSIGNED_BYTE;
    OSMesaContext context =
        OSMesaCreateContextExt(scene->format ? scene->format : OSMESA_RGBA, 24, 8, 16, NULL);
    if (!context || !OSMesaMakeCurrent(context, colors, type, WIDTH, HEIGHT))
        fail("there is no context");
    draw_scene(scene);
    record_buffers(colors);
    finish_scene();
    OSMesaDestroyContext(context);
}

/* OpenGL ES reads back only colours. */
static void run_in_es(const struct scene *scene)
{
    static const struct st_drawable_ops no_ops;
    static const struct st_visual visual = {PIPE_FORMAT_R8G8B8A8_UNORM, .depth_bits = 24,
                                            .stencil_bits = 8};
    static uint32_t colors[WIDTH * HEIGHT];
    const struct st_context_desc desc = {ST_API_ES2, scene->es_version, .visual = &visual};
    struct st_drawable *drawable = st_drawable_create(&visual, WIDTH, HEIGHT, &no_ops, NULL);
    struct st_context *context;
    if (!drawable || st_context_create(&desc, &context) != ST_OK ||
        st_make_current(context, drawable, drawable) != ST_OK)
        fail("there is no context");
    draw_scene(scene);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    record(colors, sizeof colors);
    finish_scene();
    st_make_current(NULL, NULL, NULL);
    st_context_destroy(context);
    st_drawable_destroy(drawable);
}

static void run_scene(const struct scene *scene)
{
    uint32_t mode = float_mode();
    scene_name = scene->name;
    (scene->es_version ? run_in_es : run_in_opengl)(scene);
    if (float_mode() != mode)
        fail("OpenGL changed the caller's floating-point mode");
    printf("%016" PRIx64 " %s\n", scene_hash(), scene->name);
    fflush(stdout);
}

/* NULL stands for all of them. */
static void run_scenes(const char *name)
{
    static const struct scene *const groups[] = {
        raster_scenes, vertex_scenes, texture_scenes,  fragment_scenes, pixel_scenes,
        shader_scenes, stage_scenes,  sampling_scenes, es_scenes,       storage_scenes};
    bool found = false;
    FOR_EACH (group, groups)
        for (const struct scene *scene = *group; scene->name; scene++)
            if (!name || strcmp(name, scene->name) == 0) {
                if (!scene->es_version || !options.any_renderer)
                    run_scene(scene);
                found = true;
            }
    if (!found)
        fail("there is no scene %s", name);
}

static void read_options(int count, char **words)
{
    const struct option known[] = {{"pictures", required_argument, NULL, 'p'},
                                   {"round", required_argument, NULL, 'r'},
                                   {"flush", no_argument, &options.flush, true},
                                   {"trap", no_argument, &options.trap, true},
                                   {"any-renderer", no_argument, &options.any_renderer, true},
                                   {NULL}};
    for (int option; (option = getopt_long(count, words, "", known, NULL)) != -1;) {
        if (option == 'p')
            options.pictures = optarg;
        else if (option == 'r' && strcmp(optarg, "up") == 0)
            options.rounding = FE_UPWARD;
        else if (option == 'r' && strcmp(optarg, "down") == 0)
            options.rounding = FE_DOWNWARD;
        else if (option == 'r' && strcmp(optarg, "zero") == 0)
            options.rounding = FE_TOWARDZERO;
        else if (option)
            fail("%s", usage);
    }
}

int main(int count, char **words)
{
    read_options(count, words);
    prepare_meshes();
    set_float_mode();
    if (optind == count)
        run_scenes(NULL);
    for (int i = optind; i < count; i++)
        run_scenes(words[i]);
    fesetenv(FE_DFL_ENV);
    return 0;
}

/* One scene gives the same colour and depth bits whatever the threads, the ISA and the engine.
 * Settings are read once in a process, so each picture is drawn by a child. */
#include "gl_test.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WIDTH = 301, HEIGHT = 203, TRIANGLES = 3000 };

struct picture {
    uint32_t color[HEIGHT][WIDTH];
    uint32_t depth[HEIGHT][WIDTH];
};

static float next_random(void)
{
    static uint32_t seed = 1;
    seed = seed * 1664525 + 1013904223;
    return (float)(seed >> 8) / (1 << 23) - 1;
}

static void draw_scatter(GLenum mode, int vertices, float size)
{
    glBegin(mode);
    for (int i = 0; i < vertices; i += 3) {
        float x = 2 * next_random(), y = 2 * next_random(), z = 2 * next_random() - 3;
        for (int corner = 0; corner < 3; corner++) {
            float v[10];
            for (int j = 0; j < 10; j++)
                v[j] = next_random();
            glColor4f(v[0] * v[0], v[1] * v[1], 0.8f, 0.7f + 0.3f * v[2]);
            glNormal3f(v[3], v[4], 1);
            glTexCoord2f(v[5], v[6]);
            glVertex3f(x + size * v[7], y + size * v[8], z + size * v[9]);
        }
    }
    glEnd();
}

static void draw_scene(void)
{
    static const GLenum enabled[] = {GL_DEPTH_TEST, GL_LIGHTING,   GL_LIGHT0, GL_COLOR_MATERIAL,
                                     GL_NORMALIZE,  GL_TEXTURE_2D, GL_FOG,    GL_BLEND,
                                     GL_CLIP_PLANE0};
    float texels[32 * 32 * 3];
    for (size_t i = 0; i < sizeof texels / sizeof *texels; i++)
        texels[i] = 0.6f + 0.4f * next_random();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 32, 32, 0, GL_RGB, GL_FLOAT, texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    for (size_t i = 0; i < sizeof enabled / sizeof *enabled; i++)
        glEnable(enabled[i]);
    glFogf(GL_FOG_DENSITY, 0.1f);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){1, 0.3, 0.1, 1.7});
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.7, 0.7, -0.5, 0.5, 1, 6);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_scatter(GL_TRIANGLES, 30, 2);
    draw_scatter(GL_TRIANGLES, 3 * TRIANGLES, 0.08f);
    draw_scatter(GL_LINES, 300, 0.5f);
    test_use_program(NULL, "void main() { vec2 t = gl_TexCoord[0].xy; gl_FragColor = gl_Color * "
                           "vec4(sin(9.0 * t.x), pow(abs(t.y), 1.7), 20.0 * fwidth(t.x), 1.0); }");
    draw_scatter(GL_TRIANGLES, 60, 0.6f);
}

static void draw_in_this_process(struct picture *picture, int samples)
{
    test_context_create(
        &(struct test_config){.width = WIDTH, .height = HEIGHT, .samples = samples});
    draw_scene();
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, picture->color);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, picture->depth);
    assert_no_gl_error();
    assert_true(test_count_pixels(0, 0, WIDTH, HEIGHT, 0) < WIDTH * HEIGHT * 3 / 4);
}

static struct picture *draw_with(const char *const settings[3], int samples)
{
    struct picture *picture =
        mmap(NULL, sizeof *picture, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    assert_true(picture != MAP_FAILED);
    pid_t child = fork();
    if (child == 0) {
        setenv("CMOCKA_TEST_ABORT", "1", 1);
        setenv("INDIUM_THREADS", settings[0], 1);
        setenv("INDIUM_ISA", settings[1], 1);
        setenv("INDIUM_ENGINE", settings[2], 1);
        draw_in_this_process(picture, samples);
        _exit(0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
    return picture;
}

static void assert_same_pictures(const char *const settings[][3], size_t count, int samples)
{
    static const char *const plainest[3] = {"1", "baseline", "interp"};
    struct picture *reference = draw_with(plainest, samples);
    for (size_t i = 0; i < count; i++) {
        struct picture *picture = draw_with(settings[i], samples);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                if (picture->color[y][x] != reference->color[y][x] ||
                    picture->depth[y][x] != reference->depth[y][x])
                    fail_msg("(%d, %d) differs with %s threads, %s, %s", x, y, settings[i][0],
                             settings[i][1], settings[i][2]);
        munmap(picture, sizeof *picture);
    }
    munmap(reference, sizeof *reference);
}

static void settings_do_not_change_the_picture(void **state)
{
    static const char *const settings[][3] = {
        {"2", "baseline", "interp"}, {"5", "avx2", "interp"}, {"1", "avx512", "interp"},
        {"5", "baseline", "jit"},    {"1", "avx2", "jit"},    {"2", "avx512", "jit"},
        {"5", "avx512", "auto"},
    };
    assert_same_pictures(settings, sizeof settings / sizeof *settings, 0);
}

static void nor_a_multisampled_one(void **state)
{
    static const char *const settings[][3] = {{"2", "avx2", "interp"}, {"5", "avx512", "jit"}};
    assert_same_pictures(settings, sizeof settings / sizeof *settings, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_do_not_change_the_picture),
        cmocka_unit_test(nor_a_multisampled_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

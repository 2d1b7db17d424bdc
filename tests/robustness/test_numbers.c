/* The caller's floating-point mode, and numbers that are not finite or are far too large. */
#include "child.h"
#include "hostile_fpmode.h"
#include "scenes.h"
#include "u_hash.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { WIDTH = 70, HEIGHT = 66 };

static uint64_t draws_in_mode(unsigned run)
{
    static const int roundings[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    use_settings(run == 4 ? "jit" : "interp", 3);
    fpmode mode = run ? enter_hostile_fpmode(roundings[run % 4], run != 3) : FPMODE_DEFAULT;
    struct test_context *context = test_context_create(NULL);
    uint64_t picture = picture_of_all_scenes();
    test_context_destroy(context);
    assert_int_equal(fegetround(), roundings[run % 4]);
    assert_true(leave_hostile_fpmode(mode));
    return picture;
}

static void the_callers_mode_changes_nothing(void **state)
{
    uint64_t expected = run_in_child(draws_in_mode, 0);
    for (unsigned run = 1; run <= 4; run++)
        assert_int_equal(run_in_child(draws_in_mode, run), expected);
}

/* All that a drawing depends on. Each of these numbers is spoilt in turn. */
struct numbers {
    float positions[3][4], tex_coords[3][4], color[4], normal[3];
    float matrices[3][16];
    float clip_plane[4], texgen_plane[4], light[4];
    float point_size, line_width, offset[2], zoom[2], depth_range[2], lod_bias, fog_density;
};

#define IDENTITY 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1

static const struct numbers ordinary = {
    {{-0.9f, -0.8f, 0.1f, 1}, {1.3f, -0.2f, 0.5f, 1}, {0.1f, 1.9f, -0.4f, 2}},
    {{0, 0, 0, 1}, {5, 0, 0, 1}, {0, 3, 0, 1}},
    {1, 0.8f, 0.6f, 1},
    {0, 0.6f, 0.8f},
    {{IDENTITY}, {IDENTITY}, {IDENTITY}},
    {1, 1, 0, 2},
    {0.3f, 0.2f, 0.1f, 0},
    {0, 1, 2, 1},
    .point_size = 3,
    .line_width = 2,
    .offset = {1, 1},
    .zoom = {2, 2},
    .depth_range = {0, 1},
    .fog_density = 0.2f,
};

static void set_numbers(const struct numbers *n)
{
    static const GLenum matrices[] = {GL_TEXTURE, GL_PROJECTION, GL_MODELVIEW};
    const float *plane = n->clip_plane;
    glLoadIdentity();
    glClipPlane(GL_CLIP_PLANE0, (const double[]){plane[0], plane[1], plane[2], plane[3]});
    glTexGenfv(GL_R, GL_EYE_PLANE, n->texgen_plane);
    glLightfv(GL_LIGHT0, GL_POSITION, n->light);
    for (size_t i = 0; i < ARRAY_SIZE(matrices); i++) {
        glMatrixMode(matrices[i]);
        glLoadMatrixf(n->matrices[i]);
    }
    glColor4fv(n->color);
    glNormal3fv(n->normal);
    glPointSize(n->point_size);
    glLineWidth(n->line_width);
    glPolygonOffset(n->offset[0], n->offset[1]);
    glPixelZoom(n->zoom[0], n->zoom[1]);
    glDepthRange(n->depth_range[0], n->depth_range[1]);
    glTexParameterf(GL_TEXTURE_3D, GL_TEXTURE_LOD_BIAS, n->lod_bias);
    glFogf(GL_FOG_DENSITY, n->fog_density);
    glVertexPointer(4, GL_FLOAT, 0, n->positions);
    glTexCoordPointer(4, GL_FLOAT, 0, n->tex_coords);
}

static uint64_t draw_with(const struct numbers *numbers)
{
    static uint32_t image[2][HEIGHT][WIDTH];
    set_numbers(numbers);
    GLenum error = glGetError(); /* a size or density may be negative */
    assert_true(error == GL_NO_ERROR || error == GL_INVALID_VALUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDrawArrays(GL_LINE_LOOP, 0, 3);
    glDrawArrays(GL_POINTS, 0, 3);
    glRasterPos4fv(numbers->positions[0]);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, "two dots");
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, image[0]);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, image[1]);
    assert_no_gl_error();
    return hash_bytes(image, sizeof image, 0);
}

static void set_up_drawing(void)
{
    static const GLenum switches[] = {
        GL_DEPTH_TEST, GL_LIGHTING,      GL_LIGHT0, GL_COLOR_MATERIAL, GL_NORMALIZE,
        GL_TEXTURE_3D, GL_TEXTURE_GEN_R, GL_FOG,    GL_CLIP_PLANE0,    GL_POLYGON_OFFSET_FILL};
    uint64_t texels[4 * 4 * 4 / 2];
    for (size_t i = 0; i < ARRAY_SIZE(texels); i++)
        texels[i] = hash_mix(1, i);
    create_lasting_context(&(struct test_config){.width = WIDTH, .height = HEIGHT});
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateMipmap(GL_TEXTURE_3D);
    for (size_t i = 0; i < ARRAY_SIZE(switches); i++)
        glEnable(switches[i]);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
}

static uint64_t draws_with_bad_numbers(unsigned run)
{
    static const float bad[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -1e20f, 3e9f, 1e-42f};
    use_settings(run ? "jit" : "interp", 1 + run);
    if (run)
        setenv("INDIUM_ISA", "avx2", 1);
    set_up_drawing();
    uint64_t plain = draw_with(&ordinary), all = 0;
    assert_true(test_count_pixels(0, 0, WIDTH, HEIGHT, 0) < WIDTH * HEIGHT * 3 / 4);
    for (size_t at = 0; at < sizeof ordinary; at += sizeof(float)) {
        for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
            struct numbers numbers = ordinary;
            memcpy((char *)&numbers + at, &bad[i], sizeof(float));
            all = hash_mix(all, draw_with(&numbers));
        }
    }
    assert_int_equal(draw_with(&ordinary), plain);
    return all;
}

static void bad_numbers_give_the_same_bits_everywhere(void **state)
{
    assert_int_equal(run_in_child(draws_with_bad_numbers, 0),
                     run_in_child(draws_with_bad_numbers, 1));
}

static uint64_t draws_far_corners(unsigned run)
{
    static const float not_finite[] = {NAN, INFINITY};
    create_lasting_context(NULL);
    for (size_t i = 0; i < 3 * ARRAY_SIZE(not_finite); i++) {
        float corners[3][3] = {{-1, -1}, {1, -1}, {0, 1}};
        corners[i % 3][i % 3] = not_finite[i / 3];
        glBegin(GL_TRIANGLES);
        for (size_t corner = 0; corner < 3; corner++)
            glVertex3fv(corners[corner]);
        glEnd();
        assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0);
    }
    glRectf(-1e6f, -1e6f, 1e6f, 1e6f);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
    return 0;
}

static void only_finite_triangles_are_drawn(void **state)
{
    run_in_child(draws_far_corners, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_callers_mode_changes_nothing),
        cmocka_unit_test(bad_numbers_give_the_same_bits_everywhere),
        cmocka_unit_test(only_finite_triangles_are_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The fixed-function fragment stage: texture coordinates and environments, fog and the alpha test.
 */
#include "scene.h"

static void use_texels(unsigned unit, GLenum internal_format, GLsizei width, const GLubyte *rgba)
{
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, unit + 1);
    glTexImage2D(GL_TEXTURE_2D, 0, internal_format, width, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
}

static void classic_functions_follow_the_base_format(void **state)
{
    static const struct {
        GLenum mode, format;
        uint32_t color;
    } cases[] = {
        {GL_REPLACE, GL_ALPHA, 0x804020cc},       {GL_REPLACE, GL_LUMINANCE, 0x33333380},
        {GL_MODULATE, GL_RGBA, 0x1a1a1366},       {GL_MODULATE, GL_INTENSITY, 0x1a0d061a},
        {GL_DECAL, GL_RGB, 0x33669980},           {GL_DECAL, GL_RGBA, 0x425e8180},
        {GL_BLEND, GL_RGBA, 0x99260d66},          {GL_BLEND, GL_INTENSITY, 0x99331a99},
        {GL_ADD, GL_LUMINANCE_ALPHA, 0xb3735366}, {GL_ADD, GL_INTENSITY, 0xb37353b3},
    };
    glColor4ub(0x80, 0x40, 0x20, 0x80);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (float[]){1, 0, 0, 1});
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        use_texels(0, cases[i].format, 1, (GLubyte[]){0x33, 0x66, 0x99, 0xcc});
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, cases[i].mode);
        fill_window();
        assert_all_near(cases[i].color);
    }
}

static void float_texels_are_clamped_after_they_are_combined(void **state)
{
    use_texels(0, GL_RGBA, 1, NULL);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_FLOAT, (float[]){2, 8, -1, 1});
    glColor4f(0.25f, 0.25f, 0.25f, 1);
    fill_window();
    assert_all_near(0x80ff00ff);
}

static void combiners_read_other_units(void **state)
{
    use_texels(2, GL_RGBA, 1, (GLubyte[]){0x10, 0x20, 0x90, 0x40});
    use_texels(7, GL_RGBA, 1, (GLubyte[]){0x30, 0x90, 0x80, 0xff});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_SUBTRACT);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE2);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND1_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    fill_window();
    assert_all_near(0x40e000bf);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 3);
    assert_gl_error(GL_INVALID_VALUE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB);
    assert_gl_error(GL_INVALID_ENUM);
}

static void dot_product_takes_both_scales(void **state)
{
    use_texels(0, GL_RGBA, 1, (GLubyte[]){0xff, 0, 0, 0});
    glColor3f(0.625f, 0.5f, 0.5f);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGBA);
    glTexEnvi(GL_TEXTURE_ENV, GL_ALPHA_SCALE, 2);
    fill_window();
    assert_all_near(0x40404080);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGBA_EXT);
    fill_window();
    assert_all_near(0x40404040);
}

static void expect_texel(uint32_t color)
{
    fill_window();
    assert_all(color);
}

/* Each way in which q may stop being 1 must bring back the division. */
static void coordinates_are_divided_by_q(void **state)
{
    use_texels(0, GL_RGBA, 2, (GLubyte[]){255, 0, 0, 255, 0, 255, 0, 255});
    glTexCoord2f(0.75f, 0);
    expect_texel(GREEN);
    glTexCoord4f(0.75f, 0, 0, 3);
    expect_texel(RED);
    glTexCoord2f(0.75f, 0);
    expect_texel(GREEN);
    glMatrixMode(GL_TEXTURE);
    glLoadMatrixf((float[]){1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 3});
    expect_texel(RED);
    glLoadIdentity();
    glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_Q, GL_OBJECT_PLANE, (float[]){0, 0, 0, 3});
    glEnable(GL_TEXTURE_GEN_Q);
    expect_texel(RED);
}

static void generates_coordinates(void **state)
{
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, GL_REFLECTION_MAP);
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
    glTranslatef(0, 0, -0.5f);
    glTexGenfv(GL_Q, GL_EYE_PLANE, (float[]){0, 0, 1, 2});
    for (GLenum coordinate = 0; coordinate < 4; coordinate++)
        glEnable(GL_TEXTURE_GEN_S + coordinate);
    glNormal3f(0.48f, 0.64f, 0.6f);
    glRasterPos2f(0, 0);
    assert_state(GL_CURRENT_RASTER_TEXTURE_COORDS, (float[]){0.74f, 0.768f, 0.6f, 2}, 4);
}

static void fog_follows_its_mode(void **state)
{
    static const GLenum modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    static const uint32_t colors[] = {0xbfbfbfff, 0x9b9b9bff, 0xc7c7c7ff};
    glEnable(GL_FOG);
    glFogf(GL_FOG_END, 2);
    glTranslatef(0, 0, -0.5f);
    for (unsigned i = 0; i < 3; i++) {
        glFogi(GL_FOG_MODE, modes[i]);
        fill_window();
        assert_all_near(colors[i]);
    }
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glFogCoordf(100);
    expect_texel(0x000000ff);
}

static void alpha_test_knows_equality(void **state)
{
    glEnable(GL_ALPHA_TEST);
    glColor4f(1, 1, 1, 0.3f);
    for (unsigned function = 0; function < 8; function++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glAlphaFunc(GL_NEVER + function, 0.3f);
        draw_column(-1, 0);
        glAlphaFunc(GL_NEVER + function, 0.6f);
        draw_column(0, 1);
        assert_int_equal(test_read_pixel(0, 0) != BLACK, function >> 1 & 1);
        assert_int_equal(test_read_pixel(HALF, 0) != BLACK, function & 1);
    }
}

/* Enough pipelines to make the context drop the first ones, which must then be made again. */
static void survives_many_shaders(void **state)
{
    glViewport(0, 0, 1, 1);
    use_texels(0, GL_RGBA, 1, (GLubyte[]){0, 255, 0, 255});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_INTERPOLATE);
    for (unsigned i = 0; i <= 1536; i++) {
        for (unsigned argument = 0; argument < 3; argument++) {
            unsigned choice = i % 1536 >> 4 * argument;
            glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB + argument, GL_SRC_COLOR + (choice & 3));
            glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB + argument,
                      choice & 12 ? GL_CONSTANT + (choice >> 2 & 3) - 1 : GL_TEXTURE);
        }
        fill_window();
    }
    assert_pixel(0, 0, GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(classic_functions_follow_the_base_format),
        GL_TEST(float_texels_are_clamped_after_they_are_combined),
        GL_TEST(combiners_read_other_units),
        GL_TEST(dot_product_takes_both_scales),
        GL_TEST(coordinates_are_divided_by_q),
        GL_TEST(generates_coordinates),
        GL_TEST(fog_follows_its_mode),
        GL_TEST(alpha_test_knows_equality),
        GL_TEST(survives_many_shaders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

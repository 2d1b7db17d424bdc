/* The attribute stacks. */
#include "helpers.h"

static void only_the_named_groups_are_restored(void **state)
{
    glPushAttrib(GL_DEPTH_BUFFER_BIT | GL_TRANSFORM_BIT);
    glDepthFunc(GL_GREATER);
    glEnable(GL_DEPTH_TEST);
    glClipPlane(GL_CLIP_DISTANCE7, (double[]){1, 2, 3, 4});
    glLineWidth(3);
    glPopAttrib();

    double plane[4];
    glGetClipPlane(GL_CLIP_DISTANCE7, plane);
    assert_true(plane[3] == 0);
    assert_int_equal(get_integer(GL_DEPTH_FUNC), GL_LESS);
    assert_false(glIsEnabled(GL_DEPTH_TEST));
    assert_int_equal(get_integer(GL_LINE_WIDTH), 3);
}

static void enable_bit_covers_every_group(void **state)
{
    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_LIGHT5);
    glEnablei(GL_BLEND, 3);
    glDisable(GL_DITHER);
    glActiveTexture(GL_TEXTURE3);
    glEnable(GL_TEXTURE_2D);
    glEnableClientState(GL_NORMAL_ARRAY);
    glBlendFunc(GL_ZERO, GL_ZERO);
    glPopAttrib();
    assert_false(glIsEnabled(GL_LIGHT5) || glIsEnabledi(GL_BLEND, 3) || glIsEnabled(GL_TEXTURE_2D));
    assert_true(glIsEnabled(GL_DITHER) && glIsEnabled(GL_NORMAL_ARRAY));
    assert_int_equal(get_integer(GL_BLEND_SRC), GL_ZERO);
}

static void environments_of_used_and_unused_units_are_restored(void **state)
{
    GLint mode;
    glActiveTexture(GL_TEXTURE1);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    glPushAttrib(GL_TEXTURE_BIT);
    for (unsigned unit = 0; unit < 6; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    }
    glPopAttrib();
    for (unsigned unit = 0; unit < 6; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
        assert_int_equal(mode, unit == 1 ? GL_ADD : GL_MODULATE);
    }
}

static void restored_state_reaches_the_picture(void **state)
{
    glColor3f(0, 1, 0);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glViewport(0, 0, HALF, HALF);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glColor3f(1, 1, 1);
    fill_screen();
    assert_int_equal(test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, RED), HALF * HALF);
    glPopAttrib();
    fill_screen();
    assert_screen(GREEN);
}

static void color_material_does_not_spoil_the_restored_material(void **state)
{
    float diffuse[4];
    glPushAttrib(GL_LIGHTING_BIT);
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(1, 0, 0);
    glPopAttrib();
    glGetMaterialfv(GL_FRONT, GL_DIFFUSE, diffuse);
    assert_true(diffuse[0] == 0.8f);
}

static void the_stacks_are_separate_and_limited(void **state)
{
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    assert_raises(GL_STACK_UNDERFLOW, glPopAttrib());
    int depth = get_integer(GL_MAX_ATTRIB_STACK_DEPTH);
    for (int i = 0; i < depth; i++)
        glPushAttrib(GL_ALL_ATTRIB_BITS);
    assert_raises(GL_STACK_OVERFLOW, glPushAttrib(0));
    assert_int_equal(get_integer(GL_ATTRIB_STACK_DEPTH), depth);
    glPopClientAttrib();
    assert_int_equal(get_integer(GL_PACK_ALIGNMENT), 4);
    assert_raises(GL_STACK_UNDERFLOW, glPopClientAttrib());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(only_the_named_groups_are_restored),
        GL_TEST(enable_bit_covers_every_group),
        GL_TEST(environments_of_used_and_unused_units_are_restored),
        GL_TEST(restored_state_reaches_the_picture),
        GL_TEST(color_material_does_not_spoil_the_restored_material),
        GL_TEST(the_stacks_are_separate_and_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Matrices and their stacks. */
#include "helpers.h"

#include <math.h>

static void assert_matrix(GLenum name, const float expected[16])
{
    float matrix[16];
    glGetFloatv(name, matrix);
    for (int i = 0; i < 16; i++)
        assert_float_equal(matrix[i], expected[i], 1e-6);
}

static const float identity[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
static const float general[16] = {2, 1, 0, 3, -1, 4, 2, 0, 5, 0, 1, 1, 0, 7, -2, 6};

static void commands_multiply_on_the_right(void **state)
{
    glTranslated(1, 2, 3);
    glRotatef(90, 0, 0, 5);
    glScalef(2, 3, 4);
    assert_matrix(GL_MODELVIEW_MATRIX, (float[]){0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 1, 2, 3, 1});
    glLoadIdentity();
    glRotatef(120, 1, 1, 1);
    assert_matrix(GL_MODELVIEW_MATRIX, (float[]){0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1});
}

static void projections_follow_the_specification(void **state)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(0, 2, -1, 3, 1, 3);
    assert_matrix(GL_PROJECTION_MATRIX,
                  (float[]){1, 0, 0, 0, 0, 0.5f, 0, 0, 1, 0.5f, -2, -1, 0, 0, -3, 0});
    glLoadIdentity();
    assert_raises(GL_INVALID_VALUE, glFrustum(0, 1, 0, 1, 0, 1));
    assert_raises(GL_INVALID_VALUE, glOrtho(1, 1, 0, 1, 0, 1));
    glOrtho(0, 4, 0, 2, 1, 3);
    assert_matrix(GL_PROJECTION_MATRIX,
                  (float[]){0.5f, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, -1, -1, -2, 1});
}

static void transposed_forms_agree(void **state)
{
    glLoadTransposeMatrixf(general);
    assert_matrix(GL_TRANSPOSE_MODELVIEW_MATRIX, general);
    glLoadIdentity();
    glMultTransposeMatrixf(general);
    assert_matrix(GL_TRANSPOSE_MODELVIEW_MATRIX, general);
}

static void a_general_matrix_is_inverted(void **state)
{
    const double plane[4] = {3, -1, 2, 5};
    double eye[4];
    glLoadMatrixf(general);
    glClipPlane(GL_CLIP_PLANE0, plane);
    glGetClipPlane(GL_CLIP_PLANE0, eye);
    for (int column = 0; column < 4; column++) {
        double sum = 0;
        for (int row = 0; row < 4; row++)
            sum += eye[row] * general[4 * column + row];
        assert_true(fabs(sum - plane[column]) < 1e-12);
    }
}

static void stacks_have_limits(void **state)
{
    assert_raises(GL_STACK_UNDERFLOW, glPopMatrix());
    int depth = get_integer(GL_MAX_MODELVIEW_STACK_DEPTH);
    for (int i = 1; i < depth; i++) {
        glPushMatrix();
        glTranslatef(1, 0, 0);
    }
    assert_raises(GL_STACK_OVERFLOW, glPushMatrix());
    assert_int_equal(get_integer(GL_MODELVIEW_STACK_DEPTH), depth);
    for (int i = 1; i < depth; i++)
        glPopMatrix();
    assert_matrix(GL_MODELVIEW_MATRIX, identity);
}

static void texture_matrices_follow_the_active_unit(void **state)
{
    glMatrixMode(GL_TEXTURE);
    glActiveTexture(GL_TEXTURE2);
    glLoadMatrixf(general);
    assert_matrix(GL_TEXTURE_MATRIX, general);
    glActiveTexture(GL_TEXTURE0);
    assert_matrix(GL_TEXTURE_MATRIX, identity);
    glActiveTexture(GL_TEXTURE8);
    assert_raises(GL_INVALID_OPERATION, glLoadIdentity());
    assert_raises(GL_INVALID_OPERATION, get_integer(GL_TEXTURE_STACK_DEPTH));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(commands_multiply_on_the_right),
        GL_TEST(projections_follow_the_specification),
        GL_TEST(transposed_forms_agree),
        GL_TEST(a_general_matrix_is_inverted),
        GL_TEST(stacks_have_limits),
        GL_TEST(texture_matrices_follow_the_active_unit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

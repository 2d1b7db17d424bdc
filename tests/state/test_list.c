/* Display lists. */
#include "helpers.h"

#include <string.h>

static void compiling_does_not_execute(void **state)
{
    glNewList(5, GL_COMPILE);
    glColor3ub(255, 0, 0);
    glDepthFunc(GL_EQUAL);
    fill_screen();
    assert_int_equal(get_integer(GL_LIST_INDEX), 5);
    assert_false(glIsList(5));
    glEndList();
    assert_screen(BLACK);
    assert_int_equal(get_integer(GL_DEPTH_FUNC), GL_LESS);
    glCallList(5);
    assert_screen(RED);
    assert_int_equal(get_integer(GL_DEPTH_FUNC), GL_EQUAL);
}

static void compile_and_execute_runs_once_and_records_once(void **state)
{
    glNewList(1, GL_COMPILE);
    glPushMatrix();
    glEndList();
    glNewList(2, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    glEndList();
    assert_int_equal(get_integer(GL_MODELVIEW_STACK_DEPTH), 2);
    glCallList(2);
    assert_int_equal(get_integer(GL_MODELVIEW_STACK_DEPTH), 3);
}

static void errors_come_when_the_list_runs(void **state)
{
    glNewList(1, GL_COMPILE);
    glLightf(GL_LIGHT0, GL_POSITION, 0);
    glEndList();
    glNewList(2, GL_COMPILE);
    glCullFace(GL_FRONT);
    glEndList();
    assert_raises(GL_INVALID_ENUM, glCallList(1));
    assert_refused_in_begin_end(glCallList(2));
    assert_int_equal(get_integer(GL_CULL_FACE_MODE), GL_BACK);
}

static void bad_list_commands_are_refused(void **state)
{
    assert_raises(GL_INVALID_VALUE, glNewList(0, GL_COMPILE));
    assert_raises(GL_INVALID_ENUM, glNewList(1, GL_RENDER));
    assert_raises(GL_INVALID_OPERATION, glEndList());
    assert_raises(GL_INVALID_VALUE, glGenLists(-1));
    assert_raises(GL_INVALID_ENUM, glCallLists(1, GL_DOUBLE, "12345678"));
    glNewList(1, GL_COMPILE);
    assert_raises(GL_INVALID_OPERATION, glNewList(2, GL_COMPILE));
    assert_raises(GL_INVALID_OPERATION, glDrawArraysInstanced(GL_POINTS, 0, 1, 1));
}

static void client_data_is_copied(void **state)
{
    double plane[4] = {1, 2, 3, 4};
    float points[2][5] = {{1, 2, 3}, {4, 5, 6}}, read[6];
    glNewList(1, GL_COMPILE);
    glClipPlane(GL_CLIP_PLANE0, plane);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 5, 2, points[0]);
    glEndList();
    memset(plane, 0, sizeof plane);
    memset(points, 0, sizeof points);
    glCallList(1);
    glGetClipPlane(GL_CLIP_PLANE0, plane);
    assert_true(plane[3] == 4);
    glGetMapfv(GL_MAP1_VERTEX_3, GL_COEFF, read);
    assert_memory_equal(read, ((float[]){1, 2, 3, 4, 5, 6}), sizeof read);
}

static void images_are_unpacked_when_compiled(void **state)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 8, (GLubyte[]){9, 9, 9, 9, 0, 255, 0, 255},
                 GL_STATIC_DRAW);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glEndList();
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 0, NULL, GL_STATIC_DRAW);
    glCallList(1);
    assert_int_equal(get_integer(GL_UNPACK_SKIP_PIXELS), 1);
    assert_int_equal(get_integer(GL_PIXEL_UNPACK_BUFFER_BINDING), buffer);
    glEnable(GL_TEXTURE_2D);
    fill_screen();
    assert_screen(GREEN);
}

static void proxies_and_client_state_run_at_once(void **state)
{
    GLint width;
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glPixelStorei(GL_PACK_ALIGNMENT, 2);
    glEndList();
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    assert_int_equal(width, 8);
    assert_int_equal(get_integer(GL_PACK_ALIGNMENT), 2);
}

static void uniforms_are_recorded(void **state)
{
    GLuint program = test_use_program(NULL, "uniform vec4 a; uniform mat2 m; void main() "
                                            "{ gl_FragColor = a + vec4(m[0], m[1]); }");
    glNewList(1, GL_COMPILE);
    glUniform4f(glGetUniformLocation(program, "a"), 0, 0, 0, 1);
    glUniformMatrix2fv(glGetUniformLocation(program, "m"), 1, GL_TRUE, (float[]){0, 0, 1, 0});
    glEndList();
    glCallList(1);
    fill_screen();
    assert_screen(GREEN);
}

static void call_lists_reads_every_type(void **state)
{
    glNewList(0x10203, GL_COMPILE);
    glPushMatrix();
    glEndList();
    glListBase(0x10204);
    glCallLists(1, GL_BYTE, (GLbyte[]){-1});
    glCallLists(2, GL_SHORT, (GLshort[]){5, -1});
    glCallLists(1, GL_FLOAT, (float[]){-1});
    glListBase(0x10000);
    glCallLists(1, GL_2_BYTES, (GLubyte[]){2, 3});
    glCallLists(1, GL_UNSIGNED_SHORT, (GLushort[]){0x203});
    glNewList(1, GL_COMPILE);
    glCallLists(1, GL_3_BYTES, (GLubyte[]){1, 2, 3});
    glEndList();
    glListBase(0);
    glCallList(1);
    assert_int_equal(get_integer(GL_MODELVIEW_STACK_DEPTH), 7);
}

static void recursion_stops_at_the_nesting_limit(void **state)
{
    float matrix[16];
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    assert_true(matrix[12] == (float)get_integer(GL_MAX_LIST_NESTING));
}

static void names_may_be_anywhere(void **state)
{
    glNewList(UINT32_MAX, GL_COMPILE);
    glEndList();
    GLuint first = glGenLists(3);
    assert_true(first && glIsList(first + 2) && glIsList(UINT32_MAX));
    glDeleteLists(first + 1, INT32_MAX);
    assert_true(glIsList(first) && !glIsList(first + 1) && glIsList(UINT32_MAX));
    glDeleteLists(UINT32_MAX - 5, INT32_MAX);
    assert_true(glIsList(first) && !glIsList(UINT32_MAX));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(compiling_does_not_execute),
        GL_TEST(compile_and_execute_runs_once_and_records_once),
        GL_TEST(errors_come_when_the_list_runs),
        GL_TEST(bad_list_commands_are_refused),
        GL_TEST(client_data_is_copied),
        GL_TEST(images_are_unpacked_when_compiled),
        GL_TEST(proxies_and_client_state_run_at_once),
        GL_TEST(uniforms_are_recorded),
        GL_TEST(call_lists_reads_every_type),
        GL_TEST(recursion_stops_at_the_nesting_limit),
        GL_TEST(names_may_be_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* glBegin and glEnd. Each scene is drawn directly, and again from a display list. */
#include "scene.h"

static void reset(void)
{
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
}

/* The current colour is red when the scene starts, but not while its list is compiled. */
static void check_both_ways(void (*scene)(void), void (*check)(void))
{
    reset();
    scene();
    check();
    glColor3f(0, 0, 1);
    glNewList(1, GL_COMPILE);
    scene();
    glEndList();
    assert_state(GL_CURRENT_COLOR, (float[]){0, 0, 1, 1}, 4);
    reset();
    glCallList(1);
    check();
}

static void check_red_then_green(void)
{
    assert_halves(RED, GREEN);
    assert_state(GL_CURRENT_COLOR, (float[]){0, 1, 0, 1}, 4);
}

static void recolor_between_primitives(void)
{
    draw_column(-1, 0);
    glColor3f(0, 1, 0);
    draw_column(0, 1);
}

static void recolor_inside_a_primitive(void)
{
    glBegin(GL_QUADS);
    column_vertices(-1, 0);
    glColor3ub(0, 255, 0);
    column_vertices(0, 1);
    glEnd();
}

static void widen_the_position(void)
{
    glBegin(GL_QUADS);
    glColor4f(1, 0, 0, 1);
    column_vertices(-1, 0);
    glColor3f(0, 1, 0);
    glVertex3f(0, -1, 0);
    glVertex4f(2, -2, 0, 2);
    glVertexAttrib2f(0, 1, 1);
    glVertex2i(0, 1);
    glEnd();
}

static void leave_incomplete_primitives(void)
{
    glBegin(GL_QUADS);
    column_vertices(-1, 0);
    glVertex2f(9, 9);
    glEnd();
    glBegin(GL_QUADS);
    glEnd();
    glColor3f(0, 1, 0);
    draw_column(0, 1);
}

/* More vertices than a buffer holds, in many primitives and then in one. */
static void outgrow_the_buffers(void)
{
    for (int i = 0; i < 2048; i++)
        glRectf(i / 2048.0f - 1, -1, (i + 1) / 2048.0f - 1, 1);
    glColor3f(0, 1, 0);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i <= 32768; i++) {
        if (i == 20000)
            glNormal3f(1, 0, 0);
        glVertex2f(i / 32768.0f, 1);
        glVertex2f(i / 32768.0f, -1);
    }
    glEnd();
}

static void attributes_keep_their_vertices(void **state)
{
    check_both_ways(recolor_between_primitives, check_red_then_green);
    check_both_ways(recolor_inside_a_primitive, check_red_then_green);
    check_both_ways(widen_the_position, check_red_then_green);
    check_both_ways(leave_incomplete_primitives, check_red_then_green);
    check_both_ways(outgrow_the_buffers, check_red_then_green);
}

static void change_materials(void)
{
    glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){1, 0, 0, 1});
    glBegin(GL_QUADS);
    column_vertices(-1, 0);
    glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){0, 1, 0, 1});
    column_vertices(0, 1);
    glEnd();
}

static void check_materials(void)
{
    float emission[4];
    assert_halves(RED, GREEN);
    glGetMaterialfv(GL_FRONT, GL_EMISSION, emission);
    assert_floats(emission, (float[]){0, 1, 0, 1}, 4);
}

static void materials_vary_by_vertex(void **state)
{
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0, 0, 0, 0});
    check_both_ways(change_materials, check_materials);
}

static void change_materials_between_primitives(void)
{
    for (int half = 0; half < 2; half++) {
        glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){1 - half, half, 0, 1});
        glBegin(GL_QUADS);
        glNormal3f(half, 0, 1);
        column_vertices(half - 1, half);
        glEnd();
    }
}

static void materials_vary_by_primitive(void **state)
{
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0, 0, 0, 0});
    check_both_ways(change_materials_between_primitives, check_materials);
}

static void lists_hold_parts_of_primitives(void **state)
{
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    column_vertices(-1, 0);
    glEndList();
    glNewList(2, GL_COMPILE);
    glColor3f(0, 1, 0);
    column_vertices(0, 1);
    glEndList();
    reset();
    glCallList(1);
    glCallList(2);
    glEnd();
    check_red_then_green();
}

static void lists_copy_arrays(void **state)
{
    float corners[4][2] = {{-1, -1}, {0, -1}, {0, 1}, {-1, 1}};
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE);
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 0, 2, 3});
    glEndList();
    memset(corners, 0, sizeof corners);
    glCallList(1);
    assert_halves(WHITE, BLACK);
}

static void draw_green_arrays_then_current_color(void)
{
    glVertexPointer(2, GL_FLOAT, 0, (float[]){0, -1, 1, -1, 1, 1, 0, 1});
    glColorPointer(3, GL_FLOAT, 0, (float[]){0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0});
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    glBegin(GL_QUADS);
    column_vertices(-1, 0);
    glEnd();
}

static void set_red_then_draw_green_arrays(void)
{
    glColor3f(1, 0, 0);
    draw_green_arrays_then_current_color();
}

static void check_red_is_kept(void)
{
    assert_halves(RED, GREEN);
    assert_state(GL_CURRENT_COLOR, (float[]){1, 0, 0, 1}, 4);
}

static void array_draws_leave_current_values(void **state)
{
    check_both_ways(draw_green_arrays_then_current_color, check_red_is_kept);
    check_both_ways(set_red_then_draw_green_arrays, check_red_is_kept);
}

static void listed_draws_are_refused_inside_begin(void **state)
{
    glVertexPointer(2, GL_FLOAT, 0, (float[]){0, -1, 1, -1, 1, 1, 0, 1});
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    glDrawArrays(GL_QUADS, 0, 4);
    column_vertices(-1, 0);
    glEnd();
    glEndList();
    glCallList(1);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_halves(WHITE, BLACK);
}

static void misuse_is_refused(void **state)
{
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    glBegin(GL_LIGHTING);
    assert_gl_error(GL_INVALID_ENUM);
    column_vertices(0, 1);
    glNewList(1, GL_COMPILE);
    draw_column(0, 1);
    glEndList();
    glBegin(GL_QUADS);
    glCallList(1);
    column_vertices(-1, 0);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_halves(WHITE, BLACK);
}

static void evaluators_leave_current_values(void **state)
{
    static const float square[2][2][3] = {{{-1, -1, 0}, {-1, 1, 0}}, {{0, -1, 0}, {0, 1, 0}}};
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, &square[0][0][0]);
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 1, 0, 1, 4, 1, (float[]){0, 1, 0, 1});
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_COLOR_4);
    glMapGrid2f(5, 0, 1, 3, 0, 1);
    reset();
    glEvalMesh2(GL_FILL, 0, 5, 0, 3);
    draw_column(0, 1);
    assert_halves(GREEN, RED);

    /* The surface faces the light; the current normal does not. */
    glNormal3f(0, 0, -1);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEvalMesh2(GL_FILL, 0, 5, 0, 3);
    assert_pixel(5, 5, 0xd6d6d6ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(attributes_keep_their_vertices),
        GL_TEST(materials_vary_by_vertex),
        GL_TEST(materials_vary_by_primitive),
        GL_TEST(lists_hold_parts_of_primitives),
        GL_TEST(lists_copy_arrays),
        GL_TEST(misuse_is_refused),
        GL_TEST(array_draws_leave_current_values),
        GL_TEST(listed_draws_are_refused_inside_begin),
        GL_TEST(evaluators_leave_current_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

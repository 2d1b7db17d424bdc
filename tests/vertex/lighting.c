/* Lighting, against the specification's equation written out in plain C. */
#include "scene.h"

#include <math.h>

struct light {
    float colors[3][4], position[4], direction[3], exponent, cutoff, attenuation[3];
};

static const struct light lights[] = {
    {{{0.1f, 0, 0.1f, 1}, {0.4f, 0.3f, 0.2f, 1}, {0.3f, 0.3f, 0.1f, 1}},
     {1, 2, 3, 0},
     {0, 0, -1},
     0,
     180,
     {1, 0, 0}},
    {{{0, 0.2f, 0, 1}, {0.2f, 0.5f, 0.6f, 1}, {0.2f, 0.1f, 0.6f, 1}},
     {-1, 1, 2, 2},
     {0, 0, -1},
     0,
     180,
     {0.5f, 0.3f, 0.2f}},
    {{{0.2f, 0.1f, 0, 1}, {0.3f, 0, 0.3f, 1}, {0.1f, 0.4f, 0, 1}},
     {0, 0, 1, 1},
     {0.2f, 0, -2},
     3,
     50,
     {1, 0, 0}},
};
static const float materials[3][4] = {
    {0.5f, 0.6f, 0.7f, 1}, {0.9f, 0.7f, 0.5f, 0.25f}, {0.8f, 0.9f, 1, 1}};
static const float emission[4] = {0.02f, 0.04f, 0.06f, 1}, shininess = 7;
static const float point[3] = {0.3f, -0.2f, -0.5f}, normal[3] = {0, 0.6f, 0.8f};

static float dot(const float *a, const float *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static float normalize(float *v)
{
    float length = sqrtf(dot(v, v));
    for (int i = 0; i < 3; i++)
        v[i] /= length;
    return length;
}

static void add_light(const struct light *light, bool local_viewer, float color[4])
{
    float path[3], half[3], axis[3], view[3] = {-point[0], -point[1], -point[2]};
    float w = light->position[3];
    for (int i = 0; i < 3; i++)
        path[i] = w != 0 ? light->position[i] / w - point[i] : light->position[i];
    float distance = normalize(path);
    float strength =
        w != 0 ? 1 / dot(light->attenuation, (float[]){1, distance, distance * distance}) : 1;
    memcpy(axis, light->direction, sizeof axis);
    normalize(axis);
    if (light->cutoff != 180)
        strength *= powf(-dot(path, axis), light->exponent);
    normalize(view);
    for (int i = 0; i < 3; i++)
        half[i] = path[i] + (local_viewer ? view[i] : (float)(i == 2));
    normalize(half);
    const float weights[3] = {1, dot(normal, path), powf(dot(normal, half), shininess)};
    for (int term = 0; term < 3; term++)
        for (int i = 0; i < 3; i++)
            color[i] += strength * weights[term] * light->colors[term][i] * materials[term][i];
}

static void set_up_lights(void)
{
    glEnable(GL_LIGHTING);
    for (unsigned i = 0; i < 3; i++) {
        GLenum name = GL_LIGHT0 + 3 * i;
        glEnable(name);
        for (unsigned term = 0; term < 3; term++) {
            glLightfv(name, GL_AMBIENT + term, lights[i].colors[term]);
            glLightf(name, GL_CONSTANT_ATTENUATION + term, lights[i].attenuation[term]);
        }
        glLightfv(name, GL_POSITION, lights[i].position);
        glLightfv(name, GL_SPOT_DIRECTION, lights[i].direction);
        glLightf(name, GL_SPOT_EXPONENT, lights[i].exponent);
        glLightf(name, GL_SPOT_CUTOFF, lights[i].cutoff);
        glMaterialfv(GL_FRONT, GL_AMBIENT + i, materials[i]);
    }
    glMaterialfv(GL_FRONT, GL_EMISSION, emission);
    glMaterialf(GL_FRONT, GL_SHININESS, shininess);
}

/* `tracked` is the material that comes from a colour array, or 3 for none. */
static void check_lit_point(bool local_viewer, unsigned tracked)
{
    float expected[4] = {0, 0, 0, materials[1][3]}, feedback[8];
    for (int i = 0; i < 3; i++)
        expected[i] = emission[i] + 0.2f * materials[0][i];
    for (unsigned i = 0; i < 3; i++)
        add_light(&lights[i], local_viewer, expected);

    glPushAttrib(GL_LIGHTING_BIT);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, local_viewer);
    if (tracked < 3) {
        glColorMaterial(GL_FRONT, GL_AMBIENT + tracked);
        glEnable(GL_COLOR_MATERIAL);
        glColorPointer(4, GL_FLOAT, 0, materials[tracked]);
        glEnableClientState(GL_COLOR_ARRAY);
    }
    glFeedbackBuffer(8, GL_3D_COLOR, feedback);
    glRenderMode(GL_FEEDBACK);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_int_equal(glRenderMode(GL_RENDER), 8);
    assert_floats(feedback + 4, expected, 4);
    glPopAttrib();
}

static void matches_the_equation(void **state)
{
    set_up_lights();
    glClampColorARB(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
    glEnable(GL_NORMALIZE);
    glNormal3f(3 * normal[0], 3 * normal[1], 3 * normal[2]);
    glVertexPointer(3, GL_FLOAT, 0, point);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (unsigned i = 0; i < 8; i++)
        check_lit_point(i & 1, i / 2);
}

static void normals_follow_the_modelview(void **state)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glScalef(2, 2, 2);
    fill_window();
    assert_all(0x707070ff);
    glEnable(GL_RESCALE_NORMAL);
    fill_window();
    assert_all(0xd6d6d6ff);
    glNormal3f(-1, 0, 0);
    glRotatef(30, 0, 1, 0);
    glRectf(-0.6f, -1, 0.6f, 1);
    assert_pixel(HALF, HALF, 0x707070ff);
}

static void back_faces_take_the_back_material(void **state)
{
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){1, 1, 1, 1});
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glMaterialfv(GL_FRONT, GL_AMBIENT, (float[]){1, 0, 0, 1});
    glMaterialfv(GL_BACK, GL_AMBIENT, (float[]){0, 1, 0, 1});
    draw_column(-1, 0);
    draw_column(1, 0);
    assert_halves(RED, GREEN);
}

static void a_tracked_material_keeps_its_last_color(void **state)
{
    float diffuse[4];
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0, 1, 0);
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(1, 0, 0);
    glGetMaterialfv(GL_BACK, GL_DIFFUSE, diffuse);
    assert_floats(diffuse, (float[]){0, 1, 0, 1}, 4);
}

static void indices_are_lit_fogged_and_masked(void **state)
{
    glIndexi(300);
    fill_window();
    assert_int_equal(test_read_index(1, 1), 44);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_SPECULAR, (float[]){0, 0, 0, 1});
    glMaterialiv(GL_FRONT, GL_COLOR_INDEXES, (GLint[]){10, 50, 90});
    glNormal3f(0, 0, 0.5f);
    fill_window();
    assert_int_equal(test_read_index(1, 1), 30);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_INDEX, 100);
    glTranslatef(0, 0, -0.25f);
    fill_window();
    assert_int_equal(test_read_index(1, 1), 55);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(matches_the_equation),
        GL_TEST(normals_follow_the_modelview),
        GL_TEST(back_faces_take_the_back_material),
        GL_TEST(a_tracked_material_keeps_its_last_color),
        GL_TEST_WITH(indices_are_lit_fogged_and_masked, .index_bits = 8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

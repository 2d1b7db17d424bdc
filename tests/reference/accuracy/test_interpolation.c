/* Clipping and interpolation: OpenGL 3.3 (compatibility), sections 2.22, 3.5.1 and 3.6.1. The
 * expected values come from homogeneous coordinates, which need no clipping at all. */
#include "accuracy.h"

enum { PERSPECTIVE, NO_PERSPECTIVE, DEPTH, INVERSE_W, VALUES, LIMITS = 6 };

struct sample {
    double values[VALUES];
    double limits[LIMITS]; /* three edges, near, far and the clip distance: inside if positive */
};

static struct sample sample_at(const struct triangle *t, double x, double y)
{
    double weights[3], value = 0, linear = 0, z = 0, inverse_w = 0, distance = 0;
    vertex_weights(t, x, y, weights);
    for (int i = 0; i < 3; i++) {
        value += weights[i] * t->value[i];
        linear += weights[i] * t->position[i][3] * t->value[i];
        z += weights[i] * t->position[i][2];
        distance += weights[i] * t->distance[i];
        inverse_w += weights[i];
    }
    return (struct sample){{value / inverse_w, linear, (z + 1) / 2, inverse_w},
                           {weights[0], weights[1], weights[2], 1 + z, 1 - z, distance}};
}

/* A pixel's centre, and how fast each of its numbers changes there. */
static void sample_pixel(const struct triangle *t, int pixel, struct sample *here,
                         struct sample *slope)
{
    const double step = 0x1p-12;
    int row = pixel / SIZE;
    double x = pixel % SIZE + 0.5, y = row + 0.5;
    struct sample right = sample_at(t, x + step, y), above = sample_at(t, x, y + step);
    *here = sample_at(t, x, y);
    for (int i = 0; i < VALUES; i++)
        slope->values[i] =
            hypot(right.values[i] - here->values[i], above.values[i] - here->values[i]) / step;
    for (int i = 0; i < LIMITS; i++)
        slope->limits[i] =
            hypot(right.limits[i] - here->limits[i], above.limits[i] - here->limits[i]) / step;
}

static const texel *render(const struct triangle *triangle)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_triangle(triangle);
    return read_floats();
}

/* On the subpixel grid, so that snapping moves nothing. */
static struct triangle snapped_triangle(double w_ratio)
{
    struct triangle t = {0};
    for (int i = 0; i < 3; i++) {
        double angle = 2.1 * i + random_between(0, 1.5), radius = random_between(8, SIZE / 2.0);
        place_vertex(t.position[i], round(256 * (SIZE / 2.0 + radius * cos(angle))) / 256,
                     round(256 * (SIZE / 2.0 + radius * sin(angle))) / 256, random_between(0, 1),
                     pow(w_ratio, random_between(0, 1)));
        t.value[i] = (float)random_between(0, 1);
    }
    return t;
}

static void values_are_interpolated_in_single_precision(void **state)
{
    double worst[VALUES] = {0};
    draw_to_texture(GL_RGBA32F, 0);
    use_triangle_program();
    for (int n = 0; n < 200; n++) {
        struct triangle t = snapped_triangle(10);
        const texel *pixels = render(&t);
        for (int i = 0; i < PIXELS; i++) {
            struct sample exact, slope;
            if (!pixels[i][INVERSE_W])
                continue;
            sample_pixel(&t, i, &exact, &slope);
            for (int c = 0; c < VALUES; c++)
                worst[c] = worse(worst[c], pixels[i][c] - exact.values[c]);
        }
    }
    assert_true(worst[PERSPECTIVE] > 0); /* something was drawn */
    check_bound("varying from 0 to 1, w from 1 to 10", worst[PERSPECTIVE], 1e-6);
    check_bound("noperspective varying from 0 to 1", worst[NO_PERSPECTIVE], 1e-6);
    check_bound("gl_FragCoord.z", worst[DEPTH], 1e-6);
    check_bound("gl_FragCoord.w", worst[INVERSE_W], 1e-6);
}

static void the_depth_buffer_holds_the_nearest_value(void **state)
{
    static uint32_t depths[PIXELS];
    double worst = 0;
    glEnable(GL_DEPTH_TEST);
    for (int n = 0; n < 100; n++) {
        struct triangle t = snapped_triangle(10);
        const texel *pixels = render(&t);
        glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, depths);
        for (int i = 0; i < PIXELS; i++) {
            struct sample exact, slope;
            if (!pixels[i][0])
                continue;
            sample_pixel(&t, i, &exact, &slope);
            worst = worse(worst, (depths[i] >> 8) - exact.values[DEPTH] * 0xffffff);
        }
    }
    assert_true(worst > 0);
    check_bound("24-bit depth, steps", worst, 6);
}

/* Vertices may be behind the eye, and beyond near and far. Some are up to `far` to one side. */
static struct triangle wild_triangle(double far)
{
    struct triangle t;
    for (int i = 0; i < 3; i++) {
        double reach = random_between(0, 1) < 0.2 ? pow(far, random_between(0, 1)) : 2;
        for (int c = 0; c < 2; c++)
            t.position[i][c] = (float)random_between(-reach, reach);
        t.position[i][3] = (float)random_between(-1, 4);
        t.position[i][2] = (float)(1.1 * t.position[i][3] - 0.3 + random_between(-0.1, 0.1));
        t.value[i] = (float)random_between(0, 1);
        t.distance[i] = (float)random_between(-1, 3);
    }
    return t;
}

struct misplacement {
    double edge, value; /* in pixels */
};

static struct misplacement measure_clipping(double far)
{
    double worst_edge = 0, worst_shift = 0;
    int covered = 0;
    for (int n = 0; n < 300; n++) {
        struct triangle t = wild_triangle(far);
        const texel *pixels = render(&t);
        struct sample exact, slope, limit_slope;
        sample_pixel(&t, 0, &exact, &limit_slope);
        for (int i = 0; i < PIXELS; i++) {
            int row = i / SIZE;
            exact = sample_at(&t, i % SIZE + 0.5, row + 0.5);
            double depth_inside = INFINITY;
            for (int l = 0; l < LIMITS; l++)
                depth_inside = fmin(depth_inside, exact.limits[l] / limit_slope.limits[l]);
            bool drawn = pixels[i][INVERSE_W] != 0;
            if (drawn != (depth_inside > 0))
                worst_edge = worse(worst_edge, depth_inside);
            if (!drawn)
                continue;
            covered++;
            sample_pixel(&t, i, &exact, &slope);
            for (int c = 0; c < VALUES; c += DEPTH) {
                double beyond_rounding = fabs(pixels[i][c] - exact.values[c]) - 1e-5;
                worst_shift = worse(worst_shift, fmax(beyond_rounding, 0) / slope.values[c]);
            }
        }
    }
    assert_true(covered > 10 * PIXELS);
    return (struct misplacement){worst_edge, worst_shift};
}

/* A value's error is given as how far from the pixel's centre the formula has that value. */
static void clipping_moves_edges_and_values_very_little(void **state)
{
    draw_to_texture(GL_RGBA32F, 0);
    use_triangle_program();
    glEnable(GL_CLIP_DISTANCE0);
    struct misplacement far = measure_clipping(exp(9)), near = measure_clipping(2);
    check_bound("edge of a clipped triangle, pixels", fmax(near.edge, far.edge), 1.0 / 256);
    check_bound("varying and depth of a clipped triangle, pixels", near.value, 1.0 / 64);
    check_bound("the same, with vertices thousands of pixels away", far.value, 1);
}

/* Aliased lines take t from the major axis alone, which section 3.5.1 allows. */
static void lines_are_interpolated_along_their_major_axis(void **state)
{
    double worst = 0;
    draw_to_texture(GL_RGBA32F, 0);
    use_triangle_program();
    for (int n = 0; n < 100; n++) {
        struct triangle t = snapped_triangle(4);
        const float *a = t.position[0], *b = t.position[1];
        glClear(GL_COLOR_BUFFER_BIT);
        glBegin(GL_LINES);
        for (int i = 0; i < 2; i++) {
            glTexCoord1i(i);
            glVertex4fv(t.position[i]);
        }
        glEnd();
        const texel *pixels = read_floats();
        int axis = fabsf(b[1] / b[3] - a[1] / a[3]) > fabsf(b[0] / b[3] - a[0] / a[3]);
        double from = (double)a[axis] / a[3], to = (double)b[axis] / b[3];
        for (int i = 0; i < PIXELS; i++) {
            int along = axis ? i / SIZE : i % SIZE;
            double share = ((2 * along + 1.0) / SIZE - 1 - from) / (to - from);
            if (pixels[i][INVERSE_W])
                worst = worse(worst, pixels[i][PERSPECTIVE] -
                                         share / b[3] / ((1 - share) / a[3] + share / b[3]));
        }
    }
    assert_true(worst > 0);
    check_bound("varying along a line", worst, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ACCURACY_TEST(values_are_interpolated_in_single_precision),
        ACCURACY_TEST(the_depth_buffer_holds_the_nearest_value),
        ACCURACY_TEST(clipping_moves_edges_and_values_very_little),
        ACCURACY_TEST(lines_are_interpolated_along_their_major_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Coverage, clipping, interpolation and depth against the spec's formulas in double precision. */
#include "rig.h"

#include <stdlib.h>

/* On a coarse grid, so that many edges pass exactly through samples. */
static double on_grid(double low, double high, double steps)
{
    return floor(rig_random(low, high) * steps) / steps;
}

/* Ties are decided by moving the sample a little to the right, and far less upwards. */
static bool triangle_covers(double corners[3][2], double x, double y)
{
    int sides = 0;
    for (int i = 0; i < 3; i++) {
        const double *a = corners[i], *b = corners[(i + 1) % 3];
        double side = (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
        side = side != 0 ? side : a[1] != b[1] ? a[1] - b[1] : b[0] - a[0];
        sides += (side > 0) - (side < 0);
    }
    return abs(sides) == 3;
}

static void add_expected_coverage(float expected[HEIGHT][WIDTH], double corners[3][2],
                                  unsigned samples)
{
    for (unsigned sample = 0; sample < samples; sample++) {
        float at[2];
        swrast_screen()->sample_position(samples, sample, at);
        FOR_ALL (x, y)
            expected[y][x] += (float)triangle_covers(corners, x + at[0], y + at[1]) / samples;
    }
}

static void triangles_cover_exactly_their_samples(void **state)
{
    static const double sizes[] = {2, 9, 60, 4000};
    struct rig *rig = *state;
    rig_accumulate(rig);
    for (unsigned samples = 1; samples <= 8; samples *= 2) {
        static float expected[HEIGHT][WIDTH];
        memset(expected, 0, sizeof expected);
        rig_set_framebuffer(rig, PIPE_FORMAT_R32_FLOAT, PIPE_FORMAT_NONE, samples);
        for (int n = 0; n < 80; n++) {
            double corners[3][2], center[2] = {on_grid(0, WIDTH, 2), on_grid(0, HEIGHT, 2)};
            struct rig_vertex vertices[3];
            for (int i = 0; i < 3; i++) {
                for (int axis = 0; axis < 2; axis++)
                    corners[i][axis] =
                        center[axis] + on_grid(-sizes[n % 4], sizes[n % 4], n & 4 ? 2 : 256);
                vertices[i] = rig_window_vertex(corners[i][0], corners[i][1], 0.5);
            }
            rig_draw(rig, PIPE_TRIANGLES, vertices, 3);
            add_expected_coverage(expected, corners, samples);
        }
        rig_read(rig);
        FOR_ALL (x, y)
            assert_float_equal(rig->pixels[y][x][0], expected[y][x], 0);
    }
}

/* The spec's rule: the line meets the pixel's diamond, and does not end inside it. */
static bool line_exits_diamond(const double from[2], const double to[2], int x, int y)
{
    double dx = -1e-5 - x - 0.5, dy = -1e-10 - y - 0.5, first = 0, last = 1;
    for (int sign = -1; sign <= 1; sign += 2) {
        double a = from[0] + dx + sign * (from[1] + dy), b = to[0] + dx + sign * (to[1] + dy);
        if (fabs(a - b) < 1e-9 && fabs(a) >= 0.5)
            return false;
        if (fabs(a - b) < 1e-9)
            continue;
        double t0 = (-0.5 - a) / (b - a), t1 = (0.5 - a) / (b - a);
        first = fmax(first, fmin(t0, t1));
        last = fmin(last, fmax(t0, t1));
    }
    return first < last && fabs(to[0] + dx) + fabs(to[1] + dy) >= 0.5;
}

static void draw_line(struct rig *rig, const double from[2], const double to[2])
{
    const struct rig_vertex ends[2] = {rig_window_vertex(from[0], from[1], 0.5),
                                       rig_window_vertex(to[0], to[1], 0.5)};
    rig_clear(rig);
    rig_draw(rig, PIPE_LINES, ends, 2);
    rig_read(rig);
}

static bool is_midway_along_x(const double point[2])
{
    return point[0] == floor(point[0]) && point[1] - floor(point[1]) == 0.5;
}

static void a_line_between_pixel_edges_fills_the_pixels_between(void **state)
{
    struct rig *rig = *state;
    static const double ends[2][2] = {{20, 20.5}, {30, 20.5}};
    for (int first = 0; first < 2; first++) {
        draw_line(rig, ends[first], ends[!first]);
        FOR_ALL (x, y)
            assert_float_equal(rig->pixels[y][x][0], y == 20 && x >= 20 && x < 30, 0);
    }
}

static void lines_follow_the_diamond_exit_rule(void **state)
{
    struct rig *rig = *state;
    for (int n = 0; n < 300; n++) {
        double steps = n % 3 ? 2 : 256, from[2], to[2];
        for (int axis = 0; axis < 2; axis++) {
            from[axis] = on_grid(40, 90, steps);
            to[axis] = from[axis] + on_grid(-1, 1, 16 * steps) * (n & 1 ? 32 : 16);
        }
        if (is_midway_along_x(from) || is_midway_along_x(to))
            continue;
        draw_line(rig, from, to);
        FOR_ALL (x, y)
            if (rig->pixels[y][x][0] != line_exits_diamond(from, to, x, y))
                fail_msg("(%g, %g) to (%g, %g) at %d, %d", from[0], from[1], to[0], to[1], x, y);
    }
}

/* The perspective-correct weights of a point on the screen, from the unclipped corners. */
static void exact_weights(const struct rig_vertex v[3], double x, double y, double weights[3])
{
    const struct rig_vertex pixel = rig_window_vertex(x, y, 0);
    const float *p = pixel.position;
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        const float *a = v[(i + 1) % 3].position, *b = v[(i + 2) % 3].position;
        sum += weights[i] = p[0] * ((double)a[1] * b[3] - (double)a[3] * b[1]) -
                            p[1] * ((double)a[0] * b[3] - (double)a[3] * b[0]) +
                            ((double)a[0] * b[1] - (double)a[1] * b[0]);
    }
    for (int i = 0; i < 3; i++)
        weights[i] /= sum;
}

static void clipped_triangles_interpolate_in_perspective(void **state)
{
    struct rig *rig = *state;
    int checked = 0;
    for (int n = 0; n < 40; n++) {
        struct rig_vertex v[3];
        for (int i = 0; i < 3; i++) {
            double w = rig_random(i ? 1 : -3, 4), reach = n & 1 ? 2 : 300;
            v[i] = (struct rig_vertex){
                {rig_random(-reach, reach), rig_random(-reach, reach), w - 1, w},
                {i == 0, i == 1, i == 2, 1}};
        }
        rig_clear(rig);
        rig_draw(rig, PIPE_TRIANGLES, v, 3);
        rig_read(rig);
        FOR_ALL (x, y) {
            double b[3];
            exact_weights(v, x + 0.5, y + 0.5, b);
            double w = b[0] * v[0].position[3] + b[1] * v[1].position[3] + b[2] * v[2].position[3];
            double margin = fmin(fmin(b[0], b[1]), fmin(b[2], w - 0.5));
            if (fabs(margin) > 0.01)
                assert_float_equal(rig->pixels[y][x][3], margin > 0, 0);
            for (int i = 0; margin > 0.01 && i < 3; i++, checked++)
                assert_float_equal(rig->pixels[y][x][i], b[i], 0.004);
        }
    }
    assert_true(checked > 100000);
}

static void draw_random_triangles(struct rig *rig, const struct rig_vertex *vertices, int count)
{
    rig_clear(rig);
    for (int i = 0; i < count; i += 30) {
        rig->state.blend.targets[0].enabled = i % 90 == 0;
        rig_draw(rig, PIPE_TRIANGLES, vertices + i, 30);
    }
    rig_read(rig);
}

/* A stencil test that always passes moves the depth test into the kernel, and stops blocks from
 * hiding each other. */
static void early_and_late_depth_give_the_same_bits(void **state)
{
    static const enum pipe_format formats[] = {PIPE_FORMAT_Z24_UNORM_S8_UINT,
                                               PIPE_FORMAT_Z32_FLOAT_S8X24_UINT};
    static float early[HEIGHT][WIDTH][4];
    struct rig *rig = *state;
    struct rig_vertex vertices[300];
    for (int i = 0; i < 300; i++) {
        double z = i / 3 % 4 ? rig_random(0.49999, 0.50001) : 0.5;
        vertices[i] = rig_window_vertex(rig_random(0, WIDTH), rig_random(0, HEIGHT), z);
        vertices[i].value[0] = rig_random(0, 1);
    }
    rig_accumulate(rig);
    for (unsigned n = 0; n < 4 * 8; n++) {
        const struct pipe_stencil_face always = {PIPE_ALWAYS};
        rig_set_framebuffer(rig, PIPE_FORMAT_R32G32_FLOAT, formats[n & 1], n & 2 ? 4 : 1);
        rig->state.depth_stencil =
            (struct pipe_depth_stencil_state){true, true, false, n / 4, {always, always}};
        draw_random_triangles(rig, vertices, 300);
        memcpy(early, rig->pixels, sizeof early);
        assert_int_equal(early[HEIGHT / 2][WIDTH / 2][1] > 0, n / 4 != PIPE_NEVER);
        rig->state.depth_stencil.stencil_test = true;
        draw_random_triangles(rig, vertices, 300);
        assert_memory_equal(early, rig->pixels, sizeof early);
    }
}

/* Enough to fill many jobs, and the queue several times over. */
static void many_primitives_stay_in_order(void **state)
{
    enum { COUNT = 300000 };
    struct rig *rig = *state;
    static struct rig_vertex points[COUNT];
    static float expected[HEIGHT][WIDTH];
    for (int i = 0; i < COUNT; i++) {
        int x = rig_random(0, WIDTH), y = rig_random(0, HEIGHT);
        points[i] = rig_window_vertex(x + 0.5, y + 0.5, 0.5);
        points[i].value[0] = expected[y][x] = i;
    }
    rig_draw(rig, PIPE_POINTS, points, COUNT);
    rig_read(rig);
    FOR_ALL (x, y)
        assert_float_equal(rig->pixels[y][x][0], expected[y][x], 0);
}

static void hostile_vertices_leave_the_rest_alone(void **state)
{
    static const float odd[] = {NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 0, 1e-44f, 1, -1, 0.5f};
    struct rig *rig = *state;
    struct rig_vertex vertices[3000];
    for (int i = 0; i < 3000; i++) {
        vertices[i] = rig_window_vertex(0, 0, 0);
        for (int axis = 0; axis < 4; axis++)
            vertices[i].position[axis] = odd[(int)rig_random(0, (int)ARRAY_SIZE(odd))];
    }
    rig->state.views[0].scissor_enabled = true;
    rig->state.views[0].scissor = (struct pipe_rect){10, 20, 130, 70};
    for (enum pipe_topology topology = 0; topology <= PIPE_TRIANGLE_STRIP_ADJACENCY; topology++) {
        rig->state.rasterizer.line_smooth = topology & 1;
        rig->state.rasterizer.fill[0] = topology % 3;
        rig_draw(rig, topology, vertices, 3000);
    }
    rig_read(rig);
    FOR_ALL (x, y)
        if (x < 10 || x >= 130 || y < 20 || y >= 70)
            assert_float_equal(rig->pixels[y][x][3], 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(triangles_cover_exactly_their_samples),
        RIG_TEST(lines_follow_the_diamond_exit_rule),
        RIG_TEST(a_line_between_pixel_edges_fills_the_pixels_between),
        RIG_TEST(clipped_triangles_interpolate_in_perspective),
        RIG_TEST(early_and_late_depth_give_the_same_bits),
        RIG_TEST(many_primitives_stay_in_order),
        RIG_TEST(hostile_vertices_leave_the_rest_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

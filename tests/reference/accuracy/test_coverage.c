/* Which samples triangles, lines and points cover: OpenGL 3.3 (compatibility), sections 3.4 to 3.6.
 */
#include "accuracy.h"

struct point {
    double x, y;
};

static struct point random_point(double steps_in_pixel)
{
    double x = random_between(2, SIZE - 2), y = random_between(2, SIZE - 2);
    return (struct point){round(x * steps_in_pixel) / steps_in_pixel,
                          round(y * steps_in_pixel) / steps_in_pixel};
}

static struct point center_of(int pixel)
{
    int row = pixel / SIZE;
    return (struct point){pixel % SIZE + 0.5, row + 0.5};
}

static void draw(GLenum mode, const struct point *points, int count)
{
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(mode);
    for (int i = 0; i < count; i++) {
        float position[4];
        place_vertex(position, points[i].x, points[i].y, 0.5, random_between(0.5, 4));
        glVertex4fv(position);
    }
    glEnd();
}

/* Positive on the left of the line from a to b. */
static double side(struct point a, struct point b, struct point p)
{
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

static bool is_inside(const struct point v[3], struct point p)
{
    double a = side(v[0], v[1], p), b = side(v[1], v[2], p), c = side(v[2], v[0], p);
    return (a > 0 && b > 0 && c > 0) || (a < 0 && b < 0 && c < 0);
}

static double distance_to_segment(struct point a, struct point b, struct point p)
{
    double dx = b.x - a.x, dy = b.y - a.y;
    double t = fmin(fmax(((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy), 0), 1);
    return hypot(a.x + t * dx - p.x, a.y + t * dy - p.y);
}

/* How far from the outline the worst sample is that is on the wrong side of it. */
static double misplacement(const struct point v[3], const texel *masks, int sample,
                           const float position[2])
{
    double worst = 0;
    for (int i = 0; i < PIXELS; i++) {
        struct point p = {center_of(i).x + position[0] - 0.5, center_of(i).y + position[1] - 0.5};
        if (((int)masks[i][0] >> sample & 1) != is_inside(v, p))
            worst = worse(worst, fmin(fmin(distance_to_segment(v[0], v[1], p),
                                           distance_to_segment(v[1], v[2], p)),
                                      distance_to_segment(v[2], v[0], p)));
    }
    return worst;
}

static void triangles_cover_their_pixels(void **state)
{
    double worst = 0;
    for (int n = 0; n < 400; n++) {
        const struct point v[3] = {random_point(1e9), random_point(1e9), random_point(1e9)};
        draw(GL_TRIANGLES, v, 3);
        worst = worse(worst, misplacement(v, read_floats(), 0, (const float[]){0.5f, 0.5f}));
    }
    check_bound("triangle edge, pixels", worst, M_SQRT2 / 512 + 1e-5);
}

static GLuint current(GLenum binding)
{
    GLint name;
    glGetIntegerv(binding, &name);
    return name;
}

/* `sixteenths` is the table in docs/reference.md. */
static double worst_of_samples(int samples, const int sixteenths[][2])
{
    draw_to_texture(GL_R32F, 0);
    GLuint masks = current(GL_FRAMEBUFFER_BINDING);
    draw_to_texture(GL_RGBA8, samples);
    GLuint multisampled = current(GL_FRAMEBUFFER_BINDING), program = current(GL_CURRENT_PROGRAM);
    float positions[8][2];
    for (int i = 0; i < samples; i++) {
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, positions[i]);
        assert_true(16 * positions[i][0] == sixteenths[i][0]);
        assert_true(16 * positions[i][1] == sixteenths[i][1]);
    }
    double worst = 0;
    for (int n = 0; n < 40; n++) {
        const struct point v[3] = {random_point(1e9), random_point(1e9), random_point(1e9)};
        glBindFramebuffer(GL_FRAMEBUFFER, multisampled);
        glUseProgram(0);
        draw(GL_TRIANGLES, v, 3);
        glBindFramebuffer(GL_FRAMEBUFFER, masks);
        glUseProgram(program);
        glRecti(-1, -1, 1, 1);
        const texel *pixels = read_floats();
        for (int i = 0; i < samples; i++)
            worst = worse(worst, misplacement(v, pixels, i, positions[i]));
    }
    return worst;
}

static void triangles_cover_their_samples(void **state)
{
    test_use_program(NULL, "#version 330\n"
                           "uniform sampler2DMS image; out float mask;\n"
                           "void main() {\n"
                           "    mask = 0.0;\n"
                           "    for (int i = 0; i < 8; i++)\n"
                           "        mask += texelFetch(image, ivec2(gl_FragCoord.xy), i).r * "
                           "float(1 << i);\n"
                           "}");
    static const int two[][2] = {{12, 12}, {4, 4}},
                     four[][2] = {{6, 2}, {14, 6}, {2, 10}, {10, 14}};
    static const int eight[][2] = {{9, 5},  {7, 11}, {13, 9},  {5, 3},
                                   {3, 13}, {1, 7},  {11, 15}, {15, 1}};
    double worst = worst_of_samples(2, two);
    worst = worse(worst, worst_of_samples(4, four));
    worst = worse(worst, worst_of_samples(8, eight));
    check_bound("triangle edge with 2, 4 and 8 samples, pixels", worst, M_SQRT2 / 512 + 1e-5);
}

/* The rule is that of a sample moved a hair to the right, and far less upwards. */
static void left_and_bottom_edges_own_their_samples(void **state)
{
    int ties = 0;
    for (int n = 0; n < 200; n++) {
        struct point v[3] = {random_point(2), random_point(2), random_point(2)};
        v[1].y = n & 1 ? v[0].y : v[1].y;
        v[2].x = n & 2 ? v[0].x : v[2].x;
        draw(GL_TRIANGLES, v, 3);
        const texel *pixels = read_floats();
        for (int i = 0; i < PIXELS; i++) {
            struct point p = center_of(i);
            bool covered = is_inside(v, (struct point){p.x + 0x1p-12, p.y + 0x1p-24});
            assert_int_equal((int)pixels[i][0], covered);
            ties += covered && !is_inside(v, p);
        }
    }
    assert_true(ties > 1000);
}

/* A fan whose rim lies beyond the guard band, in front of the eye or behind it. */
static void meshes_have_no_gaps_and_no_overlaps(void **state)
{
    enum { SPOKES = 23 };
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(1, 1, 1, 1);
    for (int n = 0; n < 100; n++) {
        float hub[4], rim[SPOKES][4];
        struct point center = random_point(n & 1 ? 2 : 1e9);
        place_vertex(hub, center.x, center.y, 0.5, 1);
        for (int i = 0; i < SPOKES; i++) {
            double angle = 2 * M_PI * (i + random_between(0, 0.9)) / SPOKES;
            double radius = exp(random_between(2, 12)), w = random_between(-0.5, 1);
            const float position[4] = {(float)(radius * cos(angle) + w * hub[0]),
                                       (float)(radius * sin(angle) + w * hub[1]), 0, (float)w};
            for (int c = 0; c < 4; c++)
                rim[i][c] = position[c];
        }
        glClear(GL_COLOR_BUFFER_BIT);
        glBegin(GL_TRIANGLE_FAN);
        glVertex4fv(hub);
        for (int i = 0; i <= SPOKES; i++)
            glVertex4fv(rim[i % SPOKES]);
        glEnd();
        assert_rect(0, 0, SIZE, SIZE, 0x01010101);
    }
}

/* The least |dx| + |dy| from p to the segment, which is at an end or level with p. */
static double diamond_distance(struct point a, struct point b, struct point p)
{
    const double places[] = {0, 1, (p.x - a.x) / (b.x - a.x), (p.y - a.y) / (b.y - a.y)};
    double least = INFINITY;
    for (size_t i = 0; i < LENGTH(places); i++) {
        double t = places[i];
        if (t >= 0 && t <= 1)
            least =
                fmin(least, fabs(a.x + t * (b.x - a.x) - p.x) + fabs(a.y + t * (b.y - a.y) - p.y));
    }
    return least;
}

static void lines_follow_the_diamond_exit_rule(void **state)
{
    int wrong = 0;
    for (int n = 0; n < 300; n++) {
        const struct point v[2] = {random_point(256), random_point(256)};
        draw(GL_LINES, v, 2);
        const texel *pixels = read_floats();
        /* Section 3.5.1 moves the ends by (-e, -e * e). */
        struct point a = {v[0].x - 0x1p-20, v[0].y - 0x1p-36},
                     b = {v[1].x - 0x1p-20, v[1].y - 0x1p-36};
        for (int i = 0; i < PIXELS; i++) {
            struct point p = center_of(i);
            bool near = fabs(side(a, b, p)) < SIZE;
            bool ends_here = fabs(b.x - p.x) + fabs(b.y - p.y) < 0.5;
            wrong += (pixels[i][0] == 1) != (near && diamond_distance(a, b, p) < 0.5 && !ends_here);
        }
    }
    check_bound("thin lines, pixels that differ from the diamond-exit rule", wrong, 0);

    draw(GL_LINES, (const struct point[]){{0, 0.5}, {9, 0.5}}, 2);
    assert_rect(0, 0, 9, 1, 0xffffffff);
    assert_int_equal(test_count_pixels(0, 0, SIZE, SIZE, 0xffffffff), 9);
}

static void points_are_squares_on_the_grid(void **state)
{
    for (int n = 0; n < 100; n++) {
        double size = random_between(0.3, 9), whole = fmax(round(size), 1);
        struct point p = random_point(256);
        double shift = fmod(whole, 2) / 2;
        struct point center = {floor(p.x + 0.5 - shift) + shift, floor(p.y + 0.5 - shift) + shift};
        glPointSize((float)size);
        draw(GL_POINTS, &p, 1);
        const texel *pixels = read_floats();
        for (int i = 0; i < PIXELS; i++)
            assert_int_equal((int)pixels[i][0], fabs(center_of(i).x - center.x) < whole / 2 &&
                                                    fabs(center_of(i).y - center.y) < whole / 2);
    }
}

/* The share of a pixel that is within the disc at a, or the rectangle from a to b. */
static double covered_area(struct point a, struct point b, double width, struct point pixel)
{
    enum { STEPS = 24 };
    double length = hypot(b.x - a.x, b.y - a.y);
    if ((length ? distance_to_segment(a, b, pixel) : hypot(pixel.x - a.x, pixel.y - a.y)) >
        width / 2 + 1)
        return 0;
    int inside = 0;
    for (int row = 0; row < STEPS; row++)
        for (int column = 0; column < STEPS; column++) {
            struct point p = {pixel.x - 0.5 + (column + 0.5) / STEPS,
                              pixel.y - 0.5 + (row + 0.5) / STEPS};
            double dx = p.x - a.x, dy = p.y - a.y, along = dx * (b.x - a.x) + dy * (b.y - a.y);
            inside += length ? fabs(side(a, b, p)) < length * width / 2 && along > 0 &&
                                   along < length * length
                             : 4 * (dx * dx + dy * dy) < width * width;
        }
    return (double)inside / (STEPS * STEPS);
}

static double worst_smooth_coverage(GLenum mode)
{
    double worst = 0;
    for (int n = 0; n < 30; n++) {
        float width = (float)random_between(1, 6);
        const struct point v[2] = {random_point(256), random_point(256)};
        int last = mode == GL_LINES;
        glLineWidth(width);
        glPointSize(width);
        draw(mode, v, last + 1);
        const texel *pixels = read_floats();
        for (int i = 0; i < PIXELS; i++)
            worst = worse(worst, pixels[i][3] - covered_area(v[0], v[last], width, center_of(i)));
    }
    return worst;
}

static void smooth_coverage_is_near_the_area(void **state)
{
    glEnable(GL_POINT_SMOOTH);
    glEnable(GL_LINE_SMOOTH);
    check_bound("smooth point, share of a pixel", worst_smooth_coverage(GL_POINTS), 0.12);
    check_bound("smooth line, share of a pixel", worst_smooth_coverage(GL_LINES), 0.12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ACCURACY_TEST(triangles_cover_their_pixels),
        ACCURACY_TEST(triangles_cover_their_samples),
        ACCURACY_TEST(left_and_bottom_edges_own_their_samples),
        ACCURACY_TEST(meshes_have_no_gaps_and_no_overlaps),
        ACCURACY_TEST(lines_follow_the_diamond_exit_rule),
        ACCURACY_TEST(points_are_squares_on_the_grid),
        ACCURACY_TEST(smooth_coverage_is_near_the_area),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

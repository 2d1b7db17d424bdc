/* The primitive generator, against section 11.2.2 and the invariance rules of appendix A.4. */
#include "geometry/tessellator.h"
#include "rig.h"

#include <stdlib.h>

static struct domain_mesh mesh;

static void generate(struct ir_tessellation_info info, struct pipe_tess_levels levels)
{
    tessellator_run(&info, &levels, &mesh);
    assert_int_equal(mesh.primitive_count, tessellator_count(&info, &levels));
}

static struct pipe_tess_levels random_levels(void)
{
    struct pipe_tess_levels levels;
    double most = rig_random(0, 1) < 0.5 ? 4 : 70;
    for (unsigned i = 0; i < 4; i++)
        levels.outer[i] = rig_random(0.5, most);
    for (unsigned i = 0; i < 2; i++)
        levels.inner[i] = rig_random(-1, most);
    return levels;
}

/* Exact, since coordinates have 24 bits. */
static double doubled_area(uint32_t triangle)
{
    unsigned a = mesh.corners[0][triangle], b = mesh.corners[1][triangle],
             c = mesh.corners[2][triangle];
    return ((double)mesh.u[b] - mesh.u[a]) * ((double)mesh.v[c] - mesh.v[a]) -
           ((double)mesh.u[c] - mesh.u[a]) * ((double)mesh.v[b] - mesh.v[a]);
}

/* Triangles that all turn one way and add up to the domain's area cover it once. */
static void triangles_cover_the_domain_once(void **state)
{
    for (unsigned n = 0; n < 600; n++) {
        const struct ir_tessellation_info info = {.domain = IR_DOMAIN_TRIANGLES + n % 2,
                                                  .spacing = IR_SPACING_EQUAL + n / 2 % 3,
                                                  .clockwise = n / 6 % 2};
        double total = 0, sign = info.clockwise ? -1 : 1;
        generate(info, random_levels());
        for (uint32_t i = 0; i < mesh.primitive_count; i++) {
            assert_true(sign * doubled_area(i) >= 0);
            total += sign * doubled_area(i);
        }
        assert_true(total == (info.domain == IR_DOMAIN_QUADS ? 2 : 1));
        for (uint32_t i = 0; i < mesh.vertex_count; i++)
            assert_true(1 - (1 - mesh.u[i]) == mesh.u[i] && 1 - (1 - mesh.v[i]) == mesh.v[i]);
    }
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* The sorted places of the vertices on the edge that outer level `edge` belongs to. */
static unsigned edge_vertices(enum ir_domain domain, unsigned edge, float *places)
{
    unsigned count = 0;
    for (uint32_t i = 0; i < mesh.vertex_count; i++) {
        float u = mesh.u[i], v = mesh.v[i];
        const float across[4] = {u, v, domain == IR_DOMAIN_QUADS ? 1 - u : 1 - u - v, 1 - v};
        if (across[edge] == 0)
            places[count++] = edge % 2 ? u : v;
    }
    qsort(places, count, sizeof *places, compare_floats);
    return count;
}

static void an_edge_depends_only_on_its_level(void **state)
{
    for (unsigned n = 0; n < 90; n++) {
        float level = rig_random(1, 64), first[PIPE_MAX_TESS_LEVEL + 1], places[ARRAY_SIZE(first)];
        unsigned expected = 0;
        for (unsigned i = 0; i < 7; i++) {
            const struct ir_tessellation_info info = {.domain = i < 4 ? IR_DOMAIN_QUADS
                                                                      : IR_DOMAIN_TRIANGLES,
                                                      .spacing = IR_SPACING_EQUAL + n % 3};
            struct pipe_tess_levels levels = random_levels();
            levels.outer[i % 4] = level;
            generate(info, levels);
            unsigned count = edge_vertices(info.domain, i % 4, i ? places : first);
            expected = i ? expected : count;
            assert_int_equal(count, expected);
            if (i)
                assert_memory_equal(places, first, count * sizeof *first);
        }
        for (unsigned i = 0; i < expected; i++)
            assert_true(first[i] == 1 - first[expected - 1 - i]);
    }
}

static void spacing_rounds_and_clamps_levels(void **state)
{
    static const struct {
        enum ir_spacing spacing;
        float level;
        unsigned segments;
        float shortest;
    } cases[] = {
        {IR_SPACING_EQUAL, 0.1f, 1, 1},
        {IR_SPACING_EQUAL, 3.2f, 4, 0.25f},
        {IR_SPACING_EQUAL, INFINITY, 64, 1 / 64.0f},
        {IR_SPACING_FRACTIONAL_EVEN, 1, 2, 0.5f},
        {IR_SPACING_FRACTIONAL_EVEN, 2.5f, 4, 0.1f},
        {IR_SPACING_FRACTIONAL_ODD, 1, 1, 1},
        {IR_SPACING_FRACTIONAL_ODD, 4, 5, 0.125f},
        {IR_SPACING_FRACTIONAL_ODD, 100, 63, 1 / 63.0f},
    };
    for (size_t n = 0; n < ARRAY_SIZE(cases); n++) {
        generate((struct ir_tessellation_info){0, IR_DOMAIN_ISOLINES, cases[n].spacing},
                 (struct pipe_tess_levels){{2.5f, cases[n].level}});
        assert_int_equal(mesh.primitive_count, 3 * cases[n].segments);
        float shortest = 1;
        for (uint32_t i = 0; i < mesh.primitive_count; i++) {
            shortest = MIN(shortest, mesh.u[mesh.corners[1][i]] - mesh.u[mesh.corners[0][i]]);
            unsigned line = i / cases[n].segments;
            assert_float_equal(mesh.v[mesh.corners[0][i]], line / 3.0f, 1e-6f);
        }
        assert_float_equal(shortest, cases[n].shortest, 1e-6f);
    }
}

static void counts_are_the_specification_s(void **state)
{
    static const struct {
        enum ir_domain domain;
        struct pipe_tess_levels levels;
        unsigned primitives, points;
    } cases[] = {
        {IR_DOMAIN_TRIANGLES, {{1, 1, 1, -1}, {0, 9}}, 1, 3},
        {IR_DOMAIN_TRIANGLES, {{2, 1, 1}, {1}}, 4, 5},
        {IR_DOMAIN_TRIANGLES, {{5, 5, 5}, {5}}, 37, 27},
        {IR_DOMAIN_TRIANGLES, {{4, 4, 4}, {4}}, 24, 19},
        {IR_DOMAIN_TRIANGLES, {{4, 4, 0}, {4}}, 0, 0},
        {IR_DOMAIN_QUADS, {{1, 1, 1, 1}, {NAN, 1}}, 2, 4},
        {IR_DOMAIN_QUADS, {{1, 1, 1, 1}, {4, 1}}, 8, 7},
        {IR_DOMAIN_QUADS, {{64, 64, 64, 64}, {64, 64}}, 8192, 4225},
        {IR_DOMAIN_QUADS, {{1, 1, 1, NAN}, {1, 1}}, 0, 0},
        {IR_DOMAIN_ISOLINES, {{4, 6, -1, -1}}, 24, 28},
    };
    for (size_t n = 0; n < ARRAY_SIZE(cases); n++)
        for (unsigned points = 0; points < 2; points++) {
            generate(
                (struct ir_tessellation_info){0, cases[n].domain, IR_SPACING_EQUAL, false, points},
                cases[n].levels);
            assert_int_equal(mesh.primitive_count, points ? cases[n].points : cases[n].primitives);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(triangles_cover_the_domain_once),
        cmocka_unit_test(an_edge_depends_only_on_its_level),
        cmocka_unit_test(spacing_rounds_and_clamps_levels),
        cmocka_unit_test(counts_are_the_specification_s),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

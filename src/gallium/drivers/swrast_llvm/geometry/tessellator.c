/* Triangles and quads are both an outline, stitched side by side to what lies within it: nested
 * triangles, or a grid. Sides run counter-clockwise from (0, 1), as their levels do. */
#include "tessellator.h"

#include <assert.h>

enum { ONE = 1 << 24 };

/* Levels */

static struct subdivision subdivide(float level, enum ir_spacing spacing)
{
    float least = spacing == IR_SPACING_FRACTIONAL_EVEN ? 2 : 1;
    float most = PIPE_MAX_TESS_LEVEL - (spacing == IR_SPACING_FRACTIONAL_ODD);
    level = CLAMP(level, least, most);
    uint32_t segments = (uint32_t)level;
    segments += (float)segments < level;
    if (spacing == IR_SPACING_FRACTIONAL_EVEN)
        return (struct subdivision){ALIGN_UP(segments, 2), float_bits(level)};
    if (spacing == IR_SPACING_FRACTIONAL_ODD)
        return (struct subdivision){segments | 1, float_bits(level)};
    return (struct subdivision){segments, float_bits(segments)};
}

static unsigned outer_level_count(enum ir_domain domain)
{
    return domain == IR_DOMAIN_QUADS ? 4 : domain == IR_DOMAIN_TRIANGLES ? 3 : 2;
}

static struct mesh_recipe make_recipe(const struct ir_tessellation_info *info,
                                      const struct pipe_tess_levels *levels)
{
    const float just_above_one = 1 + 0x1p-16f;
    struct mesh_recipe recipe = {
        .domain = info->domain, .clockwise = info->clockwise, .points = info->points};
    unsigned outer_count = outer_level_count(info->domain), inner_count = outer_count - 2;
    bool divided = false;
    for (unsigned i = 0; i < outer_count; i++) {
        if (!(levels->outer[i] > 0))
            return (struct mesh_recipe){0};
        bool counts_lines = info->domain == IR_DOMAIN_ISOLINES && i == 0;
        recipe.outer[i] =
            subdivide(levels->outer[i], counts_lines ? IR_SPACING_EQUAL : info->spacing);
        divided |= recipe.outer[i].segments > 1;
    }
    for (unsigned i = 0; i < inner_count; i++)
        divided |= levels->inner[i] > 1;
    /* An inner level of 1 stands only if all are 1. Then there is nothing inside the outline. */
    for (unsigned i = 0; divided && i < inner_count; i++)
        recipe.inner[i] =
            subdivide(levels->inner[i] > 1 ? levels->inner[i] : just_above_one, info->spacing);
    return recipe;
}

static uint32_t count_inner_vertices(const struct mesh_recipe *recipe)
{
    uint32_t n = recipe->inner[0].segments, nested = n / 2;
    if (!n)
        return 0;
    if (recipe->domain == IR_DOMAIN_QUADS)
        return (n - 1) * (recipe->inner[1].segments - 1);
    return n % 2 ? 3 * nested * nested : 3 * nested * (nested - 1) + 1;
}

static uint32_t count_primitives(const struct mesh_recipe *recipe)
{
    if (!recipe->domain)
        return 0;
    if (recipe->domain == IR_DOMAIN_ISOLINES)
        return recipe->outer[0].segments * (recipe->outer[1].segments + recipe->points);
    uint32_t outline = 0, inner = count_inner_vertices(recipe);
    for (unsigned i = 0; i < ARRAY_SIZE(recipe->outer); i++)
        outline += recipe->outer[i].segments;
    /* Euler's formula gives the triangles. */
    return recipe->points ? outline + inner : outline + 2 * inner - 2;
}

uint32_t tessellator_count(const struct ir_tessellation_info *info,
                           const struct pipe_tess_levels *levels)
{
    const struct mesh_recipe recipe = make_recipe(info, levels);
    return count_primitives(&recipe);
}

/* Where an edge's vertices lie, from 0 to ONE. */
struct ruler {
    uint32_t segments;
    int32_t marks[PIPE_MAX_TESS_LEVEL + 1];
};

/* The two short segments lie at the middle, or on either side of the segment that does. */
static void make_ruler(struct subdivision edge, struct ruler *ruler)
{
    uint32_t n = ruler->segments = edge.segments;
    double step = ONE / (double)float_from_bits(edge.level_bits);
    for (uint32_t i = 0; i <= n / 2; i++) {
        double mark = i < n / 2 ? i * step : (ONE - n % 2 * step) / 2;
        ruler->marks[i] = (int32_t)(mark + 0.5);
        ruler->marks[n - i] = ONE - ruler->marks[i];
    }
}

/* Meshes */

/* The vertices along one side, both ends included. */
struct side {
    uint32_t segments;
    uint16_t vertices[PIPE_MAX_TESS_LEVEL + 1];
};

static uint32_t add_vertex(struct domain_mesh *mesh, int32_t u, int32_t v)
{
    mesh->u[mesh->vertex_count] = (float)u / ONE;
    mesh->v[mesh->vertex_count] = (float)v / ONE;
    return mesh->vertex_count++;
}

/* The corners are counter-clockwise. */
static ALWAYS_INLINE void add_triangle(struct domain_mesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    mesh->corners[0][mesh->primitive_count] = a;
    mesh->corners[1 + mesh->recipe.clockwise][mesh->primitive_count] = b;
    mesh->corners[2 - mesh->recipe.clockwise][mesh->primitive_count++] = c;
}

/* Fills the band between two parallel sides, always taking the segment whose middle comes first.
 * The inner side counts as having lost one segment at each end. */
static void stitch(struct domain_mesh *mesh, const struct side *outer, const struct side *inner)
{
    for (uint32_t i = 0, j = 0; i < outer->segments || j < inner->segments;) {
        uint32_t outer_middle = (2 * i + 1) * (inner->segments + 2);
        uint32_t inner_middle = (2 * j + 3) * outer->segments;
        bool wins_tie = 2 * i >= outer->segments; /* which makes the band symmetric */
        uint32_t a = outer->vertices[i], c = inner->vertices[j];
        if (j == inner->segments || (i < outer->segments && outer_middle < inner_middle + wins_tie))
            add_triangle(mesh, a, outer->vertices[++i], c);
        else
            add_triangle(mesh, a, inner->vertices[++j], c);
    }
}

/* Ends each side at the start of the next. */
static void join_sides(struct side *sides, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        sides[i].vertices[sides[i].segments] = sides[(i + 1) % count].vertices[0];
}

static void add_outline(struct domain_mesh *mesh, struct side *sides, unsigned count)
{
    static const int8_t triangle[][2] = {{0, 1}, {0, 0}, {1, 0}, {0, 1}};
    static const int8_t quad[][2] = {{0, 1}, {0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const int8_t(*corners)[2] = count == 3 ? triangle : quad;
    for (unsigned i = 0; i < count; i++) {
        const int8_t *from = corners[i], *to = corners[i + 1];
        struct ruler ruler;
        make_ruler(mesh->recipe.outer[i], &ruler);
        sides[i].segments = ruler.segments;
        for (uint32_t j = 0; j < ruler.segments; j++)
            sides[i].vertices[j] =
                add_vertex(mesh, from[0] * ONE + (to[0] - from[0]) * ruler.marks[j],
                           from[1] * ONE + (to[1] - from[1]) * ruler.marks[j]);
    }
    join_sides(sides, count);
}

/* The nested triangle whose corners lie square to the marks `depth` from each end of the edges. */
static void add_nested_triangle(struct domain_mesh *mesh, const struct ruler *ruler, uint32_t depth,
                                struct side sides[3])
{
    uint32_t segments = ruler->segments - 2 * depth;
    int32_t inset = (ruler->marks[depth] + 1) / 3;
    if (!segments) {
        sides[0] = (struct side){0, {add_vertex(mesh, ONE / 3, ONE / 3)}};
        sides[1] = sides[2] = sides[0];
        return;
    }
    for (unsigned i = 0; i < 3; i++) {
        sides[i].segments = segments;
        for (uint32_t j = 0; j < segments; j++) {
            int32_t along = ruler->marks[depth + j], weights[3]; /* v, w, u */
            weights[i] = ONE - along - inset;
            weights[(i + 1) % 3] = along - inset;
            weights[(i + 2) % 3] = 2 * inset;
            sides[i].vertices[j] = add_vertex(mesh, weights[2], weights[0]);
        }
    }
    join_sides(sides, 3);
}

static void tessellate_triangle(struct domain_mesh *mesh)
{
    struct side rings[2][3], *outer = rings[0], *inner = rings[1];
    struct ruler ruler = {1};
    add_outline(mesh, outer, 3);
    if (mesh->recipe.inner[0].segments)
        make_ruler(mesh->recipe.inner[0], &ruler);
    for (uint32_t depth = 1; depth <= ruler.segments / 2; depth++) {
        add_nested_triangle(mesh, &ruler, depth, inner);
        for (unsigned i = 0; i < 3; i++)
            stitch(mesh, &outer[i], &inner[i]);
        SWAP(outer, inner);
    }
    if (ruler.segments % 2)
        add_triangle(mesh, outer[0].vertices[0], outer[1].vertices[0], outer[2].vertices[0]);
}

static void add_grid(struct domain_mesh *mesh, struct side sides[4])
{
    struct ruler u, v;
    make_ruler(mesh->recipe.inner[0], &u);
    make_ruler(mesh->recipe.inner[1], &v);
    int32_t columns = u.segments - 1, rows = v.segments - 1, first = mesh->vertex_count;
    for (int32_t row = 1; row <= rows; row++)
        for (int32_t column = 1; column <= columns; column++)
            add_vertex(mesh, u.marks[column], v.marks[row]);
    for (int32_t row = 0; row < rows - 1; row++)
        for (int32_t column = 0, at = first + row * columns; column < columns - 1; column++, at++) {
            add_triangle(mesh, at, at + 1, at + columns + 1);
            add_triangle(mesh, at, at + columns + 1, at + columns);
        }
    const int32_t steps[4] = {-columns, 1, columns, -1};
    for (int32_t i = 0, at = first + (rows - 1) * columns; i < 4; i++) {
        sides[i].segments = (i % 2 ? columns : rows) - 1;
        sides[i].vertices[0] = at;
        for (uint32_t j = 1; j <= sides[i].segments; j++)
            sides[i].vertices[j] = at += steps[i];
    }
}

static void tessellate_quad(struct domain_mesh *mesh)
{
    struct side outer[4], inner[4];
    add_outline(mesh, outer, 4);
    if (!mesh->recipe.inner[0].segments) {
        add_triangle(mesh, 1, 2, 3);
        add_triangle(mesh, 1, 3, 0);
        return;
    }
    add_grid(mesh, inner);
    for (unsigned i = 0; i < 4; i++)
        stitch(mesh, &outer[i], &inner[i]);
}

static void tessellate_isolines(struct domain_mesh *mesh)
{
    struct ruler u, v;
    make_ruler(mesh->recipe.outer[1], &u);
    make_ruler(mesh->recipe.outer[0], &v);
    for (uint32_t line = 0; line < v.segments; line++) {
        add_vertex(mesh, 0, v.marks[line]);
        for (uint32_t i = 1; i <= u.segments; i++) {
            uint32_t end = add_vertex(mesh, u.marks[i], v.marks[line]);
            mesh->corners[0][mesh->primitive_count] = end - 1;
            mesh->corners[1][mesh->primitive_count++] = end;
        }
    }
}

void tessellator_run(const struct ir_tessellation_info *info, const struct pipe_tess_levels *levels,
                     struct domain_mesh *mesh)
{
    const struct mesh_recipe recipe = make_recipe(info, levels);
    if (memcmp(&mesh->recipe, &recipe, sizeof recipe) == 0)
        return;
    mesh->recipe = recipe;
    mesh->vertex_count = mesh->primitive_count = 0;
    if (recipe.domain == IR_DOMAIN_TRIANGLES)
        tessellate_triangle(mesh);
    else if (recipe.domain == IR_DOMAIN_QUADS)
        tessellate_quad(mesh);
    else if (recipe.domain == IR_DOMAIN_ISOLINES)
        tessellate_isolines(mesh);
    if (recipe.points) {
        mesh->primitive_count = mesh->vertex_count;
        for (uint32_t i = 0; i < mesh->vertex_count; i++)
            mesh->corners[0][i] = i;
    }
    assert(mesh->primitive_count == count_primitives(&recipe));
}

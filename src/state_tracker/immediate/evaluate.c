/* glEvalCoord, glEvalPoint and glEvalMesh (section 5.1 of OpenGL 2.1). */
#include "fixed_function/evaluator.h"

#include "draw/draw.h"
#include "immediate/immediate.h"

#include <math.h>

struct curve_point {
    st_vec4 value, tangent; /* the tangent's length is arbitrary */
};

/* De Casteljau's algorithm, which overwrites the points. It is exact at both ends. */
static struct curve_point evaluate_curve(st_vec4 *points, unsigned order, float t)
{
    st_vec4 tangent = {0};
    for (unsigned count = order - 1; count > 0; count--) {
        tangent = points[1] - points[0];
        for (unsigned i = 0; i < count; i++)
            points[i] = (1 - t) * points[i] + t * points[i + 1];
    }
    return (struct curve_point){points[0], tangent};
}

struct surface_point {
    st_vec4 value, tangents[2];
};

static struct surface_point evaluate_map(const struct st_evaluator_map *map, unsigned target,
                                         const float at[2])
{
    const float *source = evaluator_points(map, target);
    unsigned size = evaluator_targets[target].size;
    float spans[2], t[2];
    for (unsigned axis = 0; axis < 2; axis++) {
        spans[axis] = map->domain[axis][1] - map->domain[axis][0];
        t[axis] = (at[axis] - map->domain[axis][0]) / spans[axis];
    }
    st_vec4 row[ST_MAX_EVAL_ORDER], values[ST_MAX_EVAL_ORDER], tangents[ST_MAX_EVAL_ORDER];
    for (GLint i = 0; i < map->orders[0]; i++) {
        for (GLint j = 0; j < map->orders[1]; j++, source += size)
            row[j] = (st_vec4){source[0], size > 1 ? source[1] : 0, size > 2 ? source[2] : 0,
                               size > 3 ? source[3] : 0};
        struct curve_point across = evaluate_curve(row, map->orders[1], t[1]);
        values[i] = across.value;
        tangents[i] = across.tangent;
    }
    struct curve_point along = evaluate_curve(values, map->orders[0], t[0]);
    st_vec4 across = evaluate_curve(tangents, map->orders[0], t[0]).value;
    if (size < 4)
        along.value[3] = 1;
    return (struct surface_point){along.value, {along.tangent / spans[0], across / spans[1]}};
}

static st_vec4 surface_normal(const struct surface_point *point)
{
    /* The quotient rule, without the positive denominator. */
    st_vec4 u = point->tangents[0] * point->value[3] - point->value * point->tangents[0][3];
    st_vec4 v = point->tangents[1] * point->value[3] - point->value * point->tangents[1][3];
    st_vec4 normal = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2],
                      u[0] * v[1] - u[1] * v[0]};
    float length = sqrtf(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    if (length > 0)
        normal /= length;
    normal[3] = 1;
    return normal;
}

/* Of several maps for one attribute, only that of the highest dimension counts. */
static unsigned maps_in_effect(unsigned enabled)
{
    unsigned texcoords = enabled & (BIT(MAP_TEXCOORD4 + 1) - BIT(MAP_TEXCOORD1));
    if (texcoords)
        enabled = (enabled & ~texcoords) | BIT(31 - __builtin_clz(texcoords));
    return enabled & BIT(MAP_VERTEX4) ? enabled & ~BIT(MAP_VERTEX3) : enabled;
}

/* The evaluated attributes go to this vertex alone: the current values stay as they were. */
static void evaluate_vertex(struct st_context *ctx, unsigned axes, float u, float v)
{
    const struct st_evaluators *evaluators = &ctx->fixed.evaluators;
    const struct st_evaluator_map *maps = evaluators->maps[axes - 1];
    unsigned targets = maps_in_effect(evaluators->enables[axes - 1]);
    if (targets < BIT(MAP_VERTEX3) || !ctx->inside_begin_end)
        return;
    const float at[2] = {u, v};
    unsigned vertex_target = 31 - __builtin_clz(targets);
    struct surface_point vertex = evaluate_map(&maps[vertex_target], vertex_target, at);
    bool auto_normal = axes == 2 && evaluators->auto_normal;
    targets = (targets & ~BIT(vertex_target)) | auto_normal << MAP_NORMAL;

    union pipe_color saved[ST_MAP_COUNT];
    FOR_EACH_BIT (target, targets) {
        const struct evaluator_target_info *info = &evaluator_targets[target];
        saved[target] = ctx->vertex.current[info->attrib];
        immediate_latch(ctx, info->attrib, info->size,
                        target == MAP_NORMAL && auto_normal
                            ? surface_normal(&vertex)
                            : evaluate_map(&maps[target], target, at).value);
    }
    immediate_vertex(ctx, evaluator_targets[vertex_target].size, vertex.value);
    FOR_EACH_BIT (target, targets)
        immediate_set(ctx, evaluator_targets[target].attrib, &saved[target]);
}

void gl_EvalCoord1f(struct st_context *ctx, GLfloat u)
{
    evaluate_vertex(ctx, 1, u, 0);
}

void gl_EvalCoord2f(struct st_context *ctx, GLfloat u, GLfloat v)
{
    evaluate_vertex(ctx, 2, u, v);
}

/* The last point of a grid is exactly the end of its domain. */
static float grid_coordinate(const float domain[2], GLint segments, GLint i)
{
    return i == segments ? domain[1] : i * ((domain[1] - domain[0]) / segments) + domain[0];
}

void gl_EvalPoint1(struct st_context *ctx, GLint i)
{
    const struct st_evaluators *grids = &ctx->fixed.evaluators;
    evaluate_vertex(ctx, 1, grid_coordinate(grids->grid1_domain, grids->grid1_segments, i), 0);
}

void gl_EvalPoint2(struct st_context *ctx, GLint i, GLint j)
{
    const struct st_evaluators *grids = &ctx->fixed.evaluators;
    evaluate_vertex(ctx, 2, grid_coordinate(grids->grid2_domain, grids->grid2_segments[0], i),
                    grid_coordinate(grids->grid2_domain + 2, grids->grid2_segments[1], j));
}

void gl_EvalMesh1(struct st_context *ctx, GLenum mode, GLint i1, GLint i2)
{
    if (mode != GL_POINT && mode != GL_LINE) {
        st_error_enum(ctx, "mode of a curve", mode);
        return;
    }
    if (!immediate_begin(ctx, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP))
        return;
    for (int64_t i = i1; i <= i2; i++)
        gl_EvalPoint1(ctx, i);
    gl_End(ctx);
}

/* One primitive through a rectangle of grid points, column by column. */
static bool evaluate_run(struct st_context *ctx, GLenum mode, GLint i1, GLint i2, GLint j1,
                         GLint j2)
{
    if (!immediate_begin(ctx, mode))
        return false;
    for (int64_t i = i1; i <= i2; i++)
        for (int64_t j = j1; j <= j2; j++)
            gl_EvalPoint2(ctx, i, j);
    gl_End(ctx);
    return true;
}

void gl_EvalMesh2(struct st_context *ctx, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2)
{
    if (mode != GL_POINT && mode != GL_LINE && mode != GL_FILL) {
        st_error_enum(ctx, "mode of a mesh", mode);
        return;
    }
    GLenum primitive = mode == GL_FILL   ? GL_QUAD_STRIP
                       : mode == GL_LINE ? GL_LINE_STRIP
                                         : GL_POINTS;
    int height = mode == GL_FILL;
    for (int64_t j = j1; j + height <= j2; j++)
        if (!evaluate_run(ctx, primitive, i1, i2, j, j + height))
            return;
    for (int64_t i = i1; mode == GL_LINE && i <= i2; i++)
        if (!evaluate_run(ctx, primitive, i, i, j1, j2))
            return;
}

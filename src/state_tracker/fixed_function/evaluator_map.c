/* Defines and queries the evaluators' maps and grids. */
#include "fixed_function/evaluator.h"

#include <math.h>

const struct evaluator_target_info evaluator_targets[ST_MAP_COUNT] = {
    {SHADER_INPUT_COLOR, 4, {1, 1, 1, 1}},
    {SHADER_INPUT_COLOR_INDEX, 1, {1}},
    {SHADER_INPUT_NORMAL, 3, {0, 0, 1}},
    {SHADER_INPUT_TEXCOORD0, 1},
    {SHADER_INPUT_TEXCOORD0, 2},
    {SHADER_INPUT_TEXCOORD0, 3},
    {SHADER_INPUT_TEXCOORD0, 4, {0, 0, 0, 1}},
    {SHADER_INPUT_POSITION, 3},
    {SHADER_INPUT_POSITION, 4, {0, 0, 0, 1}},
};

void evaluators_init(struct st_evaluators *evaluators)
{
    for (unsigned axes = 0; axes < 2; axes++)
        for (unsigned i = 0; i < ST_MAP_COUNT; i++)
            evaluators->maps[axes][i] = (struct st_evaluator_map){{1, 1}, {{0, 1}, {0, 1}}, NULL};
}

void evaluators_destroy(struct st_evaluators *evaluators)
{
    for (unsigned axes = 0; axes < 2; axes++)
        for (unsigned i = 0; i < ST_MAP_COUNT; i++)
            free(evaluators->maps[axes][i].points);
}

struct map_axis {
    float from, to;
    GLint stride, order;
};

static bool check_axis(struct st_context *ctx, const struct map_axis *axis, GLint size)
{
    if (axis->from == axis->to)
        st_error(ctx, GL_INVALID_VALUE, "the domain begins and ends at %g", axis->from);
    else if (axis->order < 1 || axis->order > ST_MAX_EVAL_ORDER)
        st_error(ctx, GL_INVALID_VALUE, "order %d is outside [1, %d]", axis->order,
                 ST_MAX_EVAL_ORDER);
    else if (axis->stride < size)
        st_error(ctx, GL_INVALID_VALUE, "stride %d is less than a point's %d values", axis->stride,
                 size);
    else
        return true;
    return false;
}

/* `v` is NULL for a map of one dimension. */
static void define_map(struct st_context *ctx, GLenum name, const struct map_axis *u,
                       const struct map_axis *v, const void *points, GLenum type)
{
    static const struct map_axis no_axis = {0, 1, 4, 1};
    unsigned target = name - (v ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    if (target >= ST_MAP_COUNT) {
        st_error_enum(ctx, "map", name);
        return;
    }
    struct st_evaluator_map *map = &ctx->fixed.evaluators.maps[v != NULL][target];
    size_t size = evaluator_targets[target].size;
    v = v ? v : &no_axis;
    if (!check_axis(ctx, u, size) || !check_axis(ctx, v, size))
        return;
    if (ctx->active_texture || !points) {
        st_error(ctx, points ? GL_INVALID_OPERATION : GL_INVALID_VALUE,
                 points ? "the active texture unit is not GL_TEXTURE0" : "the points are NULL");
        return;
    }
    float *copy = malloc(sizeof *copy * size * u->order * v->order), *out = copy;
    if (!copy) {
        st_error_memory(ctx);
        return;
    }
    for (size_t i = 0; i < (size_t)u->order; i++)
        for (size_t j = 0; j < (size_t)v->order; j++)
            for (size_t at = i * u->stride + j * v->stride, end = at + size; at < end; at++)
                *out++ =
                    type == GL_FLOAT ? ((const float *)points)[at] : ((const double *)points)[at];
    free(map->points);
    *map =
        (struct st_evaluator_map){{u->order, v->order}, {{u->from, u->to}, {v->from, v->to}}, copy};
}

void gl_Map1f(struct st_context *ctx, GLenum target, GLfloat u1, GLfloat u2, GLint stride,
              GLint order, const GLfloat *points)
{
    define_map(ctx, target, &(struct map_axis){u1, u2, stride, order}, NULL, points, GL_FLOAT);
}

void gl_Map1d(struct st_context *ctx, GLenum target, GLdouble u1, GLdouble u2, GLint stride,
              GLint order, const GLdouble *points)
{
    define_map(ctx, target, &(struct map_axis){u1, u2, stride, order}, NULL, points, GL_DOUBLE);
}

void gl_Map2f(struct st_context *ctx, GLenum target, GLfloat u1, GLfloat u2, GLint ustride,
              GLint uorder, GLfloat v1, GLfloat v2, GLint vstride, GLint vorder,
              const GLfloat *points)
{
    define_map(ctx, target, &(struct map_axis){u1, u2, ustride, uorder},
               &(struct map_axis){v1, v2, vstride, vorder}, points, GL_FLOAT);
}

void gl_Map2d(struct st_context *ctx, GLenum target, GLdouble u1, GLdouble u2, GLint ustride,
              GLint uorder, GLdouble v1, GLdouble v2, GLint vstride, GLint vorder,
              const GLdouble *points)
{
    define_map(ctx, target, &(struct map_axis){u1, u2, ustride, uorder},
               &(struct map_axis){v1, v2, vstride, vorder}, points, GL_DOUBLE);
}

static void return_values(struct st_context *ctx, const float *values, size_t count, GLenum type,
                          GLsizei capacity, void *out)
{
    size_t size = count * (type == GL_DOUBLE ? sizeof(double) : sizeof(float));
    if (capacity < 0 || size > (size_t)capacity) {
        st_error(ctx, GL_INVALID_OPERATION, "the answer has %zu bytes, but the buffer %d", size,
                 capacity);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (type == GL_DOUBLE)
            ((double *)out)[i] = values[i];
        else if (type == GL_FLOAT)
            ((float *)out)[i] = values[i];
        else
            ((GLint *)out)[i] = round(CLAMP((double)values[i], INT32_MIN, INT32_MAX));
    }
}

static void get_map(struct st_context *ctx, GLenum name, GLenum query, GLenum type,
                    GLsizei capacity, void *out)
{
    size_t axes = name >= GL_MAP2_COLOR_4 ? 2 : 1;
    unsigned target = name - (axes == 2 ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    if (target >= ST_MAP_COUNT) {
        st_error_enum(ctx, "map", name);
        return;
    }
    const struct st_evaluator_map *map = &ctx->fixed.evaluators.maps[axes - 1][target];
    size_t value_count = (size_t)map->orders[0] * map->orders[1] * evaluator_targets[target].size;
    if (query == GL_COEFF)
        return_values(ctx, evaluator_points(map, target), value_count, type, capacity, out);
    else if (query == GL_ORDER)
        return_values(ctx, (float[]){map->orders[0], map->orders[1]}, axes, type, capacity, out);
    else if (query == GL_DOMAIN)
        return_values(ctx, (const float *)map->domain, 2 * axes, type, capacity, out);
    else
        st_error_enum(ctx, "property of a map", query);
}

void gl_GetMapfv(struct st_context *ctx, GLenum target, GLenum query, GLfloat *v)
{
    get_map(ctx, target, query, GL_FLOAT, INT32_MAX, v);
}

void gl_GetnMapfvARB(struct st_context *ctx, GLenum target, GLenum query, GLsizei bufSize,
                     GLfloat *v)
{
    get_map(ctx, target, query, GL_FLOAT, bufSize, v);
}

void gl_GetMapdv(struct st_context *ctx, GLenum target, GLenum query, GLdouble *v)
{
    get_map(ctx, target, query, GL_DOUBLE, INT32_MAX, v);
}

void gl_GetnMapdvARB(struct st_context *ctx, GLenum target, GLenum query, GLsizei bufSize,
                     GLdouble *v)
{
    get_map(ctx, target, query, GL_DOUBLE, bufSize, v);
}

void gl_GetMapiv(struct st_context *ctx, GLenum target, GLenum query, GLint *v)
{
    get_map(ctx, target, query, GL_INT, INT32_MAX, v);
}

void gl_GetnMapivARB(struct st_context *ctx, GLenum target, GLenum query, GLsizei bufSize, GLint *v)
{
    get_map(ctx, target, query, GL_INT, bufSize, v);
}

static bool check_segments(struct st_context *ctx, GLint count)
{
    if (count <= 0)
        st_error(ctx, GL_INVALID_VALUE, "a grid cannot have %d segments", count);
    return count > 0;
}

void gl_MapGrid1f(struct st_context *ctx, GLint un, GLfloat u1, GLfloat u2)
{
    struct st_evaluators *evaluators = &ctx->fixed.evaluators;
    if (!check_segments(ctx, un))
        return;
    evaluators->grid1_segments = un;
    memcpy(evaluators->grid1_domain, (float[]){u1, u2}, sizeof evaluators->grid1_domain);
}

void gl_MapGrid2f(struct st_context *ctx, GLint un, GLfloat u1, GLfloat u2, GLint vn, GLfloat v1,
                  GLfloat v2)
{
    struct st_evaluators *evaluators = &ctx->fixed.evaluators;
    if (!check_segments(ctx, un) || !check_segments(ctx, vn))
        return;
    memcpy(evaluators->grid2_segments, (GLint[]){un, vn}, sizeof evaluators->grid2_segments);
    memcpy(evaluators->grid2_domain, (float[]){u1, u2, v1, v2}, sizeof evaluators->grid2_domain);
}

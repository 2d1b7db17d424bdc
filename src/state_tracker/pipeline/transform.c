/* User clip planes and clip control, and the rows of all transformation state. */
#include "core/context.h"
#include "core/state_table.h"

#include <stdlib.h>

/* NULL after raising an error. */
static double *find_clip_plane(struct st_context *ctx, GLenum plane)
{
    if (plane - GL_CLIP_PLANE0 < ST_MAX_CLIP_PLANES)
        return ctx->transform.clip_planes[plane - GL_CLIP_PLANE0];
    st_error_enum(ctx, "clip plane", plane);
    return NULL;
}

void gl_ClipPlane(struct st_context *ctx, GLenum plane, const GLdouble *equation)
{
    double *stored = find_clip_plane(ctx, plane);
    if (!stored || !equation)
        return;
    st_matrix_transform_plane(stored, &ctx->transform.modelview.top, equation);
    ctx->dirty |= ST_DIRTY_CLIP_PLANES;
}

void gl_GetClipPlane(struct st_context *ctx, GLenum plane, GLdouble *equation)
{
    const double *stored = find_clip_plane(ctx, plane);
    if (stored && equation)
        memcpy(equation, stored, 4 * sizeof *equation);
}

void gl_ClipControl(struct st_context *ctx, GLenum origin, GLenum depth)
{
    if (origin != GL_LOWER_LEFT && origin != GL_UPPER_LEFT) {
        st_error_enum(ctx, "origin", origin);
    } else if (depth != GL_NEGATIVE_ONE_TO_ONE && depth != GL_ZERO_TO_ONE) {
        st_error_enum(ctx, "depth mode", depth);
    } else {
        ST_SET(ctx, transform.clip_origin, origin, ST_DIRTY_VIEWPORT | ST_DIRTY_CULL);
        ST_SET(ctx, transform.clip_depth_mode, depth, ST_DIRTY_VIEWPORT | ST_DIRTY_RASTERIZER);
    }
}

static bool transpose(struct st_context *ctx, GLenum name, unsigned element, struct st_values *out)
{
    for (unsigned column = 1; column < 4; column++)
        for (unsigned row = 0; row < column; row++)
            SWAP(out->values[4 * column + row], out->values[4 * row + column]);
    return true;
}

static bool count_top(struct st_context *ctx, GLenum name, unsigned element, struct st_values *out)
{
    out->values[0]++;
    return true;
}

static bool get_current_stack(struct st_context *ctx, GLenum name, unsigned element,
                              struct st_values *out)
{
    const struct st_matrix_stack *stack = st_current_matrix_stack(ctx);
    if (!stack)
        return false;
    for (unsigned i = 0; i < 16; i++)
        out->values[i] = stack->top.m[i];
    if (name == GL_CURRENT_MATRIX_STACK_DEPTH_ARB)
        out->values[0] = stack->depth + 1;
    return name != GL_TRANSPOSE_CURRENT_MATRIX_ARB || transpose(ctx, name, element, out);
}

static void init_stacks(struct st_matrix_stack *stacks, unsigned count, uint64_t dirty)
{
    for (unsigned i = 0; i < count; i++)
        stacks[i] = (struct st_matrix_stack){st_identity_matrix, .dirty = dirty};
}

static bool init(struct st_context *ctx)
{
    struct st_transform_state *transform = &ctx->transform;
    init_stacks(&transform->modelview, 1, ST_DIRTY_MODELVIEW);
    init_stacks(&transform->projection, 1, ST_DIRTY_PROJECTION);
    init_stacks(transform->texture, ST_MAX_TEXTURE_COORDS, ST_DIRTY_TEXTURE_MATRIX);
    init_stacks(transform->program, ST_MAX_PROGRAM_MATRICES, ST_DIRTY_PROGRAM_MATRIX);
    return true;
}

static void destroy(struct st_context *ctx)
{
    free(ctx->transform.modelview.saved);
    free(ctx->transform.projection.saved);
    for (unsigned i = 0; i < ST_MAX_TEXTURE_COORDS; i++)
        free(ctx->transform.texture[i].saved);
    for (unsigned i = 0; i < ST_MAX_PROGRAM_MATRICES; i++)
        free(ctx->transform.program[i].saved);
}

#define STACK_ROWS(NAME, stack, ...)                                                           \
    ST_VALUE(GL_##NAME##_MATRIX, FLOAT, transform.stack.top.m, __VA_ARGS__),                   \
        ST_VALUE(GL_TRANSPOSE_##NAME##_MATRIX, FLOAT, transform.stack.top.m, .get = transpose, \
                 __VA_ARGS__),                                                                 \
        ST_VALUE(GL_##NAME##_STACK_DEPTH, INT, transform.stack.depth, .get = count_top,        \
                 __VA_ARGS__),                                                                 \
        ST_CONSTANT(GL_MAX_##NAME##_STACK_DEPTH, ST_MAX_MATRIX_DEPTH, .legacy = true)
#define ASSEMBLY .extensions = {ST_ARB_vertex_program, ST_ARB_fragment_program}
#define CLIP_CONTROL \
    .extensions = {ST_ARB_clip_control, ST_EXT_clip_control}, .attrib = GL_TRANSFORM_BIT
#define CULL_DISTANCES .gl = 45, .extensions = {ST_ARB_cull_distance, ST_EXT_clip_cull_distance}
#define VIEWPORT_ARRAY .gl = 41, .extensions = {ST_ARB_viewport_array, ST_OES_viewport_array}
/* Contexts without viewport arrays get the second row, which takes no index. */
#define VIEWPORT_ROWS(name, type, array, group, ...)                                               \
    ST_VALUE(name, type, transform.array[0], ST_ARRAY(transform.array), .flags = ST_STATE_INDEXED, \
             VIEWPORT_ARRAY, .attrib = (group), .dirty = ST_DIRTY_VIEWPORT, __VA_ARGS__),          \
        ST_VALUE(name, type, transform.array[0], .es = 20)
#define SCISSOR .attrib = GL_SCISSOR_BIT, .dirty = ST_DIRTY_VIEWPORT

static const struct st_state rows[] = {
    ST_VALUE(GL_MATRIX_MODE, ENUM, transform.matrix_mode, .initial = {GL_MODELVIEW}, .legacy = true,
             .attrib = GL_TRANSFORM_BIT),
    STACK_ROWS(MODELVIEW, modelview, .legacy = true),
    STACK_ROWS(PROJECTION, projection, .legacy = true),
    STACK_ROWS(TEXTURE, texture[0], .legacy = true, .flags = ST_STATE_PER_UNIT,
               ST_ARRAY(transform.texture)),
    ST_COMPUTED(GL_CURRENT_MATRIX_ARB, FLOAT, 16, get_current_stack, ASSEMBLY),
    ST_COMPUTED(GL_TRANSPOSE_CURRENT_MATRIX_ARB, FLOAT, 16, get_current_stack, ASSEMBLY),
    ST_COMPUTED(GL_CURRENT_MATRIX_STACK_DEPTH_ARB, INT, 1, get_current_stack, ASSEMBLY),
    ST_CONSTANT(GL_MAX_PROGRAM_MATRICES_ARB, ST_MAX_PROGRAM_MATRICES, ASSEMBLY),
    ST_CONSTANT(GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB, ST_MAX_MATRIX_DEPTH, ASSEMBLY),

    ST_ENABLE_BITS(GL_CLIP_PLANE0, transform.clip_enables, 0, ST_MAX_CLIP_PLANES, ST_STATE_SERIES,
                   .gl = 10, .extensions = {ST_EXT_clip_cull_distance}, .attrib = GL_TRANSFORM_BIT,
                   .dirty = ST_DIRTY_CLIP_PLANES | ST_DIRTY_RASTERIZER),
    ST_SAVED(transform.clip_planes, .attrib = GL_TRANSFORM_BIT, .dirty = ST_DIRTY_CLIP_PLANES),
    /* OpenGL ES has this only in extensions, but programs ask without checking for them. */
    ST_CONSTANT(GL_MAX_CLIP_PLANES, ST_MAX_CLIP_PLANES, .es = 20),
    ST_CONSTANT(GL_MAX_CULL_DISTANCES, ST_MAX_CLIP_PLANES, CULL_DISTANCES),
    ST_CONSTANT(GL_MAX_COMBINED_CLIP_AND_CULL_DISTANCES, ST_MAX_CLIP_PLANES, CULL_DISTANCES),
    ST_ENABLE(GL_DEPTH_CLAMP, transform.depth_clamp, .gl = 32,
              .extensions = {ST_ARB_depth_clamp, ST_EXT_depth_clamp}, .attrib = GL_TRANSFORM_BIT,
              .dirty = ST_DIRTY_RASTERIZER),
    ST_VALUE(GL_CLIP_ORIGIN, ENUM, transform.clip_origin, .initial = {GL_LOWER_LEFT}, CLIP_CONTROL,
             .dirty = ST_DIRTY_VIEWPORT | ST_DIRTY_CULL),
    ST_VALUE(GL_CLIP_DEPTH_MODE, ENUM, transform.clip_depth_mode,
             .initial = {GL_NEGATIVE_ONE_TO_ONE}, CLIP_CONTROL,
             .dirty = ST_DIRTY_VIEWPORT | ST_DIRTY_RASTERIZER),

    VIEWPORT_ROWS(GL_VIEWPORT, FLOAT, viewports, GL_VIEWPORT_BIT),
    VIEWPORT_ROWS(GL_DEPTH_RANGE, NORMALIZED_DOUBLE, depth_ranges, GL_VIEWPORT_BIT,
                  .initial = {0, 1}),
    VIEWPORT_ROWS(GL_SCISSOR_BOX, INT, scissors, GL_SCISSOR_BIT),
    ST_ENABLE_BITS(GL_SCISSOR_TEST, transform.scissor_enables, 0, PIPE_MAX_VIEWPORTS,
                   ST_STATE_INDEXED, VIEWPORT_ARRAY, SCISSOR),
    ST_ENABLE_BITS(GL_SCISSOR_TEST, transform.scissor_enables, 0, 1, 0, .es = 20, SCISSOR),
    ST_CONSTANT(GL_MAX_VIEWPORTS, PIPE_MAX_VIEWPORTS, VIEWPORT_ARRAY),
    ST_CONSTANT(GL_VIEWPORT_SUBPIXEL_BITS, PIPE_SUBPIXEL_BITS, VIEWPORT_ARRAY),
    ST_RANGE(GL_VIEWPORT_BOUNDS_RANGE, -ST_VIEWPORT_BOUND, ST_VIEWPORT_BOUND - 1, VIEWPORT_ARRAY),
    ST_CONSTANT(GL_VIEWPORT_INDEX_PROVOKING_VERTEX, GL_LAST_VERTEX_CONVENTION,
                .extensions = {ST_OES_viewport_array}),
    ST_CONSTANT(GL_VIEWPORT_INDEX_PROVOKING_VERTEX, GL_PROVOKING_VERTEX, VIEWPORT_ARRAY),
    ST_CONSTANT(GL_LAYER_PROVOKING_VERTEX, GL_PROVOKING_VERTEX, .gl = 32),
    ST_CONSTANT(GL_LAYER_PROVOKING_VERTEX, GL_LAST_VERTEX_CONVENTION, .gl = ST_NO_VERSION, .es = 32,
                .extensions = {ST_OES_geometry_shader, ST_EXT_geometry_shader}),
    ST_RANGE(GL_MAX_VIEWPORT_DIMS, ST_MAX_VIEWPORT_SIZE, ST_MAX_VIEWPORT_SIZE, .es = 20),
    ST_CONSTANT(GL_SUBPIXEL_BITS, PIPE_SUBPIXEL_BITS, .es = 20),
};

const struct st_subject st_transform_subject = {ST_ROWS(rows), .init = init, .destroy = destroy};

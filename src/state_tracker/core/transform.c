/* User clip planes, the viewport and the scissor box, and the rows of all transformation state. */
#include "core/private.h"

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

static bool set_box(struct st_context *ctx, GLint stored[4], const GLint box[4])
{
    if (box[2] < 0 || box[3] < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the size %d x %d is negative", box[2], box[3]);
        return false;
    }
    if (memcmp(stored, box, 4 * sizeof *box) != 0) {
        memcpy(stored, box, 4 * sizeof *box);
        ctx->dirty |= ST_DIRTY_VIEWPORT;
    }
    return true;
}

void gl_Viewport(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    const GLint box[4] = {x, y, MIN(width, ST_MAX_VIEWPORT_SIZE),
                          MIN(height, ST_MAX_VIEWPORT_SIZE)};
    uint32_t drawable_width, drawable_height;
    /* Programs call this when their window has been resized. */
    if (set_box(ctx, ctx->transform.viewport, box))
        st_refresh_drawables(ctx, &drawable_width, &drawable_height);
}

void gl_Scissor(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    set_box(ctx, ctx->transform.scissor, (const GLint[]){x, y, width, height});
}

void gl_DepthRange(struct st_context *ctx, GLdouble n, GLdouble f)
{
    ST_SET(ctx, transform.depth_range[0], CLAMP(n, 0, 1), ST_DIRTY_VIEWPORT);
    ST_SET(ctx, transform.depth_range[1], CLAMP(f, 0, 1), ST_DIRTY_VIEWPORT);
}

void gl_DepthRangef(struct st_context *ctx, GLfloat n, GLfloat f)
{
    gl_DepthRange(ctx, n, f);
}

static int32_t clamp_to_window(int64_t coordinate)
{
    return (int32_t)CLAMP(coordinate, 0, ST_MAX_VIEWPORT_SIZE);
}

void st_update_viewport(struct st_context *ctx)
{
    const struct st_transform_state *transform = &ctx->transform;
    struct pipe_draw_state *state = &ctx->pipe_state;
    struct pipe_viewport *viewport = &state->views[0].viewport;
    for (unsigned axis = 0; axis < 2; axis++) {
        viewport->scale[axis] = (float)transform->viewport[2 + axis] / 2;
        viewport->translate[axis] = (float)transform->viewport[axis] + viewport->scale[axis];
    }
    if (transform->clip_origin == GL_UPPER_LEFT)
        viewport->scale[1] = -viewport->scale[1];

    double near = transform->depth_range[0], far = transform->depth_range[1];
    bool from_zero = transform->clip_depth_mode == GL_ZERO_TO_ONE;
    viewport->scale[2] = (float)(from_zero ? far - near : (far - near) / 2);
    viewport->translate[2] = (float)(from_zero ? near : (far + near) / 2);

    const GLint *box = transform->scissor;
    state->views[0].scissor_enabled = transform->scissor_test;
    state->views[0].scissor = (struct pipe_rect){clamp_to_window(box[0]), clamp_to_window(box[1]),
                                                 clamp_to_window((int64_t)box[0] + box[2]),
                                                 clamp_to_window((int64_t)box[1] + box[3])};
    state->dirty |= PIPE_DIRTY_VIEWPORT;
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
#define VIEWPORT(group) .es = 20, .attrib = (group), .dirty = ST_DIRTY_VIEWPORT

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
                   .attrib = GL_TRANSFORM_BIT, .dirty = ST_DIRTY_CLIP_PLANES | ST_DIRTY_RASTERIZER),
    ST_SAVED(transform.clip_planes, .attrib = GL_TRANSFORM_BIT, .dirty = ST_DIRTY_CLIP_PLANES),
    /* OpenGL ES has this only in extensions, but programs ask without checking for them. */
    ST_CONSTANT(GL_MAX_CLIP_PLANES, ST_MAX_CLIP_PLANES, .es = 20),
    ST_ENABLE(GL_DEPTH_CLAMP, transform.depth_clamp, .gl = 32,
              .extensions = {ST_ARB_depth_clamp, ST_EXT_depth_clamp}, .attrib = GL_TRANSFORM_BIT,
              .dirty = ST_DIRTY_RASTERIZER),
    ST_VALUE(GL_CLIP_ORIGIN, ENUM, transform.clip_origin, .initial = {GL_LOWER_LEFT}, CLIP_CONTROL,
             .dirty = ST_DIRTY_VIEWPORT | ST_DIRTY_CULL),
    ST_VALUE(GL_CLIP_DEPTH_MODE, ENUM, transform.clip_depth_mode,
             .initial = {GL_NEGATIVE_ONE_TO_ONE}, CLIP_CONTROL,
             .dirty = ST_DIRTY_VIEWPORT | ST_DIRTY_RASTERIZER),

    ST_VALUE(GL_VIEWPORT, INT, transform.viewport, VIEWPORT(GL_VIEWPORT_BIT)),
    ST_VALUE(GL_DEPTH_RANGE, NORMALIZED_DOUBLE, transform.depth_range, .initial = {0, 1},
             VIEWPORT(GL_VIEWPORT_BIT)),
    ST_ENABLE(GL_SCISSOR_TEST, transform.scissor_test, VIEWPORT(GL_SCISSOR_BIT)),
    ST_VALUE(GL_SCISSOR_BOX, INT, transform.scissor, VIEWPORT(GL_SCISSOR_BIT)),
    ST_RANGE(GL_MAX_VIEWPORT_DIMS, ST_MAX_VIEWPORT_SIZE, ST_MAX_VIEWPORT_SIZE, .es = 20),
    ST_CONSTANT(GL_SUBPIXEL_BITS, PIPE_SUBPIXEL_BITS, .es = 20),
};

const struct st_subject st_transform_subject = {ST_ROWS(rows), .init = init, .destroy = destroy};

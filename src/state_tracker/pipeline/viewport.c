/* The viewports, each with its depth range and scissor box. */
#include "core/context.h"

static bool check_indices(struct st_context *ctx, GLuint first, GLsizei count)
{
    if (!st_check_not_negative(ctx, "count", count))
        return false;
    if ((uint64_t)first + count <= PIPE_MAX_VIEWPORTS)
        return true;
    st_error(ctx, GL_INVALID_VALUE, "%d viewports from %u on are past the %d that there are", count,
             first, PIPE_MAX_VIEWPORTS);
    return false;
}

static bool check_size(struct st_context *ctx, double width, double height)
{
    if (width < 0 || height < 0)
        st_error(ctx, GL_INVALID_VALUE, "the size %g x %g is negative", width, height);
    return !(width < 0 || height < 0);
}

/* Gives `count` elements of an array, from `to` on, one value. Each is 16 bytes. */
static ALWAYS_INLINE void fill(struct st_context *ctx, void *to, const void *value, unsigned count)
{
    uint64_t __attribute__((vector_size(16))) wanted, held, changes = {0};
    memcpy(&wanted, value, sizeof wanted);
    for (char *element = to; count--; element += sizeof wanted) {
        memcpy(&held, element, sizeof held);
        memcpy(element, &wanted, sizeof wanted);
        changes |= held ^ wanted;
    }
    ctx->dirty |= changes[0] | changes[1] ? ST_DIRTY_VIEWPORT : 0;
}

static void set_viewports(struct st_context *ctx, unsigned first, unsigned count, const float *box)
{
    bool bounded = ST_HAS(ctx, ARB_viewport_array) || ST_HAS(ctx, OES_viewport_array);
    float kept[4];
    for (unsigned axis = 0; axis < 2; axis++) {
        kept[axis] =
            bounded ? CLAMP(box[axis], -ST_VIEWPORT_BOUND, ST_VIEWPORT_BOUND - 1) : box[axis];
        kept[2 + axis] = CLAMP(box[2 + axis], 0, ST_MAX_VIEWPORT_SIZE);
    }
    fill(ctx, ctx->transform.viewports[first], kept, count);
}

void gl_Viewport(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    uint32_t drawable_width, drawable_height;
    if (!check_size(ctx, width, height))
        return;
    set_viewports(ctx, 0, PIPE_MAX_VIEWPORTS, (const float[]){x, y, width, height});
    /* Programs call this when their window has been resized. */
    st_refresh_drawables(ctx, &drawable_width, &drawable_height);
}

void gl_ViewportArrayv(struct st_context *ctx, GLuint first, GLsizei count, const GLfloat *v)
{
    bool valid = check_indices(ctx, first, count) && v;
    for (GLsizei i = 0; valid && i < count; i++)
        valid = check_size(ctx, v[4 * i + 2], v[4 * i + 3]);
    for (GLsizei i = 0; valid && i < count; i++)
        set_viewports(ctx, first + i, 1, &v[4 * i]);
}

void gl_ViewportIndexedfv(struct st_context *ctx, GLuint index, const GLfloat *v)
{
    gl_ViewportArrayv(ctx, index, 1, v);
}

void gl_ViewportIndexedf(struct st_context *ctx, GLuint index, GLfloat x, GLfloat y, GLfloat w,
                         GLfloat h)
{
    gl_ViewportArrayv(ctx, index, 1, (const GLfloat[]){x, y, w, h});
}

void gl_Scissor(struct st_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    if (check_size(ctx, width, height))
        fill(ctx, ctx->transform.scissors, (const GLint[]){x, y, width, height},
             PIPE_MAX_VIEWPORTS);
}

void gl_ScissorArrayv(struct st_context *ctx, GLuint first, GLsizei count, const GLint *v)
{
    bool valid = check_indices(ctx, first, count) && v;
    for (GLsizei i = 0; valid && i < count; i++)
        valid = check_size(ctx, v[4 * i + 2], v[4 * i + 3]);
    for (GLsizei i = 0; valid && i < count; i++)
        fill(ctx, ctx->transform.scissors[first + i], &v[4 * i], 1);
}

void gl_ScissorIndexedv(struct st_context *ctx, GLuint index, const GLint *v)
{
    gl_ScissorArrayv(ctx, index, 1, v);
}

void gl_ScissorIndexed(struct st_context *ctx, GLuint index, GLint left, GLint bottom,
                       GLsizei width, GLsizei height)
{
    gl_ScissorArrayv(ctx, index, 1, (const GLint[]){left, bottom, width, height});
}

static void set_depth_ranges(struct st_context *ctx, unsigned first, unsigned count, double near,
                             double far)
{
    const double range[2] = {CLAMP(near, 0, 1), CLAMP(far, 0, 1)};
    fill(ctx, ctx->transform.depth_ranges[first], range, count);
}

void gl_DepthRange(struct st_context *ctx, GLdouble n, GLdouble f)
{
    set_depth_ranges(ctx, 0, PIPE_MAX_VIEWPORTS, n, f);
}

void gl_DepthRangef(struct st_context *ctx, GLfloat n, GLfloat f)
{
    gl_DepthRange(ctx, n, f);
}

void gl_DepthRangeArrayv(struct st_context *ctx, GLuint first, GLsizei count, const GLdouble *v)
{
    bool valid = check_indices(ctx, first, count) && v;
    for (GLsizei i = 0; valid && i < count; i++)
        set_depth_ranges(ctx, first + i, 1, v[2 * i], v[2 * i + 1]);
}

void gl_DepthRangeArrayfvOES(struct st_context *ctx, GLuint first, GLsizei count, const GLfloat *v)
{
    bool valid = check_indices(ctx, first, count) && v;
    for (GLsizei i = 0; valid && i < count; i++)
        set_depth_ranges(ctx, first + i, 1, v[2 * i], v[2 * i + 1]);
}

void gl_DepthRangeIndexed(struct st_context *ctx, GLuint index, GLdouble n, GLdouble f)
{
    gl_DepthRangeArrayv(ctx, index, 1, (const GLdouble[]){n, f});
}

void gl_DepthRangeIndexedfOES(struct st_context *ctx, GLuint index, GLfloat n, GLfloat f)
{
    gl_DepthRangeIndexed(ctx, index, n, f);
}

void st_fit_viewports(struct st_context *ctx, uint32_t width, uint32_t height)
{
    set_viewports(ctx, 0, PIPE_MAX_VIEWPORTS, (const float[]){0, 0, width, height});
    gl_Scissor(ctx, 0, 0, width, height);
}

static int32_t clamp_to_window(int64_t coordinate)
{
    return (int32_t)CLAMP(coordinate, 0, ST_MAX_VIEWPORT_SIZE);
}

static void translate_view(const struct st_transform_state *transform, unsigned index,
                           struct pipe_view *out)
{
    struct pipe_viewport *viewport = &out->viewport;
    for (unsigned axis = 0; axis < 2; axis++) {
        viewport->scale[axis] = transform->viewports[index][2 + axis] / 2;
        viewport->translate[axis] = transform->viewports[index][axis] + viewport->scale[axis];
    }
    if (transform->clip_origin == GL_UPPER_LEFT)
        viewport->scale[1] = -viewport->scale[1];

    double near = transform->depth_ranges[index][0], far = transform->depth_ranges[index][1];
    bool from_zero = transform->clip_depth_mode == GL_ZERO_TO_ONE;
    viewport->scale[2] = (float)(from_zero ? far - near : (far - near) / 2);
    viewport->translate[2] = (float)(from_zero ? near : (far + near) / 2);

    const GLint *box = transform->scissors[index];
    out->scissor_enabled = transform->scissor_enables & BIT(index);
    out->scissor = (struct pipe_rect){clamp_to_window(box[0]), clamp_to_window(box[1]),
                                      clamp_to_window((int64_t)box[0] + box[2]),
                                      clamp_to_window((int64_t)box[1] + box[3])};
}

void st_update_viewports(struct st_context *ctx, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        translate_view(&ctx->transform, i, &ctx->pipe_state.views[i]);
    ctx->pipe_state.dirty |= PIPE_DIRTY_VIEWPORT;
}

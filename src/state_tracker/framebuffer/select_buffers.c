/* Chooses the colour buffers that are drawn to and read from. */
#include "framebuffer/drawable.h"
#include "framebuffer/objects.h"

enum {
    FRONT = BIT(ST_BUFFER_FRONT),
    BACK = BIT(ST_BUFFER_BACK),
    NAMED_COLOR_ATTACHMENTS = 32,
};

/* Of the buffers that a default framebuffer could have. There are no right or auxiliary ones. */
static unsigned window_buffers(GLenum buffer)
{
    switch (buffer) {
    case GL_FRONT:
    case GL_FRONT_LEFT:
        return FRONT;
    case GL_BACK:
    case GL_BACK_LEFT:
        return BACK;
    case GL_LEFT:
    case GL_FRONT_AND_BACK:
        return FRONT | BACK;
    default:
        return 0;
    }
}

static bool has_back_buffer(const struct framebuffer *framebuffer)
{
    return framebuffer->drawable && drawable_visual(framebuffer->drawable)->double_buffered;
}

unsigned framebuffer_buffer_points(const struct framebuffer *framebuffer, GLenum buffer)
{
    if (!framebuffer_is_default(framebuffer)) {
        GLenum color = buffer - GL_COLOR_ATTACHMENT0;
        return color < MAX_COLOR_ATTACHMENTS ? BIT(color) : 0;
    }
    /* A lone buffer is OpenGL ES's GL_BACK, and stands in for that of an earlier drawable. */
    unsigned points = window_buffers(buffer);
    return points && !has_back_buffer(framebuffer) ? FRONT : points;
}

int framebuffer_read_point(const struct framebuffer *framebuffer)
{
    int point = __builtin_ffs(framebuffer_buffer_points(framebuffer, framebuffer->read_buffer)) - 1;
    return point >= 0 && framebuffer->images[point].surface.format ? point : -1;
}

static bool is_buffer_name(const struct st_context *ctx, GLenum buffer)
{
    if (buffer == GL_NONE || buffer - GL_COLOR_ATTACHMENT0 < NAMED_COLOR_ATTACHMENTS)
        return true;
    if (st_is_es(ctx))
        return buffer == GL_BACK;
    return buffer >= GL_FRONT_LEFT && buffer <= (st_is_compat(ctx) ? GL_AUX3 : GL_FRONT_AND_BACK);
}

static bool can_select(const struct st_context *ctx, const struct framebuffer *framebuffer,
                       GLenum buffer)
{
    if (buffer == GL_NONE)
        return true;
    /* EGL, whose contexts have no visual, calls a pbuffer's only buffer the back one. */
    if (framebuffer->drawable && window_buffers(buffer) == BACK)
        return st_is_es(ctx) || !ctx->desc.visual || has_back_buffer(framebuffer);
    return framebuffer_buffer_points(framebuffer, buffer);
}

static bool check_buffer(struct st_context *ctx, const struct framebuffer *framebuffer,
                         GLenum buffer)
{
    if (!is_buffer_name(ctx, buffer)) {
        st_error_enum(ctx, "colour buffer", buffer);
        return false;
    }
    if (!can_select(ctx, framebuffer, buffer)) {
        st_error(ctx, GL_INVALID_OPERATION, "framebuffer %u has no %s", framebuffer->object.name,
                 st_enum_name(buffer));
        return false;
    }
    return true;
}

static void set_draw_buffers(struct st_context *ctx, struct framebuffer *framebuffer, GLsizei count,
                             const GLenum *buffers)
{
    for (GLsizei i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
        framebuffer->draw_buffers[i] = i < count ? buffers[i] : GL_NONE;
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

static void draw_buffer(struct st_context *ctx, struct framebuffer *framebuffer, GLenum buffer)
{
    if (framebuffer && check_buffer(ctx, framebuffer, buffer))
        set_draw_buffers(ctx, framebuffer, 1, &buffer);
}

static bool check_listed_buffer(struct st_context *ctx, const struct framebuffer *framebuffer,
                                GLsizei index, GLsizei count, GLenum buffer)
{
    if (buffer == GL_BACK && st_version_at_least(ctx, 45, 20)) {
        if (count != 1)
            return framebuffer_refuse(ctx, "GL_BACK must be the only draw buffer");
    } else if (!st_is_es(ctx) && buffer >= GL_FRONT && buffer <= GL_FRONT_AND_BACK) {
        st_error_enum(ctx, "single colour buffer", buffer); /* these may each name several */
        return false;
    }
    if (!check_buffer(ctx, framebuffer, buffer))
        return false;
    if (st_is_es(ctx) && buffer && !framebuffer_is_default(framebuffer) &&
        buffer != GL_COLOR_ATTACHMENT0 + (GLenum)index) {
        st_error(ctx, GL_INVALID_OPERATION, "draw buffer %d can only be colour attachment %d",
                 index, index);
        return false;
    }
    return true;
}

static void draw_buffers(struct st_context *ctx, struct framebuffer *framebuffer, GLsizei n,
                         const GLenum *bufs)
{
    unsigned chosen = 0;
    if (!framebuffer)
        return;
    if (n < 0 || n > ST_MAX_DRAW_BUFFERS) {
        st_error(ctx, GL_INVALID_VALUE, "count %d is outside 0 to %d", n, ST_MAX_DRAW_BUFFERS);
        return;
    }
    if (st_is_es(ctx) && framebuffer_is_default(framebuffer) && n != 1) {
        st_error(ctx, GL_INVALID_OPERATION, "the default framebuffer has one draw buffer");
        return;
    }
    for (GLsizei i = 0; i < n; i++) {
        if (!check_listed_buffer(ctx, framebuffer, i, n, bufs[i]))
            return;
        unsigned points = framebuffer_buffer_points(framebuffer, bufs[i]);
        if (chosen & points) {
            st_error(ctx, GL_INVALID_OPERATION, "%s appears twice", st_enum_name(bufs[i]));
            return;
        }
        chosen |= points;
    }
    set_draw_buffers(ctx, framebuffer, n, bufs);
}

static void read_buffer(struct st_context *ctx, struct framebuffer *framebuffer, GLenum buffer)
{
    if (!framebuffer || !check_buffer(ctx, framebuffer, buffer))
        return;
    if (st_is_es(ctx) && buffer == GL_BACK && !framebuffer->drawable)
        st_error(ctx, GL_INVALID_OPERATION, "the context has no default framebuffer");
    else
        framebuffer->read_buffer = buffer;
}

void gl_DrawBuffer(struct st_context *ctx, GLenum buf)
{
    draw_buffer(ctx, ctx->framebuffer.draw, buf);
}

void gl_NamedFramebufferDrawBuffer(struct st_context *ctx, GLuint framebuffer, GLenum buf)
{
    draw_buffer(ctx, framebuffer_for_name(ctx, framebuffer, GL_DRAW_FRAMEBUFFER), buf);
}

void gl_DrawBuffers(struct st_context *ctx, GLsizei n, const GLenum *bufs)
{
    draw_buffers(ctx, ctx->framebuffer.draw, n, bufs);
}

void gl_NamedFramebufferDrawBuffers(struct st_context *ctx, GLuint framebuffer, GLsizei n,
                                    const GLenum *bufs)
{
    draw_buffers(ctx, framebuffer_for_name(ctx, framebuffer, GL_DRAW_FRAMEBUFFER), n, bufs);
}

void gl_ReadBuffer(struct st_context *ctx, GLenum src)
{
    read_buffer(ctx, ctx->framebuffer.read, src);
}

void gl_NamedFramebufferReadBuffer(struct st_context *ctx, GLuint framebuffer, GLenum src)
{
    read_buffer(ctx, framebuffer_for_name(ctx, framebuffer, GL_READ_FRAMEBUFFER), src);
}

void framebuffer_restore_draw_buffers(struct st_context *ctx,
                                      const GLenum buffers[ST_MAX_DRAW_BUFFERS])
{
    const GLenum *current = ctx->framebuffer.draw->draw_buffers;
    if (memcmp(current, buffers, ST_MAX_DRAW_BUFFERS * sizeof *buffers) == 0)
        return;
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++) {
        if (!can_select(ctx, ctx->framebuffer.draw, buffers[i]))
            return;
    }
    set_draw_buffers(ctx, ctx->framebuffer.draw, ST_MAX_DRAW_BUFFERS, buffers);
}

void framebuffer_restore_read_buffer(struct st_context *ctx, GLenum buffer)
{
    if (can_select(ctx, ctx->framebuffer.read, buffer))
        ctx->framebuffer.read->read_buffer = buffer;
}

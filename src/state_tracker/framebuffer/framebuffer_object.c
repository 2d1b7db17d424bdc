/* Framebuffer objects' names and bindings, and the binding of drawables as default framebuffers. */
#include "framebuffer/capture.h"
#include "framebuffer/drawable.h"
#include "framebuffer/objects.h"
#include "u_settings.h"

#include <stdlib.h>

static void destroy_framebuffer(struct st_object *object)
{
    struct framebuffer *framebuffer = (struct framebuffer *)object;
    for (unsigned point = 0; point < ATTACHMENT_COUNT; point++) {
        framebuffer_attach(framebuffer, point, &(struct attachment){0});
        pipe_resource_assign(&framebuffer->images[point].surface.image, NULL);
    }
    drawable_assign(&framebuffer->drawable, NULL);
    free(framebuffer);
}

void *framebuffer_create(struct st_context *ctx, GLuint name)
{
    struct framebuffer *framebuffer = calloc(1, sizeof *framebuffer);
    if (!framebuffer)
        return NULL;
    st_object_init(&framebuffer->object, GL_FRAMEBUFFER, name, destroy_framebuffer);
    if (name)
        framebuffer->draw_buffers[0] = framebuffer->read_buffer = GL_COLOR_ATTACHMENT0;
    return framebuffer;
}

struct framebuffer *framebuffer_for_target(struct st_context *ctx, GLenum target)
{
    bool separate = st_version_at_least(ctx, 10, 30);
    if (target == GL_FRAMEBUFFER || (separate && target == GL_DRAW_FRAMEBUFFER))
        return ctx->framebuffer.draw;
    if (separate && target == GL_READ_FRAMEBUFFER)
        return ctx->framebuffer.read;
    st_error_enum(ctx, "framebuffer target", target);
    return NULL;
}

struct framebuffer *framebuffer_for_name(struct st_context *ctx, GLuint name, GLenum target)
{
    if (!name)
        return target == GL_READ_FRAMEBUFFER ? ctx->framebuffer.default_read
                                             : ctx->framebuffer.default_draw;
    struct framebuffer *framebuffer = st_names_peek(&ctx->framebuffers, name);
    if (!framebuffer)
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a framebuffer object", name);
    return framebuffer;
}

struct framebuffer *framebuffer_object_only(struct st_context *ctx, struct framebuffer *framebuffer)
{
    if (!framebuffer || !framebuffer_is_default(framebuffer))
        return framebuffer;
    st_error(ctx, GL_INVALID_OPERATION, "the default framebuffer cannot be changed");
    return NULL;
}

struct borrowed_bindings framebuffer_borrow_bindings(struct st_context *ctx, GLuint draw,
                                                     GLuint read)
{
    struct borrowed_bindings saved = {ctx, framebuffer_for_name(ctx, draw, GL_DRAW_FRAMEBUFFER)};
    saved.read = saved.draw ? framebuffer_for_name(ctx, read, GL_READ_FRAMEBUFFER) : NULL;
    if (!saved.read)
        return (struct borrowed_bindings){NULL};
    SWAP(saved.draw, ctx->framebuffer.draw);
    SWAP(saved.read, ctx->framebuffer.read);
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
    return saved;
}

void framebuffer_return_bindings(const struct borrowed_bindings *saved)
{
    if (!saved->ctx)
        return;
    saved->ctx->framebuffer.draw = saved->draw;
    saved->ctx->framebuffer.read = saved->read;
    saved->ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

void framebuffer_create_names(struct st_context *ctx, struct st_names *names, GLsizei count,
                              GLuint *out, void *(*create)(struct st_context *ctx, GLuint name))
{
    if (!st_names_generate(ctx, names, count, out))
        return;
    for (GLsizei i = 0; out && i < count; i++)
        st_release(st_names_acquire_or_create(ctx, names, out[i], create));
}

bool framebuffer_check_name(struct st_context *ctx, struct st_names *names, GLuint name)
{
    if (!name || ctx->api != ST_API_CORE || st_names_in_use(names, name))
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "name %u was not generated", name);
    return false;
}

void gl_GenFramebuffers(struct st_context *ctx, GLsizei n, GLuint *framebuffers)
{
    st_names_generate(ctx, &ctx->framebuffers, n, framebuffers);
}

void gl_CreateFramebuffers(struct st_context *ctx, GLsizei n, GLuint *framebuffers)
{
    framebuffer_create_names(ctx, &ctx->framebuffers, n, framebuffers, framebuffer_create);
}

GLboolean gl_IsFramebuffer(struct st_context *ctx, GLuint framebuffer)
{
    return st_names_peek(&ctx->framebuffers, framebuffer) != NULL;
}

static void bind_draw(struct st_context *ctx, struct framebuffer *framebuffer)
{
    ST_ASSIGN(ctx->framebuffer.draw, framebuffer);
    framebuffer_update(ctx, framebuffer);
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

void gl_BindFramebuffer(struct st_context *ctx, GLenum target, GLuint framebuffer)
{
    struct st_framebuffer_state *state = &ctx->framebuffer;
    struct framebuffer *object = NULL;

    if (!framebuffer_for_target(ctx, target) ||
        !framebuffer_check_name(ctx, &ctx->framebuffers, framebuffer))
        return;
    if (framebuffer) {
        object =
            st_names_acquire_or_create(ctx, &ctx->framebuffers, framebuffer, framebuffer_create);
        if (!object)
            return;
    }
    /* Binding an object again shows other contexts' changes to its images; a window has none. */
    if (target != GL_READ_FRAMEBUFFER && (object || state->draw != state->default_draw))
        bind_draw(ctx, object ? object : state->default_draw);
    if (target != GL_DRAW_FRAMEBUFFER)
        ST_ASSIGN(state->read, object ? object : state->default_read);
    st_release(object);
}

void gl_DeleteFramebuffers(struct st_context *ctx, GLsizei n, const GLuint *framebuffers)
{
    struct st_framebuffer_state *state = &ctx->framebuffer;

    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; i < n; i++) {
        struct framebuffer *framebuffer = st_names_remove(&ctx->framebuffers, framebuffers[i]);
        if (state->draw == framebuffer)
            bind_draw(ctx, state->default_draw);
        if (state->read == framebuffer)
            ST_ASSIGN(state->read, state->default_read);
        st_release(framebuffer);
    }
}

static bool sizes_agree(unsigned a, unsigned b)
{
    return !a || !b || a == b;
}

/* A buffer that only one side has is no obstacle. Each window system has stricter rules. */
static bool suits_context(const struct st_context *ctx, const struct st_drawable *drawable)
{
    const struct st_visual *wanted = ctx->desc.visual;
    if (!drawable)
        return true;
    const struct st_visual *visual = drawable_visual(drawable);
    if (!wanted)
        return !visual->index_bits || st_is_compat(ctx);
    return !wanted->index_bits == !visual->index_bits &&
           sizes_agree(wanted->depth_bits, visual->depth_bits) &&
           sizes_agree(wanted->stencil_bits, visual->stencil_bits);
}

/* A selection that is still the initial one follows the new drawable's. */
static void follow_initial_buffer(const struct st_context *ctx, struct framebuffer *framebuffer)
{
    const struct st_visual *visual = drawable_visual(framebuffer->drawable);
    bool back = st_is_es(ctx) || visual->double_buffered || visual->back_only;
    GLenum initial = back ? GL_BACK : GL_FRONT;

    if (framebuffer->draw_buffers[0] == framebuffer->initial_buffer)
        framebuffer->draw_buffers[0] = initial;
    if (framebuffer->read_buffer == framebuffer->initial_buffer)
        framebuffer->read_buffer = initial;
    framebuffer->initial_buffer = initial;
}

static void bind_drawable(struct st_context *ctx, struct framebuffer *framebuffer,
                          struct st_drawable *drawable)
{
    /* The images go first: their memory may be the old drawable's owner's. */
    for (unsigned point = 0; point < ATTACHMENT_COUNT; point++)
        pipe_resource_assign(&framebuffer->images[point].surface.image, NULL);
    drawable_assign(&framebuffer->drawable, drawable);
    if (drawable)
        follow_initial_buffer(ctx, framebuffer);
}

enum st_status st_bind_drawables(struct st_context *ctx, struct st_drawable *draw,
                                 struct st_drawable *read)
{
    struct st_framebuffer_state *state = &ctx->framebuffer;

    if (!suits_context(ctx, draw) || !suits_context(ctx, read)) {
        debug_log(DEBUG_ERRORS, "the drawable's colour mode, depth or stencil size is not the "
                                "context's");
        return ST_BAD_MATCH;
    }
    if (draw != state->default_draw->drawable)
        st_flush_front(ctx);
    bind_drawable(ctx, state->default_draw, draw);
    bind_drawable(ctx, state->default_read, read);

    uint32_t width, height;
    st_refresh_drawables(ctx, &width, &height);
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
    return ST_OK;
}

bool st_refresh_drawables(struct st_context *ctx, uint32_t *width, uint32_t *height)
{
    struct framebuffer *draw = ctx->framebuffer.default_draw;
    struct st_drawable *read = ctx->framebuffer.default_read->drawable;

    if (draw->drawable)
        drawable_poll(draw->drawable);
    if (read && read != draw->drawable)
        drawable_poll(read);
    framebuffer_update(ctx, draw);
    *width = draw->width;
    *height = draw->height;
    return draw->drawable;
}

void st_flush_front(struct st_context *ctx)
{
    if (!ctx->framebuffer.front_drawn)
        return;
    drawable_present_front(ctx->framebuffer.default_draw->drawable, ctx->pipe);
    capture_front(ctx);
    ctx->framebuffer.front_drawn = false;
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER; /* so that the next draw sets `front_drawn` again */
}

/* glClear and glClearBuffer*. */
#include "framebuffer/objects.h"
#include "transfer/transfer.h"

/* False if there is nothing to do, or after an error. */
static bool begin_clear(struct st_context *ctx, struct pipe_clear *clear)
{
    *clear = (struct pipe_clear){0};
    return framebuffer_prepare_draw(ctx) && !ctx->rasterization.discard &&
           ctx->draw.render_mode == GL_RENDER && !ctx->query.skip_rendering &&
           framebuffer_draw_bounds(ctx, &clear->rect);
}

static void submit_clear(struct st_context *ctx, const struct pipe_clear *clear)
{
    bool any = clear->clear_depth || clear->stencil_mask;
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
        any |= clear->color_masks[i];
    if (any && !ctx->pipe->clear(ctx->pipe, &ctx->pipe_state.framebuffer, clear))
        st_error_memory(ctx);
}

static void add_draw_buffer(const struct st_context *ctx, struct pipe_clear *clear, unsigned buffer)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.draw;
    if (!framebuffer->draw_buffers[buffer] || !ctx->pipe_state.framebuffer.color[buffer].image)
        return;

    uint8_t mask = framebuffer->visual.index_mode ? 0xf : st_color_write_mask(ctx, buffer);
    clear->color_masks[buffer] = mask;
    if (framebuffer->front_and_back)
        clear->color_masks[buffer + 1] = mask;
}

/* The index becomes fixed point, and its integer part is masked (OpenGL 2.1, 4.2.3). */
static void set_index(const struct st_context *ctx, struct pipe_clear *clear, float index)
{
    uint32_t stored = UINT32_MAX >> (32 - ctx->framebuffer.draw->visual.index_bits);

    clear->color = (union pipe_color){.u = {index_from_float(index) & stored}};
    clear->protected_bits = ~ctx->color.index_mask & stored;
}

static void add_depth(const struct st_context *ctx, struct pipe_clear *clear, float depth)
{
    const struct pipe_surface *surface = &ctx->pipe_state.framebuffer.depth;
    bool unclamped = pipe_formats[surface->format].type == PIPE_CHANNEL_FLOAT && !st_is_es(ctx);

    clear->clear_depth = surface->image && ctx->depth.write;
    clear->depth = unclamped ? depth : CLAMP(depth, 0.0f, 1.0f);
}

static void add_stencil(const struct st_context *ctx, struct pipe_clear *clear, GLint stencil)
{
    if (ctx->pipe_state.framebuffer.stencil.image)
        clear->stencil_mask = ctx->stencil.faces[ST_STENCIL_FRONT].write_mask;
    clear->stencil = stencil;
}

void gl_Clear(struct st_context *ctx, GLbitfield mask)
{
    GLbitfield known = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                       (st_is_compat(ctx) ? GL_ACCUM_BUFFER_BIT : 0);
    struct pipe_clear clear;

    if (mask & ~known) {
        st_error(ctx, GL_INVALID_VALUE, "bits %#x name no buffer", mask & ~known);
        return;
    }
    if (!begin_clear(ctx, &clear))
        return;

    if (mask & GL_COLOR_BUFFER_BIT) {
        for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++)
            add_draw_buffer(ctx, &clear, i);
        if (ctx->framebuffer.draw->visual.index_mode)
            set_index(ctx, &clear, ctx->color.clear_index);
        else
            memcpy(&clear.color, ctx->color.clear_color, sizeof clear.color);
    }
    if (mask & GL_DEPTH_BUFFER_BIT)
        add_depth(ctx, &clear, (float)ctx->depth.clear);
    if (mask & GL_STENCIL_BUFFER_BIT)
        add_stencil(ctx, &clear, ctx->stencil.clear);
    submit_clear(ctx, &clear);
    if (mask & GL_ACCUM_BUFFER_BIT)
        accum_clear(ctx, &clear.rect);
}

/* `known` says whether the command takes `buffer`. */
static bool begin_clear_buffer(struct st_context *ctx, GLenum buffer, bool known, GLint drawbuffer,
                               struct pipe_clear *clear)
{
    if (!known) {
        st_error_enum(ctx, "buffer for this type of value", buffer);
        return false;
    }
    if (drawbuffer < 0 || drawbuffer >= (buffer == GL_COLOR ? ST_MAX_DRAW_BUFFERS : 1)) {
        st_error(ctx, GL_INVALID_VALUE, "%s has no draw buffer %d", st_enum_name(buffer),
                 drawbuffer);
        return false;
    }
    return begin_clear(ctx, clear);
}

/* `other` is the buffer besides GL_COLOR that takes the type of `value`. */
static void clear_buffer(struct st_context *ctx, GLenum buffer, GLenum other, GLint drawbuffer,
                         const void *value)
{
    struct pipe_clear clear;
    if (!begin_clear_buffer(ctx, buffer, buffer == GL_COLOR || buffer == other, drawbuffer, &clear))
        return;

    if (buffer == GL_DEPTH) {
        add_depth(ctx, &clear, *(const GLfloat *)value);
    } else if (buffer == GL_STENCIL) {
        add_stencil(ctx, &clear, *(const GLint *)value);
    } else if (ctx->framebuffer.draw->visual.index_mode) {
        st_error(ctx, GL_INVALID_OPERATION, "the colour buffers hold indices");
    } else {
        add_draw_buffer(ctx, &clear, drawbuffer);
        memcpy(&clear.color, value, sizeof clear.color);
    }
    submit_clear(ctx, &clear);
}

void gl_ClearBufferfv(struct st_context *ctx, GLenum buffer, GLint drawbuffer, const GLfloat *value)
{
    clear_buffer(ctx, buffer, GL_DEPTH, drawbuffer, value);
}

void gl_ClearBufferiv(struct st_context *ctx, GLenum buffer, GLint drawbuffer, const GLint *value)
{
    clear_buffer(ctx, buffer, GL_STENCIL, drawbuffer, value);
}

void gl_ClearBufferuiv(struct st_context *ctx, GLenum buffer, GLint drawbuffer, const GLuint *value)
{
    clear_buffer(ctx, buffer, GL_COLOR, drawbuffer, value);
}

void gl_ClearBufferfi(struct st_context *ctx, GLenum buffer, GLint drawbuffer, GLfloat depth,
                      GLint stencil)
{
    struct pipe_clear clear;
    if (!begin_clear_buffer(ctx, buffer, buffer == GL_DEPTH_STENCIL, drawbuffer, &clear))
        return;
    add_depth(ctx, &clear, depth);
    add_stencil(ctx, &clear, stencil);
    submit_clear(ctx, &clear);
}

void gl_ClearNamedFramebufferfv(struct st_context *ctx, GLuint framebuffer, GLenum buffer,
                                GLint drawbuffer, const GLfloat *value)
{
    BORROWED_BINDINGS bindings = framebuffer_borrow_bindings(ctx, framebuffer, 0);
    if (bindings.ctx)
        gl_ClearBufferfv(ctx, buffer, drawbuffer, value);
}

void gl_ClearNamedFramebufferiv(struct st_context *ctx, GLuint framebuffer, GLenum buffer,
                                GLint drawbuffer, const GLint *value)
{
    BORROWED_BINDINGS bindings = framebuffer_borrow_bindings(ctx, framebuffer, 0);
    if (bindings.ctx)
        gl_ClearBufferiv(ctx, buffer, drawbuffer, value);
}

void gl_ClearNamedFramebufferuiv(struct st_context *ctx, GLuint framebuffer, GLenum buffer,
                                 GLint drawbuffer, const GLuint *value)
{
    BORROWED_BINDINGS bindings = framebuffer_borrow_bindings(ctx, framebuffer, 0);
    if (bindings.ctx)
        gl_ClearBufferuiv(ctx, buffer, drawbuffer, value);
}

void gl_ClearNamedFramebufferfi(struct st_context *ctx, GLuint framebuffer, GLenum buffer,
                                GLint drawbuffer, GLfloat depth, GLint stencil)
{
    BORROWED_BINDINGS bindings = framebuffer_borrow_bindings(ctx, framebuffer, 0);
    if (bindings.ctx)
        gl_ClearBufferfi(ctx, buffer, drawbuffer, depth, stencil);
}

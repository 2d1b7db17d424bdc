/* The commands of the depth and stencil tests, and their translation for the driver. */
#include "core/context.h"

bool st_check_comparison(struct st_context *ctx, GLenum func)
{
    if (func >= GL_NEVER && func <= GL_ALWAYS)
        return true;
    st_error_enum(ctx, "comparison", func);
    return false;
}

void gl_DepthFunc(struct st_context *ctx, GLenum func)
{
    if (st_check_comparison(ctx, func))
        ST_SET(ctx, depth.func, func, ST_DIRTY_DEPTH_STENCIL);
}

void gl_DepthMask(struct st_context *ctx, GLboolean flag)
{
    ST_SET(ctx, depth.write, flag != 0, ST_DIRTY_DEPTH_STENCIL);
}

void gl_ClearDepth(struct st_context *ctx, GLdouble depth)
{
    ctx->depth.clear = CLAMP(depth, 0, 1);
}

void gl_ClearDepthf(struct st_context *ctx, GLfloat d)
{
    gl_ClearDepth(ctx, d);
}

void gl_ClearStencil(struct st_context *ctx, GLint s)
{
    ctx->stencil.clear = s;
}

/* The commands below change a mask of faces, which is 0 after an error. */
static unsigned named_faces(struct st_context *ctx, GLenum face)
{
    if (!st_check_face(ctx, face))
        return 0;
    return (face != GL_BACK) << ST_STENCIL_FRONT | (face != GL_FRONT) << ST_STENCIL_BACK;
}

/* EXT_stencil_two_side has a back face of its own, apart from that of OpenGL 2.0. */
static unsigned active_faces(const struct st_context *ctx)
{
    return ctx->stencil.active_face_ext == GL_BACK ? BIT(ST_STENCIL_BACK_EXT)
                                                   : BIT(ST_STENCIL_FRONT) | BIT(ST_STENCIL_BACK);
}

void gl_ActiveStencilFaceEXT(struct st_context *ctx, GLenum face)
{
    if (face == GL_FRONT || face == GL_BACK)
        ctx->stencil.active_face_ext = face;
    else
        st_error_enum(ctx, "face", face);
}

static void set_function(struct st_context *ctx, unsigned faces, GLenum func, GLint reference,
                         GLuint mask)
{
    if (!faces || !st_check_comparison(ctx, func))
        return;
    FOR_EACH_BIT (i, faces) {
        ST_SET(ctx, stencil.faces[i].func, func, ST_DIRTY_DEPTH_STENCIL);
        ST_SET(ctx, stencil.faces[i].reference, reference, ST_DIRTY_DEPTH_STENCIL);
        ST_SET(ctx, stencil.faces[i].value_mask, mask, ST_DIRTY_DEPTH_STENCIL);
    }
}

void gl_StencilFunc(struct st_context *ctx, GLenum func, GLint ref, GLuint mask)
{
    set_function(ctx, active_faces(ctx), func, ref, mask);
}

void gl_StencilFuncSeparate(struct st_context *ctx, GLenum face, GLenum func, GLint ref,
                            GLuint mask)
{
    set_function(ctx, named_faces(ctx, face), func, ref, mask);
}

void gl_StencilFuncSeparateATI(struct st_context *ctx, GLenum frontfunc, GLenum backfunc, GLint ref,
                               GLuint mask)
{
    if (st_check_comparison(ctx, frontfunc) && st_check_comparison(ctx, backfunc)) {
        set_function(ctx, BIT(ST_STENCIL_FRONT), frontfunc, ref, mask);
        set_function(ctx, BIT(ST_STENCIL_BACK), backfunc, ref, mask);
    }
}

/* -1 if there is no such operation. */
static int translate_operation(GLenum operation)
{
    static const GLenum operations[] = {
        [PIPE_STENCIL_KEEP] = GL_KEEP,
        [PIPE_STENCIL_ZERO] = GL_ZERO,
        [PIPE_STENCIL_REPLACE] = GL_REPLACE,
        [PIPE_STENCIL_INCREMENT] = GL_INCR,
        [PIPE_STENCIL_DECREMENT] = GL_DECR,
        [PIPE_STENCIL_INVERT] = GL_INVERT,
        [PIPE_STENCIL_INCREMENT_WRAP] = GL_INCR_WRAP,
        [PIPE_STENCIL_DECREMENT_WRAP] = GL_DECR_WRAP,
    };
    for (int i = 0; i < (int)ARRAY_SIZE(operations); i++)
        if (operations[i] == operation)
            return i;
    return -1;
}

static bool check_operation(struct st_context *ctx, GLenum operation)
{
    if (translate_operation(operation) >= 0)
        return true;
    st_error_enum(ctx, "stencil operation", operation);
    return false;
}

static void set_operations(struct st_context *ctx, unsigned faces, GLenum fail, GLenum depth_fail,
                           GLenum pass)
{
    if (!faces || !check_operation(ctx, fail) || !check_operation(ctx, depth_fail) ||
        !check_operation(ctx, pass))
        return;
    FOR_EACH_BIT (i, faces) {
        ST_SET(ctx, stencil.faces[i].fail, fail, ST_DIRTY_DEPTH_STENCIL);
        ST_SET(ctx, stencil.faces[i].depth_fail, depth_fail, ST_DIRTY_DEPTH_STENCIL);
        ST_SET(ctx, stencil.faces[i].pass, pass, ST_DIRTY_DEPTH_STENCIL);
    }
}

void gl_StencilOp(struct st_context *ctx, GLenum fail, GLenum zfail, GLenum zpass)
{
    set_operations(ctx, active_faces(ctx), fail, zfail, zpass);
}

void gl_StencilOpSeparate(struct st_context *ctx, GLenum face, GLenum sfail, GLenum dpfail,
                          GLenum dppass)
{
    set_operations(ctx, named_faces(ctx, face), sfail, dpfail, dppass);
}

static void set_write_mask(struct st_context *ctx, unsigned faces, GLuint mask)
{
    FOR_EACH_BIT (i, faces)
        ST_SET(ctx, stencil.faces[i].write_mask, mask, ST_DIRTY_DEPTH_STENCIL);
}

void gl_StencilMask(struct st_context *ctx, GLuint mask)
{
    set_write_mask(ctx, active_faces(ctx), mask);
}

void gl_StencilMaskSeparate(struct st_context *ctx, GLenum face, GLuint mask)
{
    set_write_mask(ctx, named_faces(ctx, face), mask);
}

const struct st_stencil_face *st_back_stencil_face(const struct st_context *ctx)
{
    return &ctx->stencil.faces[ctx->stencil.two_side_ext ? ST_STENCIL_BACK_EXT : ST_STENCIL_BACK];
}

static struct pipe_stencil_face translate_face(const struct st_stencil_face *face)
{
    return (struct pipe_stencil_face){
        .compare = face->func - GL_NEVER,
        .fail = translate_operation(face->fail),
        .depth_fail = translate_operation(face->depth_fail),
        .pass = translate_operation(face->pass),
        .reference = CLAMP(face->reference, 0, UINT8_MAX),
        .value_mask = face->value_mask,
        .write_mask = face->write_mask,
    };
}

void st_update_depth_stencil(struct st_context *ctx)
{
    struct pipe_depth_stencil_state *out = &ctx->pipe_state.depth_stencil;
    *out = (struct pipe_depth_stencil_state){.depth_test = ctx->depth.test,
                                             .stencil_test = ctx->stencil.test};
    if (out->depth_test) {
        out->depth_write = ctx->depth.write;
        out->depth_compare = ctx->depth.func - GL_NEVER;
    }
    if (out->stencil_test) {
        out->stencil[0] = translate_face(&ctx->stencil.faces[ST_STENCIL_FRONT]);
        out->stencil[1] = translate_face(st_back_stencil_face(ctx));
    }
    ctx->pipe_state.dirty |= PIPE_DIRTY_DEPTH_STENCIL;
}

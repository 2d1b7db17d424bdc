/* glTexParameter and glGetTexParameter. */
#include "core/context.h"
#include "texture/parameters.h"
#include "texture/target.h"

enum { TARGETS_WITH_PARAMETERS = TARGETS_FILTERED | TARGETS_MULTISAMPLE };

static void set(struct st_context *ctx, GLenum target, GLenum name, unsigned form,
                const void *values)
{
    struct st_texture *texture = target_find_texture(ctx, target, TARGETS_WITH_PARAMETERS);
    if (!texture)
        return;
    pthread_mutex_lock(&texture->lock);
    parameter_set(ctx, texture, &texture->params.sampler, name, form, values);
    pthread_mutex_unlock(&texture->lock);
}

static void get(struct st_context *ctx, GLenum target, GLenum name, unsigned form, void *values)
{
    const struct st_texture *texture = target_find_texture(ctx, target, TARGETS_WITH_PARAMETERS);
    if (texture)
        parameter_get(ctx, texture, &texture->params.sampler, name, form, values);
}

void gl_TexParameterf(struct st_context *ctx, GLenum target, GLenum pname, GLfloat param)
{
    set(ctx, target, pname, FORM_FLOAT | FORM_SCALAR, &param);
}

void gl_TexParameteri(struct st_context *ctx, GLenum target, GLenum pname, GLint param)
{
    set(ctx, target, pname, FORM_INT | FORM_SCALAR, &param);
}

void gl_TexParameterfv(struct st_context *ctx, GLenum target, GLenum pname, const GLfloat *params)
{
    set(ctx, target, pname, FORM_FLOAT, params);
}

void gl_TexParameteriv(struct st_context *ctx, GLenum target, GLenum pname, const GLint *params)
{
    set(ctx, target, pname, FORM_INT, params);
}

void gl_TexParameterIiv(struct st_context *ctx, GLenum target, GLenum pname, const GLint *params)
{
    set(ctx, target, pname, FORM_PURE_INT, params);
}

void gl_TexParameterIuiv(struct st_context *ctx, GLenum target, GLenum pname, const GLuint *params)
{
    set(ctx, target, pname, FORM_PURE_UINT, params);
}

void gl_GetTexParameterfv(struct st_context *ctx, GLenum target, GLenum pname, GLfloat *params)
{
    get(ctx, target, pname, FORM_FLOAT, params);
}

void gl_GetTexParameteriv(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    get(ctx, target, pname, FORM_INT, params);
}

void gl_GetTexParameterIiv(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    get(ctx, target, pname, FORM_PURE_INT, params);
}

void gl_GetTexParameterIuiv(struct st_context *ctx, GLenum target, GLenum pname, GLuint *params)
{
    get(ctx, target, pname, FORM_PURE_UINT, params);
}

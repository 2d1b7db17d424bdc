/* glTexParameter and glGetTexParameter. */
#include "core/context.h"
#include "texture/parameters.h"
#include "texture/target.h"

static void set_in(struct st_context *ctx, struct st_texture *texture, GLenum name, unsigned form,
                   const void *values)
{
    if (!texture)
        return;
    pthread_mutex_lock(&texture->lock);
    parameter_set(ctx, texture, &texture->params.sampler, name, form, values);
    pthread_mutex_unlock(&texture->lock);
}

static void get_from(struct st_context *ctx, const struct st_texture *texture, GLenum name,
                     unsigned form, void *values)
{
    if (texture)
        parameter_get(ctx, texture, &texture->params.sampler, name, form, values);
}

static void set(struct st_context *ctx, GLenum target, GLenum name, unsigned form,
                const void *values)
{
    set_in(ctx, target_find_texture(ctx, target, TARGETS_WITH_IMAGES), name, form, values);
}

static void get(struct st_context *ctx, GLenum target, GLenum name, unsigned form, void *values)
{
    get_from(ctx, target_find_texture(ctx, target, TARGETS_WITH_IMAGES), name, form, values);
}

static void set_by_name(struct st_context *ctx, GLuint texture, GLenum name, unsigned form,
                        const void *values)
{
    HELD_TEXTURE object = texture_by_name(ctx, texture, TARGETS_WITH_IMAGES);
    set_in(ctx, object, name, form | FORM_BY_NAME, values);
}

static void get_by_name(struct st_context *ctx, GLuint texture, GLenum name, unsigned form,
                        void *values)
{
    unsigned targets = name == GL_TEXTURE_TARGET ? TARGETS_ALL : TARGETS_WITH_IMAGES;
    HELD_TEXTURE object = texture_by_name(ctx, texture, targets);
    get_from(ctx, object, name, form, values);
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

void gl_TextureParameterf(struct st_context *ctx, GLuint texture, GLenum pname, GLfloat param)
{
    set_by_name(ctx, texture, pname, FORM_FLOAT | FORM_SCALAR, &param);
}

void gl_TextureParameteri(struct st_context *ctx, GLuint texture, GLenum pname, GLint param)
{
    set_by_name(ctx, texture, pname, FORM_INT | FORM_SCALAR, &param);
}

void gl_TextureParameterfv(struct st_context *ctx, GLuint texture, GLenum pname,
                           const GLfloat *params)
{
    set_by_name(ctx, texture, pname, FORM_FLOAT, params);
}

void gl_TextureParameteriv(struct st_context *ctx, GLuint texture, GLenum pname,
                           const GLint *params)
{
    set_by_name(ctx, texture, pname, FORM_INT, params);
}

void gl_TextureParameterIiv(struct st_context *ctx, GLuint texture, GLenum pname,
                            const GLint *params)
{
    set_by_name(ctx, texture, pname, FORM_PURE_INT, params);
}

void gl_TextureParameterIuiv(struct st_context *ctx, GLuint texture, GLenum pname,
                             const GLuint *params)
{
    set_by_name(ctx, texture, pname, FORM_PURE_UINT, params);
}

void gl_GetTextureParameterfv(struct st_context *ctx, GLuint texture, GLenum pname, GLfloat *params)
{
    get_by_name(ctx, texture, pname, FORM_FLOAT, params);
}

void gl_GetTextureParameteriv(struct st_context *ctx, GLuint texture, GLenum pname, GLint *params)
{
    get_by_name(ctx, texture, pname, FORM_INT, params);
}

void gl_GetTextureParameterIiv(struct st_context *ctx, GLuint texture, GLenum pname, GLint *params)
{
    get_by_name(ctx, texture, pname, FORM_PURE_INT, params);
}

void gl_GetTextureParameterIuiv(struct st_context *ctx, GLuint texture, GLenum pname,
                                GLuint *params)
{
    get_by_name(ctx, texture, pname, FORM_PURE_UINT, params);
}

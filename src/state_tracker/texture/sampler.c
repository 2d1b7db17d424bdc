/* Sampler objects. Unlike other objects, they exist as soon as their names do. */
#include "core/context.h"
#include "texture/parameters.h"

#include <stdlib.h>

static void destroy_sampler(struct st_object *object)
{
    free(object);
}

static bool create_sampler(struct st_names *names, GLuint name)
{
    struct st_sampler *sampler = calloc(1, sizeof *sampler);
    if (!sampler)
        return false;
    st_object_init(&sampler->object, GL_SAMPLER, name, destroy_sampler);
    sampler_params_init(&sampler->params);
    return st_names_insert(names, name, sampler); /* cannot fail: the name is reserved */
}

void gl_GenSamplers(struct st_context *ctx, GLsizei count, GLuint *samplers)
{
    if (!st_names_generate(ctx, &ctx->shared->samplers, count, samplers))
        return;
    for (GLsizei i = 0; samplers && i < count; i++) {
        if (!create_sampler(&ctx->shared->samplers, samplers[i])) {
            gl_DeleteSamplers(ctx, count, samplers);
            st_error_memory(ctx);
            return;
        }
    }
}

void gl_CreateSamplers(struct st_context *ctx, GLsizei n, GLuint *samplers)
{
    gl_GenSamplers(ctx, n, samplers);
}

static void bind_sampler(struct st_context *ctx, unsigned unit, struct st_sampler *sampler)
{
    ST_ASSIGN(ctx->texture.units[unit].sampler, sampler);
    if (sampler)
        ctx->texture.used_units = MAX(ctx->texture.used_units, unit + 1);
    ctx->dirty |= ST_DIRTY_TEXTURES;
}

void gl_DeleteSamplers(struct st_context *ctx, GLsizei count, const GLuint *samplers)
{
    if (!st_check_not_negative(ctx, "count", count))
        return;
    for (GLsizei i = 0; samplers && i < count; i++) {
        struct st_sampler *sampler = st_names_remove(&ctx->shared->samplers, samplers[i]);
        for (unsigned unit = 0; sampler && unit < ctx->texture.used_units; unit++) {
            if (ctx->texture.units[unit].sampler == sampler)
                bind_sampler(ctx, unit, NULL);
        }
        st_release(sampler);
    }
}

GLboolean gl_IsSampler(struct st_context *ctx, GLuint sampler)
{
    return st_names_peek(&ctx->shared->samplers, sampler) != NULL;
}

/* Returns a reference, or raises the error. */
static struct st_sampler *acquire(struct st_context *ctx, GLuint name)
{
    struct st_sampler *sampler = st_names_acquire(&ctx->shared->samplers, name);
    if (!sampler)
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a sampler object", name);
    return sampler;
}

static void bind_by_name(struct st_context *ctx, unsigned unit, GLuint name)
{
    struct st_sampler *sampler = name ? acquire(ctx, name) : NULL;
    if (sampler || !name)
        bind_sampler(ctx, unit, sampler);
    st_release(sampler);
}

void gl_BindSampler(struct st_context *ctx, GLuint unit, GLuint sampler)
{
    if (unit < ST_MAX_TEXTURE_UNITS)
        bind_by_name(ctx, unit, sampler);
    else
        st_error(ctx, GL_INVALID_VALUE, "there is no texture unit %u", unit);
}

void gl_BindSamplers(struct st_context *ctx, GLuint first, GLsizei count, const GLuint *samplers)
{
    if (!texture_check_units(ctx, first, count))
        return;
    for (GLsizei i = 0; i < count; i++)
        bind_by_name(ctx, first + i, samplers ? samplers[i] : 0);
}

static void set(struct st_context *ctx, GLuint sampler, GLenum name, unsigned form,
                const void *values)
{
    struct st_sampler *object = acquire(ctx, sampler);
    if (object)
        parameter_set(ctx, NULL, &object->params, name, form, values);
    st_release(object);
}

static void get(struct st_context *ctx, GLuint sampler, GLenum name, unsigned form, void *values)
{
    struct st_sampler *object = acquire(ctx, sampler);
    if (object)
        parameter_get(ctx, NULL, &object->params, name, form, values);
    st_release(object);
}

void gl_SamplerParameterf(struct st_context *ctx, GLuint sampler, GLenum pname, GLfloat param)
{
    set(ctx, sampler, pname, FORM_FLOAT | FORM_SCALAR, &param);
}

void gl_SamplerParameteri(struct st_context *ctx, GLuint sampler, GLenum pname, GLint param)
{
    set(ctx, sampler, pname, FORM_INT | FORM_SCALAR, &param);
}

void gl_SamplerParameterfv(struct st_context *ctx, GLuint sampler, GLenum pname,
                           const GLfloat *param)
{
    set(ctx, sampler, pname, FORM_FLOAT, param);
}

void gl_SamplerParameteriv(struct st_context *ctx, GLuint sampler, GLenum pname, const GLint *param)
{
    set(ctx, sampler, pname, FORM_INT, param);
}

void gl_SamplerParameterIiv(struct st_context *ctx, GLuint sampler, GLenum pname,
                            const GLint *param)
{
    set(ctx, sampler, pname, FORM_PURE_INT, param);
}

void gl_SamplerParameterIuiv(struct st_context *ctx, GLuint sampler, GLenum pname,
                             const GLuint *param)
{
    set(ctx, sampler, pname, FORM_PURE_UINT, param);
}

void gl_GetSamplerParameterfv(struct st_context *ctx, GLuint sampler, GLenum pname, GLfloat *params)
{
    get(ctx, sampler, pname, FORM_FLOAT, params);
}

void gl_GetSamplerParameteriv(struct st_context *ctx, GLuint sampler, GLenum pname, GLint *params)
{
    get(ctx, sampler, pname, FORM_INT, params);
}

void gl_GetSamplerParameterIiv(struct st_context *ctx, GLuint sampler, GLenum pname, GLint *params)
{
    get(ctx, sampler, pname, FORM_PURE_INT, params);
}

void gl_GetSamplerParameterIuiv(struct st_context *ctx, GLuint sampler, GLenum pname,
                                GLuint *params)
{
    get(ctx, sampler, pname, FORM_PURE_UINT, params);
}

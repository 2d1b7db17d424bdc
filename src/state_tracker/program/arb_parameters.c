/* The env and local parameters of ARB programs. Their arrays are allocated when first set. */
#include "program/arb_objects.h"
#include "program/objects.h"

typedef float parameter[4];

static parameter **parameter_array(struct st_arb_target *target, bool local)
{
    return local ? &target->bound->locals : &target->env;
}

static const float *read_parameter(const parameter *array, unsigned index)
{
    static const parameter zero;
    return array ? array[index] : zero;
}

const float *st_program_parameter(struct st_context *ctx, enum ir_stage stage, bool local,
                                  unsigned index)
{
    return read_parameter(*parameter_array(arb_stage_target(ctx, stage), local), index);
}

/* NULL after raising the error. */
static parameter **find_parameters(struct st_context *ctx, GLenum target, bool local, GLuint index,
                                   GLsizei count)
{
    struct st_arb_target *binding = arb_find_target(ctx, target);
    if (!binding || !st_check_not_negative(ctx, "count", count))
        return NULL;
    if ((uint64_t)index + count > ARB_MAX_PARAMETERS) {
        st_error(ctx, GL_INVALID_VALUE, "there are only %d parameters", ARB_MAX_PARAMETERS);
        return NULL;
    }
    return parameter_array(binding, local);
}

static void set_parameters(struct st_context *ctx, GLenum target, bool local, GLuint index,
                           GLsizei count, const GLfloat *values)
{
    parameter **array = find_parameters(ctx, target, local, index, count);
    if (!array || !count)
        return;
    if (!*array)
        *array = calloc(ARB_MAX_PARAMETERS, sizeof(parameter));
    if (!*array) {
        st_error_memory(ctx);
        return;
    }
    memcpy(*array + index, values, count * sizeof(parameter));
    ctx->dirty |= ST_DIRTY_UNIFORMS;
}

/* One of `floats` and `doubles` is NULL. */
static void get_parameter(struct st_context *ctx, GLenum target, bool local, GLuint index,
                          GLfloat *floats, GLdouble *doubles)
{
    parameter **array = find_parameters(ctx, target, local, index, 1);
    for (unsigned i = 0; array && i < 4; i++) {
        if (floats)
            floats[i] = read_parameter(*array, index)[i];
        else if (doubles)
            doubles[i] = read_parameter(*array, index)[i];
    }
}

void gl_ProgramEnvParameter4fARB(struct st_context *ctx, GLenum target, GLuint index, GLfloat x,
                                 GLfloat y, GLfloat z, GLfloat w)
{
    set_parameters(ctx, target, false, index, 1, (parameter){x, y, z, w});
}

void gl_ProgramEnvParameters4fvEXT(struct st_context *ctx, GLenum target, GLuint index,
                                   GLsizei count, const GLfloat *params)
{
    set_parameters(ctx, target, false, index, count, params);
}

void gl_GetProgramEnvParameterfvARB(struct st_context *ctx, GLenum target, GLuint index,
                                    GLfloat *params)
{
    get_parameter(ctx, target, false, index, params, NULL);
}

void gl_GetProgramEnvParameterdvARB(struct st_context *ctx, GLenum target, GLuint index,
                                    GLdouble *params)
{
    get_parameter(ctx, target, false, index, NULL, params);
}

void gl_ProgramLocalParameter4fARB(struct st_context *ctx, GLenum target, GLuint index, GLfloat x,
                                   GLfloat y, GLfloat z, GLfloat w)
{
    set_parameters(ctx, target, true, index, 1, (parameter){x, y, z, w});
}

void gl_ProgramLocalParameters4fvEXT(struct st_context *ctx, GLenum target, GLuint index,
                                     GLsizei count, const GLfloat *params)
{
    set_parameters(ctx, target, true, index, count, params);
}

void gl_GetProgramLocalParameterfvARB(struct st_context *ctx, GLenum target, GLuint index,
                                      GLfloat *params)
{
    get_parameter(ctx, target, true, index, params, NULL);
}

void gl_GetProgramLocalParameterdvARB(struct st_context *ctx, GLenum target, GLuint index,
                                      GLdouble *params)
{
    get_parameter(ctx, target, true, index, NULL, params);
}

/* The env and local parameters of ARB programs. Their arrays are allocated when first set. */
#include "program/arb_objects.h"
#include "program/objects.h"

typedef float parameter[4];

static parameter *parameter_array(const struct st_arb_target *target, bool local)
{
    return local ? target->bound->locals : target->env;
}

/* Of two threads that make a program's array at once, the first has its way. */
static parameter *make_parameter_array(struct st_arb_target *target, bool local)
{
    parameter *array = calloc(ARB_MAX_PARAMETERS, sizeof(parameter)), *earlier = NULL;
    if (!local)
        return target->env = array;
    if (atomic_compare_exchange_strong(&target->bound->locals, &earlier, array))
        return array;
    free(array);
    return earlier;
}

static const float *read_parameter(const parameter *array, unsigned index)
{
    static const parameter zero;
    return array ? array[index] : zero;
}

const float *st_program_parameter(struct st_context *ctx, enum ir_stage stage, bool local,
                                  unsigned index)
{
    return read_parameter(parameter_array(arb_stage_target(ctx, stage), local), index);
}

/* NULL after raising the error. */
static struct st_arb_target *find_parameters(struct st_context *ctx, GLenum target, GLuint index,
                                             GLsizei count)
{
    struct st_arb_target *binding = arb_find_target(ctx, target);
    if (!binding || !st_check_not_negative(ctx, "count", count))
        return NULL;
    if ((uint64_t)index + count > ARB_MAX_PARAMETERS) {
        st_error(ctx, GL_INVALID_VALUE, "there are only %d parameters", ARB_MAX_PARAMETERS);
        return NULL;
    }
    return binding;
}

static void set_parameters(struct st_context *ctx, GLenum target, bool local, GLuint index,
                           GLsizei count, const GLfloat *values)
{
    struct st_arb_target *binding = find_parameters(ctx, target, index, count);
    if (!binding || !count)
        return;
    parameter *array = parameter_array(binding, local);
    if (!array && !(array = make_parameter_array(binding, local))) {
        st_error_memory(ctx);
        return;
    }
    memcpy(array + index, values, count * sizeof(parameter));
    ctx->dirty |= ST_DIRTY_UNIFORMS;
}

/* One of `floats` and `doubles` is NULL. */
static void get_parameter(struct st_context *ctx, GLenum target, bool local, GLuint index,
                          GLfloat *floats, GLdouble *doubles)
{
    const struct st_arb_target *binding = find_parameters(ctx, target, index, 1);
    for (unsigned i = 0; binding && i < 4; i++) {
        if (floats)
            floats[i] = read_parameter(parameter_array(binding, local), index)[i];
        else if (doubles)
            doubles[i] = read_parameter(parameter_array(binding, local), index)[i];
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

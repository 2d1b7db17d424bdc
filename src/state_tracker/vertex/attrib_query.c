/* glGetVertexAttrib. */
#include "vertex/arrays.h"

#include <math.h>

static bool get_array_parameter(struct st_context *ctx, unsigned input, GLenum pname, GLint *value)
{
    const struct st_array *array = &ctx->vertex.vao->arrays[input];
    const struct {
        GLenum name;
        bool offered;
        GLint value;
    } parameters[] = {
        {GL_VERTEX_ATTRIB_ARRAY_ENABLED, true, ctx->vertex.vao->enabled >> input & 1},
        {GL_VERTEX_ATTRIB_ARRAY_SIZE, true, array->size},
        {GL_VERTEX_ATTRIB_ARRAY_STRIDE, true, array->stride},
        {GL_VERTEX_ATTRIB_ARRAY_TYPE, true, array->type},
        {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, true, array->normalized},
        {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, true,
         array->buffer ? array->buffer->object.name : 0},
        {GL_VERTEX_ATTRIB_ARRAY_INTEGER, st_version_at_least(ctx, 30, 30), array->integer},
        {GL_VERTEX_ATTRIB_ARRAY_DIVISOR,
         st_version_at_least(ctx, 33, 30) || ST_HAS(ctx, ARB_instanced_arrays), array->divisor},
    };
    for (unsigned i = 0; i < ARRAY_SIZE(parameters); i++) {
        if (parameters[i].name == pname && parameters[i].offered) {
            *value = parameters[i].value;
            return true;
        }
    }
    st_error_enum(ctx, "attribute parameter", pname);
    return false;
}

/* Returns the number of values, which is 0 after an error. `integer` says how to read the bits of
 * the current value. */
static unsigned get_attrib(struct st_context *ctx, GLuint index, GLenum pname, bool integer,
                           double values[4])
{
    if (!arrays_check_generic(ctx, index))
        return 0;
    unsigned input = SHADER_INPUT_GENERIC0 + index;
    if (pname != GL_CURRENT_VERTEX_ATTRIB) {
        GLint value;
        if (!get_array_parameter(ctx, input, pname, &value))
            return 0;
        values[0] = value;
        return 1;
    }
    if (index == 0 && st_is_compat(ctx)) {
        st_error(ctx, GL_INVALID_OPERATION, "attribute 0 has no current value");
        return 0;
    }
    const union pipe_color *current = &ctx->vertex.current[input];
    for (unsigned i = 0; i < 4; i++)
        values[i] = integer ? (double)current->i[i] : (double)current->f[i];
    return 4;
}

void gl_GetVertexAttribdv(struct st_context *ctx, GLuint index, GLenum pname, GLdouble *params)
{
    get_attrib(ctx, index, pname, false, params);
}

void gl_GetVertexAttribfv(struct st_context *ctx, GLuint index, GLenum pname, GLfloat *params)
{
    double values[4];
    for (unsigned i = get_attrib(ctx, index, pname, false, values); i-- > 0;)
        params[i] = values[i];
}

static void get_integers(struct st_context *ctx, GLuint index, GLenum pname, bool integer,
                         GLint *params)
{
    double values[4];
    for (unsigned i = get_attrib(ctx, index, pname, integer, values); i-- > 0;)
        params[i] = round(CLAMP(values[i], INT32_MIN, INT32_MAX));
}

void gl_GetVertexAttribiv(struct st_context *ctx, GLuint index, GLenum pname, GLint *params)
{
    get_integers(ctx, index, pname, false, params);
}

void gl_GetVertexAttribIiv(struct st_context *ctx, GLuint index, GLenum pname, GLint *params)
{
    get_integers(ctx, index, pname, true, params);
}

void gl_GetVertexAttribIuiv(struct st_context *ctx, GLuint index, GLenum pname, GLuint *params)
{
    get_integers(ctx, index, pname, true, (GLint *)params);
}

void gl_GetVertexAttribPointerv(struct st_context *ctx, GLuint index, GLenum pname, void **pointer)
{
    if (!arrays_check_generic(ctx, index))
        return;
    if (pname == GL_VERTEX_ATTRIB_ARRAY_POINTER)
        *pointer = (void *)ctx->vertex.vao->arrays[SHADER_INPUT_GENERIC0 + index].pointer;
    else
        st_error_enum(ctx, "attribute pointer", pname);
}

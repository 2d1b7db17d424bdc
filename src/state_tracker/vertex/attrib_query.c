/* The queries of generic attributes and of vertex array objects. */
#include "vertex/arrays.h"

#include <math.h>

static bool get_array_parameter(struct st_context *ctx, struct st_vertex_array_object *vao,
                                unsigned input, GLenum pname, GLint *value)
{
    const struct st_array *array = &vao->arrays[input];
    const struct st_vertex_binding *binding = array_binding(vao, input);
    bool bindings = st_version_at_least(ctx, 43, 31) || ST_HAS(ctx, ARB_vertex_attrib_binding);
    const struct {
        GLenum name;
        bool offered;
        GLint value;
    } parameters[] = {
        {GL_VERTEX_ATTRIB_ARRAY_ENABLED, true, vao->enabled >> input & 1},
        {GL_VERTEX_ATTRIB_ARRAY_SIZE, true, array->format.size},
        {GL_VERTEX_ATTRIB_ARRAY_STRIDE, true, array->stride},
        {GL_VERTEX_ATTRIB_ARRAY_TYPE, true, array->format.type},
        {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, true, array->format.normalized},
        {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, true, st_buffer_name(binding->buffer)},
        {GL_VERTEX_ATTRIB_ARRAY_INTEGER, st_version_at_least(ctx, 30, 30), array->format.integer},
        {GL_VERTEX_ATTRIB_ARRAY_DIVISOR,
         st_version_at_least(ctx, 33, 30) || ST_HAS(ctx, ARB_instanced_arrays), binding->divisor},
        {GL_VERTEX_ATTRIB_ARRAY_LONG,
         st_version_at_least(ctx, 41, 0) || ST_HAS(ctx, ARB_vertex_attrib_64bit),
         array->format.doubles},
        {GL_VERTEX_ATTRIB_BINDING, bindings, array->binding - SHADER_INPUT_GENERIC0},
        {GL_VERTEX_ATTRIB_RELATIVE_OFFSET, bindings, array->format.relative_offset},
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

/* Returns the number of values, which is 0 after an error. `type` says how to read the bits of the
 * current value. */
static unsigned get_attrib(struct st_context *ctx, GLuint index, GLenum pname, GLenum type,
                           double values[4])
{
    if (!arrays_check_generic(ctx, index))
        return 0;
    unsigned input = SHADER_INPUT_GENERIC0 + index;
    if (pname != GL_CURRENT_VERTEX_ATTRIB) {
        GLint value;
        if (!get_array_parameter(ctx, ctx->vertex.vao, input, pname, &value))
            return 0;
        values[0] = value;
        return 1;
    }
    if (index == 0 && st_is_compat(ctx)) {
        st_error(ctx, GL_INVALID_OPERATION, "attribute 0 has no current value");
        return 0;
    }
    const union pipe_color *current = &ctx->vertex.current[input];
    if (type == GL_DOUBLE) {
        memcpy(values, current, sizeof *current);
        memcpy(values + 2, &ctx->vertex.current[attrib_upper_half(input)], sizeof *current);
        return 4;
    }
    for (unsigned i = 0; i < 4; i++)
        values[i] = type == GL_INT ? (double)current->i[i] : (double)current->f[i];
    return 4;
}

void gl_GetVertexAttribdv(struct st_context *ctx, GLuint index, GLenum pname, GLdouble *params)
{
    get_attrib(ctx, index, pname, GL_FLOAT, params);
}

void gl_GetVertexAttribLdv(struct st_context *ctx, GLuint index, GLenum pname, GLdouble *params)
{
    get_attrib(ctx, index, pname, GL_DOUBLE, params);
}

void gl_GetVertexAttribfv(struct st_context *ctx, GLuint index, GLenum pname, GLfloat *params)
{
    double values[4];
    for (unsigned i = get_attrib(ctx, index, pname, GL_FLOAT, values); i-- > 0;)
        params[i] = values[i];
}

static void get_integers(struct st_context *ctx, GLuint index, GLenum pname, GLenum type,
                         GLint *params)
{
    double values[4];
    for (unsigned i = get_attrib(ctx, index, pname, type, values); i-- > 0;)
        params[i] = round(CLAMP(values[i], INT32_MIN, INT32_MAX));
}

void gl_GetVertexAttribiv(struct st_context *ctx, GLuint index, GLenum pname, GLint *params)
{
    get_integers(ctx, index, pname, GL_FLOAT, params);
}

void gl_GetVertexAttribIiv(struct st_context *ctx, GLuint index, GLenum pname, GLint *params)
{
    get_integers(ctx, index, pname, GL_INT, params);
}

void gl_GetVertexAttribIuiv(struct st_context *ctx, GLuint index, GLenum pname, GLuint *params)
{
    get_integers(ctx, index, pname, GL_INT, (GLint *)params);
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

bool arrays_binding_parameter(const struct st_vertex_array_object *vao, GLuint index, GLenum pname,
                              GLint64 *value)
{
    const struct st_vertex_binding *binding = &vao->bindings[SHADER_INPUT_GENERIC0 + index];
    switch (pname) {
    case GL_VERTEX_BINDING_OFFSET:
        *value = binding->offset;
        return true;
    case GL_VERTEX_BINDING_STRIDE:
        *value = binding->stride;
        return true;
    case GL_VERTEX_BINDING_DIVISOR:
        *value = binding->divisor;
        return true;
    case GL_VERTEX_BINDING_BUFFER:
        *value = st_buffer_name(binding->buffer);
        return true;
    default:
        return false;
    }
}

void gl_GetVertexArrayiv(struct st_context *ctx, GLuint vaobj, GLenum pname, GLint *param)
{
    const struct st_vertex_array_object *vao = vertex_array_named(ctx, vaobj);
    if (vao && pname != GL_ELEMENT_ARRAY_BUFFER_BINDING)
        st_error_enum(ctx, "parameter of a vertex array object", pname);
    else if (vao)
        *param = st_buffer_name(vao->indices);
}

void gl_GetVertexArrayIndexediv(struct st_context *ctx, GLuint vaobj, GLuint index, GLenum pname,
                                GLint *param)
{
    struct st_vertex_array_object *vao = vertex_array_named(ctx, vaobj);
    GLint64 value;
    if (!vao || !arrays_check_generic(ctx, index))
        return;
    if (pname != GL_VERTEX_BINDING_OFFSET && arrays_binding_parameter(vao, index, pname, &value))
        *param = (GLint)value;
    else
        get_array_parameter(ctx, vao, SHADER_INPUT_GENERIC0 + index, pname, param);
}

void gl_GetVertexArrayIndexed64iv(struct st_context *ctx, GLuint vaobj, GLuint index, GLenum pname,
                                  GLint64 *param)
{
    const struct st_vertex_array_object *vao = vertex_array_named(ctx, vaobj);
    if (vao && pname != GL_VERTEX_BINDING_OFFSET)
        st_error_enum(ctx, "64-bit parameter of a binding", pname);
    else if (vao && arrays_check_binding(ctx, index))
        arrays_binding_parameter(vao, index, pname, param);
}

/* Records the commands that give vertices to a display list. */
#include "draw/draw.h"
#include "fixed_function/fixed_function.h"
#include "immediate/recorder.h"
#include "vertex/arrays.h"

static void record(struct st_context *ctx, unsigned op, st_vec4 value)
{
    recorder_add(ctx, op, (const union pipe_color *)&value);
}

void list_Begin(struct st_context *ctx, GLenum mode)
{
    record(ctx, VERTEX_OP_BEGIN, vec4_from_words(mode, 0, 0, 0));
}

void list_End(struct st_context *ctx)
{
    record(ctx, VERTEX_OP_END, (st_vec4){0});
}

void list_PrimitiveRestartNV(struct st_context *ctx)
{
    record(ctx, VERTEX_OP_RESTART, (st_vec4){0});
}

void list_Vertex4f(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    record(ctx, SHADER_INPUT_POSITION, (st_vec4){x, y, z, w});
}

void list_Normal3f(struct st_context *ctx, GLfloat nx, GLfloat ny, GLfloat nz)
{
    record(ctx, SHADER_INPUT_NORMAL, (st_vec4){nx, ny, nz, 1});
}

void list_Color4f(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    record(ctx, SHADER_INPUT_COLOR, (st_vec4){red, green, blue, alpha});
}

void list_SecondaryColor3f(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue)
{
    record(ctx, SHADER_INPUT_SECONDARY_COLOR, (st_vec4){red, green, blue, 1});
}

void list_FogCoordf(struct st_context *ctx, GLfloat coord)
{
    record(ctx, SHADER_INPUT_FOG_COORD, (st_vec4){coord, 0, 0, 1});
}

void list_Indexf(struct st_context *ctx, GLfloat c)
{
    record(ctx, SHADER_INPUT_COLOR_INDEX, (st_vec4){c, 0, 0, 1});
}

void list_TexCoord4f(struct st_context *ctx, GLfloat s, GLfloat t, GLfloat r, GLfloat q)
{
    record(ctx, SHADER_INPUT_TEXCOORD0, (st_vec4){s, t, r, q});
}

void list_EdgeFlag(struct st_context *ctx, GLboolean flag)
{
    record(ctx, SHADER_INPUT_EDGE_FLAG, (st_vec4){flag ? 1 : 0, 0, 0, 1});
}

void list_MultiTexCoord4f(struct st_context *ctx, GLenum target, GLfloat s, GLfloat t, GLfloat r,
                          GLfloat q)
{
    if (target - GL_TEXTURE0 < ST_MAX_TEXTURE_COORDS)
        record(ctx, SHADER_INPUT_TEXCOORD0 + target - GL_TEXTURE0, (st_vec4){s, t, r, q});
    else
        st_list_append_error(ctx, GL_INVALID_ENUM, "the target is no set of texture coordinates");
}

static void record_generic(struct st_context *ctx, GLuint index, st_vec4 value)
{
    if (index < ST_MAX_VERTEX_ATTRIBS)
        record(ctx, SHADER_INPUT_GENERIC0 + index, value);
    else
        st_list_append_error(ctx, GL_INVALID_VALUE, "the index is not below GL_MAX_VERTEX_ATTRIBS");
}

void list_VertexAttrib4f(struct st_context *ctx, GLuint index, GLfloat x, GLfloat y, GLfloat z,
                         GLfloat w)
{
    record_generic(ctx, index, (st_vec4){x, y, z, w});
}

void list_VertexAttribI4ui(struct st_context *ctx, GLuint index, GLuint x, GLuint y, GLuint z,
                           GLuint w)
{
    record_generic(ctx, index, vec4_from_words(x, y, z, w));
}

void list_VertexAttribI4i(struct st_context *ctx, GLuint index, GLint x, GLint y, GLint z, GLint w)
{
    record_generic(ctx, index, vec4_from_words(x, y, z, w));
}

void list_VertexAttribL4d(struct st_context *ctx, GLuint index, GLdouble x, GLdouble y, GLdouble z,
                          GLdouble w)
{
    if (index < ST_MAX_VERTEX_ATTRIBS)
        record(ctx, SHADER_INPUT_UPPER0 + index, vec4_from_doubles(z, w));
    record_generic(ctx, index, vec4_from_doubles(x, y));
}

void list_Materialfv(struct st_context *ctx, GLenum face, GLenum pname, const GLfloat *params)
{
    union pipe_color value;
    const char *cause;
    GLenum error = fixed_parse_material(face, pname, params, &value, &cause);
    if (error) {
        st_list_append_error(ctx, error, cause);
        return;
    }
    FOR_EACH_BIT (number, fixed_named_materials(face, pname))
        recorder_add(ctx, ST_ATTRIB_MATERIAL0 + number, &value);
}

/* Arrays are read when the list is compiled (section 5.4 of OpenGL 2.1). */

void list_ArrayElement(struct st_context *ctx, GLint i)
{
    if (arrays_restart_at(ctx, i, sizeof(GLuint)))
        list_PrimitiveRestartNV(ctx);
    else if (i >= 0 && arrays_check_unmapped(ctx))
        arrays_read_element(ctx, i, recorder_add);
}

static void begin_draw(struct st_context *ctx, GLenum mode)
{
    const struct st_vertex_array_object *vao = ctx->vertex.vao;
    uint64_t attribs = vao->enabled;
    FOR_EACH_BIT (input, vao->enabled)
        attribs |= array_has_upper_half(&vao->arrays[input]) ? BIT64(attrib_upper_half(input)) : 0;
    record(ctx, VERTEX_OP_BEGIN_DRAW, vec4_from_words(mode, attribs, attribs >> 32, 0));
}

static bool check_draw(struct st_context *ctx, GLenum mode, GLint first, GLsizei count)
{
    if (!draw_mode_exists(ctx, mode))
        st_list_append_error(ctx, GL_INVALID_ENUM, "the mode is no kind of primitive");
    else if (first < 0 || count < 0)
        st_list_append_error(ctx, GL_INVALID_VALUE, "the first vertex or the count is negative");
    else
        return arrays_check_unmapped(ctx);
    return false;
}

void list_DrawArrays(struct st_context *ctx, GLenum mode, GLint first, GLsizei count)
{
    if (!check_draw(ctx, mode, first, count))
        return;
    begin_draw(ctx, mode);
    for (GLsizei i = 0; i < count; i++)
        arrays_read_element(ctx, (uint32_t)first + i, recorder_add);
    list_End(ctx);
}

void list_MultiDrawArrays(struct st_context *ctx, GLenum mode, const GLint *first,
                          const GLsizei *count, GLsizei drawcount)
{
    bool valid = check_draw(ctx, mode, 0, drawcount);
    for (GLsizei i = 0; valid && i < drawcount; i++)
        valid = check_draw(ctx, mode, first[i], count[i]);
    for (GLsizei i = 0; valid && i < drawcount; i++)
        list_DrawArrays(ctx, mode, first[i], count[i]);
}

/* Cuts `count` down to the indices that exist. */
static const uint8_t *index_bytes(struct st_context *ctx, const void *indices, unsigned size,
                                  GLsizei *count)
{
    struct st_vertex_array_object *vao = ctx->vertex.vao;
    const uint8_t *bytes = indices;
    if (vao->indices) {
        struct pipe_resource *store = arrays_hold_indices(ctx);
        uintptr_t offset = (uintptr_t)indices;
        bytes = store && offset < store->size ? store->data + offset : NULL;
        if (bytes) {
            ctx->pipe->sync_resource(ctx->pipe, store, PIPE_READ, "indices compiled into a list");
            *count = MIN((size_t)*count, (store->size - offset) / size);
        }
    }
    *count = bytes ? *count : 0;
    return bytes;
}

void list_DrawElementsBaseVertex(struct st_context *ctx, GLenum mode, GLsizei count, GLenum type,
                                 const void *indices, GLint basevertex)
{
    unsigned size = index_type_size(type);
    if (!size) {
        st_list_append_error(ctx, GL_INVALID_ENUM, "indices cannot have this type");
        return;
    }
    if (!check_draw(ctx, mode, 0, count) || !arrays_check_indices_unmapped(ctx))
        return;
    const uint8_t *bytes = index_bytes(ctx, indices, size, &count);
    begin_draw(ctx, mode);
    for (GLsizei i = 0; i < count; i++, bytes += size) {
        uint32_t index = 0;
        memcpy(&index, bytes, size);
        if (arrays_restart_at(ctx, index, size)) {
            list_End(ctx);
            begin_draw(ctx, mode);
        } else {
            arrays_read_element(ctx, index + basevertex, recorder_add);
        }
    }
    list_End(ctx);
}

void list_DrawElements(struct st_context *ctx, GLenum mode, GLsizei count, GLenum type,
                       const void *indices)
{
    list_DrawElementsBaseVertex(ctx, mode, count, type, indices, 0);
}

void list_DrawRangeElementsBaseVertex(struct st_context *ctx, GLenum mode, GLuint start, GLuint end,
                                      GLsizei count, GLenum type, const void *indices,
                                      GLint basevertex)
{
    if (end < start)
        st_list_append_error(ctx, GL_INVALID_VALUE, "the range of indices ends before it starts");
    else
        list_DrawElementsBaseVertex(ctx, mode, count, type, indices, basevertex);
}

void list_DrawRangeElements(struct st_context *ctx, GLenum mode, GLuint start, GLuint end,
                            GLsizei count, GLenum type, const void *indices)
{
    list_DrawRangeElementsBaseVertex(ctx, mode, start, end, count, type, indices, 0);
}

void list_MultiDrawElementsBaseVertex(struct st_context *ctx, GLenum mode, const GLsizei *count,
                                      GLenum type, const void *const *indices, GLsizei drawcount,
                                      const GLint *basevertex)
{
    bool valid = check_draw(ctx, mode, 0, drawcount);
    for (GLsizei i = 0; valid && i < drawcount; i++)
        valid = check_draw(ctx, mode, 0, count[i]);
    for (GLsizei i = 0; valid && i < drawcount; i++)
        list_DrawElementsBaseVertex(ctx, mode, count[i], type, indices[i],
                                    basevertex ? basevertex[i] : 0);
}

void list_MultiDrawElements(struct st_context *ctx, GLenum mode, const GLsizei *count, GLenum type,
                            const void *const *indices, GLsizei drawcount)
{
    list_MultiDrawElementsBaseVertex(ctx, mode, count, type, indices, drawcount, NULL);
}

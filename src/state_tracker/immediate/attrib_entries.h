/* The entry points that set an attribute, inline so that the dispatch's type variants cost no call.
 * The common sizes have their own, which keeps vertices small and shaders lean. */
#pragma once

#include "immediate/immediate.h"

static ALWAYS_INLINE void latch_texcoord(struct st_context *ctx, GLenum target, unsigned size,
                                         st_vec4 value)
{
    if (LIKELY(target - GL_TEXTURE0 < ST_MAX_TEXTURE_COORDS))
        immediate_latch(ctx, SHADER_INPUT_TEXCOORD0 + target - GL_TEXTURE0, size, value);
    else
        st_error_enum(ctx, "set of texture coordinates", target);
}

static ALWAYS_INLINE void latch_generic(struct st_context *ctx, GLuint index, st_vec4 value)
{
    if (UNLIKELY(index >= ST_MAX_VERTEX_ATTRIBS))
        st_error(ctx, GL_INVALID_VALUE, "attribute %u is not below GL_MAX_VERTEX_ATTRIBS", index);
    else if (index == 0 && ctx->inside_begin_end)
        immediate_vertex(ctx, 4, value);
    else
        immediate_latch(ctx, SHADER_INPUT_GENERIC0 + index, 4, value);
}

static inline void gl_Vertex2f(struct st_context *ctx, GLfloat x, GLfloat y)
{
    immediate_vertex(ctx, 2, (st_vec4){x, y, 0, 1});
}

static inline void gl_Vertex3f(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z)
{
    immediate_vertex(ctx, 3, (st_vec4){x, y, z, 1});
}

static inline void gl_Vertex4f(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    immediate_vertex(ctx, 4, (st_vec4){x, y, z, w});
}

static inline void gl_Normal3f(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z)
{
    immediate_latch(ctx, SHADER_INPUT_NORMAL, 3, (st_vec4){x, y, z, 1});
}

static inline void gl_Color3f(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue)
{
    immediate_latch(ctx, SHADER_INPUT_COLOR, 3, (st_vec4){red, green, blue, 1});
}

static inline void gl_Color4f(struct st_context *ctx, GLfloat red, GLfloat green, GLfloat blue,
                              GLfloat alpha)
{
    immediate_latch(ctx, SHADER_INPUT_COLOR, 4, (st_vec4){red, green, blue, alpha});
}

static inline void gl_SecondaryColor3f(struct st_context *ctx, GLfloat red, GLfloat green,
                                       GLfloat blue)
{
    immediate_latch(ctx, SHADER_INPUT_SECONDARY_COLOR, 3, (st_vec4){red, green, blue, 1});
}

static inline void gl_FogCoordf(struct st_context *ctx, GLfloat coord)
{
    immediate_latch(ctx, SHADER_INPUT_FOG_COORD, 1, (st_vec4){coord, 0, 0, 1});
}

static inline void gl_Indexf(struct st_context *ctx, GLfloat c)
{
    immediate_latch(ctx, SHADER_INPUT_COLOR_INDEX, 1, (st_vec4){c, 0, 0, 1});
}

static inline void gl_TexCoord2f(struct st_context *ctx, GLfloat s, GLfloat t)
{
    immediate_latch(ctx, SHADER_INPUT_TEXCOORD0, 2, (st_vec4){s, t, 0, 1});
}

static inline void gl_TexCoord3f(struct st_context *ctx, GLfloat s, GLfloat t, GLfloat r)
{
    immediate_latch(ctx, SHADER_INPUT_TEXCOORD0, 3, (st_vec4){s, t, r, 1});
}

static inline void gl_TexCoord4f(struct st_context *ctx, GLfloat s, GLfloat t, GLfloat r, GLfloat q)
{
    immediate_latch(ctx, SHADER_INPUT_TEXCOORD0, 4, (st_vec4){s, t, r, q});
}

static inline void gl_EdgeFlag(struct st_context *ctx, GLboolean flag)
{
    immediate_latch(ctx, SHADER_INPUT_EDGE_FLAG, 1, (st_vec4){flag ? 1 : 0, 0, 0, 1});
}

static inline void gl_MultiTexCoord2f(struct st_context *ctx, GLenum target, GLfloat s, GLfloat t)
{
    latch_texcoord(ctx, target, 2, (st_vec4){s, t, 0, 1});
}

static inline void gl_MultiTexCoord3f(struct st_context *ctx, GLenum target, GLfloat s, GLfloat t,
                                      GLfloat r)
{
    latch_texcoord(ctx, target, 3, (st_vec4){s, t, r, 1});
}

static inline void gl_MultiTexCoord4f(struct st_context *ctx, GLenum target, GLfloat s, GLfloat t,
                                      GLfloat r, GLfloat q)
{
    latch_texcoord(ctx, target, 4, (st_vec4){s, t, r, q});
}

static inline void gl_VertexAttrib4f(struct st_context *ctx, GLuint index, GLfloat x, GLfloat y,
                                     GLfloat z, GLfloat w)
{
    latch_generic(ctx, index, (st_vec4){x, y, z, w});
}

static inline void gl_VertexAttribI4ui(struct st_context *ctx, GLuint index, GLuint x, GLuint y,
                                       GLuint z, GLuint w)
{
    latch_generic(ctx, index, vec4_from_words(x, y, z, w));
}

static inline void gl_VertexAttribI4i(struct st_context *ctx, GLuint index, GLint x, GLint y,
                                      GLint z, GLint w)
{
    latch_generic(ctx, index, vec4_from_words(x, y, z, w));
}

static inline void gl_VertexAttribL4d(struct st_context *ctx, GLuint index, GLdouble x, GLdouble y,
                                      GLdouble z, GLdouble w)
{
    if (index < ST_MAX_VERTEX_ATTRIBS)
        immediate_latch(ctx, SHADER_INPUT_UPPER0 + index, 4, vec4_from_doubles(z, w));
    latch_generic(ctx, index, vec4_from_doubles(x, y));
}

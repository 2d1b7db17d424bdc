/* Fixed function as shaders: GL state to keys, and keys to IR. */
#pragma once

#include "core/context.h"
#include "fixed_function/keys.h"
#include "fixed_function/shader_writer.h"

/* What the stages after the vertex shader want from it. */
struct st_vertex_needs {
    const uint8_t *inputs; /* as in struct ir_usage */
    bool signed_fog, clip_vertex, point_size;
};

/* The dirty bits that may change each key, apart from those of the stages around it. */
#define ST_VERTEX_KEY_DIRTY                                                              \
    (ST_DIRTY_LIGHTING | ST_DIRTY_MATERIAL | ST_DIRTY_TEXGEN | ST_DIRTY_TEXTURE_MATRIX | \
     ST_DIRTY_FOG | ST_DIRTY_POINT | ST_DIRTY_BLEND | ST_DIRTY_FEED_SHAPE)
#define ST_FRAGMENT_KEY_DIRTY                                                                    \
    (ST_DIRTY_TEXTURE_SHAPE | ST_DIRTY_TEXTURE_ENV | ST_DIRTY_TEXGEN | ST_DIRTY_TEXTURE_MATRIX | \
     ST_DIRTY_FOG | ST_DIRTY_LIGHTING | ST_DIRTY_FEED_SHAPE)

/* Both fill in a key that is zeroed. `fixed_vertices` says that the fragment shader is fed by the
 * fixed-function vertex shader. */
void fixed_vertex_key(const struct st_context *ctx, const struct st_vertex_needs *needs,
                      struct st_vertex_key *key);
void fixed_fragment_key(const struct st_context *ctx, bool fixed_vertices,
                        struct st_fragment_key *key);
unsigned fixed_primitive_key(const struct st_context *ctx);

void fixed_write_vertex_shader(struct shader_writer *writer, const struct st_vertex_key *key);
void fixed_write_fragment_shader(struct shader_writer *writer, const struct st_fragment_key *key);
void fixed_write_primitive_shader(struct ir_builder *b, unsigned key);

/* The materials that follow the current colour, as a mask over ST_MATERIAL(). */
unsigned fixed_tracked_materials(const struct st_context *ctx);
const float *fixed_material(const struct st_context *ctx, unsigned property, unsigned face);
/* The materials that glMaterial's arguments name, as a mask over ST_MATERIAL(). */
unsigned fixed_named_materials(GLenum face, GLenum pname);
/* Checks glMaterial's arguments, and widens its values to four. Returns the error, if any. */
GLenum fixed_parse_material(GLenum face, GLenum pname, const GLfloat *params,
                            union pipe_color *value, const char **cause);
/* For GL_COLOR_MATERIAL's row of the state table. */
void fixed_enable_color_material(struct st_context *ctx, GLenum name, unsigned element,
                                 bool enabled);
/* A colour as queries report it: clamped if fragment colours are. */
void fixed_query_color(struct st_context *ctx, const float color[4], float out[4]);

/* The enum that a float parameter stands for; one that no command accepts if it is none. */
static inline GLenum enum_from_float(float value)
{
    return value >= 0 && value < 0x1p24f ? (GLenum)value : UINT32_MAX;
}

/* Stores `size` bytes of state, and sets the dirty bit if that changes them. */
static inline void set_state(struct st_context *ctx, uint64_t dirty, void *state, const void *value,
                             size_t size)
{
    if (memcmp(state, value, size) != 0) {
        memcpy(state, value, size);
        ctx->dirty |= dirty;
    }
}

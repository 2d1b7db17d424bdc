/* Vertex attributes: their numbers, and how vertices that Indium packs itself are laid out. */
#pragma once

#include "core/base.h"
#include "shader_abi.h"

enum st_material_property {
    ST_MATERIAL_AMBIENT = SHADER_LIGHT_AMBIENT,
    ST_MATERIAL_DIFFUSE = SHADER_LIGHT_DIFFUSE,
    ST_MATERIAL_SPECULAR = SHADER_LIGHT_SPECULAR,
    ST_MATERIAL_EMISSION = SHADER_LIGHT_EMISSION,
    ST_MATERIAL_SHININESS = SHADER_LIGHT_SHININESS,
    ST_MATERIAL_INDEXES,
    ST_MATERIAL_PROPERTY_COUNT,
};

/* Attributes are numbered as enum shader_input, upper halves of doubles included, and then come the
 * materials, which glBegin lets vary by vertex too. Fixed function reads material n from generic
 * input n. */
enum {
    ST_MATERIAL_COUNT = 2 * ST_MATERIAL_PROPERTY_COUNT,
    ST_ATTRIB_MATERIAL0 = SHADER_INPUT_UPPER0 + SHADER_MAX_VERTEX_ATTRIBS,
    ST_ATTRIB_COUNT = ST_ATTRIB_MATERIAL0 + ST_MATERIAL_COUNT,
};

/* `face` is 0 for the front and 1 for the back. */
#define ST_MATERIAL(property, face) (2 * (property) + (face))

typedef float st_vec4 __attribute__((vector_size(16), aligned(4)));

static inline st_vec4 vec4_from_words(uint32_t x, uint32_t y, uint32_t z, uint32_t w)
{
    return (st_vec4)(uint32_t __attribute__((vector_size(16)))){x, y, z, w};
}

static inline st_vec4 vec4_from_doubles(double x, double y)
{
    return (st_vec4)(double __attribute__((vector_size(16)))){x, y};
}

/* Where the third and fourth doubles of a generic attribute go. */
static inline unsigned attrib_upper_half(unsigned attrib)
{
    return SHADER_INPUT_UPPER0 + attrib - SHADER_INPUT_GENERIC0;
}

/* How many components are needed, when the missing ones read as (0, 0, 0, 1). */
static inline unsigned attrib_size(const union pipe_color *value)
{
    return value->u[3] != float_bits(1) ? 4 : value->u[2] ? 3 : value->u[1] ? 2 : 1;
}

/* A packed vertex holds its attributes as 32-bit words, in the order of their numbers. */
struct st_vertex_layout {
    uint8_t sizes[ST_ATTRIB_COUNT]; /* in words; 0 for an attribute that is absent */
    uint64_t attribs;               /* a mask of those that are present, and the position */
    uint32_t stride;                /* bytes */
    uint32_t count;
    struct {
        uint16_t attrib, offset;
    } members[ST_ATTRIB_COUNT];
};

/* Derives the rest of the layout from `sizes` and `attribs`. */
void vertex_layout_arrange(struct st_vertex_layout *layout);

/* Makes `range` take in `next`, which follows it, if that gives the same primitives. */
bool vertex_range_extend(struct pipe_draw_range *range, const struct pipe_draw_range *next);

/* Writes the members after the first, which is the position. It may touch the 12 bytes that follow
 * the vertex. */
static ALWAYS_INLINE void vertex_layout_pack(const struct st_vertex_layout *layout,
                                             const union pipe_color *values, uint8_t *vertex)
{
    for (uint32_t i = 1, count = layout->count; i < count; i++)
        memcpy(vertex + layout->members[i].offset, &values[layout->members[i].attrib],
               sizeof *values);
}

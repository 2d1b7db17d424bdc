/* The primitive generator: cuts a patch's domain into triangles, lines or points (OpenGL 4.6,
 * section 11.2.2).
 *
 * Coordinates are whole multiples of 2^-24, so 1 - x is exact. An edge's vertices depend only on
 * its own level and the spacing, and are the same from both ends. Patches that agree on the level
 * of an edge therefore meet without cracks. */
#pragma once

#include "pipe_state.h"

enum {
    MAX_DOMAIN_VERTICES = (PIPE_MAX_TESS_LEVEL + 1) * (PIPE_MAX_TESS_LEVEL + 1),
    MAX_DOMAIN_PRIMITIVES = 2 * PIPE_MAX_TESS_LEVEL * PIPE_MAX_TESS_LEVEL,
};

/* How one edge is cut. All but two segments are 1 / level long. */
struct subdivision {
    uint32_t segments;
    uint32_t level_bits; /* a float's, so that recipes can be compared as bytes */
};

/* All that a mesh depends on. What has no effect is zero. */
struct mesh_recipe {
    struct subdivision outer[4], inner[2];
    uint8_t domain; /* enum ir_domain; 0 for a discarded patch */
    uint8_t clockwise, points, unused;
};

/* Zeroed, it is the mesh of a discarded patch. */
struct domain_mesh {
    struct mesh_recipe recipe;
    uint32_t vertex_count, primitive_count;
    float u[MAX_DOMAIN_VERTICES], v[MAX_DOMAIN_VERTICES];
    uint16_t corners[3][MAX_DOMAIN_PRIMITIVES];
};

uint32_t tessellator_count(const struct ir_tessellation_info *info,
                           const struct pipe_tess_levels *levels);
/* Costs little if the mesh is right already. */
void tessellator_run(const struct ir_tessellation_info *info, const struct pipe_tess_levels *levels,
                     struct domain_mesh *mesh);

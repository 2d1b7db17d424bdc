/* Which vertices make each primitive of a topology.
 *
 * Corners keep the winding, and put the provoking vertex first or last as the state says. Quads
 * and polygons become triangles that all share their provoking vertex. */
#pragma once

#include "commands.h"

enum primitive_mark {
    MARK_EDGES = 7,        /* bit n: the edge from corner n to the next is one of the polygon's */
    MARK_FIRST = BIT(3),   /* the line stipple starts again */
    MARK_FLAGGED = BIT(4), /* edge flags apply */
};

struct primitive_list {
    uint32_t corners[MAX_CORNERS][PRIMITIVE_CAPACITY];
    uint8_t marks[PRIMITIVE_CAPACITY]; /* enum primitive_mark */
    uint32_t count;
    enum ir_primitive kind;
};

enum ir_primitive topology_kind(enum pipe_topology topology);
uint32_t topology_primitives(enum pipe_topology topology, uint32_t vertices);
/* Appends primitives of a range, with corners counted in vertices or indices like its start. */
void topology_append(struct primitive_list *list, const struct draw_range *range, uint32_t first,
                     uint32_t count, bool provoking_first);

/* Evaluators: polynomial maps, which give vertices to the immediate-mode path. */
#pragma once

#include "core/context.h"

/* In the order of their names, from GL_MAP1_COLOR_4. */
enum evaluator_target {
    MAP_COLOR,
    MAP_INDEX,
    MAP_NORMAL,
    MAP_TEXCOORD1,
    MAP_TEXCOORD4 = MAP_TEXCOORD1 + 3,
    MAP_VERTEX3,
    MAP_VERTEX4,
};

struct evaluator_target_info {
    uint8_t attrib, size;
    float initial[4];
};

extern const struct evaluator_target_info evaluator_targets[ST_MAP_COUNT];

static inline const float *evaluator_points(const struct st_evaluator_map *map, unsigned target)
{
    return map->points ? map->points : evaluator_targets[target].initial;
}

void evaluators_init(struct st_evaluators *evaluators);
void evaluators_destroy(struct st_evaluators *evaluators);

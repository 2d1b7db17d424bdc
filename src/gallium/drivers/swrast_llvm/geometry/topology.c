#include "topology.h"

/* A corner is at an offset from its primitive's base vertex, or is the range's first vertex. */
enum { HUB = -1, ALL = MARK_EDGES | MARK_FIRST, FLAGGED = MARK_FLAGGED };

struct pattern {
    int8_t corners[MAX_CORNERS];
    uint8_t marks;
};

/* Primitives come in pairs, an even and an odd one; `pair_step` vertices lie between pairs. */
static const struct topology {
    uint8_t kind;
    uint8_t least, step, yield; /* after `least` vertices, each `step` gives `yield` primitives */
    uint8_t pair_step;
    struct pattern last[2], first[2]; /* by provoking vertex; `first` only where it differs */
} topologies[] = {
    [PIPE_POINTS] = {IR_PRIMITIVE_POINTS, 1, 1, 1, 2, {{{0}}, {{1}}}},
    [PIPE_LINES] = {IR_PRIMITIVE_LINES, 2, 2, 1, 4, {{{0, 1}, ALL}, {{2, 3}, ALL}}},
    [PIPE_LINE_LOOP] = {IR_PRIMITIVE_LINES, 2, 1, 1, 2, {{{0, 1}}, {{1, 2}}}},
    [PIPE_LINE_STRIP] = {IR_PRIMITIVE_LINES, 2, 1, 1, 2, {{{0, 1}}, {{1, 2}}}},
    [PIPE_TRIANGLES] = {IR_PRIMITIVE_TRIANGLES,
                        3,
                        3,
                        1,
                        6,
                        {{{0, 1, 2}, ALL | FLAGGED}, {{3, 4, 5}, ALL | FLAGGED}}},
    [PIPE_TRIANGLE_STRIP] = {IR_PRIMITIVE_TRIANGLES,
                             3,
                             1,
                             1,
                             2,
                             {{{0, 1, 2}, ALL}, {{2, 1, 3}, ALL}},
                             {{{0, 1, 2}, ALL}, {{1, 3, 2}, ALL}}},
    [PIPE_TRIANGLE_FAN] = {IR_PRIMITIVE_TRIANGLES,
                           3,
                           1,
                           1,
                           2,
                           {{{HUB, 1, 2}, ALL}, {{HUB, 2, 3}, ALL}},
                           {{{1, 2, HUB}, ALL}, {{2, 3, HUB}, ALL}}},
    [PIPE_QUADS] = {IR_PRIMITIVE_TRIANGLES,
                    4,
                    4,
                    2,
                    4,
                    {{{0, 1, 3}, 5 | MARK_FIRST | FLAGGED}, {{1, 2, 3}, 3 | FLAGGED}},
                    {{{0, 1, 2}, 3 | MARK_FIRST | FLAGGED}, {{0, 2, 3}, 6 | FLAGGED}}},
    [PIPE_QUAD_STRIP] = {IR_PRIMITIVE_TRIANGLES,
                         4,
                         2,
                         2,
                         2,
                         {{{0, 1, 3}, 3 | MARK_FIRST}, {{2, 0, 3}, 5}},
                         {{{0, 1, 3}, 3 | MARK_FIRST}, {{0, 3, 2}, 6}}},
    [PIPE_POLYGON] = {IR_PRIMITIVE_TRIANGLES,
                      3,
                      1,
                      1,
                      2,
                      {{{1, 2, HUB}, 1 | FLAGGED}, {{2, 3, HUB}, 1 | FLAGGED}},
                      {{{HUB, 1, 2}, 2 | FLAGGED}, {{HUB, 2, 3}, 2 | FLAGGED}}},
    [PIPE_LINES_ADJACENCY] =
        {IR_PRIMITIVE_LINES_ADJACENCY, 4, 4, 1, 8, {{{0, 1, 2, 3}, ALL}, {{4, 5, 6, 7}, ALL}}},
    [PIPE_LINE_STRIP_ADJACENCY] =
        {IR_PRIMITIVE_LINES_ADJACENCY, 4, 1, 1, 2, {{{0, 1, 2, 3}}, {{1, 2, 3, 4}}}},
    [PIPE_TRIANGLES_ADJACENCY] = {IR_PRIMITIVE_TRIANGLES_ADJACENCY,
                                  6,
                                  6,
                                  1,
                                  12,
                                  {{{0, 1, 2, 3, 4, 5}, ALL}, {{6, 7, 8, 9, 10, 11}, ALL}}},
    [PIPE_TRIANGLE_STRIP_ADJACENCY] = {IR_PRIMITIVE_TRIANGLES_ADJACENCY,
                                       6,
                                       2,
                                       1,
                                       4,
                                       {{{0, -2, 2, 6, 4, 3}, ALL}, {{4, 0, 2, 5, 6, 8}, ALL}},
                                       {{{0, -2, 2, 6, 4, 3}, ALL}, {{2, 5, 6, 8, 4, 0}, ALL}}},
};

enum ir_primitive topology_kind(enum pipe_topology topology)
{
    return topologies[topology].kind;
}

uint32_t topology_primitives(enum pipe_topology topology, uint32_t vertices)
{
    const struct topology *t = &topologies[topology];
    if (vertices < t->least)
        return 0;
    return ((vertices - t->least) / t->step + 1) * t->yield + (topology == PIPE_LINE_LOOP);
}

static void fill_corner(uint32_t *restrict out, uint32_t count, uint32_t even, uint32_t odd,
                        uint32_t step)
{
    int4 values = {even, odd, even + step, odd + step};
    for (uint32_t i = 0; i < count; i += 4, values += 2 * (int32_t)step)
        memcpy(&out[i], &values, sizeof values);
}

/* Where a strip with adjacency has no neighbour, the vertex beside the end stands in. */
static void replace_corner(struct primitive_list *list, uint32_t index, uint32_t from, uint32_t to)
{
    for (unsigned corner = 1; corner < MAX_CORNERS; corner += 2)
        if (list->corners[corner][index] == from)
            list->corners[corner][index] = to;
}

static void mend_first(struct primitive_list *list, const struct draw_range *range, uint32_t index,
                       bool provoking_first)
{
    list->marks[index] |= MARK_FIRST;
    if (range->topology == PIPE_POLYGON)
        list->marks[index] |= provoking_first ? BIT(0) : BIT(2);
    if (range->topology == PIPE_TRIANGLE_STRIP_ADJACENCY)
        replace_corner(list, index, range->start - 2, range->start + 1);
}

static void mend_last(struct primitive_list *list, const struct draw_range *range, uint32_t index,
                      bool provoking_first)
{
    uint32_t end = range->start + (range->count & ~1u);
    if (range->topology == PIPE_LINE_LOOP)
        list->corners[1][index] = range->start;
    if (range->topology == PIPE_POLYGON)
        list->marks[index] |= provoking_first ? BIT(2) : BIT(1);
    if (range->topology == PIPE_TRIANGLE_STRIP_ADJACENCY)
        replace_corner(list, index, end, end - 1);
}

void topology_append(struct primitive_list *list, const struct draw_range *range, uint32_t first,
                     uint32_t count, bool provoking_first)
{
    const struct topology *t = &topologies[range->topology];
    const struct pattern *patterns = provoking_first && t->first[0].marks ? t->first : t->last;
    const struct pattern *leading = &patterns[first & 1], *following = &patterns[~first & 1];
    uint32_t index = list->count;
    uint32_t leading_base = range->start + first / 2 * t->pair_step;
    uint32_t following_base = range->start + (first + 1) / 2 * t->pair_step;
    for (unsigned corner = 0; corner < t->kind; corner++) {
        uint32_t *out = &list->corners[corner][index];
        if (leading->corners[corner] == HUB)
            fill_corner(out, count, range->start, range->start, 0);
        else
            fill_corner(out, count, leading_base + leading->corners[corner],
                        following_base + following->corners[corner], t->pair_step);
    }
    uint64_t marks = (leading->marks | following->marks << 8) * UINT64_C(0x0001000100010001);
    for (uint32_t i = 0; i < count; i += sizeof marks)
        memcpy(&list->marks[index + i], &marks, sizeof marks);
    if (first == 0)
        mend_first(list, range, index, provoking_first);
    if (first + count == range->primitives)
        mend_last(list, range, index + count - 1, provoking_first);
    list->count += count;
    list->kind = t->kind;
}

#include "u_span_set.h"

static uint32_t gap_between(struct span a, struct span b)
{
    uint32_t begin = MIN(a.end, b.end), end = MAX(a.begin, b.begin);
    return end > begin ? end - begin : 0;
}

void span_set_add(struct span_set *set, struct span span)
{
    struct span *nearest = NULL;
    uint32_t least_gap = UINT32_MAX;
    for (uint32_t i = 0; i < set->count && least_gap; i++) {
        uint32_t gap = gap_between(set->spans[i], span);
        if (gap <= least_gap) {
            least_gap = gap;
            nearest = &set->spans[i];
        }
    }
    if (!nearest || (least_gap && set->count < SPAN_SET_CAPACITY))
        set->spans[set->count++] = span;
    else
        *nearest = (struct span){MIN(nearest->begin, span.begin), MAX(nearest->end, span.end)};
}

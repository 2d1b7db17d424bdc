/* Where each varying lies in a stored vertex. Stages agree on it by holding the same set. */
#pragma once

#include "ir.h"

/* A set of locations (4 * slot + component). A vertex stores them in ascending order, in rows of
 * four words. */
struct varying_layout {
    uint64_t bits[4];
};

static inline void layout_add(struct varying_layout *layout, unsigned location)
{
    layout->bits[location / 64] |= BIT64(location % 64);
}

static inline void layout_add_slot(struct varying_layout *layout, unsigned slot)
{
    for (unsigned component = 0; component < 4; component++)
        layout_add(layout, 4 * slot + component);
}

static inline bool layout_has(const struct varying_layout *layout, unsigned location)
{
    return layout->bits[location / 64] >> location % 64 & 1;
}

/* How many of the locations are below `location`. */
static inline unsigned layout_index(const struct varying_layout *layout, unsigned location)
{
    unsigned index = 0;
    for (unsigned word = 0; word < location / 64; word++)
        index += __builtin_popcountll(layout->bits[word]);
    if (location % 64)
        index += __builtin_popcountll(layout->bits[location / 64] << (64 - location % 64));
    return index;
}

static inline unsigned layout_stride(const struct varying_layout *layout)
{
    return 4 * ALIGN_UP(layout_index(layout, 4 * IR_SLOT_COUNT), 4);
}

/* Which bytes of each constant buffer a shader can read. A draw copies no others, and keeps the
 * two windows apart, so that a new matrix does not cost a copy of the large array beside it. */
#pragma once

#include "ir.h"

/* Empty unless `end` is above `begin`. */
struct byte_window {
    uint32_t begin, end;
};

struct buffer_reads {
    struct byte_window fixed;   /* at known offsets. Draws supply all of it, so it goes unchecked */
    struct byte_window indexed; /* at any other */
};

static inline uint32_t window_size(struct byte_window window)
{
    return window.end > window.begin ? window.end - window.begin : 0;
}

static inline struct byte_window window_join(struct byte_window a, struct byte_window b)
{
    if (!window_size(a) || !window_size(b))
        return window_size(a) ? a : b;
    return (struct byte_window){MIN(a.begin, b.begin), MAX(a.end, b.end)};
}

static inline bool window_holds_word(struct byte_window window, uint32_t offset)
{
    return offset >= window.begin && (uint64_t)offset + sizeof(uint32_t) <= window.end;
}

/* `reads` has one zeroed item for each buffer. */
void buffer_reads_gather(const struct ir_program *program, struct buffer_reads *reads);

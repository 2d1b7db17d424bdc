/* A few spans that cover every position that was added, and others where that needs fewer spans.
 * A zeroed set is empty. */
#pragma once

#include "u_macros.h"

enum { SPAN_SET_CAPACITY = 6 };

struct span {
    uint32_t begin, end;
};

struct span_set {
    uint32_t count;
    struct span spans[SPAN_SET_CAPACITY]; /* in no order, and they may overlap */
};

void span_set_add(struct span_set *set, struct span span);

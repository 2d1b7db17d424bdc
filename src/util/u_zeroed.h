/* Zeroed memory for buffers and images, from any thread.
 *
 * Touching a fresh page costs many times what clearing it does, and programs that make and delete
 * objects in every frame would do little else. So the large blocks that were freed last are kept,
 * up to ZEROED_SPARE_BYTES in the whole process, for requests of about their size. They go when
 * no block is in use any more. */
#pragma once

#include "u_macros.h"

enum { ZEROED_SPARE_BYTES = 40 << 20, HUGE_PAGE = 2 << 20 };

struct zeroed_block {
    void *start; /* NULL if there is none */
    size_t capacity;
};

/* With `unset`, a kept block comes as it was left. */
struct zeroed_block zeroed_allocate(size_t size, bool unset);
void zeroed_free(struct zeroed_block block);

/* Growable arrays of any type. A zeroed one is empty; free its `items` with ARRAY_FREE.
 * Growing moves the items. When memory runs out the array is left as it was. */
#pragma once

#include "u_macros.h"

#include <stdlib.h>

#define ARRAY_OF(type)          \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/* Makes room for `total` items in all; false when memory runs out. */
#define ARRAY_RESERVE(array, total)  \
    ((total) <= (array)->capacity || \
     array_grow(&(array)->items, &(array)->capacity, total, sizeof *(array)->items))
/* Appends an item; false when memory runs out. */
#define ARRAY_PUSH(array, ...)                   \
    (ARRAY_RESERVE(array, (array)->count + 1) && \
     ((array)->items[(array)->count] = (__VA_ARGS__), (array)->count++, true))
#define ARRAY_FREE(array) (free((array)->items), memset(array, 0, sizeof *(array)))

bool array_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size);

#include "u_array.h"

bool array_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size)
{
    void **items = items_pointer;
    size_t doubled = MAX(2 * *capacity, 8);
    size_t count = MAX(needed, doubled);
    void *grown = reallocarray(*items, count, item_size);
    if (!grown)
        return false;
    *items = grown;
    *capacity = count;
    return true;
}

/* Tables from names to the functions of a front end, for its GetProcAddress. */
#pragma once

#include "st_api.h"

struct entry_point {
    const char *name;
    st_proc function;
};

#define ENTRY_POINT(function) {#function, (st_proc)function},
#define ENTRY_ALIAS(name, function) {#name, (st_proc)function},

/* The index of `name`, or -1. */
static inline int entry_point_index(const struct entry_point *table, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(table[i].name, name) == 0)
            return (int)i;
    return -1;
}

static inline st_proc entry_point_find(const struct entry_point *table, size_t count,
                                       const char *name)
{
    int index = entry_point_index(table, count, name);
    return index < 0 ? NULL : table[index].function;
}

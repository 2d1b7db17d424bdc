/* The facts of GLX_MESA_query_renderer, which DRI loaders ask for in the same order. */
#pragma once

#include "st_api.h"

#define RENDERER_VENDOR "Indium"

enum renderer_fact {
    RENDERER_VENDOR_ID,
    RENDERER_DEVICE_ID,
    RENDERER_VERSION, /* three numbers */
    RENDERER_ACCELERATED,
    RENDERER_MEMORY_MEGABYTES,
    RENDERER_UNIFIED_MEMORY,
    RENDERER_PREFERS_CORE,
    RENDERER_CORE_VERSION, /* two numbers, as are the rest */
    RENDERER_COMPAT_VERSION,
    RENDERER_ES1_VERSION,
    RENDERER_ES2_VERSION,
};

/* False or NULL if there is no such fact. */
bool renderer_query_integer(enum renderer_fact fact, unsigned *values);
const char *renderer_query_string(enum renderer_fact fact);

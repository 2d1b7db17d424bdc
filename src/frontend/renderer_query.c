#include "renderer_query.h"

#include <stdlib.h>
#include <unistd.h>

static bool answer(unsigned *values, unsigned value)
{
    values[0] = value;
    return true;
}

static bool answer_api_version(unsigned *values, enum st_api api)
{
    values[1] = st_max_version(api) % 10;
    return answer(values, st_max_version(api) / 10);
}

static bool answer_own_version(unsigned *values)
{
    char *rest = INDIUM_VERSION;
    for (unsigned i = 0; i < 3; i++)
        values[i] = strtoul(rest + (i > 0), &rest, 10);
    return true;
}

bool renderer_query_integer(enum renderer_fact fact, unsigned *values)
{
    switch (fact) {
    case RENDERER_VENDOR_ID:
    case RENDERER_DEVICE_ID:
        return answer(values, UINT32_MAX);
    case RENDERER_VERSION:
        return answer_own_version(values);
    case RENDERER_ACCELERATED:
        return answer(values, false);
    case RENDERER_MEMORY_MEGABYTES:
        return answer(values, (uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) >> 20);
    case RENDERER_UNIFIED_MEMORY:
        return answer(values, true);
    case RENDERER_PREFERS_CORE:
        return answer(values, st_max_version(ST_API_CORE) != 0);
    case RENDERER_CORE_VERSION:
        return answer_api_version(values, ST_API_CORE);
    case RENDERER_COMPAT_VERSION:
        return answer_api_version(values, ST_API_COMPAT);
    case RENDERER_ES1_VERSION:
        return answer_api_version(values, ST_API_ES1);
    case RENDERER_ES2_VERSION:
        return answer_api_version(values, ST_API_ES2);
    }
    return false;
}

const char *renderer_query_string(enum renderer_fact fact)
{
    if (fact == RENDERER_VENDOR_ID)
        return RENDERER_VENDOR;
    return fact == RENDERER_DEVICE_ID ? st_renderer_name() : NULL;
}

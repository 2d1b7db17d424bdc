/* Looks up the names of functions and enums. */
#include "names.h"

#include <stdlib.h>

const char *mapi_slot_name(unsigned slot)
{
    return mapi_slot_names + mapi_slot_name_offsets[slot];
}

static int compare_slot_name(const void *name, const void *offset)
{
    return strcmp(name, mapi_slot_names + *(const uint32_t *)offset);
}

int mapi_find_slot(const char *name)
{
    const uint32_t *found =
        bsearch(name, mapi_slot_name_offsets, MAPI_SLOT_COUNT, sizeof *found, compare_slot_name);
    return found ? (int)(found - mapi_slot_name_offsets) : -1;
}

static int compare_enum(const void *key, const void *entry)
{
    GLenum wanted = *(const GLenum *)key, value = ((const struct mapi_enum *)entry)->value;
    return (wanted > value) - (wanted < value);
}

const char *mapi_enum_name(GLenum value)
{
    const struct mapi_enum *found =
        bsearch(&value, mapi_enums, mapi_enum_count, sizeof *found, compare_enum);
    return found ? mapi_enum_names + found->name_offset : NULL;
}

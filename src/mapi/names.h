/* The generated tables of names. Offsets stand in for pointers, which the loader would have to
 * relocate. */
#pragma once

#include "dispatch.h"

struct mapi_enum {
    GLenum value;
    uint32_t name_offset;
};

/* In the order of the slots, which is that of strcmp. */
extern const char mapi_slot_names[];
extern const uint32_t mapi_slot_name_offsets[MAPI_SLOT_COUNT];

/* Sorted by value. */
extern const char mapi_enum_names[];
extern const struct mapi_enum mapi_enums[];
extern const size_t mapi_enum_count;

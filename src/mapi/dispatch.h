/* Dispatch: each public gl* function jumps through the calling thread's table.
 *
 * Every name, alias or not, has a slot. A mode (no context, between glBegin and glEnd, compiling a
 * list) is a table. All tables start from mapi_refusals, so every slot is always callable. */
#pragma once

#include "gl_api.h"
#include "gl_slots.h"
#include "u_macros.h"

typedef void (*mapi_proc)(void);

struct mapi_table {
    mapi_proc slots[MAPI_SLOT_COUNT];
};

struct mapi_thread {
    const struct mapi_table *table;
    struct st_context *context;
};

/* Initial-exec, so that reading it takes one load and no call. The state tracker defines it, and
 * exports it for the libraries that export gl* functions. */
EXPORT extern __thread struct mapi_thread mapi_thread __attribute__((tls_model("initial-exec")));

enum { MAPI_MAX_PROVIDERS = 6 };

/* Which contexts offer a command or any of its aliases. */
struct mapi_availability {
    uint8_t gl, es; /* the first version; 0 for none */
    bool legacy;    /* core contexts never do */
    uint16_t extensions[MAPI_MAX_PROVIDERS];
};

enum mapi_api_bit {
    MAPI_COMPAT = BIT(0),
    MAPI_CORE = BIT(1),
    MAPI_ES2 = BIT(2),
    MAPI_ES3 = BIT(3),
    MAPI_ES31 = BIT(4),
    MAPI_ES1 = BIT(5),
};

struct mapi_extension {
    const char *name;
    uint8_t apis; /* enum mapi_api_bit */
    bool on;
    uint8_t gl, es; /* the version that it is part of; 0 for none */
};

extern const struct mapi_table mapi_entry_points, mapi_refusals;
extern const struct mapi_availability mapi_availability[MAPI_SLOT_COUNT];
extern const struct mapi_extension mapi_extensions[ST_EXTENSION_COUNT];
/* The highest complete versions, or 0. */
extern const unsigned mapi_gl_version, mapi_es_version;

const char *mapi_slot_name(unsigned slot);
/* -1 if there is no such function. */
int mapi_find_slot(const char *name);
/* NULL if the value has no name. */
const char *mapi_enum_name(GLenum value);

/* What the functions in mapi_refusals call. The state tracker supplies it. */
void mapi_refuse(unsigned slot);

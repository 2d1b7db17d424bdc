/* Fills a table of the system's libglapi, through which Mesa's loaders send GL calls. */
#include "dri_private.h"
#include "u_settings.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

static void (*set_dispatch)(void *table);
static void (*set_context)(void *context);
static st_proc *table; /* never freed: other threads may be calling through it */

static long do_nothing(void)
{
    return 0;
}

static void create_table(void)
{
    void *glapi = dlopen("libglapi.so.0", RTLD_LAZY);
    if (!glapi) {
        debug_log(DEBUG_ERRORS, "%s", dlerror());
        return;
    }
    unsigned (*get_size)(void) = dlsym(glapi, "_glapi_get_dispatch_table_size");
    int (*get_offset)(const char *) = dlsym(glapi, "_glapi_get_proc_offset");
    int (*add)(const char *const *, const char *) = dlsym(glapi, "_glapi_add_dispatch");
    set_dispatch = dlsym(glapi, "_glapi_set_dispatch");
    set_context = dlsym(glapi, "_glapi_set_context");
    if (!get_size || !get_offset || !add || !set_dispatch || !set_context)
        return;
    unsigned size = get_size();
    table = calloc(size, sizeof *table);
    if (!table)
        return;
    const char *names[2] = {NULL};
    for (unsigned i = 0; (names[0] = st_proc_name(i)); i++) {
        int offset = get_offset(names[0]);
        if (offset < 0)
            offset = add(names, "");
        /* Aliases share a slot, which keeps the plainest name: that sorts first. */
        if (offset >= 0 && (unsigned)offset < size && !table[offset])
            table[offset] = st_get_proc_address(names[0]);
    }
    for (unsigned i = 0; i < size; i++)
        if (!table[i])
            table[i] = (st_proc)do_nothing;
}

bool dri_dispatch_bind(__DRIcontext *context)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_table);
    if (!table)
        return false;
    set_context(context);
    set_dispatch(context ? table : NULL);
    return true;
}

/* Whether to offer a loader the configs with 10 bits a colour. They sort ahead of the 8-bit ones
 * that programs mean, so they are only for X screens of depth 30. */
#include "dri_private.h"
#include "u_thread.h"

#include <dlfcn.h>

#if __has_include(<xcb/xcb.h>)
#include <xcb/xcb.h>

enum { STACK_BYTES = 256 * 1024, PATIENCE_SECONDS = 1 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t answered = PTHREAD_COND_INITIALIZER;
static bool asking;
static uint32_t deep_screens;

#define XCB(name) ((__typeof__(&name))dlsym(xcb, #name))

static void *find_deep_screens(void *xcb)
{
    uint32_t found = 0;
    xcb_connection_t *connection = XCB(xcb_connect)(NULL, NULL);
    if (!XCB(xcb_connection_has_error)(connection)) {
        xcb_screen_iterator_t screens =
            XCB(xcb_setup_roots_iterator)(XCB(xcb_get_setup)(connection));
        for (unsigned i = 0; screens.rem && i < 32; i++, XCB(xcb_screen_next)(&screens))
            found |= screens.data->root_depth == 30 ? BIT(i) : 0;
    }
    XCB(xcb_disconnect)(connection);
    pthread_mutex_lock(&lock);
    deep_screens = found;
    asking = false;
    pthread_cond_broadcast(&answered);
    pthread_mutex_unlock(&lock);
    return NULL;
}

/* The loader hides its connection, so this makes one to DISPLAY. That hangs if the program has
 * grabbed the server, hence the thread. */
static bool screen_is_deep(int number)
{
    void *xcb = dlopen("libxcb.so.1", RTLD_LAZY | RTLD_NOLOAD);
    pthread_mutex_lock(&lock);
    if (xcb && !asking)
        asking = thread_start(find_deep_screens, xcb, STACK_BYTES, NULL);
    while (asking && condition_wait_for(&answered, &lock, PATIENCE_SECONDS))
        continue;
    bool deep = number >= 0 && number < 32 && deep_screens & BIT(number);
    pthread_mutex_unlock(&lock);
    return deep;
}
#else
static bool screen_is_deep(int number)
{
    return false;
}
#endif

/* GLX's loader has version 3 or more, and Wayland's 2. Of those with version 1, the ones for X11,
 * which go by the screen's visuals themselves, are those that do not invalidate. */
bool dri_wants_deep_color(const __DRIswrastLoaderExtension *loader, bool invalidates, int screen)
{
    if (!loader)
        return false;
    if (loader->base.version >= 3)
        return screen_is_deep(screen);
    return loader->base.version == 1 && !invalidates;
}

/* Entering and leaving GLX: the lock, the state kept for each display, and X errors. */
#include "glx_private.h"
#include "u_settings.h"
#include "u_thread.h"

#include <X11/Xlibint.h>
#include <stdarg.h>
#include <stdio.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
HOLD_ACROSS_FORK(lock, 0);
static struct glx_display *displays;

static _Thread_local struct call {
    const char *function;
    unsigned opcode;
    bool locked;
    int error;
    XID resource;
} call;

void glx_relock(void)
{
    if (!call.locked)
        pthread_mutex_lock(&lock);
    call.locked = true;
}

void glx_unlock(void)
{
    if (call.locked)
        pthread_mutex_unlock(&lock);
    call.locked = false;
}

static struct glx_display **find_link(const Display *xlib)
{
    struct glx_display **link = &displays;
    while (*link && (*link)->xlib != xlib)
        link = &(*link)->next;
    return link;
}

struct glx_display *glx_next_on_server(const struct glx_display *display,
                                       const struct glx_display *other)
{
    struct glx_display *next = other ? other->next : displays;
    while (next && (next->server_number != display->server_number ||
                    strcmp(next->host, display->host) != 0))
        next = next->next;
    return next;
}

static void release_drawable(void *drawable)
{
    glx_drawable_release(drawable);
}

static void free_display(struct glx_display *display)
{
    map_free(&display->drawables, release_drawable);
    for (int i = 0; i < display->screen_count; i++) {
        ARRAY_FREE(&display->screens[i].visuals);
        ARRAY_FREE(&display->screens[i].configs);
    }
    if (display->x11)
        x11_display_release(display->x11);
    free(display->host);
    free(display);
}

static int on_close(Display *xlib, XExtCodes *codes)
{
    glx_relock();
    struct glx_display **link = find_link(xlib), *display = *link;
    if (display) {
        *link = display->next;
        glx_context_forget_display(display);
        free_display(display);
    }
    glx_free_discarded();
    return 0;
}

static struct glx_display *create_display(Display *xlib)
{
    int count = ScreenCount(xlib), first_event;
    struct glx_display *display = calloc(1, sizeof *display + count * sizeof(struct glx_screen));
    if (!display)
        return NULL;
    /* Xlib runs the later hook first, so ours still has the connection. */
    display->x11 = x11_display_from_xlib(xlib);
    if (!xcb_parse_display(DisplayString(xlib), &display->host, &display->server_number, NULL))
        display->host = strdup(DisplayString(xlib));
    if (display->host && strcmp(display->host, "unix") == 0)
        *display->host = '\0';
    XExtCodes *codes = display->x11 && display->host ? XAddExtension(xlib) : NULL;
    if (!codes) {
        free_display(display);
        return NULL;
    }
    XESetCloseDisplay(xlib, codes->extension, on_close);
    XQueryExtension(xlib, "GLX", &display->major_opcode, &first_event, &display->first_error);
    display->xlib = xlib;
    display->screen_count = count;
    for (int i = 0; i < count; i++)
        display->screens[i] = (struct glx_screen){display, i};
    return display;
}

struct glx_display *glx_enter(Display *xlib, unsigned opcode, const char *function)
{
    call = (struct call){function, opcode};
    glx_relock();
    if (!xlib || *find_link(xlib))
        return *find_link(xlib);
    glx_unlock();
    struct glx_display *display = create_display(xlib);
    glx_relock();
    struct glx_display **link = find_link(xlib);
    if (!*link)
        *link = display;
    else if (display)
        free_display(display);
    return *link;
}

static void send_error(const struct glx_display *display, struct call failed)
{
    Display *xlib = display->xlib;
    int code = failed.error;
    if (code & GLX_ERROR(0))
        code = display->first_error ? display->first_error + (code & 0xff) : BadValue;
    LockDisplay(xlib);
    xError error = {.type = X_Error,
                    .errorCode = code,
                    .sequenceNumber = xlib->request,
                    .resourceID = failed.resource,
                    .minorCode = failed.opcode,
                    .majorCode = display->major_opcode};
    _XError(xlib, &error);
    UnlockDisplay(xlib);
}

void glx_leave(struct glx_display *const *display)
{
    glx_free_discarded();
    if (call.error && *display) {
        struct call failed = call;
        /* Earlier requests report first, and Xlib's count catches up with XCB's. */
        XSync((*display)->xlib, False);
        send_error(*display, failed);
    }
}

bool glx_error(int code, XID resource, const char *format, ...)
{
    char message[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    debug_log(DEBUG_ERRORS, "%s: %s", call.function, message);
    call.error = code;
    call.resource = resource;
    return false;
}

bool glx_out_of_memory(void)
{
    return glx_error(BadAlloc, None, "out of memory");
}

/* An Xvfb of the test's own, and windows on it. Screen 0 has depth 24 and screen 1 depth 8. */
#pragma once

#include "frontend_test.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

/* Starts the server and sets DISPLAY; it ends with this process. `options` is a NULL-terminated
 * list for Xvfb. If the first is "--inherit", the server sees LIBGL_DRIVERS_PATH too. */
void x_server_start(char **options);

/* A mapped window of TEST_SIZE squared, at the screen's corner. */
Window x_window_create(Display *display, const XVisualInfo *visual);
/* What the server shows. y counts from the top. */
unsigned long x_read_pixel(Display *display, Drawable drawable, int x, int y);

#include "x_server.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

static void become_server(char **options, int report)
{
    char *arguments[32] = {"Xvfb",    "-displayfd", "1",          "-nolisten", "tcp", "-noreset",
                           "-screen", "0",          "256x256x24", "-screen",   "1",   "256x256x8"};
    size_t count = 12;
    if (*options && strcmp(*options, "--inherit") == 0)
        options++;
    else
        unsetenv("LIBGL_DRIVERS_PATH");
    while (*options && count < 31)
        arguments[count++] = *options++;
    unsetenv("__GLX_VENDOR_LIBRARY_NAME");
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(report, STDOUT_FILENO);
    if (freopen("/dev/null", "w", stderr))
        execvp(arguments[0], arguments);
    _exit(1);
}

void x_server_start(char **options)
{
    int ends[2];
    char name[16] = ":";
    if (pipe(ends) != 0)
        exit(1);
    if (fork() == 0)
        become_server(options, ends[1]);
    close(ends[1]);
    FILE *report = fdopen(ends[0], "r");
    if (!report || !fgets(name + 1, sizeof name - 1, report)) {
        fputs("Xvfb did not start\n", stderr);
        exit(1);
    }
    fclose(report);
    name[strcspn(name, "\n")] = '\0';
    setenv("DISPLAY", name, 1);
}

Window x_window_create(Display *display, const XVisualInfo *visual)
{
    Window root = RootWindow(display, visual->screen);
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window =
        XCreateWindow(display, root, 0, 0, TEST_SIZE, TEST_SIZE, 0, visual->depth, InputOutput,
                      visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

unsigned long x_read_pixel(Display *display, Drawable drawable, int x, int y)
{
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    assert_non_null(image);
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return pixel & 0xffffff;
}

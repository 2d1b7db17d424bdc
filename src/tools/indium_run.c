/* indium-run: points the system's OpenGL loaders at Indium, then becomes the given program.
 *
 * The libraries are found relative to this executable, in a build folder or in an installation
 * that may have been moved. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* As env(1) has them. */
enum { EXIT_TROUBLE = 125, EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

enum route { ROUTE_GLVND = 1, ROUTE_DRI = 2 };

static const struct part {
    const char *file, *build_folder;
    const char *search_variable; /* its folder goes in front of this list */
    unsigned routes;
    bool built;
} parts[] = {
    {"libOSMesa.so.8", "src/osmesa", "LD_LIBRARY_PATH", ROUTE_GLVND | ROUTE_DRI, HAVE_OSMESA},
    {"libGLX_indium.so.0", "src/glx", "LD_LIBRARY_PATH", ROUTE_GLVND, HAVE_GLX},
    {"libEGL_indium.so.0", "src/egl", "LD_LIBRARY_PATH", ROUTE_GLVND, HAVE_EGL},
    {"swrast_dri.so", "src/dri", "LIBGL_DRIVERS_PATH", ROUTE_DRI, HAVE_DRI},
};

static const char usage[] =
    "usage: indium-run [--via glvnd|dri] PROGRAM [ARG...]\n"
    "Runs PROGRAM with Indium as its OpenGL, through GLX, EGL or OSMesa.\n\n"
    "  --via glvnd  as a libglvnd vendor (the default)\n"
    "  --via dri    as the software driver of the system's Mesa, up to 22.3\n"
    "  --version    print the version\n\n"
    "INDIUM_DEBUG=help lists the settings.\n";

__attribute__((noreturn, format(printf, 2, 3))) static void fail(int status, const char *format,
                                                                 ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("indium-run: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(status);
}

static char *join(const char *left, char separator, const char *right)
{
    char *text;
    if (asprintf(&text, "%s%c%s", left, separator, right) < 0)
        fail(EXIT_TROUBLE, "out of memory");
    return text;
}

static void set_variable(const char *name, const char *value)
{
    if (setenv(name, value, 1) != 0)
        fail(EXIT_TROUBLE, "cannot set %s: %s", name, strerror(errno));
}

static void prepend_folder(const char *name, const char *folder)
{
    if (strpbrk(folder, ":;"))
        fail(EXIT_TROUBLE, "%s cannot hold %s, which has a colon or semicolon", name, folder);
    const char *old = getenv(name);
    size_t length = strlen(folder);
    if (!old || !*old)
        set_variable(name, folder);
    else if (strncmp(old, folder, length) != 0 || (old[length] && old[length] != ':'))
        set_variable(name, join(folder, ':', old));
}

static char *own_folder(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (!path)
        fail(EXIT_TROUBLE, "cannot find where it is installed: /proc/self/exe: %s",
             strerror(errno));
    *strrchr(path, '/') = '\0';
    return path;
}

/* The absolute folder that holds `file`. */
static char *locate(const char *file, const char *build_folder)
{
    const char *home = own_folder();
    char *places[] = {join(home, '/', build_folder), join(home, '/', LIBDIR_FROM_BINDIR)};
    for (size_t i = 0; i < 2; i++) {
        char *folder = realpath(places[i], NULL);
        if (folder && access(join(folder, '/', file), R_OK) == 0)
            return folder;
    }
    fail(EXIT_TROUBLE, "%s is in neither %s nor %s; build or install Indium again", file, places[0],
         places[1]);
}

static void select_route(enum route route)
{
    /* Were the core missing, the loaders would quietly turn to another driver. */
    locate("libindium.so.0", "src/state_tracker");
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (parts[i].built && parts[i].routes & route)
            prepend_folder(parts[i].search_variable, locate(parts[i].file, parts[i].build_folder));
    if (route == ROUTE_DRI) {
        if (!HAVE_DRI)
            fail(EXIT_TROUBLE, "this build has no DRI driver; use --via glvnd");
        set_variable("__GLX_VENDOR_LIBRARY_NAME", "mesa");
        unsetenv("__EGL_VENDOR_LIBRARY_FILENAMES");
        set_variable("LIBGL_ALWAYS_SOFTWARE", "1");
        return;
    }
    if (HAVE_GLX)
        set_variable("__GLX_VENDOR_LIBRARY_NAME", "indium");
    if (HAVE_EGL)
        set_variable("__EGL_VENDOR_LIBRARY_FILENAMES",
                     join(locate("egl_indium.json", "src/egl"), '/', "egl_indium.json"));
}

static enum route parse_route(const char *name)
{
    if (name && strcmp(name, "glvnd") == 0)
        return ROUTE_GLVND;
    if (name && strcmp(name, "dri") == 0)
        return ROUTE_DRI;
    fail(EXIT_TROUBLE, "--via takes glvnd or dri");
}

int main(int argc, char **argv)
{
    enum route route = ROUTE_GLVND;
    char **next = argv + (argc > 0);
    while (*next && **next == '-') {
        const char *option = *next++;
        if (strcmp(option, "--") == 0)
            break;
        if (strcmp(option, "--help") == 0 || strcmp(option, "-h") == 0)
            return fputs(usage, stdout) < 0;
        if (strcmp(option, "--version") == 0)
            return puts("indium-run " INDIUM_VERSION) < 0;
        if (strcmp(option, "--via") == 0)
            route = parse_route(*next++);
        else if (strncmp(option, "--via=", 6) == 0)
            route = parse_route(option + 6);
        else
            fail(EXIT_TROUBLE, "unknown option %s; try --help", option);
    }
    if (!*next) {
        fputs(usage, stderr);
        return EXIT_TROUBLE;
    }
    select_route(route);
    execvp(*next, next);
    fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s", *next,
         strerror(errno));
}

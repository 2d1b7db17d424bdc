/* indium-run: points the system's OpenGL loaders at Indium, then becomes the given program. */
#include "check.h"
#include "launch.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "usage: indium-run [--via glvnd|dri] PROGRAM [ARG...]\n"
    "       indium-run --check\n"
    "Runs PROGRAM with Indium as its OpenGL, through GLX, EGL or OSMesa.\n\n"
    "  --via glvnd  as a libglvnd vendor (the default)\n"
    "  --via dri    as the software driver of the system's Mesa, up to 22.3\n"
    "  --check      try each way in, and say what works\n"
    "  --version    print the version\n\n"
    "INDIUM_DEBUG=help lists the settings.\n";

static enum route parse_route(const char *name)
{
    if (name && strcmp(name, "glvnd") == 0)
        return ROUTE_GLVND;
    if (name && strcmp(name, "dri") == 0)
        return ROUTE_DRI;
    launch_fail(EXIT_TROUBLE, "--via takes glvnd or dri");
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
        if (strcmp(option, "--check") == 0)
            return *next ? check_one_way(*next) : check_every_way();
        if (strcmp(option, "--via") == 0)
            route = parse_route(*next++);
        else if (strncmp(option, "--via=", 6) == 0)
            route = parse_route(option + 6);
        else
            launch_fail(EXIT_TROUBLE, "unknown option %s; try --help", option);
    }
    if (!*next) {
        fputs(usage, stderr);
        return EXIT_TROUBLE;
    }
    launch_select(route);
    execvp(*next, next);
    launch_fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s", *next,
                strerror(errno));
}

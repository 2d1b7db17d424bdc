/* indium-run: points the system's OpenGL loaders at Indium, then becomes the given program. */
#include "check.h"
#include "launch.h"
#include "probe.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "usage: indium-run [--via glvnd|dri] PROGRAM [ARG...]\n"
    "       indium-run [--via glvnd|dri] --check [WAY...]\n"
    "       indium-run [--via glvnd|dri] --env\n"
    "       indium-run --probe WAY\n"
    "Runs PROGRAM with Indium as its OpenGL, through GLX, EGL or OSMesa.\n\n"
    "  --via glvnd  as a libglvnd vendor (the default)\n"
    "  --via dri    as the software driver of the system's Mesa, up to 22.3\n"
    "  --check      try each way in, and say what works\n"
    "  --env        print the variables that choose Indium, as NAME=VALUE\n"
    "  --probe      try one way in the environment as it is\n"
    "  --version    print the version\n\n"
    "The ways are EGL (no display), EGL-X11, EGL-Wayland, EGL-KMS, GLX and OSMesa.\n"
    "INDIUM_DEBUG=help indium-run --check lists the settings.\n";

struct options {
    enum { RUN, CHECK, PRINT_VARIABLES, PROBE } action;
    enum route route; /* 0 if none was given */
    char **words;     /* what follows the options */
};

static enum route parse_route(const char *name)
{
    if (name && strcmp(name, "glvnd") == 0)
        return ROUTE_GLVND;
    if (name && strcmp(name, "dri") == 0)
        return ROUTE_DRI;
    launch_fail(EXIT_TROUBLE, "--via takes glvnd or dri");
}

static struct options parse_options(char **next)
{
    struct options options = {RUN};
    while (*next && **next == '-') {
        const char *option = *next++;
        if (strcmp(option, "--") == 0)
            break;
        if (strcmp(option, "--help") == 0 || strcmp(option, "-h") == 0)
            exit(fputs(usage, stdout) < 0);
        if (strcmp(option, "--version") == 0)
            exit(puts("indium-run " INDIUM_VERSION) < 0);
        if (strcmp(option, "--check") == 0)
            options.action = CHECK;
        else if (strcmp(option, "--env") == 0)
            options.action = PRINT_VARIABLES;
        else if (strcmp(option, "--probe") == 0)
            options.action = PROBE;
        else if (strcmp(option, "--via") == 0)
            options.route = parse_route(*next++);
        else if (strncmp(option, "--via=", 6) == 0)
            options.route = parse_route(option + 6);
        else
            launch_fail(EXIT_TROUBLE, "unknown option %s; try --help", option);
    }
    options.words = next;
    return options;
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argv + (argc > 0));
    char **words = options.words;
    enum route route = options.route ? options.route : ROUTE_GLVND;
    if (options.action == CHECK)
        return !check_ways(words, options.route ? route : ROUTE_GLVND | ROUTE_DRI);
    if (options.action == PROBE && words[0] && !words[1] && !options.route)
        return !way_probe(way_named(words[0]));
    if (options.action == PRINT_VARIABLES && !words[0]) {
        launch_select(route);
        launch_print_variables();
        return fflush(stdout) == 0 ? 0 : EXIT_TROUBLE;
    }
    if (options.action != RUN || !words[0]) {
        fputs(usage, stderr);
        return EXIT_TROUBLE;
    }
    launch_select(route);
    execvp(words[0], words);
    launch_fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s", words[0],
                strerror(errno));
}

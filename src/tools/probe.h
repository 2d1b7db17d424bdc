/* The ways in which a program can reach Indium, and a trial of each in this process.
 *
 * Libraries are opened by name, as an application's would be, so indium-run itself needs none of
 * them, nor the headers of any window system. */
#pragma once

#include <stdbool.h>

struct way {
    const char *name;
    unsigned routes;             /* enum route: those that can lead here */
    unsigned built_routes;       /* those that this build has the parts for */
    const char *server_variable; /* names the display server, if one is needed */
    const char *(*bind)(void);   /* makes a context current, or says why it cannot */
};

enum { WAY_COUNT = 6 };
extern const struct way ways[WAY_COUNT];

/* Ends the process with a message if there is no such way. */
const struct way *way_named(const char *name);
/* What this machine lacks for the way to be worth trying, or NULL. */
const char *way_obstacle(const struct way *way);
/* Draws in the environment as it is. Prints one line: the renderer and its versions, or "failed: "
 * with the cause and its cure. Call it once in a process. */
bool way_probe(const struct way *way);

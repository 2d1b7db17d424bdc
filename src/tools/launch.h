/* Points the system's OpenGL loaders at Indium, by setting this process's environment.
 *
 * The libraries are found relative to the executable, in a build folder or in an installation that
 * may have been moved. These functions end the process with a message when they cannot go on. */
#pragma once

/* As env(1) has them. */
enum { EXIT_TROUBLE = 125, EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

enum route { ROUTE_GLVND = 1, ROUTE_DRI = 2 };

__attribute__((noreturn, format(printf, 2, 3))) void launch_fail(int status, const char *format,
                                                                 ...);
/* The text is never freed. */
__attribute__((format(printf, 1, 2))) char *launch_format(const char *format, ...);
/* Why the route cannot work on this system, or NULL. */
const char *launch_obstacle(enum route route);
void launch_select(enum route route);
/* Prints NAME=VALUE for each variable that launch_select has set. */
void launch_print_variables(void);

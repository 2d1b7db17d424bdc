/* indium-run --check. Both functions print what they find, and return an exit status. */
#pragma once

/* Tries each interface by each route, in a process of its own. */
int check_every_way(void);
/* Tries "GLX", "EGL" or "OSMesa" in the environment as it is. */
int check_one_way(const char *name);

/* The rules for versions and profiles that every way of creating a context shares. */
#pragma once

#include "st_api.h"

/* Sets desc->version, and turns desc->api into the API that serves it: there is no core profile
 * before OpenGL 3.2, and OpenGL ES 1 is an API of its own. False, with a message under
 * INDIUM_DEBUG=errors, if no such version exists or it cannot be forward-compatible. */
bool context_version_set(struct st_context_desc *desc, int major, int minor);

/* Identifies this build of the library, for data that must not outlive it. */
#pragma once

#include "u_macros.h"

/* A hash of the version and, if the linker wrote one, the build id of the file that holds this. */
uint64_t build_id(void);

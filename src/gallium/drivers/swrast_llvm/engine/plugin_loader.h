/* Finds the LLVM plug-in, relative to the library that holds this code, and opens it. */
#pragma once

#include "plugin.h"

/* A number that differs between builds of the plug-in, found without loading it; 0 if missing. */
uint64_t plugin_build_id(void);
/* Loads it for the life of the process. On failure, returns NULL and says why in `error`. */
compile_fn *plugin_load(char *error, size_t error_size);

/* Links the ELF object that LLVM makes of a kernel into one position-independent block. */
#pragma once

#include "plugin.h"

/* Fills in the code's bytes and size, and returns NULL; or else returns what is wrong. */
const char *link_object(const void *file, struct machine_code *code);

/* Makes the allocations of statically linked code fail, one at a time. */
#pragma once

#include <stdint.h>

/* `work` returns a digest of its result, or 0 if it ran out of memory. It runs once for each of its
 * allocations, with that one failing, and must give 0 or the usual digest, and leak nothing. */
void assert_survives_each_failure(uint64_t (*work)(const void *data), const void *data);

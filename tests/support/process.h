/* Looks at the test's own process, and takes things away from it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A number from /proc/self/status, such as "VmRSS" (in KiB) or "Threads". */
long process_status(const char *field);
unsigned count_threads_named(const char *name);
unsigned count_open_files(void);
bool maps_contain(const char *text);

/* As a hardened service's policy would. Both last for the life of the process. */
void refuse_executable_memory(void);
void refuse_threads(void);

/* Sets the soft limit RLIMIT_AS or RLIMIT_DATA this many bytes above what is in use. */
void limit_memory(int resource, uint64_t headroom);
void lift_memory_limit(int resource);

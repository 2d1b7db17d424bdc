/* How many CPUs the process may keep busy. */
#pragma once

/* The least that the affinity mask and the quotas of the process's cgroup and of those above it
 * allow, rounded up; at least 1. `root` goes before /proc and /sys: "" except in tests. */
unsigned usable_cpus(const char *root);

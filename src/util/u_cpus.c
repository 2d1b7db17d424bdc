#include "u_cpus.h"

#include "u_macros.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_KERNEL_CPUS = 8192 };

static long cpus_in_affinity_mask(void)
{
    cpu_set_t sets[MAX_KERNEL_CPUS / CPU_SETSIZE];
    return sched_getaffinity(0, sizeof sets, sets) == 0 ? CPU_COUNT_S(sizeof sets, sets) : 1;
}

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* Reads up to two numbers from a file; if there is no file they stay as they are. */
static void read_numbers(const char *folder, const char *name, long *first, long *second)
{
    char line[64], *end;
    FILE *file = open_in(folder, name);
    if (!file)
        return;
    if (fgets(line, sizeof line, file)) {
        *first = strtol(line, &end, 10);
        if (second)
            *second = strtol(end, NULL, 10);
    }
    fclose(file);
}

/* A group without a quota says "max" or -1. */
static long cpus_in_quota(const char *folder, bool version2)
{
    long quota = 0, period = 0;
    read_numbers(folder, version2 ? "cpu.max" : "cpu.cfs_quota_us", &quota,
                 version2 ? &period : NULL);
    if (quota > 0 && !version2)
        read_numbers(folder, "cpu.cfs_period_us", &period, NULL);
    return quota > 0 && period > 0 ? (quota - 1) / period + 1 : LONG_MAX;
}

/* A container may see only the last part of its group's path, mounted as the top; the walk upwards
 * ends there. */
static long cpus_in_quotas(const char *root, const char *group, bool version2)
{
    char folder[PATH_MAX];
    size_t top =
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s", root, version2 ? "" : "/cpu");
    if (top + strlen(group) >= sizeof folder)
        return LONG_MAX;
    snprintf(folder + top, sizeof folder - top, "%s", strcmp(group, "/") == 0 ? "" : group);
    long cpus = LONG_MAX;
    for (;;) {
        long allowed = cpus_in_quota(folder, version2);
        cpus = MIN(cpus, allowed);
        char *slash = strrchr(folder + top, '/');
        if (!slash)
            return cpus;
        *slash = '\0';
    }
}

static bool lists_cpu(char *controllers)
{
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

unsigned usable_cpus(const char *root)
{
    long cpus = cpus_in_affinity_mask();
    FILE *groups = open_in(root, "proc/self/cgroup");
    /* Each line is NUMBER:CONTROLLERS:PATH, with no controllers in version 2. */
    for (char line[PATH_MAX]; groups && fgets(line, sizeof line, groups);) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        bool version2 = group && !*controllers;
        if (version2 || (group && lists_cpu(controllers))) {
            long allowed = cpus_in_quotas(root, group, version2);
            cpus = MIN(cpus, allowed);
        }
    }
    if (groups)
        fclose(groups);
    return MAX(cpus, 1);
}

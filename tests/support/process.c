#include "process.h"
#include "u_macros.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

static void require(bool condition, const char *what)
{
    if (!condition) {
        perror(what);
        abort();
    }
}

/* Leaves the first line that holds `text` in `line`. */
static bool find_line(const char *path, const char *text, char line[PATH_MAX])
{
    FILE *file = fopen(path, "r");
    bool found = false;
    while (file && !found && fgets(line, PATH_MAX, file))
        found = strstr(line, text) != NULL;
    if (file)
        fclose(file);
    return found;
}

long process_status(const char *field)
{
    char line[PATH_MAX];
    require(find_line("/proc/self/status", field, line), field);
    return strtol(line + strlen(field) + 1, NULL, 10);
}

unsigned count_threads_named(const char *name)
{
    glob_t files;
    char line[PATH_MAX];
    unsigned count = 0;
    require(glob("/proc/self/task/*/comm", 0, NULL, &files) == 0, "glob");
    for (size_t i = 0; i < files.gl_pathc; i++)
        count += find_line(files.gl_pathv[i], name, line);
    globfree(&files);
    return count;
}

unsigned count_open_files(void)
{
    glob_t files;
    require(glob("/proc/self/fd/*", 0, NULL, &files) == 0, "glob");
    unsigned count = files.gl_pathc;
    globfree(&files);
    return count;
}

bool maps_contain(const char *text)
{
    char line[PATH_MAX];
    return find_line("/proc/self/maps", text, line);
}

/* The call fails with `error` whenever the argument has any of the bits. */
static void refuse_call(unsigned number, unsigned argument, uint32_t bits, unsigned error)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS,
                 offsetof(struct seccomp_data, args) + argument * sizeof(uint64_t)),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, bits, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog filter = {ARRAY_SIZE(code), code};
    require(!prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) &&
                !prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter),
            "seccomp");
}

void refuse_executable_memory(void)
{
    refuse_call(SYS_mprotect, 2, PROT_EXEC, EPERM);
}

void refuse_threads(void)
{
    /* A filter cannot read clone3's flags; without that call, the C library uses clone. */
    refuse_call(SYS_clone3, 1, UINT32_MAX, ENOSYS);
    refuse_call(SYS_clone, 0, CLONE_THREAD, EAGAIN);
}

static void set_soft_limit(int resource, rlim_t bytes)
{
    struct rlimit limit;
    getrlimit(resource, &limit);
    limit.rlim_cur = MIN(bytes, limit.rlim_max);
    require(!setrlimit(resource, &limit), "setrlimit");
}

void limit_memory(int resource, uint64_t headroom)
{
    uint64_t used = process_status(resource == RLIMIT_AS ? "VmSize" : "VmData");
    set_soft_limit(resource, used * 1024 + headroom);
}

void lift_memory_limit(int resource)
{
    set_soft_limit(resource, RLIM_INFINITY);
}

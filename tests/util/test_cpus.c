/* The size of the pool, under affinity masks and in mock trees of cgroups. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "u_cpus.h"
#include "u_settings.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOCK_CPUS = 64 };

static bool mock_affinity;

int __real_sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set);
int __wrap_sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set);

int __wrap_sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set)
{
    if (!mock_affinity)
        return __real_sched_getaffinity(pid, size, set);
    CPU_ZERO_S(size, set);
    for (unsigned cpu = 0; cpu < MOCK_CPUS; cpu++)
        CPU_SET_S(2000 + cpu, size, set);
    return 0;
}

/* `files` is a shell command, in which `put PATH TEXT` writes a file below /sys/fs/cgroup. */
static unsigned cpus_with(const char *groups, const char *files)
{
    char root[] = "/tmp/indium-test-XXXXXX", command[1024];
    assert_non_null(mkdtemp(root));
    snprintf(command, sizeof command,
             "set -e; cd %s; mkdir -p proc/self sys/fs/cgroup; echo '%s' >proc/self/cgroup;"
             "cd sys/fs/cgroup; put() { mkdir -p $(dirname $1); echo $2 >$1; }; %s",
             root, groups, files);
    assert_int_equal(system(command), 0);
    mock_affinity = true;
    unsigned cpus = usable_cpus(root);
    mock_affinity = false;
    snprintf(command, sizeof command, "rm -r %s", root);
    assert_int_equal(system(command), 0);
    return cpus;
}

static void the_tightest_quota_above_the_process_counts(void **state)
{
    assert_int_equal(cpus_with("0::/", "put cpu.max '250000 100000'"), 3);
    assert_int_equal(cpus_with("0::/a/b/c", "put a/cpu.max '400000 100000'; put a/b/cpu.max "
                                            "'800000 100000'; put a/b/c/cpu.max 'max 100000';"
                                            "put a/other/cpu.max '1 100000'"),
                     4);
    assert_int_equal(cpus_with("0::/a", "put a/cpu.max '1000 100000'"), 1);
}

static void version_1_has_quotas_too(void **state)
{
    const char *own = "put cpu/a/cpu.cfs_quota_us 500000; put cpu/a/cpu.cfs_period_us 100000";
    assert_int_equal(cpus_with("3:cpuset:/b\n2:cpuacct,cpu:/a\n0::/", own), 5);
    assert_int_equal(cpus_with("3:cpuset:/a\n2:cpu:/b", own), MOCK_CPUS);
    assert_int_equal(cpus_with("2:cpu,cpuacct:/container/1234", "put cpu/cpu.cfs_quota_us 200000;"
                                                                "put cpu/cpu.cfs_period_us 100000"),
                     2);
}

static void without_a_quota_the_mask_counts(void **state)
{
    assert_int_equal(cpus_with("0::/a", "put a/cpu.max 'max 100000'"), MOCK_CPUS);
    assert_int_equal(cpus_with("1:cpu:/", "put cpu/cpu.cfs_quota_us -1"), MOCK_CPUS);
    assert_int_equal(cpus_with("junk\n::\n:", "put cpu.max '5 0'"), MOCK_CPUS);
}

static void a_process_on_one_cpu_gets_one_thread(void **state)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    unsetenv("INDIUM_THREADS");
    assert_int_equal(settings_get()->threads, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_quota_above_the_process_counts),
        cmocka_unit_test(version_1_has_quotas_too),
        cmocka_unit_test(without_a_quota_the_mask_counts),
        cmocka_unit_test(a_process_on_one_cpu_gets_one_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

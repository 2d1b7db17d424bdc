/* The worker pool: across forks, when idle, and beside large thread-local storage. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "process.h"
#include "u_pool.h"
#include "u_settings.h"
#include "u_thread.h"

#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* More than a worker's stack, out of which the C library takes it. */
static _Thread_local volatile char large_storage[2 << 20];

struct counting_queue {
    struct work_queue queue;
    atomic_uint runs[5000];
};

static void count_run(struct work_queue *queue, unsigned item, unsigned worker)
{
    CONTAINER_OF(queue, struct counting_queue, queue)->runs[item]++;
}

static bool all_ran_once(struct counting_queue *counting)
{
    pool_finish(&counting->queue, ARRAY_SIZE(counting->runs));
    for (size_t i = 0; i < ARRAY_SIZE(counting->runs); i++)
        if (counting->runs[i] != 1)
            return false;
    return true;
}

static void assert_child_succeeds(pid_t child)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void each_item_runs_once_on_both_sides_of_a_fork(void **state)
{
    for (int round = 0; round < 20; round++) {
        struct counting_queue counting = {{count_run}};
        for (unsigned count = 1; count < 4000; count += 7)
            pool_publish(&counting.queue, count);
        pid_t child = fork();
        if (child == 0)
            _exit(!all_ran_once(&counting));
        assert_true(all_ran_once(&counting));
        assert_child_succeeds(child);
    }
}

static atomic_uint arrivals;
static atomic_bool signals_reach_workers, faults_are_blocked;

/* Returns only when every thread has an item. */
static void meet(struct work_queue *queue, unsigned item, unsigned worker)
{
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    if (worker && !(sigismember(&blocked, SIGINT) && sigismember(&blocked, SIGALRM)))
        signals_reach_workers = true;
    if (sigismember(&blocked, SIGSEGV) || sigismember(&blocked, SIGSYS) ||
        sigismember(&blocked, SIGBUS))
        faults_are_blocked = true;
    large_storage[item] = 1;
    for (arrivals++; arrivals < settings_get()->threads;)
        usleep(100);
}

static void use_every_thread(void)
{
    arrivals = 0;
    pool_finish(&(struct work_queue){meet}, settings_get()->threads);
}

static void workers_block_signals_but_their_own(void **state)
{
    use_every_thread();
    assert_false(signals_reach_workers);
    assert_false(faults_are_blocked);
}

static void a_child_forgets_the_queues_of_other_threads(void **state)
{
    static struct counting_queue orphan = {{count_run}};
    pool_publish(&orphan.queue, 1);
    pid_t child = fork();
    if (child == 0) {
        memset(&orphan, 0x5a, sizeof orphan); /* as when a dead thread's stack is used again */
        use_every_thread();
        usleep(1000);
        _exit(0);
    }
    assert_true(all_ran_once(&orphan));
    assert_child_succeeds(child);
}

static double cpu_seconds_of_other_threads(void)
{
    struct timespec all, own;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &all);
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &own);
    return (all.tv_sec - own.tv_sec) + (all.tv_nsec - own.tv_nsec) * 1e-9;
}

static void idle_workers_use_no_cpu_then_end_and_come_back(void **state)
{
    use_every_thread();
    double before = cpu_seconds_of_other_threads();
    while (count_threads_named("indium-worker"))
        usleep(100 * 1000);
    double used = cpu_seconds_of_other_threads() - before;
    print_message("idle workers used %.1f ms of CPU in %d s\n", used * 1e3, THREAD_IDLE_SECONDS);
    assert_true(used < 0.05 * THREAD_IDLE_SECONDS);
    use_every_thread();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_item_runs_once_on_both_sides_of_a_fork),
        cmocka_unit_test(workers_block_signals_but_their_own),
        cmocka_unit_test(a_child_forgets_the_queues_of_other_threads),
        cmocka_unit_test(idle_workers_use_no_cpu_then_end_and_come_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

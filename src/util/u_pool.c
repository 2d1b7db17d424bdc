#include "u_pool.h"

#include "u_clock.h"
#include "u_fpmode.h"
#include "u_settings.h"
#include "u_thread.h"

#include <sched.h>

/* Waking a sleeper costs about this much, so a thread first polls for as long. */
enum { POLL_NS = 100 * 1000, WORKER_STACK_SIZE = 1024 * 1024 };

static struct {
    pthread_mutex_t lock;
    pthread_cond_t work_arrived, worker_left;
    struct work_queue *queues;
    bool has_thread[MAX_THREADS];
    unsigned busy_count;
    bool refusal_logged;
    atomic_bool staffed; /* every worker is running, or could not be started */
    atomic_bool paused;
    atomic_uint sleepers;
    atomic_uint generation; /* changes whenever there may be new work */
} pool = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER};

/* Polls for a short while, and says whether the value changed. Yielding lets an X server or a
 * compile that shares the core go first. */
static bool poll_for_change(atomic_uint *value, unsigned old)
{
    for (uint64_t start = clock_ns(); *value == old; sched_yield())
        if (clock_ns() - start > POLL_NS)
            return false;
    return true;
}

static bool run_one(struct work_queue *queue, unsigned worker)
{
    unsigned item = queue->claimed;
    do {
        if (item >= queue->published)
            return false;
    } while (!atomic_compare_exchange_weak(&queue->claimed, &item, item + 1));
    queue->run(queue, item, worker);
    return true;
}

static struct work_queue *find_work(void)
{
    struct work_queue *queue = pool.paused ? NULL : pool.queues;
    while (queue && queue->claimed >= queue->published)
        queue = queue->next;
    return queue;
}

/* This and `idle` are entered and left with the lock held. */
static void visit(struct work_queue *queue, unsigned worker)
{
    queue->visitors++;
    pool.busy_count++;
    pthread_mutex_unlock(&pool.lock);
    while (!pool.paused && run_one(queue, worker))
        continue;
    pthread_mutex_lock(&pool.lock);
    pool.busy_count--;
    queue->visitors--;
    pthread_cond_broadcast(&pool.worker_left);
}

/* False if no work came for so long that the worker should end. */
static bool idle(unsigned generation)
{
    pthread_mutex_unlock(&pool.lock);
    poll_for_change(&pool.generation, generation);
    pthread_mutex_lock(&pool.lock);
    pool.sleepers++;
    while (pool.generation == generation &&
           condition_wait_for(&pool.work_arrived, &pool.lock, THREAD_IDLE_SECONDS))
        continue;
    pool.sleepers--;
    return pool.generation != generation;
}

static void *worker_main(void *number)
{
    unsigned worker = (uintptr_t)number;
    fpmode_enter();
    pthread_setname_np(pthread_self(), "indium-worker");
    pthread_mutex_lock(&pool.lock);
    for (;;) {
        unsigned generation = pool.generation;
        struct work_queue *queue = find_work();
        if (queue)
            visit(queue, worker);
        else if (!idle(generation))
            break;
    }
    pool.staffed = pool.has_thread[worker] = false;
    pthread_mutex_unlock(&pool.lock);
    return NULL;
}

/* A child must not inherit a half-run item. */
static void before_fork(void)
{
    pthread_mutex_lock(&pool.lock);
    pool.paused = true;
    while (pool.busy_count)
        condition_wait(&pool.worker_left, &pool.lock);
}

static void after_fork_in_parent(void)
{
    pool.paused = false;
    pool.generation++;
    pthread_cond_broadcast(&pool.work_arrived);
    pthread_mutex_unlock(&pool.lock);
}

/* The queues of other threads are orphans here, and may lie on stacks that will be used again. This
 * thread's own are attached again when it next publishes. */
static void after_fork_in_child(void)
{
    for (; pool.queues; pool.queues = pool.queues->next)
        pool.queues->attached = false;
    memset(pool.has_thread, 0, sizeof pool.has_thread);
    pool.staffed = false;
    pool.sleepers = 0;
    pthread_cond_init(&pool.work_arrived, NULL);
    pthread_cond_init(&pool.worker_left, NULL);
    after_fork_in_parent();
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

static void start_workers(void)
{
    pthread_mutex_lock(&pool.lock);
    pool.staffed = true;
    for (uintptr_t worker = 1; worker < settings_get()->threads; worker++) {
        if (!pool.has_thread[worker] &&
            !thread_start(worker_main, (void *)worker, WORKER_STACK_SIZE, NULL)) {
            if (!pool.refusal_logged)
                debug_log(DEBUG_ERRORS, "could start only %u worker threads", (unsigned)worker - 1);
            pool.refusal_logged = true;
            break;
        }
        pool.has_thread[worker] = true;
    }
    pthread_mutex_unlock(&pool.lock);
}

static void attach(struct work_queue *queue)
{
    pthread_mutex_lock(&pool.lock);
    queue->next = pool.queues;
    pool.queues = queue;
    queue->attached = true;
    pthread_mutex_unlock(&pool.lock);
}

static void detach(struct work_queue *queue)
{
    for (unsigned visitors; (visitors = queue->visitors);)
        if (!poll_for_change(&queue->visitors, visitors))
            break;
    pthread_mutex_lock(&pool.lock);
    while (queue->visitors)
        condition_wait(&pool.worker_left, &pool.lock);
    struct work_queue **link = &pool.queues;
    while (*link != queue)
        link = &(*link)->next;
    *link = queue->next;
    queue->attached = false;
    pthread_mutex_unlock(&pool.lock);
}

void pool_publish(struct work_queue *queue, unsigned count)
{
    if (UNLIKELY(!pool.staffed))
        start_workers();
    if (!queue->attached)
        attach(queue);
    queue->published = count;
    pool.generation++;
    if (pool.sleepers) {
        pthread_mutex_lock(&pool.lock);
        pthread_mutex_unlock(&pool.lock);
        pthread_cond_broadcast(&pool.work_arrived);
    }
}

bool pool_help(struct work_queue *queue)
{
    return run_one(queue, 0);
}

void pool_wait(struct work_queue *queue, unsigned count)
{
    /* A single item is not worth waking anyone for. */
    if (count > queue->claimed + 1)
        pool_publish(queue, count);
    queue->published = count;
    while (run_one(queue, 0))
        continue;
    if (queue->attached)
        detach(queue);
}

void pool_finish(struct work_queue *queue, unsigned count)
{
    pool_wait(queue, count);
    queue->published = queue->claimed = 0;
}

/* The background thread that compiles kernels, and the queue that feeds it.
 *
 * Every call into LLVM is made on this thread, which has a deep stack, blocks all signals and runs
 * in the default floating-point mode. Exit does not wait for it (but see exit_guard.h), and dlclose
 * leaves the library mapped. A fork waits for the current compile, so that the child inherits
 * a compiler at rest. The thread ends when idle, and is started again when it is needed. */
#include "disk_cache.h"
#include "exit_guard.h"
#include "kernel.h"
#include "plugin_loader.h"
#include "u_clock.h"
#include "u_fpmode.h"
#include "u_thread.h"

#include <stdlib.h>

enum { STACK_SIZE = 16 << 20, FORK_PATIENCE_SECONDS = 5 };

static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct kernel *wanted;
    bool thread_started, busy, forking;
    atomic_bool unusable;
    compile_fn *compile; /* the thread's own */
} compiler = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

void engine_lock(void)
{
    pthread_mutex_lock(&compiler.lock);
}

void engine_unlock(void)
{
    pthread_mutex_unlock(&compiler.lock);
}

bool engine_can_compile(void)
{
    return !compiler.unusable;
}

/* The message comes first, since a program may exit as soon as it sees the result. */
static void give_up(const char *reason)
{
    static atomic_flag told = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&told))
        debug_log(DEBUG_ERRORS, "shaders will be interpreted, which is slower: %s", reason);
    compiler.unusable = true;
}

static void install(struct kernel *kernel, const struct machine_code *code)
{
    if (!kernel_map_code(kernel, code))
        give_up("the system refuses executable memory");
}

static bool cache_key_of(const struct kernel *kernel, struct cache_key *key)
{
    if (!settings_get()->disk_cache || !plugin_build_id())
        return false;
    *key = disk_cache_key(kernel->hash, plugin_build_id(), settings_get()->isa);
    return true;
}

static void load_from_cache(struct kernel *kernel)
{
    struct cache_key key;
    if (!cache_key_of(kernel, &key))
        return;
    struct machine_code code;
    if (!disk_cache_load(&key, &code)) {
        engine_stats.cache_misses++;
        return;
    }
    engine_stats.cache_hits++;
    install(kernel, &code);
    free(code.bytes);
    enum kernel_state warm = KERNEL_WARM;
    atomic_compare_exchange_strong(&kernel->state, &warm, KERNEL_SETTLED);
}

void compiler_try_cache(struct kernel *kernel)
{
    enum kernel_state cold = KERNEL_COLD;
    if (!atomic_compare_exchange_strong(&kernel->state, &cold, KERNEL_WARM))
        return;
    /* Reading a file is a cancellation point, and this may be the program's thread in mid-tile. */
    int cancellable;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    load_from_cache(kernel);
    pthread_setcancelstate(cancellable, NULL);
}

static bool load_llvm(void)
{
    if (compiler.compile)
        return true;
    char error[512];
    uint64_t start = clock_ns();
    compiler.compile = plugin_load(error, sizeof error);
    engine_stats.load_ns += clock_ns() - start;
    exit_guard_renew();
    if (!compiler.compile)
        give_up(error);
    return compiler.compile;
}

static void compile(struct kernel *kernel)
{
    if (kernel->code || compiler.unusable || !load_llvm())
        return;
    struct compile_job job = {
        .kernel = kernel->program,
        .isa = settings_get()->isa,
        .listing = debug_enabled(DEBUG_IR) && debug_enabled(DEBUG_PERF) ? stderr : NULL,
    };
    uint64_t start = clock_ns();
    enum compile_status status = compiler.compile(&job);
    engine_stats.compile_ns += clock_ns() - start;
    exit_guard_renew();
    if (status == COMPILE_FATAL) {
        give_up(job.error);
    } else if (status == COMPILE_FAILED) {
        debug_log(DEBUG_ERRORS, "%s will be interpreted: %s", kernel->program->name, job.error);
    } else {
        engine_stats.compiled++;
        install(kernel, &job.code);
        struct cache_key key;
        if (cache_key_of(kernel, &key))
            disk_cache_store(&key, &job.code);
        free(job.code.bytes);
    }
}

void compiler_forget(struct kernel *kernel)
{
    if (kernel->state != KERNEL_WANTED)
        return;
    struct kernel **link = &compiler.wanted;
    while (*link && *link != kernel)
        link = &(*link)->next_wanted;
    if (*link)
        *link = kernel->next_wanted;
}

static struct kernel *take_hottest(void)
{
    struct kernel *hottest = compiler.wanted;
    for (struct kernel *kernel = hottest; kernel; kernel = kernel->next_wanted)
        if (kernel->work > hottest->work)
            hottest = kernel;
    compiler_forget(hottest);
    hottest->references++;
    return hottest;
}

/* NULL if none came for so long that the thread should end. */
static struct kernel *wait_for_kernel(void)
{
    engine_lock();
    while (!compiler.wanted || compiler.forking)
        if (!condition_wait_for(&compiler.changed, &compiler.lock, THREAD_IDLE_SECONDS) &&
            !compiler.wanted)
            break;
    struct kernel *kernel = compiler.wanted ? take_hottest() : NULL;
    compiler.thread_started = compiler.busy = kernel != NULL;
    engine_unlock();
    return kernel;
}

static void *compiler_main(void *unused)
{
    fpmode_enter();
    pthread_setname_np(pthread_self(), "indium-compiler");
    for (struct kernel *kernel; (kernel = wait_for_kernel());) {
        compile(kernel);

        engine_lock();
        kernel->state = KERNEL_SETTLED;
        compiler.busy = false;
        pthread_cond_broadcast(&compiler.changed);
        engine_unlock();
        kernel_release(kernel);
    }
    return NULL;
}

static bool start_thread(void)
{
    if (!compiler.thread_started)
        compiler.thread_started = thread_start(compiler_main, NULL, STACK_SIZE, NULL);
    if (!compiler.thread_started)
        give_up("no thread could be started for the compiler");
    return compiler.thread_started;
}

void compiler_request(struct kernel *kernel, bool wait)
{
    engine_lock();
    enum kernel_state warm = KERNEL_WARM;
    if (start_thread() && atomic_compare_exchange_strong(&kernel->state, &warm, KERNEL_WANTED)) {
        kernel->next_wanted = compiler.wanted;
        compiler.wanted = kernel;
        pthread_cond_broadcast(&compiler.changed);
    }
    while (wait && kernel->state == KERNEL_WANTED && !compiler.unusable)
        condition_wait(&compiler.changed, &compiler.lock);
    engine_unlock();
}

void compiler_stop(void)
{
    compiler.unusable = true;
    engine_lock();
    while (compiler.busy)
        condition_wait(&compiler.changed, &compiler.lock);
    engine_unlock();
}

/* The wait is bounded because the forking thread may hold the loader's lock, which dlopen needs. */
static void before_fork(void)
{
    engine_lock();
    compiler.forking = true;
    while (compiler.busy &&
           condition_wait_for(&compiler.changed, &compiler.lock, FORK_PATIENCE_SECONDS))
        continue;
}

static void after_fork_in_parent(void)
{
    compiler.forking = false;
    pthread_cond_broadcast(&compiler.changed);
    engine_unlock();
}

static void after_fork_in_child(void)
{
    for (; compiler.wanted; compiler.wanted = compiler.wanted->next_wanted)
        compiler.wanted->state = KERNEL_WARM;
    compiler.unusable |= compiler.busy;
    compiler.thread_started = compiler.busy = compiler.forking = false;
    pthread_cond_init(&compiler.changed, NULL);
    engine_unlock();
}

/* Registered before the pool's handlers, so run after them: its workers may need the lock in order
 * to finish their items. Without a priority, the order would be the linker's choice. */
__attribute__((constructor(101))) static void watch_forks(void)
{
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

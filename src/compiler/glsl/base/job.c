#include "job.h"

#include "u_fpmode.h"
#include "u_thread.h"

enum {
    CALLER_STACK_BYTES = 24 << 10,
    BORROWED_STACK_BYTES = 1 << 20,
    LARGE_STACK_BYTES = 60 << 20,
    STACK_MARGIN_BYTES = 256 << 10, /* for the calls that do not check */
};

enum outcome { OUTCOME_DONE = 1, OUTCOME_NO_MEMORY, OUTCOME_NO_STACK };

struct attempt {
    struct job *job;
    void (*work)(struct job *job, void *data);
    void *data;
    size_t stack_budget;
    enum outcome outcome;
};

static enum outcome run_until_escape(const struct attempt *attempt)
{
    switch (setjmp(attempt->job->escape)) {
    case 0:
        attempt->work(attempt->job, attempt->data);
        return OUTCOME_DONE;
    case OUTCOME_NO_MEMORY:
        return OUTCOME_NO_MEMORY;
    case OUTCOME_NO_STACK:
        return OUTCOME_NO_STACK;
    default:
        return OUTCOME_DONE;
    }
}

static void *run_attempt(void *data)
{
    struct attempt *attempt = data;
    struct job *job = attempt->job;
    memset(job, 0, sizeof *job);
    job->stack_floor = (uintptr_t)__builtin_frame_address(0) - attempt->stack_budget;
    job->has_large_stack = attempt->stack_budget == LARGE_STACK_BYTES;

    fpmode saved = fpmode_enter();
    attempt->outcome = run_until_escape(attempt);
    /* Only now does a builder tell that it ran out of memory, and that its constants were false. */
    struct ir_program *leftover = job->builder ? ir_finish(job->builder) : NULL;
    if (job->builder && !leftover)
        attempt->outcome = OUTCOME_NO_MEMORY;
    ir_free(leftover);
    fpmode_leave(saved);

    arena_free(&job->scratch);
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        if (job->programs[stage] && (attempt->outcome != OUTCOME_DONE || job->error_count)) {
            ir_free(job->programs[stage]);
            job->programs[stage] = NULL;
        }
    }
    if (attempt->outcome != OUTCOME_DONE)
        arena_free(&job->kept);
    return NULL;
}

/* If no thread can be started, the rest of the caller's stack has to do. */
static void run_on_large_stack(struct attempt *attempt)
{
    pthread_t thread;
    attempt->stack_budget = LARGE_STACK_BYTES;
    if (thread_start(run_attempt, attempt, LARGE_STACK_BYTES + STACK_MARGIN_BYTES, &thread)) {
        thread_join(thread);
        return;
    }
    size_t left = thread_stack_left();
    if (left > STACK_MARGIN_BYTES) {
        attempt->stack_budget = MIN(left - STACK_MARGIN_BYTES, BORROWED_STACK_BYTES);
        run_attempt(attempt);
    }
}

bool job_run(struct job *job, void (*work)(struct job *job, void *data), void *data)
{
    struct attempt attempt = {job, work, data, CALLER_STACK_BYTES};
    run_attempt(&attempt);
    if (attempt.outcome == OUTCOME_NO_STACK)
        run_on_large_stack(&attempt);
    return attempt.outcome == OUTCOME_DONE;
}

void job_stop(struct job *job)
{
    longjmp(job->escape, OUTCOME_DONE);
}

void job_out_of_memory(struct job *job)
{
    longjmp(job->escape, OUTCOME_NO_MEMORY);
}

void job_out_of_stack(struct job *job)
{
    if (!job->has_large_stack)
        longjmp(job->escape, OUTCOME_NO_STACK);
    job_log(job, "error: expressions, statements and calls are nested too deeply\n");
    job->error_count++;
    job_stop(job);
}

void *job_alloc(struct job *job, struct arena *arena, size_t count, size_t size)
{
    void *memory = arena_calloc(arena, MAX(count, 1), size);
    if (!memory)
        job_out_of_memory(job);
    return memory;
}

void *job_keep(struct job *job, const void *data, size_t size)
{
    return size ? memcpy(KEEP(job, char, size), data, size) : NULL;
}

void *job_grow(struct job *job, void *items, uint32_t *capacity, size_t item_size)
{
    uint32_t count = *capacity;
    *capacity = count ? 2 * count : 4;
    void *grown = job_alloc(job, &job->scratch, *capacity, item_size);
    return count ? memcpy(grown, items, count * item_size) : grown;
}

static size_t formatted_size(const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    return (size_t)MAX(length, 0) + 1;
}

char *job_format(struct job *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = formatted_size(format, arguments);
    char *text = KEEP(job, char, size);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void job_vlog(struct job *job, const char *format, va_list arguments)
{
    size_t size = formatted_size(format, arguments);
    if (job->log_length + size > job->log_capacity) {
        job->log_capacity = 2 * (job->log_length + size);
        char *grown = KEEP(job, char, job->log_capacity);
        job->log = job->log ? memcpy(grown, job->log, job->log_length) : grown;
    }
    vsnprintf(job->log + job->log_length, size, format, arguments);
    job->log_length += size - 1;
}

void job_log(struct job *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    job_vlog(job, format, arguments);
    va_end(arguments);
}

void job_count_error(struct job *job)
{
    if (++job->error_count < LIMIT_MESSAGES)
        return;
    job_log(job, "error: stopping after %d errors\n", LIMIT_MESSAGES);
    job_stop(job);
}

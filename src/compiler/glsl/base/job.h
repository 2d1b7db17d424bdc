/* One run of the compiler or the linker: its memory, its log and its way out.
 *
 * Everything that a job allocates is recorded in it, so job_stop may unwind from any depth, and
 * allocation never returns NULL. A job starts on the caller's stack and uses little of it; one
 * that needs more starts again on a thread with a large stack. */
#pragma once

#include "glsl.h"
#include "ir_builder.h"
#include "u_arena.h"

#include <setjmp.h>
#include <stdarg.h>

/* docs/shaders.md states these. */
enum {
    LIMIT_SOURCE_BYTES = 16 << 20,
    LIMIT_IDENTIFIER_LENGTH = 32768,
    LIMIT_ES_IDENTIFIER_LENGTH = 1024,
    LIMIT_NESTING = 4096,
    LIMIT_EXPRESSION_DEPTH = 32768,
    LIMIT_STRUCT_NESTING = 32,
    LIMIT_MACRO_TOKENS = 4 << 20,
    LIMIT_MEMBERS = 4096,
    LIMIT_PARAMETERS = 256,
    LIMIT_OVERLOADS = 1024,
    LIMIT_TYPE_COMPONENTS = 1 << 20, /* of anything but a storage block */
    /* With room to spare, because a storage block that is too large fails only to link. */
    LIMIT_TYPE_WORDS = SHADER_MAX_STORAGE_BLOCK_SIZE / 2,
    LIMIT_CONSTANT_COMPONENTS = 16 << 20,
    LIMIT_INLINED_SIZE = 2 << 20,
    LIMIT_MOVED_COMPONENTS = 32 << 20,
    LIMIT_ARRAY_COMPONENTS = 256 << 10,
    LIMIT_REFLECTION_BYTES = 256 << 20,
    LIMIT_RESOURCES = 1 << 20, /* in one interface */
    LIMIT_MESSAGES = 50,
};

struct job {
    struct arena kept;    /* becomes the result's */
    struct arena scratch; /* freed when the job ends */
    struct ir_builder *builder;
    struct ir_program *programs[GLSL_STAGE_COUNT];
    char *log; /* in `kept`, or NULL while empty */
    size_t log_length, log_capacity;
    unsigned error_count;
    uintptr_t stack_floor;
    bool has_large_stack;
    jmp_buf escape;
};

/* Runs `work`, perhaps twice. Afterwards the caller owns `kept`, `log` and `programs`, unless
 * memory ran out: then nothing is left and the result is false. */
bool job_run(struct job *job, void (*work)(struct job *job, void *data), void *data);
/* Ends the job early. The log should say why. */
_Noreturn void job_stop(struct job *job);
_Noreturn void job_out_of_memory(struct job *job);
_Noreturn void job_out_of_stack(struct job *job);

/* Every cycle of recursive calls whose depth the source text decides must pass through this. */
static inline void job_check_stack(struct job *job)
{
    if (UNLIKELY((uintptr_t)__builtin_frame_address(0) < job->stack_floor))
        job_out_of_stack(job);
}

void *job_alloc(struct job *job, struct arena *arena, size_t count, size_t size);
/* Zeroed memory. */
#define KEEP(job, type, count) ((type *)job_alloc(job, &(job)->kept, count, sizeof(type)))
#define SCRATCH(job, type, count) ((type *)job_alloc(job, &(job)->scratch, count, sizeof(type)))
/* These copy to `kept`. */
void *job_keep(struct job *job, const void *data, size_t size);
char *job_format(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);

void job_log(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);
void job_vlog(struct job *job, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Counts an error that has been logged, and stops the job after too many. */
void job_count_error(struct job *job);

/* Growable arrays in scratch memory. A zeroed one is empty. */
#define LIST_OF(type)             \
    struct {                      \
        type *items;              \
        uint32_t count, capacity; \
    }
#define LIST_PUSH(job, list, ...)                                                             \
    do {                                                                                      \
        __typeof__(*(list)->items) pushed_ = (__VA_ARGS__);                                   \
        if ((list)->count == (list)->capacity)                                                \
            (list)->items = job_grow(job, (list)->items, &(list)->capacity, sizeof(pushed_)); \
        (list)->items[(list)->count++] = pushed_;                                             \
    } while (0)
#define LIST_KEEP(job, list) job_keep(job, (list)->items, (list)->count * sizeof *(list)->items)

void *job_grow(struct job *job, void *items, uint32_t *capacity, size_t item_size);

/* A hash table in scratch memory, from byte strings to pointers. A zeroed one is empty. */
struct table {
    struct table_entry *entries;
    uint32_t count, capacity;
};

/* The key's value, which starts as NULL. The key is not copied, and the result is valid until the
 * next call. */
void **table_slot(struct job *job, struct table *table, const void *key, size_t size);
/* NULL if absent. */
void *table_get(const struct table *table, const void *key, size_t size);

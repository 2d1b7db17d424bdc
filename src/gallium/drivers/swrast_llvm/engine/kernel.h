/* The engine's own view of a kernel, and the ways in which it gets compiled code. */
#pragma once

#include "engine.h"
#include "interp.h"
#include "plugin.h"

#include <stdatomic.h>

/* A kernel only moves down this list, except that a fork empties the child's queue. */
enum kernel_state {
    KERNEL_COLD,
    KERNEL_WARM,    /* the disk cache has been asked */
    KERNEL_WANTED,  /* waiting for the compiler, or being compiled */
    KERNEL_SETTLED, /* it has code, or never will */
};

struct kernel {
    kernel_fn *_Atomic code; /* set once, after the two sizes */
    uint32_t code_size, scratch_size;
    struct interp_code *_Atomic interp;         /* set once, on first need */
    struct continuation *_Atomic continuations; /* a list that only grows */
    struct phased_kernel *phases;               /* unless NULL, the only member that is used */
    struct ir_program *program;
    uint64_t hash[2];
    _Atomic enum kernel_state state;
    _Atomic uint64_t work; /* interpreted so far, in operations times lanes */

    /* Under engine_lock. */
    unsigned references;
    struct kernel *next_wanted;

    uint32_t function_count;
    struct kernel **functions;
};

struct engine_stats {
    _Atomic uint64_t kernels, decoded, compiled, cache_hits, cache_misses;
    _Atomic uint64_t load_ns, compile_ns, work;
};
extern struct engine_stats engine_stats;

/* Loses the block's contents if it has to grow. False when memory runs out. */
bool scratch_reserve(struct scratch_block *block, size_t size);

/* Guards the table of kernels and the compiler's queue. Never held for long. */
void engine_lock(void);
void engine_unlock(void);

/* Maps the kernel's code from the disk cache, if it is there. */
void compiler_try_cache(struct kernel *kernel);
/* Has the background thread settle the kernel; of those that wait, the one with most work first. */
void compiler_request(struct kernel *kernel, bool wait);
/* Waits for the running compile, and starts no other. */
void compiler_stop(void);
/* Takes a dying kernel out of the queue. Needs engine_lock. */
void compiler_forget(struct kernel *kernel);

/* Makes `code` the kernel's, unless it has some. False if the system refuses executable memory. */
bool kernel_map_code(struct kernel *kernel, const struct machine_code *code);
void kernel_unmap_code(struct kernel *kernel);

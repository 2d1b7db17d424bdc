/* Runs IR kernels, by interpreter or as compiled code; both give the same bits.
 *
 * A launch runs a kernel's lanes in no particular order or grouping, except that a quad stays
 * together; with barriers or atomics they run in step, as ir_phases.h says. Any thread may launch
 * any kernel, several at once. Launches expect Indium's floating-point mode. */
#pragma once

#include "ir.h"
#include "watch.h"

/* Lane counts are multiples of this. */
enum { ENGINE_LANE_MULTIPLE = 16 };

struct kernel;

struct scratch_block {
    void *memory;
    size_t size;
};

struct launch_memory {
    uint8_t *data;
    uint32_t size;
};

/* What the arguments of a kernel with atomics start with. */
struct launch_memories {
    const struct launch_memory *table;
    uint8_t *shared;
};

/* Launches whose arguments lie `stride` bytes apart. */
struct launch_batch {
    const void *arguments;
    size_t stride;
    uint32_t count, lane_count;
};

/* A place in the order of batches. Those with lower numbers must be running, or done. */
struct launch_turn {
    _Atomic uint64_t *now;
    uint64_t mine;
};

/* What one thread's launches work with. Zeroed, it is empty. */
struct engine_scratch {
    struct scratch_block frame, function; /* for calls */
    struct scratch_block launch;
    struct scratch_block phases;
    struct watch *watch; /* of the launches that follow, set by the caller; may be NULL */
};

/* Consumes `program`, a result of ir_prepare_kernel that may be NULL. Programs with the same code
 * share one counted kernel. NULL when memory runs out. */
struct kernel *kernel_create(struct ir_program *program);
/* The same, for a program that is still to be prepared, and may have barriers and atomics. */
struct kernel *kernel_build(struct ir_program *program);
/* No launch of it by this owner may be running. Accepts NULL. */
void kernel_release(struct kernel *kernel);
/* False if the watch is abandoned, with the lanes run in part; or if memory runs out. */
bool kernel_launch(struct kernel *kernel, const void *arguments, uint32_t lane_count,
                   struct engine_scratch *scratch);
/* The same for a batch. Its operations that are `in_turn` run launch by launch, after those of all
 * earlier batches; the rest may overlap. The turn passes on even after a failure. */
bool kernel_launch_in_turn(struct kernel *kernel, const struct launch_batch *batch,
                           const struct launch_turn *turn, struct engine_scratch *scratch);
void engine_scratch_free(struct engine_scratch *scratch);

/* False once it is known that LLVM is missing or has failed, so that no more kernels get code. */
bool engine_can_compile(void);

/* Prints the process's kernel, compile and cache counts under INDIUM_DEBUG=stats. */
void engine_log_stats(void);

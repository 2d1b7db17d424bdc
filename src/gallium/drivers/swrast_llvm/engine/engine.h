/* Runs IR kernels, by interpreter or as compiled code; both give the same bits.
 *
 * A launch runs a kernel's lanes in no particular order or grouping, except that a quad stays
 * together. Any thread may launch any kernel, several at once. Launches expect Indium's
 * floating-point mode. */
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

/* What one thread's launches work with. Zeroed, it is empty. */
struct engine_scratch {
    struct scratch_block frame, function; /* for calls */
    struct scratch_block launch;
    struct watch *watch; /* of the launches that follow, set by the caller; may be NULL */
};

/* Consumes `program`, a result of ir_prepare_kernel that may be NULL. Programs with the same code
 * share one counted kernel. NULL when memory runs out. */
struct kernel *kernel_create(struct ir_program *program);
/* No launch of it by this owner may be running. Accepts NULL. */
void kernel_release(struct kernel *kernel);
/* False if the watch is abandoned, with the lanes run in part; or if memory runs out. */
bool kernel_launch(struct kernel *kernel, const void *arguments, uint32_t lane_count,
                   struct engine_scratch *scratch);
void engine_scratch_free(struct engine_scratch *scratch);

/* False once it is known that LLVM is missing or has failed, so that no more kernels get code. */
bool engine_can_compile(void);

/* Prints the process's kernel, compile and cache counts under INDIUM_DEBUG=stats. */
void engine_log_stats(void);

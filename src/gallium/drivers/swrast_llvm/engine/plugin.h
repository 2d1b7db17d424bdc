/* The interface between the core library and the LLVM plug-in.
 *
 * The plug-in turns a kernel into a block of bytes that runs at any page-aligned address and refers
 * to nothing outside itself. Mapping and caching the block is the core's job. */
#pragma once

#include "ir.h"
#include "launch.h"
#include "u_settings.h"

#include <sys/mman.h>

/* The block's first byte is this function. `scratch` is aligned to 64 bytes. False if the launch
 * was abandoned. */
typedef bool kernel_fn(const struct launch *launch, void *scratch);

struct machine_code {
    void *bytes; /* from malloc */
    uint32_t size, scratch_size;
};

struct compile_job {
    const struct ir_program *kernel;
    enum isa isa;
    FILE *listing; /* gets the assembly, unless NULL */

    struct machine_code code;
    char error[200]; /* why there is no code */
};

enum compile_status {
    COMPILE_DONE,
    COMPILE_FAILED,
    COMPILE_FATAL, /* the plug-in must not be called again */
};

/* One call at a time, on a thread with a deep stack. */
typedef enum compile_status compile_fn(struct compile_job *job);

struct compiler_plugin {
    const char *version; /* INDIUM_VERSION */
    unsigned op_count;   /* IR_OP_COUNT */
    compile_fn *compile;
};

#define PLUGIN_SYMBOL "indium_compiler_plugin"

enum { MEMORY_TO_COMPILE = 128 << 20 };

/* Asked before a step in which LLVM could not survive a failed allocation. */
static inline bool memory_to_spare(size_t size)
{
    void *probe = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return probe != MAP_FAILED && munmap(probe, size) == 0;
}

/* Executable memory for compiled kernels. A page is writable, then executable, never both. */
#include "kernel.h"

#include "u_file_limit.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <unistd.h>

/* perf looks for the names of generated code in this file. */
static void tell_perf(const struct kernel *kernel)
{
    char path[32];
    snprintf(path, sizeof path, "/tmp/perf-%d.map", (int)getpid());
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        return;
    enum { LONGEST_LINE = 256 };
    if (file_size_allowed(lseek(file, 0, SEEK_END) + LONGEST_LINE))
        dprintf(file, "%" PRIxPTR " %x %s %08x\n", (uintptr_t)kernel->code, kernel->code_size,
                kernel->program->name, (unsigned)kernel->hash[0]);
    close(file);
}

bool kernel_map_code(struct kernel *kernel, const struct machine_code *code)
{
    char *pages =
        mmap(NULL, code->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        return false;
    memcpy(pages, code->bytes, code->size);
    __builtin___clear_cache(pages, pages + code->size);
    bool executable = mprotect(pages, code->size, PROT_READ | PROT_EXEC) == 0;

    engine_lock();
    bool taken = executable && !kernel->code;
    if (taken) {
        kernel->code_size = code->size;
        kernel->scratch_size = code->scratch_size;
        kernel->code = (kernel_fn *)pages;
    }
    engine_unlock();

    if (!taken)
        munmap(pages, code->size);
    else if (debug_enabled(DEBUG_PERF))
        tell_perf(kernel);
    return executable;
}

void kernel_unmap_code(struct kernel *kernel)
{
    /* perf's file cannot say that an address has been reused. */
    if (kernel->code && !debug_enabled(DEBUG_PERF))
        munmap((void *)kernel->code, kernel->code_size);
}

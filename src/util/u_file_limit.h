/* `ulimit -f`. To pass it, even with a memfd, raises SIGXFSZ, which would end the program. */
#pragma once

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/resource.h>

/* Whether a file may grow to this size. Sets errno if not. */
static inline bool file_size_allowed(uint64_t size)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || size <= limit.rlim_cur)
        return true;
    errno = EFBIG;
    return false;
}

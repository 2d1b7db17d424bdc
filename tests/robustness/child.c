#include "child.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 600 };

uint64_t run_in_child(uint64_t (*scenario)(unsigned run), unsigned run)
{
    uint64_t *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    assert_true(shared != MAP_FAILED);
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        setenv("CMOCKA_TEST_ABORT", "1", 1); /* or the child would go on to the next test */
        alarm(PATIENCE_SECONDS);
        *shared = scenario(run);
        exit(EXIT_SUCCESS);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    uint64_t result = *shared;
    munmap(shared, sizeof *shared);
    if (status != 0)
        fail_msg("run %u: %s", run, WIFEXITED(status) ? "failed" : strsignal(WTERMSIG(status)));
    return result;
}

void use_settings(const char *engine, unsigned threads)
{
    char number[16];
    snprintf(number, sizeof number, "%u", threads);
    setenv("INDIUM_ENGINE", engine, 1);
    setenv("INDIUM_THREADS", number, 1);
}

unsigned count_argument(int argc, char **argv, unsigned fallback)
{
    return argc > 1 ? strtoul(argv[1], NULL, 10) : fallback;
}

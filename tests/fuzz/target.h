/* What each fuzz target defines. It is linked with libFuzzer, or with seeded.c. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Aborts if Indium breaks a promise, and otherwise returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
/* Calls `add` for each input that fuzzing should start from. */
void list_seeds(void (*add)(const void *data, size_t size));

static inline void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "%s\n", what);
        abort();
    }
}

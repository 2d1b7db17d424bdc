/* The libFuzzer target. An input is a program's shaders, each after a byte 1, 2 or 3 that gives its
 * stage plus one; after a byte 4 comes the name of a varying to record. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Aborts if the compiler breaks a promise. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

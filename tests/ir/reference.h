/* A plain interpreter for kernels, against which the passes are checked. */
#pragma once

#include "ir.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { REFERENCE_MAX_LANES = 16, REFERENCE_LOOP_BUDGET = 40000 };

/* Runs `count` lanes in step. A group of one lane can run any kernel that has no quad operations;
 * a larger group needs a prepared one, and fails the test if a uniform value is not uniform.
 * False if the kernel abandons the launch. */
bool reference_run(const struct ir_program *kernel, void *arguments, unsigned first_lane,
                   unsigned count);

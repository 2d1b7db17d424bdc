/* Programs that between them use most of the language. Mutation and failed allocations start here.
 */
#pragma once

#include "harness.h"

extern const struct test_shader sample_programs[][MAX_SHADERS];
extern const unsigned sample_program_count;

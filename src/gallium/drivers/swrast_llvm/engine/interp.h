/* The interpreter: runs a kernel one operation at a time, each over a step of up to 256 lanes.
 *
 * Registers live in the launch's scratch memory. A wide register has a word for each lane of the
 * step, or a pointer for each quad; quad-rate words are simply repeated. A narrow register is one
 * vector that holds a uniform word in every lane, or one pointer. Bools are all ones or zeros. A
 * long takes two registers in a row: its low words, and its high words. */
#pragma once

#include "ir.h"
#include "launch.h"
#include "u_simd.h"

struct interp_code;

/* Free the result with free(). NULL when memory runs out. */
struct interp_code *interp_decode(const struct ir_program *kernel);
size_t interp_scratch_size(const struct interp_code *code);
/* `scratch` is aligned to 64 bytes. */
void interp_run(const struct interp_code *code, const struct launch *launch, void *scratch);

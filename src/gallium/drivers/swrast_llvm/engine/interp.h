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
struct interp_op;

/* A launch in progress. */
struct interp_step {
    const struct launch *launch;
    uint32_t first_lane, lanes;
    uint32_t wide_stride; /* bytes from one wide register to the next */
    uint32_t repeated;    /* operations that loops have run again, in the last interp_advance */
    uint32_t pause_at;
    ir_value loop; /* at whose top the step has paused */
    bool abandoned;

    const struct interp_code *code;
    const struct interp_op *next; /* NULL between steps */
    char *registers;
};

enum interp_status { INTERP_FINISHED, INTERP_PAUSED, INTERP_ABANDONED };

/* Free the result with free(). NULL when memory runs out. */
struct interp_code *interp_decode(const struct ir_program *kernel);
size_t interp_scratch_size(const struct interp_code *code);

/* Runs a whole launch, in steps of at most `most_lanes`. `scratch` is aligned to 64 bytes. False if
 * the launch was abandoned. */
bool interp_run(const struct interp_code *code, const struct launch *launch, void *scratch,
                uint32_t most_lanes);

/* The same in pieces: begin, and for each step, advance until it no longer pauses. */
void interp_begin(struct interp_step *step, const struct interp_code *code,
                  const struct launch *launch, void *scratch);
bool interp_next_step(struct interp_step *step, uint32_t most_lanes);
/* Pauses at the first top of a loop at which `repeated` has reached `pause_at`. */
enum interp_status interp_advance(struct interp_step *step, uint32_t pause_at);

/* The arguments of a continuation. The last two are `registers`, moved back so that the step's
 * first lane, or quad, finds its own place in a wide one. */
struct interp_saved_step {
    const void *arguments;
    const char *registers;
    uintptr_t by_lane, by_quad;
};

/* A prepared kernel that finishes any step which has paused at `loop`, when it is launched on that
 * step's lanes. NULL if there is none (ir_resume.h). */
struct ir_program *interp_continuation(const struct ir_program *kernel, ir_value loop);
struct interp_saved_step interp_save_step(const struct interp_step *step);

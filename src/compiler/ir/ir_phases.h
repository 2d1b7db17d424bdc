/* Cuts a kernel into phases at its barriers and atomics, so that both engines can run it.
 *
 * Each phase is an ordinary kernel. The caller runs one for all lanes of a launch before it starts
 * the next, and always picks the lowest phase that any lane waits at. So the lanes of a launch run
 * in step, whatever the width of a vector, and a barrier that only some lanes reach cannot hang.
 * What outlives a phase is kept in slots, which hold a word for each lane.
 *
 *     x = read a             0: slot 4 = read a; next 1
 *     loop                   1: next = 3 if done, else 2
 *       break if done
 *       barrier              2: write b, slot 4; next 1
 *       write b, x
 *     end                    3: the end
 *
 * An atomic is not in any kernel: its phase leaves the operands in slots, and the caller does it.
 */
#pragma once

#include "ir.h"

enum ir_fixed_slot {
    IR_PHASE_SLOT_NEXT, /* the phase that each lane waits at */
    IR_PHASE_SLOT_OFFSET,
    IR_PHASE_SLOT_WORD,
    IR_PHASE_SLOT_COMPARAND,
    IR_PHASE_FIXED_SLOTS,
};

/* The arguments of every phase. */
struct ir_phase_state {
    const void *arguments; /* of the whole kernel */
    uint8_t *slots;
    uint32_t slot_bytes;
    uint32_t uniforms[]; /* the first running lane's word of each of the phase's uniform slots */
};

enum ir_phase_exit {
    IR_EXIT_FIXED,    /* all lanes go on to `next` */
    IR_EXIT_TOGETHER, /* they all go where the first one's IR_PHASE_SLOT_NEXT says */
    IR_EXIT_APART,    /* each has its own */
};

struct ir_phase {
    struct ir_program *kernel; /* prepared; NULL if there is nothing to run */
    enum ir_phase_exit exit;
    uint32_t next;
    uint32_t first_uniform, uniform_count; /* in ir_phases.uniform_slots */
    bool has_atomic;
    struct ir_atomic_info atomic;
    uint32_t result_slot; /* of the atomic; 0 if nothing reads it */
};

struct ir_phases {
    struct ir_phase *phases;
    uint32_t count; /* which is also the phase that means the end */
    uint32_t *uniform_slots;
    uint32_t max_uniforms;
    uint32_t slot_count;
    uint32_t zeroed_slots; /* so many after the fixed ones must start as zeros */
    /* The phases from the first that takes its turn to the last, in whole loops. */
    uint32_t turn_begin, turn_end;
};

bool ir_needs_phases(const struct ir_program *kernel);
/* In place of ir_prepare_kernel. Consumes `kernel`; false, with nothing to free, when memory runs
 * out. */
bool ir_cut_into_phases(struct ir_program *kernel, struct ir_phases *out);
void ir_phases_free(struct ir_phases *phases);

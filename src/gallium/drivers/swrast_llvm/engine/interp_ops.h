/* The decoded form of a kernel, shared by the decoder and each ISA's operations. */
#pragma once

#include "interp.h"

/* The IR's own operations keep their numbers; these are added. */
enum interp_opcode {
    INTERP_MOVE = IR_OP_COUNT,
    INTERP_CLEAR,       /* (first register) [count] */
    INTERP_REPEAT,      /* [distance, operations of a trip]; offset[0] names the loop */
    INTERP_JUMP,        /* [distance in operations] */
    INTERP_JUMP_IF,     /* (condition) [distance] */
    INTERP_JUMP_UNLESS, /* (condition) [distance] */
    INTERP_STOP,
    INTERP_GATHER2,
    INTERP_GATHER4,
    INTERP_CONSTANT64,
    INTERP_MOVE64,
    INTERP_SELECT64,
    INTERP_OPCODE_COUNT,
};

enum { INTERP_MAX_OPERANDS = 6 };

/* `size` is the bytes of a wide register that this step uses. Returns the operation to run next,
 * or NULL to stop. */
typedef const struct interp_op *interp_fn(const struct interp_op *op, char *registers, size_t size,
                                          struct interp_step *step);

/* Operands are the results and then the sources. Byte `at` of an operand is found at
 * `offset + (at & wide)`, so that one loop serves wide and narrow registers alike. */
struct interp_op {
    interp_fn *run;
    uint32_t offset[INTERP_MAX_OPERANDS];
    int32_t imm[2];
    int8_t wide[INTERP_MAX_OPERANDS]; /* -1 or 0 */
    uint8_t opcode;
};

struct interp_isa {
    uint32_t vector_size;
    interp_fn *functions[INTERP_OPCODE_COUNT];
};

SIMD_DECLARE(const struct interp_isa, interp_isa);

struct interp_code {
    uint32_t step_lanes, wide_stride, narrow_stride, scratch_size;
    uint32_t body;          /* where each step starts */
    struct interp_op ops[]; /* the hoisted operations come first, and run once */
};

/* Like interp_decode. Also gives the offset of the first register of each value and variable. */
struct interp_code *interp_decode_placing(const struct ir_program *kernel, uint32_t *offsets);

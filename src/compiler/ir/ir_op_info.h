/* What the builder, the passes, the printer and the validator know about each operation. */
#pragma once

#include "ir.h"

enum ir_op_flag {
    IR_FLAG_PURE = BIT(0),    /* equal sources and immediates give an equal value */
    IR_FLAG_EFFECT = BIT(1),  /* seen from outside the program, so it cannot be dropped */
    IR_FLAG_ADDRESS = BIT(2), /* source 0 is a pointer and immediate 0 is an offset from it */
    IR_FLAG_STAGE = BIT(3),   /* only in shaders */
    IR_FLAG_KERNEL = BIT(4),  /* only in kernels */
    IR_FLAG_MASKED = BIT(5),  /* the last source is a mask */
    IR_FLAG_ORDERED = BIT(6), /* uses memory that other lanes write: never moved or reused */
};

struct ir_op_info {
    const char *name;
    /* A letter for each source: Word, Double word (a long), Bool, Pointer, Variable, Label or Any
     * type. Lower case may be IR_NONE. */
    const char *sources;
    uint8_t source_count;
    uint8_t immediate_count;
    uint8_t type; /* enum ir_type; void also where it follows from the sources */
    uint8_t flags;
};

extern const struct ir_op_info ir_op_infos[IR_OP_COUNT];

static inline bool ir_op_has(enum ir_op op, unsigned flags)
{
    return ir_op_infos[op].flags & flags;
}

static inline bool ir_op_is_alu(enum ir_op op)
{
    return op > IR_OP_CONSTANT && op < IR_OP_SELECT;
}

/* Arithmetic that takes or gives a long. */
static inline bool ir_op_is_long(enum ir_op op)
{
    return op >= IR_OP_FADD64 && op < IR_OP_SELECT;
}

static inline bool ir_op_opens_construct(enum ir_op op)
{
    return op == IR_OP_IF || op == IR_OP_LOOP || op == IR_OP_BLOCK;
}

/* Loads at an offset or index that may differ between lanes. */
static inline bool ir_op_is_indexed_load(enum ir_op op)
{
    return op == IR_OP_GATHER || op == IR_OP_LOOKUP || op == IR_OP_READ_CONSTANT;
}

static inline unsigned ir_result_count(const struct ir_instr *instr)
{
    switch (instr->op) {
    case IR_OP_TEXTURE:
    case IR_OP_LOAD_IMAGE:
    case IR_OP_IMAGE_SIZE:
        return 4;
    case IR_OP_GATHER:
        return instr->gather.words;
    default:
        return 1;
    }
}

/* Of a value, or of a variable's elements. */
static inline enum ir_type ir_content_type(const struct ir_instr *instr)
{
    return instr->op == IR_OP_VARIABLE ? instr->variable.type : instr->type;
}

static inline ir_value ir_source(const struct ir_program *program, ir_value value, unsigned n)
{
    return ir_sources(program, &program->instrs[value])[n];
}

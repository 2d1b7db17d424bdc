/* The reference for what each operation computes. The constant folders use it, and the engines are
 * tested against it. */
#pragma once

#include "ir.h"

/* For the operations of ir_ops.h and IR_OP_SELECT. Bools are 0 or 1, a word has zeros above it, and
 * unused sources are ignored. Does not depend on the caller's floating-point mode. */
uint64_t ir_eval(enum ir_op op, uint64_t x, uint64_t y, uint64_t z);
uint32_t ir_eval_shuffle_bytes(uint32_t word, uint32_t pattern);

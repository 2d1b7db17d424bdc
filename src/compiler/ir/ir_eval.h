/* The reference for what each operation computes. The constant folders use it, and the engines are
 * tested against it. */
#pragma once

#include "ir.h"

/* For the operations of ir_ops.h and IR_OP_SELECT. Bools are 0 or 1, and unused sources are
 * ignored. Does not depend on the caller's floating-point mode. */
uint32_t ir_eval(enum ir_op op, uint32_t x, uint32_t y, uint32_t z);
uint32_t ir_eval_shuffle_bytes(uint32_t word, uint32_t pattern);

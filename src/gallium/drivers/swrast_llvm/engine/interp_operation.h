/* How the interpreter's operations are written, and how they find their operands. */
#pragma once

#include "interp_ops.h"
#include "interp_vector.h"

/* Each function takes its own copy of the operation, which no store to a register can alias. */
#define OPERATION(name)                                                                    \
    static ALWAYS_INLINE void name##_body(struct operands o, size_t size,                  \
                                          const struct interp_step *step);                 \
    static const struct interp_op *run_##name(const struct interp_op *op, char *registers, \
                                              size_t size, struct interp_step *step)       \
    {                                                                                      \
        name##_body(read_operands(op, registers), size, step);                             \
        return op + 1;                                                                     \
    }                                                                                      \
    static ALWAYS_INLINE void name##_body(struct operands o, size_t size,                  \
                                          const struct interp_step *step)

struct operands {
    char *base[INTERP_MAX_OPERANDS];
    size_t wide[INTERP_MAX_OPERANDS];
    int32_t imm[2];
};

static ALWAYS_INLINE struct operands read_operands(const struct interp_op *op, char *registers)
{
    struct operands o = {.imm = {op->imm[0], op->imm[1]}};
#pragma GCC unroll 6
    for (unsigned i = 0; i < INTERP_MAX_OPERANDS; i++) {
        o.base[i] = registers + op->offset[i];
        o.wide[i] = (intptr_t)op->wide[i];
    }
    return o;
}

/* `at` is four times a lane's number within the step. */
#define ADDRESS(n, at) (o.base[n] + ((at)&o.wide[n]))
#define VECTOR(n) (*(vint *)ADDRESS(n, at))
#define QUAD(n, at) (*(int4 *)ADDRESS(n, at))
#define WORD(n, at) (*(int32_t *)ADDRESS(n, at))
#define POINTER(n, at) (*(char **)ADDRESS(n, (at) / 2))
#define UNIFORM_POINTER(n) (*(char **)o.base[n] + o.imm[0])
#define RESULT(n) (*(vint *)(o.base[n] + at))
/* Cover the step, or run once if operand n is narrow. */
#define FOR_EACH(n, stride) for (size_t at = 0; at <= ((size - 1) & o.wide[n]); at += (stride))
#define FOR_ALL(stride) for (size_t at = 0; at < size; at += (stride))

static ALWAYS_INLINE size_t element_stride(size_t wide, const struct interp_step *step)
{
    return wide ? step->wide_stride : VECTOR_SIZE;
}

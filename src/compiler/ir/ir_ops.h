/* The IR's arithmetic operations. Each is pure, total and exact: every engine and the constant
 * folder give the same bits for every input, except that a NaN result may be any NaN.
 *
 * X(name, NAME, sources, source type, result type) */
#pragma once

#define IR_FLOAT_OPS(X)                                                     \
    X(fadd, FADD, 2, WORD, WORD)                                            \
    X(fsub, FSUB, 2, WORD, WORD)                                            \
    X(fmul, FMUL, 2, WORD, WORD)                                            \
    X(fdiv, FDIV, 2, WORD, WORD)                                            \
    X(ffma, FFMA, 3, WORD, WORD) /* a * b + c, rounded once */              \
    X(fsqrt, FSQRT, 1, WORD, WORD)                                          \
    X(fneg, FNEG, 1, WORD, WORD) /* flips the sign bit */                   \
    X(fabs, FABS, 1, WORD, WORD) /* clears the sign bit */                  \
    X(fmin, FMIN, 2, WORD, WORD) /* a < b ? a : b, so b if either is NaN */ \
    X(fmax, FMAX, 2, WORD, WORD) /* a > b ? a : b */                        \
    X(ffloor, FFLOOR, 1, WORD, WORD)                                        \
    X(fceil, FCEIL, 1, WORD, WORD)                                          \
    X(ftrunc, FTRUNC, 1, WORD, WORD)                                        \
    X(fround, FROUND, 1, WORD, WORD)       /* ties to even */               \
    X(f2i, F2I, 1, WORD, WORD)             /* NaN, overflow: INT32_MIN */   \
    X(f2i_round, F2I_ROUND, 1, WORD, WORD) /* f2i(fround(a)) */             \
    X(i2f, I2F, 1, WORD, WORD)                                              \
    X(u2f, U2F, 1, WORD, WORD)                                              \
    X(h2f, H2F, 1, WORD, WORD) /* from a half in the low 16 bits */         \
    X(f2h, F2H, 1, WORD, WORD) /* to nearest even; the high bits are 0 */

/* Results wrap. Shifts use the count's low five bits. Dividing by zero gives all ones, as quotient
 * and as remainder; INT32_MIN / -1 gives INT32_MIN, remainder 0. */
#define IR_INTEGER_OPS(X)        \
    X(iadd, IADD, 2, WORD, WORD) \
    X(isub, ISUB, 2, WORD, WORD) \
    X(imul, IMUL, 2, WORD, WORD) \
    X(idiv, IDIV, 2, WORD, WORD) \
    X(udiv, UDIV, 2, WORD, WORD) \
    X(irem, IREM, 2, WORD, WORD) \
    X(urem, UREM, 2, WORD, WORD) \
    X(iand, IAND, 2, WORD, WORD) \
    X(ior, IOR, 2, WORD, WORD)   \
    X(ixor, IXOR, 2, WORD, WORD) \
    X(ishl, ISHL, 2, WORD, WORD) \
    X(ishr, ISHR, 2, WORD, WORD) \
    X(ushr, USHR, 2, WORD, WORD) \
    X(imin, IMIN, 2, WORD, WORD) \
    X(imax, IMAX, 2, WORD, WORD) \
    X(umin, UMIN, 2, WORD, WORD) \
    X(umax, UMAX, 2, WORD, WORD)

/* These treat a word as two 16-bit halves, or four bytes. */
#define IR_PACKED_OPS(X)                                                                 \
    X(add16, ADD16, 2, WORD, WORD)                                                       \
    X(sub16, SUB16, 2, WORD, WORD)                                                       \
    X(mul16, MUL16, 2, WORD, WORD)               /* low half of the product */           \
    X(umul_high16, UMUL_HIGH16, 2, WORD, WORD)   /* high half of the unsigned product */ \
    X(imul_round16, IMUL_ROUND16, 2, WORD, WORD) /* signed (a * b + 0x4000) >> 15 */     \
    X(uadd_sat8, UADD_SAT8, 2, WORD, WORD)

/* Comparisons with NaN are false, except for fne. */
#define IR_LOGIC_OPS(X)          \
    X(feq, FEQ, 2, WORD, BOOL)   \
    X(fne, FNE, 2, WORD, BOOL)   \
    X(flt, FLT, 2, WORD, BOOL)   \
    X(fle, FLE, 2, WORD, BOOL)   \
    X(ieq, IEQ, 2, WORD, BOOL)   \
    X(ine, INE, 2, WORD, BOOL)   \
    X(ilt, ILT, 2, WORD, BOOL)   \
    X(ile, ILE, 2, WORD, BOOL)   \
    X(ult, ULT, 2, WORD, BOOL)   \
    X(ule, ULE, 2, WORD, BOOL)   \
    X(band, BAND, 2, BOOL, BOOL) \
    X(bor, BOR, 2, BOOL, BOOL)   \
    X(bxor, BXOR, 2, BOOL, BOOL) \
    X(bnot, BNOT, 1, BOOL, BOOL)

#define IR_ALU_OPS(X) IR_FLOAT_OPS(X) IR_INTEGER_OPS(X) IR_PACKED_OPS(X) IR_LOGIC_OPS(X)

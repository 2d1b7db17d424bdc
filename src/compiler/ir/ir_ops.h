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
#define IR_INTEGER_OPS(X)                                                     \
    X(iadd, IADD, 2, WORD, WORD)                                              \
    X(isub, ISUB, 2, WORD, WORD)                                              \
    X(imul, IMUL, 2, WORD, WORD)                                              \
    X(imul_high, IMUL_HIGH, 2, WORD, WORD) /* the high word of the product */ \
    X(umul_high, UMUL_HIGH, 2, WORD, WORD)                                    \
    X(idiv, IDIV, 2, WORD, WORD)                                              \
    X(udiv, UDIV, 2, WORD, WORD)                                              \
    X(irem, IREM, 2, WORD, WORD)                                              \
    X(urem, UREM, 2, WORD, WORD)                                              \
    X(iand, IAND, 2, WORD, WORD)                                              \
    X(ior, IOR, 2, WORD, WORD)                                                \
    X(ixor, IXOR, 2, WORD, WORD)                                              \
    X(ishl, ISHL, 2, WORD, WORD)                                              \
    X(ishr, ISHR, 2, WORD, WORD)                                              \
    X(ushr, USHR, 2, WORD, WORD)                                              \
    X(imin, IMIN, 2, WORD, WORD)                                              \
    X(imax, IMAX, 2, WORD, WORD)                                              \
    X(umin, UMIN, 2, WORD, WORD)                                              \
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

/* These operations have a form for longs, named with 64: fadd64 adds doubles, and udiv64 divides
 * 64-bit integers. The rules above hold at that size. A shift's count is a long too, of which the
 * low six bits are used.
 *
 * F(X, name, NAME, sources, result type) */
#define IR_TWO_SIZE_OPS(F, X)     \
    F(X, fadd, FADD, 2, LONG)     \
    F(X, fsub, FSUB, 2, LONG)     \
    F(X, fmul, FMUL, 2, LONG)     \
    F(X, fdiv, FDIV, 2, LONG)     \
    F(X, ffma, FFMA, 3, LONG)     \
    F(X, fsqrt, FSQRT, 1, LONG)   \
    F(X, fneg, FNEG, 1, LONG)     \
    F(X, fabs, FABS, 1, LONG)     \
    F(X, fmin, FMIN, 2, LONG)     \
    F(X, fmax, FMAX, 2, LONG)     \
    F(X, ffloor, FFLOOR, 1, LONG) \
    F(X, fceil, FCEIL, 1, LONG)   \
    F(X, ftrunc, FTRUNC, 1, LONG) \
    F(X, fround, FROUND, 1, LONG) \
    F(X, iadd, IADD, 2, LONG)     \
    F(X, isub, ISUB, 2, LONG)     \
    F(X, imul, IMUL, 2, LONG)     \
    F(X, idiv, IDIV, 2, LONG)     \
    F(X, udiv, UDIV, 2, LONG)     \
    F(X, irem, IREM, 2, LONG)     \
    F(X, urem, UREM, 2, LONG)     \
    F(X, iand, IAND, 2, LONG)     \
    F(X, ior, IOR, 2, LONG)       \
    F(X, ixor, IXOR, 2, LONG)     \
    F(X, ishl, ISHL, 2, LONG)     \
    F(X, ishr, ISHR, 2, LONG)     \
    F(X, ushr, USHR, 2, LONG)     \
    F(X, imin, IMIN, 2, LONG)     \
    F(X, imax, IMAX, 2, LONG)     \
    F(X, umin, UMIN, 2, LONG)     \
    F(X, umax, UMAX, 2, LONG)     \
    F(X, feq, FEQ, 2, BOOL)       \
    F(X, fne, FNE, 2, BOOL)       \
    F(X, flt, FLT, 2, BOOL)       \
    F(X, fle, FLE, 2, BOOL)       \
    F(X, ieq, IEQ, 2, BOOL)       \
    F(X, ine, INE, 2, BOOL)       \
    F(X, ilt, ILT, 2, BOOL)       \
    F(X, ile, ILE, 2, BOOL)       \
    F(X, ult, ULT, 2, BOOL)       \
    F(X, ule, ULE, 2, BOOL)
#define IR_LONG_FORM(X, name, NAME, sources, result) X(name##64, NAME##64, sources, LONG, result)

/* f is a float, d a double, i and u are 32-bit integers, and l and ul 64-bit ones. Conversions to
 * integers truncate, and the others round once, to nearest even. */
#define IR_LONG_CONVERSIONS(X)                                   \
    X(pack64, PACK64, 2, WORD, LONG) /* (low word, high word) */ \
    X(low_word, LOW_WORD, 1, LONG, WORD)                         \
    X(high_word, HIGH_WORD, 1, LONG, WORD)                       \
    X(f2d, F2D, 1, WORD, LONG)                                   \
    X(i2d, I2D, 1, WORD, LONG)                                   \
    X(u2d, U2D, 1, WORD, LONG)                                   \
    X(l2d, L2D, 1, LONG, LONG)                                   \
    X(ul2d, UL2D, 1, LONG, LONG)                                 \
    X(d2f, D2F, 1, LONG, WORD)                                   \
    X(l2f, L2F, 1, LONG, WORD)                                   \
    X(ul2f, UL2F, 1, LONG, WORD)                                 \
    X(d2i, D2I, 1, LONG, WORD) /* NaN, overflow: INT32_MIN */    \
    X(d2l, D2L, 1, LONG, LONG) /* NaN, overflow: INT64_MIN */

#define IR_WORD_OPS(X) IR_FLOAT_OPS(X) IR_INTEGER_OPS(X) IR_PACKED_OPS(X) IR_LOGIC_OPS(X)
#define IR_LONG_OPS(X) IR_TWO_SIZE_OPS(IR_LONG_FORM, X) IR_LONG_CONVERSIONS(X)
#define IR_ALU_OPS(X) IR_WORD_OPS(X) IR_LONG_OPS(X)

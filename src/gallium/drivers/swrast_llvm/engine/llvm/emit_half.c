/* Conversions between floats and halves. Vectors use F16C. Elsewhere LLVM would call a library, so
 * the steps of u_small_float.h are spelt out. */
#include "emit.h"

#include "u_small_float.h"

#define CONSTANT(value) const_int_like(x, value)

static bool has_f16c(const struct emitter *e, LLVMValueRef x)
{
    return e->isa != ISA_BASELINE && width_of(x) > 1;
}

static LLVMTypeRef halves_like(const struct emitter *e, LLVMValueRef x)
{
    return type_like(LLVMHalfTypeInContext(e->context), x);
}

static LLVMValueRef choose_below(struct emitter *e, LLVMValueRef x, int32_t limit,
                                 LLVMValueRef below, LLVMValueRef otherwise)
{
    return BUILD(Select, BUILD(ICmp, LLVMIntSLT, x, CONSTANT(limit)), below, otherwise);
}

LLVMValueRef emit_half_to_float(struct emitter *e, LLVMValueRef x)
{
    LLVMTypeRef floats = type_like(e->f32, x);
    if (has_f16c(e, x))
        return BUILD(FPExt, cast(e, BUILD(Trunc, x, type_like(e->i16, x)), halves_like(e, x)),
                     floats);
    LLVMValueRef size = BUILD(And, x, CONSTANT(0x7fff)), moved = BUILD(Shl, size, CONSTANT(13));
    LLVMValueRef whole = BUILD(SIToFP, size, floats);
    LLVMValueRef denormal = as_int(e, BUILD(FMul, whole, const_real_like(whole, 0x1p-24)));
    LLVMValueRef special = choose_below(e, size, 0x7c01, CONSTANT(FLOAT_INFINITY_BITS),
                                        BUILD(Or, moved, CONSTANT(0x7fc00000)));
    LLVMValueRef bits =
        choose_below(e, size, 0x7c00, BUILD(Add, moved, CONSTANT(SMALL_FLOAT_REBIAS)), special);
    return BUILD(Or, choose_below(e, size, 0x400, denormal, bits),
                 BUILD(And, BUILD(Shl, x, CONSTANT(16)), CONSTANT(INT32_MIN)));
}

LLVMValueRef emit_float_to_half(struct emitter *e, LLVMValueRef x)
{
    if (has_f16c(e, x)) {
        LLVMValueRef halves = BUILD(FPTrunc, as_float(e, x), halves_like(e, x));
        return BUILD(ZExt, cast(e, halves, type_like(e->i16, x)), LLVMTypeOf(x));
    }
    LLVMValueRef size = BUILD(And, x, CONSTANT(INT32_MAX)), kept = BUILD(LShr, size, CONSTANT(13));
    LLVMValueRef step = CONSTANT(float_bits(0.5f));
    LLVMValueRef denormal =
        BUILD(Sub, as_int(e, BUILD(FAdd, as_float(e, size), as_float(e, step))), step);
    LLVMValueRef bias =
        BUILD(Add, BUILD(And, kept, CONSTANT(1)), CONSTANT(0xfff - SMALL_FLOAT_REBIAS));
    LLVMValueRef normal = INTRINSIC(
        e, "llvm.umin", BUILD(LShr, BUILD(Add, size, bias), CONSTANT(13)), CONSTANT(0x7c00));
    LLVMValueRef nan = BUILD(Or, BUILD(And, kept, CONSTANT(0x3ff)), CONSTANT(0x7e00));
    LLVMValueRef half = choose_below(e, size, FLOAT_INFINITY_BITS + 1, normal, nan);
    return BUILD(Or, choose_below(e, size, SMALL_FLOAT_REBIAS + (1 << 23), denormal, half),
                 BUILD(And, BUILD(LShr, x, CONSTANT(16)), CONSTANT(0x8000)));
}

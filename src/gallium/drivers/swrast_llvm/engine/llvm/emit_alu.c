/* Arithmetic, exactly as ir_ops.h defines it, on scalars and vectors alike. */
#include "emit.h"

enum { CURRENT_ROUNDING = 4 }; /* an operand of some AVX-512 intrinsics */

/* Whether it fills one of x86's vector registers, as the intrinsics here need. */
static bool is_x86_vector(LLVMValueRef value)
{
#ifdef __x86_64__
    return width_of(value) > 1 && bits_of(value) < 64;
#else
    return false;
#endif
}

static LLVMValueRef compare_real(struct emitter *e, LLVMRealPredicate test, LLVMValueRef x,
                                 double y)
{
    return BUILD(FCmp, test, x, const_real_like(x, y));
}

static LLVMValueRef equals(struct emitter *e, LLVMValueRef x, int64_t y)
{
    return BUILD(ICmp, LLVMIntEQ, x, const_int_like(x, y));
}

static int64_t least_integer(unsigned bits)
{
    return bits == 64 ? INT64_MIN : INT32_MIN;
}

/* The product is exact in double precision. Rounding the sum to odd there keeps enough of what was
 * lost for the second rounding, to float, to be right. */
static LLVMValueRef fma_by_doubles(struct emitter *e, const LLVMValueRef *x)
{
    LLVMTypeRef doubles = type_like(e->f64, x[0]), longs = type_like(e->i64, x[0]);
    LLVMValueRef product = BUILD(FMul, BUILD(FPExt, x[0], doubles), BUILD(FPExt, x[1], doubles));
    LLVMValueRef addend = BUILD(FPExt, x[2], doubles), sum = BUILD(FAdd, product, addend);
    LLVMValueRef kept = BUILD(FSub, sum, product);
    LLVMValueRef error =
        BUILD(FAdd, BUILD(FSub, product, BUILD(FSub, sum, kept)), BUILD(FSub, addend, kept));
    LLVMValueRef bits = cast(e, sum, longs);
    LLVMValueRef inexact = BUILD(ZExt, compare_real(e, LLVMRealONE, error, 0), longs);
    LLVMValueRef signs_differ =
        BUILD(LShr, BUILD(Xor, bits, cast(e, error, longs)), const_int_like(bits, 63));
    LLVMValueRef odd = BUILD(Or, BUILD(Sub, bits, BUILD(And, signs_differ, inexact)), inexact);
    return BUILD(FPTrunc, cast(e, odd, doubles), LLVMTypeOf(x[0]));
}

static LLVMValueRef fma_by_calls(struct emitter *e, const LLVMValueRef *x)
{
    LLVMTypeRef type = LLVMFunctionType(e->f64, (LLVMTypeRef[]){e->f64, e->f64, e->f64}, 3, false);
    LLVMValueRef function = LAUNCH_MEMBER(e, e->pointer, fma), results[MAX_LANES];
    unsigned width = width_of(x[0]);
    for (unsigned lane = 0; lane < width; lane++) {
        LLVMValueRef operands[3];
        for (unsigned i = 0; i < 3; i++)
            operands[i] = width == 1 ? x[i] : extract(e, x[i], lane);
        results[lane] = BUILD(Call2, type, function, operands, 3);
    }
    return width == 1 ? results[0] : build_vector(e, results, width);
}

/* Adding 2^23, or 2^52, leaves no room for a fraction. */
static LLVMValueRef round_by_adding(struct emitter *e, enum ir_op op, LLVMValueRef x)
{
    LLVMValueRef size = INTRINSIC(e, "llvm.fabs", x),
                 big = const_real_like(x, bits_of(x) == 64 ? 0x1p52 : 0x1p23);
    LLVMValueRef one = const_real_like(x, 1), zero = const_real_like(x, 0);
    LLVMValueRef whole = BUILD(FSub, BUILD(FAdd, size, big), big);
    if (op == IR_OP_FTRUNC)
        whole = BUILD(FSub, whole, BUILD(Select, BUILD(FCmp, LLVMRealOGT, whole, size), one, zero));
    whole = INTRINSIC(e, "llvm.copysign", whole, x);
    if (op == IR_OP_FFLOOR)
        whole = BUILD(FSub, whole, BUILD(Select, BUILD(FCmp, LLVMRealOGT, whole, x), one, zero));
    if (op == IR_OP_FCEIL) {
        whole = BUILD(FAdd, whole, BUILD(Select, BUILD(FCmp, LLVMRealOLT, whole, x), one, zero));
        whole = INTRINSIC(e, "llvm.copysign", whole, x);
    }
    return BUILD(Select, BUILD(FCmp, LLVMRealOLT, size, big), whole, x);
}

static LLVMValueRef round_to_whole(struct emitter *e, enum ir_op op, LLVMValueRef x)
{
    static const char *const names[] = {[IR_OP_FFLOOR] = "llvm.floor",
                                        [IR_OP_FCEIL] = "llvm.ceil",
                                        [IR_OP_FTRUNC] = "llvm.trunc",
                                        [IR_OP_FROUND] = "llvm.roundeven"};
    return e->has_fma ? INTRINSIC(e, names[op], x) : round_by_adding(e, op, x);
}

/* NaN and overflow give the least integer. */
static LLVMValueRef truncate_to(struct emitter *e, LLVMTypeRef integer, LLVMValueRef x)
{
    double least = (double)least_integer(LLVMGetIntTypeWidth(integer));
    LLVMValueRef fits = compare_real(e, LLVMRealOLT, INTRINSIC(e, "llvm.fabs", x), -least);
    return BUILD(FPToSI, BUILD(Select, fits, x, const_real_like(x, least)), type_like(integer, x));
}

static LLVMValueRef to_int(struct emitter *e, LLVMValueRef x, bool nearest)
{
    static const char *const names[][2] = {
        [ISA_BASELINE] = {"llvm.x86.sse2.cvttps2dq", "llvm.x86.sse2.cvtps2dq"},
        [ISA_AVX2] = {"llvm.x86.avx.cvtt.ps2dq.256", "llvm.x86.avx.cvt.ps2dq.256"},
        [ISA_AVX512] = {"llvm.x86.avx512.mask.cvttps2dq.512", "llvm.x86.avx512.mask.cvtps2dq.512"},
    };
    LLVMTypeRef ints = type_like(e->i32, x);
    if (is_x86_vector(x) && e->isa == ISA_AVX512)
        return INTRINSIC(e, names[e->isa][nearest], x, LLVMConstNull(ints),
                         LLVMConstAllOnes(e->i16), const_word(e, CURRENT_ROUNDING));
    if (is_x86_vector(x))
        return INTRINSIC(e, names[e->isa][nearest], x);
    return truncate_to(e, e->i32, nearest ? round_to_whole(e, IR_OP_FROUND, x) : x);
}

/* x86's instructions are the IR's definition. Given a select, LLVM often makes worse of it. */
static LLVMValueRef min_or_max(struct emitter *e, LLVMValueRef x, LLVMValueRef y, bool max)
{
    static const char *const names[][2] = {
        [ISA_BASELINE] = {"llvm.x86.sse.min.ps", "llvm.x86.sse.max.ps"},
        [ISA_AVX2] = {"llvm.x86.avx.min.ps.256", "llvm.x86.avx.max.ps.256"},
        [ISA_AVX512] = {"llvm.x86.avx512.min.ps.512", "llvm.x86.avx512.max.ps.512"},
    };
    if (!is_x86_vector(x))
        return BUILD(Select, BUILD(FCmp, max ? LLVMRealOGT : LLVMRealOLT, x, y), x, y);
    if (e->isa == ISA_AVX512)
        return INTRINSIC(e, names[e->isa][max], x, y, const_word(e, CURRENT_ROUNDING));
    return INTRINSIC(e, names[e->isa][max], x, y);
}

/* The sign is changed as an integer, so that LLVM cannot move it into a neighbouring operation. */
static LLVMValueRef change_sign(struct emitter *e, enum ir_op op, LLVMValueRef x)
{
    x = as_int(e, x);
    int64_t sign = least_integer(bits_of(x));
    return op == IR_OP_FNEG ? BUILD(Xor, x, const_int_like(x, sign))
                            : BUILD(And, x, const_int_like(x, ~sign));
}

static LLVMValueRef emit_float(struct emitter *e, enum ir_op op, const LLVMValueRef *x)
{
    switch (op) {
    case IR_OP_FFMA:
        if (e->has_fma)
            return INTRINSIC(e, "llvm.fma", x[0], x[1], x[2]);
        return bits_of(x[0]) == 64 ? fma_by_calls(e, x) : fma_by_doubles(e, x);
    case IR_OP_FSQRT:
        return INTRINSIC(e, "llvm.sqrt", x[0]);
    case IR_OP_FNEG:
    case IR_OP_FABS:
        return change_sign(e, op, x[0]);
    case IR_OP_FMIN:
    case IR_OP_FMAX:
        return min_or_max(e, x[0], x[1], op == IR_OP_FMAX);
    case IR_OP_F2I:
    case IR_OP_F2I_ROUND:
        return to_int(e, x[0], op == IR_OP_F2I_ROUND);
    default:
        return round_to_whole(e, op, x[0]);
    }
}

/* Vector units have no integer division, but a quotient of doubles truncates to the right one. */
static LLVMValueRef quotient_of(struct emitter *e, LLVMValueRef x, LLVMValueRef y, bool is_signed)
{
    if (width_of(x) == 1 || bits_of(x) == 64 || LLVMIsConstant(y))
        return BUILD(BinOp, is_signed ? LLVMSDiv : LLVMUDiv, x, y);
    LLVMOpcode widen = is_signed ? LLVMSIToFP : LLVMUIToFP;
    LLVMTypeRef doubles = type_like(e->f64, x);
    LLVMValueRef ratio =
        BUILD(FDiv, BUILD(Cast, widen, x, doubles), BUILD(Cast, widen, y, doubles));
    return BUILD(Cast, is_signed ? LLVMFPToSI : LLVMFPToUI, ratio, LLVMTypeOf(x));
}

/* Dividing by 1 instead gives the right answer for INT32_MIN / -1, and cannot trap for 0. */
static LLVMValueRef divide(struct emitter *e, enum ir_op op, LLVMValueRef x, LLVMValueRef y)
{
    bool is_signed = op == IR_OP_IDIV || op == IR_OP_IREM;
    LLVMValueRef by_zero = equals(e, y, 0), unsafe = by_zero, by_minus_one = equals(e, y, -1);
    if (is_signed && !LLVMIsNull(by_minus_one))
        unsafe =
            BUILD(Or, by_zero, BUILD(And, equals(e, x, least_integer(bits_of(x))), by_minus_one));
    y = BUILD(Select, unsafe, const_int_like(y, 1), y);
    LLVMValueRef result = quotient_of(e, x, y, is_signed);
    if (op == IR_OP_IREM || op == IR_OP_UREM)
        result = BUILD(Sub, x, BUILD(Mul, result, y));
    return BUILD(Or, result, BUILD(SExt, by_zero, LLVMTypeOf(x)));
}

static LLVMValueRef to_long(struct emitter *e, LLVMValueRef word, bool is_signed)
{
    return BUILD(Cast, is_signed ? LLVMSExt : LLVMZExt, word, type_like(e->i64, word));
}

static LLVMValueRef word_of_long(struct emitter *e, LLVMValueRef x, bool high)
{
    return BUILD(Trunc, high ? BUILD(LShr, x, const_int_like(x, 32)) : x, type_like(e->i32, x));
}

static LLVMValueRef multiply_high(struct emitter *e, LLVMValueRef x, LLVMValueRef y, bool is_signed)
{
    return word_of_long(e, BUILD(Mul, to_long(e, x, is_signed), to_long(e, y, is_signed)), true);
}

static LLVMValueRef pack_words(struct emitter *e, LLVMValueRef low, LLVMValueRef high)
{
    high = to_long(e, high, false);
    return BUILD(Or, to_long(e, low, false), BUILD(Shl, high, const_int_like(high, 32)));
}

static LLVMValueRef multiply_high16(struct emitter *e, enum ir_op op, LLVMValueRef x,
                                    LLVMValueRef y)
{
    static const char *const names[][2] = {
        [ISA_BASELINE] = {"llvm.x86.sse2.pmulhu.w", NULL},
        [ISA_AVX2] = {"llvm.x86.avx2.pmulhu.w", "llvm.x86.avx2.pmul.hr.sw"},
        [ISA_AVX512] = {"llvm.x86.avx512.pmulhu.w.512", "llvm.x86.avx512.pmul.hr.sw.512"},
    };
    bool rounds = op == IR_OP_IMUL_ROUND16;
    if (is_x86_vector(x) && width_of(x) > 2 && names[e->isa][rounds])
        return INTRINSIC(e, names[e->isa][rounds], x, y);
    LLVMOpcode widen = rounds ? LLVMSExt : LLVMZExt;
    LLVMTypeRef words = type_like(e->i32, x);
    LLVMValueRef product = BUILD(Mul, BUILD(Cast, widen, x, words), BUILD(Cast, widen, y, words));
    if (rounds)
        product = BUILD(Add, product, const_int_like(product, 0x4000));
    return BUILD(Trunc, BUILD(LShr, product, const_int_like(product, 16 - rounds)), LLVMTypeOf(x));
}

static LLVMValueRef shuffle_bytes(struct emitter *e, LLVMValueRef word, uint32_t pattern)
{
    unsigned width = 4 * width_of(word), picks[4 * MAX_LANES];
    for (unsigned i = 0; i < width; i++) {
        unsigned byte = pattern >> 8 * (i % 4) & 0xff;
        picks[i] = byte < 4 ? i / 4 * 4 + byte : width + i;
    }
    LLVMTypeRef bytes = LLVMVectorType(e->i8, width);
    return cast(e, shuffle(e, cast(e, word, bytes), LLVMConstNull(bytes), picks, width),
                type_like(e->i32, word));
}

static LLVMValueRef swizzle_quads(struct emitter *e, LLVMValueRef word, unsigned pattern)
{
    unsigned picks[4] = {pattern & 3, pattern >> 2 & 3, pattern >> 4 & 3, pattern >> 6 & 3};
    return width_of(word) == 1 ? word : mix_quads(e, word, NULL, picks);
}

static LLVMValueRef permute_quads(struct emitter *e, LLVMValueRef word, LLVMValueRef index)
{
    if (width_of(word) == 1)
        return word;
    if (e->isa != ISA_BASELINE)
        return INTRINSIC(e,
                         e->isa == ISA_AVX512 ? "llvm.x86.avx512.vpermilvar.ps.512"
                                              : "llvm.x86.avx.vpermilvar.ps.256",
                         as_float(e, word), index);
    index = BUILD(And, index, const_int_like(index, 3));
    LLVMValueRef result = swizzle_quads(e, word, 0);
    for (unsigned lane = 1; lane < 4; lane++)
        result = BUILD(Select, equals(e, index, lane), swizzle_quads(e, word, lane * 0x55), result);
    return result;
}

enum view { VIEW_AS_IS, VIEW_INT, VIEW_FLOAT, VIEW_HALVES, VIEW_BYTES };
enum form {
    FORM_SPECIAL,
    FORM_BINARY,
    FORM_SHIFT,
    FORM_TO_FLOAT,
    FORM_TO_DOUBLE,
    FORM_COMPARE,
    FORM_INTRINSIC
};

/* How each operation sees its sources, and which LLVM opcode, predicate or intrinsic it is. A
 * 64-bit form follows the recipe for words. */
static const struct recipe {
    enum view view;
    enum form form;
    int code;
    const char *intrinsic;
} recipes[IR_OP_COUNT] = {
    [IR_OP_FADD] = {VIEW_FLOAT, FORM_BINARY, LLVMFAdd},
    [IR_OP_FSUB] = {VIEW_FLOAT, FORM_BINARY, LLVMFSub},
    [IR_OP_FMUL] = {VIEW_FLOAT, FORM_BINARY, LLVMFMul},
    [IR_OP_FDIV] = {VIEW_FLOAT, FORM_BINARY, LLVMFDiv},
    [IR_OP_FFMA... IR_OP_F2I_ROUND] = {VIEW_FLOAT},
    [IR_OP_I2F] = {VIEW_INT, FORM_TO_FLOAT, LLVMSIToFP},
    [IR_OP_U2F] = {VIEW_INT, FORM_TO_FLOAT, LLVMUIToFP},
    [IR_OP_H2F... IR_OP_F2H] = {VIEW_INT},
    [IR_OP_IADD] = {VIEW_INT, FORM_BINARY, LLVMAdd},
    [IR_OP_ISUB] = {VIEW_INT, FORM_BINARY, LLVMSub},
    [IR_OP_IMUL] = {VIEW_INT, FORM_BINARY, LLVMMul},
    [IR_OP_IMUL_HIGH... IR_OP_UREM] = {VIEW_INT},
    [IR_OP_IAND] = {VIEW_INT, FORM_BINARY, LLVMAnd},
    [IR_OP_IOR] = {VIEW_INT, FORM_BINARY, LLVMOr},
    [IR_OP_IXOR] = {VIEW_INT, FORM_BINARY, LLVMXor},
    [IR_OP_ISHL] = {VIEW_INT, FORM_SHIFT, LLVMShl},
    [IR_OP_ISHR] = {VIEW_INT, FORM_SHIFT, LLVMAShr},
    [IR_OP_USHR] = {VIEW_INT, FORM_SHIFT, LLVMLShr},
    [IR_OP_IMIN] = {VIEW_INT, FORM_INTRINSIC, .intrinsic = "llvm.smin"},
    [IR_OP_IMAX] = {VIEW_INT, FORM_INTRINSIC, .intrinsic = "llvm.smax"},
    [IR_OP_UMIN] = {VIEW_INT, FORM_INTRINSIC, .intrinsic = "llvm.umin"},
    [IR_OP_UMAX] = {VIEW_INT, FORM_INTRINSIC, .intrinsic = "llvm.umax"},
    [IR_OP_ADD16] = {VIEW_HALVES, FORM_BINARY, LLVMAdd},
    [IR_OP_SUB16] = {VIEW_HALVES, FORM_BINARY, LLVMSub},
    [IR_OP_MUL16] = {VIEW_HALVES, FORM_BINARY, LLVMMul},
    [IR_OP_UMUL_HIGH16] = {VIEW_HALVES},
    [IR_OP_IMUL_ROUND16] = {VIEW_HALVES},
    [IR_OP_UADD_SAT8] = {VIEW_BYTES, FORM_INTRINSIC, .intrinsic = "llvm.uadd.sat"},
    [IR_OP_FEQ] = {VIEW_FLOAT, FORM_COMPARE, LLVMRealOEQ},
    [IR_OP_FNE] = {VIEW_FLOAT, FORM_COMPARE, LLVMRealUNE},
    [IR_OP_FLT] = {VIEW_FLOAT, FORM_COMPARE, LLVMRealOLT},
    [IR_OP_FLE] = {VIEW_FLOAT, FORM_COMPARE, LLVMRealOLE},
    [IR_OP_IEQ] = {VIEW_INT, FORM_COMPARE, LLVMIntEQ},
    [IR_OP_INE] = {VIEW_INT, FORM_COMPARE, LLVMIntNE},
    [IR_OP_ILT] = {VIEW_INT, FORM_COMPARE, LLVMIntSLT},
    [IR_OP_ILE] = {VIEW_INT, FORM_COMPARE, LLVMIntSLE},
    [IR_OP_ULT] = {VIEW_INT, FORM_COMPARE, LLVMIntULT},
    [IR_OP_ULE] = {VIEW_INT, FORM_COMPARE, LLVMIntULE},
    [IR_OP_BAND] = {VIEW_AS_IS, FORM_BINARY, LLVMAnd},
    [IR_OP_BOR] = {VIEW_AS_IS, FORM_BINARY, LLVMOr},
    [IR_OP_BXOR] = {VIEW_AS_IS, FORM_BINARY, LLVMXor},
    [IR_OP_PACK64... IR_OP_HIGH_WORD] = {VIEW_INT},
    [IR_OP_F2D] = {VIEW_FLOAT, FORM_TO_DOUBLE, LLVMFPExt},
    [IR_OP_I2D] = {VIEW_INT, FORM_TO_DOUBLE, LLVMSIToFP},
    [IR_OP_U2D] = {VIEW_INT, FORM_TO_DOUBLE, LLVMUIToFP},
    [IR_OP_L2D] = {VIEW_INT, FORM_TO_DOUBLE, LLVMSIToFP},
    [IR_OP_UL2D] = {VIEW_INT, FORM_TO_DOUBLE, LLVMUIToFP},
    [IR_OP_D2F] = {VIEW_FLOAT, FORM_TO_FLOAT, LLVMFPTrunc},
    [IR_OP_L2F] = {VIEW_INT, FORM_TO_FLOAT, LLVMSIToFP},
    [IR_OP_UL2F] = {VIEW_INT, FORM_TO_FLOAT, LLVMUIToFP},
    [IR_OP_D2I... IR_OP_D2L] = {VIEW_FLOAT},
};

static LLVMValueRef view_as(struct emitter *e, enum view view, LLVMValueRef value)
{
    switch (view) {
    case VIEW_INT:
        return as_int(e, value);
    case VIEW_FLOAT:
        return as_float(e, value);
    case VIEW_HALVES:
        return cast(e, value, LLVMVectorType(e->i16, 2 * width_of(value)));
    case VIEW_BYTES:
        return cast(e, value, LLVMVectorType(e->i8, 4 * width_of(value)));
    default:
        return value;
    }
}

static LLVMValueRef emit_special(struct emitter *e, const struct ir_instr *instr,
                                 const LLVMValueRef *x)
{
    switch (instr->op) {
    case IR_OP_IDIV ... IR_OP_UREM:
        return divide(e, instr->op, x[0], x[1]);
    case IR_OP_IMUL_HIGH:
    case IR_OP_UMUL_HIGH:
        return multiply_high(e, x[0], x[1], instr->op == IR_OP_IMUL_HIGH);
    case IR_OP_PACK64:
        return pack_words(e, x[0], x[1]);
    case IR_OP_LOW_WORD:
    case IR_OP_HIGH_WORD:
        return word_of_long(e, x[0], instr->op == IR_OP_HIGH_WORD);
    case IR_OP_D2I:
    case IR_OP_D2L:
        return truncate_to(e, instr->op == IR_OP_D2L ? e->i64 : e->i32, x[0]);
    case IR_OP_UMUL_HIGH16:
    case IR_OP_IMUL_ROUND16:
        return multiply_high16(e, instr->op, x[0], x[1]);
    case IR_OP_H2F:
        return emit_half_to_float(e, x[0]);
    case IR_OP_F2H:
        return emit_float_to_half(e, x[0]);
    case IR_OP_BNOT:
        return BUILD(Not, x[0]);
    case IR_OP_SELECT:
        return BUILD(Select, bool_to_bits(e, x[0]), x[1], cast(e, x[2], LLVMTypeOf(x[1])));
    case IR_OP_SHUFFLE_BYTES:
        return shuffle_bytes(e, x[0], instr->pattern);
    case IR_OP_QUAD_SWIZZLE:
        return swizzle_quads(e, x[0], instr->pattern);
    case IR_OP_QUAD_PERMUTE:
        return permute_quads(e, x[0], as_int(e, x[1]));
    default:
        return emit_float(e, instr->op, x);
    }
}

static LLVMValueRef follow_recipe(struct emitter *e, const struct ir_instr *instr,
                                  const LLVMValueRef *x)
{
    const struct recipe *recipe = &recipes[instr->op];
    switch (recipe->form) {
    case FORM_BINARY:
        return BUILD(BinOp, recipe->code, x[0], x[1]);
    case FORM_SHIFT:
        return BUILD(BinOp, recipe->code, x[0],
                     BUILD(And, x[1], const_int_like(x[1], bits_of(x[1]) - 1)));
    case FORM_TO_DOUBLE:
        return BUILD(Cast, recipe->code, x[0], type_like(e->f64, x[0]));
    case FORM_TO_FLOAT:
        return BUILD(Cast, recipe->code, x[0], type_like(e->f32, x[0]));
    case FORM_COMPARE:
        return bool_from_bits(e, recipe->view == VIEW_FLOAT
                                     ? BUILD(FCmp, recipe->code, x[0], x[1])
                                     : BUILD(ICmp, recipe->code, x[0], x[1]));
    case FORM_INTRINSIC:
        return INTRINSIC(e, recipe->intrinsic, x[0], x[1]);
    default:
        return emit_special(e, instr, x);
    }
}

LLVMValueRef emit_alu(struct emitter *e, const struct ir_instr *instr, const LLVMValueRef *sources)
{
#define WORD_FORM(unused, name, NAME, ...) [IR_OP_##NAME##64] = IR_OP_##NAME,
    static const uint8_t word_forms[IR_OP_COUNT] = {IR_TWO_SIZE_OPS(WORD_FORM, )};
    struct ir_instr unsized = *instr;
    if (word_forms[instr->op])
        unsized.op = word_forms[instr->op];
    enum view view = recipes[unsized.op].view;
    LLVMValueRef viewed[3] = {0};
    for (unsigned i = 0; i < instr->source_count; i++)
        viewed[i] = view_as(e, view, sources[i]);
    LLVMValueRef result = follow_recipe(e, &unsized, viewed);
    return view >= VIEW_HALVES ? cast(e, result, type_like(e->i32, sources[0])) : result;
}

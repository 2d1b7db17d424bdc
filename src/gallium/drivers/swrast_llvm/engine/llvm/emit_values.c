/* Types, constants and shuffles, and the conversions between a value's forms. */
#include "emit.h"

static bool is_vector(LLVMTypeRef type)
{
    return LLVMGetTypeKind(type) == LLVMVectorTypeKind;
}

static LLVMTypeRef element_of(LLVMValueRef value)
{
    LLVMTypeRef type = LLVMTypeOf(value);
    return is_vector(type) ? LLVMGetElementType(type) : type;
}

unsigned width_of(LLVMValueRef value)
{
    LLVMTypeRef type = LLVMTypeOf(value);
    return is_vector(type) ? LLVMGetVectorSize(type) : 1;
}

LLVMTypeRef type_of_width(LLVMTypeRef element, unsigned width)
{
    return width == 1 ? element : LLVMVectorType(element, width);
}

LLVMTypeRef type_like(LLVMTypeRef element, LLVMValueRef model)
{
    return type_of_width(element, width_of(model));
}

LLVMValueRef const_word(struct emitter *e, int32_t word)
{
    return LLVMConstInt(e->i32, (uint32_t)word, false);
}

static LLVMValueRef const_splat(LLVMValueRef element, unsigned width)
{
    LLVMValueRef elements[4 * MAX_LANES];
    for (unsigned i = 0; i < width; i++)
        elements[i] = element;
    return width == 1 ? element : LLVMConstVector(elements, width);
}

LLVMValueRef const_int_like(LLVMValueRef model, int64_t value)
{
    return const_splat(LLVMConstInt(element_of(model), value, true), width_of(model));
}

LLVMValueRef const_real_like(LLVMValueRef model, double value)
{
    return const_splat(LLVMConstReal(element_of(model), value), width_of(model));
}

static LLVMValueRef const_words(struct emitter *e, const unsigned *words, unsigned width)
{
    LLVMValueRef elements[4 * MAX_LANES];
    for (unsigned i = 0; i < width; i++)
        elements[i] = const_word(e, words[i]);
    return LLVMConstVector(elements, width);
}

LLVMValueRef const_lane_numbers(struct emitter *e, unsigned scale)
{
    unsigned numbers[MAX_LANES];
    for (unsigned lane = 0; lane < e->lanes; lane++)
        numbers[lane] = lane * scale;
    return const_words(e, numbers, e->lanes);
}

/* Looks through an earlier cast, so that chains of packed operations stay in their own type. */
LLVMValueRef cast(struct emitter *e, LLVMValueRef value, LLVMTypeRef type)
{
    if (LLVMTypeOf(value) != type && LLVMIsABitCastInst(value))
        value = LLVMGetOperand(value, 0);
    return BUILD(BitCast, value, type);
}

unsigned bits_of(LLVMValueRef value)
{
    LLVMTypeRef type = element_of(value);
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    return kind == LLVMIntegerTypeKind  ? LLVMGetIntTypeWidth(type)
           : kind == LLVMDoubleTypeKind ? 64
                                        : 32;
}

LLVMValueRef as_int(struct emitter *e, LLVMValueRef value)
{
    return cast(e, value, type_like(bits_of(value) == 64 ? e->i64 : e->i32, value));
}

LLVMValueRef as_float(struct emitter *e, LLVMValueRef value)
{
    return cast(e, value, type_like(bits_of(value) == 64 ? e->f64 : e->f32, value));
}

LLVMValueRef shuffle(struct emitter *e, LLVMValueRef x, LLVMValueRef y, const unsigned *picks,
                     unsigned width)
{
    return BUILD(ShuffleVector, x, y ? y : LLVMGetUndef(LLVMTypeOf(x)),
                 const_words(e, picks, width));
}

LLVMValueRef splat(struct emitter *e, LLVMValueRef scalar, unsigned width)
{
    if (LLVMIsConstant(scalar))
        return const_splat(scalar, width);
    LLVMValueRef empty = LLVMGetUndef(LLVMVectorType(LLVMTypeOf(scalar), width));
    return BUILD(ShuffleVector, BUILD(InsertElement, empty, scalar, const_word(e, 0)), empty,
                 LLVMConstNull(LLVMVectorType(e->i32, width)));
}

LLVMValueRef extract(struct emitter *e, LLVMValueRef vector, unsigned lane)
{
    return BUILD(ExtractElement, vector, const_word(e, lane));
}

LLVMValueRef build_vector(struct emitter *e, const LLVMValueRef *scalars, unsigned width)
{
    LLVMValueRef vector = LLVMGetUndef(LLVMVectorType(LLVMTypeOf(scalars[0]), width));
    for (unsigned i = 0; i < width; i++)
        vector = BUILD(InsertElement, vector, scalars[i], const_word(e, i));
    return vector;
}

LLVMValueRef mix_quads(struct emitter *e, LLVMValueRef x, LLVMValueRef y, const unsigned picks[4])
{
    unsigned all[MAX_LANES];
    for (unsigned lane = 0; lane < e->lanes; lane++) {
        unsigned pick = picks[lane % 4];
        all[lane] = lane / 4 * 4 + pick % 4 + pick / 4 * e->lanes;
    }
    return shuffle(e, x, y, all, e->lanes);
}

static const unsigned in_order[MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

LLVMValueRef extract_quad(struct emitter *e, LLVMValueRef vector, unsigned quad)
{
    return e->quads == 1 ? vector : shuffle(e, vector, NULL, in_order + 4 * quad, 4);
}

LLVMValueRef join_quads(struct emitter *e, const LLVMValueRef *quads)
{
    if (e->quads == 1)
        return quads[0];
    LLVMValueRef low = shuffle(e, quads[0], quads[1], in_order, 8);
    if (e->quads == 2)
        return low;
    return shuffle(e, low, shuffle(e, quads[2], quads[3], in_order, 8), in_order, 16);
}

LLVMValueRef call_intrinsic(struct emitter *e, const char *name, LLVMTypeRef *overloads,
                            unsigned overload_count, LLVMValueRef *arguments, unsigned count)
{
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    LLVMValueRef function = LLVMGetIntrinsicDeclaration(
        e->module, id, overloads, LLVMIntrinsicIsOverloaded(id) ? overload_count : 0);
    return BUILD(Call2, LLVMGlobalGetValueType(function), function, arguments, count);
}

LLVMValueRef call_simple_intrinsic(struct emitter *e, const char *name, LLVMValueRef *arguments,
                                   unsigned count)
{
    return call_intrinsic(e, name, &(LLVMTypeRef){LLVMTypeOf(arguments[0])}, 1, arguments, count);
}

static bool bools_are_words(const struct emitter *e, LLVMValueRef value)
{
    return e->isa != ISA_AVX512 && width_of(value) > 1;
}

static LLVMValueRef spread_bits(struct emitter *e, LLVMValueRef bits)
{
    return BUILD(SExt, bits, type_like(e->i32, bits));
}

static LLVMValueRef sign_bits(struct emitter *e, LLVMValueRef word)
{
    return BUILD(ICmp, LLVMIntSLT, word, const_int_like(word, 0));
}

LLVMValueRef bool_from_bits(struct emitter *e, LLVMValueRef bits)
{
    return bools_are_words(e, bits) ? spread_bits(e, bits) : bits;
}

LLVMValueRef bool_to_bits(struct emitter *e, LLVMValueRef value)
{
    return bools_are_words(e, value) ? sign_bits(e, value) : value;
}

LLVMValueRef bool_from_word(struct emitter *e, LLVMValueRef word)
{
    return bools_are_words(e, word) ? word : sign_bits(e, word);
}

LLVMValueRef bool_to_word(struct emitter *e, LLVMValueRef value)
{
    return bools_are_words(e, value) ? value : spread_bits(e, value);
}

/* Reads a hoisted value back from scratch memory; a bool comes as a word. The store is added when
 * it is first needed. */
static LLVMValueRef load_from_home(struct emitter *e, ir_value at)
{
    struct value *value = &e->values[at];
    enum ir_type type = instr_at(e, at)->type;
    LLVMTypeRef stored = type == IR_TYPE_POINTER ? e->pointer
                         : type == IR_TYPE_LONG  ? e->i64
                                                 : e->i32;
    if (!value->has_home) {
        unsigned size = stored == e->i32 ? 4 : 8;
        value->home = reserve_scratch(e, size, size);
        value->has_home = true;
        LLVMBuilderRef current = e->b;
        e->b = e->patcher;
        go_to_definition(e, at);
        store(e, type == IR_TYPE_BOOL ? spread_bits(e, value->scalars[0]) : value->scalars[0],
              add_const(e, scratch_of_builder(e), value->home));
        e->b = current;
    }
    return load(e, stored, add_const(e, e->scratch, value->home));
}

/* The loop reads a hoisted word from memory at each use, which is a free operand or nearly so. Left
 * in a register, it would be broadcast and spilled at the start of every launch. */
static LLVMValueRef reload_hoisted(struct emitter *e, ir_value at)
{
    return instr_at(e, at)->op == IR_OP_LOAD ? emit_scalar_load(e, at, 0) : load_from_home(e, at);
}

static bool is_computed_once(const struct emitter *e, ir_value at)
{
    return e->plan[at].hoisted && !LLVMIsConstant(e->values[at].scalars[0]);
}

static bool is_from_another_function(const struct emitter *e, ir_value at)
{
    return is_computed_once(e, at) && LLVMGetBasicBlockParent(e->values[at].block) != e->function;
}

static bool is_reloaded(const struct emitter *e, ir_value at)
{
    return e->first_lane ? is_computed_once(e, at) : is_from_another_function(e, at);
}

/* A pointer or a bool is read once, at the start of the function. */
static LLVMValueRef copy_hoisted(struct emitter *e, ir_value at)
{
    struct value *value = &e->values[at];
    if (value->copied_into != e->function) {
        SWAP(e->b, e->prologue);
        value->copy = load_from_home(e, at);
        if (instr_at(e, at)->type == IR_TYPE_BOOL)
            value->copy = sign_bits(e, value->copy);
        value->copied_into = e->function;
        SWAP(e->b, e->prologue);
    }
    return value->copy;
}

LLVMValueRef get_scalar(struct emitter *e, ir_value at, unsigned quad)
{
    const struct value *value = &e->values[at];
    enum ir_type type = instr_at(e, at)->type;
    if ((type == IR_TYPE_WORD || type == IR_TYPE_LONG) && is_reloaded(e, at))
        return reload_hoisted(e, at);
    if (is_from_another_function(e, at))
        return copy_hoisted(e, at);
    if (is_uniform(e, at))
        return get_form(e, at, false, 0);
    if (value->scalars[quad])
        return get_form(e, at, false, quad);
    LLVMValueRef vector = get_form(e, at, true, 0);
    return extract(e, type == IR_TYPE_BOOL ? bool_to_bits(e, vector) : vector, 4 * quad);
}

LLVMValueRef get_vector(struct emitter *e, ir_value at)
{
    if (!is_uniform(e, at))
        return get_form(e, at, true, 0);
    if (instr_at(e, at)->type != IR_TYPE_BOOL)
        return splat(e, get_scalar(e, at, 0), e->lanes);
    LLVMValueRef word =
        is_reloaded(e, at) ? reload_hoisted(e, at) : spread_bits(e, get_scalar(e, at, 0));
    return bool_from_word(e, splat(e, word, e->lanes));
}

/* Built-in functions on the bits of their arguments: reinterpreting, packing, and those for
 * integers. */
#include "builtin.h"

#include "ir_math.h"

static ir_value same_bits(struct ir_builder *b, ir_value x)
{
    return x;
}

/* A NaN from arithmetic has the CPU's own bits, so it is replaced. One straight from memory is the
 * same everywhere, and may be an integer that the program stored among floats. */
static ir_value float_to_bits(struct ir_builder *b, ir_value x)
{
    const struct ir_program *program = ir_current(b);
    const struct ir_instr *source = &program->instrs[x];
    if (source->op == IR_OP_RESULT)
        source = &program->instrs[ir_sources(program, source)[0]];
    bool loaded = source->op == IR_OP_LOAD_BUFFER || source->op == IR_OP_LOAD_MEMORY ||
                  source->op == IR_OP_LOAD_IMAGE ||
                  (source->op == IR_OP_TEXTURE && source->texture.op == IR_TEXTURE_FETCH);
    return loaded ? x : ir_canonical_nan(b, x);
}

enum encoding { PACK_UNORM, PACK_SNORM, PACK_HALF };

static float largest_code(enum encoding encoding, unsigned bits)
{
    return (float)(BIT(bits - (encoding == PACK_SNORM)) - 1);
}

static void pack(const struct operation *operation, enum encoding encoding)
{
    struct ir_builder *b = operation->b;
    unsigned count = operand_type(operation, 0)->size, bits = 32 / count;
    ir_value word = ir_int(b, 0), low = ir_float(b, encoding == PACK_SNORM ? -1 : 0);
    for (unsigned i = 0; i < count; i++) {
        ir_value x = operation->operands[0][i];
        ir_value code = encoding == PACK_HALF
                            ? ir_float_to_half(b, x)
                            : ir_f2i_round(b, ir_fmul(b, ir_fclamp(b, x, low, ir_float(b, 1)),
                                                      ir_float(b, largest_code(encoding, bits))));
        code = ir_iand(b, code, ir_int(b, BIT(bits) - 1));
        word = ir_ior(b, word, ir_ishl(b, code, ir_int(b, i * bits)));
    }
    operation->result[0] = word;
}

static void unpack(const struct operation *operation, enum encoding encoding)
{
    struct ir_builder *b = operation->b;
    unsigned count = operation->expr->type->size, bits = 32 / count;
    for (unsigned i = 0; i < count; i++) {
        ir_value top = ir_ishl(b, operation->operands[0][0], ir_int(b, 32 - (i + 1) * bits));
        ir_value code = (encoding == PACK_SNORM ? ir_ishr : ir_ushr)(b, top, ir_int(b, 32 - bits));
        if (encoding == PACK_HALF) {
            operation->result[i] = ir_h2f(b, code);
            continue;
        }
        ir_value x = ir_fdiv(b, ir_i2f(b, code), ir_float(b, largest_code(encoding, bits)));
        operation->result[i] = encoding == PACK_SNORM ? ir_fmax(b, x, ir_float(b, -1)) : x;
    }
}

#define DEFINE_PACKING(name, encoding)                           \
    static void pack_##name(const struct operation *operation)   \
    {                                                            \
        pack(operation, encoding);                               \
    }                                                            \
    static void unpack_##name(const struct operation *operation) \
    {                                                            \
        unpack(operation, encoding);                             \
    }
DEFINE_PACKING(unorm, PACK_UNORM)
DEFINE_PACKING(snorm, PACK_SNORM)
DEFINE_PACKING(half, PACK_HALF)

static void join_words(const struct operation *operation)
{
    operation->result[0] =
        ir_pack64(operation->b, operation->operands[0][0], operation->operands[0][1]);
}

static void split_words(const struct operation *operation)
{
    ir_value x = operation->operands[0][0];
    if (operand_type(operation, 0)->kind == TYPE_DOUBLE)
        x = ir_canonical_nan(operation->b, x);
    operation->result[0] = ir_low_word(operation->b, x);
    operation->result[1] = ir_high_word(operation->b, x);
}

static void insert_field(const struct operation *operation)
{
    ir_value *const *x = operation->operands;
    for (unsigned i = 0; i < operation->expr->type->size; i++)
        operation->result[i] = ir_bitfield_insert(operation->b, x[0][i], x[1][i], x[2][0], x[3][0]);
}

static ir_value one_if(struct ir_builder *b, ir_value condition)
{
    return ir_select(b, condition, ir_int(b, 1), ir_int(b, 0));
}

static void add_with_carry(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    ir_value *const *x = operation->operands;
    for (unsigned i = 0; i < operation->expr->type->size; i++) {
        operation->result[i] = ir_iadd(b, x[0][i], x[1][i]);
        x[2][i] = one_if(b, ir_ult(b, operation->result[i], x[0][i]));
    }
}

static void subtract_with_borrow(const struct operation *operation)
{
    struct ir_builder *b = operation->b;
    ir_value *const *x = operation->operands;
    for (unsigned i = 0; i < operation->expr->type->size; i++) {
        operation->result[i] = ir_isub(b, x[0][i], x[1][i]);
        x[2][i] = one_if(b, ir_ult(b, x[0][i], x[1][i]));
    }
}

static void multiply_extended(const struct operation *operation)
{
    const struct type *type = operand_type(operation, 0);
    ir_value *const *x = operation->operands;
    for (unsigned i = 0; i < type->size; i++) {
        x[2][i] =
            (type->kind == TYPE_INT ? ir_imul_high : ir_umul_high)(operation->b, x[0][i], x[1][i]);
        x[3][i] = ir_imul(operation->b, x[0][i], x[1][i]);
    }
}

const struct builtin_function builtin_bits[] = {
    {"floatBitsToInt", "I=F", FEATURE_BIT_ENCODING, .unary = float_to_bits},
    {"floatBitsToUint", "U=F", FEATURE_BIT_ENCODING, .unary = float_to_bits},
    {"intBitsToFloat", "F=I", FEATURE_BIT_ENCODING, .unary = same_bits},
    {"uintBitsToFloat", "F=U", FEATURE_BIT_ENCODING, .unary = same_bits},
    {"packUnorm2x16", "u=2", FEATURE_PACK_UNORM_2X16, .whole = pack_unorm},
    {"packSnorm2x16", "u=2", FEATURE_PACK_2X16, .whole = pack_snorm},
    {"packHalf2x16", "u=2", FEATURE_PACK_2X16, .whole = pack_half},
    {"packUnorm4x8", "u=4", FEATURE_PACK_4X8, .whole = pack_unorm},
    {"packSnorm4x8", "u=4", FEATURE_PACK_4X8, .whole = pack_snorm},
    {"unpackUnorm2x16", "2=u", FEATURE_PACK_UNORM_2X16, .whole = unpack_unorm},
    {"unpackSnorm2x16", "2=u", FEATURE_PACK_2X16, .whole = unpack_snorm},
    {"unpackHalf2x16", "2=u", FEATURE_PACK_2X16, .whole = unpack_half},
    {"unpackUnorm4x8", "4=u", FEATURE_PACK_4X8, .whole = unpack_unorm},
    {"unpackSnorm4x8", "4=u", FEATURE_PACK_4X8, .whole = unpack_snorm},

    {"packDouble2x32", "d=w", FEATURE_DOUBLES, .whole = join_words},
    {"unpackDouble2x32", "w=d", FEATURE_DOUBLES, .whole = split_words},
    {"packInt2x32", "l=x", FEATURE_INT64, .whole = join_words},
    {"packUint2x32", "q=w", FEATURE_INT64, .whole = join_words},
    {"unpackInt2x32", "x=l", FEATURE_INT64, .whole = split_words},
    {"unpackUint2x32", "w=q", FEATURE_INT64, .whole = split_words},
    {"doubleBitsToInt64", "L=D", FEATURE_INT64, .unary = ir_canonical_nan},
    {"doubleBitsToUint64", "Q=D", FEATURE_INT64, .unary = ir_canonical_nan},
    {"int64BitsToDouble", "D=L", FEATURE_INT64, .unary = same_bits},
    {"uint64BitsToDouble", "D=Q", FEATURE_INT64, .unary = same_bits},

    {"bitfieldExtract", "I=Iii", FEATURE_INTEGER_FUNCTIONS, .ternary = ir_ibitfield_extract},
    {"bitfieldExtract", "U=Uii", FEATURE_INTEGER_FUNCTIONS, .ternary = ir_ubitfield_extract},
    {"bitfieldInsert", "I=IIii U=UUii", FEATURE_INTEGER_FUNCTIONS, .whole = insert_field},
    {"bitfieldReverse", "I=I U=U", FEATURE_INTEGER_FUNCTIONS, .unary = ir_bit_reverse},
    {"bitCount", "I=I I=U", FEATURE_INTEGER_FUNCTIONS, .unary = ir_bit_count},
    {"findLSB", "I=I I=U", FEATURE_INTEGER_FUNCTIONS, .unary = ir_find_lsb},
    {"findMSB", "I=I", FEATURE_INTEGER_FUNCTIONS, .unary = ir_ifind_msb},
    {"findMSB", "I=U", FEATURE_INTEGER_FUNCTIONS, .unary = ir_ufind_msb},
    {"uaddCarry", "U=UU>U", FEATURE_INTEGER_FUNCTIONS, .whole = add_with_carry},
    {"usubBorrow", "U=UU>U", FEATURE_INTEGER_FUNCTIONS, .whole = subtract_with_borrow},
    {"umulExtended", "v=UU>UU", FEATURE_INTEGER_FUNCTIONS, .whole = multiply_extended},
    {"imulExtended", "v=II>II", FEATURE_INTEGER_FUNCTIONS, .whole = multiply_extended},
    {""},
};

#include "ir_eval.h"

#include "ir_op_info.h"
#include "u_fpmode.h"
#include "u_small_float.h"

#include <math.h>

static uint32_t float_to_int(float x)
{
    return fabsf(x) < 0x1p31F ? (uint32_t)(int32_t)x : (uint32_t)INT32_MIN;
}

/* Out of line, so that no arithmetic moves across the change of floating-point mode. */
static NOINLINE uint32_t eval_float(enum ir_op op, uint32_t x, uint32_t y, uint32_t z)
{
    float a = float_from_bits(x), b = float_from_bits(y), c = float_from_bits(z);
    /* clang-format off */
    switch (op) {
    case IR_OP_FADD: return float_bits(a + b);
    case IR_OP_FSUB: return float_bits(a - b);
    case IR_OP_FMUL: return float_bits(a * b);
    case IR_OP_FDIV: return float_bits(a / b);
    case IR_OP_FFMA: return float_bits(fmaf(a, b, c));
    case IR_OP_FSQRT: return float_bits(sqrtf(a));
    case IR_OP_FMIN: return a < b ? x : y;
    case IR_OP_FMAX: return a > b ? x : y;
    case IR_OP_FFLOOR: return float_bits(floorf(a));
    case IR_OP_FCEIL: return float_bits(ceilf(a));
    case IR_OP_FTRUNC: return float_bits(truncf(a));
    case IR_OP_FROUND: return float_bits(rintf(a));
    case IR_OP_F2I: return float_to_int(a);
    case IR_OP_F2I_ROUND: return float_to_int(rintf(a));
    case IR_OP_I2F: return float_bits((float)(int32_t)x);
    case IR_OP_U2F: return float_bits((float)x);
    case IR_OP_H2F: return float_bits(half_to_float(x));
    case IR_OP_F2H: return half_from_float(a);
    case IR_OP_FEQ: return a == b;
    case IR_OP_FNE: return a != b;
    case IR_OP_FLT: return a < b;
    case IR_OP_FLE: return a <= b;
    default: return 0;
    }
    /* clang-format on */
}

static uint16_t eval_half(enum ir_op op, uint16_t x, uint16_t y)
{
    /* clang-format off */
    switch (op) {
    case IR_OP_ADD16: return x + y;
    case IR_OP_SUB16: return x - y;
    case IR_OP_MUL16: return (uint32_t)x * y;
    case IR_OP_UMUL_HIGH16: return (uint32_t)x * y >> 16;
    case IR_OP_IMUL_ROUND16: return ((int16_t)x * (int16_t)y + 0x4000) >> 15;
    default: return MIN((x & 255) + (y & 255), 255) | MIN((x >> 8) + (y >> 8), 255) << 8;
    }
    /* clang-format on */
}

static uint32_t eval_word(enum ir_op op, uint32_t x, uint32_t y, uint32_t z)
{
    int64_t a = (int32_t)x, b = (int32_t)y; /* wide, so that INT32_MIN / -1 does not trap */
    /* clang-format off */
    switch (op) {
    case IR_OP_FNEG: return x ^ 0x80000000;
    case IR_OP_FABS: return x & 0x7fffffff;
    case IR_OP_IADD: return x + y;
    case IR_OP_ISUB: return x - y;
    case IR_OP_IMUL: return x * y;
    case IR_OP_IMUL_HIGH: return (uint32_t)(a * b >> 32);
    case IR_OP_UMUL_HIGH: return (uint64_t)x * y >> 32;
    case IR_OP_IDIV: return y ? (uint32_t)(a / b) : UINT32_MAX;
    case IR_OP_UDIV: return y ? x / y : UINT32_MAX;
    case IR_OP_IREM: return y ? (uint32_t)(a % b) : UINT32_MAX;
    case IR_OP_UREM: return y ? x % y : UINT32_MAX;
    case IR_OP_IAND: case IR_OP_BAND: return x & y;
    case IR_OP_IOR: case IR_OP_BOR: return x | y;
    case IR_OP_IXOR: case IR_OP_BXOR: return x ^ y;
    case IR_OP_BNOT: return !x;
    case IR_OP_ISHL: return x << (y & 31);
    case IR_OP_ISHR: return (uint32_t)(a >> (y & 31));
    case IR_OP_USHR: return x >> (y & 31);
    case IR_OP_IMIN: return a < b ? x : y;
    case IR_OP_IMAX: return a > b ? x : y;
    case IR_OP_UMIN: return MIN(x, y);
    case IR_OP_UMAX: return MAX(x, y);
    case IR_OP_IEQ: return x == y;
    case IR_OP_INE: return x != y;
    case IR_OP_ILT: return a < b;
    case IR_OP_ILE: return a <= b;
    case IR_OP_ULT: return x < y;
    case IR_OP_ULE: return x <= y;
#define X(name, NAME, ...) case IR_OP_##NAME:
    IR_PACKED_OPS(X)
#undef X
        return eval_half(op, x, y) | (uint32_t)eval_half(op, x >> 16, y >> 16) << 16;
    default: break;
    }
    /* clang-format on */
    fpmode saved = fpmode_enter();
    uint32_t result = eval_float(op, x, y, z);
    fpmode_leave(saved);
    return result;
}

static NOINLINE uint64_t eval_double(enum ir_op op, uint64_t x, uint64_t y, uint64_t z)
{
    double a = double_from_bits(x), b = double_from_bits(y), c = double_from_bits(z);
    /* clang-format off */
    switch (op) {
    case IR_OP_FADD64: return double_bits(a + b);
    case IR_OP_FSUB64: return double_bits(a - b);
    case IR_OP_FMUL64: return double_bits(a * b);
    case IR_OP_FDIV64: return double_bits(a / b);
    case IR_OP_FFMA64: return double_bits(fma(a, b, c));
    case IR_OP_FSQRT64: return double_bits(sqrt(a));
    case IR_OP_FMIN64: return a < b ? x : y;
    case IR_OP_FMAX64: return a > b ? x : y;
    case IR_OP_FFLOOR64: return double_bits(floor(a));
    case IR_OP_FCEIL64: return double_bits(ceil(a));
    case IR_OP_FTRUNC64: return double_bits(trunc(a));
    case IR_OP_FROUND64: return double_bits(rint(a));
    case IR_OP_FEQ64: return a == b;
    case IR_OP_FNE64: return a != b;
    case IR_OP_FLT64: return a < b;
    case IR_OP_FLE64: return a <= b;
    case IR_OP_F2D: return double_bits(float_from_bits(x));
    case IR_OP_I2D: return double_bits((int32_t)x);
    case IR_OP_U2D: return double_bits((uint32_t)x);
    case IR_OP_L2D: return double_bits((double)(int64_t)x);
    case IR_OP_UL2D: return double_bits((double)x);
    case IR_OP_D2F: return float_bits((float)a);
    case IR_OP_L2F: return float_bits((float)(int64_t)x);
    case IR_OP_UL2F: return float_bits((float)x);
    case IR_OP_D2I: return (uint32_t)(fabs(a) < 0x1p31 ? (int32_t)a : INT32_MIN);
    case IR_OP_D2L: return fabs(a) < 0x1p63 ? (int64_t)a : INT64_MIN;
    default: return 0;
    }
    /* clang-format on */
}

static uint64_t eval_long(enum ir_op op, uint64_t x, uint64_t y, uint64_t z)
{
    int64_t a = (int64_t)x, b = (int64_t)y;
    /* clang-format off */
    switch (op) {
    case IR_OP_FNEG64: return x ^ BIT64(63);
    case IR_OP_FABS64: return x & ~BIT64(63);
    case IR_OP_IADD64: return x + y;
    case IR_OP_ISUB64: return x - y;
    case IR_OP_IMUL64: return x * y;
    case IR_OP_IDIV64: return !y ? UINT64_MAX : b == -1 ? -x : (uint64_t)(a / b);
    case IR_OP_UDIV64: return y ? x / y : UINT64_MAX;
    case IR_OP_IREM64: return !y ? UINT64_MAX : b == -1 ? 0 : (uint64_t)(a % b);
    case IR_OP_UREM64: return y ? x % y : UINT64_MAX;
    case IR_OP_IAND64: return x & y;
    case IR_OP_IOR64: return x | y;
    case IR_OP_IXOR64: return x ^ y;
    case IR_OP_ISHL64: return x << (y & 63);
    case IR_OP_ISHR64: return a >> (y & 63);
    case IR_OP_USHR64: return x >> (y & 63);
    case IR_OP_IMIN64: return MIN(a, b);
    case IR_OP_IMAX64: return MAX(a, b);
    case IR_OP_UMIN64: return MIN(x, y);
    case IR_OP_UMAX64: return MAX(x, y);
    case IR_OP_IEQ64: return x == y;
    case IR_OP_INE64: return x != y;
    case IR_OP_ILT64: return a < b;
    case IR_OP_ILE64: return a <= b;
    case IR_OP_ULT64: return x < y;
    case IR_OP_ULE64: return x <= y;
    case IR_OP_PACK64: return x | y << 32;
    case IR_OP_LOW_WORD: return (uint32_t)x;
    case IR_OP_HIGH_WORD: return x >> 32;
    default: break;
    }
    /* clang-format on */
    fpmode saved = fpmode_enter();
    uint64_t result = eval_double(op, x, y, z);
    fpmode_leave(saved);
    return result;
}

uint64_t ir_eval(enum ir_op op, uint64_t x, uint64_t y, uint64_t z)
{
    if (op == IR_OP_SELECT)
        return x ? y : z;
    return ir_op_is_long(op) ? eval_long(op, x, y, z) : eval_word(op, x, y, z);
}

uint32_t ir_eval_shuffle_bytes(uint32_t word, uint32_t pattern)
{
    uint32_t result = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        uint32_t from = pattern >> shift & 0xff;
        if (from < 4)
            result |= (word >> 8 * from & 0xff) << shift;
    }
    return result;
}

#include "atomics.h"

#include "u_simd.h"

static ALWAYS_INLINE uint32_t combine_floats(enum ir_atomic kind, float held, float given)
{
    float result = kind == IR_ATOMIC_FADD   ? held + given
                   : kind == IR_ATOMIC_FMIN ? (given < held || held != held ? given : held)
                                            : (given > held || held != held ? given : held);
    /* CPUs differ in the NaN that they make. */
    return result == result ? float_bits(result) : 0x7fc00000;
}

static ALWAYS_INLINE uint32_t combine(enum ir_atomic kind, uint32_t held, uint32_t word,
                                      uint32_t comparand)
{
    switch (kind) {
    case IR_ATOMIC_ADD:
        return held + word;
    case IR_ATOMIC_IMIN:
        return MIN((int32_t)held, (int32_t)word);
    case IR_ATOMIC_IMAX:
        return MAX((int32_t)held, (int32_t)word);
    case IR_ATOMIC_UMIN:
        return MIN(held, word);
    case IR_ATOMIC_UMAX:
        return MAX(held, word);
    case IR_ATOMIC_AND:
        return held & word;
    case IR_ATOMIC_OR:
        return held | word;
    case IR_ATOMIC_XOR:
        return held ^ word;
    case IR_ATOMIC_EXCHANGE:
        return word;
    case IR_ATOMIC_COMPARE_EXCHANGE:
        return held == comparand ? word : held;
    default:
        return combine_floats(kind, float_from_bits(held), float_from_bits(word));
    }
}

static ALWAYS_INLINE uint32_t update_contended(enum ir_atomic kind, uint32_t *address,
                                               uint32_t word, uint32_t comparand)
{
    if (kind == IR_ATOMIC_ADD && word)
        return __atomic_fetch_add(address, word, __ATOMIC_ACQ_REL);
    uint32_t held = __atomic_load_n(address, __ATOMIC_ACQUIRE), wanted;
    /* A minimum that changes nothing leaves the line shared between the cores. */
    while ((wanted = combine(kind, held, word, comparand)) != held &&
           !__atomic_compare_exchange_n(address, &held, wanted, true, __ATOMIC_ACQ_REL,
                                        __ATOMIC_ACQUIRE))
        continue;
    return held;
}

/* With nobody to see the steps, neighbours with one address need only one locked instruction. */
static ALWAYS_INLINE void run_merged(enum ir_atomic kind, uint8_t *memory,
                                     struct atomic_lanes lanes)
{
    uint32_t offset = IR_NO_OFFSET, word = 0;
    for (uint32_t lane = 0; lane < lanes.count; lane++) {
        if (lanes.offsets[lane] == IR_NO_OFFSET)
            continue;
        if (lanes.offsets[lane] == offset) {
            word = combine(kind, word, lanes.words[lane], 0);
            continue;
        }
        if (offset != IR_NO_OFFSET)
            update_contended(kind, (uint32_t *)(memory + offset), word, 0);
        offset = lanes.offsets[lane];
        word = lanes.words[lane];
    }
    if (offset != IR_NO_OFFSET)
        update_contended(kind, (uint32_t *)(memory + offset), word, 0);
}

static ALWAYS_INLINE void run_each(enum ir_atomic kind, uint8_t *memory, struct atomic_lanes lanes,
                                   bool alone, bool has_results)
{
    for (uint32_t lane = 0; lane < lanes.count; lane++) {
        /* Which lanes take part is hard to predict, so the others get a word of their own. */
        uint32_t spare = 0, offset = lanes.offsets[lane];
        uint32_t *address = offset == IR_NO_OFFSET ? &spare : (uint32_t *)(memory + offset);
        uint32_t word = lanes.words[lane], held = 0;
        uint32_t comparand = kind == IR_ATOMIC_COMPARE_EXCHANGE ? lanes.comparands[lane] : 0;
        if (alone)
            *address = combine(kind, held = *address, word, comparand);
        else if (offset != IR_NO_OFFSET)
            held = update_contended(kind, address, word, comparand);
        if (has_results)
            lanes.results[lane] = held;
    }
}

/* The offset that all lanes which take part have, or IR_NO_OFFSET. */
static uint32_t common_offset(const struct atomic_lanes *lanes)
{
    uint32_t first = 0;
    while (first + 1 < lanes->count && lanes->offsets[first] == IR_NO_OFFSET)
        first++;
    int32_t offset = lanes->offsets[first];
    const int4 *quads = (const int4 *)lanes->offsets;
    for (uint32_t i = 0; i < lanes->count / 4; i += 4) {
        int4 fits = ~(int4){0};
        for (uint32_t n = i; n < i + 4; n++)
            fits &= (quads[n] == offset) | (quads[n] == (int32_t)IR_NO_OFFSET);
        if (!(fits[0] & fits[1] & fits[2] & fits[3]))
            return IR_NO_OFFSET;
    }
    return offset;
}

/* A counter: each lane gets the sum of those before it, four lanes at a time. */
static void add_to_one_word(uint32_t *address, struct atomic_lanes lanes, bool alone)
{
    typedef uint32_t quad __attribute__((vector_size(16)));
    const quad *offsets = (const quad *)lanes.offsets, *words = (const quad *)lanes.words;
    quad *results = (quad *)lanes.results, sum = {0}, zero = {0};
    for (uint32_t i = 0; i < lanes.count / 4; i++) {
        quad added = words[i] & (offsets[i] != IR_NO_OFFSET);
        quad through = added + __builtin_shufflevector(zero, added, 3, 4, 5, 6);
        through += __builtin_shufflevector(zero, through, 2, 3, 4, 5);
        results[i] = sum + through - added;
        sum += __builtin_shufflevector(through, through, 3, 3, 3, 3);
    }
    uint32_t held =
        alone ? (*address += sum[0]) - sum[0] : update_contended(IR_ATOMIC_ADD, address, sum[0], 0);
    for (uint32_t i = 0; i < lanes.count / 4; i++)
        results[i] = (results[i] + held) & (offsets[i] != IR_NO_OFFSET);
}

static ALWAYS_INLINE void run_kind(enum ir_atomic kind, uint8_t *memory, struct atomic_lanes lanes,
                                   bool alone)
{
    if (alone && lanes.results)
        run_each(kind, memory, lanes, true, true);
    else if (alone)
        run_each(kind, memory, lanes, true, false);
    else if (!lanes.results && ir_atomic_commutes(kind))
        run_merged(kind, memory, lanes);
    else
        run_each(kind, memory, lanes, false, lanes.results);
}

void run_atomic(enum ir_atomic kind, uint8_t *memory, const struct atomic_lanes *lanes, bool alone)
{
    uint32_t offset = kind == IR_ATOMIC_ADD && lanes->results ? common_offset(lanes) : IR_NO_OFFSET;
    if (offset != IR_NO_OFFSET) {
        add_to_one_word((uint32_t *)(memory + offset), *lanes, alone);
        return;
    }
#define KIND(NAME)                                         \
    case IR_ATOMIC_##NAME:                                 \
        run_kind(IR_ATOMIC_##NAME, memory, *lanes, alone); \
        break
    switch (kind) {
        KIND(ADD);
        KIND(IMIN);
        KIND(IMAX);
        KIND(UMIN);
        KIND(UMAX);
        KIND(EXCHANGE);
        KIND(COMPARE_EXCHANGE);
    default:
        run_kind(kind, memory, *lanes, alone);
    }
#undef KIND
}

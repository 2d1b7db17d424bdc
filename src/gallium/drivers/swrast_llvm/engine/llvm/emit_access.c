/* Reads and writes of memory that shaders address freely. Their lanes most often mean consecutive
 * words, or all the same one, and testing for that costs far less than a gather or a scatter. */
#include "emit.h"

enum { MAX_ROUTES = 3 };

struct access {
    LLVMValueRef base, offsets, first; /* `first` is lane 0's offset, which may be masked off */
    LLVMValueRef bits;                 /* the mask, or NULL */
    LLVMBasicBlockRef done, from[MAX_ROUTES];
    LLVMValueRef results[MAX_ROUTES];
    unsigned route_count;
};

static LLVMValueRef as_number(struct emitter *e, LLVMValueRef bits)
{
    return cast(e, bits, LLVMIntTypeInContext(e->context, e->lanes));
}

static struct access begin_access(struct emitter *e, ir_value at, ir_value mask)
{
    const ir_value *sources = sources_at(e, at);
    LLVMValueRef offsets = as_int(e, get_vector(e, sources[1]));
    bool masked = mask && !is_always_true(e, mask);
    return (struct access){
        .base = add_const(e, get_scalar(e, sources[0], 0), instr_at(e, at)->access.offset),
        .offsets = offsets,
        .first = extract(e, offsets, 0),
        .bits = masked ? bool_to_bits(e, get_vector(e, mask)) : NULL,
        .done = new_block(e),
    };
}

/* Goes on where each lane's offset is `step` past its neighbour's; returns the block for the rest.
 */
static LLVMBasicBlockRef begin_route(struct emitter *e, const struct access *access, unsigned step)
{
    LLVMValueRef expected = splat(e, access->first, e->lanes);
    if (step)
        expected = BUILD(Add, expected, const_lane_numbers(e, step));
    LLVMValueRef odd = as_number(e, BUILD(ICmp, LLVMIntNE, access->offsets, expected));
    LLVMBasicBlockRef taken = new_block(e), otherwise = new_block(e);
    LLVMBuildCondBr(e->b, BUILD(IsNull, odd), taken, otherwise);
    enter(e, taken);
    return otherwise;
}

static void end_route(struct emitter *e, struct access *access, LLVMValueRef result,
                      LLVMBasicBlockRef next)
{
    access->from[access->route_count] = LLVMGetInsertBlock(e->b);
    access->results[access->route_count++] = result;
    LLVMBuildBr(e->b, access->done);
    enter(e, next);
}

static LLVMValueRef zero_unless(struct emitter *e, LLVMValueRef bits, LLVMValueRef words)
{
    return bits ? BUILD(Select, bits, words, const_int_like(words, 0)) : words;
}

static LLVMValueRef read_consecutive(struct emitter *e, const struct access *access)
{
    LLVMTypeRef type = LLVMTypeOf(access->offsets);
    LLVMValueRef address = add_bytes(e, access->base, access->first);
    if (!access->bits)
        return load(e, type, address);
    return load_masked(e, type, address, access->bits);
}

/* Lanes that are masked off read the memory's first word, at offset `safe`. */
static LLVMValueRef read_same(struct emitter *e, const struct access *access, LLVMValueRef safe)
{
    LLVMValueRef offset = access->first;
    if (access->bits)
        offset = BUILD(Select, BUILD(IsNull, as_number(e, access->bits)), safe, offset);
    LLVMValueRef word = load(e, e->i32, add_bytes(e, access->base, offset));
    return zero_unless(e, access->bits, splat(e, word, e->lanes));
}

static LLVMValueRef read_each(struct emitter *e, const struct access *access, LLVMValueRef safe)
{
    LLVMValueRef offsets = access->offsets, words;
    if (access->bits)
        offsets = BUILD(Select, access->bits, offsets, splat(e, safe, e->lanes));
    gather_words(e, access->base, offsets, 1, &words);
    return zero_unless(e, access->bits, words);
}

void emit_read(struct emitter *e, ir_value at)
{
    bool masked = instr_at(e, at)->op == IR_OP_READ;
    struct access access = begin_access(e, at, masked ? sources_at(e, at)[2] : IR_NONE);
    LLVMValueRef safe = const_word(e, -instr_at(e, at)->access.offset);
    LLVMBasicBlockRef otherwise = begin_route(e, &access, 4);
    end_route(e, &access, read_consecutive(e, &access), otherwise);
    otherwise = begin_route(e, &access, 0);
    end_route(e, &access, read_same(e, &access, safe), otherwise);
    end_route(e, &access, read_each(e, &access, safe), access.done);
    e->values[at].vector = BUILD(Phi, LLVMTypeOf(access.offsets));
    LLVMAddIncoming(e->values[at].vector, access.results, access.from, access.route_count);
}

/* A store for each lane beats a scatter on most CPUs. Lanes that are masked off store to scratch
 * memory, since a branch for each would be mispredicted. */
static void write_each(struct emitter *e, const struct access *access, LLVMValueRef words,
                       unsigned bytes)
{
    LLVMValueRef addresses[MAX_LANES];
    LLVMValueRef home = add_const(e, e->scratch, reserve_scratch(e, 8 * e->lanes, 4 * e->lanes));
    LLVMValueRef spare = add_const(e, home, 4 * e->lanes);
    LLVMValueRef active = access->bits ? as_number(e, access->bits) : NULL;
    lane_addresses(e, access->base, access->offsets, addresses);
    LLVMSetVolatile(store(e, words, home), true);
    for (unsigned lane = 0; lane < e->lanes; lane++) {
        LLVMValueRef address = addresses[lane];
        LLVMValueRef word =
            load(e, LLVMIntTypeInContext(e->context, 8 * bytes), add_const(e, home, 4 * lane));
        LLVMSetVolatile(word, true);
        if (active) {
            LLVMValueRef bit = BUILD(And, active, const_int_like(active, BIT(lane)));
            address = BUILD(Select, BUILD(IsNull, bit), spare, address);
        }
        store(e, word, address);
    }
}

void emit_write(struct emitter *e, ir_value at)
{
    unsigned bytes = instr_at(e, at)->access.bytes;
    LLVMValueRef words = as_int(e, get_vector(e, sources_at(e, at)[2]));
    struct access access = begin_access(e, at, sources_at(e, at)[3]);
    if (bytes == 4) {
        LLVMBasicBlockRef otherwise = begin_route(e, &access, 4);
        LLVMValueRef address = add_bytes(e, access.base, access.first);
        if (access.bits)
            store_masked(e, "llvm.masked.store", words, address, access.bits);
        else
            store(e, words, address);
        end_route(e, &access, NULL, otherwise);
    }
    write_each(e, &access, words, bytes);
    end_route(e, &access, NULL, access.done);
}

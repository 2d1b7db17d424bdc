/* Loads and stores. Addresses are computed in scalar registers, and vectors are assembled from
 * 128-bit pieces, one for each quad. */
#include "emit.h"

#include "u_arena.h"

uint32_t reserve_scratch(struct emitter *e, uint64_t size, unsigned alignment)
{
    uint64_t offset = ALIGN_UP(e->scratch_size, alignment);
    e->scratch_size = offset + size;
    return offset;
}

LLVMValueRef add_bytes(struct emitter *e, LLVMValueRef pointer, LLVMValueRef offset)
{
    return LLVMIsNull(offset) ? pointer : BUILD(GEP2, e->i8, pointer, &offset, 1);
}

LLVMValueRef add_const(struct emitter *e, LLVMValueRef pointer, int32_t offset)
{
    return add_bytes(e, pointer, const_word(e, offset));
}

LLVMValueRef load(struct emitter *e, LLVMTypeRef type, LLVMValueRef address)
{
    LLVMValueRef value = BUILD(Load2, type, address);
    LLVMSetAlignment(value, 1);
    return value;
}

LLVMValueRef store(struct emitter *e, LLVMValueRef value, LLVMValueRef address)
{
    LLVMValueRef instruction = LLVMBuildStore(e->b, value, address);
    LLVMSetAlignment(instruction, 1);
    return instruction;
}

LLVMValueRef load_constant(struct emitter *e, LLVMTypeRef type, LLVMValueRef address)
{
    static const char kind[] = "invariant.load";
    LLVMValueRef value = load(e, type, address);
    LLVMSetMetadata(value, LLVMGetMDKindIDInContext(e->context, kind, sizeof kind - 1),
                    LLVMMetadataAsValue(e->context, LLVMMDNodeInContext2(e->context, NULL, 0)));
    return value;
}

static LLVMTypeRef words_type(const struct emitter *e, unsigned width)
{
    return type_of_width(e->i32, width);
}

/* An instruction's pointer plus its immediate offset. */
static LLVMValueRef address_of(struct emitter *e, ir_value at, unsigned quad)
{
    return add_const(e, get_scalar(e, sources_at(e, at)[0], quad), instr_at(e, at)->offset);
}

static LLVMValueRef int_source(struct emitter *e, ir_value at, unsigned source)
{
    return as_int(e, get_vector(e, sources_at(e, at)[source]));
}

LLVMValueRef emit_scalar_load(struct emitter *e, ir_value at, unsigned quad)
{
    LLVMTypeRef type = instr_at(e, at)->type == IR_TYPE_POINTER ? e->pointer : e->i32;
    return load_constant(e, type, address_of(e, at, quad));
}

/* Gives a uniform or quad-rate value the words at these addresses. Its two forms load separately,
 * since a broadcast from memory is cheaper than one from a scalar register. */
static void load_by_quad(struct emitter *e, struct value *value, const LLVMValueRef *addresses,
                         int32_t offset, bool uniform)
{
    LLVMValueRef pieces[MAX_QUADS];
    for (unsigned quad = 0; quad < (uniform ? 1 : e->quads); quad++) {
        LLVMValueRef address = add_const(e, addresses[quad], offset);
        value->scalars[quad] = load_constant(e, e->i32, address);
        if (!uniform)
            pieces[quad] = splat(e, load_constant(e, e->f32, address), 4);
    }
    if (!uniform)
        value->vector = join_quads(e, pieces);
}

static void emit_load(struct emitter *e, ir_value at)
{
    LLVMValueRef pointers[MAX_QUADS];
    for (unsigned quad = 0; quad < e->quads; quad++)
        pointers[quad] = get_scalar(e, sources_at(e, at)[0], quad);
    load_by_quad(e, &e->values[at], pointers, instr_at(e, at)->offset, is_uniform(e, at));
}

static LLVMValueRef emit_load_quad(struct emitter *e, ir_value at)
{
    bool same = is_uniform(e, sources_at(e, at)[0]);
    LLVMValueRef pieces[MAX_QUADS];
    for (unsigned quad = 0; quad < e->quads; quad++)
        pieces[quad] =
            same && quad ? pieces[0] : load(e, words_type(e, 4), address_of(e, at, quad));
    return join_quads(e, pieces);
}

/* LLVM 22 dropped the alignment operand of the masked intrinsics. */
void store_masked(struct emitter *e, const char *intrinsic, LLVMValueRef words,
                  LLVMValueRef address, LLVMValueRef bits)
{
    LLVMTypeRef types[] = {LLVMTypeOf(words), LLVMTypeOf(address)};
    bool aligns = LLVM_VERSION_MAJOR < 22;
    LLVMValueRef arguments[] = {words, address, aligns ? const_word(e, 1) : bits, bits};
    call_intrinsic(e, intrinsic, types, 2, arguments, 3 + aligns);
}

LLVMValueRef load_masked(struct emitter *e, LLVMTypeRef type, LLVMValueRef address,
                         LLVMValueRef bits)
{
    LLVMTypeRef types[] = {type, LLVMTypeOf(address)};
    bool aligns = LLVM_VERSION_MAJOR < 22;
    LLVMValueRef zero = LLVMConstNull(type);
    LLVMValueRef arguments[] = {address, aligns ? const_word(e, 1) : bits, aligns ? bits : zero,
                                zero};
    return call_intrinsic(e, "llvm.masked.load", types, 2, arguments, 3 + aligns);
}

/* Before AVX-512, masked stores are slow on many CPUs, so each quad is read, blended and written.
 */
static void emit_store_quad(struct emitter *e, ir_value at)
{
    ir_value mask = sources_at(e, at)[2];
    LLVMValueRef words = int_source(e, at, 1), masks = get_vector(e, mask);
    for (unsigned quad = 0; quad < e->quads; quad++) {
        LLVMValueRef address = address_of(e, at, quad), piece = extract_quad(e, words, quad);
        if (is_always_true(e, mask)) {
            store(e, piece, address);
            continue;
        }
        LLVMValueRef bits = bool_to_bits(e, extract_quad(e, masks, quad));
        if (e->isa == ISA_AVX512)
            store_masked(e, "llvm.masked.store", piece, address, bits);
        else
            store(e, BUILD(Select, bits, piece, load(e, LLVMTypeOf(piece), address)), address);
    }
}

static LLVMValueRef lane_address(struct emitter *e, ir_value at, uint32_t stride)
{
    return add_bytes(e, address_of(e, at, 0),
                     BUILD(Mul, e->first_lane, const_int_like(e->first_lane, stride)));
}

static void emit_store_lanes(struct emitter *e, ir_value at)
{
    ir_value mask = sources_at(e, at)[2];
    LLVMValueRef words = int_source(e, at, 1), address = lane_address(e, at, sizeof(uint32_t));
    if (is_always_true(e, mask))
        store(e, words, address);
    else
        store_masked(e, "llvm.masked.store", words, address, bool_to_bits(e, get_vector(e, mask)));
}

static void transpose_quads(struct emitter *e, LLVMValueRef v[4])
{
    static const unsigned low[] = {0, 4, 1, 5}, high[] = {2, 6, 3, 7};
    static const unsigned low_pairs[] = {0, 1, 4, 5}, high_pairs[] = {2, 3, 6, 7};
    LLVMValueRef low01 = mix_quads(e, v[0], v[1], low), low23 = mix_quads(e, v[2], v[3], low);
    LLVMValueRef high01 = mix_quads(e, v[0], v[1], high), high23 = mix_quads(e, v[2], v[3], high);
    v[0] = mix_quads(e, low01, low23, low_pairs);
    v[1] = mix_quads(e, low01, low23, high_pairs);
    v[2] = mix_quads(e, high01, high23, low_pairs);
    v[3] = mix_quads(e, high01, high23, high_pairs);
}

static void emit_store_row(struct emitter *e, ir_value at)
{
    uint32_t stride = instr_at(e, at)->row.stride;
    LLVMValueRef rows[4], first = lane_address(e, at, stride);
    for (unsigned i = 0; i < 4; i++)
        rows[i] = as_float(e, get_vector(e, sources_at(e, at)[1 + i]));
    transpose_quads(e, rows);
    for (unsigned lane = 0; lane < e->lanes; lane++)
        store(e, extract_quad(e, rows[lane % 4], lane / 4), add_const(e, first, lane * stride));
}

void scatter_words(struct emitter *e, LLVMValueRef base, LLVMValueRef offsets, LLVMValueRef words,
                   LLVMValueRef bits)
{
    store_masked(e, "llvm.masked.scatter", words, BUILD(GEP2, e->i8, base, &offsets, 1), bits);
}

/* Offsets reach scalar registers fastest through memory, two at a time. The accesses are volatile
 * so that LLVM neither splits them nor turns them back into extractions. */
void lane_addresses(struct emitter *e, LLVMValueRef base, LLVMValueRef offsets,
                    LLVMValueRef *addresses)
{
    uint32_t home = reserve_scratch(e, 4 * e->lanes, 4 * e->lanes);
    LLVMSetVolatile(store(e, offsets, add_const(e, e->scratch, home)), true);
    for (unsigned lane = 0; lane < e->lanes; lane += 2) {
        LLVMValueRef pair = load(e, e->i64, add_const(e, e->scratch, home + 4 * lane));
        LLVMSetVolatile(pair, true);
        addresses[lane] = add_bytes(e, base, BUILD(Trunc, pair, e->i32));
        addresses[lane + 1] = add_bytes(e, base, BUILD(AShr, pair, const_int_like(pair, 32)));
    }
}

/* One of the `count` vectors that a gather loads: each of its quads holds the words of 4 / count
 * neighbouring lanes of the same quad. */
static LLVMValueRef gather_part(struct emitter *e, const LLVMValueRef *addresses, unsigned count,
                                unsigned part)
{
    unsigned lanes = 4 / count;
    LLVMTypeRef type = count == 1 ? e->i32 : count == 2 ? e->f64 : words_type(e, 4);
    LLVMValueRef pieces[MAX_QUADS];
    for (unsigned quad = 0; quad < e->quads; quad++) {
        LLVMValueRef loaded[4];
        for (unsigned i = 0; i < lanes; i++)
            loaded[i] = load(e, type, addresses[4 * quad + part * lanes + i]);
        pieces[quad] =
            cast(e, lanes == 1 ? loaded[0] : build_vector(e, loaded, lanes), words_type(e, 4));
    }
    return join_quads(e, pieces);
}

/* Only AVX-512's gather of single words has measured faster than separate loads. */
void gather_words(struct emitter *e, LLVMValueRef base, LLVMValueRef offsets, unsigned count,
                  LLVMValueRef *words)
{
    if (e->isa == ISA_AVX512 && count == 1) {
        words[0] =
            INTRINSIC(e, "llvm.x86.avx512.mask.gather.dpi.512", const_int_like(offsets, 0), base,
                      offsets, LLVMConstAllOnes(type_like(e->i1, offsets)), const_word(e, 1));
        return;
    }
    LLVMValueRef addresses[MAX_LANES];
    lane_addresses(e, base, offsets, addresses);
    for (unsigned part = 0; part < count; part++)
        words[part] = gather_part(e, addresses, count, part);
    if (count == 4) {
        transpose_quads(e, words);
    } else if (count == 2) {
        LLVMValueRef even = mix_quads(e, words[0], words[1], (const unsigned[]){0, 2, 4, 6});
        words[1] = mix_quads(e, words[0], words[1], (const unsigned[]){1, 3, 5, 7});
        words[0] = even;
    }
}

static bool emit_gather(struct emitter *e, ir_value at)
{
    unsigned count = instr_at(e, at)->gather.words;
    ir_value offset = sources_at(e, at)[1];
    struct value *results = ARENA_NEW(e->arena, struct value, count);
    if (!results)
        return false;
    LLVMValueRef base = address_of(e, at, 0), words[4], addresses[MAX_QUADS];
    if (instr_at(e, offset)->rate == IR_RATE_LANE) {
        gather_words(e, base, int_source(e, at, 1), count, words);
        for (unsigned i = 0; i < count; i++)
            results[i].vector = words[i];
    } else {
        for (unsigned quad = 0; quad < e->quads; quad++)
            addresses[quad] = add_bytes(e, base, as_int(e, get_scalar(e, offset, quad)));
        for (unsigned i = 0; i < count; i++)
            load_by_quad(e, &results[i], addresses, 4 * i, is_uniform(e, at));
    }
    e->values[at] = results[0];
    e->values[at].results = results;
    return true;
}

static LLVMValueRef permute_table(struct emitter *e, LLVMValueRef table, LLVMValueRef index)
{
    LLVMValueRef low = load_constant(e, LLVMTypeOf(index), table);
    if (e->isa == ISA_AVX512)
        return INTRINSIC(e, "llvm.x86.avx512.permvar.si.512", low, index);
    LLVMValueRef high = load_constant(e, LLVMTypeOf(index), add_const(e, table, 4 * e->lanes));
    return BUILD(Select, bool_to_bits(e, BUILD(Shl, index, const_int_like(index, 28))),
                 INTRINSIC(e, "llvm.x86.avx2.permd", high, index),
                 INTRINSIC(e, "llvm.x86.avx2.permd", low, index));
}

static LLVMValueRef table_offset(struct emitter *e, LLVMValueRef index)
{
    index = as_int(e, index);
    return BUILD(Shl, BUILD(And, index, const_int_like(index, 15)), const_int_like(index, 2));
}

static void emit_lookup(struct emitter *e, ir_value at)
{
    struct value *value = &e->values[at];
    ir_value index = sources_at(e, at)[1];
    LLVMValueRef table = address_of(e, at, 0);
    if (is_uniform(e, at)) {
        LLVMValueRef address = add_bytes(e, table, table_offset(e, get_scalar(e, index, 0)));
        load_by_quad(e, value, &address, 0, true);
    } else if (e->isa == ISA_BASELINE) {
        gather_words(e, table, table_offset(e, get_vector(e, index)), 1, &value->vector);
    } else {
        value->vector = permute_table(e, table, int_source(e, at, 1));
    }
}

static void emit_pointer(struct emitter *e, ir_value at)
{
    const ir_value *sources = sources_at(e, at);
    for (unsigned quad = 0; quad < (is_uniform(e, at) ? 1 : e->quads); quad++)
        e->values[at].scalars[quad] = instr_at(e, at)->op == IR_OP_LOAD_POINTER
                                          ? emit_scalar_load(e, at, quad)
                                          : add_bytes(e, get_scalar(e, sources[0], quad),
                                                      as_int(e, get_scalar(e, sources[1], quad)));
}

bool emit_memory_op(struct emitter *e, ir_value at)
{
    switch (instr_at(e, at)->op) {
    case IR_OP_POINTER_ADD:
    case IR_OP_LOAD_POINTER:
        emit_pointer(e, at);
        break;
    case IR_OP_LOAD:
        emit_load(e, at);
        break;
    case IR_OP_LOAD_QUAD:
        e->values[at].vector = emit_load_quad(e, at);
        break;
    case IR_OP_STORE_QUAD:
        emit_store_quad(e, at);
        break;
    case IR_OP_LOAD_LANES:
        e->values[at].vector =
            load(e, words_type(e, e->lanes), lane_address(e, at, sizeof(uint32_t)));
        break;
    case IR_OP_STORE_LANES:
        emit_store_lanes(e, at);
        break;
    case IR_OP_LOOKUP:
        emit_lookup(e, at);
        break;
    case IR_OP_SCATTER:
        scatter_words(e, address_of(e, at, 0), int_source(e, at, 1), int_source(e, at, 2),
                      bool_to_bits(e, get_vector(e, sources_at(e, at)[3])));
        break;
    case IR_OP_READ_CONSTANT:
    case IR_OP_READ:
        emit_read(e, at);
        break;
    case IR_OP_WRITE:
        emit_write(e, at);
        break;
    case IR_OP_STORE_ROW:
        emit_store_row(e, at);
        break;
    default:
        return emit_gather(e, at);
    }
    return true;
}

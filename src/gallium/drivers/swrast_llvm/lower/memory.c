/* Storage buffers and shared memory, and the accesses that images are built on. */
#include "memory.h"

#include "ir_op_info.h"

/* How far apart two loads of one vector can stand in a shader. */
enum { SIBLING_DISTANCE = 12 };

struct memory bound_memory(struct stage *stage, unsigned index, bool written)
{
    struct ir_builder *b = stage->b;
    const struct pipe_shader *shader = stage->shader;
    ir_value table = LOAD_POINTER_FIELD(b, stage->arguments, struct launch_memories, table);
    ir_value entry = ir_pointer_add(b, table, ir_int(b, index * sizeof(struct launch_memory)));
    return (struct memory){
        .data = LOAD_POINTER_FIELD(b, entry, struct launch_memory, data),
        .size = LOAD_FIELD(b, entry, struct launch_memory, size),
        .start = ir_int(b, 0),
        .index = index,
        .constant = !written && !stage->samplers[shader->texture_count + index].aliased,
    };
}

static struct memory find_memory(struct stage *stage, unsigned unit)
{
    const struct pipe_shader *shader = stage->shader;
    if (unit != IR_MEMORY_SHARED)
        return bound_memory(stage, packed_index(shader->usage.storage, unit),
                            shader->usage.written_storage & BIT(unit));
    return (struct memory){
        .data = LOAD_POINTER_FIELD(stage->b, stage->arguments, struct launch_memories, shared),
        .size = ir_int(stage->b, 4 * shader->program->modes.compute.shared_words),
        .start = stage->shared_start,
        .shared = true,
    };
}

/* Takes a small constant term off an offset. */
static ir_value split_offset(const struct ir_program *program, ir_value offset, uint32_t *constant)
{
    *constant = 0;
    if (program->instrs[offset].op != IR_OP_IADD)
        return offset;
    const struct ir_instr *term = &program->instrs[ir_source(program, offset, 1)];
    if (term->op != IR_OP_CONSTANT || term->imm[0] > UINT16_MAX)
        return offset;
    *constant = term->imm[0];
    return ir_source(program, offset, 0);
}

/* Accesses that differ only in the constant share their test for consecutive lanes. */
static ir_value describe_access(struct stage *stage, const struct memory *memory, ir_value offset,
                                bool coherent, struct ir_access_info *access)
{
    uint32_t constant;
    offset = split_offset(ir_current(stage->b), offset, &constant);
    access->offset = constant;
    access->in_turn = coherent && !memory->shared && stage->shader->order != ORDER_NONE;
    return ir_iadd(stage->b, offset, memory->start);
}

ir_value memory_read(struct stage *stage, const struct memory *memory, ir_value offset,
                     ir_value inside, bool coherent)
{
    struct ir_builder *b = stage->b;
    if (memory->constant) {
        ir_value word =
            ir_read_constant(b, memory->data, ir_select(b, inside, offset, ir_int(b, 0)));
        return ir_select(b, inside, word, ir_int(b, 0));
    }
    struct ir_access_info access = {.bytes = 4};
    offset = describe_access(stage, memory, offset, coherent, &access);
    return ir_read(b, memory->data, offset, access, inside);
}

static ir_value may_write(struct stage *stage, ir_value inside)
{
    struct ir_builder *b = stage->b;
    ir_value alive = stage->discarded ? ir_bnot(b, ir_get(b, stage->discarded)) : ir_bool(b, true);
    return ir_band(b, inside, ir_band(b, stage->real, alive));
}

void memory_write(struct stage *stage, const struct memory *memory, ir_value offset,
                  ir_value inside, bool coherent, ir_value word, unsigned bytes)
{
    struct ir_access_info access = {.bytes = bytes};
    offset = describe_access(stage, memory, offset, coherent, &access);
    ir_write(stage->b, memory->data, offset, access, word, may_write(stage, inside));
}

ir_value memory_atomic(struct stage *stage, const struct memory *memory, ir_value offset,
                       ir_value inside, enum ir_atomic kind, const ir_value operands[2])
{
    struct ir_builder *b = stage->b;
    const struct ir_atomic_info info = {memory->index, kind, memory->shared,
                                        !memory->shared && stage->shader->order != ORDER_NONE};
    offset = ir_iand(b, ir_iadd(b, offset, memory->start), ir_int(b, ~3u));
    offset = ir_select(b, may_write(stage, inside), offset, ir_int(b, IR_NO_OFFSET));
    ir_value held = ir_atomic(b, info, offset, operands[0], operands[1]);
    /* A helper's exchange seems to succeed, or its loop of retries might never end. */
    return operands[1] ? ir_select(b, may_write(stage, ir_bool(b, true)), held, operands[1]) : held;
}

/* A power of two that divides the value. */
static uint32_t known_alignment(const struct ir_program *program, ir_value value, unsigned depth)
{
    const struct ir_instr *instr = &program->instrs[value];
    if (instr->op == IR_OP_CONSTANT)
        return BIT(__builtin_ctz(instr->imm[0] | 16));
    if (!depth || (instr->op != IR_OP_IADD && instr->op != IR_OP_IMUL && instr->op != IR_OP_ISHL))
        return 1;
    const ir_value *sources = ir_sources(program, instr);
    const struct ir_instr *count = &program->instrs[sources[1]];
    if (instr->op == IR_OP_ISHL)
        return count->op == IR_OP_CONSTANT ? BIT(MIN(count->imm[0] & 31, 4)) : 1;
    uint32_t left = known_alignment(program, sources[0], depth - 1);
    uint32_t right = known_alignment(program, sources[1], depth - 1);
    return instr->op == IR_OP_IADD ? MIN(left, right) : MAX(left, right);
}

/* The bytes of the aligned vector that a load and its neighbours read together, or 4. */
static unsigned vector_bytes(const struct ir_program *shader, const struct ir_instr *load,
                             uint32_t *within)
{
    enum { ALIGNMENT_DEPTH = 4 };
    ir_value at = load - shader->instrs;
    uint32_t constant, other, apart = 0;
    ir_value base = split_offset(shader, ir_source(shader, at, 0), &constant);
    uint32_t alignment = known_alignment(shader, base, ALIGNMENT_DEPTH);
    ir_value end = MIN(at + SIBLING_DISTANCE, shader->instr_count);
    for (ir_value i = at - MIN(at, SIBLING_DISTANCE); i < end; i++) {
        const struct ir_instr *instr = &shader->instrs[i];
        if (instr->op == IR_OP_LOAD_MEMORY && instr->memory.unit == load->memory.unit &&
            split_offset(shader, ir_source(shader, i, 0), &other) == base &&
            (other ^ constant) < alignment)
            apart |= other ^ constant;
    }
    unsigned bytes = constant % 4 ? 4 : apart >= 8 ? 16 : apart >= 4 ? 8 : 4;
    *within = constant % bytes;
    return bytes;
}

/* The words of one vector become one gather, which the builder then shares between them. */
static ir_value read_from_vector(struct stage *stage, const struct memory *memory, ir_value offset,
                                 unsigned bytes, uint32_t within)
{
    struct ir_builder *b = stage->b;
    uint32_t constant;
    ir_value base = split_offset(ir_current(b), offset, &constant), words[4];
    ir_value start = ir_iadd(b, base, ir_int(b, constant - within));
    ir_gather(b, memory->data, ir_umin(b, start, memory->size), 0, bytes / 4, words);
    return ir_select(b, ir_ult(b, offset, memory->size), words[within / 4], ir_int(b, 0));
}

void lower_memory_op(struct stage *stage, const struct ir_instr *instr, const ir_value *sources,
                     ir_value results[4])
{
    const struct memory memory = find_memory(stage, instr->memory.unit);
    if (instr->op == IR_OP_MEMORY_SIZE) {
        results[0] = memory.size;
        return;
    }
    /* Sizes are whole words, and readable bytes follow them. An offset that is not a whole word
     * could still write past the end, so it is rounded down. */
    struct ir_builder *b = stage->b;
    ir_value offset = sources[0];
    if (known_alignment(ir_current(b), offset, 4) < 4)
        offset = ir_iand(b, offset, ir_int(b, ~3u));
    ir_value inside = ir_ult(b, offset, memory.size);
    uint32_t within;
    unsigned bytes;
    if (instr->op == IR_OP_MEMORY_ATOMIC)
        results[0] =
            memory_atomic(stage, &memory, offset, inside, instr->memory.atomic, sources + 1);
    else if (instr->op == IR_OP_STORE_MEMORY)
        memory_write(stage, &memory, offset, inside, instr->memory.coherent, sources[1], 4);
    else if (memory.constant && (bytes = vector_bytes(stage->shader->program, instr, &within)) > 4)
        results[0] = read_from_vector(stage, &memory, offset, bytes, within);
    else
        results[0] = memory_read(stage, &memory, offset, inside, instr->memory.coherent);
}

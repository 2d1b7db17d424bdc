/* The builder's function for each operation: they only arrange arguments for ir_emit. */
#include "ir_builder_private.h"

static struct ir_instr make_instr(enum ir_op op, uint32_t imm0, uint32_t imm1)
{
    const struct ir_op_info *info = &ir_op_infos[op];
    return (struct ir_instr){op, info->type, .source_count = info->source_count,
                             .imm = {imm0, imm1}};
}

static ir_value emit(struct ir_builder *b, enum ir_op op, uint32_t imm0, uint32_t imm1,
                     const ir_value *sources)
{
    struct ir_instr instr = make_instr(op, imm0, imm1);
    return ir_emit(b, &instr, sources);
}

ir_value ir_alu(struct ir_builder *b, enum ir_op op, ir_value x, ir_value y, ir_value z)
{
#define LONG_FORM(unused, name, NAME, ...) [IR_OP_##NAME] = IR_OP_##NAME##64,
    static const uint8_t long_forms[IR_OP_COUNT] = {IR_TWO_SIZE_OPS(LONG_FORM, )};
    if (UNLIKELY(b->program.instrs[x].type == IR_TYPE_LONG) && long_forms[op])
        op = long_forms[op];
    struct ir_instr instr = make_instr(op, 0, 0);
    if (op == IR_OP_SELECT)
        instr.type = b->program.instrs[y].type;
    return ir_emit(b, &instr, (ir_value[]){x, y, z});
}

ir_value ir_int(struct ir_builder *b, uint32_t bits)
{
    return builder_constant(b, IR_TYPE_WORD, bits);
}

ir_value ir_float(struct ir_builder *b, float value)
{
    return ir_int(b, float_bits(value));
}

ir_value ir_bool(struct ir_builder *b, bool value)
{
    return builder_constant(b, IR_TYPE_BOOL, value);
}

ir_value ir_long(struct ir_builder *b, uint64_t bits)
{
    return builder_constant(b, IR_TYPE_LONG, bits);
}

ir_value ir_double(struct ir_builder *b, double value)
{
    return ir_long(b, double_bits(value));
}

ir_value ir_int_like(struct ir_builder *b, ir_value model, uint64_t bits)
{
    return ir_type_of(b, model) == IR_TYPE_LONG ? ir_long(b, bits) : ir_int(b, bits);
}

ir_value ir_float_like(struct ir_builder *b, ir_value model, double value)
{
    return ir_type_of(b, model) == IR_TYPE_LONG ? ir_double(b, value) : ir_float(b, (float)value);
}

ir_value ir_select(struct ir_builder *b, ir_value condition, ir_value x, ir_value y)
{
    return ir_alu(b, IR_OP_SELECT, condition, x, y);
}

ir_value ir_shuffle_bytes(struct ir_builder *b, ir_value word, uint32_t pattern)
{
    return emit(b, IR_OP_SHUFFLE_BYTES, pattern, 0, &word);
}

ir_value ir_quad_swizzle(struct ir_builder *b, ir_value word, unsigned pattern)
{
    return emit(b, IR_OP_QUAD_SWIZZLE, pattern, 0, &word);
}

ir_value ir_quad_permute(struct ir_builder *b, ir_value word, ir_value index)
{
    return emit(b, IR_OP_QUAD_PERMUTE, 0, 0, (ir_value[]){word, index});
}

ir_value ir_load_input(struct ir_builder *b, unsigned slot, unsigned component,
                       unsigned interpolation)
{
    return emit(b, IR_OP_LOAD_INPUT, 4 * slot + component, interpolation, (ir_value[]){IR_NONE});
}

ir_value ir_load_vertex_input(struct ir_builder *b, ir_value vertex, unsigned slot,
                              unsigned component)
{
    return emit(b, IR_OP_LOAD_INPUT, 4 * slot + component, 0, &vertex);
}

ir_value ir_load_system(struct ir_builder *b, enum ir_system_value which)
{
    return emit(b, IR_OP_LOAD_SYSTEM, which, 0, NULL);
}

void ir_store_output(struct ir_builder *b, unsigned slot, unsigned component, ir_value word)
{
    emit(b, IR_OP_STORE_OUTPUT, 4 * slot + component, 0, &word);
}

ir_value ir_load_buffer(struct ir_builder *b, unsigned buffer, ir_value byte_offset)
{
    return emit(b, IR_OP_LOAD_BUFFER, buffer, 0, &byte_offset);
}

void ir_texture(struct ir_builder *b, struct ir_texture_info info,
                const ir_value sources[IR_TEXTURE_SOURCE_COUNT], ir_value results[4])
{
    struct ir_instr instr = make_instr(IR_OP_TEXTURE, 0, 0);
    memcpy(instr.imm, &info, sizeof info);
    ir_emit_results(b, &instr, sources, results);
}

void ir_discard_if(struct ir_builder *b, ir_value condition)
{
    emit(b, IR_OP_DISCARD, 0, 0, &condition);
}

void ir_emit_vertex(struct ir_builder *b, unsigned stream)
{
    emit(b, IR_OP_EMIT_VERTEX, stream, 0, NULL);
}

void ir_end_primitive(struct ir_builder *b, unsigned stream)
{
    emit(b, IR_OP_END_PRIMITIVE, stream, 0, NULL);
}

ir_value ir_interpolate_at(struct ir_builder *b, ir_value x, ir_value y, unsigned slot,
                           unsigned component, unsigned interpolation)
{
    return emit(b, IR_OP_INTERPOLATE_AT, 4 * slot + component, interpolation, (ir_value[]){x, y});
}

ir_value ir_sample_position(struct ir_builder *b, ir_value sample, unsigned axis)
{
    return emit(b, IR_OP_SAMPLE_POSITION, axis, 0, &sample);
}

ir_value ir_load_patch(struct ir_builder *b, ir_value vertex, unsigned slot, unsigned component)
{
    return emit(b, IR_OP_LOAD_PATCH, 4 * slot + component, 0, &vertex);
}

void ir_store_patch(struct ir_builder *b, ir_value vertex, unsigned slot, unsigned component,
                    ir_value word)
{
    emit(b, IR_OP_STORE_PATCH, 4 * slot + component, 0, (ir_value[]){vertex, word});
}

static ir_value access_memory(struct ir_builder *b, enum ir_op op, struct ir_memory_info info,
                              const ir_value *sources)
{
    struct ir_instr instr = make_instr(op, 0, 0);
    memcpy(instr.imm, &info, sizeof info);
    return ir_emit(b, &instr, sources);
}

ir_value ir_load_memory(struct ir_builder *b, struct ir_memory_info info, ir_value byte_offset)
{
    return access_memory(b, IR_OP_LOAD_MEMORY, info, &byte_offset);
}

void ir_store_memory(struct ir_builder *b, struct ir_memory_info info, ir_value byte_offset,
                     ir_value word)
{
    access_memory(b, IR_OP_STORE_MEMORY, info, (ir_value[]){byte_offset, word});
}

ir_value ir_memory_atomic(struct ir_builder *b, struct ir_memory_info info, ir_value byte_offset,
                          ir_value word, ir_value comparand)
{
    return access_memory(b, IR_OP_MEMORY_ATOMIC, info, (ir_value[]){byte_offset, word, comparand});
}

ir_value ir_memory_size(struct ir_builder *b, unsigned unit)
{
    return access_memory(b, IR_OP_MEMORY_SIZE, (struct ir_memory_info){unit}, NULL);
}

/* `data` holds the sources that follow the coordinates. */
static void access_image(struct ir_builder *b, enum ir_op op, struct ir_image_info info,
                         const ir_value *coordinates, const ir_value *data, ir_value results[4])
{
    struct ir_instr instr = make_instr(op, 0, 0);
    ir_value sources[8];
    memcpy(instr.imm, &info, sizeof info);
    for (unsigned i = 0; i < instr.source_count; i++)
        sources[i] = i < 4 ? coordinates[i] : data[i - 4];
    ir_emit_results(b, &instr, sources, results);
}

void ir_load_image(struct ir_builder *b, struct ir_image_info info, const ir_value coordinates[4],
                   ir_value results[4])
{
    access_image(b, IR_OP_LOAD_IMAGE, info, coordinates, (ir_value[4]){0}, results);
}

void ir_store_image(struct ir_builder *b, struct ir_image_info info, const ir_value coordinates[4],
                    const ir_value color[4])
{
    access_image(b, IR_OP_STORE_IMAGE, info, coordinates, color, (ir_value[4]){0});
}

ir_value ir_image_atomic(struct ir_builder *b, struct ir_image_info info,
                         const ir_value coordinates[4], ir_value word, ir_value comparand)
{
    ir_value results[4];
    access_image(b, IR_OP_IMAGE_ATOMIC, info, coordinates, (ir_value[4]){word, comparand}, results);
    return results[0];
}

void ir_image_size(struct ir_builder *b, struct ir_image_info info, ir_value results[4])
{
    access_image(b, IR_OP_IMAGE_SIZE, info, (ir_value[4]){0}, (ir_value[4]){0}, results);
}

void ir_barrier(struct ir_builder *b)
{
    emit(b, IR_OP_BARRIER, 0, 0, NULL);
}

ir_value ir_arguments(struct ir_builder *b)
{
    return emit(b, IR_OP_ARGUMENTS, 0, 0, NULL);
}

ir_value ir_lane_index(struct ir_builder *b)
{
    return emit(b, IR_OP_LANE_INDEX, 0, 0, NULL);
}

ir_value ir_quad_index(struct ir_builder *b)
{
    return emit(b, IR_OP_QUAD_INDEX, 0, 0, NULL);
}

ir_value ir_any(struct ir_builder *b, ir_value condition)
{
    return emit(b, IR_OP_ANY, 0, 0, &condition);
}

ir_value ir_loop_budget(struct ir_builder *b)
{
    return emit(b, IR_OP_LOOP_BUDGET, 0, 0, NULL);
}

void ir_abandon_if(struct ir_builder *b, ir_value condition)
{
    emit(b, IR_OP_ABANDON, 0, 0, &condition);
}

ir_value ir_pointer_add(struct ir_builder *b, ir_value pointer, ir_value offset)
{
    return emit(b, IR_OP_POINTER_ADD, 0, 0, (ir_value[]){pointer, offset});
}

ir_value ir_load(struct ir_builder *b, ir_value pointer, int32_t offset)
{
    return emit(b, IR_OP_LOAD, offset, 0, &pointer);
}

ir_value ir_load_pointer(struct ir_builder *b, ir_value pointer, int32_t offset)
{
    return emit(b, IR_OP_LOAD_POINTER, offset, 0, &pointer);
}

ir_value ir_load_quad(struct ir_builder *b, ir_value pointer, int32_t offset)
{
    return emit(b, IR_OP_LOAD_QUAD, offset, 0, &pointer);
}

void ir_store_quad(struct ir_builder *b, ir_value pointer, int32_t offset, ir_value word,
                   ir_value mask)
{
    emit(b, IR_OP_STORE_QUAD, offset, 0, (ir_value[]){pointer, word, mask});
}

ir_value ir_load_lanes(struct ir_builder *b, ir_value pointer, int32_t offset)
{
    return emit(b, IR_OP_LOAD_LANES, offset, 0, &pointer);
}

void ir_store_lanes(struct ir_builder *b, ir_value pointer, int32_t offset, ir_value word,
                    ir_value mask)
{
    emit(b, IR_OP_STORE_LANES, offset, 0, (ir_value[]){pointer, word, mask});
}

ir_value ir_lookup(struct ir_builder *b, ir_value pointer, int32_t offset, ir_value index)
{
    return emit(b, IR_OP_LOOKUP, offset, 0, (ir_value[]){pointer, index});
}

void ir_gather(struct ir_builder *b, ir_value pointer, ir_value lane_offset, int32_t offset,
               unsigned count, ir_value *results)
{
    struct ir_instr instr = make_instr(IR_OP_GATHER, offset, count);
    ir_value words[4];
    ir_emit_results(b, &instr, (ir_value[]){pointer, lane_offset}, words);
    memcpy(results, words, count * sizeof *results);
}

void ir_scatter(struct ir_builder *b, ir_value pointer, ir_value lane_offset, int32_t offset,
                ir_value word, ir_value mask)
{
    emit(b, IR_OP_SCATTER, offset, 0, (ir_value[]){pointer, lane_offset, word, mask});
}

void ir_store_row(struct ir_builder *b, ir_value pointer, int32_t offset, uint32_t stride,
                  const ir_value words[4])
{
    emit(b, IR_OP_STORE_ROW, offset, stride,
         (ir_value[]){pointer, words[0], words[1], words[2], words[3]});
}

ir_value ir_read_constant(struct ir_builder *b, ir_value pointer, ir_value lane_offset)
{
    return emit(b, IR_OP_READ_CONSTANT, 0, 0, (ir_value[]){pointer, lane_offset});
}

/* Member by member, so that the padding stays zero. */
static ir_value emit_access(struct ir_builder *b, enum ir_op op, struct ir_access_info info,
                            const ir_value *sources)
{
    struct ir_instr instr = make_instr(op, info.offset, 0);
    instr.access.bytes = info.bytes;
    instr.access.in_turn = info.in_turn;
    return ir_emit(b, &instr, sources);
}

ir_value ir_read(struct ir_builder *b, ir_value pointer, ir_value lane_offset,
                 struct ir_access_info info, ir_value mask)
{
    return emit_access(b, IR_OP_READ, info, (ir_value[]){pointer, lane_offset, mask});
}

void ir_write(struct ir_builder *b, ir_value pointer, ir_value lane_offset,
              struct ir_access_info info, ir_value word, ir_value mask)
{
    emit_access(b, IR_OP_WRITE, info, (ir_value[]){pointer, lane_offset, word, mask});
}

ir_value ir_atomic(struct ir_builder *b, struct ir_atomic_info info, ir_value offset, ir_value word,
                   ir_value comparand)
{
    struct ir_instr instr = make_instr(IR_OP_ATOMIC, 0, 0);
    instr.atomic = info;
    return ir_emit(b, &instr, (ir_value[]){offset, word, comparand});
}

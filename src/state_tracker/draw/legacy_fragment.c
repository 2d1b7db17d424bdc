/* Adds two-sided colour to a fragment shader, and what happens to its colours afterwards: clamping,
 * antialiasing, the alpha test, and going to several buffers or to one of indices. */
#include "draw/variant.h"

enum { COLOR_COMPONENTS = 4 * PIPE_MAX_COLOR_BUFFERS };

struct wrapper {
    struct shader_writer *writer;
    const struct legacy_fragment_key *key;
    ir_value colors[COLOR_COMPONENTS]; /* variables; IR_NONE for what the shader never writes */
};

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    const struct wrapper *wrapper = data;
    unsigned slot = instr->imm[0] / 4;
    if (instr->op == IR_OP_STORE_OUTPUT && instr->imm[0] < COLOR_COMPONENTS) {
        ir_set(b, wrapper->colors[instr->imm[0]], sources[0]);
        return true;
    }
    bool loads = instr->op == IR_OP_LOAD_INPUT || instr->op == IR_OP_INTERPOLATE_AT;
    if (!loads || !wrapper->key->two_sided ||
        (slot != SHADER_SLOT_COLOR && slot != SHADER_SLOT_SECONDARY_COLOR))
        return false;
    struct ir_instr of_back = *instr;
    of_back.varying.location += 4 * (SHADER_SLOT_BACK_COLOR - SHADER_SLOT_COLOR);
    ir_value front = ir_emit(b, instr, sources), back = ir_emit(b, &of_back, sources);
    ir_value facing = ir_load_system(b, IR_SYSTEM_FRONT_FACING);
    results[0] = ir_select(b, ir_ine(b, facing, ir_int(b, 0)), front, back);
    return true;
}

/* Antialiasing replaces the index's lowest four bits (section 3.2 of OpenGL 2.1). */
static ir_value final_index(struct ir_builder *b, const struct legacy_fragment_key *key,
                            ir_value value)
{
    ir_value index = ir_f2i_round(b, value);
    if (key->coverage) {
        ir_value steps = ir_fmul(b, ir_load_system(b, IR_SYSTEM_COVERAGE), ir_float(b, 15));
        index = ir_ior(b, ir_iand(b, index, ir_int(b, ~15u)), ir_f2i_round(b, steps));
    }
    return ir_iand(b, index, ir_int(b, BIT64(key->index_bits) - 1));
}

static ir_value with_coverage(struct ir_builder *b, ir_value alpha)
{
    return ir_fmul(b, alpha, ir_load_system(b, IR_SYSTEM_COVERAGE));
}

static void write_buffer(const struct wrapper *wrapper, unsigned buffer)
{
    struct ir_builder *b = wrapper->writer->b;
    const struct legacy_fragment_key *key = wrapper->key;
    const ir_value *color = &wrapper->colors[key->copied_buffers & BIT(buffer) ? 0 : 4 * buffer];
    for (unsigned i = 0; i < (key->index_bits ? 1 : 4); i++) {
        if (!color[i])
            continue;
        ir_value value = ir_get(b, color[i]);
        if (key->clamped_buffers & BIT(buffer))
            value = ir_fsaturate(b, value);
        if (key->index_bits)
            value = final_index(b, key, value);
        else if (key->coverage && i == 3)
            value = with_coverage(b, key->alpha_source ? ir_fsaturate(b, value) : value);
        ir_store_output(b, IR_SLOT_COLOR0 + buffer, i, value);
    }
}

static ir_value compare(struct ir_builder *b, enum pipe_compare function, ir_value x, ir_value y)
{
    switch (function) {
    case PIPE_LESS:
        return ir_flt(b, x, y);
    case PIPE_EQUAL:
        return ir_feq(b, x, y);
    case PIPE_LEQUAL:
        return ir_fle(b, x, y);
    case PIPE_GREATER:
        return ir_flt(b, y, x);
    case PIPE_NOTEQUAL:
        return ir_fne(b, x, y);
    case PIPE_GEQUAL:
        return ir_fle(b, y, x);
    default:
        return ir_bool(b, function == PIPE_ALWAYS);
    }
}

static void test_alpha(const struct wrapper *wrapper)
{
    struct ir_builder *b = wrapper->writer->b;
    const struct legacy_fragment_key *key = wrapper->key;
    struct ir_vec4 reference = load_state(wrapper->writer, ST_STATE_ALPHA_REFERENCE, 0, 0);
    ir_value alpha =
        key->alpha_is_one || !wrapper->colors[3] ? ir_float(b, 1) : ir_get(b, wrapper->colors[3]);
    bool quantized = key->alpha_source == ALPHA_QUANTIZED;
    if (key->alpha_source != ALPHA_AS_IS)
        alpha = ir_fsaturate(b, alpha);
    if (key->coverage)
        alpha = with_coverage(b, alpha);
    if (quantized)
        alpha = ir_fround(b, ir_fmul(b, alpha, reference.v[2]));
    ir_discard_if(b, compare(b, key->alpha_failures, alpha, reference.v[quantized]));
}

void legacy_wrap_fragment_stage(struct shader_writer *writer, const struct ir_program *shader,
                                const struct legacy_fragment_key *key)
{
    struct wrapper wrapper = {writer, key};
    struct ir_usage usage;
    ir_gather_usage(shader, &usage);
    for (unsigned i = 0; i < COLOR_COMPONENTS; i++)
        if (usage.outputs[IR_SLOT_COLOR0 + i / 4] & BIT(i % 4))
            wrapper.colors[i] = ir_variable(writer->b, IR_TYPE_WORD, 1);
    ir_inline(writer->b, shader, rewrite, &wrapper);
    if (key->alpha_failures)
        test_alpha(&wrapper);
    for (unsigned buffer = 0; buffer < PIPE_MAX_COLOR_BUFFERS; buffer++)
        write_buffer(&wrapper, buffer);
}

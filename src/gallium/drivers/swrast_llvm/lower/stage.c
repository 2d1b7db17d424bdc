#include "stage.h"

#include "memory.h"
#include "sample.h"

bool stage_begin(struct stage *stage, const char *kind, const struct pipe_shader *shader,
                 const struct sampler_key *samplers)
{
    char name[96];
    snprintf(name, sizeof name, "%s kernel: %s", kind, shader ? shader->program->name : "none");
    *stage = (struct stage){.shader = shader, .samplers = samplers};
    struct ir_builder *b = stage->b = ir_begin(IR_STAGE_KERNEL, name);
    if (!b)
        return false;
    stage->arguments = ir_arguments(b);
    stage->real = ir_bool(b, true);
    for (unsigned slot = 0; shader && slot < IR_SLOT_COUNT; slot++)
        FOR_EACH_BIT (component, shader->usage.outputs[slot])
            stage->outputs[4 * slot + component] = ir_variable(b, IR_TYPE_WORD, 1);
    return true;
}

ir_value stage_output(struct stage *stage, unsigned slot, unsigned component)
{
    ir_value variable = stage->outputs[4 * slot + component];
    return variable ? ir_get(stage->b, variable) : ir_int(stage->b, 0);
}

static ir_value load_buffer(struct stage *stage, unsigned buffer, ir_value offset)
{
    struct ir_builder *b = stage->b;
    unsigned index = packed_index(stage->shader->usage.buffers, buffer);
    ir_value binding =
        ir_pointer_add(b, LOAD_POINTER_FIELD(b, stage->arguments, struct stage_bindings, buffers),
                       ir_int(b, index * sizeof(struct buffer_binding)));
    uint32_t known;
    if (ir_is_constant(b, offset, &known) &&
        window_holds_word(stage->shader->buffer_reads[buffer].fixed, known))
        return ir_load(b, LOAD_POINTER_FIELD(b, binding, struct buffer_binding, data), known);

    ir_value data = LOAD_POINTER_FIELD(b, binding, struct buffer_binding, indexed);
    ir_value last = ir_isub(b, LOAD_FIELD(b, binding, struct buffer_binding, size), ir_int(b, 4));
    ir_value word;
    ir_gather(b, data, ir_umin(b, offset, last), 0, 1, &word);
    return ir_select(b, ir_ule(b, offset, last), word, ir_int(b, 0));
}

static void sample_texture(struct stage *stage, struct ir_texture_info info,
                           const ir_value *sources, ir_value results[4])
{
    struct ir_builder *b = stage->b;
    unsigned index = packed_index(stage->shader->usage.textures, info.unit);
    ir_value textures = LOAD_POINTER_FIELD(b, stage->arguments, struct stage_bindings, textures);
    struct sampler sampler = {
        .b = b,
        .key = &stage->samplers[index],
        .binding = ir_pointer_add(b, textures, ir_int(b, index * sizeof(struct texture_binding))),
        .op = info.op,
        .target = info.target,
        .component = info.component,
        .sources = sources,
        .has_quads = stage->shader->program->stage == IR_STAGE_FRAGMENT,
    };
    if (sources[IR_TEXTURE_INDEX])
        lower_indexed_texture(&sampler, MAX(info.unit_count, 1), results);
    else
        lower_texture_or_call(&stage->functions, &sampler, info, results);
}

bool stage_rewrite(struct stage *stage, const struct ir_instr *instr, const ir_value *sources,
                   ir_value results[4])
{
    switch (instr->op) {
    case IR_OP_LOAD_BUFFER:
        results[0] = load_buffer(stage, instr->number, sources[0]);
        return true;
    case IR_OP_TEXTURE:
        sample_texture(stage, instr->texture, sources, results);
        return true;
    case IR_OP_LOAD_MEMORY ... IR_OP_MEMORY_SIZE:
        lower_memory_op(stage, instr, sources, results);
        return true;
    case IR_OP_LOAD_IMAGE ... IR_OP_IMAGE_SIZE:
        lower_image_op(stage, instr, sources, results);
        return true;
    case IR_OP_STORE_OUTPUT:
        ir_set(stage->b, stage->outputs[instr->varying.location], sources[0]);
        return true;
    default:
        return false;
    }
}

struct counted_loop counted_loop_begin(struct ir_builder *b, uint32_t count)
{
    ir_value counter = ir_variable(b, IR_TYPE_WORD, 1);
    ir_set(b, counter, ir_int(b, 0));
    ir_value label = ir_push_loop(b), index = ir_get(b, counter);
    ir_break_if(b, label, ir_ule(b, ir_int(b, count), index));
    return (struct counted_loop){counter, index};
}

void counted_loop_end(struct ir_builder *b, const struct counted_loop *loop)
{
    ir_set(b, loop->counter, ir_iadd(b, loop->index, ir_int(b, 1)));
    ir_pop(b);
}

ir_value lower_compare(struct ir_builder *b, unsigned compare, ir_value x, ir_value y,
                       bool is_float)
{
    static const struct {
        uint8_t integer_op, float_op;
    } ops[] = {
        [PIPE_LESS] = {IR_OP_ILT, IR_OP_FLT},    [PIPE_LEQUAL] = {IR_OP_ILE, IR_OP_FLE},
        [PIPE_GREATER] = {IR_OP_ILT, IR_OP_FLT}, [PIPE_GEQUAL] = {IR_OP_ILE, IR_OP_FLE},
        [PIPE_EQUAL] = {IR_OP_IEQ, IR_OP_FEQ},   [PIPE_NOTEQUAL] = {IR_OP_INE, IR_OP_FNE},
    };
    if (compare == PIPE_NEVER || compare == PIPE_ALWAYS)
        return ir_bool(b, compare == PIPE_ALWAYS);
    if (compare & PIPE_GREATER)
        SWAP(x, y);
    return ir_alu(b, is_float ? ops[compare].float_op : ops[compare].integer_op, x, y, IR_NONE);
}

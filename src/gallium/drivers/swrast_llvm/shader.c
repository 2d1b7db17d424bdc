#include "shader.h"

#include "discard_gate.h"
#include "u_settings.h"

#include <stdlib.h>

static void scan_instructions(struct pipe_shader *shader)
{
    const struct ir_program *program = shader->program;
    for (uint32_t i = 0; i < program->instr_count; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        if (instr->op == IR_OP_LOAD_PATCH && program->stage == IR_STAGE_TESS_EVALUATION)
            layout_add(&shader->patch_inputs, instr->varying.location);
        if (instr->op == IR_OP_EMIT_VERTEX)
            shader->vertex_streams |= BIT(instr->number);
        if (instr->op == IR_OP_LOAD_INPUT || instr->op == IR_OP_INTERPOLATE_AT) {
            unsigned interpolation = instr->varying.interpolation;
            layout_add(&shader->inputs, instr->varying.location);
            shader->interpolations |= BIT(interpolation_mode(interpolation));
            shader->uses_centroid |= interpolation & IR_INTERPOLATE_CENTROID;
        }
    }
}

struct pipe_shader *shader_create(struct ir_program *program)
{
    static _Atomic uint64_t last_id;
    program = ir_optimize(program);
    if (!program)
        return NULL;
    struct pipe_shader *shader = calloc(1, sizeof *shader);
    if (!shader) {
        ir_free(program);
        return NULL;
    }
    shader->id = ++last_id;
    shader->program = program;
    ir_gather_usage(program, &shader->usage);
    for (unsigned slot = 0; slot < PIPE_MAX_VERTEX_ELEMENTS; slot++)
        shader->input_mask |= shader->usage.inputs[slot] ? BIT64(slot) : 0;
    shader->input_count = __builtin_popcountll(shader->input_mask);
    shader->buffer_count = __builtin_popcount(shader->usage.buffers);
    shader->texture_count = __builtin_popcount(shader->usage.textures);
    layout_add_slot(&shader->patch_inputs, IR_PATCH_OUTER_LEVELS);
    layout_add_slot(&shader->patch_inputs, IR_PATCH_INNER_LEVELS);
    shader->storage_count = __builtin_popcount(shader->usage.storage);
    shader->memory_count = shader->storage_count + __builtin_popcount(shader->usage.images);
    if (ir_writes_resources(&shader->usage) && !settings_get()->any_order)
        shader->order = shader_order_of(program);
    scan_instructions(shader);
    buffer_reads_gather(program, shader->buffer_reads);
    if (shader->usage.discards)
        shader->discard_gate = discard_gate_create(program);
    if (debug_enabled(DEBUG_IR))
        ir_print(program, stderr);
    return shader;
}

void shader_delete(struct pipe_shader *shader)
{
    if (!shader)
        return;
    ir_free(shader->program);
    ir_free(shader->discard_gate);
    free(shader);
}

#include "shader.h"

#include "discard_gate.h"
#include "u_settings.h"

#include <stdlib.h>

enum { MAX_UNCHECKED_EXTENT = 64 * 1024 };

static void scan_instructions(struct pipe_shader *shader)
{
    const struct ir_program *program = shader->program;
    for (uint32_t i = 0; i < program->instr_count; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        if (instr->op == IR_OP_LOAD_INPUT) {
            layout_add(&shader->inputs, instr->imm[0]);
            shader->interpolations |= BIT(instr->imm[1] & ~IR_INTERPOLATE_CENTROID);
        }
        if (instr->op != IR_OP_LOAD_BUFFER)
            continue;
        const struct ir_instr *offset = &program->instrs[ir_sources(program, instr)[0]];
        bool known = offset->op == IR_OP_CONSTANT && offset->imm[0] < MAX_UNCHECKED_EXTENT;
        uint32_t *extent = &shader->buffer_extents[instr->imm[0]];
        *extent = MAX(*extent, known ? offset->imm[0] + 4 : 4);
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
        shader->input_mask |= shader->usage.inputs[slot] ? BIT(slot) : 0;
    shader->input_count = __builtin_popcount(shader->input_mask);
    shader->buffer_count = __builtin_popcount(shader->usage.buffers);
    shader->texture_count = __builtin_popcount(shader->usage.textures);
    scan_instructions(shader);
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

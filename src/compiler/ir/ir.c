/* Operations on whole programs that change nothing: copy, hash and usage. */
#include "ir.h"

#include "u_hash.h"

#include <stdlib.h>

struct ir_program *ir_clone(const struct ir_program *program)
{
    struct ir_program *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *program;
    copy->instrs = reallocarray(NULL, program->instr_count, sizeof *copy->instrs);
    copy->sources = reallocarray(NULL, program->source_count + 1, sizeof *copy->sources);
    if (!copy->instrs || !copy->sources) {
        ir_free(copy);
        return NULL;
    }
    memcpy(copy->instrs, program->instrs, program->instr_count * sizeof *copy->instrs);
    memcpy(copy->sources, program->sources, program->source_count * sizeof *copy->sources);
    return copy;
}

void ir_free(struct ir_program *program)
{
    if (!program)
        return;
    free(program->instrs);
    free(program->sources);
    free(program);
}

void ir_hash(const struct ir_program *program, uint64_t hash[2])
{
    const uint32_t header[] = {program->stage, program->geometry.input, program->geometry.output,
                               program->geometry.max_vertices, program->instr_count};
    for (unsigned i = 0; i < 2; i++) {
        uint64_t h = hash_bytes(header, sizeof header, i);
        h = hash_bytes(program->instrs, program->instr_count * sizeof *program->instrs, h);
        hash[i] = hash_bytes(program->sources, program->source_count * sizeof(ir_value), h);
    }
}

void ir_gather_usage(const struct ir_program *program, struct ir_usage *usage)
{
    memset(usage, 0, sizeof *usage);
    for (ir_value i = 1; i < program->instr_count; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        uint32_t index = instr->imm[0];
        switch (instr->op) {
        case IR_OP_LOAD_INPUT:
            usage->inputs[index / 4] |= BIT(index % 4);
            break;
        case IR_OP_STORE_OUTPUT:
            usage->outputs[index / 4] |= BIT(index % 4);
            break;
        case IR_OP_LOAD_SYSTEM:
            usage->system_values |= BIT(index);
            break;
        case IR_OP_LOAD_BUFFER:
            usage->buffers |= BIT(index);
            break;
        case IR_OP_TEXTURE:
            usage->textures |= BIT(instr->texture.unit);
            break;
        case IR_OP_DISCARD:
            usage->discards = true;
            break;
        default:
            break;
        }
    }
}

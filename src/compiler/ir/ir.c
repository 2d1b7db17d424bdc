/* Operations on whole programs that change nothing: copy, hash and usage. */
#include "ir_op_info.h"

#include "u_hash.h"

#include <stdlib.h>

bool ir_copy_functions(struct ir_program *to, const struct ir_program *from)
{
    struct ir_program **link = &to->first_function;
    for (const struct ir_program *function = from->first_function; function;
         function = function->next_function) {
        if (!(*link = ir_clone(function)))
            return false;
        link = &(*link)->next_function;
    }
    return true;
}

void ir_free_functions(struct ir_program *program)
{
    for (struct ir_program *function; (function = program->first_function); ir_free(function))
        program->first_function = function->next_function;
}

struct ir_program *ir_clone(const struct ir_program *program)
{
    struct ir_program *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *program;
    copy->first_function = copy->next_function = NULL;
    copy->instrs = reallocarray(NULL, program->instr_count, sizeof *copy->instrs);
    copy->sources = reallocarray(NULL, program->source_count + 1, sizeof *copy->sources);
    if (!copy->instrs || !copy->sources || !ir_copy_functions(copy, program)) {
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
    ir_free_functions(program);
    free(program->instrs);
    free(program->sources);
    free(program);
}

void ir_hash(const struct ir_program *program, uint64_t hash[2])
{
    const uint32_t header[] = {program->stage, program->instr_count};
    for (unsigned i = 0; i < 2; i++) {
        uint64_t h = hash_bytes(header, sizeof header, i);
        h = hash_bytes(&program->modes, sizeof program->modes, h);
        h = hash_bytes(program->instrs, program->instr_count * sizeof *program->instrs, h);
        hash[i] = hash_bytes(program->sources, program->source_count * sizeof(ir_value), h);
    }
    for (const struct ir_program *function = program->first_function; function;
         function = function->next_function) {
        uint64_t inner[2];
        ir_hash(function, inner);
        for (unsigned i = 0; i < 2; i++)
            hash[i] = hash_bytes(inner, sizeof inner, hash[i]);
    }
}

static void add_component(uint8_t *masks, uint32_t location)
{
    masks[location / 4] |= BIT(location % 4);
}

static void add_resource_usage(const struct ir_instr *instr, struct ir_usage *usage)
{
    bool writes = ir_op_has(instr->op, IR_FLAG_EFFECT);
    switch (instr->op) {
    case IR_OP_LOAD_BUFFER:
        usage->buffers |= BIT(instr->number);
        break;
    case IR_OP_TEXTURE:
        usage->textures |= (BIT64(MAX(instr->texture.unit_count, 1)) - 1) << instr->texture.unit;
        break;
    case IR_OP_LOAD_MEMORY ... IR_OP_MEMORY_SIZE:
        if (instr->memory.unit == IR_MEMORY_SHARED)
            break;
        usage->storage |= BIT(instr->memory.unit);
        usage->written_storage |= writes ? BIT(instr->memory.unit) : 0;
        break;
    case IR_OP_LOAD_IMAGE ... IR_OP_IMAGE_SIZE:
        usage->images |= BIT(instr->image.unit);
        usage->written_images |= writes ? BIT(instr->image.unit) : 0;
        break;
    default:
        break;
    }
}

void ir_gather_usage(const struct ir_program *program, struct ir_usage *usage)
{
    memset(usage, 0, sizeof *usage);
    for (ir_value i = 1; i < program->instr_count; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        switch (instr->op) {
        case IR_OP_LOAD_INPUT:
        case IR_OP_INTERPOLATE_AT:
            add_component(usage->inputs, instr->varying.location);
            break;
        case IR_OP_STORE_OUTPUT:
            add_component(usage->outputs, instr->varying.location);
            break;
        case IR_OP_LOAD_PATCH:
            if (!ir_source(program, i, 0))
                add_component(usage->patch_inputs, instr->varying.location);
            break;
        case IR_OP_STORE_PATCH:
            add_component(ir_source(program, i, 0) ? usage->outputs : usage->patch_outputs,
                          instr->varying.location);
            break;
        case IR_OP_LOAD_SYSTEM:
            usage->system_values |= BIT64(instr->number);
            break;
        case IR_OP_DISCARD:
            usage->discards = true;
            break;
        case IR_OP_BARRIER:
            usage->has_barriers = true;
            break;
        default:
            add_resource_usage(instr, usage);
        }
    }
}

#include "shader_order.h"

#include "ir_op_info.h"

#include <stdlib.h>

/* What a shader does with the memory through which its invocations can talk. */
struct traffic {
    uint16_t kinds[IR_MAX_STORAGE_BUFFERS + IR_MAX_IMAGES]; /* masks over enum ir_atomic */
    bool reads, writes;
    bool leaves_pixel;
};

static bool is_pixel_coordinate(const struct ir_program *shader, ir_value value,
                                enum ir_system_value axis)
{
    const struct ir_instr *instr = &shader->instrs[value];
    if (instr->op != IR_OP_F2I)
        return false;
    instr = &shader->instrs[ir_sources(shader, instr)[0]];
    if (instr->op == IR_OP_FFLOOR)
        instr = &shader->instrs[ir_sources(shader, instr)[0]];
    return instr->op == IR_OP_LOAD_SYSTEM && instr->imm[0] == axis;
}

static bool is_at_own_pixel(const struct ir_program *shader, ir_value access)
{
    return is_pixel_coordinate(shader, ir_source(shader, access, 0), IR_SYSTEM_FRAG_X) &&
           is_pixel_coordinate(shader, ir_source(shader, access, 1), IR_SYSTEM_FRAG_Y);
}

static void note_access(const struct ir_program *shader, ir_value at, bool result_is_used,
                        struct traffic *traffic)
{
    const struct ir_instr *instr = &shader->instrs[at];
    bool is_image = instr->op >= IR_OP_LOAD_IMAGE;
    bool is_atomic = instr->op == IR_OP_MEMORY_ATOMIC || instr->op == IR_OP_IMAGE_ATOMIC;
    bool coherent = is_image ? instr->image.coherent : instr->memory.coherent;
    if ((!is_image && instr->memory.unit == IR_MEMORY_SHARED) || !(is_atomic || coherent))
        return;
    traffic->reads |= result_is_used;
    traffic->writes |= ir_op_has(instr->op, IR_FLAG_EFFECT);
    traffic->leaves_pixel |= !is_image || !is_at_own_pixel(shader, at);
    if (is_atomic && is_image)
        traffic->kinds[IR_MAX_STORAGE_BUFFERS + instr->image.unit] |= BIT(instr->image.atomic);
    else if (is_atomic)
        traffic->kinds[instr->memory.unit] |= BIT(instr->memory.atomic);
}

static bool shows_order(const struct traffic *traffic)
{
    for (size_t i = 0; i < ARRAY_SIZE(traffic->kinds); i++) {
        unsigned kinds = traffic->kinds[i];
        if (kinds && ((kinds & (kinds - 1)) || !ir_atomic_commutes(__builtin_ctz(kinds))))
            return true;
    }
    return traffic->reads && traffic->writes;
}

enum shader_order shader_order_of(const struct ir_program *shader)
{
    bool *used = calloc(shader->instr_count, sizeof *used);
    if (!used)
        return ORDER_TOTAL;
    for (uint32_t i = 0; i < shader->source_count; i++)
        used[shader->sources[i]] = true;
    struct traffic traffic = {{0}};
    for (ir_value at = 1; at < shader->instr_count; at++) {
        enum ir_op op = shader->instrs[at].op;
        if (op >= IR_OP_LOAD_MEMORY && op <= IR_OP_IMAGE_ATOMIC && op != IR_OP_MEMORY_SIZE)
            note_access(shader, at, used[at], &traffic);
    }
    free(used);
    if (!shows_order(&traffic))
        return ORDER_NONE;
    return traffic.leaves_pixel ? ORDER_TOTAL : ORDER_IN_PIXEL;
}

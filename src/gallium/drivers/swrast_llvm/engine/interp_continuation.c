/* Tells ir_resume.h how to read a paused step's registers. */
#include "interp_ops.h"
#include "ir_op_info.h"
#include "ir_resume.h"

#include <stdlib.h>

#define SAVED(b, member) \
    ir_load_pointer(b, ir_arguments(b), offsetof(struct interp_saved_step, member))

struct registers {
    struct ir_saved_state base;
    const struct ir_program *kernel;
    const struct interp_code *code;
    const uint32_t *offsets;
};

struct interp_saved_step interp_save_step(const struct interp_step *step)
{
    uintptr_t start = (uintptr_t)step->registers;
    return (struct interp_saved_step){step->launch->arguments, step->registers,
                                      start - step->first_lane * sizeof(uint32_t),
                                      start - step->first_lane / 4 * sizeof(void *)};
}

static ir_value load_arguments(const struct ir_saved_state *state, struct ir_builder *b)
{
    return SAVED(b, arguments);
}

static ir_value load_pointer(struct ir_builder *b, enum ir_rate rate, ir_value offset)
{
    if (rate == IR_RATE_UNIFORM)
        return ir_load_pointer(b, ir_pointer_add(b, SAVED(b, registers), offset), 0);
    ir_value place = ir_imul(b, ir_quad_index(b), ir_int(b, sizeof(void *)));
    return ir_load_pointer(
        b, ir_pointer_add(b, ir_pointer_add(b, SAVED(b, by_quad), place), offset), 0);
}

static ir_value load_word(struct ir_builder *b, enum ir_rate rate, ir_value offset)
{
    if (rate == IR_RATE_UNIFORM)
        return ir_load(b, ir_pointer_add(b, SAVED(b, registers), offset), 0);
    ir_value word = ir_load_lanes(b, ir_pointer_add(b, SAVED(b, by_lane), offset), 0);
    return rate == IR_RATE_QUAD ? ir_quad_swizzle(b, word, IR_QUAD_PATTERN(0, 0, 0, 0)) : word;
}

static ir_value load(const struct ir_saved_state *state, struct ir_builder *b, ir_value value,
                     ir_value element)
{
    const struct registers *r = CONTAINER_OF(state, const struct registers, base);
    const struct ir_instr *instr = &r->kernel->instrs[value];
    enum ir_type type = ir_content_type(instr);
    ir_value stride =
        ir_int(b, instr->rate == IR_RATE_UNIFORM ? r->code->narrow_stride : r->code->wide_stride);
    ir_value offset = ir_iadd(b, ir_imul(b, element, stride), ir_int(b, r->offsets[value]));
    if (type == IR_TYPE_POINTER)
        return load_pointer(b, instr->rate, offset);
    ir_value word = load_word(b, instr->rate, offset);
    if (type == IR_TYPE_LONG)
        return ir_pack64(b, word, load_word(b, instr->rate, ir_iadd(b, offset, stride)));
    return type == IR_TYPE_BOOL ? ir_ine(b, word, ir_int(b, 0)) : word;
}

/* Decoding gives the same registers every time, so no launch has to keep the table. */
struct ir_program *interp_continuation(const struct ir_program *kernel, ir_value loop)
{
    uint32_t *offsets = reallocarray(NULL, kernel->instr_count, sizeof *offsets);
    struct interp_code *code = offsets ? interp_decode_placing(kernel, offsets) : NULL;
    const struct registers registers = {{load_arguments, load}, kernel, code, offsets};
    struct ir_program *rest = code ? ir_resume_at(kernel, loop, &registers.base) : NULL;
    free(code);
    free(offsets);
    return rest;
}

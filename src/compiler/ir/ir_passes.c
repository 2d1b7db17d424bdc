/* The order of the passes. Each is skipped when it has nothing to do, so a kernel without
 * variables or control flow costs only two sweeps. */
#include "ir_passes.h"

#include "ir_builder_private.h"
#include "u_settings.h"

#include <assert.h>

enum { MAX_ROUNDS = 3 };

static struct ir_program *checked(struct ir_program *program, bool prepared)
{
#ifndef NDEBUG
    char message[160];
    bool valid = !program || (ir_validate(program, message, sizeof message) &&
                              (!prepared || ir_validate_rates(program, message, sizeof message)));
    if (!valid) {
        ir_print(program, stderr);
        fprintf(stderr, "indium: invalid IR: %s\n", message);
    }
    assert(valid);
#endif
    return program;
}

struct ir_program *ir_rebuild(struct ir_program *program, ir_rewrite_fn *rewrite, void *data)
{
    struct ir_builder *b = ir_begin_copy(program);
    if (b)
        ir_inline(b, program, rewrite, data);
    ir_free(program);
    return ir_finish(b);
}

struct ir_program *ir_optimize(struct ir_program *program)
{
    /* Dead code always goes, because a shader's usage decides what is bound to it. */
    program = ir_remove_dead_code(checked(program, false));
    bool again = !debug_enabled(DEBUG_NO_OPT);
    for (unsigned round = 0; program && again && round < MAX_ROUNDS; round++) {
        uint32_t size = program->instr_count;
        bool rebuilt;
        program = ir_restructure(program, &rebuilt, &again);
        if (rebuilt)
            program = ir_remove_dead_code(checked(program, false));
        again &= program && program->instr_count != size;
    }
    return program;
}

/* Replaces `*flow` with that of `kernel`, and sets the rates. */
static struct ir_program *analyze(struct ir_program *kernel, struct ir_flow *flow, bool final)
{
    free(flow->places);
    flow->places = NULL;
    if (kernel && ir_analyze_flow(kernel, flow) && ir_assign_rates(kernel, flow, !final))
        return kernel;
    ir_free(kernel);
    return NULL;
}

struct ir_program *ir_restore_rates(struct ir_program *kernel)
{
    struct ir_flow flow = {0};
    kernel = analyze(kernel, &flow, true);
    free(flow.places);
    return checked(kernel, true);
}

static bool needs_lowering(const struct ir_program *kernel)
{
    for (ir_value i = 1; i < kernel->instr_count; i++) {
        const struct ir_instr *instr = &kernel->instrs[i];
        if ((instr->op == IR_OP_IF || instr->op == IR_OP_BREAK) && instr->rate != IR_RATE_UNIFORM)
            return true;
        if (ir_op_is_indexed_load(instr->op) && instr->rate == IR_RATE_UNIFORM)
            return true;
        if (instr->op == IR_OP_QUAD_SWIZZLE &&
            kernel->instrs[ir_source(kernel, i, 0)].rate != IR_RATE_LANE)
            return true;
    }
    return false;
}

struct ir_program *ir_prepare_kernel(struct ir_program *kernel)
{
    struct ir_flow flow = {0};
    kernel = analyze(ir_split_long_arrays(ir_optimize(kernel)), &flow, false);
    if (kernel && flow.has_loops && !debug_enabled(DEBUG_NO_OPT))
        kernel = analyze(ir_hoist_invariants(kernel, &flow), &flow, false);
    if (kernel && flow.has_loops)
        kernel = analyze(ir_remove_dead_code(ir_bound_loops(kernel, &flow)), &flow, false);
    if (kernel && needs_lowering(kernel))
        kernel = analyze(ir_remove_dead_code(ir_lower_divergence(kernel, &flow)), &flow, true);
    free(flow.places);
    return checked(kernel, true);
}

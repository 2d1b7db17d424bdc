/* The kernel's prologue, its control flow, and the choice of forms for its values. */
#include "emit.h"

#include "u_arena.h"

#include <stdlib.h>

/* Cheap enough to do once for each quad in scalar registers, where its result is needed there. */
static bool suits_scalars(const struct emitter *e, ir_value at)
{
    enum ir_op op = instr_at(e, at)->op;
    return (op >= IR_OP_IADD && op <= IR_OP_UMAX) || (op >= IR_OP_IEQ && op <= IR_OP_BNOT) ||
           op == IR_OP_SELECT;
}

static bool wants_scalar_sources(const struct emitter *e, ir_value at)
{
    enum ir_op op = instr_at(e, at)->op;
    if (op == IR_OP_GATHER)
        return instr_at(e, sources_at(e, at)[1])->rate != IR_RATE_LANE;
    return op == IR_OP_POINTER_ADD;
}

/* Works back from the stores and addresses to find the forms in which each value is needed. */
static void find_needs(struct emitter *e)
{
    for (ir_value at = e->program->instr_count - 1; at > 0; at--) {
        const struct ir_instr *instr = instr_at(e, at);
        const ir_value *sources = sources_at(e, at);
        struct value *value = &e->values[at];
        bool scalars = wants_scalar_sources(e, at), vector = !scalars;
        if (instr->rate == IR_RATE_QUAD && suits_scalars(e, at)) {
            scalars = value->needs_scalars;
            vector = value->needs_vector;
        }
        for (unsigned i = 0; i < instr->source_count; i++) {
            e->values[sources[i]].needs_scalars |= scalars;
            e->values[sources[i]].needs_vector |= vector;
        }
        if (instr->op == IR_OP_LOAD_VAR || instr->op == IR_OP_STORE_VAR)
            e->values[sources[0]].indexed |= instr_at(e, sources[1])->op != IR_OP_CONSTANT;
    }
}

static LLVMValueRef scalar_alu(struct emitter *e, ir_value at, unsigned quad)
{
    LLVMValueRef sources[3];
    for (unsigned i = 0; i < instr_at(e, at)->source_count; i++)
        sources[i] = get_scalar(e, sources_at(e, at)[i], quad);
    return emit_alu(e, instr_at(e, at), sources);
}

/* A uniform load whose bounds are checked: select(inside, load, 0). */
static bool is_checked_load(const struct emitter *e, ir_value at)
{
    const ir_value *sources = sources_at(e, at);
    return instr_at(e, at)->op == IR_OP_SELECT && instr_at(e, sources[1])->op == IR_OP_LOAD &&
           instr_at(e, sources[2])->op == IR_OP_CONSTANT && instr_at(e, sources[2])->bits == 0;
}

/* Choosing the address instead lets the word be broadcast from memory, not from a register. */
static LLVMValueRef emit_checked_load(struct emitter *e, ir_value at)
{
    if (!e->zero_word) {
        e->zero_word = LLVMAddGlobal(e->module, e->i32, "");
        LLVMSetInitializer(e->zero_word, const_word(e, 0));
        LLVMSetGlobalConstant(e->zero_word, true);
        LLVMSetLinkage(e->zero_word, LLVMPrivateLinkage);
    }
    LLVMValueRef address = LLVMGetOperand(get_scalar(e, sources_at(e, at)[1], 0), 0);
    return load(e, e->f32,
                BUILD(Select, get_scalar(e, sources_at(e, at)[0], 0), address, e->zero_word));
}

static void emit_arithmetic(struct emitter *e, ir_value at)
{
    const struct ir_instr *instr = instr_at(e, at);
    struct value *value = &e->values[at];
    if (is_uniform(e, at)) {
        bool by_address = !e->plan[at].hoisted && is_checked_load(e, at);
        value->scalars[0] = by_address ? emit_checked_load(e, at) : scalar_alu(e, at, 0);
        return;
    }
    if (instr->rate == IR_RATE_QUAD && suits_scalars(e, at)) {
        for (unsigned quad = 0; value->needs_scalars && quad < e->quads; quad++)
            value->scalars[quad] = scalar_alu(e, at, quad);
        if (!value->needs_vector)
            return;
    }
    LLVMValueRef sources[3];
    for (unsigned i = 0; i < instr->source_count; i++)
        sources[i] = get_vector(e, sources_at(e, at)[i]);
    value->vector = emit_alu(e, instr, sources);
}

static void emit_index(struct emitter *e, ir_value at)
{
    struct value *value = &e->values[at];
    LLVMValueRef first = BUILD(Trunc, e->first_lane, e->i32);
    value->vector = BUILD(Add, splat(e, first, e->lanes), const_lane_numbers(e, 1));
    if (instr_at(e, at)->op == IR_OP_LANE_INDEX)
        return;
    value->vector = BUILD(LShr, value->vector, const_int_like(value->vector, 2));
    first = BUILD(LShr, first, const_word(e, 2));
    for (unsigned quad = 0; quad < e->quads; quad++)
        value->scalars[quad] = BUILD(Add, first, const_word(e, quad));
}

static LLVMValueRef emit_any(struct emitter *e, ir_value condition)
{
    if (is_uniform(e, condition))
        return get_scalar(e, condition, 0);
    LLVMValueRef bits = cast(e, bool_to_bits(e, get_vector(e, condition)),
                             LLVMIntTypeInContext(e->context, e->lanes));
    return BUILD(ICmp, LLVMIntNE, bits, const_int_like(bits, 0));
}

static void branch_or_go_on(struct emitter *e, ir_value condition, bool when, ir_value target)
{
    LLVMBasicBlockRef away = jump_target(e, target), next = new_block(e);
    LLVMBuildCondBr(e->b, get_scalar(e, condition, 0), when ? away : next, when ? next : away);
    enter(e, next);
}

static void emit_control_flow(struct emitter *e, ir_value at)
{
    const ir_value *sources = sources_at(e, at);
    ir_value partner = e->plan[at].partner;
    enum ir_op op = instr_at(e, at)->op;
    if (op == IR_OP_IF) {
        branch_or_go_on(e, sources[0], false, partner);
    } else if (op == IR_OP_BREAK) {
        branch_or_go_on(e, sources[1], true, e->plan[sources[0]].partner);
    } else if (op != IR_OP_BLOCK) {
        bool jumps =
            op == IR_OP_ELSE ||
            (op == IR_OP_END && instr_at(e, partner)->op == IR_OP_LOOP && !e->stages[at].is_cut);
        LLVMBuildBr(e->b, jump_target(e, jumps ? partner : at));
        enter(e, jump_target(e, at));
    }
}

bool emit_instr(struct emitter *e, ir_value at)
{
    const struct ir_instr *instr = instr_at(e, at);
    struct value *value = &e->values[at];
    switch (instr->op) {
    case IR_OP_NOP:
    case IR_OP_VARIABLE:
        break;
    case IR_OP_CONSTANT:
        value->scalars[0] = LLVMConstInt(instr->type == IR_TYPE_BOOL   ? e->i1
                                         : instr->type == IR_TYPE_LONG ? e->i64
                                                                       : e->i32,
                                         instr->bits, false);
        break;
    case IR_OP_CONSTANT + 1 ... IR_OP_QUAD_PERMUTE:
        emit_arithmetic(e, at);
        break;
    case IR_OP_RESULT:
        *value = e->values[sources_at(e, at)[0]].results[instr->number];
        break;
    case IR_OP_LOAD_VAR:
        emit_load_var(e, at);
        break;
    case IR_OP_STORE_VAR:
        emit_store_var(e, at);
        break;
    case IR_OP_IF ... IR_OP_BREAK:
        emit_control_flow(e, at);
        break;
    case IR_OP_ARGUMENTS:
        value->scalars[0] = LAUNCH_MEMBER(e, e->pointer, arguments);
        break;
    case IR_OP_LANE_INDEX:
    case IR_OP_QUAD_INDEX:
        emit_index(e, at);
        break;
    case IR_OP_LOOP_BUDGET:
        value->scalars[0] = LAUNCH_MEMBER(e, e->i32, loop_budget);
        break;
    case IR_OP_ABANDON:
        abandon_if(e, get_scalar(e, sources_at(e, at)[0], 0));
        break;
    case IR_OP_PASS ... IR_OP_TAKE:
        emit_call_step(e, at);
        break;
    case IR_OP_ANY:
        value->scalars[0] = emit_any(e, sources_at(e, at)[0]);
        break;
    default:
        return emit_memory_op(e, at);
    }
    return true;
}

/* Emits hoisted values from `*at` on, up to a part's worth. */
static bool emit_some_hoisted(struct emitter *e, ir_value *at)
{
    for (unsigned weight = 0; *at < e->program->instr_count && weight < PART_WEIGHT; ++*at) {
        if (!e->plan[*at].hoisted)
            continue;
        if (!emit_instr(e, *at))
            return false;
        note_definition(e, *at);
        weight += op_is_alu(instr_at(e, *at)->op);
    }
    return true;
}

static bool emit_function(struct emitter *e)
{
    ir_value at = 1;
    begin_kernel_function(e);
    bool ok = emit_some_hoisted(e, &at);
    while (ok && at < e->program->instr_count) {
        struct caller caller =
            begin_part(e, &(struct batch){LLVMConstNull(e->i64), LLVMConstNull(e->i64)});
        ok = emit_some_hoisted(e, &at);
        end_part(e, &caller);
    }
    begin_body(e);
    if (!ok || !emit_stages(e))
        return false;
    LLVMBuildRet(e->b, const_outcome(e, OUTCOME_DONE));
    return true;
}

bool emit_kernel(LLVMModuleRef module, const struct ir_program *kernel, enum isa isa,
                 uint32_t *scratch_size)
{
    LLVMContextRef context = LLVMGetModuleContext(module);
    struct arena arena = {0};
    struct plan_entry *plan = plan_kernel(kernel);
    struct stage_entry *stages = plan ? cut_into_stages(kernel, plan) : NULL;
    struct emitter e = {
        .program = kernel,
        .plan = plan,
        .stages = stages,
        .values = ARENA_NEW(&arena, struct value, kernel->instr_count),
        .arena = &arena,
        .isa = isa,
        .lanes = 4u << isa,
        .quads = 1u << isa,
#ifdef __x86_64__
        .has_fma = isa != ISA_BASELINE,
#else
        .has_fma = true,
#endif
        .context = context,
        .module = module,
        .b = LLVMCreateBuilderInContext(context),
        .prologue = LLVMCreateBuilderInContext(context),
        .patcher = LLVMCreateBuilderInContext(context),
        .i1 = LLVMInt1TypeInContext(context),
        .i8 = LLVMInt8TypeInContext(context),
        .i16 = LLVMInt16TypeInContext(context),
        .i32 = LLVMInt32TypeInContext(context),
        .i64 = LLVMInt64TypeInContext(context),
        .f32 = LLVMFloatTypeInContext(context),
        .f64 = LLVMDoubleTypeInContext(context),
        .pointer = LLVMPointerTypeInContext(context, 0),
    };
    bool ok = stages && e.values;
    if (ok) {
        find_needs(&e);
        ok = emit_function(&e) && e.scratch_size <= INT32_MAX;
    }
    *scratch_size = e.scratch_size;
    LLVMDisposeBuilder(e.b);
    LLVMDisposeBuilder(e.prologue);
    LLVMDisposeBuilder(e.patcher);
    arena_free(&arena);
    ARRAY_FREE(&e.slots);
    free(stages);
    free(plan);
    return ok;
}

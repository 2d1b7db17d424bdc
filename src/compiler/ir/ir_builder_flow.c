/* Builds control flow. Constructs that are unreachable or decided by a constant are not emitted,
 * and a block that nothing breaks out of dissolves into the code around it. */
#include "ir_builder_private.h"

static void open_scope(struct ir_builder *b)
{
    uint32_t scope = b->scopes.count;
    if (ARRAY_PUSH(&b->scopes, scope))
        b->scope = scope;
    else
        b->failed = true;
}

static struct frame *top_frame(struct ir_builder *b)
{
    return &b->frames.items[b->frames.count - 1];
}

/* `condition` is IR_NONE for loops and blocks. Returns the emitted instruction, if any. */
static ir_value push_frame(struct ir_builder *b, enum ir_op op, ir_value condition)
{
    struct frame frame = {.op = op,
                          .outer_scope = b->scope,
                          .outer_loop_start = b->loop_start,
                          .outer_variable_barrier = b->variable_barrier,
                          .entry_reachable = !b->unreachable};
    if (!b->unreachable && !ir_is_constant(b, condition, NULL)) {
        frame.instr =
            builder_append(b, &(struct ir_instr){op, .source_count = op == IR_OP_IF}, &condition);
        b->values[frame.instr].index = b->frames.count;
        open_scope(b);
    }
    frame.inner_scope = b->scope;
    b->failed |= !ARRAY_PUSH(&b->frames, frame);
    return frame.instr;
}

void ir_push_if(struct ir_builder *b, ir_value condition)
{
    push_frame(b, IR_OP_IF, condition);
    if (b->failed)
        return;
    uint32_t taken = 0;
    bool decided = ir_is_constant(b, condition, &taken);
    top_frame(b)->other_path_reachable = !b->unreachable && !taken;
    b->unreachable |= decided && !taken;
}

void ir_push_else(struct ir_builder *b)
{
    if (b->failed)
        return;
    struct frame *frame = top_frame(b);
    if (frame->instr) {
        b->scopes.items[frame->inner_scope] = SCOPE_CLOSED;
        builder_append(b, &(struct ir_instr){IR_OP_ELSE}, NULL);
        open_scope(b);
        frame->inner_scope = b->scope;
    }
    bool then_falls_through = !b->unreachable;
    b->unreachable = !frame->other_path_reachable;
    frame->other_path_reachable = then_falls_through;
}

ir_value ir_push_declared_loop(struct ir_builder *b)
{
    ir_value label = push_frame(b, IR_OP_LOOP, IR_NONE);
    b->loop_start = b->program.instr_count;
    return label;
}

ir_value ir_push_loop(struct ir_builder *b)
{
    ir_value label = ir_push_declared_loop(b);
    b->variable_barrier = b->loop_start;
    return label;
}

ir_value ir_push_block(struct ir_builder *b)
{
    return push_frame(b, IR_OP_BLOCK, IR_NONE);
}

void ir_pop(struct ir_builder *b)
{
    if (b->failed)
        return;
    struct frame frame = b->frames.items[--b->frames.count];
    if (frame.instr && frame.op == IR_OP_LOOP && b->unreachable)
        b->program.instrs[frame.instr].op = frame.op = IR_OP_BLOCK; /* it never repeats */

    if (frame.instr && frame.op == IR_OP_BLOCK && !frame.has_breaks) {
        builder_erase(b, frame.instr);
        b->scopes.items[frame.inner_scope] = frame.outer_scope;
    } else if (frame.instr) {
        builder_append(b, &(struct ir_instr){IR_OP_END}, NULL);
        b->scopes.items[frame.inner_scope] = SCOPE_CLOSED;
    }
    /* What follows a loop without breaks is kept, so that the loop is if that needs its results. */
    if (frame.op == IR_OP_LOOP)
        b->unreachable = !frame.entry_reachable;
    else
        b->unreachable &= !frame.other_path_reachable;
    b->scope = frame.outer_scope;
    b->loop_start = frame.outer_loop_start;
    b->variable_barrier = frame.outer_variable_barrier;
}

void ir_break_if(struct ir_builder *b, ir_value label, ir_value condition)
{
    uint32_t taken = 1;
    bool decided = ir_is_constant(b, condition, &taken);
    if (b->failed || b->unreachable || !taken)
        return;
    struct frame *target = &b->frames.items[b->values[label].index];
    target->other_path_reachable = true;
    b->unreachable = decided;
    if (decided && target->op == IR_OP_BLOCK && target->inner_scope == b->scope)
        return; /* the rest of the block is dropped, so falling out of it does the same */
    target->has_breaks = true;
    b->last_break = builder_append(b, &(struct ir_instr){IR_OP_BREAK, .source_count = 2},
                                   (ir_value[]){label, condition});
}

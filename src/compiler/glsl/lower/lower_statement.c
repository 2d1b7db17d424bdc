/* Lowers statements and function bodies. Jumps become breaks out of IR blocks. */
#include "lower.h"

static void lower_statement(struct lowering *l, const struct statement *statement);

static bool is_jump(const struct statement *statement)
{
    return statement->kind == STATEMENT_BREAK || statement->kind == STATEMENT_CONTINUE ||
           statement->kind == STATEMENT_RETURN;
}

static void lower_list(struct lowering *l, const struct statement *statement)
{
    job_check_stack(l->job);
    for (; statement; statement = is_jump(statement) ? NULL : statement->next)
        lower_statement(l, statement);
}

static void jump(struct lowering *l, ir_value label)
{
    ir_break_if(l->b, label, ir_bool(l->b, true));
}

static void lower_if(struct lowering *l, const struct statement *statement)
{
    ir_value condition = *lower_value(l, statement->expr);
    uint32_t known;
    if (ir_is_constant(l->b, condition, &known)) {
        lower_list(l, known ? statement->body : statement->otherwise);
        return;
    }
    ir_push_if(l->b, condition);
    lower_list(l, statement->body);
    if (statement->otherwise) {
        ir_push_else(l->b);
        lower_list(l, statement->otherwise);
    }
    ir_pop(l->b);
}

static void lower_loop_test(struct lowering *l, const struct statement *statement, ir_value label)
{
    lower_list(l, statement->loop->condition_declaration);
    if (statement->expr)
        ir_break_if(l->b, label, ir_bnot(l->b, *lower_value(l, statement->expr)));
}

static NOINLINE void lower_loop(struct lowering *l, const struct statement *statement)
{
    const struct loop *loop = statement->loop;
    ir_value outer_break = l->targets.on_break, outer_continue = l->targets.on_continue;
    ir_value label = l->targets.on_break = ir_push_loop(l->b);
    /* A discarded lane runs on as a helper, and the shader may count on its having stopped. */
    if (l->discarded && !loop->counted)
        ir_break_if(l->b, label, ir_get(l->b, l->discarded));
    if (!loop->tests_last)
        lower_loop_test(l, statement, label);
    if (loop->has_continue)
        l->targets.on_continue = ir_push_block(l->b);
    lower_list(l, statement->body);
    if (loop->has_continue)
        ir_pop(l->b);
    if (loop->step)
        lower_value(l, loop->step);
    if (loop->tests_last)
        lower_loop_test(l, statement, label);
    ir_pop(l->b);
    l->targets.on_break = outer_break;
    l->targets.on_continue = outer_continue;
}

static ir_value label_matches(struct lowering *l, ir_value selector, const struct statement *label)
{
    return ir_ieq(l->b, selector, ir_int(l->b, label->expr->bits[0]));
}

/* Lowers the statements up to the next label, and returns that. */
static const struct statement *lower_case(struct lowering *l, const struct statement *statement)
{
    for (; statement && statement->kind != STATEMENT_CASE; statement = statement->next) {
        if (statement->kind != STATEMENT_DECLARATION)
            lower_statement(l, statement);
        else if (statement->expr)
            store_place(l, l->unit->locals[statement->variable->id],
                        lower_value(l, statement->expr));
    }
    return statement;
}

/* Each run of statements is an `if` on whether any label before it matched. */
static NOINLINE void lower_switch(struct lowering *l, const struct statement *statement)
{
    struct ir_builder *b = l->b;
    ir_value selector = *lower_value(l, statement->expr), any_matches = ir_bool(b, false);
    for (const struct statement *item = statement->body; item; item = item->next) {
        if (item->kind == STATEMENT_CASE && item->expr)
            any_matches = ir_bor(b, any_matches, label_matches(l, selector, item));
        /* These outlive the `if` that declares them. */
        if (item->kind == STATEMENT_DECLARATION)
            l->unit->locals[item->variable->id] = bind_local(l, item->variable, NULL);
    }

    ir_value outer_break = l->targets.on_break, runs = ir_bool(b, false);
    l->targets.on_break = ir_push_block(b);
    for (const struct statement *item = statement->body; item;) {
        for (; item && item->kind == STATEMENT_CASE; item = item->next)
            runs = ir_bor(b, runs,
                          item->expr ? label_matches(l, selector, item) : ir_bnot(b, any_matches));
        ir_push_if(b, runs);
        item = lower_case(l, item);
        ir_pop(b);
    }
    ir_pop(b);
    l->targets.on_break = outer_break;
}

static void lower_statement(struct lowering *l, const struct statement *statement)
{
    switch (statement->kind) {
    case STATEMENT_BLOCK:
        lower_list(l, statement->body);
        break;
    case STATEMENT_EXPRESSION:
        lower_value(l, statement->expr);
        break;
    case STATEMENT_DECLARATION:
        l->unit->locals[statement->variable->id] =
            bind_local(l, statement->variable, statement->expr);
        break;
    case STATEMENT_IF:
        lower_if(l, statement);
        break;
    case STATEMENT_LOOP:
        lower_loop(l, statement);
        break;
    case STATEMENT_SWITCH:
        lower_switch(l, statement);
        break;
    case STATEMENT_BREAK:
        jump(l, l->targets.on_break);
        break;
    case STATEMENT_CONTINUE:
        jump(l, l->targets.on_continue);
        break;
    case STATEMENT_RETURN:
        if (statement->expr) {
            const ir_value *value = lower_value(l, statement->expr);
            store_place(l, &l->targets.result, value);
        }
        jump(l, l->targets.on_return);
        break;
    default:
        ir_discard_if(l->b, ir_bool(l->b, true));
        ir_set(l->b, l->discarded, ir_bool(l->b, true));
    }
}

/* True if the only return, if there is one, is not inside another statement. */
static bool returns_plainly(const struct function *function)
{
    const struct statement *statement = function->body;
    while (statement && statement->kind != STATEMENT_RETURN)
        statement = statement->next;
    return function->return_count == (statement != NULL);
}

static ir_value *lower_plain_body(struct lowering *l, const struct function *function)
{
    const struct statement *statement = function->body;
    for (; statement && statement->kind != STATEMENT_RETURN; statement = statement->next)
        lower_statement(l, statement);
    return statement && statement->expr ? lower_value(l, statement->expr)
                                        : new_value(l, &type_void);
}

static NOINLINE ir_value *lower_body_with_returns(struct lowering *l,
                                                  const struct function *function)
{
    struct targets outer = l->targets;
    l->targets.result = new_variable_place(l, function->result);
    l->targets.on_return = ir_push_block(l->b);
    lower_list(l, function->body);
    ir_pop(l->b);
    ir_value *result = load_place(l, &l->targets.result);
    l->targets = outer;
    return result;
}

ir_value *lower_body(struct lowering *l, const struct linked_function *function)
{
    struct unit *caller = l->unit;
    l->unit = function->unit;
    ir_value *result = returns_plainly(function->definition)
                           ? lower_plain_body(l, function->definition)
                           : lower_body_with_returns(l, function->definition);
    l->unit = caller;
    return result;
}

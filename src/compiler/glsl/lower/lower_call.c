/* Binds local variables and parameters, and inlines calls. */
#include "lower.h"

struct argument {
    struct place value;  /* unless the parameter is `out'; it does not change */
    struct place target; /* unless it is `in' */
    struct place *local;
};

static const struct type *local_type(struct lowering *l, const struct variable *variable)
{
    if (!type_is_unsized(variable->type))
        return variable->type;
    return type_array(l->job, variable->type->element, MAX(variable->usage.min_length, 1));
}

static struct place snapshot(struct lowering *l, const struct place *place)
{
    if (!place_can_change(place))
        return *place;
    struct place copy = computed_place(l, place->type, load_place(l, place));
    copy.samplers = place->samplers;
    return copy;
}

/* A place that keeps the value that the expression has now. */
static struct place evaluate(struct lowering *l, const struct expr *expr)
{
    if (expr->kind > EXPR_SWIZZLE && expr->kind != EXPR_SEQUENCE)
        return computed_place(l, expr->type, lower_value(l, expr));
    struct place place = lower_place(l, expr);
    return snapshot(l, &place);
}

/* `value` may be NULL. */
static struct place *bind_value(struct lowering *l, const struct variable *variable,
                                const struct place *value)
{
    struct place *place = SCRATCH(l->job, struct place, 1);
    /* What never changes needs no copy. */
    if (value && !variable->usage.written &&
        !(value->kind == PLACE_VALUES && type_contains(value->type, TYPE_ARRAY))) {
        *place = *value;
        return place;
    }
    *place = new_variable_place(l, local_type(l, variable));
    if (!value)
        return place;
    store_place(l, place, load_place(l, value));
    if (type_contains_opaque(variable->type))
        place->samplers =
            value->samplers ? value->samplers : job_keep(l->job, value, sizeof *value);
    return place;
}

struct place *bind_local(struct lowering *l, const struct variable *variable,
                         const struct expr *source)
{
    if (!source)
        return bind_value(l, variable, NULL);
    struct place value = evaluate(l, source);
    return bind_value(l, variable, &value);
}

static struct argument *evaluate_arguments(struct lowering *l, const struct expr *call)
{
    const struct function *function = call->function;
    struct argument *arguments = SCRATCH(l->job, struct argument, function->parameter_count);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        uint64_t direction = function->parameters[i]->qualifiers;
        if (direction & QUALIFIER_IN)
            arguments[i].value = evaluate(l, call->operands[i]);
        else
            arguments[i].target = lower_place(l, call->operands[i]);
        if (direction & QUALIFIER_INOUT)
            arguments[i].value = snapshot(l, &arguments[i].target);
    }
    return arguments;
}

static void copy_out(struct lowering *l, const struct argument *argument)
{
    const struct type *from = argument->local->type, *to = argument->target.type;
    ir_value *value = load_place(l, argument->local);
    for (uint32_t i = 0; i < to->size && type_is_basic(to); i++)
        value[i] = emit_conversion(l->b, value[i], from->kind, to->kind);
    store_place(l, &argument->target, value);
}

static ir_value *inline_function(struct lowering *l, const struct linked_function *callee,
                                 struct argument *arguments)
{
    struct variable *const *parameters = callee->definition->parameters;
    uint32_t count = callee->definition->parameter_count;
    for (uint32_t i = 0; i < count; i++) {
        const struct place *value =
            parameters[i]->qualifiers & QUALIFIER_OUT ? NULL : &arguments[i].value;
        callee->unit->locals[parameters[i]->id] = arguments[i].local =
            bind_value(l, parameters[i], value);
    }
    ir_value *result = lower_body(l, callee);
    for (uint32_t i = 0; i < count; i++) {
        if (!(parameters[i]->qualifiers & QUALIFIER_IN))
            copy_out(l, &arguments[i]);
    }
    return result;
}

ir_value *lower_call(struct lowering *l, const struct expr *call)
{
    const struct linked_function *callee = &l->unit->functions[call->function->id];
    if (!callee->definition)
        link_fatal(l->linker, "the %s shader calls `%s', which has no definition",
                   stage_name(l->stage->kind), call->function->name);
    return inline_function(l, callee, evaluate_arguments(l, call));
}

/* The shader that defines a subroutine may have declared its type in another way. */
static bool fits_call(const struct function *definition, const struct expr *call)
{
    const struct function *signature = call->function;
    bool fits = definition->parameter_count == signature->parameter_count &&
                types_match(definition->result, signature->result, 0);
    for (uint32_t i = 0; i < signature->parameter_count && fits; i++) {
        const struct variable *a = definition->parameters[i], *b = signature->parameters[i];
        fits = types_match(a->type, b->type, 0) &&
               !((a->qualifiers ^ b->qualifiers) & QUALIFIERS_DIRECTION);
    }
    return fits;
}

/* Every function that the uniform can choose is inlined, each under its own `if'. */
ir_value *lower_subroutine_call(struct lowering *l, const struct expr *call)
{
    const struct expr *uniform = call->operands[call->operand_count - 1];
    ir_value index = *lower_value(l, uniform);
    struct argument *arguments = evaluate_arguments(l, call);
    struct place result = new_variable_place(l, call->type);
    for (uint32_t i = 0; i < l->stage->subroutines.count; i++) {
        const struct subroutine *subroutine = &l->stage->subroutines.items[i];
        if (!subroutine_has_type(subroutine, uniform->type->name))
            continue;
        const struct function *definition = subroutine->function->definition;
        if (!fits_call(definition, call))
            link_fatal(l->linker, "shaders declare the subroutine type `%s' differently",
                       uniform->type->name);
        ir_push_if(l->b, ir_ieq(l->b, index, ir_int(l->b, subroutine->index)));
        store_place(l, &result, inline_function(l, subroutine->function, arguments));
        ir_pop(l->b);
    }
    return load_place(l, &result);
}

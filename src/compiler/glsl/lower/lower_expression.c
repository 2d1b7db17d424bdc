/* Lowers expressions, from left to right. */
#include "lower.h"

/* An operand this small costs less than a branch round it. */
enum { MAX_SPECULATED_NODES = 24 };

static bool is_cheap(const struct expr *expr)
{
    return !expr->costly && expr->node_count <= MAX_SPECULATED_NODES &&
           !type_contains(expr->type, TYPE_ARRAY);
}

struct place lower_place(struct lowering *l, const struct expr *expr)
{
    job_check_stack(l->job);
    struct place place;
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return constant_place(expr);
    case EXPR_VARIABLE:
        if (expr->variable->storage == STORAGE_LOCAL)
            return *l->unit->locals[expr->variable->id];
        return *global_place(l, l->unit->globals[expr->variable->id]);
    case EXPR_FIELD:
        place = lower_place(l, expr->operands[0]);
        place_field(l, &place, expr->field);
        return place;
    case EXPR_INDEX:
        place = lower_place(l, expr->operands[0]);
        place_index(l, &place, *lower_value(l, expr->operands[1]));
        return place;
    case EXPR_SWIZZLE:
        place = lower_place(l, expr->operands[0]);
        place_swizzle(&place, expr);
        return place;
    case EXPR_SEQUENCE:
        lower_value(l, expr->operands[0]);
        return lower_place(l, expr->operands[1]);
    default:
        return value_place(l, expr->type, lower_value(l, expr));
    }
}

static const struct type *local_type(struct lowering *l, const struct variable *variable)
{
    if (!type_is_unsized(variable->type))
        return variable->type;
    return type_array(l->job, variable->type->element, MAX(variable->usage.min_length, 1));
}

struct place *bind_local(struct lowering *l, const struct variable *variable,
                         const struct expr *source)
{
    struct place *place = SCRATCH(l->job, struct place, 1);
    if (!source) {
        *place = new_variable_place(l, local_type(l, variable));
        return place;
    }
    bool is_value = source->kind > EXPR_SWIZZLE && source->kind != EXPR_SEQUENCE;
    struct place from = is_value ? (struct place){PLACE_VALUES, source->type,
                                                  .values = lower_value(l, source), .stride = 1}
                                 : lower_place(l, source);
    /* What never changes needs no copy. */
    if (!variable->usage.written && !is_value && from.kind != PLACE_VARIABLE) {
        *place = from;
        return place;
    }
    const ir_value *value = is_value ? from.values : load_place(l, &from);
    if (variable->usage.written) {
        *place = new_variable_place(l, variable->type);
        store_place(l, place, value);
    } else {
        *place = value_place(l, variable->type, value);
    }
    if (type_contains(variable->type, TYPE_SAMPLER))
        place->samplers = from.samplers ? from.samplers : job_keep(l->job, &from, sizeof from);
    return place;
}

static ir_value *convert_value(struct lowering *l, ir_value *value, const struct type *from,
                               const struct type *to)
{
    for (uint32_t i = 0; i < to->size && type_is_basic(to); i++)
        value[i] = emit_conversion(l->b, value[i], from->kind, to->kind);
    return value;
}

static NOINLINE ir_value *lower_call(struct lowering *l, const struct expr *call)
{
    const struct linked_function *callee = &l->unit->functions[call->function->id];
    if (!callee->definition)
        link_fatal(l->linker, "the %s shader calls `%s', which has no definition",
                   stage_name(l->stage->kind), call->function->name);
    struct variable *const *parameters = callee->definition->parameters;
    struct argument {
        struct place *local, target;
    } *arguments = SCRATCH(l->job, struct argument, call->operand_count);

    /* An argument may call this same function, so its parameters are bound only afterwards. */
    for (uint32_t i = 0; i < call->operand_count; i++) {
        bool copies_in_only = parameters[i]->qualifiers & QUALIFIER_IN;
        arguments[i].local =
            bind_local(l, parameters[i], copies_in_only ? call->operands[i] : NULL);
        if (!copies_in_only)
            arguments[i].target = lower_place(l, call->operands[i]);
        if (parameters[i]->qualifiers & QUALIFIER_INOUT)
            store_place(l, arguments[i].local, load_place(l, &arguments[i].target));
    }
    for (uint32_t i = 0; i < call->operand_count; i++)
        callee->unit->locals[parameters[i]->id] = arguments[i].local;

    ir_value *result = lower_body(l, callee);
    for (uint32_t i = 0; i < call->operand_count; i++) {
        if (!(parameters[i]->qualifiers & QUALIFIER_IN))
            store_place(l, &arguments[i].target,
                        convert_value(l, load_place(l, arguments[i].local), parameters[i]->type,
                                      call->operands[i]->type));
    }
    return result;
}

/* Lowers the operands from `first` on. */
static struct operation begin_operation(struct lowering *l, const struct expr *expr, uint32_t first)
{
    ir_value **operands = SCRATCH(l->job, ir_value *, expr->operand_count);
    for (uint32_t i = first; i < expr->operand_count; i++)
        operands[i] = lower_value(l, expr->operands[i]);
    return (struct operation){l->b, expr, operands, new_value(l, expr->type)};
}

static void sample(struct lowering *l, const struct place *sampler, uint32_t shift,
                   struct ir_texture_info info, const ir_value *sources, ir_value texel[4])
{
    info.unit = stage_sampler(l->linker, l->stage, sampler->offset + shift, sampler->type);
    ir_texture(l->b, info, sources, texel);
}

/* A look-up names its texture, so an index into samplers becomes a branch for each. */
static void sample_indexed(struct lowering *l, const struct place *sampler,
                           struct ir_texture_info info, const ir_value *sources, ir_value texel[4])
{
    struct place result = new_variable_place(l, VECTOR_TYPE(TYPE_FLOAT, 4));
    const struct global *uniform = sampler->global;
    for (uint32_t shift = 0; shift <= sampler->range; shift += sampler->step) {
        uint32_t component = sampler->offset + shift - uniform->offset;
        if (type_leaf_at(uniform->declaration.type, component) != sampler->type)
            continue;
        ir_push_if(l->b, ir_ieq(l->b, sampler->dynamic, ir_int(l->b, shift)));
        sample(l, sampler, shift, info, sources, texel);
        store_place(l, &result, texel);
        ir_pop(l->b);
    }
    memcpy(texel, load_place(l, &result), 4 * sizeof *texel);
}

static NOINLINE ir_value *lower_texture(struct lowering *l, const struct expr *call)
{
    struct place named = lower_place(l, call->operands[0]);
    const struct place *sampler = named.samplers ? named.samplers : &named;
    struct operation operation = begin_operation(l, call, 1);
    ir_value sources[IR_TEXTURE_SOURCE_COUNT], texel[4];
    struct ir_texture_info info = texture_sources(&operation, sources);
    if (sampler->dynamic)
        sample_indexed(l, sampler, info, sources, texel);
    else
        sample(l, sampler, 0, info, sources, texel);
    return memcpy(operation.result, texel, call->type->size * sizeof *texel);
}

/* The out parameter of a built-in function is its last. */
static NOINLINE ir_value *lower_builtin_with_output(struct lowering *l, const struct expr *call)
{
    uint32_t last = call->operand_count - 1;
    ir_value **operands = SCRATCH(l->job, ir_value *, call->operand_count);
    for (uint32_t i = 0; i < last; i++)
        operands[i] = lower_value(l, call->operands[i]);
    struct place target = lower_place(l, call->operands[last]);
    operands[last] = new_value(l, target.type);
    struct operation operation = {l->b, call, operands, new_value(l, call->type)};
    emit_operation(&operation);
    store_place(l, &target, operands[last]);
    return operation.result;
}

static ir_value *lower_operation(struct lowering *l, const struct expr *expr)
{
    struct operation operation = begin_operation(l, expr, 0);
    emit_operation(&operation);
    return operation.result;
}

static ir_value *lower_builtin(struct lowering *l, const struct expr *call)
{
    switch (call->builtin->action) {
    case ACTION_TEXTURE:
        return lower_texture(l, call);
    case ACTION_EMIT_VERTEX:
        store_outputs(l);
        ir_emit_vertex(l->b, 0);
        return new_value(l, &type_void);
    case ACTION_END_PRIMITIVE:
        ir_end_primitive(l->b, 0);
        return new_value(l, &type_void);
    default:
        return builtin_out_parameter(call->builtin) >= 0 ? lower_builtin_with_output(l, call)
                                                         : lower_operation(l, call);
    }
}

static NOINLINE ir_value *lower_assignment(struct lowering *l, const struct expr *expr)
{
    struct place target = lower_place(l, expr->operands[0]);
    ir_value *value = lower_value(l, expr->operands[1]), *old = NULL;
    if (expr->op) {
        old = load_place(l, &target);
        struct operation operation = {l->b, expr, (ir_value *[]){old, value},
                                      new_value(l, expr->type)};
        emit_operation(&operation);
        value = operation.result;
    }
    store_place(l, &target, value);
    return expr->kind == EXPR_POSTFIX ? old : value;
}

static NOINLINE ir_value *lower_short_circuit(struct lowering *l, const struct expr *expr)
{
    struct place result = new_variable_place(l, expr->type);
    ir_value *first = lower_value(l, expr->operands[0]);
    store_place(l, &result, first);
    ir_push_if(l->b, expr->op == OPERATOR_AND ? *first : ir_bnot(l->b, *first));
    store_place(l, &result, lower_value(l, expr->operands[1]));
    ir_pop(l->b);
    return load_place(l, &result);
}

static NOINLINE ir_value *lower_conditional(struct lowering *l, const struct expr *expr)
{
    ir_value condition = *lower_value(l, expr->operands[0]);
    uint32_t known;
    if (ir_is_constant(l->b, condition, &known))
        return lower_value(l, expr->operands[known ? 1 : 2]);
    if (is_cheap(expr->operands[1]) && is_cheap(expr->operands[2])) {
        const ir_value *x = lower_value(l, expr->operands[1]),
                       *y = lower_value(l, expr->operands[2]);
        ir_value *result = new_value(l, expr->type);
        for (uint32_t i = 0; i < expr->type->size; i++)
            result[i] = ir_select(l->b, condition, x[i], y[i]);
        return result;
    }
    struct place result = new_variable_place(l, expr->type);
    ir_push_if(l->b, condition);
    store_place(l, &result, lower_value(l, expr->operands[1]));
    ir_push_else(l->b);
    store_place(l, &result, lower_value(l, expr->operands[2]));
    ir_pop(l->b);
    return load_place(l, &result);
}

static NOINLINE ir_value *lower_load(struct lowering *l, const struct expr *expr)
{
    struct place place = lower_place(l, expr);
    /* A whole block can only be named for no purpose, as in `block;'. */
    return type_contains(expr->type, TYPE_BLOCK) ? NULL : load_place(l, &place);
}

ir_value *lower_value(struct lowering *l, const struct expr *expr)
{
    job_check_stack(l->job);
    switch (expr->kind) {
    case EXPR_CONSTANT: {
        ir_value *value = new_value(l, expr->type);
        emit_constants(l->b, expr->type, expr->bits, value);
        return value;
    }
    case EXPR_OPERATOR:
        if ((expr->op == OPERATOR_AND || expr->op == OPERATOR_OR) && !is_cheap(expr->operands[1]))
            return lower_short_circuit(l, expr);
        return lower_operation(l, expr);
    case EXPR_CONSTRUCT:
        return lower_operation(l, expr);
    case EXPR_BUILTIN:
        return lower_builtin(l, expr);
    case EXPR_CALL:
        return lower_call(l, expr);
    case EXPR_ASSIGN:
    case EXPR_POSTFIX:
        return lower_assignment(l, expr);
    case EXPR_CONDITIONAL:
        return lower_conditional(l, expr);
    case EXPR_SEQUENCE:
        lower_value(l, expr->operands[0]);
        return lower_value(l, expr->operands[1]);
    default:
        return lower_load(l, expr);
    }
}

/* Checks a program against the rules in ir.h. Each check returns the fault, or NULL. */
#include "ir_calls.h"
#include "ir_passes.h"

#include <ctype.h>
#include <stdlib.h>

struct validator {
    const struct ir_program *program;
    struct {
        ir_value arm; /* that holds the instruction */
        bool closed;  /* of an arm */
    } * places;
    ir_value arm;
};

static const char *check_source(const struct validator *v, ir_value user, ir_value source,
                                char kind)
{
    if (!source)
        return islower(kind) ? NULL : "a source is missing";
    if (source >= user)
        return "a source is defined after its use";
    const struct ir_instr *instr = &v->program->instrs[source];
    if (instr->op != IR_OP_CONSTANT && instr->op != IR_OP_VARIABLE &&
        v->places[v->places[source].arm].closed)
        return "a source is used outside the construct that defines it";
    switch (toupper(kind)) {
    case 'W':
        return instr->type == IR_TYPE_WORD ? NULL : "a source should be a word";
    case 'D':
        return instr->type == IR_TYPE_LONG ? NULL : "a source should be a long";
    case 'B':
        return instr->type == IR_TYPE_BOOL ? NULL : "a source should be a bool";
    case 'P':
        return instr->type == IR_TYPE_POINTER ? NULL : "a source should be a pointer";
    case 'V':
        return instr->op == IR_OP_VARIABLE ? NULL : "a source should be a variable";
    case 'L':
        return (instr->op == IR_OP_LOOP || instr->op == IR_OP_BLOCK) && !v->places[source].closed
                   ? NULL
                   : "the target is not a loop or block around the break";
    default:
        return instr->type != IR_TYPE_VOID ? NULL : "a source has no value";
    }
}

static bool has_function(const struct ir_program *program, uint32_t number)
{
    const struct ir_program *function = program->first_function;
    while (function && number--)
        function = function->next_function;
    return function;
}

static bool has_valid_operands(const struct ir_program *program, const struct ir_instr *instr)
{
    const struct ir_instr *instrs = program->instrs;
    const ir_value *sources = ir_sources(program, instr);
    switch (instr->op) {
    case IR_OP_CONSTANT:
        return instr->type == IR_TYPE_LONG ||
               instr->bits <=
                   (instr->type == IR_TYPE_WORD ? UINT32_MAX : instr->type == IR_TYPE_BOOL);
    case IR_OP_SELECT:
        return instrs[sources[1]].type == instr->type && instrs[sources[2]].type == instr->type;
    case IR_OP_SHUFFLE_BYTES:
        return !(instr->pattern & 0x7c7c7c7c);
    case IR_OP_QUAD_SWIZZLE:
        return instr->pattern <= 0xff;
    case IR_OP_RESULT:
        return instr->number >= 1 && instr->number < ir_result_count(&instrs[sources[0]]);
    case IR_OP_VARIABLE:
        return instr->variable.length >= 1 && instr->variable.type != IR_TYPE_VOID &&
               instr->variable.type <= IR_TYPE_POINTER;
    case IR_OP_LOAD_VAR:
        return instr->type == instrs[sources[0]].variable.type;
    case IR_OP_STORE_VAR:
        return instrs[sources[2]].type == instrs[sources[0]].variable.type;
    case IR_OP_LOAD_INPUT:
    case IR_OP_INTERPOLATE_AT:
    case IR_OP_STORE_OUTPUT:
        return instr->varying.location < 4 * IR_SLOT_COUNT;
    case IR_OP_LOAD_PATCH:
    case IR_OP_STORE_PATCH:
        return instr->varying.location / 4 <
               (sources[0] ? (unsigned)IR_SLOT_COUNT : (unsigned)IR_PATCH_SLOT_COUNT);
    case IR_OP_LOAD_MEMORY ... IR_OP_MEMORY_SIZE:
        return instr->memory.unit <= IR_MEMORY_SHARED && instr->memory.atomic < IR_ATOMIC_COUNT;
    case IR_OP_LOAD_IMAGE ... IR_OP_IMAGE_SIZE:
        return instr->image.unit < IR_MAX_IMAGES && instr->image.atomic < IR_ATOMIC_COUNT &&
               instr->image.target < IR_TARGET_COUNT;
    case IR_OP_LOAD_SYSTEM:
        return instr->number < IR_SYSTEM_COUNT;
    case IR_OP_LOAD_BUFFER:
        return instr->number < 32;
    case IR_OP_TEXTURE:
        return instr->texture.unit + MAX(instr->texture.unit_count, 1) <= 32 &&
               instr->texture.target < IR_TARGET_COUNT;
    case IR_OP_PASS:
        return instr->number < IR_MAX_PARAMETERS;
    case IR_OP_CALL:
        return has_function(program, instr->number);
    case IR_OP_TAKE:
        return instr->number < IR_CALL_RESULTS;
    case IR_OP_GATHER:
        return instr->gather.words == 1 || instr->gather.words == 2 || instr->gather.words == 4;
    default:
        return true;
    }
}

static const char *check_nesting(struct validator *v, ir_value value)
{
    enum ir_op op = v->program->instrs[value].op;
    if (op == IR_OP_ELSE && v->program->instrs[v->arm].op != IR_OP_IF)
        return "no `if` is open";
    if (op == IR_OP_ELSE || op == IR_OP_END) {
        if (!v->arm)
            return "no construct is open";
        v->places[v->arm].closed = true;
        v->arm = v->places[v->arm].arm;
    }
    v->places[value].arm = v->arm;
    if (op == IR_OP_ELSE || ir_op_opens_construct(op))
        v->arm = value;
    return NULL;
}

static const char *check_instr(struct validator *v, ir_value value)
{
    const struct ir_program *program = v->program;
    const struct ir_instr *instr = &program->instrs[value];
    if (instr->op >= IR_OP_COUNT)
        return "unknown operation";
    const struct ir_op_info *info = &ir_op_infos[instr->op];
    if (info->flags & (program->stage == IR_STAGE_KERNEL ? IR_FLAG_STAGE : IR_FLAG_KERNEL))
        return "the operation does not belong in this stage";
    if (instr->source_count != info->source_count ||
        (uint64_t)instr->first_source + instr->source_count > program->source_count)
        return "wrong number of sources";
    if (info->type != IR_TYPE_VOID && instr->type != info->type)
        return "wrong result type";
    for (unsigned n = 0; n < instr->source_count; n++) {
        const char *fault = check_source(v, value, ir_source(program, value, n), info->sources[n]);
        if (fault)
            return fault;
    }
    if (!has_valid_operands(program, instr))
        return "an immediate is out of range, or the types disagree";
    return check_nesting(v, value);
}

static bool report(const struct ir_program *program, ir_value value, const char *fault,
                   char *message, size_t size)
{
    enum ir_op op = program->instrs[value].op;
    snprintf(message, size, "instruction %u (%s): %s", value,
             op < IR_OP_COUNT ? ir_op_name(op) : "?", fault);
    return false;
}

bool ir_validate(const struct ir_program *program, char *message, size_t size)
{
    struct validator v = {program, calloc(program->instr_count, sizeof *v.places)};
    if (!v.places)
        return true; /* no fault is known */
    const char *fault = NULL;
    ir_value value = 0;
    while (!fault && ++value < program->instr_count)
        fault = check_instr(&v, value);
    free(v.places);
    if (fault)
        return report(program, value, fault, message, size);
    return !v.arm || report(program, v.arm, "the construct has no end", message, size);
}

static const char *check_rate(const struct ir_program *kernel, ir_value value)
{
    const struct ir_instr *instr = &kernel->instrs[value];
    if ((instr->op == IR_OP_IF || instr->op == IR_OP_BREAK) && instr->rate != IR_RATE_UNIFORM)
        return "the condition is not uniform";
    if (instr->type == IR_TYPE_POINTER && instr->rate == IR_RATE_LANE)
        return "the pointer differs within a quad";
    bool takes_quad_pointer = instr->op == IR_OP_LOAD || instr->op == IR_OP_LOAD_POINTER ||
                              instr->op == IR_OP_LOAD_QUAD || instr->op == IR_OP_STORE_QUAD;
    if (instr->op == IR_OP_BARRIER || instr->op == IR_OP_ATOMIC)
        return "the kernel has not been cut into phases";
    if (ir_op_has(instr->op, IR_FLAG_ADDRESS) && !takes_quad_pointer &&
        kernel->instrs[ir_source(kernel, value, 0)].rate != IR_RATE_UNIFORM)
        return "the pointer is not uniform";
    return NULL;
}

bool ir_validate_rates(const struct ir_program *kernel, char *message, size_t size)
{
    for (ir_value i = 1; i < kernel->instr_count; i++) {
        const char *fault = check_rate(kernel, i);
        if (fault)
            return report(kernel, i, fault, message, size);
    }
    return true;
}

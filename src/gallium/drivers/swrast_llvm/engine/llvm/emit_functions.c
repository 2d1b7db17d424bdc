/* The module's functions: first the kernel's, and then, if it is long, one for each of its parts.
 * All take the launch and the scratch memory, and values pass between them only through that. */
#include "emit.h"

enum { LAUNCH_PARAMETER, SCRATCH_PARAMETER, FIRST_LANE_PARAMETER, LANE_COUNT_PARAMETER };

static void add_attribute(struct emitter *e, LLVMValueRef function, LLVMAttributeIndex index,
                          const char *name, uint64_t value)
{
    unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
    LLVMAddAttributeAtIndex(function, index, LLVMCreateEnumAttribute(e->context, kind, value));
}

static LLVMValueRef add_function(struct emitter *e, const char *name, unsigned parameter_count)
{
    LLVMTypeRef parameters[] = {e->pointer, e->pointer, e->i64, e->i64};
    LLVMValueRef function = LLVMAddFunction(
        e->module, name, LLVMFunctionType(e->i8, parameters, parameter_count, false));
    add_attribute(e, function, LLVMAttributeFunctionIndex, "nounwind", 0);
    /* Attributes count the parameters from 1. */
    add_attribute(e, function, 1 + SCRATCH_PARAMETER, "noalias", 0);
    add_attribute(e, function, 1 + SCRATCH_PARAMETER, "align", SCRATCH_ALIGNMENT);
    return function;
}

static void use_function(struct emitter *e, LLVMValueRef function)
{
    e->function = function;
    e->launch = LLVMGetParam(function, LAUNCH_PARAMETER);
    e->scratch = LLVMGetParam(function, SCRATCH_PARAMETER);
}

void begin_kernel_function(struct emitter *e)
{
    use_function(e, add_function(e, "kernel", SCRATCH_PARAMETER + 1));
    LLVMPositionBuilderAtEnd(e->b, new_block(e));
}

void begin_body(struct emitter *e)
{
    LLVMBasicBlockRef body = new_block(e);
    LLVMPositionBuilderBefore(e->prologue, LLVMBuildBr(e->b, body));
    enter(e, body);
}

LLVMValueRef const_outcome(struct emitter *e, enum outcome outcome)
{
    return LLVMConstInt(e->i8, outcome, false);
}

struct caller begin_part(struct emitter *e, struct batch *batch)
{
    LLVMValueRef arguments[] = {e->launch, e->scratch, batch->first, batch->count};
    LLVMValueRef part = add_function(e, "", ARRAY_SIZE(arguments));
    LLVMSetLinkage(part, LLVMInternalLinkage);
    struct caller caller = {
        e->function,
        BUILD(Call2, LLVMGlobalGetValueType(part), part, arguments, ARRAY_SIZE(arguments)),
        LLVMGetInsertBlock(e->b),
    };
    use_function(e, part);
    *batch = (struct batch){LLVMGetParam(part, FIRST_LANE_PARAMETER),
                            LLVMGetParam(part, LANE_COUNT_PARAMETER)};
    LLVMPositionBuilderAtEnd(e->b, new_block(e));
    e->outcome = BUILD(Alloca, e->i8);
    store(e, const_outcome(e, OUTCOME_DONE), e->outcome);
    begin_body(e);
    return caller;
}

void end_part(struct emitter *e, const struct caller *caller)
{
    LLVMBuildRet(e->b, load(e, e->i8, e->outcome));
    use_function(e, caller->function);
    LLVMPositionBuilderAtEnd(e->b, caller->block);
}

static void mark_unlikely(struct emitter *e, LLVMValueRef branch)
{
    static const char kind[] = "prof", name[] = "branch_weights";
    LLVMMetadataRef weights[] = {LLVMMDStringInContext2(e->context, name, sizeof name - 1),
                                 LLVMValueAsMetadata(const_word(e, 1)),
                                 LLVMValueAsMetadata(const_word(e, 1 << 20))};
    LLVMSetMetadata(branch, LLVMGetMDKindIDInContext(e->context, kind, sizeof kind - 1),
                    LLVMMetadataAsValue(e->context, LLVMMDNodeInContext2(e->context, weights,
                                                                         ARRAY_SIZE(weights))));
}

void abandon_if(struct emitter *e, LLVMValueRef condition)
{
    LLVMBasicBlockRef leave = new_block(e), next = new_block(e);
    mark_unlikely(e, LLVMBuildCondBr(e->b, condition, leave, next));
    enter(e, leave);
    LLVMBuildRet(e->b, const_outcome(e, OUTCOME_ABANDONED));
    enter(e, next);
}

void note_definition(struct emitter *e, ir_value at)
{
    struct value *value = &e->values[at];
    value->frame = e->stage.frame;
    value->block = LLVMGetInsertBlock(e->b);
    value->anchor = LLVMGetLastInstruction(value->block);
}

void go_to_definition(struct emitter *e, ir_value at)
{
    const struct value *value = &e->values[at];
    LLVMPositionBuilderBefore(e->b, value->anchor ? LLVMGetNextInstruction(value->anchor)
                                                  : LLVMGetFirstInstruction(value->block));
}

LLVMValueRef scratch_of_builder(const struct emitter *e)
{
    return LLVMGetParam(LLVMGetBasicBlockParent(LLVMGetInsertBlock(e->b)), SCRATCH_PARAMETER);
}

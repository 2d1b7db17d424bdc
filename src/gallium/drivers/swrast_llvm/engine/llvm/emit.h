/* Translation of a kernel into LLVM IR: a prologue of hoisted values, then its stages' loops.
 *
 * The IR arrives optimised, so this is instruction selection more than anything: it emits the very
 * shapes that the back end should see, and LLVM's optimiser is not run. Nothing emitted is poison
 * or undefined for any input, and no instruction calls a library.
 *
 * Uniform values are scalars. Quad-rate values are vectors, or one scalar for each quad where they
 * lead to an address, or both. A word or long keeps the type that it was made with, float or
 * integer. A vector of bools is a vector of i1 with AVX-512, and otherwise of words that are all
 * ones or 0. */
#pragma once

#include "ir_op_info.h"
#include "plugin.h"
#include "stages.h"
#include "u_array.h"

#include <llvm-c/Core.h>
#include <llvm/Config/llvm-config.h>

enum { MAX_LANES = 16, MAX_QUADS = MAX_LANES / 4, SCRATCH_ALIGNMENT = 64 };

struct slot {
    uint32_t offset, last_stage;
    bool holds_longs;
};

struct slot_use {
    uint32_t offset;
    bool taken;
};

/* Where the current vector's part of a slot is, in one stage. */
struct frame {
    LLVMValueRef lane;  /* the vector's first, within its batch */
    LLVMValueRef words; /* the address, for a slot of words at offset 0 */
};

/* What has been emitted for one instruction. */
struct value {
    LLVMValueRef vector;
    LLVMValueRef scalars[MAX_QUADS]; /* a uniform value has only the first */
    struct value *results;           /* of a gather */
    uint32_t home;                   /* in scratch memory, for arrays and hoisted words */
    bool has_home, needs_vector, needs_scalars;

    /* For later stages: where it was defined, and where its scalars and its vector are kept. */
    struct frame frame;
    LLVMValueRef anchor;
    LLVMBasicBlockRef block;
    struct slot_use slots[2];

    /* Of a hoisted pointer or bool: its copy in the last function to need one. */
    LLVMValueRef copy, copied_into;

    LLVMValueRef *elements; /* of a variable that lives in registers */
    bool indexed, open, declared;

    LLVMBasicBlockRef label; /* of the code after a loop's head, an else or an end */
    bool resumed;            /* an earlier stage jumps here */
    LLVMBasicBlockRef head;  /* of a cut loop, where its parts are called */
};

struct stage_loop {
    uint32_t number;
    struct frame frame;
    LLVMBasicBlockRef latch; /* ends the iteration */
};

/* What a function returns. The kernel's own returns the first two, as false and true. */
enum outcome { OUTCOME_ABANDONED, OUTCOME_DONE, OUTCOME_REPEAT };

/* The lanes that a stage loops over, as i64. */
struct batch {
    LLVMValueRef first, count;
};

/* The kernel's function, while one of its parts is being emitted. */
struct caller {
    LLVMValueRef function, outcome;
    LLVMBasicBlockRef block;
};

struct emitter {
    const struct ir_program *program;
    const struct plan_entry *plan;
    const struct stage_entry *stages;
    struct value *values;
    struct arena *arena;
    enum isa isa;
    unsigned lanes, quads, batch_lanes;
    bool has_fma; /* and instructions that round to whole numbers */

    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef b;
    LLVMBuilderRef prologue; /* adds to the end of the function's first block */
    LLVMBuilderRef patcher;  /* adds to code that is otherwise finished */
    LLVMTypeRef i1, i8, i16, i32, i64, f32, f64, pointer;
    LLVMValueRef function, launch, scratch;
    LLVMValueRef first_lane; /* an i64; NULL while the prologue is being made */
    LLVMValueRef zero_word;  /* a global, made on first need */
    uint64_t scratch_size;

    struct stage_loop stage;
    ARRAY_OF(struct slot) slots;
    LLVMValueRef outcome; /* a part's variable */
    uint32_t resume_slot;
    ir_value last_resumed;
};

/* Adds the kernel's function to `module`. False when memory runs out. */
bool emit_kernel(LLVMModuleRef module, const struct ir_program *kernel, enum isa isa,
                 uint32_t *scratch_size);

/* emit_kernel.c. False, here and below, when memory runs out. */
bool emit_instr(struct emitter *e, ir_value at);

/* emit_functions.c */
void begin_kernel_function(struct emitter *e);
/* Ends the first block, in which `prologue` then goes on. */
void begin_body(struct emitter *e);
/* Calls a new function, and goes on in it. `batch` becomes its parameters. */
struct caller begin_part(struct emitter *e, struct batch *batch);
void end_part(struct emitter *e, const struct caller *caller);
LLVMValueRef const_outcome(struct emitter *e, enum outcome outcome);
/* Returns OUTCOME_ABANDONED if the i1 is true. */
void abandon_if(struct emitter *e, LLVMValueRef condition);
/* Notes where the builder is as the place of a value's definition, and moves it back there. */
void note_definition(struct emitter *e, ir_value at);
void go_to_definition(struct emitter *e, ir_value at);
/* The scratch memory in the function that the builder is in, which may be an earlier one. */
LLVMValueRef scratch_of_builder(const struct emitter *e);

/* emit_stages.c */
bool emit_stages(struct emitter *e);
/* The vector, or one of the scalars, that was made of a value in this stage or an earlier one. */
LLVMValueRef get_form(struct emitter *e, ir_value at, bool vector, unsigned quad);
LLVMValueRef carried_variable_address(struct emitter *e, ir_value variable);
/* The block to branch to, for going on after instruction `at`. */
LLVMBasicBlockRef jump_target(struct emitter *e, ir_value at);
void emit_fill(struct emitter *e, LLVMValueRef array, LLVMValueRef element, uint32_t length);

/* emit_values.c: types, constants and shuffles. A width of 1 means a scalar. */
unsigned width_of(LLVMValueRef value);
LLVMTypeRef type_of_width(LLVMTypeRef element, unsigned width);
LLVMTypeRef type_like(LLVMTypeRef element, LLVMValueRef model);
LLVMValueRef const_word(struct emitter *e, int32_t word);
/* These have the type of `model`. */
LLVMValueRef const_int_like(LLVMValueRef model, int64_t value);
LLVMValueRef const_real_like(LLVMValueRef model, double value);
LLVMValueRef const_lane_numbers(struct emitter *e, unsigned scale);
LLVMValueRef cast(struct emitter *e, LLVMValueRef value, LLVMTypeRef type);
/* The size of a word or a long. */
unsigned bits_of(LLVMValueRef value);
LLVMValueRef as_int(struct emitter *e, LLVMValueRef value);
LLVMValueRef as_float(struct emitter *e, LLVMValueRef value);
LLVMValueRef splat(struct emitter *e, LLVMValueRef scalar, unsigned width);
LLVMValueRef extract(struct emitter *e, LLVMValueRef vector, unsigned lane);
LLVMValueRef build_vector(struct emitter *e, const LLVMValueRef *scalars, unsigned width);
/* `y` may be NULL. */
LLVMValueRef shuffle(struct emitter *e, LLVMValueRef x, LLVMValueRef y, const unsigned *picks,
                     unsigned width);
/* Within each quad, picks from x (0 to 3) and y (4 to 7). */
LLVMValueRef mix_quads(struct emitter *e, LLVMValueRef x, LLVMValueRef y, const unsigned picks[4]);
LLVMValueRef extract_quad(struct emitter *e, LLVMValueRef vector, unsigned quad);
LLVMValueRef join_quads(struct emitter *e, const LLVMValueRef *quads);
LLVMValueRef call_intrinsic(struct emitter *e, const char *name, LLVMTypeRef *overloads,
                            unsigned overload_count, LLVMValueRef *arguments, unsigned count);
/* For intrinsics that are overloaded on their first argument's type, or not at all. */
#define INTRINSIC(e, name, ...)                                   \
    call_simple_intrinsic(e, name, (LLVMValueRef[]){__VA_ARGS__}, \
                          ARRAY_SIZE(((LLVMValueRef[]){__VA_ARGS__})))
LLVMValueRef call_simple_intrinsic(struct emitter *e, const char *name, LLVMValueRef *arguments,
                                   unsigned count);

/* Between a bool, LLVM's i1 and a word of all ones or 0. */
LLVMValueRef bool_from_bits(struct emitter *e, LLVMValueRef bits);
LLVMValueRef bool_to_bits(struct emitter *e, LLVMValueRef value);
LLVMValueRef bool_from_word(struct emitter *e, LLVMValueRef word);
LLVMValueRef bool_to_word(struct emitter *e, LLVMValueRef value);

/* A value's forms. */
LLVMValueRef get_scalar(struct emitter *e, ir_value at, unsigned quad);
LLVMValueRef get_vector(struct emitter *e, ir_value at);

/* emit_alu.c: sources are all scalars or all vectors. */
LLVMValueRef emit_alu(struct emitter *e, const struct ir_instr *instr, const LLVMValueRef *sources);

/* emit_calls.c */
void emit_call_step(struct emitter *e, ir_value at);
void emit_call_for_batch(struct emitter *e, ir_value at, struct batch batch);

/* emit_half.c: `x` is an integer. */
LLVMValueRef emit_half_to_float(struct emitter *e, LLVMValueRef x);
LLVMValueRef emit_float_to_half(struct emitter *e, LLVMValueRef x);

/* emit_memory.c */
uint32_t reserve_scratch(struct emitter *e, uint64_t size, unsigned alignment);
LLVMValueRef add_bytes(struct emitter *e, LLVMValueRef pointer, LLVMValueRef offset);
LLVMValueRef add_const(struct emitter *e, LLVMValueRef pointer, int32_t offset);
LLVMValueRef load(struct emitter *e, LLVMTypeRef type, LLVMValueRef address);
/* For memory that the launch does not store to, so the load may pass any store. */
LLVMValueRef load_constant(struct emitter *e, LLVMTypeRef type, LLVMValueRef address);
LLVMValueRef store(struct emitter *e, LLVMValueRef value, LLVMValueRef address);
#define LAUNCH_MEMBER(e, type, member) \
    load_constant(e, type, add_const(e, (e)->launch, offsetof(struct launch, member)))
/* An IR_OP_LOAD or IR_OP_LOAD_POINTER, for one quad. */
LLVMValueRef emit_scalar_load(struct emitter *e, ir_value at, unsigned quad);
/* `bits` is a vector of i1. */
LLVMValueRef load_masked(struct emitter *e, LLVMTypeRef type, LLVMValueRef address,
                         LLVMValueRef bits);
void store_masked(struct emitter *e, const char *intrinsic, LLVMValueRef words,
                  LLVMValueRef address, LLVMValueRef bits);
void lane_addresses(struct emitter *e, LLVMValueRef base, LLVMValueRef offsets,
                    LLVMValueRef *addresses);
void scatter_words(struct emitter *e, LLVMValueRef base, LLVMValueRef offsets, LLVMValueRef words,
                   LLVMValueRef bits);
void gather_words(struct emitter *e, LLVMValueRef base, LLVMValueRef offsets, unsigned count,
                  LLVMValueRef *words);
bool emit_memory_op(struct emitter *e, ir_value at);

/* emit_access.c */
void emit_read(struct emitter *e, ir_value at);
void emit_write(struct emitter *e, ir_value at);

/* emit_variables.c. A stage opens the variables that it uses, and closes them at its end. */
bool open_variables(struct emitter *e, ir_value start, ir_value end);
void close_variables(struct emitter *e, ir_value start, ir_value end);
/* Zeroes the variables whose lives begin with a cut loop. */
void declare_carried_variables(struct emitter *e, ir_value loop);
/* Bytes for each lane of the batch, of all arrays that pass between stages. */
uint64_t carried_array_size(const struct emitter *e);
void emit_load_var(struct emitter *e, ir_value at);
void emit_store_var(struct emitter *e, ir_value at);

static inline LLVMBasicBlockRef new_block(struct emitter *e)
{
    return LLVMAppendBasicBlockInContext(e->context, e->function, "");
}

/* Blocks are laid out in the order in which they are entered. */
static inline void enter(struct emitter *e, LLVMBasicBlockRef block)
{
    LLVMMoveBasicBlockAfter(block, LLVMGetInsertBlock(e->b));
    LLVMPositionBuilderAtEnd(e->b, block);
}

static inline const struct ir_instr *instr_at(const struct emitter *e, ir_value at)
{
    return &e->program->instrs[at];
}

static inline const ir_value *sources_at(const struct emitter *e, ir_value at)
{
    return ir_sources(e->program, instr_at(e, at));
}

static inline bool is_uniform(const struct emitter *e, ir_value at)
{
    return instr_at(e, at)->rate == IR_RATE_UNIFORM;
}

static inline bool is_always_true(const struct emitter *e, ir_value mask)
{
    return instr_at(e, mask)->op == IR_OP_CONSTANT && instr_at(e, mask)->bits;
}

/* LLVM's builder, without the names. */
#define BUILD(what, ...) LLVMBuild##what(e->b, __VA_ARGS__, "")

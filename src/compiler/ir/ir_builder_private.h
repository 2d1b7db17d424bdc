/* The builder's state, shared by its source files, and the entry points that only passes use.
 *
 * A scope is one arm of an emitted construct. A value can be reused while its scope is open. Time
 * is the instruction count, so "at or after a barrier" is one comparison. */
#pragma once

#include "ir_builder.h"
#include "ir_op_info.h"
#include "u_array.h"

enum { SCOPE_ROOT = 0, SCOPE_CLOSED = INT32_MAX };

struct value_state {
    uint32_t scope;
    uint32_t index; /* of a variable, into `variables`; of an open label, into `frames` */
};

struct variable_state {
    uint32_t first_element; /* into `elements`, unless the variable is too long to follow */
    uint32_t barrier;       /* what was known of its elements before this time is void */
    ir_value last_load;
};

/* What an element of a variable is known to hold. */
struct element_state {
    ir_value value; /* IR_NONE: the initial zero */
    ir_value store; /* the instruction that put it there, if any */
    uint32_t scope, time;
};

/* An open construct. */
struct frame {
    enum ir_op op;
    ir_value instr; /* IR_NONE if the construct was folded away */
    uint32_t outer_scope, inner_scope;
    uint32_t outer_loop_start, outer_variable_barrier;
    bool entry_reachable;
    bool other_path_reachable; /* the arm not being built, or a break to this label */
    bool has_breaks;
};

struct ir_builder {
    struct ir_program program;
    size_t instr_capacity, source_capacity;
    struct value_state *values; /* parallel to the instructions */
    ir_value *table;            /* reusable values by hash, with twice instr_capacity slots */

    ARRAY_OF(uint32_t) scopes; /* itself if open, the scope it was merged into, or SCOPE_CLOSED */
    ARRAY_OF(struct frame) frames;
    ARRAY_OF(struct variable_state) variables;
    ARRAY_OF(struct element_state) elements;

    uint32_t scope;
    uint32_t loop_start;       /* when the innermost open loop began, or 0 */
    uint32_t variable_barrier; /* the same, of loops whose stores are not known in advance */
    ir_value last_break, last_memory_store;
    bool unreachable, failed;
};

static inline enum ir_op builder_op(const struct ir_builder *b, ir_value value)
{
    return b->program.instrs[value].op;
}

static inline ir_value builder_source(const struct ir_builder *b, ir_value value, unsigned n)
{
    return ir_source(&b->program, value, n);
}

/* Adds an instruction exactly as given. */
ir_value builder_append(struct ir_builder *b, const struct ir_instr *instr,
                        const ir_value *sources);
/* Turns an instruction that nothing refers to into a no-op. */
void builder_erase(struct ir_builder *b, ir_value value);
ir_value builder_constant(struct ir_builder *b, enum ir_type type, uint64_t bits);
/* The open scope that `scope` is part of, or SCOPE_CLOSED. */
uint32_t builder_resolve_scope(struct ir_builder *b, uint32_t scope);
/* A cheaper value equal to a pure instruction's, or IR_NONE. May put `sources` in a canonical
 * order. */
ir_value builder_simplify(struct ir_builder *b, const struct ir_instr *instr, ir_value *sources);
/* `mask` may be IR_NONE. */
void builder_store_var(struct ir_builder *b, ir_value variable, ir_value index, ir_value value,
                       ir_value mask);

/* A builder for a pass's result, with the stage, name and properties of `program`. */
struct ir_builder *ir_begin_copy(const struct ir_program *program);
/* Like ir_emit, and also yields the instruction's further results. */
void ir_emit_results(struct ir_builder *b, const struct ir_instr *instr, const ir_value *sources,
                     ir_value results[4]);
/* Opens a loop across which stores are still forwarded. Before building its body, the caller must
 * name each existing variable that the body stores to with ir_forget_variable. */
ir_value ir_push_declared_loop(struct ir_builder *b);
void ir_forget_variable(struct ir_builder *b, ir_value variable);

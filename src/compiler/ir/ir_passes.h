/* The analyses and passes behind ir_optimize and ir_prepare_kernel.
 * Passes consume their program, accept NULL, and return NULL when memory runs out. */
#pragma once

#include "ir_builder.h"
#include "ir_op_info.h"

/* An arm is the body of a loop or block, or one side of an `if`. It is named by the instruction
 * that opens it, which may be an `else`; arm 0 is the whole program. */
struct ir_place {
    ir_value arm; /* the arm that holds the instruction; for `else` and `end`, their construct's */
    union {
        struct {                /* of an arm */
            ir_value end;       /* the `else` or `end` that closes it */
            ir_value loop;      /* the innermost loop that strictly holds it, or 0 */
            ir_value construct; /* itself, or for an `else` its `if` */
        };
        struct { /* of a variable */
            /* An arm that holds every access, and where a store comes first; else 0. */
            ir_value home;
            ir_value last_load;
            bool accessed, dynamically_indexed;
        };
    };
};

struct ir_flow {
    struct ir_place *places; /* one for each instruction; the caller frees it */
    bool has_variables, has_constructs, has_loops;
};

bool ir_analyze_flow(const struct ir_program *program, struct ir_flow *flow);

/* Whether a lane that leaves `arm`, which holds a store to `variable`, may read the variable before
 * it is next initialised. If this is true of an arm, it is true of the arms inside it. */
static inline bool ir_is_live_after(const struct ir_place *places, ir_value variable, ir_value arm)
{
    ir_value home = places[variable].home;
    return arm > home && (places[variable].last_load > places[arm].end || places[arm].loop > home);
}

/* Sets every instruction's rate. That of an arm or a break says over which lanes they agree on
 * leaving it. With `uniform_gathers`, a gather or lookup is as uniform as its offset. */
bool ir_assign_rates(struct ir_program *program, const struct ir_flow *flow, bool uniform_gathers);

/* For a kernel that was prepared, and has since been through the builder. */
struct ir_program *ir_restore_rates(struct ir_program *kernel);

/* Checks what ir_prepare_kernel promises of a valid kernel. */
bool ir_validate_rates(const struct ir_program *kernel, char *message, size_t size);

struct ir_program *ir_remove_dead_code(struct ir_program *program);
/* One round of splitting variables, unrolling loops and flattening ifs. `*rebuilt` says whether
 * there was anything to try, and `*again` whether another round may find more. */
struct ir_program *ir_restructure(struct ir_program *program, bool *rebuilt, bool *again);

struct ir_program *ir_split_long_arrays(struct ir_program *program);

/* These need the flow of `program`, and the last its rates. */
struct ir_program *ir_hoist_invariants(struct ir_program *program, const struct ir_flow *flow);
struct ir_program *ir_bound_loops(struct ir_program *program, const struct ir_flow *flow);
struct ir_program *ir_lower_divergence(struct ir_program *program, const struct ir_flow *flow);

/* Consumes `program` and returns its copy through the builder, as ir_inline makes it. */
struct ir_program *ir_rebuild(struct ir_program *program, ir_rewrite_fn *rewrite, void *data);

/* Lowers one stage of a program to the IR, inlining every call.
 *
 * A value is a row of IR values, one for each component. Whatever can be read or written in parts
 * is a place. Every index is clamped to its own array, so no place reaches outside its variable. */
#pragma once

#include "linker.h"
#include "operations.h"

/* Leaves the result in the job's `programs`. */
void lower_stage(struct linker *linker, struct linked_stage *stage);

enum place_kind {
    PLACE_VALUES, /* computed, and never changed */
    PLACE_CONSTANT,
    PLACE_VARIABLE, /* an IR variable; the only kind that can be written */
    PLACE_UNIFORM,  /* in the default block */
    PLACE_BLOCK,    /* in a uniform block; offsets follow std140 */
    PLACE_STATE,
    PLACE_INPUT,
    PLACE_PATCH, /* a control shader's output */
};

struct place {
    enum place_kind kind;
    const struct type *type;
    struct global *global; /* NULL for locals and temporaries */
    union {
        const ir_value *values;
        const struct expr *constant;
        ir_value variable;
        uint32_t block; /* in the program */
    };

    /* The first component is word `offset` + `dynamic` of the storage. Unless it is IR_NONE,
     * `dynamic` is a multiple of `step`, and at most `range`. */
    uint32_t offset;
    ir_value dynamic;
    uint32_t step, range;
    uint8_t stride; /* words between a vector's components */
    bool swizzled;
    uint8_t swizzle[4];

    bool holds_bools; /* the IR variable's elements are bools */
    struct memory_layout layout;
    bool outer_array; /* the next index chooses a block or an input vertex */
    ir_value vertex;
    uint64_t qualifiers;                    /* of an input */
    const struct builtin_variable *builtin; /* of an input; `offset` counts from its start */
    const struct place *samplers;           /* the uniform that this is a copy of, if it has any */
};

/* Where the jumps in the function being inlined go. */
struct targets {
    ir_value on_break, on_continue, on_return;
    struct place result;
};

struct lowering {
    struct job *job;
    struct linker *linker;
    struct linked_stage *stage;
    struct ir_builder *b;
    struct unit *unit; /* of the code being lowered */
    struct targets targets;
    ir_value discarded; /* a variable, if the stage can discard */
    uint64_t moved_components, array_components;
};

/* place.c */
/* Room for a value. Stops the link when the stage has grown past the limits. */
ir_value *new_value(struct lowering *l, const struct type *type);
struct place new_variable_place(struct lowering *l, const struct type *type);
/* A place that holds `value` for good. */
struct place value_place(struct lowering *l, const struct type *type, const ir_value *value);
struct place constant_place(const struct expr *constant);
void place_field(struct lowering *l, struct place *place, uint32_t index);
void place_index(struct lowering *l, struct place *place, ir_value index);
void place_swizzle(struct place *place, const struct expr *swizzle);
ir_value *load_place(struct lowering *l, const struct place *place);
void store_place(struct lowering *l, const struct place *place, const ir_value *value);

/* global_place.c */
const struct place *global_place(struct lowering *l, struct global *global);

/* stage_io.c */
struct place input_place(struct lowering *l, struct global *global);
struct place output_place(struct lowering *l, struct global *global);
ir_value load_state_word(struct lowering *l, const struct place *place, uint32_t word);
ir_value load_input_word(struct lowering *l, const struct place *place, uint32_t word);
/* `x` and `y` are pixels from the centre. */
ir_value interpolate_input_word(struct lowering *l, const struct place *place, uint32_t word,
                                ir_value x, ir_value y);
ir_value load_patch_word(struct lowering *l, const struct place *place, uint32_t word);
void store_patch_word(struct lowering *l, const struct place *place, uint32_t word, ir_value value);
void store_outputs(struct lowering *l);

/* lower_expression.c */
ir_value *lower_value(struct lowering *l, const struct expr *expr);
struct place lower_place(struct lowering *l, const struct expr *expr);
/* Gives a local variable or a parameter its place and first value; `source` may be NULL. */
struct place *bind_local(struct lowering *l, const struct variable *variable,
                         const struct expr *source);

/* lower_statement.c. The parameters must be bound. */
ir_value *lower_body(struct lowering *l, const struct linked_function *function);

/* Lowers one stage of a program to the IR, inlining every call.
 *
 * A value is a row of IR values, one for each component. Whatever can be read or written in parts
 * is a place, which is addressed in words. Every index is clamped to its own array, so no place
 * reaches outside its variable; only the arrays of storage blocks are bounded by their buffer. */
#pragma once

#include "linker.h"
#include "operations.h"

/* Leaves the result in the job's `programs`. */
void lower_stage(struct linker *linker, struct linked_stage *stage);

enum place_kind {
    PLACE_VALUES, /* computed, and never changed */
    PLACE_CONSTANT,
    PLACE_UNIFORM, /* in the default block */
    PLACE_BLOCK,   /* in a uniform block */
    PLACE_SUBROUTINE,
    PLACE_STATE,
    PLACE_INPUT,

    /* These can be written. */
    PLACE_VARIABLE, /* an IR variable */
    PLACE_PATCH,    /* a control shader's output */
    PLACE_STORAGE,  /* in a storage block */
    PLACE_SHARED,
};

/* What the elements of an IR variable, or of a row of values, are. */
enum element_kind { ELEMENTS_WORDS, ELEMENTS_BOOLS, ELEMENTS_LONGS };

/* A number that is only known at run time. Unless `value` is IR_NONE, it is a multiple of `step`,
 * and at most `range`. */
struct dynamic {
    ir_value value;
    uint32_t step, range;
};

struct place {
    enum place_kind kind;
    const struct type *type;
    struct global *global; /* NULL for locals and temporaries */
    union {
        const ir_value *values;
        const struct expr *constant;
        ir_value variable;
        uint32_t block; /* in the program; `which_block` is added to it */
    };

    uint32_t offset; /* the first component is word `offset` + `dynamic` of the storage */
    struct dynamic dynamic, which_block;
    uint8_t stride; /* between a vector's components, in their own size */
    bool swizzled;
    uint8_t swizzle[4];

    uint8_t elements; /* enum element_kind */
    struct memory_layout layout;
    bool outer_array; /* the next index chooses a block or a vertex */
    ir_value vertex;
    ir_value interpolated_at[2]; /* unless IR_NONE, an offset from the pixel's centre */
    uint64_t qualifiers;
    const struct builtin_variable *builtin; /* `offset` counts from its start */
    const struct place *samplers; /* the uniform that this is a copy of, if it has opaque parts */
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
/* Stops the link when the stage has grown past the limits. */
void count_components(struct lowering *l, uint64_t count);
/* Room for a value; it is counted. */
ir_value *new_value(struct lowering *l, const struct type *type);
struct place new_variable_place(struct lowering *l, const struct type *type);
/* One whose IR variable holds words, whatever the type. */
struct place new_word_place(struct lowering *l, const struct type *type);
/* Places that hold `value` for good. The first is quicker to make, and the second to index. */
struct place computed_place(struct lowering *l, const struct type *type, const ir_value *value);
struct place value_place(struct lowering *l, const struct type *type, const ir_value *value);
struct place constant_place(const struct expr *constant);
void place_field(struct lowering *l, struct place *place, uint32_t index);
void place_index(struct lowering *l, struct place *place, ir_value index);
void place_swizzle(struct place *place, const struct expr *swizzle);

static inline bool place_can_change(const struct place *place)
{
    return place->kind >= PLACE_VARIABLE;
}

/* place_access.c */
ir_value *load_place(struct lowering *l, const struct place *place);
void store_place(struct lowering *l, const struct place *place, const ir_value *value);
/* The IR names blocks, images and a patch's words by constants. So where a place is
 * chosen at run time, this runs `use` under an `if` for each place that it can be. Returns what
 * `use` returns, which has the type `result`. */
typedef ir_value *place_user(struct lowering *l, const struct place *place, const void *data);
ir_value *use_fixed_place(struct lowering *l, const struct place *place, const struct type *result,
                          place_user *use, const void *data);
/* In an array of structures, only some of the offsets within reach hold the opaque type. */
bool place_holds_its_type(const struct place *place);
/* For a fixed place in a storage block or in shared memory. */
struct ir_memory_info place_memory(struct lowering *l, const struct place *place);
ir_value place_address(struct lowering *l, const struct place *place);

/* global_place.c */
const struct place *global_place(struct lowering *l, struct global *global);

/* stage_io.c */
struct place input_place(struct lowering *l, struct global *global);
struct place output_place(struct lowering *l, struct global *global);
ir_value load_input_word(struct lowering *l, const struct place *place, uint32_t word);
ir_value interpolate_input_word(struct lowering *l, const struct place *place, uint32_t word,
                                ir_value x, ir_value y);
ir_value load_state_word(struct lowering *l, const struct place *place, uint32_t word);
ir_value load_patch_word(struct lowering *l, const struct place *place, uint32_t word);
void store_patch_word(struct lowering *l, const struct place *place, uint32_t word, ir_value value);
void store_outputs(struct lowering *l);

/* lower_expression.c */
ir_value *lower_value(struct lowering *l, const struct expr *expr);
struct place lower_place(struct lowering *l, const struct expr *expr);
/* Lowers the operands from `first` on. */
struct operation begin_operation(struct lowering *l, const struct expr *expr, uint32_t first);

/* lower_call.c */
/* Gives a local variable its place and first value; `source` may be NULL. */
struct place *bind_local(struct lowering *l, const struct variable *variable,
                         const struct expr *source);
ir_value *lower_call(struct lowering *l, const struct expr *call);
ir_value *lower_subroutine_call(struct lowering *l, const struct expr *call);

/* lower_builtin.c */
ir_value *lower_builtin(struct lowering *l, const struct expr *call);
ir_value *lower_length(struct lowering *l, const struct expr *expr);

/* lower_statement.c. The parameters must be bound. */
ir_value *lower_body(struct lowering *l, const struct linked_function *function);

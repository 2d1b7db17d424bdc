/* Functions, which keep a kernel short where it would hold many copies of the same long code.
 *
 * A function is a prepared kernel of its own, and so is compiled once for all its callers. A call
 * launches it on a group of the caller's lanes, with a frame as its arguments. It may be run for
 * lanes that made no call, on any parameters, so it must be total, end by itself, and store nothing
 * but its results. It calls no other. */
#pragma once

#include "ir_builder.h"

enum {
    IR_MAX_PARAMETERS = 16,
    IR_CALL_RESULTS = 4,
    IR_MAX_CALL_LANES = 256,
    IR_CALL_SIZE = 256, /* in instructions, for passes that weigh code */
    /* The odd line keeps the rows out of each other's cache sets. */
    IR_CALL_ROW_WORDS = IR_MAX_CALL_LANES + 16,
};

struct ir_call_frame {
    uint32_t results[IR_CALL_RESULTS][IR_CALL_ROW_WORDS];
    uint32_t parameters[IR_MAX_PARAMETERS][IR_CALL_ROW_WORDS];
    const void *pointer;
};

/* In a function. */
ir_value ir_pointer_parameter(struct ir_builder *b);
ir_value ir_parameter(struct ir_builder *b, unsigned number);
void ir_return(struct ir_builder *b, const ir_value results[IR_CALL_RESULTS]);

/* In a caller. Adding consumes and prepares `function`, which may be NULL, and returns its number.
 */
unsigned ir_add_function(struct ir_builder *b, struct ir_program *function);
/* `pointer` is the same for the whole launch. Parameters that are IR_NONE are left out. */
void ir_call(struct ir_builder *b, unsigned function, ir_value pointer,
             const ir_value parameters[IR_MAX_PARAMETERS], ir_value results[IR_CALL_RESULTS]);

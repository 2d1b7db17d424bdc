/* Makes the rest of a kernel into a kernel, so that lanes which one engine has stopped at the top
 * of a loop can go on in another. */
#pragma once

#include "ir_builder.h"

/* Where the stopped lanes' values are. Each function emits the loads that get one. */
struct ir_saved_state {
    ir_value (*arguments)(const struct ir_saved_state *state, struct ir_builder *b);
    /* Of a value, `element` is 0, and of a variable it is a uniform index. The result has no higher
     * a rate than `value` has. */
    ir_value (*load)(const struct ir_saved_state *state, struct ir_builder *b, ir_value value,
                     ir_value element);
};

/* Both kernels are prepared ones. The lanes may go on in smaller groups than they came in. NULL
 * when memory runs out, or if the loop is so deep that the result would be many times as long. */
struct ir_program *ir_resume_at(const struct ir_program *kernel, ir_value loop,
                                const struct ir_saved_state *state);

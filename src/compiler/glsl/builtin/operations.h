/* The IR for expressions that only compute: operators, constructors, swizzles and most built-in
 * functions. Both lowering and constant folding use it. A bool component is an IR bool, and
 * a 64-bit one is an IR long. */
#pragma once

#include "builtin.h"

void emit_constants(struct ir_builder *b, const struct type *type, const uint32_t *bits,
                    ir_value *result);
/* The low or high word of a 64-bit component; any other component as it is. */
ir_value component_word(struct ir_builder *b, ir_value component, unsigned half);
ir_value emit_conversion(struct ir_builder *b, ir_value value, enum type_kind from,
                         enum type_kind to);
/* For an assignment, gives the value that its operator computes. */
void emit_operation(const struct operation *operation);

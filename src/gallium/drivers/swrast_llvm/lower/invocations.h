/* Turns a control shader, which describes one invocation, into a program that runs all those of a
 * patch, one after another.
 *
 * Barriers cut the shader into phases, and each phase becomes a loop over the invocations. Every
 * variable gets a copy for each invocation, and so does a value that outlives its phase:
 *
 *   x = f(id)                 for id: x[id] = f(id)
 *   barrier           ->      for id: g(x[id])
 *   g(x)
 *
 * GLSL allows a control shader's barriers only outside control flow; others are dropped. */
#pragma once

#include "ir.h"

/* NULL when memory runs out. */
struct ir_program *serialize_invocations(const struct ir_program *shader);

/* Tells from a draw's uniforms alone that its fragment shader will not discard.
 *
 * Programs often keep one shader for opaque and alpha-tested surfaces, and choose with a uniform.
 * Depth can be tested and written before shading only if nothing is discarded. A gate is a short
 * straight program that errs only towards "may discard", so it never changes a picture. */
#pragma once

#include "kernel_abi.h"
#include "shader.h"

/* NULL if no uniform rules the discards out, or if memory runs out. */
struct ir_program *discard_gate_create(const struct ir_program *shader);
/* `shader` may be NULL. `buffers` are those that it is bound to. */
bool shader_may_discard(const struct pipe_shader *shader, const struct buffer_binding *buffers);

/* Builds IR programs in order. The builder folds constants, applies exact identities, reuses equal
 * values and forwards stores to loads as it goes, so callers write the plain formula.
 *
 * Running out of memory is sticky and silent: calls go on returning harmless values, and
 * ir_finish returns NULL. C leaves the order of argument evaluation open, which changes the order
 * of pure instructions between compilers but never a result. */
#pragma once

#include "ir.h"

struct ir_builder;

/* NULL when memory runs out. */
struct ir_builder *ir_begin(enum ir_stage stage, const char *name);
/* Frees the builder. */
struct ir_program *ir_finish(struct ir_builder *b);
/* The program so far; its arrays move as it grows. `name` and `modes` may be set. */
struct ir_program *ir_current(struct ir_builder *b);

/* Adds any instruction. Uses the op, type, source count and immediates of `instr`. */
ir_value ir_emit(struct ir_builder *b, const struct ir_instr *instr, const ir_value *sources);
/* Unused sources are IR_NONE. An operation of IR_TWO_SIZE_OPS takes its 64-bit form if `x` is a
 * long, so one formula serves floats and doubles. */
ir_value ir_alu(struct ir_builder *b, enum ir_op op, ir_value x, ir_value y, ir_value z);

ir_value ir_int(struct ir_builder *b, uint32_t bits);
ir_value ir_float(struct ir_builder *b, float value);
ir_value ir_bool(struct ir_builder *b, bool value);
ir_value ir_long(struct ir_builder *b, uint64_t bits);
ir_value ir_double(struct ir_builder *b, double value);
/* A long if `model` is one, and otherwise a word. */
ir_value ir_int_like(struct ir_builder *b, ir_value model, uint64_t bits);
ir_value ir_float_like(struct ir_builder *b, ir_value model, double value);
/* True if `value` is a constant. `bits`, which may be NULL, gets only the low word of a long. */
bool ir_is_constant(const struct ir_builder *b, ir_value value, uint32_t *bits);
bool ir_is_constant64(const struct ir_builder *b, ir_value value, uint64_t *bits);
enum ir_type ir_type_of(const struct ir_builder *b, ir_value value);

/* ir_fadd(b, x, y) and so on, for every operation in ir_ops.h but the 64-bit forms. */
#define IR_DEFINE_ALU1(name, op)                                  \
    static inline ir_value name(struct ir_builder *b, ir_value x) \
    {                                                             \
        return ir_alu(b, op, x, IR_NONE, IR_NONE);                \
    }
#define IR_DEFINE_ALU2(name, op)                                              \
    static inline ir_value name(struct ir_builder *b, ir_value x, ir_value y) \
    {                                                                         \
        return ir_alu(b, op, x, y, IR_NONE);                                  \
    }
#define IR_DEFINE_ALU3(name, op)                                                          \
    static inline ir_value name(struct ir_builder *b, ir_value x, ir_value y, ir_value z) \
    {                                                                                     \
        return ir_alu(b, op, x, y, z);                                                    \
    }
#define X(name, NAME, sources, ...) IR_DEFINE_ALU##sources(ir_##name, IR_OP_##NAME)
IR_WORD_OPS(X)
IR_LONG_CONVERSIONS(X)
#undef X

ir_value ir_select(struct ir_builder *b, ir_value condition, ir_value x, ir_value y);
ir_value ir_shuffle_bytes(struct ir_builder *b, ir_value word, uint32_t pattern);
ir_value ir_quad_swizzle(struct ir_builder *b, ir_value word, unsigned pattern);
ir_value ir_quad_permute(struct ir_builder *b, ir_value word, ir_value index);
#define IR_QUAD_PATTERN(a, b, c, d) ((a) | (b) << 2 | (c) << 4 | (d) << 6)

/* Variables. ir_get and ir_set use element 0. */
ir_value ir_variable(struct ir_builder *b, enum ir_type type, uint32_t length);
ir_value ir_load_var(struct ir_builder *b, ir_value variable, ir_value index);
void ir_store_var(struct ir_builder *b, ir_value variable, ir_value index, ir_value value);
ir_value ir_get(struct ir_builder *b, ir_value variable);
void ir_set(struct ir_builder *b, ir_value variable, ir_value value);

/* Control flow. Loops and blocks return the label that a break names. */
void ir_push_if(struct ir_builder *b, ir_value condition);
void ir_push_else(struct ir_builder *b);
ir_value ir_push_loop(struct ir_builder *b);
ir_value ir_push_block(struct ir_builder *b);
void ir_pop(struct ir_builder *b);
void ir_break_if(struct ir_builder *b, ir_value label, ir_value condition);

/* Stage operations. `interpolation` is an enum ir_interpolation, and 0 outside fragment shaders. */
ir_value ir_load_input(struct ir_builder *b, unsigned slot, unsigned component,
                       unsigned interpolation);
ir_value ir_load_vertex_input(struct ir_builder *b, ir_value vertex, unsigned slot,
                              unsigned component);
ir_value ir_load_system(struct ir_builder *b, enum ir_system_value which);
void ir_store_output(struct ir_builder *b, unsigned slot, unsigned component, ir_value word);
ir_value ir_load_buffer(struct ir_builder *b, unsigned buffer, ir_value byte_offset);
void ir_texture(struct ir_builder *b, struct ir_texture_info info,
                const ir_value sources[IR_TEXTURE_SOURCE_COUNT], ir_value results[4]);
void ir_discard_if(struct ir_builder *b, ir_value condition);
void ir_emit_vertex(struct ir_builder *b, unsigned stream);
void ir_end_primitive(struct ir_builder *b, unsigned stream);
ir_value ir_interpolate_at(struct ir_builder *b, ir_value x, ir_value y, unsigned slot,
                           unsigned component, unsigned interpolation);
ir_value ir_sample_position(struct ir_builder *b, ir_value sample, unsigned axis);
ir_value ir_load_patch(struct ir_builder *b, ir_value vertex, unsigned slot, unsigned component);
void ir_store_patch(struct ir_builder *b, ir_value vertex, unsigned slot, unsigned component,
                    ir_value word);
ir_value ir_load_memory(struct ir_builder *b, struct ir_memory_info info, ir_value byte_offset);
void ir_store_memory(struct ir_builder *b, struct ir_memory_info info, ir_value byte_offset,
                     ir_value word);
ir_value ir_memory_atomic(struct ir_builder *b, struct ir_memory_info info, ir_value byte_offset,
                          ir_value word, ir_value comparand);
ir_value ir_memory_size(struct ir_builder *b, unsigned unit);
void ir_load_image(struct ir_builder *b, struct ir_image_info info, const ir_value coordinates[4],
                   ir_value results[4]);
void ir_store_image(struct ir_builder *b, struct ir_image_info info, const ir_value coordinates[4],
                    const ir_value color[4]);
ir_value ir_image_atomic(struct ir_builder *b, struct ir_image_info info,
                         const ir_value coordinates[4], ir_value word, ir_value comparand);
void ir_image_size(struct ir_builder *b, struct ir_image_info info, ir_value results[4]);
void ir_barrier(struct ir_builder *b);

/* Kernel operations. A mask is a bool. */
ir_value ir_arguments(struct ir_builder *b);
ir_value ir_lane_index(struct ir_builder *b);
ir_value ir_quad_index(struct ir_builder *b);
ir_value ir_any(struct ir_builder *b, ir_value condition);
ir_value ir_loop_budget(struct ir_builder *b);
void ir_abandon_if(struct ir_builder *b, ir_value condition);
ir_value ir_pointer_add(struct ir_builder *b, ir_value pointer, ir_value offset);
ir_value ir_load(struct ir_builder *b, ir_value pointer, int32_t offset);
ir_value ir_load_pointer(struct ir_builder *b, ir_value pointer, int32_t offset);
ir_value ir_load_quad(struct ir_builder *b, ir_value pointer, int32_t offset);
void ir_store_quad(struct ir_builder *b, ir_value pointer, int32_t offset, ir_value word,
                   ir_value mask);
ir_value ir_load_lanes(struct ir_builder *b, ir_value pointer, int32_t offset);
void ir_store_lanes(struct ir_builder *b, ir_value pointer, int32_t offset, ir_value word,
                    ir_value mask);
ir_value ir_lookup(struct ir_builder *b, ir_value pointer, int32_t offset, ir_value index);
void ir_gather(struct ir_builder *b, ir_value pointer, ir_value lane_offset, int32_t offset,
               unsigned count, ir_value *results);
void ir_scatter(struct ir_builder *b, ir_value pointer, ir_value lane_offset, int32_t offset,
                ir_value word, ir_value mask);
void ir_store_row(struct ir_builder *b, ir_value pointer, int32_t offset, uint32_t stride,
                  const ir_value words[4]);
ir_value ir_read_constant(struct ir_builder *b, ir_value pointer, ir_value lane_offset);
ir_value ir_read(struct ir_builder *b, ir_value pointer, ir_value lane_offset,
                 struct ir_access_info info, ir_value mask);
void ir_write(struct ir_builder *b, ir_value pointer, ir_value lane_offset,
              struct ir_access_info info, ir_value word, ir_value mask);
ir_value ir_atomic(struct ir_builder *b, struct ir_atomic_info info, ir_value offset, ir_value word,
                   ir_value comparand);

/* Copies `program` into `b`. `rewrite`, unless NULL, sees each instruction but IR_OP_RESULT, with
 * its sources already translated. It returns false to have the instruction copied as it is, or
 * emits a replacement, fills in as many results as the instruction has, and returns true. */
typedef bool ir_rewrite_fn(void *data, struct ir_builder *b, const struct ir_instr *instr,
                           const ir_value *sources, ir_value results[4]);
void ir_inline(struct ir_builder *b, const struct ir_program *program, ir_rewrite_fn *rewrite,
               void *data);

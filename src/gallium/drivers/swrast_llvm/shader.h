/* A shader as the driver keeps it: optimised IR, and what draws need to know of it. Immutable. */
#pragma once

#include "buffer_reads.h"
#include "pipe_state.h"
#include "shader_order.h"
#include "varying_layout.h"

struct pipe_shader {
    uint64_t id; /* never 0 and never reused, so keys can outlive the shader */
    struct ir_program *program;
    struct ir_program *discard_gate; /* or NULL */
    struct ir_usage usage;
    struct varying_layout inputs;
    struct varying_layout patch_inputs; /* of an evaluation shader; always with the levels */
    uint8_t vertex_streams;             /* bit mask: those that a geometry shader emits to */
    uint64_t input_mask;                /* the vertex elements that are read */
    uint8_t input_count, buffer_count, texture_count;
    uint8_t storage_count, memory_count; /* the second counts images too */
    enum shader_order order;
    uint8_t interpolations; /* bit mask over the modes of enum ir_interpolation */
    bool uses_centroid;
    struct buffer_reads buffer_reads[PIPE_MAX_CONSTANT_BUFFERS];
};

struct pipe_shader *shader_create(struct ir_program *program);
void shader_delete(struct pipe_shader *shader);

/* An enum ir_interpolation without its flags. */
static inline unsigned interpolation_mode(unsigned interpolation)
{
    return interpolation & ~(IR_INTERPOLATE_CENTROID | IR_INTERPOLATE_SAMPLE);
}

/* The position of item `index` in an array that holds only the items of `mask`. */
static inline unsigned packed_index(uint64_t mask, unsigned index)
{
    return __builtin_popcountll(mask & (BIT64(index) - 1));
}

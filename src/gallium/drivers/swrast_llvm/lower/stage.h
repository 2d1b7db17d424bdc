/* What lowering any shader stage involves: constant buffers, textures and outputs. */
#pragma once

#include "ir_math.h"
#include "lower.h"

/* Loads a member of a C struct in a kernel. */
#define LOAD_FIELD(b, pointer, type, member) ir_load(b, pointer, offsetof(type, member))
#define LOAD_POINTER_FIELD(b, pointer, type, member) \
    ir_load_pointer(b, pointer, offsetof(type, member))

/* All that the code of a sampler function depends on. It is compared as bytes. */
struct sampler_signature {
    struct sampler_key key;
    struct ir_texture_info info;
    bool has_constant_lod;
    uint32_t lod, parameters; /* the second is a bit mask of sources */
};

/* A kernel's functions, by number. */
struct sampler_functions {
    uint32_t count, copied_size;
    struct sampler_signature signatures[32];
};

struct stage {
    struct ir_builder *b;
    ir_value arguments;
    ir_value real;         /* a bool that is false in padding and helper lanes */
    ir_value discarded;    /* a fragment shader's variable */
    ir_value shared_start; /* bytes to the memory of the lane's own work group */
    const struct pipe_shader *shader;
    const struct sampler_key *samplers;
    struct sampler_functions functions;
    ir_value outputs[4 * IR_SLOT_COUNT]; /* variables; IR_NONE where never written */
};

/* Starts a kernel named after `kind` and the shader. False when memory runs out. */
bool stage_begin(struct stage *stage, const char *kind, const struct pipe_shader *shader,
                 const struct sampler_key *samplers);
/* The part of an ir_rewrite_fn that all stages share. */
bool stage_rewrite(struct stage *stage, const struct ir_instr *instr, const ir_value *sources,
                   ir_value results[4]);
/* The value written so far; zero if the shader never writes it. */
ir_value stage_output(struct stage *stage, unsigned slot, unsigned component);

static inline bool stage_writes(const struct stage *stage, unsigned slot, unsigned component)
{
    return stage->outputs[4 * slot + component] != IR_NONE;
}

/* `bits` where `condition` holds, else 0. */
static inline ir_value bits_if(struct ir_builder *b, ir_value condition, uint32_t bits)
{
    return ir_select(b, condition, ir_int(b, bits), ir_int(b, 0));
}

static inline ir_value any_bit_set(struct ir_builder *b, ir_value word, uint32_t bits)
{
    return ir_ine(b, ir_iand(b, word, ir_int(b, bits)), ir_int(b, 0));
}

static inline ir_value quad_lane(struct ir_builder *b, ir_value word, unsigned lane)
{
    return ir_quad_swizzle(b, word, IR_QUAD_PATTERN(lane, lane, lane, lane));
}

/* A loop that all lanes run `count` times. */
struct counted_loop {
    ir_value counter, index;
};

struct counted_loop counted_loop_begin(struct ir_builder *b, uint32_t count);
void counted_loop_end(struct ir_builder *b, const struct counted_loop *loop);

/* Whether `x` stands to `y` as enum pipe_compare says; as floats or as signed integers. */
ir_value lower_compare(struct ir_builder *b, unsigned compare, ir_value x, ir_value y,
                       bool is_float);

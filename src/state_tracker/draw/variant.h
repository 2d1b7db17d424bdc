/* Shader variants: a program or a fixed-function key, together with the legacy state that is
 * compiled into it. Each context keeps its own, and drops those that it has stopped using. */
#pragma once

#include "fixed_function/fixed_function.h"

/* For the last stage before the rasterizer. */
struct legacy_vertex_key {
    uint8_t clip_planes; /* a mask */
    bool clamp_colors, edge_flag;
};

enum alpha_source { ALPHA_AS_IS, ALPHA_CLAMPED, ALPHA_QUANTIZED };

struct legacy_fragment_key {
    bool two_sided, coverage;
    uint8_t copied_buffers;  /* a mask of those that get colour 0 too */
    uint8_t clamped_buffers; /* a mask */
    uint8_t alpha_failures;  /* the outcomes, as in enum pipe_compare, that fail the alpha test */
    uint8_t alpha_source;    /* enum alpha_source */
    bool alpha_is_one;
    uint8_t index_bits;
};

/* Zeroed before it is filled in. Only the first `size` bytes count. */
struct variant_key {
    uint64_t serial; /* of the program; 0 for fixed function */
    uint16_t size;
    uint8_t stage;
    bool keep_ir;
    struct legacy_vertex_key legacy_vertex;
    uint8_t unused;
    struct legacy_fragment_key legacy_fragment;
    union {
        struct st_vertex_key vertex;
        struct st_fragment_key fragment;
    };
};

struct shader_variant {
    struct pipe_shader *shader;
    const struct ir_usage *usage;
    uint64_t inputs; /* of a vertex shader, as a mask */
    bool used;       /* since the last sweep */
    uint64_t serial;
    struct ir_program *ir;      /* if the key asks for it */
    struct shader_state *state; /* the contents of SHADER_BUFFER_STATE */
    uint32_t state_count;
    uint64_t state_dirty; /* the bits on which any of that changes */
    struct variant_key key;
};

/* Finds or makes a variant of what the key's stage has bound. NULL when memory runs out. */
struct shader_variant *variant_get(struct st_context *ctx, const struct variant_key *key);
void variants_destroy(struct st_context *ctx);

/* These copy a shader into the writer, with what the key adds to it. */
void legacy_wrap_vertex_stage(struct shader_writer *writer, const struct ir_program *shader,
                              const struct legacy_vertex_key *key);
void legacy_wrap_fragment_stage(struct shader_writer *writer, const struct ir_program *shader,
                                const struct legacy_fragment_key *key);

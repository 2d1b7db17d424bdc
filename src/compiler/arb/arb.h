/* The assembler for ARB_vertex_program and ARB_fragment_program: program text to the IR.
 * Results are immutable, so threads may share them. Callers are in Indium's floating-point mode. */
#pragma once

#include "shader_abi.h"

/* The limits are the same for both kinds of program, and all of them are native. */
enum {
    ARB_MAX_INSTRUCTIONS = 16384,
    ARB_MAX_TEMPORARIES = 256,
    ARB_MAX_PARAMETERS = 1024, /* in use by one program; also the size of program.env and .local */
    ARB_MAX_ATTRIBS = SHADER_MAX_VERTEX_ATTRIBS,
    ARB_MAX_ADDRESS_REGISTERS = 1,
    ARB_MAX_PROGRAM_MATRICES = 8,
};

/* The resources that a program uses, as glGetProgramivARB reports them. */
struct arb_counts {
    uint32_t instructions, temporaries, parameters, attribs, address_registers;
    uint32_t alu_instructions, texture_instructions, texture_indirections;
};

struct arb_program {
    struct ir_program *ir;      /* texture n of the IR is texture image unit n */
    struct shader_state *state; /* the contents of SHADER_BUFFER_STATE */
    uint32_t *constants;        /* the contents of SHADER_BUFFER_UNIFORMS */
    uint32_t state_count, constant_words;
    uint32_t textures;                            /* a mask of the units that it samples */
    uint8_t texture_targets[SHADER_MAX_TEXTURES]; /* enum ir_texture_target */
    bool writes_frag_color;                       /* IR_SLOT_COLOR0 is for every draw buffer */
    struct arb_counts counts;
};

struct arb_error {
    int32_t position; /* a byte offset into the text; -1 if memory ran out */
    char message[160];
};

/* `text` needs no terminator and is not kept. NULL, with `error` filled in, on failure. */
struct arb_program *arb_assemble(enum ir_stage stage, const char *text, size_t length,
                                 struct arb_error *error);
/* Accepts NULL. */
void arb_program_free(struct arb_program *program);

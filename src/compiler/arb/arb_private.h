/* The assembler's state. Programs have no branches, so it works in one pass: each instruction is
 * turned into IR as it is read, and a register is just the four values last written to it.
 *
 * The first error is kept. After it the lexer yields only the end of the text and numbers read as
 * zero, so parsing functions return without each having to check. */
#pragma once

#include "arb.h"
#include "ir_math.h"
#include "u_arena.h"
#include "u_array.h"
#include "u_map.h"

enum token_kind { TOKEN_END, TOKEN_WORD, TOKEN_INTEGER, TOKEN_FLOAT, TOKEN_PUNCTUATION };

struct arb_token {
    enum token_kind kind;
    const char *text;
    size_t length;
};

struct arb_vector {
    ir_value c[4];
};

/* One vector of a PARAM. Unused fields are zero, so that it can be a key. */
struct arb_parameter {
    float constant[4];
    struct shader_state state;
    uint32_t is_state;
};

enum symbol_kind {
    SYMBOL_ATTRIB,
    SYMBOL_PARAMETER,
    SYMBOL_ARRAY,
    SYMBOL_TEMPORARY,
    SYMBOL_ADDRESS,
    SYMBOL_OUTPUT,
};

struct arb_symbol {
    enum symbol_kind kind;
    struct arb_vector value; /* of an attribute, temporary or address */
    uint32_t first, count;   /* in `parameters`; of an output, `first` is its slot */
    /* The last texture indirections in which a temporary was written, and used by arithmetic. */
    uint32_t written_in, computed_in;
    /* Where an array has been copied for relative addressing. */
    bool placed, has_state, has_constants;
    uint32_t first_state, first_constant_word;
};

enum arb_option {
    OPTION_POSITION_INVARIANT = BIT(0),
    OPTION_FOG_EXP = BIT(1),
    OPTION_FOG_EXP2 = BIT(2),
    OPTION_FOG_LINEAR = BIT(3),
    OPTION_FASTEST = BIT(4),
    OPTION_NICEST = BIT(5),
    OPTION_SHADOW = BIT(6),
    OPTION_DRAW_BUFFERS = BIT(7),
    OPTION_UPPER_LEFT = BIT(8),
    OPTION_INTEGER_CENTER = BIT(9),
    OPTION_FOG = OPTION_FOG_EXP | OPTION_FOG_EXP2 | OPTION_FOG_LINEAR,
    OPTION_PRECISION = OPTION_FASTEST | OPTION_NICEST,
};

struct assembler {
    const char *start, *next, *end;
    struct arb_token token;
    struct arb_error *error;
    bool failed;

    bool is_vertex;
    unsigned options;
    struct ir_builder *b;
    struct arb_program *program;
    struct arena arena;
    struct map symbols, distinct_parameters, relative_state, state_slots;
    ARRAY_OF(struct arb_parameter) parameters;
    ARRAY_OF(struct shader_state) state;
    ARRAY_OF(uint32_t) constants;
    uint32_t relative_parameters;

    struct arb_vector outputs[IR_SLOT_COUNT]; /* IR_NONE where not written */
    uint32_t inputs;                          /* by enum shader_input, in fragment programs too */
    uint32_t shadow_textures;
    struct arb_symbol *temporaries[4]; /* of the current instruction: destination, then sources */
    unsigned operand;                  /* the index in `temporaries` of the one being read */
};

/* arb_lexer.c. Words and punctuation are named by their text. */
void arb_fail(struct assembler *a, const char *format, ...) PRINTF_LIKE(2, 3);
void arb_fail_memory(struct assembler *a);
/* "expected `what`, found ..." */
void arb_fail_expected(struct assembler *a, const char *what);
void arb_advance(struct assembler *a);
bool arb_token_is(const struct arb_token *token, const char *text);
bool arb_accept(struct assembler *a, const char *text);
void arb_expect(struct assembler *a, const char *text);
/* These take words that spaces separate, and return the index of the one found, or -1. */
int arb_find_word(const struct arb_token *token, const char *words);
int arb_accept_one_of(struct assembler *a, const char *words);
unsigned arb_expect_one_of(struct assembler *a, const char *words);
/* A dot and a word together, or nothing: the dot may also start a swizzle. */
int arb_accept_member(struct assembler *a, const char *words);
unsigned arb_expect_member(struct assembler *a, const char *words);
/* An integer below `limit`. */
uint32_t arb_integer(struct assembler *a, uint32_t limit);
/* The same in brackets; an optional one that is missing is 0. */
uint32_t arb_index(struct assembler *a, uint32_t limit);
uint32_t arb_optional_index(struct assembler *a, uint32_t limit);
float arb_number(struct assembler *a);
/* Accepts an optional sign, and returns true for a minus. */
bool arb_sign(struct assembler *a);

/* arb_parameters.c */
bool arb_at_parameter(const struct assembler *a);
/* Appends a binding's vectors to `parameters`: exactly one, unless `in_array`. */
void arb_parse_parameter(struct assembler *a, bool in_array);
struct arb_vector arb_load_state(struct assembler *a, struct shader_state state);
struct arb_vector arb_load_parameter(struct assembler *a, uint32_t index);
struct arb_vector arb_load_relative(struct assembler *a, struct arb_symbol *array, ir_value index);

/* arb_interface.c */
const char *arb_attrib_keyword(const struct assembler *a);
/* These two start after their keyword. The second returns a slot. */
struct arb_vector arb_parse_attrib(struct assembler *a);
unsigned arb_parse_result(struct assembler *a);
/* Applies the options that add code, and stores the results. */
void arb_write_outputs(struct assembler *a);

/* arb_operands.c */
struct arb_destination {
    struct arb_vector *vector; /* NULL after an error */
    unsigned mask;
};

/* The symbol that the current word names, which is then passed over. NULL after an error. */
struct arb_symbol *arb_parse_symbol(struct assembler *a);
struct arb_destination arb_parse_destination(struct assembler *a, bool address);
struct arb_vector arb_parse_source(struct assembler *a, bool scalar);
/* A register and SWZ's four selectors. */
struct arb_vector arb_parse_extended_source(struct assembler *a);

/* arb_instructions.c */
bool arb_is_opcode(const struct assembler *a, const struct arb_token *token);
void arb_parse_instruction(struct assembler *a);

static inline struct arb_vector arb_splat(ir_value value)
{
    return (struct arb_vector){{value, value, value, value}};
}

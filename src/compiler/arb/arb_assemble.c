/* The top of the grammar: the header, options and declarations. */
#include "arb_private.h"
#include "u_text.h"

/* "OPTION" name ";" */
static void parse_option(struct assembler *a)
{
    static const struct {
        const char *name;
        unsigned option, group; /* one option of a group excludes the others */
    } options[] = {
        {"ARB_position_invariant", OPTION_POSITION_INVARIANT},
        {"ARB_fog_exp", OPTION_FOG_EXP, OPTION_FOG},
        {"ARB_fog_exp2", OPTION_FOG_EXP2, OPTION_FOG},
        {"ARB_fog_linear", OPTION_FOG_LINEAR, OPTION_FOG},
        {"ARB_precision_hint_fastest", OPTION_FASTEST, OPTION_PRECISION},
        {"ARB_precision_hint_nicest", OPTION_NICEST, OPTION_PRECISION},
        {"ARB_fragment_program_shadow", OPTION_SHADOW},
        {"ARB_draw_buffers", OPTION_DRAW_BUFFERS},
        {"ARB_fragment_coord_origin_upper_left", OPTION_UPPER_LEFT},
        {"ARB_fragment_coord_pixel_center_integer", OPTION_INTEGER_CENTER},
    };
    for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
        if (!arb_token_is(&a->token, options[i].name) ||
            a->is_vertex != (options[i].option == OPTION_POSITION_INVARIANT))
            continue;
        if (a->options & options[i].group & ~options[i].option)
            arb_fail(a, "the option conflicts with an earlier one");
        a->options |= options[i].option;
        arb_advance(a);
        arb_expect(a, ";");
        return;
    }
    arb_fail_expected(a, "a supported option");
}

static bool is_reserved(const struct assembler *a, const struct arb_token *token)
{
    return arb_find_word(token, "ALIAS ATTRIB END OPTION OUTPUT PARAM TEMP program result state") >=
               0 ||
           arb_find_word(token, a->is_vertex ? "ADDRESS vertex" : "fragment texture") >= 0 ||
           arb_is_opcode(a, token);
}

static struct arb_token parse_new_name(struct assembler *a)
{
    struct arb_token name = a->token;
    if (name.kind != TOKEN_WORD || is_reserved(a, &name))
        arb_fail_expected(a, "a name that is not reserved");
    else if (map_get(&a->symbols, name.text, name.length))
        arb_fail(a, "'%.*s' is already declared", (int)MIN(name.length, 64), name.text);
    arb_advance(a);
    return name;
}

/* `symbol` is NULL if memory ran out. */
static void bind_name(struct assembler *a, struct arb_token name, struct arb_symbol *symbol)
{
    if (!a->failed && (!symbol || !map_put(&a->symbols, name.text, name.length, symbol)))
        arb_fail_memory(a);
}

static void declare(struct assembler *a, struct arb_token name, struct arb_symbol symbol)
{
    bind_name(a, name, arena_copy(&a->arena, &symbol, sizeof symbol));
}

/* name ("," name)* */
static void parse_variables(struct assembler *a, enum symbol_kind kind, uint32_t *count,
                            uint32_t limit)
{
    do {
        if (++*count > limit)
            arb_fail(a, "more than %u registers of this kind", limit);
        declare(a, parse_new_name(a), (struct arb_symbol){kind, arb_splat(ir_int(a->b, 0))});
    } while (arb_accept(a, ","));
}

/* "[" integer? "]" "=" "{" binding ("," binding)* "}" */
static void parse_array(struct assembler *a, struct arb_symbol *array)
{
    bool sized = !arb_token_is(&a->token, "]");
    uint32_t size = sized ? arb_integer(a, ARB_MAX_PARAMETERS + 1) : 0;
    arb_expect(a, "]");
    arb_expect(a, "=");
    arb_expect(a, "{");
    do
        arb_parse_parameter(a, true);
    while (arb_accept(a, ","));
    array->kind = SYMBOL_ARRAY;
    array->count = a->parameters.count - array->first;
    if (sized && size != array->count)
        arb_fail(a, "the array has %u elements, not the %u declared", array->count, size);
    arb_expect(a, "}");
}

static void parse_declaration(struct assembler *a)
{
    enum { ATTRIB, PARAM, OUTPUT, ALIAS };
    int keyword = arb_accept_one_of(a, "ATTRIB PARAM OUTPUT ALIAS");
    if (keyword < 0)
        arb_fail_expected(a, "an instruction, a declaration or END");
    struct arb_token name = parse_new_name(a);
    struct arb_symbol symbol = {SYMBOL_PARAMETER, .first = a->parameters.count};
    if (keyword == PARAM && arb_accept(a, "[")) {
        parse_array(a, &symbol);
        declare(a, name, symbol);
        return;
    }
    arb_expect(a, "=");
    if (keyword == ALIAS) {
        bind_name(a, name, arb_parse_symbol(a));
        return;
    }
    if (keyword == ATTRIB) {
        arb_expect(a, arb_attrib_keyword(a));
        symbol = (struct arb_symbol){SYMBOL_ATTRIB, arb_parse_attrib(a)};
    } else if (keyword == OUTPUT) {
        arb_expect(a, "result");
        symbol = (struct arb_symbol){SYMBOL_OUTPUT, .first = arb_parse_result(a)};
    } else {
        arb_parse_parameter(a, false);
    }
    declare(a, name, symbol);
}

static void fail_header(struct assembler *a, const char *header)
{
    const char *encoding = text_foreign_encoding(a->start, a->end - a->start);
    if (encoding)
        arb_fail(a, "the program is in %s; save it as ASCII", encoding);
    else if (text_byte_order_mark(a->start, a->end - a->start))
        arb_fail(a, "the program starts with a byte-order mark; save it without one");
    else
        arb_fail(a, "the program must start with %s, with no space or comment before it", header);
}

/* header option* (statement ";")* "END"; what follows is ignored. */
static void parse_program(struct assembler *a)
{
    struct arb_counts *counts = &a->program->counts;
    const char *header = a->is_vertex ? "!!ARBvp1.0" : "!!ARBfp1.0";
    size_t length = strlen(header);
    if ((size_t)(a->end - a->start) < length || memcmp(a->start, header, length) != 0) {
        fail_header(a, header);
        return;
    }
    a->next += length;
    arb_advance(a);
    counts->texture_indirections = !a->is_vertex;
    while (arb_accept(a, "OPTION"))
        parse_option(a);
    while (!a->failed && !arb_token_is(&a->token, "END")) {
        if (arb_is_opcode(a, &a->token))
            arb_parse_instruction(a);
        else if (arb_accept(a, "TEMP"))
            parse_variables(a, SYMBOL_TEMPORARY, &counts->temporaries, ARB_MAX_TEMPORARIES);
        else if (a->is_vertex && arb_accept(a, "ADDRESS"))
            parse_variables(a, SYMBOL_ADDRESS, &counts->address_registers,
                            ARB_MAX_ADDRESS_REGISTERS);
        else
            parse_declaration(a);
        arb_expect(a, ";");
    }
    if (!a->failed)
        arb_write_outputs(a);
}

struct arb_program *arb_assemble(enum ir_stage stage, const char *text, size_t length,
                                 struct arb_error *error)
{
    struct arb_program *program = calloc(1, sizeof *program);
    struct assembler a = {.start = text,
                          .next = text,
                          .end = text + length,
                          .token.text = text,
                          .error = error,
                          .is_vertex = stage == IR_STAGE_VERTEX,
                          .b = program ? ir_begin(stage, "ARB program") : NULL,
                          .program = program};
    *error = (struct arb_error){.position = -1};
    if (!a.b) {
        free(program);
        return NULL;
    }
    parse_program(&a);
    program->ir = ir_finish(a.b);
    program->state = a.state.items;
    program->state_count = a.state.count;
    program->constants = a.constants.items;
    program->constant_words = a.constants.count;
    map_free(&a.symbols, NULL);
    map_free(&a.distinct_parameters, NULL);
    map_free(&a.relative_state, NULL);
    map_free(&a.state_slots, NULL);
    ARRAY_FREE(&a.parameters);
    arena_free(&a.arena);
    if (!a.failed && program->ir)
        return program;
    arb_program_free(program);
    return NULL;
}

void arb_program_free(struct arb_program *program)
{
    if (!program)
        return;
    ir_free(program->ir);
    free(program->state);
    free(program->constants);
    free(program);
}

/* The parser checks types as it goes, and builds the tree of ast.h in one pass.
 *
 * After a mistake in meaning it goes on with a value of type_error, about which nothing more is
 * said. After a mistake in syntax it is "lost": it sees only the end of the text and says nothing,
 * until the enclosing list of statements or declarations skips to a place where it can go on. */
#pragma once

#include "builtin.h"
#include "preprocessor.h"

enum symbol_kind {
    SYMBOL_VARIABLE,
    SYMBOL_MEMBER, /* of a block without an instance name */
    SYMBOL_TYPE,
    SYMBOL_PRECISION, /* has no name; remembers the default that a precision statement replaced */
};

struct symbol {
    enum symbol_kind kind;
    uint32_t scope;
    struct variable *variable;
    const struct type *type;
    uint32_t index; /* the member, or the precision class */
    uint32_t replaced_precision;
    struct name *name;
    struct symbol *shadowed, *previous;
};

enum { SCOPE_BUILT_IN, SCOPE_GLOBAL };

struct qualifiers {
    uint64_t bits; /* enum qualifier */
    struct layout_values layout;
    struct stage_layout stage;
    uint8_t local_size_axes; /* bit per axis that is given */
    bool lists_subroutine_types;
    uint32_t location; /* in the source */
    uint32_t subroutine_type_count;
    const struct type **subroutine_types;
};

struct parser {
    struct job *job;
    struct glsl_shader *shader;
    const struct language *language;
    struct source source;
    struct preprocessor pp;

    struct token token, ahead;
    struct token resume; /* the real token, while lost */
    bool has_ahead, lost;
    bool in_layout; /* where a keyword is a word like any other */
    uint32_t open_braces;
    /* A statement began with this type, and turned out to be an expression. */
    const struct type *pending_constructor;

    uint32_t scope;
    struct symbol *newest_symbol;
    uint32_t default_precision[PRECISION_CLASS_COUNT];
    uint64_t uniform_defaults, buffer_defaults; /* enum qualifier */
    struct layout_values output_defaults;
    uint32_t counter_offsets[SHADER_MAX_COUNTER_BUFFER_BINDINGS]; /* where the next one goes */
    uint32_t implied_vertex_count; /* by the size of an array, before any layout has said */
    struct variable **last_global;
    struct function **last_function;

    struct function *function;           /* being defined */
    struct loop *loop;                   /* the innermost */
    uint32_t switch_depth, branch_depth; /* branches are ifs, loops and switches */
    const struct expr *last_literal;
    uint32_t node_count, sequence_count, constant_components;
};

/* tokens.c */
void parser_advance(struct parser *p);
const struct token *parser_peek(struct parser *p);
bool parser_accept(struct parser *p, unsigned kind);
/* For punctuators of one character. */
void parser_expect(struct parser *p, char punctuator);
/* Never NULL: after a syntax error the name is one that no shader can spell. */
struct name *parser_expect_name(struct parser *p);
/* Reports "expected WHAT, found ..." and gets lost. */
void syntax_error(struct parser *p, const char *what);
/* If lost, skips to after the next `;' or closed `}' within that many open braces. */
void parser_recover(struct parser *p, uint32_t open_braces);
void parser_error(struct parser *p, uint32_t location, const char *format, ...) PRINTF_LIKE(3, 4);
/* Reports that `what` needs the feature, unless the shader has it. True if it is accepted. */
bool parser_require(struct parser *p, uint32_t location, enum feature feature, const char *what);
void parser_lenient(struct parser *p, uint32_t location, enum leniency leniency);

static inline void parser_enter(struct parser *p)
{
    pp_enter(&p->pp, p->token.location);
}

static inline void parser_leave(struct parser *p)
{
    p->pp.depth--;
}

/* keywords.c: turns an identifier that is a keyword into its own kind of token. */
void classify_token(struct parser *p, struct token *token);
const char *qualifier_name(uint64_t bits);

/* scope.c */
void scope_push(struct parser *p);
void scope_pop(struct parser *p);
/* What a name stands for here, or NULL. Makes built-ins on first use. */
struct symbol *scope_find(struct parser *p, struct name *name);
struct symbol *scope_find_text(struct parser *p, const char *text);
/* Reports a name that is reserved or taken. */
struct symbol *scope_declare(struct parser *p, uint32_t location, struct name *name,
                             enum symbol_kind kind);
struct symbol *scope_declare_parameter(struct parser *p, uint32_t location, struct name *name);
void check_name_not_reserved(struct parser *p, uint32_t location, const struct name *name);
void scope_set_precision(struct parser *p, int precision_class, uint32_t precision);
struct variable *new_variable(struct parser *p, const char *name, const struct type *type,
                              enum storage storage);

/* qualifiers.c */
struct qualifiers parse_qualifiers(struct parser *p);
/* Reports any qualifier in `bits` that is not in `allowed`. */
bool check_qualifiers(struct parser *p, uint32_t location, uint64_t bits, uint64_t allowed,
                      const char *where);
/* The precision that a declaration gets; 0 outside ES. */
uint32_t resolve_precision(struct parser *p, uint32_t location, uint64_t bits,
                           const struct type *type);
void parse_precision_statement(struct parser *p);

/* layout.c */
void parse_layout(struct parser *p, struct qualifiers *qualifiers);
/* For messages; NULL if `bits` has no layout. */
const char *layout_name(uint64_t bits);
enum type_kind format_texel_kind(uint32_t format);

/* stage_layout.c */
void apply_default_layout(struct parser *p, const struct qualifiers *qualifiers);
/* `bits`, with the packing and the order of matrices of `outer` where it has none. */
uint64_t inherit_block_layout(uint64_t bits, uint64_t outer);
/* Whether such a variable has an element for each vertex. */
bool is_arrayed(const struct parser *p, enum storage storage, uint64_t bits);
void size_vertex_array(struct parser *p, uint32_t location, struct variable *variable);

/* placement.c */
/* The layouts of streams and transform feedback that this stage's outputs may have. */
uint64_t output_layouts(const struct parser *p);
/* Gives `layout` the stream and buffer of `outer` where it has none, and records its stride. */
void place_output(struct parser *p, uint32_t location, uint64_t bits, struct layout_values *layout,
                  const struct layout_values *outer);
void check_xfb_offset(struct parser *p, uint32_t location, uint32_t offset,
                      const struct type *type);
void check_component(struct parser *p, uint32_t location, uint64_t bits, uint32_t component,
                     const struct type *type);
void place_varying_block(struct parser *p, uint32_t location, struct variable *block);

/* uniform.c */
/* Returns the layouts and memory qualifiers that the uniform may have. */
uint64_t check_uniform(struct parser *p, uint32_t location, struct variable *variable);
void check_binding(struct parser *p, uint32_t location, const struct variable *variable,
                   uint32_t limit, const char *what);
bool format_has_atomics(uint32_t format);

/* specifier.c */
bool starts_type(struct parser *p, const struct token *token);
const struct type *parse_type(struct parser *p);
const struct type *parse_array_suffix(struct parser *p, const struct type *element);
const struct type *make_array(struct parser *p, uint32_t location, const struct type *element,
                              uint32_t length);
/* These report a type that cannot be declared, and then give type_error. */
const struct type *require_inner_sizes(struct parser *p, uint32_t location,
                                       const struct type *type);
const struct type *limit_size(struct parser *p, uint32_t location, const struct type *type);
/* `actual` if it is `type` with sizes for the dimensions that have none, else `type`. */
const struct type *complete_type(const struct type *type, const struct type *actual);
/* `block` is the enclosing block's qualifiers, or NULL in a structure. */
const struct type *parse_members(struct parser *p, const char *name,
                                 const struct qualifiers *block);

/* interface.c */
enum storage storage_of(struct parser *p, const struct qualifiers *qualifiers);
void check_global(struct parser *p, uint32_t location, struct variable *variable,
                  const struct qualifiers *qualifiers);
void check_varying_type(struct parser *p, uint32_t location, enum storage storage, uint64_t bits,
                        const struct type *type);
bool may_be_invariant(const struct parser *p, const struct variable *variable);

/* redeclaration.c */
void redeclare(struct parser *p, uint32_t location, struct variable *variable,
               const struct type *type, const struct qualifiers *qualifiers);
void redeclare_per_vertex(struct parser *p, uint32_t location, const struct variable *block);
/* After `invariant' or `precise'. */
void parse_qualified_names(struct parser *p, uint64_t bits);

/* block.c */
void parse_block(struct parser *p, const struct qualifiers *qualifiers);
/* Those that a member of such a block may have. */
uint64_t member_qualifiers(struct parser *p, const struct qualifiers *block);

/* declaration.c. Declarations of local variables become a list of statements. */
struct statement *parse_declaration(struct parser *p);
/* Declares and initialises the variable in a loop's condition. */
struct statement *parse_condition_declaration(struct parser *p);
void parse_translation_unit(struct parser *p);

/* function.c */
void parse_function(struct parser *p, const struct qualifiers *qualifiers,
                    const struct type *result, struct name *name, uint32_t location);
bool same_parameter_types(const struct function *a, const struct function *b);

/* subroutine.c */
void parse_subroutine_types(struct parser *p, struct qualifiers *qualifiers);
void declare_subroutine_type(struct parser *p, uint32_t location, struct name *name,
                             const struct function *header);
void make_subroutine(struct parser *p, uint32_t location, struct function *function,
                     const struct qualifiers *qualifiers);
void check_subroutine_variable(struct parser *p, uint32_t location,
                               const struct variable *variable);

/* statement.c */
struct statement *new_statement(struct parser *p, enum statement_kind kind, struct expr *expr);
/* '{' statement* '}', in the current scope. */
struct statement *parse_braced_statements(struct parser *p);

/* expression.c */
struct expr *parse_expression(struct parser *p);
struct expr *parse_assignment(struct parser *p);
struct expr *parse_conditional(struct parser *p);

/* node.c. Functions that make an expression fold it if they can, and never return NULL. */
struct expr *new_expr(struct parser *p, enum expr_kind kind, uint32_t location,
                      const struct type *type, struct expr *const *operands, uint32_t count);
struct expr *constant_expr(struct parser *p, uint32_t location, const struct type *type,
                           const uint32_t *bits);
struct expr *scalar_expr(struct parser *p, uint32_t location, enum type_kind kind, uint64_t bits);
struct expr *failed_expr(struct parser *p, uint32_t location);
struct expr *expr_error(struct parser *p, uint32_t location, const char *format, ...)
    PRINTF_LIKE(3, 4);
bool any_failed(struct expr *const *exprs, uint32_t count);
struct expr *fold(struct parser *p, struct expr *expr);
/* Converts implicitly if that is possible, and otherwise returns `expr`. */
struct expr *convert(struct parser *p, struct expr *expr, const struct type *type);
/* Like convert, but reports "`what` must be TYPE" if the types still differ. */
struct expr *require_type(struct parser *p, struct expr *expr, const struct type *type,
                          const char *what);

/* access.c */
struct expr *make_reference(struct parser *p, uint32_t location, struct name *name);
struct expr *make_variable_expr(struct parser *p, uint32_t location, struct variable *variable);
struct expr *make_selection(struct parser *p, uint32_t location, struct expr *base,
                            const char *name);
struct expr *make_index(struct parser *p, uint32_t location, struct expr *base, struct expr *index);
struct expr *make_length(struct parser *p, uint32_t location, struct expr *base);
/* The variable that `expr` is a part of, or NULL. */
struct variable *root_variable(const struct expr *expr);
/* Those of that variable, and of the members on the way. */
uint64_t access_qualifiers(const struct expr *expr);
/* Reports an expression that is `writeonly'. */
void check_readable(struct parser *p, const struct expr *expr);
/* Reports an expression that cannot be assigned to. */
bool mark_written(struct parser *p, const struct expr *target);

/* operators.c */
struct expr *make_unary(struct parser *p, uint32_t location, enum operator_kind op, struct expr *x);
struct expr *make_binary(struct parser *p, uint32_t location, enum operator_kind op, struct expr *x,
                         struct expr *y);
struct expr *make_assignment(struct parser *p, uint32_t location, enum operator_kind op,
                             struct expr *target, struct expr *value);
struct expr *make_increment(struct parser *p, uint32_t location, enum expr_kind kind,
                            enum operator_kind op, struct expr *target);
struct expr *make_conditional(struct parser *p, uint32_t location, struct expr *condition,
                              struct expr *x, struct expr *y);
struct expr *make_sequence(struct parser *p, uint32_t location, struct expr *x, struct expr *y);

/* call.c */
struct expr *make_constructor(struct parser *p, uint32_t location, const struct type *type,
                              struct expr **arguments, uint32_t count);
struct expr *make_call(struct parser *p, uint32_t location, struct name *name,
                       struct expr **arguments, uint32_t count);
struct expr *make_subroutine_call(struct parser *p, uint32_t location, struct expr *uniform,
                                  struct expr **arguments, uint32_t count);

/* builtin_call.c */
struct expr *call_builtin(struct parser *p, uint32_t location, const struct signature *signature,
                          struct expr **arguments);

#define TYPE_NAME(p, expr) type_name((p)->job, (expr)->type)

/* Chooses among the overloads of a built-in function.
 *
 * A row's signatures are separated by spaces, and each is a result, '=', and the parameters:
 *   f i u b   a scalar              F I U B   a scalar or vector, of one size throughout
 *   2 3 4     a vector of floats    M T       a matrix, and its transpose
 *   v         void                  C R       a column and a row of M
 *   S         a square matrix
 * A leading '+' rules out scalars for the capitals, and '>' marks an out parameter. */
#include "builtin.h"

enum match match_type(const struct language *language, const struct type *from,
                      const struct type *to)
{
    if (type_equal(from, to))
        return MATCH_EXACT;
    bool converts = type_is_integer(from) && type_with_kind(from, TYPE_FLOAT) == to;
    return converts && language_has(language, FEATURE_DESKTOP_120) ? MATCH_CONVERTED : MATCH_NONE;
}

static const struct type *letter_type(char letter, unsigned rows, unsigned columns)
{
    static const char scalars[] = "fiudlqb";
    const char *scalar = strchr(scalars, letter | 0x20);
    if (scalar)
        return VECTOR_TYPE(scalar - scalars, letter & 0x20 ? 1 : rows);
    switch (letter) {
    case 'v':
        return &type_void;
    case 'M':
        return MATRIX_TYPE(columns, rows);
    case 'T':
        return MATRIX_TYPE(rows, columns);
    case 'S':
        return MATRIX_TYPE(rows, rows);
    case 'C':
        return VECTOR_TYPE(TYPE_FLOAT, rows);
    case 'R':
        return VECTOR_TYPE(TYPE_FLOAT, columns);
    default:
        return VECTOR_TYPE(TYPE_FLOAT, letter - '0');
    }
}

int builtin_out_parameter(const struct builtin_function *function)
{
    const char *mark = strchr(function->signatures, '>');
    return mark ? (int)(mark - function->signatures) - 2 : -1;
}

/* Only integers convert, and only to floats, so at most one overload matches by conversion. */
static void consider(struct builtin_query *query, const struct signature *signature)
{
    enum match match = signature->count == query->argument_count ? MATCH_EXACT : MATCH_NONE;
    for (unsigned i = 0; i < signature->count && match; i++) {
        enum match one = match_type(query->language, query->arguments[i], signature->parameters[i]);
        if (one == MATCH_CONVERTED && builtin_out_parameter(signature->function) == (int)i)
            one = MATCH_NONE;
        match = MIN(match, one);
    }
    if (match > query->match) {
        query->match = match;
        query->best = *signature;
    }
}

static void consider_pattern(struct builtin_query *query, const struct builtin_function *function,
                             const char *pattern, size_t length)
{
    bool vectors_only = pattern[0] == '+';
    bool oblong = memchr(pattern, 'M', length);
    pattern += vectors_only;
    length -= vectors_only;
    for (unsigned rows = 1 + vectors_only; rows <= 4; rows++) {
        for (unsigned columns = 2; columns <= (oblong ? 4 : 2); columns++) {
            struct signature signature = {function, letter_type(pattern[0], rows, columns)};
            for (size_t i = 2; i < length; i++) {
                if (pattern[i] != '>')
                    signature.parameters[signature.count++] =
                        letter_type(pattern[i], rows, columns);
            }
            consider(query, &signature);
        }
    }
}

static void consider_row(struct builtin_query *query, const struct builtin_function *function)
{
    if (!language_has(query->language, function->feature) ||
        (function->stages && !(function->stages & BIT(query->stage)))) {
        query->unavailable = query->unavailable ? query->unavailable : function;
        return;
    }
    query->name_available = true;
    if (function->action == ACTION_TEXTURE && query->argument_count) {
        struct signature signatures[4];
        unsigned count =
            texture_signatures(function, query->arguments[0], query->stage, signatures);
        for (unsigned i = 0; i < count; i++)
            consider(query, &signatures[i]);
    }
    for (const char *pattern = function->signatures; *pattern && query->match != MATCH_EXACT;) {
        size_t length = strcspn(pattern, " ");
        consider_pattern(query, function, pattern, length);
        pattern += length + (pattern[length] == ' ');
    }
}

void builtin_resolve(struct builtin_query *query)
{
    const struct builtin_function *tables[] = {builtin_math, builtin_geometric, builtin_textures};
    for (size_t i = 0; i < ARRAY_SIZE(tables) && !query->name_available; i++) {
        for (const struct builtin_function *row = tables[i]; row->name[0]; row++) {
            if (row->name[0] == query->name[0] && !strcmp(row->name, query->name))
                consider_row(query, row);
        }
    }
}

void builtin_evaluate(const struct operation *operation)
{
    const struct builtin_function *function = operation->expr->builtin;
    if (function->whole) {
        function->whole(operation);
        return;
    }
    for (unsigned i = 0; i < operation->expr->type->size; i++) {
        ir_value x = operand_at(operation, 0, i);
        if (function->unary)
            operation->result[i] = function->unary(operation->b, x);
        else if (function->binary)
            operation->result[i] = function->binary(operation->b, x, operand_at(operation, 1, i));
        else
            operation->result[i] = function->ternary(operation->b, x, operand_at(operation, 1, i),
                                                     operand_at(operation, 2, i));
    }
}

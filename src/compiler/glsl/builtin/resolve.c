/* Implicit conversions, and the choice among the overloads of a built-in function.
 *
 * A row's signatures are separated by spaces, and each is a result, '=', and the parameters:
 *   f i u d l q b   a float, int, uint, double, int64_t, uint64_t or bool
 *   F I U D L Q B   likewise, or a vector of those, of one size throughout
 *   2 3 4   a vector of floats    M T   a matrix, and its transpose    S   a square matrix
 *   x w     an ivec2, a uvec2     C R   a column and a row of M
 *   v       void                  c     an atomic counter
 * A leading '+' rules out scalars for the capitals, and the parameters after '>' are written to. */
#include "builtin.h"

/* The kinds that each kind can become (GLSL 4.60, section 4.1.10, and ARB_gpu_shader_int64). */
static const uint8_t conversion_targets[BASIC_KIND_COUNT] = {
    [TYPE_INT] = BIT(TYPE_UINT) | KINDS_REAL | KINDS_WIDE,
    [TYPE_UINT] = KINDS_REAL | BIT(TYPE_UINT64),
    [TYPE_FLOAT] = BIT(TYPE_DOUBLE),
    [TYPE_INT64] = BIT(TYPE_UINT64) | BIT(TYPE_DOUBLE),
    [TYPE_UINT64] = BIT(TYPE_DOUBLE),
};

enum conversion find_conversion(const struct language *language, const struct type *from,
                                const struct type *to)
{
    if (type_equal(from, to))
        return CONVERSION_EXACT;
    if (!type_is_basic(from) || !type_is_basic(to) || from->rows != to->rows ||
        from->columns != to->columns || !(conversion_targets[from->kind] & BIT(to->kind)) ||
        !language_has(language,
                      to->kind == TYPE_UINT ? FEATURE_CONVERSION_TO_UINT : FEATURE_CONVERSIONS))
        return CONVERSION_NONE;
    if (from->kind == TYPE_FLOAT)
        return CONVERSION_FLOAT_TO_DOUBLE;
    return to->kind == TYPE_FLOAT    ? CONVERSION_INTEGER_TO_FLOAT
           : to->kind == TYPE_DOUBLE ? CONVERSION_INTEGER_TO_DOUBLE
                                     : CONVERSION_BETWEEN_INTEGERS;
}

/* GLSL 4.60, section 6.1. */
static bool is_better_conversion(enum conversion a, enum conversion b)
{
    return a != b &&
           (a == CONVERSION_EXACT || (a == CONVERSION_FLOAT_TO_DOUBLE && b != CONVERSION_EXACT) ||
            (a == CONVERSION_INTEGER_TO_FLOAT && b == CONVERSION_INTEGER_TO_DOUBLE));
}

unsigned compare_conversions(enum conversion a, enum conversion b)
{
    return is_better_conversion(a, b)   ? CONVERSION_IS_BETTER
           : is_better_conversion(b, a) ? CONVERSION_IS_WORSE
                                        : 0;
}

/* What the letters of a pattern stand for in one of its signatures. */
struct shape {
    uint8_t rows, columns;
    uint8_t widened; /* the kinds that are replaced by those of 64 bits */
};

static enum type_kind widen(enum type_kind kind, struct shape shape)
{
    static const uint8_t wide[] = {
        [TYPE_FLOAT] = TYPE_DOUBLE, [TYPE_INT] = TYPE_INT64, [TYPE_UINT] = TYPE_UINT64};
    return kind < ARRAY_SIZE(wide) && (shape.widened & BIT(kind)) ? wide[kind] : kind;
}

static const struct type *letter_type(char letter, struct shape shape)
{
    static const char scalars[] = {
        [TYPE_FLOAT] = 'f', [TYPE_INT] = 'i',    [TYPE_UINT] = 'u', [TYPE_DOUBLE] = 'd',
        [TYPE_INT64] = 'l', [TYPE_UINT64] = 'q', [TYPE_BOOL] = 'b'};
    const char *scalar = memchr(scalars, letter | 0x20, sizeof scalars);
    if (scalar)
        return VECTOR_TYPE(widen(scalar - scalars, shape), letter & 0x20 ? 1 : shape.rows);
    enum type_kind real = widen(TYPE_FLOAT, shape);
    enum feature feature;
    switch (letter) {
    case 'v':
        return &type_void;
    case 'c':
        return type_from_keyword("atomic_uint", &feature);
    case 'x':
        return VECTOR_TYPE(TYPE_INT, 2);
    case 'w':
        return VECTOR_TYPE(TYPE_UINT, 2);
    case 'M':
        return BASIC_TYPE(real, shape.columns, shape.rows);
    case 'T':
        return BASIC_TYPE(real, shape.rows, shape.columns);
    case 'S':
        return BASIC_TYPE(real, shape.rows, shape.rows);
    case 'C':
        return VECTOR_TYPE(real, shape.rows);
    case 'R':
        return VECTOR_TYPE(real, shape.columns);
    default:
        return VECTOR_TYPE(real, letter - '0');
    }
}

uint32_t builtin_first_output(const struct builtin_function *function)
{
    const char *mark = strchr(function->signatures, '>');
    return mark ? (uint32_t)(mark - strchr(function->signatures, '=') - 1) : BUILTIN_MAX_PARAMETERS;
}

static enum conversion conversion_for(const struct builtin_query *query,
                                      const struct signature *signature, uint32_t index)
{
    const struct builtin_function *function = signature->function;
    enum conversion conversion =
        find_conversion(query->language, query->arguments[index], signature->parameters[index]);
    if (match_of(conversion) != MATCH_CONVERTED)
        return conversion;
    bool names_a_place = index >= builtin_first_output(function) ||
                         (!index && (function->action == ACTION_MEMORY_ATOMIC ||
                                     function->action == ACTION_INTERPOLATE));
    return names_a_place ? CONVERSION_NONE : conversion;
}

/* Where no overload is better than all others, the first in the tables wins. */
static void consider(struct builtin_query *query, const struct signature *signature)
{
    enum match match = signature->count == query->argument_count ? MATCH_EXACT : MATCH_NONE;
    unsigned outcomes = 0;
    for (uint32_t i = 0; i < signature->count && match; i++) {
        enum conversion conversion = conversion_for(query, signature, i);
        match = MIN(match, match_of(conversion));
        if (query->match)
            outcomes |= compare_conversions(conversion, conversion_for(query, &query->best, i));
    }
    if (match && (!query->match || outcomes == CONVERSION_IS_BETTER)) {
        query->match = match;
        query->best = *signature;
    }
}

static void consider_pattern(struct builtin_query *query, const struct builtin_function *function,
                             const char *pattern, size_t length, unsigned widened)
{
    bool vectors_only = pattern[0] == '+';
    unsigned most_columns = memchr(pattern, 'M', length) ? 4 : 2;
    pattern += vectors_only;
    length -= vectors_only;
    struct shape shape = {.widened = widened};
    for (shape.rows = 1 + vectors_only; shape.rows <= 4 && query->match != MATCH_EXACT;
         shape.rows++) {
        for (shape.columns = 2; shape.columns <= most_columns; shape.columns++) {
            struct signature signature = {function, letter_type(pattern[0], shape)};
            for (size_t i = 2; i < length; i++) {
                if (pattern[i] != '>')
                    signature.parameters[signature.count++] = letter_type(pattern[i], shape);
            }
            consider(query, &signature);
        }
    }
}

static void consider_derived(struct builtin_query *query, const struct builtin_function *function)
{
    const struct type *first = query->arguments[0];
    struct signature signatures[4];
    unsigned count = function->action == ACTION_TEXTURE
                         ? texture_signatures(function, first, query->stage, signatures)
                         : image_signature(function, first, signatures);
    for (unsigned i = 0; i < count; i++)
        consider(query, &signatures[i]);
}

static void consider_row(struct builtin_query *query, const struct builtin_function *function)
{
    if (!language_accepts(query->language, function->feature) ||
        (function->stages && !(function->stages & BIT(query->stage)))) {
        query->unavailable = query->unavailable ? query->unavailable : function;
        return;
    }
    query->name_available |= language_has(query->language, function->feature);
    if (!function->signatures[0] && query->argument_count)
        consider_derived(query, function);
    unsigned widened =
        function->doubles && language_has(query->language, FEATURE_DOUBLES) ? KINDS_REAL
        : function->longs && language_has(query->language, FEATURE_INT64)   ? KINDS_INTEGER
                                                                            : 0;
    for (const char *pattern = function->signatures; *pattern && query->match != MATCH_EXACT;) {
        size_t length = strcspn(pattern, " ");
        consider_pattern(query, function, pattern, length, 0);
        if (widened)
            consider_pattern(query, function, pattern, length, widened);
        pattern += length + (pattern[length] == ' ');
    }
}

void builtin_resolve(struct builtin_query *query)
{
    const struct builtin_function *tables[] = {builtin_math, builtin_geometric, builtin_textures,
                                               builtin_bits, builtin_effects};
    for (size_t i = 0; i < ARRAY_SIZE(tables) && !query->name_available; i++) {
        for (const struct builtin_function *row = tables[i]; row->name[0]; row++) {
            if (row->name[0] == query->name[0] && !strcmp(row->name, query->name))
                consider_row(query, row);
        }
    }
    if (language_has(query->language, FEATURE_EXT_GPU_SHADER4) &&
        compose_texture_function(query->name, &query->composed))
        consider_row(query, &query->composed);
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

/* Keywords and reserved words. A word that a version lacks is an ordinary name there, unless that
 * version reserves it. Type names are in types.c. */
#include "parser.h"

#define QUALIFIER(text, feature, bit)                             \
    {                                                             \
        text, TOKEN_QUALIFIER, FEATURE_##feature, QUALIFIER_##bit \
    }

static const struct keyword {
    char text[14];
    uint8_t token, feature;
    uint64_t qualifier;
} keywords[] = {
    {"break", TOKEN_BREAK},
    {"case", TOKEN_CASE, FEATURE_130},
    {"continue", TOKEN_CONTINUE},
    {"default", TOKEN_DEFAULT, FEATURE_130},
    {"discard", TOKEN_DISCARD},
    {"do", TOKEN_DO},
    {"else", TOKEN_ELSE},
    {"false", TOKEN_FALSE},
    {"for", TOKEN_FOR},
    {"if", TOKEN_IF},
    {"precision", TOKEN_PRECISION, FEATURE_130_OR_ES},
    {"return", TOKEN_RETURN},
    {"struct", TOKEN_STRUCT},
    {"switch", TOKEN_SWITCH, FEATURE_130},
    {"true", TOKEN_TRUE},
    {"while", TOKEN_WHILE},
    QUALIFIER("attribute", DEPRECATED, ATTRIBUTE),
    QUALIFIER("centroid", 120, CENTROID),
    QUALIFIER("const", ALWAYS, CONST),
    QUALIFIER("flat", 130, FLAT),
    QUALIFIER("highp", 130_OR_ES, HIGHP),
    QUALIFIER("in", ALWAYS, IN),
    QUALIFIER("inout", ALWAYS, INOUT),
    QUALIFIER("invariant", 120_OR_ES, INVARIANT),
    QUALIFIER("layout", LAYOUT, LAYOUT),
    QUALIFIER("lowp", 130_OR_ES, LOWP),
    QUALIFIER("mediump", 130_OR_ES, MEDIUMP),
    QUALIFIER("noperspective", DESKTOP_130, NOPERSPECTIVE),
    QUALIFIER("out", ALWAYS, OUT),
    QUALIFIER("smooth", 130, SMOOTH),
    QUALIFIER("uniform", ALWAYS, UNIFORM),
    QUALIFIER("varying", DEPRECATED, VARYING),
};

#define IMAGES(prefix)                                                                   \
    " " prefix "image1D " prefix "image2D " prefix "image3D " prefix "imageCube " prefix \
    "image1DArray " prefix "image2DArray " prefix "imageBuffer"

/* Each word has a space on both sides. */
static const struct {
    uint16_t desktop, es; /* the first versions that reserve these */
    const char *words;
} reserved[] = {
    {110, 100,
     " asm class union enum typedef template this goto switch default inline noinline volatile"
     " public static extern external interface long short double half fixed unsigned input output"
     " hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sampler1D sampler3D sampler1DShadow"
     " sampler2DShadow sampler2DRect sampler3DRect sampler2DRectShadow sizeof cast namespace using"
     " attribute varying "},
    {120, 100, " lowp mediump highp precision "},
    {130, 100, " flat superp "},
    {130, 300,
     " common partition active filter noperspective sampler1DArray sampler1DArrayShadow isampler1D"
     " isampler1DArray usampler1D usampler1DArray samplerBuffer image1DShadow image2DShadow"
     " image1DArrayShadow image2DArrayShadow" IMAGES("") IMAGES("i") IMAGES("u") " "},
    {140, 300, " isampler2DRect usampler2DRect isamplerBuffer usamplerBuffer "},
    {0, 300,
     " coherent restrict readonly writeonly resource atomic_uint patch sample subroutine"
     " sampler2DMS isampler2DMS usampler2DMS sampler2DMSArray isampler2DMSArray"
     " usampler2DMSArray "},
};

static bool is_reserved(const struct language *language, const char *text, size_t length)
{
    char word[32] = " ";
    if (length < 3 || length + 3 > sizeof word)
        return false;
    memcpy(word + 1, text, length);
    word[length + 1] = ' ';
    for (size_t i = 0; i < ARRAY_SIZE(reserved); i++) {
        if (language_at_least(language, reserved[i].desktop, reserved[i].es) &&
            strstr(reserved[i].words, word))
            return true;
    }
    /* These were released when they became layout qualifiers. */
    return (!strcmp(text, "packed") || (!strcmp(text, "row_major") && language->version == 130)) &&
           !language_has(language, FEATURE_UNIFORM_BLOCKS);
}

static void classify_name(const struct language *language, struct name *name, size_t length)
{
    name->classified = true;
    for (size_t i = 0; i < ARRAY_SIZE(keywords) && !name->keyword; i++) {
        if (keywords[i].text[0] == name->text[0] && !strcmp(keywords[i].text, name->text)) {
            name->keyword = keywords[i].token;
            name->feature = keywords[i].feature;
            name->qualifier = keywords[i].qualifier;
        }
    }
    enum feature feature;
    if (!name->keyword && (name->type = type_from_keyword(name->text, &feature))) {
        name->keyword = TOKEN_TYPE;
        name->feature = feature;
    }
    if (!name->keyword || !language_has(language, name->feature))
        name->reserved = is_reserved(language, name->text, length);
}

void classify_token(struct parser *p, struct token *token)
{
    struct name *name = token->name;
    if (!name->classified)
        classify_name(p->language, name, token->length);
    if (token->length > LIMIT_ES_IDENTIFIER_LENGTH && language_at_least(p->language, 0, 300))
        parser_error(p, token->location, "an identifier has more than %d characters",
                     LIMIT_ES_IDENTIFIER_LENGTH);
    if (name->keyword && language_has(p->language, name->feature)) {
        token->kind = name->keyword;
    } else if (name->reserved && name->keyword) {
        parser_require(p, token->location, name->feature, token_describe(p->job, token));
        token->kind = name->keyword;
    } else if (name->reserved) {
        parser_error(p, token->location, "`%s' is a reserved word", name->text);
    }
}

const char *qualifier_name(uint64_t bits)
{
    for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
        if (keywords[i].qualifier & bits)
            return keywords[i].text;
    }
    return NULL;
}

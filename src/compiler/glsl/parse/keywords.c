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
    {"unsigned", TOKEN_UNSIGNED, FEATURE_EXT_GPU_SHADER4},
    {"while", TOKEN_WHILE},
    QUALIFIER("attribute", DEPRECATED, ATTRIBUTE),
    QUALIFIER("buffer", STORAGE_BLOCKS, BUFFER),
    QUALIFIER("centroid", 120_OR_SHADER4, CENTROID),
    QUALIFIER("coherent", MEMORY_QUALIFIERS, COHERENT),
    QUALIFIER("const", ALWAYS, CONST),
    QUALIFIER("flat", 130_OR_SHADER4, FLAT),
    QUALIFIER("highp", 130_OR_ES, HIGHP),
    QUALIFIER("in", ALWAYS, IN),
    QUALIFIER("inout", ALWAYS, INOUT),
    QUALIFIER("invariant", 120_OR_ES, INVARIANT),
    QUALIFIER("layout", LAYOUT, LAYOUT),
    QUALIFIER("lowp", 130_OR_ES, LOWP),
    QUALIFIER("mediump", 130_OR_ES, MEDIUMP),
    QUALIFIER("noperspective", NOPERSPECTIVE, NOPERSPECTIVE),
    QUALIFIER("out", ALWAYS, OUT),
    QUALIFIER("patch", TESSELLATION, PATCH),
    QUALIFIER("precise", PRECISE, PRECISE),
    QUALIFIER("readonly", MEMORY_QUALIFIERS, READONLY),
    QUALIFIER("restrict", MEMORY_QUALIFIERS, RESTRICT),
    QUALIFIER("sample", SAMPLE_INTERPOLATION, SAMPLE),
    QUALIFIER("shared", COMPUTE, SHARED),
    QUALIFIER("smooth", 130, SMOOTH),
    QUALIFIER("subroutine", SUBROUTINES, SUBROUTINE),
    QUALIFIER("uniform", ALWAYS, UNIFORM),
    QUALIFIER("varying", DEPRECATED, VARYING),
    QUALIFIER("volatile", MEMORY_QUALIFIERS, VOLATILE),
    QUALIFIER("writeonly", MEMORY_QUALIFIERS, WRITEONLY),
};

#define FOR_EACH_TEXEL(word) " " word " i" word " u" word

/* Each word has a space on both sides. */
static const struct reservation {
    uint16_t desktop, es; /* the first versions that reserve these */
    const char *words;
    uint16_t desktop_end, es_end; /* unless 0, the first that release them again */
} reservations[] = {
    {110, 100,
     " asm class union enum typedef template this goto switch default inline noinline volatile"
     " public static extern external interface long short double half fixed unsigned input output"
     " hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sampler1D sampler3D sampler1DShadow"
     " sampler2DShadow sampler2DRect sampler3DRect sampler2DRectShadow sizeof cast namespace using"
     " attribute varying "},
    {110, 100, " packed ", 440, 300},
    {120, 100, " lowp mediump highp precision "},
    {130, 100, " flat superp "},
    {130, 0, " row_major image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow ", 440},
    {130, 300,
     " common partition active filter noperspective sampler1DArray sampler1DArrayShadow isampler1D"
     " isampler1DArray usampler1D usampler1DArray samplerBuffer" FOR_EACH_TEXEL("image1D")
         FOR_EACH_TEXEL("image2D") FOR_EACH_TEXEL("image3D") FOR_EACH_TEXEL("imageCube")
             FOR_EACH_TEXEL("image1DArray") FOR_EACH_TEXEL("image2DArray")
                 FOR_EACH_TEXEL("imageBuffer") " "},
    {140, 300, " isampler2DRect usampler2DRect isamplerBuffer usamplerBuffer "},
    {420, 300, " resource "},
    {0, 300,
     " coherent restrict readonly writeonly atomic_uint patch sample subroutine" FOR_EACH_TEXEL(
         "sampler2DMS") FOR_EACH_TEXEL("sampler2DMSArray") " "},
    {0, 310,
     " precise dmat2 dmat3 dmat4 dmat2x2 dmat2x3 dmat2x4 dmat3x2 dmat3x3 dmat3x4 dmat4x2 dmat4x3"
     " dmat4x4 samplerCubeArrayShadow" FOR_EACH_TEXEL("samplerCubeArray")
         FOR_EACH_TEXEL("image2DRect") FOR_EACH_TEXEL("imageCubeArray") FOR_EACH_TEXEL("image2DMS")
             FOR_EACH_TEXEL("image2DMSArray") " "},
};

static bool is_reserved(const struct language *language, const char *text, size_t length)
{
    char word[32] = " ";
    if (length < 3 || length + 3 > sizeof word)
        return false;
    memcpy(word + 1, text, length);
    word[length + 1] = ' ';
    for (const struct reservation *row = reservations;
         row < reservations + ARRAY_SIZE(reservations); row++) {
        if (language_at_least(language, row->desktop, row->es) &&
            !language_at_least(language, row->desktop_end, row->es_end) && strstr(row->words, word))
            return true;
    }
    return false;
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

/* The words inside layout(...). Where each may be used is for its declaration to check. */
#include "parser.h"

#include <GL/gl.h>
#include <GL/glext.h>
#include <strings.h>

enum word_kind {
    WORD_FLAG,
    WORD_NUMBER, /* name = value */
    WORD_CHOICE, /* one of several names for one setting */
    WORD_MEMBER, /* adds to a set */
};

struct layout_word {
    char text[32];
    uint64_t sets;
    uint8_t feature;
    uint8_t stages; /* 0 for all */
    uint8_t kind;   /* enum word_kind */
    uint8_t member; /* the offset of its setting in struct qualifiers */
    uint16_t choice;
    uint8_t texel; /* enum type_kind, of a format */
};

#define FLAG(text, bit, feature, stages)              \
    {                                                 \
        text, LAYOUT_##bit, FEATURE_##feature, stages \
    }
#define NUMBER(text, bit, feature, stages, member)                  \
    {                                                               \
        text, LAYOUT_##bit, FEATURE_##feature, stages, WORD_NUMBER, \
            offsetof(struct qualifiers, member)                     \
    }
#define CHOICE(text, bit, feature, stages, member, ...)             \
    {                                                               \
        text, LAYOUT_##bit, FEATURE_##feature, stages, WORD_CHOICE, \
            offsetof(struct qualifiers, member), __VA_ARGS__        \
    }
#define INPUT(text, primitive) \
    CHOICE(text, INPUT, GEOMETRY, IN_GEOMETRY, stage.input, IR_PRIMITIVE_##primitive)
#define OUTPUT(text, primitive) \
    CHOICE(text, OUTPUT, GEOMETRY, IN_GEOMETRY, stage.output, IR_PRIMITIVE_##primitive)
#define TESSELLATOR(text, bit, member, choice) \
    CHOICE(text, bit, TESSELLATION, IN_EVALUATION, stage.member, choice)
#define DEPTH(text, choice) \
    CHOICE(text, DEPTH, CONSERVATIVE_DEPTH, IN_FRAGMENT, layout.depth, DEPTH_##choice)
#define BLEND(name, set)                                                                       \
    {                                                                                          \
        "blend_support_" name, LAYOUT_BLEND_EQUATIONS, FEATURE_ADVANCED_BLENDING, IN_FRAGMENT, \
            WORD_MEMBER, offsetof(struct qualifiers, stage.blend_equations), set               \
    }
#define FORMAT(text, name, texel, feature) \
    CHOICE(text, FORMAT, feature, 0, layout.format, GL_##name, TYPE_##texel)
#define INTEGER_FORMATS(text, name, feature) \
    FORMAT(text "i", name##I, INT, feature), FORMAT(text "ui", name##UI, UINT, feature)
#define WIDE_FORMATS(text, name, feature) \
    FORMAT(text "f", name##F, FLOAT, feature), INTEGER_FORMATS(text, name, feature)
#define NORMALIZED_FORMATS(text, name, feature) \
    FORMAT(text, name, FLOAT, feature), FORMAT(text "_snorm", name##_SNORM, FLOAT, feature)

static const struct layout_word layout_words[] = {
    NUMBER("location", LOCATION, LAYOUT, 0, layout.location),
    NUMBER("component", COMPONENT, ENHANCED_LAYOUTS, 0, layout.component),
    NUMBER("index", INDEX, LAYOUT, 0, layout.index),
    NUMBER("binding", BINDING, BINDING, 0, layout.binding),
    NUMBER("offset", OFFSET, LAYOUT, 0, layout.offset),
    NUMBER("align", ALIGN, ENHANCED_LAYOUTS, 0, layout.align),
    NUMBER("stream", STREAM, STREAMS, IN_GEOMETRY, layout.stream),
    NUMBER("xfb_buffer", XFB_BUFFER, ENHANCED_LAYOUTS, 0, layout.xfb_buffer),
    NUMBER("xfb_offset", XFB_OFFSET, ENHANCED_LAYOUTS, 0, layout.xfb_offset),
    NUMBER("xfb_stride", XFB_STRIDE, ENHANCED_LAYOUTS, 0, layout.xfb_stride),
    FLAG("shared", SHARED, UNIFORM_BLOCKS, 0),
    FLAG("packed", PACKED, UNIFORM_BLOCKS, 0),
    FLAG("std140", STD140, UNIFORM_BLOCKS, 0),
    FLAG("std430", STD430, STORAGE_BLOCKS, 0),
    FLAG("row_major", ROW_MAJOR, UNIFORM_BLOCKS, 0),
    FLAG("column_major", COLUMN_MAJOR, UNIFORM_BLOCKS, 0),

    NUMBER("vertices", VERTICES, TESSELLATION, IN_CONTROL, stage.vertices),
    TESSELLATOR("isolines", DOMAIN, domain, IR_DOMAIN_ISOLINES),
    TESSELLATOR("triangles", DOMAIN, domain, IR_DOMAIN_TRIANGLES),
    TESSELLATOR("quads", DOMAIN, domain, IR_DOMAIN_QUADS),
    TESSELLATOR("equal_spacing", SPACING, spacing, IR_SPACING_EQUAL),
    TESSELLATOR("fractional_even_spacing", SPACING, spacing, IR_SPACING_FRACTIONAL_EVEN),
    TESSELLATOR("fractional_odd_spacing", SPACING, spacing, IR_SPACING_FRACTIONAL_ODD),
    TESSELLATOR("cw", CLOCKWISE, clockwise, true),
    TESSELLATOR("ccw", CLOCKWISE, clockwise, false),
    FLAG("point_mode", POINT_MODE, TESSELLATION, IN_EVALUATION),

    INPUT("points", POINTS), /* or an output: see stage_layout.c */
    INPUT("lines", LINES),
    INPUT("lines_adjacency", LINES_ADJACENCY),
    INPUT("triangles", TRIANGLES),
    INPUT("triangles_adjacency", TRIANGLES_ADJACENCY),
    OUTPUT("line_strip", LINES),
    OUTPUT("triangle_strip", TRIANGLES),
    NUMBER("max_vertices", MAX_VERTICES, GEOMETRY, IN_GEOMETRY, stage.max_vertices),
    NUMBER("invocations", INVOCATIONS, GEOMETRY_INVOCATIONS, IN_GEOMETRY, stage.invocations),

    FLAG("origin_upper_left", ORIGIN_UPPER_LEFT, FRAG_COORD_CONVENTIONS, IN_FRAGMENT),
    FLAG("pixel_center_integer", PIXEL_CENTER_INTEGER, FRAG_COORD_CONVENTIONS, IN_FRAGMENT),
    FLAG("early_fragment_tests", EARLY_TESTS, EARLY_TESTS, IN_FRAGMENT),
    FLAG("post_depth_coverage", POST_DEPTH_COVERAGE, POST_DEPTH_COVERAGE, IN_FRAGMENT),
    DEPTH("depth_any", ANY),
    DEPTH("depth_greater", GREATER),
    DEPTH("depth_less", LESS),
    DEPTH("depth_unchanged", UNCHANGED),
    BLEND("multiply", BIT(0)),
    BLEND("screen", BIT(1)),
    BLEND("overlay", BIT(2)),
    BLEND("darken", BIT(3)),
    BLEND("lighten", BIT(4)),
    BLEND("colordodge", BIT(5)),
    BLEND("colorburn", BIT(6)),
    BLEND("hardlight", BIT(7)),
    BLEND("softlight", BIT(8)),
    BLEND("difference", BIT(9)),
    BLEND("exclusion", BIT(10)),
    BLEND("hsl_hue", BIT(11)),
    BLEND("hsl_saturation", BIT(12)),
    BLEND("hsl_color", BIT(13)),
    BLEND("hsl_luminosity", BIT(14)),
    BLEND("all_equations", BIT(15) - 1),

    NUMBER("local_size_x", LOCAL_SIZE, COMPUTE, IN_COMPUTE, stage.local_size[0]),
    NUMBER("local_size_y", LOCAL_SIZE, COMPUTE, IN_COMPUTE, stage.local_size[1]),
    NUMBER("local_size_z", LOCAL_SIZE, COMPUTE, IN_COMPUTE, stage.local_size[2]),

    WIDE_FORMATS("rgba32", RGBA32, IMAGES),
    WIDE_FORMATS("rg32", RG32, IMAGE_FORMATS),
    WIDE_FORMATS("r32", R32, IMAGES),
    WIDE_FORMATS("rgba16", RGBA16, IMAGES),
    WIDE_FORMATS("rg16", RG16, IMAGE_FORMATS),
    WIDE_FORMATS("r16", R16, IMAGE_FORMATS),
    INTEGER_FORMATS("rgba8", RGBA8, IMAGES),
    INTEGER_FORMATS("rg8", RG8, IMAGE_FORMATS),
    INTEGER_FORMATS("r8", R8, IMAGE_FORMATS),
    NORMALIZED_FORMATS("rgba16", RGBA16, IMAGE_FORMATS),
    NORMALIZED_FORMATS("rg16", RG16, IMAGE_FORMATS),
    NORMALIZED_FORMATS("r16", R16, IMAGE_FORMATS),
    NORMALIZED_FORMATS("rgba8", RGBA8, IMAGES),
    NORMALIZED_FORMATS("rg8", RG8, IMAGE_FORMATS),
    NORMALIZED_FORMATS("r8", R8, IMAGE_FORMATS),
    FORMAT("r11f_g11f_b10f", R11F_G11F_B10F, FLOAT, IMAGE_FORMATS),
    FORMAT("rgb10_a2", RGB10_A2, FLOAT, IMAGE_FORMATS),
    FORMAT("rgb10_a2ui", RGB10_A2UI, UINT, IMAGE_FORMATS),
};

#define FOR_EACH_WORD(word)                             \
    for (const struct layout_word *word = layout_words; \
         word < layout_words + ARRAY_SIZE(layout_words); word++)

static bool is_for_stage(const struct parser *p, const struct layout_word *word)
{
    return !word->stages || (word->stages & BIT(p->shader->stage));
}

/* The word for this stage, or else for any. */
static const struct layout_word *find_word(const struct parser *p, const char *text)
{
    const struct layout_word *found = NULL;
    FOR_EACH_WORD(word)
    {
        if ((p->language->es ? strcmp : strcasecmp)(word->text, text) != 0)
            continue;
        if (is_for_stage(p, word))
            return word;
        found = word;
    }
    return found;
}

const char *layout_name(uint64_t bits)
{
    FOR_EACH_WORD(word)
    {
        if (word->sets & bits)
            return word->kind == WORD_CHOICE ? "layout" : word->text;
    }
    return NULL;
}

enum type_kind format_texel_kind(uint32_t format)
{
    FOR_EACH_WORD(word)
    {
        if (word->sets == LAYOUT_FORMAT && word->choice == format)
            return word->texel;
    }
    return TYPE_ERROR;
}

static uint32_t parse_value(struct parser *p)
{
    p->in_layout = false;
    parser_advance(p);
    bool parenthesized = p->token.kind == '(';
    struct expr *value = parse_conditional(p);
    p->in_layout = true;
    if (expr_failed(value))
        return 0;
    if (value->kind != EXPR_CONSTANT || !type_is_index(value->type) || value->bits[0] > INT32_MAX) {
        parser_error(p, value->location, "a layout's value must be a constant integer, at least 0");
        return 0;
    }
    if (value != p->last_literal)
        parser_require(p, value->location, FEATURE_ENHANCED_LAYOUTS,
                       "a layout's value that is not a literal");
    else if (parenthesized && !language_has(p->language, FEATURE_ENHANCED_LAYOUTS))
        parser_lenient(p, value->location, LENIENCY_PARENTHESIZED_LAYOUT);
    return value->bits[0];
}

static void apply_word(struct parser *p, uint32_t location, const struct layout_word *word,
                       uint32_t value, struct qualifiers *qualifiers)
{
    uint32_t *setting = (uint32_t *)((char *)qualifiers + word->member);
    bool repeats =
        (word->kind == WORD_NUMBER || word->kind == WORD_CHOICE) && (qualifiers->bits & word->sets);
    if (word->sets == LAYOUT_LOCAL_SIZE) {
        unsigned axis = setting - qualifiers->stage.local_size;
        repeats = qualifiers->local_size_axes & BIT(axis);
        qualifiers->local_size_axes |= BIT(axis);
    }
    /* ARB_shader_atomic_counters lets the last of these count. */
    if ((word->sets & (LAYOUT_BINDING | LAYOUT_OFFSET)) &&
        language_has(p->language, FEATURE_ATOMIC_COUNTERS))
        repeats = false;
    if (repeats && word->kind == WORD_CHOICE && word->sets >= LAYOUT_INPUT && *setting != value)
        parser_error(p, location, "`%s' contradicts what this layout has said", word->text);
    else if (repeats && !language_has(p->language, FEATURE_ENHANCED_LAYOUTS))
        parser_require(p, location, FEATURE_420PACK_OR_ES_310, "repeating a layout");
    if (word->kind != WORD_FLAG)
        *setting = word->kind == WORD_MEMBER ? *setting | value : value;
    if (word->sets & LAYOUTS_PACKING)
        qualifiers->bits &= ~LAYOUTS_PACKING;
    if (word->sets & LAYOUTS_MATRIX)
        qualifiers->bits &= ~LAYOUTS_MATRIX;
    qualifiers->bits |= word->sets;
}

/* layout-id: word ('=' conditional)? */
static void parse_layout_id(struct parser *p, struct qualifiers *qualifiers)
{
    uint32_t location = p->token.location;
    const char *text = parser_expect_name(p)->text;
    const struct layout_word *word = find_word(p, text);
    bool has_value = p->token.kind == '=';
    uint32_t value = has_value ? parse_value(p) : 0;
    if (!word)
        parser_error(p, location, "unknown layout qualifier `%s'", text);
    else if (!is_for_stage(p, word))
        parser_error(p, location, "`%s' has no meaning in a %s shader", text,
                     stage_name(p->shader->stage));
    else if (has_value != (word->kind == WORD_NUMBER))
        parser_error(p, location, "`%s' %s", text, has_value ? "takes no value" : "needs a value");
    else if (parser_require(p, location, word->feature, word->text))
        apply_word(p, location, word, has_value ? value : word->choice, qualifiers);
}

/* layout: 'layout' '(' layout-id (',' layout-id)* ')' */
void parse_layout(struct parser *p, struct qualifiers *qualifiers)
{
    p->in_layout = true;
    parser_expect(p, '(');
    do
        parse_layout_id(p, qualifiers);
    while (parser_accept(p, ','));
    p->in_layout = false;
    parser_expect(p, ')');
}

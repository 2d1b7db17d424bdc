/* Gives varyings their places in the IR. Each word has its own interpolation there, so they are
 * packed densely, whatever locations the shaders declare: those serve only to pair them up. */
#include "leaves.h"

#include <stdlib.h>

enum { LOCATION_COUNT = SHADER_MAX_VARYING_COMPONENTS / 4 };
_Static_assert(SHADER_MAX_PATCH_COMPONENTS == SHADER_MAX_VARYING_COMPONENTS, "one limit for both");
_Static_assert(FIRST_SPARE_LOCATION <= LAST_SPARE_LOCATION, "the IR has too few slots");

static const char *side_name(enum storage storage)
{
    return storage == STORAGE_INPUT ? "input" : "output";
}

unsigned builtin_location(const struct builtin_variable *builtin, uint32_t word)
{
    return builtin->flags & BUILTIN_DESCENDING ? builtin->number - word : builtin->number + word;
}

unsigned pack_word(struct linker *linker, struct linked_stage *stage, struct global *varying,
                   uint32_t word)
{
    const struct variable *variable = &varying->declaration;
    if (!varying->locations)
        varying->locations = SCRATCH(linker->job, uint8_t, type_per_vertex(variable)->words);
    if (varying->locations[word] != NO_LOCATION)
        return varying->locations[word];

    bool patch = is_per_patch(stage, variable);
    struct packed_words *side =
        variable->storage == STORAGE_INPUT ? &stage->inputs : &stage->outputs;
    uint32_t *count = patch ? &side->of_patch : &side->of_vertex;
    if (*count == SHADER_MAX_VARYING_COMPONENTS)
        link_fatal(linker, "with `%s', the %s shader's %ss pass the limit of %d components",
                   varying->name, stage_name(stage->kind), side_name(variable->storage),
                   SHADER_MAX_VARYING_COMPONENTS);
    varying->locations[word] = 4 * (patch ? IR_PATCH_VARYING0 : SHADER_SLOT_GENERIC0) + (*count)++;
    return varying->locations[word];
}

unsigned input_location(struct linker *linker, struct linked_stage *stage, struct global *input,
                        uint32_t word)
{
    if (input->unfed)
        return input->spare_location;
    if (input->producer)
        return pack_word(linker, stage->previous, input->producer, word);
    return input->locations ? input->locations[word] : NO_LOCATION;
}

static void walk_varying(struct leaf_walk *walk, const struct global *varying)
{
    struct leaf root =
        leaf_of_global(walk->linker, varying, type_per_vertex(&varying->declaration));
    if (!root.name) /* blocks pair up by their own names, whatever their instances' are */
        root.name = varying->name;
    walk->location = varying->declaration.layout.location;
    walk_leaves(walk, &root);
}

struct side {
    const struct linked_stage *stage;
    const struct global *varying; /* being walked */
    LIST_OF(struct glsl_varying) table;
    struct location_use {
        uint8_t components; /* a mask */
        uint8_t kind;       /* enum type_kind */
        uint64_t qualifiers;
    } uses[2][LOCATION_COUNT]; /* of vertices, and of patches */
};

static struct glsl_varying describe_varying(struct leaf_walk *walk, const struct leaf *leaf)
{
    const struct side *side = walk->data;
    const struct global *varying = side->varying;
    const struct variable *variable = &varying->declaration;
    const struct type *element = type_without_array(leaf->type);
    struct glsl_varying entry = {
        .name = leaf->name,
        .gl_type = element->gl_type,
        .words = leaf->type->words,
        .column_words = element->words / element->columns,
        .location = leaf->qualifiers & LAYOUT_LOCATION ? (int8_t)walk->location : -1,
        .component = (leaf->member ? &leaf->member->layout : &variable->layout)->component,
        .packed = varying->locations ? varying->locations[leaf->offset / 4] : NO_LOCATION,
        .precision = leaf->qualifiers & QUALIFIER_HIGHP     ? 3
                     : leaf->qualifiers & QUALIFIER_MEDIUMP ? 2
                                                            : !!(leaf->qualifiers & QUALIFIER_LOWP),
        .patch = is_per_patch(side->stage, variable),
        .flat = leaf->qualifiers & QUALIFIER_FLAT,
        .in_block = leaf->member,
    };
    walk->location += type_location_count(leaf->type);
    return entry;
}

static void tabulate_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    struct side *side = walk->data;
    if (side->table.count == 8 * SHADER_MAX_VARYING_COMPONENTS)
        link_fatal(walk->linker, "the %s shader declares too many %ss",
                   stage_name(side->stage->kind), side_name(side->varying->declaration.storage));
    LIST_PUSH(walk->linker->job, &side->table, describe_varying(walk, leaf));
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct glsl_varying *)a)->name, ((const struct glsl_varying *)b)->name);
}

struct glsl_varyings pack_open_side(struct linker *linker, struct linked_stage *stage,
                                    enum storage storage)
{
    struct side side = {stage};
    FOR_EACH_GLOBAL (varying, &stage->globals) {
        const struct variable *variable = &varying->declaration;
        if (!is_user_variable(varying, storage))
            continue;
        for (uint32_t i = 0; variable->usage.used && i < type_per_vertex(variable)->words; i++)
            pack_word(linker, stage, varying, i);
        side.varying = varying;
        walk_varying(&(struct leaf_walk){linker, tabulate_leaf, &side}, varying);
    }
    if (side.table.count)
        qsort(side.table.items, side.table.count, sizeof *side.table.items, compare_names);
    return (struct glsl_varyings){LIST_KEEP(linker->job, &side.table), side.table.count};
}

/* Signed and unsigned integers count as one type here: GLSL 4.60, section 4.4.1. */
static enum type_kind numerical_kind(enum type_kind kind)
{
    return kind == TYPE_UINT ? TYPE_INT : kind == TYPE_UINT64 ? TYPE_INT64 : kind;
}

static void claim_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    struct side *side = walk->data;
    const char *what = side_name(side->varying->declaration.storage);
    if (!(leaf->qualifiers & LAYOUT_LOCATION))
        return;
    if ((uint64_t)walk->location + type_location_count(leaf->type) > LOCATION_COUNT)
        link_fatal(walk->linker, "%s `%s' does not fit in locations 0 to %d", what, leaf->name,
                   LOCATION_COUNT - 1);
    struct glsl_varying entry = describe_varying(walk, leaf);
    struct location_use claim = {
        0, numerical_kind(type_without_array(leaf->type)->kind),
        leaf->qualifiers & (QUALIFIERS_AUXILIARY | QUALIFIER_FLAT | QUALIFIER_NOPERSPECTIVE)};
    for (uint32_t word = 0; word < entry.words; word++) {
        unsigned at = MIN(declared_location(&entry, word), 4 * LOCATION_COUNT - 1);
        struct location_use *use = &side->uses[entry.patch][at / 4];
        if (use->components & BIT(at % 4))
            link_fatal(walk->linker, "%s `%s' shares location %u with another", what, leaf->name,
                       at / 4);
        if (use->components && (use->kind != claim.kind || use->qualifiers != claim.qualifiers))
            link_fatal(walk->linker,
                       "%s `%s' shares location %u with another type or interpolation", what,
                       leaf->name, at / 4);
        claim.components = use->components | BIT(at % 4);
        *use = claim;
    }
}

static bool declares_location(const struct variable *variable)
{
    return (variable->qualifiers & LAYOUT_LOCATION) ||
           (variable_is_block(variable) &&
            (type_without_array(variable->type)->fields[0].qualifiers & LAYOUT_LOCATION));
}

void check_varying_locations(struct linker *linker, const struct linked_stage *stage,
                             enum storage storage)
{
    struct side side = {stage};
    FOR_EACH_GLOBAL (varying, &stage->globals) {
        side.varying = varying;
        if (is_user_variable(varying, storage) && declares_location(&varying->declaration))
            walk_varying(&(struct leaf_walk){linker, claim_leaf, &side}, varying);
    }
}

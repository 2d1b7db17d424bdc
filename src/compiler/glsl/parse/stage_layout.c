/* Layouts that declare no variable: the settings of a whole stage, and the defaults for what
 * follows. Also the arrays of vertices whose sizes those settings decide. */
#include "parser.h"

/* A setting that a shader may declare many times, always alike. */
static const struct setting {
    char what[24];
    uint64_t bit;
    uint8_t member;
    uint16_t least, most; /* both 0 where any value that can be written is valid */
} settings[] = {
    {"input primitive", LAYOUT_INPUT, offsetof(struct stage_layout, input)},
    {"output primitive", LAYOUT_OUTPUT, offsetof(struct stage_layout, output)},
    {"max_vertices", LAYOUT_MAX_VERTICES, offsetof(struct stage_layout, max_vertices), 0,
     SHADER_MAX_GEOMETRY_OUTPUT_VERTICES},
    {"invocations", LAYOUT_INVOCATIONS, offsetof(struct stage_layout, invocations), 1,
     SHADER_MAX_GEOMETRY_INVOCATIONS},
    {"vertices", LAYOUT_VERTICES, offsetof(struct stage_layout, vertices), 1,
     SHADER_MAX_PATCH_VERTICES},
    {"primitive", LAYOUT_DOMAIN, offsetof(struct stage_layout, domain)},
    {"spacing", LAYOUT_SPACING, offsetof(struct stage_layout, spacing)},
    {"order of vertices", LAYOUT_CLOCKWISE, offsetof(struct stage_layout, clockwise)},
    {"local_size_x", LAYOUT_LOCAL_SIZE, offsetof(struct stage_layout, local_size[0]), 1,
     SHADER_MAX_GROUP_SIZE},
    {"local_size_y", LAYOUT_LOCAL_SIZE, offsetof(struct stage_layout, local_size[1]), 1,
     SHADER_MAX_GROUP_SIZE},
    {"local_size_z", LAYOUT_LOCAL_SIZE, offsetof(struct stage_layout, local_size[2]), 1,
     SHADER_MAX_GROUP_SIZE},
};

enum {
    STAGE_INPUT_LAYOUTS = LAYOUT_INPUT | LAYOUT_INVOCATIONS | LAYOUT_DOMAIN | LAYOUT_SPACING |
                          LAYOUT_CLOCKWISE | LAYOUT_POINT_MODE | LAYOUT_EARLY_TESTS |
                          LAYOUT_POST_DEPTH_COVERAGE | LAYOUT_LOCAL_SIZE,
    STAGE_OUTPUT_LAYOUTS =
        LAYOUT_OUTPUT | LAYOUT_MAX_VERTICES | LAYOUT_VERTICES | LAYOUT_BLEND_EQUATIONS,
};

static uint32_t *value_of(struct stage_layout *layout, const struct setting *setting)
{
    return (uint32_t *)((char *)layout + setting->member);
}

static void apply_settings(struct parser *p, struct qualifiers *qualifiers)
{
    struct glsl_shader *shader = p->shader;
    for (const struct setting *setting = settings; setting < settings + ARRAY_SIZE(settings);
         setting++) {
        if (!(qualifiers->bits & setting->bit))
            continue;
        uint32_t value = *value_of(&qualifiers->stage, setting);
        if (setting->most && (value < setting->least || value > setting->most)) {
            parser_error(p, qualifiers->location, "%s is %u; it must be from %u to %u",
                         setting->what, value, setting->least, setting->most);
            value = setting->most;
        } else if ((shader->layouts & setting->bit) &&
                   *value_of(&shader->layout, setting) != value) {
            parser_error(p, qualifiers->location, "an earlier layout gives another %s",
                         setting->what);
        }
        *value_of(&shader->layout, setting) = value;
    }
    shader->layout.blend_equations |= qualifiers->stage.blend_equations;
    shader->layouts |= qualifiers->bits & (STAGE_INPUT_LAYOUTS | STAGE_OUTPUT_LAYOUTS);
}

/* 0 while no layout has said. */
static uint32_t declared_vertex_count(const struct parser *p, enum storage storage)
{
    if (storage == STORAGE_OUTPUT)
        return p->shader->layout.vertices;
    return p->shader->stage == IR_STAGE_GEOMETRY ? p->shader->layout.input
                                                 : SHADER_MAX_PATCH_VERTICES;
}

bool is_arrayed(const struct parser *p, enum storage storage, uint64_t bits)
{
    unsigned stages = storage == STORAGE_INPUT    ? IN_TESSELLATION | IN_GEOMETRY
                      : storage == STORAGE_OUTPUT ? IN_CONTROL
                                                  : 0;
    return (stages & BIT(p->shader->stage)) && !(bits & QUALIFIER_PATCH);
}

void size_vertex_array(struct parser *p, uint32_t location, struct variable *variable)
{
    const struct type *type = variable->type;
    const char *side = variable->storage == STORAGE_INPUT ? "input" : "output";
    uint32_t declared = declared_vertex_count(p, variable->storage);
    uint32_t count = declared ? declared : p->implied_vertex_count;
    variable->arrayed = type->kind == TYPE_ARRAY;
    if (!variable->arrayed) {
        parser_error(p, location, "a %s shader's %s must be an array of vertices",
                     stage_name(p->shader->stage), side);
    } else if (count && type->length && type->length != count) {
        parser_error(p, location, "`%s' has %u vertices, but the shader's %s has %u",
                     variable->name, type->length, side, count);
    } else if (!declared) {
        p->implied_vertex_count = MAX(type->length, count);
    } else if (!type->length) {
        if (variable->usage.min_length > count)
            parser_error(p, location, "vertex %u of `%s' is used, but the %s has only %u",
                         variable->usage.min_length - 1, variable->name, side, count);
        variable->type = limit_size(p, location, make_array(p, location, type->element, count));
    }
}

static void apply_stage_layout(struct parser *p, struct qualifiers *qualifiers)
{
    bool sizes_arrays = qualifiers->bits & ~p->shader->layouts & (LAYOUT_INPUT | LAYOUT_VERTICES);
    apply_settings(p, qualifiers);
    for (struct variable *variable = p->shader->globals; variable && sizes_arrays;
         variable = variable->next_global) {
        if (variable->arrayed && variable->type->kind == TYPE_ARRAY)
            size_vertex_array(p, qualifiers->location, variable);
    }
}

static void apply_input_layout(struct parser *p, struct qualifiers qualifiers)
{
    for (unsigned axis = 0; axis < 3; axis++) {
        if (!(qualifiers.local_size_axes & BIT(axis)))
            qualifiers.stage.local_size[axis] = 1;
    }
    if (!check_qualifiers(p, qualifiers.location, qualifiers.bits,
                          QUALIFIER_IN | STAGE_INPUT_LAYOUTS, "a shader's input layout"))
        return;
    apply_stage_layout(p, &qualifiers);
    const uint32_t *size = p->shader->layout.local_size;
    if (size[0] * size[1] * size[2] > SHADER_MAX_GROUP_SIZE)
        parser_error(p, qualifiers.location, "a work group has %u invocations; the limit is %d",
                     size[0] * size[1] * size[2], SHADER_MAX_GROUP_SIZE);
}

static void apply_output_layout(struct parser *p, struct qualifiers qualifiers)
{
    if ((qualifiers.bits & (LAYOUT_INPUT | LAYOUT_OUTPUT)) == LAYOUT_INPUT &&
        qualifiers.stage.input == IR_PRIMITIVE_POINTS) {
        qualifiers.bits ^= LAYOUT_INPUT | LAYOUT_OUTPUT;
        qualifiers.stage.output = IR_PRIMITIVE_POINTS;
    }
    uint64_t allowed =
        QUALIFIER_OUT | STAGE_OUTPUT_LAYOUTS | (output_layouts(p) & ~LAYOUT_XFB_OFFSET);
    if (!check_qualifiers(p, qualifiers.location, qualifiers.bits, allowed,
                          "a shader's output layout"))
        return;
    apply_stage_layout(p, &qualifiers);
    place_output(p, qualifiers.location, qualifiers.bits, &qualifiers.layout, &p->output_defaults);
    p->output_defaults = qualifiers.layout;
}

/* ARB_shader_atomic_counters sets where a binding's next counter goes without naming a type.
 * Returns the layouts that this uses up. */
static uint64_t apply_counter_defaults(struct parser *p, const struct qualifiers *qualifiers)
{
    const struct layout_values *layout = &qualifiers->layout;
    uint64_t needed = QUALIFIER_UNIFORM | LAYOUT_BINDING | LAYOUT_OFFSET;
    if ((qualifiers->bits & needed) != needed || p->language->es ||
        !language_has(p->language, FEATURE_ATOMIC_COUNTERS) ||
        layout->binding >= SHADER_MAX_COUNTER_BUFFER_BINDINGS)
        return 0;
    p->counter_offsets[layout->binding] = layout->offset;
    return LAYOUT_BINDING | LAYOUT_OFFSET;
}

static void apply_block_defaults(struct parser *p, const struct qualifiers *qualifiers)
{
    bool buffer = qualifiers->bits & QUALIFIER_BUFFER;
    uint64_t allowed = (LAYOUTS_PACKING | LAYOUTS_MATRIX) & ~(buffer ? 0 : LAYOUT_STD430);
    check_qualifiers(p, qualifiers->location, qualifiers->bits,
                     allowed | QUALIFIER_UNIFORM | QUALIFIER_BUFFER |
                         apply_counter_defaults(p, qualifiers),
                     "the default layout of these blocks");
    uint64_t *defaults = buffer ? &p->buffer_defaults : &p->uniform_defaults;
    *defaults = inherit_block_layout(qualifiers->bits & allowed, *defaults);
}

uint64_t inherit_block_layout(uint64_t bits, uint64_t outer)
{
    return bits | (bits & LAYOUTS_PACKING ? 0 : outer & LAYOUTS_PACKING) |
           (bits & LAYOUTS_MATRIX ? 0 : outer & LAYOUTS_MATRIX);
}

void apply_default_layout(struct parser *p, const struct qualifiers *qualifiers)
{
    uint64_t bits = qualifiers->bits;
    bool applies = p->scope == SCOPE_GLOBAL && (bits & QUALIFIER_LAYOUT);
    if (applies && (bits & (QUALIFIER_UNIFORM | QUALIFIER_BUFFER)))
        apply_block_defaults(p, qualifiers);
    else if (applies && (bits & QUALIFIER_IN))
        apply_input_layout(p, *qualifiers);
    else if (applies && (bits & QUALIFIER_OUT))
        apply_output_layout(p, *qualifiers);
    else
        parser_error(p, qualifiers->location, "these qualifiers declare nothing");
}

/* Locations of vertex attributes and fragment outputs: first those that the shader or the
 * application chose, then the rest in the lowest free places, largest first. */
#include "linker.h"

enum { UNPLACED = -1 };

struct request {
    struct global *global;
    uint32_t count, index;
    int64_t location;
};

struct allocation {
    struct linker *linker;
    const char *what;
    uint32_t limit;
    bool may_alias;
    LIST_OF(struct request) requests;
    struct location_use {
        uint8_t components;               /* a mask */
        uint8_t kind;                     /* enum type_kind */
    } uses[2][SHADER_MAX_VERTEX_ATTRIBS]; /* by index and location */
};

static unsigned column_words(const struct type *type)
{
    const struct type *element = type_without_array(type);
    return element->words / element->columns;
}

/* Each column has one location, however wide it is. */
static uint32_t column_count(const struct type *type)
{
    return type->words / column_words(type);
}

/* A dvec3 or dvec4 needs two slots of the IR. */
static unsigned column_slots(const struct type *type)
{
    return column_words(type) > 4 ? 2 : 1;
}

unsigned slotted_location(const struct global *global, uint32_t word)
{
    const struct variable *variable = &global->declaration;
    unsigned words = column_words(variable->type);
    return 4 * (global->offset + word / words * column_slots(variable->type)) +
           variable->layout.component + word % words;
}

static bool binding_names(const struct glsl_binding *binding, const struct global *global,
                          const char *suffix)
{
    size_t length = strlen(global->name);
    return !strncmp(binding->name, global->name, length) && !strcmp(binding->name + length, suffix);
}

static void add_request(struct allocation *allocation, struct global *global,
                        const struct glsl_binding *bindings, uint32_t binding_count)
{
    const struct variable *variable = &global->declaration;
    struct request request = {global, column_count(variable->type), 0, UNPLACED};
    for (uint32_t i = 0; i < binding_count; i++) {
        if (binding_names(&bindings[i], global, "") ||
            (request.location == UNPLACED && variable->type->kind == TYPE_ARRAY &&
             binding_names(&bindings[i], global, "[0]"))) {
            request.location = bindings[i].location;
            request.index = bindings[i].index != 0;
        }
    }
    if (variable->qualifiers & LAYOUT_LOCATION) {
        request.location = variable->layout.location;
        request.index = variable->layout.index;
    }
    LIST_PUSH(allocation->linker->job, &allocation->requests, request);
}

static void take_locations(struct allocation *allocation, const struct request *request)
{
    const struct variable *variable = &request->global->declaration;
    unsigned components = (BIT(column_words(variable->type)) - 1) << variable->layout.component;
    enum type_kind kind = type_without_array(variable->type)->kind;
    for (uint32_t i = 0; i < request->count; i++) {
        struct location_use *use = &allocation->uses[request->index][request->location + i];
        bool clashes = (use->components & components) || (use->components && use->kind != kind);
        if (clashes && !allocation->may_alias)
            link_fatal(allocation->linker, "%s `%s' shares its location with another",
                       allocation->what, request->global->name);
        *use = (struct location_use){use->components | components, kind};
    }
}

static void place_chosen(struct allocation *allocation, const struct request *request)
{
    if (request->count + MAX(request->location, 0) > allocation->limit)
        link_fatal(allocation->linker, "%s `%s' does not fit in locations 0 to %u",
                   allocation->what, request->global->name, allocation->limit - 1);
    if (request->location != UNPLACED)
        take_locations(allocation, request);
}

static void place_freely(struct allocation *allocation, struct request *request)
{
    uint32_t first = 0;
    for (uint32_t next = 0; next - first < request->count; next++) {
        if (next == allocation->limit)
            link_fatal(allocation->linker, "no location is left for %s `%s'; there are %u",
                       allocation->what, request->global->name, allocation->limit);
        if (allocation->uses[0][next].components)
            first = next + 1;
    }
    request->location = first;
    take_locations(allocation, request);
}

static void place_all(struct allocation *allocation)
{
    struct request *requests = allocation->requests.items;
    for (uint32_t i = 0; i < allocation->requests.count; i++)
        place_chosen(allocation, &requests[i]);
    for (uint32_t count = allocation->limit; count; count--) {
        for (uint32_t i = 0; i < allocation->requests.count; i++) {
            if (requests[i].location == UNPLACED && requests[i].count == count)
                place_freely(allocation, &requests[i]);
        }
    }
    for (uint32_t i = 0; i < allocation->requests.count; i++) {
        requests[i].global->location = (int32_t)requests[i].location;
        requests[i].global->declaration.layout.index = requests[i].index;
    }
}

void activate_attribute(struct linker *linker, struct linked_stage *stage, struct global *attribute)
{
    const struct type *type = attribute->declaration.type;
    attribute->offset = SHADER_INPUT_GENERIC0 + stage->attribute_slots;
    stage->attribute_slots += column_count(type) * column_slots(type);
    if (SHADER_INPUT_GENERIC0 + stage->attribute_slots > IR_SLOT_COUNT)
        link_fatal(linker, "with `%s', attributes need more than the %d locations that exist",
                   attribute->name, SHADER_MAX_VERTEX_ATTRIBS);
}

static void renumber_inputs(const struct allocation *allocation, struct ir_program *ir)
{
    uint8_t slots[IR_SLOT_COUNT];
    for (unsigned slot = 0; slot < IR_SLOT_COUNT; slot++)
        slots[slot] = slot;
    for (uint32_t i = 0; i < allocation->requests.count; i++) {
        const struct request *request = &allocation->requests.items[i];
        uint8_t *slot = &slots[request->global->offset];
        for (uint32_t k = 0; k < request->count; k++) {
            *slot++ = SHADER_INPUT_GENERIC0 + request->location + k;
            if (column_slots(request->global->declaration.type) == 2)
                *slot++ = SHADER_INPUT_UPPER0 + request->location + k;
        }
    }
    for (struct ir_instr *instr = ir->instrs; instr < ir->instrs + ir->instr_count; instr++) {
        if (instr->op == IR_OP_LOAD_INPUT)
            instr->imm[0] = 4 * slots[instr->imm[0] / 4] + instr->imm[0] % 4;
    }
}

/* Even attributes that are not active must not share a location: GLSL ES 3.00, section 12.46. */
static void refuse_aliases(struct linker *linker, struct linked_stage *stage)
{
    struct allocation declared = {linker, "attribute", SHADER_MAX_VERTEX_ATTRIBS};
    FOR_EACH_GLOBAL (global, &stage->globals) {
        if (is_user_variable(global, STORAGE_INPUT))
            add_request(&declared, global, linker->options->attributes,
                        linker->options->attribute_count);
    }
    for (uint32_t i = 0; i < declared.requests.count; i++)
        place_chosen(&declared, &declared.requests.items[i]);
}

void assign_attributes(struct linker *linker, struct linked_stage *stage, struct ir_program *ir)
{
    struct allocation allocation = {linker, "attribute", SHADER_MAX_VERTEX_ATTRIBS,
                                    .may_alias = true};
    if (linker->program->es && linker->program->version >= 300)
        refuse_aliases(linker, stage);
    FOR_EACH_GLOBAL (global, &stage->globals) {
        if (global->declaration.storage != STORAGE_INPUT || !global->stages)
            continue;
        if (!global->declaration.builtin)
            add_request(&allocation, global, linker->options->attributes,
                        linker->options->attribute_count);
        else if (!strcmp(global->name, "gl_Vertex"))
            allocation.uses[0][0].components = BIT(4) - 1; /* it is attribute 0 */
    }
    place_all(&allocation);
    renumber_inputs(&allocation, ir);
}

void assign_fragment_outputs(struct linker *linker, struct linked_stage *stage)
{
    struct allocation allocation = {linker, "output", SHADER_MAX_DRAW_BUFFERS};
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        if (is_user_variable(global, STORAGE_OUTPUT) &&
            (variable->usage.used || (variable->qualifiers & LAYOUT_LOCATION)))
            add_request(&allocation, global, linker->options->outputs,
                        linker->options->output_count);
    }
    place_all(&allocation);
    for (uint32_t i = 0; i < allocation.requests.count; i++) {
        const struct request *request = &allocation.requests.items[i];
        if (request->index &&
            request->location + request->count > SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS)
            link_error(linker, "an output with index 1 must have location 0");
        request->global->offset =
            request->location + (request->index ? IR_SLOT_SECOND_COLOR : IR_SLOT_COLOR0);
    }
}

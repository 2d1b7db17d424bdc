/* Locations of vertex attributes and fragment outputs: first those that the shader or the
 * application chose, then the rest in the lowest free places, largest first. */
#include "linker.h"

enum { UNPLACED = -1 };

struct request {
    struct global *global;
    uint32_t slots, index;
    int64_t location;
};

struct allocation {
    struct linker *linker;
    const char *what;
    LIST_OF(struct request) requests;
    uint32_t limit;
    uint32_t taken[2]; /* by index, a bit per location */
    bool may_alias;
};

static uint32_t slot_count(const struct type *type)
{
    return type->size / type_without_array(type)->rows;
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
    struct request request = {global, slot_count(variable->type), 0, UNPLACED};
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

static uint32_t span(const struct request *request, uint32_t location)
{
    return (BIT(request->slots) - 1) << location;
}

static void place_chosen(struct allocation *allocation, const struct request *request)
{
    const char *name = request->global->name;
    if (request->slots + MAX(request->location, 0) > allocation->limit)
        link_fatal(allocation->linker, "%s `%s' does not fit in locations 0 to %u",
                   allocation->what, name, allocation->limit - 1);
    if (request->location == UNPLACED)
        return;
    uint32_t *taken = &allocation->taken[request->index];
    if ((*taken & span(request, request->location)) && !allocation->may_alias)
        link_fatal(allocation->linker, "%s `%s' shares its location with another", allocation->what,
                   name);
    *taken |= span(request, request->location);
}

static void place_freely(struct allocation *allocation, struct request *request)
{
    uint32_t location = 0;
    while (allocation->taken[0] & span(request, location)) {
        if (++location + request->slots > allocation->limit)
            link_fatal(allocation->linker, "no location is left for %s `%s'; there are %u",
                       allocation->what, request->global->name, allocation->limit);
    }
    request->location = location;
    allocation->taken[0] |= span(request, location);
}

static void place_all(struct allocation *allocation)
{
    struct request *requests = allocation->requests.items;
    for (uint32_t i = 0; i < allocation->requests.count; i++)
        place_chosen(allocation, &requests[i]);
    for (uint32_t slots = allocation->limit; slots; slots--) {
        for (uint32_t i = 0; i < allocation->requests.count; i++) {
            if (requests[i].location == UNPLACED && requests[i].slots == slots)
                place_freely(allocation, &requests[i]);
        }
    }
}

/* The requests, and then the built-ins of that storage that the stage uses. */
static const struct glsl_interface_variable *list_variables(const struct allocation *allocation,
                                                            const struct stage *stage,
                                                            enum storage storage, uint32_t *count)
{
    struct job *job = allocation->linker->job;
    LIST_OF(struct glsl_interface_variable) list = {0};
    for (uint32_t i = 0; i < allocation->requests.count; i++) {
        const struct request *request = &allocation->requests.items[i];
        const char *name = job_keep(job, request->global->name, strlen(request->global->name) + 1);
        LIST_PUSH(job, &list,
                  (struct glsl_interface_variable){
                      describe_resource(name, request->global->declaration.type),
                      (int32_t)request->location, request->index});
    }
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        bool active = storage == STORAGE_INPUT ? global->stages : variable->usage.used;
        if (variable->builtin && variable->storage == storage && active)
            LIST_PUSH(job, &list,
                      (struct glsl_interface_variable){
                          describe_resource(variable->builtin->name, variable->type), -1});
    }
    *count = list.count;
    return LIST_KEEP(job, &list);
}

void activate_attribute(struct linker *linker, struct stage *stage, struct global *attribute)
{
    attribute->offset = SHADER_INPUT_GENERIC0 + stage->attribute_slots;
    stage->attribute_slots += slot_count(attribute->declaration.type);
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
        for (uint32_t k = 0; k < request->slots; k++)
            slots[request->global->offset + k] = SHADER_INPUT_GENERIC0 + request->location + k;
    }
    for (struct ir_instr *instr = ir->instrs; instr < ir->instrs + ir->instr_count; instr++) {
        if (instr->op == IR_OP_LOAD_INPUT)
            instr->imm[0] = 4 * slots[instr->imm[0] / 4] + instr->imm[0] % 4;
    }
}

/* Even attributes that are not active must not share a location: GLSL ES 3.00, section 12.46. */
static void refuse_aliases(struct linker *linker, struct stage *stage)
{
    struct allocation declared = {linker, "attribute", .limit = SHADER_MAX_VERTEX_ATTRIBS};
    FOR_EACH_GLOBAL (global, &stage->globals) {
        if (global->declaration.storage == STORAGE_INPUT && !global->declaration.builtin)
            add_request(&declared, global, linker->options->attributes,
                        linker->options->attribute_count);
    }
    for (uint32_t i = 0; i < declared.requests.count; i++)
        place_chosen(&declared, &declared.requests.items[i]);
}

void assign_attributes(struct linker *linker, struct stage *stage, struct ir_program *ir)
{
    struct glsl_program *program = linker->program;
    struct allocation allocation = {linker, "attribute", .limit = SHADER_MAX_VERTEX_ATTRIBS,
                                    .may_alias = true};
    if (program->es && program->version >= 300)
        refuse_aliases(linker, stage);
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct builtin_variable *builtin = global->declaration.builtin;
        if (global->declaration.storage != STORAGE_INPUT || !global->stages)
            continue;
        if (!builtin)
            add_request(&allocation, global, linker->options->attributes,
                        linker->options->attribute_count);
        else if (!strcmp(builtin->name, "gl_Vertex"))
            allocation.taken[0] |= BIT(0); /* it is attribute 0 */
    }
    place_all(&allocation);
    renumber_inputs(&allocation, ir);
    program->attributes =
        list_variables(&allocation, stage, STORAGE_INPUT, &program->attribute_count);
}

void assign_outputs(struct linker *linker, struct stage *stage)
{
    struct glsl_program *program = linker->program;
    struct allocation allocation = {linker, "output", .limit = SHADER_MAX_DRAW_BUFFERS};
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        if (variable->storage != STORAGE_OUTPUT || variable->builtin)
            continue;
        if (variable->usage.used || (variable->qualifiers & LAYOUT_LOCATION))
            add_request(&allocation, global, linker->options->outputs,
                        linker->options->output_count);
    }
    place_all(&allocation);
    if (allocation.taken[1] >> SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS)
        link_error(linker, "an output with index 1 must have location 0");
    for (uint32_t i = 0; i < allocation.requests.count; i++) {
        const struct request *request = &allocation.requests.items[i];
        request->global->offset =
            request->location + (request->index ? IR_SLOT_SECOND_COLOR : IR_SLOT_COLOR0);
    }
    program->outputs = list_variables(&allocation, stage, STORAGE_OUTPUT, &program->output_count);
}

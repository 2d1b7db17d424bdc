/* The rules that concern all the shaders of one stage together. */
#include "linker.h"

#define SETTING(flag, member, text, needed_by)                       \
    {                                                                \
        LAYOUT_##flag, offsetof(struct stage_layout, member),        \
            sizeof((struct stage_layout){0}.member), needed_by, text \
    }

static const struct setting {
    uint64_t flag;
    uint8_t offset, size;
    uint8_t needed_by; /* a mask of stages */
    char text[24];
} settings[] = {
    SETTING(INPUT, input, "an input primitive", BIT(IR_STAGE_GEOMETRY)),
    SETTING(OUTPUT, output, "an output primitive", BIT(IR_STAGE_GEOMETRY)),
    SETTING(MAX_VERTICES, max_vertices, "max_vertices", BIT(IR_STAGE_GEOMETRY)),
    SETTING(INVOCATIONS, invocations, "invocations", 0),
    SETTING(VERTICES, vertices, "a count of vertices", BIT(IR_STAGE_TESS_CONTROL)),
    SETTING(DOMAIN, domain, "a primitive mode", BIT(IR_STAGE_TESS_EVALUATION)),
    SETTING(SPACING, spacing, "a spacing", 0),
    SETTING(CLOCKWISE, clockwise, "a vertex order", 0),
    SETTING(LOCAL_SIZE, local_size, "a local size", BIT(IR_STAGE_COMPUTE)),
};

static void merge_setting(struct linker *linker, const struct linked_stage *stage,
                          const struct setting *setting, struct stage_layout *merged)
{
    char *value = (char *)merged + setting->offset;
    bool declared = false;
    FOR_EACH (unit, &stage->units) {
        const char *own = (const char *)&unit->shader->layout + setting->offset;
        if (!(unit->shader->layouts & setting->flag))
            continue;
        if (declared && memcmp(value, own, setting->size) != 0)
            link_error(linker, "%s shaders declare %s, each differently", stage_name(stage->kind),
                       setting->text);
        memcpy(value, own, setting->size);
        declared = true;
    }
    if (!declared && (setting->needed_by & BIT(stage->kind)))
        link_fatal(linker, "the %s shader's layout does not declare %s", stage_name(stage->kind),
                   setting->text);
}

static bool has_sample_qualifier(const struct variable *variable)
{
    const struct type *element = type_without_array(variable->type);
    bool found = variable->qualifiers & QUALIFIER_SAMPLE;
    for (uint32_t i = 0; element->kind == TYPE_BLOCK && i < element->length; i++)
        found |=
            (element->fields[i].qualifiers & QUALIFIER_SAMPLE) && element->fields[i].usage.used;
    return found;
}

/* Static use decides: GLSL 4.60, sections 4.5 and 7.1.5. */
static bool runs_per_sample(const struct linked_stage *stage)
{
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        if (variable->storage == STORAGE_INPUT && variable->usage.used &&
            (has_sample_qualifier(variable) || !strcmp(global->name, "gl_SampleID") ||
             !strcmp(global->name, "gl_SamplePosition")))
            return true;
    }
    return false;
}

static void merge_modes(struct linker *linker, struct linked_stage *stage)
{
    struct stage_layout layout = {0};
    uint64_t flags = 0;
    unsigned streams = 0;
    for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
        merge_setting(linker, stage, &settings[i], &layout);
    FOR_EACH (unit, &stage->units) {
        flags |= unit->shader->layouts;
        streams |= unit->shader->streams;
        layout.blend_equations |= unit->shader->layout.blend_equations;
    }
    if (streams > BIT(0) && layout.output != IR_PRIMITIVE_POINTS)
        link_error(linker, "a geometry shader that uses a stream other than 0 must put out points");
    if (stage->kind == IR_STAGE_TESS_EVALUATION && !layout.spacing)
        layout.spacing = IR_SPACING_EQUAL;

    struct ir_modes *modes = &stage->modes;
    modes->geometry = (struct ir_geometry_info){layout.input, layout.output, layout.max_vertices,
                                                layout.invocations};
    modes->tessellation =
        (struct ir_tessellation_info){layout.vertices, layout.domain, layout.spacing,
                                      layout.clockwise, flags & LAYOUT_POINT_MODE};
    modes->fragment.early_tests = flags & (LAYOUT_EARLY_TESTS | LAYOUT_POST_DEPTH_COVERAGE);
    modes->fragment.blend_equations = layout.blend_equations;
    modes->fragment.per_sample = stage->kind == IR_STAGE_FRAGMENT && runs_per_sample(stage);
    for (unsigned axis = 0; axis < 3; axis++)
        modes->compute.group_size[axis] = layout.local_size[axis];
}

static const struct variable *find_builtin(const struct glsl_shader *shader, const char *name)
{
    const struct variable *variable = shader->globals;
    while (variable && !(variable->builtin && !strcmp(variable->name, name)))
        variable = variable->next_global;
    return variable;
}

/* Once one shader redeclares it, all that use it must do the same: GLSL 4.60, sections 4.4.1.3 and
 * 4.4.2.3. */
static void check_redeclarations(struct linker *linker, const struct linked_stage *stage,
                                 const char *name)
{
    const struct variable *model = NULL;
    bool plain_use = false;
    FOR_EACH (unit, &stage->units) {
        const struct variable *variable = find_builtin(unit->shader, name);
        if (!variable || !variable->redeclared) {
            plain_use |= variable && (variable->storage == STORAGE_INPUT ? variable->usage.used
                                                                         : variable->usage.written);
            continue;
        }
        if (model && (((model->qualifiers ^ variable->qualifiers) & LAYOUTS_FRAG_COORD) ||
                      model->layout.depth != variable->layout.depth))
            link_error(linker, "fragment shaders redeclare %s with different layouts", name);
        model = variable;
    }
    if (model && plain_use)
        link_error(linker, "every fragment shader that uses %s must redeclare it alike", name);
}

static void check_fragment_outputs(struct linker *linker, const struct linked_stage *stage)
{
    bool writes_own = false;
    FOR_EACH_GLOBAL (global, &stage->globals)
        writes_own |= is_user_variable(global, STORAGE_OUTPUT) && global->declaration.usage.written;
    unsigned kinds = writes_own + global_is_written(stage, "gl_FragColor") +
                     global_is_written(stage, "gl_FragData");
    if (kinds > 1)
        link_error(linker, "fragment shaders may write only one of gl_FragColor, gl_FragData and "
                           "outputs of their own");
}

static bool uses_per_vertex(const struct glsl_shader *shader, enum storage storage)
{
    for (const struct variable *variable = shader->globals; variable;
         variable = variable->next_global) {
        const struct builtin_variable *row = variable->builtin;
        if (row && variable->storage == storage && variable->usage.used &&
            (row->source == SOURCE_VERTICES || builtin_per_vertex_bit(row)))
            return true;
    }
    return false;
}

/* The first declaration of gl_PerVertex on one interface. No members means no redeclaration. */
struct per_vertex {
    bool inner; /* both sides are in this program, and it does not lead to the rasterizer */
    bool seen;
    uint32_t members;
};

/* All the shaders on both sides of an interface must agree (GLSL 4.10, section 7.1). */
static void check_per_vertex(struct linker *linker, const struct linked_stage *stage,
                             enum storage storage, struct per_vertex *first)
{
    FOR_EACH (unit, &stage->units) {
        const struct glsl_shader *shader = unit->shader;
        uint32_t members =
            storage == STORAGE_INPUT ? shader->per_vertex_inputs : shader->per_vertex_outputs;
        if (!members && !uses_per_vertex(shader, storage))
            continue;
        if (first->seen && members != first->members)
            link_error(linker, "the %s shader and another declare gl_PerVertex differently",
                       stage_name(stage->kind));
        bool lacks_redeclaration =
            !members && linker->options->separable && language_at_least(&shader->language, 150, 0);
        if (lacks_redeclaration && first->inner)
            link_error(linker, "the %s shader of a separable program must redeclare gl_PerVertex",
                       stage_name(stage->kind));
        else if (lacks_redeclaration)
            link_lenient(linker, LENIENCY_SEPARABLE_PER_VERTEX, "gl_PerVertex");
        first->seen = true;
        first->members = members;
    }
}

static uint32_t distances_declared(const struct linked_stage *stage, const char *name)
{
    const struct global *global = find_global(&stage->globals, name);
    return global ? MAX(global->declaration.type->length, global->declaration.usage.min_length) : 0;
}

static uint32_t distances_written(const struct linked_stage *stage, const char *name)
{
    return global_is_written(stage, name) ? distances_declared(stage, name) : 0;
}

static void check_distances(struct linker *linker, struct linked_stage *stage)
{
    uint32_t clip = distances_written(stage, "gl_ClipDistance"),
             cull = distances_written(stage, "gl_CullDistance");
    uint32_t declared =
        distances_declared(stage, "gl_ClipDistance") + distances_declared(stage, "gl_CullDistance");
    if (global_is_written(stage, "gl_ClipVertex") && (clip || cull))
        link_error(linker, "the %s shader writes both gl_ClipVertex and %s",
                   stage_name(stage->kind), clip ? "gl_ClipDistance" : "gl_CullDistance");
    else if (declared > SHADER_MAX_CLIP_PLANES)
        link_error(linker, "the %s shader has %u clip and cull distances; the limit is %d",
                   stage_name(stage->kind), declared, SHADER_MAX_CLIP_PLANES);
    else
        stage->modes.vertex.cull_distances = (BIT(cull) - 1) << (SHADER_MAX_CLIP_PLANES - cull);
}

static void check_vertex_outputs(struct linker *linker, struct linked_stage *stage)
{
    const struct glsl_program *program = linker->program;
    if (stage->kind == IR_STAGE_VERTEX && !program->es && program->version < 140 &&
        !global_is_written(stage, "gl_Position"))
        link_error(linker, "the vertex shader does not write gl_Position");
    check_distances(linker, stage);

    if (!stage->previous && stage->kind != IR_STAGE_VERTEX)
        check_per_vertex(linker, stage, STORAGE_INPUT, &(struct per_vertex){0});
    struct per_vertex first = {stage->next && stage->next->kind != IR_STAGE_FRAGMENT};
    check_per_vertex(linker, stage, STORAGE_OUTPUT, &first);
    if (first.inner)
        check_per_vertex(linker, stage->next, STORAGE_INPUT, &first);
}

void check_stage(struct linker *linker, struct linked_stage *stage)
{
    merge_modes(linker, stage);
    if (stage->kind == IR_STAGE_FRAGMENT) {
        check_redeclarations(linker, stage, "gl_FragCoord");
        check_redeclarations(linker, stage, "gl_FragDepth");
        check_fragment_outputs(linker, stage);
    } else if (stage->kind != IR_STAGE_COMPUTE) {
        check_vertex_outputs(linker, stage);
    }
}

/* The rules that concern all the shaders of one stage together. */
#include "linker.h"

static void merge_setting(struct linker *linker, const char *what, unsigned *merged, unsigned value)
{
    if (value && *merged && value != *merged)
        link_error(linker, "geometry shaders declare different %s", what);
    *merged = value ? value : *merged;
}

static void merge_geometry_layouts(struct linker *linker, struct stage *stage)
{
    unsigned input = 0, output = 0, vertices_plus_one = 0;
    for (uint32_t i = 0; i < stage->units.count; i++) {
        const struct glsl_shader *shader = stage->units.items[i].shader;
        merge_setting(linker, "input primitives", &input, shader->layout.input);
        merge_setting(linker, "output primitives", &output, shader->layout.output);
        merge_setting(linker, "max_vertices", &vertices_plus_one,
                      shader->layouts & LAYOUT_MAX_VERTICES ? shader->layout.max_vertices + 1 : 0);
    }
    if (!input || !output || !vertices_plus_one)
        link_fatal(linker, "the geometry shader's layout does not declare %s",
                   !input    ? "an input primitive"
                   : !output ? "an output primitive"
                             : "max_vertices");
    stage->geometry = (struct ir_geometry_info){input, output, vertices_plus_one - 1};
}

static const struct variable *find_builtin(const struct glsl_shader *shader, const char *name)
{
    const struct variable *variable = shader->globals;
    while (variable && !(variable->builtin && !strcmp(variable->name, name)))
        variable = variable->next_global;
    return variable;
}

/* Once one shader redeclares it, all that use it must do the same (GLSL 1.50, section 4.3.8.1). */
static void check_frag_coord(struct linker *linker, const struct stage *stage)
{
    const struct variable *model = NULL;
    bool plain_use = false;
    for (uint32_t i = 0; i < stage->units.count; i++) {
        const struct variable *variable =
            find_builtin(stage->units.items[i].shader, "gl_FragCoord");
        if (!variable || !variable->redeclared) {
            plain_use |= variable && variable->usage.used;
            continue;
        }
        if (model && ((model->qualifiers ^ variable->qualifiers) & LAYOUTS_FRAG_COORD))
            link_error(linker, "fragment shaders redeclare gl_FragCoord with different layouts");
        model = variable;
    }
    if (model && plain_use)
        link_error(linker, "every fragment shader that uses gl_FragCoord must redeclare it alike");
}

static void check_fragment_outputs(struct linker *linker, const struct stage *stage)
{
    unsigned kinds =
        global_is_written(stage, "gl_FragColor") + global_is_written(stage, "gl_FragData");
    FOR_EACH_GLOBAL (global, &stage->globals) {
        const struct variable *variable = &global->declaration;
        if (variable->storage == STORAGE_OUTPUT && !variable->builtin && variable->usage.written) {
            kinds++;
            break;
        }
    }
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

/* All the shaders on both sides of an interface must agree (GLSL 4.10, section 7.1). */
static void check_per_vertex(struct linker *linker, const struct stage *producer)
{
    const struct stage *geometry = &linker->stages[IR_STAGE_GEOMETRY];
    uint32_t writers = producer->units.count, first = 0;
    uint32_t readers = producer == geometry ? 0 : geometry->units.count;
    bool seen = false;
    for (uint32_t i = 0; i < writers + readers; i++) {
        bool reads = i >= writers;
        const struct glsl_shader *shader =
            reads ? geometry->units.items[i - writers].shader : producer->units.items[i].shader;
        uint32_t members = reads ? shader->per_vertex_inputs : shader->per_vertex_outputs;
        if (!members && !uses_per_vertex(shader, reads ? STORAGE_INPUT : STORAGE_OUTPUT))
            continue;
        if (seen && members != first)
            link_error(linker,
                       "the shaders that use the %s stage's gl_PerVertex declare it differently",
                       stage_name(producer->kind));
        first = members;
        seen = true;
    }
}

void check_stage(struct linker *linker, struct stage *stage)
{
    const struct glsl_program *program = linker->program;
    if (stage->kind == IR_STAGE_FRAGMENT) {
        check_frag_coord(linker, stage);
        check_fragment_outputs(linker, stage);
        return;
    }
    if (stage->kind == IR_STAGE_GEOMETRY)
        merge_geometry_layouts(linker, stage);
    else if (!program->es && program->version < 140 && !global_is_written(stage, "gl_Position"))
        link_error(linker, "the vertex shader does not write gl_Position");
    if (global_is_written(stage, "gl_ClipVertex") && global_is_written(stage, "gl_ClipDistance"))
        link_error(linker, "the %s shader writes both gl_ClipVertex and gl_ClipDistance",
                   stage_name(stage->kind));
    check_per_vertex(linker, stage);
}

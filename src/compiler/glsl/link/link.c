/* The order of the linker's steps, and the rules on which shaders can make a program. */
#include "linker.h"

static void stop_after_errors(struct linker *linker)
{
    if (linker->job->error_count)
        job_stop(linker->job);
}

static void add_shader(struct linker *linker, const struct glsl_shader *shader)
{
    struct job *job = linker->job;
    struct glsl_program *program = linker->program;
    if (!shader || !shader->compiled)
        link_fatal(linker, "a shader of this program has not been compiled successfully");
    const struct language *language = &shader->language;
    if (program->stage_mask && language->es != program->es)
        link_fatal(linker, "GLSL and GLSL ES shaders cannot be linked together");
    /* GLSL ES 3.20, section 1.5, lets its shaders be linked with those of 3.10. */
    if (program->stage_mask && language->es && language->version != program->version &&
        MIN(language->version, program->version) < 310)
        link_fatal(linker, "GLSL ES shaders of different versions cannot be linked together");
    program->es = language->es;
    program->version = MAX(program->version, language->version);
    program->stage_mask |= BIT(shader->stage);
    LIST_PUSH(job, &linker->stages[shader->stage].units,
              (struct unit){shader, SCRATCH(job, struct global *, shader->variable_count),
                            SCRATCH(job, struct linked_function, shader->function_count),
                            SCRATCH(job, struct place *, shader->variable_count)});
}

static bool has_stage(const struct linker *linker, enum ir_stage kind)
{
    return linker->program->stage_mask & BIT(kind);
}

static void check_stages_present(struct linker *linker)
{
    enum ir_stage first = linker->first->kind;
    if (has_stage(linker, IR_STAGE_COMPUTE) && first != IR_STAGE_COMPUTE)
        link_fatal(linker, "a compute shader cannot be linked with a %s shader", stage_name(first));
    if (linker->options->separable || first == IR_STAGE_COMPUTE)
        return;
    if (first != IR_STAGE_VERTEX && first != IR_STAGE_FRAGMENT)
        link_fatal(linker, "a program with a %s shader needs a vertex shader", stage_name(first));
    if (!linker->options->shaders[0]->es_context)
        return;
    if (first != IR_STAGE_VERTEX || !has_stage(linker, IR_STAGE_FRAGMENT))
        link_fatal(linker, "a program needs both a vertex shader and a fragment shader");
    if (has_stage(linker, IR_STAGE_TESS_CONTROL) != has_stage(linker, IR_STAGE_TESS_EVALUATION))
        link_fatal(linker, "a program needs both tessellation shaders, or neither");
}

static void gather_stages(struct linker *linker)
{
    for (uint32_t i = 0; i < linker->options->shader_count; i++)
        add_shader(linker, linker->options->shaders[i]);
    FOR_EACH_BIT (kind, linker->program->stage_mask) {
        struct linked_stage *stage = &linker->stages[kind];
        stage->kind = kind;
        stage->previous = linker->last;
        *(linker->last ? &linker->last->next : &linker->first) = stage;
        linker->last = stage;
    }
    if (linker->first)
        check_stages_present(linker);
    if (linker->options->feedback_count && glsl_last_vertex_stage(linker->program->stage_mask) < 0)
        link_fatal(linker, "transform feedback needs a vertex shader");
}

/* Whether that side of the stage is to another programmable stage, and not to arrays or pixels. */
static bool has_varyings(const struct linked_stage *stage, enum storage side)
{
    enum ir_stage end = side == STORAGE_INPUT ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT;
    return stage->kind != end && stage->kind != IR_STAGE_COMPUTE;
}

static void link_varyings(struct linker *linker, struct linked_stage *stage)
{
    struct glsl_stage *result = &linker->program->stages[stage->kind];
    bool separable = linker->options->separable;
    if (has_varyings(stage, STORAGE_INPUT)) {
        check_varying_locations(linker, stage, STORAGE_INPUT);
        if (stage->previous)
            match_stages(linker, stage);
        else if (separable)
            result->inputs = pack_open_side(linker, stage, STORAGE_INPUT);
    }
    if (has_varyings(stage, STORAGE_OUTPUT)) {
        check_varying_locations(linker, stage, STORAGE_OUTPUT);
        if (!stage->next && separable)
            result->outputs = pack_open_side(linker, stage, STORAGE_OUTPUT);
    }
}

void link_shaders_together(struct linker *linker)
{
    linker->program->separable = linker->options->separable;
    gather_stages(linker);
    for (struct linked_stage *stage = linker->first; stage; stage = stage->next) {
        merge_globals(linker, stage);
        resolve_functions(linker, stage);
        check_stage(linker, stage);
        size_globals(linker, stage, &stage->globals);
    }
    size_globals(linker, NULL, &linker->uniforms);
    stop_after_errors(linker);
    for (struct linked_stage *stage = linker->first; stage; stage = stage->next) {
        link_varyings(linker, stage);
        place_subroutine_uniforms(linker, stage);
    }
    number_blocks(linker);
}

void place_outputs(struct linker *linker, struct linked_stage *stage)
{
    stop_after_errors(linker);
    if (stage->kind == IR_STAGE_FRAGMENT)
        assign_fragment_outputs(linker, stage);
    else if ((int)stage->kind == glsl_last_vertex_stage(linker->program->stage_mask))
        link_feedback(linker, stage);
    stop_after_errors(linker);
}

void finish_stage(struct linker *linker, struct linked_stage *stage)
{
    struct job *job = linker->job;
    struct glsl_stage *result = &linker->program->stages[stage->kind];
    result->ir = job->programs[stage->kind];
    result->ir->modes.compute.shared_words = stage->shared_words;
    if (stage->kind == IR_STAGE_VERTEX)
        assign_attributes(linker, stage, result->ir);
    check_unfed_inputs(linker, stage);

    result->samplers = LIST_KEEP(job, &stage->samplers);
    result->sampler_count = stage->samplers.count;
    result->images = LIST_KEEP(job, &stage->images);
    result->image_count = stage->images.count;
    result->blocks = LIST_KEEP(job, &stage->blocks);
    result->block_count = stage->blocks.count;
    result->storage_blocks = LIST_KEEP(job, &stage->storage_blocks);
    result->storage_block_count = stage->storage_blocks.count;
    result->state = LIST_KEEP(job, &stage->state);
    result->state_count = stage->state.count;

    if (global_is_written(stage, "gl_ClipDistance"))
        result->clip_distance_count =
            find_global(&stage->globals, "gl_ClipDistance")->declaration.type->length;
    result->writes_clip_vertex = global_is_written(stage, "gl_ClipVertex");
    result->writes_point_size = global_is_written(stage, "gl_PointSize");
    result->writes_frag_color = global_is_written(stage, "gl_FragColor");
}

void finish_program(struct linker *linker)
{
    struct glsl_program *program = linker->program;
    list_uniforms(linker);
    list_counters(linker);
    if (linker->first) {
        list_interface(linker, linker->first, STORAGE_INPUT);
        list_interface(linker, linker->last, STORAGE_OUTPUT);
    }
    for (unsigned i = 0; i < GLSL_INTERFACE_COUNT; i++) {
        if (linker->resources[i].count)
            program->resources[i] = (struct glsl_resource_list){
                LIST_KEEP(linker->job, &linker->resources[i]), linker->resources[i].count};
    }
    program->initial_values = LIST_KEEP(linker->job, &linker->default_block);
    program->default_block_size = 4 * linker->default_block.count;
}

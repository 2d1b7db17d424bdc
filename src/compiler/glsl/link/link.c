/* glsl_link: the order of the linker's steps. */
#include "linker.h"

#include "lower.h"

#include <stdlib.h>

struct owned_program {
    struct glsl_program program;
    struct arena arena;
};

PRINTF_LIKE(2, 0) static void report(struct job *job, const char *format, va_list arguments)
{
    job_log(job, "error: ");
    job_vlog(job, format, arguments);
    job_log(job, "\n");
}

void link_error(struct linker *linker, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(linker->job, format, arguments);
    va_end(arguments);
    job_count_error(linker->job);
}

void link_fatal(struct linker *linker, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(linker->job, format, arguments);
    va_end(arguments);
    linker->job->error_count++;
    job_stop(linker->job);
}

static void stop_after_errors(struct linker *linker)
{
    if (linker->job->error_count)
        job_stop(linker->job);
}

static void add_shader(struct linker *linker, const struct glsl_shader *shader, bool first)
{
    struct job *job = linker->job;
    struct glsl_program *program = linker->program;
    if (!shader || !shader->compiled)
        link_fatal(linker, "a shader of this program has not been compiled successfully");
    const struct language *language = &shader->language;
    if (!first && language->es != program->es)
        link_fatal(linker, "GLSL and GLSL ES shaders cannot be linked together");
    if (!first && language->es && language->version != program->version)
        link_fatal(linker, "GLSL ES shaders of different versions cannot be linked together");
    program->es = language->es;
    program->version = MAX(program->version, language->version);
    LIST_PUSH(job, &linker->stages[shader->stage].units,
              (struct unit){shader, SCRATCH(job, struct global *, shader->variable_count),
                            SCRATCH(job, struct linked_function, shader->function_count),
                            SCRATCH(job, struct place *, shader->variable_count)});
}

/* Returns the number of stages that the program has, and lists them in order. */
static unsigned gather_stages(struct linker *linker, struct stage **present)
{
    const struct glsl_link_options *options = linker->options;
    for (uint32_t i = 0; i < options->shader_count; i++)
        add_shader(linker, options->shaders[i], i == 0);
    unsigned count = 0;
    for (unsigned kind = 0; kind < GLSL_STAGE_COUNT; kind++) {
        linker->stages[kind].kind = kind;
        if (linker->stages[kind].units.count)
            present[count++] = &linker->stages[kind];
    }
    if (count && present[0]->kind == IR_STAGE_GEOMETRY)
        link_fatal(linker, "a program with a geometry shader needs a vertex shader");
    if (count == 1 && options->shaders[0]->es_context)
        link_fatal(linker, "a program needs both a vertex shader and a fragment shader");
    return count;
}

static void finish_stage(struct linker *linker, struct stage *stage)
{
    struct job *job = linker->job;
    const struct global *distances = find_global(&stage->globals, "gl_ClipDistance");
    bool clips = global_is_written(stage, "gl_ClipDistance");
    linker->program->stages[stage->kind] = (struct glsl_stage){
        .ir = job->programs[stage->kind],
        .samplers = LIST_KEEP(job, &stage->samplers),
        .blocks = LIST_KEEP(job, &stage->blocks),
        .state = LIST_KEEP(job, &stage->state),
        .sampler_count = stage->samplers.count,
        .block_count = stage->blocks.count,
        .state_count = stage->state.count,
        .clip_distance_count = clips ? distances->declaration.type->length : 0,
        .writes_clip_vertex = global_is_written(stage, "gl_ClipVertex"),
        .writes_point_size = global_is_written(stage, "gl_PointSize"),
        .writes_frag_color = global_is_written(stage, "gl_FragColor"),
    };
}

static void lower_stages(struct linker *linker, struct stage **stages, unsigned count)
{
    bool has_feedback = false;
    for (unsigned i = count; i--;) {
        struct stage *stage = stages[i];
        if (stage->kind == IR_STAGE_FRAGMENT) {
            assign_outputs(linker, stage);
        } else if (!has_feedback) {
            link_feedback(linker, stage);
            has_feedback = true;
        }
        stop_after_errors(linker);
        lower_stage(linker, stage, i ? stages[i - 1] : NULL);
        if (stage->kind == IR_STAGE_VERTEX)
            assign_attributes(linker, stage, linker->job->programs[stage->kind]);
        finish_stage(linker, stage);
    }
    if (!has_feedback && linker->options->feedback_count)
        link_error(linker, "transform feedback needs a vertex shader");
}

static void link_program(struct job *job, void *data)
{
    const struct linker *request = data;
    struct linker *linker = SCRATCH(job, struct linker, 1);
    *linker = (struct linker){job, request->options, request->program};
    memset(linker->program, 0, sizeof *linker->program);

    struct stage *stages[GLSL_STAGE_COUNT];
    unsigned count = gather_stages(linker, stages);
    for (unsigned i = 0; i < count; i++) {
        merge_globals(linker, stages[i]);
        resolve_functions(linker, stages[i]);
        check_stage(linker, stages[i]);
        size_globals(linker, &stages[i]->globals, stages[i]->geometry.input);
    }
    size_globals(linker, &linker->uniforms, 0);
    stop_after_errors(linker);
    for (unsigned i = 1; i < count; i++)
        match_stages(linker, stages[i - 1], stages[i]);
    number_blocks(linker);
    lower_stages(linker, stages, count);
    list_uniforms(linker);
}

struct glsl_program *glsl_link(const struct glsl_link_options *options)
{
    struct owned_program *owned = malloc(sizeof *owned);
    if (!owned)
        return NULL;
    struct glsl_program *program = &owned->program;
    struct job job;
    if (!job_run(&job, link_program, &(struct linker){.options = options, .program = program})) {
        free(owned);
        return NULL;
    }
    if (job.error_count)
        memset(program, 0, sizeof *program);
    owned->arena = job.kept;
    program->linked = !job.error_count;
    program->log = job.log ? job.log : "";
    return program;
}

void glsl_program_free(struct glsl_program *program)
{
    if (!program)
        return;
    struct owned_program *owned = CONTAINER_OF(program, struct owned_program, program);
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        ir_free(program->stages[stage].ir);
    arena_free(&owned->arena);
    free(owned);
}

/* glsl_link: links the shaders, and then lowers each stage, as one job. */
#include "lower.h"

#include <stdlib.h>

struct owned_program {
    struct glsl_program program;
    struct arena arena;
};

static void link_and_lower(struct job *job, void *data)
{
    const struct linker *request = data;
    struct linker *linker = SCRATCH(job, struct linker, 1);
    linker->job = job;
    linker->options = request->options;
    linker->program = memset(request->program, 0, sizeof *request->program);

    link_shaders_together(linker);
    for (struct linked_stage *stage = linker->last; stage; stage = stage->previous) {
        place_outputs(linker, stage);
        lower_stage(linker, stage);
        finish_stage(linker, stage);
    }
    finish_program(linker);
}

struct glsl_program *glsl_link(const struct glsl_link_options *options)
{
    struct owned_program *owned = malloc(sizeof *owned);
    if (!owned)
        return NULL;
    struct glsl_program *program = &owned->program;
    struct job job;
    if (!job_run(&job, link_and_lower, &(struct linker){.options = options, .program = program})) {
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

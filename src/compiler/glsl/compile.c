/* glsl_compile: runs the preprocessor and the parser as one job. */
#include "parser.h"

#include <stdlib.h>

struct request {
    const struct glsl_options *options;
    enum ir_stage stage;
    const char *text;
    size_t length;
    bool second_try;
    struct glsl_shader *shader;
};

static void compile(struct job *job, void *data)
{
    const struct request *request = data;
    struct glsl_shader *shader = request->shader;
    *shader = (struct glsl_shader){
        .stage = request->stage,
        .es_context = !request->options->max_version,
        .language.second_try = request->second_try,
    };
    struct parser *p = SCRATCH(job, struct parser, 1);
    p->job = job;
    p->shader = shader;
    p->language = &shader->language;
    source_init(&p->source, job, request->text, request->length);
    preprocessor_init(&p->pp, &p->source, request->options, request->stage, &shader->language);
    parse_translation_unit(p);
    shader->all_invariant = p->pp.all_invariant;
}

static struct glsl_shader *run_request(struct request request)
{
    struct glsl_shader *shader = request.shader = malloc(sizeof *shader);
    struct job job;
    if (!shader || !job_run(&job, compile, &request)) {
        free(shader);
        return NULL;
    }
    shader->arena = job.kept;
    shader->log = job.log ? job.log : "";
    shader->language.options = NULL;
    shader->compiled = !job.error_count;
    return shader;
}

struct glsl_shader *glsl_compile(const struct glsl_options *options, enum ir_stage stage,
                                 const char *text, size_t length)
{
    struct request request = {.options = options, .stage = stage, .text = text, .length = length};
    struct glsl_shader *shader = run_request(request);
    if (!shader || shader->compiled || !language_needs_second_try(&shader->language))
        return shader;
    glsl_shader_free(shader);
    request.second_try = true;
    return run_request(request);
}

bool glsl_shader_compiled(const struct glsl_shader *shader)
{
    return shader->compiled;
}

const char *glsl_shader_log(const struct glsl_shader *shader)
{
    return shader->log;
}

void glsl_shader_free(struct glsl_shader *shader)
{
    if (!shader)
        return;
    arena_free(&shader->arena);
    free(shader);
}

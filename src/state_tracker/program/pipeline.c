/* Program pipeline objects. */
#include "program/current.h"

static void destroy_pipeline(struct st_object *object)
{
    free(object);
}

static void *create_pipeline(struct st_context *ctx, GLuint name)
{
    struct st_pipeline *pipeline = calloc(1, sizeof *pipeline);
    if (pipeline)
        st_object_init(&pipeline->object, GL_PROGRAM_PIPELINE, name, destroy_pipeline);
    return pipeline;
}

/* Any use of a generated name makes its object. NULL after raising the error. */
static struct st_pipeline *pipeline_lookup(struct st_context *ctx, GLuint name)
{
    struct st_names *names = &ctx->program.pipelines;
    struct st_pipeline *pipeline = st_names_peek(names, name);
    if (pipeline)
        return pipeline;
    if (!name || !st_names_in_use(names, name)) {
        st_error(ctx, GL_INVALID_OPERATION, "%u did not come from glGenProgramPipelines", name);
        return NULL;
    }
    pipeline = st_names_acquire_or_create(ctx, names, name, create_pipeline);
    st_release(pipeline); /* the table keeps it */
    return pipeline;
}

static void set_program(struct st_context *ctx, struct st_program **slot,
                        struct st_program *program)
{
    struct st_program *previous = *slot;
    if (program == previous || (program && !glsl_object_add_user(ctx, &program->base)))
        return;
    *slot = program;
    if (previous)
        glsl_object_remove_user(ctx, &previous->base);
}

static void drop_programs(void *object, void *ctx)
{
    struct st_pipeline *pipeline = object;
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        set_program(ctx, &pipeline->stages[stage], NULL);
    set_program(ctx, &pipeline->active, NULL);
}

static void bind_pipeline(struct st_context *ctx, struct st_pipeline *pipeline)
{
    ctx->program.pipeline = pipeline;
    if (!ctx->program.current)
        install_executables(ctx, ALL_STAGES);
}

void pipelines_destroy(struct st_context *ctx)
{
    if (ctx->program.pipeline)
        bind_pipeline(ctx, NULL);
    st_names_for_each(&ctx->program.pipelines, drop_programs, ctx);
    st_names_clear(&ctx->program.pipelines);
}

void gl_GenProgramPipelines(struct st_context *ctx, GLsizei n, GLuint *pipelines)
{
    st_names_generate(ctx, &ctx->program.pipelines, n, pipelines);
}

void gl_CreateProgramPipelines(struct st_context *ctx, GLsizei n, GLuint *pipelines)
{
    bool made = st_names_generate(ctx, &ctx->program.pipelines, n, pipelines);
    for (GLsizei i = 0; made && pipelines && i < n; i++)
        made = pipeline_lookup(ctx, pipelines[i]);
}

void gl_DeleteProgramPipelines(struct st_context *ctx, GLsizei n, const GLuint *pipelines)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; pipelines && i < n; i++) {
        struct st_pipeline *pipeline = st_names_remove(&ctx->program.pipelines, pipelines[i]);
        if (!pipeline)
            continue;
        if (pipeline == ctx->program.pipeline)
            bind_pipeline(ctx, NULL);
        drop_programs(pipeline, ctx);
        st_release(pipeline);
    }
}

GLboolean gl_IsProgramPipeline(struct st_context *ctx, GLuint pipeline)
{
    return st_names_peek(&ctx->program.pipelines, pipeline) != NULL;
}

void gl_BindProgramPipeline(struct st_context *ctx, GLuint name)
{
    if (!check_not_recording(ctx))
        return;
    struct st_pipeline *pipeline = name ? pipeline_lookup(ctx, name) : NULL;
    if (pipeline || !name)
        bind_pipeline(ctx, pipeline);
}

/* A mask of enum ir_stage; -1 after raising the error. */
static int check_stage_bits(struct st_context *ctx, GLbitfield bits)
{
    GLbitfield unknown = bits;
    int mask = 0;
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        if ((bits & stage_names[stage].bit) && offers_stage(ctx, stage)) {
            mask |= BIT(stage);
            unknown &= ~stage_names[stage].bit;
        }
    }
    if (!unknown || bits == GL_ALL_SHADER_BITS)
        return mask;
    st_error(ctx, GL_INVALID_VALUE, "the bits 0x%x stand for no stage", unknown);
    return -1;
}

void gl_UseProgramStages(struct st_context *ctx, GLuint name, GLbitfield stages,
                         GLuint program_name)
{
    struct st_pipeline *pipeline = pipeline_lookup(ctx, name);
    int mask = pipeline ? check_stage_bits(ctx, stages) : -1;
    if (mask < 0 || (pipeline == pipeline_in_use(ctx) && !check_not_recording(ctx)))
        return;
    struct st_program *program = program_name ? linked_program(ctx, program_name) : NULL;
    if (program_name && !program)
        return;
    if (program && !program->executable->glsl->separable) {
        st_error(ctx, GL_INVALID_OPERATION, "program %u was not linked as separable", program_name);
        return;
    }
    unsigned present = program ? program->executable->glsl->stage_mask : 0;
    FOR_EACH_BIT (stage, (unsigned)mask)
        set_program(ctx, &pipeline->stages[stage], present & BIT(stage) ? program : NULL);
    if (pipeline == pipeline_in_use(ctx))
        install_executables(ctx, mask);
}

void gl_ActiveShaderProgram(struct st_context *ctx, GLuint name, GLuint program_name)
{
    struct st_pipeline *pipeline = pipeline_lookup(ctx, name);
    struct st_program *program =
        pipeline && program_name ? linked_program(ctx, program_name) : NULL;
    if (!pipeline || (program_name && !program))
        return;
    set_program(ctx, &pipeline->active, program);
    if (pipeline == pipeline_in_use(ctx))
        install_executables(ctx, 0);
}

void gl_ValidateProgramPipeline(struct st_context *ctx, GLuint name)
{
    struct st_pipeline *pipeline = pipeline_lookup(ctx, name);
    if (!pipeline)
        return;
    struct st_executable *stages[GLSL_STAGE_COUNT];
    unsigned mask = pipeline_acquire_executables(ctx, pipeline, stages);
    pipeline->validated = validate_pipeline(ctx, stages, mask, pipeline->log) &&
                          validate_stage_order(ctx, mask, pipeline->log) &&
                          validate_samplers(stages, mask, pipeline->log);
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        st_release(stages[stage]);
}

static GLint name_of(const struct st_program *program)
{
    return program ? (GLint)program->base.object.name : 0;
}

void gl_GetProgramPipelineiv(struct st_context *ctx, GLuint name, GLenum pname, GLint *params)
{
    const struct st_pipeline *pipeline = pipeline_lookup(ctx, name);
    if (!pipeline)
        return;
    int stage = FIND_STAGE(ctx, shader_type, pname);
    if (stage >= 0)
        *params = name_of(pipeline->stages[stage]);
    else if (pname == GL_ACTIVE_PROGRAM)
        *params = name_of(pipeline->active);
    else if (pname == GL_VALIDATE_STATUS)
        *params = pipeline->validated;
    else if (pname == GL_INFO_LOG_LENGTH)
        *params = log_length(pipeline->log);
    else
        st_error_enum(ctx, "pipeline parameter", pname);
}

void gl_GetProgramPipelineInfoLog(struct st_context *ctx, GLuint name, GLsizei bufSize,
                                  GLsizei *length, GLchar *infoLog)
{
    const struct st_pipeline *pipeline = st_names_peek(&ctx->program.pipelines, name);
    if (!pipeline)
        st_error(ctx, GL_INVALID_VALUE, "%u is not the name of a program pipeline", name);
    else if (st_check_not_negative(ctx, "size", bufSize))
        st_copy_string(pipeline->log, bufSize, length, infoLog);
}

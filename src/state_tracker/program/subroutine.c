/* The choices of subroutines, which are the context's state and not the program's. */
#include "program/current.h"

const uint32_t *current_subroutines(const struct st_context *ctx, enum ir_stage stage)
{
    return ctx->program.chosen_subroutines & BIT(stage)
               ? ctx->program.subroutines[stage]
               : st_glsl_stage(ctx, stage)->default_subroutines;
}

/* -1 after raising the error. */
static int check_running_stage(struct st_context *ctx, GLenum type)
{
    int stage = check_shader_type(ctx, type);
    if (stage < 0 || ctx->program.stages[stage])
        return stage;
    st_error(ctx, GL_INVALID_OPERATION, "no program with a %s is in use", st_enum_name(type));
    return -1;
}

static bool check_choice(struct st_context *ctx, const struct glsl_resource_list *subroutines,
                         const struct glsl_resource *uniform, GLuint index)
{
    if (index >= subroutines->count || !*subroutines->items[index].name) {
        st_error(ctx, GL_INVALID_VALUE, "there is no subroutine %u", index);
        return false;
    }
    for (uint32_t i = 0; i < uniform->member_count; i++) {
        if (uniform->members[i] == index)
            return true;
    }
    st_error(ctx, GL_INVALID_OPERATION, "subroutine %s does not have the type of %s",
             subroutines->items[index].name, uniform->name);
    return false;
}

static bool check_choices(struct st_context *ctx, enum ir_stage stage, const GLuint *indices)
{
    const struct glsl_resource_list *lists = ctx->program.stages[stage]->glsl->resources;
    for (uint32_t i = 0; i < lists[GLSL_SUBROUTINE_UNIFORMS + stage].count; i++) {
        const struct glsl_resource *uniform = &lists[GLSL_SUBROUTINE_UNIFORMS + stage].items[i];
        for (uint32_t element = 0; element < uniform->size; element++) {
            if (!check_choice(ctx, &lists[GLSL_SUBROUTINES + stage], uniform,
                              indices[uniform->location + element]))
                return false;
        }
    }
    return true;
}

void gl_UniformSubroutinesuiv(struct st_context *ctx, GLenum shadertype, GLsizei count,
                              const GLuint *indices)
{
    int stage = check_running_stage(ctx, shadertype);
    if (stage < 0)
        return;
    uint32_t needed = st_glsl_stage(ctx, stage)->subroutine_location_count;
    if ((uint32_t)count != needed) {
        st_error(ctx, GL_INVALID_VALUE, "the stage has %u subroutine uniform locations, not %d",
                 needed, count);
        return;
    }
    if (!count || !indices || !check_choices(ctx, stage, indices))
        return;
    uint32_t **choices = &ctx->program.subroutines[stage];
    if (!*choices)
        *choices = malloc(SHADER_MAX_SUBROUTINE_LOCATIONS * sizeof **choices);
    if (!*choices) {
        st_error_memory(ctx);
        return;
    }
    memcpy(*choices, indices, count * sizeof *indices);
    ctx->program.chosen_subroutines |= BIT(stage);
    ctx->program.stale_stages |= BIT(stage);
    ctx->dirty |= ST_DIRTY_UNIFORMS;
}

void gl_GetUniformSubroutineuiv(struct st_context *ctx, GLenum shadertype, GLint location,
                                GLuint *params)
{
    int stage = check_running_stage(ctx, shadertype);
    if (stage < 0)
        return;
    if ((GLuint)location < st_glsl_stage(ctx, stage)->subroutine_location_count)
        *params = current_subroutines(ctx, stage)[location];
    else
        st_error(ctx, GL_INVALID_VALUE, "there is no subroutine uniform location %d", location);
}

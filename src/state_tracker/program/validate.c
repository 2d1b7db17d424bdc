/* Whether a set of executables can run: OpenGL 4.6, section 11.1.3.11. Each combined limit is the
 * sum of the stages' own, but for the one on atomic counters. */
#include "program/current.h"
#include "u_leniency.h"

#include <stdarg.h>

PRINTF_LIKE(2, 3) static bool refuse(char message[MESSAGE_SIZE], const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    return false;
}

enum conflict { BETWEEN_ANY_TYPES, BETWEEN_LIVE_TYPES, BETWEEN_LIVE_TARGETS };

static bool find_conflict(struct st_executable *const *stages, unsigned mask, enum conflict kind,
                          char message[MESSAGE_SIZE])
{
    uint64_t seen[DIV_ROUND_UP(SHADER_MAX_COMBINED_TEXTURES, 64)] = {0};
    const struct glsl_sampler *users[SHADER_MAX_COMBINED_TEXTURES];
    FOR_EACH_BIT (stage, mask) {
        const struct glsl_stage *code = &stages[stage]->glsl->stages[stage];
        uint32_t counted = BIT64(code->sampler_count) - 1;
        if (counted && kind != BETWEEN_ANY_TYPES)
            counted &= executable_live_samplers(stages[stage], stage);
        FOR_EACH_BIT (i, counted) {
            const struct glsl_sampler *sampler = &code->samplers[i];
            uint32_t unit = executable_sampler_unit(stages[stage], sampler);
            const struct glsl_sampler *other =
                seen[unit / 64] & BIT64(unit % 64) ? users[unit] : sampler;
            if (kind == BETWEEN_LIVE_TARGETS ? other->target != sampler->target
                                             : other->gl_type != sampler->gl_type) {
                if (message)
                    refuse(message, "texture unit %u is used as both %s and %s", unit,
                           st_enum_name(other->gl_type), st_enum_name(sampler->gl_type));
                return true;
            }
            seen[unit / 64] |= BIT64(unit % 64);
            users[unit] = sampler;
        }
    }
    return false;
}

bool validate_samplers(struct st_executable *const *stages, unsigned mask,
                       char message[MESSAGE_SIZE])
{
    message[0] = '\0';
    if (leniencies_refused())
        return !find_conflict(stages, mask, BETWEEN_ANY_TYPES, message);
    if (!find_conflict(stages, mask, BETWEEN_ANY_TYPES, NULL))
        return true;
    if (find_conflict(stages, mask, BETWEEN_LIVE_TARGETS, message))
        return false;
    enum leniency leniency = find_conflict(stages, mask, BETWEEN_LIVE_TYPES, NULL)
                                 ? LENIENCY_SAMPLER_TYPES_OF_ONE_TARGET
                                 : LENIENCY_UNUSED_SAMPLER_ON_SHARED_UNIT;
    refuse(message, "%s", leniency_text(leniency));
    return true;
}

bool validate_stage_order(const struct st_context *ctx, unsigned mask, char message[MESSAGE_SIZE])
{
    if (glsl_last_vertex_stage(mask) > IR_STAGE_VERTEX && !(mask & BIT(IR_STAGE_VERTEX)))
        return refuse(message, "a tessellation or geometry shader needs a vertex shader");
    if (st_is_es(ctx) &&
        !(mask & BIT(IR_STAGE_TESS_CONTROL)) != !(mask & BIT(IR_STAGE_TESS_EVALUATION)))
        return refuse(message, "both tessellation shaders are needed, or neither");
    return true;
}

static const char *stage_text(enum ir_stage stage)
{
    return st_enum_name(stage_names[stage].shader_type);
}

/* The program of a stage must run all its own stages, and none of another's may lie between. */
static bool validate_program_of(struct st_executable *const *stages, enum ir_stage stage,
                                char message[MESSAGE_SIZE])
{
    const struct glsl_program *glsl = stages[stage]->glsl;
    if (!glsl->separable)
        return refuse(message, "the program for %s is no longer separable", stage_text(stage));
    for (unsigned other = __builtin_ctz(glsl->stage_mask); glsl->stage_mask >> other; other++) {
        bool owns = glsl->stage_mask & BIT(other);
        if (stages[other] != stages[stage] && (owns || stages[other]))
            return refuse(message,
                          owns ? "the program for %s has a %s too, which is not in use"
                               : "the program for %s has another's %s between its stages",
                          stage_text(stage), stage_text(other));
    }
    return true;
}

/* Only OpenGL ES asks for this. */
static bool validate_interfaces(struct st_executable *const *stages, unsigned mask,
                                char message[MESSAGE_SIZE])
{
    FOR_EACH_BIT (stage, mask & DRAW_STAGES) {
        int before = glsl_last_vertex_stage(mask & (BIT(stage) - 1));
        if (before < 0 || stages[before] == stages[stage])
            continue;
        const struct glsl_varying *single =
            glsl_find_mismatch(&stages[before]->glsl->stages[before].outputs,
                               &stages[stage]->glsl->stages[stage].inputs);
        if (single)
            return refuse(message, "%s and %s do not both declare `%s' alike", stage_text(before),
                          stage_text(stage), single->name);
    }
    return true;
}

bool validate_pipeline(const struct st_context *ctx, struct st_executable *const *stages,
                       unsigned mask, char message[MESSAGE_SIZE])
{
    if (!mask)
        return refuse(message, "the pipeline has no program for any stage");
    uint32_t counters = 0;
    FOR_EACH_BIT (stage, mask) {
        if (!validate_program_of(stages, stage, message))
            return false;
        counters +=
            stage == IR_STAGE_COMPUTE ? 0 : stages[stage]->glsl->stages[stage].counter_count;
    }
    if (counters > SHADER_MAX_COUNTERS)
        return refuse(message, "the stages use more than %d atomic counters", SHADER_MAX_COUNTERS);
    return !st_is_es(ctx) || validate_interfaces(stages, mask, message);
}

void gl_ValidateProgram(struct st_context *ctx, GLuint name)
{
    struct st_program *program = program_lookup(ctx, name);
    if (!program || !program_is_linked(program))
        return;
    struct st_executable *stages[GLSL_STAGE_COUNT];
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        stages[stage] = program->executable;
    char message[MESSAGE_SIZE];
    program->validated = validate_samplers(stages, program->executable->glsl->stage_mask, message);
    program_set_log(ctx, program, program->validated && *message ? "warning: " : "", message);
}

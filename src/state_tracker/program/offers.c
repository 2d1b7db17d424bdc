#include "program/offers.h"

#define NAMES(STAGE)                                                       \
    [IR_STAGE_##STAGE] = {GL_##STAGE##_SHADER,                             \
                          GL_##STAGE##_SHADER_BIT,                         \
                          GL_##STAGE##_SUBROUTINE,                         \
                          GL_##STAGE##_SUBROUTINE_UNIFORM,                 \
                          GL_REFERENCED_BY_##STAGE##_SHADER,               \
                          GL_UNIFORM_BLOCK_REFERENCED_BY_##STAGE##_SHADER, \
                          GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_##STAGE##_SHADER}

const struct stage_names stage_names[ST_SHADER_STAGE_COUNT] = {
    NAMES(VERTEX),   NAMES(TESS_CONTROL), NAMES(TESS_EVALUATION),
    NAMES(GEOMETRY), NAMES(FRAGMENT),     NAMES(COMPUTE),
};

bool offers_stage(const struct st_context *ctx, enum ir_stage stage)
{
    switch (stage) {
    case IR_STAGE_TESS_CONTROL:
    case IR_STAGE_TESS_EVALUATION:
        return st_version_at_least(ctx, 40, 32) || ST_HAS(ctx, ARB_tessellation_shader);
    case IR_STAGE_GEOMETRY:
        return st_version_at_least(ctx, 32, 32);
    case IR_STAGE_COMPUTE:
        return st_version_at_least(ctx, 43, 31) || ST_HAS(ctx, ARB_compute_shader);
    default:
        return true;
    }
}

int find_stage(const struct st_context *ctx, size_t member, GLenum name)
{
    for (int stage = 0; stage < ST_SHADER_STAGE_COUNT; stage++) {
        if (*(const GLenum *)((const char *)&stage_names[stage] + member) == name)
            return offers_stage(ctx, stage) ? stage : -1;
    }
    return -1;
}

int check_shader_type(struct st_context *ctx, GLenum type)
{
    int stage = FIND_STAGE(ctx, shader_type, type);
    if (stage < 0)
        st_error_enum(ctx, "shader type", type);
    return stage;
}

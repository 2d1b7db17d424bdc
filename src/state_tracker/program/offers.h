/* Which stages and which kinds of resource a context offers. */
#pragma once

#include "core/context.h"

/* GL's names for what each stage has. */
struct stage_names {
    GLenum shader_type;
    GLbitfield bit;
    GLenum subroutines, subroutine_uniforms; /* interfaces */
    GLenum references, references_block, references_counters;
};

extern const struct stage_names stage_names[ST_SHADER_STAGE_COUNT];

bool offers_stage(const struct st_context *ctx, enum ir_stage stage);
/* The offered stage for which the given member of its stage_names is `name`, or -1. */
#define FIND_STAGE(ctx, member, name) find_stage(ctx, offsetof(struct stage_names, member), name)
int find_stage(const struct st_context *ctx, size_t member, GLenum name);
/* -1 after raising the error. */
int check_shader_type(struct st_context *ctx, GLenum type);

static inline bool offers_separate_programs(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 41, 31) || ST_HAS(ctx, ARB_separate_shader_objects);
}

static inline bool offers_subroutines(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 40, 0) || ST_HAS(ctx, ARB_shader_subroutine);
}

static inline bool offers_counters(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 42, 31) || ST_HAS(ctx, ARB_shader_atomic_counters);
}

static inline bool offers_storage_blocks(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 43, 31) || ST_HAS(ctx, ARB_shader_storage_buffer_object);
}

static inline bool offers_enhanced_layouts(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 44, 0) || ST_HAS(ctx, ARB_enhanced_layouts);
}

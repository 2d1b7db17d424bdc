/* The rows of the state table that describe programs and their limits, and the subject's hooks. */
#include "core/state_table.h"
#include "program/arb_objects.h"
#include "program/current.h"

enum {
    MAX_COMBINED_COMPONENTS = SHADER_MAX_UNIFORM_COMPONENTS +
                              SHADER_MAX_UNIFORM_BLOCKS * (SHADER_MAX_UNIFORM_BLOCK_SIZE / 4),
};

static bool get_empty_list(struct st_context *ctx, GLenum name, unsigned element,
                           struct st_values *out)
{
    out->count = 0;
    return true;
}

#define SHADERS .gl = 20, .extensions = {ST_ARB_shader_objects}
#define ES2 .gl = 41, .es = 20, .extensions = {ST_ARB_ES2_compatibility}
#define BLOCKS .gl = 31, .es = 30, .extensions = {ST_ARB_uniform_buffer_object}
#define GEOMETRY .gl = 32, .es = 32
#define TESSELLATION .gl = 40, .es = 32, .extensions = {ST_ARB_tessellation_shader}
#define SUBROUTINES .gl = 40, .extensions = {ST_ARB_shader_subroutine}
#define COUNTERS .gl = 42, .extensions = {ST_ARB_shader_atomic_counters}
#define IMAGES .gl = 42, .extensions = {ST_ARB_shader_image_load_store}
#define STORAGE .gl = 43, .extensions = {ST_ARB_shader_storage_buffer_object}
#define COMPUTE .gl = 43, .es = 31, .extensions = {ST_ARB_compute_shader}
#define BINARIES \
    .gl = 41, .es = 30, .extensions = {ST_ARB_get_program_binary, ST_OES_get_program_binary}

/* The limits of a stage that came with or after uniform blocks. */
#define UNIFORM_LIMITS(STAGE, ...)                                                            \
    ST_CONSTANT(GL_MAX_##STAGE##_TEXTURE_IMAGE_UNITS, SHADER_MAX_TEXTURES, __VA_ARGS__),      \
        ST_CONSTANT(GL_MAX_##STAGE##_UNIFORM_COMPONENTS, SHADER_MAX_UNIFORM_COMPONENTS,       \
                    __VA_ARGS__),                                                             \
        ST_CONSTANT(GL_MAX_##STAGE##_UNIFORM_BLOCKS, SHADER_MAX_UNIFORM_BLOCKS, __VA_ARGS__), \
        ST_CONSTANT(GL_MAX_COMBINED_##STAGE##_UNIFORM_COMPONENTS, MAX_COMBINED_COMPONENTS,    \
                    __VA_ARGS__)
#define VARYING_LIMITS(STAGE, ...)                                                              \
    ST_CONSTANT(GL_MAX_##STAGE##_INPUT_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS, __VA_ARGS__), \
        ST_CONSTANT(GL_MAX_##STAGE##_OUTPUT_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS,          \
                    __VA_ARGS__)
#define MEMORY_LIMITS(STAGE, es_version)                                                           \
    ST_CONSTANT(GL_MAX_##STAGE##_ATOMIC_COUNTERS, SHADER_MAX_COUNTERS, COUNTERS,                   \
                .es = es_version),                                                                 \
        ST_CONSTANT(GL_MAX_##STAGE##_ATOMIC_COUNTER_BUFFERS, SHADER_MAX_COUNTER_BUFFERS, COUNTERS, \
                    .es = es_version),                                                             \
        ST_CONSTANT(GL_MAX_##STAGE##_IMAGE_UNIFORMS, SHADER_MAX_IMAGES, IMAGES, .es = es_version), \
        ST_CONSTANT(GL_MAX_##STAGE##_SHADER_STORAGE_BLOCKS, SHADER_MAX_STORAGE_BLOCKS, STORAGE,    \
                    .es = es_version)
#define PER_AXIS(name, value)                                                             \
    {                                                                                     \
        name, ST_TYPE_DOUBLE, ST_STATE_CONSTANT | ST_STATE_INDEXED | ST_STATE_INDEX_ONLY, \
            .count = 1, .elements = 3, .initial = {value}, COMPUTE                        \
    }

static const struct st_state rows[] = {
    ST_VALUE(GL_CURRENT_PROGRAM, OBJECT, program.current, SHADERS, .es = 20),
    ST_VALUE(GL_PROGRAM_PIPELINE_BINDING, OBJECT, program.pipeline, .gl = 41, .es = 31,
             .extensions = {ST_ARB_separate_shader_objects}),
    ST_CONSTANT(GL_MAX_UNIFORM_LOCATIONS, SHADER_MAX_UNIFORM_LOCATIONS, .gl = 43, .es = 31,
                .extensions = {ST_ARB_explicit_uniform_location}),
    ST_CONSTANT(GL_MAX_VERTEX_ATTRIBS, SHADER_MAX_VERTEX_ATTRIBS, .es = 20),
    ST_CONSTANT(GL_MAX_TEXTURE_COORDS, SHADER_MAX_TEXTURE_COORDS, .legacy = true),
    ST_CONSTANT(GL_MAX_TEXTURE_IMAGE_UNITS, SHADER_MAX_TEXTURES, .es = 20),
    ST_CONSTANT(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, SHADER_MAX_TEXTURES, SHADERS, .es = 20),
    ST_CONSTANT(GL_MAX_VERTEX_UNIFORM_COMPONENTS, SHADER_MAX_UNIFORM_COMPONENTS, SHADERS, .es = 30),
    ST_CONSTANT(GL_MAX_FRAGMENT_UNIFORM_COMPONENTS, SHADER_MAX_UNIFORM_COMPONENTS, SHADERS,
                .es = 30),
    ST_CONSTANT(GL_MAX_VARYING_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS, SHADERS, .es = 30),
    ST_CONSTANT(GL_MAX_VERTEX_OUTPUT_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS, .gl = 32, .es = 30),
    ST_CONSTANT(GL_MAX_FRAGMENT_INPUT_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS, .gl = 32,
                .es = 30),
    ST_CONSTANT(GL_MIN_PROGRAM_TEXEL_OFFSET, SHADER_MIN_TEXEL_OFFSET, .gl = 30, .es = 30),
    ST_CONSTANT(GL_MAX_PROGRAM_TEXEL_OFFSET, SHADER_MAX_TEXEL_OFFSET, .gl = 30, .es = 30),
    ST_CONSTANT(GL_MIN_PROGRAM_TEXTURE_GATHER_OFFSET, SHADER_MIN_GATHER_OFFSET, .gl = 40, .es = 31,
                .extensions = {ST_ARB_texture_gather}),
    ST_CONSTANT(GL_MAX_PROGRAM_TEXTURE_GATHER_OFFSET, SHADER_MAX_GATHER_OFFSET, .gl = 40, .es = 31,
                .extensions = {ST_ARB_texture_gather}),
    ST_CONSTANT(GL_MAX_PROGRAM_TEXTURE_GATHER_COMPONENTS_ARB, 4,
                .extensions = {ST_ARB_texture_gather}),

    ST_CONSTANT(GL_MAX_VERTEX_UNIFORM_VECTORS, SHADER_MAX_UNIFORM_COMPONENTS >> 2, ES2),
    ST_CONSTANT(GL_MAX_FRAGMENT_UNIFORM_VECTORS, SHADER_MAX_UNIFORM_COMPONENTS >> 2, ES2),
    ST_CONSTANT(GL_MAX_VARYING_VECTORS, SHADER_MAX_VARYING_COMPONENTS >> 2, ES2),
    ST_CONSTANT(GL_SHADER_COMPILER, GL_TRUE, ES2),
    ST_CONSTANT(GL_NUM_SHADER_BINARY_FORMATS, 0, ES2),
    ST_COMPUTED(GL_SHADER_BINARY_FORMATS, ENUM, 1, get_empty_list, ES2),
    ST_CONSTANT(GL_NUM_PROGRAM_BINARY_FORMATS, 1, BINARIES),
    ST_CONSTANT(GL_PROGRAM_BINARY_FORMATS, PROGRAM_BINARY_FORMAT, BINARIES),

    ST_CONSTANT(GL_MAX_VERTEX_UNIFORM_BLOCKS, SHADER_MAX_UNIFORM_BLOCKS, BLOCKS),
    ST_CONSTANT(GL_MAX_FRAGMENT_UNIFORM_BLOCKS, SHADER_MAX_UNIFORM_BLOCKS, BLOCKS),
    ST_CONSTANT(GL_MAX_COMBINED_UNIFORM_BLOCKS, SHADER_MAX_COMBINED_UNIFORM_BLOCKS, BLOCKS),
    ST_CONSTANT(GL_MAX_UNIFORM_BLOCK_SIZE, SHADER_MAX_UNIFORM_BLOCK_SIZE, BLOCKS),
    ST_CONSTANT(GL_MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS, MAX_COMBINED_COMPONENTS, BLOCKS),
    ST_CONSTANT(GL_MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS, MAX_COMBINED_COMPONENTS, BLOCKS),

    UNIFORM_LIMITS(GEOMETRY, GEOMETRY),
    VARYING_LIMITS(GEOMETRY, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_OUTPUT_VERTICES, SHADER_MAX_GEOMETRY_OUTPUT_VERTICES, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS,
                SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_SHADER_INVOCATIONS, SHADER_MAX_GEOMETRY_INVOCATIONS, .gl = 40,
                .es = 32, .extensions = {ST_ARB_gpu_shader5}),

    UNIFORM_LIMITS(TESS_CONTROL, TESSELLATION),
    VARYING_LIMITS(TESS_CONTROL, TESSELLATION),
    UNIFORM_LIMITS(TESS_EVALUATION, TESSELLATION),
    VARYING_LIMITS(TESS_EVALUATION, TESSELLATION),
    ST_CONSTANT(GL_MAX_TESS_PATCH_COMPONENTS, SHADER_MAX_PATCH_COMPONENTS, TESSELLATION),
    ST_CONSTANT(GL_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS,
                SHADER_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS, TESSELLATION),

    UNIFORM_LIMITS(COMPUTE, COMPUTE),
    ST_CONSTANT(GL_MAX_COMPUTE_SHARED_MEMORY_SIZE, SHADER_MAX_SHARED_BYTES, COMPUTE),
    ST_CONSTANT(GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS, SHADER_MAX_GROUP_SIZE, COMPUTE),
    PER_AXIS(GL_MAX_COMPUTE_WORK_GROUP_SIZE, SHADER_MAX_GROUP_SIZE),
    PER_AXIS(GL_MAX_COMPUTE_WORK_GROUP_COUNT, SHADER_MAX_GROUP_COUNT),

    ST_CONSTANT(GL_MAX_SUBROUTINES, SHADER_MAX_SUBROUTINES, SUBROUTINES),
    ST_CONSTANT(GL_MAX_SUBROUTINE_UNIFORM_LOCATIONS, SHADER_MAX_SUBROUTINE_LOCATIONS, SUBROUTINES),

    MEMORY_LIMITS(VERTEX, 31),
    MEMORY_LIMITS(TESS_CONTROL, 32),
    MEMORY_LIMITS(TESS_EVALUATION, 32),
    MEMORY_LIMITS(GEOMETRY, 32),
    MEMORY_LIMITS(FRAGMENT, 31),
    MEMORY_LIMITS(COMPUTE, 31),
    ST_CONSTANT(GL_MAX_COMBINED_ATOMIC_COUNTERS, SHADER_MAX_COUNTERS, COUNTERS, .es = 31),
    ST_CONSTANT(GL_MAX_COMBINED_ATOMIC_COUNTER_BUFFERS, SHADER_MAX_COMBINED_COUNTER_BUFFERS,
                COUNTERS, .es = 31),
    ST_CONSTANT(GL_MAX_ATOMIC_COUNTER_BUFFER_SIZE, SHADER_MAX_COUNTER_BUFFER_SIZE, COUNTERS,
                .es = 31),
    ST_CONSTANT(GL_MAX_COMBINED_IMAGE_UNIFORMS, SHADER_MAX_COMBINED_IMAGES, IMAGES, .es = 31),
    ST_CONSTANT(GL_MAX_COMBINED_SHADER_STORAGE_BLOCKS, SHADER_MAX_COMBINED_STORAGE_BLOCKS, STORAGE,
                .es = 31),
    ST_CONSTANT(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, SHADER_MAX_STORAGE_BLOCK_SIZE, STORAGE, .es = 31),
    ST_CONSTANT(
        GL_MAX_COMBINED_SHADER_OUTPUT_RESOURCES, SHADER_MAX_OUTPUT_RESOURCES, .gl = 42, .es = 31,
        .extensions = {ST_ARB_shader_image_load_store, ST_ARB_shader_storage_buffer_object}),

    ST_ENABLE(GL_VERTEX_PROGRAM_ARB, program.arb[ST_ARB_TARGET_VERTEX].enabled,
              .extensions = {ST_ARB_vertex_program}, .dirty = ST_DIRTY_PROGRAM),
    ST_ENABLE(GL_FRAGMENT_PROGRAM_ARB, program.arb[ST_ARB_TARGET_FRAGMENT].enabled,
              .extensions = {ST_ARB_fragment_program}, .dirty = ST_DIRTY_PROGRAM),
    ST_VALUE(GL_PROGRAM_ERROR_POSITION_ARB, INT, program.arb_error_position, .initial = {-1},
             .extensions = {ST_ARB_vertex_program, ST_ARB_fragment_program}),
};

static bool init_shared(struct st_context *ctx)
{
    struct st_arb_program **defaults = ctx->shared->program.arb_defaults;
    for (unsigned i = 0; i < ST_ARB_TARGET_COUNT; i++) {
        defaults[i] = arb_object_create(i, 0);
        if (!defaults[i])
            return false;
    }
    return true;
}

static void destroy_shared(struct st_context *ctx)
{
    for (unsigned i = 0; i < ST_ARB_TARGET_COUNT; i++)
        st_release(ctx->shared->program.arb_defaults[i]);
}

static bool init(struct st_context *ctx)
{
    for (unsigned i = 0; i < ST_ARB_TARGET_COUNT; i++)
        ctx->program.arb[i].bound = st_retain(ctx->shared->program.arb_defaults[i]);
    return true;
}

static void destroy(struct st_context *ctx)
{
    pipelines_destroy(ctx);
    if (ctx->program.current)
        program_make_current(ctx, NULL);
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++)
        free(ctx->program.subroutines[stage]);
    for (unsigned i = 0; i < ARRAY_SIZE(ctx->program.last_found); i++)
        ST_ASSIGN(ctx->program.last_found[i], NULL);
    for (unsigned i = 0; i < ST_ARB_TARGET_COUNT; i++) {
        st_release(ctx->program.arb[i].bound);
        st_release(ctx->program.arb[i].running);
        free(ctx->program.arb[i].env);
    }
}

const struct st_subject st_program_subject = {
    ST_ROWS(rows),
    .init = init,
    .destroy = destroy,
    .init_shared = init_shared,
    .destroy_shared = destroy_shared,
};

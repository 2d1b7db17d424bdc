/* The rows of the state table that describe programs and their limits, and the subject's hooks. */
#include "core/state_table.h"
#include "program/arb_objects.h"
#include "program/objects.h"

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
#define BINARIES \
    .gl = 41, .es = 30, .extensions = {ST_ARB_get_program_binary, ST_OES_get_program_binary}

static const struct st_state rows[] = {
    ST_VALUE(GL_CURRENT_PROGRAM, OBJECT, program.current, SHADERS, .es = 20),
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

    ST_CONSTANT(GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS, SHADER_MAX_TEXTURES, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_UNIFORM_COMPONENTS, SHADER_MAX_UNIFORM_COMPONENTS, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_UNIFORM_BLOCKS, SHADER_MAX_UNIFORM_BLOCKS, GEOMETRY),
    ST_CONSTANT(GL_MAX_COMBINED_GEOMETRY_UNIFORM_COMPONENTS, MAX_COMBINED_COMPONENTS, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_INPUT_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_OUTPUT_COMPONENTS, SHADER_MAX_VARYING_COMPONENTS, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_OUTPUT_VERTICES, SHADER_MAX_GEOMETRY_OUTPUT_VERTICES, GEOMETRY),
    ST_CONSTANT(GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS,
                SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, GEOMETRY),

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
    if (ctx->program.current)
        program_make_current(ctx, NULL);
    for (unsigned i = 0; i < ARRAY_SIZE(ctx->program.last_found); i++)
        st_release(ctx->program.last_found[i]);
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

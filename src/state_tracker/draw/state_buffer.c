/* Keeps the state buffers up to date, and derives the matrices that go into them. */
#include "draw/state_values.h"
#include "draw/variant.h"

#define LIT (ST_DIRTY_LIGHTING | ST_DIRTY_MATERIAL)
#define CLAMPED (ST_DIRTY_COLOR_CLAMP | ST_DIRTY_FRAMEBUFFER)

static const uint32_t dirty_bits[ST_STATE_KIND_COUNT] = {
    [SHADER_STATE_MODELVIEW_MATRIX] = ST_DIRTY_MODELVIEW,
    [SHADER_STATE_PROJECTION_MATRIX] = ST_DIRTY_PROJECTION,
    [SHADER_STATE_MVP_MATRIX] = ST_DIRTY_MODELVIEW | ST_DIRTY_PROJECTION,
    [SHADER_STATE_TEXTURE_MATRIX] = ST_DIRTY_TEXTURE_MATRIX,
    [SHADER_STATE_PROGRAM_MATRIX] = ST_DIRTY_PROGRAM_MATRIX,
    [SHADER_STATE_NORMAL_MATRIX] = ST_DIRTY_MODELVIEW,
    [SHADER_STATE_NORMAL_SCALE] = ST_DIRTY_MODELVIEW,
    [SHADER_STATE_DEPTH_RANGE] = ST_DIRTY_VIEWPORT,
    [SHADER_STATE_CLIP_PLANE] = ST_DIRTY_CLIP_PLANES,
    [SHADER_STATE_POINT_SIZE] = ST_DIRTY_POINT,
    [SHADER_STATE_POINT_ATTENUATION] = ST_DIRTY_POINT,
    [SHADER_STATE_MATERIAL] = ST_DIRTY_MATERIAL,
    [SHADER_STATE_LIGHT] = ST_DIRTY_LIGHTING,
    [SHADER_STATE_LIGHT_MODEL_AMBIENT] = ST_DIRTY_LIGHTING,
    [SHADER_STATE_SCENE_COLOR] = LIT,
    [SHADER_STATE_FRONT_LIGHT_PRODUCT] = LIT,
    [SHADER_STATE_BACK_LIGHT_PRODUCT] = LIT,
    [SHADER_STATE_TEXTURE_ENV_COLOR] = ST_DIRTY_TEXTURE_ENV | CLAMPED,
    [SHADER_STATE_EYE_PLANE] = ST_DIRTY_TEXGEN,
    [SHADER_STATE_OBJECT_PLANE] = ST_DIRTY_TEXGEN,
    [SHADER_STATE_FOG_COLOR] = ST_DIRTY_FOG | CLAMPED,
    [SHADER_STATE_FOG_PARAMETERS] = ST_DIRTY_FOG,
    [SHADER_STATE_FRAMEBUFFER_SIZE] = ST_DIRTY_FRAMEBUFFER,
    [SHADER_STATE_PROGRAM_ENV] = ST_DIRTY_UNIFORMS | ST_DIRTY_PROGRAM,
    [SHADER_STATE_PROGRAM_LOCAL] = ST_DIRTY_UNIFORMS | ST_DIRTY_PROGRAM,
    [ST_STATE_CURRENT_ATTRIB] = ST_DIRTY_CURRENT_ATTRIBS,
    [ST_STATE_AMBIENT_LIGHT] = ST_DIRTY_LIGHTING,
    [ST_STATE_BASE_COLOR] = LIT,
    [ST_STATE_LIGHT_PLACE] = ST_DIRTY_LIGHTING,
    [ST_STATE_SPOT_AXIS] = ST_DIRTY_LIGHTING,
    [ST_STATE_FOG_FACTORS] = ST_DIRTY_FOG,
    [ST_STATE_ALPHA_REFERENCE] = ST_DIRTY_ALPHA_TEST | CLAMPED,
};

uint64_t state_values_dirty_bits(const struct shader_state *state, uint32_t count)
{
    uint64_t bits = 0;
    for (uint32_t i = 0; i < count; i++)
        bits |= dirty_bits[state[i].kind];
    return bits;
}

static st_vec4 rotate_xyz(st_vec4 v)
{
    return (st_vec4){v[1], v[2], v[0], v[3]};
}

static st_vec4 cross(st_vec4 a, st_vec4 b)
{
    return rotate_xyz(a * rotate_xyz(b) - rotate_xyz(a) * b);
}

/* Normals are transformed as planes are (section 2.11.3 of OpenGL 2.1). */
static void derive_normal_matrix(const struct st_matrix *modelview, st_vec4 normal[3])
{
    const st_vec4 *columns = (const st_vec4 *)modelview->m;
    const st_vec4 cofactors[3] = {cross(columns[1], columns[2]), cross(columns[2], columns[0]),
                                  cross(columns[0], columns[1])};
    st_vec4 terms = columns[0] * cofactors[0];
    float determinant = terms[0] + terms[1] + terms[2];
    bool affine = columns[0][3] == 0 && columns[1][3] == 0 && columns[2][3] == 0;
    if (affine && determinant != 0) {
        for (unsigned i = 0; i < 3; i++)
            normal[i] = cofactors[i] / determinant;
        return;
    }
    struct st_matrix inverse;
    st_matrix_invert(&inverse, modelview);
    st_matrix_transpose(&inverse, &inverse);
    memcpy(normal, inverse.m, 3 * sizeof *normal);
}

const st_vec4 *state_normal_matrix(struct st_context *ctx)
{
    struct st_derived_matrices *derived = &ctx->draw.matrices;
    if (!derived->normal_valid)
        derive_normal_matrix(&ctx->transform.modelview.top, derived->normal);
    derived->normal_valid = true;
    return derived->normal;
}

static const struct st_matrix *plain_matrix(struct st_context *ctx, struct shader_state state)
{
    const struct st_transform_state *transform = &ctx->transform;
    struct st_derived_matrices *derived = &ctx->draw.matrices;
    switch (state.kind) {
    case SHADER_STATE_MODELVIEW_MATRIX:
        return &transform->modelview.top;
    case SHADER_STATE_PROJECTION_MATRIX:
        return &transform->projection.top;
    case SHADER_STATE_TEXTURE_MATRIX:
        return &transform->texture[state.index].top;
    case SHADER_STATE_PROGRAM_MATRIX:
        return &transform->program[state.index].top;
    default:
        if (!derived->mvp_valid)
            st_matrix_multiply(&derived->mvp, &transform->projection.top,
                               &transform->modelview.top);
        derived->mvp_valid = true;
        return &derived->mvp;
    }
}

/* `scratch` holds the result, if it has to be computed. */
static const st_vec4 *matrix_columns(struct st_context *ctx, struct shader_state state,
                                     struct st_matrix *scratch)
{
    if (state.kind == SHADER_STATE_NORMAL_MATRIX)
        return state_normal_matrix(ctx);
    const struct st_matrix *matrix = plain_matrix(ctx, state);
    if (state.modifiers & SHADER_MATRIX_INVERSE) {
        st_matrix_invert(scratch, matrix);
        matrix = scratch;
    }
    if (state.modifiers & SHADER_MATRIX_TRANSPOSE) {
        st_matrix_transpose(scratch, matrix);
        matrix = scratch;
    }
    return (const st_vec4 *)matrix->m;
}

static uint32_t matrix_identity(struct shader_state state)
{
    return state.kind | state.modifiers << 8 | (uint32_t)state.index << 16;
}

static void refresh(struct st_context *ctx, enum ir_stage stage, uint32_t dirty)
{
    typedef uint64_t bits __attribute__((vector_size(16)));
    const struct shader_variant *variant = ctx->draw.stages[stage].variant;
    st_vec4 *values = ctx->draw.stages[stage].constants.items;
    struct st_matrix scratch;
    const st_vec4 *columns = NULL;
    uint32_t matrix = 0;
    bits changes = {0};
    for (uint32_t i = 0; i < variant->state_count; i++) {
        struct shader_state state = variant->state[i];
        if (!(dirty_bits[state.kind] & dirty))
            continue;
        bool is_column = state.kind <= SHADER_STATE_NORMAL_MATRIX;
        if (is_column && (!columns || matrix != matrix_identity(state))) {
            matrix = matrix_identity(state);
            columns = matrix_columns(ctx, state, &scratch);
        }
        st_vec4 value = is_column ? columns[state.part] : state_value(ctx, stage, state);
        changes |= (bits)value ^ (bits)values[i];
        values[i] = value;
    }
    if (changes[0] | changes[1])
        ctx->pipe_state.dirty |= PIPE_DIRTY_CONSTANTS << stage;
}

void state_values_load(struct st_context *ctx, enum ir_stage stage)
{
    const struct st_draw_stage *bound = &ctx->draw.stages[stage];
    uint32_t size = bound->variant->state_count * sizeof(st_vec4);
    ctx->pipe_state.constants[stage][SHADER_BUFFER_STATE] =
        (struct pipe_constant_buffer){.user = bound->constants.items, .size = size};
    ctx->pipe_state.dirty |= PIPE_DIRTY_CONSTANTS << stage;
    if (size)
        memset(bound->constants.items, 0, size);
    refresh(ctx, stage, UINT32_MAX);
}

void state_values_update(struct st_context *ctx)
{
    uint32_t dirty = ctx->dirty;
    if (dirty & ST_DIRTY_CURRENT_ATTRIBS && ctx->fixed.lighting.color_material)
        dirty |= ST_DIRTY_MATERIAL;
    FOR_EACH_BIT (stage, ctx->draw.bound_stages)
        if (ctx->draw.stages[stage].variant->state_dirty & dirty)
            refresh(ctx, stage, dirty);
}

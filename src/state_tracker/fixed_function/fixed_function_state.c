/* Fixed function's rows of the state table, and its initial state. */
#include "core/state_table.h"
#include "fixed_function/evaluator.h"
#include "fixed_function/fixed_function.h"

#define LIGHTING .legacy = true, .attrib = GL_LIGHTING_BIT, .dirty = ST_DIRTY_LIGHTING
#define MATERIAL .legacy = true, .attrib = GL_LIGHTING_BIT, .dirty = ST_DIRTY_MATERIAL
#define NORMALS .legacy = true, .attrib = GL_TRANSFORM_BIT, .dirty = ST_DIRTY_LIGHTING
#define FOG .legacy = true, .attrib = GL_FOG_BIT, .dirty = ST_DIRTY_FOG
#define TEXGEN .legacy = true, .attrib = GL_TEXTURE_BIT, .dirty = ST_DIRTY_TEXGEN
#define EVALUATORS .legacy = true, .attrib = GL_EVAL_BIT
#define TEXGEN_ENABLE(name, coord)                                                                 \
    ST_ENABLE_BITS(name, fixed.texgen_enables[coord], 0, ST_MAX_TEXTURE_COORDS, ST_STATE_PER_UNIT, \
                   TEXGEN)

void fixed_query_color(struct st_context *ctx, const float color[4], float out[4])
{
    bool clamp = st_returns_clamped_colors(ctx);
    for (unsigned i = 0; i < 4; i++)
        out[i] = clamp ? CLAMP(color[i], 0, 1) : color[i];
}

static bool get_fog_color(struct st_context *ctx, GLenum name, unsigned element,
                          struct st_values *out)
{
    float color[4];
    fixed_query_color(ctx, ctx->fixed.fog.color, color);
    for (unsigned i = 0; i < 4; i++)
        out->values[i] = color[i];
    return true;
}

static const struct st_state rows[] = {
    /* This stores the tracked materials, so it must be restored before they are. */
    ST_ENABLE(GL_COLOR_MATERIAL, fixed.lighting.color_material, MATERIAL,
              .enable = fixed_enable_color_material),
    {.type = ST_TYPE_BYTES,
     .offset = offsetof(struct st_context, vertex.current[ST_ATTRIB_MATERIAL0]),
     .count = ST_MATERIAL_COUNT * sizeof(union pipe_color),
     MATERIAL},
    ST_VALUE(GL_COLOR_MATERIAL_FACE, ENUM, fixed.lighting.color_material_face, MATERIAL,
             .initial = {GL_FRONT_AND_BACK}),
    ST_VALUE(GL_COLOR_MATERIAL_PARAMETER, ENUM, fixed.lighting.color_material_mode, MATERIAL,
             .initial = {GL_AMBIENT_AND_DIFFUSE}),
    ST_ENABLE(GL_LIGHTING, fixed.lighting.enabled, LIGHTING),
    ST_ENABLE_BITS(GL_LIGHT0, fixed.lighting.light_enables, 0, ST_MAX_LIGHTS, ST_STATE_SERIES,
                   LIGHTING),
    ST_SAVED(fixed.lighting.lights, LIGHTING),
    ST_VALUE(GL_LIGHT_MODEL_AMBIENT, NORMALIZED, fixed.lighting.ambient, LIGHTING,
             .initial = {0.2, 0.2, 0.2, 1}),
    ST_VALUE(GL_LIGHT_MODEL_LOCAL_VIEWER, BOOL, fixed.lighting.local_viewer, LIGHTING),
    ST_VALUE(GL_LIGHT_MODEL_TWO_SIDE, BOOL, fixed.lighting.two_sided, LIGHTING),
    ST_VALUE(GL_LIGHT_MODEL_COLOR_CONTROL, ENUM, fixed.lighting.color_control, LIGHTING,
             .initial = {GL_SINGLE_COLOR}),
    ST_ENABLE(GL_NORMALIZE, fixed.lighting.normalize, NORMALS),
    ST_ENABLE(GL_RESCALE_NORMAL, fixed.lighting.rescale_normal, NORMALS),
    ST_ENABLE(GL_VERTEX_PROGRAM_TWO_SIDE, fixed.lighting.program_two_sided, .legacy = true,
              .dirty = ST_DIRTY_LIGHTING),
    ST_CONSTANT(GL_MAX_LIGHTS, ST_MAX_LIGHTS, .legacy = true),

    ST_ENABLE(GL_FOG, fixed.fog.enabled, FOG),
    ST_ENABLE(GL_COLOR_SUM, fixed.fog.color_sum, FOG),
    ST_VALUE(GL_FOG_MODE, ENUM, fixed.fog.mode, FOG, .initial = {GL_EXP}),
    ST_VALUE(GL_FOG_COORD_SRC, ENUM, fixed.fog.source, FOG, .initial = {GL_FRAGMENT_DEPTH}),
    ST_VALUE(GL_FOG_COLOR, NORMALIZED, fixed.fog.color, FOG, .get = get_fog_color),
    ST_VALUE(GL_FOG_INDEX, FLOAT, fixed.fog.index, FOG),
    ST_VALUE(GL_FOG_DENSITY, FLOAT, fixed.fog.density, FOG, .initial = {1}),
    ST_VALUE(GL_FOG_START, FLOAT, fixed.fog.start, FOG),
    ST_VALUE(GL_FOG_END, FLOAT, fixed.fog.end, FOG, .initial = {1}),

    TEXGEN_ENABLE(GL_TEXTURE_GEN_S, 0),
    TEXGEN_ENABLE(GL_TEXTURE_GEN_T, 1),
    TEXGEN_ENABLE(GL_TEXTURE_GEN_R, 2),
    TEXGEN_ENABLE(GL_TEXTURE_GEN_Q, 3),
    ST_SAVED(fixed.texgen, TEXGEN),

    ST_ENABLE_BITS(GL_MAP1_COLOR_4, fixed.evaluators.enables[0], 0, ST_MAP_COUNT, ST_STATE_SERIES,
                   EVALUATORS),
    ST_ENABLE_BITS(GL_MAP2_COLOR_4, fixed.evaluators.enables[1], 0, ST_MAP_COUNT, ST_STATE_SERIES,
                   EVALUATORS),
    ST_ENABLE(GL_AUTO_NORMAL, fixed.evaluators.auto_normal, EVALUATORS),
    ST_VALUE(GL_MAP1_GRID_SEGMENTS, INT, fixed.evaluators.grid1_segments, EVALUATORS,
             .initial = {1}),
    ST_VALUE(GL_MAP2_GRID_SEGMENTS, INT, fixed.evaluators.grid2_segments, EVALUATORS,
             .initial = {1, 1}),
    ST_VALUE(GL_MAP1_GRID_DOMAIN, FLOAT, fixed.evaluators.grid1_domain, EVALUATORS,
             .initial = {0, 1}),
    ST_VALUE(GL_MAP2_GRID_DOMAIN, FLOAT, fixed.evaluators.grid2_domain, EVALUATORS,
             .initial = {0, 1, 0, 1}),
    ST_CONSTANT(GL_MAX_EVAL_ORDER, ST_MAX_EVAL_ORDER, .legacy = true),
};

static void init_lighting(struct st_context *ctx)
{
    static const union pipe_color materials[ST_MATERIAL_PROPERTY_COUNT] = {
        [ST_MATERIAL_AMBIENT] = {{0.2f, 0.2f, 0.2f, 1}},
        [ST_MATERIAL_DIFFUSE] = {{0.8f, 0.8f, 0.8f, 1}},
        [ST_MATERIAL_SPECULAR] = {{0, 0, 0, 1}},
        [ST_MATERIAL_EMISSION] = {{0, 0, 0, 1}},
        [ST_MATERIAL_SHININESS] = {{0, 0, 0, 1}},
        [ST_MATERIAL_INDEXES] = {{0, 1, 1, 1}},
    };
    for (unsigned i = 0; i < ST_MATERIAL_COUNT; i++)
        ctx->vertex.current[ST_ATTRIB_MATERIAL0 + i] = materials[i / 2];
    for (unsigned i = 0; i < ST_MAX_LIGHTS; i++) {
        float on = i == 0;
        ctx->fixed.lighting.lights[i] = (struct st_light){
            .colors = {{0, 0, 0, 1}, {on, on, on, 1}, {on, on, on, 1}},
            .position = {0, 0, 1, 0},
            .spot_direction = {0, 0, -1},
            .spot_cutoff = 180,
            .spot_cosine = -1,
            .attenuation = {1, 0, 0},
        };
    }
}

static bool init(struct st_context *ctx)
{
    static const struct st_texgen texgen = {
        .modes = {GL_EYE_LINEAR, GL_EYE_LINEAR, GL_EYE_LINEAR, GL_EYE_LINEAR},
        .object_planes = {{1, 0, 0, 0}, {0, 1, 0, 0}},
        .eye_planes = {{1, 0, 0, 0}, {0, 1, 0, 0}},
    };
    static const struct st_texture_env env = {
        .mode = GL_MODULATE,
        .functions = {GL_MODULATE, GL_MODULATE},
        .sources = {{GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT}, {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT}},
        .operands = {{GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA},
                     {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA}},
        .scales = {1, 1},
    };
    init_lighting(ctx);
    for (unsigned i = 0; i < ARRAY_SIZE(ctx->fixed.texgen); i++)
        ctx->fixed.texgen[i] = texgen;
    for (unsigned i = 0; i < ARRAY_SIZE(ctx->fixed.env); i++)
        ctx->fixed.env[i] = env;
    evaluators_init(&ctx->fixed.evaluators);
    return true;
}

static void destroy(struct st_context *ctx)
{
    evaluators_destroy(&ctx->fixed.evaluators);
}

const struct st_subject st_fixed_function_subject = {ST_ROWS(rows), .init = init,
                                                     .destroy = destroy};

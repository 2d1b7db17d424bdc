/* Derives the keys of the fixed-function vertex and primitive shaders from GL state. */
#include "fixed_function/fixed_function.h"

#include "framebuffer/framebuffer.h"

static bool is_black(const float color[3])
{
    return color[0] == 0 && color[1] == 0 && color[2] == 0;
}

static bool may_show_highlights(const struct st_context *ctx, const struct st_vertex_key *key)
{
    unsigned changeable = key->varying_materials | fixed_tracked_materials(ctx);
    for (unsigned face = 0; face <= key->two_sided; face++)
        if (changeable & BIT(ST_MATERIAL(ST_MATERIAL_SPECULAR, face)) ||
            !is_black(fixed_material(ctx, ST_MATERIAL_SPECULAR, face)))
            return true;
    return key->index_mode;
}

static void describe_lights(const struct st_context *ctx, struct st_vertex_key *key)
{
    bool highlights = may_show_highlights(ctx, key);
    struct st_light_masks *masks = &key->lights;
    masks->enabled = ctx->fixed.lighting.light_enables;
    FOR_EACH_BIT (i, masks->enabled) {
        const struct st_light *light = &ctx->fixed.lighting.lights[i];
        const float *terms = light->attenuation;
        bool positional = light->position[3] != 0;
        masks->positional |= positional << i;
        masks->attenuated |= (positional && (terms[0] != 1 || terms[1] != 0 || terms[2] != 0)) << i;
        masks->spot |= (light->spot_cutoff != 180) << i;
        masks->specular |= (highlights && !is_black(light->colors[SHADER_LIGHT_SPECULAR])) << i;
    }
}

static void describe_lighting(const struct st_context *ctx, const uint8_t *needed,
                              struct st_vertex_key *key)
{
    const struct st_lighting *lighting = &ctx->fixed.lighting;
    unsigned tracked = fixed_tracked_materials(ctx);
    key->lighting = true;
    key->two_sided = lighting->two_sided &&
                     (needed[SHADER_SLOT_BACK_COLOR] || needed[SHADER_SLOT_BACK_SECONDARY_COLOR]);
    key->separate_specular = lighting->color_control == GL_SEPARATE_SPECULAR_COLOR;
    key->varying_materials = ctx->draw.shape.attribs >> ST_ATTRIB_MATERIAL0 & ~tracked;
    if (key->varying_inputs & BIT(SHADER_INPUT_COLOR))
        key->color_materials = tracked;
    describe_lights(ctx, key);
    key->local_viewer = lighting->local_viewer && key->lights.specular;
}

static enum st_texgen_mode texgen_mode(GLenum mode)
{
    switch (mode) {
    case GL_OBJECT_LINEAR:
        return ST_TEXGEN_OBJECT;
    case GL_EYE_LINEAR:
        return ST_TEXGEN_EYE;
    case GL_SPHERE_MAP:
        return ST_TEXGEN_SPHERE;
    case GL_REFLECTION_MAP:
        return ST_TEXGEN_REFLECTION;
    default:
        return ST_TEXGEN_NORMAL;
    }
}

/* Returns whether the coordinates depend on the normal. */
static bool describe_texture_coordinates(const struct st_context *ctx, unsigned unit,
                                         struct st_vertex_key *key)
{
    bool uses_normal = false;
    key->texcoord_outputs |= BIT(unit);
    key->texture_matrices |= !st_matrix_is_identity(&ctx->transform.texture[unit].top) << unit;
    for (unsigned coord = 0; coord < 4; coord++) {
        if (ctx->fixed.texgen_enables[coord] & BIT(unit))
            key->texgen[unit][coord] = texgen_mode(ctx->fixed.texgen[unit].modes[coord]);
        uses_normal |= key->texgen[unit][coord] >= ST_TEXGEN_SPHERE;
    }
    return uses_normal;
}

static void describe_points(const struct st_context *ctx, struct st_vertex_key *key)
{
    const struct st_point_state *point = &ctx->point;
    const float *terms = point->attenuation;
    key->point_attenuation = terms[0] != 1 || terms[1] != 0 || terms[2] != 0;
    key->point_fade = ctx->draw.kind == ST_DRAW_POINTS && draw_is_multisampled(ctx) &&
                      (key->point_attenuation || point->size < point->fade_threshold);
}

void fixed_vertex_key(const struct st_context *ctx, const struct st_vertex_needs *needs,
                      struct st_vertex_key *key)
{
    const struct st_lighting *lighting = &ctx->fixed.lighting;
    const uint8_t *needed = needs->inputs;
    key->varying_inputs = ctx->draw.shape.attribs & (BIT(SHADER_INPUT_GENERIC0) - 1);
    key->index_mode = draw_index_bits(ctx);
    key->clip_vertex = needs->clip_vertex || needed[SHADER_SLOT_CLIP_VERTEX];
    for (unsigned i = 0; i < 2; i++)
        key->color_outputs |= (needed[SHADER_SLOT_COLOR + i] || needed[SHADER_SLOT_BACK_COLOR + i])
                              << i;
    if (lighting->enabled && key->color_outputs)
        describe_lighting(ctx, needed, key);

    bool uses_normal = key->lights.enabled;
    for (unsigned unit = 0; unit < ST_MAX_TEXTURE_COORDS; unit++)
        if (needed[SHADER_SLOT_TEXCOORD0 + unit])
            uses_normal |= describe_texture_coordinates(ctx, unit, key);
    if (uses_normal)
        key->normal_mode = lighting->normalize        ? ST_NORMAL_NORMALIZE
                           : lighting->rescale_normal ? ST_NORMAL_RESCALE
                                                      : ST_NORMAL_AS_IS;
    else
        key->varying_inputs &= ~BIT(SHADER_INPUT_NORMAL);
    unsigned unused_texcoords = (uint8_t)~key->texcoord_outputs;
    key->varying_inputs &= ~(unused_texcoords << SHADER_INPUT_TEXCOORD0);

    if (needed[SHADER_SLOT_FOG_COORD])
        key->fog = ctx->fixed.fog.source == GL_FOG_COORD ? ST_FOG_COORDINATE
                   : needs->signed_fog                   ? ST_FOG_EYE_Z
                                                         : ST_FOG_DISTANCE;
    if (needs->point_size)
        describe_points(ctx, key);
}

unsigned fixed_primitive_key(const struct st_context *ctx)
{
    const struct st_polygon_state *polygon = &ctx->polygon;
    /* An upper left origin mirrors the window, and must not turn faces round. */
    bool clockwise =
        (polygon->front_face == GL_CW) != (ctx->transform.clip_origin == GL_UPPER_LEFT);
    unsigned key = clockwise ? ST_PRIMITIVE_FRONT_CLOCKWISE : 0;
    if (polygon->cull && polygon->cull_face != GL_BACK)
        key |= ST_PRIMITIVE_CULL_FRONT;
    if (polygon->cull && polygon->cull_face != GL_FRONT)
        key |= ST_PRIMITIVE_CULL_BACK;
    return key;
}

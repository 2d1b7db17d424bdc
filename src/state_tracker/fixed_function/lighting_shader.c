/* Writes the lighting equations (sections 2.14.1 and 2.14.5 of OpenGL 2.1). Whatever does not vary
 * by vertex is multiplied and summed beforehand, and read as state. */
#include "fixed_function/vertex_shader.h"

struct lit_face {
    struct shader_writer *writer;
    struct ir_builder *b;
    const struct st_vertex_key *key;
    unsigned face;
    struct ir_vec4 normal;
};

/* How strongly a light's ambient, diffuse and specular colours count; IR_NONE if not at all. */
struct light_weights {
    ir_value of[3];
};

static bool material_varies(const struct lit_face *lit, unsigned property)
{
    unsigned varying = lit->key->varying_materials | lit->key->color_materials;
    return varying & BIT(ST_MATERIAL(property, lit->face));
}

static struct ir_vec4 material(const struct lit_face *lit, unsigned property)
{
    unsigned number = ST_MATERIAL(property, lit->face);
    if (lit->key->color_materials & BIT(number))
        return load_input_vector(lit->b, SHADER_INPUT_COLOR, 0);
    if (lit->key->varying_materials & BIT(number))
        return load_input_vector(lit->b, SHADER_INPUT_GENERIC0 + number, 0);
    return load_state(lit->writer, SHADER_STATE_MATERIAL, lit->face, property);
}

static ir_value positive_part(struct ir_builder *b, ir_value x)
{
    return ir_fmax(b, x, ir_float(b, 0));
}

/* IR_NONE stands for 1. */
static ir_value weaken(struct ir_builder *b, ir_value weight, ir_value factor)
{
    return factor ? ir_fmul(b, weight, factor) : weight;
}

static ir_value spot_factor(const struct lit_face *lit, unsigned light, struct ir_vec4 direction)
{
    struct ir_builder *b = lit->b;
    struct ir_vec4 axis = load_state(lit->writer, ST_STATE_SPOT_AXIS, light, 0);
    struct ir_vec4 terms =
        load_state(lit->writer, SHADER_STATE_LIGHT, light, SHADER_LIGHT_ATTENUATION);
    ir_value cosine = ir_fneg(b, dot3(b, direction, axis));
    ir_value power = ir_fpow(b, positive_part(b, cosine), terms.v[3]);
    return ir_select(b, ir_fle(b, axis.v[3], cosine), power, ir_float(b, 0));
}

/* Finds the unit direction towards a light. Returns its attenuation, or IR_NONE if it has none. */
static ir_value reach_light(const struct lit_face *lit, unsigned light, struct ir_vec4 *direction)
{
    struct ir_builder *b = lit->b;
    const struct st_light_masks *lights = &lit->key->lights;
    struct ir_vec4 path = load_state(lit->writer, ST_STATE_LIGHT_PLACE, light, 0);
    ir_value attenuation = IR_NONE;
    *direction = path;
    if (lights->positional & BIT(light)) {
        struct ir_vec4 eye = eye_position(lit->writer, lit->key);
        for (unsigned i = 0; i < 3; i++)
            path.v[i] = ir_fsub(b, path.v[i], eye.v[i]);
        *direction = normalize3(b, path);
    }
    if (lights->attenuated & BIT(light)) {
        struct ir_vec4 terms =
            load_state(lit->writer, SHADER_STATE_LIGHT, light, SHADER_LIGHT_ATTENUATION);
        ir_value square = dot3(b, path, path);
        ir_value divisor = ir_ffma(b, terms.v[1], ir_fsqrt(b, square), terms.v[0]);
        attenuation = ir_frcp(b, ir_ffma(b, terms.v[2], square, divisor));
    }
    if (lights->spot & BIT(light))
        attenuation = weaken(b, spot_factor(lit, light, *direction), attenuation);
    return attenuation;
}

static struct ir_vec4 half_vector(const struct lit_face *lit, unsigned light,
                                  struct ir_vec4 direction)
{
    struct ir_builder *b = lit->b;
    if (lit->key->local_viewer) {
        struct ir_vec4 view = normalize3(b, eye_position(lit->writer, lit->key));
        for (unsigned i = 0; i < 3; i++)
            direction.v[i] = ir_fsub(b, direction.v[i], view.v[i]);
    } else if (lit->key->lights.positional & BIT(light)) {
        direction.v[2] = ir_fadd(b, direction.v[2], ir_float(b, 1));
    } else {
        return load_state(lit->writer, SHADER_STATE_LIGHT, light, SHADER_LIGHT_HALF_VECTOR);
    }
    return normalize3(b, direction);
}

static ir_value incidence(const struct lit_face *lit, struct ir_vec4 direction)
{
    ir_value cosine = dot3(lit->b, lit->normal, direction);
    return positive_part(lit->b, lit->face ? ir_fneg(lit->b, cosine) : cosine);
}

/* The ambient colour of a light that is not attenuated is part of the base colour. */
static struct light_weights weigh_light(const struct lit_face *lit, unsigned light)
{
    struct ir_builder *b = lit->b;
    struct ir_vec4 direction;
    ir_value attenuation = reach_light(lit, light, &direction), zero = ir_float(b, 0);
    ir_value diffuse = incidence(lit, direction);
    struct light_weights weights = {{attenuation, weaken(b, diffuse, attenuation), IR_NONE}};
    if (lit->key->lights.specular & BIT(light)) {
        ir_value cosine = incidence(lit, half_vector(lit, light, direction));
        ir_value power = ir_fpow(b, cosine, material(lit, ST_MATERIAL_SHININESS).v[0]);
        ir_value highlight = ir_select(b, ir_flt(b, zero, diffuse), power, zero);
        weights.of[ST_MATERIAL_SPECULAR] = weaken(b, highlight, attenuation);
    }
    return weights;
}

/* A sum of colours, which is empty while its first component is IR_NONE. */
static void accumulate(struct ir_builder *b, struct ir_vec4 *sum, struct ir_vec4 color,
                       ir_value weight)
{
    *sum = sum->v[0] ? add_scaled3(b, *sum, color, weight) : scale3(b, color, weight);
}

/* Adds the light that a varying material reflects. */
static void reflect(const struct lit_face *lit, struct ir_vec4 *sum, struct ir_vec4 light,
                    unsigned property)
{
    struct ir_vec4 color = material(lit, property);
    for (unsigned i = 0; i < 3; i++)
        sum->v[i] = sum->v[i] ? ir_ffma(lit->b, light.v[i], color.v[i], sum->v[i])
                              : ir_fmul(lit->b, light.v[i], color.v[i]);
}

static struct ir_vec4 base_color(const struct lit_face *lit)
{
    const struct st_light_masks *lights = &lit->key->lights;
    unsigned steady = lights->enabled & ~(lights->attenuated | lights->spot);
    struct ir_vec4 color;
    if (material_varies(lit, ST_MATERIAL_AMBIENT) || material_varies(lit, ST_MATERIAL_EMISSION)) {
        color = material(lit, ST_MATERIAL_EMISSION);
        reflect(lit, &color, load_state(lit->writer, ST_STATE_AMBIENT_LIGHT, steady, 0),
                ST_MATERIAL_AMBIENT);
    } else {
        color = load_state(lit->writer, ST_STATE_BASE_COLOR, steady, lit->face);
        if (!material_varies(lit, ST_MATERIAL_DIFFUSE))
            return color;
    }
    color.v[3] = material(lit, ST_MATERIAL_DIFFUSE).v[3];
    return color;
}

static void light_colors(const struct lit_face *lit, struct ir_vec4 colors[2])
{
    struct ir_builder *b = lit->b;
    struct ir_vec4 incoming[3] = {0}; /* by property, for the materials that vary */
    struct ir_vec4 *sums[3] = {colors, colors, &colors[lit->key->separate_specular]};
    colors[0] = base_color(lit);
    colors[1] = (struct ir_vec4){0};
    FOR_EACH_BIT (light, lit->key->lights.enabled) {
        struct light_weights weights = weigh_light(lit, light);
        for (unsigned property = 0; property < 3; property++) {
            if (!weights.of[property])
                continue;
            bool varies = material_varies(lit, property);
            unsigned kind =
                varies ? SHADER_STATE_LIGHT : SHADER_STATE_FRONT_LIGHT_PRODUCT + lit->face;
            accumulate(b, varies ? &incoming[property] : sums[property],
                       load_state(lit->writer, kind, light, property), weights.of[property]);
        }
    }
    for (unsigned property = 0; property < 3; property++)
        if (incoming[property].v[0])
            reflect(lit, sums[property], incoming[property], property);
    for (unsigned i = 0; i < 3; i++)
        if (!colors[1].v[i])
            colors[1].v[i] = ir_float(b, 0);
    colors[1].v[3] = ir_float(b, 1);
}

static ir_value light_index(const struct lit_face *lit)
{
    struct ir_builder *b = lit->b;
    const struct ir_vec4 luminance = {{ir_float(b, 0.30f), ir_float(b, 0.59f), ir_float(b, 0.11f)}};
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1), sums[3] = {zero, zero, zero};
    FOR_EACH_BIT (light, lit->key->lights.enabled) {
        struct light_weights weights = weigh_light(lit, light);
        for (unsigned property = ST_MATERIAL_DIFFUSE; property < 3; property++) {
            if (!weights.of[property])
                continue;
            struct ir_vec4 color = load_state(lit->writer, SHADER_STATE_LIGHT, light, property);
            sums[property] =
                ir_ffma(b, dot3(b, color, luminance), weights.of[property], sums[property]);
        }
    }
    struct ir_vec4 indexes = material(lit, ST_MATERIAL_INDEXES);
    ir_value specular = ir_fmin(b, sums[ST_MATERIAL_SPECULAR], one);
    ir_value diffuse = ir_fmul(b, sums[ST_MATERIAL_DIFFUSE], ir_fsub(b, one, specular));
    ir_value index = ir_flerp(b, indexes.v[0], indexes.v[1], diffuse);
    index = ir_ffma(b, specular, ir_fsub(b, indexes.v[2], indexes.v[0]), index);
    return ir_fmin(b, index, indexes.v[2]);
}

void light_vertex(struct shader_writer *writer, const struct st_vertex_key *key, unsigned face,
                  struct ir_vec4 colors[2])
{
    struct lit_face lit = {writer, writer->b, key, face};
    if (key->lights.enabled)
        lit.normal = eye_normal(writer, key);
    if (key->index_mode) {
        ir_value zero = ir_float(lit.b, 0);
        colors[0] = (struct ir_vec4){{light_index(&lit), zero, zero, zero}};
        colors[1] = (struct ir_vec4){{zero, zero, zero, zero}};
    } else {
        light_colors(&lit, colors);
    }
}

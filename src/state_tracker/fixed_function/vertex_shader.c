/* Writes the fixed-function vertex shader, but for lighting, and the primitive shader. Clip
 * distances, colour clamping and edge flags are added by draw/, as for any vertex shader. */
#include "fixed_function/vertex_shader.h"

struct ir_vec4 vertex_input(struct shader_writer *writer, const struct st_vertex_key *key,
                            unsigned input)
{
    if (key->varying_inputs & BIT(input))
        return load_input_vector(writer->b, input, 0);
    return load_state(writer, ST_STATE_CURRENT_ATTRIB, input, 0);
}

struct ir_vec4 eye_position(struct shader_writer *writer, const struct st_vertex_key *key)
{
    struct ir_vec4 position = vertex_input(writer, key, SHADER_INPUT_POSITION);
    return transform_by_state(writer, SHADER_STATE_MODELVIEW_MATRIX, 0, position, 4);
}

struct ir_vec4 eye_normal(struct shader_writer *writer, const struct st_vertex_key *key)
{
    struct ir_vec4 normal = vertex_input(writer, key, SHADER_INPUT_NORMAL);
    normal = transform_by_state(writer, SHADER_STATE_NORMAL_MATRIX, 0, normal, 3);
    if (key->normal_mode == ST_NORMAL_NORMALIZE)
        return normalize3(writer->b, normal);
    if (key->normal_mode == ST_NORMAL_RESCALE)
        return scale3(writer->b, normal, load_state(writer, SHADER_STATE_NORMAL_SCALE, 0, 0).v[0]);
    return normal;
}

static struct ir_vec4 reflection(struct shader_writer *writer, const struct st_vertex_key *key)
{
    struct ir_builder *b = writer->b;
    struct ir_vec4 view = normalize3(b, eye_position(writer, key));
    struct ir_vec4 normal = eye_normal(writer, key);
    return add_scaled3(b, view, normal, ir_fmul(b, dot3(b, normal, view), ir_float(b, -2)));
}

static ir_value sphere_coordinate(struct ir_builder *b, struct ir_vec4 reflected, unsigned coord)
{
    ir_value half = ir_float(b, 0.5f);
    reflected.v[2] = ir_fadd(b, reflected.v[2], ir_float(b, 1));
    return ir_ffma(b, normalize3(b, reflected).v[coord], half, half);
}

static ir_value texture_coordinate(struct shader_writer *writer, const struct st_vertex_key *key,
                                   unsigned unit, unsigned coord)
{
    struct ir_vec4 plane, point;
    switch (key->texgen[unit][coord]) {
    case ST_TEXGEN_OBJECT:
        plane = load_state(writer, SHADER_STATE_OBJECT_PLANE, unit, coord);
        point = vertex_input(writer, key, SHADER_INPUT_POSITION);
        return ir_fdot(writer->b, plane.v, point.v, 4);
    case ST_TEXGEN_EYE:
        plane = load_state(writer, SHADER_STATE_EYE_PLANE, unit, coord);
        point = eye_position(writer, key);
        return ir_fdot(writer->b, plane.v, point.v, 4);
    case ST_TEXGEN_SPHERE:
        return sphere_coordinate(writer->b, reflection(writer, key), coord);
    case ST_TEXGEN_REFLECTION:
        return reflection(writer, key).v[coord];
    case ST_TEXGEN_NORMAL:
        return eye_normal(writer, key).v[coord];
    default:
        return vertex_input(writer, key, SHADER_INPUT_TEXCOORD0 + unit).v[coord];
    }
}

static void write_texture_coordinates(struct shader_writer *writer, const struct st_vertex_key *key,
                                      unsigned unit)
{
    struct ir_vec4 coords;
    for (unsigned i = 0; i < 4; i++)
        coords.v[i] = texture_coordinate(writer, key, unit, i);
    if (key->texture_matrices & BIT(unit))
        coords = transform_by_state(writer, SHADER_STATE_TEXTURE_MATRIX, unit, coords, 4);
    store_output_vector(writer->b, SHADER_SLOT_TEXCOORD0 + unit, coords);
}

static ir_value fog_coordinate(struct shader_writer *writer, const struct st_vertex_key *key)
{
    if (key->fog == ST_FOG_COORDINATE)
        return vertex_input(writer, key, SHADER_INPUT_FOG_COORD).v[0];
    ir_value z = eye_position(writer, key).v[2];
    return key->fog == ST_FOG_DISTANCE ? ir_fabs(writer->b, z) : z;
}

/* Returns the factor by which the point fades (section 3.3 of OpenGL 2.1), or IR_NONE. */
static ir_value write_point_size(struct shader_writer *writer, const struct st_vertex_key *key)
{
    struct ir_builder *b = writer->b;
    struct ir_vec4 point = load_state(writer, SHADER_STATE_POINT_SIZE, 0, 0);
    ir_value size = point.v[0], threshold = point.v[3], fade = IR_NONE;
    if (key->point_attenuation) {
        struct ir_vec4 terms = load_state(writer, SHADER_STATE_POINT_ATTENUATION, 0, 0);
        /* As for fog, the distance is taken to be |z|; programs are tuned to that. */
        ir_value distance = ir_fabs(b, eye_position(writer, key).v[2]);
        ir_value slope = ir_ffma(b, terms.v[2], distance, terms.v[1]);
        size = ir_fmul(b, size, ir_frsqrt(b, ir_ffma(b, slope, distance, terms.v[0])));
    }
    size = ir_fclamp(b, size, point.v[1], point.v[2]);
    if (key->point_fade) {
        ir_value ratio = ir_fmin(b, ir_fdiv(b, size, threshold), ir_float(b, 1));
        fade = ir_fmul(b, ratio, ratio);
        size = ir_fmax(b, size, threshold);
    }
    ir_store_output(b, IR_SLOT_MISC, IR_MISC_POINT_SIZE, size);
    return fade;
}

static void write_colors(struct shader_writer *writer, const struct st_vertex_key *key,
                         unsigned face, ir_value fade)
{
    struct ir_builder *b = writer->b;
    const unsigned inputs[2] = {key->index_mode ? SHADER_INPUT_COLOR_INDEX : SHADER_INPUT_COLOR,
                                SHADER_INPUT_SECONDARY_COLOR};
    struct ir_vec4 colors[2];
    if (key->lighting)
        light_vertex(writer, key, face, colors);
    FOR_EACH_BIT (i, key->color_outputs & 3) {
        if (!key->lighting)
            colors[i] = vertex_input(writer, key, inputs[i]);
        if (i == 0 && fade)
            colors[i].v[3] = ir_fmul(b, ir_fsaturate(b, colors[i].v[3]), fade);
        store_output_vector(b, (face ? SHADER_SLOT_BACK_COLOR : SHADER_SLOT_COLOR) + i, colors[i]);
    }
}

void fixed_write_vertex_shader(struct shader_writer *writer, const struct st_vertex_key *key)
{
    struct ir_builder *b = writer->b;
    struct ir_vec4 position = vertex_input(writer, key, SHADER_INPUT_POSITION);
    store_output_vector(b, IR_SLOT_POSITION,
                        transform_by_state(writer, SHADER_STATE_MVP_MATRIX, 0, position, 4));
    if (key->clip_vertex)
        store_output_vector(b, SHADER_SLOT_CLIP_VERTEX, eye_position(writer, key));
    ir_value fade = IR_NONE;
    if (key->point_attenuation || key->point_fade)
        fade = write_point_size(writer, key);
    for (unsigned face = 0; key->color_outputs && face <= key->two_sided; face++)
        write_colors(writer, key, face, fade);
    if (key->fog)
        ir_store_output(b, SHADER_SLOT_FOG_COORD, 0, fog_coordinate(writer, key));
    FOR_EACH_BIT (unit, key->texcoord_outputs)
        write_texture_coordinates(writer, key, unit);
}

void fixed_write_primitive_shader(struct ir_builder *b, unsigned key)
{
    ir_value area = ir_load_system(b, IR_SYSTEM_SIGNED_AREA), zero = ir_float(b, 0);
    ir_value front =
        key & ST_PRIMITIVE_FRONT_CLOCKWISE ? ir_flt(b, area, zero) : ir_flt(b, zero, area);
    ir_value keep_front = ir_int(b, !(key & ST_PRIMITIVE_CULL_FRONT));
    ir_value keep_back = ir_int(b, !(key & ST_PRIMITIVE_CULL_BACK));
    ir_store_output(b, IR_SLOT_KEEP, 0, ir_select(b, front, keep_front, keep_back));
    ir_store_output(b, IR_SLOT_FRONT_FACING, 0, ir_select(b, front, ir_int(b, 1), ir_int(b, 0)));
}

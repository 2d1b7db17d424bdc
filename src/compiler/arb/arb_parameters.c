/* Program parameters: the grammar of constants and of GL state, and the loads that read them. */
#include "arb_private.h"

/* Bounds the memory that repeating a few bindings can take. */
enum { MAX_DECLARED_PARAMETERS = 64 * ARB_MAX_PARAMETERS };

static void count_parameters(struct assembler *a, uint32_t count)
{
    a->program->counts.parameters += count;
    if (a->program->counts.parameters > ARB_MAX_PARAMETERS ||
        a->parameters.count > MAX_DECLARED_PARAMETERS)
        arb_fail(a, "more than %d parameters", ARB_MAX_PARAMETERS);
}

static void add_parameter(struct assembler *a, struct arb_parameter parameter)
{
    bool is_new = !map_get(&a->distinct_parameters, &parameter, sizeof parameter);
    if (!ARRAY_PUSH(&a->parameters, parameter) ||
        !map_put(&a->distinct_parameters, &parameter, sizeof parameter, a))
        arb_fail_memory(a);
    count_parameters(a, is_new);
}

static void add_state(struct assembler *a, enum shader_state_kind kind, unsigned index,
                      unsigned part)
{
    add_parameter(a, (struct arb_parameter){.state = {kind, part, 0, index}, .is_state = true});
}

static float signed_number(struct assembler *a)
{
    return arb_sign(a) ? -arb_number(a) : arb_number(a);
}

/* number | "{" number ("," number){0,3} "}" */
static void parse_constant(struct assembler *a)
{
    struct arb_parameter parameter = {{0, 0, 0, 1}};
    float *c = parameter.constant;
    if (arb_accept(a, "{")) {
        unsigned count = 0;
        do
            c[count++] = signed_number(a);
        while (count < 4 && arb_accept(a, ","));
        arb_expect(a, "}");
    } else {
        c[0] = c[1] = c[2] = c[3] = signed_number(a);
    }
    add_parameter(a, parameter);
}

/* "[" integer (".." integer)? "]" */
static void parse_range(struct assembler *a, bool in_array, uint32_t limit, uint32_t range[2])
{
    arb_expect(a, "[");
    range[0] = range[1] = arb_integer(a, limit);
    if (in_array && arb_accept(a, ".."))
        range[1] = arb_integer(a, limit);
    if (range[1] < range[0])
        arb_fail(a, "the range runs backwards");
    arb_expect(a, "]");
}

/* "." ("env" | "local") range */
static void parse_program_parameter(struct assembler *a, bool in_array)
{
    enum shader_state_kind kind = SHADER_STATE_PROGRAM_ENV + arb_expect_member(a, "env local");
    uint32_t range[2];
    parse_range(a, in_array, ARB_MAX_PARAMETERS, range);
    for (uint32_t i = range[0]; i <= range[1]; i++)
        add_state(a, kind, i, 0);
}

/* "." name index? ("." modifier)? ("." "row" range)? */
static void parse_matrix(struct assembler *a, bool in_array)
{
    struct shader_state state = {SHADER_STATE_MODELVIEW_MATRIX +
                                 arb_expect_member(a, "modelview projection mvp texture program")};
    if (state.kind == SHADER_STATE_MODELVIEW_MATRIX)
        arb_optional_index(a, 1);
    else if (state.kind == SHADER_STATE_TEXTURE_MATRIX)
        state.index = arb_optional_index(a, SHADER_MAX_TEXTURE_COORDS);
    else if (state.kind == SHADER_STATE_PROGRAM_MATRIX)
        state.index = arb_index(a, ARB_MAX_PROGRAM_MATRICES);
    /* Programs name rows, and the state holds columns. */
    state.modifiers =
        (arb_accept_member(a, "inverse transpose invtrans") + 1) ^ SHADER_MATRIX_TRANSPOSE;
    uint32_t rows[2] = {0, 3};
    if (!in_array || arb_token_is(&a->token, ".")) {
        arb_expect_member(a, "row");
        parse_range(a, in_array, 4, rows);
    }
    for (state.part = rows[0]; state.part <= rows[1]; state.part++)
        add_parameter(a, (struct arb_parameter){.state = state, .is_state = true});
}

static unsigned optional_face(struct assembler *a)
{
    return arb_accept_member(a, "front back") == 1;
}

static void parse_material(struct assembler *a)
{
    unsigned face = optional_face(a);
    add_state(a, SHADER_STATE_MATERIAL, face,
              arb_expect_member(a, "ambient diffuse specular emission shininess"));
}

static void parse_light(struct assembler *a)
{
    unsigned light = arb_index(a, SHADER_MAX_LIGHTS);
    unsigned part = arb_expect_member(a, "ambient diffuse specular position half spot attenuation");
    if (part > SHADER_LIGHT_SPECULAR)
        part += SHADER_LIGHT_POSITION - SHADER_LIGHT_EMISSION;
    if (part == SHADER_LIGHT_SPOT_DIRECTION)
        arb_expect_member(a, "direction");
    add_state(a, SHADER_STATE_LIGHT, light, part);
}

static void parse_light_model(struct assembler *a)
{
    if (arb_accept_member(a, "ambient") == 0) {
        add_state(a, SHADER_STATE_LIGHT_MODEL_AMBIENT, 0, 0);
    } else {
        add_state(a, SHADER_STATE_SCENE_COLOR, optional_face(a), 0);
        arb_expect_member(a, "scenecolor");
    }
}

static void parse_light_product(struct assembler *a)
{
    unsigned light = arb_index(a, SHADER_MAX_LIGHTS), face = optional_face(a);
    add_state(a, SHADER_STATE_FRONT_LIGHT_PRODUCT + face, light,
              arb_expect_member(a, "ambient diffuse specular"));
}

static void parse_fog(struct assembler *a)
{
    add_state(a, SHADER_STATE_FOG_COLOR + arb_expect_member(a, "color params"), 0, 0);
}

static void parse_texgen(struct assembler *a)
{
    unsigned unit = arb_optional_index(a, SHADER_MAX_TEXTURE_COORDS);
    enum shader_state_kind kind = SHADER_STATE_EYE_PLANE + arb_expect_member(a, "eye object");
    add_state(a, kind, unit, arb_expect_member(a, "s t r q"));
}

static void parse_clip(struct assembler *a)
{
    add_state(a, SHADER_STATE_CLIP_PLANE, arb_index(a, SHADER_MAX_CLIP_PLANES), 0);
    arb_expect_member(a, "plane");
}

static void parse_point(struct assembler *a)
{
    add_state(a, SHADER_STATE_POINT_SIZE + arb_expect_member(a, "size attenuation"), 0, 0);
}

static void parse_texenv(struct assembler *a)
{
    add_state(a, SHADER_STATE_TEXTURE_ENV_COLOR, arb_optional_index(a, SHADER_MAX_TEXTURE_COORDS),
              0);
    arb_expect_member(a, "color");
}

static void parse_depth(struct assembler *a)
{
    add_state(a, SHADER_STATE_DEPTH_RANGE, 0, 0);
    arb_expect_member(a, "range");
}

static void parse_state(struct assembler *a, bool in_array)
{
    enum { VERTEX = 1, FRAGMENT = 2, BOTH = 3 };
    static const struct {
        const char *name;
        void (*parse)(struct assembler *a);
        unsigned stages;
    } items[] = {
        {"material", parse_material, BOTH},
        {"light", parse_light, BOTH},
        {"lightmodel", parse_light_model, BOTH},
        {"lightprod", parse_light_product, BOTH},
        {"fog", parse_fog, BOTH},
        {"texgen", parse_texgen, VERTEX},
        {"clip", parse_clip, VERTEX},
        {"point", parse_point, VERTEX},
        {"texenv", parse_texenv, FRAGMENT},
        {"depth", parse_depth, FRAGMENT},
    };
    arb_expect(a, ".");
    for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
        if ((items[i].stages & (a->is_vertex ? VERTEX : FRAGMENT)) &&
            arb_accept(a, items[i].name)) {
            items[i].parse(a);
            return;
        }
    }
    if (arb_accept(a, "matrix"))
        parse_matrix(a, in_array);
    else
        arb_fail_expected(a, "state that this kind of program can read");
}

bool arb_at_parameter(const struct assembler *a)
{
    return a->token.kind == TOKEN_INTEGER || a->token.kind == TOKEN_FLOAT ||
           arb_find_word(&a->token, "{ state program") >= 0;
}

void arb_parse_parameter(struct assembler *a, bool in_array)
{
    if (arb_accept(a, "state"))
        parse_state(a, in_array);
    else if (arb_accept(a, "program"))
        parse_program_parameter(a, in_array);
    else
        parse_constant(a);
}

static struct arb_vector load_vector(struct ir_builder *b, enum shader_buffer buffer,
                                     ir_value offset)
{
    struct arb_vector result;
    for (unsigned i = 0; i < 4; i++)
        result.c[i] = ir_load_buffer(b, buffer, ir_iadd(b, offset, ir_int(b, 4 * i)));
    return result;
}

struct arb_vector arb_load_state(struct assembler *a, struct shader_state state)
{
    uint32_t *slot = map_get(&a->state_slots, &state, sizeof state);
    if (!slot) {
        slot = arena_copy(&a->arena, &(uint32_t){a->state.count}, sizeof *slot);
        if (!slot || !ARRAY_PUSH(&a->state, state) ||
            !map_put(&a->state_slots, &state, sizeof state, slot)) {
            arb_fail_memory(a);
            return arb_splat(ir_float(a->b, 0));
        }
    }
    return load_vector(a->b, SHADER_BUFFER_STATE, ir_int(a->b, 16 * *slot));
}

struct arb_vector arb_load_parameter(struct assembler *a, uint32_t index)
{
    if (a->failed)
        return arb_splat(ir_float(a->b, 0));
    const struct arb_parameter *parameter = &a->parameters.items[index];
    if (parameter->is_state)
        return arb_load_state(a, parameter->state);
    struct arb_vector result;
    for (unsigned i = 0; i < 4; i++)
        result.c[i] = ir_float(a->b, parameter->constant[i]);
    return result;
}

/* Words for each element of an array in the constants: its value, and whether it is state. */
enum { ELEMENT_WORDS = 5 };

/* ARB_vertex_program: arrays that are addressed relatively may not repeat any state. */
static void claim_for_relative_use(struct assembler *a, const struct arb_parameter *parameter)
{
    if (map_get(&a->relative_state, parameter, sizeof *parameter))
        arb_fail(a, "the same state is bound twice in arrays that are addressed relatively");
    else if (!map_put(&a->relative_state, parameter, sizeof *parameter, a))
        arb_fail_memory(a);
}

/* Lays an array out in the state buffer, in the constants, or in both if it mixes the two. */
static void place_array(struct assembler *a, struct arb_symbol *array)
{
    const struct arb_parameter *elements = &a->parameters.items[array->first];
    for (uint32_t i = 0; i < array->count; i++) {
        array->has_state |= elements[i].is_state;
        array->has_constants |= !elements[i].is_state;
        if (elements[i].is_state)
            claim_for_relative_use(a, &elements[i]);
    }
    array->placed = true;
    array->first_state = a->state.count;
    array->first_constant_word = a->constants.count;
    bool ok = true;
    for (uint32_t i = 0; i < array->count && array->has_state; i++)
        ok &= ARRAY_PUSH(&a->state, elements[i].state);
    for (uint32_t i = 0; i < array->count && array->has_constants; i++) {
        for (unsigned c = 0; c < 4; c++)
            ok &= ARRAY_PUSH(&a->constants, float_bits(elements[i].constant[c]));
        ok &= ARRAY_PUSH(&a->constants, elements[i].is_state);
    }
    if (!ok)
        arb_fail_memory(a);
    a->relative_parameters += array->count;
    if (a->relative_parameters > ARB_MAX_PARAMETERS)
        arb_fail(a, "more than %d parameters are addressed relatively", ARB_MAX_PARAMETERS);
}

static ir_value element_offset(struct ir_builder *b, ir_value index, uint32_t first_word,
                               uint32_t stride_words)
{
    return ir_iadd(b, ir_imul(b, index, ir_int(b, 4 * stride_words)), ir_int(b, 4 * first_word));
}

struct arb_vector arb_load_relative(struct assembler *a, struct arb_symbol *array, ir_value index)
{
    struct ir_builder *b = a->b;
    if (!array->placed)
        place_array(a, array);
    ir_value offset = element_offset(b, index, array->first_constant_word, ELEMENT_WORDS);
    struct arb_vector result = load_vector(b, SHADER_BUFFER_UNIFORMS, offset);
    struct arb_vector state =
        load_vector(b, SHADER_BUFFER_STATE, element_offset(b, index, 4 * array->first_state, 4));
    if (!array->has_state || !array->has_constants)
        return array->has_state ? state : result;
    ir_value is_state =
        ir_load_buffer(b, SHADER_BUFFER_UNIFORMS, ir_iadd(b, offset, ir_int(b, 16)));
    for (unsigned i = 0; i < 4; i++)
        result.c[i] = ir_select(b, ir_ine(b, is_state, ir_int(b, 0)), state.c[i], result.c[i]);
    return result;
}

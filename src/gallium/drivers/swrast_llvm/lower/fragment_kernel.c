/* Writes the fragment kernel: the shader, with the per-fragment operations around it. */
#include "fragment.h"

#define POINTER_ARGUMENT(stage, member) \
    LOAD_POINTER_FIELD((stage)->b, (stage)->arguments, struct fragment_arguments, member)
#define LANE_ARGUMENT(stage, member) \
    ir_load_quad((stage)->b, (stage)->arguments, offsetof(struct fragment_arguments, member))

enum { OUTPUT_DEPTH, OUTPUT_STENCIL, OUTPUT_SAMPLE_MASK };

static void load_quad(struct fragment *fragment)
{
    struct stage *stage = &fragment->stage;
    struct ir_builder *b = stage->b;
    ir_value quad = ir_pointer_add(b, POINTER_ARGUMENT(stage, quads),
                                   ir_imul(b, ir_quad_index(b), ir_int(b, sizeof(struct quad))));
    fragment->constants = POINTER_ARGUMENT(stage, constants);
    ir_value owner = fragment->key->one_primitive ? POINTER_ARGUMENT(stage, quads) : quad;
    fragment->primitive = LOAD_POINTER_FIELD(b, owner, struct quad, primitive);
    ir_value offset =
        ir_iand(b, LOAD_FIELD(b, quad, struct quad, place), ir_int(b, QUAD_OFFSET_MASK));
    fragment->pixels = ir_pointer_add(b, POINTER_ARGUMENT(stage, tile), offset);

    ir_value words = ir_load_quad(b, quad, 0);
    ir_value place = quad_lane(b, words, offsetof(struct quad, place) / 4);
    ir_value mask = quad_lane(b, words, offsetof(struct quad, mask) / 4);
    uint32_t x_alone = 0x80808000 | QUAD_X_SHIFT / 8; /* three zeros above its byte */
    fragment->x =
        ir_fadd(b, ir_i2f(b, ir_shuffle_bytes(b, place, x_alone)), LANE_ARGUMENT(stage, lane_x));
    fragment->y = ir_fadd(b, ir_i2f(b, ir_ushr(b, place, ir_int(b, QUAD_Y_SHIFT))),
                          LANE_ARGUMENT(stage, lane_y));
    fragment->samples = fragment->key->per_sample ? 1 : fragment->key->samples;
    fragment->first_sample =
        fragment->key->per_sample
            ? LOAD_FIELD(b, stage->arguments, struct fragment_arguments, sample)
            : ir_int(b, 0);
    for (unsigned sample = 0; sample < fragment->samples; sample++) {
        ir_value bit = ir_ishl(b, LANE_ARGUMENT(stage, lane_bits), ir_int(b, 4 * sample));
        fragment->covered[sample] = ir_ine(b, ir_iand(b, mask, bit), ir_int(b, 0));
        fragment->alive[sample] = fragment->covered[sample];
    }
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct fragment *fragment = data;
    ir_value discarded = fragment->stage.discarded;
    switch (instr->op) {
    case IR_OP_LOAD_INPUT:
        results[0] =
            fragment_input(fragment, instr->varying.location, instr->varying.interpolation);
        return true;
    case IR_OP_INTERPOLATE_AT:
        results[0] = fragment_input_at(fragment, instr->varying.location,
                                       instr->varying.interpolation, sources);
        return true;
    case IR_OP_SAMPLE_POSITION:
        results[0] = fragment_sample_position(fragment, sources[0], instr->number);
        return true;
    case IR_OP_LOAD_SYSTEM:
        results[0] = fragment_system_value(fragment, instr->number);
        return true;
    case IR_OP_DISCARD:
        if (fragment->key->discards)
            ir_set(b, discarded, ir_bor(b, ir_get(b, discarded), sources[0]));
        return true;
    default:
        return stage_rewrite(&fragment->stage, instr, sources, results);
    }
}

static ir_value optional_output(struct stage *stage, unsigned component)
{
    if (!stage_writes(stage, IR_SLOT_DEPTH_STENCIL, component))
        return IR_NONE;
    return stage_output(stage, IR_SLOT_DEPTH_STENCIL, component);
}

/* Removes the samples that the shader's results rule out. */
static void narrow_coverage(struct fragment *fragment)
{
    struct stage *stage = &fragment->stage;
    struct ir_builder *b = stage->b;
    const struct fragment_key *key = fragment->key;
    ir_value kept = ir_bnot(b, ir_get(b, stage->discarded));
    ir_value mask = key->multisample ? optional_output(stage, OUTPUT_SAMPLE_MASK) : IR_NONE;
    if (key->point_smooth || key->line_smooth)
        kept =
            ir_band(b, kept,
                    ir_flt(b, ir_float(b, 0), fragment_system_value(fragment, IR_SYSTEM_COVERAGE)));
    for (unsigned sample = 0; sample < fragment->samples; sample++) {
        ir_value alive = ir_band(b, fragment->alive[sample], kept);
        ir_value number = sample_number(fragment, sample);
        if (mask)
            alive = ir_band(b, alive, any_bit_set(b, ir_ushr(b, mask, number), 1));
        if (key->alpha_to_coverage) {
            ir_value threshold = ir_fmul(b, ir_fadd(b, ir_i2f(b, number), ir_float(b, 0.5f)),
                                         ir_float(b, 1.0f / key->samples));
            alive = ir_band(b, alive, ir_flt(b, threshold, stage_output(stage, IR_SLOT_COLOR0, 3)));
        }
        fragment->alive[sample] = alive;
    }
}

static void store_samples_passed(struct fragment *fragment)
{
    struct ir_builder *b = fragment->stage.b;
    if (!fragment->key->counts_samples)
        return;
    ir_value count = ir_int(b, 0);
    for (unsigned sample = 0; sample < fragment->samples; sample++)
        count = ir_iadd(b, count, bits_if(b, fragment->alive[sample], 1));
    ir_store_lanes(b, POINTER_ARGUMENT(&fragment->stage, samples_passed), 0, count,
                   ir_bool(b, true));
}

static ir_value any_sample_alive(struct fragment *fragment)
{
    ir_value alive = fragment->alive[0];
    for (unsigned sample = 1; sample < fragment->samples; sample++)
        alive = ir_bor(fragment->stage.b, alive, fragment->alive[sample]);
    return alive;
}

bool fragment_decides_coverage(const struct pipe_shader *shader, const struct fragment_key *key)
{
    return key->discards || key->alpha_to_coverage || key->point_smooth || key->line_smooth ||
           (shader && shader->usage.outputs[IR_SLOT_DEPTH_STENCIL]);
}

bool fragment_tests_late(const struct pipe_shader *shader, const struct fragment_key *key)
{
    if (shader && shader->program->modes.fragment.early_tests)
        return false;
    return fragment_decides_coverage(shader, key) ||
           (shader && ir_writes_resources(&shader->usage));
}

struct ir_program *lower_fragment_kernel(const struct pipe_shader *shader, const void *fragment_key)
{
    const struct fragment_key *key = fragment_key;
    struct fragment fragment = {.key = key};
    struct stage *stage = &fragment.stage;
    if (!stage_begin(stage, "fragment", shader, key->samplers))
        return NULL;
    struct ir_builder *b = stage->b;
    load_quad(&fragment);

    bool writes = shader && ir_writes_resources(&shader->usage);
    bool tests = key->depth_format || key->stencil_test, late = fragment_tests_late(shader, key);
    bool pretests = late && !writes && key->depth_format && !key->stencil_test &&
                    !stage_writes(stage, IR_SLOT_DEPTH_STENCIL, OUTPUT_DEPTH);
    if (pretests)
        lower_depth_pretest(&fragment);
    else if (!late)
        lower_depth_stencil(&fragment, IR_NONE, IR_NONE);
    if (pretests || !late)
        store_samples_passed(&fragment); /* after a pretest, for the lanes that are skipped */
    stage->real = any_sample_alive(&fragment);
    /* Phases cannot be cut inside a branch that each engine takes in its own way. */
    bool skips = !writes && (pretests || (tests && !late));
    ir_push_if(b, skips ? ir_any(b, stage->real) : ir_bool(b, true));

    stage->discarded = ir_variable(b, IR_TYPE_BOOL, 1);
    ir_set(b, stage->discarded, ir_bool(b, false));
    if (shader)
        ir_inline(b, shader->program, rewrite, &fragment);
    narrow_coverage(&fragment);
    if (late) {
        lower_depth_stencil(&fragment, optional_output(stage, OUTPUT_DEPTH),
                            optional_output(stage, OUTPUT_STENCIL));
        store_samples_passed(&fragment);
    }
    lower_color_writes(&fragment);
    ir_pop(b);
    return ir_finish(b);
}

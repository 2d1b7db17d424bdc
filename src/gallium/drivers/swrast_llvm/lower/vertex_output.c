#include "vertex_output.h"

struct sink {
    struct ir_builder *b;
    ir_value slot, mask;
};

static void put_row(const struct sink *sink, ir_value base, int32_t offset, uint32_t stride,
                    const ir_value words[4])
{
    struct ir_builder *b = sink->b;
    if (!sink->slot) {
        ir_store_row(b, base, offset, stride, words);
        return;
    }
    ir_value place = ir_imul(b, sink->slot, ir_int(b, stride));
    for (unsigned i = 0; i < 4; i++)
        ir_scatter(b, base, place, offset + 4 * i, words[i], sink->mask);
}

static void put_word(const struct sink *sink, ir_value base, int32_t offset, ir_value word)
{
    struct ir_builder *b = sink->b;
    if (sink->slot)
        ir_scatter(b, base, ir_imul(b, sink->slot, ir_int(b, 4)), offset, word, sink->mask);
    else
        ir_store_lanes(b, base, offset, word, ir_bool(b, true));
}

static void put_record(const struct sink *sink, const struct varying_layout *layout,
                       const ir_value *variables, ir_value index, ir_value base, uint32_t stride)
{
    struct ir_builder *b = sink->b;
    unsigned count = 0;
    ir_value words[4 * IR_SLOT_COUNT];
    for (unsigned location = 0; location < 4 * IR_SLOT_COUNT; location++)
        if (layout_has(layout, location))
            words[count++] =
                variables[location] ? ir_load_var(b, variables[location], index) : ir_int(b, 0);
    while (count % 4)
        words[count++] = ir_int(b, 0);
    for (unsigned first = 0; first < count; first += 4)
        put_row(sink, base, 4 * first, stride, &words[first]);
}

void lower_record(struct ir_builder *b, const struct varying_layout *layout,
                  const ir_value *variables, ir_value index, ir_value base, uint32_t stride)
{
    put_record(&(struct sink){b}, layout, variables, index, base, stride);
}

static ir_value add_code(struct ir_builder *b, ir_value codes, ir_value condition, uint32_t code)
{
    return ir_select(b, condition, ir_ior(b, codes, ir_int(b, code)), codes);
}

static ir_value frustum_codes(struct ir_builder *b, const struct output_key *key,
                              const ir_value position[4])
{
    ir_value codes = ir_int(b, 0), w = position[3];
    for (unsigned axis = 0; axis < (key->depth_clamp ? 2u : 3u); axis++) {
        ir_value low = axis == 2 && key->depth_zero_to_one ? ir_float(b, 0) : ir_fneg(b, w);
        codes = add_code(b, codes, ir_flt(b, position[axis], low), BIT(2 * axis));
        codes = add_code(b, codes, ir_flt(b, w, position[axis]), BIT(2 * axis + 1));
    }
    return codes;
}

static ir_value put_distances(struct stage *stage, const struct output_key *key,
                              const struct sink *sink, ir_value arrays)
{
    struct ir_builder *b = stage->b;
    ir_value codes = ir_int(b, 0);
    FOR_EACH_BIT (i, key->clip_distances) {
        ir_value distance = stage_output(stage, IR_SLOT_CLIP_DISTANCE0 + i / 4, i % 4);
        put_word(sink, arrays, offsetof(struct vertex_arrays, distance[i]), distance);
        codes = add_code(b, codes, ir_bnot(b, ir_fle(b, ir_float(b, 0), distance)), BIT(i));
    }
    return codes;
}

static void put_raster_vertex(struct stage *stage, const struct output_key *key,
                              const struct sink *sink)
{
    struct ir_builder *b = stage->b;
    ir_value arrays =
        LOAD_POINTER_FIELD(b, stage->arguments, struct vertex_stage_arguments, arrays);
    ir_value position[4], row[4];
    for (unsigned i = 0; i < 4; i++) {
        position[i] = stage_output(stage, IR_SLOT_POSITION, i);
        put_word(sink, arrays, offsetof(struct vertex_arrays, position[i]), position[i]);
    }
    for (unsigned i = 0; i < MISC_COUNT; i++)
        if (stage_writes(stage, IR_SLOT_MISC + i / 4, i % 4))
            put_word(sink, arrays, offsetof(struct vertex_arrays, misc[i]),
                     stage_output(stage, IR_SLOT_MISC + i / 4, i % 4));
    row[3] = ir_frcp(b, position[3]);
    for (unsigned i = 0; i < 3; i++)
        row[i] = ir_ffma(
            b, ir_fmul(b, position[i], row[3]),
            LOAD_FIELD(b, stage->arguments, struct vertex_stage_arguments, viewport.scale[i]),
            LOAD_FIELD(b, stage->arguments, struct vertex_stage_arguments, viewport.translate[i]));

    ir_value guarded = ir_band(b, ir_flt(b, ir_float(b, 0), row[3]), ir_feq(b, row[2], row[2]));
    for (unsigned i = 0; i < 2; i++) {
        ir_value distance = ir_fabs(b, ir_fsub(b, row[i], ir_float(b, GUARD_CENTER)));
        guarded = ir_band(b, guarded, ir_flt(b, distance, ir_float(b, GUARD_RADIUS)));
    }
    const ir_value codes[2] = {
        add_code(b, frustum_codes(b, key, position), ir_bnot(b, guarded), CLIP_GUARD),
        put_distances(stage, key, sink, arrays),
    };
    for (unsigned i = 0; i < 2; i++) {
        ir_value snapped = ir_f2i_round(b, ir_fmul(b, row[i], ir_float(b, SUBPIXELS)));
        row[i] = ir_ior(b, ir_ishl(b, snapped, ir_int(b, 8)), codes[i]);
    }
    put_row(sink, arrays, offsetof(struct vertex_arrays, raster), sizeof(struct raster_vertex),
            row);
}

void lower_vertex_outputs(struct stage *stage, const struct output_key *key, ir_value slot,
                          ir_value mask)
{
    struct ir_builder *b = stage->b;
    const struct sink sink = {b, slot, mask};
    put_record(&sink, &key->layout, stage->outputs, ir_int(b, 0),
               LOAD_POINTER_FIELD(b, stage->arguments, struct vertex_stage_arguments, varyings),
               layout_stride(&key->layout));
    if (key->rasterized)
        put_raster_vertex(stage, key, &sink);
}

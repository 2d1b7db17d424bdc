/* Indexed units, and samplers that are called, give the bits of a plain sampler. */
#include "rig.h"

enum { UNITS = 6, SIZE = 16, LEVELS = 5 };

/* The units have three different keys. */
static void make_textures(struct rig *rig)
{
    for (unsigned unit = 0; unit < UNITS; unit++) {
        enum pipe_format format =
            unit % 3 ? PIPE_FORMAT_R8G8B8A8_UNORM : PIPE_FORMAT_R16G16B16A16_FLOAT;
        struct pipe_resource *image =
            pipe_image_create(&(struct pipe_image_desc){format, SIZE, SIZE, 1, 2, LEVELS, 1});
        struct pipe_texture *texture = &rig->state.textures[IR_STAGE_FRAGMENT][unit];
        *texture = (struct pipe_texture){image, format, {0, 1, 2, 3}, 0, LEVELS - 1};
        texture->sampler = (struct pipe_sampler){.min_filter = PIPE_FILTER_LINEAR,
                                                 .mag_filter = PIPE_FILTER_LINEAR,
                                                 .mip_filter = PIPE_FILTER_LINEAR,
                                                 .max_lod = LEVELS,
                                                 .max_anisotropy = unit % 3 == 2 ? 4 : 1};
        for (unsigned level = 0; level < LEVELS; level++)
            for (unsigned size = SIZE >> level, i = 0; i < size * size; i++) {
                union pipe_color color = {
                    {rig_random(0, 1), rig_random(0, 1), rig_random(0, 1), 1}};
                pipe_format_pack(format, &color,
                                 pipe_texel_address(image, level, i % size, i / size, 0), 1);
            }
    }
}

static ir_value input(struct ir_builder *b, unsigned component)
{
    return ir_load_input(b, IR_SLOT_VARYING0, component, IR_INTERPOLATE_SMOOTH);
}

/* `index` may be IR_NONE. */
static void sample(struct ir_builder *b, unsigned unit, ir_value index, float shift,
                   ir_value color[4])
{
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {ir_fadd(b, input(b, 0), ir_float(b, shift)),
                                                 input(b, 1), [IR_TEXTURE_INDEX] = index};
    ir_texture(b,
               (struct ir_texture_info){IR_TEXTURE_SAMPLE, IR_TARGET_2D, unit,
                                        .unit_count = index ? UNITS - unit : 0},
               sources, color);
}

static void draw(struct rig *rig, struct ir_builder *b, const ir_value color[4])
{
    for (unsigned i = 0; i < 4; i++)
        ir_store_output(b, IR_SLOT_COLOR0, i, color[i]);
    rig_set_shader(rig, IR_STAGE_FRAGMENT, b);
    struct rig_vertex corners[] = {rig_window_vertex(0, 0, 0), rig_window_vertex(WIDTH, 0, 0),
                                   rig_window_vertex(0, HEIGHT, 0)};
    corners[1].value[0] = 14;
    corners[2].value[1] = 33;
    rig_draw(rig, PIPE_TRIANGLES, corners, 3);
    rig_read(rig);
    assert_true(rig->pixels[9][9][0] > 0);
}

/* Differs within quads, and goes past the last unit. */
static ir_value pixel_index(struct ir_builder *b)
{
    return ir_iand(b, ir_f2i(b, ir_load_system(b, IR_SYSTEM_FRAG_X)), ir_int(b, 7));
}

static float expected[HEIGHT][WIDTH][4];

static void each_lane_samples_the_unit_that_it_picks(void **state)
{
    struct rig *rig = *state;
    make_textures(rig);
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "selected");
    ir_value color[4], other[4];
    sample(b, UNITS - 1, IR_NONE, 0, color);
    for (unsigned unit = 1; unit < UNITS - 1; unit++) {
        sample(b, unit, IR_NONE, 0, other);
        for (unsigned i = 0; i < 4; i++)
            color[i] =
                ir_select(b, ir_ieq(b, pixel_index(b), ir_int(b, unit - 1)), other[i], color[i]);
    }
    draw(rig, b, color);
    memcpy(expected, rig->pixels, sizeof expected);

    b = ir_begin(IR_STAGE_FRAGMENT, "indexed");
    sample(b, 1, pixel_index(b), 0, color);
    draw(rig, b, color);
    assert_memory_equal(rig->pixels, expected, sizeof expected);
}

/* Each channel is the sum of two units, of which one is sampled under divergent control. Alpha
 * keeps `earlier` samples alive, and comes out the same however many there are. */
static void draw_after_samples(struct rig *rig, unsigned earlier)
{
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "many");
    ir_value color[4] = {[3] = ir_float(b, 0)}, texel[4];
    for (unsigned i = 0; i < earlier; i++) {
        sample(b, i % UNITS, IR_NONE, 1 + i, texel);
        color[3] = ir_fmin(b, color[3], texel[0]);
    }
    for (unsigned i = 0; i < 3; i++) {
        ir_value sum = ir_variable(b, IR_TYPE_WORD, 1);
        sample(b, i, IR_NONE, 0, texel);
        ir_set(b, sum, texel[i]);
        ir_push_if(b, ir_ult(b, pixel_index(b), ir_int(b, 3)));
        sample(b, i + 3, IR_NONE, 0, texel);
        ir_set(b, sum, ir_fadd(b, ir_get(b, sum), texel[i]));
        ir_pop(b);
        color[i] = ir_get(b, sum);
    }
    draw(rig, b, color);
}

static void called_samplers_match_copied_ones(void **state)
{
    struct rig *rig = *state;
    make_textures(rig);
    draw_after_samples(rig, 0);
    memcpy(expected, rig->pixels, sizeof expected);
    draw_after_samples(rig, 40);
    assert_memory_equal(rig->pixels, expected, sizeof expected);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(each_lane_samples_the_unit_that_it_picks),
        RIG_TEST(called_samplers_match_copied_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

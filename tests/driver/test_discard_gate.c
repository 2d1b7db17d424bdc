/* Discards that a uniform switches off. */
#include "rig.h"

#include "discard_gate.h"

enum mode { KEEP_ALL, KEEP_HIGH, KEEP_LOW, MODE_COUNT };

static void use_switched_shader(struct rig *rig)
{
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "switched");
    ir_value mode = ir_load_buffer(b, 0, ir_int(b, 4));
    ir_value x = ir_load_system(b, IR_SYSTEM_FRAG_X), low = ir_flt(b, x, ir_float(b, 50));
    ir_push_if(b, ir_ieq(b, mode, ir_int(b, KEEP_HIGH)));
    ir_discard_if(b, low);
    ir_push_else(b);
    ir_value loop = ir_push_loop(b);
    ir_discard_if(b, ir_bnot(b, ir_bor(b, low, ir_ine(b, mode, ir_int(b, KEEP_LOW)))));
    ir_break_if(b, loop, ir_flt(b, ir_float(b, 0), x));
    ir_pop(b);
    ir_pop(b);
    ir_store_output(b, IR_SLOT_COLOR0, 0, ir_i2f(b, ir_ishl(b, ir_int(b, 1), mode)));
    rig_set_shader(rig, IR_STAGE_FRAGMENT, b);
}

static void the_gate_follows_the_uniform(void **state)
{
    struct rig *rig = *state;
    use_switched_shader(rig);
    for (uint32_t mode = 0; mode <= MODE_COUNT; mode++) {
        const uint32_t words[] = {KEEP_HIGH, mode};
        const struct buffer_binding buffer = {(const uint8_t *)words, (const uint8_t *)words,
                                              sizeof words};
        assert_int_equal(shader_may_discard(rig->state.shaders[IR_STAGE_FRAGMENT], &buffer),
                         mode == KEEP_HIGH || mode == KEEP_LOW);
    }
}

static void a_change_of_uniform_alone_switches_the_discards(void **state)
{
    static const uint32_t modes[] = {KEEP_ALL, KEEP_HIGH, KEEP_ALL, KEEP_LOW};
    struct rig *rig = *state;
    const struct rig_vertex cover[] = {rig_window_vertex(0, 0, 0.5), rig_window_vertex(500, 0, 0.5),
                                       rig_window_vertex(0, 500, 0.5)};
    use_switched_shader(rig);
    rig_accumulate(rig);
    rig_clear(rig);
    for (unsigned i = 0; i < ARRAY_SIZE(modes); i++) {
        const uint32_t words[] = {0, modes[i]};
        rig->state.constants[IR_STAGE_FRAGMENT][0] =
            (struct pipe_constant_buffer){.user = words, .size = sizeof words};
        rig_draw(rig, PIPE_TRIANGLES, cover, 3);
        rig->changes = PIPE_DIRTY_CONSTANTS << IR_STAGE_FRAGMENT;
    }
    rig_read(rig);
    FOR_ALL (x, y)
        assert_float_equal(rig->pixels[y][x][0], 2 + BIT(x < 50 ? KEEP_LOW : KEEP_HIGH), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_gate_follows_the_uniform),
        RIG_TEST(a_change_of_uniform_alone_switches_the_discards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Patches, through the control kernel, the slicer and the evaluation kernel. */
#include "rig.h"

enum { COLUMNS = 12, ROWS = 9, PATCHES = COLUMNS * ROWS, CORNERS = 4, LEVEL = 0 };

/* Takes the weighted sum of four corners, by constant indices or by computed ones. */
static void set_evaluation(struct rig *rig, struct ir_tessellation_info info, bool computed)
{
    struct ir_builder *b = ir_begin(IR_STAGE_TESS_EVALUATION, "bilinear");
    ir_current(b)->modes.tessellation = info;
    ir_value one = ir_float(b, 1), weights[2][2];
    ir_value id = ir_load_system(b, IR_SYSTEM_PRIMITIVE_ID);
    ir_value zero = computed ? ir_ushr(b, id, ir_int(b, 31)) : ir_int(b, 0);
    for (unsigned axis = 0; axis < 2; axis++) {
        weights[axis][1] = ir_load_system(b, IR_SYSTEM_TESS_COORD + axis);
        weights[axis][0] = ir_fsub(b, one, weights[axis][1]);
    }
    for (unsigned component = 0; component < 4; component++) {
        ir_value sum = ir_float(b, 0);
        for (unsigned corner = 0; corner < CORNERS; corner++) {
            ir_value weight = ir_fmul(b, weights[0][corner % 2], weights[1][corner / 2]);
            ir_value input = ir_load_vertex_input(b, ir_iadd(b, zero, ir_int(b, corner)),
                                                  IR_SLOT_POSITION, component);
            sum = ir_fadd(b, sum, ir_fmul(b, weight, input));
        }
        ir_store_output(b, IR_SLOT_POSITION, component, sum);
    }
    ir_store_output(b, IR_SLOT_VARYING0, 0, one);
    ir_store_output(b, IR_SLOT_VARYING0, 1, ir_load_patch(b, IR_NONE, IR_PATCH_VARYING0, 0));
    ir_store_output(b, IR_SLOT_VARYING0, 2, ir_i2f(b, id));
    rig_set_shader(rig, IR_STAGE_TESS_EVALUATION, b);
}

/* Each invocation publishes its corner's level. After a barrier it gives one edge the sum of the
 * levels at its ends, and passes on a position that it has held since before. */
static void set_control(struct rig *rig)
{
    struct ir_builder *b = ir_begin(IR_STAGE_TESS_CONTROL, "levels");
    ir_current(b)->modes.tessellation.output_vertices = CORNERS;
    ir_push_block(b);
    ir_value id = ir_load_system(b, IR_SYSTEM_INVOCATION_ID), position[4];
    for (unsigned i = 0; i < 4; i++)
        position[i] = ir_load_vertex_input(b, id, IR_SLOT_POSITION, i);
    ir_store_patch(b, id, IR_SLOT_VARYING0, 0,
                   ir_load_vertex_input(b, id, IR_SLOT_VARYING0, LEVEL));
    ir_barrier(b);
    static const uint8_t ends[4][2] = {{0, 2}, {0, 1}, {1, 3}, {2, 3}};
    for (unsigned i = 0; i < 4; i++) {
        ir_store_patch(b, id, IR_SLOT_POSITION, i, position[i]);
        ir_push_if(b, ir_ieq(b, id, ir_int(b, i)));
        ir_value level = ir_fadd(b, ir_load_patch(b, ir_int(b, ends[i][0]), IR_SLOT_VARYING0, 0),
                                 ir_load_patch(b, ir_int(b, ends[i][1]), IR_SLOT_VARYING0, 0));
        ir_store_patch(b, IR_NONE, IR_PATCH_OUTER_LEVELS, i, level);
        ir_store_patch(b, IR_NONE, IR_PATCH_INNER_LEVELS, i % 2, level);
        ir_pop(b);
    }
    ir_value total = ir_load_patch(b, IR_NONE, IR_PATCH_VARYING0, 0);
    ir_store_patch(b, IR_NONE, IR_PATCH_VARYING0, 0, ir_fadd(b, total, ir_i2f(b, id)));
    ir_pop(b);
    rig_set_shader(rig, IR_STAGE_TESS_CONTROL, b);
}

/* A bent grid that reaches beyond the framebuffer. */
static void draw_grid(struct rig *rig, double most_level)
{
    static struct rig_vertex patches[PATCHES + 1][CORNERS]; /* the last is left incomplete */
    struct rig_vertex grid[ROWS + 1][COLUMNS + 1];
    for (int y = 0; y <= ROWS; y++)
        for (int x = 0; x <= COLUMNS; x++) {
            grid[y][x] = rig_window_vertex(15 * x - 9 + rig_random(-3, 3),
                                           17 * y - 9 + rig_random(-3, 3), 0.5);
            grid[y][x].value[LEVEL] = rig_random(0.1, most_level / 2);
        }
    for (int i = 0; i < PATCHES; i++)
        for (int corner = 0; corner < CORNERS; corner++)
            patches[i][corner] = grid[i / COLUMNS + corner / 2][i % COLUMNS + corner % 2];
    rig->state.patch.vertices = CORNERS;
    rig_accumulate(rig);
    rig_clear(rig);
    rig_draw(rig, PIPE_PATCHES, patches[0], PATCHES * CORNERS + 2);
    rig_read(rig);
}

/* Patches of very different levels, some of them more than a slice. Snapping can turn the thinnest
 * triangles over, so a few pixels may be drawn more than once, but none may be missed. */
static void neighbours_leave_no_cracks(void **state)
{
    struct rig *rig = *state;
    set_control(rig);
    for (unsigned n = 0; n < 6; n++) {
        unsigned overdrawn = 0;
        set_evaluation(rig, (struct ir_tessellation_info){0, IR_DOMAIN_QUADS, 1 + n % 3}, n % 2);
        draw_grid(rig, n < 3 ? 6 : 80);
        FOR_ALL (x, y) {
            const float *pixel = rig->pixels[y][x];
            assert_true(pixel[0] >= 1);
            assert_true(pixel[1] == (0 + 1 + 2 + 3) * pixel[0]);
            overdrawn += pixel[0] > 1;
        }
        assert_in_range(overdrawn, 0, 20);
    }
}

static void default_levels_serve_without_a_control_shader(void **state)
{
    struct rig *rig = *state;
    struct pipe_query *generated = rig->pipe->create_query(rig->pipe);
    pipe_set_query(&rig->state, PIPE_QUERY_PRIMITIVES_GENERATED, generated);
    rig->state.patch.levels = (struct pipe_tess_levels){{64, 64, 64, 64}, {64, 64}};
    set_evaluation(rig, (struct ir_tessellation_info){0, IR_DOMAIN_QUADS, IR_SPACING_EQUAL}, false);
    draw_grid(rig, 1);
    assert_int_equal(rig->pipe->query_result(rig->pipe, generated), PATCHES * 2 * 64 * 64);
    rig->pipe->delete_query(rig->pipe, generated);
    for (int y = 0; y < 7; y++)
        for (int x = 0; x < 10; x++) {
            const float expected[] = {1, 0, y * COLUMNS + x};
            assert_memory_equal(rig->pixels[17 * y][15 * x], expected, sizeof expected);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(neighbours_leave_no_cracks),
        RIG_TEST(default_levels_serve_without_a_control_shader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

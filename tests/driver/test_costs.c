/* What updates between draws cost, counted in renders, waits and bytes. No cost may grow with the
 * size of what is updated, or with what an earlier frame did. */
#include "rig.h"

#include "context.h"

#include <stdlib.h>

enum { DRAWS = 1000, MIB = 1 << 20 };

static struct scene *scene_of(struct rig *rig)
{
    return &CONTAINER_OF(rig->pipe, struct context, base)->scene;
}

static void draw_triangle(struct rig *rig)
{
    static struct rig_vertex corners[3]; /* the driver keeps the address while nothing is dirty */
    for (unsigned i = 0; i < 3; i++)
        corners[i] = rig_window_vertex(i == 1 ? 9 : 1, i == 2 ? 9 : 1, 0);
    rig_draw(rig, PIPE_TRIANGLES, corners, 3);
}

static void feed_from(struct rig *rig, struct pipe_resource *buffer, const void *user)
{
    for (unsigned i = 0; i < 2; i++)
        rig->state.elements[i] = (struct pipe_vertex_element){
            buffer, user, .stride = sizeof(float[4]), .format = PIPE_FORMAT_R32G32B32A32_FLOAT};
    rig->state.dirty = PIPE_DIRTY_ALL;
}

static void draw_range(struct rig *rig, uint32_t start, const uint32_t *indices)
{
    const struct pipe_draw_range range = {start, 3, 0, PIPE_TRIANGLES};
    const struct pipe_draw_info info = {
        &range, 1, 0, 1, .index_size = indices ? 4 : 0, .user_indices = indices};
    assert_true(rig->pipe->draw(rig->pipe, &rig->state, &info));
}

static void small_updates_neither_wait_nor_copy_the_buffer(void **state)
{
    struct rig *rig = *state;
    struct scene *scene = scene_of(rig);
    for (size_t size = 4096; size <= 16 * MIB; size *= 8) {
        struct pipe_resource *buffer = pipe_buffer_create(size);
        feed_from(rig, buffer, NULL);
        for (unsigned i = 0; i < DRAWS; i++) {
            rig->pipe->sync_resource(rig->pipe, buffer, PIPE_WRITE, "test");
            draw_range(rig, i % 64 * 3, NULL);
        }
        assert_in_range(scene->finished_jobs, 0, 1);
        assert_in_range(scene->arena.size, 1, DRAWS * 1024);
        rig->pipe->flush(rig->pipe, "test");
        pipe_resource_assign(&buffer, NULL);
    }
}

static void far_indices_copy_only_their_vertices(void **state)
{
    enum { VERTICES = 100 * 1000 };
    struct rig *rig = *state;
    void *vertices = calloc(VERTICES, sizeof(float[4]));
    feed_from(rig, NULL, vertices);
    draw_range(rig, 0, NULL);
    uint64_t serial = scene_of(rig)->serial;
    for (uint32_t i = 0; i < DRAWS; i++)
        draw_range(rig, 0, (uint32_t[]){i, VERTICES / 2, VERTICES - 1});
    assert_int_equal(scene_of(rig)->serial, serial);
    assert_in_range(scene_of(rig)->arena.size, 1, DRAWS * 1024);
    free(vertices);
}

/* Reads one word at `fixed`, and one of `count` from offset 64 on. */
static void use_constants(struct rig *rig, uint32_t fixed, uint32_t count)
{
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "constants");
    ir_value index = ir_umin(b, ir_load_buffer(b, 0, ir_int(b, fixed)), ir_int(b, count - 1));
    ir_value offset = ir_iadd(b, ir_imul(b, index, ir_int(b, 4)), ir_int(b, 64));
    ir_store_output(b, IR_SLOT_COLOR0, 0, ir_load_buffer(b, 0, offset));
    rig_set_shader(rig, IR_STAGE_FRAGMENT, b);
}

/* The most that is orphaned while each draw has a new buffer, as its vertices or its constants. */
static size_t most_orphaned(struct rig *rig, bool as_vertices)
{
    static const float zeros[3][4];
    size_t most = 0;
    for (unsigned i = 0; i < DRAWS; i++) {
        struct pipe_resource *buffer = pipe_buffer_create(MIB / 4);
        feed_from(rig, as_vertices ? buffer : NULL, as_vertices ? NULL : zeros);
        rig->state.constants[IR_STAGE_FRAGMENT][0] =
            (struct pipe_constant_buffer){as_vertices ? NULL : buffer, .size = 4096};
        draw_range(rig, 0, NULL);
        most = MAX(most, resource_set_orphaned_bytes(&scene_of(rig)->resources, ANY_USE));
        pipe_resource_assign(&buffer, NULL);
    }
    return most;
}

static void orphans_stay_bounded_from_flush_to_flush(void **state)
{
    use_constants(*state, 0, 1);
    assert_in_range(most_orphaned(*state, true), 0, MIB);
    assert_in_range(most_orphaned(*state, false), 16 * MIB, 32 * MIB);
}

/* The index is the only word that changes, and it lies past 64 KiB. */
static void check_large_constants(struct rig *rig, struct pipe_resource *buffer, uint32_t *words,
                                  uint32_t count)
{
    uint32_t *index = &words[count - 1];
    rig->state.constants[IR_STAGE_FRAGMENT][0] =
        (struct pipe_constant_buffer){buffer, buffer ? NULL : words, 0, 4 * count};
    use_constants(rig, 4 * (count - 1), buffer ? 64 : count - 32);
    words[16 + 1] = float_bits(0.5f);
    rig->changes = PIPE_DIRTY_ALL;
    draw_triangle(rig);
    uint64_t serial = scene_of(rig)->serial;
    rig->changes = PIPE_DIRTY_CONSTANTS << IR_STAGE_FRAGMENT;
    for (unsigned i = 0; i < DRAWS; i++) {
        if (buffer)
            rig->pipe->sync_resource(rig->pipe, buffer, PIPE_WRITE, "test");
        *index = i % 2;
        draw_triangle(rig);
    }
    assert_int_equal(scene_of(rig)->serial, serial);
    assert_in_range(scene_of(rig)->arena.size, 1, 4 * MIB);
    rig_read(rig);
    assert_float_equal(rig->pixels[2][2][0], 0.5f, 0);
}

static void a_changed_constant_copies_no_large_array(void **state)
{
    enum { WORDS = 40 * 1000 };
    struct pipe_resource *buffer = pipe_buffer_create(4 * WORDS);
    check_large_constants(*state, NULL, (uint32_t *)buffer->data, WORDS);
    check_large_constants(*state, buffer, (uint32_t *)buffer->data, WORDS);
    pipe_resource_assign(&buffer, NULL);
}

/* How many scenes end during a run of updates to a sampled image. */
static unsigned flushes_for_updates(struct rig *rig, uint32_t side)
{
    struct pipe_texture *texture = &rig->state.textures[IR_STAGE_FRAGMENT][0];
    pipe_resource_assign(&texture->resource, NULL);
    *texture = (struct pipe_texture){
        pipe_image_create(&(struct pipe_image_desc){PIPE_FORMAT_R8G8B8A8_UNORM, side, side, 1,
                                                    .axes = 2, .levels = 1, .samples = 1}),
        PIPE_FORMAT_R8G8B8A8_UNORM,
        .sampler = {.min_filter = PIPE_FILTER_NEAREST, .mag_filter = PIPE_FILTER_NEAREST}};
    draw_triangle(rig);
    uint64_t serial = scene_of(rig)->serial;
    for (unsigned i = 0; i < 100; i++) {
        rig->pipe->sync_resource(rig->pipe, texture->resource, PIPE_WRITE, "test");
        draw_triangle(rig);
        assert_in_range(scene_of(rig)->arena.size, 1, MIB);
    }
    return scene_of(rig)->serial - serial;
}

static void an_image_is_copied_only_if_that_beats_a_render(void **state)
{
    struct rig *rig = *state;
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "sample");
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {IR_NONE}, color[4];
    sources[IR_TEXTURE_COORD] = sources[IR_TEXTURE_COORD + 1] = ir_int(b, 0);
    ir_texture(b, (struct ir_texture_info){IR_TEXTURE_SAMPLE, IR_TARGET_2D, 0}, sources, color);
    ir_store_output(b, IR_SLOT_COLOR0, 0, color[0]);
    rig_set_shader(rig, IR_STAGE_FRAGMENT, b);
    assert_int_equal(flushes_for_updates(rig, 16), 0);
    assert_true(flushes_for_updates(rig, 256) >= 100);
}

/* Clearing and counting go through `entries`, of which only `count` are in use. */
static void a_large_frame_leaves_nothing_to_walk(void **state)
{
    enum { MANY = 5000 };
    struct resource_set set = {0};
    struct pipe_resource *buffers[MANY];
    for (unsigned i = 0; i < MANY; i++)
        assert_non_null(resource_set_add(&set, buffers[i] = pipe_buffer_create(4), READ_BY_TILES));
    resource_set_clear(&set);
    assert_ptr_equal(resource_set_add(&set, buffers[MANY - 1], READ_BY_GEOMETRY), set.entries);
    assert_int_equal(set.count, 1);
    for (unsigned i = 0; i < MANY; i++) {
        assert_int_equal(resource_set_uses(&set, buffers[i]), i == MANY - 1 ? READ_BY_GEOMETRY : 0);
        pipe_resource_assign(&buffers[i], NULL);
    }
    resource_set_free(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(small_updates_neither_wait_nor_copy_the_buffer),
        RIG_TEST(far_indices_copy_only_their_vertices),
        RIG_TEST(orphans_stay_bounded_from_flush_to_flush),
        RIG_TEST(a_changed_constant_copies_no_large_array),
        RIG_TEST(an_image_is_copied_only_if_that_beats_a_render),
        cmocka_unit_test(a_large_frame_leaves_nothing_to_walk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The driver skips storing a clear that memory holds already. Whatever else wrote there in between,
 * the next clear must still be seen. */
#include "rig.h"

typedef void spoil_fn(struct rig *rig, struct pipe_resource *image);

static void write_directly(struct rig *rig, struct pipe_resource *image)
{
    memset(pipe_texel_address(image, 0, WIDTH - 1, HEIGHT - 1, 0), 0x3f, 4);
}

static void write_after_sync(struct rig *rig, struct pipe_resource *image)
{
    rig->pipe->sync_resource(rig->pipe, image, PIPE_WRITE, "test");
    write_directly(rig, image);
}

static void draw_point(struct rig *rig, struct pipe_resource *image)
{
    struct rig_vertex point = rig_window_vertex(70.5, 70.5, 0.5);
    point.value[0] = 1;
    rig_draw(rig, PIPE_POINTS, &point, 1);
}

static void clear_smaller_framebuffer(struct rig *rig, struct pipe_resource *image)
{
    draw_point(rig, image);
    rig->state.framebuffer.width = 68;
    rig_clear(rig);
    rig->state.framebuffer.width = WIDTH;
}

static void copy_from_another(struct rig *rig, struct pipe_resource *image)
{
    struct pipe_surface source = {pipe_image_create(&image->desc), image->desc.format};
    write_directly(rig, source.image);
    rig->pipe->copy(rig->pipe, &source, &(struct pipe_rect){0, 0, WIDTH, HEIGHT},
                    &rig->state.framebuffer.color[0], 0, 0, PIPE_ASPECT_COLOR);
    pipe_resource_assign(&source.image, NULL);
}

static unsigned count_lit(struct rig *rig)
{
    unsigned count = 0;
    rig_read(rig);
    FOR_ALL (x, y)
        count += rig->pixels[y][x][0] != 0;
    return count;
}

static void check_clear_after(struct rig *rig, spoil_fn *spoil)
{
    rig_clear(rig);
    assert_int_equal(count_lit(rig), 0);
    spoil(rig, rig->state.framebuffer.color[0].image);
    assert_int_equal(count_lit(rig), 1);
    rig_clear(rig);
    assert_int_equal(count_lit(rig), 0);
}

static void a_clear_undoes_every_kind_of_write(void **state)
{
    spoil_fn *const ways[] = {write_after_sync, draw_point, clear_smaller_framebuffer,
                              copy_from_another};
    for (unsigned i = 0; i < ARRAY_SIZE(ways); i++)
        check_clear_after(*state, ways[i]);
}

static void a_clear_undoes_unannounced_writes_to_an_exposed_image(void **state)
{
    struct rig *rig = *state;
    pipe_image_expose(rig->state.framebuffer.color[0].image);
    check_clear_after(rig, write_directly);
}

static void a_draw_sees_what_was_written_after_a_clear(void **state)
{
    struct rig *rig = *state;
    struct pipe_resource *image = rig->state.framebuffer.color[0].image;
    rig_clear(rig);
    rig->pipe->sync_resource(rig->pipe, image, PIPE_WRITE, "test");
    memset(pipe_texel_address(image, 0, 71, 70, 0), 0x3f, 4);
    draw_point(rig, image);
    assert_int_equal(count_lit(rig), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_clear_undoes_every_kind_of_write),
        RIG_TEST(a_clear_undoes_unannounced_writes_to_an_exposed_image),
        RIG_TEST(a_draw_sees_what_was_written_after_a_clear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

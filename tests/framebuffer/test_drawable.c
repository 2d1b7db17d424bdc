/* Drawables, driven as a front end drives them: their memory, size, swaps and front buffer. */
#include "helpers.h"
#include "st_api.h"

enum { MAX_SIZE = 32 };

/* A window system in memory. */
struct window {
    uint32_t width, height;
    uint32_t memory[2][MAX_SIZE][MAX_SIZE];
    uint32_t shown; /* the first pixel of the last presented image */
    unsigned requests[2], presents[2], fetches, destroyed;
};

static uint32_t first_pixel(const struct pipe_resource *image)
{
    return __builtin_bswap32(*(uint32_t *)pipe_texel_address(image, 0, 0, 0, 0));
}

static bool get_size(void *owner, uint32_t *width, uint32_t *height)
{
    const struct window *window = owner;
    *width = window->width;
    *height = window->height;
    return true;
}

static bool get_memory(void *owner, enum st_buffer buffer, uint32_t width, uint32_t height,
                       struct pipe_external_memory *memory)
{
    struct window *window = owner;
    window->requests[buffer]++;
    memory->row0 = window->memory[buffer][height - 1];
    memory->row_stride = -(int32_t)sizeof window->memory[0][0];
    return true;
}

static void present(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect)
{
    struct window *window = owner;
    window->presents[buffer]++;
    window->shown = first_pixel(image);
}

static void fetch_front(void *owner, struct pipe_resource *image)
{
    struct window *window = owner;
    window->fetches++;
    *(uint32_t *)pipe_texel_address(image, 0, 0, 0, 0) = __builtin_bswap32(window->shown);
}

static void destroy(void *owner)
{
    ((struct window *)owner)->destroyed++;
}

static const struct st_drawable_ops ops = {get_size, get_memory, present, fetch_front, destroy};

static struct st_drawable *open_window(struct window *window, unsigned samples)
{
    struct st_visual visual = {PIPE_FORMAT_R8G8B8A8_UNORM, .depth_bits = 24, .samples = samples,
                               .double_buffered = true};
    *window = (struct window){16, 16};
    struct st_drawable *drawable = st_drawable_create(&visual, 16, 16, &ops, window);
    assert_non_null(drawable);
    assert_int_equal(st_make_current(st_current_context(), drawable, drawable), ST_OK);
    return drawable;
}

static void close_window(struct window *window, struct st_drawable *drawable)
{
    st_drawable_destroy(drawable);
    assert_int_equal(window->destroyed, 0);
    assert_int_equal(st_make_current(st_current_context(), NULL, NULL), ST_OK);
    assert_int_equal(window->destroyed, 1);
}

static void swap_presents_and_front_is_fetched_on_need(void **state)
{
    for (unsigned samples = 0; samples <= 4; samples += 4) {
        struct window window;
        struct st_drawable *drawable = open_window(&window, samples);

        assert_int_equal(window.requests[ST_BUFFER_BACK], 0);
        clear_to(RED);
        glFinish();
        assert_int_equal(window.presents[ST_BUFFER_BACK] + window.presents[ST_BUFFER_FRONT], 0);
        st_drawable_swap(drawable, NULL);
        assert_int_equal(window.shown, RED);
        assert_int_equal(window.requests[ST_BUFFER_FRONT], 0);

        clear_to(GREEN);
        glReadBuffer(GL_FRONT);
        assert_pixel(0, 0, RED);
        assert_pixel(0, 0, RED);
        assert_int_equal(window.fetches, 1);
        glReadBuffer(GL_BACK);
        close_window(&window, drawable);
    }
}

static void flush_presents_the_front_buffer_once(void **state)
{
    struct window window;
    struct st_drawable *drawable = open_window(&window, 0);

    glDrawBuffer(GL_FRONT);
    for (unsigned frame = 1; frame <= 2; frame++) {
        glRectf(-1, -1, 1, 1);
        glFlush();
        glFlush();
        assert_int_equal(window.presents[ST_BUFFER_FRONT], frame);
    }
    assert_int_equal(window.shown, WHITE);
    close_window(&window, drawable);
}

static void viewport_notices_a_new_size(void **state)
{
    struct window window;
    struct st_drawable *drawable = open_window(&window, 0);

    glRectf(-1, -1, 1, 1);
    window.width = window.height = MAX_SIZE;
    glViewport(0, 0, MAX_SIZE, MAX_SIZE);
    glColor3f(0, 0, 1);
    glRectf(-1, -1, 1, 1);
    assert_rect(0, 0, MAX_SIZE, MAX_SIZE, BLUE);
    assert_int_equal(window.requests[ST_BUFFER_BACK], 2);
    close_window(&window, drawable);
}

static void empty_drawable_takes_every_command(void **state)
{
    struct window window;
    struct st_drawable *drawable = open_window(&window, 0);

    window.width = 0;
    glViewport(0, 0, 8, 8);
    clear_to(RED);
    glRectf(-1, -1, 1, 1);
    glCopyPixels(0, 0, 4, 4, GL_COLOR);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    st_drawable_swap(drawable, NULL);
    assert_no_gl_error();
    assert_int_equal(window.shown, BLACK);
    close_window(&window, drawable);
}

static void read_drawable_may_differ(void **state)
{
    struct window source, destination;
    struct st_drawable *read = open_window(&source, 0);
    fill_quadrants(16);
    struct st_drawable *draw = open_window(&destination, 0);

    assert_int_equal(st_make_current(st_current_context(), draw, read), ST_OK);
    glBlitFramebuffer(16, 0, 0, 16, 0, 0, 16, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_pixel(0, 0, RED);
    assert_int_equal(first_pixel(st_drawable_color(draw, ST_BUFFER_BACK)), GREEN);
    st_drawable_destroy(read);
    close_window(&destination, draw);
}

static void contexts_share_a_drawable(void **state)
{
    struct st_context *first = st_current_context(), *second;
    struct window window;
    struct st_drawable *drawable = open_window(&window, 0);

    clear_to(GREEN);
    assert_int_equal(st_context_create(&(struct st_context_desc){0}, &second), ST_OK);
    assert_int_equal(st_make_current(second, drawable, drawable), ST_OK);
    assert_pixel(3, 3, GREEN);
    assert_int_equal(st_make_current(NULL, NULL, NULL), ST_OK);
    st_drawable_swap(drawable, NULL);
    assert_int_equal(window.shown, GREEN);

    st_context_destroy(second);
    assert_int_equal(st_make_current(first, drawable, drawable), ST_OK);
    close_window(&window, drawable);
}

static void core_keeps_the_front_buffer_without_a_window(void **state)
{
    clear_to(BLUE);
    test_context_swap(*state);
    clear_to(RED);
    glReadBuffer(GL_FRONT);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, BLUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(swap_presents_and_front_is_fetched_on_need),
        GL_TEST(flush_presents_the_front_buffer_once),
        GL_TEST(viewport_notices_a_new_size),
        GL_TEST(empty_drawable_takes_every_command),
        GL_TEST(read_drawable_may_differ),
        GL_TEST(contexts_share_a_drawable),
        GL_TEST_WITH(core_keeps_the_front_buffer_without_a_window, .double_buffered = true),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

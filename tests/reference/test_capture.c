/* INDIUM_CAPTURE: when a frame is written, and what it holds. */
#include "gl_test.h"

#include <dirent.h>
#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { HEADER_OFFSET = 16, DATA_OFFSET = 41, MAX_BYTES = 1 << 15 };

static char top[] = "/tmp/indium-capture-XXXXXX", folder[64];
static unsigned frames_seen;

static unsigned count_files(void)
{
    DIR *list = opendir(folder);
    unsigned count = 0;
    for (struct dirent *entry; list && (entry = readdir(list));)
        count += entry->d_name[0] != '.';
    if (list)
        closedir(list);
    return count;
}

/* A colour with a black pixel at the bottom left. */
static void draw(uint32_t rgb)
{
    glClearColor((float)(rgb >> 16) / 255, (float)(rgb >> 8 & 255) / 255, (float)(rgb & 255) / 255,
                 0);
    glClearIndex((float)(rgb & 255));
    glClear(GL_COLOR_BUFFER_BIT);
    glClearColor(0, 0, 0, 0);
    glClearIndex(0);
    glScissor(0, 0, 1, 1);
    glEnable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

/* Takes the one picture that must have been written since the last. */
static void assert_frame(uint32_t rgb, uint32_t width, uint32_t height)
{
    static uint8_t png[MAX_BYTES], rows[MAX_BYTES];
    char path[128];
    assert_int_equal(count_files(), 1);
    snprintf(path, sizeof path, "%s/test_capture-%06u.png", folder, frames_seen++);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(png, 1, sizeof png, file);
    fclose(file);
    unlink(path);

    const uint32_t header[2] = {htobe32(width), htobe32(height)};
    size_t stride = 3 * width + 1;
    uLongf unpacked = sizeof rows;
    assert_memory_equal(png + HEADER_OFFSET, header, sizeof header);
    assert_int_equal(uncompress(rows, &unpacked, png + DATA_OFFSET, size - DATA_OFFSET), Z_OK);
    assert_int_equal(unpacked, stride * height);
    for (uint32_t y = 0; y < height; y++) {
        const uint8_t *row = rows + y * stride + 1;
        uint8_t color[3] = {0};
        assert_int_equal(row[-1], 1); /* each byte is a difference from the left */
        for (uint32_t x = 0; x < width; x++) {
            for (int c = 0; c < 3; c++)
                color[c] += *row++;
            assert_int_equal(color[0] << 16 | color[1] << 8 | color[2],
                             x == 0 && y == height - 1 ? 0 : rgb);
        }
    }
}

static void bind_framebuffer_object(GLenum format)
{
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, 21, 9);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
}

static void each_swap_is_a_frame_and_nothing_else_is(void **state)
{
    for (uint32_t color = 0x102030; color < 0x102033; color++) {
        draw(color);
        glFinish();
        test_context_swap(*state);
        assert_frame(color, TEST_SIZE, TEST_SIZE);
    }
    draw(0xffffff);
    assert_pixel(5, 5, 0xffffff00);
    bind_framebuffer_object(GL_RGBA8);
    draw(0xffffff);
    glFinish();
    assert_int_equal(count_files(), 0);
}

static void a_single_buffer_is_written_once_for_each_change(void **state)
{
    draw(0x808080);
    glFlush();
    assert_frame(0x808080, TEST_SIZE, TEST_SIZE);
    glFinish();
    test_read_depth(1, 1);
    assert_int_equal(count_files(), 0);

    draw(0x424242);
    test_read_depth(1, 1);
    assert_int_equal(count_files(), 0);
    glFinish();
    assert_frame(0x424242, TEST_SIZE, TEST_SIZE);

    draw(0x171717);
    assert_true(test_context_make_current(NULL));
    assert_frame(0x171717, TEST_SIZE, TEST_SIZE);
}

static void reading_finishes_a_frame_that_is_never_swapped(void **state)
{
    draw(0x3060ff);
    test_read_pixel(3, 3);
    assert_frame(0x3060ff, TEST_SIZE, TEST_SIZE);
    test_read_pixel(4, 4);
    glFinish();
    assert_int_equal(count_files(), 0);
}

static void framebuffer_objects_are_the_frames_of_a_headless_program(void **state)
{
    static const GLenum formats[] = {GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA32F};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        bind_framebuffer_object(formats[i]);
        draw(0xc08040);
        glFlush();
        assert_int_equal(count_files(), 0);
        test_read_pixel(3, 3);
        assert_frame(0xc08040, 21, 9);
        draw(0x4080c0);
        glFinish();
        test_read_pixel(3, 3);
        assert_frame(0x4080c0, 21, 9);
    }
}

/* The folder is gone afterwards, which is this program's tidying up too. */
static void a_lost_folder_does_not_disturb_the_program(void **state)
{
    assert_int_equal(rmdir(folder), 0);
    *strrchr(folder, '/') = '\0';
    assert_int_equal(rmdir(folder), 0);
    assert_int_equal(rmdir(top), 0);
    draw(0x112233);
    glFinish();
    assert_pixel(5, 5, 0x11223300);
}

int main(void)
{
    if (!mkdtemp(top))
        return 1;
    snprintf(folder, sizeof folder, "%s/not yet/there", top);
    setenv("INDIUM_CAPTURE", folder, 1);
    const struct CMUnitTest tests[] = {
        GL_TEST_WITH(each_swap_is_a_frame_and_nothing_else_is, .double_buffered = true),
        GL_TEST_WITH(each_swap_is_a_frame_and_nothing_else_is, .double_buffered = true,
                     .samples = 4),
        GL_TEST(a_single_buffer_is_written_once_for_each_change),
        GL_TEST_WITH(a_single_buffer_is_written_once_for_each_change, .samples = 4),
        GL_TEST_WITH(a_single_buffer_is_written_once_for_each_change, .index_bits = 8),
        GL_TEST(reading_finishes_a_frame_that_is_never_swapped),
        GL_TEST_WITH(reading_finishes_a_frame_that_is_never_swapped, .double_buffered = true),
        GL_TEST_WITH(framebuffer_objects_are_the_frames_of_a_headless_program, .surfaceless = true),
        GL_TEST(a_lost_folder_does_not_disturb_the_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

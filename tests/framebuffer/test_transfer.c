/* Pixel formats and types, the store state, transfer operations and pixel buffer objects. */
#include "helpers.h"

#include <string.h>

static void every_layout_has_its_bits_in_place(void **state)
{
    static const struct {
        GLenum format, type;
        uint32_t bits; /* of (1, 0, 0.2, 0.6) */
    } layouts[] = {
        {GL_RGBA, GL_UNSIGNED_BYTE, 0x993300ff},
        {GL_BGRA, GL_UNSIGNED_BYTE, 0x99ff0033},
        {GL_ABGR_EXT, GL_UNSIGNED_BYTE, 0xff003399},
        {GL_BGR, GL_UNSIGNED_BYTE, 0xff0033},
        {GL_BLUE, GL_UNSIGNED_SHORT, 0x3333},
        {GL_RED, GL_BYTE, 0x7f},
        {GL_RED, GL_HALF_FLOAT, 0x3c00},
        {GL_ALPHA, GL_UNSIGNED_BYTE, 0x99},
        {GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, 0x99ff},
        {GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 0xe1},
        {GL_RGB, GL_UNSIGNED_BYTE_2_3_3_REV, 0x47},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0xf806},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV, 0x301f},
        {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 0xf039},
        {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, 0x9f03},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 0xf80d},
        {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0xfc06},
        {GL_BGRA, GL_UNSIGNED_INT_8_8_8_8, 0x3300ff99},
        {GL_RGBA, GL_UNSIGNED_INT_10_10_10_2, 0xffc00336},
        {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 0x8cd003ff},
    };
    clear_to(0xff003399);
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        uint32_t bits = 0;
        glReadPixels(0, 0, 1, 1, layouts[i].format, layouts[i].type, &bits);
        assert_int_equal(bits, layouts[i].bits);
    }
}

static void bad_layouts_are_refused(void **state)
{
    float out[4];
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA8, GL_FLOAT, out), GL_INVALID_ENUM);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_BITMAP, out), GL_INVALID_ENUM);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, out),
                   GL_INVALID_OPERATION);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, out), GL_INVALID_OPERATION);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_INT, out), GL_INVALID_OPERATION);
    assert_refused(glReadPixels(0, 0, -1, 1, GL_RGBA, GL_FLOAT, out), GL_INVALID_VALUE);
    assert_refused(glPixelStorei(GL_PACK_ALIGNMENT, 3), GL_INVALID_VALUE);
    assert_refused(glPixelStorei(GL_RED_SCALE, 1), GL_INVALID_ENUM);
}

static void store_state_places_rows(void **state)
{
    uint8_t out[24], expected[24];

    fill_quadrants(2);
    memset(out, 7, sizeof out);
    memset(expected, 7, sizeof expected);
    glPixelStorei(GL_PACK_ROW_LENGTH, 5);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_PACK_SKIP_ROWS, 1);
    glPixelStorei(GL_PACK_INVERT_MESA, GL_TRUE);
    /* The first column is outside the framebuffer, so its bytes stay. */
    glReadPixels(-1, 0, 3, 2, GL_RED, GL_UNSIGNED_BYTE, out);
    memcpy(expected + 10, (uint8_t[]){0, 255}, 2);
    memcpy(expected + 18, (uint8_t[]){255, 0}, 2);
    assert_memory_equal(out, expected, sizeof out);
}

static void bytes_are_swapped(void **state)
{
    uint16_t out;
    clear_to(RED);
    glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, &out);
    assert_int_equal(out, 0x00f8);
}

static void colors_are_scaled_then_mapped(void **state)
{
    float out[4];

    clear_to(0x33669900);
    glPixelTransferf(GL_RED_SCALE, 2);
    glPixelTransferf(GL_GREEN_BIAS, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, out);
    assert_float_equal(out[0], 0.4, 1e-6);
    assert_float_equal(out[1], 1, 0);

    glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 3, (GLushort[]){0, 65535, 0});
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, out);
    assert_memory_equal(out, ((float[]){1, 0, 0, 0}), sizeof out);
    assert_refused(glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, out), GL_INVALID_VALUE);
}

static void depth_and_stencil_are_packed_together(void **state)
{
    uint32_t out;
    uint8_t bits = 0xf0;

    glClearStencil(0x21);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &out);
    assert_int_equal(out, 0xffffff21);
    glPixelStorei(GL_PACK_LSB_FIRST, GL_TRUE);
    glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_BITMAP, &bits);
    assert_int_equal(bits, 0xf3);

    glPixelTransferf(GL_DEPTH_SCALE, 0);
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &out);
    assert_int_equal(out, 0x42);
}

static void separate_depth_and_stencil_are_read_together(void **state)
{
    uint32_t out;

    bind_new_framebuffer();
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4, 0);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 4, 0);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.2f, 0x47);
    glReadPixels(3, 3, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &out);
    assert_int_equal(out, 0x33333347);
}

static void pixel_buffers_bound_every_access(void **state)
{
    GLuint buffer;
    uint32_t out[2];

    clear_to(GREEN);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof out, NULL, GL_STREAM_READ);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (void *)4);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof out, out);
    assert_int_equal(out[1], GREEN);

    assert_refused(glReadPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)4),
                   GL_INVALID_OPERATION);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, (void *)2), GL_INVALID_OPERATION);
    glPixelStorei(GL_PACK_ROW_LENGTH, INT32_MAX);
    glPixelStorei(GL_PACK_SKIP_ROWS, INT32_MAX);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_OPERATION);
}

static void bounded_read_checks_its_size(void **state)
{
    uint8_t out[7] = {0};
    clear_to(WHITE);
    assert_refused(glReadnPixelsARB(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, 6, out),
                   GL_INVALID_OPERATION);
    assert_int_equal(out[0], 0);
    glReadnPixelsARB(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, 7, out);
    assert_memory_equal(out, ((uint8_t[]){255, 255, 255, 0, 255, 255, 255}), sizeof out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(every_layout_has_its_bits_in_place),
        GL_TEST(bad_layouts_are_refused),
        GL_TEST(store_state_places_rows),
        GL_TEST(bytes_are_swapped),
        GL_TEST(colors_are_scaled_then_mapped),
        GL_TEST(depth_and_stencil_are_packed_together),
        GL_TEST(separate_depth_and_stencil_are_read_together),
        GL_TEST(pixel_buffers_bound_every_access),
        GL_TEST(bounded_read_checks_its_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

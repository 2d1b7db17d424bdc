/* Rendering in colour-index mode. */
#include "helpers.h"

static void clear_index(float index)
{
    glClearIndex(index);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void clear_masks_the_integer_part(void **state)
{
    unsigned mask = (1u << get_integer(GL_INDEX_BITS)) - 1;
    GLfloat kept;

    assert_true(get_integer(GL_INDEX_MODE));
    assert_int_equal(get_integer(GL_INDEX_CLEAR_VALUE), 0);
    clear_index(300);
    assert_int_equal(test_read_index(0, 0), 300 & mask);
    clear_index(-1);
    assert_int_equal(test_read_index(0, 0), mask);
    clear_index(70000.75f);
    assert_int_equal(test_read_index(0, 0), 70000 & mask);
    glGetFloatv(GL_INDEX_CLEAR_VALUE, &kept);
    assert_float_equal(kept, 70000.75f, 0);
}

static void index_mask_protects_bits(void **state)
{
    clear_index(0xa5);
    glIndexMask(0x0f);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    clear_index(0x33);
    assert_int_equal(test_read_index(1, 1), 0xa3);
    glIndexi(0x5c);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(test_read_index(1, 1), 0xac);
}

static void logic_op_combines_indices(void **state)
{
    clear_index(0x0f);
    glEnable(GL_INDEX_LOGIC_OP);
    glLogicOp(GL_XOR);
    glIndexi(0x13c);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(test_read_index(9, 9), 0x33);
}

static void pixels_are_shifted_and_mapped(void **state)
{
    glPixelTransferi(GL_INDEX_SHIFT, -1);
    glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 4, (GLuint[]){10, 20, 30, 300});
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_SHORT, (GLshort[]){4, 14});
    glPixelTransferi(GL_INDEX_SHIFT, 0);
    glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
    glWindowPos2i(5, 5);
    glCopyPixels(0, 0, 2, 1, GL_COLOR);
    assert_int_equal(test_read_index(5, 5), 30);
    assert_int_equal(test_read_index(6, 5), 44);
    assert_refused(glDrawPixels(1, 1, GL_RED, GL_FLOAT, (float[]){0}), GL_INVALID_OPERATION);
}

static void bitmap_uses_the_raster_index(void **state)
{
    glIndexi(77);
    glWindowPos2i(2, 2);
    glIndexi(1);
    glBitmap(2, 1, 0, 0, 0, 0, (GLubyte[]){0x40});
    assert_int_equal(test_read_index(2, 2), 0);
    assert_int_equal(test_read_index(3, 2), 77);
}

static void colors_are_read_through_the_maps(void **state)
{
    clear_index(3);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_B, 2, (float[]){0, 1});
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, (float[]){1});
    assert_pixel(0, 0, BLUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST_WITH(clear_masks_the_integer_part, .index_bits = 8),
        GL_TEST_WITH(clear_masks_the_integer_part, .index_bits = 12),
        GL_TEST_WITH(index_mask_protects_bits, .index_bits = 8),
        GL_TEST_WITH(logic_op_combines_indices, .index_bits = 8),
        GL_TEST_WITH(pixels_are_shifted_and_mapped, .index_bits = 8),
        GL_TEST_WITH(bitmap_uses_the_raster_index, .index_bits = 8),
        GL_TEST_WITH(colors_are_read_through_the_maps, .index_bits = 8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

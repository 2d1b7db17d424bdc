/* Draws whose shaders write memory: which invocations run, and in what order. */
#include "helpers.h"

#define SSBO GL_SHADER_STORAGE_BUFFER
#define PLAIN_VERTICES GLSL "in vec4 position; void main() { gl_Position = position; }"

enum { PIXELS = TEST_SIZE * TEST_SIZE };

static void hidden_fragments_still_write(void **state)
{
    test_use_program(PLAIN_VERTICES, WORDS "out vec4 color;"
                                           "void main() {"
                                           "    atomicAdd(a[0], 1u);"
                                           "    color = vec4(1);"
                                           "}");
    bind_words(SSBO, 0, 1, NULL);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    test_draw_rect(-1, -1, 1, 1, 0);
    test_draw_rect(-1, -1, 1, 1, 0.5f);
    test_draw_rect(-1, -1, 1, 1, -0.5f);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    test_draw_rect(-1, -1, 1, 1, 0.5f);
    assert_int_equal(read_words(0, 1)[0], 4 * PIXELS);
}

static void early_tests_come_before_the_shader(void **state)
{
    test_use_program(PLAIN_VERTICES, WORDS "layout(early_fragment_tests) in;"
                                           "void main() {"
                                           "    atomicAdd(a[0], 1u);"
                                           "    discard;"
                                           "}");
    bind_words(SSBO, 0, 1, NULL);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    test_draw_rect(-1, -1, 0, 1, 0);
    test_draw_rect(-1, -1, 1, 1, 0.5f);
    assert_int_equal(read_words(0, 1)[0], PIXELS);
    assert_float_equal(test_read_depth(1, 1), 0.5f, 1e-6f);
}

static void helpers_and_discarded_fragments_never_write(void **state)
{
    test_use_program(PLAIN_VERTICES, WORDS "out vec4 color;"
                                           "void main() {"
                                           "    atomicAdd(a[0], 1u);"
                                           "    color = vec4(dFdx(gl_FragCoord.x));"
                                           "    if (gl_FragCoord.x < 2.0) discard;"
                                           "    atomicAdd(a[1], 1u);"
                                           "}");
    bind_words(SSBO, 0, 2, NULL);
    glViewport(1, 1, 3, 5);
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_memory_equal(read_words(0, 2), ((uint32_t[]){15, 10}), 8);
    assert_pixel(3, 5, 0xffffffff);
}

static void each_vertex_writes_once(void **state)
{
    enum { COUNT = 20003 };
    test_use_program(WORDS "void main() {"
                           "    b[atomicAdd(a[0], 1u)] = uint(gl_VertexID);"
                           "    gl_Position = vec4(0);"
                           "}",
                     NULL);
    bind_words(SSBO, 0, 1, NULL);
    bind_words(SSBO, 1, COUNT, NULL);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_POINTS, 0, COUNT);
    assert_int_equal(read_words(0, 1)[0], COUNT);
    const uint32_t *order = read_words(1, COUNT);
    for (unsigned i = 0; i < COUNT; i++)
        assert_int_equal(order[i], i);
}

static void fragments_are_numbered_by_draw_and_then_by_tile(void **state)
{
    enum { WIDTH = 256, HEIGHT = 128, TILE = 64, COUNT = WIDTH * HEIGHT };
    test_use_program(PLAIN_VERTICES, WORDS "void main() {"
                                           "    uvec2 tile = uvec2(gl_FragCoord.xy) / 64u;"
                                           "    b[atomicAdd(a[0], 1u)] = tile.y * 4u + tile.x;"
                                           "}");
    bind_words(SSBO, 0, 1, NULL);
    bind_words(SSBO, 1, 2 * COUNT, NULL);
    test_draw_rect(-1, -1, 1, 1, 0);
    test_draw_rect(-1, -1, 1, 1, 0);
    const uint32_t *tiles = read_words(1, 2 * COUNT);
    for (unsigned i = 0; i < 2 * COUNT; i++)
        assert_int_equal(tiles[i], i % COUNT / (TILE * TILE));
}

static void a_pixel_sees_its_fragments_in_the_order_of_drawing(void **state)
{
    GLuint program = test_use_program(
        PLAIN_VERTICES, GLSL "layout(r32ui, binding = 0) coherent uniform uimage2D digits;"
                             "uniform uint digit;"
                             "void main() {"
                             "    ivec2 here = ivec2(gl_FragCoord.xy);"
                             "    imageStore(digits, here, imageLoad(digits, here) * 10u + digit);"
                             "}");
    bind_image(0, GL_R32UI, TEST_SIZE, TEST_SIZE);
    for (unsigned digit = 1; digit < 6; digit++) {
        glUniform1ui(glGetUniformLocation(program, "digit"), digit);
        test_draw_rect(-1, -1, 1, 1, 0);
    }
    static uint32_t texels[PIXELS];
    glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
    for (unsigned i = 0; i < PIXELS; i++)
        assert_int_equal(texels[i], 12345);
}

static void a_draw_does_not_see_later_writes(void **state)
{
    GLuint reads = test_use_program(PLAIN_VERTICES, WORDS "out vec4 color;"
                                                          "void main() {"
                                                          "    color = unpackUnorm4x8(a[0]);"
                                                          "}");
    bind_words(SSBO, 0, 1, (uint32_t[]){0xff0000ff});
    test_draw_rect(-1, -1, 0, 1, 0);
    test_use_program(WORDS "void main() {"
                           "    a[0] = 0xff00ff00u;"
                           "    gl_Position = vec4(0);"
                           "}",
                     NULL);
    glDrawArrays(GL_POINTS, 0, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    glUseProgram(reads);
    test_draw_rect(0, -1, 1, 1, 0);
    glBufferSubData(SSBO, 0, 4, (uint32_t[]){0});
    assert_pixel(0, 0, 0xff0000ff);
    assert_pixel(TEST_SIZE - 1, 0, 0x00ff00ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORAGE_TEST(hidden_fragments_still_write),
        STORAGE_TEST(early_tests_come_before_the_shader),
        STORAGE_TEST(helpers_and_discarded_fragments_never_write),
        STORAGE_TEST(each_vertex_writes_once),
        GL_TEST_WITH(fragments_are_numbered_by_draw_and_then_by_tile, .version = 43, .width = 256,
                     .height = 128),
        STORAGE_TEST(a_pixel_sees_its_fragments_in_the_order_of_drawing),
        STORAGE_TEST(a_draw_does_not_see_later_writes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Image loads and stores: formats, layers, buffers, and accesses that are invalid. */
#include "helpers.h"

#include <stdio.h>

enum { WIDTH = 21, HEIGHT = 5 };

static void check_copy(GLenum format, const char *qualifier, const char *prefix, GLenum components,
                       GLenum type, size_t texel_bytes)
{
    char source[512];
    snprintf(source, sizeof source,
             "#version 430\nlayout(local_size_x = 8, local_size_y = 8) in;"
             "layout(%s, binding = 0) readonly uniform %simage2D source;"
             "layout(binding = 1) writeonly uniform %simage2D target;"
             "void main() {"
             "    ivec2 p = ivec2(gl_GlobalInvocationID.xy);"
             "    imageStore(target, imageSize(source) - 1 - p, imageLoad(source, p));"
             "}",
             qualifier, prefix, prefix);
    use_compute(source);
    uint8_t given[WIDTH * HEIGHT * 16], copied[sizeof given];
    for (size_t i = 0; i < sizeof given; i++)
        given[i] = 4 + i * 7 % 55; /* normal numbers in every float format */
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    bind_image(0, format, WIDTH, HEIGHT);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, HEIGHT, components, type, given);
    bind_image(1, format, WIDTH, HEIGHT);
    glDispatchCompute(3, 1, 1);
    glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
    glGetTexImage(GL_TEXTURE_2D, 0, components, type, copied);
    for (size_t i = 0; i < WIDTH * HEIGHT; i++)
        assert_memory_equal(&copied[i * texel_bytes],
                            &given[(WIDTH * HEIGHT - 1 - i) * texel_bytes], texel_bytes);
}

static void a_base_level_needs_no_mipmap(void **state)
{
    GLuint texture, texels[4] = {0};
    use_compute("#version 430\nlayout(local_size_x = 1) in; writeonly uniform uimage2D target;"
                "void main() { imageStore(target, ivec2(1), uvec4(7)); }");
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 2, 2, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R32UI);
    glDispatchCompute(1, 1, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
    assert_int_equal(texels[3], 7);
}

static void texels_of_every_size_are_copied_exactly(void **state)
{
    check_copy(GL_R8, "r8", "", GL_RED, GL_UNSIGNED_BYTE, 1);
    check_copy(GL_RG8I, "rg8i", "i", GL_RG_INTEGER, GL_BYTE, 2);
    check_copy(GL_RGBA8, "rgba8", "", GL_RGBA, GL_UNSIGNED_BYTE, 4);
    check_copy(GL_RGB10_A2, "rgb10_a2", "", GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 4);
    check_copy(GL_RGBA16F, "rgba16f", "", GL_RGBA, GL_HALF_FLOAT, 8);
    check_copy(GL_RGBA32UI, "rgba32ui", "u", GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16);
}

static void a_unit_holds_one_layer_or_all(void **state)
{
    use_compute(
        GLSL "layout(local_size_x = 1, local_size_z = 4) in;"
             "layout(r32ui, binding = 0) uniform uimage2DArray layers;"
             "layout(r32ui, binding = 1) uniform uimage2D third;"
             "void main() {"
             "    imageAtomicAdd(layers, ivec3(gl_LocalInvocationID), uint(imageSize(layers).z));"
             "    imageAtomicAdd(third, ivec2(0), 10u);"
             "}");
    GLuint texture, texels[3];
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_R32UI, 2, 2, 3);
    glBindImageTexture(0, texture, 1, GL_TRUE, 0, GL_READ_WRITE, GL_R32UI);
    glBindImageTexture(1, texture, 1, GL_FALSE, 2, GL_READ_WRITE, GL_R32UI);
    glDispatchCompute(1, 1, 1);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
    assert_memory_equal(texels, ((GLuint[]){3, 3, 43}), sizeof texels);
}

static void a_buffer_image_keeps_to_its_range(void **state)
{
    use_compute(GLSL "layout(local_size_x = 32) in;"
                     "layout(r16ui, binding = 0) uniform uimageBuffer halves;"
                     "void main() {"
                     "    imageStore(halves, int(gl_LocalInvocationID.x) - 9, uvec4(70000));"
                     "}");
    GLuint texture, buffer = bind_words(GL_SHADER_STORAGE_BUFFER, 0, 8, NULL);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_BUFFER, texture);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_R16UI, buffer, 16, 6);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R16UI);
    glDispatchCompute(1, 1, 1);
    assert_memory_equal(read_words(0, 8), ((uint32_t[8]){[4] = 0xffffffff, 0xffff}), 32);
}

static void invalid_accesses_read_zero_and_write_nothing(void **state)
{
    use_compute(WORDS
                "layout(local_size_x = 1) in;"
                "layout(r32ui, binding = 0) uniform uimage2D image;"
                "void main() {"
                "    a[0] = imageAtomicAdd(image, ivec2(0), 1u) + imageLoad(image, ivec2(0)).x;"
                "}");
    bind_words(GL_SHADER_STORAGE_BUFFER, 0, 1, NULL);
    GLuint texture = bind_image(0, GL_R32UI, 1, 1), texel = 5;
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, &texel);
    const struct {
        GLuint texture, level, format, expected;
    } cases[] = {{0, 0, GL_R32UI},
                 {texture, 1, GL_R32UI},
                 {texture, 0, GL_RG32UI},
                 {texture, 0, GL_R32UI, 5 + 6}};
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        glBindImageTexture(0, cases[i].texture, cases[i].level, 0, 0, GL_READ_WRITE,
                           cases[i].format);
        glDispatchCompute(1, 1, 1);
        assert_int_equal(read_words(0, 1)[0], cases[i].expected);
    }
}

/* A tile that still holds its clear colour is not stored again, unless something wrote to it. */
static void a_clear_wipes_what_a_shader_stored(void **state)
{
    use_compute(GLSL "layout(local_size_x = 1) in;"
                     "layout(binding = 0) writeonly uniform image2D target;"
                     "void main() {"
                     "    imageStore(target, ivec2(3), vec4(1));"
                     "}");
    GLuint framebuffer, texture = bind_image(0, GL_RGBA8, 128, 128);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
    assert_pixel(3, 3, 0xffffffff);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_pixel(3, 3, 0x0000ffff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORAGE_TEST(texels_of_every_size_are_copied_exactly),
        STORAGE_TEST(a_base_level_needs_no_mipmap),
        STORAGE_TEST(a_unit_holds_one_layer_or_all),
        STORAGE_TEST(a_buffer_image_keeps_to_its_range),
        STORAGE_TEST(invalid_accesses_read_zero_and_write_nothing),
        STORAGE_TEST(a_clear_wipes_what_a_shader_stored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

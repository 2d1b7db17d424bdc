/* The errors of dispatches, image units and barriers, and the state that they leave alone. */
#include "helpers.h"

#define COUNTS WORDS "layout(local_size_x = 1) in; void main() { a[0]++; }"

static GLint unit_state(GLenum name)
{
    GLint value = -1;
    glGetIntegeri_v(name, 3, &value);
    return value;
}

static void a_refused_dispatch_runs_nothing(void **state)
{
    GLuint buffer = bind_words(GL_SHADER_STORAGE_BUFFER, 0, 4, (uint32_t[]){0, 1, 1, 1});
    glDispatchCompute(1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    use_compute(COUNTS);
    glDispatchCompute(1, 65536, 1);
    assert_gl_error(GL_INVALID_VALUE);
    glDispatchComputeIndirect(4);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, buffer);
    glDispatchComputeIndirect(2);
    assert_gl_error(GL_INVALID_VALUE);
    glDispatchComputeIndirect(8);
    assert_gl_error(GL_INVALID_OPERATION);
    glMapBuffer(GL_SHADER_STORAGE_BUFFER, GL_READ_ONLY);
    glDispatchCompute(1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glUnmapBuffer(GL_SHADER_STORAGE_BUFFER);
    glDispatchCompute(1, 0, 1);
    glDispatchComputeIndirect(4);
    assert_int_equal(read_words(0, 1)[0], 1);
}

static void a_refused_binding_leaves_the_unit(void **state)
{
    GLuint texture = bind_image(3, GL_RG16F, 4, 4);
    const struct {
        GLuint unit, texture;
        GLint level, layer;
        GLenum access, format;
    } cases[] = {
        {1000, 0, 0, 0, GL_READ_ONLY, GL_R8}, {3, texture + 1, 0, 0, GL_READ_ONLY, GL_R8},
        {3, 0, -1, 0, GL_READ_ONLY, GL_R8},   {3, 0, 0, -1, GL_READ_ONLY, GL_R8},
        {3, 0, 0, 0, GL_NONE, GL_R8},         {3, 0, 0, 0, GL_READ_ONLY, GL_RGB8},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        glBindImageTexture(cases[i].unit, cases[i].texture, cases[i].level, GL_FALSE,
                           cases[i].layer, cases[i].access, cases[i].format);
        assert_gl_error(GL_INVALID_VALUE);
    }
    assert_int_equal(unit_state(GL_IMAGE_BINDING_NAME), texture);
    assert_int_equal(unit_state(GL_IMAGE_BINDING_FORMAT), GL_RG16F);
    glDeleteTextures(1, &texture);
    assert_int_equal(unit_state(GL_IMAGE_BINDING_NAME), 0);
}

static void es_has_fewer_formats_and_only_immutable_images(void **state)
{
    assert_int_equal(unit_state(GL_IMAGE_BINDING_FORMAT), GL_R32UI);
    bind_image(3, GL_RG16F, 4, 4);
    assert_gl_error(GL_INVALID_VALUE);
    glBindTexture(GL_TEXTURE_2D, 99);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindImageTexture(3, 99, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
    assert_gl_error(GL_INVALID_OPERATION);
    glMemoryBarrierByRegion(GL_COMMAND_BARRIER_BIT);
    assert_gl_error(GL_INVALID_VALUE);
    glMemoryBarrierByRegion(GL_ALL_BARRIER_BITS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORAGE_TEST(a_refused_dispatch_runs_nothing),
        STORAGE_TEST(a_refused_binding_leaves_the_unit),
        GL_TEST_WITH(es_has_fewer_formats_and_only_immutable_images, .api = TEST_API_ES,
                     .version = 31),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Framebuffer and renderbuffer objects: completeness, selection and queries. */
#include "helpers.h"

#define assert_status(status) assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), status)

static GLint attachment_parameter(GLenum attachment, GLenum name)
{
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}

static GLuint bind_new_texture(GLenum target)
{
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    return name;
}

static void incomplete_framebuffers_refuse_work(void **state)
{
    uint32_t pixel = 7;

    bind_new_framebuffer();
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_DEPTH_COMPONENT16, 8, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 8, 4);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);

    assert_refused(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
    assert_refused(glRectf(0, 0, 1, 1), GL_INVALID_FRAMEBUFFER_OPERATION);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel),
                   GL_INVALID_FRAMEBUFFER_OPERATION);
    assert_int_equal(pixel, 7);
}

static void no_drawable_is_undefined(void **state)
{
    assert_status(GL_FRAMEBUFFER_UNDEFINED);
    assert_refused(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
    bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, 8, 0);
    clear_to(0xff000000);
    assert_pixel(0, 0, RED);
}

static void sample_counts_round_up(void **state)
{
    const int given[] = {0, 2, 2, 4, 4, 8, 8, 8, 8};
    bind_new_framebuffer();
    for (int asked = 0; asked <= 8; asked++) {
        attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4, asked);
        assert_int_equal(get_integer(GL_SAMPLES), given[asked]);
    }
    assert_refused(glRenderbufferStorageMultisample(GL_RENDERBUFFER, 9, GL_RGBA8, 4, 4),
                   GL_INVALID_OPERATION);
    assert_refused(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 1 << 20), GL_INVALID_VALUE);
    assert_int_equal(get_integer(GL_SAMPLES), 8);
}

static void redefined_texture_is_drawn_into(void **state)
{
    uint32_t texels[16];
    GLuint texture = bind_new_texture(GL_TEXTURE_2D);

    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    bind_new_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glRectf(-1, -1, 1, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 1, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_int_equal(texels[15], RED);

    glDeleteTextures(1, &texture);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
}

static void deleted_renderbuffer_lives_in_unbound_framebuffer(void **state)
{
    GLuint framebuffer = bind_new_framebuffer();
    GLuint buffer = attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);

    clear_to(GREEN);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glDeleteRenderbuffers(1, &buffer);
    assert_false(glIsRenderbuffer(buffer));
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    assert_pixel(1, 1, GREEN);
    glDeleteFramebuffers(1, &framebuffer);
    assert_int_equal(get_integer(GL_READ_FRAMEBUFFER_BINDING), 0);
}

static void one_layer_is_attached(void **state)
{
    uint32_t texels[3];
    GLuint texture = bind_new_texture(GL_TEXTURE_3D);

    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    bind_new_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1);
    clear_to(BLUE);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_memory_equal(texels, ((uint32_t[]){BLACK, BLUE, BLACK}), sizeof texels);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 3);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

static void attachments_are_described(void **state)
{
    assert_int_equal(attachment_parameter(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), 24);
    bind_new_framebuffer();
    GLuint buffer = attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH32F_STENCIL8, 4, 0);
    assert_int_equal(
        attachment_parameter(GL_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), buffer);
    assert_int_equal(
        attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE),
        GL_FLOAT);
    assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE),
                     -1);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void draw_buffers_are_checked(void **state)
{
    assert_refused(glDrawBuffer(GL_COLOR_ATTACHMENT0), GL_INVALID_OPERATION);
    assert_refused(glDrawBuffer(GL_RIGHT), GL_INVALID_OPERATION);
    assert_refused(glDrawBuffers(1, (GLenum[]){GL_FRONT_AND_BACK}), GL_INVALID_ENUM);
    bind_new_framebuffer();
    assert_refused(glReadBuffer(GL_FRONT), GL_INVALID_OPERATION);
    assert_refused(glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT1}),
                   GL_INVALID_OPERATION);
    assert_int_equal(get_integer(GL_DRAW_BUFFER0), GL_COLOR_ATTACHMENT0);
    assert_int_equal(get_integer(GL_DRAW_BUFFER1), GL_NONE);
}

static void front_and_back_get_the_same_fragments(void **state)
{
    glPushAttrib(GL_COLOR_BUFFER_BIT | GL_PIXEL_MODE_BIT);
    glDrawBuffer(GL_FRONT_AND_BACK);
    clear_to(RED);
    glColor3f(0, 1, 0);
    glRectf(0, -1, 1, 1);
    for (int i = 0; i < 2; i++) {
        glReadBuffer(i ? GL_FRONT : GL_BACK);
        assert_pixel(0, 0, RED);
        assert_pixel(TEST_SIZE - 1, 0, GREEN);
    }
    glPopAttrib();
    assert_int_equal(get_integer(GL_DRAW_BUFFER), GL_BACK);
    assert_int_equal(get_integer(GL_READ_BUFFER), GL_BACK);
}

static void es_has_stricter_rules(void **state)
{
    float color[4];

    assert_int_equal(get_integer(GL_READ_BUFFER), GL_BACK);
    assert_refused(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color), GL_INVALID_OPERATION);
    bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RG16F, 4, 0);
    assert_int_equal(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), GL_RG);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){-2, 3, 4, 5});
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
    assert_memory_equal(color, ((float[]){-2, 3, 0, 1}), sizeof color);

    assert_refused(glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT1}), GL_INVALID_OPERATION);
    assert_refused(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA, 4, 4), GL_INVALID_ENUM);
    assert_refused(glRenderbufferStorageMultisample(GL_RENDERBUFFER, 16, GL_R8UI, 4, 4),
                   GL_INVALID_OPERATION);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4, 0);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 4, 0);
    assert_status(GL_FRAMEBUFFER_UNSUPPORTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(incomplete_framebuffers_refuse_work),
        GL_TEST_WITH(no_drawable_is_undefined, .surfaceless = true),
        GL_TEST(sample_counts_round_up),
        GL_TEST(redefined_texture_is_drawn_into),
        GL_TEST(deleted_renderbuffer_lives_in_unbound_framebuffer),
        GL_TEST(one_layer_is_attached),
        GL_TEST(attachments_are_described),
        GL_TEST_WITH(es_has_stricter_rules, .api = TEST_API_ES, .version = 30),
        GL_TEST(draw_buffers_are_checked),
        GL_TEST_WITH(front_and_back_get_the_same_fragments, .double_buffered = true),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "egl_test.h"

EGLDisplay display;
EGLConfig config;
EGLContext context;
EGLSurface surface;

void choose_config(const EGLint *attributes)
{
    EGLint count;
    assert_true(eglChooseConfig(display, attributes, &config, 1, &count));
    assert_int_equal(count, 1);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    assert_non_null(context);
}

void open_display(EGLenum platform, void *native, EGLint surface_type)
{
    display = eglGetPlatformDisplay(platform, native, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
    assert_true(eglBindAPI(EGL_OPENGL_API));
    choose_config((EGLint[]){EGL_SURFACE_TYPE, surface_type, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_RED_SIZE, 8, EGL_NONE});
}

void bind_surface(EGLSurface target)
{
    surface = target;
    assert_true(eglMakeCurrent(display, surface, surface, context));
    assert_renderer_is_indium();
}

EGLSurface create_pbuffer(void)
{
    return eglCreatePbufferSurface(
        display, config, (EGLint[]){EGL_WIDTH, TEST_SIZE, EGL_HEIGHT, TEST_SIZE, EGL_NONE});
}

void open_headless(void)
{
    open_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, EGL_PBUFFER_BIT);
    bind_surface(create_pbuffer());
}

int close_display(void **state)
{
    return eglReleaseThread() && eglTerminate(display) ? 0 : -1;
}

EGLint query_surface(EGLint attribute)
{
    EGLint value = -1;
    assert_true(eglQuerySurface(display, surface, attribute, &value));
    return value;
}

EGLImage import_dma_buf(struct dma_buf buffer, EGLint extra, EGLint value)
{
    const EGLint attributes[][2] = {
        {EGL_WIDTH, buffer.width},
        {EGL_HEIGHT, buffer.height},
        {EGL_LINUX_DRM_FOURCC_EXT, (EGLint)buffer.fourcc},
        {EGL_DMA_BUF_PLANE0_FD_EXT, buffer.file},
        {EGL_DMA_BUF_PLANE0_OFFSET_EXT, buffer.offset},
        {EGL_DMA_BUF_PLANE0_PITCH_EXT, buffer.pitch},
        {extra, value},
        {EGL_NONE},
    };
    return EXTENSION(eglCreateImageKHR)(display, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, NULL,
                                        (const EGLint *)attributes);
}

static void attach_image(const char *function, GLenum target, EGLImage image)
{
    assert_non_null(image);
    ((void (*)(GLenum, void *))eglGetProcAddress(function))(target, image);
    assert_no_gl_error();
}

void bind_image_as_texture(EGLImage image)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    attach_image("glEGLImageTargetTexture2DOES", GL_TEXTURE_2D, image);
}

void bind_image_as_framebuffer(EGLImage image)
{
    GLuint renderbuffer, framebuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    attach_image("glEGLImageTargetRenderbufferStorageOES", GL_RENDERBUFFER, image);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}

/* indium-demo: draws a picture with no display, through the system's EGL, and saves it. */
#include "demo_scene.h"
#include "u_png.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdio.h>

enum { WIDTH = 1280, HEIGHT = 720 };

static bool make_context(void)
{
    /* clang-format off */
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
        EGL_DEPTH_SIZE, 24, EGL_SAMPLES, 4, EGL_NONE};
    /* clang-format on */
    static const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config;
    EGLint count;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &count) || !count)
        return false;
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    return surface && context && eglMakeCurrent(display, surface, surface, context);
}

int main(int argc, char **argv)
{
    static uint8_t pixels[HEIGHT][WIDTH][3];
    if (argc != 2) {
        fputs("usage: indium-run indium-demo PICTURE.png\n", stderr);
        return 2;
    }
    if (!make_context()) {
        fputs("indium-demo: EGL gives no context; INDIUM_DEBUG=errors says why\n", stderr);
        return 1;
    }
    demo_scene_draw(WIDTH, HEIGHT);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    GLenum error = glGetError();
    if (error != GL_NO_ERROR) {
        fprintf(stderr, "indium-demo: GL error 0x%x; INDIUM_DEBUG=errors says why\n", error);
        return 1;
    }
    if (!png_write(argv[1], &pixels[0][0][0], WIDTH, HEIGHT)) {
        perror(argv[1]);
        return 1;
    }
    printf("Drawn by %s\n", glGetString(GL_RENDERER));
    return 0;
}

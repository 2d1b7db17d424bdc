/* What every benchmark program needs: a clock, and a context on any driver with surfaceless EGL. */
#ifndef HEADLESS_H
#define HEADLESS_H

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdbool.h>
#include <time.h>

static inline double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

/* Makes a context current on an RGBA8 pbuffer with depth and stencil. `attributes` may be NULL. */
static inline bool make_context(int width, int height, const EGLint *attributes)
{
    // clang-format off
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
        EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8, EGL_NONE};
    // clang-format on
    const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig configs[256];
    EGLint length;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, configs, 256, &length))
        return false;
    for (int i = 0; i < length; i++) { /* deeper configs sort first */
        EGLint red;
        eglGetConfigAttrib(display, configs[i], EGL_RED_SIZE, &red);
        if (red != 8)
            continue;
        EGLSurface surface = eglCreatePbufferSurface(display, configs[i], size);
        return eglMakeCurrent(display, surface, surface,
                              eglCreateContext(display, configs[i], EGL_NO_CONTEXT, attributes));
    }
    return false;
}

#endif

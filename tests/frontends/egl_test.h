/* One EGL display at a time, with a desktop OpenGL context. */
#pragma once

#include "frontend_test.h"

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define EXTENSION(name) ((__typeof__(&name))eglGetProcAddress(#name))
#define assert_fails(call, error)               \
    do {                                        \
        assert_false(call);                     \
        assert_int_equal(eglGetError(), error); \
    } while (0)

extern EGLDisplay display;
extern EGLConfig config;
extern EGLContext context;
extern EGLSurface surface;

/* Initializes the display, and makes a context for a config of 8 bits a colour. */
void open_display(EGLenum platform, void *native, EGLint surface_type);
/* Chooses another config, and makes a context for it. */
void choose_config(const EGLint *attributes);
/* Makes the surface current, and asserts that the renderer is Indium. */
void bind_surface(EGLSurface target);
EGLSurface create_pbuffer(void);
/* The surfaceless platform, with a pbuffer of TEST_SIZE squared. */
void open_headless(void);
/* A cmocka tear-down. */
int close_display(void **state);
EGLint query_surface(EGLint attribute);

struct dma_buf {
    int file;
    uint32_t fourcc;
    int width, height, pitch, offset;
};

/* `extra` is one more attribute and its value, or EGL_NONE. */
EGLImage import_dma_buf(struct dma_buf buffer, EGLint extra, EGLint value);
/* Binds a new 2D texture that shares the image's texels. */
void bind_image_as_texture(EGLImage image);
/* Binds a new framebuffer that draws into the image. */
void bind_image_as_framebuffer(EGLImage image);

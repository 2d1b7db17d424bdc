/* Off-screen rendering into the caller's memory, with the interface of Mesa's libOSMesa.so.8.
 *
 *     OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
 *     OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, width, height);
 *     ... draw ...
 *     glFinish();    (the picture is in `pixels` after glFlush or glFinish)
 *     OSMesaDestroyContext(context);
 */
#ifndef OSMESA_H
#define OSMESA_H

#include <GL/gl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the interface, not of Indium. */
#define OSMESA_MAJOR_VERSION 11
#define OSMESA_MINOR_VERSION 2
#define OSMESA_PATCH_VERSION 0

/* Formats. A name lists the components in the order of their addresses. */
#define OSMESA_COLOR_INDEX GL_COLOR_INDEX
#define OSMESA_RGBA GL_RGBA
#define OSMESA_BGRA 0x1
#define OSMESA_ARGB 0x2
#define OSMESA_RGB GL_RGB
#define OSMESA_BGR 0x4
#define OSMESA_RGB_565 0x5

/* For OSMesaPixelStore and OSMesaGetIntegerv. */
#define OSMESA_ROW_LENGTH 0x10 /* pixels from one row to the next; 0, the default, is the width */
#define OSMESA_Y_UP 0x11       /* not zero, the default: the bottom row comes first */

/* For OSMesaGetIntegerv. */
#define OSMESA_WIDTH 0x20
#define OSMESA_HEIGHT 0x21
#define OSMESA_FORMAT 0x22
#define OSMESA_TYPE 0x23
#define OSMESA_MAX_WIDTH 0x24
#define OSMESA_MAX_HEIGHT 0x25

/* For OSMesaCreateContextAttribs, with OSMESA_FORMAT. The defaults are RGBA, no other buffers, and
 * the compatibility profile of version 1.0 or later. */
#define OSMESA_DEPTH_BITS 0x30
#define OSMESA_STENCIL_BITS 0x31
#define OSMESA_ACCUM_BITS 0x32
#define OSMESA_PROFILE 0x33
#define OSMESA_CORE_PROFILE 0x34
#define OSMESA_COMPAT_PROFILE 0x35
#define OSMESA_CONTEXT_MAJOR_VERSION 0x36
#define OSMESA_CONTEXT_MINOR_VERSION 0x37

typedef struct osmesa_context *OSMesaContext;
typedef void (*OSMESAproc)();

/* These return NULL on failure; INDIUM_DEBUG=errors says why. The first gives 24 bits of depth and
 * 8 of stencil. `attributes` holds pairs of name and value, then 0. */
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContext(GLenum format, OSMesaContext share);
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContextExt(GLenum format, GLint depth_bits,
                                                      GLint stencil_bits, GLint accum_bits,
                                                      OSMesaContext share);
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContextAttribs(const int *attributes,
                                                          OSMesaContext share);
GLAPI void GLAPIENTRY OSMesaDestroyContext(OSMesaContext context);

/* Binds a context to this thread and to `buffer`, whose pixels become the colour buffer's. A NULL
 * context and buffer release the thread's context. `type` is that of one component:
 *
 *     OSMESA_COLOR_INDEX   GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_UNSIGNED_INT
 *     OSMESA_RGB_565       GL_UNSIGNED_SHORT_5_6_5
 *     the others           GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_FLOAT */
GLAPI GLboolean GLAPIENTRY OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type,
                                             GLsizei width, GLsizei height);
GLAPI OSMesaContext GLAPIENTRY OSMesaGetCurrentContext(void);

/* These act on the current context. */
GLAPI void GLAPIENTRY OSMesaPixelStore(GLint name, GLint value);
GLAPI void GLAPIENTRY OSMesaGetIntegerv(GLint name, GLint *value);
GLAPI void GLAPIENTRY OSMesaColorClamp(GLboolean enable);

/* Gives a copy of the depth buffer, valid until the next such call or the context's end. Values are
 * 16-bit integers, or 24-bit integers in the low bits of 32. */
GLAPI GLboolean GLAPIENTRY OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height,
                                                GLint *bytes_per_value, void **buffer);
GLAPI GLboolean GLAPIENTRY OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height,
                                                GLint *format, void **buffer);

GLAPI OSMESAproc GLAPIENTRY OSMesaGetProcAddress(const char *name);

/* Indium has no filters, so as with any unknown filter this changes nothing. */
GLAPI void GLAPIENTRY OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned enable);

#ifdef __cplusplus
}
#endif

#endif

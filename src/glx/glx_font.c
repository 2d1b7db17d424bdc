/* glXUseXFont: a display list with one glBitmap for each glyph of an X font. */
#include "glx_private.h"

#include <X11/Xutil.h>

#define CALL_GL(name) ((__typeof__(&name))st_get_proc_address(#name))

struct glyph_source {
    Display *xlib;
    XFontStruct *font;
    Pixmap canvas;
    GC gc;
};

/* NULL if the font has no such glyph. */
static const XCharStruct *glyph_metrics(const XFontStruct *font, unsigned code)
{
    unsigned columns = font->max_char_or_byte2 - font->min_char_or_byte2 + 1;
    unsigned row = font->max_byte1 ? code >> 8 : 0, column = font->max_byte1 ? code & 0xff : code;
    if (row < font->min_byte1 || row > font->max_byte1 || column < font->min_char_or_byte2 ||
        column > font->max_char_or_byte2)
        return NULL;
    if (!font->per_char)
        return &font->max_bounds;
    return &font->per_char[(row - font->min_byte1) * columns + column - font->min_char_or_byte2];
}

/* Rows from the bottom up, padded to bytes, as glBitmap takes them. */
static uint8_t *draw_glyph(const struct glyph_source *source, unsigned code,
                           const XCharStruct *metrics, int width, int height)
{
    Display *xlib = source->xlib;
    XSetForeground(xlib, source->gc, 0);
    XFillRectangle(xlib, source->canvas, source->gc, 0, 0, width, height);
    XSetForeground(xlib, source->gc, 1);
    XDrawString16(xlib, source->canvas, source->gc, -metrics->lbearing, metrics->ascent,
                  &(XChar2b){code >> 8, code & 0xff}, 1);
    XImage *image = XGetImage(xlib, source->canvas, 0, 0, width, height, 1, XYPixmap);
    if (!image)
        return NULL;
    size_t stride = DIV_ROUND_UP(width, 8);
    uint8_t *bits = calloc(height, stride);
    for (int y = 0; bits && y < height; y++)
        for (int x = 0; x < width; x++)
            if (XGetPixel(image, x, height - 1 - y))
                bits[y * stride + x / 8] |= 0x80 >> x % 8;
    XDestroyImage(image);
    return bits;
}

static void compile_glyph(const struct glyph_source *source, unsigned code, GLuint list)
{
    const XCharStruct *metrics = glyph_metrics(source->font, code);
    CALL_GL(glNewList)(list, GL_COMPILE);
    if (metrics) {
        int width = metrics->rbearing - metrics->lbearing;
        int height = metrics->ascent + metrics->descent;
        uint8_t *bits =
            width > 0 && height > 0 ? draw_glyph(source, code, metrics, width, height) : NULL;
        CALL_GL(glBitmap)
        (bits ? width : 0, bits ? height : 0, -metrics->lbearing, metrics->descent, metrics->width,
         0, bits);
        free(bits);
    }
    CALL_GL(glEndList)();
}

static void unpack_tightly(void)
{
    static const GLenum zeroed[] = {GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,
                                    GL_UNPACK_SKIP_PIXELS};
    for (size_t i = 0; i < ARRAY_SIZE(zeroed); i++)
        CALL_GL(glPixelStorei)(zeroed[i], 0);
    CALL_GL(glPixelStorei)(GL_UNPACK_ALIGNMENT, 1);
    CALL_GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void compile_glyphs(struct glyph_source *source, int first, int count, int list)
{
    Display *xlib = source->xlib;
    const XFontStruct *font = source->font;
    source->canvas = XCreatePixmap(xlib, RootWindow(xlib, glx_current->screen),
                                   MAX(font->max_bounds.rbearing - font->min_bounds.lbearing, 1),
                                   MAX(font->max_bounds.ascent + font->max_bounds.descent, 1), 1);
    source->gc = XCreateGC(xlib, source->canvas, GCFont, &(XGCValues){.font = font->fid});
    if (source->gc) {
        CALL_GL(glPushClientAttrib)(GL_CLIENT_PIXEL_STORE_BIT);
        unpack_tightly();
        for (int i = 0; i < count; i++)
            compile_glyph(source, (unsigned)first + i, (GLuint)list + i);
        CALL_GL(glPopClientAttrib)();
        XFreeGC(xlib, source->gc);
    }
    XFreePixmap(xlib, source->canvas);
}

void glXUseXFont(Font font, int first, int count, int list)
{
    if (!glx_current)
        return;
    GLX_ENTER(glx_current->xlib, X_GLXUseXFont);
    glx_unlock();
    GLint open_list = 0;
    CALL_GL(glGetIntegerv)(GL_LIST_INDEX, &open_list);
    if (open_list) {
        glx_error(GLX_ERROR(GLXBadContextState), None, "a display list is being compiled");
        return;
    }
    struct glyph_source source = {glx_current->xlib, XQueryFont(glx_current->xlib, font)};
    if (!source.font) {
        glx_error(BadFont, font, "0x%lx is not a font", font);
        return;
    }
    compile_glyphs(&source, first, count, list);
    XFreeFontInfo(NULL, source.font, 1);
}

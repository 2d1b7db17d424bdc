/* OpenGL 1: immediate mode, display lists, selection, and pixels drawn at the raster position. */
#include "workload.h"

enum { GLYPHS = 96, GLYPH_WIDTH = 8, GLYPH_HEIGHT = 13, LINE = 60 };

static GLuint lists;
static void *pixels;

static void setup_nothing(void)
{
}

static void send_quads(int cell, int length)
{
    const struct vertex *vertices = quads(cell);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 6 * length; i++) {
        glColor4ubv(vertices[i].color);
        glTexCoord2fv(vertices[i].texcoord);
        glVertex2fv(vertices[i].position);
    }
    glEnd();
}

static void immediate(int frame)
{
    for (int i = 0; i < count; i++)
        send_quads(cell_of(frame, i * pattern->size), pattern->size);
}

static void push_place(int cell)
{
    float place[8];
    place_and_color(cell, place);
    glPushMatrix();
    glTranslatef(place[0], place[1], 0);
}

static void push_attributes(int frame)
{
    for (int i = 0; i < count; i++) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glEnable(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE);
        push_place(cell_of(frame, i));
        send_quads(0, 1);
        glPopMatrix();
        glPopAttrib();
    }
}

static void materials(int frame)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    for (int i = 0; i < count; i++) {
        float values[8];
        place_and_color(cell_of(frame, i), values);
        glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, values + 4);
        send_quads(cell_of(frame, i), 1);
    }
}

static void compile_lists(int frame)
{
    lists = glGenLists(count);
    for (int i = 0; i < count; i++) {
        glNewList(lists + i, GL_COMPILE);
        send_quads(cell_of(frame, i * pattern->size), pattern->size);
        glEndList();
    }
}

static void setup_lists(void)
{
    compile_lists(0);
    hold((size_t)count * pattern->size * 2 * QUAD_BYTES);
}

static void call_lists(int frame)
{
    for (int i = 0; i < count; i++) {
        push_place(frame % 16);
        glCallList(lists + i);
        glPopMatrix();
    }
}

static void rebuild_lists(int frame)
{
    glDeleteLists(lists, count);
    compile_lists(frame);
    call_lists(0);
}

/* One list of many short glBegin runs, as a CAD program's faces are. */
static void setup_faces(void)
{
    lists = glGenLists(1);
    glNewList(lists, GL_COMPILE);
    for (int i = 0; i < count; i++)
        send_quads(i, 1);
    glEndList();
}

static void call_faces(int frame)
{
    push_place(frame % 16);
    glCallList(lists);
    glPopMatrix();
}

static void pick(int frame)
{
    static GLuint hits[4 * CELLS];
    glSelectBuffer(4 * CELLS, hits);
    glRenderMode(GL_SELECT);
    glInitNames();
    glPushName(0);
    glPushMatrix();
    glScalef(1.9f, 1, 1);
    for (int i = 0; i < count; i++) {
        glLoadName(i);
        send_quads(cell_of(frame, i * pattern->size), pattern->size);
    }
    glPopMatrix();
    GLint found = glRenderMode(GL_RENDER);
    for (int i = 0; i < found; i++)
        record_number(hits[4 * i + 3]);
}

static void draw_glyph(int glyph)
{
    glBitmap(GLYPH_WIDTH, GLYPH_HEIGHT, 0, 0, GLYPH_WIDTH, 0, varied(pixels, glyph));
}

static void setup_font(void)
{
    pixels = make_pixels(GL_UNSIGNED_BYTE, (size_t)4 * GLYPH_HEIGHT);
    lists = glGenLists(GLYPHS);
    for (int i = 0; i < GLYPHS; i++) {
        glNewList(lists + i, GL_COMPILE);
        draw_glyph(i);
        glEndList();
    }
    glListBase(lists);
}

static void start_line(int frame, int line, uint8_t text[LINE])
{
    glColor3ubv(quads(line)->color);
    glWindowPos2i(line % 7, line * GLYPH_HEIGHT % (WINDOW - GLYPH_HEIGHT));
    for (int i = 0; i < LINE; i++)
        text[i] = hash(frame + line * LINE + i) % GLYPHS;
}

static void bitmap_text(int frame)
{
    uint8_t text[LINE];
    for (int line = 0; line < count; line++) {
        start_line(frame, line, text);
        for (int i = 0; i < LINE; i++)
            draw_glyph(text[i]);
    }
}

static void list_text(int frame)
{
    uint8_t text[LINE];
    for (int line = 0; line < count; line++) {
        start_line(frame, line, text);
        glCallLists(LINE, GL_UNSIGNED_BYTE, text);
    }
}

static void setup_image(void)
{
    pixels = make_pixels(pattern->pixels.type,
                         (size_t)pattern->size * pattern->size * pattern->pixels.bytes);
}

static void draw_images(int frame)
{
    for (int i = 0; i < count; i++) {
        unsigned room = WINDOW - pattern->size + 1;
        glWindowPos2i((GLint)(hash(i) % room), (GLint)(hash(~i) % room));
        glDrawPixels(pattern->size, pattern->size, pattern->pixels.format, pattern->pixels.type,
                     varied(pixels, frame + i));
    }
}

static void draw_zoomed(int frame)
{
    glPixelZoom(2, -2);
    glWindowPos2i(0, WINDOW);
    for (int i = 0; i < count; i++)
        glDrawPixels(pattern->size, pattern->size, pattern->pixels.format, pattern->pixels.type,
                     varied(pixels, frame + i));
}

static void scroll(int frame)
{
    draw_backdrop(frame);
    glWindowPos2i(0, GLYPH_HEIGHT);
    for (int i = 0; i < count; i++)
        glCopyPixels(0, 0, WINDOW, WINDOW - GLYPH_HEIGHT, GL_COLOR);
}

const struct pattern legacy_patterns[] = {
    {"immediate/quads", setup_nothing, immediate, .count = 2000, .size = 1},
    {"immediate/materials", setup_nothing, materials, .count = 500},
    {"immediate/push-attrib", setup_nothing, push_attributes, .count = 500},
    {"list/many", setup_lists, call_lists, .count = 500, .size = 2},
    {"list/faces", setup_faces, call_faces, .count = 2000},
    {"list/rebuild", setup_lists, rebuild_lists, .count = 100, .size = 10},
    {"select/pick", setup_nothing, pick, .count = 500, .size = 4},
    {"bitmap/text", setup_font, bitmap_text, .count = 20},
    {"bitmap/lists", setup_font, list_text, .count = 20},
    {"pixels/icons", setup_image, draw_images, 100, 16, {0, GL_RGBA, GL_UNSIGNED_BYTE, 4}},
    {"pixels/rgb", setup_image, draw_images, 1, WINDOW, {0, GL_RGB, GL_UNSIGNED_BYTE, 3}},
    {"pixels/float", setup_image, draw_images, 1, WINDOW, {0, GL_RGBA, GL_FLOAT, 16}},
    {"pixels/zoom", setup_image, draw_zoomed, 1, WINDOW / 2, {0, GL_BGRA, GL_UNSIGNED_BYTE, 4}},
    {"pixels/scroll", setup_nothing, scroll, .count = 2},
    {0},
};

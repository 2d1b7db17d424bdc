/* Results on their way out. A target's area grows with the scale; `size` is its usual side. */
#include "workload.h"

static GLuint framebuffer, pack_buffers[2];
static void *pixels;
static int side;

static size_t image_bytes(void)
{
    return (size_t)side * side * pattern->pixels.bytes;
}

static void setup_target(void)
{
    struct pixel_format stored = BYTE_COLORS;
    stored.internal = pattern->pixels.internal;
    stored.bytes = stored.internal == GL_RGBA8 ? 4 : 16;
    side = scaled_side(pattern->size);
    pixels = allocate(image_bytes());
    framebuffer = make_target(stored, side, true, NULL);
    glEnable(GL_DEPTH_TEST);
    draw_backdrop(1);
    setup_plain_quads();
    glDepthFunc(GL_ALWAYS);
}

/* Little is drawn, so that the time is the read's. */
static void change_target(int frame)
{
    bind_target(framebuffer, side);
    glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 0), 6 * CELLS_ACROSS);
}

static void record_image(const void *image)
{
    if (pattern->pixels.type == GL_FLOAT)
        record_floats(image, image_bytes() / sizeof(float));
    else
        record_bytes(image, image_bytes());
}

static void read_image(int frame)
{
    change_target(frame);
    glReadPixels(0, 0, side, side, pattern->pixels.format, pattern->pixels.type, pixels);
    record_image(pixels);
}

static void get_texture(int frame)
{
    change_target(frame);
    glGetTexImage(GL_TEXTURE_2D, 0, pattern->pixels.format, pattern->pixels.type, pixels);
    record_image(pixels);
}

/* Top row first, as a program that writes an image file turns it over. */
static void read_rows(int frame)
{
    change_target(frame);
    for (int y = 0; y < side; y++)
        glReadPixels(0, side - 1 - y, side, 1, pattern->pixels.format, pattern->pixels.type,
                     (char *)pixels + image_bytes() / side * y);
    record_image(pixels);
}

static void setup_pack_buffers(void)
{
    setup_target();
    for (int i = 0; i < 2; i++)
        pack_buffers[i] = make_buffer(GL_PIXEL_PACK_BUFFER, image_bytes(), pixels, GL_STREAM_READ);
}

static void read_a_frame_late(int frame)
{
    change_target(frame);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, pack_buffers[frame & 1]);
    glReadPixels(0, 0, side, side, pattern->pixels.format, pattern->pixels.type, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, pack_buffers[~frame & 1]);
    record_image(glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY));
    glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

static void pick_colors(int frame)
{
    for (int i = 0; i < count; i++) {
        int cell = cell_of(frame, i);
        unsigned color;
        draw_cell(cell);
        glReadPixels(cell % CELLS_ACROSS * CELL, cell / CELLS_ACROSS * CELL, 1, 1, GL_RGBA,
                     GL_UNSIGNED_BYTE, &color);
        record_number(color);
    }
}

static void probe_depths(int frame)
{
    glEnable(GL_DEPTH_TEST);
    draw_backdrop(frame);
    for (int i = 0; i < count; i++) {
        float depth;
        glReadPixels((GLint)(hash(i) % WINDOW), (GLint)(hash(~i) % WINDOW), 1, 1,
                     GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        record_floats(&depth, 1);
    }
}

static void get_vertices(int frame)
{
    struct vertex vertices[6];
    for (int i = 0; i < count; i++) {
        int cell = cell_of(frame, i);
        draw_cell(cell);
        glGetBufferSubData(GL_ARRAY_BUFFER, (GLintptr)cell * QUAD_BYTES, QUAD_BYTES, vertices);
        record_bytes(vertices[0].color, 4);
    }
}

#define READ(name, frame, internal, format, type, bytes) \
    {                                                    \
        "read/" name, setup_target, frame, 1, 512,       \
        {                                                \
            GL_##internal, GL_##format, GL_##type, bytes \
        }                                                \
    }

const struct pattern readback_patterns[] = {
    READ("rgba", read_image, RGBA8, RGBA, UNSIGNED_BYTE, 4),
    READ("bgra", read_image, RGBA8, BGRA, UNSIGNED_BYTE, 4),
    READ("rgb", read_image, RGBA8, RGB, UNSIGNED_BYTE, 3),
    READ("bytes-as-float", read_image, RGBA8, RGB, FLOAT, 12),
    READ("half-as-float", read_image, RGBA16F, RGBA, FLOAT, 16),
    READ("depth", read_image, RGBA8, DEPTH_COMPONENT, FLOAT, 4),
    READ("rows", read_rows, RGBA8, RGB, UNSIGNED_BYTE, 3),
    READ("texture", get_texture, RGBA8, RGBA, UNSIGNED_BYTE, 4),
    {"read/buffer",
     setup_pack_buffers,
     read_a_frame_late,
     1,
     720,
     {GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE, 4}},
    {"read/one-pixel", setup_plain_quads, pick_colors, .count = 100},
    {"read/depth-probes", setup_plain_quads, probe_depths, .count = 2000},
    {"read/vertices", setup_plain_quads, get_vertices, .count = 500},
    {0},
};

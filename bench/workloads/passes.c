/* Many passes, clears and flushes in a frame. `size` is the side of a target. */
#include "workload.h"

enum { TARGETS = 4 };

static GLuint framebuffers[TARGETS], textures[TARGETS], filter;

static void setup_targets(void)
{
    for (int i = 0; i < TARGETS; i++)
        framebuffers[i] = make_target(BYTE_COLORS, pattern->size, true, &textures[i]);
    filter = use_program("uniform sampler2D image;", "0.0",
                         "texelFetch(image, ivec2(gl_FragCoord.yx), 0).gbra");
    setup_plain_quads();
}

static void show_targets(void)
{
    bind_target(0, WINDOW);
    for (int i = 0; i < TARGETS; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        show_texture(i, 0);
    }
}

static void ping_pong(int frame)
{
    bind_target(framebuffers[0], pattern->size);
    draw_backdrop(frame);
    glUseProgram(filter);
    for (int i = 0; i < count; i++) {
        bind_target(framebuffers[~i & 1], pattern->size);
        glBindTexture(GL_TEXTURE_2D, textures[i & 1]);
        glRectf(-1, -1, 1, 1);
    }
    show_targets();
}

/* A little is drawn into each of several large layers in turn. */
static void alternate(int frame)
{
    for (int i = 0; i < count; i++) {
        bind_target(framebuffers[i % TARGETS], pattern->size);
        glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 8 * i), 6 * 8);
    }
    show_targets();
}

static void reattach(int frame)
{
    bind_target(framebuffers[0], pattern->size);
    for (int i = 0; i < count; i++) {
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                               textures[i % TARGETS], 0);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 50 * i), 6 * 50);
    }
    show_targets();
}

static void clear_rectangles(int frame)
{
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < count; i++) {
        float values[8];
        place_and_color(cell_of(frame, i), values);
        glScissor((GLint)(hash(i) % WINDOW), (GLint)(hash(~i) % WINDOW), 40, 20);
        glClearColor(values[4], values[5], values[6], 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    }
    glClearColor(0, 0, 0, 0);
    glDisable(GL_SCISSOR_TEST);
}

static void clear_stencil(int frame)
{
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0, 255);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    for (int i = 0; i < count; i++) {
        glClear(GL_STENCIL_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 10 * i), 6 * 20);
    }
}

static void flush_often(int frame)
{
    for (int i = 0; i < count; i++) {
        draw_cell(cell_of(frame, i));
        glFlush();
    }
}

static void finish_often(int frame)
{
    for (int i = 0; i < count; i++) {
        draw_cell(cell_of(frame, i));
        glFinish();
    }
}

/* Whatever one large frame has grown must not slow the small ones after it. */
static void setup_large_frame(void)
{
    const void *pixels = make_pixels(GL_UNSIGNED_BYTE, sizeof(uint32_t[4][4]));
    use_textured_program();
    bind_static_quads();
    for (int i = 0; i < 2000 * scale; i++) {
        make_texture(BYTE_COLORS, 4, varied(pixels, i));
        hold(1024);
        glDrawArrays(GL_TRIANGLES, 6 * cell_of(0, i), 6 * 4);
    }
    glFinish();
}

const struct pattern pass_patterns[] = {
    {"passes/ping-pong", setup_targets, ping_pong, .count = 4, .size = 512},
    {"passes/tiny", setup_targets, ping_pong, .count = 100, .size = 16},
    {"passes/alternate", setup_targets, alternate, .count = 50, .size = 1024},
    {"passes/reattach", setup_targets, reattach, .count = 10, .size = 512},
    {"passes/clear-rectangles", setup_plain_quads, clear_rectangles, .count = 300},
    {"passes/clear-stencil", setup_plain_quads, clear_stencil, .count = 20},
    {"passes/flush", setup_plain_quads, flush_often, .count = 100},
    {"passes/finish", setup_plain_quads, finish_often, .count = 100},
    {"passes/after-large-frame", setup_large_frame, finish_often, .count = 100},
    {0},
};

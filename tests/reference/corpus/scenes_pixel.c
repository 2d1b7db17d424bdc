/* Scenes about rectangles of pixels: drawn, copied, converted and read. */
#include "scene.h"

static void cell_with_pixels(GLenum format, GLenum type, int size)
{
    next_cell();
    glDrawPixels(size, size, format, type, pattern(size, size));
}

static void draw_pixels(void)
{
    cell_with_pixels(GL_RGBA, GL_UNSIGNED_BYTE, 36);
    cell_with_pixels(GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, 36);
    cell_with_pixels(GL_LUMINANCE_ALPHA, GL_SHORT, 36);
    cell_with_pixels(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 36);
    glEnable(GL_DEPTH_TEST);
    cell_with_pixels(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, 36);
    glDisable(GL_DEPTH_TEST);
    glPixelZoom(2.7f, 1.3f);
    cell_with_pixels(GL_RGBA, GL_UNSIGNED_BYTE, 13);
    glPixelZoom(1, 1);

    glPushAttrib(GL_PIXEL_MODE_BIT);
    glPixelTransferf(GL_RED_SCALE, 0.7f);
    glPixelTransferf(GL_GREEN_BIAS, 0.21f);
    cell_with_pixels(GL_RGBA, GL_UNSIGNED_BYTE, 36);
    for (GLenum map = GL_PIXEL_MAP_I_TO_R; map <= GL_PIXEL_MAP_A_TO_A; map++)
        glPixelMapusv(map, 8, (const GLushort *)random_bytes(16));
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    cell_with_pixels(GL_RGBA, GL_UNSIGNED_BYTE, 36);
    cell_with_pixels(GL_COLOR_INDEX, GL_UNSIGNED_BYTE, 36);
    glPopAttrib();

    glColor3f(1, 0.8f, 0.3f);
    next_cell();
    for (int i = 0; i < 4; i++)
        glBitmap(7, 11, 0.3f, 0, 8.6f, 5.5f, random_bytes(44));
    next_cell();
    glPixelZoom(0.6f, 0.9f);
    glCopyPixels(10, HEIGHT - CELL, 60, 40, GL_COLOR);
}

static void read_pixels(void)
{
    static const GLenum layouts[][2] = {
        {GL_RGB, GL_UNSIGNED_BYTE_3_3_2},
        {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV},
        {GL_RGBA, GL_HALF_FLOAT},
        {GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV},
        {GL_LUMINANCE, GL_FLOAT},
        {GL_BGR, GL_INT},
        {GL_RGBA, GL_BYTE},
        {GL_RG, GL_UNSIGNED_SHORT},
        {GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT},
        {GL_DEPTH_COMPONENT, GL_FLOAT},
    };
    glEnable(GL_DEPTH_TEST);
    draw_ball();
    for (int scaled = 0; scaled < 2; scaled++) {
        glPushAttrib(GL_PIXEL_MODE_BIT);
        glPixelTransferf(GL_BLUE_SCALE, scaled ? 0.37f : 1);
        glPixelTransferf(GL_DEPTH_BIAS, scaled ? 0.1f : 0);
        FOR_EACH (layout, layouts) {
            uint32_t pixels[37 * 19][3] = {0};
            glReadPixels(50, 60, 37, 19, (*layout)[0], (*layout)[1], pixels);
            record(pixels, sizeof pixels);
        }
        glPopAttrib();
    }
}

static void blits(void)
{
    begin_target(GL_RGBA8, GL_DEPTH24_STENCIL8, 0);
    glViewport(0, 0, 64, 64);
    glEnable(GL_DEPTH_TEST);
    draw_scatter(GL_TRIANGLES, 60, 0.75f);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 64, 64, 3, 5, 100, 90, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBlitFramebuffer(0, 0, 64, 64, 200, 90, 110, 7,
                      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                      GL_NEAREST);
    glBlitFramebuffer(0, 0, 64, 64, 10, 100, 47, 129, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBlitFramebuffer(0, 0, 64, 64, 60, 95, 124, 159, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(90, 70, 101, 77);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glClearColor(0.7f, 0, 0, 0.3f);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void accumulation(void)
{
    glClearAccum(0.02f, -0.03f, 0, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    for (int i = 0; i < 3; i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glRotatef(7, 0, 0, 1);
        draw_square();
        glAccum(GL_ACCUM, 0.3f);
    }
    glAccum(GL_MULT, 0.9f);
    glAccum(GL_ADD, 0.04f);
    glAccum(GL_RETURN, 1.1f);
}

const struct scene pixel_scenes[] = {
    {"draw-pixels", draw_pixels},
    {"read-pixels", read_pixels},
    {"blits", blits},
    {"accumulation", accumulation},
    {NULL},
};

/* Small draws with something else bound or set for each. `size` is the number of alternatives. */
#include "workload.h"

#include <stdio.h>

static GLuint *names;

static GLuint any_name(int draw)
{
    return names[hash(draw) % pattern->size];
}

static void switch_fixed_state(int frame)
{
    for (int i = 0; i < count; i++) {
        (i & 1 ? glEnable : glDisable)(GL_BLEND);
        (i & 2 ? glEnable : glDisable)(GL_DEPTH_TEST);
        (i & 4 ? glEnable : glDisable)(GL_CULL_FACE);
        glBlendFunc(GL_SRC_ALPHA, i & 4 ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
        draw_cell(cell_of(frame, i));
    }
}

/* What a program without a state cache does, reading state back to restore it too. */
static void repeat_state(int frame)
{
    for (int i = 0; i < count; i++) {
        GLint program, viewport[4];
        glGetIntegerv(GL_CURRENT_PROGRAM, &program);
        glGetIntegerv(GL_VIEWPORT, viewport);
        glUseProgram(program);
        glViewport(viewport[0], viewport[1], viewport[2], viewport[3]);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glDisable(GL_BLEND);
        glDepthMask(GL_TRUE);
        point_attributes(NULL);
        draw_cell(cell_of(frame, i));
        if (glGetError())
            fail("GL error");
    }
}

static void clip_widgets(int frame)
{
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < count; i++) {
        int cell = cell_of(frame, i);
        glScissor(cell % CELLS_ACROSS * CELL, cell / CELLS_ACROSS * CELL, CELL - 1, CELL);
        draw_cell(cell);
    }
    glDisable(GL_SCISSOR_TEST);
}

/* Stencil, then cover, as vector graphics libraries fill a path. */
static void fill_paths(int frame)
{
    glEnable(GL_STENCIL_TEST);
    for (int i = 0; i < 2 * count; i++) {
        GLboolean cover = i & 1;
        glColorMask(cover, cover, cover, cover);
        glStencilFunc(cover ? GL_NOTEQUAL : GL_ALWAYS, 0, 255);
        glStencilOp(GL_KEEP, GL_KEEP, cover ? GL_ZERO : GL_INVERT);
        draw_cell(cell_of(frame, i / 2));
    }
}

static void setup_programs(void)
{
    names = allocate(sizeof *names * pattern->size);
    for (int i = 0; i < pattern->size; i++) {
        char color[64];
        snprintf(color, sizeof color, "tint * %d.0 / %d.0", i + 1, pattern->size);
        names[i] = use_program("", "0.0", color);
    }
    bind_static_quads();
}

static void switch_programs(int frame)
{
    for (int i = 0; i < count; i++) {
        glUseProgram(any_name(i));
        draw_cell(cell_of(frame, i));
    }
}

static void setup_textures(void)
{
    const void *pixels = make_pixels(GL_UNSIGNED_BYTE, sizeof(uint32_t[16][16]));
    names = allocate(sizeof *names * count);
    for (int i = 0; i < count; i++)
        names[i] = make_texture(BYTE_COLORS, 16, varied(pixels, i));
    use_textured_program();
    bind_static_quads();
}

static void switch_textures(int frame)
{
    for (int i = 0; i < count; i++) {
        glBindTexture(GL_TEXTURE_2D, names[i]);
        draw_cell(cell_of(frame, i));
    }
}

static void switch_filters(int frame)
{
    for (int i = 0; i < count; i++) {
        glBindTexture(GL_TEXTURE_2D, any_name(i));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, i & 1 ? GL_LINEAR : GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, i & 2 ? GL_REPEAT : GL_CLAMP_TO_EDGE);
        draw_cell(cell_of(frame, i));
    }
}

static void setup_meshes(void)
{
    use_plain_program();
    names = allocate(sizeof *names * count);
    glGenVertexArrays(count, names);
    for (int i = 0; i < count; i++) {
        glBindVertexArray(names[i]);
        make_buffer(GL_ARRAY_BUFFER, (size_t)2 * QUAD_BYTES, quads(2 * i), GL_STATIC_DRAW);
        point_attributes(NULL);
    }
}

static void switch_meshes(int frame)
{
    for (int i = 0; i < count; i++) {
        glBindVertexArray(names[i]);
        draw_cell(frame & 1);
    }
}

static void multi_draw(int frame)
{
    enum { DRAWS = 100 };
    GLint firsts[DRAWS], counts[DRAWS];
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < DRAWS; k++) {
            firsts[k] = 6 * cell_of(frame, 3 * (i * DRAWS + k));
            counts[k] = 6;
        }
        glMultiDrawArrays(GL_TRIANGLES, firsts, counts, DRAWS);
    }
}

const struct pattern state_patterns[] = {
    {"state/switches", setup_plain_quads, switch_fixed_state, .count = 500},
    {"state/redundant", setup_plain_quads, repeat_state, .count = 1000},
    {"state/scissors", setup_plain_quads, clip_widgets, .count = 1000},
    {"state/stencil-paths", setup_plain_quads, fill_paths, .count = 300},
    {"state/programs", setup_programs, switch_programs, .count = 500, .size = 8},
    {"state/textures", setup_textures, switch_textures, .count = 500},
    {"state/filters", setup_textures, switch_filters, .count = 500, .size = 7},
    {"state/vertex-arrays", setup_meshes, switch_meshes, .count = 1000},
    {"state/multi-draw", setup_plain_quads, multi_draw, .count = 20},
    {0},
};

/* Objects that are made, used once and deleted. `size` is a texture's side or a buffer's quads. */
#include "workload.h"

enum { LIVE_TEXTURES = 5000 };

static const void *pixels;
static GLuint names[LIVE_TEXTURES];

static void setup_buffers(void)
{
    use_plain_program();
    hold((size_t)pattern->size * QUAD_BYTES);
}

static void churn_buffers(int frame)
{
    for (int i = 0; i < count; i++) {
        GLuint array, buffer;
        glGenVertexArrays(1, &array);
        glBindVertexArray(array);
        glGenBuffers(1, &buffer);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)pattern->size * QUAD_BYTES,
                     quads(cell_of(frame, i)), GL_STATIC_DRAW);
        point_attributes(NULL);
        draw_cell(0);
        glDeleteBuffers(1, &buffer);
        glDeleteVertexArrays(1, &array);
    }
}

static void setup_textures(void)
{
    size_t bytes = (size_t)pattern->size * pattern->size * 4;
    pixels = make_pixels(GL_UNSIGNED_BYTE, bytes);
    hold(bytes);
    use_textured_program();
    bind_static_quads();
}

static GLuint new_texture(const void *texels)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, pattern->size, pattern->size, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    return texture;
}

static void churn_textures(int frame)
{
    for (int i = 0; i < count; i++) {
        GLuint texture = new_texture(varied(pixels, i));
        draw_cell(cell_of(frame, i));
        glDeleteTextures(1, &texture);
    }
}

static void setup_many_textures(void)
{
    setup_textures();
    for (int i = 0; i < LIVE_TEXTURES; i++)
        names[i] = new_texture(pixels);
}

/* Many are alive at once, and they go in no order. */
static void replace_textures(int frame)
{
    for (int i = 0; i < count; i++) {
        GLuint *name = &names[hash(frame * count + i) % LIVE_TEXTURES];
        glDeleteTextures(1, name);
        *name = new_texture(varied(pixels, i));
        draw_cell(cell_of(frame, i));
    }
}

static void churn_framebuffers(int frame)
{
    for (int i = 0; i < count; i++) {
        GLuint framebuffer, texture = new_texture(NULL);
        glGenFramebuffers(1, &framebuffer);
        bind_target(framebuffer, pattern->size);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
            fail("incomplete framebuffer");
        draw_backdrop(frame + i);
        bind_target(0, WINDOW);
        draw_cell(cell_of(frame, i));
        glDeleteFramebuffers(1, &framebuffer);
        glDeleteTextures(1, &texture);
    }
}

static void churn_programs(int frame)
{
    for (int i = 0; i < count; i++) {
        GLuint program = use_plain_program();
        glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 16 * i), 6 * 16);
        glDeleteProgram(program);
    }
}

const struct pattern object_patterns[] = {
    {"objects/buffers", setup_buffers, churn_buffers, .count = 500, .size = 1},
    {"objects/large-buffers", setup_buffers, churn_buffers, .count = 10, .size = CELLS},
    {"objects/textures", setup_textures, churn_textures, .count = 200, .size = 32},
    {"objects/large-textures", setup_textures, churn_textures, .count = 20, .size = 512},
    {"objects/replace", setup_many_textures, replace_textures, .count = 300, .size = 4},
    {"objects/framebuffers", setup_textures, churn_framebuffers, .count = 20, .size = 128},
    {"objects/programs", bind_static_quads, churn_programs, .count = 2},
    {0},
};

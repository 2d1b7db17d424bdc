/* The data, geometry, programs and targets that patterns draw with. */
#include "workload.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { VARIATIONS = 61, VARIATION_BYTES = 48, SQUARE = 64 };

void *allocate(size_t bytes)
{
    void *memory = calloc(bytes, 1);
    if (!memory)
        fail("out of memory");
    hold(bytes);
    return memory;
}

unsigned hash(unsigned value)
{
    value = (value + 1) * 0x9e3779b1u;
    value = (value ^ value >> 15) * 0x85ebca6bu;
    return value ^ value >> 13;
}

int scaled_side(int side)
{
    return (int)(side * sqrt(scale)) / 4 * 4;
}

void *make_pixels(GLenum type, size_t bytes)
{
    size_t size = type == GL_FLOAT ? 4 : type == GL_HALF_FLOAT ? 2 : 1;
    size_t length = (bytes + (size_t)VARIATIONS * VARIATION_BYTES) / size;
    void *pixels = allocate(length * size);
    for (size_t i = 0; i < length; i++) {
        int wave = abs((int)((i / 4 + i % 4 * 90) % 510) - 255);
        if (type == GL_FLOAT)
            ((float *)pixels)[i] = (float)wave / 255;
        else if (type == GL_HALF_FLOAT)
            ((uint16_t *)pixels)[i] = (uint16_t)(0x2c00 + wave * 16);
        else
            ((uint8_t *)pixels)[i] = (uint8_t)wave;
    }
    return pixels;
}

const void *varied(const void *pixels, int use)
{
    return (const char *)pixels + (size_t)(use * 7 % VARIATIONS) * VARIATION_BYTES;
}

int cell_of(int frame, int item)
{
    return (frame * 1237 + item) % CELLS;
}

void place_and_color(int cell, float values[8])
{
    int row = cell / CELLS_ACROSS;
    unsigned color = hash(cell);
    values[0] = 2.0f / CELLS_ACROSS * (float)(cell % CELLS_ACROSS);
    values[1] = 2.0f / CELLS_ACROSS * (float)row;
    values[2] = values[3] = 0;
    for (int c = 0; c < 4; c++)
        values[4 + c] = (float)(color >> 8 * c & 255) / 255;
}

static void write_quad(struct vertex *out, int cell)
{
    static const float corners[6][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};
    float place[8];
    place_and_color(cell, place);
    for (int i = 0; i < 6; i++) {
        for (int axis = 0; axis < 2; axis++) {
            out[i].position[axis] = place[axis] - 1 + corners[i][axis] * 2 / CELLS_ACROSS;
            out[i].texcoord[axis] = (out[i].position[axis] + 1) / 2;
        }
        memcpy(out[i].color, &(unsigned){hash(cell)}, 4);
    }
}

const struct vertex *quads(int cell)
{
    static struct vertex(*all)[6];
    if (!all) {
        all = allocate(sizeof *all * 2 * CELLS);
        for (int i = 0; i < 2 * CELLS; i++)
            write_quad(all[i], i % CELLS);
    }
    return all[cell % CELLS];
}

void point_attributes(const void *vertices)
{
    const char *base = vertices;
    GLsizei stride = sizeof(struct vertex);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, stride, base);
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, stride,
                          base + offsetof(struct vertex, texcoord));
    glVertexAttribPointer(2, 4, GL_UNSIGNED_BYTE, GL_TRUE, stride,
                          base + offsetof(struct vertex, color));
    for (int i = 0; i < 3; i++)
        glEnableVertexAttribArray(i);
}

GLuint make_buffer(GLenum target, size_t bytes, const void *data, GLenum usage)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)bytes, data, usage);
    hold(bytes);
    return buffer;
}

void bind_static_quads(void)
{
    make_buffer(GL_ARRAY_BUFFER, (size_t)2 * CELLS * QUAD_BYTES, quads(0), GL_STATIC_DRAW);
    point_attributes(NULL);
}

void draw_cell(int cell)
{
    glDrawArrays(GL_TRIANGLES, 6 * cell, 6);
}

static void attach_shader(GLuint program, GLenum stage, const char *declarations, const char *body)
{
    const char *sources[] = {"#version 330\n", declarations, body};
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3, sources, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint use_program(const char *declarations, const char *place, const char *color)
{
    char body[1024];
    GLint linked;
    GLuint program = glCreateProgram();
    snprintf(body, sizeof body,
             "layout(location = 0) in vec4 position; layout(location = 1) in vec2 texcoord;"
             "layout(location = 2) in vec4 color; out vec4 tint; out vec2 uv;"
             "void main() { tint = color; uv = texcoord; gl_Position = position + %s; }",
             place);
    attach_shader(program, GL_VERTEX_SHADER, declarations, body);
    snprintf(body, sizeof body,
             "in vec4 tint; in vec2 uv; out vec4 result; void main() { result = %s; }", color);
    attach_shader(program, GL_FRAGMENT_SHADER, declarations, body);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        fail("a program did not link");
    glUseProgram(program);
    return program;
}

GLuint use_plain_program(void)
{
    return use_program("", "0.0", "tint");
}

GLuint use_textured_program(void)
{
    return use_program("uniform sampler2D image;", "0.0", "tint * texture(image, uv)");
}

void setup_plain_quads(void)
{
    use_plain_program();
    bind_static_quads();
}

GLuint make_texture(struct pixel_format format, int side, const void *pixels)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format.internal, side, side, 0, format.format,
                 format.type, pixels);
    /* Drivers pad three channels to four, and leave room for mipmaps. */
    hold((size_t)side * side * (format.bytes < 4 ? 4 : format.bytes) * 4 / 3);
    return texture;
}

GLuint make_target(struct pixel_format format, int side, bool with_depth, GLuint *texture)
{
    GLuint framebuffer, colors = make_texture(format, side, NULL);
    glGenFramebuffers(1, &framebuffer);
    bind_target(framebuffer, side);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, colors, 0);
    if (with_depth) {
        GLuint depth;
        glGenRenderbuffers(1, &depth);
        glBindRenderbuffer(GL_RENDERBUFFER, depth);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, side, side);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                  depth);
        hold((size_t)side * side * 4);
    }
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    if (texture)
        *texture = colors;
    return framebuffer;
}

void bind_target(GLuint framebuffer, int side)
{
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, side, side);
}

/* Draws with a program whose one number is `value`, and puts back the program that was in use. */
static void draw_rectangle(GLuint *program, const char *place, const char *color, int value,
                           const float corners[4])
{
    GLint previous;
    glGetIntegerv(GL_CURRENT_PROGRAM, &previous);
    if (!*program)
        *program = use_program("uniform sampler2D image; uniform int value;", place, color);
    glUseProgram(*program);
    glUniform1i(glGetUniformLocation(*program, "value"), value);
    glRectfv(corners, corners + 2);
    glUseProgram(previous);
}

void show_texture(int square, int level)
{
    static GLuint program;
    int across = WINDOW / SQUARE, row = square / across % across;
    float side = 2.0f / (float)across;
    float x = side * (float)(square % across) - 1, y = side * (float)row - 1;
    draw_rectangle(&program, "0.0",
                   "texelFetch(image, (ivec2(gl_FragCoord.xy) & 63) * textureSize(image, value)"
                   " / 64, value)",
                   level, (float[]){x, y, x + side, y + side});
}

void draw_backdrop(int frame)
{
    static GLuint program;
    draw_rectangle(&program, "vec4(0, 0, position.x * 0.5 + position.y * 0.25, 0)",
                   "vec4(gl_FragCoord.z, 1.0 - gl_FragCoord.z, float(value & 3) * 0.3, 1)", frame,
                   (float[]){-1, -1, 1, 1});
}

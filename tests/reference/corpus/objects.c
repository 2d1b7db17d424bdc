/* The textures, programs and framebuffers of the scenes. The context's end deletes them. */
#include "scene.h"

GLuint make_texture(GLenum target, GLenum format, int width, int height, int depth)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (target == GL_TEXTURE_1D)
        glTexImage1D(target, 0, format, width, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(width, 1));
    else if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY ||
             target == GL_TEXTURE_CUBE_MAP_ARRAY)
        glTexImage3D(target, 0, format, width, height, depth, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     pattern(width, height * depth));
    else if (target == GL_TEXTURE_CUBE_MAP)
        for (int face = 0; face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, width, height, 0,
                         GL_RGBA, GL_UNSIGNED_BYTE, pattern(width, height));
    else
        glTexImage2D(target, 0, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     pattern(width, height));
    if (target != GL_TEXTURE_RECTANGLE)
        glGenerateMipmap(target);
    set_filters(target, GL_LINEAR, GL_LINEAR);
    return texture;
}

void set_filters(GLenum target, GLenum min, GLenum mag)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, min);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, mag);
}

void attach_shader(GLuint program, GLenum type, const char *source)
{
    if (!source)
        return;
    GLuint shader = glCreateShader(type);
    GLint compiled;
    char log[1024];
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    if (!compiled)
        fail("a shader does not compile: %s", log);
    glAttachShader(program, shader);
}

GLuint attach_shaders(const char *vertex, const char *geometry, const char *fragment)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex);
    attach_shader(program, GL_GEOMETRY_SHADER, geometry);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment);
    return program;
}

void link_and_use(GLuint program)
{
    GLint linked;
    char log[1024];
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (!linked)
        fail("a program does not link: %s", log);
    glUseProgram(program);
}

GLuint use_program(const char *vertex, const char *fragment)
{
    GLuint program = attach_shaders(vertex, NULL, fragment);
    link_and_use(program);
    return program;
}

GLint uniform(const char *name)
{
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    GLint location = glGetUniformLocation(program, name);
    if (location < 0)
        fail("there is no uniform %s", name);
    return location;
}

static GLenum target_format;

static void add_renderbuffer(GLenum attachment, GLenum format, int samples)
{
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

void begin_target(GLenum color, GLenum depth, int samples)
{
    GLuint framebuffer;
    GLint most;
    glGetIntegerv(GL_MAX_SAMPLES, &most); /* so that another driver can draw the scenes too */
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    add_renderbuffer(GL_COLOR_ATTACHMENT0, target_format = color, MIN(samples, most));
    if (depth)
        add_renderbuffer(depth == GL_DEPTH24_STENCIL8 || depth == GL_DEPTH32F_STENCIL8
                             ? GL_DEPTH_STENCIL_ATTACHMENT
                             : GL_DEPTH_ATTACHMENT,
                         depth, MIN(samples, most));
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void copy_box(const GLint box[4])
{
    GLint x1 = box[0] + box[2], y1 = box[1] + box[3];
    glBlitFramebuffer(box[0], box[1], x1, y1, box[0], box[1], x1, y1, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
}

void end_target(void)
{
    static float colors[HEIGHT * WIDTH][4];
    GLint box[4], samples;
    glGetIntegerv(GL_VIEWPORT, box);
    glGetIntegerv(GL_SAMPLES, &samples);
    if (samples) {
        GLuint resolved;
        glGenFramebuffers(1, &resolved);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
        add_renderbuffer(GL_COLOR_ATTACHMENT0, target_format, 0);
        copy_box(box);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    }
    glReadPixels(box[0], box[1], box[2], box[3], GL_RGBA, GL_FLOAT, colors);
    record(colors, sizeof *colors * box[2] * box[3]);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    copy_box(box);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

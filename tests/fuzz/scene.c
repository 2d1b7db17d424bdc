#include "scene.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

static const float corners[] = {-1, -1, 0, 1, 1, -1, 0, 1, 1, 1, 0, 1, -1, 1, 0, 1};

static void attach_shader(GLuint program, GLenum type, bool es, const char *body)
{
    const char *strings[] = {es ? "#version 300 es\nprecision highp float;" : "#version 330\n",
                             body};
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, strings, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void make_program(bool es)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, es,
                  "in vec4 position; out vec4 color; uniform mat2 m[2]; uniform int i;"
                  "uniform Block { vec4 offsets[4]; };"
                  "void main() { gl_Position = position + offsets[i]; color = m[i][0].xyxy; }");
    attach_shader(program, GL_FRAGMENT_SHADER, es,
                  "in vec4 color; out vec4 result; uniform sampler2D image; uniform vec4 tint;"
                  "void main() { result = texture(image, color.xy) + tint; }");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"color"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
}

static void make_textures(void)
{
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY};
    glGenTextures(4, (GLuint[4]){0});
    for (GLuint i = 0; i < ARRAY_SIZE(targets); i++) {
        glBindTexture(targets[i], i + 1);
        if (targets[i] == GL_TEXTURE_2D)
            glTexImage2D(targets[i], 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        else
            glTexImage3D(targets[i], 0, GL_RGBA8, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glGenerateMipmap(targets[i]);
    }
}

static void make_buffers(void)
{
    static const GLenum targets[] = {GL_TRANSFORM_FEEDBACK_BUFFER, GL_UNIFORM_BUFFER};
    glGenBuffers(4, (GLuint[4]){0});
    for (GLuint name = 4; name; name--) {
        glBindBuffer(GL_ARRAY_BUFFER, name);
        glBufferData(GL_ARRAY_BUFFER, 1024, NULL, GL_STATIC_DRAW);
    }
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners, corners);
    for (GLuint i = 0; i < ARRAY_SIZE(targets); i++)
        glBindBufferBase(targets[i], 0, i + 2);
    glGenVertexArrays(2, (GLuint[2]){0});
    glBindVertexArray(1);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
}

static void make_framebuffer(void)
{
    glGenRenderbuffers(2, (GLuint[2]){0});
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 8, 8);
    glGenFramebuffers(2, (GLuint[2]){0});
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 1);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void make_assembly_program(GLenum target, GLuint name, const char *text)
{
    glBindProgramARB(target, name);
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(text), text);
}

void make_objects(enum st_api api)
{
    make_program(api == ST_API_ES2);
    make_textures();
    make_buffers();
    make_framebuffer();
    glGenSamplers(2, (GLuint[2]){0});
    glGenQueries(3, (GLuint[3]){0});
    glGenTransformFeedbacks(2, (GLuint[2]){0});
    if (api != ST_API_COMPAT)
        return;
    glUseProgram(0);
    make_assembly_program(GL_VERTEX_PROGRAM_ARB, 1,
                          "!!ARBvp1.0 ADD result.position, vertex.position, program.env[1]; END");
    make_assembly_program(GL_FRAGMENT_PROGRAM_ARB, 2,
                          "!!ARBfp1.0 TEX result.color, program.local[0], texture, 2D; END");
}

void draw_something(unsigned which)
{
    if (which == 0) {
        glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    } else if (which == 1) {
        glDrawArrays(GL_LINE_LOOP, 0, 4);
        glDrawArrays(GL_POINTS, 0, 5);
    } else if (which == 2) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    } else if (which == 3) {
        glRectf(-0.5f, -2, 2, 0.5f);
    } else if (which == 4) {
        glEndList();
        glFinish();
    } else {
        glEnd();
        glBindFramebuffer(GL_FRAMEBUFFER, which - 5);
        glBindVertexArray(1);
        glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
        if (which == 6)
            glUseProgram(1);
    }
}

bool draws_correctly(void)
{
    GLubyte pixel[4] = {0};
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return !memcmp(pixel, (GLubyte[]){0, 255, 0, 255}, sizeof pixel) && !glGetError();
}

int current_value(unsigned name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

unsigned take_error(void)
{
    return glGetError();
}

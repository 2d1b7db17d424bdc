/* Building shader programs, and drawing with them. */
#include "gl_test.h"

enum { LOG_SIZE = 2048 };

GLuint test_compile_shader(GLenum type, const char *source)
{
    GLuint shader = glCreateShader(type);
    GLint compiled = GL_FALSE;
    char log[LOG_SIZE] = "";
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    if (!compiled)
        fail_msg("the shader does not compile:\n%s", log);
    return shader;
}

void test_link_program(GLuint program)
{
    GLint linked = GL_FALSE;
    char log[LOG_SIZE] = "";
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (!linked)
        fail_msg("the program does not link:\n%s", log);
}

static void attach(GLuint program, GLenum type, const char *source)
{
    if (!source)
        return;
    GLuint shader = test_compile_shader(type, source);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint test_use_program(const char *vertex_source, const char *fragment_source)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex_source);
    attach(program, GL_FRAGMENT_SHADER, fragment_source);
    glBindAttribLocation(program, 0, "position");
    test_link_program(program);
    glUseProgram(program);
    return program;
}

/* Core profiles draw only from a vertex array object. */
static bool needs_vertex_array(void)
{
    const char *version = (const char *)glGetString(GL_VERSION);
    GLint bound = 1;
    if (version[0] >= '3' && version[0] <= '9')
        glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &bound);
    return bound == 0;
}

void test_draw_rect(float x0, float y0, float x1, float y1, float z)
{
    const float corners[] = {x0, y0, z, x1, y0, z, x0, y1, z, x1, y1, z};
    GLuint array = 0, buffer;
    if (needs_vertex_array()) {
        glGenVertexArrays(1, &array);
        glBindVertexArray(array);
    }
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STREAM_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glDisableVertexAttribArray(0);
    glDeleteBuffers(1, &buffer);
    if (array)
        glDeleteVertexArrays(1, &array);
}

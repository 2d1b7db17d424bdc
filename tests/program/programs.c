#include "programs.h"

static void attach(GLuint program, GLenum type, const char *header, const char *body)
{
    if (!body)
        return;
    char text[8192];
    assert_in_range(snprintf(text, sizeof text, "%s\n%s", header, body), 0, sizeof text - 1);
    GLuint shader = test_compile_shader(type, text);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint attach_sources(struct sources sources)
{
    GLuint program = glCreateProgram();
    const char *header = sources.header ? sources.header : "#version 430";
    attach(program, GL_VERTEX_SHADER, header, sources.vertex);
    attach(program, GL_TESS_CONTROL_SHADER, header, sources.control);
    attach(program, GL_TESS_EVALUATION_SHADER, header, sources.evaluation);
    attach(program, GL_GEOMETRY_SHADER, header, sources.geometry);
    attach(program, GL_FRAGMENT_SHADER, header, sources.fragment);
    attach(program, GL_COMPUTE_SHADER, header, sources.compute);
    if (sources.separable)
        glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    return program;
}

GLuint link_sources(struct sources sources)
{
    GLuint program = attach_sources(sources);
    test_link_program(program);
    return program;
}

GLint program_parameter(GLuint program, GLenum name)
{
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

const char *program_log(GLuint program)
{
    static char log[4096];
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return log;
}

/* What the tests of tessellation and geometry shaders share. They run in compatibility contexts. */
#pragma once

#include "scene.h"

#define GLSL(...)                                      \
    "#version 330 compatibility\n"                     \
    "#extension GL_ARB_tessellation_shader : enable\n" \
    "#extension GL_ARB_gpu_shader5 : enable\n"         \
    "#extension GL_ARB_viewport_array : enable\n"      \
    "#extension GL_ARB_fragment_layer_viewport : enable\n" #__VA_ARGS__

#define PLAIN_VERTEX              \
    GLSL(void main() {            \
        gl_Position = gl_Vertex;  \
        gl_FrontColor = gl_Color; \
    })

/* Any source may be NULL. The outputs to record end with NULL, and are interleaved. */
struct sources {
    const char *vertex, *control, *evaluation, *geometry, *fragment;
    const char *recorded[8];
};

static inline GLuint use_sources(const struct sources *sources)
{
    const struct {
        GLenum type;
        const char *text;
    } stages[] = {{GL_VERTEX_SHADER, sources->vertex},
                  {GL_TESS_CONTROL_SHADER, sources->control},
                  {GL_TESS_EVALUATION_SHADER, sources->evaluation},
                  {GL_GEOMETRY_SHADER, sources->geometry},
                  {GL_FRAGMENT_SHADER, sources->fragment}};
    GLuint program = glCreateProgram();
    GLsizei count = 0;
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++)
        if (stages[i].text)
            glAttachShader(program, test_compile_shader(stages[i].type, stages[i].text));
    while (sources->recorded[count])
        count++;
    glTransformFeedbackVaryings(program, count, sources->recorded, GL_INTERLEAVED_ATTRIBS);
    test_link_program(program);
    glUseProgram(program);
    return program;
}

#define USE_SOURCES(...) use_sources(&(struct sources){__VA_ARGS__})

static inline GLuint record_into(GLuint index, size_t size)
{
    GLuint buffer = make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, NULL, size);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, buffer);
    return buffer;
}

static inline void read_buffer(GLuint buffer, void *data, size_t size)
{
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, size, data);
}

static inline GLuint begin_query(GLenum target, GLuint index)
{
    GLuint query;
    glGenQueries(1, &query);
    glBeginQueryIndexed(target, index, query);
    return query;
}

/* Returns the result. */
static inline GLuint end_query(GLenum target, GLuint index)
{
    GLint query;
    GLuint result = ~0u;
    glGetQueryIndexediv(target, index, GL_CURRENT_QUERY, &query);
    glEndQueryIndexed(target, index);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    return result;
}

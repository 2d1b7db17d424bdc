#include "programs.h"

#include "target.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

void attach_text(GLuint program, enum ir_stage stage, const char *text, size_t length)
{
    static const GLenum types[] = {[IR_STAGE_VERTEX] = GL_VERTEX_SHADER,
                                   [IR_STAGE_TESS_CONTROL] = GL_TESS_CONTROL_SHADER,
                                   [IR_STAGE_TESS_EVALUATION] = GL_TESS_EVALUATION_SHADER,
                                   [IR_STAGE_GEOMETRY] = GL_GEOMETRY_SHADER,
                                   [IR_STAGE_FRAGMENT] = GL_FRAGMENT_SHADER,
                                   [IR_STAGE_COMPUTE] = GL_COMPUTE_SHADER};
    GLuint shader = glCreateShader(types[stage]);
    if (!shader) {
        glGetError(); /* the context lacks that stage */
        return;
    }
    glShaderSource(shader, 1, &text, &(GLint){(GLint)length});
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

void draw_if_linked(GLuint program)
{
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        return;
    glUseProgram(program);
    glViewport(0, 0, 4, 4);
    /* A geometry shader takes only one of them. */
    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        glBegin(modes[i]);
        glVertex2f(-1, -1);
        glVertex2f(1, 0);
        glVertex2f(0, 1);
        glEnd();
    }
    glFinish();
    GLenum error = glGetError();
    require(!error || error == GL_INVALID_OPERATION, "a program that linked does not draw");
    glUseProgram(0);
}

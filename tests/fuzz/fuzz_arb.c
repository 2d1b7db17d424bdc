/* An input is the text of an ARB program. One that loads is drawn with. */
#include "../arb/samples.h"
#include "scene.h"
#include "session.h"
#include "target.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bool vertex = size > strlen("!!ARB") && data[strlen("!!ARB")] == 'v';
    GLenum target = vertex ? GL_VERTEX_PROGRAM_ARB : GL_FRAGMENT_PROGRAM_ARB;
    keep_a_session_open();
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, size, data);
    GLenum error = glGetError();
    int position = current_value(GL_PROGRAM_ERROR_POSITION_ARB);
    if (error) {
        require(error == GL_INVALID_OPERATION, "the wrong error");
        require(position >= 0 && (size_t)position <= size, "the error is outside the text");
        require(glGetString(GL_PROGRAM_ERROR_STRING_ARB)[0], "the error has no message");
        return 0;
    }
    require(position == -1, "a program that loaded has an error position");
    glEnable(target);
    glRectf(0, 0, 0.2f, 0.2f);
    glFinish();
    glDisable(target);
    require(!glGetError(), "a program that loaded does not draw");
    return 0;
}

void list_seeds(void (*add)(const void *data, size_t size))
{
    for (size_t i = 0; i < ARRAY_SIZE(valid_programs); i++)
        add(valid_programs[i], strlen(valid_programs[i]));
}

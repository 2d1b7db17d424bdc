/* Builds programs of any stages, for the tests of this folder. */
#pragma once

#include "gl_test.h"
#include "u_macros.h"

#include <stdio.h>
#include <string.h>

/* Any may be NULL. Each is compiled after `header`. */
struct sources {
    const char *header;
    const char *vertex, *control, *evaluation, *geometry, *fragment, *compute;
    bool separable;
};

/* Fails the test unless every shader compiles. The program is not linked yet. */
GLuint attach_sources(struct sources sources);
/* Fails the test unless it links too. */
GLuint link_sources(struct sources sources);
GLint program_parameter(GLuint program, GLenum name);
/* Valid until the next call. */
const char *program_log(GLuint program);

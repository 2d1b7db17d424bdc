/* An input is a program binary without its header, which is made to fit. One that links is drawn
 * with, so this also takes odd shaders all the way through the driver. */
#include "programs.h"
#include "samples.h"
#include "session.h"
#include "target.h"
#include "u_hash.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

enum { MAX_BINARY = 1 << 16 };

struct binary {
    uint64_t build_id, checksum;
    uint8_t body[];
};

static GLenum format;

/* The result lasts until the next call. `size` is that of its body. NULL if the sample does not
 * link here: it needs a later version, or has no position to record. */
static const struct binary *binary_of(const struct test_shader *sample, size_t *size)
{
    static uint64_t binary[MAX_BINARY / sizeof(uint64_t)];
    keep_a_session_open();
    GLuint program = glCreateProgram();
    for (unsigned i = 0; i < MAX_SHADERS && sample[i].text; i++)
        attach_text(program, sample[i].stage, sample[i].text, strlen(sample[i].text));
    glBindAttribLocation(program, 0, "position");
    glBindFragDataLocation(program, 1, "unused");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_SEPARATE_ATTRIBS);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    GLsizei length = 0;
    if (linked)
        glGetProgramBinary(program, sizeof binary, &length, &format, binary);
    glDeleteProgram(program);
    require(!glGetError(), "a sample has no binary");
    *size = length - sizeof(struct binary);
    return linked ? (const struct binary *)binary : NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint64_t build_id;
    if (!build_id)
        build_id = binary_of(sample_programs[0], &(size_t){0})->build_id;
    struct binary *binary = malloc(sizeof *binary + size);
    require(binary, "out of memory");
    *binary = (struct binary){build_id, hash_bytes(data, size, 0)};
    memcpy(binary->body, data, size);
    GLuint program = glCreateProgram();
    glProgramBinary(program, format, binary, sizeof *binary + size);
    free(binary);
    require(!glGetError(), "a bad binary must fail to link, not raise an error");
    draw_if_linked(program);
    glDeleteProgram(program);
    return 0;
}

void list_seeds(void (*add)(const void *data, size_t size))
{
    for (unsigned i = 0; i < sample_program_count; i++) {
        size_t size;
        const struct binary *binary = binary_of(sample_programs[i], &size);
        if (!binary)
            continue;
        require(binary->checksum == hash_bytes(binary->body, size, 0), "the header has changed");
        add(binary->body, size);
    }
}

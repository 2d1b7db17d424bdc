#include "helpers.h"

GLuint use_compute(const char *source)
{
    GLuint program = glCreateProgram();
    glAttachShader(program, test_compile_shader(GL_COMPUTE_SHADER, source));
    test_link_program(program);
    glUseProgram(program);
    return program;
}

GLuint bind_words(GLenum target, GLuint binding, size_t count, const uint32_t *words)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, binding, buffer);
    glBufferData(target, 4 * count, words, GL_DYNAMIC_COPY);
    return buffer;
}

const uint32_t *read_words(GLuint binding, size_t count)
{
    static uint32_t words[1 << 17];
    assert_true(count <= ARRAY_SIZE(words));
    GLint buffer;
    glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, binding, &buffer);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, 4 * count, words);
    assert_no_gl_error();
    return words;
}

GLuint bind_image(GLuint unit, GLenum format, int width, int height)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, width, height);
    glBindImageTexture(unit, texture, 0, GL_FALSE, 0, GL_READ_WRITE, format);
    return texture;
}

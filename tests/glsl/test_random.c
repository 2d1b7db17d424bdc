/* Random shaders give the same bits from both engines, with the IR's passes on and off.
 *
 * Settings are read once in a process, so a child draws for each. `test_random FIRST COUNT` tries
 * other seeds. */
#include "gl_test.h"
#include "random_shader.h"

#include "u_hash.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIDE = 16 };

static unsigned first_seed = 1, seed_count = 12;

static void prepare_target_and_texture(void)
{
    GLuint framebuffer, renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32UI, SIDE, SIDE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glViewport(0, 0, SIDE, SIDE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 (const uint32_t[]){0x10e03040, 0x50607080, 0x90a010c0, 0xd0e0f000});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

static uint64_t draw(unsigned seed)
{
    char *text = random_shader(seed);
    GLuint program = test_use_program(
        "#version 330\nin vec4 position; void main() { gl_Position = position; }", text);
    free(text);
    float uniforms[32];
    for (unsigned i = 0; i < ARRAY_SIZE(uniforms); i++)
        uniforms[i] = (float)(hash_mix(seed, i) % 64) / 8 - 3;
    glUniform4fv(glGetUniformLocation(program, "u"), 8, uniforms);
    glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
    test_draw_rect(-1, -1, 1, 1, 0);
    uint32_t pixels[SIDE * SIDE * 4];
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixels);
    assert_no_gl_error();
    glDeleteProgram(program);
    return hash_bytes(pixels, sizeof pixels, 0);
}

static void draw_in_child(const char *engine, const char *debug, uint64_t *hashes)
{
    pid_t child = fork();
    if (!child) {
        setenv("INDIUM_ENGINE", engine, 1);
        setenv("INDIUM_DEBUG", debug, 1);
        setenv("MESA_GL_VERSION_OVERRIDE", "4.3", 1);
        setenv("CMOCKA_TEST_ABORT", "1", 1);
        test_context_create(&(struct test_config){.api = TEST_API_CORE, .version = 33});
        prepare_target_and_texture();
        for (unsigned i = 0; i < seed_count; i++)
            hashes[i] = draw(first_seed + i);
        _exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void engines_and_passes_agree(void **state)
{
    static const char *const settings[][2] = {
        {"interp", "noopt"}, {"interp", ""}, {"jit", "noopt"}, {"jit", ""}};
    size_t size = 2 * seed_count * sizeof(uint64_t);
    uint64_t *expected =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(expected, MAP_FAILED);
    uint64_t *actual = expected + seed_count;
    draw_in_child(settings[0][0], settings[0][1], expected);
    for (unsigned i = 1; i < seed_count; i++)
        assert_int_not_equal(expected[i], expected[i - 1]);

    for (size_t s = 1; s < ARRAY_SIZE(settings); s++) {
        draw_in_child(settings[s][0], settings[s][1], actual);
        for (unsigned i = 0; i < seed_count; i++) {
            if (actual[i] != expected[i]) {
                fputs(random_shader(first_seed + i), stderr);
                fail_msg("seed %u differs with INDIUM_ENGINE=%s INDIUM_DEBUG=%s", first_seed + i,
                         settings[s][0], settings[s][1]);
            }
        }
    }
    munmap(expected, size);
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        first_seed = strtoul(argv[1], NULL, 10);
        seed_count = strtoul(argv[2], NULL, 10);
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(engines_and_passes_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

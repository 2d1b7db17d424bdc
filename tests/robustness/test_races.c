/* Contexts on several threads that share objects. Those that keep to their own part of an object
 * lose nothing. Those that really race may see anything, but touch no memory that is not theirs. */
#include "gl_test.h"

#include <pthread.h>
#include <sched.h>
#include <string.h>

enum { THREADS = 4, ROUNDS = 300, PART_BYTES = 4096 };

struct objects {
    GLuint buffer, texture, buffer_texture, sampler, renderbuffer, list, arb_program;
    GLuint program, shaders[2];
    _Atomic GLsync sync;
};

struct player {
    pthread_t thread;
    struct test_context *context;
    struct objects *objects;
    void (*move)(struct player *player);
    unsigned number, seed, wrong;
};

static const char *const sources[] = {
    "#version 150\n in vec3 position; flat out float passed;\n"
    "void main() { passed = position.z; gl_Position = vec4(position.xy, 0, 1); }",
    "#version 150\n flat in float passed; out vec4 color; uniform float scale[4];\n"
    "uniform block { vec4 added[8]; }; uniform samplerBuffer texels;\n"
    "void main() { color = vec4(passed / 255.0);\n"
    "    if (scale[1] != 0.0) color = added[int(scale[2])] + texelFetch(texels, int(scale[3])); }",
};

static unsigned choose(struct player *player, unsigned count)
{
    player->seed = player->seed * 1664525 + 1013904223;
    return (player->seed >> 16) % count;
}

static void make_objects(struct objects *objects)
{
    glGenBuffers(1, &objects->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, objects->buffer);
    glBufferData(GL_ARRAY_BUFFER, THREADS * PART_BYTES, NULL, GL_DYNAMIC_DRAW);
    glGenTextures(1, &objects->texture);
    glBindTexture(GL_TEXTURE_2D, objects->texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 16, 16 * THREADS, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glGenTextures(1, &objects->buffer_texture);
    glGenSamplers(1, &objects->sampler);
    glGenRenderbuffers(1, &objects->renderbuffer);
    glGenProgramsARB(1, &objects->arb_program);
    objects->list = glGenLists(1);
    objects->program = test_use_program(sources[0], sources[1]);
    objects->shaders[0] = test_compile_shader(GL_VERTEX_SHADER, sources[0]);
    objects->shaders[1] = test_compile_shader(GL_FRAGMENT_SHADER, sources[1]);
    glFinish();
}

static void *play(void *data)
{
    struct player *player = data;
    test_context_make_current(player->context);
    for (unsigned round = 0; round < ROUNDS; round++)
        player->move(player);
    test_context_make_current(NULL);
    return NULL;
}

static void play_together(struct test_context *host, void *(*run)(void *),
                          void (*move)(struct player *player))
{
    struct objects objects = {0};
    struct player players[THREADS];
    make_objects(&objects);
    for (unsigned i = 0; i < THREADS; i++)
        players[i] = (struct player){
            0, test_context_create(&(struct test_config){.share = host}), &objects, move, i, i};
    assert_true(test_context_make_current(host));
    for (unsigned i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&players[i].thread, NULL, run, &players[i]), 0);
    unsigned wrong = 0;
    for (unsigned i = 0; i < THREADS; i++) {
        pthread_join(players[i].thread, NULL);
        wrong += players[i].wrong;
    }
    for (unsigned i = 0; i < THREADS; i++)
        test_context_destroy(players[i].context);
    assert_true(test_context_make_current(host));
    assert_int_equal(wrong, 0);
    test_use_program(NULL, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    glRectf(-1, -1, 1, 1);
    assert_pixel(1, 1, 0x00ff00ff);
}

static unsigned read_red(void)
{
    uint8_t pixel[4] = {0};
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0];
}

static void draw_from_buffer(const struct player *player, uintptr_t offset)
{
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, (const void *)offset);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void stream_own_part(struct player *player)
{
    float red = 0;
    glUseProgram(player->objects->program);
    glBindBuffer(GL_ARRAY_BUFFER, player->objects->buffer);
    for (unsigned i = 0; i < 4; i++) {
        red = (float)choose(player, 256);
        const float corners[] = {-1, -1, red, 3, -1, red, -1, 3, red};
        uintptr_t offset = player->number * PART_BYTES + choose(player, 8) * sizeof corners;
        glBufferSubData(GL_ARRAY_BUFFER, offset, sizeof corners, corners);
        draw_from_buffer(player, offset);
    }
    player->wrong += read_red() != red || glGetError();
}

static void separate_ranges_of_a_buffer_lose_no_write(void **state)
{
    play_together(*state, play, stream_own_part);
}

static void update_own_texel(struct player *player)
{
    uint8_t texel[4] = {0};
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, player->objects->texture);
    glTexCoord2f(8.5f / 16, (16 * player->number + 8.5f) / (16 * THREADS));
    texel[0] = choose(player, 256);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 8, 16 * player->number + 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                    texel);
    glRectf(-1, -1, 1, 1);
    player->wrong += read_red() != texel[0] || glGetError();
}

static void separate_parts_of_a_texture_lose_no_write(void **state)
{
    play_together(*state, play, update_own_texel);
}

static void misuse_buffer(struct player *player)
{
    static const uint8_t data[THREADS * PART_BYTES];
    uint8_t copy[1024];
    struct objects *objects = player->objects;
    GLsizeiptr size = (GLsizeiptr[]){0, 64, 2048, sizeof data}[choose(player, 4)];
    glUseProgram(objects->program);
    glUniform1fv(glGetUniformLocation(objects->program, "scale"), 4, (float[]){1, 1, 7, 900});
    glBindBuffer(GL_ARRAY_BUFFER, objects->buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, objects->buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, objects->buffer);
    glBindTexture(GL_TEXTURE_BUFFER, objects->buffer_texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, choose(player, 4) ? objects->buffer : 0);
    glBufferData(GL_ARRAY_BUFFER, size, choose(player, 2) ? data : NULL, GL_STREAM_DRAW);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 36, (float[]){-1, -1, 0, 3, -1, 0, -1, 3, 0});
    draw_from_buffer(player, 0);
    glDrawElements(GL_TRIANGLES, 300, GL_UNSIGNED_SHORT, NULL);
    glArrayElement(100);
    glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 1024, 1024);
    glGetBufferSubData(GL_ARRAY_BUFFER, 1024, sizeof copy, copy);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, objects->buffer);
    glReadPixels(0, 0, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    void *mapped = glMapBufferRange(GL_ARRAY_BUFFER, 0, 2048, GL_MAP_WRITE_BIT);
    if (mapped)
        memset(mapped, 1, 2048);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    if (!choose(player, 32))
        glDeleteBuffers(1, &objects->buffer);
}

static void misuse_images(struct player *player)
{
    static const GLenum formats[] = {GL_RGBA8, GL_R32F, GL_RGBA16F};
    struct objects *objects = player->objects;
    GLuint framebuffer;
    GLsizei side = 8 << choose(player, 5);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, objects->renderbuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                              objects->renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, formats[choose(player, 3)], side, side);
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, objects->texture);
    glBindSampler(0, choose(player, 2) ? objects->sampler : 0);
    glSamplerParameteri(objects->sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST + choose(player, 2));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, (GLint)choose(player, 2));
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, side, side, 0);
    glGenerateMipmap(GL_TEXTURE_2D);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 0, 0);
    read_red();
    glDeleteFramebuffers(1, &framebuffer);
    if (!choose(player, 32))
        glDeleteRenderbuffers(1, &objects->renderbuffer);
}

static void misuse_program(struct player *player)
{
    struct objects *objects = player->objects;
    unsigned stage = choose(player, 2);
    GLuint program = objects->program, shader = objects->shaders[stage], attached[8];
    char text[512];
    float values[4];
    glShaderSource(shader, 1, &sources[stage], NULL);
    glCompileShader(shader);
    glGetShaderSource(shader, sizeof text, NULL, text);
    glGetShaderInfoLog(shader, sizeof text, NULL, text);
    glBindAttribLocation(program, 0, stage ? "position" : "absent");
    glTransformFeedbackVaryings(program, stage, (const char *[]){"passed"}, GL_SEPARATE_ATTRIBS);
    glAttachShader(program, shader);
    glGetAttachedShaders(program, 8, NULL, attached);
    glDetachShader(program, shader);
    glLinkProgram(program);
    glGetProgramInfoLog(program, sizeof text, NULL, text);
    glGetActiveUniform(program, 0, sizeof text, NULL, &(GLint){0}, &(GLenum){0}, text);
    glUseProgram(program);
    GLint location = glGetUniformLocation(program, "scale");
    glUniform1fv(location, 4, (float[]){1, 1, 7, 900});
    glGetUniformfv(program, location, values);
    glUniformBlockBinding(program, 0, stage);
    glValidateProgram(program);
    glRectf(-1, -1, 0, 0);
}

static void misuse_the_rest(struct player *player)
{
    static const char code[] = "!!ARBfp1.0 MOV result.color, program.local[1]; END";
    struct objects *objects = player->objects;
    char text[sizeof code];
    glEnable(GL_FRAGMENT_PROGRAM_ARB);
    glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, objects->arb_program);
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof code - 1, code);
    glProgramLocalParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, player->number, 1, 1, 1, 1);
    glGetProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_STRING_ARB, text);
    glGetProgramivARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_INSTRUCTIONS_ARB, &(GLint){0});
    glNewList(objects->list, GL_COMPILE);
    glRectf(-1, -1, 0, 0);
    glEndList();
    glCallList(objects->list);
    glObjectLabel(GL_DISPLAY_LIST, objects->list, -1, "label");
    glClientWaitSync(objects->sync, 0, 0);
    glDeleteSync(objects->sync);
    objects->sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (!choose(player, 8)) {
        glDeleteLists(objects->list, 1);
        glDeleteProgramsARB(1, &objects->arb_program);
    }
}

/* TSan is told of this name. It does more than call, so that it stays on the stack. */
static __attribute__((noinline)) void *race_on_purpose(void *data)
{
    play(data);
    ((struct player *)data)->wrong = 0;
    return NULL;
}

static void draw_own_strip(struct player *player)
{
    uint8_t pixel[4] = {0}, red = choose(player, 256);
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                           player->objects->texture, 0);
    glViewport(3 * player->number + 1, 1, 3, 16 * THREADS - 1);
    glColor3ub(red, 0, 0);
    glRectf(-1, -1, 1, 1);
    glFinish();
    sched_yield();
    glReadPixels(3 * player->number + 2, 16 * THREADS - 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    glDeleteFramebuffers(1, &framebuffer);
    player->wrong += pixel[0] != red || glGetError();
}

static void separate_parts_of_a_tile_lose_no_draw(void **state)
{
    play_together(*state, play, draw_own_strip);
}

static void a_race_on_a_buffer_is_harmless(void **state)
{
    play_together(*state, race_on_purpose, misuse_buffer);
}

static void a_race_on_images_and_samplers_is_harmless(void **state)
{
    play_together(*state, race_on_purpose, misuse_images);
}

static void a_race_on_a_program_is_harmless(void **state)
{
    play_together(*state, race_on_purpose, misuse_program);
}

static void a_race_on_arb_programs_lists_and_syncs_is_harmless(void **state)
{
    play_together(*state, race_on_purpose, misuse_the_rest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(separate_ranges_of_a_buffer_lose_no_write),
        GL_TEST(separate_parts_of_a_texture_lose_no_write),
        GL_TEST(separate_parts_of_a_tile_lose_no_draw),
        GL_TEST(a_race_on_a_buffer_is_harmless),
        GL_TEST(a_race_on_images_and_samplers_is_harmless),
        GL_TEST(a_race_on_arb_programs_lists_and_syncs_is_harmless),
        GL_TEST(a_race_on_a_program_is_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

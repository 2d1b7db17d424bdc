/* Buffer objects. */
#include "scene.h"

static const float left[4][2] = {{-1, -1}, {0, -1}, {0, 1}, {-1, 1}};
static const float right[4][2] = {{0, -1}, {1, -1}, {1, 1}, {0, 1}};

static GLuint start_with_left(void)
{
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, left, sizeof left);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    return buffer;
}

static void write_by_mapping(GLbitfield flags)
{
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof right, GL_MAP_WRITE_BIT | flags), right,
           sizeof right);
    assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
}

static void overwrite(unsigned way)
{
    if (way == 0) {
        glBufferData(GL_ARRAY_BUFFER, sizeof right, right, GL_STREAM_DRAW);
    } else if (way == 1) {
        for (unsigned i = 0; i < 4; i++)
            glBufferSubData(GL_ARRAY_BUFFER, i * sizeof right[0], sizeof(float), right[i]);
    } else if (way == 2) {
        make_buffer(GL_COPY_READ_BUFFER, right, sizeof right);
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, sizeof right);
    } else {
        write_by_mapping(way == 3 ? 0 : GL_MAP_INVALIDATE_BUFFER_BIT);
    }
}

static void draws_see_the_contents_of_their_time(void **state)
{
    for (unsigned way = 0; way < 5; way++) {
        glClear(GL_COLOR_BUFFER_BIT);
        start_with_left();
        glColor3f(1, 0, 0);
        glDrawArrays(GL_QUADS, 0, 4);
        overwrite(way);
        glColor3f(0, 1, 0);
        glDrawArrays(GL_QUADS, 0, 4);
        assert_halves(RED, GREEN);
    }
}

static void another_context_may_respecify(void **state)
{
    GLuint buffer = start_with_left();
    glDrawArrays(GL_QUADS, 0, 0);
    glDrawArrays(GL_POINTS, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    struct test_context *other = test_context_create(&(struct test_config){.share = *state});
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 4096, NULL, GL_STATIC_DRAW);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof right, right);
    test_context_destroy(other);
    test_context_make_current(*state);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_halves(BLACK, WHITE);
}

static void only_persistent_mappings_allow_draws(void **state)
{
    start_with_left();
    assert_non_null(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    glUnmapBuffer(GL_ARRAY_BUFFER);

    GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    glBufferStorage(GL_ARRAY_BUFFER, sizeof right, NULL, flags);
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof right, flags), right, sizeof right);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_halves(BLACK, WHITE);
    glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void bad_ranges_change_nothing(void **state)
{
    float contents[4][2];
    start_with_left();
    glBufferSubData(GL_ARRAY_BUFFER, 4, sizeof right, right);
    assert_gl_error(GL_INVALID_VALUE);
    glBufferSubData(GL_ARRAY_BUFFER, PTRDIFF_MAX, PTRDIFF_MAX, right);
    assert_gl_error(GL_INVALID_VALUE);
    glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 4, 8);
    assert_gl_error(GL_INVALID_VALUE);
    glBufferData(GL_ARRAY_BUFFER, PTRDIFF_MAX, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_OUT_OF_MEMORY);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof contents, contents);
    assert_memory_equal(contents, left, sizeof left);
}

static void offsets_never_become_addresses(void **state)
{
    GLuint buffer = start_with_left();
    glVertexPointer(2, GL_FLOAT, 0, (const void *)0x7fff00000000);
    glDrawArrays(GL_QUADS, 0, 4);
    glArrayElement(1 << 30);
    glDeleteBuffers(1, &buffer);
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), 0);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_all(BLACK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(draws_see_the_contents_of_their_time), GL_TEST(another_context_may_respecify),
        GL_TEST(only_persistent_mappings_allow_draws), GL_TEST(bad_ranges_change_nothing),
        GL_TEST(offsets_never_become_addresses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

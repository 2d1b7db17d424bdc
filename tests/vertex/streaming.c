/* However a program updates a buffer or a texture between draws, and however draws read it, each
 * draw sees the contents of its own time. Every draw colours one pixel with one word, and a copy in
 * the test says which that should be. */
#include "scene.h"

#include <stdio.h>
#include <stdlib.h>

enum { DRAWS = TEST_SIZE * TEST_SIZE / 4, BLOCK_WORDS = 1024, ROW_TEXELS = 16 };

enum reader {
    AS_VERTICES,
    AS_FAR_VERTICES,
    AS_INSTANCES,
    AS_INDICES,
    AS_VERTEX_BLOCK,
    AS_FRAGMENT_BLOCK,
    AS_BUFFER_TEXTURE,
    AS_IMAGE,
    READER_COUNT,
};

static const char declarations[] =
    "#version 330\n"
    "uniform int at; uniform usamplerBuffer texels; uniform usampler2D image;\n"
    "layout(std140) uniform block { uvec4 first, rest[255]; };\n"
    "uint in_block() { return at < 4 ? first[at] : rest[at / 4 - 1][at % 4]; }\n";

static const struct {
    const char *in_vertex, *in_fragment;
} expressions[READER_COUNT] = {
    [AS_VERTICES] = {"word", "passed"},
    [AS_FAR_VERTICES] = {"gl_VertexID == at ? word : 1u", "passed"},
    [AS_INSTANCES] = {"word", "passed"},
    [AS_INDICES] = {"uint(gl_VertexID)", "passed"},
    [AS_VERTEX_BLOCK] = {"in_block()", "passed"},
    [AS_FRAGMENT_BLOCK] = {"0u", "in_block()"},
    [AS_BUFFER_TEXTURE] = {"0u", "texelFetch(texels, at).x"},
    [AS_IMAGE] = {"0u", "texelFetch(image, ivec2(at % 16, at / 16), 0).x"},
};

struct stream {
    enum reader reader;
    GLuint buffer;
    GLint at, pixel;
    uint32_t *words, count, seed;
};

static uint32_t random_below(struct stream *stream, uint32_t limit)
{
    stream->seed = stream->seed * 1664525 + 1013904223;
    return (stream->seed >> 8) % limit;
}

static void use_reader(struct stream *stream)
{
    char vertex[1024], fragment[1024];
    snprintf(vertex, sizeof vertex,
             "%s layout(location = 1) in uint word; uniform vec2 pixel; flat out uint passed;\n"
             "void main() { passed = %s; gl_Position = vec4((pixel + 0.5) / 32.0 - 1.0, 0, 1); }",
             declarations, expressions[stream->reader].in_vertex);
    snprintf(fragment, sizeof fragment,
             "%s flat in uint passed; out vec4 color;\n"
             "void main() { color = vec4(uvec4(%s) >> uvec4(0, 8, 16, 24) & 255u) / 255.0; }",
             declarations, expressions[stream->reader].in_fragment);
    GLuint program = test_use_program(vertex, fragment);
    glUniform1i(glGetUniformLocation(program, "image"), 1);
    stream->at = glGetUniformLocation(program, "at");
    stream->pixel = glGetUniformLocation(program, "pixel");
}

static void bind_everywhere(const struct stream *stream)
{
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, stream->reader == AS_INDICES ? stream->buffer : 0);
    glVertexAttribIPointer(1, 1, GL_UNSIGNED_INT, 0, NULL);
    glVertexAttribDivisor(1, stream->reader == AS_INSTANCES);
    glEnableVertexAttribArray(1);
    glActiveTexture(GL_TEXTURE0);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32UI, stream->buffer);
    glActiveTexture(GL_TEXTURE1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    if (stream->reader == AS_IMAGE)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, ROW_TEXELS, stream->count / ROW_TEXELS, 0,
                     GL_RED_INTEGER, GL_UNSIGNED_INT, stream->words);
}

static void write_mapped(const struct stream *stream, uint32_t at, GLbitfield flags)
{
    uint32_t *word = glMapBufferRange(GL_ARRAY_BUFFER, 4 * at, 4, GL_MAP_WRITE_BIT | flags);
    *word = stream->words[at];
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

static void orphan(struct stream *stream, uint32_t extra_words)
{
    glBufferData(GL_ARRAY_BUFFER, 4 * (stream->count + extra_words), NULL, GL_STREAM_DRAW);
    memset(stream->words, 0, 4 * stream->count);
}

static void update(struct stream *stream, uint32_t at)
{
    uint32_t way = stream->reader == AS_IMAGE ? UINT32_MAX : random_below(stream, 16);
    uint32_t *word = &stream->words[at];
    if (way < 4)
        orphan(stream, way == 0 ? random_below(stream, 2) : 0);
    if (way != 1)
        *word = random_below(stream, 1 << 24);
    if (stream->reader == AS_IMAGE)
        glTexSubImage2D(GL_TEXTURE_2D, 0, at % ROW_TEXELS, at / ROW_TEXELS, 1, 1, GL_RED_INTEGER,
                        GL_UNSIGNED_INT, word);
    else if (way == 2)
        write_mapped(stream, at, GL_MAP_UNSYNCHRONIZED_BIT);
    else if (way == 4)
        glBufferData(GL_ARRAY_BUFFER, 4 * stream->count, stream->words, GL_STREAM_DRAW);
    else if (way == 5 || way == 6)
        write_mapped(stream, at, way == 5 ? GL_MAP_READ_BIT : GL_MAP_INVALIDATE_RANGE_BIT);
    else if (way == 7)
        glClearBufferSubData(GL_ARRAY_BUFFER, GL_R32UI, 4 * at, 4, GL_RED_INTEGER, GL_UNSIGNED_INT,
                             word);
    else if (way != 1)
        glBufferSubData(GL_ARRAY_BUFFER, 4 * at, 4, word);
}

static void draw_word(const struct stream *stream, uint32_t at, uint32_t *bound_block)
{
    bool in_block = stream->reader == AS_VERTEX_BLOCK || stream->reader == AS_FRAGMENT_BLOCK;
    if (in_block && *bound_block != at / BLOCK_WORDS) {
        *bound_block = at / BLOCK_WORDS;
        glBindBufferRange(GL_UNIFORM_BUFFER, 0, stream->buffer, 4 * BLOCK_WORDS * *bound_block,
                          4 * BLOCK_WORDS);
    }
    glUniform1i(stream->at, in_block ? at % BLOCK_WORDS : at);
    if (stream->reader == AS_FAR_VERTICES)
        glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, (uint32_t[]){0, stream->count - 1, at});
    else if (stream->reader == AS_INSTANCES)
        glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 1, 1, at);
    else if (stream->reader == AS_INDICES)
        glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, (const void *)(uintptr_t)(4 * at));
    else
        glDrawArrays(GL_POINTS, at, 1);
}

static void check_stream(enum reader reader, uint32_t count)
{
    struct stream stream = {reader, .words = calloc(count, 4), .count = count, .seed = count};
    stream.buffer = make_buffer(GL_ARRAY_BUFFER, NULL, 4 * count);
    use_reader(&stream);
    bind_everywhere(&stream);
    const uint32_t places[] = {0, 5, 700, count / 2, count - 1};
    uint32_t expected[DRAWS], seen[DRAWS], bound_block = UINT32_MAX, at = 0;
    for (unsigned i = 0; i < DRAWS; i++) {
        at = random_below(&stream, 2) ? at : places[random_below(&stream, 5)];
        for (unsigned updates = random_below(&stream, 3); updates; updates--)
            update(&stream, random_below(&stream, 2) ? at : places[random_below(&stream, 5)]);
        glUniform2f(stream.pixel, i % TEST_SIZE, (int)(i / TEST_SIZE));
        draw_word(&stream, at, &bound_block);
        expected[i] = stream.words[at];
    }
    glReadPixels(0, 0, TEST_SIZE, DRAWS / TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, seen);
    for (unsigned i = 0; i < DRAWS; i++)
        if (seen[i] != expected[i])
            fail_msg("reader %d, %u words: draw %u saw %x, not %x", reader, count, i, seen[i],
                     expected[i]);
    glDeleteBuffers(1, &stream.buffer);
    free(stream.words);
}

static void draws_see_the_words_of_their_time(void **state)
{
    for (enum reader reader = 0; reader < READER_COUNT; reader++)
        for (uint32_t count = BLOCK_WORDS; count <= 64 * BLOCK_WORDS; count *= 8)
            check_stream(reader, count);
}

static const float covering[3][2] = {{-1, -1}, {3, -1}, {-1, 3}};

static void start_with_triangle(const void *data)
{
    make_buffer(GL_ARRAY_BUFFER, data, sizeof covering);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
}

static void a_draw_from_an_unwritten_buffer_stays_empty(void **state)
{
    start_with_triangle(NULL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof covering, covering);
    assert_all(BLACK);
}

static void contents_do_not_depend_on_what_is_queued(void **state)
{
    const float zeros[3][2] = {{0}};
    float contents[3][2];
    for (int finished = 0; finished < 2; finished++) {
        start_with_triangle(covering);
        for (int orphans = 0; orphans < 2; orphans++) {
            glDrawArrays(GL_TRIANGLES, 0, 3);
            if (finished)
                glFinish();
            if (orphans)
                glBufferData(GL_ARRAY_BUFFER, sizeof covering, NULL, GL_STATIC_DRAW);
            else
                glInvalidateBufferData(get_integer(GL_ARRAY_BUFFER_BINDING));
            glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof contents, contents);
            assert_memory_equal(contents, orphans ? zeros : covering, sizeof contents);
        }
    }
}

static void an_invalidated_buffer_may_be_written_unsynchronized(void **state)
{
    start_with_triangle(covering);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glInvalidateBufferData(get_integer(GL_ARRAY_BUFFER_BINDING));
    memset(glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof covering,
                            GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT),
           0, sizeof covering);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    assert_all(WHITE);
}

static void far_client_vertices_mix_with_buffers(void **state)
{
    enum { COUNT = 50000 };
    static float positions[COUNT][2];
    static uint8_t colors[COUNT][4];
    const GLuint indices[] = {7, COUNT - 1, COUNT / 2};
    for (unsigned i = 0; i < 3; i++) {
        memcpy(positions[indices[i]], covering[i], sizeof covering[i]);
        colors[indices[i]][1] = colors[indices[i]][3] = 255;
    }
    glVertexPointer(2, GL_FLOAT, 0, positions);
    make_buffer(GL_ARRAY_BUFFER, colors, sizeof colors);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, indices);
    memset(positions, 0, sizeof positions);
    assert_all(GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(draws_see_the_words_of_their_time),
        GL_TEST(a_draw_from_an_unwritten_buffer_stays_empty),
        GL_TEST(contents_do_not_depend_on_what_is_queued),
        GL_TEST(an_invalidated_buffer_may_be_written_unsynchronized),
        GL_TEST(far_client_vertices_mix_with_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

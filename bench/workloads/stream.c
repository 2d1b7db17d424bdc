/* Vertices that change: each way of getting them to GL. `size` is the quads of one draw. */
#include "workload.h"

enum { RING_BYTES = 4 << 20 };

static size_t ring_offset;
static GLuint buffers[2];
static uint32_t *indices;

static GLsizeiptr batch_bytes(void)
{
    return (GLsizeiptr)pattern->size * QUAD_BYTES;
}

static const struct vertex *batch(int frame, int draw)
{
    return quads(cell_of(frame, draw * pattern->size));
}

static void draw_batch(size_t offset)
{
    glDrawArrays(GL_TRIANGLES, (GLint)(offset / sizeof(struct vertex)), 6 * pattern->size);
}

static void setup_buffer(size_t bytes)
{
    use_plain_program();
    buffers[0] = make_buffer(GL_ARRAY_BUFFER, bytes, NULL, GL_STREAM_DRAW);
    point_attributes(NULL);
}

static void setup_batch(void)
{
    setup_buffer(batch_bytes());
}

static void setup_ring(void)
{
    setup_buffer(RING_BYTES);
}

/* The buffer grows with the scale, as do the updates: copying it for each would be quadratic. */
static void setup_pool(void)
{
    setup_buffer((size_t)scale * RING_BYTES);
}

static void respecify(int frame)
{
    for (int i = 0; i < count; i++) {
        glBufferData(GL_ARRAY_BUFFER, batch_bytes(), batch(frame, i), GL_STREAM_DRAW);
        draw_batch(0);
    }
}

static void overwrite(int frame)
{
    for (int i = 0; i < count; i++) {
        glBufferSubData(GL_ARRAY_BUFFER, 0, batch_bytes(), batch(frame, i));
        draw_batch(0);
    }
}

/* Orphans far more than it fills, as a sprite batcher with a fixed capacity does. */
static void orphan(int frame)
{
    for (int i = 0; i < count; i++) {
        glBufferData(GL_ARRAY_BUFFER, 256 << 10, NULL, GL_STREAM_DRAW);
        glBufferSubData(GL_ARRAY_BUFFER, 0, batch_bytes(), batch(frame, i));
        draw_batch(0);
    }
}

static size_t next_in_ring(void)
{
    if (ring_offset + batch_bytes() > RING_BYTES) {
        glBufferData(GL_ARRAY_BUFFER, RING_BYTES, NULL, GL_STREAM_DRAW);
        ring_offset = 0;
    }
    ring_offset += batch_bytes();
    return ring_offset - batch_bytes();
}

static void append(int frame)
{
    for (int i = 0; i < count; i++) {
        size_t offset = next_in_ring();
        glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset, batch_bytes(), batch(frame, i));
        draw_batch(offset);
    }
}

static void scatter(int frame)
{
    size_t slots = (size_t)scale * RING_BYTES / batch_bytes();
    for (int i = 0; i < count; i++) {
        size_t offset = hash(frame + i) % slots * batch_bytes();
        glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset, batch_bytes(), batch(frame, i));
        draw_batch(offset);
    }
}

static void map_and_draw(size_t offset, const struct vertex *vertices, GLbitfield access)
{
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, (GLintptr)offset, batch_bytes(),
                            GL_MAP_WRITE_BIT | access),
           vertices, batch_bytes());
    if (access & GL_MAP_FLUSH_EXPLICIT_BIT)
        glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, batch_bytes());
    glUnmapBuffer(GL_ARRAY_BUFFER);
    draw_batch(offset);
}

static void map_unsynchronized(int frame)
{
    for (int i = 0; i < count; i++)
        map_and_draw(next_in_ring(), batch(frame, i),
                     GL_MAP_UNSYNCHRONIZED_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
}

static void map_range(int frame)
{
    for (int i = 0; i < count; i++)
        map_and_draw(next_in_ring(), batch(frame, i), GL_MAP_INVALIDATE_RANGE_BIT);
}

static void map_invalidate(int frame)
{
    for (int i = 0; i < count; i++)
        map_and_draw(0, batch(frame, i), GL_MAP_INVALIDATE_BUFFER_BIT);
}

static void map_whole(int frame)
{
    for (int i = 0; i < count; i++) {
        memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), batch(frame, i), batch_bytes());
        glUnmapBuffer(GL_ARRAY_BUFFER);
        draw_batch(0);
    }
}

static void setup_staging(void)
{
    setup_ring();
    make_buffer(GL_COPY_READ_BUFFER, batch_bytes(), NULL, GL_STREAM_COPY);
}

static void copy_from_staging(int frame)
{
    for (int i = 0; i < count; i++) {
        size_t offset = next_in_ring();
        glBufferSubData(GL_COPY_READ_BUFFER, 0, batch_bytes(), batch(frame, i));
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, (GLintptr)offset,
                            batch_bytes());
        draw_batch(offset);
    }
}

static void setup_client(void)
{
    use_plain_program();
    indices = allocate(sizeof *indices * 12 * CELLS);
    for (int i = 0; i < 12 * CELLS; i++)
        indices[i] = i;
}

static void setup_indices(void)
{
    setup_client();
    bind_static_quads();
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, 0, NULL, GL_STREAM_DRAW);
}

static void stream_indices(int frame)
{
    for (int i = 0; i < count; i++) {
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)sizeof *indices * 6 * pattern->size,
                     indices + (size_t)6 * cell_of(frame, i * pattern->size), GL_STREAM_DRAW);
        glDrawElements(GL_TRIANGLES, 6 * pattern->size, GL_UNSIGNED_INT, NULL);
    }
}

static void client_arrays(int frame)
{
    for (int i = 0; i < count; i++) {
        point_attributes(batch(frame, i));
        draw_batch(0);
    }
}

static void client_elements(int frame)
{
    point_attributes(quads(0));
    for (int i = 0; i < count; i++)
        glDrawElements(GL_TRIANGLES, 6 * pattern->size, GL_UNSIGNED_INT,
                       indices + (size_t)6 * cell_of(frame, i * pattern->size));
}

/* Each draw takes a few quads from all over one large array, as a level's visible faces do. */
static void client_sparse(int frame)
{
    point_attributes(quads(0));
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 6 * pattern->size; k++)
            indices[k] = hash(frame + i * pattern->size + k / 6) % (CELLS / 10 * scale) * 6 + k % 6;
        glDrawElements(GL_TRIANGLES, 6 * pattern->size, GL_UNSIGNED_INT, indices);
    }
}

static void setup_feedback(void)
{
    GLuint program = use_plain_program();
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"},
                                GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    buffers[1] = make_buffer(GL_ARRAY_BUFFER, batch_bytes(), NULL, GL_DYNAMIC_COPY);
    buffers[0] =
        make_buffer(GL_ARRAY_BUFFER, (size_t)2 * CELLS * QUAD_BYTES, quads(0), GL_STATIC_DRAW);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1]);
}

static void feed_back(int frame)
{
    for (int i = 0; i < count; i++) {
        glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
        point_attributes(NULL);
        glEnable(GL_RASTERIZER_DISCARD);
        glBeginTransformFeedback(GL_TRIANGLES);
        draw_batch((size_t)cell_of(frame, i * pattern->size) * QUAD_BYTES);
        glEndTransformFeedback();
        glDisable(GL_RASTERIZER_DISCARD);
        glBindBuffer(GL_ARRAY_BUFFER, buffers[1]);
        glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
        draw_batch(0);
    }
}

const struct pattern stream_patterns[] = {
    {"stream/data-small", setup_batch, respecify, .count = 500, .size = 2},
    {"stream/data-large", setup_batch, respecify, .count = 1, .size = 4000},
    {"stream/overwrite-small", setup_batch, overwrite, .count = 100, .size = 2},
    {"stream/overwrite-large", setup_batch, overwrite, .count = 2, .size = 2000},
    {"stream/overwrite-start", setup_ring, overwrite, .count = 50, .size = 20},
    {"stream/orphan", setup_batch, orphan, .count = 100, .size = 20},
    {"stream/append", setup_ring, append, .count = 100, .size = 10},
    {"stream/scatter", setup_pool, scatter, .count = 50, .size = 10},
    {"stream/map-unsynchronized", setup_ring, map_unsynchronized, .count = 300, .size = 5},
    {"stream/map-range", setup_ring, map_range, .count = 100, .size = 10},
    {"stream/map-invalidate", setup_ring, map_invalidate, .count = 50, .size = 20},
    {"stream/map-whole", setup_ring, map_whole, .count = 50, .size = 20},
    {"stream/staging", setup_staging, copy_from_staging, .count = 100, .size = 10},
    {"stream/indices", setup_indices, stream_indices, .count = 300, .size = 5},
    {"stream/feedback", setup_feedback, feed_back, .count = 20, .size = 100},
    {"client/arrays", setup_client, client_arrays, .count = 500, .size = 2},
    {"client/elements", setup_client, client_elements, .count = 100, .size = 20},
    {"client/sparse", setup_client, client_sparse, .count = 100, .size = 8},
    {0},
};

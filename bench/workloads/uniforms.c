/* Each way of telling a shader where an object goes and what colour it has. */
#include "workload.h"

#include <stdio.h>

enum { VALUE_BYTES = 8 * sizeof(float), SLOT_BYTES = 256 };

static GLint location;
static float *values;

/* `size` is the array's length in vectors, of which the shader picks two by a uniform. */
static void setup_array(void)
{
    char declarations[80];
    snprintf(declarations, sizeof declarations, "uniform vec4 values[%d]; uniform int first;",
             pattern->size);
    GLuint program = use_program(declarations, "values[first]", "values[first + 1]");
    location = glGetUniformLocation(program, "values");
    values = allocate(sizeof(float[4]) * pattern->size);
    bind_static_quads();
}

static void set_vectors(int frame, int vectors)
{
    for (int i = 0; i < count; i++) {
        place_and_color(cell_of(frame, i), values);
        glUniform4fv(location, vectors, values);
        draw_cell(0);
    }
}

static void set_all(int frame)
{
    set_vectors(frame, pattern->size);
}

static void set_two(int frame)
{
    set_vectors(frame, 2);
}

static void setup_block(void)
{
    use_program("layout(std140) uniform Object { vec4 place, shade; };", "place", "shade");
    size_t bytes = (size_t)count * SLOT_BYTES;
    values = allocate(bytes);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0,
                     make_buffer(GL_UNIFORM_BUFFER, bytes, NULL, GL_DYNAMIC_DRAW));
    bind_static_quads();
}

static void overwrite_block(int frame)
{
    for (int i = 0; i < count; i++) {
        place_and_color(cell_of(frame, i), values);
        glBufferSubData(GL_UNIFORM_BUFFER, 0, VALUE_BYTES, values);
        draw_cell(0);
    }
}

static void respecify_block(int frame)
{
    for (int i = 0; i < count; i++) {
        place_and_color(cell_of(frame, i), values);
        glBufferData(GL_UNIFORM_BUFFER, SLOT_BYTES, values, GL_STREAM_DRAW);
        draw_cell(0);
    }
}

static void draw_slots(int frame, bool update_each)
{
    GLint buffer;
    glGetIntegerv(GL_UNIFORM_BUFFER_BINDING, &buffer);
    for (int i = 0; i < count; i++) {
        GLintptr offset = (GLintptr)i * SLOT_BYTES;
        if (update_each) {
            place_and_color(cell_of(frame, i), values);
            glBufferSubData(GL_UNIFORM_BUFFER, offset, VALUE_BYTES, values);
        }
        glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, offset, VALUE_BYTES);
        draw_cell(0);
    }
}

static void append_block(int frame)
{
    draw_slots(frame, true);
}

static void bind_ranges(int frame)
{
    for (int i = 0; i < count; i++)
        place_and_color(cell_of(frame, i), values + (size_t)i * SLOT_BYTES / sizeof *values);
    glBufferSubData(GL_UNIFORM_BUFFER, 0, (GLsizeiptr)count * SLOT_BYTES, values);
    draw_slots(frame, false);
}

static void setup_instances(void)
{
    use_program("", "vec4(texcoord, 0, 0)", "tint");
    bind_static_quads();
    values = allocate((size_t)pattern->size * VALUE_BYTES);
    make_buffer(GL_ARRAY_BUFFER, 0, NULL, GL_STREAM_DRAW);
    for (int i = 0; i < 2; i++) {
        glVertexAttribPointer(1 + i, 4, GL_FLOAT, GL_FALSE, VALUE_BYTES,
                              (const void *)(i * sizeof(float[4])));
        glVertexAttribDivisor(1 + i, 1);
    }
}

static void draw_instances(int frame)
{
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < pattern->size; k++)
            place_and_color(cell_of(frame, i * pattern->size + k), values + (size_t)8 * k);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)pattern->size * VALUE_BYTES, values,
                     GL_STREAM_DRAW);
        glDrawArraysInstanced(GL_TRIANGLES, 0, 6, pattern->size);
    }
}

const struct pattern uniform_patterns[] = {
    {"uniform/vectors", setup_array, set_all, .count = 1000, .size = 2},
    {"uniform/bones", setup_array, set_all, .count = 500, .size = 256},
    {"uniform/two-of-many", setup_array, set_two, .count = 500, .size = 4000},
    {"uniform/block-overwrite", setup_block, overwrite_block, .count = 200},
    {"uniform/block-data", setup_block, respecify_block, .count = 500},
    {"uniform/block-append", setup_block, append_block, .count = 200},
    {"uniform/block-ranges", setup_block, bind_ranges, .count = 1000},
    {"uniform/instances", setup_instances, draw_instances, .count = 4, .size = 500},
    {0},
};

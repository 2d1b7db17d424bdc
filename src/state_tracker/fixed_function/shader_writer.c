#include "fixed_function/shader_writer.h"

#include <float.h>

static size_t find_or_add_state(struct shader_writer *writer, struct shader_state wanted)
{
    for (size_t i = 0; i < writer->state.count; i++)
        if (!memcmp(&writer->state.items[i], &wanted, sizeof wanted))
            return i;
    size_t place = writer->state.count;
    if (!ARRAY_PUSH(&writer->state, wanted))
        writer->failed = true;
    return place;
}

struct ir_vec4 load_state(struct shader_writer *writer, unsigned kind, unsigned index,
                          unsigned part)
{
    struct shader_state wanted = {.kind = kind, .index = index, .part = part};
    size_t place = find_or_add_state(writer, wanted);
    struct ir_vec4 result;
    for (unsigned i = 0; i < 4; i++)
        result.v[i] =
            ir_load_buffer(writer->b, SHADER_BUFFER_STATE, ir_int(writer->b, 16 * place + 4 * i));
    return result;
}

struct ir_vec4 transform_by_state(struct shader_writer *writer, unsigned kind, unsigned index,
                                  struct ir_vec4 vector, unsigned size)
{
    struct ir_builder *b = writer->b;
    struct ir_vec4 result = vector;
    for (unsigned i = 0; i < size; i++) {
        struct ir_vec4 column = load_state(writer, kind, index, i);
        for (unsigned row = 0; row < size; row++)
            result.v[row] = i ? ir_ffma(b, column.v[row], vector.v[i], result.v[row])
                              : ir_fmul(b, column.v[row], vector.v[i]);
    }
    return result;
}

struct ir_vec4 load_input_vector(struct ir_builder *b, unsigned slot, unsigned interpolation)
{
    struct ir_vec4 result;
    for (unsigned i = 0; i < 4; i++)
        result.v[i] = ir_load_input(b, slot, i, interpolation);
    return result;
}

void store_output_vector(struct ir_builder *b, unsigned slot, struct ir_vec4 vector)
{
    for (unsigned i = 0; i < 4; i++)
        ir_store_output(b, slot, i, vector.v[i]);
}

struct ir_vec4 scale3(struct ir_builder *b, struct ir_vec4 vector, ir_value factor)
{
    for (unsigned i = 0; i < 3; i++)
        vector.v[i] = ir_fmul(b, vector.v[i], factor);
    return vector;
}

/* The zero vector stays zero. */
struct ir_vec4 normalize3(struct ir_builder *b, struct ir_vec4 vector)
{
    ir_value square = ir_fmax(b, dot3(b, vector, vector), ir_float(b, FLT_MIN));
    return scale3(b, vector, ir_frsqrt(b, square));
}

struct ir_vec4 add_scaled3(struct ir_builder *b, struct ir_vec4 sum, struct ir_vec4 vector,
                           ir_value factor)
{
    for (unsigned i = 0; i < 3; i++)
        sum.v[i] = ir_ffma(b, vector.v[i], factor, sum.v[i]);
    return sum;
}

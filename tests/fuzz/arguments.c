/* Chooses arguments: mostly plausible, often hostile, but never a pointer to less memory than the
 * call may rightly use. */
#include "calls.h"
#include "scene.h"

#include <float.h>
#include <math.h>

enum { LARGEST_SIZE = 64, ARRAY_LENGTH = 8192, IMAGE_BYTES = 32 << 20 };

#define PICK(choices, ...) \
    ((const double[]){__VA_ARGS__})[choose(choices, ARRAY_SIZE(((const double[]){__VA_ARGS__})))]

unsigned choose(struct choices *choices, unsigned count)
{
    unsigned value = 0;
    for (unsigned range = 1; range < count && choices->next < choices->end; range <<= 8)
        value = value << 8 | *choices->next++;
    return value % count;
}

static double choose_size(struct choices *choices)
{
    if (choose(choices, 4))
        return PICK(choices, 1, 1, 2, 3, 4, 4, 8);
    return PICK(choices, 6, 16, 33, LARGEST_SIZE, 0, -1, INT32_MIN);
}

static double choose_integer(struct choices *choices)
{
    if (choose(choices, 5))
        return PICK(choices, 0, 0, 0, 0, 1, 1, 2, 3, 4, 4, 8, 16, 31, LARGEST_SIZE);
    return PICK(choices, -1, -7, 16385, 65535, 65536, 1 << 30, INT32_MAX - 3, INT32_MAX, INT32_MIN);
}

static double choose_real(struct choices *choices)
{
    if (choose(choices, 8))
        return PICK(choices, 0, 0, 1, 1, -1, 0.5, -0.5, 0.25, 2, 10);
    return PICK(choices, NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e-42, 3e9, -3e9, 1e5);
}

static double choose_number(struct choices *choices, const struct parameter *parameter,
                            enum kind kind)
{
    switch (kind) {
    case KIND_ENUM:
        return choose(choices, 40) ? parameter->enums[choose(choices, parameter->enum_count)]
                                   : choose_integer(choices);
    case KIND_BITS: {
        GLenum first = parameter->enums[choose(choices, parameter->enum_count)];
        return first | parameter->enums[choose(choices, parameter->enum_count)];
    }
    case KIND_NAME:
        return choose(choices, 12) ? choose(choices, 5) : choose_integer(choices);
    case KIND_PARAMETER:
        return choose(choices, 2) ? parameter->enums[choose(choices, parameter->enum_count)]
                                  : PICK(choices, 0, 1, 2, 4, 0.5, -1, 1000, INT32_MAX);
    case KIND_OFTEN_ZERO:
        return choose(choices, 2) ? 0 : choose_integer(choices);
    case KIND_GRID_INDEX:
        return (int)choose(choices, 12) - 2;
    case KIND_SIZE:
        return choose_size(choices);
    case KIND_BYTE_SIZE:
        return PICK(choices, 8, 16, 32, 64, 128, 1000, 4096, 4096, 0, -1);
    case KIND_REAL:
        return choose_real(choices);
    default:
        return choose_integer(choices);
    }
}

/* A few chosen values, repeated. Arrays are used in rotation, since a call may take several. */
static const void *choose_array(struct choices *choices, const struct parameter *parameter,
                                enum kind element)
{
    static union {
        GLint integers[ARRAY_LENGTH];
        float floats[ARRAY_LENGTH];
        double doubles[ARRAY_LENGTH];
    } arrays[4];
    static unsigned turn;
    __typeof__(*arrays) *array = &arrays[turn++ % ARRAY_SIZE(arrays)];
    double values[7];
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        values[i] = choose_number(choices, parameter, element);
    for (size_t i = 0; i < ARRAY_LENGTH; i++) {
        double value = values[i % ARRAY_SIZE(values)];
        if (parameter->kind == KIND_DOUBLES)
            array->doubles[i] = value;
        else if (parameter->kind == KIND_FLOATS)
            array->floats[i] = (float)value;
        else
            array->integers[i] = (GLint)(int64_t)value;
    }
    return array;
}

/* Enough for any image. It starts with floats, so that it also makes good vertices. */
static const void *choose_bytes(struct choices *choices)
{
    static float bytes[IMAGE_BYTES / sizeof(float)];
    float values[11];
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        values[i] = (float)choose_real(choices);
    for (size_t i = 0; i < 1024; i++)
        bytes[i] = values[i % ARRAY_SIZE(values)];
    return bytes;
}

static const void *choose_offset(struct choices *choices)
{
    return (const void *)(intptr_t)choose_integer(choices);
}

static const void *choose_indices(struct choices *choices)
{
    static const GLuint indices[2 * LARGEST_SIZE] = {0,          1,          2,         3,
                                                     0x03020100, 0x00020001, UINT32_MAX};
    return current_value(GL_ELEMENT_ARRAY_BUFFER_BINDING) ? choose_offset(choices)
                                                          : indices + choose(choices, 7);
}

static const char *choose_string(struct choices *choices)
{
    static const char strings[][2 * LARGEST_SIZE] = {"position",
                                                     "color",
                                                     "m[1]",
                                                     "Block",
                                                     "gl_Position",
                                                     "",
                                                     "m[99999999999]",
                                                     "void main() { gl_Position = vec4(1.0); }",
                                                     "void main() { gl_FragColor = vec4(1.0); }"};
    return strings[choose(choices, ARRAY_SIZE(strings))];
}

static const void *repeat_pointer(const void *pointer)
{
    static const void *pointers[LARGEST_SIZE];
    for (size_t i = 0; i < LARGEST_SIZE; i++)
        pointers[i] = pointer;
    return pointers;
}

static const void *choose_pointer(struct choices *choices, const struct parameter *parameter)
{
    static uint64_t output[IMAGE_BYTES / sizeof(uint64_t)];
    switch (parameter->kind) {
    case KIND_OUTPUT:
        return output;
    case KIND_BYTES:
        return choose_bytes(choices);
    case KIND_ENUMS:
        return choose_array(choices, parameter, KIND_ENUM);
    case KIND_NAMES:
        return choose_array(choices, parameter, KIND_NAME);
    case KIND_INTEGERS:
        return choose_array(choices, parameter, choose(choices, 2) ? KIND_PARAMETER : KIND_INTEGER);
    case KIND_SIZES:
        return choose_array(choices, parameter, KIND_SIZE);
    case KIND_FLOATS:
    case KIND_DOUBLES:
        return choose_array(choices, parameter, choose(choices, 8) ? KIND_REAL : KIND_PARAMETER);
    case KIND_STRING:
        return choose_string(choices);
    case KIND_STRINGS:
        return repeat_pointer(choose_string(choices));
    case KIND_VERTICES:
        return choose_offset(choices);
    case KIND_INDICES:
        return choose_indices(choices);
    case KIND_INDEX_POINTERS:
        return repeat_pointer(choose_indices(choices));
    default:
        return NULL;
    }
}

bool choose_argument(struct choices *choices, const struct parameter *parameter,
                     struct argument *argument)
{
    *argument = (struct argument){0};
    if (parameter->kind >= KIND_NULL) {
        argument->pointer = choose_pointer(choices, parameter);
    } else {
        argument->real = choose_number(choices, parameter, parameter->kind);
        argument->single = (float)argument->real;
        argument->integer = parameter->kind == KIND_REAL ? 0 : (int64_t)argument->real;
    }
    /* Any index may be drawn, which only arrays in buffer objects have to survive. */
    return parameter->kind != KIND_VERTICES || current_value(GL_ARRAY_BUFFER_BINDING);
}

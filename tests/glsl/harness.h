/* Compiles and links text with no GL context. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "glsl.h"

enum { MAX_SHADERS = 4 };

/* Everything that the compiler knows, with the compatibility profile. */
extern const struct glsl_options test_options;

struct test_shader {
    enum ir_stage stage;
    const char *text;
};

#define VERTEX(text)          \
    {                         \
        IR_STAGE_VERTEX, text \
    }
#define CONTROL(text)               \
    {                               \
        IR_STAGE_TESS_CONTROL, text \
    }
#define EVALUATION(text)               \
    {                                  \
        IR_STAGE_TESS_EVALUATION, text \
    }
#define COMPUTE(text)          \
    {                          \
        IR_STAGE_COMPUTE, text \
    }
#define GEOMETRY(text)          \
    {                           \
        IR_STAGE_GEOMETRY, text \
    }
#define FRAGMENT(text)          \
    {                           \
        IR_STAGE_FRAGMENT, text \
    }

/* The list ends at MAX_SHADERS or at a NULL text, and `options` may be NULL. A shader that does not
 * compile gives NULL, with its log in `log`; otherwise `log` gets the program's. Every stage is
 * validated. Safe on any thread. */
struct glsl_program *build_program(const struct test_shader *shaders,
                                   const struct glsl_link_options *options, char log[4096]);
/* Fails the test unless the program links. */
struct glsl_program *link_shaders(const struct test_shader *shaders,
                                  const struct glsl_link_options *options);

struct verdict {
    struct test_shader shader;
    const char *message; /* part of the log; NULL if the shader compiles */
};

void check_verdicts(const struct verdict *verdicts, size_t count);

/* Compiles only if the condition is constant and holds. */
#define ASSERTS(condition) "float check[(" condition ") ? 1 : -1];"

/* Text that grows. */
struct text {
    char *data;
    size_t length, capacity;
};

void text_add(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_repeat(struct text *text, const char *piece, unsigned count);

/* As tests/fuzz/fuzz_glsl.c reads it. If FUZZ_SEED_FOLDER is set, build_program leaves each program
 * there in this form. */
struct text program_as_fuzz_input(const struct test_shader *shaders);

/* Compiles and links text with no GL context. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "glsl.h"

enum { MAX_SHADERS = 4 };

/* Everything that a compatibility context accepts. */
extern const struct glsl_options test_options;

struct test_shader {
    enum ir_stage stage;
    const char *text;
};

#define VERTEX(text)          \
    {                         \
        IR_STAGE_VERTEX, text \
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

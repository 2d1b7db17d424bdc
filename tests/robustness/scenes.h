/* Small drawings that between them use most of Indium, for a compatibility context with a surface
 * of at least TEST_SIZE. Each leaves the state as it found it, even after GL_OUT_OF_MEMORY, does no
 * floating-point arithmetic of its own, and may run on any thread. */
#pragma once

#include "gl_test.h"

struct outcome {
    GLenum error;     /* the first */
    uint64_t picture; /* a hash, if there was no error */
};

/* test_context_create, for a child that ends with the context alive. */
struct test_context *create_lasting_context(const struct test_config *config);

extern const unsigned scene_count;

struct outcome draw_scene(unsigned scene);
struct outcome draw_all_scenes(void);
/* Fails the test on an error. */
uint64_t picture_of_all_scenes(void);
/* Queues enough geometry for the workers to start on it, and does not wait for them. */
void queue_much_geometry(void);

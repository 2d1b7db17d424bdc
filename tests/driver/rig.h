/* Draws through the pipe interface alone, into a float colour buffer, so that tests can compare
 * what the driver computes with the spec's formulas before any rounding to a pixel format. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "ir_builder.h"
#include "pipe_context.h"

#include <math.h>

/* Not a whole number of tiles, or of blocks. */
enum { WIDTH = 150, HEIGHT = 131 };

#define FOR_ALL(x, y)                \
    for (int y = 0; y < HEIGHT; y++) \
        for (int x = 0; x < WIDTH; x++)

struct rig_vertex {
    float position[4], value[4];
};

struct rig {
    struct pipe_context *pipe;
    struct pipe_draw_state state;
    uint32_t changes; /* the dirty bits that each draw starts with; at first, all */
    float pixels[HEIGHT][WIDTH][4];
};

/* Starts with a fragment shader that writes the interpolated `value`. */
int rig_setup(void **out);
int rig_teardown(void **out);
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_setup, rig_teardown)

void rig_set_framebuffer(struct rig *rig, enum pipe_format color, enum pipe_format depth,
                         unsigned samples);
void rig_set_shader(struct rig *rig, enum ir_stage stage, struct ir_builder *b);
/* Makes draws add to the colour buffer, so that it counts how often a pixel is touched. */
void rig_accumulate(struct rig *rig);
void rig_clear(struct rig *rig);
void rig_draw(struct rig *rig, enum pipe_topology topology, const struct rig_vertex *vertices,
              uint32_t count);
void rig_read(struct rig *rig);

/* The viewport is a power of two wide, so these window coordinates survive the transform exactly.
 */
struct rig_vertex rig_window_vertex(double x, double y, double z);
/* From a fixed sequence that rig_setup restarts. */
double rig_random(double low, double high);

/* Compares what Indium draws with the specification's formulas, worked out in double precision and
 * with none of Indium's code. Each test prints its worst error, which docs/reference.md quotes. */
#pragma once

#include "gl_test.h"

#include <math.h>

enum { SIZE = 80, PIXELS = SIZE * SIZE, INPUT_UNIT = 1 };

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define ACCURACY_TEST(test) GL_TEST_WITH(test, .version = 33, .width = SIZE, .height = SIZE)

typedef float texel[4];

double random_between(double low, double high);
/* The larger of `worst` and the size of `error`. NaN is the worst of all. */
double worse(double worst, double error);
double decode_srgb(double c);
void check_bound(const char *what, double worst, double bound);

/* Draws to a new texture of SIZE squared, which is left bound. `samples` may be 0. */
void draw_to_texture(GLenum format, int samples);
/* The read buffer, valid until the next call. */
const texel *read_floats(void);

/* Gives each pixel its own value, which a shader reads with `INPUT`. */
void set_inputs(const texel *inputs);
/* Uses a program whose colour is `expression`, of `INPUT` and of `image`, a sampler of unit 0. */
void use_expression(const char *sampler_type, const char *expression);

/* The values at the three vertices of something that is interpolated. */
struct triangle {
    float position[3][4];
    float value[3], distance[3];
};

/* Draws its value with and without perspective, gl_FragCoord.z, and gl_FragCoord.w. */
void use_triangle_program(void);
void draw_triangle(const struct triangle *triangle);
/* Clip coordinates for a position in the window. */
void place_vertex(float position[4], double x, double y, double z, double w);
/* The weights of the vertices in the point that a window position shows, each divided by that
 * point's w. They are linear in x and y, and none is negative inside the triangle. */
void vertex_weights(const struct triangle *triangle, double x, double y, double weights[3]);

/* What the patterns of bench/patterns share: their description, and the props that they draw with.
 *
 * A pattern's work is proportional to `scale`. Its frames may depend on their number and on the
 * frames before, and on nothing else, so that two drivers give the same results. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct pixel_format {
    GLenum internal, format, type;
    int bytes; /* of a pixel in the program's memory, or of a compressed block */
};

struct pattern {
    const char *name;
    void (*setup)(void);
    void (*frame)(int number);
    int count; /* of draws, objects or the like, at the usual size */
    int size;  /* of each */
    struct pixel_format pixels;
};

/* Each ends with a row that has no name. */
extern const struct pattern stream_patterns[], uniform_patterns[], legacy_patterns[],
    state_patterns[], object_patterns[], pass_patterns[], query_patterns[], upload_patterns[],
    readback_patterns[], copy_patterns[];

extern const struct pattern *pattern;
extern int scale;
extern int count; /* the pattern's, times the scale */

/* ---- main.c ---- */

_Noreturn void fail(const char *message);
/* Declares memory that the pattern needs at one time, on any driver. The props declare theirs. */
void hold(size_t bytes);
/* Adds results to those that are compared between drivers, as the picture is. */
void record_bytes(const void *data, size_t size);
void record_floats(const float *data, size_t length);
void record_number(unsigned number);

/* ---- props.c ---- */

enum { WINDOW = 512, CELL = 4, CELLS_ACROSS = WINDOW / CELL, CELLS = CELLS_ACROSS * CELLS_ACROSS };

struct vertex {
    float position[2], texcoord[2];
    uint8_t color[4];
};

enum { QUAD_BYTES = 6 * sizeof(struct vertex) };

#define BYTE_COLORS ((struct pixel_format){GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4})

void *allocate(size_t bytes);
unsigned hash(unsigned value);
/* The side of a square with `scale` times the area, in whole compressed blocks. */
int scaled_side(int side);
/* Smooth values from 0 to 1. `varied` gives a start in them that differs from use to use. */
void *make_pixels(GLenum type, size_t bytes);
const void *varied(const void *pixels, int use);

/* Two triangles for each cell of the window, from the given one on, for up to CELLS cells. */
const struct vertex *quads(int cell);
/* Where a frame's item goes. Items follow each other, and each frame starts elsewhere. */
int cell_of(int frame, int item);
/* The x and y that move cell 0 to this one, then two zeros, then a colour. */
void place_and_color(int cell, float values[8]);
void point_attributes(const void *vertices);
GLuint make_buffer(GLenum target, size_t bytes, const void *data, GLenum usage);
void bind_static_quads(void);
void draw_cell(int cell);

/* `place` is added to the position and `color` is the fragment's: GLSL expressions, which may use
 * `declarations`, and in `color` the varyings `tint` and `uv`. */
GLuint use_program(const char *declarations, const char *place, const char *color);
GLuint use_plain_program(void);
GLuint use_textured_program(void);
void setup_plain_quads(void);

GLuint make_texture(struct pixel_format format, int side, const void *pixels);
/* Binds a framebuffer and sets the viewport. Its colours are a new texture, which is left bound. */
GLuint make_target(struct pixel_format format, int side, bool with_depth, GLuint *texture);
void bind_target(GLuint framebuffer, int side);
/* Draws texels from all over a level of the bound texture, in one of 64 squares of the window. */
void show_texture(int square, int level);
/* Fills the viewport with a slope of colour and depth, which differs from frame to frame. */
void draw_backdrop(int frame);

#endif

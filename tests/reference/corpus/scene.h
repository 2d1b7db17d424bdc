/* What the corpus's scenes are made of.
 *
 * A scene starts with a fresh context. Its hash covers the colour, depth and stencil that it
 * leaves, and whatever it passes to `record`. Scenes run under the floating-point mode that is
 * being tested, so their own arithmetic must be exact: a run with traps on stops at any that is
 * not. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include "u_macros.h"

#include <GL/glext.h>

/* The picture is a grid of cells, which do not line up with tiles or quads. */
enum { CELL = 41, COLUMNS = 5, ROWS = 4, WIDTH = COLUMNS * CELL, HEIGHT = ROWS * CELL };

struct scene {
    const char *name;
    void (*draw)(void);
    GLenum format;       /* of OSMesa; 0 for OSMESA_RGBA */
    unsigned es_version; /* 10 * major + minor; 0 for OpenGL */
};

/* Each ends with a scene that has no name. */
extern const struct scene raster_scenes[], vertex_scenes[], texture_scenes[], fragment_scenes[],
    pixel_scenes[], shader_scenes[], stage_scenes[], sampling_scenes[], es_scenes[],
    storage_scenes[];

#define FOR_EACH(item, array) \
    for (__typeof__(&(array)[0]) item = (array); item < (array) + ARRAY_SIZE(array); item++)

_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1, 2);

/* Call this once, in the default floating-point mode. */
void prepare_meshes(void);
void begin_scene(const struct scene *scene);
void record(const void *data, size_t size);
uint64_t scene_hash(void);

uint32_t random_bits(void);
/* From -1 to 1, and from 0 to 1, in steps of 2^-18. */
float random_signed(void);
float random_unit(void);
/* Up to 64 KB, valid until the next call. */
const uint8_t *random_bytes(size_t size);
/* A coloured chequer with some noise, as RGBA bytes, valid until the next call. */
const uint8_t *pattern(int width, int height);

/* Moves the viewport to the next cell, from the top left, and the raster position to its corner. */
void next_cell(void);
/* The eye looks at the unit cube from outside it. */
void use_perspective(void);

/* These give a colour, a normal and texture coordinates for units 0 and 1. */
void draw_scatter(GLenum mode, int vertices, float spread);
void draw_ball(void);
void draw_square(void);
/* A square that recedes, so it is magnified at the bottom and minified at the top. Its texture
 * coordinates go beyond 0 and 1, in units of `scale`. */
void draw_floor(float scale);

/* Binds a new texture that holds the pattern, with mipmaps if its target can have them. */
GLuint make_texture(GLenum target, GLenum format, int width, int height, int depth);
void set_filters(GLenum target, GLenum min, GLenum mag);

/* Any source may be NULL. */
void attach_shader(GLuint program, GLenum type, const char *source);
GLuint attach_shaders(const char *vertex, const char *geometry, const char *fragment);
void link_and_use(GLuint program);
GLuint use_program(const char *vertex, const char *fragment);
GLint uniform(const char *name);

/* Draws to a new, cleared framebuffer as large as the picture. `depth` may be GL_NONE. */
void begin_target(GLenum color, GLenum depth, int samples);
/* Resolves it, records its colours as floats, and copies the last viewport to the picture. */
void end_target(void);

/* What every subject's state header may rely on: GL's types, the limits, and the dirty bits. */
#pragma once

#include "core/object.h"
#include "gl_api.h"
#include "pipe_context.h"
#include "shader_abi.h"
#include "st_api.h"

/* Those that shaders know of have their values in shader_abi.h. */
enum {
    ST_MAX_LIGHTS = SHADER_MAX_LIGHTS,
    ST_MAX_CLIP_PLANES = SHADER_MAX_CLIP_PLANES,
    ST_MAX_TEXTURE_COORDS = SHADER_MAX_TEXTURE_COORDS, /* also the number of fixed-function units */
    ST_MAX_STAGE_TEXTURES = SHADER_MAX_TEXTURES,
    ST_MAX_TEXTURE_UNITS = SHADER_MAX_COMBINED_TEXTURES, /* of all stages together */
    ST_MAX_VERTEX_ATTRIBS = SHADER_MAX_VERTEX_ATTRIBS,
    ST_MAX_DRAW_BUFFERS = SHADER_MAX_DRAW_BUFFERS,
    ST_MAX_DUAL_SOURCE_DRAW_BUFFERS = SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS,
    ST_MAX_VIEWPORT_SIZE = PIPE_MAX_TEXTURE_SIZE,
    ST_MAX_PROGRAM_MATRICES = 8,
    ST_MAX_MATRIX_DEPTH = 32,
    ST_MAX_ATTRIB_DEPTH = 16,
    ST_MAX_LIST_NESTING = 64,
};

#define ST_DRIVER_HOLDS(promised, held) \
    _Static_assert((int)(promised) <= (held), #held " is too low")
ST_DRIVER_HOLDS(SHADER_MAX_CLIP_PLANES, PIPE_MAX_CLIP_DISTANCES);
ST_DRIVER_HOLDS(SHADER_MAX_TEXTURES, PIPE_MAX_TEXTURES);
ST_DRIVER_HOLDS(SHADER_MAX_IMAGES, PIPE_MAX_IMAGES);
ST_DRIVER_HOLDS(SHADER_MAX_DRAW_BUFFERS, PIPE_MAX_COLOR_BUFFERS);
ST_DRIVER_HOLDS(SHADER_MAX_FEEDBACK_BUFFERS, PIPE_MAX_STREAM_BUFFERS);
ST_DRIVER_HOLDS(SHADER_BUFFER_SUBROUTINES + 1, PIPE_MAX_CONSTANT_BUFFERS);
ST_DRIVER_HOLDS(SHADER_STORAGE_COUNTERS0 + SHADER_MAX_COUNTER_BUFFER_BINDINGS,
                PIPE_MAX_STORAGE_BUFFERS);

/* What has changed since the last draw. Entry points set bits in st_context.dirty; a draw shows
 * them to each subject's update function, and then clears them. */
#define ST_DIRTY_MODELVIEW BIT64(0)
#define ST_DIRTY_PROJECTION BIT64(1)
#define ST_DIRTY_TEXTURE_MATRIX BIT64(2)
#define ST_DIRTY_PROGRAM_MATRIX BIT64(3)
#define ST_DIRTY_CLIP_PLANES BIT64(4) /* equations and enables */
#define ST_DIRTY_VIEWPORT BIT64(5)    /* with the depth range, clip control and scissor */
#define ST_DIRTY_CULL BIT64(6)        /* with the front face and the clip origin */
#define ST_DIRTY_RASTERIZER BIT64(7)  /* polygons, lines, shade model, depth clamp, discard */
#define ST_DIRTY_POINT BIT64(8)
#define ST_DIRTY_BLEND BIT64(9) /* with the logic op, the write masks and multisampling */
#define ST_DIRTY_DEPTH_STENCIL BIT64(10)
#define ST_DIRTY_ALPHA_TEST BIT64(11)
#define ST_DIRTY_COLOR_CLAMP BIT64(12)
#define ST_DIRTY_QUERIES BIT64(13)
#define ST_DIRTY_FRAMEBUFFER BIT64(14)
#define ST_DIRTY_TEXTURES BIT64(15) /* bindings, enables, images and sampler state */
#define ST_DIRTY_TEXTURE_ENV BIT64(16)
#define ST_DIRTY_TEXGEN BIT64(17)
#define ST_DIRTY_LIGHTING BIT64(18) /* with normalisation */
#define ST_DIRTY_MATERIAL BIT64(19)
#define ST_DIRTY_FOG BIT64(20)
#define ST_DIRTY_ARRAYS BIT64(21)
#define ST_DIRTY_CURRENT_ATTRIBS BIT64(22)
#define ST_DIRTY_PROGRAM BIT64(23)
#define ST_DIRTY_UNIFORMS BIT64(24)
#define ST_DIRTY_UNIFORM_BUFFERS BIT64(25)
#define ST_DIRTY_TRANSFORM_FEEDBACK BIT64(26)
#define ST_DIRTY_RENDER_MODE BIT64(27)
#define ST_DIRTY_SAMPLER_UNIFORMS BIT64(28) /* always with ST_DIRTY_UNIFORMS */
/* Set by one step of a draw's update, for the later ones. */
#define ST_DIRTY_FEED BIT64(32)
#define ST_DIRTY_FEED_SHAPE BIT64(33) /* what shaders assume about the vertices */
#define ST_DIRTY_DRAW_KIND BIT64(34)
#define ST_DIRTY_TEXTURE_SHAPE BIT64(35)   /* what fixed-function units sample */
#define ST_DIRTY_FRAGMENT_SHADER BIT64(36) /* or the geometry shader */
#define ST_DIRTY_ALL UINT64_MAX

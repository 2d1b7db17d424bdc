/* What draws derive from GL state and keep, and the state of selection, feedback and the raster
 * position. core/context.h includes this, so it must not include that. */
#pragma once

#include "core/matrix.h"
#include "fixed_function/keys.h"
#include "program/stage_program.h"
#include "u_array.h"
#include "vertex/attribs.h"

enum st_draw_kind {
    ST_DRAW_POINTS,
    ST_DRAW_LINES,
    ST_DRAW_POLYGONS,
    ST_DRAW_PIXELS,
    ST_DRAW_RASTER_POSITION,
};

/* Where the attributes that vary by vertex come from. The others have their current value. */
struct st_feed {
    bool from_arrays;
    uint64_t attribs;
    uint8_t texcoords_with_q; /* of those that vary, by unit */
    struct pipe_vertex_element elements[ST_ATTRIB_COUNT];
};

struct st_feed_shape {
    uint64_t attribs;
    uint8_t projective; /* units whose incoming q may differ from 1 */
    bool edge_flags;    /* some may be false */
};

/* A programmable stage, as it is bound. */
struct st_draw_stage {
    struct st_stage_program program;
    struct shader_variant *variant; /* NULL for none */
    ARRAY_OF(st_vec4) constants;    /* SHADER_BUFFER_STATE */
};

struct st_derived_matrices {
    bool mvp_valid, normal_valid;
    struct st_matrix mvp;
    st_vec4 normal[3];
};

struct st_raster_position {
    bool valid;
    float window[4]; /* the last is the clip w */
    float distance;  /* the fog coordinate */
    float color[4], secondary_color[4], index;
    float texcoords[ST_MAX_TEXTURE_COORDS][4];
};

enum { ST_MAX_NAME_STACK_DEPTH = 128 };

struct st_selection {
    GLuint *buffer;
    GLsizei size;
    bool has_buffer, hit;
    size_t used; /* goes on counting past `size` */
    GLint hit_count;
    float hit_near, hit_far;
    GLint depth;
    GLuint names[ST_MAX_NAME_STACK_DEPTH];
};

struct st_feedback {
    GLfloat *buffer;
    GLsizei size;
    GLenum type;
    bool has_buffer;
    size_t used; /* goes on counting past `size` */
};

struct st_draw_state {
    uint32_t checked_modes; /* those that the last check found legal, as a mask */
    bool has_programs;      /* some stage runs a GLSL or ARB program */
    uint8_t last_stage;     /* the last before the rasterizer that has a program, or the first */
    uint8_t bound_stages;   /* bit mask: those that have a variant */
    uint8_t storage_stages; /* a mask of those with storage blocks, counters or images */
    enum st_draw_kind kind;
    GLenum render_mode;
    struct st_feed_shape shape;
    struct st_draw_stage stages[PIPE_RESOURCE_STAGES];
    uint32_t fixed_units; /* the units that the fixed-function fragment stage samples */
    struct st_unit_shape unit_shapes[ST_MAX_TEXTURE_COORDS];
    struct st_derived_matrices matrices;
    struct st_feed feed;

    struct map variants;
    uint64_t variants_made;
    size_t sweep_threshold;
    struct pipe_shader *primitive_shaders[ST_PRIMITIVE_KEY_COUNT];

    struct st_raster_position raster;
    struct st_selection selection;
    struct st_feedback feedback;
};

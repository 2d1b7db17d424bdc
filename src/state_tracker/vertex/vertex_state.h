/* The context's current attributes, vertex arrays, buffer bindings and unfinished primitives.
 * core/context.h includes this, so it must not include that. */
#pragma once

#include "vertex/attribs.h"
#include "vertex/buffer_object.h"

enum { ST_IMMEDIATE_RANGES = 256, ST_IMMEDIATE_CHUNKS = 16 };

/* The batch: vertices of glBegin/glEnd pairs that will be drawn together. An attribute outside its
 * layout has had its current value for all of them. */
struct st_immediate {
    uint8_t *cursor;
    uint8_t *limit; /* a vertex fits at any lower address; NULL outside glBegin/glEnd */
    struct st_vertex_layout layout;
    uint8_t *start; /* of the batch */
    uint32_t first; /* the open primitive's first vertex */
    GLenum mode;    /* of the open primitive */
    struct pipe_resource *chunk;
    struct pipe_resource *chunks[ST_IMMEDIATE_CHUNKS]; /* these hold the references */
    unsigned chunks_made;
    /* A vertex program sees new materials only after glEnd. */
    uint32_t delayed_mask;
    union pipe_color delayed_materials[ST_MATERIAL_COUNT];
    uint32_t range_count;
    struct pipe_draw_range ranges[ST_IMMEDIATE_RANGES];
};

enum {
    ST_MAX_VERTEX_BINDINGS = ST_MAX_VERTEX_ATTRIBS,
    ST_MAX_VERTEX_STRIDE = 1 << 16, /* only in the versions that have such a limit */
    ST_MAX_VERTEX_RELATIVE_OFFSET = UINT16_MAX,
    ST_INITIAL_VERTEX_STRIDE = 16,
};

/* How an attribute's elements are encoded. */
struct st_array_format {
    GLint size; /* may be GL_BGRA */
    GLenum type;
    GLuint relative_offset;
    bool normalized, integer, doubles;
    /* Derived from the above. */
    uint8_t components, bytes;
    enum pipe_format pipe; /* of doubles, the words of the first two */
};

struct st_array {
    struct st_array_format format;
    uint8_t binding;
    /* As they were given to gl*Pointer; only queries read them. */
    GLsizei stride;
    const void *pointer;
};

/* Where elements lie. */
struct st_vertex_binding {
    struct st_buffer_object *buffer;
    struct pipe_resource *resource; /* a reference to its store, as of the last draw */
    GLintptr offset;                /* an address, if `client` */
    GLsizei stride;
    GLuint divisor;
    bool client; /* not merely a NULL `buffer`, which is also what deleting the buffer leaves */
};

/* Arrays and bindings are both numbered as enum shader_input, so GL's binding n is number
 * SHADER_INPUT_GENERIC0 + n, and fixed function's arrays have their own. */
struct st_vertex_array_object {
    struct st_object object;
    uint32_t enabled; /* a mask over the arrays */
    struct st_buffer_object *indices;
    struct pipe_resource *index_resource; /* a reference to its store, as of the last draw */
    struct st_array arrays[SHADER_INPUT_COUNT];
    struct st_vertex_binding bindings[SHADER_INPUT_COUNT];
};

struct st_transform_feedback {
    struct st_object object;
    struct st_buffer_range buffers[PIPE_MAX_STREAM_BUFFERS];
    bool active, paused, ended_once;
    GLenum mode;
    struct st_object *program; /* while active */
    struct pipe_stream_output output;
    uint32_t vertices_written[PIPE_MAX_VERTEX_STREAMS]; /* at the last glEndTransformFeedback */
};

struct st_vertex_state {
    union pipe_color current[ST_ATTRIB_COUNT]; /* always up to date */
    struct st_immediate immediate;
    struct st_vertex_recorder *recorder; /* made by the first display list */

    struct st_vertex_array_object *vao, *default_vao; /* never NULL */
    unsigned client_texture;
    bool restart, restart_fixed_index;
    GLuint restart_index;
    GLint locked_first, locked_count;

    struct st_buffer_bindings buffers;
    struct st_transform_feedback *feedback, *default_feedback; /* never NULL */
};

/* Whether the bound transform feedback object is active and not paused. */
bool st_transform_feedback_is_recording(const struct st_context *ctx);
/* Whether any of the context's active transform feedback objects was begun with the program. */
bool st_transform_feedback_uses(struct st_context *ctx, const struct st_object *program);

/* Points pipe_state at the bound object's buffers, if it is recording. */
void transform_feedback_update(struct st_context *ctx);
/* Whether that many more vertices fit in all of its buffers. */
bool transform_feedback_has_room(const struct st_context *ctx, uint64_t vertex_count);
void *transform_feedback_create(struct st_context *ctx, GLuint name);
/* NULL after raising the error. 0 is the default object. */
struct st_transform_feedback *transform_feedback_named(struct st_context *ctx, GLuint name);
/* glCreate*: new names, each with an object from `create`. */
void vertex_create_objects(struct st_context *ctx, struct st_names *names, GLsizei count,
                           GLuint *out, void *(*create)(struct st_context *ctx, GLuint name));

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

struct st_array {
    struct st_buffer_object *buffer;
    const void *pointer; /* an offset, unless `client` */
    GLint size;          /* may be GL_BGRA */
    GLenum type;
    GLsizei stride;
    GLuint divisor;
    bool normalized, integer;
    bool client; /* not merely a NULL `buffer`, which is also what deleting the buffer leaves */
    uint8_t components;
    uint32_t step; /* `stride`, or the element's size if that is 0 */
    enum pipe_format format;
};

struct st_vertex_array_object {
    struct st_object object;
    uint32_t enabled; /* a mask over enum shader_input */
    struct st_buffer_object *indices;
    struct st_array arrays[SHADER_INPUT_COUNT];
};

struct st_transform_feedback {
    struct st_object object;
    struct st_buffer_range buffers[PIPE_MAX_STREAM_BUFFERS];
    bool active, paused, ended_once;
    GLenum mode;
    struct st_object *program; /* while active */
    struct pipe_stream_output output;
    uint32_t vertices_written; /* at the last glEndTransformFeedback */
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

/* The driver interface. A screen is shared by the whole process; a context is used by one thread at
 * a time. Commands take effect in order, but may be queued until something needs their result.
 * Callers are in Indium's floating-point mode. A false result means that memory ran out. */
#pragma once

#include "pipe_state.h"

enum pipe_topology {
    PIPE_POINTS,
    PIPE_LINES,
    PIPE_LINE_LOOP,
    PIPE_LINE_STRIP,
    PIPE_TRIANGLES,
    PIPE_TRIANGLE_STRIP,
    PIPE_TRIANGLE_FAN,
    PIPE_QUADS,
    PIPE_QUAD_STRIP,
    PIPE_POLYGON,
    PIPE_LINES_ADJACENCY,
    PIPE_LINE_STRIP_ADJACENCY,
    PIPE_TRIANGLES_ADJACENCY,
    PIPE_TRIANGLE_STRIP_ADJACENCY,
    PIPE_PATCHES,
};

/* One Begin/End pair's worth of vertices, or of indices. */
struct pipe_draw_range {
    uint32_t start, count;
    int32_t index_bias;
    uint8_t topology; /* enum pipe_topology */
    uint32_t draw_id; /* IR_SYSTEM_DRAW_ID */
};

/* Many small ranges in one draw cost much less than as many draws. Incomplete primitives, and
 * indices outside their buffer, are dropped. */
struct pipe_draw_info {
    const struct pipe_draw_range *ranges;
    uint32_t range_count;
    uint32_t first_instance, instance_count;
    uint8_t index_size; /* 0 for none, 1, 2 or 4 */
    bool primitive_restart;
    uint32_t restart_index;
    struct pipe_resource *index_buffer; /* or NULL, for `user_indices` */
    size_t index_offset;                /* bytes into `index_buffer` */
    const void *user_indices;
};

enum { PIPE_CAPTURE_SLOTS = 12 };

struct pipe_captured_vertex {
    float window[3], clip_w;
    float outputs[PIPE_CAPTURE_SLOTS][4];
};

/* Receives primitives after culling, clipping and the fill mode, in order, on the calling thread:
 * a point, a line, or a convex polygon of any number of vertices. Flat shading is left to it. */
struct pipe_capture {
    uint8_t slots[PIPE_CAPTURE_SLOTS]; /* enum ir_slot of each of `outputs` */
    uint32_t slot_count;
    void (*primitive)(struct pipe_capture *capture, const struct pipe_captured_vertex *vertices,
                      uint32_t count, const struct pipe_captured_vertex *provoking,
                      bool front_facing, bool stipple_reset);
};

struct pipe_clear {
    struct pipe_rect rect;
    uint8_t color_masks[PIPE_MAX_COLOR_BUFFERS]; /* channels to clear; bit 0 is red */
    uint32_t protected_bits;                     /* as in pipe_blend_state */
    union pipe_color color;
    bool clear_depth;
    float depth;
    uint8_t stencil_mask, stencil;
};

enum pipe_access { PIPE_READ = 1, PIPE_WRITE = 2 };
enum pipe_aspect { PIPE_ASPECT_COLOR = 1, PIPE_ASPECT_DEPTH = 2, PIPE_ASPECT_STENCIL = 4 };

/* What can go wrong in queued work, long after its command returned. */
enum pipe_trouble {
    PIPE_WORK_LOST,     /* for want of memory */
    PIPE_LOOP_CUT_OFF,  /* a shader reached the limit on iterations */
    PIPE_COMPILER_LOST, /* shaders are interpreted from now on; once for each context */
};

struct pipe_context {
    /* The caller may set these two. `report` runs on the caller's thread, inside the command that
     * finishes the work, and must not use the context. */
    void (*report)(void *owner, enum pipe_trouble trouble);
    void *owner;

    void (*destroy)(struct pipe_context *pipe);

    bool (*draw)(struct pipe_context *pipe, struct pipe_draw_state *state,
                 const struct pipe_draw_info *info);
    /* Runs only the geometry, at once, and draws nothing. */
    bool (*draw_captured)(struct pipe_context *pipe, struct pipe_draw_state *state,
                          const struct pipe_draw_info *info, struct pipe_capture *capture);
    /* Runs the state's compute shader, after all queued work, and returns when it is done. It
     * ignores `dirty`. Each count is at most 65,535. */
    bool (*dispatch)(struct pipe_context *pipe, struct pipe_draw_state *state,
                     const uint32_t group_count[3]);
    /* Later commands see what the shaders of earlier draws wrote. */
    void (*memory_barrier)(struct pipe_context *pipe);
    /* Clears all layers and samples. */
    bool (*clear)(struct pipe_context *pipe, const struct pipe_framebuffer *framebuffer,
                  const struct pipe_clear *clear);

    /* Copies between surfaces whose formats are the same, or are both colour. With as many samples
     * on both sides it copies each; into one sample it averages colour, and takes sample 0 of
     * integers, depth and stencil; from one sample it replicates. Both rectangles are inside their
     * surfaces and do not overlap. `aspects` is a mask of enum pipe_aspect. */
    void (*copy)(struct pipe_context *pipe, const struct pipe_surface *source,
                 const struct pipe_rect *rect, const struct pipe_surface *destination, int32_t x,
                 int32_t y, unsigned aspects);
    /* Like `copy`, into memory, on all threads; the pixels are there when it returns. */
    void (*read_pixels)(struct pipe_context *pipe, const struct pipe_surface *source,
                        const struct pipe_rect *rect, enum pipe_format format, void *row0,
                        ptrdiff_t row_stride);

    /* Lets the caller read or write (a mask of enum pipe_access) the resource's bytes until its
     * next command, while this context's queued work keeps its own view of them. That may finish
     * some of the work. `reason` is a literal, for statistics. */
    void (*sync_resource)(struct pipe_context *pipe, struct pipe_resource *resource,
                          unsigned access, const char *reason);
    /* Whether sync_resource would have anything to do; another resource may then be cheaper. */
    bool (*resource_busy)(struct pipe_context *pipe, const struct pipe_resource *resource,
                          unsigned access);
    /* A hint that a new buffer will be used as `old` was. */
    void (*note_successor)(struct pipe_context *pipe, const struct pipe_resource *old,
                           struct pipe_resource *successor);
    /* Finishes all queued work. */
    void (*flush)(struct pipe_context *pipe, const char *reason);

    /* A counter that starts at zero. */
    struct pipe_query *(*create_query)(struct pipe_context *pipe);
    void (*delete_query)(struct pipe_context *pipe, struct pipe_query *query);
    /* Finishes the draws that add to it. */
    uint64_t (*query_result)(struct pipe_context *pipe, struct pipe_query *query);
};

struct pipe_screen {
    const char *name; /* "Indium (...)" */
    struct pipe_context *(*create_context)(void);
    /* Consumes `program`, which may be NULL, and optimises it. Any context may use the shader, and
     * it may be deleted while draws with it are queued. NULL when memory runs out. */
    struct pipe_shader *(*create_shader)(struct ir_program *program);
    void (*delete_shader)(struct pipe_shader *shader);
    /* What the optimised shader touches: only that needs to be valid in a pipe_draw_state. */
    const struct ir_usage *(*shader_usage)(const struct pipe_shader *shader);
    /* Within the pixel, from 0 to 1. */
    void (*sample_position)(unsigned samples, unsigned index, float position[2]);
};

const struct pipe_screen *swrast_screen(void);

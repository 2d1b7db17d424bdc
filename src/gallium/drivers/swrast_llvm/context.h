/* A context: its scene, its kernels, and what it last made of the caller's state.
 *
 * constants.c, bindings.c, vertex_input.c and pipeline.c bring that up to date for a draw, redoing
 * only what is dirty; draw.c then cuts the draw into slices. Whatever points into the scene's arena
 * is made again after a flush, because a new scene counts as all state being dirty. */
#pragma once

#include "pipe_context.h"
#include "scene.h"
#include "u_map.h"

/* Dirty bits that are the driver's own. */
enum {
    DIRTY_SAMPLER_KEYS = PIPE_DIRTY_ALL + 1,
    DIRTY_ELEMENT_KEYS = DIRTY_SAMPLER_KEYS << 1,
    DIRTY_EVERYTHING = (DIRTY_ELEMENT_KEYS << 1) - 1
};

enum { RENUMBERING_CACHE_SIZE = 4096 };

struct context {
    struct pipe_context base;
    struct map kernels[IR_STAGE_KERNEL]; /* by the stage of their shader, then by key */
    size_t kernel_count;

    const struct pipe_draw_state *last_state;
    uint64_t last_scene;
    uint32_t stale;             /* dirty bits that writes to resources have set */
    uint64_t next_orphan_check; /* a value of resource_orphan_clock */

    uint32_t stages; /* bit mask: those with resources that have a shader */
    struct stage_bindings bindings[PIPE_RESOURCE_STAGES];
    struct sampler_key samplers[PIPE_RESOURCE_STAGES][MAX_SAMPLER_KEYS];
    const struct element_binding *elements;
    struct element_key element_keys[PIPE_MAX_VERTEX_ELEMENTS];
    uint64_t copied_elements;                      /* those that each draw copies */
    uint32_t copied_buffers[PIPE_RESOURCE_STAGES]; /* the constant buffers that are copies */
    uint32_t copied_constants; /* the dirty bits of the stages that have a copy of a resource */
    bool samples_framebuffer[PIPE_RESOURCE_STAGES];
    bool discards;
    bool uses_storage; /* some shader of the last draw did */
    bool few_vertices; /* in the current draw */
    const struct geometry_state *geometry;
    const struct fragment_state *fragment;

    /* Shared memory that the caller may still be using after a sync_resource, the latest first. */
    struct pipe_resource *accessed[2];

    struct scene scene;
    uint32_t renumbered[RENUMBERING_CACHE_SIZE]; /* by hashed id; stale entries are harmless */
};

/* A draw's ranges, while it is recorded. */
struct range_list {
    struct draw_range *ranges;
    uint32_t count;
    uint64_t primitives, vertices;
    uint32_t patch_vertices;
    bool restarted; /* the next range is the rest of the last one */
};

/* All of these return false when memory runs out, and add to `*dirty` when a key changes. */
bool bind_stage(struct context *context, const struct pipe_draw_state *state, enum ir_stage stage,
                uint32_t *dirty);
bool bind_constants(struct context *context, const struct pipe_shader *shader,
                    const struct pipe_constant_buffer *buffers, enum ir_stage stage,
                    bool same_shader);
bool bind_elements(struct context *context, const struct pipe_draw_state *state, uint32_t *dirty);
/* These give the draw its own copy of its indices, and of what it reads of `copied_elements`. */
bool copy_indices(struct context *context, struct draw *draw, struct range_list *list);
bool copy_elements(struct context *context, const struct pipe_draw_state *state, struct draw *draw,
                   struct range_list *list, uint32_t instance_count);

/* `capture` is NULL for an ordinary draw. */
bool pipeline_update(struct context *context, const struct pipe_draw_state *state, uint32_t dirty,
                     const struct pipe_capture *capture);
/* These two are pipeline.c's, for geometry_state.c. Each gives NULL when memory runs out.
 * `samplers` is the key's last member, which is filled in. */
struct kernel *pipeline_stage_kernel(struct context *context, const struct pipe_draw_state *state,
                                     enum ir_stage stage, const void *key,
                                     struct sampler_key *samplers);
struct kernel *pipeline_cull_kernel(struct context *context, const struct pipe_shader *shader,
                                    const struct cull_key *key);
/* No queued work may use them. */
void pipeline_release_kernels(struct context *context);

/* Makes a new context->geometry. Unless `renew_kernels`, only the views and queries can differ. */
bool geometry_state_update(struct context *context, const struct pipe_draw_state *state,
                           bool renew_kernels, const struct pipe_capture *capture);

/* The depths that fragments are clamped to. */
void fragment_depth_range(const struct pipe_draw_state *state, unsigned view,
                          struct fragment_constants *out);
/* Makes the key and the state of the fragment stage, all but the kernel and the bindings. The key
 * comes with `discards` set. */
void fragment_state_translate(const struct pipe_draw_state *state,
                              const struct render_target *target,
                              const struct geometry_state *geometry, struct fragment_key *key,
                              struct fragment_state *out);

bool context_draw(struct context *context, struct pipe_draw_state *state,
                  const struct pipe_draw_info *info, struct pipe_capture *capture);
/* Flushes if the scene holds much memory, so that a program that never does stays bounded. */
void context_limit_memory(struct context *context);

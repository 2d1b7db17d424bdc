/* The geometry stage: from a job's slices to binned primitives.
 *
 * A job runs on one worker, in batches: assemble corners, or take them from the tessellator; shade
 * their vertices; run any geometry shader; then cull, clip, set up and bin. What the tiles will
 * read goes in the worker's arena. Nothing here depends on how draws were cut into jobs and
 * batches, so neither does the picture. */
#pragma once

#include "indices.h"
#include "tessellator.h"
#include "u_arena.h"
#include "u_array.h"

struct binned {
    uint32_t bin, primitive;
};

struct geometry_worker {
    struct arena *arena;
    struct engine_scratch *scratch;
    struct work_counts *counts;
    const struct index_functions *index_functions;
    bool out_of_memory;

    /* The job. */
    const struct bin_grid *grid;
    struct pipe_capture *capture; /* takes the primitives instead of the bins, unless NULL */
    ARRAY_OF(const struct primitive *) primitives;
    ARRAY_OF(struct binned) binned;
    ARRAY_OF(const uint8_t *) streamed[PIPE_MAX_VERTEX_STREAMS];
    ARRAY_OF(uint32_t) bin_counts; /* all zero between jobs */
    ARRAY_OF(uint32_t) used_bins;
    struct primitive *next_primitive, *primitives_end;

    /* The slice and its batch. */
    const struct draw *draw;
    const struct geometry_state *state;
    const struct draw_range *range; /* that of the batch, if shaders can tell */
    const struct view *view;        /* that of the primitive */
    uint32_t slice_index, next_id;
    unsigned id_shift;         /* the triangles of one quad or polygon share its id */
    uint32_t stipple_position; /* in pixels */
    const uint8_t *varyings;
    ARRAY_OF(uint8_t) shader_inputs;  /* of a control or geometry shader */
    ARRAY_OF(uint8_t) shader_outputs; /* of a geometry shader */

    _Alignas(64) struct vertex_arrays arrays;
    _Alignas(64) struct cull_results culled;
    _Alignas(64) struct primitive_list assembled;
    _Alignas(64) struct vertex_list vertices;
    _Alignas(64) struct primitive_list emitted;
    uint32_t input_ids[PRIMITIVE_CAPACITY];
    uint32_t emitted_counts[PRIMITIVE_CAPACITY], tags[VERTEX_CAPACITY];
    _Alignas(64) struct domain_batch domain;
    _Alignas(64) struct domain_mesh mesh;
};

/* job.c. The caller fills in the members up to `capture`. */
void geometry_run_job(struct geometry_worker *worker, struct geometry_job *job);
void geometry_worker_release(struct geometry_worker *worker);
bool geometry_launch(struct geometry_worker *worker, struct kernel *kernel, const void *arguments,
                     uint32_t lanes);
/* Room for a stage's vertices: in the scene if it is the last, and otherwise in `shader_inputs`.
 * NULL when memory runs out. */
uint8_t *geometry_alloc_outputs(struct geometry_worker *worker, enum ir_stage stage,
                                uint32_t vertices);
/* Runs the vertex shader on `vertices`. */
bool geometry_shade_vertices(struct geometry_worker *worker, uint32_t instance, uint8_t *outputs);
/* Takes the assembled primitives, whose vertices are shaded, through the stages that are left. */
void geometry_finish_batch(struct geometry_worker *worker);

static inline struct vertex_stage_arguments
geometry_arguments(struct geometry_worker *worker, enum ir_stage stage, uint8_t *outputs)
{
    return (struct vertex_stage_arguments){worker->draw->bindings[stage], outputs, &worker->arrays,
                                           worker->state->view.viewport};
}

/* tessellation.c. A batch that fails is left with no primitives. */
void geometry_shade_patches(struct geometry_worker *worker, struct patch_batch *batch);
void geometry_evaluate(struct geometry_worker *worker, const struct slice *slice);

/* geometry_shader.c: runs it on the assembled primitives, and processes what it emits. */
void geometry_run_shader(struct geometry_worker *worker);

/* primitives.c: takes the last stage's primitives through stream output, and those of the first
 * vertex stream on to the bins. */
void geometry_process(struct geometry_worker *worker, struct primitive_list *list, unsigned stream,
                      uint32_t first_id);
/* The second half of that, for some of the list: culling, clipping and set-up. */
void geometry_rasterize(struct geometry_worker *worker, const struct primitive_list *list,
                        uint32_t first, uint32_t end, uint32_t first_id);

/* viewports.c: geometry_rasterize, for a whole list of primitives that choose their view. */
void geometry_rasterize_in_views(struct geometry_worker *worker, const struct primitive_list *list,
                                 uint32_t first_id);

static inline uint32_t geometry_chosen_view(const struct geometry_worker *worker, uint32_t slot)
{
    uint32_t index = worker->arrays.misc[MISC_VIEWPORT][slot];
    return index < PIPE_MAX_VIEWPORTS ? index : 0;
}

/* bin.c */
bool bins_begin(struct geometry_worker *worker);
bool bins_grow(struct geometry_worker *worker);
void bins_add_spanning(struct geometry_worker *worker, const struct primitive *primitive,
                       uint32_t layer);
void bins_finish(struct geometry_worker *worker, struct geometry_job *job);

/* Room for one primitive, which bins_add then takes; NULL when memory runs out. */
static inline struct primitive *bins_next(struct geometry_worker *worker)
{
    if (UNLIKELY(worker->next_primitive == worker->primitives_end) && !bins_grow(worker))
        return NULL;
    return worker->next_primitive;
}

/* `low` and `high` repeat the primitive's box, as x | y << 16. */
static inline void bins_add(struct geometry_worker *worker, uint32_t low, uint32_t high,
                            uint32_t layer)
{
    const struct primitive *primitive = worker->next_primitive++;
    /* Another core's tiles read this memory last, so getting it back takes long. */
    prefetch_for_write(primitive + 12);
    prefetch_for_write((const char *)(primitive + 12) + 64);
    if (LIKELY(!((low ^ high) & ~((TILE_SIZE - 1) * 0x10001u)))) {
        const struct bin_grid *grid = worker->grid;
        uint32_t row = layer * grid->tiles[1] + (low >> 16) / TILE_SIZE;
        worker->binned.items[worker->binned.count++] = (struct binned){
            row * grid->tiles[0] + (low & 0xffff) / TILE_SIZE, worker->primitives.count};
    } else {
        bins_add_spanning(worker, primitive, layer);
    }
    worker->primitives.items[worker->primitives.count++] = primitive;
}

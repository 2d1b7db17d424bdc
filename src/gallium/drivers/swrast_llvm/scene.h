/* The work that a context has queued for one framebuffer.
 *
 * Slices gather into jobs, whose geometry runs on the workers while the application goes on.
 * Rendering finishes the geometry, then runs the tiles; it may happen in the middle of a draw, and
 * keeps the arena. Flushing also releases the arena and the resources, which ends the scene. */
#pragma once

#include "copy.h"
#include "resource_set.h"
#include "u_arena.h"
#include "u_array.h"
#include "u_pool.h"

enum { MAX_JOBS = 2048, MAX_JOB_SLICES = 128, JOB_COST = BATCH_PRIMITIVES };

/* What each thread keeps for this context; the large parts are made on first need. */
struct scene_worker {
    _Alignas(64) struct arena arena;
    struct engine_scratch scratch;
    struct work_counts counts;
    struct geometry_worker *geometry;
    struct tile_worker *tile;
    size_t tile_memory_size;
    _Alignas(64) _Atomic uint64_t own_tiles; /* a range of active_tiles: first | end << 32 */
};

struct scene {
    uint64_t serial; /* changes at each flush */
    struct arena arena, capture_arena, patch_arena, held_arena;
    bool keeps_stats, reported_lost_compiler;
    atomic_bool lost_work;
    struct watchdog watchdog;        /* of the work since the last render */
    bool has_spent_watches;          /* recorded state may hold one that is abandoned */
    const struct pipe_context *pipe; /* for its `report` */

    bool shaders_write; /* to storage buffers or images */
    /* For a draw whose shaders can observe their order: renders come at points that depend on the
     * draw alone, and tiles one after another. */
    bool renders_evenly, tiles_in_order;

    /* While this is set, renders leave their tiles in `held_tiles` and the framebuffer as it is. */
    bool holds_tiles;
    struct held_tile **held_tiles; /* by bin; NULL before the first such render */

    bool has_target;
    struct pipe_framebuffer framebuffer;
    struct render_target target;
    uint64_t planes_written; /* since the last render */
    uint64_t planes_sampled; /* as textures, by queued draws */

    struct resource_set resources;

    struct slice open_slices[MAX_JOB_SLICES];
    uint32_t open_count, open_cost;
    struct work_queue geometry_queue, patch_queue, tile_queue;
    struct patch_batch *const *patch_batches; /* the items of `patch_queue` */
    uint32_t job_count, finished_jobs;
    atomic_size_t binned_bytes;
    uint32_t counted_jobs;
    uint64_t counted_tiles; /* of those jobs; see scene_tile_traffic */
    size_t moved_bytes;     /* that were copied to put off the next render */
    struct stream *stream;  /* takes each finished job's stream output, unless NULL */

    ARRAY_OF(struct run *) bins;
    ARRAY_OF(uint32_t) active_tiles;
    const struct copy *epilogue;

    struct scene_worker *workers;
    struct geometry_job jobs[MAX_JOBS];
};

/* The scene starts zeroed. False when memory runs out, here and below. */
bool scene_init(struct scene *scene);
void scene_release(struct scene *scene);

/* Flushes first if the scene has another framebuffer. */
bool scene_set_framebuffer(struct scene *scene, const struct pipe_framebuffer *framebuffer);
uint64_t scene_planes_of(const struct scene *scene, const struct pipe_resource *image);

/* `cost` is in primitives. A job closes once it has JOB_COST. */
void scene_add_slice(struct scene *scene, const struct slice *slice, uint32_t cost);
/* Runs a slice at once on this thread, for the capture. */
void scene_capture_slice(struct scene *scene, const struct slice *slice,
                         struct pipe_capture *capture);

/* Runs the stages before the primitive generator at once, on all threads. */
void scene_shade_patches(struct scene *scene, struct patch_batch *const *batches, uint32_t count);

static inline bool scene_geometry_pending(const struct scene *scene)
{
    return scene->open_count || scene->finished_jobs < scene->job_count;
}

/* It lasts until the flush. NULL when memory runs out. */
static inline struct watch *scene_new_watch(struct scene *scene)
{
    struct watch *watch = arena_alloc_aligned(&scene->arena, sizeof *watch, 8);
    if (watch)
        *watch = (struct watch){&scene->watchdog};
    return watch;
}

void scene_finish_geometry(struct scene *scene);
/* About how many bytes of the framebuffer a render of the finished jobs would load and store. */
size_t scene_tile_traffic(struct scene *scene);
/* `epilogue`, unless NULL, reads the first layer of a framebuffer surface. It runs on each tile as
 * soon as that is done, while the pixels are in cache. */
void scene_render(struct scene *scene, const struct copy *epilogue, const char *reason);
/* Renders what is queued, stores the held tiles, and clears `holds_tiles`. */
void scene_store_held_tiles(struct scene *scene);
void scene_flush(struct scene *scene, const char *reason);

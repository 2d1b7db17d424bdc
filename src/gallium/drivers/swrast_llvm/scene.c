#include "scene.h"

#include "geometry/geometry.h"
#include "geometry/stream.h"
#include "raster/tile.h"
#include "resource.h"
#include "target.h"
#include "u_clock.h"

#include <sys/mman.h>

/* Binned work past this is rendered early, which bounds memory and keeps it in cache. */
enum { BINNED_BUDGET = 12 << 20, BINNED_BUDGET_PER_THREAD = 1 << 20 };

/* Workers */

/* These structs are sized for the worst case; only the pages that get used cost anything. */
static void *map_zeroed(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

/* NULL when memory runs out. */
static struct geometry_worker *begin_geometry(struct scene *scene, struct scene_worker *worker)
{
    if (!worker->geometry)
        worker->geometry = map_zeroed(sizeof *worker->geometry);
    struct geometry_worker *geometry = worker->geometry;
    if (!geometry) {
        scene->lost_work = true;
        return NULL;
    }
    if (scene->keeps_stats)
        worker->counts.geometry_ns -= clock_ns();
    geometry->arena = &worker->arena;
    geometry->scratch = &worker->scratch;
    geometry->counts = &worker->counts;
    geometry->index_functions = SIMD_SELECT(index_functions);
    geometry->out_of_memory = false;
    geometry->grid = &scene->target.grid;
    return geometry;
}

static void end_geometry(struct scene *scene, const struct geometry_worker *geometry)
{
    if (geometry->out_of_memory)
        scene->lost_work = true;
    if (scene->keeps_stats)
        geometry->counts->geometry_ns += clock_ns();
}

static void run_geometry(struct scene *scene, struct geometry_job *job, struct scene_worker *worker,
                         struct pipe_capture *capture)
{
    struct geometry_worker *geometry = begin_geometry(scene, worker);
    if (!geometry)
        return;
    size_t size = worker->arena.size;
    geometry->capture = capture;
    geometry_run_job(geometry, job);
    scene->binned_bytes += worker->arena.size - size;
    end_geometry(scene, geometry);
}

static void run_patch_batch(struct work_queue *queue, unsigned item, unsigned worker)
{
    struct scene *scene = CONTAINER_OF(queue, struct scene, patch_queue);
    struct geometry_worker *geometry = begin_geometry(scene, &scene->workers[worker]);
    if (!geometry)
        return;
    geometry_shade_patches(geometry, scene->patch_batches[item]);
    end_geometry(scene, geometry);
}

static void run_job(struct work_queue *queue, unsigned item, unsigned worker)
{
    struct scene *scene = CONTAINER_OF(queue, struct scene, geometry_queue);
    run_geometry(scene, &scene->jobs[item], &scene->workers[worker], NULL);
}

static size_t tile_memory_size(const struct render_target *target)
{
    return (size_t)target->plane_count * target->samples * PLANE_BYTES;
}

static struct tile_worker *tile_worker(struct scene *scene, struct scene_worker *worker)
{
    size_t size = tile_memory_size(&scene->target);
    if (!worker->tile && !(worker->tile = map_zeroed(sizeof *worker->tile)))
        return NULL;
    struct tile_worker *tile = worker->tile;
    if (worker->tile_memory_size < size) {
        free(tile->memory);
        tile->memory = aligned_alloc(64, size);
        worker->tile_memory_size = tile->memory ? size : 0;
    }
    tile->scratch = &worker->scratch;
    tile->counts = scene->keeps_stats ? &worker->counts : NULL;
    tile->target = &scene->target;
    tile->out_of_memory = false;
    return tile->memory ? tile : NULL;
}

struct tile_place {
    struct pipe_rect rect;
    uint32_t layer, cell;
};

static struct tile_place locate_tile(const struct render_target *target, uint32_t bin)
{
    const struct bin_grid *grid = &target->grid;
    uint32_t x = bin % grid->tiles[0], y = bin / grid->tiles[0] % grid->tiles[1];
    uint32_t layer = bin / grid->tiles[0] / grid->tiles[1];
    return (struct tile_place){
        {x * TILE_SIZE, y * TILE_SIZE, MIN((x + 1) * TILE_SIZE, target->width),
         MIN((y + 1) * TILE_SIZE, target->height)},
        layer,
        grid->first_cell + (layer * grid->cells[1] + y / CELL_TILES) * grid->cells[0] +
            x / CELL_TILES,
    };
}

/* A worker has the same part of the picture in every frame, whose memory so stays in its own core's
 * caches. When that is done, it takes tiles from the far end of another's part. */
static uint32_t claim_tile(struct scene *scene, unsigned worker)
{
    for (unsigned owner = worker;; owner = (owner + 1) % settings_get()->threads) {
        _Atomic uint64_t *shared = &scene->workers[owner].own_tiles;
        uint64_t range = *shared, step = owner == worker ? 1 : -BIT64(32);
        while ((uint32_t)range < range >> 32)
            if (atomic_compare_exchange_weak(shared, &range, range + step))
                return scene->active_tiles
                    .items[owner == worker ? (uint32_t)range : (range >> 32) - 1];
    }
}

static void run_tile(struct work_queue *queue, unsigned item, unsigned worker)
{
    struct scene *scene = CONTAINER_OF(queue, struct scene, tile_queue);
    uint64_t start = scene->keeps_stats ? clock_ns() : 0;
    uint32_t bin =
        scene->tiles_in_order ? scene->active_tiles.items[item] : claim_tile(scene, worker);
    struct tile_place place = locate_tile(&scene->target, bin);
    struct tile_worker *tile = tile_worker(scene, &scene->workers[worker]);
    if (tile) {
        tile->rect = place.rect;
        tile->layer = place.layer;
        tile->held = scene->held_tiles ? scene->held_tiles[bin] : NULL;
        tile->stays_held = tile->held && scene->holds_tiles;
        SIMD_SELECT(render_tile)(tile, scene->bins.items[bin], scene->bins.items[place.cell]);
    }
    if (!tile || tile->out_of_memory)
        scene->lost_work = true;
    if (scene->epilogue && place.layer == 0)
        copy_run(scene->epilogue, place.rect);
    if (start)
        scene->workers[worker].counts.tile_ns += clock_ns() - start;
}

static void release_worker(struct scene_worker *worker)
{
    arena_free(&worker->arena);
    engine_scratch_free(&worker->scratch);
    if (worker->geometry) {
        geometry_worker_release(worker->geometry);
        munmap(worker->geometry, sizeof *worker->geometry);
    }
    if (worker->tile) {
        free(worker->tile->memory);
        munmap(worker->tile, sizeof *worker->tile);
    }
}

bool scene_init(struct scene *scene)
{
    size_t size = settings_get()->threads * sizeof *scene->workers;
    scene->serial = 1;
    scene->geometry_queue.run = run_job;
    scene->patch_queue.run = run_patch_batch;
    scene->tile_queue.run = run_tile;
    scene->keeps_stats = debug_enabled(DEBUG_STATS);
    scene->workers = aligned_alloc(64, size);
    return scene->workers && memset(scene->workers, 0, size);
}

void scene_release(struct scene *scene)
{
    scene_flush(scene, "context destroyed");
    for (unsigned i = 0; i < settings_get()->threads; i++)
        release_worker(&scene->workers[i]);
    free(scene->workers);
    resource_set_free(&scene->resources);
    ARRAY_FREE(&scene->bins);
    ARRAY_FREE(&scene->active_tiles);
    arena_free(&scene->arena);
    arena_free(&scene->capture_arena);
    arena_free(&scene->patch_arena);
    arena_free(&scene->held_arena);
}

/* Recording */

static bool same_surface(const struct pipe_surface *a, const struct pipe_surface *b)
{
    return a->image == b->image && (!a->image || (a->format == b->format && a->level == b->level &&
                                                  a->first_layer == b->first_layer));
}

static bool same_framebuffer(const struct pipe_framebuffer *a, const struct pipe_framebuffer *b)
{
    bool same = a->width == b->width && a->height == b->height && a->layers == b->layers &&
                a->samples == b->samples && same_surface(&a->depth, &b->depth) &&
                same_surface(&a->stencil, &b->stencil);
    for (unsigned i = 0; same && i < PIPE_MAX_COLOR_BUFFERS; i++)
        same = same_surface(&a->color[i], &b->color[i]);
    return same;
}

bool scene_set_framebuffer(struct scene *scene, const struct pipe_framebuffer *framebuffer)
{
    if (scene->has_target && same_framebuffer(&scene->framebuffer, framebuffer))
        return true;
    scene_flush(scene, "framebuffer changed");
    scene->framebuffer = *framebuffer;
    target_describe(&scene->target, framebuffer);
    for (unsigned i = 0; i < scene->target.plane_count; i++) {
        struct pipe_resource *image = scene->target.planes[i].image;
        if (image && !resource_set_add(&scene->resources, image, IN_FRAMEBUFFER))
            return false;
    }
    size_t bins = scene->target.grid.count + 1;
    scene->has_target =
        ARRAY_RESERVE(&scene->bins, bins) && ARRAY_RESERVE(&scene->active_tiles, bins);
    return scene->has_target;
}

uint64_t scene_planes_of(const struct scene *scene, const struct pipe_resource *image)
{
    uint64_t planes = 0;
    for (unsigned i = 0; image && i < scene->target.plane_count; i++)
        planes |= scene->target.planes[i].image == image ? BIT64(i) : 0;
    return planes;
}

static void close_job(struct scene *scene)
{
    if (!scene->open_count)
        return;
    const struct slice *slices =
        arena_copy(&scene->arena, scene->open_slices, scene->open_count * sizeof *slices);
    if (slices)
        scene->jobs[scene->job_count++] = (struct geometry_job){slices, scene->open_count};
    else
        scene->lost_work = true;
    scene->open_count = scene->open_cost = 0;
}

/* Keeps only a few jobs waiting, so that the budget is checked against work that has been done. */
static void submit_job(struct scene *scene)
{
    unsigned threads = settings_get()->threads;
    close_job(scene);
    pool_publish(&scene->geometry_queue, scene->job_count);
    while (scene->job_count - scene->geometry_queue.claimed > 2 * (threads - 1))
        pool_help(&scene->geometry_queue);
}

static bool is_full(const struct scene *scene)
{
    enum { EVEN_JOBS = 8 };
    size_t budget = BINNED_BUDGET + (size_t)settings_get()->threads * BINNED_BUDGET_PER_THREAD;
    if (scene->renders_evenly)
        return scene->job_count >= EVEN_JOBS;
    return scene->job_count == MAX_JOBS || scene->binned_bytes > budget;
}

void scene_add_slice(struct scene *scene, const struct slice *slice, uint32_t cost)
{
    if (!scene->open_count && is_full(scene))
        scene_render(scene, NULL, "much work queued");
    scene->planes_written |= slice->clear ? slice->clear->planes : slice->fragment->planes_written;
    scene->open_slices[scene->open_count++] = *slice;
    scene->open_cost += MIN(cost, JOB_COST);
    if (scene->open_count == MAX_JOB_SLICES || scene->open_cost >= JOB_COST)
        submit_job(scene);
}

void scene_capture_slice(struct scene *scene, const struct slice *slice,
                         struct pipe_capture *capture)
{
    /* The caller's worker has an arena of its own for this, since queued jobs still need theirs. */
    struct scene_worker *worker = &scene->workers[0];
    struct geometry_job job = {slice, 1};
    SWAP(worker->arena, scene->capture_arena);
    run_geometry(scene, &job, worker, capture);
    arena_reset(&worker->arena);
    SWAP(worker->arena, scene->capture_arena);
}

/* Running */

void scene_shade_patches(struct scene *scene, struct patch_batch *const *batches, uint32_t count)
{
    scene->patch_batches = batches;
    pool_finish(&scene->patch_queue, count);
}

void scene_finish_geometry(struct scene *scene)
{
    close_job(scene);
    pool_wait(&scene->geometry_queue, scene->job_count);
    for (; scene->finished_jobs < scene->job_count; scene->finished_jobs++)
        if (scene->stream)
            stream_write(scene->stream, &scene->jobs[scene->finished_jobs]);
}

size_t scene_tile_traffic(struct scene *scene)
{
    const struct bin_grid *grid = &scene->target.grid;
    for (; scene->counted_jobs < scene->finished_jobs; scene->counted_jobs++) {
        const struct geometry_job *job = &scene->jobs[scene->counted_jobs];
        for (uint32_t i = 0; i < job->run_count; i++)
            scene->counted_tiles +=
                job->runs[i].bin < grid->first_cell ? 1 : CELL_TILES * CELL_TILES;
    }
    return MIN(scene->counted_tiles, grid->first_cell) * scene->target.samples * PLANE_BYTES *
           __builtin_popcountll(scene->planes_written);
}

/* Backwards, so that each bin's list ends up in API order. */
static void link_runs(struct scene *scene)
{
    struct run **bins = scene->bins.items;
    memset(bins, 0, scene->target.grid.count * sizeof *bins);
    for (uint32_t n = scene->job_count; n-- > 0;)
        for (uint32_t i = 0; i < scene->jobs[n].run_count; i++) {
            struct run *run = &scene->jobs[n].runs[i];
            run->next = bins[run->bin];
            bins[run->bin] = run;
        }
}

/* Appends those of one row of tiles to `active`, and returns how many. */
static uint32_t list_active_row(const struct scene *scene, uint32_t first_bin, uint32_t *active)
{
    struct tile_place place = locate_tile(&scene->target, first_bin);
    struct run *const *bins = scene->bins.items;
    struct pipe_rect copied = {0};
    if (scene->epilogue && place.layer == 0) {
        place.rect.x1 = scene->target.width;
        copied = rect_intersect(place.rect, scene->epilogue->rect);
    }
    uint32_t first_copied = copied.x0 / TILE_SIZE, count = 0;
    uint32_t copied_end = rect_is_empty(copied) ? 0 : DIV_ROUND_UP(copied.x1, TILE_SIZE);
    for (uint32_t x = 0; x < scene->target.grid.tiles[0]; x++)
        if (bins[first_bin + x] || bins[place.cell + x / CELL_TILES] ||
            (x >= first_copied && x < copied_end))
            active[count++] = first_bin + x;
    return count;
}

static uint32_t list_active_tiles(struct scene *scene)
{
    const struct bin_grid *grid = &scene->target.grid;
    uint32_t count = 0;
    for (uint32_t bin = 0; bin < grid->first_cell; bin += grid->tiles[0])
        count += list_active_row(scene, bin, scene->active_tiles.items + count);
    return count;
}

/* Gives the first `count` active tiles somewhere to wait. False when memory runs out. */
static bool hold_active_tiles(struct scene *scene, uint32_t count)
{
    struct arena *arena = &scene->held_arena;
    size_t size = sizeof(struct held_tile) + tile_memory_size(&scene->target);
    if (!scene->held_tiles &&
        !(scene->held_tiles = ARENA_NEW(arena, struct held_tile *, scene->target.grid.first_cell)))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        struct held_tile **held = &scene->held_tiles[scene->active_tiles.items[i]];
        if (*held)
            continue;
        if (!(*held = arena_alloc_aligned(arena, size, _Alignof(struct held_tile))))
            return false;
        (*held)->present = (*held)->filled = (*held)->changed = 0;
    }
    return true;
}

static void run_active_tiles(struct scene *scene, uint32_t count)
{
    for (uint64_t i = 0, threads = settings_get()->threads; i < threads; i++)
        scene->workers[i].own_tiles = i * count / threads | (i + 1) * count / threads << 32;
    for (uint32_t i = 0; scene->tiles_in_order && i < count; i++)
        run_tile(&scene->tile_queue, i, 0);
    pool_finish(&scene->tile_queue, scene->tiles_in_order ? 0 : count);
}

static void report(const struct scene *scene, enum pipe_trouble trouble)
{
    if (scene->pipe->report)
        scene->pipe->report(scene->pipe->owner, trouble);
}

static void report_trouble(struct scene *scene)
{
    if (UNLIKELY(scene->watchdog.abandoned)) {
        scene->watchdog.abandoned = 0;
        scene->has_spent_watches = true;
        report(scene, PIPE_LOOP_CUT_OFF);
    }
    if (atomic_exchange(&scene->lost_work, false))
        report(scene, PIPE_WORK_LOST);
    if (!scene->reported_lost_compiler && !engine_can_compile()) {
        scene->reported_lost_compiler = true;
        report(scene, PIPE_COMPILER_LOST);
    }
}

void scene_render(struct scene *scene, const struct copy *epilogue, const char *reason)
{
    scene_finish_geometry(scene);
    if (!scene->job_count && !epilogue) {
        report_trouble(scene);
        return;
    }
    FOR_EACH_BIT (plane, scene->planes_written)
        resource_acquire(scene->target.planes[plane].image);
    scene->epilogue = epilogue;
    link_runs(scene);
    uint32_t tiles = list_active_tiles(scene);
    if (scene->holds_tiles && !hold_active_tiles(scene, tiles))
        scene->lost_work = true;
    run_active_tiles(scene, tiles);

    pool_finish(&scene->geometry_queue, scene->job_count);
    report_trouble(scene);
    scene->job_count = scene->finished_jobs = scene->counted_jobs = 0;
    scene->counted_tiles = scene->moved_bytes = 0;
    scene->binned_bytes = 0;
    scene->planes_written = 0;
    for (unsigned i = 0; i < settings_get()->threads; i++) {
        arena_reset(&scene->workers[i].arena);
        if (scene->keeps_stats)
            stats_collect(&scene->workers[i].counts);
    }
    if (scene->keeps_stats)
        stats_count_render(reason);
}

void scene_store_held_tiles(struct scene *scene)
{
    scene_render(scene, NULL, "framebuffer sampled");
    scene->holds_tiles = false;
    scene->planes_sampled = 0;
    if (!scene->held_tiles)
        return;
    link_runs(scene); /* none are left */
    uint32_t count = 0;
    for (uint32_t bin = 0; bin < scene->target.grid.first_cell; bin++)
        if (scene->held_tiles[bin])
            scene->active_tiles.items[count++] = bin;
    run_active_tiles(scene, count);
    scene->held_tiles = NULL;
    arena_reset(&scene->held_arena);
}

void scene_flush(struct scene *scene, const char *reason)
{
    scene_render(scene, NULL, reason);
    resource_set_clear(&scene->resources);
    arena_reset(&scene->arena);
    scene->has_target = scene->shaders_write = false;
    scene->planes_sampled = 0;
    scene->serial++;
}

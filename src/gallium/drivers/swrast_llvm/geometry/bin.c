/* Sorts a job's primitives by bin. Whenever there is room for a primitive, the tables have room
 * for it too, and for one bin entry. */
#include "geometry.h"

enum { CHUNK_PRIMITIVES = 63, MAX_TILES_PER_PRIMITIVE = 36 };

bool bins_begin(struct geometry_worker *worker)
{
    size_t count = worker->grid->count;
    worker->primitives.count = worker->binned.count = 0;
    worker->next_primitive = worker->primitives_end = NULL;
    if (worker->bin_counts.count >= count)
        return true;
    if (!ARRAY_RESERVE(&worker->bin_counts, count) || !ARRAY_RESERVE(&worker->used_bins, count + 1))
        return false;
    memset(worker->bin_counts.items, 0, count * sizeof(uint32_t));
    worker->bin_counts.count = count;
    return true;
}

bool bins_grow(struct geometry_worker *worker)
{
    /* A small job should not take a whole chunk. */
    size_t count = CLAMP(worker->primitives.count, 4, CHUNK_PRIMITIVES);
    struct primitive *chunk = arena_alloc_aligned(worker->arena, count * sizeof *chunk, 64);
    if (!chunk || !ARRAY_RESERVE(&worker->primitives, worker->primitives.count + count) ||
        !ARRAY_RESERVE(&worker->binned, worker->binned.count + count)) {
        worker->out_of_memory = true;
        return false;
    }
    worker->next_primitive = chunk;
    worker->primitives_end = chunk + count;
    return true;
}

void bins_add_spanning(struct geometry_worker *worker, const struct primitive *primitive,
                       uint32_t layer)
{
    const struct bin_grid *grid = worker->grid;
    uint32_t x0 = primitive->low[0] / TILE_SIZE, x1 = primitive->high[0] / TILE_SIZE;
    uint32_t y0 = primitive->low[1] / TILE_SIZE, y1 = primitive->high[1] / TILE_SIZE;
    uint32_t columns = grid->tiles[0], first = layer * columns * grid->tiles[1];
    if ((x1 - x0 + 1) * (y1 - y0 + 1) > MAX_TILES_PER_PRIMITIVE) {
        x0 /= CELL_TILES, x1 /= CELL_TILES, y0 /= CELL_TILES, y1 /= CELL_TILES;
        columns = grid->cells[0];
        first = grid->first_cell + layer * columns * grid->cells[1];
    }
    size_t needed = worker->binned.count + (x1 - x0 + 1) * (y1 - y0 + 1) + CHUNK_PRIMITIVES;
    if (!ARRAY_RESERVE(&worker->binned, needed)) {
        worker->out_of_memory = true;
        return;
    }
    for (uint32_t y = y0; y <= y1; y++)
        for (uint32_t x = x0; x <= x1; x++)
            worker->binned.items[worker->binned.count++] =
                (struct binned){first + y * columns + x, worker->primitives.count};
}

/* A counting sort, which keeps each bin in order. */
void bins_finish(struct geometry_worker *worker, struct geometry_job *job)
{
    const struct binned *binned = worker->binned.items;
    uint32_t *counts = worker->bin_counts.items, *used = worker->used_bins.items, used_count = 0;
    size_t total = worker->binned.count;
    for (size_t i = 0; i < total; i++) {
        used[used_count] = binned[i].bin;
        used_count += counts[binned[i].bin]++ == 0;
    }
    uint32_t *entries = arena_alloc_aligned(worker->arena, total * sizeof *entries, 4);
    job->runs = arena_alloc_aligned(worker->arena, used_count * sizeof *job->runs, 8);
    job->primitives = arena_copy(worker->arena, worker->primitives.items,
                                 worker->primitives.count * sizeof *job->primitives);
    if (entries && job->runs && job->primitives) {
        for (uint32_t i = 0, next = 0; i < used_count; i++) {
            job->runs[i] = (struct run){job, NULL, entries + next, used[i], counts[used[i]]};
            counts[used[i]] = next;
            next += job->runs[i].count;
        }
        for (size_t i = 0; i < total; i++)
            entries[counts[binned[i].bin]++] = binned[i].primitive;
        job->run_count = used_count;
    } else {
        worker->out_of_memory = true;
    }
    for (uint32_t i = 0; i < used_count; i++)
        counts[used[i]] = 0;
    worker->counts->binned += worker->primitives.count;
}

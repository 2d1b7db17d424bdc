/* Runs a loop over an image's rows on all threads, a band of rows at a time.
 *
 * Rows must not depend on each other. A loop that is too short to be worth waking a worker for is
 * one band, run by the caller. */
#pragma once

#include "u_pool.h"

/* A band moves about this many bytes, or does as much work: some ten microseconds' worth. */
enum { BAND_COST = 256 << 10 };

typedef void band_function(void *data, size_t first, size_t past);

struct band_queue {
    struct work_queue queue;
    band_function *run;
    void *data;
    size_t rows, band_rows;
};

static inline void run_band(struct work_queue *queue, unsigned band, unsigned worker)
{
    const struct band_queue *bands = CONTAINER_OF(queue, struct band_queue, queue);
    size_t first = band * bands->band_rows;
    bands->run(bands->data, first, MIN(first + bands->band_rows, bands->rows));
}

/* `row_cost` is in the units of BAND_COST. */
static inline void run_in_bands(band_function *run, void *data, size_t rows, size_t row_cost)
{
    if ((uint64_t)rows * row_cost < 3 * BAND_COST) {
        run(data, 0, rows);
        return;
    }
    struct band_queue bands = {{run_band}, run, data, rows, DIV_ROUND_UP(BAND_COST, row_cost)};
    pool_finish(&bands.queue, DIV_ROUND_UP(rows, bands.band_rows));
}

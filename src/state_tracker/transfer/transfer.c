/* The pixel transfer operations; see transfer.h. */
#include "transfer/transfer.h"

#include <math.h>

static bool scales_colors(const struct pixel_transfer *transfer)
{
    for (unsigned c = 0; c < 4; c++) {
        if (transfer->scale[c] != 1 || transfer->bias[c] != 0)
            return true;
    }
    return false;
}

bool transfer_changes_colors(const struct st_pixel_state *state)
{
    return state->transfer.map_color || scales_colors(&state->transfer);
}

bool transfer_changes_depths(const struct st_pixel_state *state)
{
    return state->transfer.depth_scale != 1 || state->transfer.depth_bias != 0;
}

bool transfer_changes_stencils(const struct st_pixel_state *state)
{
    const struct pixel_transfer *transfer = &state->transfer;
    return transfer->index_shift || transfer->index_offset || transfer->map_stencil;
}

void transfer_colors(const struct st_pixel_state *state, union pipe_color *colors, size_t count)
{
    const struct pixel_transfer *transfer = &state->transfer;

    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 4; c++)
            colors[i].f[c] = colors[i].f[c] * transfer->scale[c] + transfer->bias[c];
    }
    for (unsigned c = 0; transfer->map_color && c < 4; c++) {
        const struct pixel_map *map = &state->maps[PIXEL_MAP_R_TO_R + c];
        for (size_t i = 0; i < count; i++) {
            float position = CLAMP(colors[i].f[c], 0.0f, 1.0f) * (float)(map->size - 1);
            colors[i].f[c] = map->values[lrintf(position)];
        }
    }
}

void transfer_depths(const struct st_pixel_state *state, float *depths, size_t count)
{
    for (size_t i = 0; i < count; i++)
        depths[i] = depths[i] * state->transfer.depth_scale + state->transfer.depth_bias;
}

uint32_t index_from_float(double value)
{
    return isfinite(value) ? (uint32_t)(int64_t)fmod(floor(value), 0x1p32) : 0;
}

static void shift_and_offset(const struct pixel_transfer *transfer, uint32_t *indices, size_t count)
{
    unsigned left = CLAMP(transfer->index_shift, 0, 32);
    unsigned right = -CLAMP(transfer->index_shift, -32, 0);
    for (size_t i = 0; i < count; i++)
        indices[i] = ((uint64_t)indices[i] << left >> right) + (uint32_t)transfer->index_offset;
}

/* The sizes of maps that take an index are powers of two. */
static float look_up(const struct pixel_map *map, uint32_t index)
{
    return map->values[index & (map->size - 1)];
}

static void map_indices(const struct pixel_map *map, uint32_t *indices, size_t count)
{
    for (size_t i = 0; i < count; i++)
        indices[i] = index_from_float(look_up(map, indices[i]) + 0.5);
}

void transfer_stencils(const struct st_pixel_state *state, uint32_t *indices, size_t count)
{
    shift_and_offset(&state->transfer, indices, count);
    if (state->transfer.map_stencil)
        map_indices(&state->maps[PIXEL_MAP_S_TO_S], indices, count);
}

void transfer_indices(const struct st_pixel_state *state, uint32_t *indices, size_t count)
{
    shift_and_offset(&state->transfer, indices, count);
    if (state->transfer.map_color)
        map_indices(&state->maps[PIXEL_MAP_I_TO_I], indices, count);
}

void transfer_indices_to_colors(const struct st_pixel_state *state, uint32_t *indices,
                                union pipe_color *colors, size_t count)
{
    shift_and_offset(&state->transfer, indices, count);
    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 4; c++)
            colors[i].f[c] = look_up(&state->maps[PIXEL_MAP_I_TO_R + c], indices[i]);
    }
}

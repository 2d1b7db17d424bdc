/* The pixel transfer operations (OpenGL 2.1, 3.6.5), on runs of pixels. Indices have no fraction.
 */
#pragma once

#include "transfer/pixel_state.h"

/* Whether the operations can change a value of the kind. */
bool transfer_changes_colors(const struct st_pixel_state *state);
bool transfer_changes_depths(const struct st_pixel_state *state);
bool transfer_changes_stencils(const struct st_pixel_state *state);

void transfer_colors(const struct st_pixel_state *state, union pipe_color *colors, size_t count);
void transfer_depths(const struct st_pixel_state *state, float *depths, size_t count);
void transfer_stencils(const struct st_pixel_state *state, uint32_t *indices, size_t count);
void transfer_indices(const struct st_pixel_state *state, uint32_t *indices, size_t count);
/* For colour indices whose destination holds colours. It uses up `indices`. */
void transfer_indices_to_colors(const struct st_pixel_state *state, uint32_t *indices,
                                union pipe_color *colors, size_t count);

/* The integer part, modulo 2^32. */
uint32_t index_from_float(double value);

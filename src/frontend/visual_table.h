/* The framebuffer layouts that the front ends offer, before a window system gives them names. */
#pragma once

#include "st_api.h"

/* What a window system can express, beyond colour, depth, stencil and samples. */
enum visual_choice {
    VISUAL_CHOICE_BUFFERING = BIT(0),
    VISUAL_CHOICE_ACCUM = BIT(1),
    VISUAL_CHOICE_SRGB = BIT(2),
};

enum { MAX_VISUALS_PER_FORMAT = 100 };

/* Lists the visuals of one colour format, the most generally useful first. Returns how many. */
unsigned visual_table_list(enum pipe_format color, unsigned choices,
                           struct st_visual visuals[MAX_VISUALS_PER_FORMAT]);
/* The size of red, green, blue or alpha (0 to 3); 0 in a colour-index format. */
unsigned color_bits(enum pipe_format color, unsigned component);
/* The sum of the four, or the size of an index. */
unsigned color_buffer_bits(enum pipe_format color);
bool color_allows_srgb(enum pipe_format color);
/* Whether a surface's buffers are within the driver's limits on images. */
bool visual_fits(const struct st_visual *visual, uint32_t width, uint32_t height);
void visual_shrink_to_fit(const struct st_visual *visual, uint32_t *width, uint32_t *height);
/* Whether a context made for one may draw to a surface of the other. */
bool visuals_compatible(const struct st_visual *a, const struct st_visual *b);

/* How a framebuffer's surfaces map to the planes of tiles. */
#pragma once

#include "commands.h"

void target_describe(struct render_target *target, const struct pipe_framebuffer *framebuffer);
/* `out->planes` is 0 if nothing would change. */
void target_translate_clear(const struct render_target *target,
                            const struct pipe_framebuffer *framebuffer,
                            const struct pipe_clear *clear, struct tile_clear *out);

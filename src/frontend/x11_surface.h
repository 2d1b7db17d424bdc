/* A drawable of the core whose pixels go to an X window or pixmap. */
#pragma once

#include "st_api.h"
#include "x11_drawable.h"

/* NULL when memory runs out. *target lasts as long as the drawable. */
struct st_drawable *x11_surface_create(struct x11_display *display, xcb_drawable_t id,
                                       const struct x11_drawable_info *info,
                                       const struct st_visual *visual,
                                       struct x11_drawable **target);
/* Before a window's swap: finishes the frame, and waits until it is due. */
void x11_surface_pace(struct x11_drawable *target, unsigned interval);

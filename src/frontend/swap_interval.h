/* How vblank_mode bends the swap interval that a program sets. */
#pragma once

#include "u_settings.h"

/* On X11, where a program that never asks is not paced. */
static inline unsigned swap_interval_at_first(void)
{
    return settings_get()->vblank_mode >= VBLANK_ON_AT_FIRST;
}

static inline unsigned swap_interval_in_force(unsigned asked)
{
    enum vblank_mode mode = settings_get()->vblank_mode;
    return mode == VBLANK_NEVER ? 0 : MAX(asked, mode == VBLANK_ALWAYS);
}

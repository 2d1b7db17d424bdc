/* What the tests of every way in share. They run under indium-run, by either route. */
#pragma once

#include "gl_test.h"

/* Clears the top half of the viewport's area to `top` and the rest to `bottom`, both 0xRRGGBB. */
void paint_halves(int width, int height, uint32_t top, uint32_t bottom);
void assert_renderer_is_indium(void);
/* Whether the test runs through the system's Mesa loader. */
bool via_dri(void);

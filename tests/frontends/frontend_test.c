#include "frontend_test.h"

#include <stdlib.h>

static void clear_to(uint32_t color)
{
    glClearColor((color >> 16) / 255.0f, (color >> 8 & 0xff) / 255.0f, (color & 0xff) / 255.0f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

void paint_halves(int width, int height, uint32_t top, uint32_t bottom)
{
    clear_to(top);
    glScissor(0, 0, width, height / 2);
    glEnable(GL_SCISSOR_TEST);
    clear_to(bottom);
    glDisable(GL_SCISSOR_TEST);
}

void assert_renderer_is_indium(void)
{
    const GLubyte *renderer = glGetString(GL_RENDERER);
    assert_non_null(renderer);
    assert_memory_equal(renderer, "Indium", 6);
}

bool via_dri(void)
{
    return getenv("LIBGL_DRIVERS_PATH") != NULL;
}

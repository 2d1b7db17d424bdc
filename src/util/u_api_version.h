/* Which versions of OpenGL and OpenGL ES Khronos has published. */
#pragma once

#include <stdbool.h>

static inline bool api_version_exists(bool es, long major, long minor)
{
    static const int last_minor[2][5] = {{-1, 5, 1, 3, 6}, {-1, 1, 0, 2, -1}};
    return major >= 1 && major <= 4 && minor >= 0 && minor <= last_minor[es][major];
}

/* The attributes of a config, and how each is matched (GLX 1.4, table 3.4). */
#pragma once

#include "glx_private.h"

/* The four colour sizes stay together, as do those of the accumulation buffer. */
#define GLX_ATTRIBUTES(X)                                  \
    X(RED_SIZE, AT_LEAST, 0)                               \
    X(GREEN_SIZE, AT_LEAST, 0)                             \
    X(BLUE_SIZE, AT_LEAST, 0)                              \
    X(ALPHA_SIZE, AT_LEAST, 0)                             \
    X(ACCUM_RED_SIZE, AT_LEAST, 0)                         \
    X(ACCUM_GREEN_SIZE, AT_LEAST, 0)                       \
    X(ACCUM_BLUE_SIZE, AT_LEAST, 0)                        \
    X(ACCUM_ALPHA_SIZE, AT_LEAST, 0)                       \
    X(FBCONFIG_ID, EXACT, CONFIG_DONT_CARE)                \
    X(BUFFER_SIZE, AT_LEAST, 0)                            \
    X(LEVEL, EXACT, 0)                                     \
    X(DOUBLEBUFFER, EXACT, CONFIG_DONT_CARE)               \
    X(STEREO, EXACT, False)                                \
    X(AUX_BUFFERS, AT_LEAST, 0)                            \
    X(DEPTH_SIZE, AT_LEAST, 0)                             \
    X(STENCIL_SIZE, AT_LEAST, 0)                           \
    X(SAMPLE_BUFFERS, AT_LEAST, 0)                         \
    X(SAMPLES, AT_LEAST, 0)                                \
    X(RENDER_TYPE, MASK, GLX_RGBA_BIT)                     \
    X(DRAWABLE_TYPE, MASK, GLX_WINDOW_BIT)                 \
    X(X_RENDERABLE, EXACT, CONFIG_DONT_CARE)               \
    X(X_VISUAL_TYPE, EXACT, CONFIG_DONT_CARE)              \
    X(CONFIG_CAVEAT, EXACT, CONFIG_DONT_CARE)              \
    X(TRANSPARENT_TYPE, EXACT, GLX_NONE)                   \
    X(TRANSPARENT_INDEX_VALUE, IGNORE, 0)                  \
    X(TRANSPARENT_RED_VALUE, IGNORE, 0)                    \
    X(TRANSPARENT_GREEN_VALUE, IGNORE, 0)                  \
    X(TRANSPARENT_BLUE_VALUE, IGNORE, 0)                   \
    X(TRANSPARENT_ALPHA_VALUE, IGNORE, 0)                  \
    X(VISUAL_ID, IGNORE, 0)                                \
    X(SCREEN, IGNORE, 0)                                   \
    X(MAX_PBUFFER_WIDTH, IGNORE, 0)                        \
    X(MAX_PBUFFER_HEIGHT, IGNORE, 0)                       \
    X(MAX_PBUFFER_PIXELS, IGNORE, 0)                       \
    X(OPTIMAL_PBUFFER_WIDTH_SGIX, IGNORE, 0)               \
    X(OPTIMAL_PBUFFER_HEIGHT_SGIX, IGNORE, 0)              \
    X(FRAMEBUFFER_SRGB_CAPABLE_ARB, AT_LEAST, False)       \
    X(BIND_TO_TEXTURE_RGB_EXT, EXACT, CONFIG_DONT_CARE)    \
    X(BIND_TO_TEXTURE_RGBA_EXT, EXACT, CONFIG_DONT_CARE)   \
    X(BIND_TO_MIPMAP_TEXTURE_EXT, EXACT, CONFIG_DONT_CARE) \
    X(BIND_TO_TEXTURE_TARGETS_EXT, MASK, 0)                \
    X(Y_INVERTED_EXT, EXACT, CONFIG_DONT_CARE)             \
    X(USE_GL, IGNORE, 0)                                   \
    X(RGBA, IGNORE, 0)

#define GLX_SLOT(name, criterion, initial) SLOT_##name,
enum { GLX_ATTRIBUTES(GLX_SLOT) SLOT_COUNT };
_Static_assert((int)SLOT_COUNT <= (int)CONFIG_MAX_RULES, "a config must hold every attribute");

extern const struct config_rules glx_rules;

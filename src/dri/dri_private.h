/* swrast_dri.so: Indium as the software driver of Mesa's GLX and EGL loaders, and of the X server.
 *
 * The loader talks to the window system; this driver hands it finished images. The loader also
 * checks handles and keeps the current context, so little is checked here. */
#pragma once

#include "st_api.h"

#include <GL/gl.h>

#include <GL/internal/dri_interface.h>

struct __DRIconfigRec {
    struct st_visual visual;
};

struct __DRIscreenRec {
    const __DRIswrastLoaderExtension *loader;
};

struct __DRIcontextRec {
    struct st_context *core;
};

/* dri_config.c. The loader frees the array and each config in it. NULL when memory runs out. */
const __DRIconfig **dri_configs_create(void);
int dri_config_get(const __DRIconfig *config, unsigned attribute, unsigned *value);
int dri_config_index(const __DRIconfig *config, int index, unsigned *attribute, unsigned *value);

/* dri_drawable.c */
__DRIdrawable *dri_drawable_create(__DRIscreen *screen, const __DRIconfig *config,
                                   void *loader_data);
void dri_drawable_destroy(__DRIdrawable *drawable);
/* NULL for NULL. */
struct st_drawable *dri_drawable_core(const __DRIdrawable *drawable);
void dri_drawable_swap(__DRIdrawable *drawable);
extern const __DRIcopySubBufferExtension dri_copy_sub_buffer_extension;
extern const __DRItexBufferExtension dri_tex_buffer_extension;

/* dri_dispatch.c. Sends this thread's calls through libglapi to Indium, or with NULL to nothing.
 * False if libglapi cannot be had. */
bool dri_dispatch_bind(__DRIcontext *context);

/* Indium as the software driver of Mesa's GLX, EGL and gbm loaders, and of the X server.
 *
 * swrast_dri.so hands the loader finished images, and kms_swrast_dri.so draws into dumb buffers
 * that the loader passes round. This is what the two share. The loader checks handles and keeps the
 * current context, so little is checked here. */
#pragma once

#include "mapped_buffer.h"
#include "st_api.h"

#include <GL/gl.h>

#include <GL/internal/dri_interface.h>

enum { DRI_CONFIG_ATTRIBUTES = 34 };

struct __DRIconfigRec {
    struct st_visual visual;
    unsigned attributes[DRI_CONFIG_ATTRIBUTES][2]; /* each name, and its value */
};

struct __DRIscreenRec {
    /* Those that the loader lacks are NULL. Only EGL and gbm look images up. */
    const __DRIswrastLoaderExtension *swrast_loader;
    const __DRIimageLoaderExtension *image_loader;
    const __DRIimageLookupExtension *image_lookup;
    void *loader_data;
    int device; /* or -1 */
    const __DRIextension *extensions[8];
};

struct __DRIcontextRec {
    struct st_context *core;
    __DRIscreen *screen;
};

struct __DRIdrawableRec {
    struct st_drawable *core; /* its last reference frees this */
    __DRIscreen *screen;
    void *loader_data;
    struct st_visual visual;
    atomic_bool unconfirmed; /* the server may not have the last image yet */
    bool abandoned;          /* the loader has let go, but a context is still bound to it */
};

struct __DRIimageRec {
    struct st_image core;
    struct kms_buffer *buffer; /* only in kms_swrast_dri.so, and not for GL's own images */
};

/* dri_config.c. The loader frees the array and each config in it. NULL when memory runs out.
 * `deep` adds those with 10 bits a colour. */
const __DRIconfig **dri_configs_create(bool deep);
int dri_config_get(const __DRIconfig *config, unsigned attribute, unsigned *value);
int dri_config_index(const __DRIconfig *config, int index, unsigned *attribute, unsigned *value);

/* dri_deep_color.c. `loader` may be NULL. */
bool dri_wants_deep_color(const __DRIswrastLoaderExtension *loader, bool invalidates, int screen);

/* dri_screen.c. `own` holds up to two extensions of the driver's, and ends with NULL. The loader
 * must have the extension that is named `needed`. */
__DRIscreen *dri_screen_create(int number, const __DRIextension **loader_extensions,
                               const char *needed, const __DRIextension *const *own,
                               const __DRIconfig ***configs, void *loader_data);
extern const __DRIcoreExtension dri_core_extension;

/* dri_context.c */
__DRIcontext *dri_context_create(__DRIscreen *screen, const __DRIconfig *config,
                                 __DRIcontext *share, void *loader_data);
__DRIcontext *dri_context_create_for(__DRIscreen *screen, int api, const __DRIconfig *config,
                                     __DRIcontext *share, void *loader_data);
__DRIcontext *dri_context_create_with(__DRIscreen *screen, int api, const __DRIconfig *config,
                                      __DRIcontext *share, unsigned count,
                                      const uint32_t *attributes, unsigned *error,
                                      void *loader_data);
int dri_context_copy(__DRIcontext *destination, __DRIcontext *source, unsigned long mask);
int dri_context_bind(__DRIcontext *context, __DRIdrawable *draw, __DRIdrawable *read);
int dri_context_unbind(__DRIcontext *context);
void dri_context_destroy(__DRIcontext *context);

/* dri_tex_buffer.c */
extern const __DRItexBufferExtension dri_tex_buffer_extension;

/* dri_image.c. The members of __DRIimageExtension that need no device. */
__DRIimage *dri_image_from_texture(__DRIcontext *context, int target, unsigned texture, int depth,
                                   int level, unsigned *error, void *loader_data);
__DRIimage *dri_image_from_renderbuffer(__DRIcontext *context, int name, void *loader_data);
__DRIimage *dri_image_from_name(__DRIscreen *screen, int width, int height, int format, int name,
                                int pitch, void *loader_data);
void dri_image_destroy(__DRIimage *image);
int dri_image_capabilities(__DRIscreen *screen);
/* The __DRI_IMAGE_ERROR for a status. */
unsigned dri_image_error(enum st_status status);

/* dri_dispatch.c. Sends this thread's calls through libglapi to Indium, or with NULL to nothing.
 * False if libglapi cannot be had. */
bool dri_dispatch_bind(__DRIcontext *context);

/* swrast_drawable.c */
__DRIdrawable *swrast_drawable_create(__DRIscreen *screen, const __DRIconfig *config,
                                      void *loader_data);
extern const __DRIcopySubBufferExtension swrast_copy_sub_buffer_extension;

/* kms_image.c */
extern const __DRIimageExtension kms_image_extension;
/* The __DRI_IMAGE_FORMAT. */
unsigned kms_image_format(enum pipe_format format);

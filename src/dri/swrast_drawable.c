/* Drawables, whose images go to the loader with rows from the top down, padded to four bytes. */
#include "dri_private.h"

#include <stdlib.h>
#include <sys/shm.h>

struct image_memory {
    char *top;
    int shm_id; /* or -1 for ordinary memory */
};

/* Wayland's loader is the one of version 2. Asking it for the size fixes that until the next swap,
 * and its putImage takes rows that are not padded. */
static bool is_wayland(const __DRIswrastLoaderExtension *loader)
{
    return loader->base.version == 2;
}

static size_t row_bytes(const __DRIdrawable *drawable, uint32_t width)
{
    return ALIGN_UP((size_t)width * pipe_formats[drawable->visual.color].block_bytes, 4);
}

static bool get_size(void *owner, uint32_t *width, uint32_t *height)
{
    __DRIdrawable *drawable = owner;
    int x, y, new_width = 0, new_height = 0;
    drawable->unconfirmed = false;
    if (!drawable->abandoned)
        drawable->screen->swrast_loader->getDrawableInfo(drawable, &x, &y, &new_width, &new_height,
                                                         drawable->loader_data);
    if (new_width <= 0 || new_height <= 0)
        return false;
    *width = new_width;
    *height = new_height;
    return true;
}

/* Asking for the size is the only round trip to the X server that a loader offers. */
static void wait_for_server(void *owner)
{
    __DRIdrawable *drawable = owner;
    uint32_t width, height;
    if (drawable->unconfirmed && !is_wayland(drawable->screen->swrast_loader))
        get_size(drawable, &width, &height);
}

static void release_memory(void *owner)
{
    struct image_memory *memory = owner;
    if (memory->shm_id >= 0)
        shmdt(memory->top);
    else
        free(memory->top);
    free(memory);
}

static void allocate_shared(struct image_memory *memory, size_t size)
{
    int id = shmget(IPC_PRIVATE, size, IPC_CREAT | 0600);
    if (id < 0)
        return;
    void *address = shmat(id, NULL, 0);
    shmctl(id, IPC_RMID, NULL); /* it stays while it is attached */
    if ((intptr_t)address != -1)
        *memory = (struct image_memory){address, id};
}

static bool get_memory(void *owner, enum st_buffer buffer, uint32_t width, uint32_t height,
                       struct pipe_external_memory *external)
{
    const __DRIdrawable *drawable = owner;
    size_t stride = row_bytes(drawable, width), size = stride * height + 64;
    struct image_memory *memory = height ? malloc(sizeof *memory) : NULL;
    if (!memory)
        return false;
    *memory = (struct image_memory){NULL, -1};
    const __DRIswrastLoaderExtension *loader = drawable->screen->swrast_loader;
    if (loader->base.version >= 4 && loader->putImageShm)
        allocate_shared(memory, size);
    if (!memory->top)
        memory->top = calloc(1, size);
    if (!memory->top) {
        free(memory);
        return false;
    }
    *external = (struct pipe_external_memory){memory->top + stride * (height - 1), -(int32_t)stride,
                                              memory, NULL, release_memory};
    return true;
}

static void present(void *owner, enum st_buffer buffer, const struct pipe_resource *image,
                    const struct pipe_rect *rect)
{
    __DRIdrawable *drawable = owner;
    const __DRIswrastLoaderExtension *loader = drawable->screen->swrast_loader;
    const struct image_memory *memory = image->external.owner;
    if (drawable->abandoned || !memory)
        return;
    int width = (int)image->desc.width, height = (int)image->desc.height;
    int stride = -image->levels[0].row_stride, op = __DRI_SWRAST_IMAGE_OP_SWAP;
    bool partial = rect->x1 - rect->x0 < width || rect->y1 - rect->y0 < height;
    if ((partial || is_wayland(loader)) && loader->base.version >= 2 && loader->putImage2)
        loader->putImage2(drawable, op, rect->x0, height - rect->y1, rect->x1 - rect->x0,
                          rect->y1 - rect->y0, stride,
                          (char *)pipe_texel_address(image, 0, rect->x0, rect->y1 - 1, 0),
                          drawable->loader_data);
    else if (memory->shm_id >= 0)
        loader->putImageShm(drawable, op, 0, 0, width, height, stride, memory->shm_id, memory->top,
                            0, drawable->loader_data);
    else
        loader->putImage(drawable, op, 0, 0, width, height, memory->top, drawable->loader_data);
    drawable->unconfirmed = true;
}

__DRIdrawable *swrast_drawable_create(__DRIscreen *screen, const __DRIconfig *config,
                                      void *loader_data)
{
    /* No fetch_front: the GLX loader's getImage raises X errors for windows that are not in view.
     */
    const struct st_drawable_ops ops = {get_size,
                                        get_memory,
                                        present,
                                        NULL,
                                        free,
                                        .wait = wait_for_server,
                                        .sized_at_first_use = is_wayland(screen->swrast_loader)};
    __DRIdrawable *drawable = config ? malloc(sizeof *drawable) : NULL;
    if (!drawable)
        return NULL;
    *drawable = (__DRIdrawable){st_drawable_create(&config->visual, 1, 1, &ops, drawable), screen,
                                loader_data, config->visual};
    if (drawable->core)
        return drawable;
    free(drawable);
    return NULL;
}

static void copy_sub_buffer(__DRIdrawable *drawable, int x, int y, int width, int height)
{
    st_drawable_swap(drawable->core, &(struct pipe_rect){x, y, MIN((int64_t)x + width, INT32_MAX),
                                                         MIN((int64_t)y + height, INT32_MAX)});
}

const __DRIcopySubBufferExtension swrast_copy_sub_buffer_extension = {{__DRI_COPY_SUB_BUFFER, 1},
                                                                      copy_sub_buffer};

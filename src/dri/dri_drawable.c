/* Drawables, whose images go to the loader with rows from the top down, padded to four bytes. */
#include "dri_private.h"

#include <stdlib.h>
#include <sys/shm.h>

struct __DRIdrawableRec {
    const __DRIswrastLoaderExtension *loader;
    void *loader_data;
    bool abandoned; /* the loader has let go, but a context is still bound to it */
    enum pipe_format color;
    struct st_drawable *core;
};

struct image_memory {
    char *top;
    int shm_id; /* or -1 for ordinary memory */
};

static size_t row_bytes(const __DRIdrawable *drawable, uint32_t width)
{
    return ALIGN_UP((size_t)width * pipe_formats[drawable->color].block_bytes, 4);
}

static bool get_size(void *owner, uint32_t *width, uint32_t *height)
{
    __DRIdrawable *drawable = owner;
    int x, y, new_width = 0, new_height = 0;
    if (!drawable->abandoned)
        drawable->loader->getDrawableInfo(drawable, &x, &y, &new_width, &new_height,
                                          drawable->loader_data);
    if (new_width <= 0 || new_height <= 0)
        return false;
    *width = new_width;
    *height = new_height;
    return true;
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
    if (drawable->loader->base.version >= 4 && drawable->loader->putImageShm)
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
    const __DRIswrastLoaderExtension *loader = drawable->loader;
    const struct image_memory *memory = image->external.owner;
    if (drawable->abandoned || !memory)
        return;
    int width = (int)image->desc.width, height = (int)image->desc.height;
    int stride = -image->levels[0].row_stride, op = __DRI_SWRAST_IMAGE_OP_SWAP;
    bool partial = rect && (rect->x1 - rect->x0 < width || rect->y1 - rect->y0 < height);
    if (partial && loader->base.version >= 3 && loader->putImage2)
        loader->putImage2(drawable, op, rect->x0, height - rect->y1, rect->x1 - rect->x0,
                          rect->y1 - rect->y0, stride,
                          (char *)pipe_texel_address(image, 0, rect->x0, rect->y1 - 1, 0),
                          drawable->loader_data);
    else if (memory->shm_id >= 0)
        loader->putImageShm(drawable, op, 0, 0, width, height, stride, memory->shm_id, memory->top,
                            0, drawable->loader_data);
    else
        loader->putImage(drawable, op, 0, 0, width, height, memory->top, drawable->loader_data);
}

__DRIdrawable *dri_drawable_create(__DRIscreen *screen, const __DRIconfig *config,
                                   void *loader_data)
{
    /* No fetch_front: the GLX loader's getImage raises X errors for windows that are not in view.
     */
    static const struct st_drawable_ops ops = {get_size, get_memory, present, NULL, free};
    __DRIdrawable *drawable = config ? malloc(sizeof *drawable) : NULL;
    if (!drawable)
        return NULL;
    *drawable = (__DRIdrawable){screen->loader, loader_data, false, config->visual.color};
    drawable->core = st_drawable_create(&config->visual, 1, 1, &ops, drawable);
    if (drawable->core)
        return drawable;
    free(drawable);
    return NULL;
}

void dri_drawable_destroy(__DRIdrawable *drawable)
{
    drawable->abandoned = true;
    st_drawable_destroy(drawable->core);
}

struct st_drawable *dri_drawable_core(const __DRIdrawable *drawable)
{
    return drawable ? drawable->core : NULL;
}

void dri_drawable_swap(__DRIdrawable *drawable)
{
    st_drawable_swap(drawable->core, NULL);
}

static void copy_sub_buffer(__DRIdrawable *drawable, int x, int y, int width, int height)
{
    st_drawable_swap(drawable->core, &(struct pipe_rect){x, y, MIN((int64_t)x + width, INT32_MAX),
                                                         MIN((int64_t)y + height, INT32_MAX)});
}

const __DRIcopySubBufferExtension dri_copy_sub_buffer_extension = {{__DRI_COPY_SUB_BUFFER, 1},
                                                                   copy_sub_buffer};

/* Fills the image with the pixmap's rows, the top one first. */
static bool read_pixmap(__DRIdrawable *drawable, struct pipe_resource *image)
{
    uint32_t width = image->desc.width, height = image->desc.height;
    size_t stride = row_bytes(drawable, width);
    char *rows = calloc(height, stride);
    if (!rows)
        return false;
    drawable->loader->getImage(drawable, 0, 0, (int)width, (int)height, rows,
                               drawable->loader_data);
    for (uint32_t y = 0; y < height; y++)
        memcpy(pipe_texel_address(image, 0, 0, (int32_t)y, 0), rows + y * stride,
               (size_t)width * pipe_formats[drawable->color].block_bytes);
    free(rows);
    return true;
}

static void set_tex_buffer2(__DRIcontext *context, int target, int format, __DRIdrawable *drawable)
{
    static const struct st_drawable_ops no_ops;
    uint32_t width, height;
    st_finish();
    if (!get_size(drawable, &width, &height))
        return;
    struct st_drawable *staging =
        st_drawable_create(&(struct st_visual){drawable->color}, width, height, &no_ops, NULL);
    if (!staging)
        return;
    struct pipe_resource *image = st_drawable_color(staging, ST_BUFFER_FRONT);
    if (image && read_pixmap(drawable, image))
        st_bind_tex_image(target, 0, format == __DRI_TEXTURE_FORMAT_RGBA, image);
    st_drawable_destroy(staging);
}

static void set_tex_buffer(__DRIcontext *context, int target, __DRIdrawable *drawable)
{
    set_tex_buffer2(context, target, __DRI_TEXTURE_FORMAT_RGBA, drawable);
}

const __DRItexBufferExtension dri_tex_buffer_extension = {
    {__DRI_TEX_BUFFER, 2}, set_tex_buffer, set_tex_buffer2};

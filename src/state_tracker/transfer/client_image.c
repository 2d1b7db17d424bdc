/* Locates the application's images by the pixel store state, and keeps accesses inside their pixel
 * buffer object or stated capacity. */
#include "transfer/client_image.h"

#include "core/context.h"

#include <stdlib.h>

/* Wide enough for any product of the store state and the sizes. */
typedef unsigned __int128 wide_size;

struct access {
    bool packs;
    size_t capacity;
    unsigned alignment; /* of a buffer offset */
    wide_size size;     /* from the pointer to the end of the last pixel */
};

static bool locate_in_buffer(struct st_context *ctx, struct st_buffer_object *buffer,
                             const struct access *access, uintptr_t offset, uint8_t **bytes)
{
    if (st_buffer_is_locked(buffer)) {
        st_error(ctx, GL_INVALID_OPERATION, "the pixel buffer is mapped");
        return false;
    }
    if (offset % access->alignment) {
        st_error(ctx, GL_INVALID_OPERATION, "offset %zu is not a multiple of the type's size",
                 (size_t)offset);
        return false;
    }
    if (access->size && offset + access->size > (wide_size)buffer->size) {
        st_error(ctx, GL_INVALID_OPERATION, "the pixels reach past the pixel buffer's %td bytes",
                 (GLsizeiptr)buffer->size);
        return false;
    }
    if (access->size)
        *bytes = st_buffer_access(ctx, buffer, offset, access->size,
                                  access->packs ? PIPE_WRITE : PIPE_READ);
    return true;
}

static bool locate(struct st_context *ctx, const struct access *access, const void *pointer,
                   uint8_t **bytes)
{
    struct st_buffer_object *buffer =
        ctx->vertex.buffers
            .targets[access->packs ? ST_BINDING_PIXEL_PACK : ST_BINDING_PIXEL_UNPACK];

    *bytes = NULL;
    if (buffer)
        return locate_in_buffer(ctx, buffer, access, (uintptr_t)pointer, bytes);
    if (!access->size || (!pointer && access->capacity == PIXEL_UNBOUNDED))
        return true;
    if (access->size > MIN(access->capacity, (size_t)PTRDIFF_MAX)) {
        st_error(ctx, GL_INVALID_OPERATION, "the pixels do not fit in the memory that was given");
        return false;
    }
    *bytes = (uint8_t *)pointer;
    return true;
}

bool pixel_open_source_bytes(struct st_context *ctx, const void *pixels, size_t size,
                             const void **bytes)
{
    return locate(ctx, &(struct access){false, PIXEL_UNBOUNDED, 1, size}, pixels,
                  (uint8_t **)bytes);
}

bool pixel_open_destination_bytes(struct st_context *ctx, void *pixels, size_t size,
                                  size_t capacity, void **bytes)
{
    return locate(ctx, &(struct access){true, capacity, 1, size}, pixels, (uint8_t **)bytes);
}

static uint64_t row_bytes(const struct pixel_layout *layout, uint64_t pixels)
{
    return layout->pixel_bytes ? pixels * layout->pixel_bytes : DIV_ROUND_UP(pixels, 8);
}

/* OpenGL 2.1, 3.6.4. The layout is already in `image`. */
static bool place_image(struct st_context *ctx, const struct pixel_request *request, bool packs,
                        size_t capacity, struct client_image *image)
{
    const struct pixel_store *store = packs ? &ctx->pixel.pack : &ctx->pixel.unpack;
    const struct pixel_layout *layout = &image->layout;
    bool volume = request->dimensions == 3, bitmap = !layout->pixel_bytes;

    uint64_t row_length = store->row_length ? store->row_length : request->width;
    uint64_t row_stride = ALIGN_UP(row_bytes(layout, row_length), (uint64_t)store->alignment);
    wide_size image_stride =
        (wide_size)row_stride *
        (volume && store->image_height ? store->image_height : request->height);
    wide_size first = (volume ? store->skip_images * image_stride : 0) +
                      (wide_size)store->skip_rows * row_stride +
                      (bitmap ? store->skip_pixels / 8u : row_bytes(layout, store->skip_pixels));

    image->width = request->width;
    image->height = request->height;
    image->depth = request->depth;
    image->row_stride = (ptrdiff_t)row_stride;
    image->image_stride = (ptrdiff_t)image_stride;
    image->first_bit = bitmap ? store->skip_pixels % 8 : 0;
    image->swap_bytes = store->swap_bytes && layout->element_bytes > 1;
    image->lsb_first = store->lsb_first;

    struct access access = {packs, capacity, layout->element_bytes};
    if (image->width && image->height && image->depth)
        access.size = first + (image->depth - 1) * image_stride +
                      (wide_size)(image->height - 1) * row_stride +
                      row_bytes(layout, (uint64_t)image->first_bit + image->width);
    if (!locate(ctx, &access, request->pixels, &image->row0))
        return false;
    if (image->row0)
        image->row0 += (size_t)first;
    if (image->row0 && store->invert) {
        image->row0 += (image->height - 1) * image->row_stride;
        image->row_stride = -image->row_stride;
    }
    return true;
}

static bool open_image(struct st_context *ctx, const struct pixel_request *request, bool packs,
                       size_t capacity, struct client_image *image)
{
    if (request->width < 0 || request->height < 0 || request->depth < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the image's size is negative");
        return false;
    }
    return pixel_check_layout(ctx, request->format, request->type, &image->layout) &&
           place_image(ctx, request, packs, capacity, image);
}

bool pixel_open_source(struct st_context *ctx, const struct pixel_request *request,
                       struct client_image *image)
{
    return open_image(ctx, request, false, PIXEL_UNBOUNDED, image);
}

bool pixel_open_destination(struct st_context *ctx, const struct pixel_request *request,
                            size_t capacity, struct client_image *image)
{
    return open_image(ctx, request, true, capacity, image);
}

struct client_image client_image_crop(const struct client_image *image,
                                      const struct pipe_rect *rect)
{
    struct client_image part = *image;

    part.width = rect_width(rect);
    part.height = rect_height(rect);
    part.row0 += rect->y0 * image->row_stride + (ptrdiff_t)rect->x0 * image->layout.pixel_bytes;
    if (!image->layout.pixel_bytes) {
        uint32_t bit = image->first_bit + (uint32_t)rect->x0;
        part.row0 += bit / 8;
        part.first_bit = bit % 8;
    }
    return part;
}

static uint64_t reverse_bits_in_bytes(uint64_t bits)
{
    bits = (bits & 0xf0f0f0f0f0) >> 4 | (bits & 0x0f0f0f0f0f) << 4;
    bits = (bits & 0xcccccccccc) >> 2 | (bits & 0x3333333333) << 2;
    return (bits & 0xaaaaaaaaaa) >> 1 | (bits & 0x5555555555) << 1;
}

uint32_t client_image_read_bits(const struct client_image *image, const uint8_t *row, int32_t x)
{
    uint32_t start = image->first_bit + (uint32_t)x, count = MIN(image->width - x, 32);
    uint64_t bits = 0;

    for (uint32_t i = 0; i < DIV_ROUND_UP(start % 8 + count, 8); i++)
        bits |= (uint64_t)row[start / 8 + i] << 8 * i;
    if (!image->lsb_first)
        bits = reverse_bits_in_bytes(bits);
    return bits >> start % 8 & (BIT64(count) - 1);
}

void client_image_write_bit(const struct client_image *image, uint8_t *row, int32_t x, bool value)
{
    uint32_t bit = image->first_bit + (uint32_t)x;
    uint8_t mask = image->lsb_first ? 1 << bit % 8 : 0x80 >> bit % 8;
    row[bit / 8] = value ? row[bit / 8] | mask : row[bit / 8] & ~mask;
}

void swap_element_bytes(const uint8_t *source, uint8_t *destination, size_t size,
                        unsigned element_bytes)
{
    typedef uint32_t words4 __attribute__((vector_size(16)));
    size_t done = 0;
    for (; (element_bytes == 2 || element_bytes == 4) && done + 16 <= size; done += 16) {
        words4 words;
        memcpy(&words, source + done, sizeof words);
        words = (words & 0x00ff00ff) << 8 | (words >> 8 & 0x00ff00ff);
        if (element_bytes == 4)
            words = words << 16 | words >> 16;
        memcpy(destination + done, &words, sizeof words);
    }
    for (size_t offset = done; offset < size; offset += element_bytes) {
        for (size_t low = offset, high = offset + element_bytes - 1; low < high; low++, high--) {
            uint8_t first = source[low];
            destination[low] = source[high];
            destination[high] = first;
        }
    }
}

static void copy_row_tightly(const struct client_image *image, const uint8_t *row, uint8_t *out)
{
    size_t size = row_bytes(&image->layout, image->width);

    if (!image->layout.pixel_bytes) {
        for (size_t i = 0; i < size; i++)
            out[i] = reverse_bits_in_bytes(client_image_read_bits(image, row, 8 * i) & 0xff);
    } else if (image->swap_bytes) {
        swap_element_bytes(row, out, size, image->layout.element_bytes);
    } else {
        memcpy(out, row, size);
    }
}

bool pixel_copy_for_list(struct st_context *ctx, const struct pixel_request *request, void **copy,
                         size_t *size)
{
    struct client_image image;

    *copy = NULL;
    *size = 0;
    if (request->width < 0 || request->height < 0 || request->depth < 0 ||
        pixel_find_layout(ctx, request->format, request->type, &image.layout))
        return true;
    if (!place_image(ctx, request, false, PIXEL_UNBOUNDED, &image))
        return false;
    if (!image.row0)
        return true;

    size_t row_size = row_bytes(&image.layout, image.width);
    wide_size total = (wide_size)row_size * image.height * image.depth;
    uint8_t *out = *copy = total <= PTRDIFF_MAX ? malloc(total) : NULL;
    if (!out) {
        st_error_memory(ctx);
        return false;
    }
    *size = total;
    for (int32_t z = 0; z < image.depth; z++) {
        for (int32_t y = 0; y < image.height; y++, out += row_size)
            copy_row_tightly(&image, image.row0 + z * image.image_stride + y * image.row_stride,
                             out);
    }
    return true;
}

/* Arithmetic on the shapes of images. */
#include "texture/storage.h"

struct st_image_shape shape_minify(enum ir_texture_target target, struct st_image_shape shape,
                                   unsigned steps)
{
    int32_t *sizes[3] = {&shape.width, &shape.height, &shape.depth};
    int32_t borders = 2 * shape.border;
    for (unsigned axis = 0; axis < texture_targets[target].axes; axis++)
        *sizes[axis] = MAX((*sizes[axis] - borders) >> steps, 1) + borders;
    return shape;
}

bool shape_equal(const struct st_image_shape *a, const struct st_image_shape *b)
{
    return a->format == b->format && a->width == b->width && a->height == b->height &&
           a->depth == b->depth && a->border == b->border && a->samples == b->samples;
}

unsigned shape_level_count(enum ir_texture_target target, const struct st_image_shape *shape)
{
    const struct target_info *info = &texture_targets[target];
    int32_t sizes[3] = {shape->width, shape->height, shape->depth}, largest = 1;
    for (unsigned axis = 0; info->mipmapped && axis < info->axes; axis++)
        largest = MAX(largest, sizes[axis] - 2 * shape->border);
    return 32 - __builtin_clz(largest);
}

struct pipe_image_desc shape_to_desc(enum ir_texture_target target,
                                     const struct st_image_shape *shape, unsigned levels)
{
    unsigned axes = texture_targets[target].axes;
    int32_t borders = 2 * shape->border;
    int32_t layers = target == IR_TARGET_CUBE ? 6 : axes == 1 ? shape->height : shape->depth;
    return (struct pipe_image_desc){
        .format = shape->format->pipe,
        .width = shape->width - borders,
        .height = axes >= 2 ? shape->height - borders : 1,
        .depth = axes == 3 ? shape->depth - borders : layers,
        .axes = axes,
        .levels = levels,
        .samples = MAX(shape->samples, 1),
        .border = shape->border,
    };
}

size_t shape_compressed_size(const struct st_image_shape *shape)
{
    struct pipe_box size = box_in_blocks(shape->format->pipe, shape_box(shape));
    return (size_t)size.width * size.height * size.depth *
           pipe_formats[shape->format->pipe].block_bytes;
}

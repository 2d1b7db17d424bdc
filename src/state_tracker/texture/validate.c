#include "texture/validate.h"

#include "core/context.h"

const struct st_internal_format *texture_find_format(struct st_context *ctx, GLenum name,
                                                     GLenum error)
{
    const struct st_internal_format *format = st_find_internal_format(ctx, name);
    if (format && format->base != GL_STENCIL_INDEX)
        return format;
    st_error(ctx, error, "%s is not an internal format for textures", st_enum_name(name));
    return NULL;
}

bool texture_check_format_target(struct st_context *ctx, enum ir_texture_target target,
                                 const struct st_internal_format *format)
{
    GLenum error = GL_INVALID_OPERATION;
    unsigned allowed = TARGETS_ALL;
    if (st_format_is_compressed(format)) {
        allowed = BIT(IR_TARGET_2D) | BIT(IR_TARGET_CUBE);
        allowed |= format->name == GL_ETC1_RGB8_OES ? 0 : BIT(IR_TARGET_2D_ARRAY);
        if (target == IR_TARGET_1D || target == IR_TARGET_RECT)
            error = GL_INVALID_ENUM;
    } else if (!st_format_is_color(format)) {
        allowed &= ~BIT(IR_TARGET_3D);
    }
    if (target_is_in(target, allowed))
        return true;
    st_error(ctx, error, "this target cannot have the format %s", st_enum_name(format->name));
    return false;
}

bool texture_check_encodable(struct st_context *ctx, const struct st_internal_format *format)
{
    if (!st_format_is_compressed(format) || pipe_format_can_encode(format->pipe))
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "%s takes only compressed data",
             st_enum_name(format->name));
    return false;
}

bool texture_check_kind(struct st_context *ctx, const struct st_internal_format *format,
                        const struct pixel_layout *layout)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    unsigned kinds = info->has_depth ? BIT(PIXEL_DEPTH) | BIT(PIXEL_DEPTH_STENCIL)
                     : info->integer ? BIT(PIXEL_INTEGER)
                                     : BIT(PIXEL_COLOR) | BIT(PIXEL_INDEX);
    if (kinds & BIT(layout->kind))
        return true;
    st_error(ctx, GL_INVALID_OPERATION,
             "pixels of format %s do not suit the texture's internal format",
             st_enum_name(layout->format));
    return false;
}

bool texture_check_mutable(struct st_context *ctx, const struct st_texture *texture)
{
    if (texture->immutable_levels)
        st_error(ctx, GL_INVALID_OPERATION, "the texture's format is immutable");
    return !texture->immutable_levels;
}

bool texture_shape_is_supported(enum ir_texture_target target, const struct st_image_shape *shape,
                                unsigned level)
{
    const struct target_info *info = &texture_targets[target];
    int32_t sizes[3] = {shape->width, shape->height, shape->depth};
    for (unsigned axis = 0; axis < info->dimensions; axis++) {
        int32_t size = sizes[axis] - (axis < info->axes ? 2 * shape->border : 0);
        if (size < 0 || size > (axis < info->axes ? info->max_size >> level : ST_MAX_ARRAY_LAYERS))
            return false;
    }
    return target != IR_TARGET_CUBE || shape->width == shape->height;
}

static bool fits_in_memory(enum ir_texture_target target, const struct st_image_shape *shape)
{
    struct pipe_image_desc desc = shape_to_desc(target, shape, 1);
    return !desc.width || !desc.height || !desc.depth || pipe_image_fits(&desc);
}

static bool check_border(struct st_context *ctx, enum ir_texture_target target,
                         const struct st_internal_format *format, GLint border)
{
    if (border == 0)
        return true;
    if (border != 1 || !st_is_compat(ctx) || target == IR_TARGET_RECT)
        st_error(ctx, GL_INVALID_VALUE, "this texture cannot have a border of %d", border);
    else if (st_format_is_compressed(format))
        st_error(ctx, GL_INVALID_OPERATION, "a compressed texture cannot have a border");
    else
        return true;
    return false;
}

bool texture_check_new_image(struct st_context *ctx, struct image_ref ref,
                             struct st_image_shape *shape, GLint border)
{
    enum ir_texture_target target = ref.texture->target;
    if (shape->width < 0 || shape->height < 0 || shape->depth < 0) {
        st_error(ctx, GL_INVALID_VALUE, "a size is negative");
        return false;
    }
    if (!check_border(ctx, target, shape->format, border) ||
        !texture_check_format_target(ctx, target, shape->format) ||
        !texture_check_mutable(ctx, ref.texture))
        return false;
    shape->border = border;
    /* A generic compressed format that is not compressed is reported as its base format. */
    if (shape->format->flags & ST_FORMAT_GENERIC_COMPRESSED) {
        shape->internal_format = shape->format->base;
        if (!pipe_formats[shape->format->pipe].srgb)
            shape->format = st_internal_format(shape->format->base);
    }

    bool supported = texture_shape_is_supported(target, shape, ref.level);
    if (ref.texture->proxy) {
        supported = supported && fits_in_memory(target, shape);
        texture_define_image(ctx, ref, supported ? shape : &(struct st_image_shape){0});
        return false;
    }
    if (!supported) {
        st_error(ctx, GL_INVALID_VALUE, "level %u of this target cannot be %d by %d by %d",
                 ref.level, shape->width, shape->height, shape->depth);
    }
    return supported;
}

bool texture_check_bounds(struct st_context *ctx, struct image_ref ref, struct pipe_box *box)
{
    const struct st_image_shape *shape = &image_at(ref)->shape;
    int32_t *starts[3] = {&box->x, &box->y, &box->z};
    int32_t sizes[3] = {box->width, box->height, box->depth};
    int32_t limits[3] = {shape->width, shape->height, shape->depth};
    for (unsigned axis = 0; axis < 3; axis++) {
        bool bordered = axis < texture_targets[ref.texture->target].axes;
        int64_t start = (int64_t)*starts[axis] + (bordered ? shape->border : 0);
        if (sizes[axis] < 0 || start < 0 || start + sizes[axis] > limits[axis]) {
            st_error(ctx, GL_INVALID_VALUE, "%d texels from %c = %d are not all in the image",
                     sizes[axis], "xyz"[axis], *starts[axis]);
            return false;
        }
        *starts[axis] = (int32_t)start;
    }
    return true;
}

static bool is_whole_blocks(int32_t start, int32_t size, int32_t limit)
{
    return start % 4 == 0 && (size % 4 == 0 || start + size == limit);
}

bool texture_check_box(struct st_context *ctx, struct image_ref ref, struct pipe_box *box)
{
    const struct st_image_shape *shape = &image_at(ref)->shape;
    if (!shape->format && box->width >= 0 && box->height >= 0 && box->depth >= 0) {
        st_error(ctx, GL_INVALID_OPERATION, "level %u has no image", ref.level);
        return false;
    }
    if (!texture_check_bounds(ctx, ref, box))
        return false;
    if (!st_format_is_compressed(shape->format) ||
        (is_whole_blocks(box->x, box->width, shape->width) &&
         is_whole_blocks(box->y, box->height, shape->height)))
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "the region cuts through compressed blocks");
    return false;
}

#include "texture/validate.h"

#include "core/context.h"

bool texture_has_stencil_formats(const struct st_context *ctx)
{
    return st_version_at_least(ctx, 44, 32) || ST_HAS(ctx, ARB_texture_stencil8) ||
           ST_HAS(ctx, OES_texture_stencil8);
}

const struct st_internal_format *texture_find_format(struct st_context *ctx, GLenum name,
                                                     GLenum error)
{
    const struct st_internal_format *format = st_find_internal_format(ctx, name);
    if (format && (format->base != GL_STENCIL_INDEX || texture_has_stencil_formats(ctx)))
        return format;
    st_error(ctx, error, "%s is not an internal format for textures", st_enum_name(name));
    return NULL;
}

unsigned texture_format_targets(const struct st_context *ctx,
                                const struct st_internal_format *format)
{
    unsigned flat = BIT(IR_TARGET_2D) | BIT(IR_TARGET_CUBE);
    unsigned layered = flat | BIT(IR_TARGET_2D_ARRAY) | BIT(IR_TARGET_CUBE_ARRAY);
    if (!st_format_is_compressed(format))
        return TARGETS_WITH_IMAGES & ~(st_format_is_color(format) ? 0 : BIT(IR_TARGET_3D));
    if (pipe_format_is_bptc(format->pipe) || pipe_format_is_astc(format->pipe))
        return layered | BIT(IR_TARGET_3D);
    return format->name == GL_ETC1_RGB8_OES ? flat : layered;
}

bool texture_check_format_target(struct st_context *ctx, enum ir_texture_target target,
                                 const struct st_internal_format *format)
{
    if (target_is_in(target, texture_format_targets(ctx, format)))
        return true;
    GLenum error =
        target == IR_TARGET_1D || target == IR_TARGET_RECT ? GL_INVALID_ENUM : GL_INVALID_OPERATION;
    st_error(ctx, error, "this target cannot have the format %s", st_enum_name(format->name));
    return false;
}

bool texture_check_encodable(struct st_context *ctx, const struct st_internal_format *format)
{
    if (st_format_is_encodable(format))
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "%s takes only compressed data",
             st_enum_name(format->name));
    return false;
}

bool texture_check_kind(struct st_context *ctx, const struct st_internal_format *format,
                        const struct pixel_layout *layout)
{
    const struct pipe_format_info *info = &pipe_formats[format->pipe];
    unsigned kinds = info->has_depth     ? BIT(PIXEL_DEPTH) | BIT(PIXEL_DEPTH_STENCIL)
                     : info->has_stencil ? BIT(PIXEL_STENCIL)
                     : info->integer     ? BIT(PIXEL_INTEGER)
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
    if (texture_is_immutable(texture))
        st_error(ctx, GL_INVALID_OPERATION, "the texture's format is immutable");
    return !texture_is_immutable(texture);
}

static bool is_cubic(enum ir_texture_target target, const struct st_image_shape *shape)
{
    if (target == IR_TARGET_CUBE_ARRAY && shape->depth % 6)
        return false;
    return !target_is_in(target, TARGETS_CUBE) || shape->width == shape->height;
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
    return is_cubic(target, shape);
}

static bool fits_in_memory(enum ir_texture_target target, const struct st_image_shape *shape)
{
    struct pipe_image_desc desc = shape_to_desc(target, shape, 1);
    return !desc.width || !desc.height || !desc.depth || store_is_possible(&desc);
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
    if (ref.texture->proxy && (target == IR_TARGET_CUBE || is_cubic(target, shape))) {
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

bool texture_check_exists(struct st_context *ctx, struct image_ref ref)
{
    const struct st_image_shape *shape = &image_at(ref)->shape;
    bool agree = true;
    for (unsigned face = 1; ref.face == ST_ALL_FACES && face < 6; face++)
        agree &= shape_equal(shape, &texture_image(ref.texture, face, ref.level)->shape);
    if (!agree)
        st_error(ctx, GL_INVALID_OPERATION, "the faces of level %u differ", ref.level);
    else if (!shape->format)
        st_error(ctx, GL_INVALID_OPERATION, "level %u has no image", ref.level);
    return agree && shape->format;
}

bool texture_check_bounds(struct st_context *ctx, struct image_ref ref, struct pipe_box *box,
                          GLenum error)
{
    struct pipe_box whole = image_box(ref);
    int32_t *starts[3] = {&box->x, &box->y, &box->z};
    int32_t sizes[3] = {box->width, box->height, box->depth};
    int32_t limits[3] = {whole.width, whole.height, whole.depth};
    for (unsigned axis = 0; axis < 3; axis++) {
        bool bordered = axis < texture_targets[ref.texture->target].axes;
        int64_t start = (int64_t)*starts[axis] + (bordered ? image_at(ref)->shape.border : 0);
        if (sizes[axis] < 0 || start < 0 || start + sizes[axis] > limits[axis]) {
            st_error(ctx, sizes[axis] < 0 ? GL_INVALID_VALUE : error,
                     "%d texels from %c = %d are not all in the image", sizes[axis], "xyz"[axis],
                     *starts[axis]);
            return false;
        }
        *starts[axis] = (int32_t)start;
    }
    return true;
}

static bool is_whole_blocks(int32_t start, int32_t size, int32_t limit, int32_t block)
{
    return start % block == 0 && (size % block == 0 || start + size == limit);
}

bool texture_check_whole_blocks(struct st_context *ctx, const struct st_image_shape *shape,
                                struct pipe_box box, GLenum error)
{
    const struct pipe_format_info *info = &pipe_formats[shape->format->pipe];
    if (!st_format_is_compressed(shape->format) ||
        (is_whole_blocks(box.x, box.width, shape->width, info->block_width) &&
         is_whole_blocks(box.y, box.height, shape->height, info->block_height)))
        return true;
    st_error(ctx, error, "the region cuts through compressed blocks");
    return false;
}

bool texture_check_box(struct st_context *ctx, struct image_ref ref, struct pipe_box *box)
{
    bool negative = box->width < 0 || box->height < 0 || box->depth < 0;
    return (negative || texture_check_exists(ctx, ref)) &&
           texture_check_bounds(ctx, ref, box, GL_INVALID_VALUE) &&
           texture_check_whole_blocks(ctx, &image_at(ref)->shape, *box, GL_INVALID_OPERATION);
}

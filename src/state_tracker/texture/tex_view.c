/* glTextureView: a new texture on part of an immutable one's store. */
#include "core/context.h"
#include "texture/format_class.h"
#include "texture/validate.h"

/* OpenGL 4.6, table 8.21. */
static bool targets_are_compatible(enum ir_texture_target original, enum ir_texture_target view)
{
    static const unsigned families[] = {
        BIT(IR_TARGET_1D) | BIT(IR_TARGET_1D_ARRAY),
        BIT(IR_TARGET_2D) | BIT(IR_TARGET_2D_ARRAY) | TARGETS_CUBE,
        TARGETS_MULTISAMPLE,
    };
    if (original == IR_TARGET_2D && target_is_in(view, TARGETS_CUBE))
        return false;
    bool compatible = original == view;
    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        compatible |= target_is_in(original, families[i]) && target_is_in(view, families[i]);
    return compatible;
}

struct view {
    enum ir_texture_target target;
    struct st_image_shape shape;
    struct st_texture_range range;
};

static bool choose_target(struct st_context *ctx, const struct st_texture *original, GLenum name,
                          struct view *view)
{
    struct parsed_target parsed;
    if (!texture_is_immutable(original)) {
        st_error(ctx, GL_INVALID_OPERATION, "texture %u is not immutable", original->object.name);
        return false;
    }
    if (!target_parse(ctx, name, TARGETS_WITH_IMAGES, &parsed) ||
        !targets_are_compatible(original->target, parsed.target)) {
        st_error(ctx, GL_INVALID_OPERATION, "a %s cannot be viewed as a %s",
                 st_enum_name(texture_targets[original->target].name), st_enum_name(name));
        return false;
    }
    view->target = parsed.target;
    return true;
}

static bool choose_format(struct st_context *ctx, GLenum name, struct st_image_shape *shape)
{
    const struct st_internal_format *format = st_find_internal_format(ctx, name);
    if (!format || format->flags & ST_FORMAT_UNSIZED ||
        !st_formats_are_compatible(shape->format, format)) {
        st_error(ctx, GL_INVALID_OPERATION, "%s cannot be viewed as %s",
                 st_enum_name(shape->internal_format), st_enum_name(name));
        return false;
    }
    shape->format = format;
    shape->internal_format = name;
    return true;
}

/* `asked` is the count before it was clamped. */
static bool check_layer_count(struct st_context *ctx, const struct view *view, GLuint asked)
{
    unsigned layers = view->range.layers;
    bool suits = view->target == IR_TARGET_CUBE         ? layers == 6
                 : view->target == IR_TARGET_CUBE_ARRAY ? layers % 6 == 0
                 : target_counts_layers(view->target)   ? true
                                                        : asked == 1;
    if (!suits)
        st_error(ctx, GL_INVALID_VALUE, "this target cannot have %u layers", asked);
    return suits;
}

static bool choose_range(struct st_context *ctx, struct st_texture *original, GLuint level,
                         GLuint levels, GLuint layer, GLuint layers, struct view *view)
{
    struct st_texture_range whole = original->immutable;
    if (level >= whole.levels || layer >= whole.layers) {
        st_error(ctx, GL_INVALID_VALUE, "the texture has no level %u, or no layer %u", level,
                 layer);
        return false;
    }
    view->range =
        (struct st_texture_range){whole.first_level + level, MIN(levels, whole.levels - level),
                                  whole.first_layer + layer, MIN(layers, whole.layers - layer)};
    if (!check_layer_count(ctx, view, layers))
        return false;

    struct st_image_shape *shape = &view->shape;
    *shape = texture_image(original, 0, level)->shape;
    unsigned axes = texture_targets[view->target].axes;
    if (axes < 3)
        *(axes == 1 ? &shape->height : &shape->depth) =
            target_counts_layers(view->target) ? view->range.layers : 1;
    if (!view->range.levels || !view->range.layers)
        st_error(ctx, GL_INVALID_OPERATION, "the view has no levels, or no layers");
    else if (!texture_shape_is_supported(view->target, shape, 0))
        st_error(ctx, GL_INVALID_OPERATION, "this target cannot be %d by %d", shape->width,
                 shape->height);
    else
        return true;
    return false;
}

static bool check_name(struct st_context *ctx, GLuint name)
{
    struct st_names *names = &ctx->shared->textures;
    if (!name)
        st_error(ctx, GL_INVALID_VALUE, "the default texture cannot be a view");
    else if (!st_names_in_use(names, name) || st_names_peek(names, name))
        st_error(ctx, GL_INVALID_OPERATION, "%u is not an unused name from glGenTextures", name);
    else
        return true;
    return false;
}

static void create_view(struct st_context *ctx, GLuint name, const struct st_texture *original,
                        const struct view *view)
{
    HELD_TEXTURE texture = texture_create(ctx, name, view->target);
    if (!texture || !store_add_reading(original->chain, view->shape.format->pipe)) {
        st_error_memory(ctx);
        return;
    }
    texture_define_view(ctx, texture, &view->shape, original->chain, view->range);
    texture_publish(ctx, texture);
}

void gl_TextureView(struct st_context *ctx, GLuint texture, GLenum target, GLuint origtexture,
                    GLenum internalformat, GLuint minlevel, GLuint numlevels, GLuint minlayer,
                    GLuint numlayers)
{
    HELD_TEXTURE original = texture_acquire(ctx, origtexture, TARGETS_ALL, GL_INVALID_VALUE);
    if (!original || !check_name(ctx, texture))
        return;
    TEXTURE_EDIT_SCOPE(original);
    struct view view;
    if (choose_target(ctx, original, target, &view) &&
        choose_range(ctx, original, minlevel, numlevels, minlayer, numlayers, &view) &&
        choose_format(ctx, internalformat, &view.shape))
        create_view(ctx, texture, original, &view);
}

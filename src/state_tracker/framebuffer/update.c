/* Derives a framebuffer's images, completeness and size, and the driver's view of it. */
#include "framebuffer/drawable.h"
#include "framebuffer/objects.h"
#include "u_leniency.h"

/* OpenGL ES 3.0, 4.4.4.1. */
static const char *texture_fault(struct st_context *ctx, const struct st_texture_surface *found)
{
    /* EXT_color_buffer_float and OpenGL ES 3 make only the sized formats of these renderable. */
    GLenum asked = found->internal_format, effective = found->format->name;
    if (st_is_es(ctx) && (asked == GL_RGBA || asked == GL_RGB) &&
        (effective == GL_RGBA32F || effective == GL_RGB10_A2))
        return "an attached texture has an unsized format with a type that is not renderable";
    if (!st_version_at_least(ctx, 45, 30))
        return NULL;
    if (found->in_incomplete_mipmap)
        return "an attached level is past the base level of an incomplete mipmap";
    if (found->outside_mipmap && leniencies_refused())
        return leniency_text(LENIENCY_ATTACHED_LEVEL_OUTSIDE_MIPMAP);
    return NULL;
}

/* With a reference to the image for the caller. */
static struct attached_image look_up_image(struct st_context *ctx,
                                           const struct attachment *attachment)
{
    if (attachment->renderbuffer)
        return renderbuffer_storage(ctx, attachment->renderbuffer);
    if (!attachment->texture)
        return (struct attached_image){0};

    struct st_texture_surface found;
    bool whole_cube =
        attachment->layered && st_texture_target(attachment->texture) == IR_TARGET_CUBE;
    if (!st_texture_surface(ctx, attachment->texture, whole_cube ? ST_ALL_FACES : attachment->face,
                            attachment->level, &found))
        return (struct attached_image){0};

    found.surface.first_layer += attachment->layer;
    return (struct attached_image){found.surface,
                                   found.format,
                                   found.width,
                                   found.height,
                                   found.layers,
                                   found.samples,
                                   found.fixed_sample_locations,
                                   texture_fault(ctx, &found)};
}

/* Takes over the caller's reference. */
static void set_image(struct st_context *ctx, struct attached_image *slot,
                      const struct attached_image *image)
{
    if (!same_texels(&slot->surface, &image->surface))
        ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
    pipe_resource_assign(&slot->surface.image, NULL);
    *slot = *image;
}

static GLenum incomplete(struct framebuffer *framebuffer, GLenum status, const char *reason)
{
    framebuffer->incomplete_reason = reason;
    return status;
}

/* NULL if there is none. */
static const char *attachment_fault(const struct st_context *ctx,
                                    const struct framebuffer *framebuffer, unsigned point)
{
    const struct attached_image *image = &framebuffer->images[point];
    const struct pipe_format_info *info = &pipe_formats[image->surface.format];

    if (!image->surface.image)
        return "an attached image is missing or empty";
    if ((uint32_t)framebuffer->attachments[point].layer >= image->layers)
        return "an attached layer is past the texture's last";
    if (image->texture_fault)
        return image->texture_fault;
    if (!st_format_is_renderable(ctx, image->format))
        return "an attached image's format is not renderable";
    bool suits = point == ATTACHMENT_DEPTH     ? info->has_depth
                 : point == ATTACHMENT_STENCIL ? info->has_stencil
                                               : st_format_is_color(image->format);
    return suits ? NULL : "an image's format does not suit its attachment point";
}

static GLenum compare_attachments(const struct st_context *ctx, struct framebuffer *framebuffer,
                                  unsigned first, unsigned second)
{
    const struct attached_image *a = &framebuffer->images[first], *b = &framebuffer->images[second];
    const struct attachment *from_a = &framebuffer->attachments[first];
    const struct attachment *from_b = &framebuffer->attachments[second];

    if (!st_version_at_least(ctx, 10, 30) && (a->width != b->width || a->height != b->height))
        return incomplete(framebuffer, GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT,
                          "the attachments differ in size");
    if (a->samples != b->samples ||
        (a->samples && a->fixed_sample_locations != b->fixed_sample_locations))
        return incomplete(framebuffer, GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
                          "the attachments differ in their samples");
    if (from_a->layered != from_b->layered)
        return incomplete(framebuffer, GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
                          "only some attachments are layered");
    if (from_a->layered && second < MAX_COLOR_ATTACHMENTS &&
        st_texture_target(from_a->texture) != st_texture_target(from_b->texture))
        return incomplete(framebuffer, GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
                          "the layered colour attachments differ in target");
    return GL_FRAMEBUFFER_COMPLETE;
}

static GLenum object_status(const struct st_context *ctx, struct framebuffer *framebuffer,
                            unsigned attached)
{
    if (!attached && framebuffer->defaults.width && framebuffer->defaults.height)
        return GL_FRAMEBUFFER_COMPLETE;
    if (!attached)
        return incomplete(framebuffer, GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
                          "nothing is attached");
    FOR_EACH_BIT (point, attached) {
        const char *fault = attachment_fault(ctx, framebuffer, point);
        if (fault)
            return incomplete(framebuffer, GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT, fault);
    }
    FOR_EACH_BIT (point, attached & (attached - 1)) {
        GLenum status = compare_attachments(ctx, framebuffer, __builtin_ctz(attached), point);
        if (status != GL_FRAMEBUFFER_COMPLETE)
            return status;
    }

    const struct pipe_surface *depth = &framebuffer->images[ATTACHMENT_DEPTH].surface;
    const struct pipe_surface *stencil = &framebuffer->images[ATTACHMENT_STENCIL].surface;
    if (st_version_at_least(ctx, 0, 30) && depth->image && stencil->image &&
        !same_texels(depth, stencil))
        return incomplete(framebuffer, GL_FRAMEBUFFER_UNSUPPORTED,
                          "OpenGL ES 3 needs depth and stencil to be one image");
    return GL_FRAMEBUFFER_COMPLETE;
}

static void use_defaults(struct framebuffer *framebuffer)
{
    const struct framebuffer_defaults *defaults = &framebuffer->defaults;
    framebuffer->width = defaults->width;
    framebuffer->height = defaults->height;
    framebuffer->visual.samples = (GLint)st_round_samples(defaults->samples);
    /* No pixel is kept, so one layer may stand for more than memory could hold the bins of. */
    uint64_t pixels = (uint64_t)defaults->width * defaults->height * defaults->layers;
    framebuffer->layers = pixels <= INT32_MAX ? MAX(defaults->layers, 1) : 1;
}

static void update_object(struct st_context *ctx, struct framebuffer *framebuffer)
{
    unsigned attached = 0;
    for (unsigned point = 0; point < ATTACHMENT_COUNT; point++) {
        const struct attachment *attachment = &framebuffer->attachments[point];
        struct attached_image image = look_up_image(ctx, attachment);
        set_image(ctx, &framebuffer->images[point], &image);
        if (attachment->renderbuffer || attachment->texture)
            attached |= BIT(point);
    }
    framebuffer->status = object_status(ctx, framebuffer, attached);
    if (framebuffer->status != GL_FRAMEBUFFER_COMPLETE)
        return;

    framebuffer->width = framebuffer->height = framebuffer->layers = UINT32_MAX;
    if (!attached)
        use_defaults(framebuffer);
    FOR_EACH_BIT (point, attached) {
        const struct attached_image *image = &framebuffer->images[point];
        uint32_t layers = framebuffer->attachments[point].layered ? image->layers : 1;
        framebuffer->width = MIN(framebuffer->width, image->width);
        framebuffer->height = MIN(framebuffer->height, image->height);
        framebuffer->layers = MIN(framebuffer->layers, layers);
        framebuffer->visual.samples = image->samples;
    }
}

static void update_default(struct st_context *ctx, struct framebuffer *framebuffer)
{
    struct st_drawable *drawable = framebuffer->drawable;
    struct drawable_extent extent = {0};

    if (drawable)
        extent = drawable_extent(drawable);
    for (unsigned point = 0; point < ATTACHMENT_COUNT; point++) {
        struct attached_image *image = &framebuffer->images[point];
        if (extent.generation != framebuffer->drawable_generation)
            set_image(ctx, image, &(struct attached_image){0});
        image->surface.format = drawable ? drawable_format(drawable, point) : PIPE_FORMAT_NONE;
    }
    framebuffer->drawable_generation = extent.generation;
    if (!drawable) {
        framebuffer->status =
            incomplete(framebuffer, GL_FRAMEBUFFER_UNDEFINED, "the context has no drawable");
        return;
    }

    const struct st_visual *visual = drawable_visual(drawable);
    framebuffer->status = GL_FRAMEBUFFER_COMPLETE;
    framebuffer->width = extent.width;
    framebuffer->height = extent.height;
    framebuffer->visual.samples = visual->samples;
    framebuffer->visual.index_bits = visual->index_bits;
    framebuffer->visual.index_mode = visual->index_bits;
}

void framebuffer_update(struct st_context *ctx, struct framebuffer *framebuffer)
{
    framebuffer->visual = (struct framebuffer_visual){0};
    framebuffer->width = framebuffer->height = 0;
    framebuffer->layers = 1;
    if (framebuffer_is_default(framebuffer))
        update_default(ctx, framebuffer);
    else
        update_object(ctx, framebuffer);
    if (framebuffer->status != GL_FRAMEBUFFER_COMPLETE)
        return;

    const struct attached_image *images = framebuffer->images;
    enum pipe_format depth = images[ATTACHMENT_DEPTH].surface.format;
    enum pipe_format stencil = images[ATTACHMENT_STENCIL].surface.format;
    framebuffer->visual.depth_bits = depth ? pipe_format_component_bits(depth, 0) : 0;
    framebuffer->visual.stencil_bits = stencil ? pipe_format_component_bits(stencil, 1) : 0;
}

static GLenum report_status(struct st_context *ctx, struct framebuffer *framebuffer)
{
    if (!framebuffer)
        return 0;
    framebuffer_update(ctx, framebuffer);
    if (framebuffer->status != GL_FRAMEBUFFER_COMPLETE)
        st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_OTHER, GL_DEBUG_SEVERITY_MEDIUM,
                         "framebuffer %u is incomplete: %s", framebuffer->object.name,
                         framebuffer->incomplete_reason);
    return framebuffer->status;
}

GLenum gl_CheckFramebufferStatus(struct st_context *ctx, GLenum target)
{
    return report_status(ctx, framebuffer_for_target(ctx, target));
}

GLenum gl_CheckNamedFramebufferStatus(struct st_context *ctx, GLuint framebuffer, GLenum target)
{
    if (!framebuffer_for_target(ctx, target))
        return 0;
    return report_status(ctx, framebuffer_for_name(ctx, framebuffer, target));
}

bool framebuffer_check_complete(struct st_context *ctx, struct framebuffer *framebuffer)
{
    framebuffer_update(ctx, framebuffer);
    if (framebuffer->status == GL_FRAMEBUFFER_COMPLETE)
        return true;
    st_error(ctx, GL_INVALID_FRAMEBUFFER_OPERATION, "framebuffer %u is incomplete: %s",
             framebuffer->object.name, framebuffer->incomplete_reason);
    return false;
}

bool framebuffer_prepare_read(struct st_context *ctx)
{
    struct framebuffer *framebuffer = ctx->framebuffer.read;
    if (!framebuffer_check_complete(ctx, framebuffer))
        return false;
    if (framebuffer->visual.samples && !framebuffer_is_default(framebuffer)) {
        st_error(ctx, GL_INVALID_OPERATION,
                 "the read framebuffer is multisampled; resolve it with glBlitFramebuffer");
        return false;
    }
    return true;
}

bool framebuffer_surface(struct st_context *ctx, struct framebuffer *framebuffer, unsigned point,
                         struct pipe_surface *surface)
{
    struct pipe_surface *held = &framebuffer->images[point].surface;

    if (framebuffer->drawable && held->format) {
        const struct pipe_resource *before = held->image;
        struct drawable_extent extent = {framebuffer->width, framebuffer->height};
        bool acquired =
            drawable_acquire(framebuffer->drawable, ctx->pipe, point, &extent, &held->image);
        if (before && before != held->image)
            ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
        if (!acquired) {
            st_error_memory(ctx);
            return false;
        }
    }
    *surface = *held;
    if (!ctx->framebuffer.srgb)
        surface->format = pipe_formats[held->format].linear;
    return true;
}

static bool gather_draw_buffers(struct st_context *ctx, struct framebuffer *framebuffer,
                                struct pipe_framebuffer *pipe)
{
    framebuffer->front_and_back = false;
    for (unsigned i = 0; i < ST_MAX_DRAW_BUFFERS; i++) {
        unsigned points = framebuffer_buffer_points(framebuffer, framebuffer->draw_buffers[i]);
        unsigned slot = i;
        /* Only glDrawBuffer selects two, and it leaves the later draw buffers empty. */
        FOR_EACH_BIT (point, points) {
            if (!framebuffer_surface(ctx, framebuffer, point, &pipe->color[slot++]))
                return false;
        }
        framebuffer->front_and_back |= slot > i + 1;
        if (framebuffer->drawable && (points & BIT(ST_BUFFER_FRONT)))
            ctx->framebuffer.front_drawn = true;
    }
    return true;
}

bool framebuffer_prepare_draw(struct st_context *ctx)
{
    struct framebuffer *framebuffer = ctx->framebuffer.draw;
    if (!framebuffer_check_complete(ctx, framebuffer))
        return false;

    struct pipe_framebuffer pipe = {framebuffer->width, framebuffer->height, framebuffer->layers,
                                    MAX(framebuffer->visual.samples, 1)};
    if (!gather_draw_buffers(ctx, framebuffer, &pipe) ||
        !framebuffer_surface(ctx, framebuffer, ATTACHMENT_DEPTH, &pipe.depth) ||
        !framebuffer_surface(ctx, framebuffer, ATTACHMENT_STENCIL, &pipe.stencil))
        return false;

    framebuffer->drawn_since_capture = true;
    if (memcmp(&pipe, &ctx->pipe_state.framebuffer, sizeof pipe) != 0)
        ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
    /* An equal address may be a new image, so the driver is told whenever anything was touched. */
    if (ctx->dirty & ST_DIRTY_FRAMEBUFFER) {
        ctx->pipe_state.framebuffer = pipe;
        ctx->pipe_state.dirty |= PIPE_DIRTY_FRAMEBUFFER;
    }
    return true;
}

bool framebuffer_draw_bounds(const struct st_context *ctx, struct pipe_rect *bounds)
{
    const struct framebuffer *framebuffer = ctx->framebuffer.draw;
    const GLint *box = ctx->transform.scissors[0];

    *bounds = (struct pipe_rect){0, 0, framebuffer->width, framebuffer->height};
    struct pipe_rect scissor = ctx->transform.scissor_enables & 1
                                   ? rect_from_size(box[0], box[1], box[2], box[3])
                                   : *bounds;
    return rect_clip(bounds, &scissor);
}

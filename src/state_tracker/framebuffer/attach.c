/* Attaches images to framebuffer objects, and invalidates attachments. */
#include "framebuffer/objects.h"
#include "texture/target.h"

enum { NAMED_COLOR_ATTACHMENTS = 32 };

void framebuffer_attach(struct framebuffer *framebuffer, unsigned point,
                        const struct attachment *attachment)
{
    struct attachment old = framebuffer->attachments[point];
    st_retain(attachment->renderbuffer);
    st_retain(attachment->texture);
    framebuffer->attachments[point] = *attachment;
    st_release(old.renderbuffer);
    st_release(old.texture);
}

static void detach_from(struct st_context *ctx, struct framebuffer *framebuffer, const void *object)
{
    for (unsigned point = 0; point < ATTACHMENT_COUNT; point++) {
        const struct attachment *attachment = &framebuffer->attachments[point];
        if (attachment->renderbuffer == object || attachment->texture == object) {
            framebuffer_attach(framebuffer, point, &(struct attachment){0});
            framebuffer_update(ctx, framebuffer); /* lets go of the memory */
        }
    }
}

void framebuffer_detach_object(struct st_context *ctx, const void *object)
{
    detach_from(ctx, ctx->framebuffer.draw, object);
    detach_from(ctx, ctx->framebuffer.read, object);
}

void framebuffer_detach_texture(struct st_context *ctx, struct st_texture *texture)
{
    framebuffer_detach_object(ctx, texture);
}

unsigned framebuffer_attachment_points(struct st_context *ctx, GLenum attachment)
{
    bool modern = st_version_at_least(ctx, 10, 30);
    GLenum color = attachment - GL_COLOR_ATTACHMENT0;

    if (color < MAX_COLOR_ATTACHMENTS)
        return BIT(color);
    if (attachment == GL_DEPTH_ATTACHMENT)
        return BIT(ATTACHMENT_DEPTH);
    if (attachment == GL_STENCIL_ATTACHMENT)
        return BIT(ATTACHMENT_STENCIL);
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT && modern)
        return BIT(ATTACHMENT_DEPTH) | BIT(ATTACHMENT_STENCIL);

    if (color < NAMED_COLOR_ATTACHMENTS && modern)
        st_error(ctx, GL_INVALID_OPERATION, "there are only %d colour attachments",
                 MAX_COLOR_ATTACHMENTS);
    else
        st_error_enum(ctx, "attachment", attachment);
    return 0;
}

/* Where a command attaches. */
struct site {
    struct framebuffer *framebuffer;
    unsigned points;
};

static bool find_site(struct st_context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                      struct site *site)
{
    site->framebuffer = framebuffer_object_only(ctx, framebuffer);
    site->points = site->framebuffer ? framebuffer_attachment_points(ctx, attachment) : 0;
    return site->points;
}

static void attach_at(struct st_context *ctx, const struct site *site,
                      const struct attachment *attachment)
{
    FOR_EACH_BIT (point, site->points)
        framebuffer_attach(site->framebuffer, point, attachment);
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

static void attach_renderbuffer(struct st_context *ctx, struct framebuffer *framebuffer,
                                GLenum attachment, GLenum target, GLuint name)
{
    struct site site;
    if (target != GL_RENDERBUFFER) {
        st_error_enum(ctx, "renderbuffer target", target);
        return;
    }
    if (!find_site(ctx, framebuffer, attachment, &site))
        return;
    struct renderbuffer *buffer = name ? renderbuffer_acquire(ctx, name) : NULL;
    if (buffer || !name)
        attach_at(ctx, &site, &(struct attachment){.renderbuffer = buffer});
    st_release(buffer);
}

void gl_FramebufferRenderbuffer(struct st_context *ctx, GLenum target, GLenum attachment,
                                GLenum renderbuffertarget, GLuint renderbuffer)
{
    attach_renderbuffer(ctx, framebuffer_for_target(ctx, target), attachment, renderbuffertarget,
                        renderbuffer);
}

void gl_NamedFramebufferRenderbuffer(struct st_context *ctx, GLuint framebuffer, GLenum attachment,
                                     GLenum renderbuffertarget, GLuint renderbuffer)
{
    attach_renderbuffer(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), attachment,
                        renderbuffertarget, renderbuffer);
}

/* What differs between the glFramebufferTexture* commands. */
struct texture_choice {
    GLuint name;
    unsigned targets; /* the mask of those that the texture may have */
    GLint level, face, layer;
    bool all_layers;
};

enum {
    LAYER_TARGETS = BIT(IR_TARGET_3D) | BIT(IR_TARGET_1D_ARRAY) | BIT(IR_TARGET_2D_ARRAY) |
                    BIT(IR_TARGET_CUBE_ARRAY) | BIT(IR_TARGET_2D_MS_ARRAY),
};

static bool check_texture_choice(struct st_context *ctx, enum ir_texture_target target,
                                 const struct texture_choice *choice)
{
    if (!(choice->targets & BIT(target))) {
        st_error(ctx, GL_INVALID_OPERATION, "texture %u has a target that does not suit this call",
                 choice->name);
        return false;
    }
    if ((GLuint)choice->level >= st_texture_max_levels(target)) {
        st_error(ctx, GL_INVALID_VALUE, "the texture cannot have a level %d", choice->level);
        return false;
    }
    if (choice->layer && (GLuint)choice->layer >= st_texture_max_layers(target)) {
        st_error(ctx, GL_INVALID_VALUE, "the texture cannot have a layer %d", choice->layer);
        return false;
    }
    return true;
}

static void attach_texture(struct st_context *ctx, struct framebuffer *framebuffer,
                           GLenum attachment, const struct texture_choice *choice)
{
    struct site site;
    if (!find_site(ctx, framebuffer, attachment, &site))
        return;
    if (!choice->name) {
        attach_at(ctx, &site, &(struct attachment){0});
        return;
    }

    struct st_texture *texture = st_names_acquire(&ctx->shared->textures, choice->name);
    if (!texture) {
        st_error(ctx, choice->all_layers ? GL_INVALID_VALUE : GL_INVALID_OPERATION,
                 "there is no texture %u", choice->name);
        return;
    }
    enum ir_texture_target kind = st_texture_target(texture);
    if (check_texture_choice(ctx, kind, choice)) {
        bool layered = choice->all_layers && (BIT(kind) & (LAYER_TARGETS | BIT(IR_TARGET_CUBE)));
        struct attachment chosen = {NULL,         texture,       choice->level,
                                    choice->face, choice->layer, layered};
        if (kind == IR_TARGET_CUBE && choice->layer)
            SWAP(chosen.face, chosen.layer);
        attach_at(ctx, &site, &chosen);
    }
    st_release(texture);
}

/* `targets` are those of the command, and `arrays` those whose first layer it takes leniently. */
static void attach_texture_image(struct st_context *ctx, GLenum target, GLenum attachment,
                                 GLenum textarget, unsigned targets, unsigned arrays,
                                 struct texture_choice choice)
{
    struct parsed_target parsed;
    if (choice.name && target_parse(ctx, textarget, TARGETS_ALL | TARGETS_BY_FACE, &parsed)) {
        choice.targets = BIT(parsed.target) & (targets | arrays);
        choice.face = (GLint)parsed.face;
    } else if (choice.name && textarget != GL_TEXTURE_CUBE_MAP) {
        st_error_enum(ctx, "texture target", textarget);
        return;
    }
    if (!(choice.targets & arrays) ||
        st_tolerate(ctx, LENIENCY_ARRAY_AS_TEXTARGET, GL_INVALID_OPERATION))
        attach_texture(ctx, framebuffer_for_target(ctx, target), attachment, &choice);
}

void gl_FramebufferTexture1D(struct st_context *ctx, GLenum target, GLenum attachment,
                             GLenum textarget, GLuint texture, GLint level)
{
    attach_texture_image(ctx, target, attachment, textarget, BIT(IR_TARGET_1D),
                         BIT(IR_TARGET_1D_ARRAY), (struct texture_choice){texture, .level = level});
}

void gl_FramebufferTexture2D(struct st_context *ctx, GLenum target, GLenum attachment,
                             GLenum textarget, GLuint texture, GLint level)
{
    unsigned targets =
        BIT(IR_TARGET_2D) | BIT(IR_TARGET_CUBE) | BIT(IR_TARGET_RECT) | BIT(IR_TARGET_2D_MS);
    attach_texture_image(ctx, target, attachment, textarget, targets,
                         BIT(IR_TARGET_2D_ARRAY) | BIT(IR_TARGET_2D_MS_ARRAY),
                         (struct texture_choice){texture, .level = level});
}

void gl_FramebufferTexture3D(struct st_context *ctx, GLenum target, GLenum attachment,
                             GLenum textarget, GLuint texture, GLint level, GLint zoffset)
{
    attach_texture_image(ctx, target, attachment, textarget, BIT(IR_TARGET_3D), 0,
                         (struct texture_choice){texture, .level = level, .layer = zoffset});
}

static void attach_layer(struct st_context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                         GLuint texture, GLint level, GLint layer)
{
    unsigned cubes = ST_HAS(ctx, ARB_direct_state_access) ? BIT(IR_TARGET_CUBE) : 0;
    attach_texture(ctx, framebuffer, attachment,
                   &(struct texture_choice){texture, LAYER_TARGETS | cubes, level, .layer = layer});
}

void gl_FramebufferTextureLayer(struct st_context *ctx, GLenum target, GLenum attachment,
                                GLuint texture, GLint level, GLint layer)
{
    attach_layer(ctx, framebuffer_for_target(ctx, target), attachment, texture, level, layer);
}

void gl_NamedFramebufferTextureLayer(struct st_context *ctx, GLuint framebuffer, GLenum attachment,
                                     GLuint texture, GLint level, GLint layer)
{
    attach_layer(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), attachment, texture,
                 level, layer);
}

void gl_FramebufferTexture(struct st_context *ctx, GLenum target, GLenum attachment, GLuint texture,
                           GLint level)
{
    attach_texture(
        ctx, framebuffer_for_target(ctx, target), attachment,
        &(struct texture_choice){texture, TARGETS_WITH_IMAGES, level, .all_layers = true});
}

void gl_NamedFramebufferTexture(struct st_context *ctx, GLuint framebuffer, GLenum attachment,
                                GLuint texture, GLint level)
{
    attach_texture(
        ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), attachment,
        &(struct texture_choice){texture, TARGETS_WITH_IMAGES, level, .all_layers = true});
}

static bool names_default_buffer(const struct st_context *ctx, GLenum name)
{
    if (name == GL_COLOR || name == GL_DEPTH || name == GL_STENCIL)
        return true;
    if (name >= GL_FRONT_LEFT && name <= GL_BACK_RIGHT)
        return !st_is_es(ctx);
    return st_is_compat(ctx) && (name == GL_ACCUM || (name >= GL_AUX0 && name <= GL_AUX3));
}

/* Invalidated contents are undefined, and keeping them is what gives the same picture everywhere;
 * so these commands only check their arguments. */
static void invalidate(struct st_context *ctx, const struct framebuffer *framebuffer, GLsizei count,
                       const GLenum *attachments, GLsizei width, GLsizei height)
{
    if (!framebuffer)
        return;
    if (count < 0 || width < 0 || height < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the count or the size is negative");
        return;
    }
    for (GLsizei i = 0; i < count; i++) {
        if (!framebuffer_is_default(framebuffer)) {
            if (!framebuffer_attachment_points(ctx, attachments[i]))
                return;
        } else if (!names_default_buffer(ctx, attachments[i])) {
            st_error_enum(ctx, "buffer of the default framebuffer", attachments[i]);
            return;
        }
    }
}

void gl_InvalidateSubFramebuffer(struct st_context *ctx, GLenum target, GLsizei numAttachments,
                                 const GLenum *attachments, GLint x, GLint y, GLsizei width,
                                 GLsizei height)
{
    invalidate(ctx, framebuffer_for_target(ctx, target), numAttachments, attachments, width,
               height);
}

void gl_InvalidateFramebuffer(struct st_context *ctx, GLenum target, GLsizei numAttachments,
                              const GLenum *attachments)
{
    invalidate(ctx, framebuffer_for_target(ctx, target), numAttachments, attachments, 0, 0);
}

void gl_InvalidateNamedFramebufferSubData(struct st_context *ctx, GLuint framebuffer,
                                          GLsizei numAttachments, const GLenum *attachments,
                                          GLint x, GLint y, GLsizei width, GLsizei height)
{
    invalidate(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), numAttachments,
               attachments, width, height);
}

void gl_InvalidateNamedFramebufferData(struct st_context *ctx, GLuint framebuffer,
                                       GLsizei numAttachments, const GLenum *attachments)
{
    invalidate(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), numAttachments,
               attachments, 0, 0);
}

void gl_DiscardFramebufferEXT(struct st_context *ctx, GLenum target, GLsizei numAttachments,
                              const GLenum *attachments)
{
    if (target == GL_FRAMEBUFFER)
        gl_InvalidateFramebuffer(ctx, target, numAttachments, attachments);
    else
        st_error_enum(ctx, "target", target);
}

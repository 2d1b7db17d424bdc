/* glGetFramebufferAttachmentParameteriv. */
#include "framebuffer/drawable.h"
#include "framebuffer/objects.h"

/* The attachment that is asked about. */
struct subject {
    const struct attachment *attachment;
    const struct attached_image *image;
    unsigned points;
    GLenum type; /* GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE */
    bool index_mode;
};

/* -1 after raising the error. */
static int default_points(struct st_context *ctx, const struct framebuffer *framebuffer,
                          GLenum attachment)
{
    if (!st_version_at_least(ctx, 10, 30)) {
        st_error(ctx, GL_INVALID_OPERATION, "the default framebuffer is bound");
        return -1;
    }
    if (attachment == GL_DEPTH)
        return BIT(ATTACHMENT_DEPTH);
    if (attachment == GL_STENCIL)
        return BIT(ATTACHMENT_STENCIL);
    if (attachment == GL_BACK && st_version_at_least(ctx, 45, 30))
        return framebuffer_buffer_points(framebuffer, GL_BACK);
    if (!st_is_es(ctx) && attachment == GL_BACK_LEFT && framebuffer->drawable &&
        !drawable_visual(framebuffer->drawable)->double_buffered && !ctx->desc.visual)
        return BIT(ST_BUFFER_FRONT);
    if (!st_is_es(ctx) && (attachment == GL_FRONT_LEFT || attachment == GL_BACK_LEFT))
        return BIT(attachment == GL_FRONT_LEFT ? ST_BUFFER_FRONT : ST_BUFFER_BACK);
    if (!st_is_es(ctx) && (attachment == GL_FRONT_RIGHT || attachment == GL_BACK_RIGHT))
        return 0;
    if (st_is_compat(ctx) && attachment >= GL_AUX0 && attachment <= GL_AUX3)
        return 0;
    st_error(ctx, st_is_es(ctx) ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
             "the default framebuffer has no %s", st_enum_name(attachment));
    return -1;
}

static bool find_subject(struct st_context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                         struct subject *subject)
{
    bool is_default = framebuffer_is_default(framebuffer);
    int points = is_default ? default_points(ctx, framebuffer, attachment)
                            : (int)framebuffer_attachment_points(ctx, attachment);
    if (points < (is_default ? 0 : 1))
        return false;

    framebuffer_update(ctx, framebuffer);
    unsigned point = points ? __builtin_ctz(points) : 0;
    const struct attachment *first = &framebuffer->attachments[point];
    *subject = (struct subject){first, &framebuffer->images[point], points, GL_NONE,
                                framebuffer->visual.index_mode};
    if (is_default && points && subject->image->surface.format)
        subject->type = GL_FRAMEBUFFER_DEFAULT;
    else if (first->renderbuffer || first->texture)
        subject->type = first->texture ? GL_TEXTURE : GL_RENDERBUFFER;

    const struct attachment *stencil = &framebuffer->attachments[ATTACHMENT_STENCIL];
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT &&
        (first->renderbuffer != stencil->renderbuffer || first->texture != stencil->texture)) {
        st_error(ctx, GL_INVALID_OPERATION, "the depth and stencil attachments differ");
        return false;
    }
    return true;
}

/* Components 0 to 5 are red, green, blue, alpha, depth and stencil. */
static GLint component_bits(const struct subject *subject, unsigned component)
{
    static const GLenum names[] = {GL_RED,   GL_GREEN,           GL_BLUE,
                                   GL_ALPHA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX};
    const struct attached_image *image = subject->image;
    if (image->format)
        return st_format_component_bits(image->format, names[component]);

    enum pipe_format format = image->surface.format;
    bool color = !pipe_formats[format].has_depth && !pipe_formats[format].has_stencil;
    if (!format || color != (component < 4) || (color && subject->index_mode))
        return 0;
    return pipe_format_component_bits(format, component % 4);
}

static GLenum component_type(const struct st_context *ctx, const struct subject *subject)
{
    const struct attached_image *image = subject->image;
    if (!image->surface.format)
        return GL_NONE;
    if (subject->points == BIT(ATTACHMENT_STENCIL))
        return st_is_compat(ctx) ? GL_INDEX : GL_UNSIGNED_INT;
    if (image->format)
        return st_format_component_type(image->format);
    if (subject->index_mode && subject->points < BIT(MAX_COLOR_ATTACHMENTS))
        return GL_INDEX;
    bool floats = pipe_formats[image->surface.format].type == PIPE_CHANNEL_FLOAT;
    return floats ? GL_FLOAT : GL_UNSIGNED_NORMALIZED;
}

/* The functions below return the error to raise, and write the value only if there is none. */

static GLenum query_format(const struct st_context *ctx, const struct subject *subject,
                           GLenum pname, GLint *value)
{
    bool encoding = pname == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING;
    if (!st_version_at_least(ctx, 10, 30) && !encoding &&
        pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        return GL_INVALID_ENUM;

    if (encoding)
        *value = pipe_formats[subject->image->surface.format].srgb ? GL_SRGB : GL_LINEAR;
    else if (pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        *value = component_bits(subject, pname - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
    else if (subject->points & (subject->points - 1))
        return GL_INVALID_OPERATION; /* depth and stencil have no type in common */
    else
        *value = component_type(ctx, subject);
    return GL_NO_ERROR;
}

static GLenum query_texture(const struct st_context *ctx, const struct attachment *attachment,
                            GLenum pname, GLint *value)
{
    if (!attachment->texture)
        return GL_INVALID_ENUM;

    bool has_face = st_texture_target(attachment->texture) == IR_TARGET_CUBE;
    if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL)
        *value = attachment->level;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE)
        *value = has_face ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment->face : 0;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER)
        *value = attachment->layer;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_LAYERED && st_version_at_least(ctx, 32, 32))
        *value = attachment->layered;
    else
        return GL_INVALID_ENUM;
    return GL_NO_ERROR;
}

static GLenum query(const struct st_context *ctx, const struct subject *subject, GLenum pname,
                    GLint *value)
{
    const struct attachment *attachment = subject->attachment;
    bool modern = st_version_at_least(ctx, 10, 30);
    bool about_format = pname >= GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING &&
                        pname <= GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE;

    if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
        *value = subject->type;
        return GL_NO_ERROR;
    }
    if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) {
        const struct st_object *object =
            attachment->texture ? (void *)attachment->texture : (void *)attachment->renderbuffer;
        if (subject->type == GL_FRAMEBUFFER_DEFAULT || (!object && !modern))
            return GL_INVALID_ENUM;
        *value = object ? object->name : 0;
        return GL_NO_ERROR;
    }
    if (subject->type == GL_NONE) {
        bool known = about_format || pname == GL_FRAMEBUFFER_ATTACHMENT_LAYERED ||
                     (pname >= GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL &&
                      pname <= GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER);
        return modern && known ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
    }
    return about_format ? query_format(ctx, subject, pname, value)
                        : query_texture(ctx, attachment, pname, value);
}

static void get(struct st_context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                GLenum pname, GLint *params)
{
    struct subject subject;
    if (!framebuffer || !find_subject(ctx, framebuffer, attachment, &subject))
        return;

    GLenum error = query(ctx, &subject, pname, params);
    if (error)
        st_error(ctx, error, "%s, whose type is %s, has no %s", st_enum_name(attachment),
                 subject.type ? st_enum_name(subject.type) : "GL_NONE", st_enum_name(pname));
}

void gl_GetFramebufferAttachmentParameteriv(struct st_context *ctx, GLenum target,
                                            GLenum attachment, GLenum pname, GLint *params)
{
    get(ctx, framebuffer_for_target(ctx, target), attachment, pname, params);
}

void gl_GetNamedFramebufferAttachmentParameteriv(struct st_context *ctx, GLuint framebuffer,
                                                 GLenum attachment, GLenum pname, GLint *params)
{
    get(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), attachment, pname, params);
}

/* The parameters of framebuffers, which size those that have no attachments. */
#include "framebuffer/objects.h"

struct parameter {
    GLenum name;
    GLint limit; /* 0 for a boolean */
    size_t offset;
};

#define AT(member) offsetof(struct framebuffer, defaults.member)

static const struct parameter parameters[] = {
    {GL_FRAMEBUFFER_DEFAULT_WIDTH, PIPE_MAX_TEXTURE_SIZE, AT(width)},
    {GL_FRAMEBUFFER_DEFAULT_HEIGHT, PIPE_MAX_TEXTURE_SIZE, AT(height)},
    {GL_FRAMEBUFFER_DEFAULT_LAYERS, MAX_FRAMEBUFFER_LAYERS, AT(layers)},
    {GL_FRAMEBUFFER_DEFAULT_SAMPLES, PIPE_MAX_SAMPLES, AT(samples)},
    {GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS, 0, AT(fixed_sample_locations)},
};

static const struct parameter *find(struct st_context *ctx, GLenum name)
{
    bool offered = name != GL_FRAMEBUFFER_DEFAULT_LAYERS || st_version_at_least(ctx, 10, 32);
    for (size_t i = 0; offered && i < ARRAY_SIZE(parameters); i++) {
        if (parameters[i].name == name)
            return &parameters[i];
    }
    st_error_enum(ctx, "framebuffer parameter", name);
    return NULL;
}

static GLint *place(struct framebuffer *framebuffer, const struct parameter *parameter)
{
    return (GLint *)((char *)framebuffer + parameter->offset);
}

static void set(struct st_context *ctx, struct framebuffer *framebuffer, GLenum name, GLint value)
{
    const struct parameter *parameter = framebuffer ? find(ctx, name) : NULL;
    if (!parameter || !framebuffer_object_only(ctx, framebuffer))
        return;
    if (parameter->limit && (value < 0 || value > parameter->limit)) {
        st_error(ctx, GL_INVALID_VALUE, "%s is from 0 to %d, not %d", st_enum_name(name),
                 parameter->limit, value);
        return;
    }
    *place(framebuffer, parameter) = parameter->limit ? value : value != 0;
    ctx->dirty |= ST_DIRTY_FRAMEBUFFER;
}

/* OpenGL 4.5 added these, which every framebuffer has. */
static bool describes_visual(const struct st_context *ctx, GLenum name)
{
    return ST_HAS(ctx, ARB_direct_state_access) &&
           (name == GL_DOUBLEBUFFER || name == GL_STEREO || name == GL_SAMPLES ||
            name == GL_SAMPLE_BUFFERS || name == GL_IMPLEMENTATION_COLOR_READ_FORMAT ||
            name == GL_IMPLEMENTATION_COLOR_READ_TYPE);
}

static void get(struct st_context *ctx, struct framebuffer *framebuffer, GLenum name, GLint *value)
{
    if (!framebuffer || !value)
        return;
    if (describes_visual(ctx, name)) {
        framebuffer_visual_value(ctx, framebuffer, name, value);
        return;
    }
    const struct parameter *parameter = find(ctx, name);
    if (parameter && framebuffer_is_default(framebuffer))
        st_error(ctx, GL_INVALID_OPERATION, "the default framebuffer has no %s",
                 st_enum_name(name));
    else if (parameter)
        *value = *place(framebuffer, parameter);
}

void gl_FramebufferParameteri(struct st_context *ctx, GLenum target, GLenum pname, GLint param)
{
    set(ctx, framebuffer_for_target(ctx, target), pname, param);
}

void gl_NamedFramebufferParameteri(struct st_context *ctx, GLuint framebuffer, GLenum pname,
                                   GLint param)
{
    set(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), pname, param);
}

void gl_GetFramebufferParameteriv(struct st_context *ctx, GLenum target, GLenum pname,
                                  GLint *params)
{
    get(ctx, framebuffer_for_target(ctx, target), pname, params);
}

void gl_GetNamedFramebufferParameteriv(struct st_context *ctx, GLuint framebuffer, GLenum pname,
                                       GLint *param)
{
    get(ctx, framebuffer_for_name(ctx, framebuffer, GL_FRAMEBUFFER), pname, param);
}

/* The one table of GL internal formats, for textures and renderbuffers.
 *
 * A row's pipe format reads as its base format does: missing components are 0 or 1, and luminance
 * and intensity are spread. So nothing above the driver has to swizzle for a base format. */
#pragma once

#include "core/base.h"

enum st_format_flag {
    ST_FORMAT_UNSIZED = BIT(0), /* a base format, a count of components, or generic compression */
    ST_FORMAT_GENERIC_COMPRESSED = BIT(1), /* stored uncompressed */
    ST_FORMAT_LEGACY = BIT(2),             /* not in the core profile */
    ST_FORMAT_BUFFER = BIT(3),             /* buffer textures may have it */
    ST_FORMAT_NOT_RENDERABLE = BIT(4),     /* in desktop OpenGL */
    ST_FORMAT_ES2 = BIT(5),                /* OpenGL ES has it, with Indium's extensions to 2.0 */
    ST_FORMAT_ES3 = BIT(6),                /* OpenGL ES has it from 3.0 */
    ST_FORMAT_ES_ONLY = BIT(7),
    ST_FORMAT_ES_RENDERABLE = BIT(8),
    ST_FORMAT_NO_CLASS = BIT(9),              /* its bits cannot be read as another format's */
    ST_FORMAT_ES_NORM16 = BIT(10),            /* OpenGL ES has it with EXT_texture_norm16 */
    ST_FORMAT_ES_SIGNED_RENDERABLE = BIT(11), /* with EXT_render_snorm */
};

struct st_internal_format {
    GLenum name;
    GLenum base;           /* GL_RGB, GL_LUMINANCE_ALPHA, GL_DEPTH_STENCIL...; never *_INTEGER */
    enum pipe_format pipe; /* may be compressed: see st_format_storage */
    uint16_t flags;        /* enum st_format_flag */
};

/* The row for `name` in any API, or NULL. */
const struct st_internal_format *st_internal_format(GLenum name);
/* The row for an image in the window system's memory, or NULL if none may be laid out so. */
const struct st_internal_format *st_imported_format(enum pipe_format pipe);
/* The row for `name`, if the context's API has it; otherwise NULL. */
const struct st_internal_format *st_find_internal_format(const struct st_context *ctx, GLenum name);
/* Whether it may be a colour, depth or stencil attachment, as its base format says. */
bool st_format_is_renderable(const struct st_context *ctx, const struct st_internal_format *format);
/* The same for a command that asks for a render target, which generic compression cannot be. */
bool st_format_names_target(const struct st_context *ctx, const struct st_internal_format *format);
bool st_format_suits_renderbuffers(const struct st_context *ctx,
                                   const struct st_internal_format *format);
bool st_format_is_filterable(const struct st_context *ctx, const struct st_internal_format *format);
/* Whether uncompressed pixels can be turned into it. */
bool st_format_is_encodable(const struct st_internal_format *format);
/* The size of a colour component (0 is red) that the format's name asks for, if it has one; what is
 * stored may be larger. */
unsigned st_format_nominal_bits(const struct st_internal_format *format, unsigned component);
/* What GL_*_RED_SIZE and its like report. `component` is GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA,
 * GL_LUMINANCE, GL_INTENSITY, GL_DEPTH_COMPONENT or GL_STENCIL_INDEX. */
GLint st_format_component_bits(const struct st_internal_format *format, GLenum component);
/* GL_UNSIGNED_NORMALIZED, GL_SIGNED_NORMALIZED, GL_FLOAT, GL_INT or GL_UNSIGNED_INT. */
GLenum st_format_component_type(const struct st_internal_format *format);

enum { ST_MAX_COMPRESSED = 64 };

/* GL_COMPRESSED_TEXTURE_FORMATS. Returns how many there are. */
unsigned st_list_compressed_formats(const struct st_context *ctx, GLenum names[ST_MAX_COMPRESSED]);

/* The sample count that a request for up to PIPE_MAX_SAMPLES gets. */
static inline unsigned st_round_samples(GLsizei samples)
{
    return samples <= 0 ? 0 : samples <= 2 ? 2 : samples <= 4 ? 4 : PIPE_MAX_SAMPLES;
}
/* The most that a renderable format may have. */
GLint st_format_max_samples(const struct st_context *ctx, const struct st_internal_format *format);

/* The format of the resource that holds the texels. */
static inline enum pipe_format st_format_storage(const struct st_internal_format *format)
{
    return pipe_formats[format->pipe].decoded;
}

static inline bool st_format_is_compressed(const struct st_internal_format *format)
{
    return pipe_formats[format->pipe].layout == PIPE_LAYOUT_COMPRESSED;
}

static inline bool st_format_is_color(const struct st_internal_format *format)
{
    return !pipe_formats[format->pipe].has_depth && !pipe_formats[format->pipe].has_stencil;
}

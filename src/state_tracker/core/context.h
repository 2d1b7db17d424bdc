/* The GL context, and the convention for entry points.
 *
 * glName is implemented by defining gl_Name(struct st_context *ctx, ...) at the start of a line, in
 * any source of the state tracker. gl_api.h declares them all, and the generator does the rest:
 * aliases, type variants, availability, display lists and the error between glBegin and glEnd.
 * An entry point runs in Indium's floating-point mode, with no vertices pending, unless the
 * generator's rules.py makes it an exception. */
#pragma once

#include "core/base.h"
#include "core/debug.h"
#include "draw/draw_state.h"
#include "fixed_function/fixed_function_state.h"
#include "framebuffer/framebuffer_state.h"
#include "list/list.h"
#include "pipeline/fragment_ops.h"
#include "pipeline/rasterization.h"
#include "pipeline/transform.h"
#include "program/program_state.h"
#include "query/query.h"
#include "storage/storage_state.h"
#include "texture/texture_state.h"
#include "transfer/pixel_state.h"
#include "vertex/vertex_state.h"

/* What the contexts of one share group have in common. */
struct st_shared {
    atomic_uint references;
    pthread_mutex_t lock; /* for whatever has no lock of its own; never held with another */
    struct st_names buffers, textures, samplers, renderbuffers, lists, syncs;
    struct st_names programs; /* shaders and programs */
    struct st_names arb_programs;
    _Atomic uint64_t buffer_epoch; /* see vertex/buffer_object.h */
    atomic_bool reset;             /* all its contexts are lost, once they notice */
    struct st_texture_shared texture;
    struct st_program_shared program;
};

struct st_hints {
    GLenum perspective_correction, point_smooth, line_smooth, polygon_smooth, fog;
    GLenum generate_mipmap, texture_compression, fragment_shader_derivative;
};

struct st_context {
    uint64_t dirty; /* ST_DIRTY_* */
    /* Vertices of finished glBegin/glEnd pairs wait to be drawn; see st_flush_vertices. */
    bool vertices_pending;
    bool inside_begin_end; /* see st_set_begin_end */
    const char *function;  /* the running command, for messages */
    struct st_vertex_state vertex;

    enum st_api api;
    unsigned version; /* 10 * major + minor */
    bool extensions[ST_EXTENSION_COUNT];
    struct st_context_desc desc; /* as asked for, without `share`; `visual` is NULL or &visual */
    struct st_visual visual;
    struct st_shared *shared;
    struct st_names vertex_arrays, framebuffers, transform_feedbacks, queries;
    const struct st_image *(*lookup_image)(void *handle); /* may be NULL */

    const struct pipe_screen *screen;
    struct pipe_context *pipe;
    struct pipe_draw_state pipe_state;

    GLenum error;
    unsigned error_count;    /* of all that were ever raised */
    unsigned active_texture; /* from 0 */
    struct st_hints hints;
    struct st_debug_state debug;
    struct st_transform_state transform;
    struct st_point_state point;
    struct st_line_state line;
    struct st_polygon_state polygon;
    struct st_rasterization_state rasterization;
    struct st_color_state color;
    struct st_depth_state depth;
    struct st_stencil_state stencil;
    struct st_multisample_state multisample;
    struct st_list_state list;
    struct st_query_state query;

    struct st_draw_state draw;
    struct st_fixed_function_state fixed;
    struct st_texture_state texture;
    struct st_framebuffer_state framebuffer;
    struct st_pixel_state pixel;
    struct st_program_state program;
    struct st_storage_state storage;

    struct st_context_core *core; /* private to context/ */
};

#define ST_HAS(ctx, extension) ((ctx)->extensions[ST_##extension])

/* Assigns to a member of the context, and sets dirty bits if that changes it. */
#define ST_SET(ctx, member, value, dirty_bits)                      \
    do {                                                            \
        __typeof__((ctx)->member) value_ = (value);                 \
        (ctx)->dirty |= (ctx)->member != value_ ? (dirty_bits) : 0; \
        (ctx)->member = value_;                                     \
    } while (0)

static inline bool st_is_es(const struct st_context *ctx)
{
    return ctx->api >= ST_API_ES1;
}

static inline bool st_is_compat(const struct st_context *ctx)
{
    return ctx->api == ST_API_COMPAT;
}

/* Whether this is at least desktop version `gl`, or ES version `es`. 0 means never. */
static inline bool st_version_at_least(const struct st_context *ctx, unsigned gl, unsigned es)
{
    unsigned needed = st_is_es(ctx) ? es : gl;
    return needed && ctx->version >= needed;
}

/* OpenGL 4.2 changed how signed normalized attributes become floats. This goes by the version that
 * the program asked for, so that one written for an earlier version keeps its pictures. */
static inline bool st_snorm_has_exact_zero(const struct st_context *ctx)
{
    return st_is_es(ctx) ? ctx->version >= 30 : MIN(ctx->version, ctx->desc.version) >= 42;
}

/* The highest version of GLSL, or of GLSL ES in an ES context, as in #version. */
unsigned st_glsl_version(const struct st_context *ctx);

/* Installs the dispatch table of the mode that the current context is in. */
void st_select_dispatch(struct st_context *ctx);
/* Enters or leaves the dispatch mode of glBegin. */
void st_set_begin_end(struct st_context *ctx, bool inside);

/* Updates what pipeline/ owns of pipe_state, as far as `dirty` asks: viewport, scissor, rasterizer,
 * blending, depth and stencil. pipe_state.framebuffer must be up to date. */
void st_update_core(struct st_context *ctx);

/* Draws the pending vertices, and clears `vertices_pending`. immediate/ supplies it. */
void st_flush_vertices(struct st_context *ctx);

/* framebuffer/ supplies these three. Binding takes references, checks the drawables against the
 * context's visual and asks for their size; NULL unbinds. A failure changes nothing. */
enum st_status st_bind_drawables(struct st_context *ctx, struct st_drawable *draw,
                                 struct st_drawable *read);
/* Asks the bound drawables for their size, and returns that of the one for drawing, if any. */
bool st_refresh_drawables(struct st_context *ctx, uint32_t *width, uint32_t *height);
/* Called at glFlush and glFinish, after the queued work: shows what the front buffer was given. */
void st_flush_front(struct st_context *ctx);

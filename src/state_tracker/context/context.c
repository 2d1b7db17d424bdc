/* Creates, binds and destroys contexts. */
#include "context/private.h"
#include "framebuffer/capture.h"
#include "framebuffer/drawable.h"
#include "framebuffer/framebuffer.h"
#include "u_fpmode.h"

#include <stdlib.h>

const struct st_subject *const st_subjects[] = {
    &st_core_subject,          &st_debug_subject,    &st_transform_subject,
    &st_rasterization_subject, &st_fragment_subject, &st_list_subject,
    &st_query_subject,         &st_texture_subject,  &st_vertex_subject,
    &st_immediate_subject,     &st_program_subject,  &st_fixed_function_subject,
    &st_framebuffer_subject,   &st_pixel_subject,    &st_painter_subject,
    &st_draw_subject,          &st_storage_subject,
};

enum { FIRST_FORWARD_COMPATIBLE_VERSION = 30 };

const char *st_renderer_name(void)
{
    return swrast_screen()->name;
}

static enum st_status refuse(enum st_status status, const char *action, const char *cause)
{
    debug_log(DEBUG_ERRORS, "cannot %s a context: %s", action, cause);
    return status;
}

/* A forward-compatible context lacks what the core profile lacks. */
static enum st_api effective_api(const struct st_context_desc *desc)
{
    bool stripped = desc->api == ST_API_COMPAT && desc->forward_compatible && desc->version < 32;
    return stripped ? ST_API_CORE : desc->api;
}

static enum st_status check_description(const struct st_context_desc *desc)
{
    static const char *const api_names[] = {"OpenGL (compatibility)", "OpenGL (core)", "OpenGL ES",
                                            "OpenGL ES"};
    if (desc->forward_compatible &&
        (desc->api >= ST_API_ES1 ||
         (desc->api == ST_API_COMPAT && desc->version < FIRST_FORWARD_COMPATIBLE_VERSION)))
        return refuse(ST_BAD_FLAGS, "create", "forward compatibility needs OpenGL 3.0 or later");
    unsigned highest = st_max_version(effective_api(desc));
    if (!highest || desc->version > highest) {
        debug_log(DEBUG_ERRORS, "cannot create a context: %s %u.%u is not offered (highest: %u.%u)",
                  api_names[desc->api], desc->version / 10, desc->version % 10, highest / 10,
                  highest % 10);
        return ST_BAD_VERSION;
    }
    if (desc->no_error && (desc->debug || desc->robust_access))
        return refuse(ST_BAD_MATCH, "create", "no-error excludes debugging and robust access");
    if (desc->share && (desc->share->desc.lose_context_on_reset != desc->lose_context_on_reset ||
                        desc->share->desc.no_error != desc->no_error))
        return refuse(ST_BAD_MATCH, "create",
                      "the shared context differs in its reset strategy or its no-error mode");
    return ST_OK;
}

static bool join_share_group(struct st_context *ctx, struct st_context *other)
{
    ctx->shared = other ? other->shared : calloc(1, sizeof *ctx->shared);
    if (!ctx->shared)
        return false;
    atomic_fetch_add(&ctx->shared->references, 1);
    for (unsigned i = 0; !other && i < ST_SUBJECT_COUNT; i++)
        if (st_subjects[i]->init_shared && !st_subjects[i]->init_shared(ctx))
            return false;
    return true;
}

static void leave_share_group(struct st_context *ctx)
{
    struct st_shared *shared = ctx->shared;
    if (atomic_fetch_sub(&shared->references, 1) != 1)
        return;
    for (unsigned i = ST_SUBJECT_COUNT; i--;)
        if (st_subjects[i]->destroy_shared)
            st_subjects[i]->destroy_shared(ctx);
    struct st_names *tables[] = {&shared->lists,         &shared->syncs,    &shared->programs,
                                 &shared->arb_programs,  &shared->samplers, &shared->textures,
                                 &shared->renderbuffers, &shared->buffers};
    for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
        st_names_clear(tables[i]);
    free(shared);
}

static void free_context(struct st_context *ctx)
{
    if (ctx->shared) {
        ctx->pipe->report = NULL; /* the application's callback may be gone */
        ctx->pipe->flush(ctx->pipe, "context destroyed");
        st_clear_attrib_stacks(ctx);
        for (unsigned i = ST_SUBJECT_COUNT; i--;)
            if (st_subjects[i]->destroy)
                st_subjects[i]->destroy(ctx);
        st_names_clear(&ctx->vertex_arrays);
        st_names_clear(&ctx->framebuffers);
        st_names_clear(&ctx->transform_feedbacks);
        st_names_clear(&ctx->queries);
        leave_share_group(ctx);
    }
    if (ctx->pipe)
        ctx->pipe->destroy(ctx->pipe);
    free(ctx->core->extension_string);
    free(ctx->core);
    free(ctx);
}

static void report_trouble(void *owner, enum pipe_trouble trouble)
{
    struct st_context *ctx = owner;
    switch (trouble) {
    case PIPE_WORK_LOST:
        st_error(ctx, GL_OUT_OF_MEMORY, "some drawing was lost for want of memory");
        break;
    case PIPE_LOOP_CUT_OFF:
        st_report_endless_loop(ctx);
        break;
    case PIPE_COMPILER_LOST:
        st_debug_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_PERFORMANCE,
                         GL_DEBUG_SEVERITY_MEDIUM,
                         "shaders are interpreted, which is slower; INDIUM_DEBUG=errors says why");
        break;
    }
}

static bool init_context(struct st_context *ctx, const struct st_context_desc *desc)
{
    ctx->core->references = 1;
    ctx->api = effective_api(desc);
    ctx->version = st_max_version(ctx->api);
    ctx->desc = *desc;
    ctx->desc.share = NULL;
    if (desc->visual) {
        ctx->visual = *desc->visual;
        ctx->desc.visual = &ctx->visual;
    }
    ctx->function = "";
    ctx->dirty = ST_DIRTY_ALL;
    ctx->pipe_state.dirty = PIPE_DIRTY_ALL;
    ctx->screen = swrast_screen();
    ctx->pipe = ctx->screen->create_context();
    st_init_extensions(ctx);
    st_init_dispatch(ctx);
    st_set_initial_state(ctx);
    if (!ctx->pipe || !join_share_group(ctx, desc->share))
        return false;
    ctx->pipe->report = report_trouble;
    ctx->pipe->owner = ctx;
    for (unsigned i = 0; i < ST_SUBJECT_COUNT; i++)
        if (st_subjects[i]->init && !st_subjects[i]->init(ctx))
            return false;
    return true;
}

static struct st_context *allocate_context(void)
{
    struct st_context *ctx = aligned_alloc(64, ALIGN_UP(sizeof *ctx, 64));
    struct st_context_core *core = calloc(1, sizeof *core);
    if (!ctx || !core) {
        free(ctx);
        free(core);
        return NULL;
    }
    memset(ctx, 0, sizeof *ctx);
    ctx->core = core;
    return ctx;
}

enum st_status st_context_create(const struct st_context_desc *desc, struct st_context **context)
{
    *context = NULL;
    struct st_context_desc wanted = *desc;
    st_override_profile(&wanted);
    enum st_status status = check_description(&wanted);
    if (status != ST_OK)
        return status;

    fpmode mode = fpmode_enter();
    struct st_context *ctx = allocate_context();
    if (ctx && init_context(ctx, &wanted))
        *context = ctx;
    else if (ctx)
        free_context(ctx);
    fpmode_leave(mode);
    return *context ? ST_OK : refuse(ST_NO_MEMORY, "create", "out of memory");
}

void st_context_destroy(struct st_context *context)
{
    if (context && atomic_fetch_sub(&context->core->references, 1) == 1) {
        fpmode mode = fpmode_enter();
        if (context->desc.roams)
            st_bind_drawables(context, NULL, NULL);
        free_context(context);
        fpmode_leave(mode);
    }
}

void st_draw_pending_vertices(struct st_context *ctx)
{
    if (!ctx->vertices_pending || ctx->inside_begin_end)
        return;
    fpmode mode = fpmode_enter();
    st_flush_vertices(ctx);
    fpmode_leave(mode);
}

void st_context_copy(struct st_context *source, struct st_context *destination, unsigned mask)
{
    fpmode mode = fpmode_enter();
    if (source == mapi_thread.context)
        st_draw_pending_vertices(source);
    if (source != destination)
        st_copy_attribs(source, destination, mask);
    fpmode_leave(mode);
}

static void finish(struct st_context *ctx, const char *reason)
{
    st_draw_pending_vertices(ctx);
    ctx->pipe->flush(ctx->pipe, reason);
    st_notice_reset(ctx);
    st_flush_front(ctx);
    drawable_flushed(ctx->framebuffer.default_draw->drawable);
}

/* Queued work advances only while its thread is in the driver, so a flush has to finish it. */
void gl_Flush(struct st_context *ctx)
{
    finish(ctx, "glFlush");
}

void gl_Finish(struct st_context *ctx)
{
    finish(ctx, "glFinish");
    drawable_wait(ctx->framebuffer.default_draw->drawable);
    capture_finish(ctx);
}

void st_finish(void)
{
    if (mapi_thread.context) {
        fpmode mode = fpmode_enter();
        finish(mapi_thread.context, "window system");
        fpmode_leave(mode);
    }
}

/* The first drawable gives the viewport and the scissor box their size. */
static void adopt_drawable_size(struct st_context *ctx)
{
    uint32_t width, height;
    if (ctx->core->had_drawable || !st_refresh_drawables(ctx, &width, &height))
        return;
    ctx->core->had_drawable = true;
    st_fit_viewports(ctx, width, height);
}

static void release_context(struct st_context *ctx)
{
    if (!ctx->desc.roams)
        st_bind_drawables(ctx, NULL, NULL);
    atomic_store(&ctx->core->current, false);
    st_context_destroy(ctx);
}

static enum st_status make_current(struct st_context *ctx, struct st_drawable *draw,
                                   struct st_drawable *read)
{
    struct st_context *previous = mapi_thread.context;
    bool arriving = ctx && ctx != previous;
    if (arriving && atomic_exchange(&ctx->core->current, true) && !ctx->desc.roams)
        return refuse(ST_BAD_ACCESS, "bind", "it is current on another thread");

    bool ours = previous && (previous == ctx || !previous->desc.roams);
    if (ours && previous->desc.no_flush_on_release)
        st_draw_pending_vertices(previous);
    else if (ours)
        finish(previous, "context released");

    enum st_status status = ctx ? st_bind_drawables(ctx, draw, read) : ST_OK;
    if (status != ST_OK) {
        if (arriving)
            atomic_store(&ctx->core->current, false);
        return refuse(status, "bind", "the drawables do not suit it");
    }

    mapi_thread = (struct mapi_thread){&mapi_refusals, ctx};
    if (arriving)
        atomic_fetch_add(&ctx->core->references, 1);
    if (ctx) {
        /* Other contexts may have changed shared objects meanwhile. */
        ctx->dirty = ST_DIRTY_ALL;
        adopt_drawable_size(ctx);
        st_notice_reset(ctx);
        st_select_dispatch(ctx);
    }
    if (previous && previous != ctx)
        release_context(previous);
    return ST_OK;
}

enum st_status st_make_current(struct st_context *context, struct st_drawable *draw,
                               struct st_drawable *read)
{
    fpmode mode = fpmode_enter();
    enum st_status status = make_current(context, draw, read);
    fpmode_leave(mode);
    return status;
}

struct st_context *st_current_context(void)
{
    return mapi_thread.context;
}

void st_context_set_image_lookup(struct st_context *context,
                                 const struct st_image *(*lookup)(void *handle))
{
    context->lookup_image = lookup;
}

void st_update_core(struct st_context *ctx)
{
    uint64_t dirty = ctx->dirty;
    if (dirty & ST_DIRTY_VIEWPORT)
        st_update_viewports(ctx, 1);
    if (dirty & (ST_DIRTY_RASTERIZER | ST_DIRTY_POINT | ST_DIRTY_FRAMEBUFFER))
        st_update_rasterizer(ctx);
    if (dirty & (ST_DIRTY_BLEND | ST_DIRTY_FRAMEBUFFER))
        st_update_blend(ctx);
    if (dirty & ST_DIRTY_DEPTH_STENCIL)
        st_update_depth_stencil(ctx);
}

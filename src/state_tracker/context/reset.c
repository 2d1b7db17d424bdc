/* Graphics resets (KHR_robustness). An endless loop loses a context that asked for that, and all
 * that share with it. A lost context's tables hold nothing but what the extension lets through. */
#include "context/private.h"

static void refuse_but_answer(unsigned slot, bool answers, GLint *out, GLint answer)
{
    mapi_refuse(slot);
    if (answers && out)
        *out = answer;
}

/* These three would keep a program that polls waiting for ever. */
static void lost_get_sync(GLsync sync, GLenum name, GLsizei count, GLsizei *length, GLint *values)
{
    refuse_but_answer(MAPI_GetSynciv, name == GL_SYNC_STATUS && count > 0, values, GL_SIGNALED);
}

static void lost_get_query_object(GLuint query, GLenum name, GLint *value)
{
    refuse_but_answer(MAPI_GetQueryObjectuiv, name == GL_QUERY_RESULT_AVAILABLE, value, GL_TRUE);
}

static GLenum lost_client_wait_sync(GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    mapi_refuse(MAPI_ClientWaitSync);
    return GL_ALREADY_SIGNALED;
}

/* Aliases share a stub, so this finds them too. */
static mapi_proc lost_stub(unsigned slot, mapi_proc stub)
{
    const mapi_proc *stubs = st_run_stubs.slots;
    if (stub == stubs[MAPI_GetError] || stub == stubs[MAPI_GetGraphicsResetStatus])
        return stub;
    if (stub == stubs[MAPI_GetSynciv])
        return (mapi_proc)lost_get_sync;
    if (stub == stubs[MAPI_GetQueryObjectuiv] || stub == stubs[MAPI_GetQueryObjectiv])
        return (mapi_proc)lost_get_query_object;
    if (stub == stubs[MAPI_ClientWaitSync])
        return (mapi_proc)lost_client_wait_sync;
    return mapi_refusals.slots[slot];
}

static void lose_context(struct st_context *ctx, GLenum status)
{
    struct st_context_core *core = ctx->core;
    if (core->lost)
        return;
    core->lost = core->can_compile = true;
    core->reset_status = status;
    for (unsigned slot = 0; slot < MAPI_SLOT_COUNT; slot++)
        core->run[0].slots[slot] = lost_stub(slot, core->run[0].slots[slot]);
    core->run[1] = core->compile[0] = core->compile[1] = core->run[0];
    st_error(ctx, GL_CONTEXT_LOST, "an endless loop has reset the context's share group");
}

void st_report_endless_loop(struct st_context *ctx)
{
    st_report_cut_off(
        ctx,
        "a shader's loop reached the limit on iterations, so its draw or dispatch was abandoned");
    if (!ctx->desc.lose_context_on_reset)
        return;
    ctx->shared->reset = true;
    lose_context(ctx, GL_GUILTY_CONTEXT_RESET);
}

void st_notice_reset(struct st_context *ctx)
{
    if (UNLIKELY(atomic_load_explicit(&ctx->shared->reset, memory_order_relaxed)))
        lose_context(ctx, GL_INNOCENT_CONTEXT_RESET);
}

/* The reset is over by the time that it is reported. */
GLenum gl_GetGraphicsResetStatus(struct st_context *ctx)
{
    st_notice_reset(ctx);
    GLenum status = ctx->core->reset_status;
    ctx->core->reset_status = GL_NO_ERROR;
    return status;
}

GLenum gl_GetError(struct st_context *ctx)
{
    st_notice_reset(ctx);
    GLenum error = ctx->error;
    ctx->error = GL_NO_ERROR;
    return error;
}

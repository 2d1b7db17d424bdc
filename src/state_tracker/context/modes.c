/* Builds a context's dispatch tables, and switches between them. */
#include "context/private.h"

__thread struct mapi_thread mapi_thread
    __attribute__((tls_model("initial-exec"))) = {&mapi_refusals};

static bool offers_command(const struct st_context *ctx, unsigned slot)
{
    const struct mapi_availability *command = &mapi_availability[slot];
    if (command->legacy && ctx->api == ST_API_CORE)
        return false;
    if (st_version_at_least(ctx, command->gl, command->es))
        return true;
    for (unsigned i = 0; i < MAPI_MAX_PROVIDERS && command->extensions[i]; i++)
        if (ctx->extensions[command->extensions[i]])
            return true;
    return false;
}

static void fill_table(const struct st_context *ctx, struct mapi_table *table,
                       const struct mapi_table *stubs)
{
    for (unsigned slot = 0; slot < MAPI_SLOT_COUNT; slot++) {
        bool offered = stubs->slots[slot] && offers_command(ctx, slot);
        table->slots[slot] = (offered ? stubs : &mapi_refusals)->slots[slot];
    }
}

static void copy_slots(struct mapi_table *to, const struct mapi_table *from, const uint16_t *slots)
{
    for (; *slots != MAPI_SLOT_COUNT; slots++)
        to->slots[*slots] = from->slots[*slots];
}

void st_init_dispatch(struct st_context *ctx)
{
    struct mapi_table *run = ctx->core->run;
    fill_table(ctx, &run[false], &st_run_stubs);
    if (st_is_compat(ctx)) {
        run[true] = mapi_refusals;
        copy_slots(&run[true], &run[false], st_begin_end_slots);
    }
}

static void init_compile_tables(struct st_context *ctx)
{
    struct st_context_core *core = ctx->core;
    for (unsigned inside = 0; inside < 2; inside++) {
        fill_table(ctx, &core->compile[inside], &st_compile_stubs);
        copy_slots(&core->compile[inside], &core->run[inside], st_unlistable_slots);
    }
    core->can_compile = true;
}

void st_select_dispatch(struct st_context *ctx)
{
    struct st_context_core *core = ctx->core;
    if (UNLIKELY(ctx->list.compiling && !core->can_compile))
        init_compile_tables(ctx);
    mapi_thread.table = &(ctx->list.compiling ? core->compile : core->run)[ctx->inside_begin_end];
}

void st_set_begin_end(struct st_context *ctx, bool inside)
{
    ctx->inside_begin_end = inside;
    st_select_dispatch(ctx);
}

void mapi_refuse(unsigned slot)
{
    struct st_context *ctx = mapi_thread.context;
    if (!ctx) {
        debug_log(DEBUG_ERRORS, "%s: this thread has no current context", mapi_slot_name(slot));
        return;
    }
    ctx->function = mapi_slot_name(slot);
    if (ctx->core->lost)
        st_error(ctx, GL_CONTEXT_LOST, "the context has been reset; make a new one");
    else if (ctx->core->run[false].slots[slot] == mapi_refusals.slots[slot])
        st_error(ctx, GL_INVALID_OPERATION, "this context does not offer the function");
    else if (ctx->inside_begin_end)
        st_error(ctx, GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
    else
        st_error(ctx, GL_INVALID_OPERATION, "not allowed while a display list is compiled");
}

st_proc st_get_proc_address(const char *name)
{
    int slot = name ? mapi_find_slot(name) : -1;
    return slot < 0 ? NULL : mapi_entry_points.slots[slot];
}

const char *st_proc_name(unsigned index)
{
    return index < MAPI_SLOT_COUNT ? mapi_slot_name(index) : NULL;
}

/* All that the generated stubs and recorders call. */
#pragma once

#include "core/private.h"
#include "core/variants.h"
#include "list/recorders.h"
#include "u_fpmode.h"

static ALWAYS_INLINE fpmode st_enter_without_flush(struct st_context *ctx, const char *function)
{
    ctx->function = function;
    return fpmode_enter();
}

static ALWAYS_INLINE fpmode st_enter(struct st_context *ctx, const char *function)
{
    fpmode saved = fpmode_enter();
    if (UNLIKELY(ctx->vertices_pending))
        st_flush_vertices(ctx);
    ctx->function = function;
    return saved;
}

/* The table that would be in use if no list were being compiled. */
static inline const struct mapi_table *st_running_table(const struct st_context *ctx)
{
    return &ctx->core->run[ctx->inside_begin_end];
}

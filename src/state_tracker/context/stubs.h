/* All that the generated stubs and recorders call. */
#pragma once

#include "context/private.h"
#include "core/variants.h"
#include "list/recorders.h"
#include "program/objects.h"
#include "u_fpmode.h"

static ALWAYS_INLINE void st_flush_if_pending(struct st_context *ctx)
{
    if (UNLIKELY(ctx->vertices_pending))
        st_draw_pending_vertices(ctx);
}

/* Stops the compiler from converting an argument before the floating-point mode is set. */
#define ST_PIN(argument) __asm__ volatile("" : "+m"(argument))

/* The table that would be in use if no list were being compiled. */
static inline const struct mapi_table *st_running_table(const struct st_context *ctx)
{
    return &ctx->core->run[ctx->inside_begin_end];
}

/* What the files of context/ share with each other and with the generated stubs. */
#pragma once

#include "core/state_rows.h"
#include "dispatch.h"
#include "u_settings.h"

struct st_attrib_stack {
    struct st_saved_attribs *entries[ST_MAX_ATTRIB_DEPTH];
    GLint depth;
};

struct st_context_core {
    atomic_uint references; /* the owner's, and the thread's while it is current */
    atomic_bool current;
    bool had_drawable, lost;
    GLenum reset_status; /* not yet reported */

    /* Both are indexed by inside_begin_end. The first glNewList fills `compile`. */
    struct mapi_table run[2], compile[2];
    bool can_compile;

    char *extension_string; /* made on first need */
    char version_string[64], glsl_version_string[32];
    struct st_attrib_stack attrib_stacks[2]; /* server, client */
};

/* Generated. A NULL slot has no implementation. The lists end with MAPI_SLOT_COUNT. */
extern const struct mapi_table st_run_stubs, st_compile_stubs;
extern const uint16_t st_begin_end_slots[], st_unlistable_slots[];

/* In any floating-point mode. Between glBegin and glEnd it does nothing. */
void st_draw_pending_vertices(struct st_context *ctx);
void st_init_dispatch(struct st_context *ctx);
void st_report_endless_loop(struct st_context *ctx);
/* Loses the context if another that it shares with has been reset. */
void st_notice_reset(struct st_context *ctx);
void st_init_extensions(struct st_context *ctx);
/* The name of each extension that the context reports, then NULL. `cursor` starts at 0. */
const char *st_next_extension(const struct st_context *ctx, unsigned *cursor);
/* Applies the FC or COMPAT of MESA_GL_VERSION_OVERRIDE. */
void st_override_profile(struct st_context_desc *desc);
void st_clear_attrib_stacks(struct st_context *ctx);
void st_copy_attribs(struct st_context *source, struct st_context *destination, GLbitfield mask);

/* What the files of core/ share with each other and with the generated stubs. */
#pragma once

#include "core/context.h"
#include "core/state_table.h"
#include "dispatch.h"
#include "u_settings.h"

enum { ST_SUBJECT_COUNT = 15 };

extern const struct st_subject *const st_subjects[ST_SUBJECT_COUNT];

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

/* One element of a row of the state table. */
struct st_state_ref {
    const struct st_state *row; /* NULL if there is no such state */
    unsigned element;
};

static inline unsigned st_element_count(const struct st_state *row)
{
    return MAX(row->elements, 1);
}

static inline size_t st_element_size(const struct st_state *row)
{
    return (size_t)row->count * ST_TYPE_SIZE(row->type);
}

static inline void *st_element_address(struct st_context *ctx, struct st_state_ref ref)
{
    return (char *)ctx + ref.row->offset + (size_t)ref.element * ref.row->stride;
}

bool st_offers_state(const struct st_context *ctx, const struct st_state *row);
void st_set_initial_state(struct st_context *ctx);
/* Find what a command without, or with, an index names. The row has all of `flags`. They raise
 * the error if there is none. */
struct st_state_ref st_find_state(struct st_context *ctx, GLenum name, unsigned flags);
struct st_state_ref st_find_indexed_state(struct st_context *ctx, GLenum name, GLuint index,
                                          unsigned flags);
/* False if it raised an error. */
bool st_read_state(struct st_context *ctx, struct st_state_ref ref, struct st_values *out);
bool st_read_enable(struct st_context *ctx, struct st_state_ref ref);
/* Changes `count` elements, from that of `ref` on. */
void st_write_enables(struct st_context *ctx, struct st_state_ref ref, unsigned count,
                      bool enabled);

/* Whether debug output would take such a message. */
bool st_debug_wants(const struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                    GLenum severity);
/* Gives a wanted message to the callback or the log. */
void st_debug_deliver(struct st_context *ctx, GLenum source, GLenum type, GLuint id,
                      GLenum severity, const char *text);

enum { ST_MAX_DEBUG_MESSAGE_LENGTH = 4096, ST_MAX_LABEL_LENGTH = 256 };

/* Display lists: chains of nodes, each a function and its data.
 *
 * The generator writes a recorder for each listable command. A function list_Name, with the
 * parameters of gl_Name, replaces it. A recorder only records: for GL_COMPILE_AND_EXECUTE the
 * dispatch runs the command afterwards. */
#pragma once

#include "core/base.h"

struct st_list_state {
    struct st_list *compiling; /* NULL outside glNewList and glEndList */
    GLenum mode;               /* 0 outside them */
    GLuint base;
    unsigned nesting;
    unsigned overflows; /* calls that nested too deeply, within the running outermost one */
    /* A recorder that gathers several commands into one node sets this. It is cleared and called
     * before any other node is appended, and at glEndList. */
    void (*finish_node)(struct st_context *ctx);
};

struct st_list_node_type {
    /* Runs in any mode, and with vertices possibly pending: see st_list_begin_command. */
    void (*execute)(struct st_context *ctx, const void *data);
    void (*destroy)(void *data); /* optional; no context need be current */
};

/* Appends a node, and returns its `size` zeroed bytes, which are 8-byte aligned and never move.
 * NULL after raising GL_OUT_OF_MEMORY. */
void *st_list_append(struct st_context *ctx, const struct st_list_node_type *type, size_t size);
/* Appends a node that raises an error. `cause` is a literal. */
void st_list_append_error(struct st_context *ctx, GLenum error, const char *cause);
/* What a node does before a command that glBegin forbids: raises the error and returns false, or
 * flushes the pending vertices. */
bool st_list_begin_command(struct st_context *ctx, const char *function);
/* The list as an object, with a reference; NULL if the name is not a list's. */
struct st_object *st_list_acquire(struct st_context *ctx, GLuint name);

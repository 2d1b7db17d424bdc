/* Runs display lists. */
#include "core/variants.h"
#include "list/nodes.h"
#include "list/recorders.h"

#include <math.h>

bool st_list_begin_command(struct st_context *ctx, const char *function)
{
    if (ctx->inside_begin_end) {
        ctx->function = function;
        st_error(ctx, GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
        return false;
    }
    if (ctx->vertices_pending)
        st_flush_vertices(ctx);
    ctx->function = function;
    return true;
}

/* The specification ignores a call that nests too deeply, which still leaves a list that calls
 * itself twice with 2^64 calls to make. So after this many have been ignored, all others are. */
enum { MAX_OVERFLOWS = 4096 };

static bool may_nest(struct st_context *ctx)
{
    struct st_list_state *state = &ctx->list;
    if (!state->nesting)
        state->overflows = 0;
    if (state->overflows == MAX_OVERFLOWS)
        return false;
    if (state->nesting < ST_MAX_LIST_NESTING)
        return true;
    if (++state->overflows == MAX_OVERFLOWS)
        st_report_cut_off(ctx, "a display list kept nesting too deeply and was ended");
    return false;
}

void gl_CallList(struct st_context *ctx, GLuint list)
{
    struct st_list *called = may_nest(ctx) ? st_names_acquire(&ctx->shared->lists, list) : NULL;
    if (!called)
        return;
    ctx->list.nesting++;
    for (const struct st_list_node *node = called->first; node; node = node->next)
        node->type->execute(ctx, node->data);
    ctx->list.nesting--;
    st_release(called);
}

void gl_ListBase(struct st_context *ctx, GLuint base)
{
    ctx->list.base = base;
}

/* 0 if glCallLists has no such type. */
static size_t offset_size(GLenum type)
{
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4};
    return type >= GL_BYTE && type <= GL_4_BYTES ? sizes[type - GL_BYTE] : 0;
}

static GLuint read_offset(GLenum type, const GLubyte *bytes)
{
    GLuint offset = 0;
    if (type >= GL_2_BYTES) {
        for (size_t i = 0; i < offset_size(type); i++)
            offset = offset << 8 | bytes[i];
        return offset;
    }
    memcpy(&offset, bytes, offset_size(type));
    if (type == GL_FLOAT)
        return st_round_to_int(floorf(float_from_bits(offset)));
    return type == GL_BYTE    ? (GLuint)(GLbyte)offset
           : type == GL_SHORT ? (GLuint)(GLshort)offset
                              : offset;
}

void gl_CallLists(struct st_context *ctx, GLsizei n, GLenum type, const void *lists)
{
    size_t size = offset_size(type);
    if (!size) {
        st_error_enum(ctx, "type of list names", type);
    } else if (n < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the count %d is negative", n);
    } else if (lists) {
        GLuint base = ctx->list.base;
        for (GLsizei i = 0; i < n; i++)
            gl_CallList(ctx, base + read_offset(type, (const GLubyte *)lists + i * size));
    }
}

struct call_lists_node {
    GLsizei count;
    GLenum type;
    const void *lists;
};

static void replay_call_lists(struct st_context *ctx, const void *data)
{
    const struct call_lists_node *node = data;
    ctx->function = "glCallLists";
    gl_CallLists(ctx, node->count, node->type, node->lists);
}

void list_CallLists(struct st_context *ctx, GLsizei n, GLenum type, const void *lists)
{
    static const struct st_list_node_type node_type = {replay_call_lists};
    if (st_list_copy(ctx, &lists, n, offset_size(type)))
        ST_LIST_RECORD(ctx, &node_type, (struct call_lists_node){n, type, lists});
}

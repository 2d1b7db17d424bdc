/* Makes, names and deletes display lists. */
#include "core/state_table.h"
#include "list/nodes.h"

#include <stdlib.h>

/* Blocks start small, since a font is thousands of tiny lists, and double. */
enum { FIRST_BLOCK_SIZE = 128, LARGEST_BLOCK_SIZE = 64 << 10 };

struct st_list_block {
    struct st_list_block *next;
    size_t size;
    uint64_t bytes[];
};

static void destroy_list(struct st_object *object)
{
    struct st_list *list = (struct st_list *)object;
    for (struct st_list_node *node = list->first; node; node = node->next)
        if (node->type->destroy)
            node->type->destroy(node->data);
    for (struct st_list_block *block = list->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    free(list);
}

static void *create_list(struct st_context *ctx, GLuint name)
{
    struct st_list *list = calloc(1, sizeof *list);
    if (list) {
        st_object_init(&list->object, GL_DISPLAY_LIST, name, destroy_list);
        list->end = &list->first;
    }
    return list;
}

static bool add_block(struct st_list *list, size_t needed)
{
    size_t size = list->blocks ? MIN(2 * list->blocks->size, LARGEST_BLOCK_SIZE) : FIRST_BLOCK_SIZE;
    size = MAX(size, needed);
    struct st_list_block *block = calloc(1, sizeof *block + size);
    if (!block)
        return false;
    *block = (struct st_list_block){list->blocks, size};
    list->blocks = block;
    list->used = 0;
    return true;
}

void *st_list_allocate(struct st_context *ctx, size_t size)
{
    struct st_list *list = ctx->list.compiling;
    size_t padded = ALIGN_UP(size, sizeof(uint64_t));
    bool fits = list->blocks && padded <= list->blocks->size - list->used;
    if (size > PTRDIFF_MAX / 2 || (!fits && !add_block(list, padded))) {
        st_error_memory(ctx);
        return NULL;
    }
    list->used += padded;
    return (char *)list->blocks->bytes + list->used - padded;
}

static void finish_open_node(struct st_context *ctx)
{
    void (*finish)(struct st_context *) = ctx->list.finish_node;
    ctx->list.finish_node = NULL;
    if (finish)
        finish(ctx);
}

void *st_list_append(struct st_context *ctx, const struct st_list_node_type *type, size_t size)
{
    finish_open_node(ctx);
    struct st_list_node *node = st_list_allocate(ctx, sizeof *node + MIN(size, PTRDIFF_MAX));
    if (!node)
        return NULL;
    struct st_list *list = ctx->list.compiling;
    node->type = type;
    *list->end = node;
    list->end = &node->next;
    return node->data;
}

void gl_NewList(struct st_context *ctx, GLuint list, GLenum mode)
{
    if (!list) {
        st_error(ctx, GL_INVALID_VALUE, "0 cannot name a list");
    } else if (mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE) {
        st_error_enum(ctx, "list mode", mode);
    } else if (ctx->list.compiling) {
        st_error(ctx, GL_INVALID_OPERATION, "list %u is still being compiled",
                 ctx->list.compiling->object.name);
    } else {
        ctx->list.compiling = create_list(ctx, list);
        if (ctx->list.compiling)
            ctx->list.mode = mode;
        else
            st_error_memory(ctx);
        st_select_dispatch(ctx);
    }
}

/* A label belongs to the name, and so outlasts a new definition. */
static void inherit_label(struct st_context *ctx, struct st_list *list)
{
    struct st_object *earlier = st_names_acquire(&ctx->shared->lists, list->object.name);
    if (!earlier)
        return;
    pthread_mutex_lock(&ctx->shared->lock);
    SWAP(earlier->label, list->object.label);
    pthread_mutex_unlock(&ctx->shared->lock);
    st_release(earlier);
}

void gl_EndList(struct st_context *ctx)
{
    if (!ctx->list.compiling) {
        st_error(ctx, GL_INVALID_OPERATION, "no list is being compiled");
        return;
    }
    finish_open_node(ctx);
    struct st_list *list = ctx->list.compiling;
    ctx->list.compiling = NULL;
    ctx->list.mode = 0;
    st_select_dispatch(ctx);
    inherit_label(ctx, list);
    if (!st_names_insert(&ctx->shared->lists, list->object.name, list)) {
        st_release(list);
        st_error_memory(ctx);
    }
}

static bool check_range(struct st_context *ctx, GLsizei range)
{
    return st_check_not_negative(ctx, "range", range) && range > 0;
}

/* A reserved name stands for an empty list. */
GLuint gl_GenLists(struct st_context *ctx, GLsizei range)
{
    if (!check_range(ctx, range))
        return 0;
    GLuint first = st_names_reserve_range(&ctx->shared->lists, range);
    if (!first)
        st_error_memory(ctx);
    return first;
}

void gl_DeleteLists(struct st_context *ctx, GLuint list, GLsizei range)
{
    if (check_range(ctx, range))
        st_names_remove_range(&ctx->shared->lists, list,
                              list + MIN((GLuint)range - 1, UINT32_MAX - list));
}

GLboolean gl_IsList(struct st_context *ctx, GLuint list)
{
    return st_names_in_use(&ctx->shared->lists, list);
}

struct st_object *st_list_acquire(struct st_context *ctx, GLuint name)
{
    if (!gl_IsList(ctx, name))
        return NULL;
    return st_names_acquire_or_create(ctx, &ctx->shared->lists, name, create_list);
}

static void destroy(struct st_context *ctx)
{
    st_release(ctx->list.compiling);
}

static const struct st_state rows[] = {
    ST_VALUE(GL_LIST_BASE, UINT, list.base, .legacy = true, .attrib = GL_LIST_BIT),
    ST_VALUE(GL_LIST_INDEX, OBJECT, list.compiling, .legacy = true),
    ST_VALUE(GL_LIST_MODE, ENUM, list.mode, .legacy = true),
    ST_CONSTANT(GL_MAX_LIST_NESTING, ST_MAX_LIST_NESTING, .legacy = true),
};

const struct st_subject st_list_subject = {ST_ROWS(rows), .destroy = destroy};

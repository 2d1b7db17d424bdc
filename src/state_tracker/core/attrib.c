/* The attribute stacks, and glXCopyContext: the rows of the state table that a mask selects, and
 * whatever the subjects' hooks add. */
#include "core/private.h"

#include <stdlib.h>

struct st_saved_attribs {
    GLbitfield mask;
    bool client;
    void *hook_data[ST_SUBJECT_COUNT];
    uint8_t bytes[]; /* each selected element, in the table's order */
};

enum transfer { MEASURE, SAVE, RESTORE };

static bool is_selected(const struct st_state *row, GLbitfield mask, bool client)
{
    bool enable = row->flags & ST_STATE_ENABLE;
    if (!((row->attrib | (enable && !client ? GL_ENABLE_BIT : 0)) & mask))
        return false;
    if (!!(row->flags & ST_STATE_CLIENT) != client || row->flags & ST_STATE_NO_RESTORE)
        return false;
    return enable || (row->offset && row->type != ST_TYPE_OBJECT);
}

static void save_element(struct st_context *ctx, struct st_state_ref ref, uint8_t *bytes)
{
    struct st_values state;
    if (ref.row->flags & ST_STATE_ENABLE)
        *bytes = st_read_state(ctx, ref, &state) && state.values[0] != 0;
    else
        memcpy(bytes, st_element_address(ctx, ref), st_element_size(ref.row));
}

/* State that has not changed stays clean. */
static void restore_element(struct st_context *ctx, struct st_state_ref ref, const uint8_t *bytes)
{
    if (ref.row->flags & ST_STATE_ENABLE) {
        st_write_enable(ctx, ref, *bytes);
    } else if (memcmp(st_element_address(ctx, ref), bytes, st_element_size(ref.row)) != 0) {
        memcpy(st_element_address(ctx, ref), bytes, st_element_size(ref.row));
        ctx->dirty |= ref.row->dirty;
    }
}

/* Returns the number of bytes. The layout does not depend on the context. */
static size_t transfer_rows(struct st_context *ctx, enum transfer transfer, GLbitfield mask,
                            bool client, uint8_t *bytes)
{
    size_t size = 0;
    for (unsigned subject = 0; subject < ST_SUBJECT_COUNT; subject++) {
        for (size_t i = 0; i < st_subjects[subject]->state_count; i++) {
            struct st_state_ref ref = {&st_subjects[subject]->state[i]};
            if (!is_selected(ref.row, mask, client))
                continue;
            for (; ref.element < st_element_count(ref.row); ref.element++) {
                if (transfer == SAVE)
                    save_element(ctx, ref, bytes + size);
                else if (transfer == RESTORE)
                    restore_element(ctx, ref, bytes + size);
                size += st_element_size(ref.row);
            }
        }
    }
    return size;
}

static void discard(struct st_saved_attribs *saved)
{
    for (unsigned i = 0; i < ST_SUBJECT_COUNT; i++)
        if (saved->hook_data[i] && st_subjects[i]->discard)
            st_subjects[i]->discard(saved->hook_data[i], saved->client);
    free(saved);
}

static bool has_hooks_for(const struct st_subject *subject, const struct st_saved_attribs *saved)
{
    return saved->mask & (saved->client ? subject->client_attrib : subject->attrib);
}

/* NULL when memory runs out. */
static struct st_saved_attribs *save(struct st_context *ctx, GLbitfield mask, bool client)
{
    size_t size = transfer_rows(ctx, MEASURE, mask, client, NULL);
    struct st_saved_attribs *saved = malloc(sizeof *saved + size);
    if (!saved)
        return NULL;
    *saved = (struct st_saved_attribs){mask, client};
    transfer_rows(ctx, SAVE, mask, client, saved->bytes);
    for (unsigned i = 0; i < ST_SUBJECT_COUNT; i++) {
        if (!st_subjects[i]->push || !has_hooks_for(st_subjects[i], saved))
            continue;
        saved->hook_data[i] = st_subjects[i]->push(ctx, mask, client);
        if (!saved->hook_data[i]) {
            discard(saved);
            return NULL;
        }
    }
    return saved;
}

static void restore_and_discard(struct st_context *ctx, struct st_saved_attribs *saved)
{
    transfer_rows(ctx, RESTORE, saved->mask, saved->client, saved->bytes);
    for (unsigned i = 0; i < ST_SUBJECT_COUNT; i++)
        if (st_subjects[i]->restore && has_hooks_for(st_subjects[i], saved))
            st_subjects[i]->restore(ctx, saved->mask, saved->client, saved->hook_data[i]);
    discard(saved);
}

static void push(struct st_context *ctx, GLbitfield mask, bool client)
{
    struct st_attrib_stack *stack = &ctx->core->attrib_stacks[client];
    if (stack->depth == ST_MAX_ATTRIB_DEPTH) {
        st_error(ctx, GL_STACK_OVERFLOW, "the stack already holds %d entries", stack->depth);
        return;
    }
    struct st_saved_attribs *saved = save(ctx, mask, client);
    if (saved)
        stack->entries[stack->depth++] = saved;
    else
        st_error_memory(ctx);
}

static void pop(struct st_context *ctx, bool client)
{
    struct st_attrib_stack *stack = &ctx->core->attrib_stacks[client];
    if (stack->depth)
        restore_and_discard(ctx, stack->entries[--stack->depth]);
    else
        st_error(ctx, GL_STACK_UNDERFLOW, "the stack is empty");
}

void gl_PushAttrib(struct st_context *ctx, GLbitfield mask)
{
    push(ctx, mask, false);
}

void gl_PopAttrib(struct st_context *ctx)
{
    pop(ctx, false);
}

void gl_PushClientAttrib(struct st_context *ctx, GLbitfield mask)
{
    push(ctx, mask, true);
}

void gl_PopClientAttrib(struct st_context *ctx)
{
    pop(ctx, true);
}

void st_copy_attribs(struct st_context *source, struct st_context *destination, GLbitfield mask)
{
    struct st_saved_attribs *saved = save(source, mask, false);
    if (!saved) {
        st_error_memory(destination);
        return;
    }
    restore_and_discard(destination, saved);
    /* A copied viewport must outlast the first make-current. */
    if (mask & GL_VIEWPORT_BIT && source->core->had_drawable)
        destination->core->had_drawable = true;
}

void st_clear_attrib_stacks(struct st_context *ctx)
{
    for (unsigned client = 0; client < 2; client++)
        for (struct st_attrib_stack *stack = &ctx->core->attrib_stacks[client]; stack->depth;)
            discard(stack->entries[--stack->depth]);
}

/* The attribute stacks, and glXCopyContext: the rows of the state table that a mask selects, and
 * whatever the subjects' hooks add. */
#include "context/private.h"

#include <assert.h>
#include <stdlib.h>

struct st_saved_attribs {
    GLbitfield mask;
    bool client;
    void *hook_data[ST_SUBJECT_COUNT];
    uint8_t bytes[]; /* every block has its place; only the selected ones are filled */
};

/* Walking the rows at each push would take microseconds, so they are merged once into steps. */
struct step {
    GLbitfield groups;
    uint32_t offset, size; /* in the context */
    uint32_t place;        /* in st_saved_attribs.bytes */
    uint32_t bits;         /* if not 0, only these bits of a word */
    uint64_t dirty;
    /* An enable that has to go through its row. If the row is an array of bools, one step spans
     * them all, and they are looked at one by one only when something in the span has changed. */
    struct st_state_ref hooked;
    bool spans_row;
};

/* Neighbouring steps are saved as one block, and skipped together if nothing in it has changed. */
struct block {
    GLbitfield groups;
    uint32_t offset, size, place;
    uint32_t first_step, step_count;
};

enum { MAX_STEPS = 512, MAX_BLOCK_SIZE = 512, MAX_BLOCK_GAP = 64 };

static struct plan {
    struct step steps[MAX_STEPS];
    struct block blocks[MAX_STEPS];
    unsigned count, block_count;
    size_t size;
} plans[2]; /* server, client */

static bool is_plain(const struct step *step)
{
    return !step->bits && !step->hooked.row;
}

/* Joins plain steps that touch, and the bits of one word. */
static bool absorb(struct step *step, const struct step *other)
{
    if (step->groups != other->groups || step->dirty != other->dirty)
        return false;
    if (step->bits && other->bits && step->offset == other->offset) {
        step->bits |= other->bits;
        return true;
    }
    uint32_t start = MIN(step->offset, other->offset);
    uint32_t end = MAX(step->offset + step->size, other->offset + other->size);
    if (!is_plain(step) || !is_plain(other) || end - start > step->size + other->size)
        return false;
    step->offset = start;
    step->size = end - start;
    return true;
}

static void add_step(struct plan *plan, struct step step)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < plan->count; i++)
        if (!absorb(&step, &plan->steps[i]))
            plan->steps[kept++] = plan->steps[i];
    assert(kept < MAX_STEPS);
    plan->steps[kept] = step;
    plan->count = kept + 1;
}

static void add_row(const struct st_state *row, bool hooked)
{
    bool enable = row->flags & ST_STATE_ENABLE, client = row->flags & ST_STATE_CLIENT;
    GLbitfield groups = row->attrib | (enable && !client ? GL_ENABLE_BIT : 0);
    if (!groups || row->flags & ST_STATE_NO_RESTORE || row->type == ST_TYPE_OBJECT ||
        hooked != (row->enable != NULL) || (!hooked && !row->offset))
        return;
    if (hooked && row->offset && !row->get && !(row->flags & ST_STATE_MASK)) {
        uint32_t size = (st_element_count(row) - 1) * row->stride + sizeof(bool);
        add_step(&plans[client],
                 (struct step){groups, row->offset, size, .hooked = {row}, .spans_row = true});
        return;
    }
    for (unsigned element = 0; element < st_element_count(row); element++) {
        struct step step = {groups, row->offset, st_element_size(row), .dirty = row->dirty};
        if (hooked) {
            step.hooked = (struct st_state_ref){row, element};
        } else if (row->flags & ST_STATE_MASK) {
            step.bits = BIT(row->stride + element);
            step.size = sizeof step.bits;
        } else {
            step.offset += element * row->stride;
        }
        add_step(&plans[client], step);
    }
}

/* Hooks come first, because they may write to state that the other steps restore. */
static int compare_steps(const void *first, const void *second)
{
    const struct step *a = first, *b = second;
    if (!a->hooked.row != !b->hooked.row)
        return a->hooked.row ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

static bool is_in_memory(const struct step *step)
{
    return !step->hooked.row || step->spans_row;
}

static bool can_join(const struct plan *plan, const struct block *block, const struct step *step)
{
    const struct step *first = &plan->steps[block->first_step];
    return is_in_memory(first) && is_in_memory(step) && !first->hooked.row == !step->hooked.row &&
           step->offset <= block->offset + block->size + MAX_BLOCK_GAP &&
           step->offset + step->size - block->offset <= MAX_BLOCK_SIZE;
}

static void make_blocks(struct plan *plan)
{
    struct block *block = NULL;
    qsort(plan->steps, plan->count, sizeof *plan->steps, compare_steps);
    for (uint32_t i = 0; i < plan->count; i++) {
        struct step *step = &plan->steps[i];
        if (!block || !can_join(plan, block, step)) {
            block = &plan->blocks[plan->block_count++];
            *block = (struct block){.offset = step->offset, .place = plan->size, .first_step = i};
        }
        block->groups |= step->groups;
        block->size = MAX(block->size, step->offset + step->size - block->offset);
        block->step_count++;
        step->place = block->place + step->offset - block->offset;
        plan->size = block->place + block->size;
    }
}

static void make_plans(void)
{
    for (int hooked = true; hooked >= 0; hooked--)
        for (unsigned subject = 0; subject < ST_SUBJECT_COUNT; subject++)
            for (size_t i = 0; i < st_subjects[subject]->state_count; i++)
                add_row(&st_subjects[subject]->state[i], hooked);
    for (struct plan *plan = plans; plan < plans + ARRAY_SIZE(plans); plan++)
        make_blocks(plan);
}

static void save_block(struct st_context *ctx, const struct plan *plan, const struct block *block,
                       uint8_t *bytes)
{
    const struct step *first = &plan->steps[block->first_step];
    if (is_in_memory(first))
        memcpy(bytes + block->place, (char *)ctx + block->offset, block->size);
    else
        bytes[block->place] = st_read_enable(ctx, first->hooked);
}

/* Most steps are too small to be worth a call. */
static bool differs(const void *current, const uint8_t *saved, size_t size)
{
    if (size == 1)
        return *(const uint8_t *)current != *saved;
    if (size == 4)
        return memcmp(current, saved, 4) != 0;
    return memcmp(current, saved, size) != 0;
}

static void restore_enable(struct st_context *ctx, struct st_state_ref ref, bool enabled)
{
    if (st_read_enable(ctx, ref) != enabled)
        st_write_enables(ctx, ref, 1, enabled);
}

/* State that has not changed stays clean. */
static void restore_step(struct st_context *ctx, const struct step *step, const uint8_t *saved)
{
    void *current = (char *)ctx + step->offset;
    if (step->spans_row) {
        const struct st_state *row = step->hooked.row;
        unsigned count = differs(current, saved, step->size) ? st_element_count(row) : 0;
        for (unsigned element = 0; element < count; element++)
            restore_enable(ctx, (struct st_state_ref){row, element}, saved[element * row->stride]);
    } else if (step->hooked.row) {
        restore_enable(ctx, step->hooked, *saved);
    } else if (step->bits) {
        uint32_t word, *current_word = current;
        memcpy(&word, saved, sizeof word);
        uint32_t changed = (word ^ *current_word) & step->bits;
        *current_word ^= changed;
        ctx->dirty |= changed ? step->dirty : 0;
    } else if (differs(current, saved, step->size)) {
        memcpy(current, saved, step->size);
        ctx->dirty |= step->dirty;
    }
}

static void restore_block(struct st_context *ctx, const struct plan *plan,
                          const struct block *block, const struct st_saved_attribs *saved)
{
    const struct step *first = &plan->steps[block->first_step];
    if (is_in_memory(first) &&
        !differs((char *)ctx + block->offset, saved->bytes + block->place, block->size))
        return;
    for (const struct step *step = first; step < first + block->step_count; step++)
        if (step->groups & saved->mask)
            restore_step(ctx, step, saved->bytes + step->place);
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
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_plans);
    const struct plan *plan = &plans[client];
    struct st_saved_attribs *saved = malloc(sizeof *saved + plan->size);
    if (!saved)
        return NULL;
    *saved = (struct st_saved_attribs){mask, client};
    for (unsigned i = 0; i < plan->block_count; i++)
        if (plan->blocks[i].groups & mask)
            save_block(ctx, plan, &plan->blocks[i], saved->bytes);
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
    const struct plan *plan = &plans[saved->client];
    for (unsigned i = 0; i < plan->block_count; i++)
        if (plan->blocks[i].groups & saved->mask)
            restore_block(ctx, plan, &plan->blocks[i], saved);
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

/* Gives a stage its constant buffers. A buffer is read in place; of client memory and of streamed
 * buffers (hazards.h), only what the shader can read is copied. */
#include "hazards.h"

/* From this size on, looking whether the last copy still serves costs less than a new one. */
enum { COMPARED_BYTES = 512 };

/* A constant buffer's bytes. Those from `size` on read as zero. */
struct constant_source {
    const uint8_t *data;
    uint32_t size;
};

/* Returns the address that offset 0 would have, or NULL when memory runs out. `last` is NULL, or an
 * earlier result for the same window. */
static const uint8_t *copy_window(struct context *context, struct constant_source source,
                                  struct byte_window window, const uint8_t *last)
{
    uint32_t size = window_size(window);
    uint32_t present =
        window_size((struct byte_window){window.begin, MIN(window.end, source.size)});
    if (last && size >= COMPARED_BYTES && present == size &&
        !memcmp(last + window.begin, source.data + window.begin, size))
        return last;
    uint8_t *copy = arena_alloc_aligned(&context->scene.arena, size, 16);
    if (!copy)
        return NULL;
    if (present)
        memcpy(copy, source.data + window.begin, present);
    if (present < size)
        memset(copy + present, 0, size - present);
    return copy - window.begin;
}

/* A kernel takes an offset past the end to the last word. */
static struct buffer_reads reads_within(struct buffer_reads reads, uint32_t size)
{
    if (window_size(reads.indexed))
        reads.indexed = (struct byte_window){MIN(reads.indexed.begin, size - sizeof(uint32_t)),
                                             MIN(reads.indexed.end, size)};
    return reads;
}

static bool copy_buffer(struct context *context, struct constant_source source,
                        struct buffer_reads reads, const struct buffer_binding *last,
                        struct buffer_binding *out)
{
    if (last && last->size != out->size)
        last = NULL;
    bool apart = reads.fixed.end <= reads.indexed.begin || reads.indexed.end <= reads.fixed.begin;
    if (!apart || !window_size(reads.fixed) || !window_size(reads.indexed)) {
        out->data = out->indexed = copy_window(
            context, source, window_join(reads.fixed, reads.indexed), last ? last->data : NULL);
        return out->data;
    }
    out->data = copy_window(context, source, reads.fixed, last ? last->data : NULL);
    out->indexed = copy_window(context, source, reads.indexed, last ? last->indexed : NULL);
    return out->data && out->indexed;
}

static bool hold_window(struct context *context, struct pipe_resource *buffer,
                        const uint8_t **pointer, struct byte_window window)
{
    const struct tile_reader reader = {NULL, pointer, *pointer + window.begin,
                                       *pointer + window.end};
    return !window_size(window) ||
           hazard_hold_movably(context, buffer, reader, PIPE_DIRTY_CONSTANTS << IR_STAGE_FRAGMENT);
}

static bool hold_buffer(struct context *context, struct pipe_resource *buffer, enum ir_stage stage,
                        struct buffer_reads reads, struct buffer_binding *out)
{
    if (stage != IR_STAGE_FRAGMENT)
        return hazard_hold(context, buffer, READ_BY_GEOMETRY, PIPE_DIRTY_CONSTANTS << stage);
    return hold_window(context, buffer, &out->data, reads.fixed) &&
           hold_window(context, buffer, &out->indexed, reads.indexed);
}

static struct constant_source source_of(const struct pipe_constant_buffer *buffer)
{
    if (!buffer->resource)
        return (struct constant_source){buffer->user, buffer->user ? buffer->size : 0};
    return (struct constant_source){
        buffer->resource->data + buffer->offset,
        MIN(buffer->size, resource_bytes_from(buffer->resource, buffer->offset))};
}

static bool reads_in_place(struct context *context, struct pipe_resource *buffer,
                           enum ir_stage stage, struct buffer_reads reads)
{
    return stage == IR_STAGE_FRAGMENT ||
           !hazard_claim_copy(context, buffer,
                              window_size(reads.fixed) + window_size(reads.indexed));
}

bool bind_constants(struct context *context, const struct pipe_shader *shader,
                    const struct pipe_constant_buffer *buffers, enum ir_stage stage,
                    bool same_shader)
{
    const struct buffer_binding *last = context->bindings[stage].buffers;
    uint32_t reusable = same_shader ? context->copied_buffers[stage] : 0;
    struct buffer_binding *out =
        arena_alloc_aligned(&context->scene.arena, shader->buffer_count * sizeof *out, 8);
    if (!out)
        return false;
    context->bindings[stage].buffers = out;
    context->copied_buffers[stage] = 0;
    context->copied_constants &= ~(PIPE_DIRTY_CONSTANTS << stage);
    unsigned place = 0;
    FOR_EACH_BIT (i, shader->usage.buffers) {
        struct pipe_resource *resource = buffers[i].resource;
        struct constant_source source = source_of(&buffers[i]);
        uint32_t size = MAX(source.size, MAX(shader->buffer_reads[i].fixed.end, sizeof(uint32_t)));
        struct buffer_reads reads = reads_within(shader->buffer_reads[i], size);
        struct buffer_binding *binding = &out[place];
        *binding = (struct buffer_binding){source.data, source.data, size};
        if (resource && source.size == size && reads_in_place(context, resource, stage, reads)) {
            if (!hold_buffer(context, resource, stage, reads, binding))
                return false;
        } else {
            if (!copy_buffer(context, source, reads, reusable & BIT(i) ? &last[place] : NULL,
                             binding))
                return false;
            context->copied_buffers[stage] |= BIT(i);
            context->copied_constants |= resource ? PIPE_DIRTY_CONSTANTS << stage : 0;
        }
        place++;
    }
    return true;
}

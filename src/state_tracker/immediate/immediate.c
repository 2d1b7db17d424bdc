#include "immediate/immediate.h"

#include "core/state_table.h"
#include "draw/draw.h"
#include "immediate/recorder.h"
#include "u_fpmode.h"

enum {
    FIRST_CHUNK_SIZE = 16 << 10,
    CHUNK_DOUBLINGS = 6,
    LARGEST_KEPT_CHUNK = 32 << 20,
    VERTEX_SLACK = sizeof(st_vec4), /* see vertex_layout_pack */
    /* Up to here, rewriting a batch in a wider layout costs less than one more draw. */
    MAX_REWRITTEN_VERTICES = 32,
};

static uint32_t batch_vertex_count(const struct st_immediate *batch)
{
    uint32_t bytes = batch->cursor - batch->start;
    return bytes ? bytes / batch->layout.stride : 0;
}

static void set_limit(struct st_context *ctx)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    batch->limit = NULL;
    if (ctx->inside_begin_end && batch->chunk)
        batch->limit =
            batch->chunk->data + batch->chunk->size - batch->layout.stride - VERTEX_SLACK;
}

static uint64_t dirty_bits_of(uint64_t attribs)
{
    uint64_t others = attribs % BIT64(ST_ATTRIB_MATERIAL0) & ~BIT64(SHADER_INPUT_POSITION);
    return (attribs >> ST_ATTRIB_MATERIAL0 ? ST_DIRTY_MATERIAL : 0) |
           (others ? ST_DIRTY_CURRENT_ATTRIBS : 0);
}

/* Leaves only the open primitive in the batch. */
static void draw_finished_primitives(struct st_context *ctx)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    ctx->dirty |= dirty_bits_of(batch->layout.attribs);
    if (!batch->range_count)
        return;
    const struct pipe_draw_info info = {batch->ranges, batch->range_count, .instance_count = 1};
    fpmode caller_mode = fpmode_enter();
    draw_feed_packed(ctx, &batch->layout, batch->chunk, batch->start - batch->chunk->data, NULL);
    /* A shared object may have changed since glBegin made its checks. */
    if (draw_check(ctx, batch->ranges[0].topology))
        draw_submit(ctx, &info);
    fpmode_leave(caller_mode);
    batch->start += (size_t)batch->first * batch->layout.stride;
    /* Workers fetch three floats as four, so the next vertex must not be written right there. */
    if (batch->start == batch->cursor)
        batch->start = batch->cursor += sizeof(float);
    batch->first = batch->range_count = 0;
}

void st_flush_vertices(struct st_context *ctx)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    if (ctx->inside_begin_end)
        return;
    ctx->vertices_pending = false;
    draw_finished_primitives(ctx);
    memset(batch->layout.sizes, 0, sizeof batch->layout.sizes);
    batch->layout.attribs = batch->layout.stride = 0;
}

/* A chunk that no queued draw reads, other than the one in use. NULL when memory runs out. */
static struct pipe_resource *idle_chunk(struct st_context *ctx, size_t size)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    struct pipe_resource *best = NULL;
    for (unsigned i = 0; i < ST_IMMEDIATE_CHUNKS; i++) {
        struct pipe_resource *chunk = batch->chunks[i];
        if (!chunk || chunk == batch->chunk)
            continue;
        if (chunk->size > LARGEST_KEPT_CHUNK)
            pipe_resource_assign(&batch->chunks[i], NULL);
        else if (chunk->size >= (best ? best->size : size) &&
                 !ctx->pipe->resource_busy(ctx->pipe, chunk, PIPE_WRITE))
            best = chunk;
    }
    if (best)
        return best;
    size_t usual_size = (size_t)FIRST_CHUNK_SIZE << MIN(batch->chunks_made, CHUNK_DOUBLINGS);
    struct pipe_resource **slot = &batch->chunks[batch->chunks_made++ % ST_IMMEDIATE_CHUNKS];
    if (*slot && *slot == batch->chunk)
        slot = &batch->chunks[batch->chunks_made++ % ST_IMMEDIATE_CHUNKS];
    pipe_resource_assign(slot, NULL);
    *slot = pipe_buffer_create(MAX(size, usual_size));
    return *slot;
}

/* Copies the batch's vertices into a layout that has all that theirs has. */
static void convert_vertices(const struct st_context *ctx, const struct st_vertex_layout *layout,
                             uint8_t *out)
{
    const struct st_immediate *batch = &ctx->vertex.immediate;
    if (layout->stride == batch->layout.stride) {
        memcpy(out, batch->start, batch->cursor - batch->start);
        return;
    }
    for (const uint8_t *in = batch->start; in < batch->cursor;) {
        FOR_EACH_BIT (attrib, layout->attribs) {
            size_t old_bytes = 4 * batch->layout.sizes[attrib];
            *(st_vec4 *)out =
                old_bytes ? (st_vec4){0, 0, 0, 1} : *(const st_vec4 *)&ctx->vertex.current[attrib];
            memcpy(out, in, old_bytes);
            in += old_bytes;
            out += 4 * layout->sizes[attrib];
        }
    }
}

/* Moves the batch to where it has room to grow, in `layout`. If memory runs out it is lost. */
static void move_batch(struct st_context *ctx, const struct st_vertex_layout *layout)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    size_t used = (size_t)batch_vertex_count(batch) * layout->stride;
    size_t needed = used + layout->stride + 2 * VERTEX_SLACK;
    struct pipe_resource *chunk = batch->chunk;
    uint8_t *start = batch->cursor;
    if (!chunk || needed > (size_t)(chunk->data + chunk->size - start)) {
        chunk = idle_chunk(ctx, 2 * needed);
        start = chunk ? chunk->data : NULL;
    }
    if (!chunk) {
        st_error_memory(ctx);
        used = batch->first = batch->range_count = 0;
    }
    if (used)
        convert_vertices(ctx, layout, start);
    batch->chunk = chunk;
    batch->start = start;
    batch->cursor = used ? start + used : start;
}

static void widen_layout(struct st_context *ctx, unsigned attrib, unsigned size)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    if (batch_vertex_count(batch) > MAX_REWRITTEN_VERTICES)
        draw_finished_primitives(ctx);
    if (batch->cursor == batch->start) {
        batch->layout.sizes[attrib] = size;
        batch->layout.attribs |= BIT64(attrib);
        vertex_layout_arrange(&batch->layout);
    } else {
        struct st_vertex_layout layout = batch->layout;
        layout.sizes[attrib] = MAX(size, attrib_size(&ctx->vertex.current[attrib]));
        layout.attribs |= BIT64(attrib);
        vertex_layout_arrange(&layout);
        move_batch(ctx, &layout);
        batch->layout = layout;
    }
    set_limit(ctx);
}

/* The next primitive is likely to want the same layout, which is kept unless it would make the
 * lighting read from vertices what is constant. */
static void draw_before_material(struct st_context *ctx)
{
    if (ctx->vertex.immediate.layout.attribs >> ST_ATTRIB_MATERIAL0 ||
        ctx->fixed.lighting.color_material)
        st_flush_vertices(ctx);
    else
        draw_finished_primitives(ctx);
}

void immediate_latch_slowly(struct st_context *ctx, unsigned attrib, unsigned size, st_vec4 value)
{
    union pipe_color *current = &ctx->vertex.current[attrib], bits;
    memcpy(&bits, &value, sizeof bits);
    if (attrib >= ST_ATTRIB_MATERIAL0 && ctx->inside_begin_end && draw_has_vertex_program(ctx)) {
        ctx->vertex.immediate.delayed_mask |= BIT(attrib - ST_ATTRIB_MATERIAL0);
        ctx->vertex.immediate.delayed_materials[attrib - ST_ATTRIB_MATERIAL0] = bits;
        return;
    }
    if (!memcmp(current->u, bits.u, sizeof bits))
        return;
    /* Between primitives, a new material is cheaper as a constant than in every vertex. */
    bool as_constant = attrib >= ST_ATTRIB_MATERIAL0 && !ctx->inside_begin_end;
    if (ctx->vertices_pending && as_constant)
        draw_before_material(ctx);
    if (ctx->vertices_pending && !as_constant)
        widen_layout(ctx, attrib, size);
    else
        ctx->dirty |= dirty_bits_of(BIT64(attrib));
    *current = bits;
}

void immediate_vertex_slowly(struct st_context *ctx, unsigned size, st_vec4 position)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    if (!ctx->inside_begin_end)
        return;
    if (size > batch->layout.sizes[SHADER_INPUT_POSITION])
        widen_layout(ctx, SHADER_INPUT_POSITION, size);
    if ((uintptr_t)batch->cursor >= (uintptr_t)batch->limit) {
        draw_finished_primitives(ctx);
        move_batch(ctx, &batch->layout);
        set_limit(ctx);
    }
    if (batch->chunk)
        immediate_write_vertex(ctx, position);
}

void immediate_set(struct st_context *ctx, unsigned attrib, const union pipe_color *value)
{
    st_vec4 vector = *(const st_vec4 *)value;
    unsigned size = attrib_size(value);
    if (attrib == SHADER_INPUT_POSITION ||
        (attrib == SHADER_INPUT_GENERIC0 && ctx->inside_begin_end))
        immediate_vertex(ctx, MAX(size, 3), vector);
    else
        immediate_latch(ctx, attrib, attrib >= ST_ATTRIB_MATERIAL0 ? 4 : size, vector);
}

bool immediate_begin(struct st_context *ctx, GLenum mode)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    if (ctx->inside_begin_end) {
        st_error(ctx, GL_INVALID_OPERATION, "the last glBegin has not been ended");
        return false;
    }
    if (!draw_check(ctx, mode))
        return false;
    if (batch->range_count == ST_IMMEDIATE_RANGES)
        draw_finished_primitives(ctx);
    else if (batch->range_count && draw_kind_of_mode(mode) != draw_kind_of_mode(batch->mode))
        st_flush_vertices(ctx);
    batch->mode = mode;
    ctx->vertices_pending = true;
    st_set_begin_end(ctx, true);
    set_limit(ctx);
    return true;
}

void gl_Begin(struct st_context *ctx, GLenum mode)
{
    immediate_begin(ctx, mode);
}

void gl_End(struct st_context *ctx)
{
    struct st_immediate *batch = &ctx->vertex.immediate;
    if (!ctx->inside_begin_end) {
        st_error(ctx, GL_INVALID_OPERATION, "no glBegin is in effect");
        return;
    }
    st_set_begin_end(ctx, false);
    batch->limit = NULL;
    uint32_t end = batch_vertex_count(batch);
    const struct pipe_draw_range range = {batch->first, end - batch->first, 0, batch->mode};
    batch->first = end;
    /* A program can count primitives, and reads materials as constants. */
    bool programs = draw_has_programs(ctx);
    if (range.count && (programs || !batch->range_count ||
                        !vertex_range_extend(&batch->ranges[batch->range_count - 1], &range)))
        batch->ranges[batch->range_count++] = range;
    if (programs && batch->layout.attribs >> ST_ATTRIB_MATERIAL0)
        st_flush_vertices(ctx);
    FOR_EACH_BIT (i, batch->delayed_mask)
        immediate_set(ctx, ST_ATTRIB_MATERIAL0 + i, &batch->delayed_materials[i]);
    batch->delayed_mask = 0;
}

void gl_PrimitiveRestartNV(struct st_context *ctx)
{
    bool inside = ctx->inside_begin_end;
    gl_End(ctx);
    if (inside)
        immediate_begin(ctx, ctx->vertex.immediate.mode);
}

void gl_Rectf(struct st_context *ctx, GLfloat x1, GLfloat y1, GLfloat x2, GLfloat y2)
{
    if (!immediate_begin(ctx, GL_POLYGON))
        return;
    const st_vec4 corners[4] = {{x1, y1, 0, 1}, {x2, y1, 0, 1}, {x2, y2, 0, 1}, {x1, y2, 0, 1}};
    for (unsigned i = 0; i < 4; i++)
        immediate_vertex(ctx, 2, corners[i]);
    gl_End(ctx);
}

static void destroy(struct st_context *ctx)
{
    recorder_destroy(ctx);
    for (unsigned i = 0; i < ST_IMMEDIATE_CHUNKS; i++)
        pipe_resource_assign(&ctx->vertex.immediate.chunks[i], NULL);
}

const struct st_subject st_immediate_subject = {.destroy = destroy};

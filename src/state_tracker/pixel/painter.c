/* Draws pixel rectangles and bitmaps; see painter.h.
 *
 * The painter's pipe state follows the context's by comparison, so in a run of glBitmap calls the
 * driver sees nothing change but constants. */
#include "pixel/painter.h"

#include "core/state_table.h"
#include "framebuffer/framebuffer.h"
#include "framebuffer/rect_drawer.h"

#include <stdlib.h>

enum { INLINE_BYTES = 2048, CACHED_SHADERS = 16, IMAGE_POOL = 4 };

#define DIRTY_CONSTANTS (PIPE_DIRTY_CONSTANTS << IR_STAGE_FRAGMENT)
#define DIRTY_TEXTURES (PIPE_DIRTY_TEXTURES << IR_STAGE_FRAGMENT)

struct paint_program {
    struct pipe_shader *shader;
    uint64_t serial; /* of the shader that it wraps, or 0 */
    enum paint_kind kind;
    unsigned buffer;
};

struct painter {
    struct rect_drawer drawer;
    struct paint_program programs[CACHED_SHADERS];
    unsigned next_program; /* to be replaced */
    const struct paint_program *program;

    /* Large images reuse buffers that no queued draw holds, since fresh pages are slow to touch. */
    struct pipe_resource *pool[IMAGE_POOL];
    unsigned next_image;
    struct {
        struct paint_header header;
        uint8_t pixels[INLINE_BYTES];
    } small;
};

static void destroy(struct st_context *ctx)
{
    struct painter *painter = ctx->pixel.painter;
    if (!painter)
        return;
    for (unsigned i = 0; i < CACHED_SHADERS; i++) {
        if (painter->programs[i].shader)
            ctx->screen->delete_shader(painter->programs[i].shader);
    }
    for (unsigned i = 0; i < IMAGE_POOL; i++)
        pipe_resource_assign(&painter->pool[i], NULL);
    rect_drawer_destroy(ctx, &painter->drawer);
    free(painter);
    ctx->pixel.painter = NULL;
}

static struct painter *get_painter(struct st_context *ctx)
{
    if (ctx->pixel.painter)
        return ctx->pixel.painter;
    ctx->pixel.painter = calloc(1, sizeof *ctx->pixel.painter);
    if (!ctx->pixel.painter || !rect_drawer_init(ctx, &ctx->pixel.painter->drawer)) {
        destroy(ctx);
        st_error_memory(ctx);
    }
    return ctx->pixel.painter;
}

static const struct paint_program *get_program(struct st_context *ctx, struct painter *painter,
                                               const struct st_pixel_stage *stage,
                                               enum paint_kind kind)
{
    uint64_t serial = stage->ir ? stage->serial : 0;
    for (unsigned i = 0; i < CACHED_SHADERS; i++) {
        const struct paint_program *program = &painter->programs[i];
        if (program->shader && program->serial == serial && program->kind == kind)
            return program;
    }

    struct ir_usage usage = {0};
    if (stage->ir)
        ir_gather_usage(stage->ir, &usage);
    unsigned buffer = __builtin_ctz(~usage.buffers);
    if (buffer >= PIPE_MAX_CONSTANT_BUFFERS) {
        st_error(ctx, GL_OUT_OF_MEMORY, "the fragment shader leaves no uniform block for pixels");
        return NULL;
    }
    struct pipe_shader *shader =
        ctx->screen->create_shader(paint_shader_build(kind, stage->ir, buffer));
    if (!shader) {
        st_error_memory(ctx);
        return NULL;
    }

    struct paint_program *program = &painter->programs[painter->next_program++ % CACHED_SHADERS];
    if (program->shader)
        ctx->screen->delete_shader(program->shader);
    *program = (struct paint_program){shader, serial, kind, buffer};
    painter->drawer.state.dirty = PIPE_DIRTY_ALL; /* the new shader may have an old one's address */
    return program;
}

static void follow_bytes(struct pipe_draw_state *state, void *own, const void *wanted, size_t size,
                         uint32_t dirty)
{
    if (memcmp(own, wanted, size) != 0) {
        memcpy(own, wanted, size);
        state->dirty |= dirty;
    }
}

#define FOLLOW(member, wanted, dirty) \
    follow_bytes(state, &state->member, &(wanted), sizeof state->member, dirty)

enum { FRAGMENT_QUERIES = BIT(PIPE_QUERY_SAMPLES_PASSED) | BIT(PIPE_QUERY_FRAGMENT_INVOCATIONS) };

static void follow_context(struct st_context *ctx, struct painter *painter)
{
    struct pipe_draw_state *state = &painter->drawer.state;
    const struct pipe_draw_state *current = &ctx->pipe_state;
    const struct ir_usage *usage = ctx->screen->shader_usage(painter->program->shader);

    rect_drawer_set_framebuffer(&painter->drawer, &current->framebuffer);
    FOLLOW(blend, current->blend, PIPE_DIRTY_BLEND);
    FOLLOW(depth_stencil, current->depth_stencil, PIPE_DIRTY_DEPTH_STENCIL);
    FOLLOW(rasterizer.multisample, current->rasterizer.multisample, PIPE_DIRTY_RASTERIZER);
    FOR_EACH_BIT (type, FRAGMENT_QUERIES)
        pipe_set_query(state, type, current->queries[type]);
    FOR_EACH_BIT (unit, usage->textures)
        FOLLOW(textures[IR_STAGE_FRAGMENT][unit], current->textures[IR_STAGE_FRAGMENT][unit],
               DIRTY_TEXTURES);
    FOR_EACH_BIT (buffer, usage->buffers)
        state->constants[IR_STAGE_FRAGMENT][buffer] = current->constants[IR_STAGE_FRAGMENT][buffer];
}

/* Only the write masks apply to stencil indices, and to depth that comes with them. */
static void write_directly(struct st_context *ctx, struct painter *painter, bool with_depth)
{
    struct pipe_draw_state *state = &painter->drawer.state;
    struct pipe_stencil_face replace = {PIPE_ALWAYS, .pass = PIPE_STENCIL_REPLACE,
                                        .write_mask =
                                            ctx->stencil.faces[ST_STENCIL_FRONT].write_mask};

    state->framebuffer = ctx->pipe_state.framebuffer;
    state->blend = (struct pipe_blend_state){0};
    state->depth_stencil = (struct pipe_depth_stencil_state){
        with_depth, with_depth && ctx->depth.write, true, PIPE_ALWAYS, {replace, replace}};
    FOR_EACH_BIT (type, FRAGMENT_QUERIES)
        pipe_set_query(state, type, NULL);
    state->dirty = PIPE_DIRTY_ALL;
}

bool painter_begin(struct st_context *ctx, const struct st_pixel_stage *stage, enum paint_kind kind)
{
    bool direct = kind == PAINT_STENCIL || kind == PAINT_DEPTH_STENCIL;
    struct painter *painter = get_painter(ctx);
    if (!painter)
        return false;
    painter->program =
        get_program(ctx, painter, direct ? &(struct st_pixel_stage){0} : stage, kind);
    if (!painter->program)
        return false;

    struct pipe_draw_state *state = &painter->drawer.state;
    FOLLOW(shaders[IR_STAGE_FRAGMENT], painter->program->shader, PIPE_DIRTY_ALL);
    if (direct)
        write_directly(ctx, painter, kind == PAINT_DEPTH_STENCIL);
    else
        follow_context(ctx, painter);
    return true;
}

static struct pipe_constant_buffer *image_buffer(struct painter *painter)
{
    return &painter->drawer.state.constants[IR_STAGE_FRAGMENT][painter->program->buffer];
}

static struct pipe_resource *pooled_buffer(struct st_context *ctx, struct painter *painter,
                                           size_t size)
{
    for (unsigned i = 0; i < IMAGE_POOL; i++) {
        struct pipe_resource *buffer = painter->pool[i];
        if (buffer && buffer->size >= size &&
            !ctx->pipe->resource_busy(ctx->pipe, buffer, PIPE_WRITE))
            return buffer;
    }
    struct pipe_resource **slot = &painter->pool[painter->next_image++ % IMAGE_POOL];
    pipe_resource_assign(slot, NULL);
    return *slot = pipe_buffer_create(size);
}

uint8_t *painter_allocate(struct st_context *ctx, size_t size)
{
    struct painter *painter = ctx->pixel.painter;
    struct pipe_constant_buffer *buffer = image_buffer(painter);

    *buffer = (struct pipe_constant_buffer){.size = sizeof(struct paint_header) + size};
    if (size <= INLINE_BYTES) {
        buffer->user = &painter->small;
        return painter->small.pixels;
    }
    buffer->resource = pooled_buffer(ctx, painter, buffer->size);
    if (!buffer->resource) {
        st_error_memory(ctx);
        return NULL;
    }
    return buffer->resource->data + sizeof(struct paint_header);
}

void painter_draw(struct st_context *ctx, const struct paint_axis axes[2], uint32_t row_stride,
                  const struct pipe_rect *rect)
{
    struct painter *painter = ctx->pixel.painter;
    const struct st_raster_position *raster = &ctx->draw.raster;
    struct pipe_resource *resource = image_buffer(painter)->resource;
    struct paint_header *header = resource ? (void *)resource->data : &painter->small.header;

    memcpy(header->axes, axes, sizeof header->axes);
    header->row_stride = row_stride;
    header->fog_coord = raster->distance;
    memcpy(header->color, raster->color, sizeof header->color);
    if (ctx->framebuffer.draw->visual.index_mode)
        header->color[0] = raster->index;
    memcpy(header->secondary_color, raster->secondary_color, sizeof header->secondary_color);
    memcpy(header->texcoords, raster->texcoords, sizeof header->texcoords);

    painter->drawer.state.dirty |= DIRTY_CONSTANTS;
    rect_drawer_draw(ctx, &painter->drawer, rect, raster->window[2]);
}

const struct st_subject st_painter_subject = {.destroy = destroy};

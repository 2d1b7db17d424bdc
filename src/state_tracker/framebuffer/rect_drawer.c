/* Draws window-aligned rectangles; see rect_drawer.h. */
#include "framebuffer/rect_drawer.h"

#include "core/context.h"
#include "ir_builder.h"

static struct ir_program *build_vertex_shader(void)
{
    struct ir_builder *b = ir_begin(IR_STAGE_VERTEX, "rectangle");
    if (!b)
        return NULL;
    for (unsigned c = 0; c < 3; c++)
        ir_store_output(b, IR_SLOT_POSITION, c, ir_load_input(b, 0, c, 0));
    ir_store_output(b, IR_SLOT_POSITION, 3, ir_float(b, 1));
    return ir_finish(b);
}

bool rect_drawer_init(struct st_context *ctx, struct rect_drawer *drawer)
{
    /* One viewport serves every framebuffer, and its power of two keeps the corners exact. */
    drawer->state.views[0].viewport =
        (struct pipe_viewport){.scale = {PIPE_MAX_TEXTURE_SIZE, PIPE_MAX_TEXTURE_SIZE, 1}};
    drawer->state.elements[0] = (struct pipe_vertex_element){
        .user = drawer->corners,
        .stride = sizeof drawer->corners[0],
        .format = PIPE_FORMAT_R32G32B32A32_FLOAT,
    };
    drawer->state.dirty = PIPE_DIRTY_ALL;
    drawer->state.shaders[IR_STAGE_VERTEX] = ctx->screen->create_shader(build_vertex_shader());
    return drawer->state.shaders[IR_STAGE_VERTEX];
}

void rect_drawer_destroy(struct st_context *ctx, struct rect_drawer *drawer)
{
    if (drawer->state.shaders[IR_STAGE_VERTEX])
        ctx->screen->delete_shader(drawer->state.shaders[IR_STAGE_VERTEX]);
}

void rect_drawer_set_framebuffer(struct rect_drawer *drawer,
                                 const struct pipe_framebuffer *framebuffer)
{
    if (memcmp(&drawer->state.framebuffer, framebuffer, sizeof *framebuffer) != 0) {
        drawer->state.framebuffer = *framebuffer;
        drawer->state.dirty |= PIPE_DIRTY_FRAMEBUFFER | PIPE_DIRTY_VIEWPORT;
    }
}

void rect_drawer_draw(struct st_context *ctx, struct rect_drawer *drawer,
                      const struct pipe_rect *rect, float depth)
{
    static const struct pipe_draw_range range = {.count = 4, .topology = PIPE_TRIANGLE_STRIP};
    static const struct pipe_draw_info info = {&range, .range_count = 1, .instance_count = 1};

    for (unsigned i = 0; i < 4; i++) {
        drawer->corners[i][0] = (float)(i & 1 ? rect->x1 : rect->x0) / PIPE_MAX_TEXTURE_SIZE;
        drawer->corners[i][1] = (float)(i & 2 ? rect->y1 : rect->y0) / PIPE_MAX_TEXTURE_SIZE;
        drawer->corners[i][2] = CLAMP(depth, 0.0f, 1.0f);
    }
    if (!ctx->pipe->draw(ctx->pipe, &drawer->state, &info))
        st_error_memory(ctx);
}

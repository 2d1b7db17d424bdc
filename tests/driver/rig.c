#include "rig.h"

#include <stdlib.h>

enum { HALF_VIEWPORT = 128 };

static uint32_t seed;

double rig_random(double low, double high)
{
    seed = seed * 1664525u + 1013904223u;
    return low + (high - low) * (seed >> 8) / (1 << 24);
}

struct rig_vertex rig_window_vertex(double x, double y, double z)
{
    return (struct rig_vertex){{x / HALF_VIEWPORT - 1, y / HALF_VIEWPORT - 1, 2 * z - 1, 1},
                               {1, 1, 1, 1}};
}

void rig_set_shader(struct rig *rig, enum ir_stage stage, struct ir_builder *b)
{
    swrast_screen()->delete_shader(rig->state.shaders[stage]);
    rig->state.shaders[stage] = b ? swrast_screen()->create_shader(ir_finish(b)) : NULL;
}

static void set_surface(struct pipe_surface *surface, enum pipe_format format, unsigned samples)
{
    const struct pipe_image_desc desc = {format, WIDTH, HEIGHT, 1, 2, 1, samples};
    pipe_resource_assign(&surface->image, NULL);
    *surface = (struct pipe_surface){format ? pipe_image_create(&desc) : NULL, format};
}

void rig_set_framebuffer(struct rig *rig, enum pipe_format color, enum pipe_format depth,
                         unsigned samples)
{
    struct pipe_framebuffer *framebuffer = &rig->state.framebuffer;
    set_surface(&framebuffer->color[0], color, samples);
    set_surface(&framebuffer->depth, depth, samples);
    framebuffer->stencil =
        pipe_formats[depth].has_stencil ? framebuffer->depth : (struct pipe_surface){0};
    framebuffer->samples = samples;
}

int rig_setup(void **out)
{
    struct rig *rig = *out = calloc(1, sizeof *rig);
    seed = 1;
    assert_memory_equal(swrast_screen()->name, "Indium", 6);
    rig->pipe = swrast_screen()->create_context();
    rig->changes = PIPE_DIRTY_ALL;
    rig->state = (struct pipe_draw_state){
        .framebuffer = {WIDTH, HEIGHT, 1, 1},
        .blend.targets[0].write_mask = 15,
        .rasterizer = {.multisample = true, .line_width = 1, .point_size = 1, .point_size_max = 64},
        .views[0].viewport = {{HALF_VIEWPORT, HALF_VIEWPORT, 0.5f},
                              {HALF_VIEWPORT, HALF_VIEWPORT, 0.5f}},
    };
    rig_set_framebuffer(rig, PIPE_FORMAT_R32G32B32A32_FLOAT, PIPE_FORMAT_NONE, 1);
    struct ir_builder *vertex = ir_begin(IR_STAGE_VERTEX, "pass");
    struct ir_builder *fragment = ir_begin(IR_STAGE_FRAGMENT, "pass");
    for (unsigned i = 0; i < 4; i++) {
        ir_store_output(vertex, IR_SLOT_POSITION, i, ir_load_input(vertex, 0, i, 0));
        ir_store_output(vertex, IR_SLOT_VARYING0, i, ir_load_input(vertex, 1, i, 0));
        ir_store_output(fragment, IR_SLOT_COLOR0, i,
                        ir_load_input(fragment, IR_SLOT_VARYING0, i, IR_INTERPOLATE_COLOR));
    }
    rig_set_shader(rig, IR_STAGE_VERTEX, vertex);
    rig_set_shader(rig, IR_STAGE_FRAGMENT, fragment);
    return 0;
}

int rig_teardown(void **out)
{
    struct rig *rig = *out;
    rig->pipe->destroy(rig->pipe);
    rig_set_framebuffer(rig, PIPE_FORMAT_NONE, PIPE_FORMAT_NONE, 1);
    for (enum ir_stage stage = 0; stage < IR_STAGE_KERNEL; stage++)
        rig_set_shader(rig, stage, NULL);
    for (size_t i = 0; i < ARRAY_SIZE(rig->state.textures[IR_STAGE_FRAGMENT]); i++)
        pipe_resource_assign(&rig->state.textures[IR_STAGE_FRAGMENT][i].resource, NULL);
    free(rig);
    return 0;
}

void rig_accumulate(struct rig *rig)
{
    const struct pipe_blend_equation add = {PIPE_BLEND_ADD, PIPE_FACTOR_ONE, PIPE_FACTOR_ONE};
    rig->state.blend.targets[0] = (struct pipe_blend_target){true, 15, add, add};
}

void rig_clear(struct rig *rig)
{
    const struct pipe_clear clear = {
        {0, 0, WIDTH, HEIGHT}, {15}, .clear_depth = true, .depth = 0.5f, .stencil_mask = 0xff};
    assert_true(rig->pipe->clear(rig->pipe, &rig->state.framebuffer, &clear));
}

void rig_draw(struct rig *rig, enum pipe_topology topology, const struct rig_vertex *vertices,
              uint32_t count)
{
    const struct pipe_draw_range range = {0, count, 0, topology};
    for (unsigned i = 0; i < 2; i++)
        rig->state.elements[i] = (struct pipe_vertex_element){
            .user = i ? vertices->value : vertices->position,
            .stride = sizeof *vertices,
            .format = PIPE_FORMAT_R32G32B32A32_FLOAT,
        };
    rig->state.dirty = rig->changes;
    assert_true(rig->pipe->draw(rig->pipe, &rig->state, &(struct pipe_draw_info){&range, 1, 0, 1}));
}

void rig_read(struct rig *rig)
{
    rig->pipe->read_pixels(rig->pipe, &rig->state.framebuffer.color[0],
                           &(struct pipe_rect){0, 0, WIDTH, HEIGHT}, PIPE_FORMAT_R32G32B32A32_FLOAT,
                           rig->pixels, sizeof rig->pixels[0]);
    rig->pipe->flush(rig->pipe, "test");
}

/* The feed: where a draw's vertices come from, and how they reach the vertex shader's inputs. */
#include "draw/validate.h"
#include "draw/variant.h"
#include "vertex/arrays.h"

static void note_size(struct st_feed *feed, unsigned attrib, unsigned components)
{
    if (components == 4 && attrib - SHADER_INPUT_TEXCOORD0 < ST_MAX_TEXTURE_COORDS)
        feed->texcoords_with_q |= BIT(attrib - SHADER_INPUT_TEXCOORD0);
}

static struct pipe_vertex_element array_element(const struct st_array *array)
{
    struct pipe_vertex_element element = {
        .stride = array->step, .divisor = array->divisor, .format = array->format};
    if (array->client) {
        element.user = array->pointer;
    } else {
        element.resource = array->buffer->resource;
        element.offset = MIN((uintptr_t)array->pointer, element.resource->size);
    }
    return element;
}

static NOINLINE bool gather_arrays(struct st_context *ctx)
{
    struct st_feed *feed = &ctx->draw.feed;
    const struct st_vertex_array_object *vao = ctx->vertex.vao;
    feed->from_arrays = false;
    if (!arrays_check_object(ctx) || !arrays_check_unmapped(ctx))
        return false;
    feed->from_arrays = true;
    feed->attribs = feed->texcoords_with_q = 0;
    FOR_EACH_BIT (input, vao->enabled) {
        if (!array_has_data(&vao->arrays[input]))
            continue;
        feed->attribs |= BIT(input);
        feed->elements[input] = array_element(&vao->arrays[input]);
        note_size(feed, input, vao->arrays[input].components);
    }
    if (feed->attribs & BIT(SHADER_INPUT_GENERIC0)) {
        feed->attribs |= BIT(SHADER_INPUT_POSITION);
        feed->elements[SHADER_INPUT_POSITION] = feed->elements[SHADER_INPUT_GENERIC0];
    }
    ctx->dirty |= ST_DIRTY_FEED;
    return true;
}

bool draw_feed_arrays(struct st_context *ctx)
{
    const struct st_feed *feed = &ctx->draw.feed;
    if ((!feed->from_arrays || ctx->dirty & ST_DIRTY_ARRAYS) && !gather_arrays(ctx))
        return false;
    return draw_has_vertex_program(ctx) ||
           (st_is_compat(ctx) && feed->attribs & BIT(SHADER_INPUT_POSITION));
}

void draw_feed_packed(struct st_context *ctx, const struct st_vertex_layout *layout,
                      struct pipe_resource *resource, uint32_t offset, const void *user)
{
    struct st_feed *feed = &ctx->draw.feed;
    feed->from_arrays = false;
    feed->attribs = layout->attribs;
    feed->texcoords_with_q = 0;
    for (unsigned i = 0; i < layout->count; i++) {
        unsigned attrib = layout->members[i].attrib, place = layout->members[i].offset;
        feed->elements[attrib] = (struct pipe_vertex_element){
            .resource = resource,
            .user = resource ? NULL : (const uint8_t *)user + place,
            .offset = resource ? offset + place : 0,
            .stride = layout->stride,
            .format = pipe_format_vector(PIPE_CHANNEL_FLOAT, 32, layout->sizes[attrib]),
        };
        note_size(feed, attrib, layout->sizes[attrib]);
    }
    ctx->dirty |= ST_DIRTY_FEED;
}

void draw_update_feed_shape(struct st_context *ctx)
{
    const struct st_feed *feed = &ctx->draw.feed;
    const union pipe_color *current = ctx->vertex.current;
    struct st_feed_shape *shape = &ctx->draw.shape;
    unsigned projective = 0;
    for (unsigned unit = 0; unit < ST_MAX_TEXTURE_COORDS; unit++)
        projective |= (current[SHADER_INPUT_TEXCOORD0 + unit].u[3] != float_bits(1)) << unit;
    projective = (projective & ~(feed->attribs >> SHADER_INPUT_TEXCOORD0)) | feed->texcoords_with_q;
    bool edge_flags =
        feed->attribs & BIT(SHADER_INPUT_EDGE_FLAG) || !current[SHADER_INPUT_EDGE_FLAG].u[0];
    if (shape->attribs != feed->attribs || shape->projective != projective ||
        shape->edge_flags != edge_flags) {
        *shape = (struct st_feed_shape){feed->attribs, projective, edge_flags};
        ctx->dirty |= ST_DIRTY_FEED_SHAPE;
    }
}

static unsigned attrib_of_input(const struct st_context *ctx, unsigned input)
{
    if (input < SHADER_INPUT_GENERIC0)
        return input;
    if (!draw_has_vertex_program(ctx))
        return ST_ATTRIB_MATERIAL0 + input - SHADER_INPUT_GENERIC0;
    bool aliased =
        input == SHADER_INPUT_GENERIC0 && ctx->draw.feed.attribs & BIT(SHADER_INPUT_POSITION);
    return aliased ? SHADER_INPUT_POSITION : input;
}

void draw_update_elements(struct st_context *ctx)
{
    const struct st_feed *feed = &ctx->draw.feed;
    const struct shader_variant *variant = ctx->draw.stages[IR_STAGE_VERTEX].variant;
    FOR_EACH_BIT (input, variant ? variant->inputs : 0) {
        unsigned attrib = attrib_of_input(ctx, input);
        const struct pipe_vertex_element current = {.user = &ctx->vertex.current[attrib],
                                                    .format = PIPE_FORMAT_R32G32B32A32_FLOAT};
        ctx->pipe_state.elements[input] =
            feed->attribs & BIT64(attrib) ? feed->elements[attrib] : current;
    }
    ctx->pipe_state.dirty |= PIPE_DIRTY_VERTEX_ELEMENTS;
}

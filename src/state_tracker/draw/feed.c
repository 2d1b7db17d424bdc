/* The feed: where a draw's vertices come from, and how they reach the vertex shader's inputs. */
#include "draw/validate.h"
#include "draw/variant.h"
#include "vertex/arrays.h"

static void note_size(struct st_feed *feed, unsigned attrib, unsigned components)
{
    if (components == 4 && attrib - SHADER_INPUT_TEXCOORD0 < ST_MAX_TEXTURE_COORDS)
        feed->texcoords_with_q |= BIT(attrib - SHADER_INPUT_TEXCOORD0);
}

/* The part of an array's elements that starts `skipped` bytes into them. */
static struct pipe_vertex_element array_element(const struct st_array *array,
                                                const struct st_vertex_binding *binding,
                                                enum pipe_format format, unsigned skipped)
{
    struct pipe_vertex_element element = {
        .stride = binding->stride, .divisor = binding->divisor, .format = format};
    skipped += array->format.relative_offset;
    if (binding->client) {
        element.user = (const uint8_t *)binding->offset + skipped;
    } else {
        element.resource = binding->resource;
        element.offset = MIN((uintptr_t)binding->offset, element.resource->size) + skipped;
    }
    return element;
}

/* An enabled array without data counts as disabled. */
static void gather_array(struct st_feed *feed, struct st_vertex_array_object *vao, unsigned input)
{
    const struct st_array *array = &vao->arrays[input];
    const struct st_vertex_binding *binding = array_binding(vao, input);
    if (binding->client ? !binding->offset : !binding->resource)
        return;
    feed->attribs |= BIT(input);
    feed->elements[input] = array_element(array, binding, array->format.pipe, 0);
    note_size(feed, input, array->format.components);
    if (UNLIKELY(array_has_upper_half(array))) {
        feed->attribs |= BIT64(attrib_upper_half(input));
        feed->elements[attrib_upper_half(input)] =
            array_element(array, binding, array_half_format(&array->format, 2), 2 * sizeof(double));
    }
}

static NOINLINE bool gather_arrays(struct st_context *ctx)
{
    struct st_feed *feed = &ctx->draw.feed;
    struct st_vertex_array_object *vao = vertex_array_bound(ctx);
    feed->from_arrays = false;
    if (!vao)
        return false;
    /* All first, since arrays may share a binding, and taking hold again lets go of a store. */
    FOR_EACH_BIT (input, vao->enabled) {
        struct st_vertex_binding *binding = array_binding(vao, input);
        if (binding->buffer && st_buffer_is_locked(binding->buffer) &&
            !buffer_check_unmapped(ctx, binding->buffer))
            return false;
        st_buffer_hold(ctx, binding->buffer, &binding->resource);
    }
    feed->from_arrays = true;
    feed->attribs = feed->texcoords_with_q = 0;
    FOR_EACH_BIT (input, vao->enabled)
        gather_array(feed, vao, input);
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
    if (input < SHADER_INPUT_GENERIC0 || input >= SHADER_INPUT_UPPER0)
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

/* Gives a draw its indices and its vertex elements. Client memory and streamed buffers (hazards.h)
 * are copied, at a cost that grows with the draw and never with the array. */
#include "geometry/indices.h"
#include "hazards.h"

enum {
    READ_SLACK = 32, /* fetch reads whole words, and pairs of them */
    /* Picking out one vertex costs as much as copying this many in a row. */
    PICKING_COST = 4,
    PICKING_OVERHEAD = 32,
    MAX_STREAMED_VERTICES = 128 << 10, /* a larger draw would not get its copy */
};

static const uint8_t zeros[2 * READ_SLACK];

static void *allocate(struct context *context, uint64_t size)
{
    return size < INT32_MAX ? arena_alloc_aligned(&context->scene.arena, size, 16) : NULL;
}

static bool hold(struct context *context, struct pipe_resource *buffer)
{
    return hazard_hold(context, buffer, READ_BY_GEOMETRY, PIPE_DIRTY_VERTEX_ELEMENTS);
}

static struct element_binding bind_buffer_element(const struct pipe_vertex_element *element)
{
    size_t size = resource_bytes_from(element->resource, element->offset);
    unsigned bytes = pipe_formats[element->format].block_bytes;
    if (size < bytes)
        return (struct element_binding){zeros, .divisor = element->divisor};
    return (struct element_binding){
        .data = element->resource->data + element->offset,
        .stride = element->stride,
        .count = element->stride ? (size - bytes) / element->stride + 1 : 1,
        .divisor = element->divisor,
    };
}

static struct element_binding bind_user_element(const struct pipe_vertex_element *element)
{
    return (struct element_binding){element->user ? element->user : zeros, element->stride, 0,
                                    element->user ? INT32_MAX : 0, element->divisor};
}

bool bind_elements(struct context *context, const struct pipe_draw_state *state, uint32_t *dirty)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_VERTEX];
    struct element_binding *out = allocate(context, shader->input_count * sizeof *out);
    if (!out)
        return false;
    context->elements = out;
    context->copied_elements = 0;
    const struct pipe_resource *held = NULL;
    FOR_EACH_BIT (i, shader->input_mask) {
        const struct pipe_vertex_element *element = &state->elements[i];
        struct element_key key = {element->format ? element->format : PIPE_FORMAT_R32_FLOAT,
                                  !element->stride   ? ELEMENT_CONSTANT
                                  : element->divisor ? ELEMENT_PER_INSTANCE
                                                     : ELEMENT_PER_VERTEX};
        if (memcmp(&context->element_keys[i], &key, sizeof key) != 0) {
            context->element_keys[i] = key;
            *dirty |= DIRTY_ELEMENT_KEYS;
        }
        *out = element->resource ? bind_buffer_element(element) : bind_user_element(element);
        if (!out++->count || (held && element->resource == held))
            continue;
        if (!element->resource || hazard_is_streamed(element->resource))
            context->copied_elements |= BIT64(i);
        else if (hold(context, element->resource))
            held = element->resource;
        else
            return false;
    }
    return true;
}

/* What one draw is copying. */
struct copier {
    struct context *context;
    const struct pipe_vertex_element *elements;
    uint64_t inputs;
    struct draw *draw;
    struct range_list *list;
    struct element_binding *bindings; /* the draw's own */
};

/* Elements that lie within one stride of each other, and so are copied together. */
struct element_group {
    uint64_t members;
    const struct pipe_vertex_element *leader;
    const uint8_t *begin; /* of element 0 */
    uint32_t size, count;
};

struct id_range {
    uint32_t first, last;
};

static struct element_binding *binding_of(const struct copier *copier, unsigned input)
{
    return &copier->bindings[packed_index(copier->inputs, input)];
}

/* The elements of `candidates` that are interleaved with the first of them. */
static struct element_group find_group(const struct copier *copier, uint64_t candidates)
{
    const struct pipe_vertex_element *leader = &copier->elements[__builtin_ctzll(candidates)];
    const struct element_binding *leading = binding_of(copier, __builtin_ctzll(candidates));
    const uint8_t *begin = leading->data, *end = begin;
    uint64_t members = 0;
    FOR_EACH_BIT (i, candidates) {
        const struct pipe_vertex_element *element = &copier->elements[i];
        const struct element_binding *binding = binding_of(copier, i);
        bool close = (size_t)labs(binding->data - leading->data) < leader->stride;
        if (element != leader &&
            (!close || element->stride != leader->stride || element->divisor != leader->divisor ||
             element->resource != leader->resource || binding->count != leading->count))
            continue;
        members |= BIT64(i);
        begin = MIN(begin, binding->data);
        end = MAX(end, binding->data + pipe_formats[element->format].block_bytes);
    }
    return (struct element_group){members, leader, begin, end - begin, leading->count};
}

static void aim_group(const struct copier *copier, const struct element_group *group,
                      struct element_binding copy)
{
    FOR_EACH_BIT (i, group->members) {
        struct element_binding *binding = binding_of(copier, i);
        *binding = (struct element_binding){copy.data + (binding->data - group->begin), copy.stride,
                                            copy.first, copy.count, binding->divisor};
    }
}

/* Copies the ids of the range that exist, unless it is better to hold their buffer. */
static bool copy_span(const struct copier *copier, const struct element_group *group,
                      struct id_range ids)
{
    struct pipe_resource *buffer = group->leader->resource;
    uint32_t stride = group->leader->stride;
    ids.last = MIN(ids.last, group->count - 1);
    ids.first = MIN(ids.first, ids.last);
    uint64_t size = (uint64_t)(ids.last - ids.first) * stride + group->size;
    if (buffer && !hazard_claim_copy(copier->context, buffer, size)) {
        copier->context->stale |= PIPE_DIRTY_VERTEX_ELEMENTS;
        return hold(copier->context, buffer);
    }
    uint8_t *copy = allocate(copier->context, size + READ_SLACK);
    if (!copy)
        return false;
    memcpy(copy, group->begin + (size_t)ids.first * stride, size);
    aim_group(copier, group,
              (struct element_binding){copy, stride, ids.first, ids.last - ids.first + 1});
    return true;
}

static bool copy_spans(const struct copier *copier, uint64_t inputs, struct id_range vertices,
                       uint32_t instance_count)
{
    while (inputs) {
        struct element_group group = find_group(copier, inputs);
        struct id_range ids = vertices;
        if (!group.leader->stride) {
            ids = (struct id_range){0, 0};
        } else if (group.leader->divisor) {
            ids.first = copier->draw->first_instance;
            ids.last =
                MIN((uint64_t)ids.first + (instance_count - 1) / group.leader->divisor, UINT32_MAX);
        }
        if (!copy_span(copier, &group, ids))
            return false;
        inputs &= ~group.members;
    }
    return true;
}

/* All ids, if some are too large or below zero. */
static struct id_range vertex_span(const struct draw *draw, const struct range_list *list)
{
    int64_t first = INT32_MAX, last = 0;
    for (const struct draw_range *range = list->ranges; range < list->ranges + list->count;
         range++) {
        uint32_t min = range->start, max = range->start + range->count - 1;
        if (draw->index_size) {
            min = UINT32_MAX, max = 0;
            SIMD_SELECT(index_functions)
                ->find_bounds(draw->indices + (size_t)range->start * draw->index_size,
                              draw->index_size, range->count, &min, &max);
        }
        first = MIN(first, (int64_t)min + range->index_bias);
        last = MAX(last, (int64_t)max + range->index_bias);
    }
    if (first < 0 || last >= INT32_MAX)
        return (struct id_range){0, UINT32_MAX};
    return (struct id_range){first, last};
}

/* Numbers the vertices that the draw uses from 0, and gives it indices of those numbers. Returns
 * how many there are; 0 when memory runs out. */
static uint32_t renumber_vertices(const struct copier *copier)
{
    struct draw *draw = copier->draw;
    struct range_list *list = copier->list;
    uint32_t *indices = allocate(copier->context, list->vertices * sizeof *indices);
    uint32_t *ids = allocate(copier->context, list->vertices * sizeof *ids);
    uint32_t count = 0, next = 0;
    if (!indices || !ids)
        return 0;
    for (struct draw_range *range = list->ranges; range < list->ranges + list->count; range++) {
        for (uint32_t at = range->start; at < range->start + range->count; at++) {
            uint32_t id = draw->index_size
                              ? read_index(draw->indices, draw->index_size, at) + range->index_bias
                              : at;
            uint32_t *known =
                &copier->context
                     ->renumbered[(id ^ id / RENUMBERING_CACHE_SIZE) % RENUMBERING_CACHE_SIZE];
            if (*known >= count || ids[*known] != id) {
                ids[count] = id;
                *known = count++;
            }
            indices[next++] = *known;
        }
        range->start = next - range->count;
        range->index_bias = 0;
    }
    draw->indices = (const uint8_t *)indices;
    draw->index_size = sizeof *indices;
    draw->vertex_ids = ids;
    return count;
}

static bool pick_group(const struct copier *copier, const struct element_group *group,
                       uint32_t count)
{
    const uint32_t *ids = copier->draw->vertex_ids;
    uint32_t stride = ALIGN_UP(group->size, 4);
    uint8_t *copy = allocate(copier->context, (uint64_t)count * stride + READ_SLACK);
    if (!copy)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (ids[i] < group->count)
            memcpy(copy + i * stride, group->begin + (size_t)ids[i] * group->leader->stride,
                   group->size);
        else
            memset(copy + i * stride, 0, group->size);
    }
    aim_group(copier, group, (struct element_binding){copy, stride, 0, count});
    return true;
}

/* For a draw that uses a few vertices far apart. `inputs` must be all that vary by vertex. */
static bool pick_vertices(const struct copier *copier, uint64_t inputs)
{
    uint32_t count = renumber_vertices(copier);
    while (count && inputs) {
        struct element_group group = find_group(copier, inputs);
        struct pipe_resource *buffer = group.leader->resource;
        if (buffer && hazard_exists(&copier->context->scene, buffer, PIPE_READ))
            scene_render(&copier->context->scene, NULL, "vertices written by a shader");
        if (buffer) /* only to keep its account */
            hazard_claim_copy(copier->context, buffer, (uint64_t)count * group.size);
        if (!pick_group(copier, &group, count))
            return false;
        inputs &= ~group.members;
    }
    return count;
}

static uint64_t per_vertex_inputs(const struct copier *copier)
{
    uint64_t inputs = 0;
    FOR_EACH_BIT (i, copier->inputs)
        if (copier->elements[i].stride && !copier->elements[i].divisor &&
            binding_of(copier, i)->count)
            inputs |= BIT64(i);
    return inputs;
}

/* Takes the buffers that will not be copied out of `inputs`, and holds them. */
static bool hold_unstreamed(const struct copier *copier, uint64_t *inputs)
{
    FOR_EACH_BIT (i, *inputs) {
        struct pipe_resource *buffer = copier->elements[i].resource;
        if (!buffer ||
            (hazard_is_streamed(buffer) && copier->list->vertices <= MAX_STREAMED_VERTICES))
            continue;
        if (!hold(copier->context, buffer))
            return false;
        copier->context->stale |= PIPE_DIRTY_VERTEX_ELEMENTS;
        *inputs &= ~BIT64(i);
    }
    return true;
}

bool copy_elements(struct context *context, const struct pipe_draw_state *state, struct draw *draw,
                   struct range_list *list, uint32_t instance_count)
{
    const struct pipe_shader *shader = state->shaders[IR_STAGE_VERTEX];
    struct element_binding *bindings = arena_copy(&context->scene.arena, context->elements,
                                                  shader->input_count * sizeof *bindings);
    const struct copier copier = {context, state->elements, shader->input_mask, draw,
                                  list,    bindings};
    uint64_t inputs = context->copied_elements;
    if (!bindings || !hold_unstreamed(&copier, &inputs))
        return false;
    draw->elements = bindings;
    uint64_t per_vertex = per_vertex_inputs(&copier);
    struct id_range span = inputs & per_vertex ? vertex_span(draw, list) : (struct id_range){0, 0};
    if (span.last - span.first > PICKING_COST * list->vertices + PICKING_OVERHEAD) {
        if (!pick_vertices(&copier, per_vertex))
            return false;
        inputs &= ~per_vertex;
    }
    return copy_spans(&copier, inputs, span, instance_count);
}

/* Packs the ranges' indices together, since the memory between them may not be readable. */
bool copy_indices(struct context *context, struct draw *draw, struct range_list *list)
{
    size_t size = draw->index_size;
    uint8_t *copy = list->vertices <= UINT32_MAX
                        ? arena_alloc_aligned(&context->scene.arena, list->vertices * size, 4)
                        : NULL;
    if (!copy)
        return false;
    for (uint32_t i = 0, next = 0; i < list->count; next += list->ranges[i++].count) {
        memcpy(copy + next * size, draw->indices + list->ranges[i].start * size,
               list->ranges[i].count * size);
        list->ranges[i].start = next;
    }
    draw->indices = copy;
    return true;
}

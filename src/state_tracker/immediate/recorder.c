#include "immediate/recorder.h"

#include "draw/draw.h"
#include "immediate/immediate.h"

/* Nodes are made at the next glEnd once this many commands wait, which bounds their memory. */
enum { MAX_WAITING_OPS = 1 << 18 };

struct vertex_op {
    uint32_t op;
    union pipe_color value;
};

/* The attributes whose values follow from the commands seen so far. */
struct known_attribs {
    uint64_t mask;
    union pipe_color values[ST_ATTRIB_COUNT];
};

struct st_vertex_recorder {
    ARRAY_OF(struct vertex_op) ops;
};

struct replay_node {
    size_t count;
    struct vertex_op ops[];
};

/* A run of commands that one draw can stand for. */
struct segment {
    size_t length;
    uint32_t vertex_count, primitive_count;
    uint32_t modes;        /* a mask */
    uint64_t set, varying; /* masks over the attributes */
    uint64_t arrays;       /* those that come from arrays, and keep their current values */
};

struct draw_node {
    struct st_vertex_layout layout;
    struct pipe_resource *vertices;
    uint32_t modes, range_count, merged_count, final_count;
    struct pipe_draw_range *ranges, *merged; /* one for each glBegin; as few as possible */
    struct vertex_op final_values[];         /* then the ranges */
};

static void replay(struct st_context *ctx, const void *data)
{
    const struct replay_node *node = data;
    for (const struct vertex_op *op = node->ops; op < node->ops + node->count; op++) {
        if (op->op < ST_ATTRIB_COUNT)
            immediate_set(ctx, op->op, &op->value);
        else if (op->op == VERTEX_OP_END)
            gl_End(ctx);
        else if (op->op == VERTEX_OP_RESTART)
            gl_PrimitiveRestartNV(ctx);
        else if (!immediate_begin(ctx, op->value.u[0]) && op->op == VERTEX_OP_BEGIN_DRAW)
            return;
    }
}

/* Each attribute either has its final value throughout, or is read from the vertices. */
static void set_final_values(struct st_context *ctx, const struct draw_node *node, unsigned below)
{
    for (uint32_t i = 0; i < node->final_count && node->final_values[i].op < below; i++)
        immediate_set(ctx, node->final_values[i].op, &node->final_values[i].value);
}

static void draw(struct st_context *ctx, const void *data)
{
    const struct draw_node *node = data;
    if (!st_list_begin_command(ctx, "glBegin"))
        return;
    bool legal = true;
    FOR_EACH_BIT (mode, node->modes)
        legal = legal && draw_check(ctx, mode);
    /* As in immediate mode, a vertex program sees new materials only after glEnd. */
    bool delay_materials = draw_has_vertex_program(ctx);
    set_final_values(ctx, node, delay_materials ? ST_ATTRIB_MATERIAL0 : ST_ATTRIB_COUNT);
    if (legal) {
        bool counted = draw_has_programs(ctx); /* gl_PrimitiveID starts again at each glBegin */
        draw_feed_packed(ctx, &node->layout, node->vertices, 0, NULL);
        draw_submit(ctx, &(struct pipe_draw_info){counted ? node->ranges : node->merged,
                                                  counted ? node->range_count : node->merged_count,
                                                  .instance_count = 1});
    }
    if (delay_materials)
        set_final_values(ctx, node, ST_ATTRIB_COUNT);
}

static void destroy_draw_node(void *data)
{
    pipe_resource_assign(&((struct draw_node *)data)->vertices, NULL);
}

static const struct st_list_node_type replay_node_type = {replay, NULL};
static const struct st_list_node_type draw_node_type = {draw, destroy_draw_node};

static bool is_vertex(const struct vertex_op *op)
{
    return op->op == SHADER_INPUT_POSITION || op->op == SHADER_INPUT_GENERIC0;
}

static bool is_begin(const struct vertex_op *op)
{
    return op->op == VERTEX_OP_BEGIN || op->op == VERTEX_OP_BEGIN_DRAW;
}

static void learn(struct known_attribs *known, const struct vertex_op *op)
{
    if (op->op < ST_ATTRIB_COUNT && !is_vertex(op)) {
        known->mask |= BIT64(op->op);
        known->values[op->op] = op->value;
    }
}

struct scan {
    struct segment segment;
    struct known_attribs known;
    uint8_t *sizes;
    bool inside;
};

static void fit_value(uint8_t *size, const union pipe_color *value)
{
    *size = MAX(*size, attrib_size(value));
}

static bool scan_attribute(struct scan *scan, const struct vertex_op *op)
{
    const union pipe_color *old = &scan->known.values[op->op];
    uint64_t bit = BIT64(op->op);
    bool known = scan->known.mask & bit, same = known && !memcmp(old->u, op->value.u, sizeof *old);
    if (scan->segment.arrays & bit) {
        scan->segment.varying |= bit;
        fit_value(&scan->sizes[op->op], &op->value);
        return scan->inside;
    }
    /* Programs read materials as constants, and fixed function is quicker if they are. */
    if (op->op >= ST_ATTRIB_MATERIAL0 && !scan->inside)
        return same;
    if (scan->segment.vertex_count && !same) {
        if (!known)
            return false;
        scan->segment.varying |= bit;
        fit_value(&scan->sizes[op->op], old);
        fit_value(&scan->sizes[op->op], &op->value);
    }
    scan->segment.set |= bit;
    learn(&scan->known, op);
    return true;
}

static bool scan_begin(const struct st_context *ctx, struct scan *scan, const struct vertex_op *op)
{
    uint32_t mode = op->value.u[0], *modes = &scan->segment.modes;
    uint64_t arrays = op->value.u[1] | (uint64_t)op->value.u[2] << 32;
    if (*modes ? arrays != scan->segment.arrays : arrays & scan->segment.set)
        return false;
    scan->segment.arrays = arrays;
    if (scan->inside || !draw_mode_exists(ctx, mode) ||
        (*modes && draw_kind_of_mode(mode) != draw_kind_of_mode(__builtin_ctz(*modes))))
        return false;
    *modes |= BIT(mode);
    scan->segment.primitive_count++;
    scan->inside = true;
    return true;
}

/* False if the command cannot join the segment. */
static bool scan_op(const struct st_context *ctx, struct scan *scan, const struct vertex_op *op)
{
    if (is_vertex(op)) {
        scan->segment.vertex_count++;
        fit_value(&scan->sizes[SHADER_INPUT_POSITION], &op->value);
        return scan->inside;
    }
    if (op->op < ST_ATTRIB_COUNT)
        return scan_attribute(scan, op);
    if (is_begin(op))
        return scan_begin(ctx, scan, op);
    if (op->op != VERTEX_OP_END || !scan->inside)
        return false;
    scan->inside = false;
    return true;
}

/* The longest segment at the start of `ops`, which may be empty, and the layout of its vertices. */
static struct segment find_segment(const struct st_context *ctx, const struct vertex_op *ops,
                                   size_t count, const struct known_attribs *known,
                                   struct st_vertex_layout *layout)
{
    *layout = (struct st_vertex_layout){.sizes = {[SHADER_INPUT_POSITION] = 3}};
    struct scan scan = {.known = *known, .sizes = layout->sizes};
    struct segment longest = {0};
    for (size_t i = 0; i < count && scan_op(ctx, &scan, &ops[i]); i++) {
        scan.segment.length++;
        if (ops[i].op == VERTEX_OP_END && scan.segment.vertex_count)
            longest = scan.segment;
    }
    layout->attribs = longest.varying;
    vertex_layout_arrange(layout);
    return longest;
}

static void fill_draw_node(struct draw_node *node, const struct vertex_op *ops, size_t count,
                           struct known_attribs *known)
{
    uint8_t *vertex = node->vertices->data;
    struct pipe_draw_range range = {0};
    for (const struct vertex_op *op = ops; op < ops + count; op++) {
        learn(known, op);
        if (is_vertex(op)) {
            memcpy(vertex, &op->value, sizeof op->value);
            vertex_layout_pack(&node->layout, known->values, vertex);
            vertex += node->layout.stride;
            range.count++;
        } else if (is_begin(op)) {
            range = (struct pipe_draw_range){range.start + range.count, 0, 0, op->value.u[0]};
        } else if (op->op == VERTEX_OP_END) {
            node->ranges[node->range_count++] = range;
            if (!node->merged_count ||
                !vertex_range_extend(&node->merged[node->merged_count - 1], &range))
                node->merged[node->merged_count++] = range;
        }
    }
}

static bool append_draw_node(struct st_context *ctx, const struct vertex_op *ops,
                             const struct segment *segment, const struct st_vertex_layout *layout,
                             struct known_attribs *known)
{
    struct pipe_resource *vertices =
        pipe_buffer_create((size_t)segment->vertex_count * layout->stride + sizeof(st_vec4));
    if (!vertices) {
        st_error_memory(ctx);
        return false;
    }
    size_t set_count = __builtin_popcountll(segment->set);
    struct draw_node *node =
        st_list_append(ctx, &draw_node_type,
                       sizeof *node + set_count * sizeof *ops +
                           2 * sizeof *node->ranges * segment->primitive_count);
    if (!node) {
        pipe_resource_assign(&vertices, NULL);
        return false;
    }
    node->layout = *layout;
    node->vertices = vertices;
    node->modes = segment->modes;
    node->ranges = (struct pipe_draw_range *)(node->final_values + set_count);
    node->merged = node->ranges + segment->primitive_count;
    struct known_attribs after = *known;
    fill_draw_node(node, ops, segment->length, &after);
    FOR_EACH_BIT (attrib, segment->set) {
        node->final_values[node->final_count] = (struct vertex_op){attrib, after.values[attrib]};
        learn(known, &node->final_values[node->final_count++]);
    }
    return true;
}

/* Takes the commands of one primitive, or those before it. Returns how many, or 0 if memory ran
 * out. */
static size_t append_replay_node(struct st_context *ctx, const struct vertex_op *ops, size_t count,
                                 struct known_attribs *known)
{
    size_t length = 0;
    do
        learn(known, &ops[length]);
    while (ops[length++].op != VERTEX_OP_END && length < count && !is_begin(&ops[length]));
    struct replay_node *node =
        st_list_append(ctx, &replay_node_type, sizeof *node + length * sizeof *ops);
    if (!node)
        return 0;
    node->count = length;
    memcpy(node->ops, ops, length * sizeof *ops);
    return length;
}

static void make_nodes(struct st_context *ctx)
{
    struct st_vertex_recorder *recorder = ctx->vertex.recorder;
    const struct vertex_op *ops = recorder->ops.items, *end = ops + recorder->ops.count;
    struct known_attribs known = {0};
    ctx->list.finish_node = NULL;
    for (size_t taken = 1; ops < end && taken; ops += taken) {
        struct st_vertex_layout layout;
        struct segment segment = find_segment(ctx, ops, end - ops, &known, &layout);
        if (segment.length)
            taken = append_draw_node(ctx, ops, &segment, &layout, &known) ? segment.length : 0;
        else
            taken = append_replay_node(ctx, ops, end - ops, &known);
    }
    recorder->ops.count = 0;
    if (recorder->ops.capacity > MAX_WAITING_OPS / 16)
        ARRAY_FREE(&recorder->ops);
}

void recorder_add(struct st_context *ctx, unsigned op, const union pipe_color *value)
{
    if (!ctx->vertex.recorder)
        ctx->vertex.recorder = calloc(1, sizeof *ctx->vertex.recorder);
    struct st_vertex_recorder *recorder = ctx->vertex.recorder;
    if (!recorder || !ARRAY_PUSH(&recorder->ops, (struct vertex_op){op, *value})) {
        st_error_memory(ctx);
        return;
    }
    ctx->list.finish_node = make_nodes;
    if (op == VERTEX_OP_END && recorder->ops.count >= MAX_WAITING_OPS)
        make_nodes(ctx);
}

void recorder_destroy(struct st_context *ctx)
{
    if (ctx->vertex.recorder)
        ARRAY_FREE(&ctx->vertex.recorder->ops);
    free(ctx->vertex.recorder);
}

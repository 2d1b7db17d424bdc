/* Chooses each stage's shader variant. The stages are taken last first, so that fixed function
 * computes only what the next stage reads. */
#include "draw/state_values.h"
#include "draw/validate.h"
#include "draw/variant.h"

#define ANY_STAGE_DIRTY                                                                    \
    (ST_DIRTY_PROGRAM | ST_DIRTY_DRAW_KIND | ST_DIRTY_RENDER_MODE | ST_DIRTY_FRAMEBUFFER | \
     ST_DIRTY_COLOR_CLAMP | ST_DIRTY_RASTERIZER | ST_DIRTY_POINT)
#define FRAGMENT_DIRTY \
    (ANY_STAGE_DIRTY | ST_DIRTY_ALPHA_TEST | ST_DIRTY_BLEND | ST_FRAGMENT_KEY_DIRTY)
#define VERTEX_DIRTY \
    (ANY_STAGE_DIRTY | ST_DIRTY_CLIP_PLANES | ST_DIRTY_FRAGMENT_SHADER | ST_VERTEX_KEY_DIRTY)

enum { COMMON_KEY_SIZE = offsetof(struct variant_key, vertex) };
enum { LATER_STAGES = BIT(PIPE_VERTEX_STAGES) - 1 - BIT(IR_STAGE_VERTEX) };

/* NULL unbinds. False when memory runs out. */
static bool bind_variant(struct st_context *ctx, enum ir_stage stage, const struct variant_key *key)
{
    struct st_draw_stage *bound = &ctx->draw.stages[stage];
    if (key ? bound->variant && !memcmp(&bound->variant->key, key, key->size) : !bound->variant)
        return true;
    struct shader_variant *variant = key ? variant_get(ctx, key) : NULL;
    if (key && (!variant || !ARRAY_RESERVE(&bound->constants, variant->state_count)))
        return false;
    bound->variant = variant;
    ctx->draw.bound_stages = (ctx->draw.bound_stages & ~BIT(stage)) | (variant ? BIT(stage) : 0);
    ctx->pipe_state.shaders[stage] = variant ? variant->shader : NULL;
    ctx->pipe_state.dirty |= PIPE_DIRTY_SHADERS;
    ctx->dirty |= stage == IR_STAGE_VERTEX ? ST_DIRTY_FEED : ST_DIRTY_FRAGMENT_SHADER;
    if (variant)
        state_values_load(ctx, stage);
    return true;
}

static void start_key(const struct st_context *ctx, enum ir_stage stage, struct variant_key *key)
{
    const struct st_stage_program *program = &ctx->draw.stages[stage].program;
    memset(key, 0, sizeof *key);
    key->serial = program->ir ? program->serial : 0;
    key->stage = stage;
    key->size = COMMON_KEY_SIZE;
}

static enum st_draw_kind primitive_kind(const struct st_context *ctx)
{
    enum ir_stage last = draw_last_stage(ctx);
    return last == IR_STAGE_VERTEX ? ctx->draw.kind : draw_kind_of_output(ctx, last);
}

unsigned draw_rasterized_kinds(const struct st_context *ctx)
{
    enum st_draw_kind kind = primitive_kind(ctx);
    const GLenum *modes = ctx->polygon.modes;
    return kind == ST_DRAW_POLYGONS ? BIT(modes[0] - GL_POINT) | BIT(modes[1] - GL_POINT)
                                    : BIT(kind);
}

static bool is_captured(const struct st_context *ctx)
{
    return ctx->draw.kind == ST_DRAW_RASTER_POSITION ||
           (ctx->draw.render_mode != GL_RENDER && ctx->draw.kind != ST_DRAW_PIXELS);
}

static bool has_fixed_vertices(const struct st_context *ctx)
{
    return !draw_has_vertex_program(ctx) && draw_last_stage(ctx) == IR_STAGE_VERTEX &&
           ctx->draw.kind != ST_DRAW_PIXELS;
}

bool draw_is_two_sided(const struct st_context *ctx)
{
    const struct st_lighting *lighting = &ctx->fixed.lighting;
    if (primitive_kind(ctx) != ST_DRAW_POLYGONS)
        return false;
    return has_fixed_vertices(ctx) ? lighting->enabled && lighting->two_sided
                                   : lighting->program_two_sided;
}

static bool is_antialiased(const struct st_context *ctx)
{
    unsigned smooth = (ctx->point.smooth && !ctx->point.sprite) << ST_DRAW_POINTS |
                      ctx->line.smooth << ST_DRAW_LINES | ctx->polygon.smooth << ST_DRAW_POLYGONS;
    return smooth && smooth & draw_rasterized_kinds(ctx) && !draw_is_multisampled(ctx);
}

static void describe_color_buffers(const struct st_context *ctx, bool to_all,
                                   struct legacy_fragment_key *key)
{
    const struct pipe_surface *buffers = ctx->pipe_state.framebuffer.color;
    unsigned present = 0, integer = 0, unorm = 0;
    for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFFERS; i++) {
        if (!buffers[i].image)
            continue;
        present |= BIT(i);
        integer |= pipe_formats[buffers[i].format].integer << i;
        unorm |= st_format_is_unorm(buffers[i].format) << i;
    }
    key->copied_buffers = to_all ? present & ~1u : ctx->framebuffer.draw->front_and_back * 2u;
    key->index_bits = draw_index_bits(ctx);
    key->coverage = is_antialiased(ctx) && (!integer || key->index_bits);
    bool clamp = st_clamps_fragment_color(ctx);
    key->clamped_buffers = clamp ? present & ~(integer | unorm) : 0;
    if (ctx->color.alpha_test && !(integer & 1) && !key->index_bits)
        key->alpha_failures = (ctx->color.alpha_func - GL_NEVER) ^ PIPE_ALWAYS;
    if (clamp && (key->alpha_failures || key->coverage))
        key->alpha_source = unorm & 1 ? ALPHA_QUANTIZED : ALPHA_CLAMPED;
    key->alpha_is_one =
        key->alpha_failures && ctx->multisample.alpha_to_one && draw_is_multisampled(ctx);
}

static bool update_fragment_stage(struct st_context *ctx)
{
    const struct st_stage_program *program = &ctx->draw.stages[IR_STAGE_FRAGMENT].program;
    if (is_captured(ctx) || (!program->ir && !st_is_compat(ctx)))
        return bind_variant(ctx, IR_STAGE_FRAGMENT, NULL);
    struct variant_key key;
    start_key(ctx, IR_STAGE_FRAGMENT, &key);
    key.keep_ir = ctx->draw.kind == ST_DRAW_PIXELS;
    key.legacy_fragment.two_sided = draw_is_two_sided(ctx);
    describe_color_buffers(ctx, !program->ir || program->writes_frag_color, &key.legacy_fragment);
    if (!program->ir) {
        fixed_fragment_key(ctx, has_fixed_vertices(ctx), &key.fragment);
        unsigned unit_count = key.fragment.units ? 32 - __builtin_clz(key.fragment.units) : 0;
        key.size =
            offsetof(struct variant_key, fragment.unit) + unit_count * sizeof *key.fragment.unit;
    }
    return bind_variant(ctx, IR_STAGE_FRAGMENT, &key);
}

/* Only the last stage has any. */
static void describe_legacy_outputs(const struct st_context *ctx, enum ir_stage stage,
                                    struct legacy_vertex_key *key)
{
    if (!st_is_compat(ctx) || stage != draw_last_stage(ctx))
        return;
    key->clip_planes = ctx->transform.clip_enables;
    key->clamp_colors = st_clamps_vertex_color(ctx) && !draw_index_bits(ctx);
    key->edge_flag = ctx->draw.shape.edge_flags && stage == IR_STAGE_VERTEX &&
                     ctx->draw.kind == ST_DRAW_POLYGONS &&
                     draw_rasterized_kinds(ctx) != BIT(ST_DRAW_POLYGONS);
}

/* Those between the vertex shader and the rasterizer. */
static bool update_later_stages(struct st_context *ctx)
{
    enum ir_stage last = draw_last_stage(ctx);
    if (LIKELY(last == IR_STAGE_VERTEX && !(ctx->draw.bound_stages & LATER_STAGES)))
        return true;
    FOR_EACH_BIT (stage, LATER_STAGES) {
        struct variant_key key;
        start_key(ctx, stage, &key);
        describe_legacy_outputs(ctx, stage, &key.legacy_vertex);
        if (!bind_variant(ctx, stage, key.serial && stage <= last ? &key : NULL))
            return false;
    }
    return true;
}

/* The varyings that whatever follows the vertex shader reads. */
static const uint8_t *next_inputs(const struct st_context *ctx)
{
    static const uint8_t none[IR_SLOT_COUNT];
    static const uint8_t feedback[IR_SLOT_COUNT] = {
        [SHADER_SLOT_COLOR] = 15, [SHADER_SLOT_BACK_COLOR] = 15, [SHADER_SLOT_TEXCOORD0] = 15};
    static const uint8_t raster_position[IR_SLOT_COUNT] = {
        [SHADER_SLOT_COLOR] = 15,
        [SHADER_SLOT_SECONDARY_COLOR] = 15,
        [SHADER_SLOT_FOG_COORD] = 1,
        [SHADER_SLOT_TEXCOORD0... SHADER_SLOT_GENERIC0 - 1] = 15};
    unsigned following = ctx->draw.bound_stages & ~BIT(IR_STAGE_VERTEX);
    if (following)
        return ctx->draw.stages[__builtin_ctz(following)].variant->usage->inputs;
    if (ctx->draw.kind == ST_DRAW_RASTER_POSITION)
        return raster_position;
    return ctx->draw.render_mode == GL_FEEDBACK ? feedback : none;
}

static bool update_vertex_stage(struct st_context *ctx)
{
    if (ctx->draw.kind == ST_DRAW_PIXELS)
        return bind_variant(ctx, IR_STAGE_VERTEX, NULL);
    struct variant_key key;
    start_key(ctx, IR_STAGE_VERTEX, &key);
    describe_legacy_outputs(ctx, IR_STAGE_VERTEX, &key.legacy_vertex);
    if (!key.serial) {
        const struct shader_variant *fragment = ctx->draw.stages[IR_STAGE_FRAGMENT].variant;
        const struct st_vertex_needs needs = {
            .inputs = next_inputs(ctx),
            .signed_fog = fragment && fragment->key.fragment.fog_signed,
            .clip_vertex = key.legacy_vertex.clip_planes,
            .point_size = draw_rasterized_kinds(ctx) & BIT(ST_DRAW_POINTS),
        };
        fixed_vertex_key(ctx, &needs, &key.vertex);
        key.size += sizeof key.vertex;
    }
    return bind_variant(ctx, IR_STAGE_VERTEX, &key);
}

static void update_point_rasterization(struct st_context *ctx)
{
    struct pipe_rasterizer_state *rasterizer = &ctx->pipe_state.rasterizer;
    bool shader_size = has_fixed_vertices(ctx) || ctx->point.program_size;
    uint64_t sprites =
        ctx->point.sprite ? (uint64_t)ctx->point.coord_replace << SHADER_SLOT_TEXCOORD0 : 0;
    if (rasterizer->shader_point_size != shader_size || rasterizer->sprite_slots != sprites) {
        rasterizer->shader_point_size = shader_size;
        rasterizer->sprite_slots = sprites;
        ctx->pipe_state.dirty |= PIPE_DIRTY_RASTERIZER;
    }
}

static bool update_primitive_stage(struct st_context *ctx)
{
    unsigned key = fixed_primitive_key(ctx);
    struct pipe_shader **shader = &ctx->draw.primitive_shaders[key];
    if (!*shader) {
        struct ir_builder *b = ir_begin(IR_STAGE_PRIMITIVE, "cull and facing");
        if (!b)
            return false;
        fixed_write_primitive_shader(b, key);
        *shader = ctx->screen->create_shader(ir_finish(b));
    }
    if (ctx->pipe_state.shaders[IR_STAGE_PRIMITIVE] != *shader) {
        ctx->pipe_state.shaders[IR_STAGE_PRIMITIVE] = *shader;
        ctx->pipe_state.dirty |= PIPE_DIRTY_SHADERS;
    }
    return *shader;
}

/* Most draws need only the first, which is always kept up to date. */
static void update_other_viewports(struct st_context *ctx)
{
    const struct shader_variant *last = ctx->draw.stages[draw_last_stage(ctx)].variant;
    if (last && last->usage->outputs[IR_SLOT_VIEWPORT])
        st_update_viewports(ctx, PIPE_MAX_VIEWPORTS);
}

bool draw_update_compute_shader(struct st_context *ctx)
{
    struct variant_key key;
    start_key(ctx, IR_STAGE_COMPUTE, &key);
    if (!bind_variant(ctx, IR_STAGE_COMPUTE, &key))
        return false;
    state_values_load(ctx, IR_STAGE_COMPUTE);
    return true;
}

bool draw_update_shaders(struct st_context *ctx)
{
    if (ctx->dirty & FRAGMENT_DIRTY && !update_fragment_stage(ctx))
        return false;
    if (ctx->dirty & VERTEX_DIRTY) {
        if (!update_later_stages(ctx) || !update_vertex_stage(ctx))
            return false;
        update_point_rasterization(ctx);
    }
    if ((ctx->dirty & VERTEX_DIRTY) || (ctx->dirty & ST_DIRTY_VIEWPORT))
        update_other_viewports(ctx);
    return !(ctx->dirty & ST_DIRTY_CULL) || update_primitive_stage(ctx);
}

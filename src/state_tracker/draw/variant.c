#include "draw/variant.h"

#include "draw/state_values.h"

enum { MIN_SWEEP_THRESHOLD = 512 };

static void free_variant(struct st_context *ctx, struct shader_variant *variant)
{
    if (variant->shader)
        ctx->screen->delete_shader(variant->shader);
    ir_free(variant->ir);
    free(variant->state);
    free(variant);
}

static struct ir_program *write_fixed_function(struct shader_writer *writer,
                                               const struct variant_key *key)
{
    writer->b = ir_begin(key->stage, "fixed function");
    if (!writer->b)
        return NULL;
    if (key->stage == IR_STAGE_VERTEX)
        fixed_write_vertex_shader(writer, &key->vertex);
    else
        fixed_write_fragment_shader(writer, &key->fragment);
    return ir_finish(writer->b);
}

static struct ir_program *wrap(struct shader_writer *writer, const struct ir_program *base,
                               const struct variant_key *key)
{
    writer->b = ir_begin(key->stage, base->name);
    if (!writer->b)
        return NULL;
    ir_current(writer->b)->modes = base->modes;
    if (key->stage == IR_STAGE_FRAGMENT)
        legacy_wrap_fragment_stage(writer, base, &key->legacy_fragment);
    else if (key->stage == IR_STAGE_COMPUTE)
        ir_inline(writer->b, base, NULL, NULL);
    else
        legacy_wrap_vertex_stage(writer, base, &key->legacy_vertex);
    return ir_finish(writer->b);
}

static struct ir_program *write_variant(struct shader_writer *writer,
                                        const struct st_stage_program *program,
                                        const struct variant_key *key)
{
    if (!key->serial) {
        struct ir_program *base = write_fixed_function(writer, key);
        struct ir_program *wrapped = base ? wrap(writer, base, key) : NULL;
        ir_free(base);
        return wrapped;
    }
    for (uint32_t i = 0; i < program->state_count; i++)
        if (!ARRAY_PUSH(&writer->state, program->state[i]))
            return NULL;
    return wrap(writer, program->ir, key);
}

static bool build_variant(struct st_context *ctx, struct shader_variant *variant)
{
    const struct variant_key *key = &variant->key;
    struct shader_writer writer = {0};
    struct ir_program *ir = write_variant(&writer, &ctx->draw.stages[key->stage].program, key);
    variant->serial = ++ctx->draw.variants_made;
    variant->state = writer.state.items;
    variant->state_count = writer.state.count;
    variant->state_dirty = state_values_dirty_bits(variant->state, variant->state_count);
    variant->ir = ir && key->keep_ir ? ir_clone(ir) : NULL;
    variant->shader = ctx->screen->create_shader(ir);
    if (!variant->shader || writer.failed || (key->keep_ir && !variant->ir))
        return false;
    variant->usage = ctx->screen->shader_usage(variant->shader);
    for (unsigned input = 0; key->stage == IR_STAGE_VERTEX && input < PIPE_MAX_VERTEX_ELEMENTS;
         input++)
        variant->inputs |= variant->usage->inputs[input] ? BIT64(input) : 0;
    return true;
}

/* Drops what has not been used since the last sweep, such as the variants of deleted programs. */
static void sweep(struct st_context *ctx)
{
    struct map *variants = &ctx->draw.variants;
    for (struct map_entry *entry = map_next(variants, NULL), *next; entry; entry = next) {
        struct shader_variant *variant = entry->value;
        next = map_next(variants, entry);
        if (variant->used || ctx->draw.stages[variant->key.stage].variant == variant)
            variant->used = false;
        else
            free_variant(ctx, map_remove(variants, &variant->key, variant->key.size));
    }
    ctx->draw.sweep_threshold = variants->count + MAX(variants->count / 2, MIN_SWEEP_THRESHOLD);
}

struct shader_variant *variant_get(struct st_context *ctx, const struct variant_key *key)
{
    struct map *variants = &ctx->draw.variants;
    struct shader_variant *variant = map_get(variants, key, key->size);
    if (!variant) {
        if (variants->count >= ctx->draw.sweep_threshold)
            sweep(ctx);
        variant = calloc(1, sizeof *variant);
        if (!variant)
            return NULL;
        memcpy(&variant->key, key, key->size);
        if (!build_variant(ctx, variant) || !map_put(variants, key, key->size, variant)) {
            free_variant(ctx, variant);
            return NULL;
        }
    }
    variant->used = true;
    return variant;
}

void variants_destroy(struct st_context *ctx)
{
    struct map *variants = &ctx->draw.variants;
    for (struct map_entry *entry = map_next(variants, NULL); entry;
         entry = map_next(variants, entry))
        free_variant(ctx, entry->value);
    map_free(variants, NULL);
}

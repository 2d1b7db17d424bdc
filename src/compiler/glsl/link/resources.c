/* Storage for uniforms, and each stage's lists of what it uses, within the limits. */
#include "linker.h"

/* A storage block counts one element of the array that ends it. */
uint64_t block_size(const struct variable *variable)
{
    const struct type *block = type_without_array(variable->type);
    struct memory_layout layout = block_layout(variable->qualifiers);
    const struct field *last = &block->fields[block->length - 1];
    uint64_t size = layout_size(block, layout);
    if (last->runtime_sized)
        size = layout_field_offset(block, block->length - 1, layout) +
               layout_array_stride(last->type, field_layout(last, layout));
    return ALIGN_UP(size, 16);
}

static void number_blocks_of(struct linker *linker, enum storage storage, const char *what,
                             uint32_t max_size, uint32_t max_count)
{
    uint64_t count = 0;
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        const struct variable *variable = &global->declaration;
        if (variable->storage != storage || !variable_is_block(variable))
            continue;
        uint64_t size = block_size(variable);
        if (size > max_size)
            link_error(linker, "%s block `%s' has %llu bytes; the limit is %u", what, global->name,
                       (unsigned long long)size, max_size);
        global->first_block = count;
        count += type_element_count(variable->type);
        if (count > max_count)
            link_fatal(linker, "the program has more than %u %s blocks", max_count, what);
    }
}

/* Blocks with a fixed layout are active whether or not a shader uses them, and lowering needs their
 * numbers, so the packed ones are treated alike. */
void number_blocks(struct linker *linker)
{
    number_blocks_of(linker, STORAGE_UNIFORM, "uniform", SHADER_MAX_UNIFORM_BLOCK_SIZE,
                     SHADER_MAX_COMBINED_UNIFORM_BLOCKS);
    number_blocks_of(linker, STORAGE_BUFFER, "storage", SHADER_MAX_STORAGE_BLOCK_SIZE,
                     SHADER_MAX_COMBINED_STORAGE_BLOCKS);
}

static uint32_t append_words(struct linker *linker, const uint32_t *words, uint32_t count)
{
    uint32_t offset = linker->default_block.count;
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(linker->job, &linker->default_block, words ? words[i] : 0);
    return offset;
}

/* OpenGL 2.1, section 2.15.3. */
const struct type *active_part(struct job *job, const struct variable *uniform)
{
    const struct usage *usage = &uniform->usage;
    bool shorter = uniform->type->kind == TYPE_ARRAY && usage->used && !usage->open_uses &&
                   !uniform->initializer && !(uniform->qualifiers & LAYOUT_LOCATION) &&
                   usage->min_length && usage->min_length < uniform->type->length;
    return shorter ? type_array(job, uniform->type->element, usage->min_length) : uniform->type;
}

void allocate_uniform(struct linker *linker, struct global *uniform)
{
    const struct variable *variable = &uniform->declaration;
    uint32_t words = active_part(linker->job, variable)->words;
    uniform->offset =
        append_words(linker, variable->initializer ? variable->initializer->bits : NULL, words);
    for (uint32_t i = 0; i < words && (variable->qualifiers & LAYOUT_BINDING); i++)
        linker->default_block.items[uniform->offset + i] = variable->layout.binding + i;
}

struct tally {
    uint32_t *total;
    uint32_t limit;
    const char *what;
};

static void count_use(struct linker *linker, const struct linked_stage *stage,
                      const struct global *global, uint32_t amount, struct tally tally)
{
    if (amount > tally.limit - *tally.total)
        link_fatal(linker, "with `%s', the %s shader uses more than %u %s", global->name,
                   stage_name(stage->kind), tally.limit, tally.what);
    *tally.total += amount;
}

static void activate_counter(struct linker *linker, struct linked_stage *stage,
                             const struct global *counter)
{
    struct glsl_stage *result = &linker->program->stages[stage->kind];
    uint32_t binding = counter->declaration.layout.binding;
    if (binding >= SHADER_MAX_COUNTER_BUFFER_BINDINGS)
        link_fatal(linker, "there is no atomic counter binding %u for `%s'", binding,
                   counter->name);
    count_use(linker, stage, counter, counter->declaration.type->words,
              (struct tally){&result->counter_count, SHADER_MAX_COUNTERS, "atomic counters"});
    result->counter_bindings |= BIT(binding);
}

static void activate_plain_uniform(struct linker *linker, struct linked_stage *stage,
                                   struct global *uniform)
{
    const struct variable *variable = &uniform->declaration;
    const struct type *type = active_part(linker->job, variable);
    const struct type *element = type_without_array(type);
    if (!type_is_opaque(element))
        count_use(linker, stage, uniform, type->words,
                  (struct tally){&stage->uniform_words, SHADER_MAX_UNIFORM_COMPONENTS,
                                 "uniform components"});
    if (!uniform->stages)
        allocate_uniform(linker, uniform);
    if (element->kind == TYPE_SAMPLER && type != element && variable->usage.open_uses) {
        for (uint32_t i = 0; i < type->words; i++)
            stage_sampler(linker, stage, uniform->offset + i, element);
    }
}

static void activate_uniform(struct linker *linker, struct linked_stage *stage,
                             struct global *uniform)
{
    const struct variable *variable = &uniform->declaration;
    if (variable_is_block(variable))
        count_use(linker, stage, uniform, type_element_count(variable->type),
                  (struct tally){&stage->block_count, SHADER_MAX_UNIFORM_BLOCKS, "uniform blocks"});
    else if (type_contains(variable->type, TYPE_COUNTER))
        activate_counter(linker, stage, uniform);
    else if (!variable->builtin)
        activate_plain_uniform(linker, stage, uniform);
}

void activate_global(struct linker *linker, struct linked_stage *stage, struct global *global)
{
    const struct variable *variable = &global->declaration;
    if (variable->storage == STORAGE_UNIFORM) {
        activate_uniform(linker, stage, global);
    } else if (variable->storage == STORAGE_BUFFER) {
        count_use(linker, stage, global, type_element_count(variable->type),
                  (struct tally){&stage->storage_block_count, SHADER_MAX_STORAGE_BLOCKS,
                                 "storage blocks"});
    } else if (variable->storage == STORAGE_SHARED) {
        global->offset = stage->shared_words;
        count_use(linker, stage, global, variable->type->words,
                  (struct tally){&stage->shared_words, SHADER_MAX_SHARED_BYTES / 4,
                                 "words of shared memory"});
    } else if (stage->kind == IR_STAGE_VERTEX && is_user_variable(global, STORAGE_INPUT)) {
        activate_attribute(linker, stage, global);
    }
    global->stages |= BIT(stage->kind);
}

uint32_t constant_table(struct linker *linker, const struct expr *constant)
{
    struct known_table {
        const uint32_t *bits;
        uint64_t size, offset;
    } wanted = {constant->bits, constant->type->words};
    size_t key_size = offsetof(struct known_table, offset);
    struct known_table *table = table_get(&linker->constant_tables, &wanted, key_size);
    if (!table) {
        table = SCRATCH(linker->job, struct known_table, 1);
        *table = wanted;
        table->offset = append_words(linker, constant->bits, constant->type->words);
        *table_slot(linker->job, &linker->constant_tables, table, key_size) = table;
    }
    return table->offset;
}

static unsigned find_or_add_unit(struct linker *linker, sampler_list *list, uint32_t word,
                                 const struct type *type)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->items[i].offset == 4 * word)
            return i;
    }
    const struct sampler_kind *kind = &type->sampler;
    LIST_PUSH(
        linker->job, list,
        (struct glsl_sampler){4 * word, type->gl_type, kind->target, kind->texel, kind->shadow});
    return list->count - 1;
}

unsigned stage_sampler(struct linker *linker, struct linked_stage *stage, uint32_t word,
                       const struct type *type)
{
    unsigned unit = find_or_add_unit(linker, &stage->samplers, word, type);
    if (unit == SHADER_MAX_TEXTURES)
        link_fatal(linker, "the %s shader uses more than %d samplers", stage_name(stage->kind),
                   SHADER_MAX_TEXTURES);
    return unit;
}

unsigned stage_image(struct linker *linker, struct linked_stage *stage, uint32_t word,
                     const struct type *type)
{
    unsigned unit = find_or_add_unit(linker, &stage->images, word, type);
    if (unit == SHADER_MAX_IMAGES)
        link_fatal(linker, "the %s shader uses more than %d images", stage_name(stage->kind),
                   SHADER_MAX_IMAGES);
    return unit;
}

static unsigned find_or_add_number(struct linker *linker, number_list *list, uint32_t number)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->items[i] == number)
            return i;
    }
    LIST_PUSH(linker->job, list, number);
    return list->count - 1;
}

unsigned stage_block(struct linker *linker, struct linked_stage *stage, uint32_t block)
{
    return find_or_add_number(linker, &stage->blocks, block);
}

unsigned stage_storage_block(struct linker *linker, struct linked_stage *stage, uint32_t block)
{
    return find_or_add_number(linker, &stage->storage_blocks, block);
}

unsigned stage_state(struct linker *linker, struct linked_stage *stage, struct shader_state state)
{
    for (uint32_t i = stage->state.count; i--;) {
        if (!memcmp(&stage->state.items[i], &state, sizeof state))
            return i;
    }
    LIST_PUSH(linker->job, &stage->state, state);
    return stage->state.count - 1;
}

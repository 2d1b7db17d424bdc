/* Storage for uniforms, each stage's lists of what it reads, and the reflection of both. */
#include "linker.h"

struct listing {
    struct linker *linker;
    LIST_OF(struct glsl_uniform) uniforms;
    LIST_OF(struct glsl_block) blocks;
    struct glsl_uniform model; /* what all the leaves of the current uniform share */
};

struct glsl_resource describe_resource(const char *name, const struct type *type)
{
    const struct type *element = type_without_array(type);
    return (struct glsl_resource){name,          element->gl_type, type->length,
                                  element->kind, element->rows,    element->columns};
}

static uint32_t element_count(const struct global *global)
{
    const struct type *type = global->declaration.type;
    return type->kind == TYPE_ARRAY ? type->length : 1;
}

/* Blocks with a fixed layout are active whether or not a shader uses them, and lowering needs their
 * numbers, so the packed ones are treated alike. */
void number_blocks(struct linker *linker)
{
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        if (!variable_is_block(&global->declaration))
            continue;
        uint32_t size = layout_size(type_without_array(global->declaration.type), block_layout(0));
        if (size > SHADER_MAX_UNIFORM_BLOCK_SIZE)
            link_error(linker, "uniform block `%s' has %u bytes; the limit is %d", global->name,
                       size, SHADER_MAX_UNIFORM_BLOCK_SIZE);
        global->first_block = linker->block_count;
        linker->block_count += element_count(global);
        if (linker->block_count > SHADER_MAX_UNIFORM_BUFFER_BINDINGS)
            link_fatal(linker, "the program has more than %d uniform blocks",
                       SHADER_MAX_UNIFORM_BUFFER_BINDINGS);
    }
}

static uint32_t append_words(struct linker *linker, const uint32_t *words, uint32_t count)
{
    uint32_t offset = linker->default_block.count;
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(linker->job, &linker->default_block, words ? words[i] : 0);
    return offset;
}

static void allocate_uniform(struct linker *linker, struct global *uniform)
{
    const struct variable *variable = &uniform->declaration;
    uint32_t size = variable->type->size;
    uniform->offset =
        append_words(linker, variable->initializer ? variable->initializer->bits : NULL, size);
    for (uint32_t i = 0; i < size && (variable->qualifiers & LAYOUT_BINDING); i++)
        linker->default_block.items[uniform->offset + i] = variable->layout.binding + i;
}

void activate_uniform(struct linker *linker, struct stage *stage, struct global *uniform)
{
    const struct variable *variable = &uniform->declaration;
    if (variable_is_block(variable)) {
        stage->block_count += element_count(uniform);
        if (stage->block_count > SHADER_MAX_UNIFORM_BLOCKS)
            link_fatal(linker, "the %s shader uses more than %d uniform blocks",
                       stage_name(stage->kind), SHADER_MAX_UNIFORM_BLOCKS);
    } else if (!variable->builtin) {
        if (type_without_array(variable->type)->kind != TYPE_SAMPLER)
            stage->uniform_components += variable->type->size;
        if (stage->uniform_components > SHADER_MAX_UNIFORM_COMPONENTS)
            link_fatal(linker, "with `%s', the %s shader uses more than %d uniform components",
                       uniform->name, stage_name(stage->kind), SHADER_MAX_UNIFORM_COMPONENTS);
        if (!uniform->stages)
            allocate_uniform(linker, uniform);
    }
    uniform->stages |= BIT(stage->kind);
}

uint32_t constant_table(struct linker *linker, const struct expr *constant)
{
    struct known_table {
        const uint32_t *bits;
        uint64_t size, offset;
    } wanted = {constant->bits, constant->type->size};
    size_t key_size = offsetof(struct known_table, offset);
    struct known_table *table = table_get(&linker->constant_tables, &wanted, key_size);
    if (!table) {
        table = SCRATCH(linker->job, struct known_table, 1);
        *table = wanted;
        table->offset = append_words(linker, constant->bits, constant->type->size);
        *table_slot(linker->job, &linker->constant_tables, table, key_size) = table;
    }
    return table->offset;
}

unsigned stage_sampler(struct linker *linker, struct stage *stage, uint32_t word,
                       const struct type *type)
{
    for (uint32_t i = 0; i < stage->samplers.count; i++) {
        if (stage->samplers.items[i].offset == 4 * word)
            return i;
    }
    if (stage->samplers.count == SHADER_MAX_TEXTURES)
        link_fatal(linker, "the %s shader uses more than %d samplers", stage_name(stage->kind),
                   SHADER_MAX_TEXTURES);
    const struct sampler_kind *kind = &type->sampler;
    LIST_PUSH(
        linker->job, &stage->samplers,
        (struct glsl_sampler){4 * word, type->gl_type, kind->target, kind->texel, kind->shadow});
    return stage->samplers.count - 1;
}

unsigned stage_block(struct linker *linker, struct stage *stage, uint32_t block)
{
    for (uint32_t i = 0; i < stage->blocks.count; i++) {
        if (stage->blocks.items[i] == block)
            return i;
    }
    LIST_PUSH(linker->job, &stage->blocks, block);
    return stage->blocks.count - 1;
}

unsigned stage_state(struct linker *linker, struct stage *stage, struct shader_state state)
{
    for (uint32_t i = stage->state.count; i--;) {
        if (!memcmp(&stage->state.items[i], &state, sizeof state))
            return i;
    }
    LIST_PUSH(linker->job, &stage->state, state);
    return stage->state.count - 1;
}

static void list_leaves(struct listing *listing, const char *name, const struct type *type,
                        uint32_t offset, struct memory_layout layout);

/* `prefix` is NULL for a block without an instance name. */
static void list_members(struct listing *listing, const char *prefix, const struct type *record,
                         uint32_t offset, struct memory_layout layout)
{
    uint32_t end = 0;
    for (uint32_t i = 0; i < record->length; i++) {
        if (listing->linker->job->kept.size > LIMIT_REFLECTION_BYTES)
            link_fatal(listing->linker, "the names of the program's uniforms are too long");
        const struct field *field = &record->fields[i];
        struct memory_layout inner = field_layout(field, layout);
        uint32_t start = layout_place_field(end, field, layout);
        const char *name = job_format(listing->linker->job, "%s%s%s", prefix ? prefix : "",
                                      prefix ? "." : "", field->name);
        list_leaves(listing, name, field->type, offset + start, inner);
        end = start + layout_size(field->type, inner);
    }
}

static void list_leaves(struct listing *listing, const char *name, const struct type *type,
                        uint32_t offset, struct memory_layout layout)
{
    struct job *job = listing->linker->job;
    const struct type *element = type_without_array(type);
    uint32_t stride = type == element ? 0 : layout_array_stride(type, layout);
    if (type->kind == TYPE_STRUCT) {
        list_members(listing, name, type, offset, layout);
    } else if (element->kind == TYPE_STRUCT) {
        for (uint32_t i = 0; i < type->length; i++)
            list_members(listing, job_format(job, "%s[%u]", name, i), element, offset + i * stride,
                         layout);
    } else {
        struct glsl_uniform uniform = listing->model;
        uniform.resource = describe_resource(name, type);
        uniform.offset = uniform.built_in ? 0 : offset;
        uniform.array_stride = stride;
        uniform.row_major = layout.row_major && type_is_matrix(element);
        if (type_is_matrix(element))
            uniform.matrix_stride = layout_matrix_stride(element, layout);
        LIST_PUSH(job, &listing->uniforms, uniform);
    }
}

static void list_block(struct listing *listing, const struct global *global)
{
    struct job *job = listing->linker->job;
    const struct variable *variable = &global->declaration;
    const struct type *type = type_without_array(variable->type);
    struct glsl_block block = {.size = layout_size(type, block_layout(0)),
                               .first_uniform = listing->uniforms.count,
                               .stages = global->stages};
    listing->model.block = (int32_t)global->first_block;
    list_members(listing, variable->name ? global->name : NULL, type, 0, block_layout(0));
    block.uniform_count = listing->uniforms.count - block.first_uniform;
    for (uint32_t i = 0; i < element_count(global); i++) {
        block.name = type == variable->type ? job_format(job, "%s", global->name)
                                            : job_format(job, "%s[%u]", global->name, i);
        block.binding = variable->qualifiers & LAYOUT_BINDING ? variable->layout.binding + i : 0;
        LIST_PUSH(job, &listing->blocks, block);
    }
}

/* An array is active up to the highest element used: OpenGL 2.1, section 2.15.3. */
static const struct type *active_part(struct job *job, const struct variable *uniform)
{
    const struct usage *usage = &uniform->usage;
    bool shorter = uniform->type->kind == TYPE_ARRAY && usage->used && !usage->open_uses &&
                   !uniform->initializer;
    return shorter ? type_array(job, uniform->type->element, usage->min_length) : uniform->type;
}

void list_uniforms(struct linker *linker)
{
    struct job *job = linker->job;
    struct listing listing = {linker};
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        const struct variable *variable = &global->declaration;
        listing.model = (struct glsl_uniform){
            .built_in = variable->builtin, .stages = global->stages, .block = -1};
        /* Programs expect to find a uniform that they gave a value, used or not. */
        bool kept = !global->stages && variable->initializer &&
                    variable->type->size <= SHADER_MAX_UNIFORM_COMPONENTS;
        if (kept)
            allocate_uniform(linker, global);
        if (variable_is_block(variable))
            list_block(&listing, global);
        else if (global->stages || kept)
            list_leaves(&listing, job_keep(job, global->name, strlen(global->name) + 1),
                        active_part(job, variable), 4 * global->offset,
                        (struct memory_layout){PACKING_TIGHT});
    }
    struct glsl_program *program = linker->program;
    program->uniforms = LIST_KEEP(job, &listing.uniforms);
    program->uniform_count = listing.uniforms.count;
    program->blocks = LIST_KEEP(job, &listing.blocks);
    program->block_count = listing.blocks.count;
    program->initial_values = LIST_KEEP(job, &linker->default_block);
    program->default_block_size = 4 * linker->default_block.count;
}

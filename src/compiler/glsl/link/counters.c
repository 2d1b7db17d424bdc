/* Checks where atomic counters lie, and lists the active ones with their buffers. */
#include "leaves.h"

enum { BUFFER_WORDS = SHADER_MAX_COUNTER_BUFFER_SIZE / 4 };

static bool is_counter_at(const struct global *global, uint32_t binding)
{
    return type_contains(global->declaration.type, TYPE_COUNTER) &&
           global->declaration.layout.binding == binding;
}

static void take_words(struct linker *linker, const struct global *counter, bool *taken)
{
    uint32_t first = counter->declaration.layout.offset / 4;
    uint32_t end = first + counter->declaration.type->words;
    if (end > BUFFER_WORDS)
        link_fatal(linker, "`%s' ends past the %d bytes of an atomic counter buffer", counter->name,
                   SHADER_MAX_COUNTER_BUFFER_SIZE);
    for (uint32_t word = first; word < end; word++) {
        if (taken[word])
            link_fatal(linker, "`%s' overlaps another atomic counter", counter->name);
        taken[word] = true;
    }
}

static void list_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    struct glsl_resource counter = describe_leaf(leaf);
    counter.stages = ((const struct global *)walk->data)->stages;
    counter.buffer = (int32_t)walk->linker->resources[GLSL_COUNTER_BUFFERS].count;
    add_resource(walk->linker, GLSL_UNIFORMS, counter);
}

static void list_buffer(struct linker *linker, uint32_t binding)
{
    struct glsl_resource buffer = {"", .location = -1, .buffer = -1, .binding = binding};
    uint32_t first_member = linker->resources[GLSL_UNIFORMS].count;
    bool *taken = SCRATCH(linker->job, bool, BUFFER_WORDS);
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        if (!is_counter_at(global, binding))
            continue;
        take_words(linker, global, taken);
        if (!global->stages)
            continue;
        struct leaf root = leaf_of_global(linker, global, global->declaration.type);
        root.offset = global->declaration.layout.offset;
        walk_leaves(&(struct leaf_walk){linker, list_leaf, global}, &root);
        buffer.size = MAX(buffer.size, root.offset + 4 * root.type->words);
    }
    gather_members(linker, GLSL_UNIFORMS, first_member,
                   linker->resources[GLSL_COUNTER_BUFFERS].count, &buffer);
    if (buffer.member_count)
        add_resource(linker, GLSL_COUNTER_BUFFERS, buffer);
}

void list_counters(struct linker *linker)
{
    uint32_t declared = 0, total = 0;
    FOR_EACH_GLOBAL (global, &linker->uniforms) {
        uint32_t binding = global->declaration.layout.binding;
        if (binding < SHADER_MAX_COUNTER_BUFFER_BINDINGS && is_counter_at(global, binding))
            declared |= BIT(binding);
    }
    FOR_EACH_BIT (binding, declared)
        list_buffer(linker, binding);
    for (unsigned kind = 0; kind < GLSL_STAGE_COUNT; kind++)
        total += linker->program->stages[kind].counter_count;
    if (total > SHADER_MAX_COUNTERS)
        link_error(linker, "the stages together use more than %d atomic counters",
                   SHADER_MAX_COUNTERS);
}

#include "program/executable.h"

#include <ctype.h>

uint64_t program_new_serials(unsigned count)
{
    static atomic_uint_fast64_t next = 1;
    return atomic_fetch_add(&next, count);
}

static void free_wired_stage(void *data)
{
    struct wired_stage *wired = data;
    if (wired)
        ir_free(wired->ir);
    free(wired);
}

static void destroy_executable(struct st_object *object)
{
    struct st_executable *executable = (struct st_executable *)object;
    glsl_program_free(executable->glsl);
    free(executable->values);
    free(executable->locations);
    for (unsigned i = 0; i < GLSL_INTERFACE_COUNT; i++)
        map_free(&executable->names[i], NULL);
    map_free(&executable->wired_stages, free_wired_stage);
    ARRAY_FREE(&executable->binary);
    free(executable);
}

/* Whether a name can find it. Buffers have none, and gl_NextBuffer and its like do not count. */
static bool has_name(enum glsl_interface interface, const struct glsl_resource *resource)
{
    return interface == GLSL_FEEDBACK_VARYINGS ? resource->gl_type != 0 : *resource->name != 0;
}

static bool index_names(struct st_executable *executable, enum glsl_interface interface)
{
    const struct glsl_resource_list *list = &executable->glsl->resources[interface];
    bool of_blocks = interface == GLSL_UNIFORM_BLOCKS || interface == GLSL_STORAGE_BLOCKS;
    struct map *names = &executable->names[interface];
    for (uint32_t i = 0; i < list->count; i++) {
        const struct glsl_resource *resource = &list->items[i];
        size_t length = strlen(resource->name);
        bool is_first_block =
            of_blocks && length > 3 && !strcmp(resource->name + length - 3, "[0]");
        if (has_name(interface, resource) &&
            (!map_put(names, resource->name, length, (void *)resource) ||
             (is_first_block && !map_put(names, resource->name, length - 3, (void *)resource))))
            return false;
    }
    return true;
}

static void describe_locations(struct uniform_location *locations,
                               const struct glsl_resource *uniform)
{
    bool wide =
        uniform->base == GLSL_DOUBLE || uniform->base == GLSL_INT64 || uniform->base == GLSL_UINT64;
    unsigned words = uniform->rows * uniform->columns * (wide ? 2 : 1);
    for (uint32_t element = 0; element < uniform->size; element++) {
        locations[element] = (struct uniform_location){
            .word = uniform->offset / 4 + element * words,
            .remaining = uniform->size - element,
            .base = uniform->base,
            .rows = uniform->rows,
            .columns = uniform->columns,
            .stages = uniform->stages,
            .words = words,
            .in_array = uniform->subscripted,
        };
    }
}

static bool index_locations(struct st_executable *executable)
{
    const struct glsl_program *glsl = executable->glsl;
    executable->locations = calloc(glsl->location_count + 1, sizeof *executable->locations);
    if (!executable->locations)
        return false;
    executable->location_count = glsl->location_count;
    for (uint32_t i = 0; i < glsl->resources[GLSL_UNIFORMS].count; i++) {
        const struct glsl_resource *uniform = &glsl->resources[GLSL_UNIFORMS].items[i];
        if (uniform->location >= 0)
            describe_locations(&executable->locations[uniform->location], uniform);
    }
    for (uint32_t i = 0; i < glsl->idle_location_count; i++) {
        for (uint32_t k = 0; k < glsl->idle_locations[i].count; k++)
            executable->locations[glsl->idle_locations[i].first + k].idle = true;
    }
    return true;
}

static void initialize_bindings(uint8_t *bindings, const struct glsl_resource_list *blocks,
                                uint32_t binding_count)
{
    for (uint32_t i = 0; i < blocks->count; i++)
        bindings[i] = MIN(blocks->items[i].binding, binding_count - 1);
}

static bool mixes_samplers(const struct glsl_program *glsl)
{
    uint32_t type = 0;
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        for (uint32_t i = 0; i < glsl->stages[stage].sampler_count; i++) {
            if (type && type != glsl->stages[stage].samplers[i].gl_type)
                return true;
            type = glsl->stages[stage].samplers[i].gl_type;
        }
    }
    return false;
}

static bool prepare(struct st_executable *executable)
{
    const struct glsl_program *glsl = executable->glsl;
    executable->values = malloc(glsl->default_block_size + 4);
    if (!executable->values || !index_locations(executable))
        return false;
    if (glsl->default_block_size)
        memcpy(executable->values, glsl->initial_values, glsl->default_block_size);
    initialize_bindings(executable->block_bindings, &glsl->resources[GLSL_UNIFORM_BLOCKS],
                        SHADER_MAX_UNIFORM_BUFFER_BINDINGS);
    initialize_bindings(executable->storage_bindings, &glsl->resources[GLSL_STORAGE_BLOCKS],
                        SHADER_MAX_STORAGE_BUFFER_BINDINGS);
    executable->mixes_samplers = mixes_samplers(glsl);
    for (unsigned interface = 0; interface < GLSL_INTERFACE_COUNT; interface++) {
        if (!index_names(executable, interface))
            return false;
    }
    return true;
}

struct st_executable *executable_create(const struct glsl_link_options *options)
{
    struct st_executable *executable = calloc(1, sizeof *executable);
    if (!executable)
        return NULL;
    st_object_init(&executable->object, GL_NONE, 0, destroy_executable);
    executable->serial = program_new_serials(GLSL_STAGE_COUNT);
    executable->feedback_separate = options->feedback_separate;
    executable->glsl = glsl_link(options);
    if (executable->glsl && prepare(executable))
        return executable;
    st_release(executable);
    return NULL;
}

/* Splits "a[3]" into the length of "a" and 3. False if it does not end in a plain subscript. */
static bool parse_subscript(const char *name, size_t *base_length, uint32_t *element)
{
    const char *open = strrchr(name, '[');
    if (!open || !isdigit((unsigned char)open[1]) || (open[1] == '0' && open[2] != ']'))
        return false;
    char *end;
    unsigned long long value = strtoull(open + 1, &end, 10);
    *base_length = open - name;
    *element = MIN(value, UINT32_MAX);
    return strcmp(end, "]") == 0;
}

const struct glsl_resource *executable_find(const struct st_executable *executable,
                                            enum glsl_interface interface, const char *name,
                                            uint32_t *element)
{
    if (!name)
        return NULL;
    size_t length = strlen(name);
    const struct glsl_resource *found = map_get(&executable->names[interface], name, length);
    *element = 0;
    if (found || !parse_subscript(name, &length, element))
        return found;
    found = map_get(&executable->names[interface], name, length);
    return found && found->subscripted && *element < MAX(found->size, 1) ? found : NULL;
}

uint32_t executable_live_samplers(struct st_executable *executable, enum ir_stage stage)
{
    const uint64_t known = BIT64(32);
    uint64_t live = executable->live_samplers[stage];
    if (live)
        return (uint32_t)live;
    struct ir_program *optimized = ir_optimize(ir_clone(executable->glsl->stages[stage].ir));
    if (!optimized)
        return UINT32_MAX;
    struct ir_usage usage;
    ir_gather_usage(optimized, &usage);
    ir_free(optimized);
    executable->live_samplers[stage] = known | usage.textures;
    return usage.textures;
}

struct wired_key {
    uint8_t stage;
    struct glsl_wiring wiring;
};

static struct wired_stage *add_wired_stage(struct st_executable *executable,
                                           const struct wired_key *key)
{
    struct wired_stage *wired = malloc(sizeof *wired);
    if (wired)
        *wired =
            (struct wired_stage){glsl_rewire(executable->glsl->stages[key->stage].ir, &key->wiring),
                                 program_new_serials(1)};
    if (wired && wired->ir && map_put(&executable->wired_stages, key, sizeof *key, wired))
        return wired;
    free_wired_stage(wired);
    return NULL;
}

bool executable_wire_stage(struct st_context *ctx, struct st_executable *executable,
                           enum ir_stage stage, const struct glsl_varyings *outputs,
                           struct wired_stage *out)
{
    const struct glsl_stage *code = &executable->glsl->stages[stage];
    struct wired_key key = {stage};
    *out = (struct wired_stage){code->ir, executable->serial + stage};
    if (!glsl_wire(outputs, &code->inputs, &key.wiring))
        return true;
    pthread_mutex_lock(&ctx->shared->lock);
    const struct wired_stage *wired = map_get(&executable->wired_stages, &key, sizeof key);
    if (!wired)
        wired = add_wired_stage(executable, &key);
    pthread_mutex_unlock(&ctx->shared->lock);
    if (wired)
        *out = *wired;
    return wired;
}

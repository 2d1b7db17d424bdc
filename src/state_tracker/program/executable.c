/* The result of a link, with what the API adds to it: uniform locations, storage and bindings. */
#include "program/objects.h"

#include <ctype.h>

uint64_t program_new_serials(unsigned count)
{
    static atomic_uint_fast64_t next = 1;
    return atomic_fetch_add(&next, count);
}

static void destroy_executable(struct st_object *object)
{
    struct st_executable *executable = (struct st_executable *)object;
    if (executable->glsl)
        glsl_program_free(executable->glsl);
    free(executable->values);
    free(executable->block_bindings);
    free(executable->first_locations);
    free(executable->locations);
    map_free(&executable->uniforms_by_name, NULL);
    ARRAY_FREE(&executable->binary);
    free(executable);
}

static uint32_t location_count(const struct glsl_uniform *uniform)
{
    return uniform->built_in || uniform->block >= 0 ? 0 : MAX(uniform->resource.array_length, 1);
}

static bool assign_locations(struct st_executable *executable)
{
    const struct glsl_program *glsl = executable->glsl;
    size_t total = 0;
    for (uint32_t i = 0; i < glsl->uniform_count; i++)
        total += location_count(&glsl->uniforms[i]);
    executable->first_locations = calloc(glsl->uniform_count + 1, sizeof(uint32_t));
    executable->locations = calloc(total + 1, sizeof *executable->locations);
    if (!executable->first_locations || !executable->locations)
        return false;

    for (uint32_t i = 0; i < glsl->uniform_count; i++) {
        const struct glsl_uniform *uniform = &glsl->uniforms[i];
        const struct glsl_resource *resource = &uniform->resource;
        if (!map_put(&executable->uniforms_by_name, resource->name, strlen(resource->name),
                     (void *)uniform))
            return false;
        executable->first_locations[i] = executable->location_count;
        for (uint32_t element = 0, count = location_count(uniform); element < count; element++) {
            executable->locations[executable->location_count++] = (struct uniform_location){
                .word = uniform->offset / 4 + element * resource->rows * resource->columns,
                .remaining = count - element,
                .base = resource->base,
                .rows = resource->rows,
                .columns = resource->columns,
                .stages = uniform->stages,
                .in_array = resource->array_length != 0,
            };
        }
    }
    return true;
}

static bool initialize_storage(struct st_executable *executable)
{
    const struct glsl_program *glsl = executable->glsl;
    executable->values = malloc(glsl->default_block_size + 4);
    executable->block_bindings = calloc(glsl->block_count + 1, sizeof(uint32_t));
    if (!executable->values || !executable->block_bindings)
        return false;
    if (glsl->default_block_size)
        memcpy(executable->values, glsl->initial_values, glsl->default_block_size);
    for (uint32_t i = 0; i < glsl->block_count; i++)
        executable->block_bindings[i] = glsl->blocks[i].binding;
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
    if (executable->glsl && assign_locations(executable) && initialize_storage(executable))
        return executable;
    st_release(executable);
    return NULL;
}

bool parse_subscript(const char *name, size_t *base_length, uint32_t *element)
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

const struct glsl_uniform *executable_find_uniform(const struct st_executable *executable,
                                                   const char *name, uint32_t *element)
{
    if (!name)
        return NULL;
    size_t length = strlen(name);
    const struct glsl_uniform *uniform = map_get(&executable->uniforms_by_name, name, length);
    *element = 0;
    if (uniform || !parse_subscript(name, &length, element))
        return uniform;
    uniform = map_get(&executable->uniforms_by_name, name, length);
    return uniform && *element < uniform->resource.array_length ? uniform : NULL;
}

bool executable_check_samplers(const struct st_executable *executable, char *message, size_t size)
{
    uint16_t types[SHADER_MAX_COMBINED_TEXTURES] = {0};
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        const struct glsl_stage *code = &executable->glsl->stages[stage];
        for (uint32_t i = 0; i < code->sampler_count; i++) {
            uint32_t unit = executable_sampler_unit(executable, &code->samplers[i]);
            GLenum type = code->samplers[i].gl_type;
            if (types[unit] && types[unit] != type) {
                snprintf(message, size, "texture unit %u is used as both %s and %s", unit,
                         st_enum_name(types[unit]), st_enum_name(type));
                return false;
            }
            types[unit] = type;
        }
    }
    return true;
}

/* Finds the varyings that transform feedback records, and lays them out in its buffers. */
#include "linker.h"

#include <stdlib.h>

/* A part of an output. */
struct capture {
    struct global *output;
    const struct type *type;
    uint32_t first; /* component */
};

static const char *next_word(struct job *job, const char **path)
{
    size_t length = strcspn(*path, ".[");
    char *word = memcpy(SCRATCH(job, char, length + 1), *path, length);
    *path += length;
    return word;
}

static bool select_member(struct capture *capture, const char *name)
{
    int index = type_is_record(capture->type) ? type_find_field(capture->type, name) : -1;
    if (index < 0)
        return false;
    capture->first += capture->type->fields[index].offset;
    capture->type = capture->type->fields[index].type;
    return true;
}

static bool select_element(struct capture *capture, const char **path)
{
    const char *digits = *path;
    size_t count = strspn(digits, "0123456789");
    if (capture->type->kind != TYPE_ARRAY || !count || count > 9 || digits[count] != ']')
        return false;
    uint32_t index = strtoul(digits, NULL, 10);
    *path += count + 1;
    if (index >= capture->type->length)
        return false;
    capture->type = capture->type->element;
    capture->first += index * capture->type->size;
    return true;
}

/* path: name ('.' name | '[' integer ']')* */
static bool find_capture(struct linker *linker, const struct stage *stage, const char *path,
                         struct capture *capture)
{
    const char *name = next_word(linker->job, &path);
    struct global *block = find_block(linker, &stage->globals, STORAGE_OUTPUT, name);
    struct global *output = block ? block : find_global(&stage->globals, name);
    if (!output || output->declaration.storage != STORAGE_OUTPUT)
        return false;
    *capture = (struct capture){output, output->declaration.type};
    bool found = block || !variable_is_block(&output->declaration) || select_member(capture, name);
    while (found && *path) {
        char separator = *path++;
        found = separator == '.' ? select_member(capture, next_word(linker->job, &path))
                                 : separator == '[' && select_element(capture, &path);
    }
    return found && type_is_basic(type_without_array(capture->type));
}

static void check_size(struct linker *linker, const char *name, uint32_t buffer_components)
{
    bool separate = linker->options->feedback_separate;
    unsigned limit = separate ? SHADER_MAX_FEEDBACK_SEPARATE_COMPONENTS
                              : SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS;
    if (buffer_components > limit)
        link_fatal(linker, "with `%s', transform feedback records more than %u components %s", name,
                   limit, separate ? "in one buffer" : "in all");
}

static void mark_floats(struct job *job, const struct capture *capture)
{
    struct global *output = capture->output;
    if (!output->captured_floats)
        output->captured_floats = SCRATCH(job, bool, output->declaration.type->size);
    for (uint32_t k = 0; k < capture->type->size; k++)
        output->captured_floats[capture->first + k] =
            type_without_array(capture->type)->kind == TYPE_FLOAT;
}

void link_feedback(struct linker *linker, struct stage *stage)
{
    const struct glsl_link_options *options = linker->options;
    struct job *job = linker->job;
    if (options->feedback_separate && options->feedback_count > SHADER_MAX_FEEDBACK_BUFFERS)
        link_fatal(linker, "transform feedback has only %d buffers", SHADER_MAX_FEEDBACK_BUFFERS);
    struct glsl_feedback *feedback = &linker->program->feedback;
    struct glsl_resource *varyings = KEEP(job, struct glsl_resource, options->feedback_count);
    LIST_OF(struct glsl_feedback_component) components = {0};
    bool recorded[4 * IR_SLOT_COUNT] = {false};

    for (uint32_t i = 0; i < options->feedback_count; i++) {
        const char *name = options->feedback_varyings[i];
        struct capture capture;
        if (!find_capture(linker, stage, name, &capture))
            link_fatal(linker,
                       "transform feedback records `%s', which is not an output of the %s "
                       "shader",
                       name, stage_name(stage->kind));
        unsigned buffer = options->feedback_separate ? i : 0;
        check_size(linker, name, feedback->strides[buffer] / 4 + capture.type->size);
        varyings[i] = describe_resource(job_format(job, "%s", name), capture.type);
        mark_floats(job, &capture);

        const struct builtin_variable *builtin = capture.output->declaration.builtin;
        for (uint32_t k = capture.first; k < capture.first + capture.type->size; k++) {
            unsigned location =
                builtin ? builtin->number + k : varying_location(linker, stage, capture.output, k);
            if (recorded[location])
                link_fatal(linker, "transform feedback records `%s' twice", name);
            recorded[location] = true;
            LIST_PUSH(
                job, &components,
                (struct glsl_feedback_component){location, buffer, feedback->strides[buffer]});
            feedback->strides[buffer] += 4;
        }
    }
    feedback->varyings = varyings;
    feedback->varying_count = options->feedback_count;
    feedback->components = LIST_KEEP(job, &components);
    feedback->component_count = components.count;
}

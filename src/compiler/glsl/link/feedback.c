/* Finds the varyings that transform feedback records, and lays them out in its buffers. They come
 * from the shader's xfb layouts if it has any, and else from the application's list of names. */
#include "leaves.h"

#include <stdlib.h>

enum { MAX_STRIDE = 4 * SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS };

/* A part of an output. */
struct capture {
    struct global *output;
    const struct type *type;
    uint32_t first_word;
    uint32_t stream;
};

struct recorder {
    struct linker *linker;
    struct linked_stage *stage;
    LIST_OF(struct glsl_feedback_component) components;
    struct buffer_layout {
        uint32_t end; /* bytes */
        bool has_outputs, has_wide_outputs;
        bool taken[MAX_STRIDE / 4];
    } buffers[SHADER_MAX_FEEDBACK_BUFFERS];

    /* While an output with xfb layouts is walked. */
    struct global *output;
    const struct field *member;
    uint32_t block_element, offset;
};

static struct buffer_layout *extend_buffer(struct recorder *r, const char *name, uint64_t buffer,
                                           uint64_t end)
{
    if (buffer >= SHADER_MAX_FEEDBACK_BUFFERS)
        link_fatal(r->linker, "`%s' is past the %d buffers of transform feedback", name,
                   SHADER_MAX_FEEDBACK_BUFFERS);
    if (end > MAX_STRIDE)
        link_fatal(r->linker,
                   "with `%s', transform feedback records more than %d components in all", name,
                   SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS);
    r->buffers[buffer].end = MAX(r->buffers[buffer].end, end);
    return &r->buffers[buffer];
}

static void record_words(struct recorder *r, const char *name, const struct capture *capture,
                         uint32_t buffer, uint32_t offset)
{
    struct global *output = capture->output;
    const struct builtin_variable *builtin = output->declaration.builtin;
    if (!output->captured)
        output->captured = SCRATCH(r->linker->job, uint8_t, output->declaration.type->words);
    bool wide = type_is_wide(type_without_array(capture->type));
    for (uint32_t i = 0; i < capture->type->words; i++, offset += 4) {
        uint32_t word = capture->first_word + i;
        if (output->captured[word])
            link_fatal(r->linker, "transform feedback records `%s' twice", name);
        if (r->buffers[buffer].taken[offset / 4])
            link_fatal(r->linker, "`%s' overlaps another output in its feedback buffer", name);
        output->captured[word] = wide && i % 2 ? CAPTURED_HIGH_WORD : CAPTURED_WORD;
        r->buffers[buffer].taken[offset / 4] = true;
        unsigned location = builtin ? builtin_location(builtin, word)
                                    : pack_word(r->linker, r->stage, output, word);
        LIST_PUSH(r->linker->job, &r->components,
                  (struct glsl_feedback_component){location, buffer, offset});
    }
}

static void record(struct recorder *r, const char *name, const struct capture *capture,
                   uint64_t buffer, uint32_t offset)
{
    struct buffer_layout *layout =
        extend_buffer(r, name, buffer, offset + 4 * (uint64_t)capture->type->words);
    uint8_t *stream = &r->linker->program->feedback.streams[buffer];
    if (layout->has_outputs && *stream != capture->stream)
        link_fatal(r->linker, "`%s' shares its feedback buffer with an output of another stream",
                   name);
    *stream = capture->stream;
    layout->has_outputs = true;
    layout->has_wide_outputs |= type_is_wide(type_without_array(capture->type));
    record_words(r, name, capture, buffer, offset);

    struct glsl_resource varying = describe_leaf(&(struct leaf){name, capture->type});
    varying.subscripted = false;
    varying.buffer = (int32_t)buffer;
    varying.offset = offset;
    add_resource(r->linker, GLSL_FEEDBACK_VARYINGS, varying);
}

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
    const struct field *field = &capture->type->fields[index];
    if (capture->type->kind == TYPE_BLOCK)
        capture->stream = field->layout.stream;
    capture->first_word += field->word;
    capture->type = field->type;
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
    capture->first_word += index * capture->type->words;
    return true;
}

/* path: name ('.' name | '[' integer ']')* */
static bool find_capture(const struct recorder *r, const char *path, struct capture *capture)
{
    struct job *job = r->linker->job;
    const char *name = next_word(job, &path);
    struct global *block = find_block(r->linker, &r->stage->globals, STORAGE_OUTPUT, name);
    struct global *output = block ? block : find_global(&r->stage->globals, name);
    if (!output || output->declaration.storage != STORAGE_OUTPUT)
        return false;
    const struct variable *variable = &output->declaration;
    *capture = (struct capture){output, type_per_vertex(variable), 0, variable->layout.stream};
    bool found = block || !variable_is_block(variable) || select_member(capture, name);
    while (found && *path) {
        char separator = *path++;
        found = separator == '.' ? select_member(capture, next_word(job, &path))
                                 : separator == '[' && select_element(capture, &path);
    }
    return found && type_is_basic(type_without_array(capture->type));
}

int glsl_feedback_marker_size(const char *name)
{
    static const char markers[][20] = {"gl_NextBuffer", "gl_SkipComponents1", "gl_SkipComponents2",
                                       "gl_SkipComponents3", "gl_SkipComponents4"};
    int size = ARRAY_SIZE(markers) - 1;
    while (size >= 0 && strcmp(name, markers[size]) != 0)
        size--;
    return size;
}

static void record_named_output(struct recorder *r, const char *name, uint32_t buffer)
{
    struct capture capture;
    if (!find_capture(r, name, &capture))
        link_fatal(r->linker,
                   "transform feedback records `%s', which is not an output of the %s shader", name,
                   stage_name(r->stage->kind));
    if (r->linker->options->feedback_separate &&
        capture.type->words > SHADER_MAX_FEEDBACK_SEPARATE_COMPONENTS)
        link_fatal(r->linker,
                   "with `%s', transform feedback records more than %d components in one buffer",
                   name, SHADER_MAX_FEEDBACK_SEPARATE_COMPONENTS);
    record(r, name, &capture, buffer, extend_buffer(r, name, buffer, 0)->end);
}

static void record_by_names(struct recorder *r)
{
    const struct glsl_link_options *options = r->linker->options;
    bool has_markers = !options->feedback_separate && !options->shaders[0]->es_context;
    for (uint32_t i = 0, buffer = 0; i < options->feedback_count; i++) {
        const char *name = job_format(r->linker->job, "%s", options->feedback_varyings[i]);
        int size = has_markers ? glsl_feedback_marker_size(name) : -1;
        if (size < 0) {
            record_named_output(r, name, buffer);
            buffer += options->feedback_separate;
            continue;
        }
        uint32_t offset = extend_buffer(r, name, buffer, 0)->end;
        extend_buffer(r, name, buffer, offset + 4 * size);
        add_resource(r->linker, GLSL_FEEDBACK_VARYINGS,
                     (struct glsl_resource){name, .size = size, .location = -1, .buffer = -1,
                                            .offset = size ? offset : UINT32_MAX});
        buffer += size == 0;
    }
}

/* The leaves of a variable or member follow each other from its xfb_offset. */
static void record_leaf(struct leaf_walk *walk, const struct leaf *leaf)
{
    struct recorder *r = walk->data;
    const struct variable *variable = &r->output->declaration;
    const struct layout_values *layout = leaf->member ? &leaf->member->layout : &variable->layout;
    if (!((leaf->member ? leaf->member->qualifiers : variable->qualifiers) & LAYOUT_XFB_OFFSET))
        return;
    if (leaf->member != r->member || leaf->block_element != r->block_element)
        r->offset = layout->xfb_offset;
    r->member = leaf->member;
    r->block_element = leaf->block_element;
    if (type_is_wide(type_without_array(leaf->type)))
        r->offset = ALIGN_UP(r->offset, 8);
    record(r, leaf->name,
           &(struct capture){r->output, leaf->type, leaf->offset / 4, layout->stream},
           (uint64_t)layout->xfb_buffer + leaf->block_element, r->offset);
    r->offset += 4 * leaf->type->words;
}

static void record_by_layouts(struct recorder *r)
{
    FOR_EACH_GLOBAL (output, &r->stage->globals) {
        const struct variable *variable = &output->declaration;
        if (variable->storage != STORAGE_OUTPUT)
            continue;
        r->output = output;
        r->member = NULL;
        r->block_element = 0;
        r->offset = variable->layout.xfb_offset;
        struct leaf root = leaf_of_global(r->linker, output, variable->type);
        walk_leaves(&(struct leaf_walk){r->linker, record_leaf, r}, &root);
    }
}

static uint32_t declared_stride(const struct recorder *r, unsigned buffer, uint32_t otherwise)
{
    const uint32_t *stride = NULL;
    FOR_EACH (unit, &r->stage->units) {
        if (!(unit->shader->declared_xfb_strides & BIT(buffer)))
            continue;
        if (stride && *stride != unit->shader->xfb_strides[buffer])
            link_fatal(r->linker, "shaders give feedback buffer %u different strides", buffer);
        stride = &unit->shader->xfb_strides[buffer];
    }
    return stride ? *stride : otherwise;
}

static uint32_t stride_by_layouts(const struct recorder *r, unsigned buffer)
{
    const struct buffer_layout *layout = &r->buffers[buffer];
    uint32_t alignment = layout->has_wide_outputs ? 8 : 4;
    uint32_t stride = declared_stride(r, buffer, ALIGN_UP(layout->end, alignment));
    if (stride < layout->end || stride > MAX_STRIDE || stride % alignment)
        link_fatal(r->linker,
                   "the stride of feedback buffer %u is %u; it must be a multiple of %u from %u "
                   "to %d",
                   buffer, stride, alignment, layout->end, MAX_STRIDE);
    return layout->has_outputs ? stride : 0;
}

/* Until now a varying's buffer has been its binding point, not an index into the list. */
static void list_buffers(struct linker *linker)
{
    FOR_EACH_BIT (binding, BIT(SHADER_MAX_FEEDBACK_BUFFERS) - 1) {
        struct glsl_resource buffer = {"", .size = linker->program->feedback.strides[binding],
                                       .location = -1, .buffer = -1, .binding = binding};
        gather_members(linker, GLSL_FEEDBACK_VARYINGS, 0, binding, &buffer);
        if (!buffer.member_count)
            continue;
        int32_t index = (int32_t)add_resource(linker, GLSL_FEEDBACK_BUFFERS, buffer);
        for (uint32_t i = 0; i < buffer.member_count; i++)
            linker->resources[GLSL_FEEDBACK_VARYINGS].items[buffer.members[i]].buffer = index;
    }
}

void link_feedback(struct linker *linker, struct linked_stage *stage)
{
    bool by_layouts = false;
    FOR_EACH (unit, &stage->units)
        by_layouts |= unit->shader->uses_xfb_layouts && stage->kind != IR_STAGE_TESS_CONTROL;
    if (!by_layouts && !linker->options->feedback_count)
        return;
    struct recorder *r = SCRATCH(linker->job, struct recorder, 1);
    r->linker = linker;
    r->stage = stage;
    (by_layouts ? record_by_layouts : record_by_names)(r);

    struct glsl_feedback *feedback = &linker->program->feedback;
    for (unsigned i = 0; i < SHADER_MAX_FEEDBACK_BUFFERS; i++)
        feedback->strides[i] = by_layouts ? stride_by_layouts(r, i) : r->buffers[i].end;
    feedback->varying_count = linker->resources[GLSL_FEEDBACK_VARYINGS].count;
    feedback->components = LIST_KEEP(linker->job, &r->components);
    feedback->component_count = r->components.count;
    list_buffers(linker);
}

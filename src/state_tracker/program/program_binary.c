/* Program binaries. One holds the inputs of a link, and loading it compiles and links them again:
 * that is quick, machine code has its own cache, and no bytes from outside reach the driver as IR.
 *
 * After the header come the shaders (stage, text), the attribute and output bindings (location,
 * index, name), whether it is separable, the feedback mode and the varyings. Lists start with a
 * count, numbers are 32 bits, and a text is its length, its bytes and a terminator. */
#include "program/objects.h"
#include "u_arena.h"
#include "u_build_id.h"
#include "u_hash.h"

struct binary_header {
    uint64_t build_id;
    uint64_t checksum; /* of all that follows */
};

static bool write_bytes(struct st_executable *out, const void *bytes, size_t size)
{
    size_t total = out->binary.count + size;
    if (total > INT32_MAX || !ARRAY_RESERVE(&out->binary, total))
        return false;
    memcpy(out->binary.items + out->binary.count, bytes, size);
    out->binary.count = total;
    return true;
}

static bool write_number(struct st_executable *out, uint32_t number)
{
    return write_bytes(out, &number, sizeof number);
}

static bool write_text(struct st_executable *out, const char *text, size_t length)
{
    return write_number(out, length) && write_bytes(out, text, length + 1);
}

static bool write_bindings(struct st_executable *out, const binding_list *list)
{
    bool ok = write_number(out, list->count);
    for (size_t i = 0; ok && i < list->count; i++) {
        const struct glsl_binding *binding = &list->items[i];
        ok = write_number(out, binding->location) && write_number(out, binding->index) &&
             write_text(out, binding->name, strlen(binding->name));
    }
    return ok;
}

static struct binary_header make_header(const char *binary, size_t size)
{
    size_t skipped = sizeof(struct binary_header);
    return (struct binary_header){build_id(), hash_bytes(binary + skipped, size - skipped, 0)};
}

bool program_write_binary(const struct st_program *program, struct st_executable *out)
{
    struct binary_header header = {0};
    bool ok = write_bytes(out, &header, sizeof header) && write_number(out, program->shaders.count);
    for (size_t i = 0; ok && i < program->shaders.count; i++) {
        const struct st_shader *shader = program->shaders.items[i];
        ok = write_number(out, shader->stage) &&
             write_text(out, shader->compiled_source.bytes, shader->compiled_source.length);
    }
    ok = ok && write_bindings(out, &program->attributes) &&
         write_bindings(out, &program->outputs) && write_number(out, program->separable) &&
         write_number(out, program->feedback_separate) &&
         write_number(out, program->feedback_count);
    for (size_t i = 0; ok && i < program->feedback_count; i++)
        ok = write_text(out, program->feedback_varyings[i], strlen(program->feedback_varyings[i]));
    return ok;
}

void gl_GetProgramBinary(struct st_context *ctx, GLuint program, GLsizei bufSize, GLsizei *length,
                         GLenum *binaryFormat, void *binary)
{
    const struct st_executable *executable = linked_executable(ctx, program);
    if (!executable || !st_check_not_negative(ctx, "size", bufSize))
        return;
    size_t size = executable->binary.count;
    if ((size_t)bufSize < size) {
        st_error(ctx, GL_INVALID_OPERATION, "the binary needs %zu bytes, not %d", size, bufSize);
        return;
    }
    struct binary_header header = make_header(executable->binary.items, size);
    memcpy(binary, executable->binary.items, size);
    memcpy(binary, &header, sizeof header);
    if (binaryFormat)
        *binaryFormat = PROGRAM_BINARY_FORMAT;
    if (length)
        *length = (GLsizei)size;
}

/* After a fault it yields zeros and empty texts. */
struct reader {
    const char *next, *end;
    struct arena arena;
    bool failed;
};

/* A number below `limit`. */
static uint32_t read_number(struct reader *in, size_t limit)
{
    uint32_t number = 0;
    in->failed |= (size_t)(in->end - in->next) < sizeof number;
    if (!in->failed) {
        memcpy(&number, in->next, sizeof number);
        in->next += sizeof number;
    }
    in->failed |= number >= limit;
    return in->failed ? 0 : number;
}

static const char *read_text(struct reader *in, size_t *length)
{
    *length = read_number(in, SIZE_MAX);
    in->failed = in->failed || *length >= (size_t)(in->end - in->next) || in->next[*length];
    if (in->failed) {
        *length = 0;
        return "";
    }
    const char *text = in->next;
    in->next += *length + 1;
    return text;
}

/* Reads a count, and allocates that many items. */
static void *read_list(struct reader *in, uint32_t *count, size_t item_size)
{
    *count = read_number(in, (in->end - in->next) / 4);
    void *items = arena_calloc(&in->arena, *count + 1, item_size);
    in->failed |= !items;
    if (in->failed)
        *count = 0;
    return items;
}

static const struct glsl_binding *read_bindings(struct reader *in, uint32_t *count, unsigned limit)
{
    struct glsl_binding *bindings = read_list(in, count, sizeof *bindings);
    for (size_t i = 0, length; i < *count; i++) {
        bindings[i].location = read_number(in, limit);
        bindings[i].index = read_number(in, 2);
        bindings[i].name = read_text(in, &length);
    }
    return bindings;
}

/* NULL if the binary is damaged or memory runs out. */
static struct st_executable *link_binary(struct st_context *ctx, struct reader *in)
{
    struct glsl_options compile_options = shader_compile_options(ctx);
    struct glsl_link_options options = {0};
    size_t length;
    struct glsl_shader **shaders = read_list(in, &options.shader_count, sizeof *shaders);
    for (size_t i = 0; i < options.shader_count && !in->failed; i++) {
        enum ir_stage stage = read_number(in, GLSL_STAGE_COUNT);
        const char *text = read_text(in, &length);
        shaders[i] = glsl_compile(&compile_options, stage, text, length);
    }
    options.shaders = (const struct glsl_shader *const *)shaders;
    options.attributes = read_bindings(in, &options.attribute_count, SHADER_MAX_VERTEX_ATTRIBS);
    options.outputs = read_bindings(in, &options.output_count, SHADER_MAX_DRAW_BUFFERS);
    options.separable = read_number(in, 2);
    options.feedback_separate = read_number(in, 2);
    const char **varyings = read_list(in, &options.feedback_count, sizeof *varyings);
    for (size_t i = 0; i < options.feedback_count; i++)
        varyings[i] = read_text(in, &length);
    options.feedback_varyings = varyings;

    struct st_executable *executable = in->failed ? NULL : executable_create(&options);
    for (size_t i = 0; i < options.shader_count; i++) {
        if (shaders[i])
            glsl_shader_free(shaders[i]);
    }
    arena_free(&in->arena);
    return executable;
}

static struct st_executable *load_binary(struct st_context *ctx, const char *binary, size_t size)
{
    if (!binary || size < sizeof(struct binary_header))
        return NULL;
    struct binary_header header = make_header(binary, size);
    if (memcmp(binary, &header, sizeof header) != 0)
        return NULL;
    struct st_executable *executable =
        link_binary(ctx, &(struct reader){binary + sizeof header, binary + size});
    if (executable && write_bytes(executable, binary, size))
        return executable;
    st_release(executable);
    return NULL;
}

void gl_ProgramBinary(struct st_context *ctx, GLuint name, GLenum binaryFormat, const void *binary,
                      GLsizei length)
{
    struct st_program *program = program_lookup(ctx, name);
    if (!program || !program_may_link(ctx, program) ||
        !st_check_not_negative(ctx, "length", length))
        return;
    /* ARB_get_program_binary: any failure to load, this one too, loses the previous link. */
    bool known = binaryFormat == PROGRAM_BINARY_FORMAT;
    if (!known)
        st_error_enum(ctx, "program binary format", binaryFormat);
    program_set_executable(ctx, program, known ? load_binary(ctx, binary, length) : NULL);
    if (!program->executable)
        program_set_log(ctx, program, "error: ", "the binary is damaged or from another build\n");
    else if (program_is_linked(program))
        program->separable = program->executable->glsl->separable;
}

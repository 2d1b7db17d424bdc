#include "harness.h"

#include "u_hash.h"

#include <inttypes.h>
#include <stdlib.h>

const struct glsl_options test_options = {460, 320, true};

static void validate(const struct glsl_program *program)
{
    char fault[256];
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        const struct ir_program *ir = program->stages[stage].ir;
        if (ir && !ir_validate(ir, fault, sizeof fault)) {
            ir_print(ir, stderr);
            fprintf(stderr, "invalid IR: %s\n", fault);
            abort();
        }
    }
}

struct text program_as_fuzz_input(const struct test_shader *shaders)
{
    struct text text = {0};
    for (unsigned i = 0; i < MAX_SHADERS && shaders[i].text; i++)
        text_add(&text, "%c%s", shaders[i].stage + 1, shaders[i].text);
    return text;
}

static void save_as_seed(const struct test_shader *shaders, const char *folder)
{
    struct text seed = program_as_fuzz_input(shaders), path = {0};
    text_add(&path, "%s/%" PRIx64, folder, hash_bytes(seed.data, seed.length, 0));
    FILE *file = fopen(path.data, "w");
    if (!file || !fwrite(seed.data, seed.length, 1, file) || fclose(file))
        perror(path.data);
    free(path.data);
    free(seed.data);
}

struct glsl_program *build_program(const struct test_shader *shaders,
                                   const struct glsl_link_options *options, char log[4096])
{
    const char *seed_folder = getenv("FUZZ_SEED_FOLDER");
    if (seed_folder && shaders[0].text)
        save_as_seed(shaders, seed_folder);
    struct glsl_shader *compiled[MAX_SHADERS];
    struct glsl_link_options link = options ? *options : (struct glsl_link_options){0};
    link.shaders = (const struct glsl_shader *const *)compiled;
    bool valid = true;
    for (unsigned i = 0; i < MAX_SHADERS && shaders[i].text && valid; i++) {
        compiled[link.shader_count++] =
            glsl_compile(&test_options, shaders[i].stage, shaders[i].text, strlen(shaders[i].text));
        valid = glsl_shader_compiled(compiled[i]);
        snprintf(log, 4096, "%s", glsl_shader_log(compiled[i]));
    }
    struct glsl_program *program = valid ? glsl_link(&link) : NULL;
    for (unsigned i = 0; i < link.shader_count; i++)
        glsl_shader_free(compiled[i]);
    if (program) {
        snprintf(log, 4096, "%s", program->log);
        validate(program);
    }
    return program;
}

struct glsl_program *link_shaders(const struct test_shader *shaders,
                                  const struct glsl_link_options *options)
{
    char log[4096];
    struct glsl_program *program = build_program(shaders, options, log);
    if (!program || !program->linked)
        fail_msg("%s", log);
    return program;
}

void check_verdicts(const struct verdict *verdicts, size_t count)
{
    for (const struct verdict *verdict = verdicts; verdict < verdicts + count; verdict++) {
        const char *text = verdict->shader.text;
        struct glsl_shader *shader =
            glsl_compile(&test_options, verdict->shader.stage, text, strlen(text));
        const char *log = glsl_shader_log(shader);
        if (glsl_shader_compiled(shader) != !verdict->message ||
            (verdict->message && !strstr(log, verdict->message)))
            fail_msg("%s\nexpected: %s\ngot: %s", text,
                     verdict->message ? verdict->message : "success", log);
        glsl_shader_free(shader);
    }
}

void text_add(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *piece;
    int length = vasprintf(&piece, format, arguments);
    va_end(arguments);
    if (length < 0)
        abort();
    text_repeat(text, piece, 1);
    free(piece);
}

void text_repeat(struct text *text, const char *piece, unsigned count)
{
    size_t length = strlen(piece), needed = text->length + length * count + 1;
    if (needed > text->capacity) {
        char *grown = realloc(text->data, 2 * needed);
        if (!grown)
            abort();
        text->data = grown;
        text->capacity = 2 * needed;
    }
    for (; count; count--, text->length += length)
        memcpy(text->data + text->length, piece, length);
    text->data[text->length] = '\0';
}

/* An input is a program's shaders, each after a byte from 1 to 6 that gives its stage plus one.
 * After a byte 7 comes the name of a varying to record. A program that links is also drawn with. */
#include "programs.h"
#include "random_shader.h"
#include "samples.h"
#include "session.h"
#include "target.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

enum { MAX_PARTS = 8, MARK_FEEDBACK = GLSL_STAGE_COUNT + 1 };

static void check_program(const struct glsl_program *program)
{
    char fault[256];
    require(program->linked || program->log[0], "a failed link has no message");
    for (unsigned stage = 0; stage < GLSL_STAGE_COUNT; stage++) {
        const struct ir_program *ir = program->stages[stage].ir;
        require(!ir || ir_validate(ir, fault, sizeof fault), fault);
    }
    for (uint32_t i = 0; i < program->resources[GLSL_UNIFORMS].count; i++) {
        const struct glsl_resource *uniform = &program->resources[GLSL_UNIFORMS].items[i];
        const struct glsl_resource *buffers =
            program
                ->resources[uniform->base == GLSL_COUNTER ? GLSL_COUNTER_BUFFERS
                                                          : GLSL_UNIFORM_BLOCKS]
                .items;
        uint32_t size =
            uniform->buffer < 0 ? program->default_block_size : buffers[uniform->buffer].size;
        require(uniform->built_in || uniform->offset < size, "a uniform is outside its block");
    }
}

struct parts {
    unsigned shader_count, varying_count;
    struct {
        enum ir_stage stage;
        const char *text;
        size_t length;
    } shaders[MAX_PARTS];
    char names[MAX_PARTS][64];
    const char *varyings[MAX_PARTS];
};

static void split(const uint8_t *data, size_t size, struct parts *parts)
{
    for (size_t start = 0, end, part = 0; start < size && part < MAX_PARTS; start = end, part++) {
        for (end = start + 1; end < size && !(data[end] && data[end] <= MARK_FEEDBACK);)
            end++;
        const char *text = (const char *)data + start + 1;
        size_t length = end - start - 1;
        if (data[start] == MARK_FEEDBACK)
            parts->varyings[parts->varying_count++] =
                memcpy(parts->names[part], text, MIN(length, sizeof *parts->names - 1));
        else
            parts->shaders[parts->shader_count++] = (__typeof__(*parts->shaders)){
                (data[start] + GLSL_STAGE_COUNT - 1) % GLSL_STAGE_COUNT, text, length};
    }
}

static bool links(const struct parts *parts)
{
    struct glsl_shader *shaders[MAX_PARTS];
    for (unsigned i = 0; i < parts->shader_count; i++) {
        struct glsl_shader *shader = shaders[i] =
            glsl_compile(&test_options, parts->shaders[i].stage, parts->shaders[i].text,
                         parts->shaders[i].length);
        require(!shader || glsl_shader_compiled(shader) || glsl_shader_log(shader)[0],
                "a failed compile has no message");
    }
    struct glsl_program *program = glsl_link(&(struct glsl_link_options){
        .shaders = (const struct glsl_shader *const *)shaders,
        .shader_count = parts->shader_count,
        .feedback_varyings = parts->varyings,
        .feedback_count = parts->varying_count,
    });
    for (unsigned i = 0; i < parts->shader_count; i++)
        glsl_shader_free(shaders[i]);
    bool linked = program && program->linked;
    if (program)
        check_program(program);
    glsl_program_free(program);
    return linked;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct parts parts = {0};
    split(data, size, &parts);
    if (!links(&parts))
        return 0;
    keep_a_session_open();
    GLuint program = glCreateProgram();
    for (unsigned i = 0; i < parts.shader_count; i++)
        attach_text(program, parts.shaders[i].stage, parts.shaders[i].text,
                    parts.shaders[i].length);
    glLinkProgram(program);
    draw_if_linked(program);
    glDeleteProgram(program);
    return 0;
}

static void add_program(const struct test_shader *shaders, void (*add)(const void *, size_t))
{
    struct text text = program_as_fuzz_input(shaders);
    text_add(&text, "%cgl_Position", MARK_FEEDBACK);
    add(text.data, text.length);
    free(text.data);
}

void list_seeds(void (*add)(const void *data, size_t size))
{
    for (unsigned i = 0; i < sample_program_count; i++)
        add_program(sample_programs[i], add);
    char *random = random_shader(1);
    add_program((struct test_shader[]){FRAGMENT(random), {0}}, add);
    free(random);
}

/* Prints the figures in docs/shaders.md: the best of several runs of compiling and linking. */
#include "samples.h"

#include "u_clock.h"

#include <stdlib.h>

static void report(const char *what, const struct test_shader *sources, unsigned runs)
{
    uint64_t best_link = UINT64_MAX, best_compile = UINT64_MAX;
    while (runs--) {
        struct glsl_shader *shaders[MAX_SHADERS];
        uint32_t count = 0;
        uint64_t start = clock_ns();
        for (; count < MAX_SHADERS && sources[count].text; count++)
            shaders[count] = glsl_compile(&test_options, sources[count].stage, sources[count].text,
                                          strlen(sources[count].text));
        uint64_t middle = clock_ns();
        struct glsl_program *program = glsl_link(&(struct glsl_link_options){
            .shaders = (const struct glsl_shader *const *)shaders, .shader_count = count});
        uint64_t end = clock_ns();
        if (!program->linked)
            abort();
        best_compile = MIN(best_compile, middle - start);
        best_link = MIN(best_link, end - middle);
        glsl_program_free(program);
        while (count)
            glsl_shader_free(shaders[--count]);
    }
    printf("%-28s compile %8.3f ms   link %8.3f ms\n", what, best_compile * 1e-6, best_link * 1e-6);
}

static void report_long_shader(const char *what, unsigned lines)
{
    enum { LINES_PER_FUNCTION = 10 };
    struct text text = {0};
    text_add(&text, "#version 330\nuniform vec4 u[16]; uniform sampler2D image; out vec4 color;\n");
    for (unsigned i = 0; i < lines / LINES_PER_FUNCTION; i++) {
        text_add(&text,
                 "#define SCALE%1$u(x) ((x) * %1$u.5)\n"
                 "vec4 step%1$u(vec4 v) {\n"
                 "    vec3 n = normalize(v.xyz + u[%1$u %% 16].xyz);\n"
                 "    float d = max(dot(n, u[0].xyz), 0.0);\n"
                 "    if (d > v.w)\n"
                 "        return texture(image, n.xy);\n"
                 "    for (int k = 0; k < 3; k++)\n"
                 "        v += SCALE%1$u(u[k]) * d;\n"
                 "    return mix(v, v.wzyx, 0.25);\n"
                 "}\n",
                 i);
    }
    text_add(&text, "void main() { vec4 v = gl_FragCoord;");
    for (unsigned i = 0; i < lines / LINES_PER_FUNCTION; i++)
        text_add(&text, " v = step%u(v);", i);
    text_add(&text, " color = v; }\n");
    report(what, (const struct test_shader[MAX_SHADERS]){FRAGMENT(text.data)}, 10);
    free(text.data);
}

int main(void)
{
    report("small program, first time", sample_programs[0], 1);
    report("small program", sample_programs[0], 200);
    report_long_shader("1,000 lines", 1000);
    report_long_shader("10,000 lines", 10000);
    return 0;
}

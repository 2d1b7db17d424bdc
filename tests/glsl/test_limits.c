/* Shaders at and past the stated limits, on a thread with a small stack. */
#include "harness.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

enum { SMALL_STACK_BYTES = 64 << 10 };

struct attempt {
    const char *text;
    char log[4096];
    bool linked;
};

static void *attempt_to_build(void *data)
{
    struct attempt *attempt = data;
    const struct test_shader shaders[MAX_SHADERS] = {FRAGMENT(attempt->text)};
    struct glsl_program *program = build_program(shaders, NULL, attempt->log);
    attempt->linked = program && program->linked;
    glsl_program_free(program);
    return NULL;
}

/* Frees the text. `message` is part of the log, or NULL if the shader links. */
static void check(struct text *text, const char *message)
{
    struct attempt attempt = {text->data};
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, MAX(SMALL_STACK_BYTES, PTHREAD_STACK_MIN));
    assert_int_equal(pthread_create(&thread, &attributes, attempt_to_build, &attempt), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    if (attempt.linked != !message || (message && !strstr(attempt.log, message)))
        fail_msg("%.200s\nexpected: %s\ngot: %s", text->data, message ? message : "success",
                 attempt.log);
    free(text->data);
    *text = (struct text){0};
}

#define MAIN "uniform float u; float x; void main() { "

static void nests_to_the_limit_and_no_further(void **state)
{
    static const struct {
        const char *start, *open, *middle, *close, *end;
    } shapes[] = {
        {MAIN "x = ", "(", "u", ")", "; }"},
        {MAIN "x = ", "- ", "u", "", "; }"},
        {MAIN "x = ", "abs(", "u", ")", "; }"},
        {MAIN "x = ", "u > 0.0 ? u : ", "u", "", "; }"},
        {MAIN, "x = ", "u", "", "; }"},
        {MAIN, "{", "x = u;", "}", "}"},
        {MAIN, "if (x < u) x++; else ", "x--;", "", "}"},
        {MAIN, "while (x < u) ", "x++;", "", "}"},
        {"#if ", "(", "1", ")", "\nvoid main() {}\n#endif"},
    };
    struct text text = {0};
    for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
        for (unsigned depth = 4000; depth <= 100000; depth *= 25) {
            text_repeat(&text, shapes[i].start, 1);
            text_repeat(&text, shapes[i].open, depth);
            text_repeat(&text, shapes[i].middle, 1);
            text_repeat(&text, shapes[i].close, depth);
            text_repeat(&text, shapes[i].end, 1);
            check(&text, depth == 4000 ? NULL : "deeper than the limit of 4096");
        }
    }
}

static void chains_operators_to_the_limit(void **state)
{
    struct text text = {0};
    for (unsigned terms = 30000; terms <= 60000; terms *= 2) {
        text_repeat(&text, MAIN "gl_FragColor.x = u", 1);
        text_repeat(&text, " + u", terms);
        text_repeat(&text, "; }", 1);
        check(&text, terms == 30000 ? NULL : "chains more than");
    }
}

static void bounds_macro_expansion(void **state)
{
    struct text text = {0};
    text_add(&text, "#define M0 ;\n");
    for (unsigned i = 1; i < 60; i++)
        text_add(&text, "#define M%u M%u M%u\n", i, i - 1, i - 1);
    text_add(&text, "M59");
    check(&text, "macros expand to more than");

    text_add(&text, "#define F(x) x\nfloat f = ");
    text_repeat(&text, "F(", 100000);
    text_repeat(&text, ")", 100000);
    check(&text, "the limit");
}

static void add_call_chain(struct text *text, unsigned depth, unsigned calls)
{
    text_add(text, "float f0(float x) { return x + 1.0; }\n");
    for (unsigned i = 1; i <= depth; i++) {
        text_add(text, "float f%u(float x) { return x", i);
        for (unsigned k = 0; k < calls; k++)
            text_add(text, " * f%u(x + %u.0)", i - 1, k);
        text_add(text, "; }\n");
    }
    text_add(text, "void main() { gl_FragColor.x = f%u(gl_FragCoord.x); }", depth);
}

static void bounds_inlining(void **state)
{
    struct text text = {0};
    add_call_chain(&text, 5000, 1);
    check(&text, NULL);
    add_call_chain(&text, 100, 2);
    check(&text, "with its calls inlined");
}

static void bounds_data(void **state)
{
    struct text text = {0};
    text_add(&text, "mat4 a[2000000000];");
    check(&text, "more than the limit");
    text_add(&text, "float a[1000000]; void main() { gl_FragColor.x = a[1]; }");
    check(&text, "arrays have more than");
    text_add(&text, "struct S0 { vec4 a; };");
    for (unsigned i = 1; i < 30; i++)
        text_add(&text, "struct S%u { S%u a, b; };", i, i - 1);
    check(&text, "more than the limit");
    text_add(&text, "#version 430\nfloat a");
    text_repeat(&text, "[1]", 100000);
    check(&text, "the limit");
    text_add(&text, "#version 430\nbuffer B { vec4 a[60000000]; }; out vec4 c;"
                    "void main() { c = a[int(gl_FragCoord.x)]; }");
    check(&text, NULL);
    text_add(&text,
             "#version 430\nbuffer B { vec4 a[20000000], b[20000000]; }; void main() { a = b; }");
    check(&text, "more than");
    text_repeat(&text, "                ", (1 << 20) + 1);
    check(&text, "the source has");
    text_repeat(&text, "int a = b;\n", 100000);
    check(&text, "`b' is not declared");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nests_to_the_limit_and_no_further),
        cmocka_unit_test(chains_operators_to_the_limit),
        cmocka_unit_test(bounds_macro_expansion),
        cmocka_unit_test(bounds_inlining),
        cmocka_unit_test(bounds_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

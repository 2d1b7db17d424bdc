/* The samples with their words shuffled, and with each allocation failing in turn.
 * `test_robustness FOLDER` writes the samples there instead, as seeds for libFuzzer. */
#include "fuzz_glsl.h"
#include "samples.h"

#include "u_hash.h"

#include <ctype.h>
#include <stdlib.h>

enum { MUTANTS_PER_SAMPLE = 1500 };

/* The linker sends the compiler's allocations here. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);

static unsigned allocations_until_failure; /* 0 for never */

static bool fails(void)
{
    return allocations_until_failure && !--allocations_until_failure;
}

void *__wrap_malloc(size_t size)
{
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return fails() ? NULL : __real_realloc(memory, size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return fails() ? NULL : __real_aligned_alloc(alignment, size);
}

/* True unless memory ran out. */
static bool build_or_run_out(const struct test_shader *sample)
{
    struct glsl_shader *shaders[MAX_SHADERS];
    uint32_t count = 0;
    bool complete = true;
    for (; count < MAX_SHADERS && sample[count].text; count++) {
        const char *text = sample[count].text;
        shaders[count] = glsl_compile(&test_options, sample[count].stage, text, strlen(text));
        complete &= shaders[count] != NULL;
    }
    struct glsl_program *program = glsl_link(&(struct glsl_link_options){
        .shaders = (const struct glsl_shader *const *)shaders, .shader_count = count});
    if (program)
        assert_int_equal(program->linked, complete);
    complete &= program != NULL;
    glsl_program_free(program);
    while (count)
        glsl_shader_free(shaders[--count]);
    return complete;
}

static void survives_each_failed_allocation(void **state)
{
    for (unsigned i = 0; i < sample_program_count; i++) {
        unsigned failing = 1;
        for (;; failing++) {
            allocations_until_failure = failing;
            bool complete = build_or_run_out(sample_programs[i]);
            if (allocations_until_failure)
                break;
            assert_false(complete);
        }
        allocations_until_failure = 0;
        assert_true(failing > 5);
    }
}

static struct text encode(const struct test_shader *sample)
{
    struct text text = {0};
    for (unsigned i = 0; i < MAX_SHADERS && sample[i].text; i++)
        text_add(&text, "%c%s", sample[i].stage + 1, sample[i].text);
    text_add(&text, "\4gl_Position");
    return text;
}

/* A word, or one other character. */
static size_t pick_word(const struct text *text, uint64_t random, size_t *length)
{
    size_t start = random % text->length, end = start + 1;
    while (start && isalnum(text->data[start]) && isalnum(text->data[start - 1]))
        start--;
    while (isalnum(text->data[start]) && isalnum(text->data[end]))
        end++;
    *length = end - start;
    return start;
}

static void survives_shuffled_words(void **state)
{
    for (unsigned i = 0; i < sample_program_count; i++) {
        struct text sample = encode(sample_programs[i]);
        for (unsigned seed = 0; seed < MUTANTS_PER_SAMPLE; seed++) {
            size_t cut_length, word_length;
            size_t cut = pick_word(&sample, hash_mix(1, seed), &cut_length);
            size_t word = pick_word(&sample, hash_mix(1u << 31, seed), &word_length);
            struct text mutant = {0};
            text_add(&mutant, "%.*s%.*s%s", (int)cut, sample.data, (int)word_length,
                     sample.data + word, sample.data + cut + (seed % 4 ? cut_length : 0));
            assert_int_equal(LLVMFuzzerTestOneInput((const uint8_t *)mutant.data, mutant.length),
                             0);
            free(mutant.data);
        }
        free(sample.data);
    }
}

static int write_seeds(const char *folder)
{
    for (unsigned i = 0; i < sample_program_count; i++) {
        struct text path = {0}, sample = encode(sample_programs[i]);
        text_add(&path, "%s/sample%u", folder, i);
        FILE *file = fopen(path.data, "w");
        bool written = file && fputs(sample.data, file) >= 0 && !fclose(file);
        if (!written)
            perror(path.data);
        free(path.data);
        free(sample.data);
        if (!written)
            return 1;
    }
    return 0;
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(survives_each_failed_allocation),
        cmocka_unit_test(survives_shuffled_words),
    };
    return argc > 1 ? write_seeds(argv[1]) : cmocka_run_group_tests(tests, NULL, NULL);
}

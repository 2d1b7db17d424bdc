/* Which program texts load, where the errors are, and what the programs count. */
#include "arb.h"
#include "failing_allocator.h"
#include "samples.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static struct arb_program *assemble(const char *text, size_t length, struct arb_error *error)
{
    bool vertex = length > 5 && text[5] == 'v';
    return arb_assemble(vertex ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT, text, length, error);
}

static void valid_programs_load(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(valid_programs); i++) {
        struct arb_error error;
        struct arb_program *program =
            assemble(valid_programs[i], strlen(valid_programs[i]), &error);
        if (!program || !ir_validate(program->ir, error.message, sizeof error.message))
            fail_msg("program %zu: %s", i, error.message);
        arb_program_free(program);
    }
}

static void truncated_programs_are_refused(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(valid_programs); i++) {
        size_t end = strstr(valid_programs[i], "END") - valid_programs[i] + 3;
        for (size_t length = 0; length < end; length++) {
            struct arb_error error;
            assert_null(assemble(valid_programs[i], length, &error));
            assert_in_range(error.position, 0, length);
        }
    }
}

static void errors_say_why_and_where(void **state)
{
    static const struct {
        const char *text, *at, *message;
    } cases[] = {
        {VP "TEMP a;\nMOV a, b; END", "b;", "line 3, column 8: 'b' is not declared"},
        {VP "TEMP MOV; END", "MOV", "not reserved"},
        {VP "TEMP a, a; END", "a;", "already declared"},
        {VP "TEMP a; SIN a, a.x; END", "SIN", "expected an instruction"},
        {VP "TEMP a; MOV a.yx, 1; END", ", 1", "once and in order"},
        {VP "PARAM p = program.env[99999999999]; END", "999", "less than 1024"},
        {VP "PARAM p[2] = {1}; END", "}", "not the 2 declared"},
        {VP "TEMP a; ADD a, vertex.normal, vertex.attrib[2]; END", "; END", "alias"},
        {FP "TEMP a; MOV a, a.xygb; END", "xygb", "of one set"},
        {FP "TEMP a; TEX a, a, texture, 2D; TEX a, a, texture, 3D; END", "; END", "two targets"},
        {FP "OPTION ARB_fog_exp; OPTION ARB_fog_linear; END", "ARB_fog_linear", "conflicts"},
        {"\xef\xbb\xbf" FP "END", "\xef", "byte-order mark"},
        {"\xff\xfe!", "\xff", "UTF-16"},
        {FP "TEMP\xc2\xa0"
            "a; END",
         "\xc2", "no-break space"},
        {FP "TEMP caf\xe9; END", "\xe9", "byte 0xe9"},
        {FP "\rTEMP a;\r\nMOV a, b; END", "b;", "line 4, column 8"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct arb_error error;
        const char *text = cases[i].text;
        assert_null(assemble(text, strlen(text), &error));
        if (!strstr(error.message, cases[i].message))
            fail_msg("case %zu: %s", i, error.message);
        assert_int_equal(error.position, strstr(text, cases[i].at) - text);
    }
}

static void resources_are_counted(void **state)
{
    const char *text = FP "TEMP a, b; TEX a, fragment.texcoord[1], texture, 2D; MUL a, a, 2;"
                          "TEX b, a, texture, 2D; MAD result.color, b, 2, program.local[0]; END";
    struct arb_error error;
    struct arb_program *program = assemble(text, strlen(text), &error);
    struct arb_counts expected = {.instructions = 4,
                                  .temporaries = 2,
                                  .parameters = 2,
                                  .attribs = 1,
                                  .alu_instructions = 2,
                                  .texture_instructions = 2,
                                  .texture_indirections = 2};
    assert_memory_equal(&program->counts, &expected, sizeof expected);
    arb_program_free(program);
}

/* Returns the hash of the program's code, or 0. */
static uint64_t load(const void *text)
{
    struct arb_error error;
    struct arb_program *program = assemble(text, strlen(text), &error);
    uint64_t hash[2] = {0};
    if (program)
        ir_hash(program->ir, hash);
    else
        assert_int_equal(error.position, -1);
    arb_program_free(program);
    return hash[0];
}

static void running_out_of_memory_is_not_a_syntax_error(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(valid_programs); i++)
        assert_survives_each_failure(load, valid_programs[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(valid_programs_load),
        cmocka_unit_test(truncated_programs_are_refused),
        cmocka_unit_test(errors_say_why_and_where),
        cmocka_unit_test(resources_are_counted),
        cmocka_unit_test(running_out_of_memory_is_not_a_syntax_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

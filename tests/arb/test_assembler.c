/* Which program texts load, where the errors are, and what the programs count. */
#include "arb.h"
#include "failing_allocator.h"
#include "u_hash.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define VP "!!ARBvp1.0\n"
#define FP "!!ARBfp1.0\n"

static struct arb_program *assemble(const char *text, size_t length, struct arb_error *error)
{
    return arb_assemble(text[5] == 'v' ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT, text, length, error);
}

static const char *const valid[] = {
    VP "END and anything after it",
    VP "# comment\rTEMP a$, _b; MOV a$, -.5e+1; MOV _b.xw, {1, -2}.wzyx; END",
    VP "PARAM m[] = {state.matrix.texture[7].invtrans.row[1..2], 3, program.env[0..3]};"
       "ADDRESS a; ARL a.x, vertex.attrib[1].y; MOV result.color.back.secondary, m[a.x - 1]; END",
    VP "OPTION ARB_position_invariant; OUTPUT o = result.pointsize; ALIAS p = o;"
       "MOV p, state.light[1].spot.direction.w; END",
    FP "OPTION ARB_fragment_program_shadow; OPTION ARB_fog_exp2; TEMP t;"
       "TXP_SAT t.rg, fragment.texcoord, texture[3], SHADOW2D; KIL -t; SWZ result.color, t, 0, -1, "
       "r, -a;"
       "END",
};

static void valid_programs_load(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(valid); i++) {
        struct arb_error error;
        struct arb_program *program = assemble(valid[i], strlen(valid[i]), &error);
        if (!program || !ir_validate(program->ir, error.message, sizeof error.message))
            fail_msg("program %zu: %s", i, error.message);
        arb_program_free(program);
    }
}

static void truncated_programs_are_refused(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(valid); i++) {
        size_t end = strstr(valid[i], "END") - valid[i] + 3;
        for (size_t length = 0; length < end; length++) {
            struct arb_error error;
            assert_null(assemble(valid[i], length, &error));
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

/* Each text is a valid one with a few pieces of others pasted over it. */
static void mangled_programs_load_or_are_refused(void **state)
{
    enum { HEADER = sizeof VP - 1 };
    uint64_t random = 0;
    unsigned loaded = 0;
    for (unsigned round = 0; round < 100000; round++) {
        char text[256];
        size_t length = snprintf(text, sizeof text, "%s", valid[round % ARRAY_SIZE(valid)]);
        for (unsigned edit = 0; edit <= round % 3; edit++) {
            random = hash_mix(random, round);
            const char *donor = valid[(random >> 48) % ARRAY_SIZE(valid)];
            size_t from = (random & 0xffff) % strlen(donor);
            size_t to = HEADER + (random >> 16 & 0xffff) % (length - HEADER);
            memcpy(text + to, donor + from,
                   strnlen(donor + from, MIN(1 + (random >> 32 & 7), length - to)));
        }
        struct arb_error error;
        struct arb_program *program = assemble(text, length, &error);
        if (program)
            assert_true(ir_validate(program->ir, error.message, sizeof error.message));
        else
            assert_in_range(error.position, 0, length);
        loaded += program != NULL;
        arb_program_free(program);
    }
    assert_true(loaded > 1000);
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
    for (size_t i = 0; i < ARRAY_SIZE(valid); i++)
        assert_survives_each_failure(load, valid[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(valid_programs_load),
        cmocka_unit_test(truncated_programs_are_refused),
        cmocka_unit_test(errors_say_why_and_where),
        cmocka_unit_test(resources_are_counted),
        cmocka_unit_test(mangled_programs_load_or_are_refused),
        cmocka_unit_test(running_out_of_memory_is_not_a_syntax_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

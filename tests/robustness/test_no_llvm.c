/* Whatever goes wrong with LLVM, the pictures stay the same and the program gets one message.
 *
 * The plug-in is looked for beside the core library. So to take it away, this program runs itself
 * on a copy of the core, with the argument "draw". */
#include "allocator.h"
#include "child.h"
#include "messages.h"
#include "process.h"
#include "scenes.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t expected;

static void create_context(const char *engine)
{
    use_settings(engine, 1);
    create_lasting_context(&(struct test_config){.debug = true});
}

static uint64_t picture_with_messages(unsigned count)
{
    uint64_t picture = picture_of_all_scenes();
    assert_int_equal(take_messages_with("interpreted"), count);
    return picture;
}

static uint64_t draws_as_usual(unsigned run)
{
    create_context("interp");
    return picture_with_messages(0);
}

static int draw_expected_picture(void **state)
{
    expected = run_in_child(draws_as_usual, 0);
    return 0;
}

/* `prepare` is a shell command that may turn the file $REAL into the file $PLUGIN. */
static void draws_with_a_bad_plugin(void **prepare)
{
    char command[1024], output[64] = "";
    char *self = realpath("/proc/self/exe", NULL);
    setenv("SELF", self, 1);
    setenv("CORE", CORE_FILE, 1);
    setenv("REAL", PLUGIN_FILE, 1);
    free(self);
    snprintf(command, sizeof command,
             "set -e; cd \"$(mktemp -d)\"; trap 'rm -r \"$PWD\"' EXIT; cp \"$CORE\" .;"
             "PLUGIN=${REAL##*/}; %s; LD_LIBRARY_PATH=$PWD CMOCKA_TEST_ABORT=1 \"$SELF\" draw",
             (const char *)*prepare);
    FILE *child = popen(command, "r");
    assert_non_null(fgets(output, sizeof output, child));
    assert_int_equal(pclose(child), 0);
    assert_int_equal(strtoull(output, NULL, 16), expected);
}

static uint64_t may_not_execute(unsigned run)
{
    create_context("jit");
    refuse_executable_memory();
    return picture_with_messages(1);
}

static void executable_memory_is_refused(void **state)
{
    assert_int_equal(run_in_child(may_not_execute, 0), expected);
}

/* With one rendering thread, the only other one is the compiler's. */
static uint64_t starves_the_compiler(unsigned allocation)
{
    create_context("jit");
    glRectf(0, 0, 1, 1);
    glFinish();
    fail_allocations(OTHER_THREADS, allocation, 1);
    return picture_with_messages(1);
}

static void llvm_meets_a_fatal_error(void **state)
{
    if (SANITIZED || !PRIVATE_LLVM) /* only a private LLVM survives a failed allocation */
        skip();
    for (unsigned allocation = 1; allocation < 10000; allocation *= 6)
        assert_int_equal(run_in_child(starves_the_compiler, allocation), expected);
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        create_context("jit");
        printf("%" PRIx64 "\n", picture_with_messages(1));
        return 0;
    }
    const struct CMUnitTest tests[] = {
        {"missing plug-in", draws_with_a_bad_plugin, .initial_state = "true"},
        {"junk for a plug-in", draws_with_a_bad_plugin, .initial_state = "echo junk >$PLUGIN"},
        {"plug-in cut short", draws_with_a_bad_plugin,
         .initial_state = "head -c 20000 \"$REAL\" >$PLUGIN"},
        cmocka_unit_test(executable_memory_is_refused),
        cmocka_unit_test(llvm_meets_a_fatal_error),
    };
    return cmocka_run_group_tests(tests, draw_expected_picture, NULL);
}

/* Creating, drawing with and destroying contexts leaves memory, threads and files flat.
 *
 * usage: test_cycles [CYCLES] */
#include "allocator.h"
#include "child.h"
#include "process.h"
#include "scenes.h"

#include <time.h>

enum { THREADS = 3, RESIDENT_SLACK_KIB = 4096 };

static unsigned cycles;

struct usage {
    long allocations, resident_kib, threads, files;
};

static struct usage measure(unsigned done)
{
    struct usage usage = {live_allocations(), process_status("VmRSS"), process_status("Threads"),
                          count_open_files()};
    print_message("after %u cycles: %ld allocations, %ld KiB resident, %ld threads, %ld files\n",
                  done, usage.allocations, usage.resident_kib, usage.threads, usage.files);
    return usage;
}

/* The context dies with objects alive and work queued. */
static void cycle(unsigned number)
{
    struct test_context *context =
        test_context_create(&(struct test_config){.samples = number % 2 * 4});
    assert_int_equal(draw_scene(number % scene_count).error, GL_NO_ERROR);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    test_use_program(NULL, "void main() { gl_FragColor = gl_Color; }");
    glRectf(0, 0, 0.5f, 0.5f);
    test_context_destroy(context);
}

/* One frame that is hot enough for LLVM to load comes first, since that happens only once. */
static void warm_up(void)
{
    struct test_context *context = test_context_create(NULL);
    while (HAVE_PLUGIN && !maps_contain("indium-llvm"))
        picture_of_all_scenes();
    test_context_destroy(context);
    for (unsigned i = 0; i < 2 * scene_count; i++)
        cycle(i);
}

/* The counts are exact only while none of Indium's threads is alive. */
static struct usage measure_at_rest(unsigned done)
{
    assert_true(count_threads_named("indium-") <= THREADS);
    while (count_threads_named("indium-"))
        nanosleep(&(struct timespec){0, 100 * 1000 * 1000}, NULL);
    return measure(done);
}

static void usage_stays_flat(void **state)
{
    use_settings("auto", THREADS);
    warm_up();
    struct usage before = measure_at_rest(0);
    for (unsigned i = 0; i < cycles; i++)
        cycle(i);
    struct usage after = measure_at_rest(cycles);
    assert_true(after.allocations <= before.allocations);
    assert_true(SANITIZED || after.resident_kib <= before.resident_kib + RESIDENT_SLACK_KIB);
    assert_true(after.threads <= before.threads);
    assert_int_equal(after.files, before.files);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(usage_stays_flat)};
    cycles = count_argument(argc, argv, 100);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

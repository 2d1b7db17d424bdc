/* Programs that fork, run many threads, cancel them, or can start none.
 *
 * usage: test_threads [RUNS] */
#include "child.h"
#include "process.h"
#include "scenes.h"

#include <EGL/egl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { THREADS = 8, SMALL_STACK = 128 << 10 };

static unsigned runs;
static uint64_t expected;

static uint64_t draws_in_a_new_context(unsigned run)
{
    struct test_context *context = test_context_create(NULL);
    uint64_t picture = picture_of_all_scenes();
    test_context_destroy(context);
    return picture;
}

static int draw_expected_picture(void **state)
{
    expected = run_in_child(draws_in_a_new_context, 0);
    return 0;
}

static uint64_t draws_in_the_inherited_context(unsigned run)
{
    return picture_of_all_scenes();
}

static uint64_t forks_with_work_queued(unsigned run)
{
    use_settings(run % 8 == 1 ? "jit" : "auto", 3);
    create_lasting_context(NULL);
    draw_scene(0);
    queue_much_geometry();
    usleep(run % 8 == 1 ? 200 : 0); /* until the workers are at the compiler */
    if (SANITIZED) /* whose allocator stays locked in a child if a thread was just starting */
        usleep(300 * 1000);
    assert_int_equal(run_in_child(draws_in_the_inherited_context, run), expected);
    assert_int_equal(run_in_child(draws_in_a_new_context, run), expected);
    return draw_scene(0).error;
}

static void a_forked_child_draws(void **state)
{
    for (unsigned run = 0; run < runs; run++)
        assert_int_equal(run_in_child(forks_with_work_queued, run), GL_NO_ERROR);
}

static atomic_bool stopping;

/* Spends its time in EGL, and with work in the pool. */
static void *switch_and_draw(void *context)
{
    while (!stopping) {
        test_context_make_current(context);
        queue_much_geometry();
        test_context_make_current(NULL);
        pthread_testcancel();
    }
    return NULL;
}

static pthread_t start_busy_thread(void)
{
    struct test_context *context = create_lasting_context(NULL);
    assert_true(test_context_make_current(NULL));
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, switch_and_draw, context), 0);
    return thread;
}

static uint64_t draws_a_little(unsigned run)
{
    create_lasting_context(NULL);
    queue_much_geometry();
    glFinish();
    assert_int_equal(draw_scene(0).error, GL_NO_ERROR);
    _exit(EXIT_SUCCESS); /* what the other thread held is lost, and no leak */
}

static uint64_t forks_beside_a_busy_thread(unsigned unused)
{
    use_settings("interp", 3);
    pthread_t thread = start_busy_thread();
    for (unsigned run = 0; run < 4 * runs; run++) {
        usleep(run % 16 * 100);
        run_in_child(draws_a_little, run);
    }
    stopping = true;
    return pthread_join(thread, NULL);
}

static void fork_while_another_thread_draws(void **state)
{
    if (SANITIZED) /* whose own locks a child may find taken */
        skip();
    assert_int_equal(run_in_child(forks_beside_a_busy_thread, 0), 0);
}

static uint64_t cancels_busy_threads(unsigned unused)
{
    use_settings("interp", 3);
    for (unsigned run = 0; run < 4 * runs; run++) {
        pthread_t thread = start_busy_thread();
        usleep(run % 16 * 100);
        pthread_cancel(thread);
        pthread_join(thread, NULL);
    }
    return draws_in_a_new_context(0);
}

static void a_cancelled_thread_leaves_no_lock_held(void **state)
{
    assert_int_equal(run_in_child(cancels_busy_threads, 0), expected);
}

struct sharer {
    EGLDisplay display;
    EGLConfig config;
    EGLContext share;
    pthread_t thread;
    bool correct;
};

/* Every scene makes and deletes objects in the tables that all the threads share. */
static void *come_draw_and_go(void *data)
{
    struct sharer *sharer = data;
    const EGLint size[] = {EGL_WIDTH, TEST_SIZE, EGL_HEIGHT, TEST_SIZE, EGL_NONE};
    sharer->correct = eglBindAPI(EGL_OPENGL_API);
    for (unsigned run = 0; run < runs; run++) {
        EGLContext context = eglCreateContext(sharer->display, sharer->config, sharer->share, NULL);
        EGLSurface surface = eglCreatePbufferSurface(sharer->display, sharer->config, size);
        eglMakeCurrent(sharer->display, surface, surface, context);
        eglDestroySurface(sharer->display, surface);
        eglDestroyContext(sharer->display, context);
        struct outcome outcome = draw_all_scenes();
        sharer->correct &= !outcome.error && outcome.picture == expected;
    }
    eglReleaseThread();
    return NULL;
}

static bool share_among(unsigned count, const pthread_attr_t *attributes)
{
    create_lasting_context(NULL);
    struct sharer sharers[THREADS], model = {eglGetCurrentDisplay(), NULL, eglGetCurrentContext()};
    EGLint wanted[] = {EGL_CONFIG_ID, 0, EGL_NONE};
    eglQueryContext(model.display, model.share, EGL_CONFIG_ID, &wanted[1]);
    assert_true(eglChooseConfig(model.display, wanted, &model.config, 1, &(EGLint){0}));
    for (unsigned i = 0; i < count; i++) {
        sharers[i] = model;
        assert_false(pthread_create(&sharers[i].thread, attributes, come_draw_and_go, &sharers[i]));
    }
    bool correct = true;
    for (unsigned i = 0; i < count; i++)
        correct &= !pthread_join(sharers[i].thread, NULL) && sharers[i].correct;
    return correct;
}

static uint64_t shares_among_many(unsigned run)
{
    use_settings("auto", 3);
    return share_among(THREADS, NULL);
}

static void eight_contexts_share_on_eight_threads(void **state)
{
    assert_true(run_in_child(shares_among_many, 0));
}

static uint64_t draws_on_a_small_stack(unsigned run)
{
    use_settings("interp", 1);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, SMALL_STACK), 0);
    return share_among(1, &attributes);
}

static void a_small_stack_is_enough(void **state)
{
    if (SANITIZED)
        skip();
    assert_true(run_in_child(draws_on_a_small_stack, 0));
}

/* More than the compiler takes of the caller's stack when it has a choice. */
static void compile_deeply_nested_shader(void)
{
    enum { DEPTH = 200 };
    char source[64 + 2 * DEPTH];
    char *end = stpcpy(source, "void main() { gl_FragColor = ");
    end = stpcpy((char *)memset(end, '(', DEPTH) + DEPTH, "gl_Color");
    stpcpy((char *)memset(end, ')', DEPTH) + DEPTH, "; }");
    test_compile_shader(GL_FRAGMENT_SHADER, source);
}

static uint64_t can_start_no_thread(unsigned run)
{
    use_settings("jit", 4);
    create_lasting_context(NULL);
    long threads = process_status("Threads");
    refuse_threads();
    compile_deeply_nested_shader();
    uint64_t picture = picture_of_all_scenes();
    assert_int_equal(process_status("Threads"), threads);
    return picture;
}

static void without_threads_the_caller_draws(void **state)
{
    assert_int_equal(run_in_child(can_start_no_thread, 0), expected);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_forked_child_draws),
        cmocka_unit_test(fork_while_another_thread_draws),
        cmocka_unit_test(a_cancelled_thread_leaves_no_lock_held),
        cmocka_unit_test(eight_contexts_share_on_eight_threads),
        cmocka_unit_test(a_small_stack_is_enough),
        cmocka_unit_test(without_threads_the_caller_draws),
    };
    runs = count_argument(argc, argv, 2);
    return cmocka_run_group_tests(tests, draw_expected_picture, NULL);
}

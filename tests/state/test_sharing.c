/* Objects shared between contexts, threads and a forked child. */
#include "helpers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 8, ROUNDS = 100, CONTESTED_LIST = 1000000 };

static void compile_fill(GLuint list, float red, float green)
{
    glNewList(list, GL_COMPILE);
    glColor3f(red, green, 0);
    fill_screen();
    glEndList();
}

static bool pixel_is(GLubyte red, GLubyte green)
{
    GLubyte pixel[4];
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] == red && pixel[1] == green && !glGetError();
}

static void objects_outlive_the_context_that_made_them(void **state)
{
    struct test_context *maker = test_context_create(&(struct test_config){.share = *state});
    compile_fill(1, 0, 1);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    test_context_destroy(maker);

    struct test_context *stranger = test_context_create(NULL);
    assert_false(glIsList(1));
    test_context_destroy(stranger);

    assert_true(test_context_make_current(*state));
    assert_false(glIsQuery(1));
    glCallList(1);
    assert_screen(GREEN);
}

struct worker {
    struct test_context *context;
    pthread_t thread;
    GLuint names[ROUNDS];
    bool correct;
};

/* Every thread redefines and calls the same list, and takes names from the same table. */
static void *contest_names(void *data)
{
    struct worker *worker = data;
    worker->correct = test_context_make_current(worker->context);
    for (int i = 0; i < ROUNDS && worker->correct; i++) {
        glGenTextures(1, &worker->names[i]);
        glBindTexture(GL_TEXTURE_2D, worker->names[i]);
        compile_fill(CONTESTED_LIST, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glCallList(CONTESTED_LIST);
        worker->correct = pixel_is(0, 255);
    }
    test_context_make_current(NULL);
    return NULL;
}

static void run_workers(struct test_context *first, struct worker workers[THREADS],
                        void *(*work)(void *))
{
    for (int i = 0; i < THREADS; i++)
        workers[i].context = test_context_create(&(struct test_config){.share = first});
    assert_true(test_context_make_current(first));
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(workers[i].thread, NULL);
        test_context_destroy(workers[i].context);
    }
    assert_true(test_context_make_current(first));
    for (int i = 0; i < THREADS; i++)
        assert_true(workers[i].correct);
}

static void threads_share_names_and_lists(void **state)
{
    struct worker workers[THREADS];
    run_workers(*state, workers, contest_names);
    for (int i = 0; i < THREADS * ROUNDS; i++) {
        GLuint name = workers[i % THREADS].names[i / THREADS];
        assert_true(glIsTexture(name)); /* so no name was given twice */
        glDeleteTextures(1, &name);
    }
}

struct objects {
    GLuint texture, buffer, program;
};

static GLuint make_program(void)
{
    const char *source =
        "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0.5)); }";
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    glLinkProgram(program);
    return program;
}

/* Makes and binds what it takes to fill the screen with green. */
static struct objects bind_new_objects(void)
{
    static const float corners[] = {-1, -1, 3, -1, -1, 3};
    struct objects objects = {.program = make_program()};
    glUseProgram(objects.program);
    glGenTextures(1, &objects.texture);
    glBindTexture(GL_TEXTURE_2D, objects.texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, (float[]){0, 1, 0});
    glGenBuffers(1, &objects.buffer);
    glBindBuffer(GL_ARRAY_BUFFER, objects.buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    return objects;
}

/* Every thread deletes what the one before it has bound and is drawing with. */
static void *delete_under_others(void *data)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static struct objects latest;
    struct worker *worker = data;
    worker->correct = test_context_make_current(worker->context);
    for (int i = 0; i < ROUNDS && worker->correct; i++) {
        struct objects own = bind_new_objects();
        pthread_mutex_lock(&lock);
        struct objects victim = latest;
        latest = own;
        pthread_mutex_unlock(&lock);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glDeleteTextures(1, &victim.texture);
        glDeleteBuffers(1, &victim.buffer);
        glDeleteProgram(victim.program);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        worker->correct = pixel_is(0, 255);
    }
    test_context_make_current(NULL);
    return NULL;
}

static void bound_objects_survive_deletion_by_another_thread(void **state)
{
    run_workers(*state, (struct worker[THREADS]){0}, delete_under_others);
}

/* Every thread asks for, by name, objects that another may be deleting at that moment. */
static void *bind_what_others_delete(void *data)
{
    static _Atomic GLuint texture, buffer, program;
    struct worker *worker = data;
    worker->correct = test_context_make_current(worker->context);
    for (int i = 0; i < ROUNDS && worker->correct; i++) {
        struct objects own = bind_new_objects();
        glUseProgram(0);
        glDeleteTextures(1, &(GLuint){atomic_exchange(&texture, own.texture)});
        glDeleteBuffers(1, &(GLuint){atomic_exchange(&buffer, own.buffer)});
        glDeleteProgram(atomic_exchange(&program, own.program));
        for (int j = 0; j < ROUNDS; j++) {
            glUseProgram(0);
            glBindTexture(GL_TEXTURE_2D, texture);
            glBindBuffer(GL_COPY_READ_BUFFER, buffer);
            glIsProgram(program);
            glGetUniformLocation(program, "image");
            glUseProgram(program);
        }
        glDrawArrays(GL_TRIANGLES, 0, 3);
        GLenum error = glGetError();
        worker->correct = !error || error == GL_INVALID_VALUE;
    }
    test_context_make_current(NULL);
    return NULL;
}

static void a_name_may_be_deleted_while_another_thread_uses_it(void **state)
{
    run_workers(*state, (struct worker[THREADS]){0}, bind_what_others_delete);
}

static void *try_to_bind(void *context)
{
    return test_context_make_current(context) ? context : NULL;
}

static void a_context_is_current_on_one_thread(void **state)
{
    pthread_t thread;
    void *bound = NULL;
    assert_int_equal(pthread_create(&thread, NULL, try_to_bind, *state), 0);
    pthread_join(thread, &bound);
    assert_null(bound);
}

static void a_forked_child_can_draw(void **state)
{
    compile_fill(1, 1, 0);
    glCallList(1);
    pid_t child = fork();
    if (!child) {
        bool inherited = pixel_is(255, 0);
        compile_fill(1, 0, 1);
        glCallList(1);
        _exit(inherited && pixel_is(0, 255) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
    assert_screen(RED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(objects_outlive_the_context_that_made_them),
        GL_TEST(threads_share_names_and_lists),
        GL_TEST(bound_objects_survive_deletion_by_another_thread),
        GL_TEST(a_name_may_be_deleted_while_another_thread_uses_it),
        GL_TEST(a_context_is_current_on_one_thread),
        GL_TEST(a_forked_child_can_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

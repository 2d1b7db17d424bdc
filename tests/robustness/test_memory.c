/* Memory that runs out, sizes that would overflow, and memory that has been used before.
 *
 * usage: test_memory [LIMITS]
 * LIMITS is how many limits on the address space to try. Giving it also adds the slowest test. */
#include "allocator.h"
#include "child.h"
#include "process.h"
#include "scenes.h"
#include "st_api.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/resource.h>

static unsigned limit_count;
static bool thorough;

static void assert_lost_or_right(struct outcome outcome, uint64_t picture, unsigned scene,
                                 unsigned failure)
{
    if (outcome.error ? outcome.error != GL_OUT_OF_MEMORY : outcome.picture != picture)
        fail_msg("scene %u, failure %u: %s, with error 0x%x", scene, failure,
                 outcome.error ? "another error came first" : "the picture is wrong",
                 outcome.error);
}

/* Each attempt has a new context, since an old one has little left to allocate. */
static unsigned fail_each_allocation_of(unsigned scene, unsigned period)
{
    struct test_context *context = test_context_create(NULL);
    uint64_t picture = draw_scene(scene).picture;
    test_context_destroy(context);
    long live = live_allocations();
    for (unsigned failure = 1;; failure++) {
        context = test_context_create(NULL);
        fail_allocations(ALL_THREADS, failure, period);
        struct outcome outcome = draw_scene(scene);
        bool failed = stop_failing_allocations();
        assert_lost_or_right(outcome, picture, scene, failure);
        outcome = draw_scene(scene);
        if (outcome.error || outcome.picture != picture)
            fail_msg("scene %u, failure %u: the context is spoilt", scene, failure);
        test_context_destroy(context);
        if (!failed) {
            assert_true(live_allocations() <= live);
            return failure - 1;
        }
    }
}

static uint64_t fails_each_allocation(unsigned period)
{
    use_settings("interp", 2);
    unsigned failures = fail_each_allocation_of(scene_count - 1, period); /* starts the worker */
    for (unsigned scene = 0; scene + 1 < scene_count; scene++)
        failures += fail_each_allocation_of(scene, period);
    return failures;
}

static void each_allocation_may_fail(void **state)
{
    print_message("%u allocations\n", (unsigned)run_in_child(fails_each_allocation, 0));
}

static void memory_may_run_out_for_good_at_each_allocation(void **state)
{
    if (!thorough)
        skip();
    assert_true(run_in_child(fails_each_allocation, 1) > scene_count);
}

static uint64_t fails_to_make_contexts(unsigned run)
{
    static const struct st_visual visual = {PIPE_FORMAT_R8G8B8A8_UNORM, 0, 24, 8, 16, 4, true};
    static const struct st_context_desc desc = {ST_API_COMPAT, .debug = true, .visual = &visual};
    static const struct st_drawable_ops no_ops;
    test_context_destroy(test_context_create(NULL));
    long live = live_allocations();
    for (unsigned failure = 1;; failure++) {
        struct st_context *context;
        fail_allocations(THIS_THREAD, failure, 0);
        enum st_status status = st_context_create(&desc, &context);
        struct st_drawable *drawable = st_drawable_create(&visual, 9, 9, &no_ops, NULL);
        bool failed = stop_failing_allocations();
        assert_int_equal(status, context ? ST_OK : ST_NO_MEMORY);
        assert_int_equal(context && drawable, !failed);
        st_context_destroy(context);
        if (drawable)
            st_drawable_destroy(drawable);
        assert_int_equal(live_allocations(), live);
        if (!failed)
            return failure;
    }
}

static void creating_a_context_may_fail_anywhere(void **state)
{
    assert_true(run_in_child(fails_to_make_contexts, 0) > 5);
}

/* The headroom grows from nothing, through what the workers need, to enough for LLVM. */
static uint64_t draws_under_a_limit(unsigned run)
{
    enum { MOST_HEADROOM = 512 << 20 };
    double share = (double)run / limit_count;
    use_settings("jit", 3);
    create_lasting_context(NULL);
    limit_memory(RLIMIT_AS, (uint64_t)(share * share * share * MOST_HEADROOM));
    struct outcome limited = draw_scene(run % scene_count);
    lift_memory_limit(RLIMIT_AS);
    struct outcome after = draw_scene(run % scene_count);
    assert_int_equal(after.error, GL_NO_ERROR);
    assert_lost_or_right(limited, after.picture, run % scene_count, run);
    return limited.error == GL_OUT_OF_MEMORY;
}

static void the_address_space_may_be_limited(void **state)
{
    if (SANITIZED)
        skip();
    unsigned short_of_memory = 0;
    for (unsigned run = 0; run < limit_count; run++)
        short_of_memory += run_in_child(draws_under_a_limit, run);
    print_message("%u of %u limits gave GL_OUT_OF_MEMORY\n", short_of_memory, limit_count);
    assert_in_range(short_of_memory, 1, limit_count - 1);
}

#define assert_raises(error, call) (call, assert_gl_error(error))

static void ask_for_huge_objects(void)
{
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    for (unsigned bits = 31; bits < 64; bits++)
        assert_raises(GL_OUT_OF_MEMORY,
                      glBufferData(GL_ARRAY_BUFFER, BIT64(bits) - 1, NULL, GL_STATIC_DRAW));
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindTexture(GL_TEXTURE_2D, 1);
    glBindTexture(GL_TEXTURE_3D, 2);
    assert_raises(GL_OUT_OF_MEMORY, glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, 16384, 16384));
    assert_raises(GL_OUT_OF_MEMORY, glTexStorage3D(GL_TEXTURE_3D, 1, GL_R8, 2048, 2048, 1024));
    assert_raises(GL_OUT_OF_MEMORY, glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA32F, 16384, 16384,
                                                 2048, 0, GL_RGBA, GL_FLOAT, NULL));
    glDeleteTextures(2, (const GLuint[]){1, 2});
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    assert_raises(GL_OUT_OF_MEMORY,
                  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 16384, 16384));
}

static void ask_for_huge_ranges(void)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 4096, NULL, GL_STREAM_READ);
    assert_raises(GL_INVALID_VALUE, glBufferSubData(GL_PIXEL_PACK_BUFFER, INT64_MAX, 2, "ab"));
    assert_raises(GL_INVALID_VALUE,
                  glMapBufferRange(GL_PIXEL_PACK_BUFFER, 2, INT64_MAX, GL_MAP_READ_BIT));
    assert_raises(GL_INVALID_OPERATION, glReadPixels(0, 0, 4, 4, GL_RGBA, GL_FLOAT, (void *)-16));
    assert_raises(GL_INVALID_OPERATION, glReadPixels(0, 0, 1 << 30, 1 << 30, GL_RGBA, GL_FLOAT, 0));
    assert_raises(GL_INVALID_OPERATION, glDrawPixels(1 << 30, 1 << 30, GL_RGBA, GL_FLOAT, NULL));
    /* In bytes, this skips 2^64. */
    static const GLenum names[] = {GL_UNPACK_ROW_LENGTH, GL_UNPACK_IMAGE_HEIGHT,
                                   GL_UNPACK_SKIP_IMAGES};
    for (size_t i = 0; i < ARRAY_SIZE(names); i++)
        glPixelStorei(names[i], 1 << 20);
    assert_raises(GL_INVALID_OPERATION,
                  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL));
    for (size_t i = 0; i < ARRAY_SIZE(names); i++)
        glPixelStorei(names[i], 0);
    glDeleteBuffers(1, &(GLuint){1});
}

static uint64_t asks_for_too_much(unsigned run)
{
    create_lasting_context(NULL);
    uint64_t picture = picture_of_all_scenes();
    ask_for_huge_objects();
    ask_for_huge_ranges();
    return picture_of_all_scenes() == picture;
}

static void sizes_do_not_overflow(void **state)
{
    assert_true(run_in_child(asks_for_too_much, 0));
}

enum { LARGEST = 1024 };
static uint32_t texels[LARGEST * LARGEST];

static void assert_zeros(size_t count)
{
    assert_no_gl_error();
    assert_true(texels[0] == 0 && memcmp(texels, texels + 1, (count - 1) * sizeof *texels) == 0);
    memset(texels, 0xff, count * sizeof *texels);
}

static void assert_framebuffer_is_zeros_then_fill(int size)
{
    glReadPixels(0, 0, size, size, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_zeros(size * size);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
}

/* Everything is read, and then filled for the next round to find. */
static void make_and_read_objects(int size)
{
    struct test_context *context = test_context_create(
        &(struct test_config){.width = size, .height = size, .samples = size < 100 ? 4 : 0});
    assert_framebuffer_is_zeros_then_fill(size);

    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, size * size * 4, NULL, GL_STATIC_DRAW);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, size * size * 4, texels);
    assert_zeros(size * size);
    glBufferSubData(GL_ARRAY_BUFFER, 0, size * size * 4, texels);

    for (int level = 1; level >= 0; level--) {
        int side = size >> level;
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     NULL);
        glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        assert_zeros(side * side);
        glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, size, size, 0, GL_RED, GL_BYTE, NULL);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, texels);
    assert_zeros(size * size / 8);

    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, size, size);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    /* Most of this lies outside the framebuffer. */
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size / 2, -size / 2, size, size, 0);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_zeros(size * size);
    assert_framebuffer_is_zeros_then_fill(size);
    test_context_destroy(context);
}

static uint64_t uses_memory_twice(unsigned run)
{
    static const int sizes[] = {4, 4, 68, 68, 300, 300, LARGEST, LARGEST};
    mallopt(M_PERTURB, 0x5a);
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
        make_and_read_objects(sizes[i]);
    return 0;
}

static void new_objects_hold_zeros(void **state)
{
    run_in_child(uses_memory_twice, 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(memory_may_run_out_for_good_at_each_allocation),
        cmocka_unit_test(creating_a_context_may_fail_anywhere),
        cmocka_unit_test(the_address_space_may_be_limited),
        cmocka_unit_test(sizes_do_not_overflow),
        cmocka_unit_test(new_objects_hold_zeros),
    };
    thorough = argc > 1;
    limit_count = count_argument(argc, argv, 12);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

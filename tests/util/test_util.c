#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "u_arena.h"
#include "u_map.h"
#include "u_math.h"
#include "u_pool.h"

#include <math.h>
#include <sys/wait.h>
#include <unistd.h>

static void arena_aligns_and_keeps_allocations_apart(void **state)
{
    struct arena arena = {0};
    uint8_t *blocks[64];
    for (unsigned round = 0; round < 2; round++, arena_reset(&arena)) {
        for (size_t i = 0; i < ARRAY_SIZE(blocks); i++) {
            blocks[i] = arena_alloc_aligned(&arena, 1 + i * i * 31, BIT(i % 7));
            assert_int_equal((uintptr_t)blocks[i] % BIT(i % 7), 0);
            memset(blocks[i], i, 1 + i * i * 31);
        }
        for (size_t i = 0; i < ARRAY_SIZE(blocks); i++)
            assert_true(blocks[i][0] == i && blocks[i][i * i * 31] == i);
    }
    assert_null(arena_calloc(&arena, SIZE_MAX / 2, 4));
    arena_free(&arena);
}

static void map_finds_what_was_put_and_not_removed(void **state)
{
    static int values[1000];
    struct map map = {0};
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        assert_true(map_put(&map, &i, sizeof i, &values[i]));
    for (size_t i = 0; i < ARRAY_SIZE(values); i += 2)
        assert_ptr_equal(map_remove(&map, &i, sizeof i), &values[i]);
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        assert_ptr_equal(map_get(&map, &i, sizeof i), i & 1 ? &values[i] : NULL);
    size_t visited = 0;
    for (struct map_entry *entry = map_next(&map, NULL); entry; entry = map_next(&map, entry))
        visited++;
    assert_int_equal(visited, ARRAY_SIZE(values) / 2);
    map_free(&map, NULL);
}

static void elementary_functions_are_close_to_libm(void **state)
{
    for (int i = -2000; i < 2000; i++) {
        double x = i * 0.0137, positive = exp2(x);
        assert_true(fabs(u_sin(x) - sin(x)) < 1e-14 && fabs(u_cos(x) - cos(x)) < 1e-14);
        assert_true(fabs(u_exp2(x) / positive - 1) < 1e-15);
        assert_true(fabs(u_log2(positive) - x) < 1e-14);
    }
    double sine, cosine;
    u_sincos_degrees(-270, &sine, &cosine);
    assert_true(sine == 1 && cosine == 0);
    assert_true(u_pow(0, 0) == 1 && u_pow(0, 2) == 0);
}

struct counting_queue {
    struct work_queue queue;
    atomic_uint runs[5000];
};

static void count_run(struct work_queue *queue, unsigned item, unsigned worker)
{
    CONTAINER_OF(queue, struct counting_queue, queue)->runs[item]++;
}

static bool all_ran_once(struct counting_queue *counting)
{
    pool_finish(&counting->queue, ARRAY_SIZE(counting->runs));
    for (size_t i = 0; i < ARRAY_SIZE(counting->runs); i++)
        if (counting->runs[i] != 1)
            return false;
    return true;
}

static void each_item_runs_once_on_both_sides_of_a_fork(void **state)
{
    for (int round = 0; round < 20; round++) {
        struct counting_queue counting = {{count_run}};
        for (unsigned count = 1; count < 4000; count += 7)
            pool_publish(&counting.queue, count);
        pid_t child = fork();
        if (child == 0)
            _exit(!all_ran_once(&counting));
        int status;
        assert_true(all_ran_once(&counting));
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arena_aligns_and_keeps_allocations_apart),
        cmocka_unit_test(map_finds_what_was_put_and_not_removed),
        cmocka_unit_test(elementary_functions_are_close_to_libm),
        cmocka_unit_test(each_item_runs_once_on_both_sides_of_a_fork),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

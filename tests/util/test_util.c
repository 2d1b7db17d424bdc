#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "u_arena.h"
#include "u_map.h"
#include "u_math.h"
#include "u_zeroed.h"

#include <fenv.h>
#include <math.h>

static void freed_blocks_come_back_zeroed(void **state)
{
    static const size_t sizes[] = {100, 100 << 10, HUGE_PAGE - 1, HUGE_PAGE, 3 * HUGE_PAGE + 1};
    struct zeroed_block in_use = zeroed_allocate(1, false);
    for (size_t i = 0; i < 3 * ARRAY_SIZE(sizes); i++) {
        size_t size = sizes[i / 3] - i % 3 % 2 * 99;
        struct zeroed_block block = zeroed_allocate(size, false);
        const char *bytes = block.start;
        assert_in_range(block.capacity, size, size + size / 4);
        assert_true(bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
        memset(block.start, 0xff, size);
        zeroed_free(block);
    }
    zeroed_free(in_use);
}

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
    double sine, cosine;
    for (int i = -2000; i < 2000; i++) {
        double x = i * 0.0137;
        u_sincos_degrees(x * (180 / M_PI), &sine, &cosine);
        assert_true(fabs(sine - sin(x)) < 1e-14 && fabs(cosine - cos(x)) < 1e-14);
        assert_true(fabs(u_exp2(x) / exp2(x) - 1) < 1e-15);
    }
    u_sincos_degrees(-270, &sine, &cosine);
    assert_true(sine == 1 && cosine == 0);
}

static void text_is_rounded_to_nearest_in_any_mode(void **state)
{
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        float above = 0, below = 0;
        fesetround(modes[i]);
        assert_true(u_parse_float("0.1", &above) && u_parse_float("0.7f", &below));
        assert_int_equal(fegetround(), modes[i]);
        assert_int_equal(float_bits(above), float_bits(0.1f));
        assert_int_equal(float_bits(below), float_bits(0.7f));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(freed_blocks_come_back_zeroed),
        cmocka_unit_test(arena_aligns_and_keeps_allocations_apart),
        cmocka_unit_test(map_finds_what_was_put_and_not_removed),
        cmocka_unit_test(elementary_functions_are_close_to_libm),
        cmocka_unit_test(text_is_rounded_to_nearest_in_any_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Compute shaders: their numbering, barriers, atomics and canonical order, and their bounds. */
#include "helpers.h"

#include <stdio.h>

#define SSBO GL_SHADER_STORAGE_BUFFER

static uint32_t scrambled(uint32_t n)
{
    return (n + 1) * 2654435761u >> 7;
}

static void bind_scrambled(GLuint binding, size_t count)
{
    static uint32_t words[1 << 16];
    for (size_t i = 0; i < count; i++)
        words[i] = scrambled(i);
    bind_words(SSBO, binding, count, words);
}

static void check_numbering(unsigned x, unsigned y, unsigned z)
{
    enum { GROUPS_X = 37, GROUPS_Y = 2, GROUPS_Z = 3 };
    char source[640];
    snprintf(source, sizeof source,
             WORDS
             "layout(local_size_x = %u, local_size_y = %u, local_size_z = %u) in;"
             "void main() {"
             "    uvec3 size = gl_NumWorkGroups * gl_WorkGroupSize, id = gl_GlobalInvocationID;"
             "    a[(id.z * size.y + id.y) * size.x + id.x] += 1u + gl_LocalInvocationIndex + "
             "(gl_WorkGroupID.x << 16);"
             "}",
             x, y, z);
    use_compute(source);
    unsigned width = x * GROUPS_X, height = y * GROUPS_Y, count = width * height * z * GROUPS_Z;
    bind_words(SSBO, 0, count + 1, NULL);
    glDispatchCompute(GROUPS_X, GROUPS_Y, GROUPS_Z);
    const uint32_t *words = read_words(0, count + 1);
    for (unsigned i = 0; i < count; i++) {
        unsigned column = i % width, row = i / width % height, slice = i / width / height;
        assert_int_equal(words[i],
                         1 + (slice % z * y + row % y) * x + column % x + (column / x << 16));
    }
    assert_int_equal(words[count], 0);
}

static void each_invocation_runs_once(void **state)
{
    static const unsigned sizes[][3] = {{1, 1, 1}, {3, 5, 1},  {16, 1, 1}, {7, 3, 3},
                                        {8, 8, 1}, {5, 13, 1}, {4, 8, 16}};
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
        check_numbering(sizes[i][0], sizes[i][1], sizes[i][2]);
}

static void barriers_in_a_loop_make_a_prefix_sum(void **state)
{
    static const unsigned sizes[] = {2, 20, 64, 1024};
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        char source[640];
        snprintf(source, sizeof source,
                 WORDS "layout(local_size_x = %u) in;"
                       "shared uint sums[gl_WorkGroupSize.x];"
                       "uniform uint size;"
                       "void main() {"
                       "    uint me = gl_LocalInvocationID.x;"
                       "    sums[me] += a[gl_GlobalInvocationID.x];"
                       "    for (uint step = 1u; step < size; step *= 2u) {"
                       "        barrier();"
                       "        uint before = me >= step ? sums[me - step] : 0u;"
                       "        barrier();"
                       "        sums[me] += before;"
                       "    }"
                       "    b[gl_GlobalInvocationID.x] = sums[me];"
                       "}",
                 sizes[i]);
        glUniform1ui(glGetUniformLocation(use_compute(source), "size"), sizes[i]);
        unsigned count = 41 * sizes[i];
        bind_scrambled(0, count);
        bind_words(SSBO, 1, count, NULL);
        glDispatchCompute(41, 1, 1);
        const uint32_t *sums = read_words(1, count);
        for (unsigned n = 0; n < count; n++)
            assert_int_equal(sums[n], scrambled(n) + (n % sizes[i] ? sums[n - 1] : 0));
    }
}

static void arrays_and_doubles_outlive_a_barrier(void **state)
{
    use_compute(WORDS "layout(local_size_x = 48) in;"
                      "shared uint given[48];"
                      "void main() {"
                      "    uint me = gl_LocalInvocationID.x, own[5];"
                      "    for (uint i = 0u; i < 5u; i++) own[(i + me) % 5u] = me * 10u + i;"
                      "    double wide = double(me) + 4294967296.0lf;"
                      "    given[me] = me % 5u;"
                      "    barrier();"
                      "    a[me] = own[given[47u - me]] + uint(wide - 4294967296.0lf) * 1000u;"
                      "}");
    bind_words(SSBO, 0, 48, NULL);
    glDispatchCompute(1, 1, 1);
    const uint32_t *words = read_words(0, 48);
    for (unsigned me = 0; me < 48; me++)
        assert_int_equal(words[me], me * 1010 + ((47 - me) % 5 + 5 - me % 5) % 5);
}

static void a_barrier_that_some_skip_does_not_hang(void **state)
{
    use_compute(WORDS "layout(local_size_x = 64) in;"
                      "void main() {"
                      "    uint me = gl_LocalInvocationID.x;"
                      "    if (me >= 60u) return;"
                      "    for (uint i = 0u; i < me % 4u; i++) {"
                      "        barrier();"
                      "        a[me]++;"
                      "    }"
                      "}");
    bind_words(SSBO, 0, 64, NULL);
    glDispatchCompute(1, 1, 1);
    const uint32_t *words = read_words(0, 64);
    for (unsigned me = 0; me < 64; me++)
        assert_int_equal(words[me], me < 60 ? me % 4 : 0);
}

static void a_list_is_appended_to_in_the_order_of_invocations(void **state)
{
    enum { COUNT = 600 * 96 };
    use_compute(WORDS "layout(local_size_x = 96) in;"
                      "void main() {"
                      "    uint word = a[gl_GlobalInvocationID.x];"
                      "    if (word % 3u == 0u) b[1u + atomicAdd(b[0], 1u)] = word;"
                      "}");
    bind_scrambled(0, COUNT);
    bind_words(SSBO, 1, COUNT, NULL);
    glDispatchCompute(COUNT / 96, 1, 1);
    const uint32_t *list = read_words(1, COUNT);
    uint32_t length = 0;
    for (unsigned i = 0; i < COUNT; i++)
        if (scrambled(i) % 3 == 0)
            assert_int_equal(list[++length], scrambled(i));
    assert_int_equal(list[0], length);
}

static void a_float_sum_by_exchange_rounds_as_in_that_order(void **state)
{
    enum { COUNT = 50 * 32 };
    use_compute(
        WORDS
        "layout(local_size_x = 32) in;"
        "void main() {"
        "    float term = 1.0 / float(gl_GlobalInvocationID.x + 1u);"
        "    for (uint seen = 0u, held; ; seen = held) {"
        "        held = atomicCompSwap(a[0], seen, floatBitsToUint(uintBitsToFloat(seen) + term));"
        "        if (held == seen) break;"
        "    }"
        "}");
    bind_words(SSBO, 0, 1, NULL);
    glDispatchCompute(COUNT / 32, 1, 1);
    float sum = 0;
    for (unsigned i = 0; i < COUNT; i++)
        sum += 1.0f / (float)(i + 1);
    assert_int_equal(read_words(0, 1)[0], float_bits(sum));
}

static void commuting_atomics_lose_nothing(void **state)
{
    enum { COUNT = 1 << 16 };
    use_compute(WORDS "layout(local_size_x = 256) in;"
                      "shared uint bins[16];"
                      "layout(binding = 2, offset = 4) uniform atomic_uint seen;"
                      "void main() {"
                      "    atomicAdd(bins[a[gl_GlobalInvocationID.x] % 16u], 1u);"
                      "    atomicCounterIncrement(seen);"
                      "    barrier();"
                      "    if (gl_LocalInvocationID.x < 16u) atomicAdd(b[gl_LocalInvocationID.x], "
                      "bins[gl_LocalInvocationID.x]);"
                      "}");
    bind_scrambled(0, COUNT);
    bind_words(SSBO, 1, 16, NULL);
    glBindBufferBase(SSBO, 2, bind_words(GL_ATOMIC_COUNTER_BUFFER, 2, 2, NULL));
    glDispatchCompute(COUNT / 256, 1, 1);
    uint32_t bins[16] = {0};
    for (unsigned i = 0; i < COUNT; i++)
        bins[scrambled(i) % 16]++;
    assert_memory_equal(read_words(1, 16), bins, sizeof bins);
    assert_memory_equal(read_words(2, 2), ((uint32_t[]){0, COUNT}), 8);
}

#define WAITS_FOR(neighbour)                                                         \
    "#version 430\nlayout(local_size_x = 1) in;"                                     \
    "layout(std430, binding = 0) volatile coherent buffer A { uint a[]; };"          \
    "void main() { uint me = gl_WorkGroupID.x, other = " neighbour ", sum = 1u;"     \
    "if (other < gl_NumWorkGroups.x) { while (a[other] == 0u) {} sum += a[other]; }" \
    "a[me] = sum; }"

static void a_group_can_wait_for_an_earlier_one(void **state)
{
    use_compute(WAITS_FOR("me - 1u"));
    bind_words(SSBO, 0, 500, NULL);
    glDispatchCompute(500, 1, 1);
    assert_int_equal(read_words(0, 500)[499], 500);
}

static void a_wait_that_cannot_end_is_abandoned(void **state)
{
    use_compute(WORDS "layout(local_size_x = 1024) in;"
                      "void main() {"
                      "    while (atomicOr(a[0], 0u) == 0u) barrier();"
                      "    a[1] = 1u;"
                      "}");
    bind_words(SSBO, 0, 2, NULL);
    glDispatchCompute(60000, 1, 1);
    assert_int_equal(read_words(0, 2)[1], 0);
}

static void nothing_outside_a_range_is_touched(void **state)
{
    enum { COUNT = 64, FIRST = 16, LENGTH = 10 };
    use_compute(WORDS "layout(local_size_x = 64) in;"
                      "shared uint few[3];"
                      "layout(std430, binding = 2) readonly buffer C { uvec4 c[]; };"
                      "layout(std430, binding = 3) buffer Unbound { uint d[]; };"
                      "void main() {"
                      "    uint me = gl_LocalInvocationID.x, wild = me * 0x10000001u;"
                      "    uvec4 vector = c[me + 2u];"
                      "    uint outside = a[me + 10u] + atomicAdd(a[me + 10u], 1u) + d[wild] + "
                      "vector.z + vector.w + c[wild | 8u].x + uint(d.length());"
                      "    few[wild] = 0u;"
                      "    d[wild] = 1u;"
                      "    a[me] = uint(a.length());"
                      "    a[wild | 16u] = 7u;"
                      "    b[me] = outside + few[wild];"
                      "}");
    bind_scrambled(0, COUNT);
    GLint buffer;
    glGetIntegerv(GL_SHADER_STORAGE_BUFFER_BINDING, &buffer);
    glBindBufferRange(SSBO, 0, buffer, 4 * FIRST, 4 * LENGTH);
    bind_scrambled(1, COUNT);
    bind_scrambled(2, 10);
    glDispatchCompute(1, 1, 1);
    const uint32_t *words = read_words(0, COUNT);
    for (unsigned i = 0; i < COUNT; i++)
        assert_int_equal(words[i], i - FIRST < LENGTH ? LENGTH : scrambled(i));
    assert_memory_equal(read_words(1, COUNT), (uint32_t[COUNT]){0}, 4 * COUNT);
}

static void a_buffer_bound_twice_shows_its_own_writes(void **state)
{
    use_compute(WORDS "layout(local_size_x = 1) in;"
                      "void main() {"
                      "    uint before = a[0];"
                      "    b[0] = 5u;"
                      "    b[1] = before * 10u + a[0];"
                      "}");
    glBindBufferBase(SSBO, 1, bind_words(SSBO, 0, 2, (uint32_t[]){3, 0}));
    glDispatchCompute(1, 1, 1);
    assert_int_equal(read_words(0, 2)[1], 35);
}

static void one_dispatch_can_size_the_next(void **state)
{
    GLuint sizes = bind_words(SSBO, 0, 7, NULL);
    bind_words(SSBO, 1, 1, NULL);
    use_compute(WORDS "layout(local_size_x = 1) in;"
                      "void main() {"
                      "    a[1] = 2u, a[2] = 3u, a[3] = 4u;"
                      "    a[4] = a[5] = a[6] = 0xffffffffu;"
                      "}");
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
    use_compute(WORDS "layout(local_size_x = 5) in;"
                      "void main() {"
                      "    atomicAdd(b[0], 1u);"
                      "}");
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, sizes);
    glDispatchComputeIndirect(4);
    glDispatchComputeIndirect(16);
    assert_int_equal(read_words(1, 1)[0], 2 * 3 * 4 * 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORAGE_TEST(each_invocation_runs_once),
        STORAGE_TEST(barriers_in_a_loop_make_a_prefix_sum),
        STORAGE_TEST(arrays_and_doubles_outlive_a_barrier),
        STORAGE_TEST(a_barrier_that_some_skip_does_not_hang),
        STORAGE_TEST(a_list_is_appended_to_in_the_order_of_invocations),
        STORAGE_TEST(a_float_sum_by_exchange_rounds_as_in_that_order),
        STORAGE_TEST(commuting_atomics_lose_nothing),
        STORAGE_TEST(a_group_can_wait_for_an_earlier_one),
        STORAGE_TEST(a_wait_that_cannot_end_is_abandoned),
        STORAGE_TEST(nothing_outside_a_range_is_touched),
        STORAGE_TEST(a_buffer_bound_twice_shows_its_own_writes),
        STORAGE_TEST(one_dispatch_can_size_the_next),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

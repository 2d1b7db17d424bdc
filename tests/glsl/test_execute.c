/* What shaders compute, where lanes diverge and where indices are out of range. */
#include "gl_test.h"

#include <stdio.h>
#include <stdlib.h>

/* `x' and `y' are the pixel's, and `zero' and `nothing' are unknown to the compiler. `definitions'
 * must define `bool holds()'. */
static void check_everywhere(const char *version, const char *definitions)
{
    char text[4096];
    snprintf(text, sizeof text,
             "#version %s\n"
             "uniform int zero; uniform float nothing;\n"
             "int x = int(gl_FragCoord.x), y = int(gl_FragCoord.y);\n"
             "%s\n"
             "void main() { gl_FragColor = holds() ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1); }",
             version, definitions);
    test_use_program("attribute vec4 position; void main() { gl_Position = position; }", text);
    glClear(GL_COLOR_BUFFER_BIT);
    test_draw_rect(-1, -1, 1, 1, 0);
    if (test_count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff00ff) != TEST_SIZE * TEST_SIZE)
        fail_msg("%s", text);
}

static void jumps_under_divergence(void **state)
{
    check_everywhere("130", "int root(int n) { for (int i = 0;; i++) if (i * i > n) return i - 1; }"
                            "bool holds() { return root(x) == int(sqrt(x + 0.5)); }");
    check_everywhere("130", "bool holds() { int n = 0, i = 0;"
                            "  do { switch (i % 3) { case 0: continue; case 1: n++; default: n++; }"
                            "  } while (++i < 3 * x + 3);"
                            "  return n == 3 * x + 3; }");
    check_everywhere("130", "bool holds() { switch (x & 3) {"
                            "  case 0: int k = 5; default: k = x; if (y > 9) break; case 2: k = x;"
                            "  case 7: return k == x; } return y > 9; }");
}

static void evaluates_in_order_and_only_once(void **state)
{
    check_everywhere("130", "int calls; bool count(bool b) { calls++; return b; }"
                            "bool holds() { bool b = x > 5 && count(y > 5) || count(true);"
                            "  return b && calls == (x > 5 && y <= 5 ? 2 : 1); }");
    check_everywhere("130", "void swap(inout int a, inout int b) { int t = a; a = b; b = t; }"
                            "bool holds() { int a[3] = int[](x, y, 7), i = zero;"
                            "  swap(a[i++], a[i++]); return a == int[](y, x, 7) && i == 2; }");
    check_everywhere("130",
                     "int minus(int a, int b) { return a - b; }"
                     "bool holds() { return minus(minus(x, 1), minus(y, 2)) == x - y + 1; }");
    check_everywhere("130", "bool holds() { vec4 v = vec4(1, 2, 3, 4); vec4 old = v;"
                            "  v.wzyx = v; v.zx[x & 1] = 9;"
                            "  return old.x == 1 && v == ((x & 1) == 0 ? vec4(4, 3, 9, 1)"
                            "                                           : vec4(9, 3, 2, 1)); }");
}

static void indices_stay_in_their_arrays(void **state)
{
    check_everywhere("130",
                     "struct S { int before, a[9], after; };"
                     "bool holds() { S s; s.before = 1; s.after = 2;"
                     "  s.a[(x - 32) * 99999999] = 7; return s.before == 1 && s.after == 2; }");
    check_everywhere("130", "uniform int a[2] = int[](1, 1), b[2] = int[](2, 2);"
                            "const int c[6] = int[](3, 3, 3, 3, 3, 3);"
                            "bool holds() { return a[x - 9] + b[y - 9] + c[x * y - 50] == 6; }");
    check_everywhere("130", "bool holds() { mat3 m = mat3(1); m[1][x - 30] = 5;"
                            "  return m[0] == vec3(1, 0, 0) && m[2] == vec3(0, 0, 1); }");
}

static void indexes_samplers_with_loop_counters(void **state)
{
    for (unsigned unit = 0; unit < 3; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, unit + 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     &(uint32_t){0xffu << 8 * unit});
    }
    check_everywhere("120\n#extension GL_ARB_shading_language_420pack : require",
                     "layout(binding = 0) uniform sampler2D s[3];"
                     "vec4 look(sampler2D t) { return texture2D(t, vec2(0)); }"
                     "bool holds() { vec4 sum = vec4(0);"
                     "  for (int i = 0; i < 3 + zero; i++) sum += look(s[i]) * (i + 1);"
                     "  return sum == vec4(1, 2, 3, 0); }");
}

static void discarded_lanes_still_help(void **state)
{
    test_use_program("attribute vec4 position; void main() { gl_Position = position; }",
                     "void main() { float x = gl_FragCoord.x, n = 0.0;"
                     "  if (mod(x, 2.0) < 1.0) discard;"
                     "  while (mod(x, 2.0) < 1.0) n++;"
                     "  gl_FragColor = vec4(n, dFdx(x), 0, 1); }");
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_rect(0, 0, 1, TEST_SIZE, 0);
    assert_rect(1, 0, 1, TEST_SIZE, 0x00ff00ff);
}

static void handles_special_values(void **state)
{
    check_everywhere("130",
                     "bool holds() { float nan = nothing / nothing, one = nothing + 1;"
                     "  return max(one, nan) == 1 && min(nan, one) == 1 && max(2.0, nan) == 2"
                     "      && tanh(1e30 * one) == 1 && sinh(1e-6 * one) == 1e-6"
                     "      && mix(1e30, one, one) == 1 && isinf(one / nothing); }");
}

static void computes_with_64_bits(void **state)
{
    check_everywhere(
        "400 compatibility",
        "bool holds() { double tiny = ldexp(1.0lf + nothing, -40), sum = 0;"
        "  for (int i = 0; i < x; i++) sum += 1 + tiny;"
        "  int exponent; double fraction = frexp(tiny, exponent);"
        "  return sum - x == x * tiny && float(sum) == x && fraction == 0.5"
        "      && exponent == -39 && unpackDouble2x32(1 + tiny) == uvec2(4096, 0x3ff00000); }");
    check_everywhere(
        "400 compatibility",
        "struct S { bool b; dvec3 v[2]; float f; dmat2 m; };"
        "S make(double d) { return S(true, dvec3[](dvec3(d), dvec3(1, 2, 3)), 7, dmat2(d)); }"
        "bool holds() { S s = make(x + 0.1lf), t = s; t.v[y & 1][x % 3] = 5;"
        "  return s != t && t.f == 7 && t.b && t.v[y & 1][x % 3] == 5"
        "      && make(y).v[1].zyx[x % 3] == 3 - x % 3 && (t.m * dvec2(0, 1)).y == x + 0.1lf; }");
    check_everywhere("400 compatibility\n#extension GL_ARB_gpu_shader_int64 : require",
                     "bool holds() { int64_t big = (int64_t(x) << 40) - y;"
                     "  return (big + y) / (1l << 40) == x && int(big) == -y && double(big) == x * "
                     "1099511627776.0lf - y"
                     "      && max(uint64_t(zero - 1), 5ul) == 0xfffffffffffffffful; }");
}

static void works_on_bits(void **state)
{
    check_everywhere(
        "400 compatibility",
        "bool holds() { uint carry, high, low, n = x + 1;"
        "  uint sum = uaddCarry(~0u, n, carry); umulExtended(1u << 31, 2 * n, high, low);"
        "  return sum == x && carry == 1 && high == n && low == 0"
        "      && bitfieldExtract(bitfieldInsert(-1, x, 8, 7), 8, 7) == x"
        "      && findLSB(bitfieldReverse(n)) == 31 - findMSB(n) && bitCount(~zero) == 32; }");
}

static void indexes_arrays_of_arrays(void **state)
{
    check_everywhere(
        "430 compatibility",
        "const int table[][] = {{1, 2, 3}, {4, 5, 6}};"
        "int last(int row[3]) { return row[2]; }"
        "bool holds() { int[3] copy[2] = table; copy[y & 1][x % 3] += 10;"
        "  return copy[y & 1][x % 3] == 11 + x % 3 + 3 * (y & 1) && copy[0].length() == 3"
        "      && copy[1 - (y & 1)] == table[1 - (y & 1)] && last(table[y & 1]) == 3 + 3 * (y & "
        "1); }");
}

static void calls_a_subroutine_with_its_arguments_evaluated_once(void **state)
{
    check_everywhere("400 compatibility",
                     "subroutine int Step(int by, inout int count);"
                     "subroutine(Step) int forth(int by, inout int count) { count++; return by; }"
                     "subroutine(Step) int back(int by, inout int count) { count++; return -by; }"
                     "subroutine uniform Step steps[2];"
                     "bool holds() { int count = 0, n = x;"
                     "  int moved = steps[zero](steps[1](n++, count), count);"
                     "  return abs(moved) == x && count == 2 && n == x + 1; }");
}

static void abs_converts_its_integer_in_120_unless_that_is_an_error(void **state)
{
    check_everywhere("120", "bool holds() { return abs(zero - 1) / 2 == 0.5; }");
    check_everywhere("120", "bool holds() { int n = abs(zero - 3); return n / 2 == 1; }");
}

int main(void)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "4.3COMPAT", 1);
    setenv("MESA_EXTENSION_OVERRIDE", "GL_ARB_gpu_shader_int64", 1);
    const struct CMUnitTest tests[] = {
        GL_TEST(jumps_under_divergence),
        GL_TEST(evaluates_in_order_and_only_once),
        GL_TEST(indices_stay_in_their_arrays),
        GL_TEST(indexes_samplers_with_loop_counters),
        GL_TEST(discarded_lanes_still_help),
        GL_TEST(handles_special_values),
        GL_TEST(computes_with_64_bits),
        GL_TEST(works_on_bits),
        GL_TEST(indexes_arrays_of_arrays),
        GL_TEST(abs_converts_its_integer_in_120_unless_that_is_an_error),
        GL_TEST(calls_a_subroutine_with_its_arguments_evaluated_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

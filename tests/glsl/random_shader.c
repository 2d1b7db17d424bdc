#include "random_shader.h"

#include "harness.h"
#include "u_hash.h"

enum kind { FLOAT, VEC3, INT, UINT, BOOL, MAT3, DOUBLE, KIND_COUNT };
enum { VARIABLES = 2, FUNCTIONS = 2, MAX_FORMS = 32 };

/* In a form, $ and a letter of "fviubmd" is an expression of that kind; @ and a letter, a variable;
 * #, a digit; and ~, a list of statements. */
static const char letters[] = "fviubmd";

static const char *const leaves[KIND_COUNT][MAX_FORMS] = {
    [FLOAT] = {"@f", "@f", "#.#", "u[#/2].y", "@v.z", "gl_FragCoord.x", "pair.weight"},
    [VEC3] = {"@v", "@v.zxy", "u[#/2].xyz", "vec3(#, -#, 0.#)"},
    [INT] = {"@i", "@i", "#", "-#", "int(gl_FragCoord.y)"},
    [UINT] = {"@u", "@u", "#u", "0x9e3779b#u"},
    [BOOL] = {"@b", "pair.on", "(@i < #)"},
    [MAT3] = {"@m", "mat3(#.5)"},
    [DOUBLE] = {"@d", "@d", "#.#lf", "wide.y", "double(@i)"},
};

static const char *const operations[KIND_COUNT][MAX_FORMS] = {
    [FLOAT] = {"($f + $f)",           "($f - $f)",    "($f * $f)",
               "($f / $f)",           "float($i)",    "float($u)",
               "($b ? $f : $f)",      "dot($v, $v)",  "$v[$i + i0]",
               "table[$i + i1]",      "u[$i + i0].w", "min($f, $f)",
               "clamp($f, -#.0, $f)", "sin($f)",      "pow(abs($f), $f)",
               "atan($f, $f)",        "mod($f, $f)",  "smoothstep(0.0, #.1, $f)",
               "determinant($m)",     "tanh($f)",     "textureLod(image, $v.xy, 0.0).g",
               "primes[$i + i1]",     "float($d)",    "ldexp($f, $i % 40)",
               "fma($f, $f, $f)"},
    [VEC3] = {"($v + $v)", "($v * $f)", "($m * $v)", "($v * $m)", "vec3($f, $i, $b)", "$m[$i + i0]",
              "cross($v, $v)", "normalize($v)", "mix($v, $v, fract($f))", "floor($v)",
              "reflect($v, $v)", "max($v, $f)", "vec3(lessThan($v, $v))", "sqrt(abs($v))"},
    [INT] = {"($i + $i)", "($i * $i)", "($i / $i)", "($i % $i)", "($i >> $u)", "($i ^ $i)",
             "int($f)", "int($u)", "abs($i)", "max($i, $i)", "($b ? $i : $i)", "@i++", "(@i -= $i)",
             "int($d)", "findMSB($i)", "bitCount($u)", "bitfieldExtract($i, #, #)",
             "grid[$i + i0][$i + i1]"},
    [UINT] = {"($u + $u)", "($u * $u)", "($u / $u)", "($u << $i)", "($u & $u)", "~$u", "uint($i)",
              "floatBitsToUint($f)", "min($u, $u)", "bitfieldInsert($u, $u, #, #)",
              "bitfieldReverse($u)", "uaddCarry($u, $u, @u)", "unpackDouble2x32($d).y",
              "($u + $i)"},
    [BOOL] = {"($f < $f)", "($i == $i)", "($u >= $u)", "($v != $v)", "($b && $b)", "($b || $b)",
              "($b ^^ $b)", "!$b", "isnan($f)", "any(greaterThan($v, $v))", "($d <= $d)"},
    [MAT3] = {"($m * $m)", "($m + $f)", "transpose($m)", "outerProduct($v, $v)",
              "mat3($v, $v, $v)"},
    [DOUBLE] = {"($d + $d)", "($d * $f)", "($d / $d)", "($d - $u)", "sqrt(abs($d))",
                "fma($d, $d, $d)", "floor($d)", "max($d, $d)", "($b ? $d : $d)",
                "length(dvec3($v))", "wide[$i + i0]"},
};

static const char *const simple_statements[MAX_FORMS] = {
    "@f = $f;",
    "@f += $f;",
    "@v = $v;",
    "@v.yx = $v.xz;",
    "@v[$i + i0] = $f;",
    "@i = $i;",
    "@u ^= $u;",
    "@b = $b;",
    "@m = $m;",
    "@m[$i + i1][$i + i0] = $f;",
    "@d = $d;",
    "wide[$i + i1] += $d;",
    "grid[$i + i1][$i + i0] = $i;",
    "umulExtended($u, $u, u0, u1);",
    "table[$i + i0] = $f;",
    "pair = Pair($b, $f);",
    "sum = sum * 31u + $u + floatBitsToUint($f);",
};

static const char *const compound_statements[MAX_FORMS] = {
    "if ($b) { ~ }",
    "if ($b) { ~ } else { ~ }",
    "for (int k = 0; k < #; k++) { @i += k; ~ if ($b) break; ~ }",
    "for (int k = $i & 3; k >= 0; k--) { if ($b) continue; ~ }",
    "{ int n = 0; do { ~ } while (++n < 3 && $b); }",
    "switch ($i & 3) { case 0: ~ case 1: ~ break; default: ~ if ($b) break; case 3: ~ }",
    "if ($b && $b) { ~ return; }",
};

struct generator {
    struct text text;
    uint64_t state;
    unsigned functions; /* those that may be called */
};

static unsigned random_below(struct generator *g, unsigned bound)
{
    return hash_mix(0, g->state++) % bound;
}

static const char *pick(struct generator *g, const char *const forms[MAX_FORMS])
{
    unsigned count = 0;
    while (count < MAX_FORMS && forms[count])
        count++;
    return forms[random_below(g, count)];
}

static void write_form(struct generator *g, const char *form, unsigned expression_depth,
                       unsigned statement_depth);

static void write_statements(struct generator *g, unsigned count, unsigned depth)
{
    while (count--) {
        if (g->functions && !random_below(g, 8)) {
            text_add(&g->text, "function%u", random_below(g, g->functions));
            write_form(g, "($f, @v, @i);", 2, 0);
        } else if (depth && !random_below(g, 3)) {
            write_form(g, pick(g, compound_statements), 2, depth - 1);
        } else {
            write_form(g, pick(g, simple_statements), 3, 0);
        }
        text_add(&g->text, "\n");
    }
}

static void write_form(struct generator *g, const char *form, unsigned expression_depth,
                       unsigned statement_depth)
{
    for (; *form; form++) {
        if (*form == '$') {
            enum kind kind = strchr(letters, *++form) - letters;
            bool is_leaf = !expression_depth || !random_below(g, 4);
            text_add(&g->text, "(");
            write_form(g, pick(g, is_leaf ? leaves[kind] : operations[kind]),
                       is_leaf ? 0 : expression_depth - 1, 0);
            text_add(&g->text, ")");
        } else if (*form == '@') {
            text_add(&g->text, "%c%u", *++form, random_below(g, VARIABLES));
        } else if (*form == '#') {
            text_add(&g->text, "%u", 1 + random_below(g, 9));
        } else if (*form == '~' && form[1] == ' ') {
            write_statements(g, 1 + random_below(g, 2), statement_depth);
        } else {
            text_add(&g->text, "%c", *form);
        }
    }
}

char *random_shader(unsigned seed)
{
    struct generator g = {.state = (uint64_t)seed << 32};
    text_add(&g.text, "#version 430\n"
                      "uniform vec4 u[8]; uniform sampler2D image; out uvec4 result;\n"
                      "struct Pair { bool on; float weight; } pair;\n"
                      "const float primes[] = float[](2., 3., 5., 7., 11., 13.);\n"
                      "float table[6], f0 = gl_FragCoord.x - 7.0, f1 = dFdy(f0 * gl_FragCoord.y);\n"
                      "vec3 v0 = gl_FragCoord.yxz, v1 = u[1].xyz; mat3 m0 = mat3(f0), m1;\n"
                      "int i0 = int(gl_FragCoord.y) - 3, i1 = 2; uint u0 = uint(i0), u1, sum;\n"
                      "bool b0 = f0 > 0.0, b1; int grid[3][2];\n"
                      "double d0 = f0 / 3.0lf, d1; dvec3 wide = v0;\n");
    for (; g.functions < FUNCTIONS; g.functions++) {
        text_add(&g.text, "void function%u(float f0, inout vec3 v1, out int i1) { i1 = i0;\n",
                 g.functions);
        write_statements(&g, 3, 1);
        text_add(&g.text, "}\n");
    }
    text_add(&g.text, "void body() {\n");
    write_statements(&g, 8, 2);
    text_add(
        &g.text,
        "}\n"
        "uint fold(vec3 v) { uvec3 b = floatBitsToUint(v); return b.x + 3u * b.y + 5u * b.z; }\n"
        "uint fold(double d) { uvec2 b = unpackDouble2x32(d); return b.x + 3u * b.y; }\n"
        "void main() {\n"
        "    body();\n"
        "    if (b0 && b1 && i0 == 1) discard;\n"
        "    result = uvec4(fold(vec3(f0, f1, pair.weight)) ^ fold(vec3(table[0], table[5], b1)),\n"
        "                   fold(v0) + 7u * fold(v1) + fold(d0) + 5u * fold(d1 + wide.z),\n"
        "                   fold(m0[1]) + 7u * fold(m1[2]),\n"
        "                   sum + u0 * 3u + u1 * 5u + uint(i0 * 7 + i1 + grid[2][1]));\n"
        "}\n");
    return g.text.data;
}

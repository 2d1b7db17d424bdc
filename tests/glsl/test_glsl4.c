/* The rules of what GLSL 4.00 to 4.60 and ES 3.10 and 3.20 add. */
#include "harness.h"

#define GL_400 "#version 400\n"
#define GL_430 "#version 430\n"
#define GL_450 "#version 450\n"
#define ES_310 "#version 310 es\nprecision highp float;\n"
#define MAIN(body) "void main() { " body " }"

static void converts_and_chooses_overloads(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(GL_400 ASSERTS("0.1lf != 0.1 && double(0.1) == 0.1 && 1 + 1e-15lf > 1"))},
        {VERTEX(GL_400 ASSERTS("(dmat2(1, 2, 3, 4) * ivec2(1, 10)).y == 42 && -1 + 0u > 0"))},
        {VERTEX(GL_400 "struct S { float f; dvec2 d[2]; int i; };"
                       "const S s = S(1, dvec2[](dvec2(2), dvec2(3, 4)), 5);" ASSERTS(
                           "s.d[1].y + s.i == 9"))},
        {VERTEX(GL_430 ASSERTS("1..xx == 1.0f.rr && 2u.x == 2"))},
        {VERTEX(GL_400 "float f = 1.0lf;"), "must be float, not double"},
        {VERTEX(GL_400 "int i = 1u;"), "must be int, not uint"},
        {VERTEX("#version 330\nuint u = 1;"), "must be uint, not int"},
        {VERTEX(GL_400 "float f = sqrt(2); uint u = min(1, 2u); double d = max(1.0, 2.0lf);")},
        {VERTEX(GL_400 "bool f(float x); int f(double x); bool b = f(1);")},
        {VERTEX(GL_400
                "void f(float a, double b); void f(double a, float b);" MAIN("f(1.0, 1.0);")),
         "more than one overload"},
        {VERTEX(GL_400 "void f(inout float x);" MAIN("double d; f(d);")), "no overload"},
        {VERTEX(GL_400 "double d = sin(1.0lf);"), "no overload"},
        {VERTEX(GL_400 "in dvec2 a;"), "needs GLSL 4.10"},
        {FRAGMENT(GL_400 "in double d;"), "add `flat'"},
        {FRAGMENT(GL_400 "out double d;"), "cannot be double"},
        {VERTEX(GL_400 "#extension GL_ARB_gpu_shader_int64 : require\n" ASSERTS(
            "(1l << 40) / 1024 == 1 << 30"))},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void sizes_arrays_of_arrays(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(GL_430 "int[2] a[3];" ASSERTS("a.length() == 3 && a[0].length() == 2"))},
        {VERTEX(GL_430
                "const int a[][] = int[][](int[](1, 2), int[](3, 4));" ASSERTS("a[1][0] == 3"))},
        {VERTEX(GL_430 "int a[][] = {{1, 2}, {3}};"), "must be int[2], not int[1]"},
        {VERTEX(GL_430 "int a[2][];"), "only the first dimension"},
        {VERTEX(GL_400 "int a[2][2];"), "needs GLSL 4.30"},
        {VERTEX(ES_310 "out float a[2][2];"), "cannot pass between stages"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void checks_tessellation_and_geometry(void **state)
{
    static const struct verdict verdicts[] = {
        {CONTROL(GL_400 "layout(vertices = 4) out; out float f[];" ASSERTS(
            "f.length() == 4 && gl_in.length() == gl_MaxPatchVertices"))},
        {CONTROL(GL_400 "out float f[3]; layout(vertices = 4) out;"), "has 3 vertices"},
        {CONTROL(GL_400 "layout(vertices = 33) out;"), "must be from 1 to 32"},
        {CONTROL(GL_400 "out float f;"), "must be an array of vertices"},
        {CONTROL(GL_400 MAIN("gl_out[0].gl_PointSize = 1;")), "gl_InvocationID"},
        {CONTROL(GL_400 MAIN("if (true) barrier();")), "only in main"},
        {CONTROL(GL_400 "patch in float f;"), "`patch' is for"},
        {EVALUATION(GL_400 "layout(quads, cw) in; layout(ccw) in;"), "another order of vertices"},
        {EVALUATION(ES_310), "a tessellation evaluation shader needs GLSL ES 3.20"},
        {GEOMETRY("#version 320 es\n" MAIN("gl_PointSize = 1.0;")), "GL_OES_geometry_point_size"},
        {GEOMETRY(GL_400 "layout(invocations = 0) in;"), "must be from 1 to 32"},
        {GEOMETRY(GL_400 "layout(stream = 1) out B { layout(stream = 2) float f; };"),
         "of its block"},
        {GEOMETRY(GL_400 "uniform int s;" MAIN("EmitStreamVertex(s);")), "must be a constant"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void checks_memory(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(GL_430 "buffer float f;"), "must be in a block"},
        {VERTEX(GL_430 "readonly buffer B { int a[]; };" MAIN("a[0]++;")), "`readonly'"},
        {VERTEX(GL_430 "buffer B { writeonly int a[]; };" MAIN("a[a.length() - 1] = 1;"))},
        {VERTEX(GL_430 "writeonly buffer B { ivec2 a; };" MAIN("a.x += 1;")), "`writeonly'"},
        {VERTEX(GL_430 "writeonly buffer B { int a; };" MAIN("abs(a);")), "`writeonly'"},
        {VERTEX(GL_430 "layout(std430) uniform B { int a; };"), "`std430' cannot be used"},
        {VERTEX(GL_430 MAIN("int i; atomicAdd(i, 1);")), "a buffer or shared variable"},
        {VERTEX(ES_310 "buffer B { int a; } b[2]; uniform int i;" MAIN("b[i].a = 1;")),
         "a variable index"},
        {VERTEX(GL_430 "shared int s;"), "cannot be used in a vertex shader"},
        {COMPUTE(GL_430 "shared int s = 1;"), "cannot have an initializer"},
        {COMPUTE(GL_430
                 "layout(local_size_y = 4) in;" ASSERTS("gl_WorkGroupSize == uvec3(1, 4, 1)"))},
        {COMPUTE(GL_430 "uvec3 v = gl_WorkGroupSize;"), "after the layout"},
        {COMPUTE(GL_430 "layout(local_size_x = 64, local_size_y = 64) in;"), "the limit is 1024"},
        {COMPUTE(GL_430 "in float f;"), "cannot be used in a compute shader"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void checks_images_and_counters(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(GL_430 "uniform image2D i;"), "needs a format"},
        {VERTEX(GL_430 "layout(r32i) uniform image2D i;"), "cannot have this format"},
        {VERTEX(GL_430 "writeonly uniform image2D i;" MAIN("imageLoad(i, ivec2(0));")),
         "`writeonly'"},
        {VERTEX(GL_430 "layout(r8) coherent uniform image2D i; void f(image2D j);" MAIN("f(i);")),
         "the parameter is not"},
        {VERTEX(ES_310 "layout(rgba8) uniform highp image2D i;"), "`readonly' or `writeonly'"},
        {VERTEX(ES_310 "layout(r32f) uniform image2D i;"), "no default precision"},
        {VERTEX(ES_310 "layout(rg8) readonly uniform lowp image2D i;"), "GL_NV_image_formats"},
        {VERTEX(GL_430 "uniform atomic_uint c;"), "needs a `binding'"},
        {VERTEX(GL_430 "layout(binding = 0, offset = 2) uniform atomic_uint c;"),
         "a multiple of 4"},
        {VERTEX(GL_430 "layout(binding = 1, offset = 16380) uniform atomic_uint;"
                       "layout(binding = 1) uniform atomic_uint a, b;"),
         "goes past"},
        {VERTEX(GL_430 "struct S { atomic_uint c; };"), "cannot hold atomic_uint"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void checks_sampling_and_subroutines(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(GL_400 "uniform sampler2D s; uniform ivec2 o; vec4 v = textureGatherOffset(s, "
                       "vec2(0), o, 3);")},
        {VERTEX(ES_310 "uniform sampler2D s; uniform ivec2 o;" MAIN(
             "textureGatherOffset(s, vec2(0), o);")),
         "must be a constant"},
        {VERTEX(GL_400 "uniform sampler2D s; vec4 v = textureGather(s, vec2(0), 4);"),
         "from 0 to 3"},
        {FRAGMENT(GL_400 MAIN("float f; interpolateAtCentroid(f);")), "only a shader's inputs"},
        {FRAGMENT(GL_430 "float f = gl_FragDepth; layout(depth_less) out float gl_FragDepth;"),
         "before it is used"},
        {VERTEX(GL_400 "subroutine int T(); subroutine(T) float f() { return 1.0; }"),
         "does not have the parameters and result"},
        {VERTEX(GL_400 "subroutine void T(); subroutine(T) void f() {} void f(int a) {}"),
         "cannot be overloaded"},
        {VERTEX(GL_400 "subroutine void T(); uniform T t;"), "must be a `subroutine uniform'"},
        {VERTEX(GL_400 "subroutine void T(int a); subroutine uniform T t;" MAIN("t();")),
         "T does not take ()"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void checks_enhanced_layouts(void **state)
{
    static const struct verdict verdicts[] = {
        {VERTEX(GL_450 "const int n = 2; layout(location = n + 1, component = n) out vec2 v;")},
        {VERTEX(GL_430 "layout(location = 1 + 1) in vec2 v;"), "needs GLSL 4.40"},
        {VERTEX(GL_450 "layout(location = 0, component = 1) out double d;"),
         "cannot start at component 1"},
        {VERTEX(GL_450 "out B { layout(location = 1) float a; float b; };"),
         "every member or on none"},
        {VERTEX(GL_450 "layout(std140) uniform B { vec3 a; layout(offset = 8) float b; };"),
         "before the end"},
        {VERTEX(GL_450 "layout(std430) buffer B { layout(offset = 4) dvec2 a; };"),
         "a multiple of 16"},
        {VERTEX(GL_450 "layout(std140, align = 6) uniform B { int a; };"), "a power of 2"},
        {VERTEX(GL_450 "layout(xfb_offset = 4) out double d;"), "a multiple of 8"},
        {VERTEX(GL_450 "layout(xfb_stride = 8) out; layout(xfb_stride = 4) out float f;"),
         "another xfb_stride"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

static void has_the_language_of_gpu_shader4(void **state)
{
#define SHADER4 "#version 120\n#extension GL_EXT_gpu_shader4 : require\n"
    static const struct verdict verdicts[] = {
        {VERTEX(SHADER4 "const unsigned int u = unsigned int(7) % 4u;" ASSERTS("u << 1 == 6u"))},
        {FRAGMENT(SHADER4
                  "flat varying ivec2 at; varying out uvec4 color; uniform usampler2DArray s;" MAIN(
                      "color = texelFetch2DArrayOffset(s, at.xyy, gl_PrimitiveID, ivec2(1))"
                      "      + texture2DArrayGrad(s, vec3(0), vec2(0), vec2(0));"))},
        {VERTEX(SHADER4 "uniform samplerCube s;" MAIN("textureCubeProj(s, vec4(0));")),
         "no function"},
        {VERTEX(SHADER4 "uniform sampler3D s;" MAIN("textureSize2D(s, 0);")), "no overload"},
        {VERTEX(SHADER4 "unsigned float f;"), "expected `int'"},
    };
    check_verdicts(verdicts, ARRAY_SIZE(verdicts));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(converts_and_chooses_overloads),
        cmocka_unit_test(sizes_arrays_of_arrays),
        cmocka_unit_test(checks_tessellation_and_geometry),
        cmocka_unit_test(checks_memory),
        cmocka_unit_test(checks_images_and_counters),
        cmocka_unit_test(checks_sampling_and_subroutines),
        cmocka_unit_test(checks_enhanced_layouts),
        cmocka_unit_test(has_the_language_of_gpu_shader4),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

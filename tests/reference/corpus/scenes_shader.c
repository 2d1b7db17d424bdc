/* Scenes about the shading languages. Most draw to floats, so that every bit of a result counts. */
#include "scene.h"

#include <math.h>
#include <stdio.h>

static const char plain_vertex[] = "#version 330 compatibility\n"
                                   "out vec2 p;\n"
                                   "void main() {\n"
                                   "    p = gl_Vertex.xy;\n"
                                   "    gl_Position = gl_Vertex;\n"
                                   "}\n";

/* Draws a cell for each value of the shader's `kind`. */
static void draw_kinds(int count)
{
    begin_target(GL_RGBA32F, GL_NONE, 0);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
    for (int kind = 0; kind < count; kind++) {
        glUniform1i(uniform("kind"), kind);
        next_cell();
        draw_square();
    }
    glViewport(0, 0, WIDTH, HEIGHT);
    end_target();
}

/* Each expression is a vec4 of the position p, and of x and y, its components. */
static void use_expressions(const char *const *expressions, int count)
{
    char source[8192];
    int length = sprintf(source, "#version 330\n"
                                 "#extension GL_ARB_shading_language_packing : require\n"
                                 "uniform int kind; uniform vec4 u; in vec2 p; out vec4 color;\n"
                                 "void main() { float x = p.x, y = p.y; switch (kind) {\n");
    for (int i = 0; i < count; i++)
        length += sprintf(source + length, "case %d: color = %s; break;\n", i, expressions[i]);
    sprintf(source + length, "} }\n");
    use_program(plain_vertex, source);
}

static void functions(void)
{
    static const char *const expressions[] = {
        "vec4(sin(9.0 * x), cos(7.0 * y), tan(x * y), sin(1.3))",
        "vec4(asin(x), acos(y) / 3.0, atan(y, x), atan(5.0 * x))",
        "vec4(exp(x) / 2.0, log(y + 2.0), exp2(3.0 * y) / 8.0, log2(x + 1.0))",
        "vec4(pow(x + 1.0, 3.0 * y), sqrt(y + 1.0), inversesqrt(x + 2.0), x / y)",
        "vec4(sinh(x), tanh(2.0 * y), acosh(x + 2.0), atanh(y))",
        "vec4(fract(3.0 * x), mod(y, 0.3), roundEven(4.0 * x) / 4.0, trunc(3.0 * y))",
        "vec4(smoothstep(-0.5, 0.7, x), mix(x, y, 0.3), step(x, y), sign(x))",
        "vec4(refract(normalize(vec3(p, -1)), vec3(0, 0.6, 0.8), 0.7), distance(p, vec2(0.2)))",
        "vec4(cross(vec3(p, 1), reflect(vec3(1, p), vec3(0.6, 0.8, 0))), length(p))",
        "vec4(inverse(mat3(2, x, y, y, 3, x, 0.1, x, 1)) * vec3(1, p), determinant(mat2(p, y, 2)))",
        "vec4(dFdx(x * x * y), dFdy(x * y * y), fwidth(x * y), 1) * 12.0",
        "vec4(int(x * 99.0) / 7 & 7, uint(y * 99.0 + 99.0) % 5u, int(x * 50.0) >> 2 ^ 3, 8) / 8.0",
        "vec4(unpackHalf2x16(packHalf2x16(p)), unpackSnorm2x16(packUnorm2x16(p)))",
    };
    use_expressions(expressions, ARRAY_SIZE(expressions));
    draw_kinds(ARRAY_SIZE(expressions));
}

/* OpenGL leaves most of these results undefined. They still must not vary. */
static void special_values(void)
{
    static const char *const expressions[] = {
        "vec4(u.x * x * 1e30 * 1e9, x * 1e-20 * 1e-20, u.x + u.x, sqrt(u.x))",
        "vec4(u.y * x, u.y - u.y, x / u.w, u.w / u.w)",
        "vec4(u.z + x, u.z * -u.z, -u.z - u.z, x * u.z + (u.y - u.y))",
        "vec4(min(u.z, x), max(x, u.z), clamp(u.z, 0.0, 1.0), min(u.w, -u.w))",
        "vec4(sqrt(x), log(y), pow(x, y), asin(2.0 * x))",
        "vec4(sin(u.y), exp(200.0 * x), floor(u.z), fract(u.y))",
        "vec4(int(u.z), int(x * 1e10), uint(y * 1e10), uint(u.y)) / 4e9",
        "vec4(7 / int(u.w), 7u % uint(u.w), 1 << int(x * 70.0), int(-3e9 * y) / (int(u.w) - 1))",
        "vec4(floatBitsToUint(vec4(u.y - u.y, u.z * x, sqrt(-1.0 - y * y), u.z + -u.z)) >> 16u)",
        "vec4(u[int(x * 9.0)], float[3](x, y, 0.5)[int(y * 9.0)], normalize(u.ww))",
    };
    use_expressions(expressions, ARRAY_SIZE(expressions));
    glUniform4f(uniform("u"), 1e-40f, INFINITY, float_from_bits(0x7fc12345), 0);
    draw_kinds(ARRAY_SIZE(expressions));
}

static void special_vertices(void)
{
    static const float values[] = {NAN, INFINITY, -INFINITY, 3e38f, 1e-42f, 0, -0.0f};
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 16, 16, 1);
    set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_DEPTH_TEST);
    for (int field = 0; field < 10; field++) {
        next_cell();
        glBegin(GL_TRIANGLES);
        for (size_t i = 0; i < 3 * ARRAY_SIZE(values); i++) {
            float v[10];
            for (int c = 0; c < 10; c++)
                v[c] = c < 3 ? random_signed() : c == 3 ? 1 : random_unit();
            if (i % 3 == 0)
                v[field] = values[i / 3];
            glColor4fv(&v[4]);
            glTexCoord2fv(&v[8]);
            glVertex4fv(v);
        }
        glEnd();
    }
}

/* Storage and variables that nothing has written, and reads beyond their ends. */
static void unwritten(void)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 24, NULL, GL_STATIC_DRAW);
    glVertexAttribPointer(5, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(5);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 19, 19, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, -5, -5, 12, 12);
    set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    use_program("#version 330 compatibility\n"
                "layout(location = 5) in vec4 extra;\n"
                "out vec4 a;\n"
                "out vec4 b;\n"
                "void main() {\n"
                "    a = extra;\n"
                "    if (gl_Vertex.x > 0.0) b = gl_Vertex;\n"
                "    gl_Position = gl_Vertex;\n"
                "}\n",
                "#version 330\n"
                "uniform sampler2D image;\n"
                "in vec4 a;\n"
                "in vec4 b;\n"
                "out vec4 color;\n"
                "void main() {\n"
                "    float list[8], lone;\n"
                "    ivec2 p = ivec2(gl_FragCoord.xy);\n"
                "    list[p.x % 8] = 0.5;\n"
                "    if (p.y > 90) lone = dFdx(b.x * b.y) * 40.0;\n"
                "    color.rgb = vec3(list[p.y % 11], lone, 0) + a.xyz + b.xyz * 0.3 +\n"
                "        texelFetch(image, p / 4 - 8, 0).rgb;\n"
                "}\n");
    draw_ball();
}

static void control_flow(void)
{
    glEnable(GL_DEPTH_TEST);
    use_program(plain_vertex,
                "#version 330\n"
                "in vec2 p;\n"
                "out vec4 color;\n"
                "struct Orbit {\n"
                "    vec2 z;\n"
                "    int steps;\n"
                "};\n"
                "bool advance(inout Orbit o, vec2 c) {\n"
                "    if (dot(o.z, o.z) > 4.0) return false;\n"
                "    o.z = vec2(o.z.x * o.z.x - o.z.y * o.z.y, 2.0 * o.z.x * o.z.y) + c;\n"
                "    return ++o.steps < 24;\n"
                "}\n"
                "void main() {\n"
                "    Orbit o = Orbit(vec2(0), 0);\n"
                "    float sums[3] = float[](0.0, 0.0, 0.0);\n"
                "    while (advance(o, p * 1.3 - vec2(0.6, 0))) {\n"
                "        if (o.z.x < 0.0) continue;\n"
                "        sums[o.steps % 3] += 0.2 * o.z.x;\n"
                "    }\n"
                "    if (o.steps == 3) discard;\n"
                "    color = vec4(sums[0], sums[1], sums[2], 1);\n"
                "    gl_FragDepth = float(o.steps) / 25.0;\n"
                "}\n");
    draw_square();
}

static void varyings(void)
{
    GLuint buffer;
    float block[16];
    for (int i = 0; i < 16; i++)
        block[i] = random_unit();
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof block, block, GL_STATIC_DRAW);
    use_perspective();
    use_program("#version 330 compatibility\n"
                "layout(std140) uniform Tints {\n"
                "    vec4 tints[4];\n"
                "};\n"
                "out Data {\n"
                "    smooth float a;\n"
                "    noperspective float b;\n"
                "    flat int c;\n"
                "    vec4 tint;\n"
                "} data;\n"
                "void main() {\n"
                "    data.a = data.b = gl_Color.r;\n"
                "    data.c = int(gl_Color.g * 8.0);\n"
                "    data.tint = tints[data.c % 4];\n"
                "    gl_Position = ftransform();\n"
                "    gl_PointSize = 2.0 + 9.0 * gl_Color.b;\n"
                "    gl_ClipDistance[0] = gl_Vertex.x + 0.8;\n"
                "}\n",
                "#version 330\n"
                "layout(origin_upper_left) in vec4 gl_FragCoord;\n"
                "out vec4 color;\n"
                "in Data {\n"
                "    smooth float a;\n"
                "    noperspective float b;\n"
                "    flat int c;\n"
                "    vec4 tint;\n"
                "} data;\n"
                "uniform bool points;\n"
                "void main() {\n"
                "    color = vec4(data.a, data.b, float(data.c) / 8.0, gl_FragCoord.w);\n"
                "    if (points) color.rg = gl_PointCoord;\n"
                "    else if (!gl_FrontFacing) color = data.tint * gl_FragCoord.z *\n"
                "        gl_FragCoord.y / 160.0;\n"
                "}\n");
    glEnable(GL_CLIP_DISTANCE0);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_POINT_SPRITE);
    begin_target(GL_RGBA32F, GL_NONE, 0);
    draw_scatter(GL_TRIANGLES, 60, 1);
    glUniform1i(uniform("points"), 1);
    draw_scatter(GL_POINTS, 60, 0.5f);
    end_target();
}

/* Draws, and records gl_Position and one more output. */
static void record_outputs(GLuint program, const char *output, GLenum captured_mode, GLenum mode)
{
    static const float zeros[4096];
    GLuint buffer, query, written;
    glTransformFeedbackVaryings(program, 2, (const char *[]){output, "gl_Position"},
                                GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof zeros, zeros, GL_STREAM_READ);
    glGenQueries(1, &query);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(captured_mode);
    draw_scatter(mode, 240, 0.25f);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &written);
    record(&written, sizeof written);
    record(glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY), sizeof zeros);
}

static void geometry_and_feedback(void)
{
    GLuint program = attach_shaders(plain_vertex,
                                    "#version 330\n"
                                    "layout(triangles_adjacency) in;\n"
                                    "layout(triangle_strip, max_vertices = 6) out;\n"
                                    "in vec2 p[];\n"
                                    "out vec3 tint;\n"
                                    "void main() {\n"
                                    "    for (int i = 0; i < 4 + gl_PrimitiveIDIn % 3; i++) {\n"
                                    "        tint = vec3(p[i] * 0.5 + 0.5, sin(float(i)));\n"
                                    "        gl_Position = vec4(mix(p[i], p[0], 0.3), 0, 1);\n"
                                    "        gl_PrimitiveID = gl_PrimitiveIDIn;\n"
                                    "        EmitVertex();\n"
                                    "    }\n"
                                    "}\n",
                                    "#version 330\n"
                                    "in vec3 tint;\n"
                                    "out vec4 color;\n"
                                    "void main() {\n"
                                    "    color = vec4(tint, float(gl_PrimitiveID) / 40.0);\n"
                                    "}\n");
    record_outputs(program, "tint", GL_TRIANGLES, GL_TRIANGLES_ADJACENCY);
}

static void special_feedback(void)
{
    record_outputs(
        attach_shaders("#version 330 compatibility\n"
                       "flat out ivec2 words;\n"
                       "void main() {\n"
                       "    vec4 v = gl_Vertex;\n"
                       "    float huge = v.x * 1e30 * 1e30, bad = sqrt(v.y);\n"
                       "    words = ivec2(v.xy * 9.0);\n"
                       "    gl_Position = vec4(huge - huge, bad, -bad * bad, bad - -bad);\n"
                       "}\n",
                       NULL, NULL),
        "words", GL_POINTS, GL_POINTS);
}

static void layers(void)
{
    GLuint framebuffer, texture = make_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 40, 40, 3);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    link_and_use(attach_shaders(plain_vertex,
                                "#version 330\n"
                                "layout(points) in;\n"
                                "layout(line_strip, max_vertices = 2) out;\n"
                                "in vec2 p[];\n"
                                "void main() {\n"
                                "    for (int i = 0; i < 2; i++) {\n"
                                "        gl_Layer = gl_PrimitiveIDIn % 3;\n"
                                "        gl_Position = vec4(p[0] * float(i), 0, 1);\n"
                                "        EmitVertex();\n"
                                "    }\n"
                                "}\n",
                                "#version 330\n"
                                "out vec4 color;\n"
                                "void main() {\n"
                                "    color = vec4(1);\n"
                                "}\n"));
    glViewport(0, 0, 40, 40);
    draw_scatter(GL_POINTS, 30, 1);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    for (int layer = 0; layer < 3; layer++) {
        glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, layer);
        glBlitFramebuffer(0, 0, 40, 40, CELL * layer, 0, CELL * layer + 40, 40, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void other_dialects(void)
{
    use_perspective();
    glEnable(GL_DEPTH_TEST);
    use_program("#version 110\n"
                "void main() {\n"
                "    vec3 normal = normalize(gl_NormalMatrix * gl_Normal);\n"
                "    float light = max(dot(normal, gl_LightSource[0].position.xyz), 0.0);\n"
                "    gl_FrontColor = gl_Color * light + gl_FrontMaterial.ambient;\n"
                "    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;\n"
                "}\n",
                NULL);
    next_cell();
    draw_ball();
    use_program("#version 100\n"
                "attribute vec4 position;\n"
                "varying mediump vec2 p;\n"
                "void main() {\n"
                "    p = position.xy;\n"
                "    gl_Position = position;\n"
                "}\n",
                "#version 100\n"
                "precision mediump float;\n"
                "varying vec2 p;\n"
                "void main() {\n"
                "    gl_FragColor = vec4(p * p, fract(5.0 * length(p)), 1);\n"
                "}\n");
    next_cell();
    draw_square();
}

static void load_assembly(GLenum target, const char *source)
{
    glEnable(target);
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(source), source);
    glProgramLocalParameter4fARB(target, 0, 0.7f, 0.3f, 1.1f, 9.5f);
}

static void assembly(void)
{
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 16, 16, 1);
    use_perspective();
    glEnable(GL_DEPTH_TEST);
    glFogf(GL_FOG_DENSITY, 0.2f);
    load_assembly(GL_VERTEX_PROGRAM_ARB,
                  "!!ARBvp1.0 OPTION ARB_position_invariant; TEMP t; ADDRESS a;"
                  "PARAM table[2] = {{1, 0.5, 0.2, 1}, {0.2, 0.6, 1, 1}};"
                  "DP3 t, vertex.normal, state.matrix.modelview.invtrans.row[2];"
                  "MOV t.w, program.local[0].w; LIT t, t; ARL a.x, vertex.color.x;"
                  "MAD result.color, table[a.x], t.y, t.z; EXP result.fogcoord, t.y;"
                  "XPD result.texcoord, vertex.position, program.local[0]; END");
    load_assembly(GL_FRAGMENT_PROGRAM_ARB,
                  "!!ARBfp1.0 OPTION ARB_fog_exp; TEMP t, s;"
                  "TEX t, fragment.texcoord, texture, 2D; SUB s, t.a, 0.45; KIL s;"
                  "SCS s.xy, t.x; POW s.z, t.y, program.local[0].z;"
                  "LRP_SAT result.color, program.local[0].x, fragment.color, s.xyzx; END");
    draw_ball();
}

const struct scene shader_scenes[] = {
    {"functions", functions},
    {"control-flow", control_flow},
    {"varyings", varyings},
    {"geometry-and-feedback", geometry_and_feedback},
    {"layers", layers},
    {"other-dialects", other_dialects},
    {"assembly", assembly},
    {"special-values", special_values},
    {"special-vertices", special_vertices},
    {"special-feedback", special_feedback},
    {"unwritten", unwritten},
    {NULL},
};

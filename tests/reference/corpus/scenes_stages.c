/* Tessellation, vertex streams and viewport arrays. */
#include "scene.h"

#include <stdio.h>

#define HEADER                                         \
    "#version 330 compatibility\n"                     \
    "#extension GL_ARB_tessellation_shader : enable\n" \
    "#extension GL_ARB_gpu_shader5 : enable\n"         \
    "#extension GL_ARB_viewport_array : enable\n"

static const char plain_vertex[] = HEADER "void main() {\n"
                                          "    gl_Position = gl_Vertex;\n"
                                          "    gl_FrontColor = gl_Color;\n"
                                          "}\n";

static void tessellation_domains(void)
{
    static const char *const domains[] = {"triangles", "quads", "isolines"};
    static const char *const spacings[] = {"equal", "fractional_even", "fractional_odd"};
    static const char *const outputs[] = {"cw", "ccw, point_mode"};
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (const float[]){4.5f, 2.25f, 1, 6.75f});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (const float[]){5.5f, 3.25f});
    glPolygonMode(GL_BACK, GL_LINE);
    FOR_EACH (output, outputs)
        FOR_EACH (domain, domains)
            FOR_EACH (spacing, spacings) {
                char source[512];
                snprintf(source, sizeof source,
                         HEADER "layout(%s, %s_spacing, %s) in;\n"
                                "void main() {\n"
                                "    gl_Position = vec4(1.8 * gl_TessCoord.xy - 0.9, 0, 1);\n"
                                "    gl_FrontColor = vec4(0.4 + gl_TessCoord, 1);\n"
                                "}\n",
                         *domain, *spacing, *output);
                GLuint program = attach_shaders(plain_vertex, NULL, NULL);
                attach_shader(program, GL_TESS_EVALUATION_SHADER, source);
                link_and_use(program);
                next_cell();
                glDrawArrays(GL_PATCHES, 0, 1);
            }
}

/* Curved patches whose levels follow their edges' lengths, clipped, with a geometry shader. */
static void tessellation_surface(void)
{
    GLuint program = attach_shaders(
        plain_vertex,
        HEADER "layout(triangles) in;\n"
               "layout(triangle_strip, max_vertices = 3) out;\n"
               "in vec4 tint[];\n"
               "void main() {\n"
               "    for (int i = 0; i < 3; i++) {\n"
               "        gl_Position = mix(gl_in[i].gl_Position, gl_in[0].gl_Position, 0.2);\n"
               "        gl_ClipVertex = gl_Position;\n"
               "        gl_FrontColor = tint[i] + float(gl_PrimitiveIDIn % 3) / 8.0;\n"
               "        EmitVertex();\n"
               "    }\n"
               "}\n",
        NULL);
    attach_shader(program, GL_TESS_CONTROL_SHADER,
                  HEADER "layout(vertices = 3) out;\n"
                         "out vec3 corner[];\n"
                         "patch out vec4 color;\n"
                         "void main() {\n"
                         "    int i = gl_InvocationID;\n"
                         "    corner[gl_InvocationID] = gl_in[i].gl_Position.xyz;\n"
                         "    barrier();\n"
                         "    vec3 edge = corner[(i + 1) % 3] - corner[(i + 2) % 3];\n"
                         "    gl_TessLevelOuter[i] = 24.0 * length(edge);\n"
                         "    barrier();\n"
                         "    if (i == 0) {\n"
                         "        gl_TessLevelInner[0] = gl_TessLevelOuter[1] * 1.5;\n"
                         "        color = gl_in[2].gl_FrontColor;\n"
                         "    }\n"
                         "}\n");
    attach_shader(program, GL_TESS_EVALUATION_SHADER,
                  HEADER "layout(triangles, fractional_odd_spacing) in;\n"
                         "in vec3 corner[];\n"
                         "patch in vec4 color;\n"
                         "out vec4 tint;\n"
                         "void main() {\n"
                         "    vec3 p = mat3(corner[0], corner[1], corner[2]) * gl_TessCoord;\n"
                         "    gl_Position = vec4(p + 0.1 * sin(7.0 * p.yzx), 1);\n"
                         "    tint = color * (0.5 + gl_TessCoord.x);\n"
                         "}\n");
    link_and_use(program);
    glViewport(0, 0, WIDTH, HEIGHT);
    glEnable(GL_DEPTH_TEST);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){1, 1, 0, 1});
    glEnable(GL_CLIP_PLANE0);
    draw_scatter(GL_PATCHES, 60, 1);
}

static void vertex_streams(void)
{
    static const char *const outputs[] = {"place", "gl_NextBuffer", "gl_SkipComponents1", "tag"};
    static uint32_t words[2][512];
    GLuint buffers[2];
    GLuint program = attach_shaders(plain_vertex,
                                    HEADER "layout(points, invocations = 5) in;\n"
                                           "layout(points, max_vertices = 2) out;\n"
                                           "layout(stream = 0) out vec2 place;\n"
                                           "layout(stream = 3) out int tag;\n"
                                           "void main() {\n"
                                           "    float turn = 1.25 * float(gl_InvocationID);\n"
                                           "    vec2 p = gl_in[0].gl_Position.xy;\n"
                                           "    tag = 5 * gl_PrimitiveIDIn + gl_InvocationID;\n"
                                           "    if (p.x > sin(turn))\n"
                                           "        EmitStreamVertex(3);\n"
                                           "    place = p + 0.05 * vec2(cos(turn), sin(turn));\n"
                                           "    gl_Position = vec4(place, 0, 1);\n"
                                           "    gl_FrontColor = gl_in[0].gl_FrontColor;\n"
                                           "    EmitStreamVertex(0);\n"
                                           "}\n",
                                    NULL);
    glTransformFeedbackVaryings(program, ARRAY_SIZE(outputs), outputs, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glGenBuffers(2, buffers);
    for (unsigned i = 0; i < 2; i++) {
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, buffers[i]);
        glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof words[i], NULL, GL_STREAM_READ);
    }
    glViewport(0, 0, WIDTH, HEIGHT);
    glPointSize(3);
    glBeginTransformFeedback(GL_POINTS);
    draw_scatter(GL_POINTS, 70, 1);
    glEndTransformFeedback();
    for (unsigned i = 0; i < 2; i++) {
        glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, buffers[i]);
        glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof words[i], words[i]);
    }
    record(words, sizeof words);
}

static void viewport_arrays(void)
{
    link_and_use(attach_shaders(plain_vertex,
                                HEADER "layout(triangles) in;\n"
                                       "layout(triangle_strip, max_vertices = 48) out;\n"
                                       "void main() {\n"
                                       "    for (int n = 0; n < 48; n++) {\n"
                                       "        int i = n % 3;\n"
                                       "        gl_Position = gl_in[i].gl_Position;\n"
                                       "        gl_Position.w = 0.5 + float(i) / 4.0;\n"
                                       "        gl_FrontColor = gl_in[i].gl_FrontColor;\n"
                                       "        gl_ViewportIndex = n / 3;\n"
                                       "        EmitVertex();\n"
                                       "        if (i == 2)\n"
                                       "            EndPrimitive();\n"
                                       "    }\n"
                                       "}\n",
                                NULL));
    for (int i = 0; i < 16; i++) {
        int x = i % 4 * 48, y = i / 4 * 38;
        glViewportIndexedf(i, x + 0.25f * i, y, 56, 44.5f);
        glDepthRangeIndexed(i, i / 32.0, 1 - i / 16.0);
        glScissorIndexed(i, x + 8, y + 8, 30, 20);
        if (i % 3 == 0)
            glEnablei(GL_SCISSOR_TEST, i);
    }
    glEnable(GL_DEPTH_TEST);
    draw_scatter(GL_TRIANGLES, 12, 1);
    glEnable(GL_DEPTH_CLAMP);
    glPolygonMode(GL_BACK, GL_LINE);
    draw_scatter(GL_TRIANGLES, 18, 1);
}

const struct scene stage_scenes[] = {
    {"tessellation-domains", tessellation_domains},
    {"tessellation-surface", tessellation_surface},
    {"vertex-streams", vertex_streams},
    {"viewport-arrays", viewport_arrays},
    {NULL},
};

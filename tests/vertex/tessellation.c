/* Tessellation, and what comes after it. */
#include "stages.h"

#include <stdlib.h>

/* Spreads a patch between its first two control points. */
#define SPREAD                                                                                \
    "vec4 spread() {"                                                                         \
    "    return vec4(mix(gl_in[0].gl_Position.xy, gl_in[1].gl_Position.xy, gl_TessCoord.xy)," \
    "                0, 1);"                                                                  \
    "}"
#define EVALUATION(layout, body) GLSL() "layout(" layout ") in;" SPREAD "void main() {" body "}"

static void set_levels(float level)
{
    const float levels[] = {level, level, level, level};
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, levels);
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, levels);
}

static void draw_patch(float left, float right)
{
    glPatchParameteri(GL_PATCH_VERTICES, 2);
    glBegin(GL_PATCHES);
    glVertex2f(left, -1);
    glVertex2f(right, 1);
    glEnd();
}

static void patch_state_is_checked_and_saved(void **state)
{
    assert_int_equal(get_integer(GL_PATCH_VERTICES), 3);
    assert_state(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){1, 1}, 2);
    glPatchParameteri(GL_PATCH_VERTICES, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glPatchParameteri(GL_PATCH_VERTICES, get_integer(GL_MAX_PATCH_VERTICES) + 1);
    assert_gl_error(GL_INVALID_VALUE);
    glPatchParameteri(GL_PATCH_DEFAULT_INNER_LEVEL, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glPatchParameterfv(GL_PATCH_VERTICES, (float[]){1});
    assert_gl_error(GL_INVALID_ENUM);
    glPushAttrib(GL_CURRENT_BIT);
    glPatchParameteri(GL_PATCH_VERTICES, 7);
    glPopAttrib();
    assert_int_equal(get_integer(GL_PATCH_VERTICES), 3);

    glNewList(1, GL_COMPILE);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){2, 3, 4, 5});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){6, 7});
    glEndList();
    assert_state(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){1, 1, 1, 1}, 4);
    glCallList(1);
    assert_state(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){2, 3, 4, 5}, 4);
    assert_state(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){6, 7}, 2);
}

static void modes_must_match_the_stages(void **state)
{
    const char *lines = EVALUATION("isolines", "gl_Position = spread();");
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    USE_SOURCES(PLAIN_VERTEX, .evaluation = lines, .recorded = {"gl_Position"});
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    record_into(0, 64);
    for (GLenum mode = GL_POINTS; mode <= GL_LINES; mode++) {
        glBeginTransformFeedback(mode);
        glDrawArrays(GL_PATCHES, 0, 3);
        assert_gl_error(mode == GL_LINES ? GL_NO_ERROR : GL_INVALID_OPERATION);
        glEndTransformFeedback();
    }
    USE_SOURCES(PLAIN_VERTEX, .evaluation = lines,
                .geometry = GLSL() "layout(triangles) in; layout(points, max_vertices = 1) out;"
                                   "void main() {}");
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void legacy_state_follows_the_evaluation_shader(void **state)
{
    USE_SOURCES(PLAIN_VERTEX,
                .evaluation = EVALUATION("quads, cw", "gl_ClipVertex = gl_Position = spread();"
                                                      "gl_FrontColor = vec4(1, 0, 0, 1);"
                                                      "gl_BackColor = vec4(0, 4, 0, 1);"));
    set_levels(5);
    glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
    glClipPlane(GL_CLIP_PLANE0, (double[]){1, 0, 0, 0});
    glEnable(GL_CLIP_PLANE0);
    glNewList(1, GL_COMPILE);
    draw_patch(-1, 1);
    glEndList();
    glCallList(1);
    assert_halves(BLACK, GREEN);

    glRasterPos2f(0.5f, 0);
    assert_state(GL_CURRENT_RASTER_POSITION, (float[]){48, 32}, 2);
    float tokens[64];
    glFeedbackBuffer(64, GL_2D, tokens);
    glRenderMode(GL_FEEDBACK);
    set_levels(1);
    draw_patch(0.5f, 1);
    assert_int_equal(glRenderMode(GL_RENDER), 2 * (2 + 3 * 2));
}

static void barriers_order_shared_outputs(void **state)
{
    USE_SOURCES(GLSL(out int id; void main() { id = gl_VertexID; }),
                GLSL() "layout(vertices = 32) out;"
                       "in int id[]; out int turned[]; patch out int total;"
                       "void main() {"
                       "    int me = gl_InvocationID, kept[3];"
                       "    for (int i = 0; i < 3; i++) kept[(i + me) % 3] = id[i] + me;"
                       "    turned[gl_InvocationID] = kept[me % 3];"
                       "    barrier();"
                       "    int next = turned[(me + 1) % 32];"
                       "    barrier();"
                       "    turned[gl_InvocationID] = next + kept[(me + 2) % 3];"
                       "    barrier();"
                       "    if (me != 5) return;"
                       "    total = gl_PatchVerticesIn;"
                       "    for (int i = 0; i < 32; i++) total += turned[i];"
                       "    gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1.0;"
                       "}",
                GLSL() "layout(isolines) in;"
                       "in int turned[]; patch in int total; out ivec3 result;"
                       "void main() {"
                       "    result = ivec3(turned[gl_PrimitiveID], total, gl_PatchVerticesIn);"
                       "}",
                .recorded = {"result"});
    GLint results[20][2][3];
    GLuint buffer = record_into(0, sizeof results);
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_PATCHES, 0, 3 * 20);
    glEndTransformFeedback();
    read_buffer(buffer, results, sizeof results);
    for (int i = 0; i < 20; i++) {
        const GLint expected[] = {6 * i + 2 * i + 3, 3 + 32 * (6 * i + 2) + 32 * 31, 32};
        assert_memory_equal(results[i][1], expected, sizeof expected);
    }
}

/* Enough patches for many batches, with every third discarded. */
static void patches_stay_in_order(void **state)
{
    enum { PATCHES = 3000, INSTANCES = 30, KEPT = PATCHES / 3 * 2 };
    USE_SOURCES(GLSL(out int instance; void main() { instance = gl_InstanceID; }),
                GLSL() "layout(vertices = 1) out; in int instance[]; patch out int number;"
                       "void main() {"
                       "    number = instance[0];"
                       "    gl_TessLevelOuter[0] = min(gl_PrimitiveID % 3, 1);"
                       "    gl_TessLevelOuter[1] = 1.0;"
                       "}",
                GLSL() "layout(isolines) in; patch in int number; out int passed;"
                       "void main() { passed = number; }",
                GLSL() "layout(lines) in; layout(points, max_vertices = 1) out;"
                       "in int passed[]; out ivec2 result;"
                       "void main() { result = ivec2(passed[1], gl_PrimitiveIDIn); EmitVertex(); }",
                .recorded = {"result"});
    size_t size = sizeof(GLint[INSTANCES * KEPT][2]);
    GLint(*results)[2] = malloc(size);
    GLuint buffer = record_into(0, size);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArraysInstanced(GL_PATCHES, 0, 3 * PATCHES, INSTANCES);
    glEndTransformFeedback();
    read_buffer(buffer, results, size);
    for (int i = 0; i < INSTANCES * KEPT; i++) {
        assert_int_equal(results[i][0], i / KEPT);
        assert_int_equal(results[i][1], i % KEPT / 2 * 3 + i % 2 + 1);
    }
    free(results);
}

static void a_restart_drops_the_unfinished_patch(void **state)
{
    static const GLubyte indices[] = {1, 2, 3, 255, 4, 5, 255, 255, 6, 7, 8};
    USE_SOURCES(GLSL(out int id; void main() { id = gl_VertexID; }),
                .evaluation = GLSL() "layout(isolines) in; in int id[]; out ivec2 result;"
                                     "void main() { result = ivec2(id[1], gl_PrimitiveID); }",
                .recorded = {"result"});
    GLint results[4][2][2];
    GLuint buffer = record_into(0, sizeof results);
    glPatchParameteri(GL_PATCH_VERTICES, 2);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glBeginTransformFeedback(GL_LINES);
    glDrawElementsBaseVertex(GL_PATCHES, sizeof indices, GL_UNSIGNED_BYTE, indices, 10);
    glEndTransformFeedback();
    read_buffer(buffer, results, sizeof results);
    const GLint expected[4][2][2] = {{{12, 0}, {12, 0}}, {{15, 1}, {15, 1}}, {{17, 2}, {17, 2}}};
    assert_memory_equal(results, expected, sizeof expected);
}

/* One patch makes half a million points, far more than a slice. */
static void a_geometry_shader_multiplies_the_densest_patch(void **state)
{
    USE_SOURCES(PLAIN_VERTEX, .evaluation = EVALUATION("quads", "gl_Position = spread();"),
                .geometry = GLSL() "layout(triangles, invocations = 3) in;"
                                   "layout(points, max_vertices = 20) out;"
                                   "void main() {"
                                   "    for (int i = 0; i < 20; i++) {"
                                   "        gl_Position = gl_in[gl_InvocationID].gl_Position;"
                                   "        gl_Position.xy += 1.0 / 128.0;"
                                   "        gl_FrontColor = vec4(1);"
                                   "        EmitVertex();"
                                   "    }"
                                   "}");
    set_levels(64);
    begin_query(GL_PRIMITIVES_GENERATED, 0);
    draw_patch(-1, 1);
    assert_int_equal(end_query(GL_PRIMITIVES_GENERATED, 0), 2 * 64 * 64 * 3 * 20);
    assert_all(WHITE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(patch_state_is_checked_and_saved),
        GL_TEST(modes_must_match_the_stages),
        GL_TEST(legacy_state_follows_the_evaluation_shader),
        GL_TEST(barriers_order_shared_outputs),
        GL_TEST(patches_stay_in_order),
        GL_TEST(a_restart_drops_the_unfinished_patch),
        GL_TEST(a_geometry_shader_multiplies_the_densest_patch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

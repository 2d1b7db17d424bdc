#include "scenes.h"

#include "u_array.h"
#include "u_hash.h"

static const float corners[] = {-0.9f, -0.7f, 0.8f, -0.9f, -0.6f, 0.7f, 0.9f, 0.6f};
static const GLubyte texels[8 * 8 * 4] = "Any bytes will do for a picture, as long as they differ "
                                         "from each other, and there are enough to fill some rows.";

static _Thread_local struct outcome outcome;

struct test_context *create_lasting_context(const struct test_config *config)
{
    static ARRAY_OF(struct test_context *) kept; /* where a leak checker finds them */
    struct test_context *context = test_context_create(config);
    assert_true(ARRAY_PUSH(&kept, context));
    return context;
}

/* A program has to ask before a call that would be its own fault after a failure. */
static bool all_is_well(void)
{
    GLenum error = glGetError();
    outcome.error = outcome.error ? outcome.error : error;
    return !outcome.error;
}

static void add_to_picture(const void *bytes, size_t size)
{
    outcome.picture = hash_bytes(bytes, size, outcome.picture);
}

static void draw_corners(GLenum mode)
{
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glTexCoordPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glDrawElements(mode, 4, GL_UNSIGNED_BYTE, (const GLubyte[]){0, 1, 2, 3});
    glDisableClientState(GL_VERTEX_ARRAY);
    glDisableClientState(GL_TEXTURE_COORD_ARRAY);
}

static void lit_list(void)
{
    static const GLenum switches[] = {GL_LIGHTING, GL_LIGHT0, GL_FOG, GL_CLIP_PLANE0};
    GLuint list = glGenLists(1);
    if (!all_is_well())
        return;
    glNewList(list, GL_COMPILE);
    glRotatef(33.3f, 0.1f, 0.7f, 0.7f);
    glBegin(GL_TRIANGLE_STRIP);
    for (unsigned i = 0; i < 4; i++) {
        glNormal3fv(&corners[i]);
        glVertex2fv(&corners[2 * i]);
    }
    glEnd();
    glEndList();
    glClipPlane(GL_CLIP_PLANE0, (const double[]){0.3, 0.7, 0.1, 0.4});
    for (size_t i = 0; i < ARRAY_SIZE(switches); i++)
        glEnable(switches[i]);
    glCallList(list);
    for (size_t i = 0; i < ARRAY_SIZE(switches); i++)
        glDisable(switches[i]);
    glLoadIdentity();
    glDeleteLists(list, 1);
}

static void mipmaps(void)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    if (all_is_well()) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 8, 8, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, texels);
        glGenerateMipmap(GL_TEXTURE_2D);
        glEnable(GL_TEXTURE_2D);
        draw_corners(GL_TRIANGLE_STRIP);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8, 8, 8, 0, GL_RGB, GL_BYTE, texels);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 30, 30, 4, 4);
        glGenerateMipmap(GL_TEXTURE_2D);
        draw_corners(GL_TRIANGLES);
        glDisable(GL_TEXTURE_2D);
    }
    glDeleteTextures(1, &texture);
}

static void attach_shader(GLuint program, GLenum type, const char *source)
{
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

/* The low bits of the colour show how the literals were rounded. */
static void glsl_program(void)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_FRAGMENT_SHADER,
                  "#version 330 compatibility\n"
                  "uniform int rounds;"
                  "void main() {"
                  "    vec4 v = gl_TexCoord[0];"
                  "    for (int i = 0; i < rounds; i++) v = v * 0.7 + 0.1 / v;"
                  "    gl_FragColor = vec4(floatBitsToUint(v) & 255u) / 255.0;"
                  "}");
    glLinkProgram(program);
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "rounds"), 3);
    draw_corners(GL_TRIANGLE_STRIP);
    glUseProgram(0);
    glDeleteProgram(program);
}

static void assembly_program(void)
{
    static const char text[] = "!!ARBfp1.0 TEMP t; MAD t, fragment.texcoord, 70000.7, 10000.1;"
                               "FRC result.color, t; END";
    GLuint program = 0;
    glGenProgramsARB(1, &program);
    glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, program);
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof text - 1, text);
    glEnable(GL_FRAGMENT_PROGRAM_ARB);
    draw_corners(GL_TRIANGLE_STRIP);
    glDisable(GL_FRAGMENT_PROGRAM_ARB);
    glDeleteProgramsARB(1, &program);
}

static void transform_feedback(void)
{
    GLuint program = glCreateProgram(), buffer = 0, query = 0, written = 0;
    attach_shader(program, GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; }");
    attach_shader(program, GL_GEOMETRY_SHADER,
                  "#version 150\n"
                  "layout(points) in; layout(points, max_vertices = 2) out;"
                  "void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_SEPARATE_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
    float recorded[4][4] = {0};
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof recorded, NULL, GL_STREAM_READ);
    glGenQueries(1, &query);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(GL_POINTS);
    draw_corners(GL_POINTS);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &written);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof recorded, recorded);
    add_to_picture(&written, sizeof written);
    add_to_picture(recorded, sizeof recorded);
    glUseProgram(0);
    glDeleteQueries(1, &query);
    glDeleteBuffers(1, &buffer);
    glDeleteProgram(program);
}

static void multisample_blit(void)
{
    GLuint framebuffer = 0, color = 0;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &color);
    glBindRenderbuffer(GL_RENDERBUFFER, color);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 70, 70);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    draw_corners(GL_LINE_LOOP);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 60, 60, 0, 0, 60, 60, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(1, &color);
}

static void pixels(void)
{
    glPushAttrib(GL_PIXEL_MODE_BIT | GL_CURRENT_BIT);
    if (!all_is_well())
        return;
    glRasterPos2f(-0.3f, 0.1f);
    glPixelZoom(2.7f, -1.3f);
    glPixelTransferf(GL_RED_SCALE, 1.7f);
    glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBitmap(8, 8, 0.3f, 0.7f, 9.1f, 9.1f, texels);
    glCopyPixels(20, 25, 9, 9, GL_COLOR);
    glPopAttrib();
}

static void evaluator_feedback(void)
{
    static _Thread_local float fed_back[256];
    glMap1f(GL_MAP1_VERTEX_3, 0, 0.7f, 3, 2, corners);
    glEnable(GL_MAP1_VERTEX_3);
    glMapGrid1f(3, 0, 0.7f);
    glEvalMesh1(GL_LINE, 0, 3);
    glFeedbackBuffer(ARRAY_SIZE(fed_back), GL_3D_COLOR, fed_back);
    glRenderMode(GL_FEEDBACK);
    glEvalMesh1(GL_LINE, 0, 3);
    add_to_picture(fed_back, glRenderMode(GL_RENDER) * sizeof *fed_back);
    glDisable(GL_MAP1_VERTEX_3);
}

void queue_much_geometry(void)
{
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArraysInstanced(GL_POINTS, 0, 4, 500);
    glDisableClientState(GL_VERTEX_ARRAY);
}

static void (*const scenes[])(void) = {
    lit_list,         mipmaps, glsl_program,       assembly_program,    transform_feedback,
    multisample_blit, pixels,  evaluator_feedback, queue_much_geometry,
};
const unsigned scene_count = ARRAY_SIZE(scenes);

struct outcome draw_scene(unsigned scene)
{
    static _Thread_local uint32_t colors[TEST_SIZE * TEST_SIZE];
    outcome = (struct outcome){0};
    glClear(GL_COLOR_BUFFER_BIT);
    scenes[scene]();
    glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    add_to_picture(colors, sizeof colors);
    all_is_well();
    return outcome;
}

struct outcome draw_all_scenes(void)
{
    struct outcome all = {0};
    for (unsigned scene = 0; scene < scene_count; scene++) {
        struct outcome one = draw_scene(scene);
        all =
            (struct outcome){all.error ? all.error : one.error, hash_mix(all.picture, one.picture)};
    }
    return all;
}

uint64_t picture_of_all_scenes(void)
{
    struct outcome all = draw_all_scenes();
    assert_int_equal(all.error, GL_NO_ERROR);
    return all.picture;
}

/* The limits of the GL that docs/limits.md states, and what happens one step past each. */
#include "gl_test.h"
#include "u_macros.h"

#define assert_raises(error, call) (call, assert_gl_error(error))

static GLint limit(GLenum name, GLint stated)
{
    GLint values[2] = {0};
    glGetIntegerv(name, values);
    assert_int_equal(MAX(values[0], values[1]), stated);
    return stated;
}

static void image_of(GLenum target, GLsizei width, GLsizei depth)
{
    if (depth)
        glTexImage3D(target, 0, GL_R8, width, 1, depth, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
    else
        glTexImage2D(target, 0, GL_R8, width, 1, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
}

/* `call` uses `n`, which is first the largest value that works, and then one more. */
#define assert_largest(largest, error, call)                   \
    for (GLint n = (largest), past = 0; past < 2; n++, past++) \
    assert_raises(past ? (error) : GL_NO_ERROR, call)

static void sizes(void **state)
{
    assert_largest(limit(GL_MAX_TEXTURE_SIZE, 16384), GL_INVALID_VALUE,
                   image_of(GL_TEXTURE_2D, n, 0));
    assert_largest(limit(GL_MAX_3D_TEXTURE_SIZE, 2048), GL_INVALID_VALUE,
                   image_of(GL_TEXTURE_3D, n, 1));
    assert_largest(limit(GL_MAX_ARRAY_TEXTURE_LAYERS, 2048), GL_INVALID_VALUE,
                   image_of(GL_TEXTURE_2D_ARRAY, 1, n));
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    assert_largest(limit(GL_MAX_RENDERBUFFER_SIZE, 16384), GL_INVALID_VALUE,
                   glRenderbufferStorage(GL_RENDERBUFFER, GL_R8, n, 1));
    assert_largest(limit(GL_MAX_SAMPLES, 8), GL_INVALID_OPERATION,
                   glRenderbufferStorageMultisample(GL_RENDERBUFFER, n, GL_R8, 1, 1));
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    assert_largest(INT32_MAX - (2 << 20), GL_OUT_OF_MEMORY,
                   glBufferData(GL_ARRAY_BUFFER, n, NULL, GL_STATIC_DRAW));
    glViewport(0, 0, INT32_MAX, 1);
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    assert_int_equal(viewport[2], limit(GL_MAX_VIEWPORT_DIMS, 16384));
    limit(GL_ALIASED_POINT_SIZE_RANGE, 255);
    limit(GL_ALIASED_LINE_WIDTH_RANGE, 255);
}

static void counts(void **state)
{
    static const float zeros[512];
    static const GLenum no_buffers[16];
    assert_largest(limit(GL_MAX_VERTEX_ATTRIBS, 16), GL_INVALID_VALUE, glVertexAttrib1f(n - 1, 0));
    assert_largest(limit(GL_MAX_LIGHTS, 8), GL_INVALID_ENUM, glEnable(GL_LIGHT0 + n - 1));
    assert_largest(limit(GL_MAX_CLIP_PLANES, 8), GL_INVALID_ENUM, glEnable(GL_CLIP_PLANE0 + n - 1));
    assert_largest(limit(GL_MAX_TEXTURE_COORDS, 8), GL_INVALID_ENUM,
                   glClientActiveTexture(GL_TEXTURE0 + n - 1));
    assert_largest(limit(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, 192), GL_INVALID_ENUM,
                   glActiveTexture(GL_TEXTURE0 + n - 1));
    glActiveTexture(GL_TEXTURE0);
    assert_largest(limit(GL_MAX_DRAW_BUFFERS, 8), GL_INVALID_VALUE, glDrawBuffers(n, no_buffers));
    assert_largest(limit(GL_MAX_UNIFORM_BUFFER_BINDINGS, 90), GL_INVALID_VALUE,
                   glBindBufferBase(GL_UNIFORM_BUFFER, n - 1, 0));
    assert_largest(limit(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 4), GL_INVALID_VALUE,
                   glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, n - 1, 0));
    assert_largest(limit(GL_MAX_EVAL_ORDER, 30), GL_INVALID_VALUE,
                   glMap1f(GL_MAP1_INDEX, 0, 1, 1, n, zeros));
    assert_largest(limit(GL_MAX_PIXEL_MAP_TABLE, 256), GL_INVALID_VALUE,
                   glPixelMapfv(GL_PIXEL_MAP_R_TO_R, n, zeros));
    assert_raises(GL_OUT_OF_MEMORY, glGenLists((1 << 22) + 1));
}

#define assert_stack_holds(count, push)           \
    for (GLint left = (count); left >= 0; left--) \
    assert_raises(left ? GL_NO_ERROR : GL_STACK_OVERFLOW, push)

static void stacks(void **state)
{
    GLuint hits[4];
    assert_stack_holds(limit(GL_MAX_MODELVIEW_STACK_DEPTH, 32) - 1, glPushMatrix());
    assert_stack_holds(limit(GL_MAX_ATTRIB_STACK_DEPTH, 16), glPushAttrib(GL_FOG_BIT));
    assert_stack_holds(limit(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, 16), glPushClientAttrib(0));
    assert_stack_holds(limit(GL_MAX_DEBUG_GROUP_STACK_DEPTH, 64) - 1,
                       glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, ""));
    glSelectBuffer(ARRAY_SIZE(hits), hits);
    glRenderMode(GL_SELECT);
    assert_stack_holds(limit(GL_MAX_NAME_STACK_DEPTH, 128), glPushName(1));
    glRenderMode(GL_RENDER);
}

static void a_list_that_calls_itself_ends(void **state)
{
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    GLint matrix[16];
    glGetIntegerv(GL_MODELVIEW_MATRIX, matrix);
    assert_int_equal(matrix[12], limit(GL_MAX_LIST_NESTING, 64));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(sizes),
        GL_TEST(counts),
        GL_TEST(stacks),
        GL_TEST(a_list_that_calls_itself_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

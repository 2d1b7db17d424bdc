/* Shader and program objects, uniforms, blocks and binaries. */
#include "gl_test.h"
#include "u_hash.h"

static const char *const pass_position = "attribute vec4 position;"
                                         "void main() { gl_Position = position; }";
static const char *const uniform_color = "uniform vec4 color[3];"
                                         "void main() { gl_FragColor = color[0] + color[2]; }";

static GLint program_value(GLuint program, GLenum pname)
{
    GLint value = -1;
    glGetProgramiv(program, pname, &value);
    return value;
}

static void assert_draws(uint32_t color)
{
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_no_gl_error();
    assert_pixel(8, 8, color);
}

static void deletion_waits_for_the_last_use(void **state)
{
    GLuint program = glCreateProgram(),
           shader = test_compile_shader(GL_VERTEX_SHADER, pass_position);
    glAttachShader(program, shader);
    test_link_program(program);
    glUseProgram(program);
    glDeleteShader(shader);
    glDeleteProgram(program);
    glDeleteProgram(program);
    assert_true(glIsShader(shader) && program_value(program, GL_DELETE_STATUS));
    glCompileShader(program);
    assert_gl_error(GL_INVALID_OPERATION);
    glUseProgram(0);
    assert_false(glIsShader(shader) || glIsProgram(program));
    glUseProgram(program);
    assert_gl_error(GL_INVALID_VALUE);
}

static void array_elements_have_locations(void **state)
{
    GLuint program = test_use_program(pass_position, uniform_color);
    GLint first = glGetUniformLocation(program, "color");
    assert_int_equal(glGetUniformLocation(program, "color[2]"), first + 2);
    const char *const absent[] = {"color[3]",  "color[01]", "color[]",
                                  "color[+1]", "color[1] ", "col"};
    for (size_t i = 0; i < sizeof absent / sizeof *absent; i++)
        assert_int_equal(glGetUniformLocation(program, absent[i]), -1);

    char name[8];
    GLsizei length;
    glGetActiveUniform(program, 0, sizeof name, &length, &(GLint){0}, &(GLenum){0}, name);
    assert_string_equal(name, "color[0");
    assert_int_equal(length, 7);

    glUniform4fv(first + 2, 2, (GLfloat[]){0, 1, 0, 1, 9, 9, 9, 9});
    assert_draws(0x00ff00ff);
    glUniform4f(first, 1, 0, 0, 0);
    assert_draws(0xffff00ff);
}

static void attribute_arrays_keep_their_plain_name(void **state)
{
    GLuint program =
        test_use_program("#version 150\nin vec4 a[2]; void main() { gl_Position = a[1]; }", NULL);
    char name[8];
    GLint size;
    glGetActiveAttrib(program, 0, sizeof name, NULL, &size, &(GLenum){0}, name);
    assert_string_equal(name, "a");
    assert_int_equal(size, 2);
    assert_int_equal(program_value(program, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH), 2);
}

static GLint active_size(const char *fragment_source)
{
    GLint size = 0;
    glGetActiveUniformsiv(test_use_program(pass_position, fragment_source), 1, &(GLuint){0},
                          GL_UNIFORM_SIZE, &size);
    return size;
}

static void arrays_are_active_up_to_the_last_element_used(void **state)
{
#define USING(value) "#version 120\nuniform vec4 a[9]; void main() { gl_FragColor = " value "; }"
    assert_int_equal(active_size(USING("a[4] + a[1]")), 5);
    assert_int_equal(active_size(USING("a[4] + a[int(gl_FragCoord.x)]")), 9);
    assert_int_equal(active_size(USING("a[4]; vec4 b[9] = a; gl_FragColor += b[8]")), 9);
}

static void uniforms_check_and_convert_their_values(void **state)
{
    GLuint program = test_use_program(
        pass_position, "#version 120\nuniform bvec2 flags; uniform mat2x3 m; uniform sampler2D s;"
                       "void main() { gl_FragColor = texture2D(s, vec2(flags)) * m[1].x; }");
    GLint flags = glGetUniformLocation(program, "flags"), m = glGetUniformLocation(program, "m");
    GLint values[6];
    glUniform2f(flags, -0.0F, 0.25F);
    glUniform3f(flags, 1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetUniformiv(program, flags, values);
    assert_memory_equal(values, ((GLint[]){0, 1}), 8);

    glUniformMatrix2x3fv(m, 1, GL_TRUE, (GLfloat[]){1, 2, 3, 4, 5, 5.75F});
    glGetUniformiv(program, m, values);
    assert_memory_equal(values, ((GLint[]){1, 3, 5, 2, 4, 6}), sizeof values);

    glUniform1i(glGetUniformLocation(program, "s"), -1);
    assert_gl_error(GL_INVALID_VALUE);
    glUniform1f(glGetUniformLocation(program, "s"), 0);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void samplers_of_two_types_cannot_share_a_unit(void **state)
{
    GLuint program = test_use_program(
        pass_position, "uniform sampler2D a; uniform samplerCube b; void main() {"
                       "gl_FragColor = texture2D(a, vec2(0)) * textureCube(b, vec3(1)); }");
    glValidateProgram(program);
    assert_false(program_value(program, GL_VALIDATE_STATUS));
    test_draw_rect(-1, -1, 1, 1, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform1i(glGetUniformLocation(program, "b"), 1);
    assert_draws(0x000000ff);
}

static void scalar_shadow_lookups_ignore_the_depth_mode(void **state)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 &(float){0.5f});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    test_use_program(pass_position, "#version 130\nuniform sampler2DShadow s; void main() {"
                                    "gl_FragColor = vec4(texture(s, vec3(0.25))); }");
    assert_draws(0xffffffff);
    test_use_program(pass_position, "uniform sampler2DShadow s; void main() {"
                                    "gl_FragColor = shadow2D(s, vec3(0.25)); }");
    assert_draws(0x000000ff);
}

static void a_failed_link_leaves_the_old_code_in_use(void **state)
{
    GLuint program = test_use_program(pass_position, uniform_color);
    glUniform4f(glGetUniformLocation(program, "color"), 0, 0, 1, 1);
    glAttachShader(program, glCreateShader(GL_FRAGMENT_SHADER));
    glLinkProgram(program);
    assert_false(program_value(program, GL_LINK_STATUS));
    assert_draws(0x0000ffff);
}

static void binaries_load_unless_damaged(void **state)
{
    GLuint program = test_use_program(pass_position, uniform_color), copy = glCreateProgram();
    char binary[1024];
    GLsizei length;
    GLenum format;
    glGetProgramBinary(program, sizeof binary, &length, &format, binary);
    assert_int_equal(length, program_value(program, GL_PROGRAM_BINARY_LENGTH));
    for (GLsizei i = 0; i < length; i++) {
        binary[i] ^= 1;
        glProgramBinary(copy, format, binary, length);
        assert_false(program_value(copy, GL_LINK_STATUS));
        binary[i] ^= 1;
    }
    glProgramBinary(copy, format, binary, length);
    glUseProgram(copy);
    glUniform4f(glGetUniformLocation(copy, "color"), 1, 0, 1, 1);
    assert_draws(0xff00ffff);
}

/* The checksum only catches accidents, so what it covers must be checked too. */
static void forged_binaries_are_parsed_safely(void **state)
{
    enum { CHECKSUM = 8, BODY = 16 };
    GLuint program = test_use_program(pass_position, uniform_color), copy = glCreateProgram();
    char original[1024], forged[1024];
    GLsizei length;
    GLenum format;
    glGetProgramBinary(program, sizeof original, &length, &format, original);
    for (GLsizei i = BODY; i < length; i++) {
        for (int truncate = 0; truncate < 2; truncate++) {
            GLsizei size = truncate ? i : length;
            memcpy(forged, original, length);
            forged[i] = (char)0xff;
            memcpy(forged + CHECKSUM, &(uint64_t){hash_bytes(forged + BODY, size - BODY, 0)}, 8);
            glProgramBinary(copy, format, forged, size);
            assert_false(truncate && program_value(copy, GL_LINK_STATUS));
            assert_no_gl_error();
        }
    }
}

static void blocks_follow_their_binding(void **state)
{
    GLuint program = test_use_program(pass_position,
                                      "#version 140\nlayout(std140) uniform Block { vec4 color; };"
                                      "void main() { gl_FragColor = color; }");
    const GLfloat colors[2][64] = {{1, 0, 0, 1}, {0, 1, 0, 1}};
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof colors, colors, GL_STATIC_DRAW);
    glBindBufferRange(GL_UNIFORM_BUFFER, 5, buffer, sizeof colors[0], 16);
    assert_draws(0xff0000ff);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Block"), 5);
    assert_draws(0x00ff00ff);
    glUniformBlockBinding(program, 0, 6);
    assert_draws(0); /* nothing is bound there */
}

static void es_blends_with_a_second_source(void **state)
{
#define EXTENDED "#extension GL_EXT_blend_func_extended : require\nprecision mediump float;"
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    test_use_program(pass_position, EXTENDED "void main() { gl_FragColor = vec4(1, 1, 0, 1);"
                                             "gl_SecondaryFragColorEXT = vec4(0, 1, 1, 1); }");
    assert_draws(0x00ff00ff);
    test_use_program("#version 300 es\nin vec4 position; void main() { gl_Position = position; }",
                     "#version 300 es\n" EXTENDED "layout(location = 0) out vec4 a;"
                     "layout(location = 0, index = 1) out vec4 b;"
                     "void main() { a = vec4(1, 1, 0, 1); b = vec4(1, 0, 1, 1); }");
    assert_draws(0xff0000ff);
}

static void another_context_sees_uniforms_after_binding(void **state)
{
    GLuint program = test_use_program(pass_position, uniform_color);
    assert_draws(0);
    struct test_context *other = test_context_create(&(struct test_config){.share = *state});
    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "color"), 1, 1, 1, 1);
    test_context_destroy(other);
    assert_true(test_context_make_current(*state));
    glUseProgram(program);
    assert_draws(0xffffffff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(deletion_waits_for_the_last_use),
        GL_TEST(array_elements_have_locations),
        GL_TEST(attribute_arrays_keep_their_plain_name),
        GL_TEST(arrays_are_active_up_to_the_last_element_used),
        GL_TEST(uniforms_check_and_convert_their_values),
        GL_TEST(samplers_of_two_types_cannot_share_a_unit),
        GL_TEST(scalar_shadow_lookups_ignore_the_depth_mode),
        GL_TEST(a_failed_link_leaves_the_old_code_in_use),
        GL_TEST(binaries_load_unless_damaged),
        GL_TEST(forged_binaries_are_parsed_safely),
        GL_TEST(blocks_follow_their_binding),
        GL_TEST_WITH(es_blends_with_a_second_source, .api = TEST_API_ES, .version = 30),
        GL_TEST(another_context_sees_uniforms_after_binding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

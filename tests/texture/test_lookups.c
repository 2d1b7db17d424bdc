/* Gathers, queries from shaders, cube map arrays, and the filters that do not average. */
#include "texture_test.h"

#include <math.h>
#include <stdio.h>

enum { WIDTH = 5, HEIGHT = 3, BORDER_VALUE = 99, PICTURE = 32 };

static float picture[PICTURE][PICTURE][4];

/* Fills `picture` with an expression of p, the pixel's centre, and of the sampler `s`. */
static void evaluate(const char *sampler_type, const char *expression)
{
    char source[1024];
    snprintf(source, sizeof source,
             "#version 330\n"
             "#extension GL_ARB_gpu_shader5 : require\n"
             "#extension GL_ARB_texture_cube_map_array : require\n"
             "#extension GL_ARB_texture_query_levels : require\n"
             "#extension GL_ARB_texture_query_lod : require\n"
             "uniform %s s; out vec4 color;\n"
             "void main() { vec2 p = gl_FragCoord.xy; color = vec4(%s); }",
             sampler_type, expression);
    test_use_program("#version 330\nin vec4 position; void main() { gl_Position = position; }",
                     source);
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, PICTURE, PICTURE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    test_draw_rect(-1, -1, 1, 1, 0);
    glReadPixels(0, 0, PICTURE, PICTURE, GL_RGBA, GL_FLOAT, picture);
}

static void assert_first(float x, float y, float z, float w)
{
    const float expected[4] = {x, y, z, w};
    for (int c = 0; c < 4; c++)
        assert_float_equal(picture[0][0][c], expected[c], 0.002);
}

/* Each texel's green is 1 + x + 10 * y, of 255. */
static void upload_numbered(GLenum target, GLenum format, GLenum wrap)
{
    static const float border[4] = {0, BORDER_VALUE / 255.0f};
    uint8_t texels[HEIGHT][WIDTH][4] = {0};
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        texels[i / WIDTH][i % WIDTH][1] = 1 + i % WIDTH + 10 * (i / WIDTH);
    bind_new_texture(target);
    glTexImage2D(target, 0, format, WIDTH, HEIGHT, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    set_filters(target, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, wrap);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, wrap);
    glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, border);
}

static int mirror(int index)
{
    return index < 0 ? -1 - index : index;
}

/* OpenGL 4.6, table 8.20, for the first or the second texel around `u`. */
static int wrap_index(GLenum wrap, double u, int second, int size)
{
    if (wrap == GL_CLAMP || wrap == GL_MIRROR_CLAMP_EXT)
        u = fmin(fmax(u, wrap == GL_CLAMP ? 0 : -size), size);
    int index = (int)floor(u - 0.5) + second;
    switch (wrap) {
    case GL_REPEAT:
        return (index + 100 * size) % size;
    case GL_MIRRORED_REPEAT:
        return size - 1 - mirror((index + 100 * size) % (2 * size) - size);
    case GL_CLAMP_TO_EDGE:
        return (int)fmin(fmax(index, 0), size - 1);
    case GL_MIRROR_CLAMP_TO_EDGE:
        return (int)fmin(mirror(index), size - 1);
    case GL_MIRROR_CLAMP_EXT:
    case GL_MIRROR_CLAMP_TO_BORDER_EXT:
        return mirror(index);
    default:
        return index;
    }
}

static int numbered(GLenum wrap, double u, double v, int right, int up)
{
    int x = wrap_index(wrap, u, right, WIDTH), y = wrap_index(wrap, v, up, HEIGHT);
    return x < 0 || y < 0 || x >= WIDTH || y >= HEIGHT ? BORDER_VALUE : 1 + x + 10 * y;
}

/* The pixel's centre p looks at texel coordinates p / 2 - 8, moved by `step` * p's whole part. */
static void assert_gathered(GLenum wrap, int step)
{
    for (int i = 0; i < PICTURE * PICTURE * 4; i++) {
        int c = i % 4, x = i / 4 % PICTURE, y = i / 4 / PICTURE;
        double u = (x + 0.5) / 2 - 8 + step * y, v = (y + 0.5) / 2 - 8 - step * x;
        assert_int_equal(lrintf(picture[y][x][c] * 255),
                         numbered(wrap, u, v, c == 1 || c == 2, c < 2));
    }
}

static const GLenum wraps[] = {
    GL_REPEAT, GL_MIRRORED_REPEAT,      GL_CLAMP_TO_EDGE,    GL_CLAMP_TO_BORDER,
    GL_CLAMP,  GL_MIRROR_CLAMP_TO_EDGE, GL_MIRROR_CLAMP_EXT, GL_MIRROR_CLAMP_TO_BORDER_EXT};

static void gathers_wrap_each_texel(void **state)
{
    static const GLenum formats[] = {GL_RGBA8, GL_RG8, GL_RG16F, GL_RGBA32F};
    for (size_t w = 0; w < sizeof wraps / sizeof *wraps; w++)
        for (size_t f = 0; f < sizeof formats / sizeof *formats; f++) {
            upload_numbered(GL_TEXTURE_2D, formats[f], wraps[w]);
            evaluate("sampler2D", "textureGather(s, (p / 2 - 8) / vec2(5, 3), 1)");
            assert_gathered(wraps[w], 0);
            evaluate("sampler2D",
                     "textureGatherOffset(s, (p / 2 - 8) / vec2(5, 3), ivec2(p.y, -p.x), 1)");
            assert_gathered(wraps[w], 1);
        }
}

static void linear_filters_weigh_what_gathers_read(void **state)
{
    for (size_t w = 0; w < sizeof wraps / sizeof *wraps; w++) {
        upload_numbered(GL_TEXTURE_2D, GL_RGBA8, wraps[w]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
        evaluate("sampler2D", "textureLod(s, vec2(p.x / 2 - 8, 1.5) / vec2(5, 3), 0)");
        for (int x = 6; x < 26; x++) {
            double u = (x + 0.5) / 2 - 8, weight = u - 0.5 - floor(u - 0.5);
            if (wraps[w] == GL_CLAMP && u < 0)
                weight = 0.5;
            double expected = (1 - weight) * numbered(wraps[w], u, 1.5, 0, 0) +
                              weight * numbered(wraps[w], u, 1.5, 1, 0);
            assert_float_equal(picture[0][x][1] * 255, expected, 0.05);
        }
    }
}

static void gathers_follow_swizzles_and_rectangles(void **state)
{
    upload_numbered(GL_TEXTURE_RECTANGLE, GL_RGBA8, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_SWIZZLE_A, GL_GREEN);
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_SWIZZLE_G, GL_ONE);
    evaluate("sampler2DRect", "textureGather(s, p / 2 - 8, 3)");
    assert_gathered(GL_CLAMP_TO_EDGE, 0);
    evaluate("sampler2DRect", "textureGather(s, p, 1)");
    assert_first(1, 1, 1, 1);
}

static void incomplete_textures_gather_opaque_black(void **state)
{
    bind_new_texture(GL_TEXTURE_2D);
    evaluate("sampler2D",
             "textureGather(s, p, 3).xy, textureGather(s, p).w, textureQueryLevels(s)");
    assert_first(1, 1, 0, 0);
}

/* Two cubes of 2x2 faces, whose depth is their layer's number in sixteenths. */
static void cube_arrays_compare_across_edges(void **state)
{
    float depths[12][4];
    for (int i = 0; i < 12 * 4; i++)
        depths[i / 4][i % 4] = (float)(i >> 2) / 16;
    bind_new_texture(GL_TEXTURE_CUBE_MAP_ARRAY);
    glTexImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_DEPTH_COMPONENT32F, 2, 2, 12, 0,
                 GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    set_filters(GL_TEXTURE_CUBE_MAP_ARRAY, GL_NEAREST);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    evaluate("samplerCubeArray", "textureSize(s, 0), textureQueryLevels(s)");
    assert_first(2, 2, 2, 1);
    evaluate("samplerCubeArray", "16 * textureGather(s, vec4(0.99, 0, 1, 1))");
    assert_first(10, 6, 6, 10);
    glTexParameteri(GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    evaluate("samplerCubeArrayShadow", "textureGather(s, vec4(0.99, 0, 1, 1), 0.5)");
    assert_first(1, 0, 0, 1);
    evaluate("samplerCubeArrayShadow", "texture(s, vec4(0, 0, 1, 0), 0.5), "
                                       "texture(s, vec4(0, 0, 1, 7), 0.5), 0, 0");
    assert_first(0, 1, 0, 0);
}

static void lod_queries_clamp_only_the_level(void **state)
{
    static const char query[] = "textureQueryLOD(s, p / 2), textureQueryLOD(s, p / 64)";
    bind_new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 5, GL_RGBA8, 16, 16);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, -0.25f);
    evaluate("sampler2D", query);
    assert_first(2.75f, 2.75f, 0, -2.25f);
    set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_NEAREST);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 1);
    evaluate("sampler2D", query);
    assert_first(3, 2.75f, 1, -2.25f);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    evaluate("sampler2D", query);
    assert_first(0, 2.75f, 0, -2.25f);
}

static void reductions_skip_texels_without_weight(void **state)
{
    static const char lookups[] = "255 * textureLod(s, vec2(0.4, 0.3), 0).g, "
                                  "255 * textureLod(s, vec2(0.5, 0.5), 0).g, 0, 0";
    upload_numbered(GL_TEXTURE_2D, GL_RGBA8, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_MIN);
    evaluate("sampler2D", lookups);
    assert_first(2, 13, 0, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_MAX);
    evaluate("sampler2D", lookups);
    assert_first(13, 13, 0, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_FUNC_ADD);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(gathers_wrap_each_texel),
        GL_TEST(linear_filters_weigh_what_gathers_read),
        GL_TEST(gathers_follow_swizzles_and_rectangles),
        GL_TEST(incomplete_textures_gather_opaque_black),
        GL_TEST(cube_arrays_compare_across_edges),
        GL_TEST(lod_queries_clamp_only_the_level),
        GL_TEST(reductions_skip_texels_without_weight),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

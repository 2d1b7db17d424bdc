/* Scenes about sampling. */
#include "scene.h"

static void show_texels(GLenum target)
{
    glEnable(target);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
}

static void cell_with_floor(float scale)
{
    next_cell();
    draw_floor(scale);
}

static void filters(void)
{
    static const GLenum minifiers[] = {GL_NEAREST,
                                       GL_LINEAR,
                                       GL_NEAREST_MIPMAP_NEAREST,
                                       GL_LINEAR_MIPMAP_NEAREST,
                                       GL_NEAREST_MIPMAP_LINEAR,
                                       GL_LINEAR_MIPMAP_LINEAR};
    begin_target(GL_RGBA32F, GL_NONE, 0);
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 37, 29, 1);
    show_texels(GL_TEXTURE_2D);
    FOR_EACH (min, minifiers) {
        set_filters(GL_TEXTURE_2D, *min, *min == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
        cell_with_floor(1);
    }
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 8);
    cell_with_floor(1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 0.7f);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1.6f);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    cell_with_floor(1);
    glViewport(0, 0, WIDTH, 2 * CELL); /* large enough to change engine on the way */
    draw_floor(2);
    glViewport(0, 0, WIDTH, HEIGHT);
    end_target();
}

static void wrap_modes(void)
{
    static const GLenum modes[] = {GL_REPEAT,        GL_MIRRORED_REPEAT, GL_CLAMP,
                                   GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRROR_CLAMP_TO_EDGE};
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 8, 6, 1);
    show_texels(GL_TEXTURE_2D);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (const float[]){1, 0.5f, 0.1f, 1});
    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        GLenum filter = i & 1 ? GL_NEAREST : GL_LINEAR;
        set_filters(GL_TEXTURE_2D, filter, filter);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, modes[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, modes[(i + 1) % ARRAY_SIZE(modes)]);
        cell_with_floor(2);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 10, 10, 1, GL_RGBA, GL_UNSIGNED_BYTE, pattern(10, 10));
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    cell_with_floor(2);
}

static void targets(void)
{
    static const GLenum flat[] = {GL_TEXTURE_1D, GL_TEXTURE_3D, GL_TEXTURE_RECTANGLE};
    FOR_EACH (target, flat) {
        make_texture(*target, GL_RGB8, 16, 12, 5);
        show_texels(*target);
        cell_with_floor(*target == GL_TEXTURE_RECTANGLE ? 8 : 1);
        glDisable(*target);
    }
    make_texture(GL_TEXTURE_CUBE_MAP, GL_RGBA8, 8, 8, 1);
    show_texels(GL_TEXTURE_CUBE_MAP);
    use_perspective();
    glEnable(GL_CULL_FACE);
    for (int seamless = 0; seamless < 2; seamless++) {
        (seamless ? glEnable : glDisable)(GL_TEXTURE_CUBE_MAP_SEAMLESS);
        set_filters(GL_TEXTURE_CUBE_MAP, seamless ? GL_LINEAR : GL_LINEAR_MIPMAP_NEAREST,
                    GL_LINEAR);
        next_cell();
        draw_ball();
    }
}

static void texture_formats(void)
{
    static const GLenum formats[] = {
        GL_LUMINANCE8_ALPHA8, GL_INTENSITY16, GL_RGB565,         GL_RGB10_A2, GL_RG8_SNORM,
        GL_SRGB8_ALPHA8,      GL_RGBA16F,     GL_R11F_G11F_B10F, GL_RGB9_E5,  GL_RGBA32F};
    show_texels(GL_TEXTURE_2D);
    FOR_EACH (format, formats) {
        float level[5 * 6][4];
        make_texture(GL_TEXTURE_2D, *format, 11, 13, 1);
        glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_FLOAT, level);
        record(level, sizeof level);
        cell_with_floor(1);
    }
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA,
                     (const GLint[]){GL_ALPHA, GL_RED, GL_ONE, GL_GREEN});
    set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    cell_with_floor(1);
}

/* Decoding and encoding are C, so the texels come back and are drawn by one plain pipeline. */
static void show_decoded(void)
{
    float texels[32 * 32][4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
    record(texels, sizeof texels);
    next_cell();
    glDrawPixels(32, 32, GL_RGBA, GL_FLOAT, texels);
}

static void compression(void)
{
    static const struct {
        GLenum format;
        int block_bytes;
        bool encodes;
    } formats[] = {
        {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 8, true},
        {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, 16, true},
        {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16, true},
        {GL_COMPRESSED_RED_RGTC1, 8, true},
        {GL_COMPRESSED_SIGNED_RG_RGTC2, 16, true},
        {GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, 8},
        {GL_COMPRESSED_RGBA8_ETC2_EAC, 16},
        {GL_COMPRESSED_SIGNED_RG11_EAC, 16},
    };
    FOR_EACH (f, formats) {
        int size = 64 * f->block_bytes;
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, f->format, 32, 32, 0, size, random_bytes(size));
        show_decoded();
        if (f->encodes) {
            make_texture(GL_TEXTURE_2D, f->format, 32, 32, 1);
            show_decoded();
        }
    }
}

static void environments(void)
{
    static const GLenum modes[][2] = {{GL_MODULATE, GL_DECAL}, {GL_BLEND, GL_ADD}};
    static const GLenum combiners[][2] = {{GL_INTERPOLATE, GL_ADD_SIGNED},
                                          {GL_DOT3_RGB, GL_SUBTRACT}};
    for (int i = 0; i < 4; i++) {
        for (int unit = 0; unit < 2; unit++) {
            glActiveTexture(GL_TEXTURE0 + unit);
            make_texture(GL_TEXTURE_2D, GL_RGBA8, 16, 8, 1);
            set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
            glEnable(GL_TEXTURE_2D);
            glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR,
                       (const float[]){0.9f, 0.2f, 0.4f, 0.3f});
            glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, i < 2 ? modes[i][unit] : GL_COMBINE);
            glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, combiners[i % 2][unit]);
            glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE1 - unit);
            glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND1_RGB, GL_ONE_MINUS_SRC_COLOR);
            glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, i == 3 ? 2 : 1);
        }
        next_cell();
        draw_square();
    }
}

static void shadow_map(void)
{
    glEnable(GL_DEPTH_TEST);
    next_cell();
    draw_ball();
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 0, HEIGHT - CELL, CELL, CELL, 0);
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    for (int compares = 0; compares < 2; compares++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE,
                        compares ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
        next_cell();
        draw_square();
    }
}

static void shader_lookups(void)
{
    glActiveTexture(GL_TEXTURE1);
    make_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 8, 8, 3);
    glActiveTexture(GL_TEXTURE2);
    GLuint buffer, sampler;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, buffer);
    glBufferData(GL_TEXTURE_BUFFER, 512, random_bytes(512), GL_STATIC_DRAW);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA16UI, buffer);
    glActiveTexture(GL_TEXTURE0);
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 32, 32, 1);
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindSampler(0, sampler);
    use_program("#version 140\n"
                "uniform sampler2D image;\n"
                "in vec4 position;\n"
                "out vec3 t;\n"
                "void main() {\n"
                "    t = vec3(position.xy * 0.6 + 0.5, position.x + 1.0);\n"
                "    gl_Position = position + 0.04 * textureLod(image, t.xy, 1.0);\n"
                "}\n",
                "#version 140\n"
                "uniform sampler2D image;\n"
                "uniform sampler2DArray layers;\n"
                "uniform usamplerBuffer words;\n"
                "uniform int kind;\n"
                "in vec3 t;\n"
                "out vec4 color;\n"
                "void main() {\n"
                "    ivec2 texel = ivec2(fract(t.xy) * vec2(textureSize(image, 1)));\n"
                "    if (kind == 0) color = textureProj(image, vec3(t.xy, 1.0 + t.z), 1.3);\n"
                "    else if (kind == 1) color = textureGradOffset(image, t.xy, t.yx * 0.1,\n"
                "        vec2(0), ivec2(3, -2));\n"
                "    else if (kind == 2) color = texelFetch(image, texel, 1);\n"
                "    else if (kind == 3) color = texture(layers, t);\n"
                "    else color = vec4(texelFetch(words, texel.x + texel.y / 4 * 16)) /\n"
                "        65535.0;\n"
                "}\n");
    glUniform1i(uniform("layers"), 1);
    glUniform1i(uniform("words"), 2);
    for (int kind = 0; kind < 5; kind++) {
        glUniform1i(uniform("kind"), kind);
        next_cell();
        draw_square();
    }
}

/* The images come from a pixel buffer. */
static void rare_samplers(void)
{
    static const char *const names[] = {"rows", "layers", "cube", "numbers"};
    make_texture(GL_TEXTURE_1D_ARRAY, GL_RGBA8, 16, 4, 1);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 512, random_bytes(512), GL_STATIC_DRAW);
    glActiveTexture(GL_TEXTURE1);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, 4, 4, 2, 0, GL_DEPTH_COMPONENT,
                 GL_UNSIGNED_SHORT, NULL);
    set_filters(GL_TEXTURE_2D_ARRAY, GL_LINEAR, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glActiveTexture(GL_TEXTURE2);
    for (int face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_DEPTH_COMPONENT16, 4, 4, 0,
                     GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, NULL);
    set_filters(GL_TEXTURE_CUBE_MAP, GL_NEAREST, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_COMPARE_FUNC, GL_GREATER);
    glActiveTexture(GL_TEXTURE3);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RG8I, 7, 7, 0, GL_RG_INTEGER, GL_BYTE, NULL);
    set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    use_program(
        NULL, "#version 330 compatibility\n"
              "uniform sampler1DArray rows;\n"
              "uniform sampler2DArrayShadow layers;\n"
              "uniform samplerCubeShadow cube;\n"
              "uniform isampler2D numbers;\n"
              "void main() {\n"
              "    vec3 t = gl_TexCoord[0].xyz;\n"
              "    gl_FragColor = texture(rows, t.xy * vec2(1, 3)) * 0.5 + 0.5 * vec4(\n"
              "        texture(layers, vec4(t, 0.5)), texture(cube, vec4(t.xy - 0.5, 0.2, t.z)),\n"
              "        float(texture(numbers, t.xy).g) / 128.0, 1);\n"
              "}\n");
    for (int unit = 0; unit < 4; unit++)
        glUniform1i(uniform(names[unit]), unit);
    draw_square();
}

const struct scene texture_scenes[] = {
    {"filters", filters},
    {"wrap-modes", wrap_modes},
    {"texture-targets", targets},
    {"texture-formats", texture_formats},
    {"compression", compression},
    {"texture-environments", environments},
    {"shadow-map", shadow_map},
    {"shader-lookups", shader_lookups},
    {"rare-samplers", rare_samplers},
    {NULL},
};

/* Scenes about gathers, cube map arrays, shading by sample, and draws that sample their target. */
#include "scene.h"

#include <stdio.h>

/* `body` sets `color` from the texture coordinates `t`. */
static void use_body(const char *declarations, const char *body)
{
    char source[2048];
    snprintf(source, sizeof source,
             "#version 330 compatibility\n"
             "#extension GL_ARB_gpu_shader5 : require\n"
             "#extension GL_ARB_sample_shading : require\n"
             "#extension GL_ARB_texture_cube_map_array : require\n"
             "#extension GL_ARB_texture_query_lod : require\n"
             "in vec3 t; out vec4 color; %s void main() { %s }\n",
             declarations, body);
    use_program("#version 330 compatibility\n"
                "out vec3 t;\n"
                "void main() {\n"
                "    t = gl_MultiTexCoord0.xyz;\n"
                "    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;\n"
                "}\n",
                source);
}

static void gathers(void)
{
    static const GLenum formats[] = {GL_RGBA8, GL_RG8, GL_RGBA16F};
    static const GLenum wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_BORDER};
    use_body("uniform sampler2D s;", "color = textureGatherOffset(s, t.xy, ivec2(9.0 * t.zx), 1);");
    FOR_EACH (format, formats) {
        make_texture(GL_TEXTURE_2D, *format, 13, 10, 1);
        FOR_EACH (wrap, wraps) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, *wrap);
            next_cell();
            draw_floor(1);
        }
    }
    use_body("uniform sampler2D s;", "color = fract(textureQueryLOD(s, t.xy).xyxy);");
    set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    next_cell();
    draw_floor(4);
}

static void cube_arrays(void)
{
    const GLenum target = GL_TEXTURE_CUBE_MAP_ARRAY;
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    glEnable(GL_CULL_FACE);
    use_perspective();
    make_texture(target, GL_RGBA8, 8, 8, 12);
    set_filters(target, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    use_body("uniform samplerCubeArray s;", "color = texture(s, vec4(t, t.x + 0.5), 1.0);");
    next_cell();
    draw_ball();
    use_body("uniform samplerCubeArray s;", "color = textureGather(s, vec4(t, 1), 2);");
    next_cell();
    draw_ball();
    glTexImage3D(target, 0, GL_DEPTH_COMPONENT16, 4, 4, 12, 0, GL_DEPTH_COMPONENT,
                 GL_UNSIGNED_SHORT, random_bytes((size_t)2 * 4 * 4 * 12));
    set_filters(target, GL_LINEAR, GL_LINEAR);
    glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    use_body("uniform samplerCubeArrayShadow s;",
             "color = textureGather(s, vec4(t, 0), 0.4); color.g = texture(s, vec4(t, 1), 0.6);");
    next_cell();
    draw_ball();
}

static void sample_shading(void)
{
    static const char *const bodies[] = {
        "color = vec4(fract(5.0 * t.xy) * gl_SamplePosition, gl_SampleID & 1, t.z + 0.7);",
        "color = vec4(fract(9.0 * interpolateAtSample(t, 1).xy), gl_SampleMaskIn[0] / 255.0, 1);",
    };
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    for (int samples = 2; samples <= 8; samples *= 2)
        FOR_EACH (body, bodies) {
            use_body("", *body);
            next_cell();
            begin_target(GL_RGBA8, GL_DEPTH_COMPONENT24, samples);
            draw_scatter(GL_TRIANGLES, 60, 0.5f);
            end_target();
        }
}

static void own_target(void)
{
    GLuint framebuffer, texture = make_texture(GL_TEXTURE_2D, GL_RGBA8, 150, 100, 1);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glViewport(0, 0, 150, 100);
    use_body("uniform sampler2D s;", "color = texture(s, t.yx).gbar;");
    draw_square();
    draw_scatter(GL_TRIANGLES, 30, 0.5f);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    draw_square();
}

const struct scene sampling_scenes[] = {
    {"gathers", gathers},
    {"cube-arrays", cube_arrays},
    {"sample-shading", sample_shading},
    {"own-target", own_target},
    {NULL},
};

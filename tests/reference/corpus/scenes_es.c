/* Scenes in OpenGL ES contexts. */
#include "scene.h"

/* Gives the attribute `position` random vertices, some of them outside the view. */
static void scatter_positions(void)
{
    static float positions[90][3];
    FOR_EACH (position, positions)
        for (int c = 0; c < 3; c++)
            (*position)[c] = random_signed() * 1.125f;
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    GLint location = glGetAttribLocation(program, "position");
    glVertexAttribPointer(location, 3, GL_FLOAT, GL_FALSE, 0, positions);
    glEnableVertexAttribArray(location);
}

/* Points and wide lines end at the viewport's edge here, unlike in OpenGL. */
static void primitives(void)
{
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_LINE_LOOP, GL_TRIANGLES,
                                   GL_TRIANGLE_FAN};
    make_texture(GL_TEXTURE_2D, GL_RGBA, 16, 16, 1);
    set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    use_program("attribute vec4 position; varying vec3 p;\n"
                "void main() { p = position.xyz; gl_Position = position; gl_PointSize = 6.5; }\n",
                "precision mediump float; uniform sampler2D s; varying vec3 p;\n"
                "void main() { gl_FragColor = texture2D(s, p.xy) + 0.25 * p.zxyz; }\n");
    glEnable(GL_DEPTH_TEST);
    glLineWidth(3);
    FOR_EACH (mode, modes) {
        next_cell();
        scatter_positions();
        glDrawArrays(*mode, 0, 24);
    }
}

static void advanced_blending(void)
{
    static const GLenum equations[] = {
        GL_MULTIPLY_KHR,       GL_SCREEN_KHR,     GL_OVERLAY_KHR,       GL_DARKEN_KHR,
        GL_LIGHTEN_KHR,        GL_COLORDODGE_KHR, GL_COLORBURN_KHR,     GL_HARDLIGHT_KHR,
        GL_SOFTLIGHT_KHR,      GL_DIFFERENCE_KHR, GL_EXCLUSION_KHR,     GL_HSL_HUE_KHR,
        GL_HSL_SATURATION_KHR, GL_HSL_COLOR_KHR,  GL_HSL_LUMINOSITY_KHR};
    use_program("#version 300 es\n"
                "in vec4 position; out vec3 p;\n"
                "void main() {\n"
                "    p = position.xyz;\n"
                "    gl_Position = gl_InstanceID == 0 ? position : position.yzxw;\n"
                "}\n",
                "#version 300 es\n"
                "#extension GL_KHR_blend_equation_advanced : require\n"
                "precision highp float; layout(blend_support_all_equations) out;\n"
                "in vec3 p; out vec4 color;\n"
                "void main() { color = 0.75 * vec4(fract(p), 1); }\n");
    glEnable(GL_BLEND);
    scatter_positions();
    FOR_EACH (equation, equations) {
        glBlendEquation(*equation);
        next_cell();
        glDrawArraysInstanced(GL_TRIANGLES, 0, 12, 2);
    }
}

const struct scene es_scenes[] = {
    {"es2-primitives", primitives, .es_version = 20},
    {"es3-advanced-blending", advanced_blending, .es_version = 30},
    {NULL},
};

/* Scenes about what happens to a fragment after its shader, and about framebuffers. */
#include "scene.h"

static void draw_layers(void)
{
    draw_square();
    draw_scatter(GL_TRIANGLES, 18, 0.75f);
}

static void blending(void)
{
    static const GLenum states[][6] = {
        {GL_FUNC_ADD, GL_FUNC_ADD, GL_ONE, GL_ONE, GL_DST_ALPHA, GL_ZERO},
        {GL_FUNC_ADD, GL_MAX, GL_DST_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_ONE, GL_ONE},
        {GL_FUNC_SUBTRACT, GL_MIN, GL_CONSTANT_COLOR, GL_ONE_MINUS_DST_ALPHA, GL_ONE, GL_ONE},
        {GL_FUNC_REVERSE_SUBTRACT, GL_FUNC_ADD, GL_CONSTANT_ALPHA, GL_ONE, GL_ZERO, GL_SRC_ALPHA},
        {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_SRC_ALPHA_SATURATE, GL_ONE, GL_ONE, GL_DST_ALPHA},
    };
    glBlendColor(0.9f, 0.7f, 0.8f, 0.15f);
    glEnable(GL_BLEND);
    FOR_EACH (state, states) {
        next_cell();
        glBlendEquationSeparate((*state)[0], (*state)[1]);
        glBlendFuncSeparate((*state)[2], (*state)[3], (*state)[4], (*state)[5]);
        draw_layers();
    }
    glEnable(GL_COLOR_LOGIC_OP);
    for (int i = 0; i < 2; i++) {
        next_cell();
        glLogicOp(i ? GL_OR_REVERSE : GL_XOR);
        draw_layers();
    }
    glDisable(GL_COLOR_LOGIC_OP);
    use_program(NULL, "#version 330 compatibility\n"
                      "layout(location = 0, index = 0) out vec4 first;\n"
                      "layout(location = 0, index = 1) out vec4 second;\n"
                      "void main() {\n"
                      "    first = gl_Color;\n"
                      "    second = gl_Color.abgr;\n"
                      "}\n");
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_ALPHA);
    next_cell();
    draw_layers();
}

static void depth_and_alpha(void)
{
    static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH32F_STENCIL8};
    glClearDepth(0.5);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    for (GLenum function = GL_NEVER; function <= GL_ALWAYS; function++) {
        next_cell();
        glDepthFunc(function);
        draw_layers();
    }
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.43f);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(-0.7f, -3);
    next_cell();
    draw_layers();
    glDisable(GL_ALPHA_TEST);
    FOR_EACH (format, formats) {
        static float depths[WIDTH * HEIGHT];
        next_cell();
        begin_target(GL_RGBA8, *format, 0);
        draw_layers();
        glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
        record(depths, sizeof depths);
        end_target();
    }
}

static void stencil(void)
{
    static const GLenum operations[][3] = {{GL_KEEP, GL_INCR, GL_DECR_WRAP},
                                           {GL_INVERT, GL_REPLACE, GL_INCR_WRAP},
                                           {GL_ZERO, GL_DECR, GL_INCR}};
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < 3; i++) {
        const GLenum *front = operations[i], *back = operations[(i + 1) % 3];
        next_cell();
        glStencilMask(i == 2 ? 0x3d : 0xff);
        glStencilFuncSeparate(GL_FRONT, GL_GEQUAL, 2, 0x0f);
        glStencilFuncSeparate(GL_BACK, GL_NOTEQUAL, 1, 0xff);
        glStencilOpSeparate(GL_FRONT, front[0], front[1], front[2]);
        glStencilOpSeparate(GL_BACK, back[0], back[1], back[2]);
        draw_scatter(GL_TRIANGLES, 60, 1);
    }
}

static void target_formats(void)
{
    static const GLenum formats[] = {GL_RGBA4,   GL_RGB10_A2,       GL_RG16,   GL_SRGB8_ALPHA8,
                                     GL_RGBA16F, GL_R11F_G11F_B10F, GL_RGBA32F};
    glEnable(GL_FRAMEBUFFER_SRGB);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    FOR_EACH (format, formats) {
        next_cell();
        begin_target(*format, GL_NONE, 0);
        draw_layers();
        end_target();
    }
}

static void packed_window(void)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    draw_layers();
}

static void several_targets(void)
{
    static int32_t integers[WIDTH * HEIGHT][4];
    GLuint texture;
    begin_target(GL_RGBA8, GL_NONE, 0);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16I, WIDTH, HEIGHT, 0, GL_RGBA_INTEGER, GL_INT, NULL);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, texture, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearBufferiv(GL_COLOR, 1, (const GLint[]){-5, 6, 7, 8});
    glEnablei(GL_BLEND, 0);
    glBlendFunc(GL_SRC_ALPHA, GL_SRC_COLOR);
    glColorMaski(1, GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    use_program(NULL, "#version 330 compatibility\n"
                      "layout(location = 0) out vec4 color;\n"
                      "layout(location = 1) out ivec4 number;\n"
                      "void main() {\n"
                      "    color = gl_Color;\n"
                      "    number = ivec4(gl_Color * 60000.0) - 30000;\n"
                      "}\n");
    draw_layers();
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_INT, integers);
    record(integers, sizeof integers);
    end_target();
}

static void sample_fetch(void)
{
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 32, 32, GL_TRUE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glViewport(0, 0, 32, 32);
    use_program("#version 150 compatibility\n"
                "centroid out vec4 color;\n"
                "void main() {\n"
                "    color = gl_Color;\n"
                "    gl_Position = gl_Vertex;\n"
                "}\n",
                "#version 150\n"
                "centroid in vec4 color;\n"
                "out vec4 result;\n"
                "void main() {\n"
                "    result = color;\n"
                "}\n");
    draw_scatter(GL_TRIANGLES, 30, 0.75f);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, WIDTH, HEIGHT);
    use_program(NULL, "#version 150\n"
                      "uniform sampler2DMS image;\n"
                      "out vec4 color;\n"
                      "void main() {\n"
                      "    ivec2 p = ivec2(gl_FragCoord.xy) / 2;\n"
                      "    color = texelFetch(image, p / 2 % 32, p.x % 2 + p.y % 2 * 2);\n"
                      "}\n");
    draw_square();
}

static void queries(void)
{
    GLuint query, result;
    glGenQueries(1, &query);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < 10; i++) {
        next_cell();
        draw_ball();
        glBeginQuery(GL_SAMPLES_PASSED, query);
        draw_scatter(GL_TRIANGLES, 3, 0.25f);
        glEndQuery(GL_SAMPLES_PASSED);
        glBeginConditionalRender(query, GL_QUERY_WAIT);
        draw_square();
        glEndConditionalRender();
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
        record(&result, sizeof result);
    }
}

const struct scene fragment_scenes[] = {
    {"blending", blending},
    {"depth-and-alpha", depth_and_alpha},
    {"stencil", stencil},
    {"target-formats", target_formats},
    {"packed-window", packed_window, OSMESA_RGB_565},
    {"several-targets", several_targets},
    {"sample-fetch", sample_fetch},
    {"queries", queries},
    {NULL},
};

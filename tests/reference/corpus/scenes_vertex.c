/* Scenes about where vertices come from, and what fixed function does to them. */
#include "scene.h"

static void cell_with_ball(void)
{
    next_cell();
    draw_ball();
}

static void lighting(void)
{
    use_perspective();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    cell_with_ball();

    glMaterialfv(GL_FRONT, GL_SPECULAR, (const float[]){1, 0.9f, 0.7f, 1});
    glMaterialfv(GL_FRONT, GL_EMISSION, (const float[]){0.1f, 0, 0.05f, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 17.3f);
    glEnable(GL_COLOR_MATERIAL);
    glScalef(0.9f, 0.9f, 0.9f);
    glEnable(GL_RESCALE_NORMAL);
    cell_with_ball();

    glLightfv(GL_LIGHT1, GL_POSITION, (const float[]){1.5f, 1, 2, 1});
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (const float[]){1, 0.6f, 0.2f, 1});
    glLightfv(GL_LIGHT1, GL_SPECULAR, (const float[]){0.3f, 1, 1, 1});
    glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, (const float[]){-1.5f, -1, -2});
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 19);
    glLightf(GL_LIGHT1, GL_SPOT_EXPONENT, 7.5f);
    glLightf(GL_LIGHT1, GL_QUADRATIC_ATTENUATION, 0.07f);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glEnable(GL_LIGHT1);
    glEnable(GL_NORMALIZE);
    glScalef(1.1f, 0.7f, 1);
    cell_with_ball();

    glDisable(GL_LIGHT1);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glColorMaterial(GL_BACK, GL_EMISSION);
    next_cell();
    draw_scatter(GL_TRIANGLES, 36, 0.75f);
}

static void fog(void)
{
    static const GLenum modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    use_perspective();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, (const float[]){0.8f, 0.8f, 0.9f, 1});
    glFogf(GL_FOG_START, 1.9f);
    glFogf(GL_FOG_END, 3.7f);
    glFogf(GL_FOG_DENSITY, 0.3f);
    FOR_EACH (mode, modes) {
        glFogi(GL_FOG_MODE, *mode);
        cell_with_ball();
    }
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glFogCoordf(1.7f);
    glEnable(GL_COLOR_SUM);
    glSecondaryColor3ub(90, 0, 20);
    cell_with_ball();
}

static void texgen(void)
{
    static const GLenum modes[] = {GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_SPHERE_MAP,
                                   GL_REFLECTION_MAP, GL_NORMAL_MAP};
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 16, 16, 1);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_DEPTH_TEST);
    glMatrixMode(GL_TEXTURE);
    glRotatef(31, 0.1f, 0, 1);
    use_perspective();
    glTexGenfv(GL_S, GL_EYE_PLANE, (const float[]){0.7f, 0.2f, 0.1f, 0.3f});
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    FOR_EACH (mode, modes) {
        glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, *mode);
        glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, *mode);
        cell_with_ball();
    }
}

static void evaluators(void)
{
    float points[4][4][3], colors[2][2][4];
    for (int i = 0; i < 16; i++) {
        float *point = points[i / 4][i % 4];
        point[0] = (float)(i % 4) * 0.625f - 0.9375f;
        point[1] = (float)(i >> 2) * 0.625f - 0.9375f;
        point[2] = random_signed();
        colors[i / 8][i / 4 % 2][i % 4] = random_unit();
    }
    use_perspective();
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, &points[0][0][0]);
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 2, 0, 1, 8, 2, &colors[0][0][0]);
    glMap1f(GL_MAP1_VERTEX_3, 0.1f, 0.8f, 15, 4, &points[0][0][0]);
    static const GLenum enabled[] = {GL_MAP2_VERTEX_3, GL_MAP2_COLOR_4, GL_MAP1_VERTEX_3,
                                     GL_AUTO_NORMAL, GL_LIGHT0};
    FOR_EACH (capability, enabled)
        glEnable(*capability);
    glMapGrid2f(7, 0, 1, 9, 0, 1);
    glMapGrid1f(13, 0.1f, 0.8f);
    next_cell();
    glEvalMesh1(GL_LINE, 0, 13);
    next_cell();
    glEvalMesh2(GL_LINE, 0, 7, 0, 9);
    next_cell();
    glEnable(GL_LIGHTING);
    glEvalMesh2(GL_FILL, 0, 7, 0, 9);
}

static void lists_and_matrices(void)
{
    GLuint list = glGenLists(2);
    glNewList(list, GL_COMPILE);
    glBegin(GL_TRIANGLES);
    glColor3d(0.1, 0.7, 0.9);
    glVertex2d(-0.3, -0.1);
    glColor3us(60001, 12345, 333);
    glVertex2s(1, 0);
    glColor3b(33, 120, 7);
    glVertex3d(0.1, 0.3, 1e-40);
    glEnd();
    glRectd(0.5, 0.5, 0.7, 0.6);
    glEndList();
    glNewList(list + 1, GL_COMPILE);
    glRotated(17.3, 0.2, 0.1, 1);
    glScaled(0.97, 0.96, 1);
    glTranslated(0.01, 1e-39, 0);
    glCallList(list);
    glEndList();
    glOrtho(-1.1, 1.1, -0.9, 0.9, -3, 3);
    for (int i = 0; i < 40; i++)
        glCallList(list + 1);
    glMultTransposeMatrixd(
        (const double[]){0.1, 0.2, 0.3, 0.4, 0, 1.1, 0, 0, 0, 0, 1.3, 0, 0, 0, 0.7, 1});
    float matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    record(matrix, sizeof matrix);
}

static void vertex_formats(void)
{
    static const struct {
        GLint size;
        GLenum type;
    } colors[] = {{4, GL_BYTE},           {GL_BGRA, GL_UNSIGNED_BYTE}, {3, GL_SHORT},
                  {4, GL_UNSIGNED_SHORT}, {3, GL_UNSIGNED_INT},        {4, GL_INT_2_10_10_10_REV}};
    static const double doubles[] = {-0.9, -0.8, 0.9, -0.7, -0.6, 0.9, 0.8, 0.7};
    static const uint16_t halves[] = {0xbb33, 0xba66, 0x3b33, 0xb999,
                                      0xb8cd, 0x3b33, 0x3a66, 0x3999};
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    FOR_EACH (color, colors) {
        bool odd = (color - colors) & 1;
        next_cell();
        glVertexPointer(2, odd ? GL_DOUBLE : GL_HALF_FLOAT, 0,
                        odd ? (void *)doubles : (void *)halves);
        glColorPointer(color->size, color->type, 20, random_bytes(80));
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
}

static void indexed_draws(void)
{
    enum { COUNT = 40 };
    static const uint8_t indices[] = {0, 1, 2, 3, 255, 9, 4, 5, 6, 255, 7, 8, 2, 11};
    float positions[COUNT][2];
    for (int i = 0; i < 2 * COUNT; i++)
        positions[i / 2][i % 2] = random_signed();
    GLuint buffers[2];
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof positions, positions, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
    for (int i = 0; i < 2; i++) {
        glVertexAttribPointer(i, 2, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(i);
    }
    glVertexAttribDivisor(1, 2);
    use_program("#version 330\n"
                "layout(location = 0) in vec2 p;\n"
                "layout(location = 1) in vec2 shift;\n"
                "out vec3 color;\n"
                "void main() {\n"
                "    color = vec3(gl_VertexID % 5, gl_InstanceID % 3, 2) / 3.0;\n"
                "    gl_Position = vec4(0.7 * p + 0.3 * shift, 0, 1);\n"
                "}\n",
                "#version 330\n"
                "in vec3 color;\n"
                "out vec4 result;\n"
                "void main() {\n"
                "    result = vec4(color, 1);\n"
                "}\n");
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(255);
    next_cell();
    glDrawElements(GL_TRIANGLE_STRIP, sizeof indices, GL_UNSIGNED_BYTE, NULL);
    next_cell();
    glDrawElementsInstancedBaseVertex(GL_LINE_LOOP, sizeof indices, GL_UNSIGNED_BYTE, NULL, 5, 20);
    next_cell();
    glMultiDrawArrays(GL_TRIANGLE_FAN, (const GLint[]){3, 20}, (const GLsizei[]){4, 5}, 2);
    next_cell();
    glBufferSubData(GL_ARRAY_BUFFER, 0, 64, positions[30]);
    glDrawArraysInstanced(GL_TRIANGLES, 0, 6, 7);
}

static void feedback_and_selection(void)
{
    static float feedback[4096];
    static GLuint hits[256];
    use_perspective();
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glFeedbackBuffer(ARRAY_SIZE(feedback), GL_4D_COLOR_TEXTURE, feedback);
    glSelectBuffer(ARRAY_SIZE(hits), hits);
    glRenderMode(GL_FEEDBACK);
    draw_scatter(GL_TRIANGLES, 30, 2);
    draw_scatter(GL_LINE_STRIP, 8, 2);
    record(feedback, sizeof *feedback * glRenderMode(GL_SELECT));
    glPushName(0);
    for (int i = 0; i < 20; i++) {
        glLoadName(i);
        draw_scatter(GL_TRIANGLES, 3, 1);
    }
    record(hits, 4 * sizeof *hits * glRenderMode(GL_RENDER));

    float values[8];
    glRasterPos3f(0.3f, -0.2f, 0.1f);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, values);
    glGetFloatv(GL_CURRENT_RASTER_COLOR, values + 4);
    record(values, sizeof values);
    glBitmap(32, 32, 0, 0, 0, 0, random_bytes(128));
}

static void color_index(void)
{
    for (int channel = 0; channel < 3; channel++) {
        float map[256];
        for (int i = 0; i < 256; i++)
            map[i] = (float)(i << channel & 255) / 256;
        glPixelMapfv(GL_PIXEL_MAP_I_TO_R + channel, 256, map);
    }
    use_perspective();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMaterialf(GL_FRONT, GL_SHININESS, 20);
    glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, (const float[]){10, 100, 127});
    cell_with_ball();
    glDisable(GL_LIGHTING);
    glIndexf(40.3f);
    glFogf(GL_FOG_INDEX, 90);
    glFogf(GL_FOG_DENSITY, 0.4f);
    glEnable(GL_FOG);
    glIndexMask(0xf7);
    cell_with_ball();
    glDisable(GL_FOG);
    glEnable(GL_INDEX_LOGIC_OP);
    glLogicOp(GL_XOR);
    glEnable(GL_LINE_SMOOTH);
    next_cell();
    draw_scatter(GL_LINES, 24, 1);
    next_cell();
    glDrawPixels(32, 32, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, random_bytes(1024));
}

const struct scene vertex_scenes[] = {
    {"lighting", lighting},
    {"fog", fog},
    {"texgen", texgen},
    {"evaluators", evaluators},
    {"lists-and-matrices", lists_and_matrices},
    {"vertex-formats", vertex_formats},
    {"indexed-draws", indexed_draws},
    {"feedback-and-selection", feedback_and_selection},
    {"color-index", color_index, OSMESA_COLOR_INDEX},
    {NULL},
};

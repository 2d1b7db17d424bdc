/* Scenes about which samples a primitive covers. */
#include "scene.h"

static void blend_over(void)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void draw_convex(GLenum mode)
{
    static const float corners[][2] = {{-0.9f, -0.7f}, {0.6f, -0.9f}, {0.9f, 0.8f}, {-0.5f, 0.6f}};
    glBegin(mode);
    for (int i = 0; i < 4; i++) {
        glColor3ubv(random_bytes(3));
        glVertex2fv(corners[mode == GL_QUAD_STRIP ? i ^ i >> 1 : i]);
    }
    glEnd();
}

static void topologies(void)
{
    for (int flat = 0; flat < 2; flat++) {
        glShadeModel(flat ? GL_FLAT : GL_SMOOTH);
        for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
            next_cell();
            glProvokingVertex(mode & 1 ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
            if (mode < GL_QUADS)
                draw_scatter(mode, 12, 0.75f);
            else
                draw_convex(mode);
        }
    }
}

/* Enough triangles for many jobs, blended so that any change of order shows. */
static void crowd(void)
{
    make_texture(GL_TEXTURE_2D, GL_RGB8, 32, 32, 1);
    set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    use_perspective();
    glScalef(1.5f, 1.5f, 1.5f);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){1, 0.3, 0.1, 0.7});
    static const GLenum enabled[] = {GL_DEPTH_TEST, GL_LIGHTING,   GL_LIGHT0, GL_COLOR_MATERIAL,
                                     GL_NORMALIZE,  GL_TEXTURE_2D, GL_FOG,    GL_CLIP_PLANE0};
    FOR_EACH (capability, enabled)
        glEnable(*capability);
    glFogf(GL_FOG_DENSITY, 0.1f);
    draw_scatter(GL_TRIANGLES, 30, 2);
    draw_scatter(GL_TRIANGLES, 15000, 0.0625f);
    blend_over();
    draw_scatter(GL_TRIANGLES, 30000, 0.03125f);
    draw_scatter(GL_LINES, 300, 0.5f);
}

static void lines(void)
{
    static const float widths[] = {1, 2, 3.4f, 7};
    FOR_EACH (width, widths) {
        glLineWidth(*width);
        for (int variant = 0; variant < 4; variant++) {
            next_cell();
            glPushAttrib(GL_ENABLE_BIT);
            glLineStipple(1 + variant, 0x3f07);
            if (variant & 1)
                glEnable(GL_LINE_STIPPLE);
            if (variant & 2) {
                glEnable(GL_LINE_SMOOTH);
                blend_over();
            }
            draw_scatter(GL_LINE_STRIP, 12, 1);
            glPopAttrib();
        }
    }
}

static void points(void)
{
    static const float sizes[] = {1, 2, 3.3f, 6, 9.5f};
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 16, 16, 1);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    use_perspective();
    blend_over();
    for (int variant = 0; variant < 4; variant++) {
        (variant == 1 ? glEnable : glDisable)(GL_POINT_SMOOTH);
        (variant == 2 ? glEnable : glDisable)(GL_POINT_SPRITE);
        (variant == 2 ? glEnable : glDisable)(GL_TEXTURE_2D);
        if (variant == 3)
            glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (const float[]){0.1f, 0, 0.1f});
        FOR_EACH (size, sizes) {
            next_cell();
            glPointSize(*size);
            glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN,
                              *size < 7 ? GL_UPPER_LEFT : GL_LOWER_LEFT);
            draw_scatter(GL_POINTS, 18, 0.5f);
        }
    }
}

static void draw_outlined_ball(GLenum mode)
{
    next_cell();
    glEnable(GL_POLYGON_OFFSET_FILL);
    draw_ball();
    glPushAttrib(GL_POLYGON_BIT | GL_COLOR_BUFFER_BIT);
    glPolygonMode(GL_FRONT_AND_BACK, mode);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_INVERT);
    draw_ball();
    glPopAttrib();
}

static void polygons(void)
{
    static const GLenum faces[] = {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK};
    use_perspective();
    glEnable(GL_CULL_FACE);
    for (int i = 0; i < 5; i++) {
        next_cell();
        glCullFace(faces[i % 3]);
        glFrontFace(i < 3 ? GL_CCW : GL_CW);
        draw_ball();
    }
    glDisable(GL_CULL_FACE);
    glEnable(GL_DEPTH_TEST);
    glPolygonOffset(1.5f, 2);
    draw_outlined_ball(GL_LINE);
    draw_outlined_ball(GL_POINT);

    next_cell();
    glPolygonStipple(random_bytes(128));
    glEnable(GL_POLYGON_STIPPLE);
    draw_ball();
    glDisable(GL_POLYGON_STIPPLE);

    next_cell();
    glEnable(GL_POLYGON_SMOOTH);
    draw_scatter(GL_TRIANGLES, 12, 1);

    next_cell();
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    for (int i = 0; i < 6; i++) {
        glEdgeFlag(i & 1);
        draw_scatter(GL_TRIANGLES, 3, 0.75f);
    }
}

static void clipping(void)
{
    use_perspective();
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < 5; i++) {
        next_cell();
        glClipPlane(GL_CLIP_PLANE0 + i, (const double[]){i & 1 ? 1 : -0.7, i - 2, -1, 0.6});
        if (i == 0 || i == 4)
            for (int plane = 0; plane <= i; plane++)
                glEnable(GL_CLIP_PLANE0 + plane);
        draw_ball();
    }
    for (int i = 0; i < 5; i++)
        glDisable(GL_CLIP_PLANE0 + i);
    /* Through the near plane, behind the eye, and beyond the guard band. */
    static const float spreads[] = {2, 4, 8, 8, 8};
    for (int variant = 0; variant < 3; variant++) {
        (variant == 1 ? glEnable : glDisable)(GL_DEPTH_CLAMP);
        glDepthRange(variant == 2 ? 0.9 : 0, variant == 2 ? 0.2 : 1);
        FOR_EACH (spread, spreads) {
            next_cell();
            glPushMatrix();
            glScalef(spread == &spreads[4] ? 3000 : 1, 1, 1);
            draw_scatter(GL_TRIANGLES, 18, *spread);
            draw_scatter(GL_LINES, 12, *spread);
            glPopMatrix();
        }
    }
}

static void clip_control(void)
{
    PFNGLCLIPCONTROLPROC set = (PFNGLCLIPCONTROLPROC)OSMesaGetProcAddress("glClipControl");
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(13, HEIGHT - CELL + 3, 140, 33);
    for (int i = 0; i < 4; i++) {
        next_cell();
        set(i & 1 ? GL_UPPER_LEFT : GL_LOWER_LEFT, i & 2 ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
        draw_ball();
    }
}

static void multisample(void)
{
    static const GLenum extras[] = {GL_MULTISAMPLE, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_COVERAGE,
                                    GL_SAMPLE_MASK, GL_SAMPLE_ALPHA_TO_ONE};
    glEnable(GL_DEPTH_TEST);
    glSampleCoverage(0.4f, GL_TRUE);
    glSampleMaski(0, 0x65);
    glPointSize(3.3f);
    glLineWidth(1.7f);
    for (int samples = 2; samples <= 8; samples *= 2)
        for (size_t i = 0; i < (samples == 4 ? ARRAY_SIZE(extras) : 1); i++) {
            next_cell();
            begin_target(samples == 2 ? GL_RGBA16F : GL_RGBA8, GL_DEPTH24_STENCIL8, samples);
            glPushAttrib(GL_ENABLE_BIT);
            glEnable(extras[i]);
            draw_scatter(GL_TRIANGLES, 24, 0.75f);
            draw_scatter(GL_LINES, 6, 0.75f);
            draw_scatter(GL_POINTS, 6, 0.5f);
            glPopAttrib();
            glDisable(GL_SAMPLE_MASK);
            end_target();
        }
}

const struct scene raster_scenes[] = {
    {"topologies", topologies},
    {"crowd", crowd},
    {"lines", lines},
    {"points", points},
    {"polygons", polygons},
    {"clipping", clipping},
    {"clip-control", clip_control},
    {"multisample", multisample},
    {NULL},
};

#include "demo_scene.h"

#include <GL/gl.h>
#include <math.h>
#include <stdint.h>

enum { MAP_SIZE = 512, SLICES = 128, STACKS = 64, STARS = 700 };

struct color {
    float r, g, b, a;
};

static float random_at(int x, int y, int z)
{
    uint32_t h = (uint32_t)x * 0x8da6b343 ^ (uint32_t)y * 0xd8163841 ^ (uint32_t)z * 0xcb1ab31f;
    h = (h ^ h >> 15) * 0x2c1b3c6d;
    h = (h ^ h >> 12) * 0x297a2d39;
    return (float)(h >> 8) / (1 << 24);
}

static float smooth_step(float low, float high, float x)
{
    float t = fminf(fmaxf((x - low) / (high - low), 0), 1);
    return t * t * (3 - 2 * t);
}

static float noise(float x, float y, float z)
{
    const float position[3] = {x, y, z};
    int cell[3];
    float weight[3], sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        cell[axis] = (int)floorf(position[axis]);
        weight[axis] = smooth_step(0, 1, position[axis] - cell[axis]);
    }
    for (int corner = 0; corner < 8; corner++) {
        float value =
            random_at(cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2));
        for (int axis = 0; axis < 3; axis++)
            value *= corner >> axis & 1 ? weight[axis] : 1 - weight[axis];
        sum += value;
    }
    return sum;
}

static float fractal(float x, float y, float z, float frequency)
{
    float sum = 0;
    for (int octave = 0; octave < 5; octave++) {
        float scale = frequency * (1 << octave);
        sum += noise(x * scale + 7, y * scale + 3, z * scale + 11) / (2 << octave);
    }
    return sum;
}

static struct color mix(struct color a, struct color b, float t)
{
    return (struct color){a.r + (b.r - a.r) * t, a.g + (b.g - a.g) * t, a.b + (b.b - a.b) * t,
                          a.a + (b.a - a.a) * t};
}

static void point_on_sphere(float s, float t, float point[3])
{
    point[0] = sinf(t * M_PI) * sinf(s * 2 * M_PI);
    point[1] = -cosf(t * M_PI);
    point[2] = sinf(t * M_PI) * cosf(s * 2 * M_PI);
}

static struct color paint_surface(float s, float t)
{
    float p[3];
    point_on_sphere(s, t, p);
    float height = fractal(p[0], p[1], p[2], 2.3f), cloud = fractal(p[2], 2.5f * p[1], p[0], 3);
    struct color sea = mix((struct color){0.03f, 0.14f, 0.42f, 1},
                           (struct color){0.1f, 0.52f, 0.7f, 1}, smooth_step(0.38f, 0.5f, height));
    struct color land =
        mix((struct color){0.18f, 0.5f, 0.18f, 1}, (struct color){0.78f, 0.66f, 0.42f, 1},
            smooth_step(0.52f, 0.66f, height));
    float white = fmaxf(smooth_step(1.02f, 1.06f, fabsf(p[1]) + 0.25f * height),
                        0.85f * smooth_step(0.53f, 0.7f, cloud));
    return mix(mix(sea, land, smooth_step(0.495f, 0.505f, height)), (struct color){1, 1, 1, 1},
               white);
}

/* Grey strata, which each layer tints. */
static struct color paint_rock(float s, float t)
{
    float x = sinf(s * 2 * M_PI), y = cosf(s * 2 * M_PI);
    float grey = 0.35f + 0.7f * fractal(x * t, y * t, 6 * t, 5) + 0.3f * (1 - t);
    return (struct color){fminf(grey + 0.1f, 1), fminf(grey, 1), fminf(grey, 1), 1};
}

static struct color paint_rings(float s, float t)
{
    float band = fractal(t, 0, 0, 22),
          edges = smooth_step(0.7f, 0.73f, t) * smooth_step(1, 0.97f, t);
    return (struct color){0.95f, 0.8f + 0.1f * band, 0.55f + 0.35f * band,
                          0.9f * edges * smooth_step(0.3f, 0.65f, band)};
}

static GLuint make_texture(struct color (*paint)(float s, float t), int width)
{
    static struct color texels[MAP_SIZE * 2 * MAP_SIZE];
    for (int y = 0; y < MAP_SIZE; y++)
        for (int x = 0; x < width; x++)
            texels[y * width + x] = paint((x + 0.5f) / width, (y + 0.5f) / MAP_SIZE);
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, MAP_SIZE, 0, GL_RGBA, GL_FLOAT, texels);
    return texture;
}

static void draw_sphere(float radius)
{
    for (int stack = 0; stack < STACKS; stack++) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i <= 2 * SLICES + 1; i++) {
            int slice = i / 2;
            float s = (float)slice / SLICES, t = (float)(stack + 1 - i % 2) / STACKS, p[3];
            point_on_sphere(s, t, p);
            glTexCoord2f(s, t);
            glNormal3fv(p);
            glVertex3f(radius * p[0], radius * p[1], radius * p[2]);
        }
        glEnd();
    }
}

/* It faces +z, with t running outwards. */
static void draw_disc(float radius, float z)
{
    glNormal3f(0, 0, 1);
    for (int ring = 0; ring < STACKS; ring++) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i <= 2 * SLICES + 1; i++) {
            int slice = i / 2;
            float s = (float)slice / SLICES, t = (float)(ring + i % 2) / STACKS;
            glTexCoord2f(s, t);
            glVertex3f(radius * t * cosf(s * 2 * M_PI), radius * t * sinf(s * 2 * M_PI), z);
        }
        glEnd();
    }
}

static void set_material(struct color color, float glow, float gloss)
{
    const float emission[4] = {color.r * glow, color.g * glow, color.b * glow, 1};
    glColor3f(color.r, color.g, color.b);
    glMaterialfv(GL_FRONT, GL_EMISSION, emission);
    glMaterialfv(GL_FRONT, GL_SPECULAR, (const float[]){gloss, gloss, gloss, 1});
}

/* Each layer is a ball cut at its own depth, so that it stands out of the one around it. */
static void draw_layers(GLuint surface, GLuint rock)
{
    static const struct {
        float radius, cut, glow;
        struct color color;
    } layers[] = {
        {1.00f, 0.10f, 0.05f, {0.5f, 0.36f, 0.28f}},
        {0.90f, 0.20f, 0.2f, {0.8f, 0.2f, 0.08f}},
        {0.66f, 0.30f, 0.35f, {0.95f, 0.48f, 0.08f}},
        {0.45f, 0.50f, 0.5f, {1.0f, 0.88f, 0.45f}},
    };
    for (int i = 0; i < 4; i++) {
        float radius = layers[i].radius, cut = layers[i].cut;
        glBindTexture(GL_TEXTURE_2D, i ? rock : surface);
        set_material(i ? layers[i].color : (struct color){1, 1, 1}, i ? layers[i].glow : 0, 0.35f);
        glClipPlane(GL_CLIP_PLANE0, (const double[]){0, 0, -1, cut});
        glEnable(GL_CLIP_PLANE0);
        draw_sphere(radius);
        glDisable(GL_CLIP_PLANE0);
        glBindTexture(GL_TEXTURE_2D, rock);
        set_material(layers[i].color, layers[i].glow, 0);
        if (cut < radius)
            draw_disc(sqrtf(radius * radius - cut * cut), cut);
    }
}

static void draw_sky(void)
{
    glBegin(GL_QUADS);
    glColor3f(0.07f, 0.06f, 0.18f);
    glVertex2f(-1, -1);
    glVertex2f(1, -1);
    glColor3f(0.01f, 0.01f, 0.05f);
    glVertex2f(1, 1);
    glVertex2f(-1, 1);
    glEnd();
    glPointSize(1.5f);
    glBegin(GL_POINTS);
    for (int i = 0; i < STARS; i++) {
        float light = 0.2f + 0.8f * powf(random_at(i, 0, 0), 3);
        glColor3f(light, light, 1.1f * light);
        glVertex2f(2 * random_at(i, 1, 0) - 1, 2 * random_at(i, 2, 0) - 1);
    }
    glEnd();
}

static void set_lights(void)
{
    glLightfv(GL_LIGHT0, GL_POSITION, (const float[]){0.05f, 0.55f, 0.8f, 0});
    glLightfv(GL_LIGHT1, GL_POSITION, (const float[]){-1, -0.2f, -0.4f, 0});
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (const float[]){0.2f, 0.35f, 0.7f, 1});
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glMaterialf(GL_FRONT, GL_SHININESS, 40);
    static const GLenum enabled[] = {GL_LIGHTING,   GL_LIGHT0,     GL_LIGHT1,   GL_COLOR_MATERIAL,
                                     GL_DEPTH_TEST, GL_TEXTURE_2D, GL_CULL_FACE};
    for (unsigned i = 0; i < sizeof enabled / sizeof *enabled; i++)
        glEnable(enabled[i]);
}

void demo_scene_draw(int width, int height)
{
    GLuint surface = make_texture(paint_surface, 2 * MAP_SIZE);
    GLuint rock = make_texture(paint_rock, MAP_SIZE), rings = make_texture(paint_rings, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_sky();
    set_lights();

    double top = 0.2, right = top * width / height;
    glMatrixMode(GL_PROJECTION);
    glFrustum(-right, right, -top, top, 1, 10);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0.03f, -6);
    glRotatef(12, 0, 0, 1);
    glRotatef(20, 1, 0, 0);
    glRotatef(55, 0, 1, 0);
    draw_layers(surface, rock);

    glRotatef(-90, 1, 0, 0);
    glBindTexture(GL_TEXTURE_2D, rings);
    set_material((struct color){1, 1, 1}, 0.1f, 0);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    draw_disc(1.95f, 0);
}

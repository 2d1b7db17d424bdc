/* The hash, the random numbers and the shapes of the scenes. */
#include "scene.h"

#include <math.h>

enum { BALL_STEPS = 6, BALL_VERTICES = 6 * BALL_STEPS * BALL_STEPS * 4, MAX_BYTES = 1 << 16 };

static uint64_t hash, random_state;
static int cell;
static bool has_raster_position;
static float ball[BALL_VERTICES][3], ball_colors[BALL_VERTICES][4];

void begin_scene(const struct scene *scene)
{
    has_raster_position = !scene->es_version;
    hash = 0xcbf29ce484222325;
    random_state = 1;
    cell = 0;
}

/* FNV-1a, and not util's hash, which is free to change. */
void record(const void *data, size_t size)
{
    for (const uint8_t *byte = data; size--; byte++)
        hash = (hash ^ *byte) * 0x100000001b3;
}

uint64_t scene_hash(void)
{
    return hash;
}

uint32_t random_bits(void)
{
    random_state = random_state * 6364136223846793005 + 1442695040888963407;
    return random_state >> 32;
}

float random_unit(void)
{
    return (float)(random_bits() >> 14) * 0x1p-18f;
}

float random_signed(void)
{
    return (float)((int32_t)random_bits() >> 13) * 0x1p-18f;
}

const uint8_t *random_bytes(size_t size)
{
    static uint8_t bytes[MAX_BYTES];
    if (size > sizeof bytes)
        fail("too many random bytes");
    for (size_t i = 0; i < size; i++)
        bytes[i] = random_bits() >> 24;
    return bytes;
}

const uint8_t *pattern(int width, int height)
{
    static uint8_t texels[MAX_BYTES];
    const uint8_t *noise = random_bytes((size_t)4 * width * height);
    for (int i = 0; i < width * height; i++) {
        int x = i % width, y = i / width;
        const int smooth[4] = {192 * x / width, 192 * y / height, (x ^ y) & 4 ? 192 : 0,
                               (x + y) & 8 ? 192 : 96};
        for (int c = 0; c < 4; c++)
            texels[4 * i + c] = smooth[c] + noise[4 * i + c] / 4;
    }
    return texels;
}

void next_cell(void)
{
    if (cell == COLUMNS * ROWS)
        fail("the scene has too many cells");
    int x = cell % COLUMNS * CELL, y = HEIGHT - (cell / COLUMNS + 1) * CELL;
    glViewport(x, y, CELL, CELL);
    if (has_raster_position)
        glWindowPos2i(x + 2, y + 2);
    cell++;
}

void use_perspective(void)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.4, 0.4, -0.4, 0.4, 1, 6);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -3);
    glRotatef(23, 1, 0.7f, 0.2f);
}

/* A cube's faces, blown up. Square roots and divisions are the same on every machine. */
void prepare_meshes(void)
{
    for (int i = 0; i < BALL_VERTICES; i++) {
        int corner = i % 4, quad = i / 4, face = quad / (BALL_STEPS * BALL_STEPS);
        int column = quad % BALL_STEPS + (corner == 1 || corner == 2);
        int row = quad / BALL_STEPS % BALL_STEPS + corner / 2;
        float side = face & 1 ? -1 : 1;
        float v[3] = {side, side * (2.0f * column / BALL_STEPS - 1), 2.0f * row / BALL_STEPS - 1};
        float length = sqrtf(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
        for (int c = 0; c < 3; c++) {
            ball[i][(face / 2 + c) % 3] = v[c] / length;
            ball_colors[i][(face / 2 + c) % 3] = 0.55f + 0.45f * v[c] / length;
        }
        ball_colors[i][3] = 0.75f;
    }
}

void draw_ball(void)
{
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glVertexPointer(3, GL_FLOAT, 0, ball);
    glNormalPointer(GL_FLOAT, 0, ball);
    glColorPointer(4, GL_FLOAT, 0, ball_colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    for (int unit = 0; unit < 2; unit++) {
        glClientActiveTexture(GL_TEXTURE0 + unit);
        glTexCoordPointer(3, GL_FLOAT, 0, ball);
        glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    }
    glDrawArrays(GL_QUADS, 0, BALL_VERTICES);
    glPopClientAttrib();
}

void draw_scatter(GLenum mode, int vertices, float spread)
{
    float center[3], v[12];
    glBegin(mode);
    for (int i = 0; i < vertices; i++) {
        for (int c = 0; c < 3 && i % 6 == 0; c++)
            center[c] = random_signed() * 0.75f;
        for (int c = 0; c < 12; c++)
            v[c] = c < 4 ? random_unit() : random_signed();
        glColor4fv(v);
        glNormal3f(v[4], v[5], 1);
        glTexCoord3fv(&v[6]);
        glMultiTexCoord2fv(GL_TEXTURE1, &v[7]);
        for (int c = 0; c < 3; c++)
            v[c] = center[c] + (float)(int)(random_bits() % 8191 - 4095) * 0x1p-12f * spread;
        glVertex3fv(v);
    }
    glEnd();
}

static void draw_quad(const float positions[4][4], const float coordinates[4][3], float scale)
{
    static const float colors[4][4] = {
        {1, 0.3f, 0.2f, 0.9f}, {0.3f, 1, 0.4f, 0.1f}, {0.4f, 0.5f, 1, 0.6f}, {1, 1, 0.7f, 1}};
    glNormal3f(0, 0, 1);
    glBegin(GL_TRIANGLE_FAN);
    for (int i = 0; i < 4; i++) {
        const float *c = coordinates[i];
        glColor4fv(colors[i]);
        glTexCoord3f(c[0] * scale, c[1] * scale, c[2] * scale);
        glMultiTexCoord3f(GL_TEXTURE1, c[1], c[0], c[2]);
        glVertex4fv(positions[i]);
    }
    glEnd();
}

void draw_square(void)
{
    static const float positions[4][4] = {
        {-0.95f, -0.95f, 0, 1}, {0.95f, -0.95f, 0, 1}, {0.95f, 0.95f, 0, 1}, {-0.95f, 0.95f, 0, 1}};
    static const float coordinates[4][3] = {{0, 0, 0}, {1, 0, 0.5f}, {1, 1, 1}, {0, 1, 0.5f}};
    draw_quad(positions, coordinates, 1);
}

void draw_floor(float scale)
{
    static const float positions[4][4] = {{-0.97f, -0.96f, -0.5f, 1},
                                          {0.98f, -0.9f, -0.5f, 1},
                                          {2.1f, 3.8f, 3, 4},
                                          {-2.3f, 3.6f, 3, 4}};
    static const float coordinates[4][3] = {
        {-0.25f, -0.375f, 0}, {0.625f, -0.25f, 0.25f}, {1.75f, 2.5f, 1.25f}, {-0.75f, 2.25f, 1}};
    draw_quad(positions, coordinates, scale);
}

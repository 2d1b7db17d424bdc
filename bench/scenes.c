/* Headless benchmark scenes for any OpenGL driver that has surfaceless EGL.
 *
 *   scenes NAME SECONDS [IMAGE.ppm [REPEATS AREA-FACTOR]]
 *
 * Prints the renderer and the mean milliseconds per frame. Every frame differs
 * from the last and is read back whole, as a headless user would read it.
 * IMAGE is frame 0, so that two drivers can be checked for the same picture.
 * Each frame draws the scene REPEATS times, in a picture AREA-FACTOR times as large.
 */
#define GL_GLEXT_PROTOTYPES
#include "headless.h"

#include <GL/gl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct scene {
    const char *name;
    void (*setup)(void);
    void (*draw)(int frame);
    int width, height;
};

static unsigned seed;
static int index_count;
static GLuint textures[8], multisampled;
static GLint time_uniform;

static float random01(void)
{
    seed = seed * 1664525u + 1013904223u;
    return (float)(seed >> 8) / (1 << 24);
}

static void perspective(void)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.8, 0.8, -0.45, 0.45, 1, 200);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_DEPTH_TEST);
}

static void lighting(void)
{
    static const float position[] = {2, 3, 4, 1}, white[] = {1, 1, 1, 1};
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glLightfv(GL_LIGHT0, GL_POSITION, position);
    glMaterialfv(GL_FRONT, GL_SPECULAR, white);
    glMaterialf(GL_FRONT, GL_SHININESS, 40);
}

/* Binds a new mipmapped texture of soft coloured waves with a round alpha. */
static GLuint wave_texture(int size, float frequency)
{
    unsigned char *texels = malloc((size_t)size * size * 4), *out = texels;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++) {
            float u = 6.2832f * x / size, v = 6.2832f * y / size;
            *out++ = 150 + 100 * sinf(u * frequency);
            *out++ = 150 + 100 * sinf(v * frequency);
            *out++ = 150 + 100 * sinf((u + v) * frequency);
            *out++ = 255 * sinf(u / 2) * sinf(v / 2);
        }
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    free(texels);
    return texture;
}

/* Points the vertex arrays at a torus of 2 * n * n triangles in buffer objects. */
static void torus(int n)
{
    size_t vertex_bytes = (size_t)(n + 1) * (n + 1) * 8 * sizeof(float);
    float *vertices = malloc(vertex_bytes), *v = vertices;
    index_count = 6 * n * n;
    unsigned *indices = malloc(index_count * sizeof *indices), *out = indices;
    for (int i = 0; i <= n; i++)
        for (int j = 0; j <= n; j++, v += 8) {
            float a = 6.2832f * i / n, b = 6.2832f * j / n, ring = 1 + 0.45f * cosf(b);
            memcpy(v,
                   (float[]){4.0f * i / n, 2.0f * j / n, cosf(a) * cosf(b), sinf(a) * cosf(b),
                             sinf(b), ring * cosf(a), ring * sinf(a), 0.45f * sinf(b)},
                   8 * sizeof *v);
            if (i < n && j < n) {
                unsigned k = i * (n + 1) + j;
                memcpy(out, (unsigned[]){k, k + n + 1, k + 1, k + 1, k + n + 1, k + n + 2},
                       6 * sizeof *out);
                out += 6;
            }
        }
    GLuint buffers[2];
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, vertex_bytes, vertices, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, index_count * sizeof *indices, indices, GL_STATIC_DRAW);
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, NULL);
    free(vertices);
    free(indices);
}

static void draw_torus(int frame, float x, float y, float z)
{
    glLoadIdentity();
    glTranslatef(x, y, z);
    glRotatef(50 + 3.0f * frame + 40 * x, 1, 0.3f, 0);
    glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}

static void lit_tori(int n)
{
    perspective();
    lighting();
    torus(n);
    glEnable(GL_CULL_FACE);
    glColor3f(0.9f, 0.5f, 0.2f);
}

/* mesh: half a million tiny lit triangles, cut by two clip planes. */
static void mesh_setup(void)
{
    lit_tori(500);
    glClipPlane(GL_CLIP_PLANE0, (double[]){-1, -1, 0, 1.2});
    glClipPlane(GL_CLIP_PLANE1, (double[]){1, 0, 0, 1.2});
    glEnable(GL_CLIP_PLANE0);
    glEnable(GL_CLIP_PLANE1);
}

static void mesh_draw(int frame)
{
    draw_torus(frame, 0, 0, -3.4f);
}

/* overdraw, msaa, shader: 48 overlapping tori in no particular depth order. */
static void overdraw_setup(void)
{
    lit_tori(24);
}

static void overdraw_draw(int frame)
{
    seed = 1;
    for (int i = 0; i < 48; i++) {
        float x = 6 * random01() - 3, y = 3 * random01() - 1.5f, z = -3.5f - 3 * random01();
        glColor3f(0.5f + x / 6, 0.5f + y / 3, 0.6f);
        draw_torus(frame, x, y, z);
    }
}

static void attach_multisampled(GLenum attachment, GLenum format)
{
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, format, 1280, 720);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

static void msaa_setup(void)
{
    lit_tori(24);
    glGenFramebuffers(1, &multisampled);
    glBindFramebuffer(GL_FRAMEBUFFER, multisampled);
    attach_multisampled(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach_multisampled(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
}

static void msaa_draw(int frame)
{
    overdraw_draw(frame);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, multisampled);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 1280, 720, 0, 0, 1280, 720, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, multisampled);
}

static void attach_shader(GLuint program, GLenum stage, const char *source)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

/* Four per-pixel lights and a texture; `variant` makes the source unique. */
static void use_lighting_program(int variant)
{
    char fragment[1024];
    snprintf(fragment, sizeof fragment,
             "#version 120\n"
             "uniform sampler2D image; uniform float time; varying vec3 normal, eye;\n"
             "void main() {\n"
             "  vec3 n = normalize(normal), v = normalize(-eye), sum = vec3(0.1);\n"
             "  vec3 albedo = texture2D(image, gl_TexCoord[0].st).rgb * gl_Color.rgb;\n"
             "  for (int i = 0; i < 4; i++) {\n"
             "    float angle = time + 1.57 * float(i);\n"
             "    vec3 l = normalize(vec3(5.0 * cos(angle), 5.0 * sin(angle), 0.0) - eye);\n"
             "    float diffuse = dot(n, l);\n"
             "    if (diffuse > 0.0)\n"
             "      sum += 0.4 * (albedo * diffuse +\n"
             "                    pow(max(dot(n, normalize(l + v)), 0.0), %d.0));\n"
             "  }\n"
             "  gl_FragColor = vec4(sum, 1.0);\n"
             "}\n",
             30 + variant);
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER,
                  "#version 120\n"
                  "varying vec3 normal, eye;\n"
                  "void main() {\n"
                  "  normal = gl_NormalMatrix * gl_Normal;\n"
                  "  eye = (gl_ModelViewMatrix * gl_Vertex).xyz;\n"
                  "  gl_FrontColor = gl_Color;\n"
                  "  gl_TexCoord[0] = gl_MultiTexCoord0;\n"
                  "  gl_Position = ftransform();\n"
                  "}\n");
    attach_shader(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    glUseProgram(program);
    time_uniform = glGetUniformLocation(program, "time");
}

static void shader_setup(void)
{
    lit_tori(24);
    wave_texture(512, 4);
    use_lighting_program(0);
}

static void shader_draw(int frame)
{
    glUniform1f(time_uniform, 0.1f * frame);
    overdraw_draw(frame);
}

/* draws: 4000 small objects, with a texture change before each. */
static void draws_setup(void)
{
    lit_tori(4);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < 8; i++)
        textures[i] = wave_texture(64, 1 + i);
}

static void draws_draw(int frame)
{
    for (int i = 0; i < 4000; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i % 8]);
        draw_torus(frame, 2.5f * (i % 80 - 40), 2.3f * (floorf(i / 80.0f) - 25), -130);
    }
}

/* lines: a wireframe of 80,000 triangles. */
static void lines_setup(void)
{
    lit_tori(200);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

/* immediate: a waving sheet of 80,000 triangles between glBegin and glEnd. */
static void immediate_setup(void)
{
    perspective();
    lighting();
    glTranslatef(0, 0, -3);
    glRotatef(-50, 1, 0, 0);
}

static void immediate_draw(int frame)
{
    float wave[201];
    for (int i = 0; i <= 200; i++)
        wave[i] = sinf(0.1f * (i + frame));
    for (int y = 0; y < 200; y++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int x = 0; x <= 200; x++)
            for (int row = y + 1; row >= y; row--) {
                glColor3f(x / 200.0f, row / 200.0f, 0.7f);
                glNormal3f(0.3f * wave[x], 0.3f * wave[row], 0.9f);
                glVertex3f(x / 50.0f - 2, row / 70.0f - 1.4f, 0.1f * wave[x] * wave[row]);
            }
        glEnd();
    }
}

static void textured_quad(float x, float y, float size, float repeats)
{
    static const float corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < 4; i++) {
        glTexCoord2f(repeats * corners[i][0], repeats * corners[i][1]);
        glMultiTexCoord2f(GL_TEXTURE1, 3 * corners[i][0], 3 * corners[i][1]);
        glVertex2f(x + size * corners[i][0], y + size * corners[i][1]);
    }
}

/* tunnel: four long walls with two trilinear textures and fog. */
static void tunnel_setup(void)
{
    perspective();
    glEnable(GL_FOG);
    glFogf(GL_FOG_DENSITY, 0.03f);
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glEnable(GL_TEXTURE_2D);
        wave_texture(1024, 3 + 8 * unit);
    }
}

static void tunnel_draw(int frame)
{
    for (int wall = 0; wall < 4; wall++) {
        glLoadIdentity();
        glRotatef(20 + frame + 90 * wall, 0, 0, 1);
        glTranslatef(0, -2, 0);
        glRotatef(-90, 1, 0, 0);
        glBegin(GL_QUADS);
        textured_quad(-60, 0, 120, 24);
        glEnd();
    }
}

/* sprites: 5000 blended bilinear particles. */
static void sprites_setup(void)
{
    wave_texture(64, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glOrtho(0, 1280, 0, 720, -1, 1);
}

static void sprites_draw(int frame)
{
    seed = frame;
    glBegin(GL_QUADS);
    for (int i = 0; i < 5000; i++) {
        float x = 1280 * random01(), y = 720 * random01(), size = 16 + 48 * random01();
        glColor4f(x / 1280, y / 720, 0.8f, 0.7f);
        textured_quad(x - 20, y - 20, size, 1);
    }
    glEnd();
}

/* start, start-glsl: one small picture from 16 pipelines, as a test suite would draw. */
static void start_setup(void)
{
    lit_tori(24);
    wave_texture(64, 2);
    glFogf(GL_FOG_DENSITY, 0.05f);
    glBlendFunc(GL_ONE, GL_ONE);
}

static void start_draw(int frame)
{
    static const GLenum switches[] = {GL_LIGHTING, GL_TEXTURE_2D, GL_FOG, GL_BLEND};
    for (int i = 0; i < 16; i++) {
        for (int bit = 0; bit < 4; bit++)
            (i >> bit & 1 ? glEnable : glDisable)(switches[bit]);
        draw_torus(frame, 3.0f * (i % 4) - 4.5f, 2 * (i >> 2) - 3, -9);
    }
}

static void start_glsl_draw(int frame)
{
    for (int i = 0; i < 16; i++) {
        use_lighting_program(i);
        draw_torus(frame, 3.0f * (i % 4) - 4.5f, 2 * (i >> 2) - 3, -9);
    }
}

/* robot: a small camera picture with its depth, as simulators draw by the thousand. */
enum { CAMERA_SIZE = 256 };

static void robot_setup(void)
{
    lit_tori(12);
    wave_texture(256, 4);
}

static void robot_draw(int frame)
{
    static float depths[CAMERA_SIZE * CAMERA_SIZE];
    glEnable(GL_TEXTURE_2D);
    glLoadIdentity();
    glTranslatef(0, -1.5f, 0);
    glRotatef(-90, 1, 0, 0);
    glNormal3f(0, 0, 1);
    glBegin(GL_QUADS);
    textured_quad(-20, 0, 40, 8);
    glEnd();
    glDisable(GL_TEXTURE_2D);
    for (int link = 0; link < 12; link++)
        draw_torus(frame, link - 5.5f, sinf(link + 0.1f * frame), -10);
    glReadPixels(0, 0, CAMERA_SIZE, CAMERA_SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
}

static const struct scene scenes[] = {
    {"mesh", mesh_setup, mesh_draw, 1280, 720},
    {"overdraw", overdraw_setup, overdraw_draw, 1280, 720},
    {"draws", draws_setup, draws_draw, 1280, 720},
    {"lines", lines_setup, mesh_draw, 1280, 720},
    {"immediate", immediate_setup, immediate_draw, 1280, 720},
    {"tunnel", tunnel_setup, tunnel_draw, 1280, 720},
    {"sprites", sprites_setup, sprites_draw, 1280, 720},
    {"shader", shader_setup, shader_draw, 1280, 720},
    {"msaa", msaa_setup, msaa_draw, 1280, 720},
    {"robot", robot_setup, robot_draw, CAMERA_SIZE, CAMERA_SIZE},
    {"start", start_setup, start_draw, 320, 180},
    {"start-glsl", start_setup, start_glsl_draw, 320, 180},
};

static int repeats = 1;

static void render(const struct scene *scene, int frame, unsigned char *pixels)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < repeats; i++)
        scene->draw(frame + i);
    glReadPixels(0, 0, scene->width, scene->height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static int write_ppm(const char *path, const unsigned char *pixels, int width, int height)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return 0;
    fprintf(file, "P6\n%d %d\n255\n", width, height);
    for (int y = height - 1; y >= 0; y--)
        for (int x = 0; x < width; x++)
            fwrite(pixels + 4 * (y * width + x), 1, 3, file);
    return fclose(file) == 0;
}

static int fail(const char *message)
{
    fprintf(stderr, "scenes: %s\n", message);
    return 1;
}

int main(int argc, char **argv)
{
    const struct scene *scene = NULL;
    for (size_t i = 0; argc > 2 && i < sizeof scenes / sizeof *scenes; i++)
        if (strcmp(argv[1], scenes[i].name) == 0)
            scene = &scenes[i];
    if (!scene)
        return fail("usage: scenes NAME SECONDS [IMAGE.ppm [REPEATS AREA-FACTOR]]");
    struct scene scaled = *scene;
    if (argc > 5) {
        repeats = atoi(argv[4]);
        scaled.width *= sqrt(atof(argv[5]));
        scaled.height *= sqrt(atof(argv[5]));
        scene = &scaled;
    }
    if (!make_context(scene->width, scene->height, NULL))
        return fail("no surfaceless EGL context");

    unsigned char *pixels = malloc((size_t)scene->width * scene->height * 4);
    scene->setup();
    render(scene, 0, pixels);
    if (argc > 3 && !write_ppm(argv[3], pixels, scene->width, scene->height))
        return fail("cannot write the image");

    /* The first quarter of the time is warm-up. */
    double seconds = atof(argv[2]), start = now();
    for (int frame = 1; now() - start < seconds / 4; frame++)
        render(scene, frame, pixels);
    int frames = 0;
    for (start = now(); now() - start < seconds * 3 / 4; frames++)
        render(scene, frames * 7 % 120, pixels);
    printf("%s\t%.4f\n", glGetString(GL_RENDERER), frames ? 1e3 * (now() - start) / frames : 0);
    free(pixels);
    return glGetError() == GL_NO_ERROR ? 0 : fail("GL error");
}

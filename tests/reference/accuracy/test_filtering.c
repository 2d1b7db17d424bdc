/* Texture filtering and the level of detail: OpenGL 3.3 (compatibility), sections 3.9.10 to 3.9.12
 * and 3.9.18. */
#include "accuracy.h"

enum { LEVELS = 3, MAX_TEXELS = 20 * 12 * 6 };

/* The texture under test, as the formulas see it. */
static struct {
    int axes, size[3];
    GLenum wrap;
    bool linear;
    texel levels[LEVELS][MAX_TEXELS];
} image;

static const texel border = {0.2f, 0.4f, 0.6f, 0.8f};
static texel inputs[PIXELS];

static int level_size(int level, int axis)
{
    return axis < image.axes && image.size[axis] >> level ? image.size[axis] >> level : 1;
}

/* Multiples of 1/255 are exact in every format here. */
static void make_image(GLenum target, GLenum format, GLenum wrap, bool linear)
{
    static uint8_t bytes[MAX_TEXELS][4];
    image.axes = target == GL_TEXTURE_3D ? 3 : 2;
    image.size[0] = 20, image.size[1] = 12, image.size[2] = 6;
    image.wrap = wrap;
    image.linear = linear;
    glBindTexture(target, 0);
    for (int level = 0; level < LEVELS; level++) {
        int width = level_size(level, 0), height = level_size(level, 1),
            depth = level_size(level, 2);
        for (int i = 0; i < width * height * depth; i++)
            for (int c = 0; c < 4; c++) {
                double value = (bytes[i][c] = (uint8_t)random_between(0, 256)) / 255.0;
                image.levels[level][i][c] =
                    (float)(format == GL_SRGB8_ALPHA8 && c < 3 ? decode_srgb(value) : value);
            }
        if (image.axes == 3)
            glTexImage3D(target, level, format, width, height, depth, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                         bytes);
        else
            glTexImage2D(target, level, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    }
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, LEVELS - 1);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, linear ? GL_LINEAR : GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER,
                    linear ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, wrap);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, wrap);
    glTexParameteri(target, GL_TEXTURE_WRAP_R, wrap);
    glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, border);
}

/* Table 3.24. -1 stands for the border. */
static int wrap_index(int index, int size)
{
    int period = (index % (2 * size) + 2 * size) % (2 * size);
    switch (image.wrap) {
    case GL_REPEAT:
        return period % size;
    case GL_MIRRORED_REPEAT:
        return period < size ? period : 2 * size - 1 - period;
    case GL_CLAMP_TO_EDGE:
        return index < 0 ? 0 : index < size ? index : size - 1;
    default:
        return index >= 0 && index < size ? index : -1;
    }
}

static double filter_level(int level, const float *coordinates, int channel)
{
    double sum = 0;
    for (int tap = 0; tap < (image.linear ? 1 << image.axes : 1); tap++) {
        double weight = 1;
        int address = 0;
        bool outside = false;
        for (int axis = image.axes - 1; axis >= 0; axis--) {
            int size = level_size(level, axis), second = tap >> axis & 1;
            double s =
                image.wrap == GL_CLAMP ? fmin(fmax(coordinates[axis], 0), 1) : coordinates[axis];
            double u = s * size - (image.linear ? 0.5 : 0);
            int index = wrap_index((int)floor(u) + second, size);
            if (image.linear)
                weight *= second ? u - floor(u) : 1 - (u - floor(u));
            outside |= index < 0;
            address = address * size + index;
        }
        sum += weight * (outside ? border[channel] : image.levels[level][address][channel]);
    }
    return sum;
}

static double filter(const texel input, int channel)
{
    double lod = fmin(fmax(input[3], 0), LEVELS - 1);
    if (!image.linear)
        return filter_level((int)ceil(lod + 0.5) - 1, input, channel);
    int fine = (int)fmin(floor(lod), LEVELS - 2);
    return (fine + 1 - lod) * filter_level(fine, input, channel) +
           (lod - fine) * filter_level(fine + 1, input, channel);
}

/* Coordinates are odd multiples of 2^-12, and so never on the line between two texels. */
static double worst_filtered(GLenum target, GLenum format, GLenum wrap, bool linear)
{
    make_image(target, format, wrap, linear);
    for (int i = 0; i < PIXELS; i++)
        for (int c = 0; c < 4; c++)
            inputs[i][c] = (float)(c < 3 ? (2 * floor(2048 * random_between(-1.5, 2.5)) + 1) / 4096
                                         : random_between(-0.5, LEVELS));
    set_inputs(inputs);
    glRecti(-1, -1, 1, 1);
    const texel *pixels = read_floats();
    double worst = 0;
    for (int i = 0; i < PIXELS; i++)
        worst = worse(worst, pixels[i][i % 4] - filter(inputs[i], i % 4));
    return worst;
}

static double worst_of_format(GLenum format, bool linear)
{
    static const GLenum wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE,
                                   GL_CLAMP_TO_BORDER, GL_CLAMP};
    double worst = 0;
    for (int volume = 0; volume < 2; volume++) {
        use_expression(volume ? "sampler3D" : "sampler2D",
                       volume ? "textureLod(image, INPUT.xyz, INPUT.w)"
                              : "textureLod(image, INPUT.xy, INPUT.w)");
        /* An sRGB border is rounded like a texel, and nearest GL_CLAMP is GL_CLAMP_TO_EDGE. */
        size_t count = format == GL_SRGB8_ALPHA8 ? 3 : LENGTH(wraps) - !linear;
        for (size_t i = 0; i < count; i++)
            worst = worse(worst, worst_filtered(volume ? GL_TEXTURE_3D : GL_TEXTURE_2D, format,
                                                wraps[i], linear));
    }
    return worst;
}

static void filters_follow_the_formulas(void **state)
{
    draw_to_texture(GL_RGBA32F, 0);
    check_bound("nearest RGBA8", worst_of_format(GL_RGBA8, false), 2e-7);
    check_bound("trilinear RGBA8, steps of 1/255", 255 * worst_of_format(GL_RGBA8, true), 0.04);
    check_bound("trilinear SRGB8_ALPHA8", worst_of_format(GL_SRGB8_ALPHA8, true), 3e-5);
    check_bound("trilinear RGBA16", worst_of_format(GL_RGBA16, true), 1e-6);
    check_bound("trilinear RGBA32F", worst_of_format(GL_RGBA32F, true), 1e-6);
}

/* Each texel holds its face and its own centre, so filtering gives back the coordinates. */
static void cube_maps_follow_table_3_23(void **state)
{
    enum { SIDE = 8 };
    /* For each face: the axis and sign of sc, and of tc. */
    static const int table[6][4] = {{2, -1, 1, -1}, {2, 1, 1, -1}, {0, 1, 2, 1},
                                    {0, 1, 2, -1},  {0, 1, 1, -1}, {0, -1, 1, -1}};
    draw_to_texture(GL_RGBA32F, 0);
    for (int face = 0; face < 6; face++) {
        float texels[SIDE][SIDE][3];
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++)
                for (int c = 0; c < 3; c++)
                    texels[y][x][c] = c == 2 ? (float)face : ((float)(c ? y : x) + 0.5f) / SIDE;
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB32F, SIDE, SIDE, 0, GL_RGB,
                     GL_FLOAT, texels);
    }
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    for (int i = 0; i < 4 * PIXELS; i++)
        inputs[i / 4][i % 4] = (float)random_between(-3, 3);
    set_inputs(inputs);
    use_expression("samplerCube", "texture(image, INPUT.xyz)");
    glRecti(-1, -1, 1, 1);
    const texel *pixels = read_floats();
    double worst = 0;
    for (int i = 0; i < PIXELS; i++) {
        const float *r = inputs[i];
        int major = fabsf(r[1]) > fabsf(r[0]);
        major = fabsf(r[2]) > fabsf(r[major]) ? 2 : major;
        int face = 2 * major + (r[major] < 0);
        worst = worse(worst, (double)pixels[i][2] - face);
        for (size_t c = 0; c < 2; c++) {
            const int *rule = &table[face][2 * c];
            double s = (rule[1] * (double)r[rule[0]] / fabsf(r[major]) + 1) / 2;
            worst = worse(worst, pixels[i][c] - fmin(fmax(s, 0.5 / SIDE), 1 - 0.5 / SIDE));
        }
    }
    check_bound("cube-map coordinate", worst, 1e-6);
}

enum { LADDER_WIDTH = 256, LADDER_HEIGHT = 64, LADDER_LEVELS = 9 };

/* Each level holds its number, so a lookup gives the level of detail. */
static void make_ladder(void)
{
    static float texels[LADDER_WIDTH * LADDER_HEIGHT];
    glBindTexture(GL_TEXTURE_2D, 0);
    for (int level = 0; level < LADDER_LEVELS; level++) {
        for (size_t i = 0; i < LENGTH(texels); i++)
            texels[i] = (float)level;
        glTexImage2D(GL_TEXTURE_2D, level, GL_R32F, LADDER_WIDTH >> level,
                     LADDER_HEIGHT >> level ? LADDER_HEIGHT >> level : 1, 0, GL_RED, GL_FLOAT,
                     texels);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

/* Section 3.9.11, without the approximation that it allows. */
static double ideal_lod(double dsdx, double dtdx, double dsdy, double dtdy)
{
    double rho = fmax(hypot(dsdx * LADDER_WIDTH, dtdx * LADDER_HEIGHT),
                      hypot(dsdy * LADDER_WIDTH, dtdy * LADDER_HEIGHT));
    return fmin(fmax(log2(rho), 0), LADDER_LEVELS - 1);
}

static void the_level_of_detail_uses_the_ideal_scale_factor(void **state)
{
    draw_to_texture(GL_RGBA32F, 0);
    make_ladder();
    for (int i = 0; i < PIXELS; i++) {
        double reach = exp2(random_between(-9, 1));
        for (int c = 0; c < 4; c++)
            inputs[i][c] = (float)random_between(-reach, reach);
    }
    set_inputs(inputs);
    use_expression("sampler2D", "vec4(textureGrad(image, vec2(0), INPUT.xy, INPUT.zw).r, "
                                "texture(image, INPUT.xy).r, 0, 0)");
    glRecti(-1, -1, 1, 1);
    const texel *pixels = read_floats();
    double given = 0, derived = 0;
    for (int i = 0; i < PIXELS; i++) {
        const float *g = inputs[i];
        int corner = (i / SIZE & ~1) * SIZE + (i % SIZE & ~1);
        const float *a = inputs[corner], *right = inputs[corner + 1],
                    *above = inputs[corner + SIZE];
        given = worse(given, pixels[i][0] - ideal_lod(g[0], g[1], g[2], g[3]));
        derived = worse(derived, pixels[i][1] - ideal_lod(right[0] - a[0], right[1] - a[1],
                                                          above[0] - a[0], above[1] - a[1]));
    }
    check_bound("level of detail from textureGrad, levels", given, 1.0 / 1500);
    check_bound("level of detail from a quad, levels", derived, 1.0 / 1500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ACCURACY_TEST(filters_follow_the_formulas),
        ACCURACY_TEST(cube_maps_follow_table_3_23),
        ACCURACY_TEST(the_level_of_detail_uses_the_ideal_scale_factor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

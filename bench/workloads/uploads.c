/* Texels on their way in: whole images in each format, parts of an atlas, and mipmaps.
 * `size` is an image's side. A lone image's area grows with the scale. */
#include "workload.h"

enum { ATLAS = 1024, LAYER = 128 };

static void *pixels;
static int side;

static size_t image_bytes(void)
{
    return (size_t)side * side * pattern->pixels.bytes;
}

static void setup_image(void)
{
    side = scaled_side(pattern->size);
    pixels = make_pixels(pattern->pixels.type, image_bytes());
    make_texture(pattern->pixels, side, pixels);
}

static void update(int x, int y, int size, const void *texels)
{
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, size, size, pattern->pixels.format,
                    pattern->pixels.type, texels);
}

static void replace(int frame)
{
    update(0, 0, side, varied(pixels, frame));
    show_texture(0, 0);
}

static void specify_level(int level, const void *texels)
{
    const struct pixel_format *format = &pattern->pixels;
    glTexImage2D(GL_TEXTURE_2D, level, (GLint)format->internal, side >> level, side >> level, 0,
                 format->format, format->type, texels);
}

static void respecify(int frame)
{
    specify_level(0, varied(pixels, frame));
    show_texture(0, 0);
}

static void setup_unpack_buffer(void)
{
    setup_image();
    make_buffer(GL_PIXEL_UNPACK_BUFFER, image_bytes(), NULL, GL_STREAM_DRAW);
}

static void replace_from_buffer(int frame)
{
    glBufferData(GL_PIXEL_UNPACK_BUFFER, (GLsizeiptr)image_bytes(), NULL, GL_STREAM_DRAW);
    memcpy(glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_WRITE_ONLY), varied(pixels, frame),
           image_bytes());
    glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
    update(0, 0, side, NULL);
    show_texture(0, 0);
}

/* Frames of an emulator or a video, each of which is drawn over the whole window. */
static void setup_video(void)
{
    side = pattern->size;
    pixels = make_pixels(pattern->pixels.type, image_bytes());
    make_texture(pattern->pixels.format ? pattern->pixels : BYTE_COLORS, side, NULL);
    use_program("uniform sampler2D image;", "0.0", "texture(image, gl_FragCoord.xy / 512.0)");
}

static void play(int frame)
{
    for (int i = 0; i < count; i++) {
        update(0, 0, side, varied(pixels, frame + i));
        glRectf(-1, -1, 1, 1);
    }
}

static void setup_blocks(void)
{
    setup_video();
    for (size_t i = 0; i < image_bytes() / sizeof(unsigned); i++)
        ((unsigned *)pixels)[i] = hash(i);
}

static void play_blocks(int frame)
{
    for (int i = 0; i < count; i++) {
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, pattern->pixels.internal, side, side, 0,
                               (GLsizei)(image_bytes() / 16), varied(pixels, frame + i));
        glRectf(-1, -1, 1, 1);
    }
}

/* A level's assets, of which only a small one comes into view. */
static void load_blocks(int frame)
{
    for (int i = 0; i <= count; i++) {
        GLuint texture;
        int size = i < count ? side : 64;
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, pattern->pixels.internal, size, size, 0,
                               size * size, varied(pixels, frame + i));
        if (i == count)
            glRectf(-1, -1, -0.75f, -0.75f);
        glDeleteTextures(1, &texture);
    }
}

/* Encoders agree only on a picture that is smooth in both directions. */
static void setup_gradient(void)
{
    setup_image();
    uint8_t *texel = pixels;
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++, texel += 4)
            memcpy(texel, (uint8_t[]){x * 255 / side, y * 255 / side, 99, y * 255 / side}, 4);
}

static void encode(int frame)
{
    specify_level(0, pixels);
    show_texture(frame, 0);
}

static void setup_atlas(void)
{
    side = ATLAS;
    pixels = make_pixels(pattern->pixels.type, image_bytes());
    make_texture(pattern->pixels, side, pixels);
    use_textured_program();
    bind_static_quads();
}

static void update_entry(int frame, int i)
{
    int across = ATLAS / pattern->size, entry = (int)(hash(frame * count + i) % (across * across));
    update(entry % across * pattern->size, entry / across * pattern->size, pattern->size,
           varied(pixels, i));
}

static void fill_atlas(int frame)
{
    for (int i = 0; i < count; i++)
        update_entry(frame, i);
    show_texture(0, 0);
}

static void update_and_draw(int frame)
{
    for (int i = 0; i < count; i++) {
        update_entry(frame, i);
        draw_cell(cell_of(frame, i));
    }
    show_texture(63, 0);
}

static void update_rows(int frame)
{
    for (int i = 0; i < count; i++)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, i % ATLAS, ATLAS, 1, pattern->pixels.format,
                        pattern->pixels.type, varied(pixels, frame + i));
    show_texture(0, 0);
}

static void setup_layers(void)
{
    pixels = make_pixels(GL_UNSIGNED_BYTE, sizeof(uint32_t[LAYER][LAYER]));
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, LAYER, LAYER, count, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    hold(sizeof(uint32_t[LAYER][LAYER]) * count);
    use_program("uniform sampler2DArray image;", "0.0", "texture(image, vec3(uv, 0))");
    bind_static_quads();
}

static void update_layers(int frame)
{
    for (int i = 0; i < count; i++) {
        glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, i, LAYER, LAYER, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                        varied(pixels, frame + i));
        draw_cell(cell_of(frame, i));
    }
}

static void setup_mipmaps(void)
{
    setup_image();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

static void generate(int frame)
{
    update(0, 0, 64, varied(pixels, frame));
    glGenerateMipmap(GL_TEXTURE_2D);
    show_texture(0, 2);
}

static void setup_loading(void)
{
    side = pattern->size;
    pixels = make_pixels(pattern->pixels.type, image_bytes());
}

static void load_textures(int frame, bool generated)
{
    for (int i = 0; i < count; i++) {
        GLuint texture;
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D, texture);
        for (int level = 0; side >> level && !(generated && level); level++)
            specify_level(level, varied(pixels, frame + i + level));
        if (generated)
            glGenerateMipmap(GL_TEXTURE_2D);
        show_texture(i, 1);
        glDeleteTextures(1, &texture);
    }
}

static void load_levels(int frame)
{
    load_textures(frame, false);
}

static void load_and_generate(int frame)
{
    load_textures(frame, true);
}

#define ROW(name, setup, frame, count, size, internal, format, type, bytes) \
    {                                                                       \
        name, setup, frame, count, size,                                    \
        {                                                                   \
            GL_##internal, GL_##format, GL_##type, bytes                    \
        }                                                                   \
    }
#define IMAGE(name, ...) ROW("upload/" name, setup_image, replace, 1, 512, __VA_ARGS__)
#define VIDEO(name, ...) ROW("video/" name, setup_video, play, 1, 1024, __VA_ARGS__)
#define BLOCKS(name, internal, bytes) \
    ROW("compressed/" name, setup_blocks, play_blocks, 1, 1024, internal, NONE, NONE, bytes)
#define MIPMAPS(name, ...) ROW("mipmap/" name, setup_mipmaps, generate, 1, 512, __VA_ARGS__)

const struct pattern upload_patterns[] = {
    IMAGE("rgba", RGBA8, RGBA, UNSIGNED_BYTE, 4),
    IMAGE("bgra", RGBA8, BGRA, UNSIGNED_INT_8_8_8_8_REV, 4),
    IMAGE("rgb", RGB8, RGB, UNSIGNED_BYTE, 3),
    IMAGE("red", R8, RED, UNSIGNED_BYTE, 1),
    VIDEO("luminance", LUMINANCE, LUMINANCE, UNSIGNED_BYTE, 1),
    VIDEO("luminance-alpha", LUMINANCE_ALPHA, LUMINANCE_ALPHA, UNSIGNED_BYTE, 2),
    VIDEO("rgba", RGBA8, RGBA, UNSIGNED_BYTE, 4),
    VIDEO("565", RGB, RGB, UNSIGNED_SHORT_5_6_5, 2),
    IMAGE("red16", R16, RED, UNSIGNED_SHORT, 2),
    IMAGE("half", RGBA16F, RGBA, HALF_FLOAT, 8),
    IMAGE("float-to-half", RGBA16F, RGBA, FLOAT, 16),
    IMAGE("float-to-bytes", RGBA8, RGBA, FLOAT, 16),
    IMAGE("rgb-float", RGB32F, RGB, FLOAT, 12),
    IMAGE("depth", DEPTH_COMPONENT24, DEPTH_COMPONENT, FLOAT, 4),
    ROW("upload/respecify", setup_image, respecify, 1, 512, RGBA, RGBA, UNSIGNED_BYTE, 4),
    ROW("upload/buffer", setup_unpack_buffer, replace_from_buffer, 1, 512, RGBA8, RGBA,
        UNSIGNED_BYTE, 4),
    {"upload/layers", setup_layers, update_layers, .count = 20},
    BLOCKS("dxt1", COMPRESSED_RGB_S3TC_DXT1_EXT, 8),
    BLOCKS("dxt5", COMPRESSED_RGBA_S3TC_DXT5_EXT, 16),
    BLOCKS("rgtc2", COMPRESSED_RG_RGTC2, 16),
    ROW("compressed/etc2", setup_blocks, play_blocks, 1, 512, COMPRESSED_RGBA8_ETC2_EAC, NONE, NONE,
        16),
    ROW("compressed/load", setup_blocks, load_blocks, 8, 1024, COMPRESSED_RGBA_S3TC_DXT5_EXT, NONE,
        NONE, 16),
    ROW("compressed/encode", setup_gradient, encode, 1, 256, COMPRESSED_RGBA_S3TC_DXT5_EXT, RGBA,
        UNSIGNED_BYTE, 4),
    ROW("atlas/fill", setup_atlas, fill_atlas, 1000, 16, R8, RED, UNSIGNED_BYTE, 1),
    ROW("atlas/glyphs", setup_atlas, update_and_draw, 100, 16, R8, RED, UNSIGNED_BYTE, 1),
    ROW("atlas/lightmaps", setup_atlas, update_and_draw, 50, 64, RGBA8, RGB, UNSIGNED_BYTE, 3),
    ROW("atlas/rows", setup_atlas, update_rows, 1000, 1, RGBA8, BGRA, UNSIGNED_BYTE, 4),
    MIPMAPS("rgba", RGBA8, RGBA, UNSIGNED_BYTE, 4),
    MIPMAPS("srgb", SRGB8_ALPHA8, RGBA, UNSIGNED_BYTE, 4),
    MIPMAPS("half", RGBA16F, RGBA, HALF_FLOAT, 8),
    MIPMAPS("red", R8, RED, UNSIGNED_BYTE, 1),
    ROW("mipmap/load-levels", setup_loading, load_levels, 20, 128, RGBA8, RGBA, UNSIGNED_BYTE, 4),
    ROW("mipmap/load-generate", setup_loading, load_and_generate, 10, 128, RGB8, RGB, UNSIGNED_BYTE,
        3),
    {0},
};

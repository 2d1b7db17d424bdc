/* From one image to another. A whole image's area grows with the scale; `size` is its usual side.
 */
#include "workload.h"

static GLuint source, destination;
static int side;

static void setup_images(void)
{
    side = scaled_side(pattern->size);
    source = make_target(pattern->pixels, side, true, NULL);
    glEnable(GL_DEPTH_TEST);
    draw_backdrop(1);
    glDisable(GL_DEPTH_TEST);
    destination = make_target(BYTE_COLORS, side, true, NULL);
    setup_plain_quads();
}

static void setup_multisampled(void)
{
    GLuint samples;
    setup_images();
    glGenRenderbuffers(1, &samples);
    glBindRenderbuffer(GL_RENDERBUFFER, samples);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, side, side);
    hold((size_t)side * side * 16);
    glGenFramebuffers(1, &source);
    bind_target(source, side);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, samples);
    draw_backdrop(1);
}

static void change_source(int frame)
{
    bind_target(source, side);
    glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 0), 6 * CELLS_ACROSS);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, destination);
}

static void show_destination(void)
{
    bind_target(0, WINDOW);
    show_texture(0, 0);
}

static void blit(int frame)
{
    change_source(frame);
    glBlitFramebuffer(0, 0, side, side, 0, 0, side, side, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    show_destination();
}

static void resolve(int frame)
{
    bind_target(source, side);
    draw_backdrop(frame);
    blit(frame);
}

static void blit_flipped(int frame)
{
    change_source(frame);
    glBlitFramebuffer(0, 0, side, side, 0, side, side, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    show_destination();
}

static void blit_scaled(int frame)
{
    change_source(frame);
    glBlitFramebuffer(0, 0, side * 2 / 3, side * 2 / 3, 0, 0, side, side, GL_COLOR_BUFFER_BIT,
                      GL_LINEAR);
    show_destination();
}

static void blit_depth(int frame)
{
    float row[64];
    change_source(frame);
    glBlitFramebuffer(0, 0, side, side, 0, 0, side, side, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, destination);
    glReadPixels(side / 2, side / 2, 64, 1, GL_DEPTH_COMPONENT, GL_FLOAT, row);
    record_floats(row, 64);
}

static void blit_sprites(int frame)
{
    change_source(frame);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    for (int i = 0; i < count; i++) {
        int from = (int)(hash(i) % (side - 32)), x = i * 32 % WINDOW, y = i / 16 * 32 % WINDOW;
        glBlitFramebuffer(from, from, from + 32, from + 32, x, y, x + 32, y + 32,
                          GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
}

static void copy_to_texture(int frame)
{
    change_source(frame);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, side, side);
    show_destination();
}

static void copy_to_new_image(int frame)
{
    change_source(frame);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, side, side, 0);
    show_destination();
}

/* Grabs what is behind each object, as refraction and custom blending do. */
static void grab_backgrounds(int frame)
{
    for (int i = 0; i < count; i++) {
        int cell = cell_of(frame, i);
        draw_cell(cell);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, i % 8 * 32, 0, cell % 100 * CELL,
                            cell / CELLS_ACROSS % 100 * CELL, 32, 32);
    }
    show_destination();
}

#define COPY(name, setup, frame, count, internal, bytes)    \
    {                                                       \
        "copy/" name, setup, frame, count, 512,             \
        {                                                   \
            GL_##internal, GL_RGBA, GL_UNSIGNED_BYTE, bytes \
        }                                                   \
    }

const struct pattern copy_patterns[] = {
    COPY("blit", setup_images, blit, 1, RGBA8, 4),
    COPY("blit-flipped", setup_images, blit_flipped, 1, RGBA8, 4),
    COPY("blit-scaled", setup_images, blit_scaled, 1, RGBA8, 4),
    COPY("blit-half", setup_images, blit, 1, RGBA16F, 8),
    COPY("blit-depth", setup_images, blit_depth, 1, RGBA8, 4),
    COPY("blit-sprites", setup_images, blit_sprites, 200, RGBA8, 4),
    COPY("resolve", setup_multisampled, resolve, 1, RGBA8, 4),
    COPY("texture", setup_images, copy_to_texture, 1, RGBA8, 4),
    COPY("new-image", setup_images, copy_to_new_image, 1, RGBA8, 4),
    COPY("backgrounds", setup_images, grab_backgrounds, 50, RGBA8, 4),
    {0},
};

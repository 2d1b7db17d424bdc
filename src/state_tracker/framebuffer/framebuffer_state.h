/* Framebuffers, and their part of the context.
 *
 * A context owns its framebuffer objects and two default framebuffers, which stand for the draw and
 * the read drawable. What a framebuffer derives from its attachments is valid after
 * framebuffer_update, and holds references, so another context cannot free it under a draw. */
#pragma once

#include "core/base.h"

struct st_internal_format;
struct st_texture;

enum { MAX_COLOR_ATTACHMENTS = PIPE_MAX_COLOR_BUFFERS, MAX_FRAMEBUFFER_LAYERS = 2048 };

/* The default framebuffer uses ST_BUFFER_FRONT and ST_BUFFER_BACK as its colour attachments. */
enum attachment_point {
    ATTACHMENT_DEPTH = MAX_COLOR_ATTACHMENTS,
    ATTACHMENT_STENCIL,
    ATTACHMENT_COUNT,
};

/* What the application attached. It holds a reference to one of the objects, or to neither. */
struct attachment {
    struct renderbuffer *renderbuffer;
    struct st_texture *texture;
    GLint level, face, layer;
    bool layered;
};

/* The image that an attachment named at the last update. */
struct attached_image {
    /* sRGB if the image is. A drawable's buffer has a format, but no image until it is needed. */
    struct pipe_surface surface;
    const struct st_internal_format *format; /* NULL in a default framebuffer */
    uint32_t width, height, layers;
    uint8_t samples; /* 0 unless multisampled */
    bool fixed_sample_locations;
    const char *texture_fault; /* why its texture's other state makes it unusable, or NULL */
};

/* All zero while the framebuffer is incomplete. */
struct framebuffer_visual {
    GLint depth_bits, stencil_bits, index_bits;
    GLint samples; /* 0 unless multisampled */
    bool index_mode;
};

/* What a framebuffer object has instead of attachments. */
struct framebuffer_defaults {
    GLint width, height, layers, samples, fixed_sample_locations;
};

struct framebuffer {
    struct st_object object;      /* name 0 for a default framebuffer */
    struct st_drawable *drawable; /* of a default framebuffer; NULL if there is none */
    struct attachment attachments[ATTACHMENT_COUNT];
    GLenum draw_buffers[ST_MAX_DRAW_BUFFERS], read_buffer;
    struct framebuffer_defaults defaults;
    GLenum initial_buffer; /* what the last drawable bound here selects by default */

    /* Derived. */
    GLenum status;
    const char *incomplete_reason;
    struct attached_image images[ATTACHMENT_COUNT];
    struct framebuffer_visual visual;
    uint32_t width, height, layers;
    unsigned drawable_generation;
    /* Draw buffer 0 names both front and back, so pipe colour buffer 1 gets the same colour and
     * state as 0. Set by framebuffer_prepare_draw. */
    bool front_and_back;
    bool drawn_since_capture;
};

struct st_framebuffer_state {
    struct framebuffer *draw, *read; /* never NULL */
    struct framebuffer *default_draw, *default_read;
    struct renderbuffer *renderbuffer;
    bool srgb;        /* GL_FRAMEBUFFER_SRGB */
    bool front_drawn; /* since the last flush */
    bool has_swapped; /* kept only under INDIUM_CAPTURE */
    float accum_clear[4];
    struct pipe_resource *scratch[2]; /* see scratch_surface */
    struct blitter *blitter;          /* made on first need */
};

/* For glDeleteTextures: detaches the texture from the bound framebuffers. */
void framebuffer_detach_texture(struct st_context *ctx, struct st_texture *texture);

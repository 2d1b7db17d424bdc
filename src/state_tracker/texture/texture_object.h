/* Texture and sampler objects.
 *
 * The driver samples every level from one store, the texture's chain. An image that does not fit
 * the chain lives in a store of its own until the texture is next used, when it is settled: all
 * images that agree with the base level are moved into one chain. Settling depends on the images
 * and the level range alone, so a draw never moves what its framebuffer has already been given.
 * An immutable texture's images never move, and its views place theirs in the same chain.
 *
 * Contexts on different threads may use one texture. `lock` is held briefly, to change or read the
 * images and what they derive, and nothing else is locked under it. `edit_lock` is held for the
 * whole of a command on the images, so that the shapes it has checked stay as they are. */
#pragma once

#include "texture/internal_format.h"
#include "texture/texture_state.h"

struct st_buffer_object;
struct texel_store;

enum { ST_MAX_3D_TEXTURE_SIZE = 2048, ST_MAX_ARRAY_LAYERS = 2048, ST_MAX_TEXTURE_LOD_BIAS = 16 };
enum { ST_MAX_TEXTURE_BUFFER_SIZE = 1 << 27 };

/* In the GL's terms: sizes count borders, and a 1D array's layers are its height. */
struct st_image_shape {
    const struct st_internal_format *format; /* NULL for no image */
    GLenum internal_format;                  /* as it is reported */
    int32_t width, height, depth;
    uint8_t border;
    uint8_t samples; /* 0 unless multisampled */
    bool fixed_sample_locations;
};

struct st_texture_image {
    struct st_image_shape shape;
    struct texel_store *store; /* NULL for an empty image, and in proxies */
    uint16_t level, layer;     /* where it starts in `store` */
};

/* The parameters that a sampler object overrides. */
struct st_sampler_params {
    GLenum wrap[3], min_filter, mag_filter, compare_mode, compare_func, srgb_decode, reduction;
    GLuint seamless;
    GLfloat min_lod, max_lod, lod_bias, max_anisotropy;
    union pipe_color border_color;
    struct pipe_sampler pipe; /* the above, translated whenever they change */
};

/* Every parameter is made of 32-bit words. */
struct st_texture_params {
    struct st_sampler_params sampler;
    GLint base_level, max_level;
    GLenum swizzle[4], depth_mode, depth_stencil_mode;
    GLfloat priority;
    GLuint generate_mipmap;
};

/* What settling derives. */
struct st_settled_texture {
    const struct st_internal_format *format; /* of the base level; NULL if that is incomplete */
    enum pipe_format sampled_format;         /* which may read the stencil of a depth format */
    bool mipmap_complete;
    bool nearest_only; /* other filters make it incomplete, unless they filter depth comparisons */
    uint8_t first_level, last_level;   /* in the chain */
    uint16_t first_layer, layer_count; /* a 3D texture has no layers */
    uint8_t swizzle[4];                /* enum pipe_swizzle, with the depth mode */
    GLenum depth_mode;                 /* the one in effect */
};

/* The part of its chain that an immutable texture has. All zero in a mutable one. */
struct st_texture_range {
    uint8_t first_level, levels;
    uint16_t first_layer, layers;
};

struct st_texture {
    struct st_object object;
    pthread_mutex_t lock, edit_lock;
    enum ir_texture_target target;
    atomic_uint generation; /* counts changes of any kind */
    bool proxy;
    bool settled;
    bool attached; /* a framebuffer has asked for one of its images */
    bool exported; /* an EGL image shares the chain, so it cannot be swapped */
    bool borrowed; /* with `exported`: its one image is any level and layer of that store */
    struct st_texture_range immutable;
    struct st_texture_params params;
    struct st_settled_texture derived;

    struct texel_store *chain;
    int chain_base; /* the GL level that level 0 of the chain stands for; may be negative */

    struct st_buffer_object *buffer; /* of a buffer texture; image 0 names its format */
    GLintptr buffer_offset;
    GLsizeiptr buffer_size;           /* 0 for all of it */
    struct st_texture_image images[]; /* PIPE_MAX_LEVELS for each face */
};

struct st_sampler {
    struct st_object object;
    struct st_sampler_params params;
};

/* With one reference; NULL when memory runs out. */
struct st_texture *texture_create(const struct st_context *ctx, GLuint name,
                                  enum ir_texture_target target);
/* Gives a texture, which no name has yet, its name. False if that has an object already, or after
 * raising GL_OUT_OF_MEMORY. The caller keeps its reference. */
bool texture_publish(struct st_context *ctx, struct st_texture *texture);
/* Takes over the caller's reference to `texture`. */
void texture_bind(struct st_context *ctx, unsigned unit, struct st_texture *texture);
/* Whether all of `count` units from `first` on exist. Raises the error. */
bool texture_check_units(struct st_context *ctx, GLuint first, GLsizei count);
/* Call after any change. `images` says that the images need settling again. */
void texture_changed(struct st_context *ctx, struct st_texture *texture, bool images);

void sampler_params_init(struct st_sampler_params *params);
/* Brings params->pipe up to date. */
void sampler_params_translate(struct st_sampler_params *params);

static inline void texture_end_edit(struct st_texture *const *texture)
{
    pthread_mutex_unlock(&(*texture)->edit_lock);
}

/* Holds the texture's edit lock until the end of the enclosing block. */
#define TEXTURE_EDIT_SCOPE(texture)                                                          \
    __attribute__((cleanup(texture_end_edit))) struct st_texture *const edited_ = (texture); \
    pthread_mutex_lock(&edited_->edit_lock)

static inline bool texture_is_immutable(const struct st_texture *texture)
{
    return texture->immutable.levels;
}

static inline unsigned texture_face_count(const struct st_texture *texture)
{
    return texture->target == IR_TARGET_CUBE ? 6 : 1;
}

static inline struct st_texture_image *texture_image(struct st_texture *texture, unsigned face,
                                                     unsigned level)
{
    return &texture->images[face * PIPE_MAX_LEVELS + level];
}

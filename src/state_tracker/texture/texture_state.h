/* Texture units, and what draws and framebuffers need from textures.
 *
 * core/context.h includes this, so it must not include that. A change to a texture sets
 * ST_DIRTY_TEXTURES, and ST_DIRTY_FRAMEBUFFER if it was ever attached, in the context that made it.
 * Another context notices when it binds the texture again, and keeps the old images until then. */
#pragma once

#include "core/base.h"

struct st_texture; /* starts with an st_object; see texture/texture_object.h */
struct st_sampler;
struct st_internal_format;

struct st_texture_unit {
    struct st_texture *textures[IR_TARGET_COUNT]; /* by enum ir_texture_target; never NULL */
    struct st_sampler *sampler;
    /* The `generation` of each texture when it was bound, to notice other contexts' changes. */
    unsigned generations[IR_TARGET_COUNT];
    GLfloat lod_bias; /* glTexEnv's GL_TEXTURE_LOD_BIAS */
};

struct st_texture_state {
    struct st_texture_unit units[ST_MAX_TEXTURE_UNITS];
    bool enables[ST_MAX_TEXTURE_COORDS][IR_TARGET_RECT + 1];
    uint32_t enabled_units;   /* a mask of the units with an enabled target */
    unsigned used_units;      /* those from here on have had no named object or bias */
    uint32_t offered_targets; /* a mask over enum ir_texture_target */
    bool seamless_cube;
    struct st_texture *defaults[IR_TARGET_COUNT];
    struct st_texture *proxies[IR_TARGET_COUNT]; /* made on first use */
    /* References to what pipe_state.textures points at. */
    struct pipe_resource *held[PIPE_RESOURCE_STAGES][PIPE_MAX_TEXTURES];
};

struct st_texture_shared {
    pthread_mutex_t creation_lock; /* held while a name gets its object */
};

/* What the fixed-function fragment stage samples from a unit. */
struct st_fixed_texture {
    uint8_t target;     /* enum ir_texture_target */
    bool shadow;        /* it compares depth with r */
    GLenum base_format; /* of a depth texture, its GL_DEPTH_TEXTURE_MODE */
};

/* False if the unit is off: it has no enabled target, or that target's texture is incomplete. */
bool st_texture_fixed_unit(struct st_context *ctx, unsigned unit, struct st_fixed_texture *out);

/* Makes ctx->pipe_state.textures[stage][slot] sample a unit's texture, and sets the stage's
 * PIPE_DIRTY_TEXTURES if that changed it. It cannot fail: at worst the texture is incomplete.
 * Base formats read as in GLSL: (L, L, L, 1), (0, 0, 0, A), (I, I, I, I). */
void st_texture_update_slot(struct st_context *ctx, unsigned stage, unsigned slot, unsigned unit,
                            enum ir_texture_target target);
/* After that, for a shadow sampler of GLSL 1.30 or later, whose lookups return only red. */
void st_texture_use_scalar_shadow(struct st_context *ctx, unsigned stage, unsigned slot,
                                  unsigned unit, enum ir_texture_target target);

/* A texture image, as a framebuffer attachment sees it. */
struct st_texture_surface {
    struct pipe_surface surface; /* `first_layer` is that of the face, or of layer 0 */
    const struct st_internal_format *format;
    GLenum internal_format;
    uint32_t width, height, layers; /* without borders; a 1D array has height 1 */
    uint8_t samples;                /* 0 unless multisampled */
    bool fixed_sample_locations;
    /* Of a mutable texture: the level is past the base one of an incomplete mipmap, or is not one
     * of those from the base to the last. */
    bool in_incomplete_mipmap, outside_mipmap;
};

enum { ST_ALL_FACES = 6 };

/* False if there is no such image, or it is empty. Otherwise the caller gets a reference to
 * out->surface.image. `face` is 0 except in a cube map, where ST_ALL_FACES asks for six layers,
 * which fails if the faces differ. */
bool st_texture_surface(struct st_context *ctx, struct st_texture *texture, unsigned face,
                        unsigned level, struct st_texture_surface *out);

/* The same for an image unit, of any texture but a buffer's. It is also false if the texture is
 * incomplete, compressed or has a border, or lacks the level or the layer (OpenGL 4.6, 8.26). The
 * surface has one layer, or all if `layered`; a cube map's faces and a 3D texture's slices count as
 * layers. It stays valid until ST_DIRTY_TEXTURES is next set. */
bool st_texture_unit_surface(struct st_context *ctx, struct st_texture *texture, unsigned level,
                             bool layered, unsigned layer, struct st_texture_surface *out);
bool st_texture_is_immutable(const struct st_texture *texture);

enum ir_texture_target st_texture_target(const struct st_texture *texture);
/* How many levels a texture of this target can have, and how many layers or slices. */
unsigned st_texture_max_levels(enum ir_texture_target target);
unsigned st_texture_max_layers(enum ir_texture_target target);

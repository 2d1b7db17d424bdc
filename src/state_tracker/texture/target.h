/* Texture targets: their names, their limits, and the object that a command's target means. */
#pragma once

#include "texture/texture_object.h"

struct target_info {
    GLenum name, proxy_name;
    uint8_t dimensions; /* of the commands that specify its images */
    uint8_t axes;       /* how many of those shrink with the level; a further one counts layers */
    uint8_t es;         /* the first version of OpenGL ES with it; 0 for none */
    bool mipmapped;
    int32_t max_size;
};

extern const struct target_info texture_targets[IR_TARGET_COUNT];

/* Sets of targets: masks over enum ir_texture_target, and two options. */
enum target_set {
    TARGETS_1D = BIT(IR_TARGET_1D),
    TARGETS_2D =
        BIT(IR_TARGET_2D) | BIT(IR_TARGET_CUBE) | BIT(IR_TARGET_RECT) | BIT(IR_TARGET_1D_ARRAY),
    TARGETS_3D = BIT(IR_TARGET_3D) | BIT(IR_TARGET_2D_ARRAY),
    TARGETS_FILTERED = TARGETS_1D | TARGETS_2D | TARGETS_3D,
    TARGETS_MULTISAMPLE = BIT(IR_TARGET_2D_MS) | BIT(IR_TARGET_2D_MS_ARRAY),
    TARGETS_ALL = TARGETS_FILTERED | TARGETS_MULTISAMPLE | BIT(IR_TARGET_BUFFER),
    TARGETS_BY_FACE = BIT(16), /* cube maps are named by a face */
    TARGETS_OR_PROXY = BIT(17),
};

static inline unsigned targets_of_dimensions(unsigned dimensions)
{
    return dimensions == 1 ? TARGETS_1D : dimensions == 2 ? TARGETS_2D : TARGETS_3D;
}

static inline bool target_is_in(enum ir_texture_target target, unsigned set)
{
    return BIT(target) & set;
}

struct parsed_target {
    enum ir_texture_target target;
    unsigned face;
    bool proxy;
};

/* Whether `name` is in `set` and in the context's API. */
bool target_parse(const struct st_context *ctx, GLenum name, unsigned set,
                  struct parsed_target *out);

/* Names one image of a texture, which need not exist. */
struct image_ref {
    struct st_texture *texture;
    unsigned face, level;
};

static inline struct st_texture_image *image_at(struct image_ref ref)
{
    return texture_image(ref.texture, ref.face, ref.level);
}

/* These find what the active unit has bound, or the proxy. They raise the error if they fail. */
struct st_texture *target_find_texture(struct st_context *ctx, GLenum name, unsigned set);
bool target_find_image(struct st_context *ctx, GLenum name, unsigned set, GLint level,
                       struct image_ref *out);
bool target_check_level(struct st_context *ctx, enum ir_texture_target target, GLint level);

/* Texture targets: their names and limits, and the texture or image that a command means.
 *
 * A command finds its texture by a target, or by a name, and then does the same in either case. A
 * look-up that fails raises the error and gives a NULL texture, with which operations do nothing.
 */
#pragma once

#include "texture/texture_object.h"

struct target_info {
    GLenum name, proxy_name;
    uint8_t dimensions; /* of the commands that specify its images */
    uint8_t axes;       /* how many of those shrink with the level; a further one counts layers */
    bool mipmapped;
    int32_t max_size;
    /* The first versions with it, 0 for none, and the extensions that bring it sooner. */
    uint8_t gl, es;
    uint16_t extensions[3];
};

extern const struct target_info texture_targets[IR_TARGET_COUNT];

/* These serve the table above and the rows of the state table alike. */
#define OFFERS_CUBE_ARRAYS                                                       \
    .gl = 40, .es = 32,                                                          \
    .extensions = {ST_ARB_texture_cube_map_array, ST_OES_texture_cube_map_array, \
                   ST_EXT_texture_cube_map_array}
#define OFFERS_BUFFER_TEXTURES \
    .gl = 10, .es = 32, .extensions = {ST_OES_texture_buffer, ST_EXT_texture_buffer}
#define OFFERS_MULTISAMPLE_ARRAYS \
    .gl = 10, .es = 32, .extensions = {ST_OES_texture_storage_multisample_2d_array}

/* Sets of targets: masks over enum ir_texture_target, and two options. */
enum target_set {
    TARGETS_1D = BIT(IR_TARGET_1D),
    TARGETS_2D =
        BIT(IR_TARGET_2D) | BIT(IR_TARGET_CUBE) | BIT(IR_TARGET_RECT) | BIT(IR_TARGET_1D_ARRAY),
    TARGETS_3D = BIT(IR_TARGET_3D) | BIT(IR_TARGET_2D_ARRAY) | BIT(IR_TARGET_CUBE_ARRAY),
    TARGETS_CUBE = BIT(IR_TARGET_CUBE) | BIT(IR_TARGET_CUBE_ARRAY),
    TARGETS_FILTERED = TARGETS_1D | TARGETS_2D | TARGETS_3D,
    TARGETS_MIPMAPPED = TARGETS_FILTERED & ~BIT(IR_TARGET_RECT),
    TARGETS_MULTISAMPLE = BIT(IR_TARGET_2D_MS) | BIT(IR_TARGET_2D_MS_ARRAY),
    TARGETS_WITH_IMAGES = TARGETS_FILTERED | TARGETS_MULTISAMPLE,
    TARGETS_ALL = TARGETS_WITH_IMAGES | BIT(IR_TARGET_BUFFER),
    TARGETS_BY_FACE = BIT(16), /* cube maps are named by a face */
    TARGETS_OR_PROXY = BIT(17),
};

static inline unsigned targets_of_dimensions(unsigned dimensions)
{
    return dimensions == 1 ? TARGETS_1D : dimensions == 2 ? TARGETS_2D : TARGETS_3D;
}

/* The same for commands that name a texture, to which a cube map's faces are six layers. */
static inline unsigned named_targets_of_dimensions(unsigned dimensions)
{
    return targets_of_dimensions(dimensions) ^ (dimensions == 1 ? 0 : BIT(IR_TARGET_CUBE));
}

static inline bool target_is_in(enum ir_texture_target target, unsigned set)
{
    return BIT(target) & set;
}

static inline bool target_counts_layers(enum ir_texture_target target)
{
    return texture_targets[target].dimensions > texture_targets[target].axes;
}

/* The set that the context's API, version and extensions have. */
unsigned targets_offered(const struct st_context *ctx);

struct parsed_target {
    enum ir_texture_target target;
    unsigned face;
    bool proxy;
};

/* Whether `name` is in `set` and in the context's API. */
bool target_parse(const struct st_context *ctx, GLenum name, unsigned set,
                  struct parsed_target *out);

/* Names one image of a texture, which need not exist. With ST_ALL_FACES it stands for the six faces
 * of a cube map's level as one image, whose z is the face. */
struct image_ref {
    struct st_texture *texture;
    unsigned face, level;
};

/* Of all faces, the first. */
static inline struct st_texture_image *image_at(struct image_ref ref)
{
    return texture_image(ref.texture, ref.face == ST_ALL_FACES ? 0 : ref.face, ref.level);
}

/* What the active unit has bound, or the proxy. */
struct st_texture *target_find_texture(struct st_context *ctx, GLenum name, unsigned set);
struct image_ref target_find_image(struct st_context *ctx, GLenum name, unsigned set, GLint level);

/* A reference to a texture whose target is in `set`. `missing` is the error if there is none. */
struct st_texture *texture_acquire(struct st_context *ctx, GLuint name, unsigned set,
                                   GLenum missing);
/* A level of a texture that may be NULL, with all its faces. */
struct image_ref texture_find_level(struct st_context *ctx, struct st_texture *texture,
                                    GLint level);

static inline void texture_release_variable(struct st_texture *const *texture)
{
    st_release(*texture);
}

/* Declares a variable whose reference lasts until the end of the enclosing block. */
#define HELD_TEXTURE __attribute__((cleanup(texture_release_variable))) struct st_texture *const

static inline struct st_texture *texture_by_name(struct st_context *ctx, GLuint name, unsigned set)
{
    return texture_acquire(ctx, name, set, GL_INVALID_OPERATION);
}

/* Image units, and the memory that shaders write: storage blocks, atomic counters and images.
 * core/context.h includes this, so it must not include that. */
#pragma once

#include "core/base.h"
#include "shader_abi.h"

struct st_texture;

struct st_image_unit {
    struct st_texture *texture; /* NULL for none */
    GLint level, layer;
    bool layered;
    GLenum access, format;
};

struct st_storage_state {
    struct st_image_unit images[SHADER_MAX_IMAGE_UNITS];
    uint32_t image_units_used; /* no higher one was ever bound */
    /* References to what pipe_state.images points at. */
    struct pipe_resource *held[PIPE_RESOURCE_STAGES][PIPE_MAX_IMAGES];
};

/* What changes it for a draw. */
#define ST_STORAGE_DIRTY \
    (ST_DIRTY_PROGRAM | ST_DIRTY_UNIFORM_BUFFERS | ST_DIRTY_SAMPLER_UNIFORMS | ST_DIRTY_TEXTURES)

/* For a texture that is being deleted. */
void st_storage_detach_texture(struct st_context *ctx, const struct st_texture *texture);
/* Whether the stage's program has any of this memory. */
bool st_storage_is_used(const struct st_context *ctx, enum ir_stage stage);
/* False after raising the error, if a buffer that the stage uses is mapped. */
bool st_storage_check_stage(struct st_context *ctx, enum ir_stage stage);
/* Fills in the stage's storage buffers and images in pipe_state, as far as `usage` goes. */
void st_storage_bind_stage(struct st_context *ctx, enum ir_stage stage,
                           const struct ir_usage *usage);

/* Creating, binding and deleting texture objects. */
#include "core/context.h"
#include "texture/storage.h"

#include <stdlib.h>

static void destroy_texture(struct st_object *object)
{
    struct st_texture *texture = (struct st_texture *)object;
    for (unsigned i = 0; i < texture_face_count(texture) * PIPE_MAX_LEVELS; i++)
        store_assign(&texture->images[i].store, NULL);
    store_assign(&texture->chain, NULL);
    st_release(texture->buffer);
    pthread_mutex_destroy(&texture->lock);
    pthread_mutex_destroy(&texture->edit_lock);
    free(texture);
}

static void init_params(const struct st_context *ctx, struct st_texture *texture)
{
    struct st_texture_params *params = &texture->params;
    *params = (struct st_texture_params){
        .max_level = 1000,
        .swizzle = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA},
        .depth_mode = st_is_compat(ctx) ? GL_LUMINANCE : GL_RED,
        .depth_stencil_mode = GL_DEPTH_COMPONENT,
        .priority = 1,
    };
    sampler_params_init(&params->sampler);
    if (!texture_targets[texture->target].mipmapped) {
        for (unsigned axis = 0; axis < 3; axis++)
            params->sampler.wrap[axis] = GL_CLAMP_TO_EDGE;
        params->sampler.min_filter = params->sampler.mag_filter =
            texture->target == IR_TARGET_RECT ? GL_LINEAR : GL_NEAREST;
    }
    sampler_params_translate(&params->sampler);
}

struct st_texture *texture_create(const struct st_context *ctx, GLuint name,
                                  enum ir_texture_target target)
{
    size_t image_count = (size_t)(target == IR_TARGET_CUBE ? 6 : 1) * PIPE_MAX_LEVELS;
    struct st_texture *texture = calloc(1, sizeof *texture + image_count * sizeof *texture->images);
    if (!texture)
        return NULL;
    st_object_init(&texture->object, GL_TEXTURE, name, destroy_texture);
    pthread_mutex_init(&texture->lock, NULL);
    pthread_mutex_init(&texture->edit_lock, NULL);
    texture->target = target;
    init_params(ctx, texture);
    if (target == IR_TARGET_BUFFER)
        texture->images[0].shape.internal_format = st_is_compat(ctx) ? GL_LUMINANCE8 : GL_R8;
    return texture;
}

void texture_changed(struct st_context *ctx, struct st_texture *texture, bool images)
{
    atomic_fetch_add_explicit(&texture->generation, 1, memory_order_relaxed);
    ctx->dirty |= ST_DIRTY_TEXTURES;
    if (images) {
        texture->settled = false;
        ctx->dirty |= texture->attached ? ST_DIRTY_FRAMEBUFFER : 0;
    }
}

void texture_bind(struct st_context *ctx, unsigned unit, struct st_texture *texture)
{
    struct st_texture_unit *state = &ctx->texture.units[unit];
    struct st_texture *old = state->textures[texture->target];
    unsigned generation = atomic_load_explicit(&texture->generation, memory_order_relaxed);
    if (old != texture || state->generations[texture->target] != generation)
        ctx->dirty |= ST_DIRTY_TEXTURES;
    if (UNLIKELY(unit >= ctx->texture.used_units) && texture->object.name)
        ctx->texture.used_units = unit + 1;
    state->textures[texture->target] = texture;
    state->generations[texture->target] = generation;
    st_release(old);
}

bool texture_publish(struct st_context *ctx, struct st_texture *texture)
{
    struct st_names *names = &ctx->shared->textures;
    pthread_mutex_lock(&ctx->shared->texture.creation_lock);
    bool vacant = !st_names_peek(names, texture->object.name);
    bool inserted = vacant && st_names_insert(names, texture->object.name, st_retain(texture));
    pthread_mutex_unlock(&ctx->shared->texture.creation_lock);
    if (vacant && !inserted) {
        st_release(texture);
        st_error_memory(ctx);
    }
    return inserted;
}

/* Makes the object for a name, unless another thread has just done so. Returns a reference. */
static struct st_texture *create_named(struct st_context *ctx, GLuint name,
                                       enum ir_texture_target target)
{
    struct st_names *names = &ctx->shared->textures;
    if (ctx->api == ST_API_CORE && !st_names_in_use(names, name)) {
        st_error(ctx, GL_INVALID_OPERATION, "%u is not a name from glGenTextures", name);
        return NULL;
    }
    struct st_texture *texture = texture_create(ctx, name, target);
    if (!texture) {
        st_error_memory(ctx);
    } else if (!texture_publish(ctx, texture)) {
        st_release(texture);
        texture = st_names_acquire(names, name);
    }
    return texture;
}

void gl_BindTexture(struct st_context *ctx, GLenum target, GLuint name)
{
    struct parsed_target parsed;
    if (!target_parse(ctx, target, TARGETS_ALL, &parsed)) {
        st_error_enum(ctx, "target", target);
        return;
    }
    struct st_texture *texture = name ? st_names_acquire(&ctx->shared->textures, name)
                                      : st_retain(ctx->texture.defaults[parsed.target]);
    if (!texture)
        texture = create_named(ctx, name, parsed.target);
    if (!texture)
        return;
    if (texture->target != parsed.target) {
        st_error(ctx, GL_INVALID_OPERATION, "texture %u was first bound to another target", name);
        st_release(texture);
        return;
    }
    texture_bind(ctx, ctx->active_texture, texture);
}

/* Binds a texture to its own target, or with name 0 the default ones to all. */
static void bind_by_name(struct st_context *ctx, unsigned unit, GLuint name)
{
    struct st_texture *texture = name ? texture_by_name(ctx, name, TARGETS_ALL) : NULL;
    if (texture)
        texture_bind(ctx, unit, texture);
    FOR_EACH_BIT (target, name ? 0 : TARGETS_ALL)
        texture_bind(ctx, unit, st_retain(ctx->texture.defaults[target]));
}

bool texture_check_units(struct st_context *ctx, GLuint first, GLsizei count)
{
    if (!st_check_not_negative(ctx, "count", count))
        return false;
    if ((uint64_t)first + count <= ST_MAX_TEXTURE_UNITS)
        return true;
    st_error(ctx, GL_INVALID_OPERATION, "there are only %d texture units", ST_MAX_TEXTURE_UNITS);
    return false;
}

void gl_BindTextures(struct st_context *ctx, GLuint first, GLsizei count, const GLuint *textures)
{
    if (!texture_check_units(ctx, first, count))
        return;
    for (GLsizei i = 0; i < count; i++)
        bind_by_name(ctx, first + i, textures ? textures[i] : 0);
}

void gl_BindTextureUnit(struct st_context *ctx, GLuint unit, GLuint texture)
{
    if (unit < ST_MAX_TEXTURE_UNITS)
        bind_by_name(ctx, unit, texture);
    else
        st_error(ctx, GL_INVALID_VALUE, "there is no texture unit %u", unit);
}

void gl_ActiveTexture(struct st_context *ctx, GLenum texture)
{
    if (texture - GL_TEXTURE0 < ST_MAX_TEXTURE_UNITS)
        ctx->active_texture = texture - GL_TEXTURE0;
    else
        st_error_enum(ctx, "texture unit", texture);
}

void gl_GenTextures(struct st_context *ctx, GLsizei n, GLuint *textures)
{
    st_names_generate(ctx, &ctx->shared->textures, n, textures);
}

void gl_CreateTextures(struct st_context *ctx, GLenum target, GLsizei n, GLuint *textures)
{
    struct parsed_target parsed;
    if (!target_parse(ctx, target, TARGETS_ALL, &parsed)) {
        st_error_enum(ctx, "target", target);
        return;
    }
    if (!st_names_generate(ctx, &ctx->shared->textures, n, textures))
        return;
    for (GLsizei i = 0; textures && i < n; i++)
        st_release(create_named(ctx, textures[i], parsed.target));
}

GLboolean gl_IsTexture(struct st_context *ctx, GLuint texture)
{
    return st_names_peek(&ctx->shared->textures, texture) != NULL;
}

void gl_DeleteTextures(struct st_context *ctx, GLsizei n, const GLuint *textures)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; textures && i < n; i++) {
        struct st_texture *texture = st_names_remove(&ctx->shared->textures, textures[i]);
        if (!texture)
            continue;
        for (unsigned unit = 0; unit < ctx->texture.used_units; unit++) {
            if (ctx->texture.units[unit].textures[texture->target] == texture)
                texture_bind(ctx, unit, st_retain(ctx->texture.defaults[texture->target]));
        }
        framebuffer_detach_texture(ctx, texture);
        st_storage_detach_texture(ctx, texture);
        st_release(texture);
    }
}

/* Every texture is resident, and then the array is left as it is. */
GLboolean gl_AreTexturesResident(struct st_context *ctx, GLsizei n, const GLuint *textures,
                                 GLboolean *residences)
{
    if (!st_check_not_negative(ctx, "count", n))
        return GL_FALSE;
    for (GLsizei i = 0; textures && i < n; i++) {
        if (!gl_IsTexture(ctx, textures[i])) {
            st_error(ctx, GL_INVALID_VALUE, "%u is not a texture", textures[i]);
            return GL_FALSE;
        }
    }
    return GL_TRUE;
}

void gl_PrioritizeTextures(struct st_context *ctx, GLsizei n, const GLuint *textures,
                           const GLfloat *priorities)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; textures && priorities && i < n; i++) {
        struct st_texture *texture = st_names_acquire(&ctx->shared->textures, textures[i]);
        if (texture)
            texture->params.priority = CLAMP(priorities[i], 0.0f, 1.0f);
        st_release(texture);
    }
}

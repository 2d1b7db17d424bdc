/* glMemoryBarrier. The driver has one kind of barrier, so the bits are only checked. */
#include "core/context.h"

enum {
    REGION_BITS = GL_ATOMIC_COUNTER_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT |
                  GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT |
                  GL_TEXTURE_FETCH_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT,
    COMMON_BITS = REGION_BITS | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT | GL_ELEMENT_ARRAY_BARRIER_BIT |
                  GL_COMMAND_BARRIER_BIT | GL_PIXEL_BUFFER_BARRIER_BIT |
                  GL_TEXTURE_UPDATE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT |
                  GL_TRANSFORM_FEEDBACK_BARRIER_BIT,
    DESKTOP_BITS = COMMON_BITS | GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT | GL_QUERY_BUFFER_BARRIER_BIT,
};

static void barrier(struct st_context *ctx, GLbitfield barriers, GLbitfield known)
{
    if (barriers != GL_ALL_BARRIER_BITS && (barriers & ~known))
        st_error(ctx, GL_INVALID_VALUE, "0x%x is no barrier for this command", barriers & ~known);
    else if (barriers)
        ctx->pipe->memory_barrier(ctx->pipe);
}

void gl_MemoryBarrier(struct st_context *ctx, GLbitfield barriers)
{
    barrier(ctx, barriers, st_is_es(ctx) ? COMMON_BITS : DESKTOP_BITS);
}

void gl_MemoryBarrierByRegion(struct st_context *ctx, GLbitfield barriers)
{
    barrier(ctx, barriers, REGION_BITS);
}

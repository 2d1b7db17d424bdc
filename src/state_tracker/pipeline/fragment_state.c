/* The rows of the state table for the per-fragment operations. */
#include "core/context.h"
#include "core/state_table.h"
#include "framebuffer/framebuffer.h"

/* Colours are returned clamped while fragment colours are (OpenGL 3.3 compatibility, 6.1.2). */
static bool clamp_color(struct st_context *ctx, GLenum name, unsigned element,
                        struct st_values *out)
{
    if (st_returns_clamped_colors(ctx))
        for (unsigned i = 0; i < out->count; i++)
            out->values[i] = CLAMP(out->values[i], 0, 1);
    return true;
}

static bool clamp_reference(struct st_context *ctx, GLenum name, unsigned element,
                            struct st_values *out)
{
    framebuffer_update(ctx, ctx->framebuffer.draw);
    double largest = BIT(ctx->framebuffer.draw->visual.stencil_bits) - 1;
    out->values[0] = CLAMP(out->values[0], 0, largest);
    return true;
}

/* The names without BACK read the active face of EXT_stencil_two_side. */
static bool get_active_face(struct st_context *ctx, GLenum name, unsigned element,
                            struct st_values *out)
{
    bool back = ctx->stencil.active_face_ext == GL_BACK;
    const struct st_stencil_face *face =
        &ctx->stencil.faces[back ? ST_STENCIL_BACK_EXT : ST_STENCIL_FRONT];
    if (name == GL_STENCIL_REF) {
        out->values[0] = face->reference;
        return clamp_reference(ctx, name, element, out);
    }
    out->values[0] = name == GL_STENCIL_FUNC              ? face->func
                     : name == GL_STENCIL_FAIL            ? face->fail
                     : name == GL_STENCIL_PASS_DEPTH_FAIL ? face->depth_fail
                     : name == GL_STENCIL_PASS_DEPTH_PASS ? face->pass
                     : name == GL_STENCIL_VALUE_MASK      ? face->value_mask
                                                          : face->write_mask;
    return true;
}

static bool init(struct st_context *ctx)
{
    for (size_t i = 0; i < ARRAY_SIZE(ctx->stencil.faces); i++)
        ctx->stencil.faces[i] = (struct st_stencil_face){GL_ALWAYS,
                                                         GL_KEEP,
                                                         GL_KEEP,
                                                         GL_KEEP,
                                                         .value_mask = UINT32_MAX,
                                                         .write_mask = UINT32_MAX};
    ctx->color.clamp_vertex = st_is_compat(ctx) ? GL_TRUE : GL_FALSE;
    ctx->color.clamp_fragment = st_is_compat(ctx) ? GL_FIXED_ONLY : GL_FALSE;
    return true;
}

#define ALPHA_TEST .legacy = true, .attrib = GL_COLOR_BUFFER_BIT, .dirty = ST_DIRTY_ALPHA_TEST
#define COLOR .attrib = GL_COLOR_BUFFER_BIT, .dirty = ST_DIRTY_BLEND
#define BLEND(name, member, value, ...)                                                           \
    ST_VALUE(name, ENUM, color.blend[0].member, .flags = ST_STATE_INDEXED, ST_ARRAY(color.blend), \
             .initial = {value}, COLOR, __VA_ARGS__)
#define CLAMPING(name, member, group, ...)                                                  \
    ST_VALUE(name, ENUM, color.member, .gl = 30, .extensions = {ST_ARB_color_buffer_float}, \
             .attrib = (group) | GL_ENABLE_BIT, .dirty = ST_DIRTY_COLOR_CLAMP, __VA_ARGS__)
#define DEPTH .es = 20, .attrib = GL_DEPTH_BUFFER_BIT, .dirty = ST_DIRTY_DEPTH_STENCIL
#define STENCIL .attrib = GL_STENCIL_BUFFER_BIT, .dirty = ST_DIRTY_DEPTH_STENCIL
#define STENCIL_FACES(NAME, type, member, ...)                                                  \
    ST_COMPUTED(GL_STENCIL_##NAME, type, 1, get_active_face, .es = 20),                         \
        ST_VALUE(GL_STENCIL_BACK_##NAME, type, stencil.faces[ST_STENCIL_BACK].member, .gl = 20, \
                 .es = 20, .extensions = {ST_ATI_separate_stencil}, __VA_ARGS__)
#define MULTISAMPLE .attrib = GL_MULTISAMPLE_BIT, .dirty = ST_DIRTY_BLEND
#define SAMPLE_MASK .gl = 32, .es = 31, .extensions = {ST_ARB_texture_multisample}
#define SAMPLE_SHADING \
    .gl = 40, .es = 32, .extensions = {ST_ARB_sample_shading, ST_OES_sample_shading}
#define INTERPOLATION \
    .gl = 40, .es = 32, .extensions = {ST_ARB_gpu_shader5, ST_OES_shader_multisample_interpolation}

static const struct st_state rows[] = {
    ST_ENABLE(GL_ALPHA_TEST, color.alpha_test, ALPHA_TEST),
    ST_VALUE(GL_ALPHA_TEST_FUNC, ENUM, color.alpha_func, .initial = {GL_ALWAYS}, ALPHA_TEST),
    ST_VALUE(GL_ALPHA_TEST_REF, NORMALIZED, color.alpha_ref, .get = clamp_color, ALPHA_TEST),

    ST_ENABLE_BITS(GL_BLEND, color.blend_enables, 0, ST_MAX_DRAW_BUFFERS, ST_STATE_INDEXED,
                   .es = 20, COLOR),
    BLEND(GL_BLEND_SRC, factors.source_rgb, GL_ONE),
    BLEND(GL_BLEND_DST, factors.destination_rgb, GL_ZERO),
    BLEND(GL_BLEND_SRC_RGB, factors.source_rgb, GL_ONE, .es = 20),
    BLEND(GL_BLEND_DST_RGB, factors.destination_rgb, GL_ZERO, .es = 20),
    BLEND(GL_BLEND_SRC_ALPHA, factors.source_alpha, GL_ONE, .es = 20),
    BLEND(GL_BLEND_DST_ALPHA, factors.destination_alpha, GL_ZERO, .es = 20),
    BLEND(GL_BLEND_EQUATION_RGB, equations.rgb, GL_FUNC_ADD, .es = 20),
    BLEND(GL_BLEND_EQUATION_ALPHA, equations.alpha, GL_FUNC_ADD, .es = 20),
    ST_VALUE(GL_BLEND_COLOR, NORMALIZED, color.blend_color, .get = clamp_color, .es = 20, COLOR),
    ST_ENABLE(GL_BLEND_ADVANCED_COHERENT_KHR, color.blends_coherently, .initial = {true},
              .extensions = {ST_KHR_blend_equation_advanced_coherent},
              .attrib = GL_COLOR_BUFFER_BIT),
    ST_CONSTANT(GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, ST_MAX_DUAL_SOURCE_DRAW_BUFFERS,
                .extensions = {ST_ARB_blend_func_extended, ST_EXT_blend_func_extended}),

    ST_ENABLE(GL_DITHER, color.dither, .initial = {true}, .es = 20, .attrib = GL_COLOR_BUFFER_BIT),
    ST_ENABLE(GL_COLOR_LOGIC_OP, color.color_logic_op, COLOR),
    ST_ENABLE(GL_INDEX_LOGIC_OP, color.index_logic_op, .legacy = true, COLOR),
    ST_VALUE(GL_LOGIC_OP_MODE, ENUM, color.logic_op, .initial = {GL_COPY}, COLOR),
    ST_VALUE(GL_COLOR_WRITEMASK, BOOL, color.write_masks[0], .flags = ST_STATE_INDEXED,
             ST_ARRAY(color.write_masks), .initial = {true, true, true, true}, .es = 20, COLOR),
    ST_VALUE(GL_INDEX_WRITEMASK, UINT, color.index_mask, .initial = {UINT32_MAX}, .legacy = true,
             COLOR),
    ST_VALUE(GL_COLOR_CLEAR_VALUE, NORMALIZED, color.clear_color, .get = clamp_color, .es = 20,
             .attrib = GL_COLOR_BUFFER_BIT),
    ST_VALUE(GL_INDEX_CLEAR_VALUE, FLOAT, color.clear_index, .legacy = true,
             .attrib = GL_COLOR_BUFFER_BIT),
    CLAMPING(GL_CLAMP_VERTEX_COLOR, clamp_vertex, GL_LIGHTING_BIT, .legacy = true),
    CLAMPING(GL_CLAMP_FRAGMENT_COLOR, clamp_fragment, GL_COLOR_BUFFER_BIT, .legacy = true),
    CLAMPING(GL_CLAMP_READ_COLOR, clamp_read, GL_COLOR_BUFFER_BIT, .initial = {GL_FIXED_ONLY}),

    ST_ENABLE(GL_DEPTH_TEST, depth.test, DEPTH),
    ST_VALUE(GL_DEPTH_FUNC, ENUM, depth.func, .initial = {GL_LESS}, DEPTH),
    ST_VALUE(GL_DEPTH_WRITEMASK, BOOL, depth.write, .initial = {true}, DEPTH),
    ST_VALUE(GL_DEPTH_CLEAR_VALUE, NORMALIZED_DOUBLE, depth.clear, .initial = {1}, DEPTH),

    ST_ENABLE(GL_STENCIL_TEST, stencil.test, .es = 20, STENCIL),
    ST_ENABLE(GL_STENCIL_TEST_TWO_SIDE_EXT, stencil.two_side_ext,
              .extensions = {ST_EXT_stencil_two_side}, STENCIL),
    ST_VALUE(GL_ACTIVE_STENCIL_FACE_EXT, ENUM, stencil.active_face_ext, .initial = {GL_FRONT},
             .extensions = {ST_EXT_stencil_two_side}, STENCIL),
    ST_VALUE(GL_STENCIL_CLEAR_VALUE, INT, stencil.clear, .es = 20, STENCIL),
    ST_SAVED(stencil.faces, STENCIL),
    STENCIL_FACES(FUNC, ENUM, func),
    STENCIL_FACES(FAIL, ENUM, fail),
    STENCIL_FACES(PASS_DEPTH_FAIL, ENUM, depth_fail),
    STENCIL_FACES(PASS_DEPTH_PASS, ENUM, pass),
    STENCIL_FACES(REF, INT, reference, .get = clamp_reference),
    STENCIL_FACES(VALUE_MASK, UINT, value_mask),
    STENCIL_FACES(WRITEMASK, UINT, write_mask),

    ST_ENABLE(GL_MULTISAMPLE, multisample.enabled, .initial = {true}, .attrib = GL_MULTISAMPLE_BIT,
              .dirty = ST_DIRTY_BLEND | ST_DIRTY_RASTERIZER),
    ST_ENABLE(GL_SAMPLE_ALPHA_TO_COVERAGE, multisample.alpha_to_coverage, .es = 20, MULTISAMPLE),
    ST_ENABLE(GL_SAMPLE_ALPHA_TO_ONE, multisample.alpha_to_one, MULTISAMPLE),
    ST_ENABLE(GL_SAMPLE_COVERAGE, multisample.coverage, .es = 20, MULTISAMPLE),
    ST_VALUE(GL_SAMPLE_COVERAGE_VALUE, FLOAT, multisample.coverage_value, .initial = {1}, .es = 20,
             MULTISAMPLE),
    ST_VALUE(GL_SAMPLE_COVERAGE_INVERT, BOOL, multisample.coverage_invert, .es = 20, MULTISAMPLE),
    ST_ENABLE(GL_SAMPLE_MASK, multisample.mask_enabled, SAMPLE_MASK, MULTISAMPLE),
    ST_VALUE(GL_SAMPLE_MASK_VALUE, UINT, multisample.mask, .initial = {UINT32_MAX},
             .flags = ST_STATE_INDEXED | ST_STATE_INDEX_ONLY, SAMPLE_MASK, MULTISAMPLE),
    ST_CONSTANT(GL_MAX_SAMPLE_MASK_WORDS, 1, SAMPLE_MASK),
    ST_ENABLE(GL_SAMPLE_SHADING, multisample.sample_shading, SAMPLE_SHADING, MULTISAMPLE),
    ST_VALUE(GL_MIN_SAMPLE_SHADING_VALUE, FLOAT, multisample.min_sample_shading, SAMPLE_SHADING,
             MULTISAMPLE),
    ST_CONSTANT(GL_MIN_FRAGMENT_INTERPOLATION_OFFSET, -0.5, INTERPOLATION),
    ST_CONSTANT(GL_MAX_FRAGMENT_INTERPOLATION_OFFSET, 0.5, INTERPOLATION),
    ST_CONSTANT(GL_FRAGMENT_INTERPOLATION_OFFSET_BITS, PIPE_SUBPIXEL_BITS, INTERPOLATION),
};

const struct st_subject st_fragment_subject = {ST_ROWS(rows), .init = init};

/* The commands for points, lines, polygons and patches, and their translation for the driver. */
#include "core/context.h"
#include "core/state_table.h"
#include "core/variants.h"
#include "transfer/pixel_image.h"

/* The least size of a smooth point or line. */
#define SMALLEST_SIZE 0.125f

void gl_PointSize(struct st_context *ctx, GLfloat size)
{
    if (size > 0)
        ST_SET(ctx, point.size, size, ST_DIRTY_POINT);
    else
        st_error(ctx, GL_INVALID_VALUE, "the size %g is not positive", size);
}

static float *find_point_limit(struct st_context *ctx, GLenum name)
{
    if (name == GL_POINT_FADE_THRESHOLD_SIZE)
        return &ctx->point.fade_threshold;
    if (name == GL_POINT_SIZE_MIN && st_is_compat(ctx))
        return &ctx->point.size_min;
    return name == GL_POINT_SIZE_MAX && st_is_compat(ctx) ? &ctx->point.size_max : NULL;
}

void gl_PointParameterfv(struct st_context *ctx, GLenum pname, const GLfloat *params)
{
    if (!params)
        return;
    float *limit = find_point_limit(ctx, pname);
    if (limit && *params < 0) {
        st_error(ctx, GL_INVALID_VALUE, "the size %g is negative", *params);
    } else if (limit) {
        *limit = *params;
    } else if (pname == GL_POINT_DISTANCE_ATTENUATION && st_is_compat(ctx)) {
        memcpy(ctx->point.attenuation, params, sizeof ctx->point.attenuation);
    } else if (pname != GL_POINT_SPRITE_COORD_ORIGIN || ctx->version < 20) {
        st_error_enum(ctx, "point parameter", pname);
    } else if (*params == GL_LOWER_LEFT || *params == GL_UPPER_LEFT) {
        ctx->point.sprite_origin = (GLenum)*params;
    } else {
        st_error_enum(ctx, "origin", st_round_to_int(*params));
    }
    ctx->dirty |= ST_DIRTY_POINT;
}

void gl_LineWidth(struct st_context *ctx, GLfloat width)
{
    if (!(width > 0))
        st_error(ctx, GL_INVALID_VALUE, "the width %g is not positive", width);
    else if (width > 1 && ctx->desc.forward_compatible && ctx->api == ST_API_CORE)
        st_error(ctx, GL_INVALID_VALUE, "a forward-compatible context has no wide lines");
    else
        ST_SET(ctx, line.width, width, ST_DIRTY_RASTERIZER);
}

void gl_LineStipple(struct st_context *ctx, GLint factor, GLushort pattern)
{
    ST_SET(ctx, line.stipple_repeat, CLAMP(factor, 1, 256), ST_DIRTY_RASTERIZER);
    ST_SET(ctx, line.stipple_pattern, pattern, ST_DIRTY_RASTERIZER);
}

bool st_check_face(struct st_context *ctx, GLenum face)
{
    if (face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK)
        return true;
    st_error_enum(ctx, "face", face);
    return false;
}

void gl_CullFace(struct st_context *ctx, GLenum mode)
{
    if (st_check_face(ctx, mode))
        ST_SET(ctx, polygon.cull_face, mode, ST_DIRTY_CULL);
}

void gl_FrontFace(struct st_context *ctx, GLenum mode)
{
    if (mode == GL_CW || mode == GL_CCW)
        ST_SET(ctx, polygon.front_face, mode, ST_DIRTY_CULL);
    else
        st_error_enum(ctx, "winding", mode);
}

void gl_PolygonMode(struct st_context *ctx, GLenum face, GLenum mode)
{
    if (mode != GL_POINT && mode != GL_LINE && mode != GL_FILL) {
        st_error_enum(ctx, "polygon mode", mode);
    } else if (face != GL_FRONT_AND_BACK && !st_is_compat(ctx)) {
        st_error_enum(ctx, "face in the core profile", face);
    } else if (st_check_face(ctx, face)) {
        if (face != GL_BACK)
            ST_SET(ctx, polygon.modes[0], mode, ST_DIRTY_RASTERIZER);
        if (face != GL_FRONT)
            ST_SET(ctx, polygon.modes[1], mode, ST_DIRTY_RASTERIZER);
    }
}

void gl_PolygonOffsetClamp(struct st_context *ctx, GLfloat factor, GLfloat units, GLfloat clamp)
{
    ST_SET(ctx, polygon.offset_factor, factor, ST_DIRTY_RASTERIZER);
    ST_SET(ctx, polygon.offset_units, units, ST_DIRTY_RASTERIZER);
    ST_SET(ctx, polygon.offset_clamp, clamp, ST_DIRTY_RASTERIZER);
}

void gl_PolygonOffset(struct st_context *ctx, GLfloat factor, GLfloat units)
{
    gl_PolygonOffsetClamp(ctx, factor, units, 0);
}

static struct pixel_request stipple_request(const void *mask)
{
    return (struct pixel_request){2, 32, 32, 1, GL_COLOR_INDEX, GL_BITMAP, mask};
}

/* The byte that holds a pixel of a bitmap, and its bit there. */
static uint8_t *locate_bit(const struct client_image *image, int x, int y, uint8_t *bit)
{
    int position = image->first_bit + x;
    *bit = image->lsb_first ? 1 << position % 8 : 0x80 >> position % 8;
    return image->row0 + y * image->row_stride + position / 8;
}

void gl_PolygonStipple(struct st_context *ctx, const GLubyte *mask)
{
    struct pixel_request request = stipple_request(mask);
    struct client_image image;
    if (!pixel_open_source(ctx, &request, &image) || !image.row0)
        return;
    for (int y = 0; y < 32; y++) {
        uint32_t row = 0;
        for (int x = 0; x < 32; x++) {
            uint8_t bit, byte = *locate_bit(&image, x, y, &bit);
            row |= byte & bit ? BIT(x) : 0;
        }
        ST_SET(ctx, polygon.stipple_rows[y], row, ST_DIRTY_RASTERIZER);
    }
}

static void get_stipple(struct st_context *ctx, size_t capacity, GLubyte *mask)
{
    struct pixel_request request = stipple_request(mask);
    struct client_image image;
    if (!pixel_open_destination(ctx, &request, capacity, &image) || !image.row0)
        return;
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++) {
            uint8_t bit, *byte = locate_bit(&image, x, y, &bit);
            *byte = ctx->polygon.stipple_rows[y] & BIT(x) ? *byte | bit : *byte & ~bit;
        }
    }
}

void gl_GetPolygonStipple(struct st_context *ctx, GLubyte *mask)
{
    get_stipple(ctx, PIXEL_UNBOUNDED, mask);
}

void gl_GetnPolygonStipple(struct st_context *ctx, GLsizei bufSize, GLubyte *pattern)
{
    get_stipple(ctx, MAX(bufSize, 0), pattern);
}

void gl_ShadeModel(struct st_context *ctx, GLenum mode)
{
    if (mode == GL_FLAT || mode == GL_SMOOTH)
        ST_SET(ctx, rasterization.shade_model, mode, ST_DIRTY_RASTERIZER);
    else
        st_error_enum(ctx, "shade model", mode);
}

void gl_ProvokingVertex(struct st_context *ctx, GLenum mode)
{
    if (mode == GL_FIRST_VERTEX_CONVENTION || mode == GL_LAST_VERTEX_CONVENTION)
        ST_SET(ctx, rasterization.provoking_vertex, mode, ST_DIRTY_RASTERIZER);
    else
        st_error_enum(ctx, "convention", mode);
}

void gl_PatchParameteri(struct st_context *ctx, GLenum pname, GLint value)
{
    if (pname != GL_PATCH_VERTICES)
        st_error_enum(ctx, "integer patch parameter", pname);
    else if (value < 1 || value > PIPE_MAX_PATCH_VERTICES)
        st_error(ctx, GL_INVALID_VALUE, "a patch has 1 to %d vertices, not %d",
                 PIPE_MAX_PATCH_VERTICES, value);
    else
        ST_SET(ctx, rasterization.patch.vertices, value, ST_DIRTY_RASTERIZER);
}

void gl_PatchParameterfv(struct st_context *ctx, GLenum pname, const GLfloat *values)
{
    struct pipe_tess_levels *levels = &ctx->rasterization.patch.levels;
    if (pname != GL_PATCH_DEFAULT_OUTER_LEVEL && pname != GL_PATCH_DEFAULT_INNER_LEVEL)
        st_error_enum(ctx, "set of tessellation levels", pname);
    else if (values && pname == GL_PATCH_DEFAULT_OUTER_LEVEL)
        memcpy(levels->outer, values, sizeof levels->outer);
    else if (values)
        memcpy(levels->inner, values, sizeof levels->inner);
    ctx->dirty |= ST_DIRTY_RASTERIZER;
}

void gl_PrimitiveBoundingBox(struct st_context *ctx, GLfloat minX, GLfloat minY, GLfloat minZ,
                             GLfloat minW, GLfloat maxX, GLfloat maxY, GLfloat maxZ, GLfloat maxW)
{
    const float bounds[] = {minX, minY, minZ, minW, maxX, maxY, maxZ, maxW};
    memcpy(ctx->rasterization.patch_bounds, bounds, sizeof bounds);
}

static enum pipe_fill translate_fill(GLenum mode)
{
    return mode == GL_FILL ? PIPE_FILL_SOLID : mode == GL_LINE ? PIPE_FILL_LINE : PIPE_FILL_POINT;
}

static void translate_polygons(const struct st_polygon_state *polygon,
                               struct pipe_rasterizer_state *out)
{
    out->fill[0] = translate_fill(polygon->modes[0]);
    out->fill[1] = translate_fill(polygon->modes[1]);
    out->offset_fills = polygon->offset_fill << PIPE_FILL_SOLID |
                        polygon->offset_line << PIPE_FILL_LINE |
                        polygon->offset_point << PIPE_FILL_POINT;
    out->offset_factor = polygon->offset_factor;
    out->offset_units = polygon->offset_units;
    out->offset_clamp = polygon->offset_clamp;
    out->polygon_stipple = polygon->stipple;
}

static void translate_lines(const struct st_line_state *line, struct pipe_rasterizer_state *out)
{
    out->line_smooth = line->smooth && !out->multisample;
    out->line_stipple = line->stipple;
    out->stipple_pattern = line->stipple_pattern;
    out->stipple_factor = line->stipple_repeat;
    float smallest = out->line_smooth || out->multisample ? SMALLEST_SIZE : 1;
    out->line_width = CLAMP(line->width, smallest, PIPE_MAX_LINE_WIDTH);
}

static void translate_points(const struct st_point_state *point, struct pipe_rasterizer_state *out)
{
    out->point_sprite = point->sprite;
    out->point_smooth = point->smooth && !point->sprite && !out->multisample;
    out->point_t_downwards = point->sprite_origin == GL_UPPER_LEFT;
    float smallest = out->point_smooth || out->multisample ? SMALLEST_SIZE : 1;
    out->point_size_min = CLAMP(point->size_min, smallest, PIPE_MAX_POINT_SIZE);
    out->point_size_max = CLAMP(point->size_max, smallest, PIPE_MAX_POINT_SIZE);
    out->point_size = CLAMP(point->size, out->point_size_min, out->point_size_max);
}

void st_update_rasterizer(struct st_context *ctx)
{
    struct pipe_draw_state *state = &ctx->pipe_state;
    struct pipe_rasterizer_state *out = &state->rasterizer;
    out->discard = ctx->rasterization.discard;
    out->flat_colors = ctx->rasterization.shade_model == GL_FLAT;
    out->provoking_first = ctx->rasterization.provoking_vertex == GL_FIRST_VERTEX_CONVENTION;
    out->multisample = ctx->multisample.enabled && state->framebuffer.samples > 1;
    out->depth_clamp = ctx->transform.depth_clamp;
    out->depth_zero_to_one = ctx->transform.clip_depth_mode == GL_ZERO_TO_ONE;
    out->viewport_cuts_fragments = st_is_es(ctx);
    out->clip_distances = ctx->transform.clip_enables;
    translate_polygons(&ctx->polygon, out);
    translate_lines(&ctx->line, out);
    translate_points(&ctx->point, out);
    if (out->polygon_stipple)
        memcpy(state->polygon_stipple, ctx->polygon.stipple_rows, sizeof state->polygon_stipple);
    state->patch = ctx->rasterization.patch;
    state->dirty |= PIPE_DIRTY_RASTERIZER;
}

static bool init(struct st_context *ctx)
{
    ctx->point.sprite = !st_is_compat(ctx);
    ctx->point.program_size = st_is_es(ctx);
    gl_PrimitiveBoundingBox(ctx, -1, -1, -1, 1, 1, 1, 1, 1);
    memset(ctx->polygon.stipple_rows, 0xff, sizeof ctx->polygon.stipple_rows);
    return true;
}

#define POINT .attrib = GL_POINT_BIT, .dirty = ST_DIRTY_POINT
#define LINE .attrib = GL_LINE_BIT, .dirty = ST_DIRTY_RASTERIZER
#define POLYGON .attrib = GL_POLYGON_BIT, .dirty = ST_DIRTY_RASTERIZER
#define CULL .es = 20, .attrib = GL_POLYGON_BIT, .dirty = ST_DIRTY_CULL
#define SHADING .attrib = GL_LIGHTING_BIT, .dirty = ST_DIRTY_RASTERIZER
#define PROVOKING .gl = 32, .extensions = {ST_ARB_provoking_vertex, ST_EXT_provoking_vertex}
#define TESSELLATION                                                       \
    .gl = 40, .es = 32,                                                    \
    .extensions = {ST_ARB_tessellation_shader, ST_OES_tessellation_shader, \
                   ST_EXT_tessellation_shader}
#define DEFAULT_LEVELS .initial = {1, 1, 1, 1}, .gl = 40, .extensions = {ST_ARB_tessellation_shader}

static const struct st_state rows[] = {
    ST_VALUE(GL_POINT_SIZE, FLOAT, point.size, .initial = {1}, POINT),
    ST_VALUE(GL_POINT_SIZE_MIN, FLOAT, point.size_min, .legacy = true, POINT),
    ST_VALUE(GL_POINT_SIZE_MAX, FLOAT, point.size_max, .initial = {PIPE_MAX_POINT_SIZE},
             .legacy = true, POINT),
    ST_VALUE(GL_POINT_FADE_THRESHOLD_SIZE, FLOAT, point.fade_threshold, .initial = {1}, POINT),
    ST_VALUE(GL_POINT_DISTANCE_ATTENUATION, FLOAT, point.attenuation, .initial = {1},
             .legacy = true, POINT),
    ST_ENABLE(GL_POINT_SMOOTH, point.smooth, .legacy = true, POINT),
    ST_ENABLE(GL_POINT_SPRITE, point.sprite, .legacy = true, POINT),
    ST_ENABLE(GL_PROGRAM_POINT_SIZE, point.program_size, .gl = 20,
              .extensions = {ST_ARB_vertex_program, ST_ARB_vertex_shader}, .dirty = ST_DIRTY_POINT),
    ST_SAVED(point.coord_replace, POINT),
    ST_VALUE(GL_POINT_SPRITE_COORD_ORIGIN, ENUM, point.sprite_origin, .initial = {GL_UPPER_LEFT},
             .gl = 20, POINT),
    ST_RANGE(GL_ALIASED_POINT_SIZE_RANGE, 1, PIPE_MAX_POINT_SIZE, .es = 20),
    ST_RANGE(GL_POINT_SIZE_RANGE, SMALLEST_SIZE, PIPE_MAX_POINT_SIZE),
    ST_CONSTANT(GL_POINT_SIZE_GRANULARITY, SMALLEST_SIZE),

    ST_VALUE(GL_LINE_WIDTH, FLOAT, line.width, .initial = {1}, .es = 20, LINE),
    ST_ENABLE(GL_LINE_SMOOTH, line.smooth, LINE),
    ST_ENABLE(GL_LINE_STIPPLE, line.stipple, .legacy = true, LINE),
    ST_VALUE(GL_LINE_STIPPLE_PATTERN, INT, line.stipple_pattern, .initial = {0xffff},
             .legacy = true, LINE),
    ST_VALUE(GL_LINE_STIPPLE_REPEAT, INT, line.stipple_repeat, .initial = {1}, .legacy = true,
             LINE),
    ST_RANGE(GL_ALIASED_LINE_WIDTH_RANGE, 1, PIPE_MAX_LINE_WIDTH, .es = 20),
    ST_RANGE(GL_LINE_WIDTH_RANGE, SMALLEST_SIZE, PIPE_MAX_LINE_WIDTH),
    ST_CONSTANT(GL_LINE_WIDTH_GRANULARITY, SMALLEST_SIZE),

    ST_ENABLE(GL_CULL_FACE, polygon.cull, CULL),
    ST_VALUE(GL_CULL_FACE_MODE, ENUM, polygon.cull_face, .initial = {GL_BACK}, CULL),
    ST_VALUE(GL_FRONT_FACE, ENUM, polygon.front_face, .initial = {GL_CCW}, CULL),
    ST_VALUE(GL_POLYGON_MODE, ENUM, polygon.modes, .initial = {GL_FILL, GL_FILL}, POLYGON),
    ST_ENABLE(GL_POLYGON_SMOOTH, polygon.smooth, POLYGON),
    ST_ENABLE(GL_POLYGON_STIPPLE, polygon.stipple, .legacy = true, POLYGON),
    ST_ENABLE(GL_POLYGON_OFFSET_FILL, polygon.offset_fill, .es = 20, POLYGON),
    ST_ENABLE(GL_POLYGON_OFFSET_LINE, polygon.offset_line, POLYGON),
    ST_ENABLE(GL_POLYGON_OFFSET_POINT, polygon.offset_point, POLYGON),
    ST_VALUE(GL_POLYGON_OFFSET_FACTOR, FLOAT, polygon.offset_factor, .es = 20, POLYGON),
    ST_VALUE(GL_POLYGON_OFFSET_UNITS, FLOAT, polygon.offset_units, .es = 20, POLYGON),
    ST_VALUE(GL_POLYGON_OFFSET_CLAMP, FLOAT, polygon.offset_clamp, .gl = 46,
             .extensions = {ST_ARB_polygon_offset_clamp, ST_EXT_polygon_offset_clamp}, POLYGON),
    ST_SAVED(polygon.stipple_rows, .attrib = GL_POLYGON_STIPPLE_BIT, .dirty = ST_DIRTY_RASTERIZER),

    ST_VALUE(GL_SHADE_MODEL, ENUM, rasterization.shade_model, .initial = {GL_SMOOTH},
             .legacy = true, SHADING),
    ST_VALUE(GL_PROVOKING_VERTEX, ENUM, rasterization.provoking_vertex,
             .initial = {GL_LAST_VERTEX_CONVENTION}, PROVOKING, SHADING),
    ST_CONSTANT(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION, GL_TRUE, .legacy = true, PROVOKING),
    ST_VALUE(GL_RASTERIZER_DISCARD, BOOL, rasterization.discard,
             .flags = ST_STATE_ENABLE | ST_STATE_NO_RESTORE, .gl = 30, .es = 30,
             .extensions = {ST_EXT_transform_feedback}, .dirty = ST_DIRTY_RASTERIZER),

    ST_VALUE(GL_PATCH_VERTICES, UINT, rasterization.patch.vertices, .initial = {3}, TESSELLATION,
             .attrib = GL_CURRENT_BIT, .dirty = ST_DIRTY_RASTERIZER),
    ST_VALUE(GL_PATCH_DEFAULT_OUTER_LEVEL, FLOAT, rasterization.patch.levels.outer, DEFAULT_LEVELS),
    ST_VALUE(GL_PATCH_DEFAULT_INNER_LEVEL, FLOAT, rasterization.patch.levels.inner, DEFAULT_LEVELS),
    ST_CONSTANT(GL_MAX_PATCH_VERTICES, PIPE_MAX_PATCH_VERTICES, TESSELLATION),
    ST_CONSTANT(GL_MAX_TESS_GEN_LEVEL, PIPE_MAX_TESS_LEVEL, TESSELLATION),
    ST_CONSTANT(GL_PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED, GL_TRUE, TESSELLATION),
    ST_VALUE(GL_PRIMITIVE_BOUNDING_BOX, FLOAT, rasterization.patch_bounds, .es = 32,
             .extensions = {ST_OES_primitive_bounding_box, ST_EXT_primitive_bounding_box}),
};

const struct st_subject st_rasterization_subject = {ST_ROWS(rows), .init = init};

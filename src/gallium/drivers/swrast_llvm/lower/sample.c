#include "sample.h"

#include "format.h"

#include <math.h>

/* How the coordinates change from one pixel to the next. */
struct gradients {
    ir_value ddx[3], ddy[3];
};

static bool is_cube(enum ir_texture_target target)
{
    return target == IR_TARGET_CUBE || target == IR_TARGET_CUBE_ARRAY;
}

static bool is_array(enum ir_texture_target target)
{
    return target == IR_TARGET_1D_ARRAY || target == IR_TARGET_2D_ARRAY ||
           target == IR_TARGET_CUBE_ARRAY || target == IR_TARGET_2D_MS_ARRAY;
}

static bool is_multisampled(enum ir_texture_target target)
{
    return target == IR_TARGET_2D_MS || target == IR_TARGET_2D_MS_ARRAY;
}

static ir_value source_or_zero(const struct sampler *sampler, unsigned source)
{
    return sampler->sources[source] ? sampler->sources[source] : ir_int(sampler->b, 0);
}

static ir_value layer_count(const struct sampler *sampler)
{
    ir_value faces = ir_int(sampler->b, is_cube(sampler->target) ? 6 : 1);
    return ir_udiv(sampler->b, BINDING_FIELD(sampler, size[2]), faces);
}

static void query_size(const struct sampler *sampler, ir_value results[4])
{
    struct ir_builder *b = sampler->b;
    struct level level = sampler_level(sampler, source_or_zero(sampler, IR_TEXTURE_LOD));
    unsigned axes = target_axes(sampler->target);
    for (unsigned i = 0; i < 3; i++)
        results[i] = i < axes ? level.size[i] : layer_count(sampler);
    results[3] = is_multisampled(sampler->target)
                     ? BINDING_FIELD(sampler, samples)
                     : ir_iadd(b, BINDING_FIELD(sampler, last_level), ir_int(b, 1));
}

static void fetch(const struct sampler *sampler, ir_value rgba[4])
{
    struct ir_builder *b = sampler->b;
    bool multisampled = is_multisampled(sampler->target);
    ir_value zero = ir_int(b, 0), selector = source_or_zero(sampler, IR_TEXTURE_LOD);
    ir_value inside = multisampled ? ir_ult(b, selector, BINDING_FIELD(sampler, samples))
                                   : ir_ule(b, selector, BINDING_FIELD(sampler, last_level));
    struct level level = sampler_level(sampler, multisampled ? zero : selector);
    unsigned axes = target_axes(sampler->target);
    ir_value texel[3] = {IR_NONE};
    for (unsigned i = 0; i < axes; i++)
        texel[i] = ir_iadd(b, source_or_zero(sampler, IR_TEXTURE_COORD + i),
                           source_or_zero(sampler, IR_TEXTURE_OFFSET + i));
    if (is_array(sampler->target))
        texel[2] = source_or_zero(sampler, IR_TEXTURE_COORD + axes);
    for (unsigned i = 0; i < 3; i++)
        if (texel[i])
            inside = ir_band(b, inside, ir_ult(b, texel[i], level.size[i]));

    ir_value offset = texel_offset(sampler, &level, texel[0], texel[1], texel[2]);
    if (multisampled)
        offset = ir_iadd(b, offset, ir_imul(b, selector, BINDING_FIELD(sampler, sample_stride)));
    ir_value words[MAX_PIXEL_WORDS];
    ir_value data = LOAD_POINTER_FIELD(b, sampler->binding, struct texture_binding, data);
    lower_load_pixel(b, sampler->key->format, data, ir_select(b, inside, offset, zero), words);
    for (unsigned i = 0; i < format_words(sampler->key->format); i++)
        words[i] = ir_select(b, inside, words[i], zero);
    lower_unpack(b, sampler->key->format, words, rgba);
}

static struct gradients source_gradients(const struct sampler *sampler)
{
    struct ir_builder *b = sampler->b;
    struct gradients gradients;
    for (unsigned i = 0; i < 3; i++) {
        ir_value s = source_or_zero(sampler, IR_TEXTURE_COORD + i);
        if (sampler->op == IR_TEXTURE_SAMPLE_GRAD) {
            gradients.ddx[i] = source_or_zero(sampler, IR_TEXTURE_DDX + i);
            gradients.ddy[i] = source_or_zero(sampler, IR_TEXTURE_DDY + i);
        } else if (is_cube(sampler->target)) { /* whose level differs between lanes in any case */
            gradients.ddx[i] = ir_ddx(b, s);
            gradients.ddy[i] = ir_ddy(b, s);
        } else {
            gradients.ddx[i] = ir_fsub(b, quad_lane(b, s, 1), quad_lane(b, s, 0));
            gradients.ddy[i] = ir_fsub(b, quad_lane(b, s, 2), quad_lane(b, s, 0));
        }
    }
    return gradients;
}

/* The gradients are projected on each lane's own face, so they stay small across an edge. */
static void locate_on_cube(struct ir_builder *b, struct texture_point *point,
                           struct gradients *gradients)
{
    struct cube_face face = cube_choose_face(b, point->coords);
    ir_value at[3], along_x[3], along_y[3], half = ir_float(b, 0.5f);
    cube_project(b, &face, point->coords, at);
    cube_project(b, &face, gradients->ddx, along_x);
    cube_project(b, &face, gradients->ddy, along_y);
    ir_value inverse = ir_frcp(b, at[2]), scale = ir_fmul(b, inverse, half);
    for (unsigned i = 0; i < 2; i++) {
        ir_value minus_s = ir_fneg(b, ir_fmul(b, at[i], inverse));
        point->coords[i] = ir_ffma(b, at[i], scale, half);
        gradients->ddx[i] = ir_fmul(b, ir_ffma(b, minus_s, along_x[2], along_x[i]), scale);
        gradients->ddy[i] = ir_fmul(b, ir_ffma(b, minus_s, along_y[2], along_y[i]), scale);
    }
    point->face = face.index;
}

static struct texture_point locate(const struct sampler *sampler, struct gradients *gradients)
{
    struct ir_builder *b = sampler->b;
    bool cube = is_cube(sampler->target);
    struct texture_point point = {{IR_NONE}};
    for (unsigned i = 0; i < 3; i++)
        point.coords[i] = source_or_zero(sampler, IR_TEXTURE_COORD + i);
    if (cube)
        locate_on_cube(b, &point, gradients);
    if (is_array(sampler->target)) {
        unsigned index = cube ? 3 : target_axes(sampler->target);
        ir_value layer = source_or_zero(sampler, IR_TEXTURE_COORD + index);
        ir_value last = ir_i2f(b, ir_isub(b, layer_count(sampler), ir_int(b, 1)));
        layer = ir_fclamp(b, ir_fadd(b, layer, ir_float(b, 0.5f)), ir_float(b, 0), last);
        point.layer = ir_imul(b, ir_f2i(b, layer), ir_int(b, cube ? 6 : 1));
    }
    return point;
}

/* The squared length of a gradient, in texels. */
static ir_value squared_length(const struct sampler *sampler, const ir_value gradient[3])
{
    struct ir_builder *b = sampler->b;
    unsigned axes = target_axes(sampler->target);
    ir_value texels[3];
    for (unsigned i = 0; i < axes; i++)
        texels[i] = sampler->target == IR_TARGET_RECT
                        ? gradient[i]
                        : ir_fmul(b, gradient[i], ir_i2f(b, BINDING_FIELD(sampler, size[i])));
    return ir_fdot(b, texels, texels, axes);
}

/* log2(sqrt(x)) within 1/1500, and exact at powers of two. NaN counts as 0. */
static ir_value half_log2(struct ir_builder *b, ir_value x)
{
    x = ir_fmax(b, x, ir_float(b, 0));
    ir_value exponent = ir_i2f(b, ir_ushr(b, x, ir_int(b, 23)));
    ir_value mantissa = ir_ior(b, ir_iand(b, x, ir_int(b, BIT(23) - 1)), ir_float(b, 1));
    ir_value t = ir_fsub(b, mantissa, ir_float(b, 1));
    ir_value slope = ir_ffma(b, t, ir_float(b, 0.0796f), ir_float(b, -0.29104f));
    slope = ir_ffma(b, t, slope, ir_float(b, 0.71144f));
    return ir_ffma(b, t, slope, ir_ffma(b, exponent, ir_float(b, 0.5f), ir_float(b, -63.5f)));
}

static bool uses_gradients(const struct sampler *sampler)
{
    bool implicit = sampler->op == IR_TEXTURE_SAMPLE || sampler->op == IR_TEXTURE_QUERY_LOD;
    return sampler->op == IR_TEXTURE_SAMPLE_GRAD || (implicit && sampler->has_quads);
}

/* Before the sampler's limits. `squared_scale` is IR_NONE where the shader gives the level. */
static ir_value biased_lod(const struct sampler *sampler, ir_value squared_scale)
{
    struct ir_builder *b = sampler->b;
    ir_value lod = source_or_zero(sampler, IR_TEXTURE_LOD);
    if (squared_scale) {
        /* A picture that is copied one to one has an LOD of 0 but for rounding noise, which is not
         * worth a second level. half_log2 is nearly exact there, so this is within its bound. */
        ir_value base = half_log2(b, squared_scale);
        base = ir_select(b, ir_flt(b, ir_fabs(b, base), ir_float(b, 1.0f / 1600)), ir_float(b, 0),
                         base);
        lod = sampler->sources[IR_TEXTURE_LOD] ? ir_fadd(b, base, lod) : base;
    }
    return sampler->key->adjusts_lod ? ir_fadd(b, lod, BINDING_FIELD(sampler, lod_bias)) : lod;
}

static ir_value limit_lod(const struct sampler *sampler, ir_value lod)
{
    if (!sampler->key->adjusts_lod)
        return lod;
    return ir_fclamp(sampler->b, lod, BINDING_FIELD(sampler, min_lod),
                     BINDING_FIELD(sampler, max_lod));
}

/* The level that is read, as a float, whose fraction is the weight of the next. */
static ir_value accessed_level(const struct sampler *sampler, ir_value lod)
{
    struct ir_builder *b = sampler->b;
    lod = ir_fclamp(b, lod, ir_float(b, 0), ir_i2f(b, BINDING_FIELD(sampler, last_level)));
    if (sampler->key->mip_filter == PIPE_FILTER_NEAREST)
        return ir_fceil(b, ir_fsub(b, lod, ir_float(b, 0.5f)));
    return sampler->key->mip_filter == PIPE_FILTER_LINEAR ? lod : ir_float(b, 0);
}

static struct filtered filter_between_levels(const struct sampler *sampler,
                                             const struct texture_point *point, ir_value lod)
{
    struct ir_builder *b = sampler->b;
    ir_value whole = ir_ffloor(b, lod), weight = ir_fsub(b, lod, whole), level = ir_f2i(b, whole);
    struct filtered fine = filter_level(sampler, point, level);
    ir_value variables[4];
    for (unsigned i = 0; i < fine.count; i++) {
        variables[i] = ir_variable(b, IR_TYPE_WORD, 1);
        ir_set(b, variables[i], fine.values[i]);
    }
    ir_push_if(b, ir_any(b, ir_flt(b, ir_float(b, 0), weight)));
    level = ir_imin(b, ir_iadd(b, level, ir_int(b, 1)), BINDING_FIELD(sampler, last_level));
    struct filtered mixed = filter_mix(sampler, fine, filter_level(sampler, point, level), weight);
    for (unsigned i = 0; i < fine.count; i++)
        ir_set(b, variables[i], mixed.values[i]);
    ir_pop(b);
    for (unsigned i = 0; i < fine.count; i++)
        mixed.values[i] = ir_get(b, variables[i]);
    return mixed;
}

static void sample_at(const struct sampler *sampler, struct texture_point point, ir_value lod,
                      ir_value rgba[4])
{
    struct ir_builder *b = sampler->b;
    const struct sampler_key *key = sampler->key;
    if (key->min_filter != key->mag_filter) {
        ir_value minified = ir_flt(b, ir_float(b, 0), lod);
        point.nearest = key->min_filter == PIPE_FILTER_NEAREST ? minified : ir_bnot(b, minified);
    }
    ir_value level = accessed_level(sampler, lod);
    filter_finish(sampler,
                  key->mip_filter == PIPE_FILTER_LINEAR
                      ? filter_between_levels(sampler, &point, level)
                      : filter_level(sampler, &point, ir_f2i(b, level)),
                  rgba);
}

/* What a pixel covers of the texture: one probe, or with anisotropy a row of them along the longer
 * gradient, as EXT_texture_filter_anisotropic describes. */
struct probes {
    ir_value squared_scale;  /* of each */
    ir_value count, along_y; /* IR_NONE without anisotropy */
};

static struct probes plan_probes(const struct sampler *sampler, const struct gradients *gradients)
{
    struct ir_builder *b = sampler->b;
    if (!uses_gradients(sampler))
        return (struct probes){IR_NONE};
    ir_value x = squared_length(sampler, gradients->ddx);
    ir_value y = squared_length(sampler, gradients->ddy);
    ir_value longer = ir_fmax(b, x, y), one = ir_float(b, 1);
    if (!sampler->key->anisotropic)
        return (struct probes){longer};
    ir_value shorter = ir_fmax(b, ir_fmin(b, x, y), one);
    /* The slack keeps rounding errors from doubling the work on surfaces that face the eye. */
    ir_value ratio = ir_fsub(b, ir_fsqrt(b, ir_fdiv(b, longer, shorter)), ir_float(b, 1.0f / 64));
    ir_value count = ir_fclamp(b, ir_fceil(b, ratio), one, BINDING_FIELD(sampler, max_anisotropy));
    ir_value share = ir_frcp(b, count);
    return (struct probes){ir_fmul(b, longer, ir_fmul(b, share, share)), count, ir_flt(b, x, y)};
}

static void sample_anisotropic(const struct sampler *sampler, const struct texture_point *point,
                               const struct gradients *gradients, const struct probes *probes,
                               ir_value lod, ir_value rgba[4])
{
    struct ir_builder *b = sampler->b;
    ir_value count = probes->count, share = ir_frcp(b, count);
    static const float starts[] = {[PIPE_REDUCE_MIN] = INFINITY, [PIPE_REDUCE_MAX] = -INFINITY};
    ir_value sums[4], taken = ir_variable(b, IR_TYPE_WORD, 1);
    ir_set(b, taken, ir_float(b, 0));
    for (unsigned i = 0; i < 4; i++) {
        sums[i] = ir_variable(b, IR_TYPE_WORD, 1);
        ir_set(b, sums[i], ir_float(b, starts[sampler->key->reduction]));
    }
    ir_value loop = ir_push_loop(b), number = ir_get(b, taken);
    ir_value t = ir_ffma(b, ir_fadd(b, number, ir_float(b, 0.5f)), share, ir_float(b, -0.5f));
    struct texture_point probe = *point;
    for (unsigned i = 0; i < target_axes(sampler->target); i++)
        probe.coords[i] =
            ir_ffma(b, ir_select(b, probes->along_y, gradients->ddy[i], gradients->ddx[i]), t,
                    point->coords[i]);
    sample_at(sampler, probe, lod, rgba);
    for (unsigned i = 0; i < 4; i++)
        ir_set(b, sums[i], filter_reduce(sampler, ir_get(b, sums[i]), rgba[i]));
    ir_set(b, taken, ir_fadd(b, number, ir_float(b, 1)));
    ir_break_if(b, loop, ir_fle(b, count, ir_get(b, taken)));
    ir_pop(b);
    bool averages = sampler->key->reduction == PIPE_REDUCE_AVERAGE;
    for (unsigned i = 0; i < 4; i++)
        rgba[i] = averages ? ir_fdiv(b, ir_get(b, sums[i]), count) : ir_get(b, sums[i]);
}

static void sample(const struct sampler *sampler, ir_value rgba[4])
{
    struct gradients gradients = source_gradients(sampler);
    struct texture_point point = locate(sampler, &gradients);
    struct probes probes = plan_probes(sampler, &gradients);
    ir_value lod = limit_lod(sampler, biased_lod(sampler, probes.squared_scale));
    if (probes.count)
        sample_anisotropic(sampler, &point, &gradients, &probes, lod, rgba);
    else
        sample_at(sampler, point, lod, rgba);
}

static void query_lod(const struct sampler *sampler, ir_value results[4])
{
    struct ir_builder *b = sampler->b;
    struct gradients gradients = source_gradients(sampler);
    locate(sampler, &gradients);
    ir_value lod = biased_lod(sampler, plan_probes(sampler, &gradients).squared_scale);
    results[0] = ir_fabs(b, accessed_level(sampler, limit_lod(sampler, lod))); /* never -0 */
    results[1] = lod;
    results[2] = results[3] = ir_int(b, 0);
}

static void swizzle(const struct sampler *sampler, const ir_value rgba[4], ir_value results[4])
{
    const struct pipe_format_info *info = &pipe_formats[sampler->key->format];
    bool integer = info->integer || (info->has_stencil && !info->has_depth);
    lower_swizzle(sampler->b, sampler->key->swizzle, integer, rgba, results);
}

static void gather(const struct sampler *sampler, ir_value results[4])
{
    /* Clockwise from the top left, where y is up. */
    static const uint8_t order[4] = {2, 3, 1, 0};
    struct gradients unused = source_gradients(sampler);
    struct texture_point point = locate(sampler, &unused);
    struct filtered texels[4];
    filter_footprint(sampler, &point, texels);
    for (unsigned i = 0; i < 4; i++) {
        ir_value rgba[4];
        swizzle(sampler, texels[order[i]].values, rgba);
        results[i] = rgba[sampler->component % 4];
    }
}

/* Every texel is (0, 0, 0, 1), and every query gives 0. */
static void sample_nothing(const struct sampler *sampler, ir_value results[4])
{
    for (unsigned i = 0; i < 4; i++) {
        unsigned component = sampler->op == IR_TEXTURE_GATHER ? sampler->component : i;
        results[i] = ir_float(sampler->b, component == 3 && sampler->op != IR_TEXTURE_SIZE);
    }
}

void lower_texture(const struct sampler *sampler, ir_value results[4])
{
    if (sampler->key->format == PIPE_FORMAT_NONE) {
        sample_nothing(sampler, results);
    } else if (sampler->op == IR_TEXTURE_SIZE) {
        query_size(sampler, results);
    } else if (sampler->op == IR_TEXTURE_QUERY_LOD) {
        query_lod(sampler, results);
    } else if (sampler->op == IR_TEXTURE_GATHER) {
        gather(sampler, results);
    } else {
        ir_value rgba[4];
        (sampler->op == IR_TEXTURE_FETCH ? fetch : sample)(sampler, rgba);
        swizzle(sampler, rgba, results);
    }
}

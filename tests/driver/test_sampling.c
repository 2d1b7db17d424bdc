/* Texture filtering against the spec's formulas in double precision. */
#include "rig.h"

enum { TEXTURE_WIDTH = 23, TEXTURE_HEIGHT = 16, LEVELS = 5 };

static struct pipe_texture *texture_of(struct rig *rig)
{
    return &rig->state.textures[IR_STAGE_FRAGMENT][0];
}

static void make_texture(struct rig *rig, const struct pipe_image_desc *desc)
{
    struct pipe_texture *texture = texture_of(rig);
    pipe_resource_assign(&texture->resource, NULL);
    *texture = (struct pipe_texture){
        pipe_image_create(desc), desc->format, {0, 1, 2, 3}, 0, desc->levels - 1};
    for (unsigned level = 0; level < desc->levels; level++) {
        const struct pipe_level *size = &texture->resource->levels[level];
        for (unsigned i = 0; i < size->width * size->height * size->depth; i++) {
            union pipe_color color = {
                {rig_random(0, 1), rig_random(0, 1), rig_random(0, 1), rig_random(0, 1)}};
            pipe_format_pack(desc->format, &color,
                             pipe_texel_address(texture->resource, level, i % size->width,
                                                i / size->width % size->height,
                                                i / size->width / size->height),
                             1);
        }
    }
}

/* The last component of the vertices' value is the level, where the operation takes one. */
static void use_sampling_shader(struct rig *rig, enum ir_texture_op op,
                                enum ir_texture_target target)
{
    struct ir_builder *b = ir_begin(IR_STAGE_FRAGMENT, "sample");
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {IR_NONE}, color[4];
    for (unsigned i = 0; i < 3; i++)
        sources[IR_TEXTURE_COORD + i] = ir_load_input(b, IR_SLOT_VARYING0, i, IR_INTERPOLATE_COLOR);
    if (op == IR_TEXTURE_SAMPLE_LOD)
        sources[IR_TEXTURE_LOD] = ir_load_input(b, IR_SLOT_VARYING0, 3, IR_INTERPOLATE_COLOR);
    ir_texture(b, (struct ir_texture_info){op, target, 0}, sources, color);
    for (unsigned i = 0; i < 4; i++)
        ir_store_output(b, IR_SLOT_COLOR0, i, color[i]);
    rig_set_shader(rig, IR_STAGE_FRAGMENT, b);
}

static int wrap_index(unsigned wrap, int i, int size)
{
    int period = (i % (2 * size) + 2 * size) % (2 * size);
    if (wrap == PIPE_WRAP_REPEAT)
        return period % size;
    if (wrap == PIPE_WRAP_MIRROR)
        return period < size ? period : 2 * size - 1 - period;
    return wrap == PIPE_WRAP_CLAMP_TO_EDGE ? CLAMP(i, 0, size - 1) : CLAMP(i, -1, size);
}

static double texel(const struct pipe_texture *texture, int level, const int at[2], int component)
{
    const struct pipe_level *size = &texture->resource->levels[level];
    int x = at[0] + texture->resource->desc.border, y = at[1] + texture->resource->desc.border;
    union pipe_color color = texture->sampler.border_color;
    uint32_t packed[4];
    pipe_format_pack(texture->format, &color, packed, 1);
    bool inside = x >= 0 && y >= 0 && x < (int)size->width && y < (int)size->height;
    pipe_format_unpack(
        texture->format,
        inside ? (void *)pipe_texel_address(texture->resource, level, x, y, 0) : packed, &color, 1);
    return color.f[component];
}

static double filter(const struct pipe_texture *texture, int level, const float *coords,
                     bool linear, int component)
{
    const int sizes[2] = {MAX(TEXTURE_WIDTH >> level, 1), MAX(TEXTURE_HEIGHT >> level, 1)};
    double sum = 0;
    for (int tap = 0; tap < (linear ? 4 : 1); tap++) {
        int at[2];
        double weight = 1;
        for (int axis = 0; axis < 2; axis++) {
            unsigned wrap = texture->sampler.wrap[axis];
            double s = wrap == PIPE_WRAP_CLAMP ? CLAMP(coords[axis], 0, 1 - 1e-9) : coords[axis];
            double u = s * sizes[axis] - (linear ? 0.5 : 0), fraction = linear ? u - floor(u) : 0;
            at[axis] = wrap_index(wrap, (int)floor(u) + (tap >> axis & 1), sizes[axis]);
            weight *= tap >> axis & 1 ? fraction : 1 - fraction;
        }
        sum += weight * texel(texture, level, at, component);
    }
    return sum;
}

static double sample(const struct pipe_texture *texture, const float coords[4], int component)
{
    const struct pipe_sampler *sampler = &texture->sampler;
    double lod = CLAMP(coords[3], 0, LEVELS - 1), fraction = lod - floor(lod);
    bool linear = (coords[3] > 0 ? sampler->min_filter : sampler->mag_filter) == PIPE_FILTER_LINEAR;
    if (sampler->mip_filter != PIPE_FILTER_LINEAR)
        return filter(texture, sampler->mip_filter ? (int)ceil(lod - 0.5) : 0, coords, linear,
                      component);
    return (1 - fraction) * filter(texture, (int)lod, coords, linear, component) +
           fraction * filter(texture, MIN((int)lod + 1, LEVELS - 1), coords, linear, component);
}

static void check_random_points(struct rig *rig, double tolerance)
{
    struct rig_vertex points[WIDTH];
    for (int i = 0; i < WIDTH; i++) {
        points[i] = rig_window_vertex(i + 0.5, 0.5, 0.5);
        for (int c = 0; c < 4; c++)
            points[i].value[c] = c < 3 ? rig_random(-1.2, 2.2) : rig_random(-1, LEVELS);
    }
    rig_draw(rig, PIPE_POINTS, points, WIDTH);
    rig_read(rig);
    for (int i = 0; i < WIDTH; i++)
        for (int c = 0; c < 4; c++)
            assert_float_equal(rig->pixels[0][i][c], sample(texture_of(rig), points[i].value, c),
                               tolerance);
}

static void filters_and_wraps_match_the_formulas(void **state)
{
    static const enum pipe_format formats[] = {
        PIPE_FORMAT_R8G8B8A8_UNORM, PIPE_FORMAT_R8_UNORM,      PIPE_FORMAT_R8G8_UNORM,
        PIPE_FORMAT_B5G6R5_UNORM,   PIPE_FORMAT_R8G8B8A8_SRGB, PIPE_FORMAT_R16G16B16A16_FLOAT,
        PIPE_FORMAT_R11G11B10_FLOAT};
    struct rig *rig = *state;
    use_sampling_shader(rig, IR_TEXTURE_SAMPLE_LOD, IR_TARGET_2D);
    for (unsigned n = 0; n < 280; n++) {
        make_texture(rig, &(struct pipe_image_desc){formats[n % ARRAY_SIZE(formats)], TEXTURE_WIDTH,
                                                    TEXTURE_HEIGHT, 1, 2, LEVELS, 1, n % 5 == 0});
        texture_of(rig)->sampler = (struct pipe_sampler){
            .wrap = {rig_random(0, PIPE_WRAP_MIRROR + 1), rig_random(0, PIPE_WRAP_MIRROR + 1)},
            .min_filter = rig_random(PIPE_FILTER_NEAREST, PIPE_FILTER_LINEAR + 1),
            .mag_filter = rig_random(PIPE_FILTER_NEAREST, PIPE_FILTER_LINEAR + 1),
            .mip_filter = rig_random(0, PIPE_FILTER_LINEAR + 1),
            .min_lod = -1000,
            .max_lod = 1000,
            .border_color = {{0.25f, 0.5f, 0.75f, 0.125f}},
        };
        check_random_points(rig, 1e-4);
    }
}

/* Each level holds its own number, so a trilinear sample is the level of detail. */
static void level_of_detail_follows_the_longer_gradient(void **state)
{
    struct rig *rig = *state;
    make_texture(rig, &(struct pipe_image_desc){PIPE_FORMAT_R32_FLOAT, 16, 16, 1, 2, LEVELS, 1});
    struct pipe_texture *texture = texture_of(rig);
    for (unsigned level = 0; level < LEVELS; level++)
        for (unsigned i = 0, size = 16 >> level; i < size * size; i++)
            *(float *)pipe_texel_address(texture->resource, level, i % size, i / size, 0) = level;
    use_sampling_shader(rig, IR_TEXTURE_SAMPLE, IR_TARGET_2D);
    for (unsigned n = 0; n < 100; n++) {
        unsigned probes = n & 1 ? 4 : 1;
        texture->sampler = (struct pipe_sampler){{0},
                                                 PIPE_FILTER_LINEAR,
                                                 PIPE_FILTER_LINEAR,
                                                 PIPE_FILTER_LINEAR,
                                                 .max_anisotropy = probes,
                                                 .max_lod = 9};
        double texels = rig_random(4, 16), angle = rig_random(0, 6.3);
        struct rig_vertex v[3] = {rig_window_vertex(0, 0, 0.5), rig_window_vertex(16, 0, 0.5),
                                  rig_window_vertex(0, 16, 0.5)};
        v[1].value[0] += texels * cos(angle);
        v[1].value[1] += texels * sin(angle);
        rig_draw(rig, PIPE_TRIANGLES, v, 3);
        rig_read(rig);
        assert_float_equal(rig->pixels[2][3][0], log2(texels / probes), 1.0 / 1500);
    }
}

/* A direction that lies on an edge gives the same colour whichever face takes it. */
static void seamless_cubes_are_continuous(void **state)
{
    struct rig *rig = *state;
    make_texture(rig, &(struct pipe_image_desc){PIPE_FORMAT_R8G8B8A8_UNORM, 8, 8, 6, 2, 1, 1});
    texture_of(rig)->sampler = (struct pipe_sampler){
        .min_filter = PIPE_FILTER_LINEAR, .mag_filter = PIPE_FILTER_LINEAR, .seamless_cube = true};
    use_sampling_shader(rig, IR_TEXTURE_SAMPLE_LOD, IR_TARGET_CUBE);
    struct rig_vertex points[WIDTH];
    for (int i = 0; i < WIDTH; i += 2) {
        int edge = i / 2, along = edge % 3;
        double position = rig_random(-0.8, 0.8);
        for (int side = 0; side < 2; side++) {
            points[i + side] = rig_window_vertex(i + side + 0.5, 0.5, 0.5);
            float *direction = points[i + side].value;
            direction[along] = position;
            direction[(along + 1) % 3] = (edge / 3 & 1 ? -1 : 1) * (side ? 1.0001 : 0.9999);
            direction[(along + 2) % 3] = edge / 3 & 2 ? -1 : 1;
        }
    }
    rig_draw(rig, PIPE_POINTS, points, WIDTH);
    rig_read(rig);
    for (int i = 0; i < WIDTH; i += 2)
        assert_float_equal(rig->pixels[0][i][1], rig->pixels[0][i + 1][1], 0.002);
}

static void hostile_coordinates_stay_inside_the_image(void **state)
{
    static const float odd[] = {NAN, INFINITY, -INFINITY, 3e38f, -3e38f, -1e-30f, 0, 1, 1e9f};
    struct rig *rig = *state;
    for (unsigned n = 0; n < 72; n++) {
        static const enum ir_texture_target targets[] = {IR_TARGET_3D, IR_TARGET_CUBE,
                                                         IR_TARGET_2D_ARRAY};
        make_texture(rig, &(struct pipe_image_desc){PIPE_FORMAT_R8G8B8X8_UNORM, 8, 8, 6,
                                                    n % 3 ? 2 : 3, 3, 1});
        uint8_t wrap = n / 12, filter = n / 3 & 1 ? PIPE_FILTER_LINEAR : PIPE_FILTER_NEAREST;
        texture_of(rig)->sampler = (struct pipe_sampler){
            {wrap, wrap, wrap}, filter, filter, filter, .seamless_cube = n / 6 & 1, .max_lod = 9};
        use_sampling_shader(rig, IR_TEXTURE_SAMPLE_LOD, targets[n % 3]);
        rig->state.rasterizer.flat_colors = true;
        struct rig_vertex points[WIDTH];
        for (int i = 0; i < WIDTH; i++) {
            points[i] = rig_window_vertex(i + 0.5, 0.5, 0.5);
            for (int c = 0; c < 4; c++)
                points[i].value[c] = odd[(int)rig_random(0, (int)ARRAY_SIZE(odd))];
        }
        rig_draw(rig, PIPE_POINTS, points, WIDTH);
        rig_read(rig);
        for (int i = 0; i < WIDTH; i++)
            assert_true(rig->pixels[0][i][0] >= 0 && rig->pixels[0][i][0] <= 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(filters_and_wraps_match_the_formulas),
        RIG_TEST(level_of_detail_follows_the_longer_gradient),
        RIG_TEST(seamless_cubes_are_continuous),
        RIG_TEST(hostile_coordinates_stay_inside_the_image),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

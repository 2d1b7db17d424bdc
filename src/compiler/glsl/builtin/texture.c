/* The texture functions. A row gives the samplers that a function takes and what it does; its
 * parameters follow from those: sampler, coordinate, level or gradients, offset, bias. */
#include "builtin.h"

#include "ir_math.h"

static const struct target_shape {
    uint8_t axes;
    bool layered, has_levels, multisampled;
} shapes[IR_TARGET_COUNT] = {
    [IR_TARGET_1D] = {1, false, true},
    [IR_TARGET_2D] = {2, false, true},
    [IR_TARGET_3D] = {3, false, true},
    [IR_TARGET_CUBE] = {3, false, true},
    [IR_TARGET_RECT] = {2},
    [IR_TARGET_1D_ARRAY] = {1, true, true},
    [IR_TARGET_2D_ARRAY] = {2, true, true},
    [IR_TARGET_CUBE_ARRAY] = {3, true, true},
    [IR_TARGET_BUFFER] = {1},
    [IR_TARGET_2D_MS] = {2, false, false, true},
    [IR_TARGET_2D_MS_ARRAY] = {2, true, false, true},
};

#define PLAIN(target) BIT(IR_TARGET_##target)
#define SHADOW(target) BIT(16 + IR_TARGET_##target)
#define BOTH(target) (PLAIN(target) | SHADOW(target))

enum {
    LEVELLED = BOTH(1D) | BOTH(2D) | PLAIN(3D),
    ARRAYS = BOTH(1D_ARRAY) | PLAIN(2D_ARRAY),
    FETCHED = PLAIN(1D) | PLAIN(2D) | PLAIN(3D) | PLAIN(RECT) | PLAIN(1D_ARRAY) | PLAIN(2D_ARRAY),
    MULTISAMPLED = PLAIN(2D_MS) | PLAIN(2D_MS_ARRAY),
    FLAT = LEVELLED | BOTH(RECT) | ARRAYS | SHADOW(2D_ARRAY),

    PROJ = TEXTURE_PROJECT,
    LOD = TEXTURE_LOD,
    GRAD = TEXTURE_GRAD,
    OFFSET = TEXTURE_OFFSET,
};

#define ROW(name, feature, stages, flags, samplers)                          \
    {                                                                        \
        name, "", FEATURE_##feature, stages, ACTION_TEXTURE, flags, samplers \
    }
#define MODERN(name, flags, samplers) ROW(name, 130, 0, flags, samplers)
#define LEGACY(name, feature, stages, flags, samplers) \
    ROW(name, feature, stages, TEXTURE_LEGACY | (flags), samplers)
/* Before 1.30, fragment shaders have the Lod functions only by extension. */
#define LEGACY_LOD(name, feature, flags, samplers)                \
    LEGACY(name, feature, IN_VERTEX, LOD | (flags), samplers),    \
        LEGACY(name, DEPRECATED_130, 0, LOD | (flags), samplers), \
        LEGACY(name, ARB_TEXTURE_LOD, 0, LOD | (flags), samplers)
#define LEGACY_FAMILY(name, feature, flags, samplers)                                            \
    LEGACY(name, feature, 0, flags, samplers), LEGACY_LOD(name "Lod", feature, flags, samplers), \
        LEGACY(name "GradARB", ARB_TEXTURE_LOD, 0, GRAD | (flags), samplers)
#define LEGACY_PROJECTIVE(name, feature, samplers) \
    LEGACY_FAMILY(name, feature, 0, samplers), LEGACY_FAMILY(name "Proj", feature, PROJ, samplers)
#define LEGACY_RECTANGLE(name, flags, samplers)  \
    LEGACY(name, RECTANGLE, 0, flags, samplers), \
        LEGACY(name "GradARB", ARB_TEXTURE_LOD, 0, GRAD | (flags), samplers)
#define LEGACY_ARRAY(name, samplers)                 \
    LEGACY(name, EXT_TEXTURE_ARRAY, 0, 0, samplers), \
        LEGACY(name "Lod", EXT_TEXTURE_ARRAY, 0, LOD, samplers)
#define LEGACY_ES_LOD(name, flags, samplers)                                      \
    LEGACY(name "LodEXT", EXT_TEXTURE_LOD, IN_FRAGMENT, LOD | (flags), samplers), \
        LEGACY(name "GradEXT", EXT_TEXTURE_LOD, 0, GRAD | (flags), samplers)

const struct builtin_function builtin_textures[] = {
    MODERN("texture", 0, FLAT | BOTH(CUBE)),
    MODERN("textureOffset", OFFSET, FLAT),
    MODERN("textureProj", PROJ, LEVELLED | BOTH(RECT)),
    MODERN("textureProjOffset", PROJ | OFFSET, LEVELLED | BOTH(RECT)),
    MODERN("textureLod", LOD, LEVELLED | ARRAYS | PLAIN(CUBE)),
    MODERN("textureLodOffset", LOD | OFFSET, LEVELLED | ARRAYS),
    MODERN("textureProjLod", PROJ | LOD, LEVELLED),
    MODERN("textureProjLodOffset", PROJ | LOD | OFFSET, LEVELLED),
    MODERN("textureGrad", GRAD, FLAT | BOTH(CUBE)),
    MODERN("textureGradOffset", GRAD | OFFSET, FLAT),
    MODERN("textureProjGrad", PROJ | GRAD, LEVELLED | BOTH(RECT)),
    MODERN("textureProjGradOffset", PROJ | GRAD | OFFSET, LEVELLED | BOTH(RECT)),
    MODERN("texelFetch", TEXTURE_FETCH, FETCHED | PLAIN(BUFFER) | MULTISAMPLED),
    MODERN("texelFetchOffset", TEXTURE_FETCH | OFFSET, FETCHED),
    MODERN("textureSize", TEXTURE_SIZE, FLAT | BOTH(CUBE) | PLAIN(BUFFER) | MULTISAMPLED),

    LEGACY_PROJECTIVE("texture1D", DEPRECATED_DESKTOP, PLAIN(1D)),
    LEGACY_PROJECTIVE("texture2D", DEPRECATED, PLAIN(2D)),
    LEGACY_PROJECTIVE("texture3D", DEPRECATED_3D, PLAIN(3D)),
    LEGACY_FAMILY("textureCube", DEPRECATED, 0, PLAIN(CUBE)),
    LEGACY_PROJECTIVE("shadow1D", DEPRECATED_DESKTOP, SHADOW(1D)),
    LEGACY_PROJECTIVE("shadow2D", DEPRECATED_DESKTOP, SHADOW(2D)),
    LEGACY_RECTANGLE("texture2DRect", 0, PLAIN(RECT)),
    LEGACY_RECTANGLE("texture2DRectProj", PROJ, PLAIN(RECT)),
    LEGACY_RECTANGLE("shadow2DRect", 0, SHADOW(RECT)),
    LEGACY_RECTANGLE("shadow2DRectProj", PROJ, SHADOW(RECT)),
    LEGACY_ARRAY("texture1DArray", PLAIN(1D_ARRAY)),
    LEGACY_ARRAY("texture2DArray", PLAIN(2D_ARRAY)),
    LEGACY_ARRAY("shadow1DArray", SHADOW(1D_ARRAY)),
    LEGACY("shadow2DArray", EXT_TEXTURE_ARRAY, 0, 0, SHADOW(2D_ARRAY)),
    LEGACY_ES_LOD("texture2D", 0, PLAIN(2D)),
    LEGACY_ES_LOD("texture2DProj", PROJ, PLAIN(2D)),
    LEGACY_ES_LOD("textureCube", 0, PLAIN(CUBE)),
    {""},
};

/* The depth reference is never before the third component. */
static unsigned reference_component(const struct target_shape *shape)
{
    return MAX(shape->axes + shape->layered, 2);
}

static bool takes_level(unsigned flags, const struct target_shape *shape)
{
    return (flags & LOD) || ((flags & TEXTURE_FETCH) && (shape->has_levels || shape->multisampled));
}

static struct signature size_signature(const struct builtin_function *function,
                                       const struct type *sampler)
{
    const struct target_shape *shape = &shapes[sampler->sampler.target];
    bool cube = sampler->sampler.target == IR_TARGET_CUBE;
    return (struct signature){function,
                              VECTOR_TYPE(TYPE_INT, shape->axes - cube + shape->layered),
                              {sampler, SCALAR_TYPE(TYPE_INT)},
                              1 + shape->has_levels};
}

static struct signature lookup_signature(const struct builtin_function *function,
                                         const struct type *sampler)
{
    const struct target_shape *shape = &shapes[sampler->sampler.target];
    unsigned flags = function->texture_flags;
    bool shadow = sampler->sampler.shadow;
    enum type_kind kind = flags & TEXTURE_FETCH ? TYPE_INT : TYPE_FLOAT;
    unsigned size = shape->axes + shape->layered;
    if (shadow)
        size = reference_component(shape) + 1;

    struct signature signature = {
        function,
        VECTOR_TYPE(sampler->sampler.texel, shadow && !(flags & TEXTURE_LEGACY) ? 1 : 4),
        {sampler, VECTOR_TYPE(kind, size + !!(flags & PROJ))},
        2,
    };
    if (takes_level(flags, shape))
        signature.parameters[signature.count++] = SCALAR_TYPE(kind);
    for (unsigned i = 0; i < 2 && (flags & GRAD); i++)
        signature.parameters[signature.count++] = VECTOR_TYPE(TYPE_FLOAT, shape->axes);
    if (flags & OFFSET)
        signature.parameters[signature.count++] = VECTOR_TYPE(TYPE_INT, shape->axes);
    return signature;
}

unsigned texture_signatures(const struct builtin_function *function, const struct type *sampler,
                            enum ir_stage stage, struct signature signatures[4])
{
    const struct sampler_kind *kind = &sampler->sampler;
    unsigned flags = function->texture_flags, count = 1;
    if (sampler->kind != TYPE_SAMPLER ||
        !(function->samplers & BIT(kind->target + 16 * kind->shadow)) ||
        ((flags & TEXTURE_LEGACY) && kind->texel != TYPE_FLOAT))
        return 0;
    if (flags & TEXTURE_SIZE) {
        signatures[0] = size_signature(function, sampler);
        return 1;
    }
    signatures[0] = lookup_signature(function, sampler);
    if (flags & PROJ) {
        signatures[count] = signatures[0];
        signatures[count++].parameters[1] = VECTOR_TYPE(TYPE_FLOAT, 4);
    }
    bool takes_bias = stage == IR_STAGE_FRAGMENT && !(flags & (LOD | GRAD | TEXTURE_FETCH)) &&
                      shapes[kind->target].has_levels &&
                      !(kind->shadow && kind->target == IR_TARGET_2D_ARRAY);
    for (unsigned i = 0; i < count && takes_bias; i++) {
        struct signature *biased = &signatures[count + i];
        *biased = signatures[i];
        biased->parameters[biased->count++] = SCALAR_TYPE(TYPE_FLOAT);
    }
    return takes_bias ? 2 * count : count;
}

int texture_offset_argument(const struct builtin_function *function, const struct type *sampler)
{
    return function->texture_flags & OFFSET ? (int)lookup_signature(function, sampler).count - 1
                                            : -1;
}

static void set_coordinates(const struct operation *operation, const struct sampler_kind *kind,
                            ir_value sources[IR_TEXTURE_SOURCE_COUNT])
{
    const struct target_shape *shape = &shapes[kind->target];
    unsigned size = operand_type(operation, 1)->size;
    ir_value point[4];
    memcpy(point, operation->operands[1], size * sizeof *point);
    if (operation->expr->builtin->texture_flags & PROJ) {
        ir_value factor = ir_frcp(operation->b, point[size - 1]);
        for (unsigned i = 0; i + 1 < size; i++)
            point[i] = ir_fmul(operation->b, point[i], factor);
    }
    memcpy(&sources[IR_TEXTURE_COORD], point, (shape->axes + shape->layered) * sizeof *point);
    if (kind->shadow)
        sources[IR_TEXTURE_REFERENCE] = point[reference_component(shape)];
}

struct ir_texture_info texture_sources(const struct operation *operation,
                                       ir_value sources[IR_TEXTURE_SOURCE_COUNT])
{
    const struct sampler_kind *kind = &operand_type(operation, 0)->sampler;
    const struct target_shape *shape = &shapes[kind->target];
    unsigned flags = operation->expr->builtin->texture_flags;
    memset(sources, 0, IR_TEXTURE_SOURCE_COUNT * sizeof *sources);
    if (flags & (TEXTURE_SIZE | TEXTURE_FETCH))
        sources[IR_TEXTURE_LOD] = ir_int(operation->b, 0);
    if (flags & TEXTURE_SIZE) {
        if (shape->has_levels)
            sources[IR_TEXTURE_LOD] = operation->operands[1][0];
        return (struct ir_texture_info){IR_TEXTURE_SIZE, kind->target};
    }

    set_coordinates(operation, kind, sources);
    unsigned next = 2;
    size_t bytes = shape->axes * sizeof *sources;
    if (takes_level(flags, shape))
        sources[IR_TEXTURE_LOD] = operation->operands[next++][0];
    if (flags & GRAD) {
        memcpy(&sources[IR_TEXTURE_DDX], operation->operands[next++], bytes);
        memcpy(&sources[IR_TEXTURE_DDY], operation->operands[next++], bytes);
    }
    if (flags & OFFSET)
        memcpy(&sources[IR_TEXTURE_OFFSET], operation->operands[next++], bytes);
    if (next < operation->expr->operand_count)
        sources[IR_TEXTURE_LOD] = operation->operands[next][0];

    enum ir_texture_op op = flags & TEXTURE_FETCH ? IR_TEXTURE_FETCH
                            : flags & LOD         ? IR_TEXTURE_SAMPLE_LOD
                            : flags & GRAD        ? IR_TEXTURE_SAMPLE_GRAD
                                                  : IR_TEXTURE_SAMPLE;
    return (struct ir_texture_info){op, kind->target};
}

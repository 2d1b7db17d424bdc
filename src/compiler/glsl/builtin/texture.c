/* The texture functions. A row gives the samplers that a function takes and what it does; its
 * parameters follow from those: sampler, coordinate, a reference that the coordinate has no room
 * for, level or gradients, offset, and bias or component. */
#include "builtin.h"

#include "ir_math.h"

const struct target_shape target_shapes[IR_TARGET_COUNT] = {
    [IR_TARGET_1D] = {1, false, true},
    [IR_TARGET_2D] = {2, false, true},
    [IR_TARGET_3D] = {3, false, true},
    [IR_TARGET_CUBE] = {3, false, true, .cube = true},
    [IR_TARGET_RECT] = {2},
    [IR_TARGET_1D_ARRAY] = {1, true, true},
    [IR_TARGET_2D_ARRAY] = {2, true, true},
    [IR_TARGET_CUBE_ARRAY] = {3, true, true, .cube = true},
    [IR_TARGET_BUFFER] = {1},
    [IR_TARGET_2D_MS] = {2, false, false, true},
    [IR_TARGET_2D_MS_ARRAY] = {2, true, false, true},
};

enum { SHADOW_SHIFT = 16 };
#define PLAIN(target) BIT(IR_TARGET_##target)
#define SHADOW(target) BIT(SHADOW_SHIFT + IR_TARGET_##target)
#define BOTH(target) (PLAIN(target) | SHADOW(target))

enum {
    LEVELLED = BOTH(1D) | BOTH(2D) | PLAIN(3D),
    ARRAYS = BOTH(1D_ARRAY) | PLAIN(2D_ARRAY),
    FETCHED = PLAIN(1D) | PLAIN(2D) | PLAIN(3D) | PLAIN(RECT) | PLAIN(1D_ARRAY) | PLAIN(2D_ARRAY),
    MULTISAMPLED = PLAIN(2D_MS) | PLAIN(2D_MS_ARRAY),
    FLAT = LEVELLED | BOTH(RECT) | ARRAYS | SHADOW(2D_ARRAY),
    CUBES = BOTH(CUBE) | BOTH(CUBE_ARRAY),
    MIPMAPPED = (FLAT & ~BOTH(RECT)) | CUBES,
    GATHERED = BOTH(2D) | BOTH(2D_ARRAY) | BOTH(RECT),

    PROJ = TEXTURE_PROJECT,
    LOD = TEXTURE_LOD,
    GRAD = TEXTURE_GRAD,
    OFFSET = TEXTURE_OFFSET,
    GATHER = TEXTURE_GATHER,
};

#define ROW(name, feature, stages, flags, samplers)                                               \
    {                                                                                             \
        name, "", FEATURE_##feature, stages, ACTION_TEXTURE, .texture_flags = (flags), (samplers) \
    }
#define MODERN(name, flags, samplers) ROW(name, 130, 0, flags, samplers)
#define LEGACY(name, feature, stages, flags, samplers) \
    ROW(name, feature, stages, TEXTURE_LEGACY | TEXTURE_FLOATS_ONLY | (flags), samplers)
/* Before 1.30, fragment shaders have the Lod functions only by extension. */
#define LEGACY_LOD(name, feature, flags, samplers)                 \
    LEGACY(name, feature, IN_VERTEX, LOD | (flags), samplers),     \
        LEGACY(name, OLD_TEXTURE_LOD, 0, LOD | (flags), samplers), \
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
    MODERN("texture", 0, FLAT | CUBES),
    MODERN("textureOffset", OFFSET, FLAT & ~SHADOW(2D_ARRAY)),
    ROW("textureOffset", DESKTOP_130, 0, OFFSET, SHADOW(2D_ARRAY)),
    MODERN("textureProj", PROJ, LEVELLED | BOTH(RECT)),
    MODERN("textureProjOffset", PROJ | OFFSET, LEVELLED | BOTH(RECT)),
    MODERN("textureLod", LOD, LEVELLED | ARRAYS | PLAIN(CUBE) | PLAIN(CUBE_ARRAY)),
    MODERN("textureLodOffset", LOD | OFFSET, LEVELLED | ARRAYS),
    MODERN("textureProjLod", PROJ | LOD, LEVELLED),
    MODERN("textureProjLodOffset", PROJ | LOD | OFFSET, LEVELLED),
    MODERN("textureGrad", GRAD, FLAT | BOTH(CUBE) | PLAIN(CUBE_ARRAY)),
    MODERN("textureGradOffset", GRAD | OFFSET, FLAT),
    MODERN("textureProjGrad", PROJ | GRAD, LEVELLED | BOTH(RECT)),
    MODERN("textureProjGradOffset", PROJ | GRAD | OFFSET, LEVELLED | BOTH(RECT)),
    MODERN("texelFetch", TEXTURE_FETCH, FETCHED | PLAIN(BUFFER) | MULTISAMPLED),
    MODERN("texelFetchOffset", TEXTURE_FETCH | OFFSET, FETCHED),
    MODERN("textureSize", TEXTURE_SIZE, FLAT | CUBES | PLAIN(BUFFER) | MULTISAMPLED),
    /* ARB_texture_cube_map_array brings these to any version. */
    ROW("texture", CUBE_ARRAYS, 0, 0, BOTH(CUBE_ARRAY)),
    ROW("textureLod", CUBE_ARRAYS, 0, LOD, PLAIN(CUBE_ARRAY)),
    ROW("textureGrad", CUBE_ARRAYS, 0, GRAD, PLAIN(CUBE_ARRAY)),
    ROW("textureSize", CUBE_ARRAYS, 0, TEXTURE_SIZE, BOTH(CUBE_ARRAY)),
    ROW("textureGather", GATHER, 0, GATHER,
        PLAIN(2D) | PLAIN(2D_ARRAY) | PLAIN(CUBE) | PLAIN(CUBE_ARRAY)),
    ROW("textureGather", GATHER_COMPONENT, 0, GATHER | TEXTURE_COMPONENT, GATHERED | CUBES),
    ROW("textureGatherOffset", GATHER, 0, GATHER | OFFSET, PLAIN(2D) | PLAIN(2D_ARRAY)),
    ROW("textureGatherOffset", GATHER_COMPONENT, 0, GATHER | OFFSET | TEXTURE_COMPONENT, GATHERED),
    ROW("textureGatherOffsets", GPU_SHADER5, 0,
        GATHER | OFFSET | TEXTURE_FOUR_OFFSETS | TEXTURE_COMPONENT, GATHERED),
    ROW("textureQueryLod", QUERY_LOD, IN_FRAGMENT, TEXTURE_QUERY_LOD, MIPMAPPED),
    ROW("textureQueryLOD", ARB_QUERY_LOD, IN_FRAGMENT, TEXTURE_QUERY_LOD, MIPMAPPED),
    ROW("textureQueryLevels", QUERY_LEVELS, 0, TEXTURE_COUNT, MIPMAPPED),
    ROW("textureSamples", QUERY_SAMPLES, 0, TEXTURE_COUNT, MULTISAMPLED),
    ROW("texture", EXT_SHADOW_LOD, 0, TEXTURE_ANY_BIAS, SHADOW(2D_ARRAY) | SHADOW(CUBE_ARRAY)),
    ROW("textureOffset", EXT_SHADOW_LOD, 0, OFFSET | TEXTURE_ANY_BIAS, SHADOW(2D_ARRAY)),
    ROW("textureLod", EXT_SHADOW_LOD, 0, LOD, SHADOW(2D_ARRAY) | SHADOW(CUBE) | SHADOW(CUBE_ARRAY)),
    ROW("textureLodOffset", EXT_SHADOW_LOD, 0, LOD | OFFSET, SHADOW(2D_ARRAY)),
    ROW("shadow2DEXT", EXT_SHADOW_SAMPLERS, 0, 0, SHADOW(2D)),
    ROW("shadow2DProjEXT", EXT_SHADOW_SAMPLERS, 0, PROJ, SHADOW(2D)),

    LEGACY_PROJECTIVE("texture1D", DEPRECATED_DESKTOP, PLAIN(1D)),
    LEGACY_PROJECTIVE("texture2D", OLD_TEXTURE_FUNCTIONS, PLAIN(2D)),
    LEGACY_PROJECTIVE("texture3D", OLD_TEXTURE_3D, PLAIN(3D)),
    LEGACY_FAMILY("textureCube", OLD_TEXTURE_FUNCTIONS, 0, PLAIN(CUBE)),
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

struct name_part {
    char text[12];
    uint16_t meaning;
};

/* Takes the first of the parts that the name goes on with. Returns its meaning, or -1. */
static int take_part(const char **name, const struct name_part *parts, size_t count)
{
    for (const struct name_part *part = parts; part < parts + count; part++) {
        if (!strncmp(*name, part->text, strlen(part->text))) {
            *name += strlen(part->text);
            return part->meaning;
        }
    }
    return -1;
}

bool compose_texture_function(const char *name, struct builtin_function *function)
{
    static const struct name_part verbs[] = {
        {"textureSize", TEXTURE_SIZE}, {"texelFetch", TEXTURE_FETCH}, {"texture"}, {"shadow"}};
    static const struct name_part targets[] = {{"1DArray", IR_TARGET_1D_ARRAY},
                                               {"2DArray", IR_TARGET_2D_ARRAY},
                                               {"2DRect", IR_TARGET_RECT},
                                               {"1D", IR_TARGET_1D},
                                               {"2D", IR_TARGET_2D},
                                               {"3D", IR_TARGET_3D},
                                               {"Cube", IR_TARGET_CUBE},
                                               {"Buffer", IR_TARGET_BUFFER}};
    static const struct name_part options[] = {
        {"Proj", PROJ}, {"Lod", LOD}, {"Grad", GRAD}, {"Offset", OFFSET}};
    const char *rest = name;
    int flags = take_part(&rest, verbs, ARRAY_SIZE(verbs)),
        target = take_part(&rest, targets, ARRAY_SIZE(targets));
    if (flags < 0 || target < 0)
        return false;
    for (const struct name_part *option = options; option < options + ARRAY_SIZE(options); option++)
        flags |= take_part(&rest, option, 1) < 0 ? 0 : option->meaning;

    /* It exists if GLSL 1.30 has a function with those options for that sampler. */
    uint32_t plain = BIT(target), shadow = BIT(SHADOW_SHIFT + target);
    uint32_t named = flags & TEXTURE_SIZE ? plain | shadow : name[0] == 's' ? shadow : plain;
    *function = (struct builtin_function){.feature = FEATURE_EXT_GPU_SHADER4,
                                          .action = ACTION_TEXTURE,
                                          .texture_flags = flags | TEXTURE_LEGACY};
    for (const struct builtin_function *row = builtin_textures; row->name[0] && !*rest; row++) {
        if (row->texture_flags == flags &&
            (row->feature == FEATURE_130 || row->feature == FEATURE_DESKTOP_130))
            function->samplers |= row->samplers & named;
    }
    return function->samplers;
}

static unsigned coordinate_count(const struct target_shape *shape)
{
    return shape->axes + shape->layered;
}

/* The depth reference is never before the third component. */
static unsigned reference_component(const struct target_shape *shape)
{
    return MAX(coordinate_count(shape), 2);
}

static bool takes_level(unsigned flags, const struct target_shape *shape)
{
    return (flags & LOD) || ((flags & TEXTURE_FETCH) && (shape->has_levels || shape->multisampled));
}

static bool has_separate_reference(unsigned flags, const struct sampler_kind *kind)
{
    return kind->shadow && ((flags & GATHER) || kind->target == IR_TARGET_CUBE_ARRAY);
}

static struct signature query_signature(const struct builtin_function *function,
                                        const struct type *sampler)
{
    const struct target_shape *shape = &target_shapes[sampler->sampler.target];
    const struct type *integer = SCALAR_TYPE(TYPE_INT);
    if (function->texture_flags & TEXTURE_QUERY_LOD)
        return (struct signature){function,
                                  VECTOR_TYPE(TYPE_FLOAT, 2),
                                  {sampler, VECTOR_TYPE(TYPE_FLOAT, shape->axes)},
                                  2};
    if (function->texture_flags & TEXTURE_COUNT)
        return (struct signature){function, integer, {sampler}, 1};
    return (struct signature){
        function, size_type(shape), {sampler, integer}, 1 + shape->has_levels};
}

static struct signature lookup_signature(const struct builtin_function *function,
                                         const struct type *sampler)
{
    static const struct type four_offsets = {.kind = TYPE_ARRAY,
                                             .contains = BIT(TYPE_ARRAY) | BIT(TYPE_INT),
                                             .size = 8,
                                             .words = 8,
                                             .length = 4,
                                             .element = VECTOR_TYPE(TYPE_INT, 2)};
    const struct target_shape *shape = &target_shapes[sampler->sampler.target];
    unsigned flags = function->texture_flags;
    bool shadow = sampler->sampler.shadow,
         separate = has_separate_reference(flags, &sampler->sampler);
    enum type_kind kind = flags & TEXTURE_FETCH ? TYPE_INT : TYPE_FLOAT;
    unsigned size = shadow && !separate ? reference_component(shape) + 1 : coordinate_count(shape);

    struct signature signature = {
        function,
        VECTOR_TYPE(sampler->sampler.texel, shadow && !(flags & (TEXTURE_LEGACY | GATHER)) ? 1 : 4),
        {sampler, VECTOR_TYPE(kind, size + !!(flags & PROJ))},
        2,
    };
    if (separate)
        signature.parameters[signature.count++] = SCALAR_TYPE(TYPE_FLOAT);
    if (takes_level(flags, shape))
        signature.parameters[signature.count++] = SCALAR_TYPE(kind);
    for (unsigned i = 0; i < 2 && (flags & GRAD); i++)
        signature.parameters[signature.count++] = VECTOR_TYPE(TYPE_FLOAT, shape->axes);
    if (flags & OFFSET)
        signature.parameters[signature.count++] =
            flags & TEXTURE_FOUR_OFFSETS ? &four_offsets : VECTOR_TYPE(TYPE_INT, shape->axes);
    return signature;
}

/* The type of the bias or component that may end a call, or NULL. */
static const struct type *optional_parameter(unsigned flags, const struct sampler_kind *kind,
                                             enum ir_stage stage)
{
    const struct target_shape *shape = &target_shapes[kind->target];
    if (flags & GATHER)
        return (flags & TEXTURE_COMPONENT) && !kind->shadow ? SCALAR_TYPE(TYPE_INT) : NULL;
    bool fills_coordinate = kind->shadow && shape->layered && shape->axes > 1;
    bool takes_bias = stage == IR_STAGE_FRAGMENT && !(flags & (LOD | GRAD | TEXTURE_FETCH)) &&
                      shape->has_levels && (!fills_coordinate || (flags & TEXTURE_ANY_BIAS));
    return takes_bias ? SCALAR_TYPE(TYPE_FLOAT) : NULL;
}

unsigned texture_signatures(const struct builtin_function *function, const struct type *sampler,
                            enum ir_stage stage, struct signature signatures[4])
{
    const struct sampler_kind *kind = &sampler->sampler;
    unsigned flags = function->texture_flags, count = 1;
    if (sampler->kind != TYPE_SAMPLER ||
        !(function->samplers & BIT(kind->target + SHADOW_SHIFT * kind->shadow)) ||
        ((flags & TEXTURE_FLOATS_ONLY) && kind->texel != TYPE_FLOAT))
        return 0;
    if (flags & (TEXTURE_SIZE | TEXTURE_COUNT | TEXTURE_QUERY_LOD)) {
        signatures[0] = query_signature(function, sampler);
        return 1;
    }
    signatures[0] = lookup_signature(function, sampler);
    if (flags & PROJ) {
        signatures[count] = signatures[0];
        signatures[count++].parameters[1] = VECTOR_TYPE(TYPE_FLOAT, 4);
    }
    const struct type *optional = optional_parameter(flags, kind, stage);
    for (unsigned i = 0; i < count && optional; i++) {
        struct signature *longer = &signatures[count + i];
        *longer = signatures[i];
        longer->parameters[longer->count++] = optional;
    }
    return optional ? 2 * count : count;
}

int texture_offset_argument(const struct builtin_function *function, const struct type *sampler)
{
    return function->texture_flags & OFFSET ? (int)lookup_signature(function, sampler).count - 1
                                            : -1;
}

static void set_coordinates(const struct operation *operation, const struct sampler_kind *kind,
                            ir_value sources[IR_TEXTURE_SOURCE_COUNT])
{
    const struct target_shape *shape = &target_shapes[kind->target];
    unsigned size = operand_type(operation, 1)->size,
             flags = operation->expr->builtin->texture_flags;
    ir_value point[4];
    memcpy(point, operation->operands[1], size * sizeof *point);
    if (flags & PROJ) {
        ir_value factor = ir_frcp(operation->b, point[size - 1]);
        for (unsigned i = 0; i + 1 < size; i++)
            point[i] = ir_fmul(operation->b, point[i], factor);
    }
    memcpy(&sources[IR_TEXTURE_COORD], point, coordinate_count(shape) * sizeof *point);
    if (has_separate_reference(flags, kind))
        sources[IR_TEXTURE_REFERENCE] = operation->operands[2][0];
    else if (kind->shadow)
        sources[IR_TEXTURE_REFERENCE] = point[reference_component(shape)];
}

struct ir_texture_info texture_sources(const struct operation *operation,
                                       ir_value sources[IR_TEXTURE_SOURCE_COUNT])
{
    const struct sampler_kind *kind = &operand_type(operation, 0)->sampler;
    const struct target_shape *shape = &target_shapes[kind->target];
    unsigned flags = operation->expr->builtin->texture_flags;
    memset(sources, 0, IR_TEXTURE_SOURCE_COUNT * sizeof *sources);
    if (flags & TEXTURE_QUERY_LOD) {
        memcpy(&sources[IR_TEXTURE_COORD], operation->operands[1], shape->axes * sizeof *sources);
        if (shape->layered)
            sources[IR_TEXTURE_COORD + shape->axes] = ir_float(operation->b, 0);
        return (struct ir_texture_info){IR_TEXTURE_QUERY_LOD, kind->target};
    }
    if (flags & (TEXTURE_SIZE | TEXTURE_COUNT | TEXTURE_FETCH))
        sources[IR_TEXTURE_LOD] = ir_int(operation->b, 0);
    if (flags & (TEXTURE_SIZE | TEXTURE_COUNT)) {
        if (operation->expr->operand_count > 1)
            sources[IR_TEXTURE_LOD] = operation->operands[1][0];
        return (struct ir_texture_info){IR_TEXTURE_SIZE, kind->target};
    }

    set_coordinates(operation, kind, sources);
    unsigned next = 2 + has_separate_reference(flags, kind);
    size_t bytes = shape->axes * sizeof *sources;
    if (takes_level(flags, shape))
        sources[IR_TEXTURE_LOD] = operation->operands[next++][0];
    if (flags & GRAD) {
        memcpy(&sources[IR_TEXTURE_DDX], operation->operands[next++], bytes);
        memcpy(&sources[IR_TEXTURE_DDY], operation->operands[next++], bytes);
    }
    if (flags & OFFSET)
        memcpy(&sources[IR_TEXTURE_OFFSET], operation->operands[next++], bytes);
    bool has_optional = next < operation->expr->operand_count;
    if (flags & GATHER)
        return (struct ir_texture_info){
            IR_TEXTURE_GATHER, kind->target,
            .component = has_optional ? operation->expr->operands[next]->bits[0] : 0};
    if (has_optional)
        sources[IR_TEXTURE_LOD] = operation->operands[next][0];

    enum ir_texture_op op = flags & TEXTURE_FETCH ? IR_TEXTURE_FETCH
                            : flags & LOD         ? IR_TEXTURE_SAMPLE_LOD
                            : flags & GRAD        ? IR_TEXTURE_SAMPLE_GRAD
                                                  : IR_TEXTURE_SAMPLE;
    return (struct ir_texture_info){op, kind->target};
}

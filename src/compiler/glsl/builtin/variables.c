/* The built-in variables: stage inputs and outputs, constants, and uniforms that hold GL state. */
#include "builtin.h"

#define FLOATS(n) VECTOR_TYPE(TYPE_FLOAT, n)
#define INT SCALAR_TYPE(TYPE_INT)
#define UINTS(n) VECTOR_TYPE(TYPE_UINT, n)
#define DEPTH_STENCIL(component) (4 * IR_SLOT_DEPTH_STENCIL + (component))
/* Cull distances share the slots of the clip distances, and fill them from the end. */
#define LAST_DISTANCE (4 * IR_SLOT_CLIP_DISTANCE0 + SHADER_MAX_CLIP_PLANES - 1)
#define MISC(component) (4 * IR_SLOT_MISC + IR_MISC_##component)

static const struct state_member depth_range[] = {{"near", 1}, {"far", 1, 0, 1}, {"diff", 1, 0, 2}};
static const struct state_member point[] = {
    {"size", 1},
    {"sizeMin", 1, 0, 1},
    {"sizeMax", 1, 0, 2},
    {"fadeThresholdSize", 1, 0, 3},
    {"distanceConstantAttenuation", 1, 0, 0,
     SHADER_STATE_POINT_ATTENUATION - SHADER_STATE_POINT_SIZE},
    {"distanceLinearAttenuation", 1, 0, 1,
     SHADER_STATE_POINT_ATTENUATION - SHADER_STATE_POINT_SIZE},
    {"distanceQuadraticAttenuation", 1, 0, 2,
     SHADER_STATE_POINT_ATTENUATION - SHADER_STATE_POINT_SIZE},
};
#define LIGHT_COLORS                                                            \
    {"ambient", 4, SHADER_LIGHT_AMBIENT}, {"diffuse", 4, SHADER_LIGHT_DIFFUSE}, \
    {                                                                           \
        "specular", 4, SHADER_LIGHT_SPECULAR                                    \
    }
static const struct state_member material[] = {
    {"emission", 4, SHADER_LIGHT_EMISSION},
    LIGHT_COLORS,
    {"shininess", 1, SHADER_LIGHT_SHININESS},
};
static const struct state_member light_source[] = {
    LIGHT_COLORS,
    {"position", 4, SHADER_LIGHT_POSITION},
    {"halfVector", 4, SHADER_LIGHT_HALF_VECTOR},
    {"spotDirection", 3, SHADER_LIGHT_SPOT_DIRECTION},
    {"spotExponent", 1, SHADER_LIGHT_ATTENUATION, 3},
    {"spotCutoff", 1, SHADER_LIGHT_SPOT_CUTOFF},
    {"spotCosCutoff", 1, SHADER_LIGHT_SPOT_DIRECTION, 3},
    {"constantAttenuation", 1, SHADER_LIGHT_ATTENUATION, 0},
    {"linearAttenuation", 1, SHADER_LIGHT_ATTENUATION, 1},
    {"quadraticAttenuation", 1, SHADER_LIGHT_ATTENUATION, 2},
};
static const struct state_member light_model[] = {{"ambient", 4}};
static const struct state_member model_products[] = {{"sceneColor", 4}};
static const struct state_member light_products[] = {LIGHT_COLORS};
static const struct state_member fog[] = {
    {"color", 4},
    {"density", 1, 0, 0, SHADER_STATE_FOG_PARAMETERS - SHADER_STATE_FOG_COLOR},
    {"start", 1, 0, 1, SHADER_STATE_FOG_PARAMETERS - SHADER_STATE_FOG_COLOR},
    {"end", 1, 0, 2, SHADER_STATE_FOG_PARAMETERS - SHADER_STATE_FOG_COLOR},
    {"scale", 1, 0, 3, SHADER_STATE_FOG_PARAMETERS - SHADER_STATE_FOG_COLOR},
};

enum { DEPTH_RANGE, POINT, MATERIAL, LIGHT_SOURCE, LIGHT_MODEL, MODEL_PRODUCTS, PRODUCTS, FOG };

#define RECORD(name, feature, members)                        \
    {                                                         \
        name, FEATURE_##feature, members, ARRAY_SIZE(members) \
    }
static const struct state_record records[] = {
    [DEPTH_RANGE] = RECORD("gl_DepthRangeParameters", ALWAYS, depth_range),
    [POINT] = RECORD("gl_PointParameters", FIXED_FUNCTION, point),
    [MATERIAL] = RECORD("gl_MaterialParameters", FIXED_FUNCTION, material),
    [LIGHT_SOURCE] = RECORD("gl_LightSourceParameters", FIXED_FUNCTION, light_source),
    [LIGHT_MODEL] = RECORD("gl_LightModelParameters", FIXED_FUNCTION, light_model),
    [MODEL_PRODUCTS] = RECORD("gl_LightModelProducts", FIXED_FUNCTION, model_products),
    [PRODUCTS] = RECORD("gl_LightProducts", FIXED_FUNCTION, light_products),
    [FOG] = RECORD("gl_FogParameters", FIXED_FUNCTION, fog),
};

#define IO(name, type, storage, feature, stages, ...)                                    \
    {                                                                                    \
        name, type, NULL, STORAGE_##storage, FEATURE_##feature, stages, SOURCE_LOCATION, \
            __VA_ARGS__                                                                  \
    }
#define PER_VERTEX(name, type, feature, location, flags, ...)                          \
    IO(name, type, OUTPUT, feature, IN_VERTEX | IN_EVALUATION | IN_GEOMETRY, location, \
       BUILTIN_PER_VERTEX | (flags), __VA_ARGS__)
#define ATTRIBUTE(name, size, input) \
    IO(name, FLOATS(size), INPUT, FIXED_FUNCTION, IN_VERTEX, 4 * (SHADER_INPUT_##input))
#define SYSTEM(name, type, feature, stages, value)                                 \
    {                                                                              \
        name, type, NULL, STORAGE_INPUT, FEATURE_##feature, stages, SOURCE_SYSTEM, \
            IR_SYSTEM_##value                                                      \
    }
#define TYPED_CONSTANT(name, type, feature, value)                                               \
    {                                                                                            \
        name, type, NULL, STORAGE_LOCAL, FEATURE_##feature, IN_ANY_STAGE, SOURCE_CONSTANT, value \
    }
#define CONSTANT(name, feature, value) TYPED_CONSTANT(name, INT, feature, value)
#define STAGE_MEMORY_CONSTANTS(stage, images, counters, buffers)                  \
    CONSTANT("gl_Max" stage "ImageUniforms", images, SHADER_MAX_IMAGES),          \
        CONSTANT("gl_Max" stage "AtomicCounters", counters, SHADER_MAX_COUNTERS), \
        CONSTANT("gl_Max" stage "AtomicCounterBuffers", buffers, SHADER_MAX_COUNTER_BUFFERS)
#define MEMORY_CONSTANTS(stage) \
    STAGE_MEMORY_CONSTANTS(stage, IMAGES, ATOMIC_COUNTERS, ATOMIC_COUNTERS)
#define STAGE_CONSTANTS(stage, feature)                                         \
    CONSTANT("gl_Max" stage "TextureImageUnits", feature, SHADER_MAX_TEXTURES), \
        CONSTANT("gl_Max" stage "UniformComponents", feature, SHADER_MAX_UNIFORM_COMPONENTS)
#define MIDDLE_STAGE_CONSTANTS(stage, feature)                                              \
    STAGE_CONSTANTS(stage, feature), MEMORY_CONSTANTS(stage),                               \
        CONSTANT("gl_Max" stage "InputComponents", feature, SHADER_MAX_VARYING_COMPONENTS), \
        CONSTANT("gl_Max" stage "OutputComponents", feature, SHADER_MAX_VARYING_COMPONENTS)
#define DRAW_PARAMETER(name, value)                   \
    SYSTEM(name, INT, DESKTOP_460, IN_VERTEX, value), \
        SYSTEM(name "ARB", INT, ARB_DRAW_PARAMETERS, IN_VERTEX, value)
#define TESS_LEVELS(name, slot, length)                                                       \
    IO(name, FLOATS(1), OUTPUT, TESSELLATION, IN_CONTROL, 4 * (slot), BUILTIN_PATCH, length), \
        IO(name, FLOATS(1), INPUT, TESSELLATION, IN_EVALUATION, 4 * (slot), BUILTIN_PATCH, length)
#define BOUNDING_BOX(name, feature)                                                          \
    {                                                                                        \
        name, FLOATS(4), NULL, STORAGE_GLOBAL, FEATURE_##feature, IN_CONTROL, SOURCE_UNUSED, \
            .length = 2                                                                      \
    }
#define UNIFORM(name, type, record, feature, length, ...)                                         \
    {                                                                                             \
        name, type, record, STORAGE_UNIFORM, FEATURE_##feature, IN_ANY_STAGE, SOURCE_STATE, 0, 0, \
            length,                                                                               \
        {                                                                                         \
            __VA_ARGS__                                                                           \
        }                                                                                         \
    }
#define STATE(name, type, length, ...) \
    UNIFORM(name, type, NULL, FIXED_FUNCTION, length, SHADER_STATE_##__VA_ARGS__)
#define STATE_RECORD(name, record, length, ...) \
    UNIFORM(name, NULL, &records[record], FIXED_FUNCTION, length, SHADER_STATE_##__VA_ARGS__)
#define MATRICES(name, length, kind)                                                          \
    STATE(name, MATRIX_TYPE(4, 4), length, kind),                                             \
        STATE(name "Inverse", MATRIX_TYPE(4, 4), length, kind, 0, SHADER_MATRIX_INVERSE),     \
        STATE(name "Transpose", MATRIX_TYPE(4, 4), length, kind, 0, SHADER_MATRIX_TRANSPOSE), \
        STATE(name "InverseTranspose", MATRIX_TYPE(4, 4), length, kind, 0,                    \
              SHADER_MATRIX_INVERSE | SHADER_MATRIX_TRANSPOSE)
#define PLANES(name, kind)                                              \
    STATE(name "S", FLOATS(4), SHADER_MAX_TEXTURE_COORDS, kind, 0),     \
        STATE(name "T", FLOATS(4), SHADER_MAX_TEXTURE_COORDS, kind, 1), \
        STATE(name "R", FLOATS(4), SHADER_MAX_TEXTURE_COORDS, kind, 2), \
        STATE(name "Q", FLOATS(4), SHADER_MAX_TEXTURE_COORDS, kind, 3)

/* The members of gl_PerVertex come first. */
static const struct builtin_variable variables[] = {
    PER_VERTEX("gl_Position", FLOATS(4), ALWAYS, 4 * IR_SLOT_POSITION, 0),
    PER_VERTEX("gl_PointSize", FLOATS(1), ALWAYS, MISC(POINT_SIZE), BUILTIN_POINT_SIZE),
    PER_VERTEX("gl_ClipDistance", FLOATS(1), CLIP_DISTANCE, 4 * IR_SLOT_CLIP_DISTANCE0,
               BUILTIN_UNSIZED, SHADER_MAX_CLIP_PLANES),
    PER_VERTEX("gl_CullDistance", FLOATS(1), CULL_DISTANCE, LAST_DISTANCE,
               BUILTIN_UNSIZED | BUILTIN_DESCENDING, SHADER_MAX_CLIP_PLANES),
    PER_VERTEX("gl_ClipVertex", FLOATS(4), FIXED_FUNCTION, 4 * SHADER_SLOT_CLIP_VERTEX, 0),
    PER_VERTEX("gl_FrontColor", FLOATS(4), FIXED_FUNCTION, 4 * SHADER_SLOT_COLOR, BUILTIN_COLOR),
    PER_VERTEX("gl_BackColor", FLOATS(4), FIXED_FUNCTION, 4 * SHADER_SLOT_BACK_COLOR,
               BUILTIN_COLOR),
    PER_VERTEX("gl_FrontSecondaryColor", FLOATS(4), FIXED_FUNCTION, 4 * SHADER_SLOT_SECONDARY_COLOR,
               BUILTIN_COLOR),
    PER_VERTEX("gl_BackSecondaryColor", FLOATS(4), FIXED_FUNCTION,
               4 * SHADER_SLOT_BACK_SECONDARY_COLOR, BUILTIN_COLOR),
    PER_VERTEX("gl_TexCoord", FLOATS(4), FIXED_FUNCTION, 4 * SHADER_SLOT_TEXCOORD0, BUILTIN_UNSIZED,
               SHADER_MAX_TEXTURE_COORDS),
    PER_VERTEX("gl_FogFragCoord", FLOATS(1), FIXED_FUNCTION, 4 * SHADER_SLOT_FOG_COORD, 0),

    ATTRIBUTE("gl_Vertex", 4, POSITION),
    ATTRIBUTE("gl_Normal", 3, NORMAL),
    ATTRIBUTE("gl_Color", 4, COLOR),
    ATTRIBUTE("gl_SecondaryColor", 4, SECONDARY_COLOR),
    ATTRIBUTE("gl_FogCoord", 1, FOG_COORD),
    ATTRIBUTE("gl_MultiTexCoord0", 4, TEXCOORD0),
    ATTRIBUTE("gl_MultiTexCoord1", 4, TEXCOORD0 + 1),
    ATTRIBUTE("gl_MultiTexCoord2", 4, TEXCOORD0 + 2),
    ATTRIBUTE("gl_MultiTexCoord3", 4, TEXCOORD0 + 3),
    ATTRIBUTE("gl_MultiTexCoord4", 4, TEXCOORD0 + 4),
    ATTRIBUTE("gl_MultiTexCoord5", 4, TEXCOORD0 + 5),
    ATTRIBUTE("gl_MultiTexCoord6", 4, TEXCOORD0 + 6),
    ATTRIBUTE("gl_MultiTexCoord7", 4, TEXCOORD0 + 7),
    SYSTEM("gl_VertexID", INT, 130_OR_SHADER4, IN_VERTEX, VERTEX_ID),
    SYSTEM("gl_InstanceID", INT, INSTANCE_ID, IN_VERTEX, INSTANCE_ID),
    SYSTEM("gl_InstanceIDARB", INT, ARB_DRAW_INSTANCED, IN_VERTEX, INSTANCE_ID),
    SYSTEM("gl_InstanceIDEXT", INT, EXT_DRAW_INSTANCED, IN_VERTEX, INSTANCE_ID),
    DRAW_PARAMETER("gl_BaseVertex", BASE_VERTEX),
    DRAW_PARAMETER("gl_BaseInstance", BASE_INSTANCE),
    DRAW_PARAMETER("gl_DrawID", DRAW_ID),
    IO("gl_Layer", INT, OUTPUT, VERTEX_LAYER, IN_VERTEX | IN_EVALUATION, MISC(LAYER)),
    IO("gl_ViewportIndex", INT, OUTPUT, VERTEX_VIEWPORT, IN_VERTEX | IN_EVALUATION,
       4 * IR_SLOT_VIEWPORT),

    {"gl_in", NULL, NULL, STORAGE_INPUT, FEATURE_IO_BLOCKS, IN_TESSELLATION | IN_GEOMETRY,
     SOURCE_VERTICES},
    {"gl_out", NULL, NULL, STORAGE_OUTPUT, FEATURE_TESSELLATION, IN_CONTROL, SOURCE_VERTICES},
    SYSTEM("gl_InvocationID", INT, TESSELLATION, IN_CONTROL, INVOCATION_ID),
    SYSTEM("gl_PatchVerticesIn", INT, TESSELLATION, IN_TESSELLATION, PATCH_VERTICES),
    SYSTEM("gl_TessCoord", FLOATS(3), TESSELLATION, IN_EVALUATION, TESS_COORD),
    TESS_LEVELS("gl_TessLevelOuter", IR_PATCH_OUTER_LEVELS, 4),
    TESS_LEVELS("gl_TessLevelInner", IR_PATCH_INNER_LEVELS, 2),
    BOUNDING_BOX("gl_BoundingBox", ES_320),
    BOUNDING_BOX("gl_BoundingBoxEXT", EXT_BOUNDING_BOX),
    BOUNDING_BOX("gl_BoundingBoxOES", OES_BOUNDING_BOX),

    SYSTEM("gl_PrimitiveIDIn", INT, GEOMETRY, IN_GEOMETRY, PRIMITIVE_ID),
    SYSTEM("gl_InvocationID", INT, GEOMETRY_INVOCATIONS, IN_GEOMETRY, INVOCATION_ID),
    IO("gl_PrimitiveID", INT, OUTPUT, GEOMETRY, IN_GEOMETRY, MISC(PRIMITIVE_ID)),
    IO("gl_Layer", INT, OUTPUT, GEOMETRY, IN_GEOMETRY, MISC(LAYER)),
    IO("gl_ViewportIndex", INT, OUTPUT, VIEWPORT_ARRAY, IN_GEOMETRY, 4 * IR_SLOT_VIEWPORT),

    SYSTEM("gl_FragCoord", FLOATS(4), ALWAYS, IN_FRAGMENT, FRAG_X),
    SYSTEM("gl_FrontFacing", SCALAR_TYPE(TYPE_BOOL), ALWAYS, IN_FRAGMENT, FRONT_FACING),
    SYSTEM("gl_PointCoord", FLOATS(2), POINT_COORD, IN_FRAGMENT, POINT_S),
    SYSTEM("gl_PrimitiveID", INT, PRIMITIVE_ID, IN_FRAGMENT | IN_TESSELLATION, PRIMITIVE_ID),
    SYSTEM("gl_Layer", INT, FRAGMENT_LAYER, IN_FRAGMENT, LAYER),
    SYSTEM("gl_ViewportIndex", INT, FRAGMENT_VIEWPORT, IN_FRAGMENT, VIEWPORT),
    SYSTEM("gl_HelperInvocation", SCALAR_TYPE(TYPE_BOOL), HELPER_INVOCATION, IN_FRAGMENT, HELPER),
    SYSTEM("gl_SampleID", INT, SAMPLE_VARIABLES, IN_FRAGMENT, SAMPLE_ID),
    SYSTEM("gl_NumSamples", INT, SAMPLE_VARIABLES, IN_FRAGMENT, SAMPLE_COUNT),
    {"gl_SamplePosition", FLOATS(2), NULL, STORAGE_INPUT, FEATURE_SAMPLE_VARIABLES, IN_FRAGMENT,
     SOURCE_SAMPLE_POSITION},
    {"gl_SampleMaskIn", INT, NULL, STORAGE_INPUT, FEATURE_SAMPLE_MASK_IN, IN_FRAGMENT,
     SOURCE_SYSTEM, IR_SYSTEM_SAMPLE_MASK, .length = 1},
    IO("gl_SampleMask", INT, OUTPUT, SAMPLE_VARIABLES, IN_FRAGMENT, DEPTH_STENCIL(2), 0, 1),
    IO("gl_FragStencilRefARB", INT, OUTPUT, STENCIL_EXPORT_ARB, IN_FRAGMENT, DEPTH_STENCIL(1)),
    IO("gl_FragStencilRefAMD", INT, OUTPUT, STENCIL_EXPORT_AMD, IN_FRAGMENT, DEPTH_STENCIL(1)),
    IO("gl_ClipDistance", FLOATS(1), INPUT, CLIP_DISTANCE, IN_FRAGMENT, 4 * IR_SLOT_CLIP_DISTANCE0,
       BUILTIN_UNSIZED, SHADER_MAX_CLIP_PLANES),
    IO("gl_CullDistance", FLOATS(1), INPUT, CULL_DISTANCE, IN_FRAGMENT, LAST_DISTANCE,
       BUILTIN_UNSIZED | BUILTIN_DESCENDING, SHADER_MAX_CLIP_PLANES),
    IO("gl_Color", FLOATS(4), INPUT, FIXED_FUNCTION, IN_FRAGMENT, 4 * SHADER_SLOT_COLOR,
       BUILTIN_COLOR),
    IO("gl_SecondaryColor", FLOATS(4), INPUT, FIXED_FUNCTION, IN_FRAGMENT,
       4 * SHADER_SLOT_SECONDARY_COLOR, BUILTIN_COLOR),
    IO("gl_TexCoord", FLOATS(4), INPUT, FIXED_FUNCTION, IN_FRAGMENT, 4 * SHADER_SLOT_TEXCOORD0,
       BUILTIN_UNSIZED, SHADER_MAX_TEXTURE_COORDS),
    IO("gl_FogFragCoord", FLOATS(1), INPUT, FIXED_FUNCTION, IN_FRAGMENT, 4 * SHADER_SLOT_FOG_COORD),
    IO("gl_FragColor", FLOATS(4), OUTPUT, DEPRECATED, IN_FRAGMENT, 4 * IR_SLOT_COLOR0),
    IO("gl_FragData", FLOATS(4), OUTPUT, DEPRECATED, IN_FRAGMENT, 4 * IR_SLOT_COLOR0, 0,
       SHADER_MAX_DRAW_BUFFERS),
    IO("gl_SecondaryFragColorEXT", FLOATS(4), OUTPUT, EXT_SECONDARY_OUTPUTS, IN_FRAGMENT,
       4 * IR_SLOT_SECOND_COLOR),
    IO("gl_SecondaryFragDataEXT", FLOATS(4), OUTPUT, EXT_SECONDARY_OUTPUTS, IN_FRAGMENT,
       4 * IR_SLOT_SECOND_COLOR, 0, SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS),
    IO("gl_FragDepth", FLOATS(1), OUTPUT, 110, IN_FRAGMENT, 4 * IR_SLOT_DEPTH_STENCIL),
    IO("gl_FragDepthEXT", FLOATS(1), OUTPUT, EXT_FRAG_DEPTH, IN_FRAGMENT,
       4 * IR_SLOT_DEPTH_STENCIL),

    SYSTEM("gl_NumWorkGroups", UINTS(3), COMPUTE, IN_COMPUTE, GROUP_COUNT),
    SYSTEM("gl_WorkGroupID", UINTS(3), COMPUTE, IN_COMPUTE, GROUP_ID),
    SYSTEM("gl_LocalInvocationID", UINTS(3), COMPUTE, IN_COMPUTE, LOCAL_ID),
    SYSTEM("gl_LocalInvocationIndex", UINTS(1), COMPUTE, IN_COMPUTE, LOCAL_INDEX),
    {"gl_GlobalInvocationID", UINTS(3), NULL, STORAGE_INPUT, FEATURE_COMPUTE, IN_COMPUTE,
     SOURCE_GLOBAL_ID},
    {"gl_WorkGroupSize", UINTS(3), NULL, STORAGE_LOCAL, FEATURE_COMPUTE, IN_COMPUTE,
     SOURCE_GROUP_SIZE},

    UNIFORM("gl_DepthRange", NULL, &records[DEPTH_RANGE], ALWAYS, 0, SHADER_STATE_DEPTH_RANGE),
    MATRICES("gl_ModelViewMatrix", 0, MODELVIEW_MATRIX),
    MATRICES("gl_ProjectionMatrix", 0, PROJECTION_MATRIX),
    MATRICES("gl_ModelViewProjectionMatrix", 0, MVP_MATRIX),
    MATRICES("gl_TextureMatrix", SHADER_MAX_TEXTURE_COORDS, TEXTURE_MATRIX),
    STATE("gl_NormalMatrix", MATRIX_TYPE(3, 3), 0, NORMAL_MATRIX),
    STATE("gl_NormalScale", FLOATS(1), 0, NORMAL_SCALE),
    STATE("gl_ClipPlane", FLOATS(4), SHADER_MAX_CLIP_PLANES, CLIP_PLANE),
    STATE("gl_TextureEnvColor", FLOATS(4), SHADER_MAX_TEXTURE_COORDS, TEXTURE_ENV_COLOR),
    PLANES("gl_EyePlane", EYE_PLANE),
    PLANES("gl_ObjectPlane", OBJECT_PLANE),
    STATE_RECORD("gl_Point", POINT, 0, POINT_SIZE),
    STATE_RECORD("gl_FrontMaterial", MATERIAL, 0, MATERIAL),
    STATE_RECORD("gl_BackMaterial", MATERIAL, 0, MATERIAL, .index = 1),
    STATE_RECORD("gl_LightSource", LIGHT_SOURCE, SHADER_MAX_LIGHTS, LIGHT),
    STATE_RECORD("gl_LightModel", LIGHT_MODEL, 0, LIGHT_MODEL_AMBIENT),
    STATE_RECORD("gl_FrontLightModelProduct", MODEL_PRODUCTS, 0, SCENE_COLOR),
    STATE_RECORD("gl_BackLightModelProduct", MODEL_PRODUCTS, 0, SCENE_COLOR, .index = 1),
    STATE_RECORD("gl_FrontLightProduct", PRODUCTS, SHADER_MAX_LIGHTS, FRONT_LIGHT_PRODUCT),
    STATE_RECORD("gl_BackLightProduct", PRODUCTS, SHADER_MAX_LIGHTS, BACK_LIGHT_PRODUCT),
    STATE_RECORD("gl_Fog", FOG, 0, FOG_COLOR),

    CONSTANT("gl_MaxLights", FIXED_FUNCTION, SHADER_MAX_LIGHTS),
    CONSTANT("gl_MaxClipPlanes", FIXED_FUNCTION, SHADER_MAX_CLIP_PLANES),
    CONSTANT("gl_MaxTextureUnits", FIXED_FUNCTION, SHADER_MAX_TEXTURE_COORDS),
    CONSTANT("gl_MaxTextureCoords", FIXED_FUNCTION, SHADER_MAX_TEXTURE_COORDS),
    CONSTANT("gl_MaxVertexAttribs", ALWAYS, SHADER_MAX_VERTEX_ATTRIBS),
    CONSTANT("gl_MaxDrawBuffers", ALWAYS, SHADER_MAX_DRAW_BUFFERS),
    CONSTANT("gl_MaxDualSourceDrawBuffersEXT", EXT_DUAL_SOURCE,
             SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS),
    CONSTANT("gl_MaxClipDistances", CLIP_DISTANCE, SHADER_MAX_CLIP_PLANES),
    CONSTANT("gl_MaxCullDistances", CULL_DISTANCE, SHADER_MAX_CLIP_PLANES),
    CONSTANT("gl_MaxCombinedClipAndCullDistances", CULL_DISTANCE, SHADER_MAX_CLIP_PLANES),
    CONSTANT("gl_MaxTextureImageUnits", ALWAYS, SHADER_MAX_TEXTURES),
    CONSTANT("gl_MaxVertexTextureImageUnits", ALWAYS, SHADER_MAX_TEXTURES),
    CONSTANT("gl_MaxCombinedTextureImageUnits", ALWAYS, SHADER_MAX_COMBINED_TEXTURES),
    CONSTANT("gl_MaxVertexUniformComponents", DESKTOP, SHADER_MAX_UNIFORM_COMPONENTS),
    CONSTANT("gl_MaxFragmentUniformComponents", DESKTOP, SHADER_MAX_UNIFORM_COMPONENTS),
    CONSTANT("gl_MaxVertexUniformVectors", 410_OR_ES, SHADER_MAX_UNIFORM_COMPONENTS / 4),
    CONSTANT("gl_MaxFragmentUniformVectors", 410_OR_ES, SHADER_MAX_UNIFORM_COMPONENTS / 4),
    CONSTANT("gl_MaxVaryingFloats", DEPRECATED_DESKTOP, SHADER_MAX_VARYING_COMPONENTS),
    CONSTANT("gl_MaxVaryingComponents", DESKTOP_130, SHADER_MAX_VARYING_COMPONENTS),
    CONSTANT("gl_MaxVaryingVectors", VARYING_VECTORS, SHADER_MAX_VARYING_COMPONENTS / 4),
    CONSTANT("gl_MaxVertexOutputVectors", ES_300, SHADER_MAX_VARYING_COMPONENTS / 4),
    CONSTANT("gl_MaxFragmentInputVectors", ES_300, SHADER_MAX_VARYING_COMPONENTS / 4),
    CONSTANT("gl_MaxVertexOutputComponents", DESKTOP_150, SHADER_MAX_VARYING_COMPONENTS),
    CONSTANT("gl_MaxGeometryVaryingComponents", DESKTOP_150, SHADER_MAX_VARYING_COMPONENTS),
    CONSTANT("gl_MaxFragmentInputComponents", DESKTOP_150, SHADER_MAX_VARYING_COMPONENTS),
    CONSTANT("gl_MaxGeometryOutputVertices", GEOMETRY, SHADER_MAX_GEOMETRY_OUTPUT_VERTICES),
    CONSTANT("gl_MaxGeometryTotalOutputComponents", GEOMETRY,
             SHADER_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS),
    CONSTANT("gl_MinProgramTexelOffset", 130, SHADER_MIN_TEXEL_OFFSET),
    CONSTANT("gl_MaxProgramTexelOffset", 130, SHADER_MAX_TEXEL_OFFSET),
    MEMORY_CONSTANTS("Vertex"),
    MIDDLE_STAGE_CONSTANTS("TessControl", TESSELLATION),
    MIDDLE_STAGE_CONSTANTS("TessEvaluation", TESSELLATION),
    MIDDLE_STAGE_CONSTANTS("Geometry", GEOMETRY),
    MEMORY_CONSTANTS("Fragment"),
    STAGE_CONSTANTS("Compute", COMPUTE),
    STAGE_MEMORY_CONSTANTS("Compute", COMPUTE, COMPUTE, COMPUTE),
    CONSTANT("gl_MaxPatchVertices", TESSELLATION, SHADER_MAX_PATCH_VERTICES),
    CONSTANT("gl_MaxTessGenLevel", TESSELLATION, SHADER_MAX_TESS_LEVEL),
    CONSTANT("gl_MaxTessPatchComponents", TESSELLATION, SHADER_MAX_PATCH_COMPONENTS),
    CONSTANT("gl_MaxTessControlTotalOutputComponents", TESSELLATION,
             SHADER_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS),
    CONSTANT("gl_MaxViewports", VIEWPORT_ARRAY, SHADER_MAX_VIEWPORTS),
    CONSTANT("gl_MaxSamples", SAMPLE_LIMIT, SHADER_MAX_SAMPLES),
    CONSTANT("gl_MaxImageUnits", IMAGES, SHADER_MAX_IMAGE_UNITS),
    CONSTANT("gl_MaxImageSamples", IMAGE_DESKTOP, SHADER_MAX_SAMPLES),
    CONSTANT("gl_MaxCombinedImageUniforms", IMAGES, SHADER_MAX_COMBINED_IMAGES),
    CONSTANT("gl_MaxCombinedImageUnitsAndFragmentOutputs", IMAGE_DESKTOP,
             SHADER_MAX_OUTPUT_RESOURCES),
    CONSTANT("gl_MaxCombinedShaderOutputResources", MEMORY_QUALIFIERS, SHADER_MAX_OUTPUT_RESOURCES),
    CONSTANT("gl_MaxCombinedAtomicCounters", ATOMIC_COUNTERS, SHADER_MAX_COUNTERS),
    CONSTANT("gl_MaxCombinedAtomicCounterBuffers", ATOMIC_COUNTERS,
             SHADER_MAX_COMBINED_COUNTER_BUFFERS),
    CONSTANT("gl_MaxAtomicCounterBindings", ATOMIC_COUNTERS, SHADER_MAX_COUNTER_BUFFER_BINDINGS),
    CONSTANT("gl_MaxAtomicCounterBufferSize", ATOMIC_COUNTERS, SHADER_MAX_COUNTER_BUFFER_SIZE),
    TYPED_CONSTANT("gl_MaxComputeWorkGroupCount", VECTOR_TYPE(TYPE_INT, 3), COMPUTE,
                   SHADER_MAX_GROUP_COUNT),
    TYPED_CONSTANT("gl_MaxComputeWorkGroupSize", VECTOR_TYPE(TYPE_INT, 3), COMPUTE,
                   SHADER_MAX_GROUP_SIZE),
    CONSTANT("gl_MaxTransformFeedbackBuffers", ENHANCED_LAYOUTS, SHADER_MAX_FEEDBACK_BUFFERS),
    CONSTANT("gl_MaxTransformFeedbackInterleavedComponents", ENHANCED_LAYOUTS,
             SHADER_MAX_FEEDBACK_INTERLEAVED_COMPONENTS),
};

/* In ES, the stages after the first have gl_PointSize only by extension. */
enum feature builtin_variable_feature(const struct builtin_variable *variable, enum ir_stage stage)
{
    if (!(variable->flags & BUILTIN_POINT_SIZE) || stage == IR_STAGE_VERTEX)
        return variable->feature;
    return stage == IR_STAGE_GEOMETRY ? FEATURE_GEOMETRY_POINT_SIZE
                                      : FEATURE_TESSELLATION_POINT_SIZE;
}

bool builtin_variable_available(const struct builtin_variable *variable,
                                const struct language *language, enum ir_stage stage)
{
    return (variable->stages & BIT(stage)) &&
           language_accepts(language, builtin_variable_feature(variable, stage));
}

const struct builtin_variable *builtin_find_variable(const struct language *language,
                                                     enum ir_stage stage, const char *name)
{
    const struct builtin_variable *found = NULL;
    for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
        if (variables[i].name[3] != name[3] || strcmp(variables[i].name, name) != 0)
            continue;
        if (builtin_variable_available(&variables[i], language, stage))
            return &variables[i];
        if (!found || (variables[i].stages & BIT(stage)))
            found = &variables[i];
    }
    return found;
}

const struct builtin_variable *builtin_per_vertex(unsigned index)
{
    return variables[index].flags & BUILTIN_PER_VERTEX ? &variables[index] : NULL;
}

uint32_t builtin_per_vertex_bit(const struct builtin_variable *variable)
{
    return variable->flags & BUILTIN_PER_VERTEX ? BIT(variable - variables) : 0;
}

const struct state_record *builtin_find_record(const struct language *language, const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(records); i++) {
        if (!strcmp(records[i].name, name) && language_has(language, records[i].feature))
            return &records[i];
    }
    return NULL;
}

struct shader_state builtin_state_at(const struct variable *variable, uint32_t component,
                                     unsigned *lane)
{
    const struct type *type = type_without_array(variable->type);
    struct shader_state state = variable->builtin->state;
    state.index += component / type->size;
    component %= type->size;
    if (!variable->builtin->record) {
        state.part += component / type->rows;
        *lane = component % type->rows;
        return state;
    }
    const struct state_member *member = variable->builtin->record->members;
    for (; component >= member->rows; member++)
        component -= member->rows;
    state.kind += member->kind_offset;
    state.part = member->part;
    *lane = member->component + component;
    return state;
}

/* Which language a shader is written in, and what that language has. Keywords, types, qualifiers
 * and built-ins each name a feature, and one table says where each feature is available. */
#pragma once

#include "job.h"

/* X(name, in desktop GLSL, lowest and highest GLSL ES version) */
#define GLSL_EXTENSIONS(X)                        \
    X(ARB_compatibility, true, 0, 0)              \
    X(ARB_draw_buffers, true, 0, 0)               \
    X(ARB_draw_instanced, true, 0, 0)             \
    X(ARB_explicit_attrib_location, true, 0, 0)   \
    X(ARB_fragment_coord_conventions, true, 0, 0) \
    X(ARB_shader_bit_encoding, true, 0, 0)        \
    X(ARB_shader_texture_lod, true, 0, 0)         \
    X(ARB_shading_language_420pack, true, 0, 0)   \
    X(ARB_shading_language_packing, true, 0, 0)   \
    X(ARB_texture_multisample, true, 0, 0)        \
    X(ARB_texture_rectangle, true, 0, 0)          \
    X(ARB_uniform_buffer_object, true, 0, 0)      \
    X(EXT_texture_array, true, 0, 0)              \
    X(EXT_blend_func_extended, false, 100, 320)   \
    X(EXT_draw_buffers, false, 100, 100)          \
    X(EXT_draw_instanced, false, 100, 100)        \
    X(EXT_frag_depth, false, 100, 100)            \
    X(EXT_shader_texture_lod, false, 100, 100)    \
    X(OES_standard_derivatives, false, 100, 100)  \
    X(OES_texture_3D, false, 100, 100)

enum extension {
#define X(name, ...) EXTENSION_##name,
    GLSL_EXTENSIONS(X)
#undef X
        EXTENSION_COUNT
};

/* FEATURE_n came with desktop GLSL n and is in GLSL ES 3.00; FEATURE_DESKTOP_n is not in ES. */
enum feature {
    FEATURE_ALWAYS,
    FEATURE_110,
    FEATURE_120,
    FEATURE_130,
    FEATURE_140,
    FEATURE_150,
    FEATURE_DESKTOP,
    FEATURE_DESKTOP_120,
    FEATURE_DESKTOP_130,
    FEATURE_DESKTOP_140,
    FEATURE_DESKTOP_150,
    FEATURE_120_OR_ES,
    FEATURE_130_OR_ES,
    FEATURE_ES,
    FEATURE_ES_100,
    FEATURE_ES_300,
    FEATURE_FIXED_FUNCTION, /* only with the compatibility profile */
    FEATURE_DEPRECATED,     /* gone from ES 3.00, and from the core profile in 4.20 */
    FEATURE_DEPRECATED_DESKTOP,
    FEATURE_DEPRECATED_3D,
    FEATURE_DEPRECATED_130,
    FEATURE_420PACK,
    FEATURE_ARRAYS_OF_ARRAYS,
    FEATURE_BIT_ENCODING,
    FEATURE_DERIVATIVES,
    FEATURE_DYNAMIC_OPAQUE_INDEX,
    FEATURE_EXPLICIT_LOCATION,
    FEATURE_FRAG_COORD_CONVENTIONS,
    FEATURE_IN_OUT,
    FEATURE_INSTANCE_ID,
    FEATURE_LAYOUT,
    FEATURE_LINE_CONTINUATION,
    FEATURE_MULTISAMPLE,
    FEATURE_OUTPUT_INDEX,
    FEATURE_PACK_2X16,
    FEATURE_PACK_4X8,
    FEATURE_RECTANGLE,
    FEATURE_SAMPLER_1D_ARRAY,
    FEATURE_SAMPLER_2D_ARRAY,
    FEATURE_SAMPLER_3D,
    FEATURE_UNIFORM_BLOCKS,
    FEATURE_ARB_DRAW_INSTANCED,
    FEATURE_ARB_TEXTURE_LOD,
    FEATURE_EXT_DRAW_INSTANCED,
    FEATURE_EXT_DUAL_SOURCE,
    FEATURE_EXT_FRAG_DEPTH,
    FEATURE_EXT_SECONDARY_OUTPUTS,
    FEATURE_EXT_TEXTURE_ARRAY,
    FEATURE_EXT_TEXTURE_LOD,
    FEATURE_COUNT,
};

struct language {
    uint16_t version;
    bool es;
    bool compatibility;
    uint32_t extensions; /* bit per enabled enum extension */
};

enum {
    IN_VERTEX = BIT(IR_STAGE_VERTEX),
    IN_GEOMETRY = BIT(IR_STAGE_GEOMETRY),
    IN_FRAGMENT = BIT(IR_STAGE_FRAGMENT),
    IN_ANY_STAGE = BIT(GLSL_STAGE_COUNT) - 1,
};

/* At least the given version of its kind; 0 means that no version will do. */
static inline bool language_at_least(const struct language *language, unsigned desktop, unsigned es)
{
    unsigned needed = language->es ? es : desktop;
    return needed && language->version >= needed;
}

bool language_has(const struct language *language, enum feature feature);
/* Completes "X ...": "needs GLSL 1.30", "is not available in GLSL ES 1.00". */
const char *language_explain(struct job *job, const struct language *language,
                             enum feature feature);
const char *extension_name(enum extension extension);
bool extension_supported(const struct language *language, enum extension extension);
const char *stage_name(enum ir_stage stage);

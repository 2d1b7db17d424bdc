#include "language.h"

#define WITH(name) BIT(EXTENSION_##name)

static const struct {
    char name[36];
    bool desktop;
    uint16_t first_es, last_es;
} extensions[EXTENSION_COUNT] = {
#define X(name, ...) {"GL_" #name, __VA_ARGS__},
    GLSL_EXTENSIONS(X)
#undef X
};

static const struct availability {
    uint16_t desktop, es; /* the first versions that have it; 0 for none */
    uint32_t extensions;  /* any of these brings it too */
    uint16_t gone_from_core, gone_from_es;
} features[FEATURE_COUNT] = {
    [FEATURE_ALWAYS] = {110, 100},
    [FEATURE_110] = {110, 300},
    [FEATURE_120] = {120, 300},
    [FEATURE_130] = {130, 300},
    [FEATURE_140] = {140, 300},
    [FEATURE_150] = {150, 300},
    [FEATURE_DESKTOP] = {110},
    [FEATURE_DESKTOP_120] = {120},
    [FEATURE_DESKTOP_130] = {130},
    [FEATURE_DESKTOP_140] = {140},
    [FEATURE_DESKTOP_150] = {150},
    [FEATURE_120_OR_ES] = {120, 100},
    [FEATURE_130_OR_ES] = {130, 100},
    [FEATURE_ES] = {0, 100},
    [FEATURE_ES_100] = {0, 100, .gone_from_es = 300},
    [FEATURE_ES_300] = {0, 300},
    [FEATURE_FIXED_FUNCTION] = {110, .gone_from_core = 140},
    [FEATURE_DEPRECATED] = {110, 100, .gone_from_core = 420, .gone_from_es = 300},
    [FEATURE_DEPRECATED_DESKTOP] = {110, .gone_from_core = 420},
    [FEATURE_DEPRECATED_3D] = {110, 0, WITH(OES_texture_3D), .gone_from_core = 420},
    [FEATURE_DEPRECATED_130] = {130, .gone_from_core = 420},
    [FEATURE_420PACK] = {420, 0, WITH(ARB_shading_language_420pack)},
    [FEATURE_ARRAYS_OF_ARRAYS] = {430, 310},
    [FEATURE_BIT_ENCODING] = {330, 300, WITH(ARB_shader_bit_encoding)},
    [FEATURE_DERIVATIVES] = {110, 300, WITH(OES_standard_derivatives)},
    [FEATURE_DYNAMIC_OPAQUE_INDEX] = {400, 320},
    [FEATURE_EXPLICIT_LOCATION] = {330, 300, WITH(ARB_explicit_attrib_location)},
    [FEATURE_FRAG_COORD_CONVENTIONS] = {150, 0, WITH(ARB_fragment_coord_conventions)},
    [FEATURE_IN_OUT] = {130, 300, WITH(ARB_explicit_attrib_location)},
    [FEATURE_INSTANCE_ID] = {140, 300, WITH(ARB_draw_instanced)},
    [FEATURE_LAYOUT] = {140, 300,
                        WITH(ARB_explicit_attrib_location) | WITH(ARB_uniform_buffer_object) |
                            WITH(ARB_fragment_coord_conventions) |
                            WITH(ARB_shading_language_420pack)},
    [FEATURE_LINE_CONTINUATION] = {420, 300, WITH(ARB_shading_language_420pack)},
    [FEATURE_MULTISAMPLE] = {150, 310, WITH(ARB_texture_multisample)},
    [FEATURE_OUTPUT_INDEX] = {330, 0,
                              WITH(ARB_explicit_attrib_location) | WITH(EXT_blend_func_extended)},
    [FEATURE_PACK_2X16] = {420, 300, WITH(ARB_shading_language_packing)},
    [FEATURE_PACK_4X8] = {400, 310, WITH(ARB_shading_language_packing)},
    [FEATURE_RECTANGLE] = {140, 0, WITH(ARB_texture_rectangle)},
    [FEATURE_SAMPLER_1D_ARRAY] = {130, 0, WITH(EXT_texture_array)},
    [FEATURE_SAMPLER_2D_ARRAY] = {130, 300, WITH(EXT_texture_array)},
    [FEATURE_SAMPLER_3D] = {110, 300, WITH(OES_texture_3D)},
    [FEATURE_UNIFORM_BLOCKS] = {140, 300, WITH(ARB_uniform_buffer_object)},
    [FEATURE_ARB_DRAW_INSTANCED] = {.extensions = WITH(ARB_draw_instanced)},
    [FEATURE_ARB_TEXTURE_LOD] = {.extensions = WITH(ARB_shader_texture_lod)},
    [FEATURE_EXT_DRAW_INSTANCED] = {.extensions = WITH(EXT_draw_instanced)},
    [FEATURE_EXT_DUAL_SOURCE] = {.extensions = WITH(EXT_blend_func_extended)},
    [FEATURE_EXT_FRAG_DEPTH] = {.extensions = WITH(EXT_frag_depth)},
    [FEATURE_EXT_SECONDARY_OUTPUTS] = {0, 0, WITH(EXT_blend_func_extended), .gone_from_es = 300},
    [FEATURE_EXT_TEXTURE_ARRAY] = {.extensions = WITH(EXT_texture_array)},
    [FEATURE_EXT_TEXTURE_LOD] = {.extensions = WITH(EXT_shader_texture_lod)},
};

static bool is_gone(const struct language *language, const struct availability *row)
{
    return !language->compatibility &&
           language_at_least(language, row->gone_from_core, row->gone_from_es);
}

bool language_has(const struct language *language, enum feature feature)
{
    const struct availability *row = &features[feature];
    return !is_gone(language, row) && ((language->extensions & row->extensions) ||
                                       language_at_least(language, row->desktop, row->es));
}

static const char *version_name(struct job *job, bool es, unsigned version)
{
    return job_format(job, "GLSL %s%u.%02u", es ? "ES " : "", version / 100, version % 100);
}

const char *language_explain(struct job *job, const struct language *language, enum feature feature)
{
    const struct availability *row = &features[feature];
    const char *current = version_name(job, language->es, language->version);
    if (is_gone(language, row))
        return job_format(job, "%s in %s",
                          language->es ? "is not available" : "needs the compatibility profile",
                          current);

    unsigned first = language->es ? row->es : row->desktop;
    const char *needs = first > language->version ? version_name(job, language->es, first) : NULL;
    FOR_EACH_BIT (extension, row->extensions) {
        if (extension_supported(language, extension)) {
            needs = job_format(job, "%s%s#extension %s", needs ? needs : "", needs ? " or " : "",
                               extension_name(extension));
        }
    }
    return needs ? job_format(job, "needs %s (this is %s)", needs, current)
                 : job_format(job, "is not available in %s", current);
}

const char *extension_name(enum extension extension)
{
    return extensions[extension].name;
}

bool extension_supported(const struct language *language, enum extension extension)
{
    if (!language->es)
        return extensions[extension].desktop;
    return language->version >= extensions[extension].first_es &&
           language->version <= extensions[extension].last_es;
}

const char *stage_name(enum ir_stage stage)
{
    static const char names[GLSL_STAGE_COUNT][24] = {
        [IR_STAGE_VERTEX] = "vertex",
        [IR_STAGE_TESS_CONTROL] = "tessellation control",
        [IR_STAGE_TESS_EVALUATION] = "tessellation evaluation",
        [IR_STAGE_GEOMETRY] = "geometry",
        [IR_STAGE_FRAGMENT] = "fragment",
        [IR_STAGE_COMPUTE] = "compute",
    };
    return names[stage];
}

/* What the specifications refuse and Indium accepts, because other implementations do and programs
 * therefore ship it. Nothing outside this table is let through.
 *
 * Whoever meets a leniency reports its text: as a warning, or under INDIUM_STRICT=1 as the error
 * that the specification names. */
#pragma once

#include "u_settings.h"

/* X(NAME, where a specification refuses it, what to say) */
#define LENIENCIES(X)                                                                              \
    X(FILE_MARK, "GLSL 3.30, 3.1",                                                                 \
      "a byte-order mark, a NUL or an end-of-file mark is not a space")                            \
    X(LINE_CONTINUATION, "GLSL 3.30, 3.1",                                                         \
      "a backslash at the end of a line needs GLSL 4.20 or ES 3.00")                               \
    X(LATE_VERSION, "GLSL ES 3.00, 3.4", "#version must be on the first line")                     \
    X(LATE_EXTENSION, "GLSL 3.30, 3.3", "#extension must come before the shader's code")           \
    X(TEXT_AFTER_DIRECTIVE, "GLSL 3.30, 3.3", "there is text after the directive")                 \
    X(TOKEN_PASTING, "GLSL 1.20, 3.3", "`##' needs GLSL 1.30")                                     \
    X(UNDEFINED_BUILT_IN_MACRO, "GLSL 3.30, 3.3", "a macro of the language cannot be undefined")   \
    X(FLOAT_SUFFIX, "GLSL ES 1.00, 4.1.4", "the suffix `f' needs GLSL 1.20 or ES 3.00")            \
    X(UNSIGNED_SUFFIX, "GLSL 1.20, 4.1.3", "the suffix `u' needs GLSL 1.30 or ES 3.00")            \
    X(EMPTY_SHADER, "GLSL 3.30, 9", "a shader needs at least one declaration")                     \
    X(EMPTY_DECLARATION, "GLSL 3.30, 9", "an extra `;' outside functions needs GLSL 4.60")         \
    X(RESERVED_PARAMETER_NAME, "GLSL 3.30, 3.7", "names that start with `gl_' are reserved")       \
    X(REPEATED_STRUCTURE, "GLSL 3.30, 4.2", "this structure is already declared")                  \
    X(STRUCTURE_IN_BLOCK, "GLSL 3.30, 4.3.7", "a structure cannot be defined in a block")          \
    X(BLOCK_NAME_REUSED, "GLSL 3.30, 4.3.7", "a block's name cannot name a variable too")          \
    X(EARLY_LAYOUT, "GLSL 3.30, 4.3.8", "only a later version has this layout here")               \
    X(PARENTHESIZED_LAYOUT, "GLSL 3.30, 4.3.8", "a layout's value must be a bare literal")         \
    X(ARRAY_TYPE, "GLSL 1.10, 4.1.9", "brackets after a type need GLSL 1.20")                      \
    X(ARRAY_IN_VALUE, "GLSL ES 1.00, 5.7",                                                         \
      "a structure that holds an array cannot be assigned or compared")                            \
    X(VOID_PRECISION, "GLSL ES 3.00, 4.5.2", "void cannot have a precision")                       \
    X(OPAQUE_PRECISION, "GLSL 3.30, 4.5.2", "in this version a sampler cannot have a precision")   \
    X(PARAMETER_PRECISION, "GLSL ES 3.00, 6.1", "a parameter was declared with another precision") \
    X(PARTLY_CONSTANT_CHOICE, "GLSL 3.30, 4.3.3",                                                  \
      "both sides of a constant `?:' must be constant")                                            \
    X(OPAQUE_SEQUENCE, "GLSL 3.30, 4.1.7", "a sampler cannot be an operand of `,'")                \
    X(INTEGER_ATTRIBUTE, "GLSL 1.20, 4.3.4", "an integer attribute needs GLSL 1.30")               \
    X(SMOOTH_INTEGER_OUTPUT, "GLSL ES 3.00, 4.3.6", "an integer output must be `flat'")            \
    X(INDEXED_OUTPUT, "GLSL ES 3.00, 4.3.6", "a fragment shader's outputs need a constant index")  \
    X(INVARIANT_FRAGMENTS, "GLSL 3.30 and ES 3.00, 4.6.1",                                         \
      "a fragment shader cannot ask for this invariance")                                          \
    X(EARLY_BUILT_IN, "GLSL 1.20, 7 and 8",                                                        \
      "this built-in, or this overload of it, belongs to a later version")                         \
    X(REMOVED_TEXTURE_FUNCTION, "GLSL ES 3.00, 8.8",                                               \
      "this function is gone; use texture() and its like")                                         \
    X(UNMATCHED_INPUT, "GLSL 3.30, 4.3.4", "the input has no output in the stage before")          \
    X(CENTROID_MISMATCH, "GLSL 3.30, 4.3.4", "only one of two stages says `centroid'")             \
    X(VARYING_STRUCTURE_NAME, "GLSL 3.30, 4.2", "two stages give its structure different names")   \
    X(UNUSED_UNIFORM_PRECISION, "GLSL ES 1.00, 4.5.3",                                             \
      "a shader that does not use the uniform gives it another precision")                         \
    X(BLOCK_PRECISION, "GLSL ES 3.00, 4.5.3", "shaders give its members different precisions")     \
    X(SEPARABLE_PER_VERTEX, "OpenGL 4.1, 2.11.4", "a separable program does not redeclare it")     \
    X(GEOMETRY_OUTPUT_TOTAL, "OpenGL 3.3, 2.12.4",                                                 \
      "the vertices pass GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS")                                 \
    X(SAMPLER_TYPES_OF_ONE_TARGET, "OpenGL 3.3, 2.11.5",                                           \
      "samplers of two types read the same texture through one unit")                              \
    X(RESOLVE_CHANGES_ENCODING, "OpenGL ES 3.0, 4.3.3", "only one side of the resolve is sRGB")    \
    X(ATTACHED_LEVEL_OUTSIDE_MIPMAP, "OpenGL ES 3.0, 4.4.4.1",                                     \
      "an attached level is not between the texture's base and last levels")                       \
    X(ARRAY_AS_TEXTARGET, "OpenGL 3.3, 4.4.2",                                                     \
      "a layer of an array needs glFramebufferTextureLayer")                                       \
    X(COMPRESSED_SIZE_IN_ES, "OpenGL ES 3.1, 8.10.3",                                              \
      "there is no GL_TEXTURE_COMPRESSED_IMAGE_SIZE")                                              \
    X(CHANNEL_BITS_IN_CORE, "OpenGL 3.3 core, E.2.2",                                              \
      "the sizes of channels come from glGetFramebufferAttachmentParameteriv")                     \
    X(DISABLE_WITHOUT_ARRAY_OBJECT, "OpenGL 3.3 core, E.2.2", "no vertex array object is bound")   \
    X(IMAGE_OF_INCOMPLETE_MIPMAP, "OpenGL 4.6, 8.26",                                              \
      "an image's texture lacks the mipmap levels that its filter needs")                          \
    X(CLIENT_INDICES_IN_CORE, "OpenGL 3.3 core, E.2.2", "the indices are not in a buffer object")  \
    X(UNUSED_SAMPLER_ON_SHARED_UNIT, "OpenGL 3.3, 2.11.5",                                         \
      "a sampler that is never read shares a texture unit with one of another type")

enum leniency {
#define X(name, ...) LENIENCY_##name,
    LENIENCIES(X)
#undef X
        LENIENCY_COUNT
};

/* A sentence without its full stop, which ends by citing the specification. */
static inline const char *leniency_text(enum leniency leniency)
{
    switch (leniency) {
#define X(name, rule, text) \
    case LENIENCY_##name:   \
        return text " (" rule ")";
        LENIENCIES(X)
#undef X
    default:
        return "";
    }
}

static inline bool leniencies_refused(void)
{
    return settings_get()->strict;
}

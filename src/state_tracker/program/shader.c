/* Shader objects: their source, compilation and queries. */
#include "program/objects.h"

#include "dispatch.h"

/* Replaces one of a shader's two texts, which may share their memory. */
static void replace_text(struct shader_text *text, const struct shader_text *other,
                         struct shader_text replacement)
{
    if (text->bytes != other->bytes)
        free(text->bytes);
    *text = replacement;
}

static void destroy_shader(struct st_object *object)
{
    struct st_shader *shader = (struct st_shader *)object;
    replace_text(&shader->source, &shader->compiled_source, (struct shader_text){0});
    free(shader->compiled_source.bytes);
    if (shader->compiled)
        glsl_shader_free(shader->compiled);
    free(shader);
}

GLuint gl_CreateShader(struct st_context *ctx, GLenum type)
{
    int stage = check_shader_type(ctx, type);
    if (stage < 0)
        return 0;
    struct st_shader *shader = calloc(1, sizeof *shader);
    if (shader)
        shader->stage = stage;
    return glsl_object_add(ctx, (struct st_glsl_object *)shader, GL_SHADER, destroy_shader);
}

static size_t string_length(const GLchar *const *strings, const GLint *lengths, GLsizei i)
{
    return lengths && lengths[i] >= 0 ? (size_t)lengths[i] : strlen(strings[i]);
}

void gl_ShaderSource(struct st_context *ctx, GLuint name, GLsizei count,
                     const GLchar *const *string, const GLint *length)
{
    struct st_shader *shader = shader_lookup(ctx, name);
    if (!shader || !st_check_not_negative(ctx, "count", count))
        return;
    size_t total = 0;
    for (GLsizei i = 0; i < count; i++) {
        if (!string || !string[i]) {
            st_error(ctx, string ? GL_INVALID_OPERATION : GL_INVALID_VALUE, "string %d is NULL", i);
            return;
        }
        total += string_length(string, length, i);
    }
    struct shader_text text = {total < INT32_MAX ? malloc(total + 1) : NULL, total};
    if (!text.bytes) {
        st_error_memory(ctx);
        return;
    }
    char *end = text.bytes;
    for (GLsizei i = 0; i < count; i++)
        end = mempcpy(end, string[i], string_length(string, length, i));
    *end = '\0';
    replace_text(&shader->source, &shader->compiled_source, text);
}

/* ES shaders in a desktop context get the extensions that an ES context would give them. */
static bool has_extension(const void *context, const char *name, bool es)
{
    const struct st_context *ctx = context;
    for (unsigned i = ST_NO_EXTENSION + 1; i < ST_EXTENSION_COUNT; i++) {
        const struct mapi_extension *row = &mapi_extensions[i];
        if (!strcmp(row->name, name))
            return ctx->extensions[i] ||
                   (es && !st_is_es(ctx) && row->on && (row->apis & (MAPI_ES2 | MAPI_ES3)));
    }
    return false;
}

struct glsl_options shader_compile_options(const struct st_context *ctx)
{
    struct glsl_options options = {.has_extension = has_extension, .context = ctx};
    if (st_is_es(ctx)) {
        options.max_es_version = st_glsl_version(ctx);
        return options;
    }
    options.max_version = st_glsl_version(ctx);
    options.compatibility = st_is_compat(ctx);
    if (ST_HAS(ctx, ARB_ES2_compatibility))
        options.max_es_version = ST_HAS(ctx, ARB_ES3_compatibility) ? 300 : 100;
    return options;
}

void gl_CompileShader(struct st_context *ctx, GLuint name)
{
    struct st_shader *shader = shader_lookup(ctx, name);
    if (!shader || !shader->source.bytes)
        return;
    struct glsl_options options = shader_compile_options(ctx);
    struct glsl_shader *compiled =
        glsl_compile(&options, shader->stage, shader->source.bytes, shader->source.length);
    if (!compiled) {
        st_error_memory(ctx);
        return;
    }
    if (shader->compiled)
        glsl_shader_free(shader->compiled);
    shader->compiled = compiled;
    replace_text(&shader->compiled_source, &shader->source, shader->source);
    if (!glsl_shader_compiled(compiled))
        st_debug_message(ctx, GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DEBUG_TYPE_ERROR,
                         GL_DEBUG_SEVERITY_HIGH, "shader %u: %s", name, glsl_shader_log(compiled));
}

static const char *shader_log(const struct st_shader *shader)
{
    return shader->compiled ? glsl_shader_log(shader->compiled) : "";
}

void gl_GetShaderiv(struct st_context *ctx, GLuint name, GLenum pname, GLint *params)
{
    const struct st_shader *shader = shader_lookup(ctx, name);
    if (!shader)
        return;
    switch (pname) {
    case GL_SHADER_TYPE:
        *params = (GLint)stage_names[shader->stage].shader_type;
        break;
    case GL_DELETE_STATUS:
        *params = shader->base.deleted;
        break;
    case GL_COMPILE_STATUS:
        *params = shader->compiled && glsl_shader_compiled(shader->compiled);
        break;
    case GL_INFO_LOG_LENGTH:
        *params = log_length(shader_log(shader));
        break;
    case GL_SHADER_SOURCE_LENGTH:
        *params = shader->source.bytes ? (GLint)strlen(shader->source.bytes) + 1 : 0;
        break;
    default:
        st_error_enum(ctx, "shader parameter", pname);
    }
}

void gl_GetShaderInfoLog(struct st_context *ctx, GLuint name, GLsizei bufSize, GLsizei *length,
                         GLchar *infoLog)
{
    const struct st_shader *shader = shader_lookup(ctx, name);
    if (shader && st_check_not_negative(ctx, "size", bufSize))
        st_copy_string(shader_log(shader), bufSize, length, infoLog);
}

void gl_GetShaderSource(struct st_context *ctx, GLuint name, GLsizei bufSize, GLsizei *length,
                        GLchar *source)
{
    const struct st_shader *shader = shader_lookup(ctx, name);
    if (shader && st_check_not_negative(ctx, "size", bufSize))
        st_copy_string(shader->source.bytes ? shader->source.bytes : "", bufSize, length, source);
}

/* Every precision is computed with 32 bits. */
void gl_GetShaderPrecisionFormat(struct st_context *ctx, GLenum shadertype, GLenum precisiontype,
                                 GLint *range, GLint *precision)
{
    if (shadertype != GL_VERTEX_SHADER && shadertype != GL_FRAGMENT_SHADER) {
        st_error_enum(ctx, "shader type", shadertype);
    } else if (precisiontype < GL_LOW_FLOAT || precisiontype > GL_HIGH_INT) {
        st_error_enum(ctx, "precision", precisiontype);
    } else {
        bool is_float = precisiontype <= GL_HIGH_FLOAT;
        range[0] = is_float ? 127 : 31;
        range[1] = is_float ? 127 : 30;
        *precision = is_float ? 23 : 0;
    }
}

/* The compiler holds nothing between calls. */
void gl_ReleaseShaderCompiler(struct st_context *ctx)
{
}

/* GL_SHADER_BINARY_FORMATS is empty. */
void gl_ShaderBinary(struct st_context *ctx, GLsizei count, const GLuint *shaders,
                     GLenum binaryFormat, const void *binary, GLsizei length)
{
    if (st_check_not_negative(ctx, "count", count) && st_check_not_negative(ctx, "length", length))
        st_error_enum(ctx, "shader binary format", binaryFormat);
}

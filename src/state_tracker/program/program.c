/* Program objects: attaching shaders, the options of the next link, and linking. */
#include "program/current.h"

static void free_bindings(binding_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free((char *)list->items[i].name);
    ARRAY_FREE(list);
}

static void free_strings(char **strings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(strings[i]);
    free(strings);
}

static void destroy_program(struct st_object *object)
{
    struct st_program *program = (struct st_program *)object;
    for (size_t i = 0; i < program->shaders.count; i++)
        st_release(program->shaders.items[i]);
    ARRAY_FREE(&program->shaders);
    free_bindings(&program->attributes);
    free_bindings(&program->outputs);
    free_strings(program->feedback_varyings, program->feedback_count);
    st_release(program->executable);
    st_release(program->last_linked);
    free(program->log);
    free(program);
}

GLuint gl_CreateProgram(struct st_context *ctx)
{
    return glsl_object_add(ctx, calloc(1, sizeof(struct st_program)), GL_PROGRAM, destroy_program);
}

void gl_AttachShader(struct st_context *ctx, GLuint program_name, GLuint shader_name)
{
    struct st_program *program = program_lookup(ctx, program_name);
    struct st_shader *shader = program ? shader_lookup(ctx, shader_name) : NULL;
    if (!shader)
        return;
    for (size_t i = 0; i < program->shaders.count; i++) {
        const struct st_shader *other = program->shaders.items[i];
        if (other == shader || (st_is_es(ctx) && other->stage == shader->stage)) {
            st_error(ctx, GL_INVALID_OPERATION, "%s is already attached",
                     other == shader ? "the shader" : "a shader of that type");
            return;
        }
    }
    if (!ARRAY_RESERVE(&program->shaders, program->shaders.count + 1))
        st_error_memory(ctx);
    else if (glsl_object_add_user(ctx, &shader->base))
        program->shaders.items[program->shaders.count++] = shader;
}

void gl_DetachShader(struct st_context *ctx, GLuint program_name, GLuint shader_name)
{
    struct st_program *program = program_lookup(ctx, program_name);
    struct st_shader *shader = program ? shader_lookup(ctx, shader_name) : NULL;
    if (!shader)
        return;
    struct st_shader **shaders = program->shaders.items;
    for (size_t i = 0; i < program->shaders.count; i++) {
        if (shaders[i] != shader)
            continue;
        memmove(&shaders[i], &shaders[i + 1], (--program->shaders.count - i) * sizeof *shaders);
        glsl_object_remove_user(ctx, &shader->base);
        return;
    }
    st_error(ctx, GL_INVALID_OPERATION, "shader %u is not attached", shader_name);
}

static void bind_location(struct st_context *ctx, binding_list *list, struct glsl_binding binding)
{
    if (!binding.name)
        return;
    if (strncmp(binding.name, "gl_", 3) == 0) {
        st_error(ctx, GL_INVALID_OPERATION, "the name %s is reserved", binding.name);
        return;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].name, binding.name) == 0) {
            binding.name = list->items[i].name;
            list->items[i] = binding;
            return;
        }
    }
    binding.name = strdup(binding.name);
    if (!binding.name || !ARRAY_PUSH(list, binding)) {
        free((char *)binding.name);
        st_error_memory(ctx);
    }
}

void gl_BindAttribLocation(struct st_context *ctx, GLuint program_name, GLuint index,
                           const GLchar *name)
{
    struct st_program *program = program_lookup(ctx, program_name);
    if (!program)
        return;
    if (index >= SHADER_MAX_VERTEX_ATTRIBS)
        st_error(ctx, GL_INVALID_VALUE, "there is no attribute %u", index);
    else
        bind_location(ctx, &program->attributes, (struct glsl_binding){name, index});
}

void gl_BindFragDataLocationIndexed(struct st_context *ctx, GLuint program_name, GLuint colorNumber,
                                    GLuint index, const GLchar *name)
{
    struct st_program *program = program_lookup(ctx, program_name);
    if (!program)
        return;
    unsigned limit = index ? SHADER_MAX_DUAL_SOURCE_DRAW_BUFFERS : SHADER_MAX_DRAW_BUFFERS;
    if (index > 1 || colorNumber >= limit)
        st_error(ctx, GL_INVALID_VALUE, "there is no colour %u with index %u", colorNumber, index);
    else
        bind_location(ctx, &program->outputs, (struct glsl_binding){name, colorNumber, index});
}

void gl_BindFragDataLocation(struct st_context *ctx, GLuint program, GLuint color,
                             const GLchar *name)
{
    gl_BindFragDataLocationIndexed(ctx, program, color, 0, name);
}

/* NULL when memory runs out. */
static char **copy_strings(const GLchar *const *strings, size_t count)
{
    char **copies = calloc(count + 1, sizeof *copies);
    for (size_t i = 0; copies && i < count; i++) {
        copies[i] = strdup(strings && strings[i] ? strings[i] : "");
        if (!copies[i]) {
            free_strings(copies, i);
            return NULL;
        }
    }
    return copies;
}

/* gl_NextBuffer and gl_SkipComponents1 to 4. Without the extension they are plain, unknown names.
 */
static bool check_markers(struct st_context *ctx, const GLchar *const *names, GLsizei count,
                          bool separate)
{
    if (!names || !(st_version_at_least(ctx, 40, 0) || ST_HAS(ctx, ARB_transform_feedback3)))
        return true;
    unsigned buffers = 1;
    for (GLsizei i = 0; i < count; i++) {
        int size = names[i] ? glsl_feedback_marker_size(names[i]) : -1;
        buffers += size == 0;
        if (size >= 0 && (separate || buffers > SHADER_MAX_FEEDBACK_BUFFERS)) {
            st_error(ctx, GL_INVALID_OPERATION, "%s %s", names[i],
                     separate ? "needs GL_INTERLEAVED_ATTRIBS" : "goes past the last buffer");
            return false;
        }
    }
    return true;
}

void gl_TransformFeedbackVaryings(struct st_context *ctx, GLuint name, GLsizei count,
                                  const GLchar *const *varyings, GLenum bufferMode)
{
    bool separate = bufferMode == GL_SEPARATE_ATTRIBS;
    if (!separate && bufferMode != GL_INTERLEAVED_ATTRIBS) {
        st_error_enum(ctx, "buffer mode", bufferMode);
        return;
    }
    struct st_program *program = program_lookup(ctx, name);
    if (!program || !st_check_not_negative(ctx, "count", count))
        return;
    if (separate && count > SHADER_MAX_FEEDBACK_BUFFERS) {
        st_error(ctx, GL_INVALID_VALUE, "%d varyings are too many for separate buffers", count);
        return;
    }
    if (!check_markers(ctx, varyings, count, separate))
        return;
    char **copies = copy_strings(varyings, count);
    if (!copies) {
        st_error_memory(ctx);
        return;
    }
    free_strings(program->feedback_varyings, program->feedback_count);
    program->feedback_varyings = copies;
    program->feedback_count = count;
    program->feedback_separate = separate;
}

void gl_ProgramParameteri(struct st_context *ctx, GLuint name, GLenum pname, GLint value)
{
    struct st_program *program = program_lookup(ctx, name);
    if (!program)
        return;
    bool is_separable = pname == GL_PROGRAM_SEPARABLE && offers_separate_programs(ctx);
    if (pname != GL_PROGRAM_BINARY_RETRIEVABLE_HINT && !is_separable)
        st_error_enum(ctx, "program parameter", pname);
    else if (value != GL_FALSE && value != GL_TRUE)
        st_error(ctx, GL_INVALID_VALUE, "%d is neither GL_TRUE nor GL_FALSE", value);
    else if (is_separable)
        program->separable = value;
    else
        program->next_binary_retrievable = value;
}

void program_set_log(struct st_context *ctx, struct st_program *program, const char *first,
                     const char *second)
{
    char *log;
    if (asprintf(&log, "%s%s", first, second) < 0) {
        st_error_memory(ctx);
        return;
    }
    free(program->log);
    program->log = log;
}

void program_set_executable(struct st_context *ctx, struct st_program *program,
                            struct st_executable *executable)
{
    bool linked = executable && executable->glsl->linked;
    struct st_executable *last_linked = linked ? st_retain(executable) : NULL;
    pthread_mutex_lock(&ctx->shared->lock);
    SWAP(program->executable, executable);
    if (linked)
        SWAP(program->last_linked, last_linked);
    pthread_mutex_unlock(&ctx->shared->lock);
    st_release(executable);
    st_release(last_linked);
    program->validated = false;
    program->binary_retrievable = program->next_binary_retrievable;
    free(program->log);
    program->log = NULL;
    if (linked && (program == ctx->program.current || pipeline_in_use(ctx)))
        install_executables(ctx, 0);
}

bool program_may_link(struct st_context *ctx, struct st_program *program)
{
    bool in_use = st_transform_feedback_uses(ctx, &program->base.object);
    if (in_use)
        st_error(ctx, GL_INVALID_OPERATION, "transform feedback is using the program");
    return !in_use;
}

/* NULL when memory runs out. */
static struct st_executable *link_attached(const struct st_program *program)
{
    const struct glsl_shader **shaders = calloc(program->shaders.count + 1, sizeof *shaders);
    if (!shaders)
        return NULL;
    for (size_t i = 0; i < program->shaders.count; i++)
        shaders[i] = program->shaders.items[i]->compiled;
    struct st_executable *executable = executable_create(&(struct glsl_link_options){
        .shaders = shaders,
        .shader_count = program->shaders.count,
        .attributes = program->attributes.items,
        .attribute_count = program->attributes.count,
        .outputs = program->outputs.items,
        .output_count = program->outputs.count,
        .feedback_varyings = (const char *const *)program->feedback_varyings,
        .feedback_count = program->feedback_count,
        .feedback_separate = program->feedback_separate,
        .separable = program->separable,
    });
    free(shaders);
    if (executable && executable->glsl->linked && !program_write_binary(program, executable)) {
        st_release(executable);
        return NULL;
    }
    return executable;
}

void gl_LinkProgram(struct st_context *ctx, GLuint name)
{
    struct st_program *program = program_lookup(ctx, name);
    if (!program || !program_may_link(ctx, program))
        return;
    if (!program->shaders.count && !st_is_compat(ctx)) {
        program_set_executable(ctx, program, NULL);
        program_set_log(ctx, program, "error: ", "no shaders are attached\n");
        return;
    }
    /* Readers never wait for each other, so programs that share a shader link side by side. */
    for (size_t i = 0; i < program->shaders.count; i++)
        pthread_rwlock_rdlock(&program->shaders.items[i]->base.lock);
    struct st_executable *executable = link_attached(program);
    for (size_t i = 0; i < program->shaders.count; i++)
        pthread_rwlock_unlock(&program->shaders.items[i]->base.lock);
    if (!executable) {
        st_error_memory(ctx);
        return;
    }
    program_set_executable(ctx, program, executable);
    if (!program_is_linked(program))
        st_debug_message(ctx, GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DEBUG_TYPE_ERROR,
                         GL_DEBUG_SEVERITY_HIGH, "program %u: %s", name, program_log(program));
    else if (*program_log(program))
        st_debug_message(ctx, GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DEBUG_TYPE_PORTABILITY,
                         GL_DEBUG_SEVERITY_MEDIUM, "program %u: %s", name, program_log(program));
}

struct st_program *linked_program(struct st_context *ctx, GLuint name)
{
    struct st_program *program = program_lookup(ctx, name);
    if (!program || program_is_linked(program))
        return program;
    st_error(ctx, GL_INVALID_OPERATION, "program %u is not linked", name);
    return NULL;
}

struct st_executable *linked_executable(struct st_context *ctx, GLuint name)
{
    const struct st_program *program = linked_program(ctx, name);
    return program ? program->executable : NULL;
}

static void link_alone(struct st_context *ctx, GLuint name, GLuint shader_name)
{
    struct st_program *program = program_lookup(ctx, name);
    const struct st_shader *shader = program ? shader_lookup(ctx, shader_name) : NULL;
    if (!shader || !shader->compiled)
        return;
    program->separable = true;
    if (glsl_shader_compiled(shader->compiled)) {
        gl_AttachShader(ctx, name, shader_name);
        gl_LinkProgram(ctx, name);
        gl_DetachShader(ctx, name, shader_name);
    }
    if (*glsl_shader_log(shader->compiled))
        program_set_log(ctx, program, program_log(program), glsl_shader_log(shader->compiled));
}

GLuint gl_CreateShaderProgramv(struct st_context *ctx, GLenum type, GLsizei count,
                               const GLchar *const *strings)
{
    if (check_shader_type(ctx, type) < 0 || !st_check_not_negative(ctx, "count", count))
        return 0;
    GLuint shader = gl_CreateShader(ctx, type);
    if (!shader)
        return 0;
    gl_ShaderSource(ctx, shader, count, strings, NULL);
    gl_CompileShader(ctx, shader);
    GLuint program = gl_CreateProgram(ctx);
    if (program)
        link_alone(ctx, program, shader);
    gl_DeleteShader(ctx, shader);
    return program;
}

/* ARB program objects: names, binding, strings and their queries. */
#include "program/arb_objects.h"

#include "program/executable.h"

static void destroy_code(struct st_object *object)
{
    struct st_arb_code *code = (struct st_arb_code *)object;
    arb_program_free(code->program);
    free(code);
}

static void destroy_program(struct st_object *object)
{
    struct st_arb_program *program = (struct st_arb_program *)object;
    st_release(program->code);
    free(program->locals);
    free(program);
}

struct st_arb_program *arb_object_create(unsigned target, GLuint name)
{
    struct st_arb_program *program = calloc(1, sizeof *program);
    if (program) {
        st_object_init(&program->object, GL_PROGRAM, name, destroy_program);
        program->target = target;
    }
    return program;
}

static void *create_vertex_program(struct st_context *ctx, GLuint name)
{
    return arb_object_create(ST_ARB_TARGET_VERTEX, name);
}

static void *create_fragment_program(struct st_context *ctx, GLuint name)
{
    return arb_object_create(ST_ARB_TARGET_FRAGMENT, name);
}

struct st_arb_target *arb_find_target(struct st_context *ctx, GLenum target)
{
    if (target == GL_VERTEX_PROGRAM_ARB)
        return &ctx->program.arb[ST_ARB_TARGET_VERTEX];
    if (target == GL_FRAGMENT_PROGRAM_ARB)
        return &ctx->program.arb[ST_ARB_TARGET_FRAGMENT];
    st_error_enum(ctx, "program target", target);
    return NULL;
}

void gl_GenProgramsARB(struct st_context *ctx, GLsizei n, GLuint *programs)
{
    st_names_generate(ctx, &ctx->shared->arb_programs, n, programs);
}

GLboolean gl_IsProgramARB(struct st_context *ctx, GLuint program)
{
    return st_names_peek(&ctx->shared->arb_programs, program) != NULL;
}

/* NULL binds the default program. */
static void bind_program(struct st_context *ctx, unsigned target, struct st_arb_program *program)
{
    ST_ASSIGN(ctx->program.arb[target].bound,
              program ? program : ctx->shared->program.arb_defaults[target]);
    ctx->dirty |= ST_DIRTY_PROGRAM | ST_DIRTY_UNIFORMS;
}

void gl_BindProgramARB(struct st_context *ctx, GLenum target, GLuint name)
{
    const struct st_arb_target *binding = arb_find_target(ctx, target);
    if (!binding)
        return;
    unsigned index = binding - ctx->program.arb;
    struct st_arb_program *program = NULL;
    if (name) {
        program = st_names_acquire_or_create(
            ctx, &ctx->shared->arb_programs, name,
            index == ST_ARB_TARGET_VERTEX ? create_vertex_program : create_fragment_program);
        if (!program)
            return;
    }
    if (program && program->target != index)
        st_error(ctx, GL_INVALID_OPERATION, "program %u belongs to the other target", name);
    else
        bind_program(ctx, index, program);
    st_release(program);
}

void gl_DeleteProgramsARB(struct st_context *ctx, GLsizei n, const GLuint *programs)
{
    if (!st_check_not_negative(ctx, "count", n))
        return;
    for (GLsizei i = 0; i < n; i++) {
        struct st_arb_program *program = st_names_remove(&ctx->shared->arb_programs, programs[i]);
        if (program && ctx->program.arb[program->target].bound == program)
            bind_program(ctx, program->target, NULL);
        st_release(program);
    }
}

/* NULL after raising the error. */
static struct st_arb_code *assemble(struct st_context *ctx, enum ir_stage stage, const char *text,
                                    size_t length)
{
    struct arb_error error = {.position = -1};
    struct st_arb_code *code = calloc(1, sizeof *code + length);
    if (code)
        code->program = arb_assemble(stage, text, length, &error);
    ctx->program.arb_error_position = error.position;
    snprintf(ctx->program.arb_error, sizeof ctx->program.arb_error, "%s", error.message);
    if (!code || !code->program) {
        if (error.position < 0)
            st_error_memory(ctx);
        else
            st_error(ctx, GL_INVALID_OPERATION, "%s", error.message);
        free(code);
        return NULL;
    }
    st_object_init(&code->object, GL_NONE, 0, destroy_code);
    code->serial = program_new_serials(1);
    code->length = length;
    memcpy(code->text, text, length);
    return code;
}

void gl_ProgramStringARB(struct st_context *ctx, GLenum target, GLenum format, GLsizei len,
                         const void *string)
{
    const struct st_arb_target *binding = arb_find_target(ctx, target);
    if (!binding || !st_check_not_negative(ctx, "length", len))
        return;
    if (format != GL_PROGRAM_FORMAT_ASCII_ARB) {
        st_error_enum(ctx, "program format", format);
        return;
    }
    enum ir_stage stage = target == GL_VERTEX_PROGRAM_ARB ? IR_STAGE_VERTEX : IR_STAGE_FRAGMENT;
    struct st_arb_code *code = assemble(ctx, stage, string ? string : "", string ? len : 0);
    if (!code)
        return;
    pthread_mutex_lock(&ctx->shared->lock);
    code = atomic_exchange(&binding->bound->code, code);
    pthread_mutex_unlock(&ctx->shared->lock);
    st_release(code);
    ctx->dirty |= ST_DIRTY_PROGRAM;
}

const char *st_program_error_string(const struct st_context *ctx)
{
    return ctx->program.arb_error;
}

/* With a reference, since another thread may load a new string. NULL if none has been loaded. */
static struct st_arb_code *acquire_code(struct st_context *ctx, const struct st_arb_target *binding)
{
    pthread_mutex_lock(&ctx->shared->lock);
    struct st_arb_code *code = st_retain(binding->bound->code);
    pthread_mutex_unlock(&ctx->shared->lock);
    return code;
}

void gl_GetProgramStringARB(struct st_context *ctx, GLenum target, GLenum pname, void *string)
{
    const struct st_arb_target *binding = arb_find_target(ctx, target);
    if (!binding)
        return;
    struct st_arb_code *code = acquire_code(ctx, binding);
    if (pname != GL_PROGRAM_STRING_ARB)
        st_error_enum(ctx, "program string", pname);
    else if (code)
        memcpy(string, code->text, code->length);
    st_release(code);
}

#define RESOURCE(NAME, member, limit, only_target)                             \
    {                                                                          \
        {GL_PROGRAM_##NAME##_ARB, GL_PROGRAM_NATIVE_##NAME##_ARB},             \
            {GL_MAX_PROGRAM_##NAME##_ARB, GL_MAX_PROGRAM_NATIVE_##NAME##_ARB}, \
            offsetof(struct arb_counts, member), limit, only_target            \
    }

static const struct resource {
    GLenum count_names[2], limit_names[2];
    size_t offset;
    GLint limit;
    GLenum only_target;
} resources[] = {
    RESOURCE(INSTRUCTIONS, instructions, ARB_MAX_INSTRUCTIONS, 0),
    RESOURCE(TEMPORARIES, temporaries, ARB_MAX_TEMPORARIES, 0),
    RESOURCE(PARAMETERS, parameters, ARB_MAX_PARAMETERS, 0),
    RESOURCE(ATTRIBS, attribs, ARB_MAX_ATTRIBS, 0),
    RESOURCE(ADDRESS_REGISTERS, address_registers, ARB_MAX_ADDRESS_REGISTERS, 0),
    RESOURCE(ALU_INSTRUCTIONS, alu_instructions, ARB_MAX_INSTRUCTIONS, GL_FRAGMENT_PROGRAM_ARB),
    RESOURCE(TEX_INSTRUCTIONS, texture_instructions, ARB_MAX_INSTRUCTIONS, GL_FRAGMENT_PROGRAM_ARB),
    RESOURCE(TEX_INDIRECTIONS, texture_indirections, ARB_MAX_INSTRUCTIONS, GL_FRAGMENT_PROGRAM_ARB),
};

/* False if `pname` is not the count or limit of one of the target's resources. */
static bool get_resource(const struct st_arb_code *code, GLenum target, GLenum pname, GLint *params)
{
    for (const struct resource *r = resources; r < resources + ARRAY_SIZE(resources); r++) {
        if (r->only_target && r->only_target != target)
            continue;
        if (pname == r->count_names[0] || pname == r->count_names[1]) {
            *params = code ? *(const GLint *)((const char *)&code->program->counts + r->offset) : 0;
            return true;
        }
        if (pname == r->limit_names[0] || pname == r->limit_names[1]) {
            bool absent = target == GL_FRAGMENT_PROGRAM_ARB &&
                          r->offset == offsetof(struct arb_counts, address_registers);
            *params = absent ? 0 : r->limit;
            return true;
        }
    }
    return false;
}

void gl_GetProgramivARB(struct st_context *ctx, GLenum target, GLenum pname, GLint *params)
{
    const struct st_arb_target *binding = arb_find_target(ctx, target);
    if (!binding)
        return;
    struct st_arb_code *code = acquire_code(ctx, binding);
    if (pname == GL_PROGRAM_LENGTH_ARB)
        *params = code ? (GLint)code->length : 0;
    else if (pname == GL_PROGRAM_FORMAT_ARB)
        *params = GL_PROGRAM_FORMAT_ASCII_ARB;
    else if (pname == GL_PROGRAM_BINDING_ARB)
        *params = (GLint)binding->bound->object.name;
    else if (pname == GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB)
        *params = GL_TRUE;
    else if (pname == GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB ||
             pname == GL_MAX_PROGRAM_ENV_PARAMETERS_ARB)
        *params = ARB_MAX_PARAMETERS;
    else if (!get_resource(code, target, pname, params))
        st_error_enum(ctx, "program parameter", pname);
    st_release(code);
}

/* What shaders and programs share: their names, their lifetime, and the ARB_shader_objects commands
 * that take either. */
#include "program/objects.h"

GLuint glsl_object_add(struct st_context *ctx, struct st_glsl_object *object, GLenum type,
                       void (*destroy)(struct st_object *object))
{
    struct st_names *names = &ctx->shared->programs;
    GLuint name = object ? st_names_reserve_range(names, 1) : 0;
    if (!name) {
        free(object);
        st_error_memory(ctx);
        return 0;
    }
    st_object_init(&object->object, type, name, destroy);
    object->users = 1;
    object->lock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
    st_names_insert(names, name, object);
    return name;
}

static bool is_writer(const struct st_context *ctx, const struct st_glsl_object *object)
{
    return object && atomic_load_explicit(&object->writer, memory_order_relaxed) == ctx;
}

static void lock(const struct st_context *ctx, struct st_glsl_object *object)
{
    if (is_writer(ctx, object))
        return;
    pthread_rwlock_wrlock(&object->lock);
    atomic_store_explicit(&object->writer, ctx, memory_order_relaxed);
}

static void unlock(const struct st_context *ctx, void *locked)
{
    struct st_glsl_object *object = locked;
    if (!is_writer(ctx, object))
        return;
    atomic_store_explicit(&object->writer, NULL, memory_order_relaxed);
    pthread_rwlock_unlock(&object->lock);
}

void st_unlock_glsl_objects(struct st_context *ctx)
{
    for (unsigned i = 0; i < ARRAY_SIZE(ctx->program.last_found); i++)
        unlock(ctx, ctx->program.last_found[i]);
}

/* The command may hold another program, and is done with it by now. */
static void detach_all(struct st_context *ctx, struct st_program *program)
{
    st_unlock_glsl_objects(ctx);
    lock(ctx, &program->base);
    while (program->shaders.count)
        glsl_object_remove_user(ctx, &program->shaders.items[--program->shaders.count]->base);
    unlock(ctx, program);
}

static void drop_use(struct st_context *ctx, struct st_glsl_object *object)
{
    if (atomic_fetch_sub(&object->users, 1) != 1)
        return;
    if (object->object.type == GL_PROGRAM)
        detach_all(ctx, (struct st_program *)object);
    st_release(st_names_remove(&ctx->shared->programs, object->object.name));
}

bool glsl_object_add_user(struct st_context *ctx, struct st_glsl_object *object)
{
    for (unsigned users = object->users; users;) {
        if (atomic_compare_exchange_weak(&object->users, &users, users + 1)) {
            st_retain(object);
            return true;
        }
    }
    st_error(ctx, GL_INVALID_VALUE, "another thread has deleted %u", object->object.name);
    return false;
}

void glsl_object_remove_user(struct st_context *ctx, struct st_glsl_object *object)
{
    drop_use(ctx, object);
    st_release(object);
}

void glsl_object_delete(struct st_context *ctx, struct st_glsl_object *object)
{
    if (object && !atomic_exchange(&object->deleted, true))
        drop_use(ctx, object);
}

/* Keeps the object from being freed by another thread, until the next of its type is found. */
static struct st_object *find_and_hold(struct st_context *ctx, GLuint name)
{
    struct st_object *object = st_names_acquire(&ctx->shared->programs, name);
    if (!object)
        return NULL;
    struct st_object **found = ctx->program.last_found, **held = &found[object->type == GL_PROGRAM];
    if (object->type == GL_PROGRAM)
        unlock(ctx, found[0]);
    if (*held != object)
        unlock(ctx, *held);
    st_release(*held);
    *held = object;
    return object;
}

void *glsl_object_lookup(struct st_context *ctx, GLuint name, GLenum type)
{
    struct st_object *object = find_and_hold(ctx, name);
    if (!object) {
        st_error(ctx, GL_INVALID_VALUE, "%u is not the name of a shader or program", name);
    } else if (type && object->type != type) {
        st_error(ctx, GL_INVALID_OPERATION, "%u is a %s", name,
                 type == GL_SHADER ? "program, not a shader" : "shader, not a program");
        return NULL;
    } else {
        lock(ctx, (struct st_glsl_object *)object);
    }
    return object;
}

GLint log_length(const char *log)
{
    return *log ? (GLint)strlen(log) + 1 : 0;
}

static bool is_of_type(struct st_context *ctx, GLuint name, GLenum type)
{
    const struct st_object *object = find_and_hold(ctx, name);
    return object && object->type == type;
}

GLboolean gl_IsShader(struct st_context *ctx, GLuint shader)
{
    return is_of_type(ctx, shader, GL_SHADER);
}

GLboolean gl_IsProgram(struct st_context *ctx, GLuint program)
{
    return is_of_type(ctx, program, GL_PROGRAM);
}

void gl_DeleteShader(struct st_context *ctx, GLuint shader)
{
    if (shader)
        glsl_object_delete(ctx, glsl_object_lookup(ctx, shader, GL_SHADER));
}

void gl_DeleteProgram(struct st_context *ctx, GLuint program)
{
    if (program)
        glsl_object_delete(ctx, glsl_object_lookup(ctx, program, GL_PROGRAM));
}

void gl_DeleteObjectARB(struct st_context *ctx, GLhandleARB obj)
{
    if (obj)
        glsl_object_delete(ctx, glsl_object_lookup(ctx, obj, GL_NONE));
}

GLhandleARB gl_GetHandleARB(struct st_context *ctx, GLenum pname)
{
    if (pname != GL_PROGRAM_OBJECT_ARB) {
        st_error_enum(ctx, "handle", pname);
        return 0;
    }
    return ctx->program.current ? ctx->program.current->base.object.name : 0;
}

void gl_GetObjectParameterivARB(struct st_context *ctx, GLhandleARB obj, GLenum pname,
                                GLint *params)
{
    const struct st_object *object = glsl_object_lookup(ctx, obj, GL_NONE);
    if (!object)
        return;
    bool is_shader = object->type == GL_SHADER;
    bool of_shaders =
        pname == GL_SHADER_TYPE || pname == GL_COMPILE_STATUS || pname == GL_SHADER_SOURCE_LENGTH;
    bool of_programs = pname >= GL_LINK_STATUS && pname <= GL_ACTIVE_ATTRIBUTE_MAX_LENGTH &&
                       pname != GL_INFO_LOG_LENGTH && !of_shaders;
    if (pname == GL_OBJECT_TYPE_ARB)
        *params = is_shader ? GL_SHADER_OBJECT_ARB : GL_PROGRAM_OBJECT_ARB;
    else if (is_shader ? of_programs : of_shaders)
        st_error(ctx, GL_INVALID_OPERATION, "object %u has no %s", obj, st_enum_name(pname));
    else if (is_shader)
        gl_GetShaderiv(ctx, obj, pname, params);
    else
        gl_GetProgramiv(ctx, obj, pname, params);
}

void gl_GetObjectParameterfvARB(struct st_context *ctx, GLhandleARB obj, GLenum pname,
                                GLfloat *params)
{
    GLint value = -1; /* no parameter is negative */
    gl_GetObjectParameterivARB(ctx, obj, pname, &value);
    if (value >= 0)
        *params = (GLfloat)value;
}

void gl_GetInfoLogARB(struct st_context *ctx, GLhandleARB obj, GLsizei maxLength, GLsizei *length,
                      GLcharARB *infoLog)
{
    if (is_of_type(ctx, obj, GL_SHADER))
        gl_GetShaderInfoLog(ctx, obj, maxLength, length, infoLog);
    else
        gl_GetProgramInfoLog(ctx, obj, maxLength, length, infoLog);
}

void gl_GetAttachedObjectsARB(struct st_context *ctx, GLhandleARB containerObj, GLsizei maxCount,
                              GLsizei *count, GLhandleARB *obj)
{
    gl_GetAttachedShaders(ctx, containerObj, maxCount, count, obj);
}

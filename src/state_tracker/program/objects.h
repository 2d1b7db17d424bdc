/* Shader and program objects, for this folder alone.
 *
 * A deleted shader keeps its name while it is attached, and a deleted program while it is current
 * or in a pipeline. `users` counts those uses, plus one until the object is deleted; the name goes
 * when it is zero.
 *
 * Looking an object up locks it until the command returns, or looks up another of its type. A
 * shader is locked after a program, never before, so looking up a program also lets go of the
 * shader. Draws take no such lock: they hold executables, which only their values change in. */
#pragma once

#include "program/executable.h"
#include "program/offers.h"

enum { MESSAGE_SIZE = 256 };

struct st_glsl_object {
    struct st_object object; /* GL_SHADER or GL_PROGRAM */
    atomic_uint users;
    atomic_bool deleted;
    pthread_rwlock_t lock; /* links read a shader; all else writes */
    const struct st_context *_Atomic writer;
};

struct shader_text {
    char *bytes; /* terminated */
    size_t length;
};

struct st_shader {
    struct st_glsl_object base;
    enum ir_stage stage;
    struct shader_text source;
    struct shader_text compiled_source; /* may be the same memory as `source` */
    struct glsl_shader *compiled;       /* NULL before the first compile */
};

typedef ARRAY_OF(struct glsl_binding) binding_list; /* owns its names */

struct st_program {
    struct st_glsl_object base;
    ARRAY_OF(struct st_shader *) shaders;
    binding_list attributes, outputs;
    char **feedback_varyings;
    uint32_t feedback_count;
    bool feedback_separate, separable;
    bool binary_retrievable, next_binary_retrievable; /* the hint takes effect at a link */

    /* From the last link, if any, and from the last that succeeded. Set under st_shared.lock. */
    struct st_executable *executable, *last_linked;
    bool validated;
    char *log; /* replaces the link's, unless it is NULL */
};

/* Names the object, or frees it and returns 0 when memory runs out. It may be NULL. */
GLuint glsl_object_add(struct st_context *ctx, struct st_glsl_object *object, GLenum type,
                       void (*destroy)(struct st_object *object));
/* Each use also holds a reference. False after raising the error, if the name has just gone. */
bool glsl_object_add_user(struct st_context *ctx, struct st_glsl_object *object);
void glsl_object_remove_user(struct st_context *ctx, struct st_glsl_object *object);
void glsl_object_delete(struct st_context *ctx, struct st_glsl_object *object);

/* Lets go of what the command has looked up. The generated stubs call it. */
void st_unlock_glsl_objects(struct st_context *ctx);
/* These return NULL after raising the error. A `type` of GL_NONE accepts both kinds. */
void *glsl_object_lookup(struct st_context *ctx, GLuint name, GLenum type);
struct st_program *linked_program(struct st_context *ctx, GLuint name);
struct st_executable *linked_executable(struct st_context *ctx, GLuint name);

static inline struct st_shader *shader_lookup(struct st_context *ctx, GLuint name)
{
    return glsl_object_lookup(ctx, name, GL_SHADER);
}

static inline struct st_program *program_lookup(struct st_context *ctx, GLuint name)
{
    return glsl_object_lookup(ctx, name, GL_PROGRAM);
}

static inline bool program_is_linked(const struct st_program *program)
{
    return program->executable && program->executable->glsl->linked;
}

/* The result of the last link; without one, a program in which nothing is active. */
const struct glsl_program *program_interface(const struct st_program *program);
const char *program_log(const struct st_program *program);
/* Replaces the log by the two texts, joined. Either may be part of the present one. */
void program_set_log(struct st_context *ctx, struct st_program *program, const char *first,
                     const char *second);

/* What the context's compiler accepts. */
struct glsl_options shader_compile_options(const struct st_context *ctx);
/* The length that glGet*iv reports for a log: with its terminator, or 0. */
GLint log_length(const char *log);

/* Takes over the reference to `executable`, which may be NULL, as the result of a link. */
void program_set_executable(struct st_context *ctx, struct st_program *program,
                            struct st_executable *executable);
/* False after raising the error, if transform feedback forbids a new link. */
bool program_may_link(struct st_context *ctx, struct st_program *program);

/* "In"; no registered token has this value. */
enum { PROGRAM_BINARY_FORMAT = 0x496e };
/* Fills in the binary of a freshly linked executable. False when memory runs out. */
bool program_write_binary(const struct st_program *program, struct st_executable *executable);

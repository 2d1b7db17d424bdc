/* Shader and program objects, for this folder alone.
 *
 * A deleted shader keeps its name while it is attached, and a deleted program while it is current.
 * `users` counts those uses, plus one until the object is deleted; the name goes when it is zero.
 * Each link makes a new executable, so a context can go on drawing with the one that it holds. */
#pragma once

#include "core/context.h"
#include "glsl.h"
#include "u_array.h"

struct st_glsl_object {
    struct st_object object; /* GL_SHADER or GL_PROGRAM */
    atomic_uint users;
    atomic_bool deleted;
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

/* One array element of a uniform in the default block. */
struct uniform_location {
    uint32_t word;      /* index into st_executable.values */
    uint32_t remaining; /* elements from this one to the end of its array */
    uint8_t base;       /* enum glsl_base_type */
    uint8_t rows, columns, stages;
    bool in_array;
};

struct st_executable {
    struct st_object object;
    struct glsl_program *glsl; /* not always linked */
    uint64_t serial;
    uint32_t *values;
    uint32_t *block_bindings;
    uint32_t *first_locations; /* of each uniform that has any */
    struct uniform_location *locations;
    uint32_t location_count;
    struct map uniforms_by_name;
    bool feedback_separate;
    ARRAY_OF(char) binary;
};

typedef ARRAY_OF(struct glsl_binding) binding_list; /* owns its names */

struct st_program {
    struct st_glsl_object base;
    ARRAY_OF(struct st_shader *) shaders;
    binding_list attributes, outputs;
    char **feedback_varyings;
    uint32_t feedback_count;
    bool feedback_separate;
    bool binary_retrievable, next_binary_retrievable; /* the hint takes effect at a link */

    struct st_executable *executable; /* from the last link, if any; set under st_shared.lock */
    bool validated;
    char message[160]; /* replaces the link's log, unless it is empty */
};

/* Names the object, or frees it and returns 0 when memory runs out. It may be NULL. */
GLuint glsl_object_add(struct st_context *ctx, struct st_glsl_object *object, GLenum type,
                       void (*destroy)(struct st_object *object));
/* Each use also holds a reference. False after raising the error, if the name has just gone. */
bool glsl_object_add_user(struct st_context *ctx, struct st_glsl_object *object);
void glsl_object_remove_user(struct st_context *ctx, struct st_glsl_object *object);
void glsl_object_delete(struct st_context *ctx, struct st_glsl_object *object);

/* These return NULL after raising the error. A `type` of GL_NONE accepts both kinds. */
void *glsl_object_lookup(struct st_context *ctx, GLuint name, GLenum type);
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
/* The same by name, for a query with a size or count. NULL after raising the error. */
const struct glsl_program *interface_for_query(struct st_context *ctx, GLuint name, GLsizei size);

/* What the context's compiler accepts. */
struct glsl_options shader_compile_options(const struct st_context *ctx);
/* The length that glGet*iv reports for a log: with its terminator, or 0. */
GLint log_length(const char *log);

/* Links, and prepares the uniforms. NULL when memory runs out. */
struct st_executable *executable_create(const struct glsl_link_options *options);
/* A number for st_stage_program.serial. */
uint64_t program_new_serials(unsigned count);
/* Takes over the reference to `executable`, which may be NULL, as the result of a link. */
void program_set_executable(struct st_context *ctx, struct st_program *program,
                            struct st_executable *executable);
/* False after raising the error, if transform feedback forbids a new link. */
bool program_may_link(struct st_context *ctx, struct st_program *program);
/* Ends the use of the current program, and takes over the caller's of `program`, if not NULL. */
void program_make_current(struct st_context *ctx, struct st_program *program);
/* False, with the reason in `message`, if samplers of two types share a texture unit. */
bool executable_check_samplers(const struct st_executable *executable, char *message, size_t size);

/* "In"; no registered token has this value. */
enum { PROGRAM_BINARY_FORMAT = 0x496e };
/* Fills in the binary of a freshly linked executable. False when memory runs out. */
bool program_write_binary(const struct st_program *program, struct st_executable *executable);

/* Splits "a[3]" into the length of "a" and 3. False if it does not end in a plain subscript. */
bool parse_subscript(const char *name, size_t *base_length, uint32_t *element);
/* With the "[0]" of an array and the terminator. */
GLint resource_name_length(const struct glsl_resource *resource);
/* Answers glGetActiveUniform and its like. Every output may be NULL. */
void resource_describe(const struct glsl_resource *resource, GLsizei capacity, GLsizei *length,
                       GLint *size, GLenum *type, GLchar *name);
/* False after raising the error, unless `index` is below `count`. */
bool check_active_index(struct st_context *ctx, const char *what, GLuint index, uint32_t count);
/* The uniform and array element that a name stands for, or NULL. */
const struct glsl_uniform *executable_find_uniform(const struct st_executable *executable,
                                                   const char *name, uint32_t *element);

static inline uint32_t executable_sampler_unit(const struct st_executable *executable,
                                               const struct glsl_sampler *sampler)
{
    uint32_t unit = executable->values[sampler->offset / 4];
    return MIN(unit, SHADER_MAX_COMBINED_TEXTURES - 1);
}

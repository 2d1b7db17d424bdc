/* Counted GL objects, and the tables that map names to them.
 *
 * A table holds one reference to each of its objects, and every binding holds another. All table
 * functions lock it, so contexts on different threads may share one. Name 0 is never in a table. */
#pragma once

#include "gl_api.h"
#include "u_map.h"

#include <pthread.h>
#include <stdatomic.h>

/* The first member of every object. */
struct st_object {
    atomic_uint references;
    GLuint name;
    GLenum type; /* as glObjectLabel names it: GL_BUFFER, GL_SHADER, GL_TEXTURE... */
    char *label;
    /* Frees the object, all but its label. No context need be current. */
    void (*destroy)(struct st_object *object);
};

/* Gives the object one reference. */
void st_object_init(struct st_object *object, GLenum type, GLuint name,
                    void (*destroy)(struct st_object *object));

/* These take any struct that starts with an st_object, or NULL. */
void *st_retain(void *object);
void st_release(void *object);

/* Makes the pointer variable `slot` refer to `object` instead of what it held. */
#define ST_ASSIGN(slot, object)                \
    do {                                       \
        __typeof__(slot) released_ = (slot);   \
        __typeof__(slot) retained_ = (object); \
        (slot) = st_retain(retained_);         \
        st_release(released_);                 \
    } while (0)

/* A zeroed struct is an empty table. A name is free, reserved (by glGen*), or has an object. */
struct st_names {
    pthread_mutex_t lock;
    void **dense; /* indexed by name, for the small names that nearly all programs use */
    size_t dense_size;
    struct map sparse;
    GLuint highest; /* no name above it is in use */
};

/* glGen*: reserves names. Raises the errors of `count` < 0 and of no memory, and returns false. */
bool st_names_generate(struct st_context *ctx, struct st_names *names, GLsizei count, GLuint *out);
/* Reserves `count` consecutive names, and returns the first; 0 if it cannot. */
GLuint st_names_reserve_range(struct st_names *names, GLuint count);
/* Whether the name is reserved or has an object. */
bool st_names_in_use(struct st_names *names, GLuint name);
/* The object or NULL, without a reference. One of a shared table may be freed at any moment. */
void *st_names_peek(struct st_names *names, GLuint name);
/* The object or NULL, with a reference for the caller. */
void *st_names_acquire(struct st_names *names, GLuint name);
/* For glBind*: like st_names_acquire, but calls `create` if the name has no object, holding the
 * lock. `create` returns an object with one reference, or NULL, which raises GL_OUT_OF_MEMORY. */
void *st_names_acquire_or_create(struct st_context *ctx, struct st_names *names, GLuint name,
                                 void *(*create)(struct st_context *ctx, GLuint name));
/* Takes over the caller's reference, and releases the name's earlier object. False, with the
 * reference still the caller's, when memory runs out; that cannot happen for a name in use. */
bool st_names_insert(struct st_names *names, GLuint name, void *object);
/* Frees the name. Returns its object, if any, with the table's reference for the caller. */
void *st_names_remove(struct st_names *names, GLuint name);
/* Frees the names from `first` to `last`, and releases their objects, holding the lock. */
void st_names_remove_range(struct st_names *names, GLuint first, GLuint last);
/* Calls `visit` for each object, holding the lock. */
void st_names_for_each(struct st_names *names, void (*visit)(void *object, void *data), void *data);
/* Releases every object, and leaves an empty table. */
void st_names_clear(struct st_names *names);

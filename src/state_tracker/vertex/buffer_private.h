/* Between the files that implement buffer objects and their containers. */
#pragma once

#include "core/context.h"

/* buffer_store.c */

/* Tells every sharing context. */
void buffer_announce(struct st_context *ctx, uint64_t change);
/* Gives the buffer `size` bytes of `data`, or of zeros. False when memory runs out. */
bool buffer_specify(struct st_context *ctx, struct st_buffer_object *buffer, GLsizeiptr size,
                    const void *data);
/* Like st_buffer_access for writing, with no regard for queued work. */
uint8_t *buffer_access_unsynchronized(struct st_context *ctx, struct st_buffer_object *buffer,
                                      size_t offset, size_t size);
/* Lets the context's queued work do without the present contents. */
void buffer_abandon_contents(struct st_context *ctx, struct st_buffer_object *buffer);
/* Tells the driver that the store may be written at any time. */
void buffer_expose(struct st_context *ctx, struct st_buffer_object *buffer);
/* Drops the references that earlier commands took to the buffer and its store; for NULL, to any. */
void buffer_forget_use(struct st_context *ctx, const struct st_buffer_object *buffer);

/* buffer_map.c */

struct st_buffer_mapping buffer_mapping(struct st_buffer_object *buffer);
/* False if it was not mapped. */
bool buffer_end_mapping(struct st_context *ctx, struct st_buffer_object *buffer);

/* buffer_object.c */

/* Sets `*point` to a buffer by name, as glBindBuffer does. `generated` says that the name must come
 * from glGenBuffers. False after raising the error. */
bool buffer_bind_name(struct st_context *ctx, struct st_buffer_object **point, GLuint name,
                      bool generated);
/* An enum st_buffer_binding, or -1 if the context has no such target. */
int buffer_binding_of_target(const struct st_context *ctx, GLenum target);
/* Ends the bindings of `buffer` in the context and its bound containers; for NULL, ends all the
 * context's own. */
void buffer_unbind(struct st_context *ctx, const struct st_buffer_object *buffer);

/* buffer_ranges.c */

/* The indexed binding points of a target; NULL if it has none. */
struct st_buffer_range *buffer_ranges_of(struct st_context *ctx, enum st_buffer_binding binding);
void buffer_range_set(struct st_buffer_range *range, struct st_buffer_object *buffer,
                      GLintptr offset, GLsizeiptr size);
void buffer_unbind_ranges(struct st_context *ctx, const struct st_buffer_object *buffer);
/* Drops the references that the context's bindings and containers have to replaced stores. */
void buffer_release_replaced_stores(struct st_context *ctx);
/* The first check of the commands that bind many at once. False after raising the error. */
bool buffer_check_indices(struct st_context *ctx, GLuint first, GLsizei count, unsigned limit);

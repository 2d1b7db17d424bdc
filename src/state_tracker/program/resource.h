/* Queries of a program's active resources. The commands of ARB_program_interface_query and all the
 * older ones ask through these. A program that is not linked has no resources. */
#pragma once

#include "program/objects.h"

struct resource {
    const struct st_executable *executable;
    enum glsl_interface interface;
    const struct glsl_resource *item;
};

/* False after raising the error. */
bool resource_at(struct st_context *ctx, const struct st_program *program,
                 enum glsl_interface interface, GLuint index, struct resource *out);
/* Raises no error. */
GLuint resource_index(const struct st_program *program, enum glsl_interface interface,
                      const char *name);
/* GL_LOCATION or GL_LOCATION_INDEX for a variable or an element of one; -1 if there is none. */
GLint resource_location(const struct st_executable *executable, enum glsl_interface interface,
                        const char *name, GLenum property);

/* `property` is one that the interface has. Writes up to `capacity` values, and returns how many.
 */
GLsizei resource_get(const struct resource *resource, GLenum property, GLsizei capacity,
                     GLint *values);
/* `length` and `name` may be NULL. */
void resource_get_name(const struct glsl_resource *item, GLsizei capacity, GLsizei *length,
                       GLchar *name);
/* With the terminator; 0 for an empty list. */
GLint longest_resource_name(const struct glsl_program *glsl, enum glsl_interface interface);

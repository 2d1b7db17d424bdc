/* Takes a variable apart into the entries that the API lists: OpenGL 4.6, section 7.3.1.1.
 *
 *   struct { vec2 v[3]; mat2 m; } s[2];   ->   s[0].v  s[0].m  s[1].v  s[1].m */
#pragma once

#include "linker.h"

/* The whole variable, or on the way down a part of it. In the end it is a scalar, vector, matrix or
 * opaque type, or a plain array of one. */
struct leaf {
    const char *name; /* the program's to keep; NULL for a block whose name is no prefix */
    const struct type *type;
    uint64_t qualifiers; /* its own, and those of all that holds it */
    struct memory_layout layout;
    uint32_t offset; /* bytes */
    uint32_t top_level_size, top_level_stride;
    const struct field *member; /* of a block, that it is or lies in; else NULL */
    uint32_t block_element;     /* of an array of blocks */
};

struct leaf_walk {
    struct linker *linker;
    void (*visit)(struct leaf_walk *walk, const struct leaf *leaf);
    void *data;
    bool first_elements_only; /* of the arrays at a block's top level */
    /* The next location. A member that declares one sets it, and `visit` may advance it. */
    uint32_t location;
};

/* The root for a walk over `type`, which is the global's own or a part of it. */
struct leaf leaf_of_global(struct linker *linker, const struct global *global,
                           const struct type *type);
void walk_leaves(struct leaf_walk *walk, const struct leaf *leaf);

/* A resource with the leaf's name, type and layout, and with no location or buffer. */
struct glsl_resource describe_leaf(const struct leaf *leaf);
/* Returns the resource's index. */
uint32_t add_resource(struct linker *linker, enum glsl_interface interface,
                      struct glsl_resource resource);
/* Makes the variables from `first` on that lie in the buffer with this index its members. */
void gather_members(struct linker *linker, enum glsl_interface variables, uint32_t first,
                    uint32_t index, struct glsl_resource *buffer);

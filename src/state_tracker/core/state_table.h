/* The table of state. One row serves glGet*, glIsEnabled, glEnable, the initial value, glPushAttrib
 * and glXCopyContext. Each subject supplies its rows, and its hooks, as one st_subject.
 *
 *   ST_VALUE(GL_FOG_DENSITY, FLOAT, fog.density, .initial = {1}, .legacy = true,
 *            .attrib = GL_FOG_BIT, .dirty = ST_DIRTY_FOG),
 *   ST_ENABLE(GL_FOG, fog.enabled, .legacy = true, .attrib = GL_FOG_BIT, .dirty = ST_DIRTY_FOG),
 *   ST_CONSTANT(GL_MAX_SAMPLES, 8, .gl = 30, .es = 30, .extensions = {ST_ARB_framebuffer_object}),
 *   ST_COMPUTED(GL_RED_BITS, INT, 1, get_bits, .es = 20),
 *
 * Several rows may have one name: the first that the context offers answers. */
#pragma once

#include "core/base.h"

enum st_value_type {
    ST_TYPE_BOOL,  /* bool */
    ST_TYPE_INT,   /* GLint or GLsizei */
    ST_TYPE_UINT,  /* GLuint; glGetIntegerv keeps its bits */
    ST_TYPE_ENUM,  /* GLenum */
    ST_TYPE_INT64, /* GLint64, GLintptr or GLsizeiptr */
    ST_TYPE_FLOAT,
    ST_TYPE_DOUBLE,
    ST_TYPE_NORMALIZED, /* float: a colour, normal or depth, which integer queries scale up */
    ST_TYPE_NORMALIZED_DOUBLE,
    ST_TYPE_OBJECT,  /* a pointer to an st_object or NULL, read as its name; never saved */
    ST_TYPE_POINTER, /* only glGetPointerv reads it */
    ST_TYPE_BYTES,   /* only saved and restored */
};

enum st_state_flag {
    ST_STATE_ENABLE = BIT(0),     /* for glEnable, and in GL_ENABLE_BIT unless it is client state */
    ST_STATE_CLIENT = BIT(1),     /* `attrib` is for glPushClientAttrib */
    ST_STATE_INDEXED = BIT(2),    /* glGet*i_v and glEnablei choose the element; glGet* reads 0 */
    ST_STATE_INDEX_ONLY = BIT(3), /* with INDEXED: plain glGet* does not know the row */
    ST_STATE_PER_UNIT = BIT(4),   /* the active texture unit chooses the element */
    ST_STATE_SERIES = BIT(5),     /* the name + i chooses element i, like GL_LIGHT0 + i */
    ST_STATE_MASK = BIT(6),       /* the elements are the bits of one uint32_t, from bit `stride` */
    ST_STATE_CONSTANT = BIT(7),   /* the value is `initial` */
    ST_STATE_NO_RESTORE = BIT(8), /* glPushAttrib never saves it, though it is an enable */
};

enum { ST_MAX_STATE_VALUES = 64 };

/* One query's answer. Doubles hold every value but the largest 64-bit integers exactly. */
struct st_values {
    unsigned count; /* preset to the row's; a getter may change it */
    double values[ST_MAX_STATE_VALUES];
    const void *pointer; /* instead, for ST_TYPE_POINTER */
};

struct st_state {
    GLenum name;
    uint8_t type;              /* enum st_value_type */
    uint16_t flags;            /* enum st_state_flag */
    uint32_t count;            /* values in one element */
    uint32_t offset;           /* of the first element, in st_context */
    uint16_t elements, stride; /* of an array; 0 elements means 1 */

    /* Desktop contexts offer the row from version `gl` on, ES ones from `es` on, and both with any
     * of `extensions`. A `gl` of 0 means all versions if there are no extensions, and else none;
     * an `es` of 0 means none. ST_NO_VERSION is none too. Core contexts have no `legacy` rows. */
    uint8_t gl, es;
    bool legacy;
    uint16_t extensions[3]; /* enum st_extension */

    GLbitfield attrib;
    uint64_t dirty;    /* set by glEnable and glPopAttrib */
    double initial[4]; /* of every element */

    /* Gives the answer, which is preset to the stored one, if any. `element` is in range. False if
     * it raised an error. */
    bool (*get)(struct st_context *ctx, GLenum name, unsigned element, struct st_values *out);
    /* Replaces glEnable's write; glPopAttrib uses it too. */
    void (*enable)(struct st_context *ctx, GLenum name, unsigned element, bool enabled);
};

enum { ST_NO_VERSION = 255 };

#define ST_MEMBER(member) (((struct st_context *)0)->member)
#define ST_TYPE_SIZE(type)                                                                    \
    ((type) == ST_TYPE_BOOL || (type) == ST_TYPE_BYTES                                    ? 1 \
     : (type) == ST_TYPE_INT64 || (type) == ST_TYPE_DOUBLE || (type) > ST_TYPE_NORMALIZED ? 8 \
                                                                                          : 4)
#define ST_STORED_(gl_name, value_type, member)                                             \
    .name = (gl_name), .type = (value_type), .offset = offsetof(struct st_context, member), \
    .count = sizeof ST_MEMBER(member) / (ST_TYPE_SIZE(value_type))

/* `member` is a path in st_context to a scalar or an array of them. */
#define ST_VALUE(name, type, member, ...)                     \
    {                                                         \
        ST_STORED_(name, ST_TYPE_##type, member), __VA_ARGS__ \
    }
/* `member` is a bool. Any row with ST_STATE_ENABLE in `.flags` is an enable too. */
#define ST_ENABLE(name, member, ...) \
    ST_VALUE(name, BOOL, member, .flags = ST_STATE_ENABLE, __VA_ARGS__)
/* State without a glGet* name, which glPushAttrib copies byte by byte. */
#define ST_SAVED(member, ...) ST_VALUE(0, BYTES, member, __VA_ARGS__)
#define ST_CONSTANT(gl_name, value, ...)                                                   \
    {                                                                                      \
        .name = (gl_name), .type = ST_TYPE_DOUBLE, .flags = ST_STATE_CONSTANT, .count = 1, \
        .initial = {value}, __VA_ARGS__                                                    \
    }
#define ST_RANGE(gl_name, low, high, ...)                                                  \
    {                                                                                      \
        .name = (gl_name), .type = ST_TYPE_DOUBLE, .flags = ST_STATE_CONSTANT, .count = 2, \
        .initial = {low, high}, __VA_ARGS__                                                \
    }
#define ST_COMPUTED(gl_name, value_type, value_count, getter, ...)                                \
    {                                                                                             \
        .name = (gl_name), .type = ST_TYPE_##value_type, .count = (value_count), .get = (getter), \
        __VA_ARGS__                                                                               \
    }
/* Options for a row whose member is in element 0 of `array`; add a flag that chooses among them. */
#define ST_ARRAY(array) \
    .elements = ARRAY_SIZE(ST_MEMBER(array)), .stride = sizeof ST_MEMBER(array)[0]
/* An enable that is `bit_count` bits of the uint32_t `member`, from `first_bit` up. */
#define ST_ENABLE_BITS(gl_name, member, first_bit, bit_count, more_flags, ...)                  \
    {                                                                                           \
        .name = (gl_name), .type = ST_TYPE_BOOL, .offset = offsetof(struct st_context, member), \
        .count = 1, .elements = (bit_count), .stride = (first_bit),                             \
        .flags = ST_STATE_ENABLE | ST_STATE_MASK | (more_flags), __VA_ARGS__                    \
    }

/* Every hook is optional. */
struct st_subject {
    const struct st_state *state;
    size_t state_count;

    /* The context is zeroed, but for its API, version, extensions, pipe and shared state, and the
     * rows' initial values. False when memory runs out. */
    bool (*init)(struct st_context *ctx);
    /* Also called when this or any other `init` failed or never ran. */
    void (*destroy)(struct st_context *ctx);
    /* Before the first sharing context's `init`, and after the last one's `destroy`. The name
     * tables are cleared after that. */
    bool (*init_shared)(struct st_context *ctx);
    void (*destroy_shared)(struct st_context *ctx);

    /* For what rows cannot save, such as bindings. They are called if the mask has a bit of
     * `attrib` (or, with `client`, of `client_attrib`). `push` returns NULL when memory runs out.
     * `restore` runs after the rows are restored, and for glXCopyContext in another context. */
    GLbitfield attrib, client_attrib;
    void *(*push)(struct st_context *ctx, GLbitfield mask, bool client);
    void (*restore)(struct st_context *ctx, GLbitfield mask, bool client, void *saved);
    void (*discard)(void *saved, bool client);
};

#define ST_ROWS(rows) .state = (rows), .state_count = ARRAY_SIZE(rows)

extern const struct st_subject st_core_subject, st_transform_subject, st_rasterization_subject,
    st_fragment_subject, st_debug_subject, st_list_subject, st_query_subject, st_vertex_subject,
    st_draw_subject, st_fixed_function_subject, st_texture_subject, st_framebuffer_subject,
    st_pixel_subject, st_program_subject, st_storage_subject, st_immediate_subject,
    st_painter_subject;

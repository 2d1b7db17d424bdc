/* glGet*, glIsEnabled and glEnable, all from the state table. */
#include "context/private.h"
#include "core/variants.h"

#include <math.h>

enum result_type { AS_BOOLEAN, AS_INTEGER, AS_INTEGER64, AS_FLOAT, AS_DOUBLE };

static bool is_normalized(enum st_value_type type)
{
    return type == ST_TYPE_NORMALIZED || type == ST_TYPE_NORMALIZED_DOUBLE;
}

static GLint to_integer(enum st_value_type type, double value)
{
    if (type == ST_TYPE_UINT || type == ST_TYPE_OBJECT)
        return (GLint)(int64_t)value;
    return is_normalized(type) ? st_normalized_to_int(value) : st_round_to_int(value);
}

static GLint64 to_integer64(enum st_value_type type, double value)
{
    if (is_normalized(type))
        return st_normalized_to_int(value);
    if (value >= 0x1p63)
        return INT64_MAX;
    return isnan(value) ? 0 : (GLint64)round(MAX(value, -0x1p63));
}

static void get(struct st_context *ctx, struct st_state_ref ref, enum result_type as, void *data)
{
    if (!ref.row)
        return;
    enum st_value_type type = ref.row->type;
    if (type == ST_TYPE_POINTER) {
        st_error(ctx, GL_INVALID_ENUM, "%s needs glGetPointerv", st_enum_name(ref.row->name));
        return;
    }
    struct st_values state;
    if (!st_read_state(ctx, ref, &state) || !data)
        return;
    for (unsigned i = 0; i < state.count; i++) {
        double value = state.values[i];
        if (as == AS_BOOLEAN)
            ((GLboolean *)data)[i] = value != 0;
        else if (as == AS_INTEGER)
            ((GLint *)data)[i] = to_integer(type, value);
        else if (as == AS_INTEGER64)
            ((GLint64 *)data)[i] = to_integer64(type, value);
        else if (as == AS_FLOAT)
            ((GLfloat *)data)[i] = (GLfloat)value;
        else
            ((GLdouble *)data)[i] = value;
    }
}

void gl_GetBooleanv(struct st_context *ctx, GLenum pname, GLboolean *data)
{
    get(ctx, st_find_state(ctx, pname, 0), AS_BOOLEAN, data);
}

void gl_GetIntegerv(struct st_context *ctx, GLenum pname, GLint *data)
{
    get(ctx, st_find_state(ctx, pname, 0), AS_INTEGER, data);
}

void gl_GetInteger64v(struct st_context *ctx, GLenum pname, GLint64 *data)
{
    get(ctx, st_find_state(ctx, pname, 0), AS_INTEGER64, data);
}

void gl_GetFloatv(struct st_context *ctx, GLenum pname, GLfloat *data)
{
    get(ctx, st_find_state(ctx, pname, 0), AS_FLOAT, data);
}

void gl_GetDoublev(struct st_context *ctx, GLenum pname, GLdouble *data)
{
    get(ctx, st_find_state(ctx, pname, 0), AS_DOUBLE, data);
}

void gl_GetBooleani_v(struct st_context *ctx, GLenum target, GLuint index, GLboolean *data)
{
    get(ctx, st_find_indexed_state(ctx, target, index, 0), AS_BOOLEAN, data);
}

void gl_GetIntegeri_v(struct st_context *ctx, GLenum target, GLuint index, GLint *data)
{
    get(ctx, st_find_indexed_state(ctx, target, index, 0), AS_INTEGER, data);
}

void gl_GetInteger64i_v(struct st_context *ctx, GLenum target, GLuint index, GLint64 *data)
{
    get(ctx, st_find_indexed_state(ctx, target, index, 0), AS_INTEGER64, data);
}

void gl_GetFloati_v(struct st_context *ctx, GLenum target, GLuint index, GLfloat *data)
{
    get(ctx, st_find_indexed_state(ctx, target, index, 0), AS_FLOAT, data);
}

void gl_GetDoublei_v(struct st_context *ctx, GLenum target, GLuint index, GLdouble *data)
{
    get(ctx, st_find_indexed_state(ctx, target, index, 0), AS_DOUBLE, data);
}

void gl_GetPointerv(struct st_context *ctx, GLenum pname, void **params)
{
    struct st_state_ref ref = st_find_state(ctx, pname, 0);
    struct st_values state;
    if (ref.row && ref.row->type != ST_TYPE_POINTER)
        st_error_enum(ctx, "pointer", pname);
    else if (ref.row && st_read_state(ctx, ref, &state) && params)
        *params = (void *)state.pointer;
}

static GLboolean is_enabled(struct st_context *ctx, struct st_state_ref ref)
{
    return ref.row && st_read_enable(ctx, ref);
}

GLboolean gl_IsEnabled(struct st_context *ctx, GLenum cap)
{
    return is_enabled(ctx, st_find_state(ctx, cap, ST_STATE_ENABLE));
}

GLboolean gl_IsEnabledi(struct st_context *ctx, GLenum target, GLuint index)
{
    return is_enabled(ctx, st_find_indexed_state(ctx, target, index, ST_STATE_ENABLE));
}

/* Without an index, an indexed capability changes in all its elements. */
static void set_enabled(struct st_context *ctx, GLenum cap, bool enabled)
{
    struct st_state_ref ref = st_find_state(ctx, cap, ST_STATE_ENABLE);
    if (!ref.row)
        return;
    unsigned count = ref.row->flags & ST_STATE_INDEXED ? st_element_count(ref.row) : 1;
    st_write_enables(ctx, ref, count, enabled);
}

static void set_enabled_at(struct st_context *ctx, GLenum cap, GLuint index, bool enabled)
{
    struct st_state_ref ref = st_find_indexed_state(ctx, cap, index, ST_STATE_ENABLE);
    if (ref.row)
        st_write_enables(ctx, ref, 1, enabled);
}

void gl_Enable(struct st_context *ctx, GLenum cap)
{
    set_enabled(ctx, cap, true);
}

void gl_Disable(struct st_context *ctx, GLenum cap)
{
    set_enabled(ctx, cap, false);
}

void gl_Enablei(struct st_context *ctx, GLenum target, GLuint index)
{
    set_enabled_at(ctx, target, index, true);
}

void gl_Disablei(struct st_context *ctx, GLenum target, GLuint index)
{
    set_enabled_at(ctx, target, index, false);
}

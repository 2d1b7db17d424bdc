/* glMaterial, which sets attributes of the vertex. */
#include "fixed_function/fixed_function.h"
#include "immediate/immediate.h"

void gl_Materialfv(struct st_context *ctx, GLenum face, GLenum pname, const GLfloat *params)
{
    union pipe_color value;
    const char *cause;
    GLenum error = fixed_parse_material(face, pname, params, &value, &cause);
    if (error) {
        st_error(ctx, error, "%s", cause);
        return;
    }
    FOR_EACH_BIT (number, fixed_named_materials(face, pname))
        immediate_set(ctx, ST_ATTRIB_MATERIAL0 + number, &value);
}

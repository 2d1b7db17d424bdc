/* The commands that change the current matrix. */
#include "core/context.h"
#include "u_math.h"

#include <math.h>
#include <stdlib.h>

static bool is_program_matrix(const struct st_context *ctx, GLenum mode)
{
    return mode - GL_MATRIX0_ARB < ST_MAX_PROGRAM_MATRICES &&
           (ST_HAS(ctx, ARB_vertex_program) || ST_HAS(ctx, ARB_fragment_program));
}

void gl_MatrixMode(struct st_context *ctx, GLenum mode)
{
    if (mode == GL_MODELVIEW || mode == GL_PROJECTION || mode == GL_TEXTURE ||
        is_program_matrix(ctx, mode))
        ctx->transform.matrix_mode = mode;
    else
        st_error_enum(ctx, "matrix mode", mode);
}

struct st_matrix_stack *st_current_matrix_stack(struct st_context *ctx)
{
    struct st_transform_state *transform = &ctx->transform;
    if (LIKELY(transform->matrix_mode == GL_MODELVIEW))
        return &transform->modelview;
    if (transform->matrix_mode == GL_PROJECTION)
        return &transform->projection;
    if (transform->matrix_mode != GL_TEXTURE)
        return &transform->program[transform->matrix_mode - GL_MATRIX0_ARB];
    if (ctx->active_texture < ST_MAX_TEXTURE_COORDS)
        return &transform->texture[ctx->active_texture];
    st_error(ctx, GL_INVALID_OPERATION, "texture unit %u has no matrix", ctx->active_texture);
    return NULL;
}

/* The current matrix, marked as changed; NULL after raising an error. */
static struct st_matrix *edit_matrix(struct st_context *ctx)
{
    struct st_matrix_stack *stack = st_current_matrix_stack(ctx);
    if (!stack)
        return NULL;
    ctx->dirty |= stack->dirty;
    return &stack->top;
}

void gl_PushMatrix(struct st_context *ctx)
{
    struct st_matrix_stack *stack = st_current_matrix_stack(ctx);
    if (!stack)
        return;
    if (!stack->saved)
        stack->saved = malloc((ST_MAX_MATRIX_DEPTH - 1) * sizeof *stack->saved);
    if (!stack->saved)
        st_error_memory(ctx);
    else if (stack->depth == ST_MAX_MATRIX_DEPTH - 1)
        st_error(ctx, GL_STACK_OVERFLOW, "the %s stack already holds %d matrices",
                 st_enum_name(ctx->transform.matrix_mode), ST_MAX_MATRIX_DEPTH);
    else
        stack->saved[stack->depth++] = stack->top;
}

void gl_PopMatrix(struct st_context *ctx)
{
    struct st_matrix_stack *stack = st_current_matrix_stack(ctx);
    if (!stack)
        return;
    if (!stack->depth) {
        st_error(ctx, GL_STACK_UNDERFLOW, "the %s stack holds only one matrix",
                 st_enum_name(ctx->transform.matrix_mode));
        return;
    }
    stack->top = stack->saved[--stack->depth];
    ctx->dirty |= stack->dirty;
}

static void load(struct st_context *ctx, const struct st_matrix *matrix)
{
    struct st_matrix *current = edit_matrix(ctx);
    if (current)
        *current = *matrix;
}

static void multiply(struct st_context *ctx, const struct st_matrix *matrix)
{
    struct st_matrix *current = edit_matrix(ctx);
    if (current)
        st_matrix_multiply(current, current, matrix);
}

enum matrix_layout { FLOATS = 0, DOUBLES = 1, TRANSPOSED = 2 };

/* Passes the application's matrix to `load` or `multiply`. */
static ALWAYS_INLINE void apply(struct st_context *ctx, const void *values, unsigned layout,
                                void (*operation)(struct st_context *, const struct st_matrix *))
{
    if (!values)
        return;
    struct st_matrix matrix;
    for (unsigned i = 0; i < 16; i++)
        matrix.m[i] =
            layout & DOUBLES ? (float)((const double *)values)[i] : ((const float *)values)[i];
    if (layout & TRANSPOSED)
        st_matrix_transpose(&matrix, &matrix);
    operation(ctx, &matrix);
}

void gl_LoadIdentity(struct st_context *ctx)
{
    load(ctx, &st_identity_matrix);
}

void gl_LoadMatrixf(struct st_context *ctx, const GLfloat *m)
{
    apply(ctx, m, FLOATS, load);
}

void gl_LoadMatrixd(struct st_context *ctx, const GLdouble *m)
{
    apply(ctx, m, DOUBLES, load);
}

void gl_LoadTransposeMatrixf(struct st_context *ctx, const GLfloat *m)
{
    apply(ctx, m, FLOATS | TRANSPOSED, load);
}

void gl_LoadTransposeMatrixd(struct st_context *ctx, const GLdouble *m)
{
    apply(ctx, m, DOUBLES | TRANSPOSED, load);
}

void gl_MultMatrixf(struct st_context *ctx, const GLfloat *m)
{
    apply(ctx, m, FLOATS, multiply);
}

void gl_MultMatrixd(struct st_context *ctx, const GLdouble *m)
{
    apply(ctx, m, DOUBLES, multiply);
}

void gl_MultTransposeMatrixf(struct st_context *ctx, const GLfloat *m)
{
    apply(ctx, m, FLOATS | TRANSPOSED, multiply);
}

void gl_MultTransposeMatrixd(struct st_context *ctx, const GLdouble *m)
{
    apply(ctx, m, DOUBLES | TRANSPOSED, multiply);
}

void gl_Translatef(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z)
{
    struct st_matrix *current = edit_matrix(ctx);
    if (current)
        st_matrix_transform(&current->m[12], current, (const float[]){x, y, z, 1});
}

void gl_Scalef(struct st_context *ctx, GLfloat x, GLfloat y, GLfloat z)
{
    struct st_matrix *current = edit_matrix(ctx);
    for (unsigned row = 0; current && row < 4; row++) {
        current->m[row] *= x;
        current->m[4 + row] *= y;
        current->m[8 + row] *= z;
    }
}

void gl_Rotatef(struct st_context *ctx, GLfloat angle, GLfloat x, GLfloat y, GLfloat z)
{
    double length = sqrt((double)x * x + (double)y * y + (double)z * z);
    if (length == 0) {
        multiply(ctx, &st_identity_matrix);
        return;
    }
    double sine, cosine;
    u_sincos_degrees(angle, &sine, &cosine);
    double scale = 1 / length, u = x * scale, v = y * scale, w = z * scale, t = 1 - cosine;
    const double rotation[4][4] = {
        {u * u * t + cosine, v * u * t + w * sine, w * u * t - v * sine, 0},
        {u * v * t - w * sine, v * v * t + cosine, w * v * t + u * sine, 0},
        {u * w * t + v * sine, v * w * t - u * sine, w * w * t + cosine, 0},
        {0, 0, 0, 1},
    };
    apply(ctx, rotation, DOUBLES, multiply);
}

static bool check_volume(struct st_context *ctx, double width, double height, double depth)
{
    if (width != 0 && height != 0 && depth != 0)
        return true;
    st_error(ctx, GL_INVALID_VALUE, "the view volume is empty (%g x %g x %g)", width, height,
             depth);
    return false;
}

void gl_Ortho(struct st_context *ctx, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top,
              GLdouble zNear, GLdouble zFar)
{
    double width = right - left, height = top - bottom, depth = zFar - zNear;
    if (!check_volume(ctx, width, height, depth))
        return;
    const double projection[4][4] = {
        {2 / width, 0, 0, 0},
        {0, 2 / height, 0, 0},
        {0, 0, -2 / depth, 0},
        {-(right + left) / width, -(top + bottom) / height, -(zFar + zNear) / depth, 1},
    };
    apply(ctx, projection, DOUBLES, multiply);
}

void gl_Frustum(struct st_context *ctx, GLdouble left, GLdouble right, GLdouble bottom,
                GLdouble top, GLdouble zNear, GLdouble zFar)
{
    if (zNear <= 0 || zFar <= 0) {
        st_error(ctx, GL_INVALID_VALUE, "near (%g) and far (%g) must be positive", zNear, zFar);
        return;
    }
    double width = right - left, height = top - bottom, depth = zFar - zNear;
    if (!check_volume(ctx, width, height, depth))
        return;
    const double projection[4][4] = {
        {2 * zNear / width, 0, 0, 0},
        {0, 2 * zNear / height, 0, 0},
        {(right + left) / width, (top + bottom) / height, -(zFar + zNear) / depth, -1},
        {0, 0, -2 * zFar * zNear / depth, 0},
    };
    apply(ctx, projection, DOUBLES, multiply);
}

/* Records every form of glUniform* and glProgramUniform*. */
#include "list/recorders.h"

struct uniform_node {
    const void *values;
    GLint location;
    GLsizei count;
    GLenum type;
    uint8_t columns, rows; /* a vector has 0 columns */
    bool transpose, names_program;
    GLuint program;
    const char *function;
};

static void replay_uniform(struct st_context *ctx, const void *data)
{
    const struct uniform_node *node = data;
    if (!st_list_begin_command(ctx, node->function))
        return;
    if (node->names_program && node->columns)
        st_program_uniform_matrix(ctx, node->program, node->location, node->count, node->transpose,
                                  node->values, node->type, node->columns, node->rows);
    else if (node->names_program)
        st_program_uniform(ctx, node->program, node->location, node->count, node->values,
                           node->type, node->rows);
    else if (node->columns)
        st_uniform_matrix(ctx, node->location, node->count, node->transpose, node->values,
                          node->type, node->columns, node->rows);
    else
        st_uniform(ctx, node->location, node->count, node->values, node->type, node->rows);
}

static void record_uniform(struct st_context *ctx, struct uniform_node node)
{
    static const struct st_list_node_type type = {replay_uniform};
    bool narrow = node.type == GL_FLOAT || node.type == GL_INT || node.type == GL_UNSIGNED_INT;
    size_t size = narrow ? sizeof(GLint) : sizeof(GLint64);
    node.function = ctx->function;
    if (st_list_copy(ctx, &node.values, node.count, size * MAX(node.columns, 1) * node.rows))
        ST_LIST_RECORD(ctx, &type, node);
}

void st_list_uniform(struct st_context *ctx, GLint location, GLsizei count, const void *values,
                     GLenum type, unsigned components)
{
    record_uniform(ctx, (struct uniform_node){values, location, count, type, 0, components});
}

void st_list_uniform_matrix(struct st_context *ctx, GLint location, GLsizei count,
                            GLboolean transpose, const void *values, GLenum type, unsigned columns,
                            unsigned rows)
{
    record_uniform(ctx,
                   (struct uniform_node){values, location, count, type, columns, rows, transpose});
}

void st_list_program_uniform(struct st_context *ctx, GLuint program, GLint location, GLsizei count,
                             const void *values, GLenum type, unsigned components)
{
    record_uniform(ctx, (struct uniform_node){values, location, count, type, 0, components,
                                              .names_program = true, .program = program});
}

void st_list_program_uniform_matrix(struct st_context *ctx, GLuint program, GLint location,
                                    GLsizei count, GLboolean transpose, const void *values,
                                    GLenum type, unsigned columns, unsigned rows)
{
    record_uniform(ctx, (struct uniform_node){values, location, count, type, columns, rows,
                                              transpose, true, program});
}

/* What recorders, generated or not, use to copy the application's data into a list. */
#pragma once

#include "core/context.h"
#include "transfer/pixel_image.h"

/* Appends a node whose data is the given struct. */
#define ST_LIST_RECORD(ctx, node_type, ...)                                             \
    do {                                                                                \
        __typeof__(__VA_ARGS__) *node_ = st_list_append(ctx, node_type, sizeof *node_); \
        if (node_)                                                                      \
            *node_ = (__VA_ARGS__);                                                     \
    } while (0)

/* These replace *data by a copy that the list owns, or by NULL if the arguments are bad: the
 * replayed command reports that. False after raising an error that stops the recording. */
bool st_list_copy(struct st_context *ctx, const void **data, int64_t count, size_t size);
/* From the pixel unpack buffer, if one is bound. */
bool st_list_copy_unpacked(struct st_context *ctx, const void **data, int64_t count, size_t size);
bool st_list_copy_image(struct st_context *ctx, const void **data,
                        const struct pixel_request *request);
/* The request's format is a compressed one. texture/ supplies it. */
bool st_list_copy_blocks(struct st_context *ctx, const void **data, GLsizei size,
                         const struct pixel_request *request);
/* The size of one pixel, as a count for st_list_copy: negative if there is no such layout. */
int st_list_pixel_bytes(const struct st_context *ctx, GLenum format, GLenum type);

struct st_saved_unpack {
    struct pixel_store store;
    struct st_buffer_object *buffer;
};

/* Between these, commands read what the functions above copied. */
struct st_saved_unpack st_list_begin_unpack(struct st_context *ctx);
void st_list_end_unpack(struct st_context *ctx, const struct st_saved_unpack *saved);

/* Commands with a proxy target are not recorded. The second says whether the recorder has to run
 * such a command, or the dispatch will. */
bool st_is_proxy_target(GLenum target);
bool st_list_begin_immediate(struct st_context *ctx);

/* As st_error_enum, when the list is run. `what` is a literal. */
void st_list_append_enum_error(struct st_context *ctx, const char *what, GLenum value);
void st_list_uniform(struct st_context *ctx, GLint location, GLsizei count, const void *values,
                     GLenum type, unsigned components);
void st_list_uniform_matrix(struct st_context *ctx, GLint location, GLsizei count,
                            GLboolean transpose, const void *values, GLenum type, unsigned columns,
                            unsigned rows);
void st_list_program_uniform(struct st_context *ctx, GLuint program, GLint location, GLsizei count,
                             const void *values, GLenum type, unsigned components);
void st_list_program_uniform_matrix(struct st_context *ctx, GLuint program, GLint location,
                                    GLsizei count, GLboolean transpose, const void *values,
                                    GLenum type, unsigned columns, unsigned rows);

/* The rows of the state table for pixel storage and transfer, and the commands that set them. */
#include "core/context.h"
#include "core/state_table.h"
#include "core/variants.h"

#include <stdlib.h>

#define STORE(name, type, member, ...)                           \
    ST_VALUE(name, type, pixel.member, .flags = ST_STATE_CLIENT, \
             .attrib = GL_CLIENT_PIXEL_STORE_BIT, __VA_ARGS__)
#define TRANSFER(name, type, member, ...)                                                    \
    ST_VALUE(name, type, pixel.transfer.member, .legacy = true, .attrib = GL_PIXEL_MODE_BIT, \
             __VA_ARGS__)
#define BLOCKS .extensions = {ST_ARB_compressed_texture_pixel_storage}

static const struct st_state rows[] = {
    STORE(GL_UNPACK_ALIGNMENT, INT, unpack.alignment, .initial = {4}, .es = 20),
    STORE(GL_UNPACK_ROW_LENGTH, INT, unpack.row_length, .es = 20),
    STORE(GL_UNPACK_SKIP_PIXELS, INT, unpack.skip_pixels, .es = 20),
    STORE(GL_UNPACK_SKIP_ROWS, INT, unpack.skip_rows, .es = 20),
    STORE(GL_UNPACK_IMAGE_HEIGHT, INT, unpack.image_height, .es = 30),
    STORE(GL_UNPACK_SKIP_IMAGES, INT, unpack.skip_images, .es = 30),
    STORE(GL_UNPACK_SWAP_BYTES, BOOL, unpack.swap_bytes),
    STORE(GL_UNPACK_LSB_FIRST, BOOL, unpack.lsb_first),
    STORE(GL_PACK_ALIGNMENT, INT, pack.alignment, .initial = {4}, .es = 20),
    STORE(GL_PACK_ROW_LENGTH, INT, pack.row_length, .es = 30),
    STORE(GL_PACK_SKIP_PIXELS, INT, pack.skip_pixels, .es = 30),
    STORE(GL_PACK_SKIP_ROWS, INT, pack.skip_rows, .es = 30),
    STORE(GL_PACK_IMAGE_HEIGHT, INT, pack.image_height),
    STORE(GL_PACK_SKIP_IMAGES, INT, pack.skip_images),
    STORE(GL_PACK_SWAP_BYTES, BOOL, pack.swap_bytes),
    STORE(GL_PACK_LSB_FIRST, BOOL, pack.lsb_first),
    STORE(GL_PACK_INVERT_MESA, BOOL, pack.invert),
    STORE(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, INT, unpack.block_size[0], BLOCKS),
    STORE(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, INT, unpack.block_size[1], BLOCKS),
    STORE(GL_UNPACK_COMPRESSED_BLOCK_DEPTH, INT, unpack.block_size[2], BLOCKS),
    STORE(GL_UNPACK_COMPRESSED_BLOCK_SIZE, INT, unpack.block_bytes, BLOCKS),
    STORE(GL_PACK_COMPRESSED_BLOCK_WIDTH, INT, pack.block_size[0], BLOCKS),
    STORE(GL_PACK_COMPRESSED_BLOCK_HEIGHT, INT, pack.block_size[1], BLOCKS),
    STORE(GL_PACK_COMPRESSED_BLOCK_DEPTH, INT, pack.block_size[2], BLOCKS),
    STORE(GL_PACK_COMPRESSED_BLOCK_SIZE, INT, pack.block_bytes, BLOCKS),

    TRANSFER(GL_RED_SCALE, FLOAT, scale[0], .initial = {1}),
    TRANSFER(GL_GREEN_SCALE, FLOAT, scale[1], .initial = {1}),
    TRANSFER(GL_BLUE_SCALE, FLOAT, scale[2], .initial = {1}),
    TRANSFER(GL_ALPHA_SCALE, FLOAT, scale[3], .initial = {1}),
    TRANSFER(GL_DEPTH_SCALE, FLOAT, depth_scale, .initial = {1}),
    TRANSFER(GL_RED_BIAS, FLOAT, bias[0]),
    TRANSFER(GL_GREEN_BIAS, FLOAT, bias[1]),
    TRANSFER(GL_BLUE_BIAS, FLOAT, bias[2]),
    TRANSFER(GL_ALPHA_BIAS, FLOAT, bias[3]),
    TRANSFER(GL_DEPTH_BIAS, FLOAT, depth_bias),
    TRANSFER(GL_INDEX_SHIFT, INT, index_shift),
    TRANSFER(GL_INDEX_OFFSET, INT, index_offset),
    TRANSFER(GL_MAP_COLOR, BOOL, map_color),
    TRANSFER(GL_MAP_STENCIL, BOOL, map_stencil),

    ST_VALUE(GL_ZOOM_X, FLOAT, pixel.zoom[0], .initial = {1}, .legacy = true,
             .attrib = GL_PIXEL_MODE_BIT),
    ST_VALUE(GL_ZOOM_Y, FLOAT, pixel.zoom[1], .initial = {1}, .legacy = true,
             .attrib = GL_PIXEL_MODE_BIT),
    ST_VALUE(GL_PIXEL_MAP_I_TO_I_SIZE, INT, pixel.maps[0].size, ST_ARRAY(pixel.maps),
             .flags = ST_STATE_SERIES, .initial = {1}, .legacy = true),
    ST_CONSTANT(GL_MAX_PIXEL_MAP_TABLE, MAX_PIXEL_MAP_TABLE, .legacy = true),
};

/* The row called `name` whose state lies in the `size` bytes at `group`. NULL after the error. */
static const struct st_state *find_row(struct st_context *ctx, GLenum name, const void *group,
                                       size_t size)
{
    size_t start = (const char *)group - (const char *)ctx;
    for (const struct st_state *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
        if (row->name == name && row->offset - start < size &&
            st_version_at_least(ctx, 10, row->es))
            return row;
    }
    st_error_enum(ctx, "parameter", name);
    return NULL;
}

static void set_row(struct st_context *ctx, const struct st_state *row, double value)
{
    void *field = (char *)ctx + row->offset;
    if (row->type == ST_TYPE_BOOL)
        *(bool *)field = value != 0;
    else if (row->type == ST_TYPE_INT)
        *(GLint *)field = st_round_to_int(value);
    else
        *(GLfloat *)field = (GLfloat)value;
}

static void set_store(struct st_context *ctx, GLenum name, double value)
{
    const struct st_state *row = find_row(ctx, name, &ctx->pixel.pack, 2 * sizeof ctx->pixel.pack);
    GLint number = st_round_to_int(value);
    bool alignment = name == GL_PACK_ALIGNMENT || name == GL_UNPACK_ALIGNMENT;

    if (!row)
        return;
    if (alignment && number != 1 && number != 2 && number != 4 && number != 8)
        st_error(ctx, GL_INVALID_VALUE, "alignment %d is not 1, 2, 4 or 8", number);
    else if (row->type == ST_TYPE_INT && number < 0)
        st_error(ctx, GL_INVALID_VALUE, "%s cannot be %d", st_enum_name(name), number);
    else
        set_row(ctx, row, value);
}

void gl_PixelStorei(struct st_context *ctx, GLenum pname, GLint param)
{
    set_store(ctx, pname, param);
}

void gl_PixelStoref(struct st_context *ctx, GLenum pname, GLfloat param)
{
    set_store(ctx, pname, param);
}

static void set_transfer(struct st_context *ctx, GLenum name, double value)
{
    const struct st_state *row =
        find_row(ctx, name, &ctx->pixel.transfer, sizeof ctx->pixel.transfer);
    if (row)
        set_row(ctx, row, value);
}

void gl_PixelTransferi(struct st_context *ctx, GLenum pname, GLint param)
{
    set_transfer(ctx, pname, param);
}

void gl_PixelTransferf(struct st_context *ctx, GLenum pname, GLfloat param)
{
    set_transfer(ctx, pname, param);
}

void gl_PixelZoom(struct st_context *ctx, GLfloat xfactor, GLfloat yfactor)
{
    ctx->pixel.zoom[0] = xfactor;
    ctx->pixel.zoom[1] = yfactor;
}

/* The pixel buffer bindings belong to GL_CLIENT_PIXEL_STORE_BIT. */
static const unsigned saved_bindings[] = {ST_BINDING_PIXEL_PACK, ST_BINDING_PIXEL_UNPACK};

static void *push(struct st_context *ctx, GLbitfield mask, bool client)
{
    struct st_buffer_object **saved = calloc(ARRAY_SIZE(saved_bindings), sizeof *saved);
    for (size_t i = 0; saved && i < ARRAY_SIZE(saved_bindings); i++)
        saved[i] = st_retain(ctx->vertex.buffers.targets[saved_bindings[i]]);
    return saved;
}

static void restore(struct st_context *ctx, GLbitfield mask, bool client, void *saved)
{
    for (size_t i = 0; i < ARRAY_SIZE(saved_bindings); i++) {
        struct st_buffer_object *buffer = ((struct st_buffer_object **)saved)[i];
        bool exists = buffer && st_names_peek(&ctx->shared->buffers, buffer->object.name) == buffer;
        ST_ASSIGN(ctx->vertex.buffers.targets[saved_bindings[i]], exists ? buffer : NULL);
    }
}

static void discard(void *saved, bool client)
{
    for (size_t i = 0; i < ARRAY_SIZE(saved_bindings); i++)
        st_release(((struct st_buffer_object **)saved)[i]);
    free(saved);
}

const struct st_subject st_pixel_subject = {
    ST_ROWS(rows),      .client_attrib = GL_CLIENT_PIXEL_STORE_BIT,
    .push = push,       .restore = restore,
    .discard = discard,
};

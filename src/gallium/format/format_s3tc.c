/* Encodes S3TC colours: two 5:6:5 endpoints and 2-bit indices (EXT_texture_compression_s3tc).
 *
 * The encoder starts from the extremes along the block's principal axis, and then moves the
 * endpoints to the least-squares fit for the indices that those gave. */
#include "format_palettes.h"

#include <math.h>

struct color_block {
    uint16_t endpoints[2];
    uint32_t indices;
};

void s3tc_encode_explicit_alpha(const union block_texels *texels, uint8_t *block)
{
    for (size_t i = 0; i < BLOCK_TEXELS / 2; i++)
        block[i] = (texels->rgba[2 * i][3] + 8) / 17 | (texels->rgba[2 * i + 1][3] + 8) / 17 << 4;
}

struct encoder {
    const union block_texels *texels;
    float planes[3][BLOCK_TEXELS]; /* the same, by channel; errors are exact in floats too */
    enum s3tc_mode mode;
    uint32_t opaque; /* a mask of the texels that need a colour */
    struct color_block best;
    int best_error;
};

static uint16_t quantize(const float color[3])
{
    static const float largest[3] = {31, 63, 31};
    unsigned codes[3];
    for (unsigned c = 0; c < 3; c++)
        codes[c] = (unsigned)(CLAMP(color[c], 0.0f, 255.0f) * largest[c] / 255 + 0.5f);
    return codes[0] << 11 | codes[1] << 5 | codes[2];
}

static bool has_holes(const struct encoder *encoder)
{
    return encoder->opaque != BIT(BLOCK_TEXELS) - 1;
}

static void keep_nearer(const struct encoder *encoder, uint32_t color, int index,
                        float least[BLOCK_TEXELS])
{
    for (unsigned i = 0; i < BLOCK_TEXELS; i += 4) {
        float4 error = {0}, values, old;
        for (unsigned c = 0; c < 3; c++) {
            memcpy(&values, &encoder->planes[c][i], sizeof values);
            values -= (float)(color >> 8 * c & 255);
            error += values * values;
        }
        error = error * 4 + (float)index;
        memcpy(&old, &least[i], sizeof old);
        int4 nearer = error < old, bits = ((int4)error & nearer) | ((int4)old & ~nearer);
        memcpy(&least[i], &bits, sizeof bits);
    }
}

/* Chooses indices for these endpoints, and keeps the result if it is the best so far. */
static void try_endpoints(struct encoder *encoder, uint16_t first, uint16_t second)
{
    struct color_block block = {{MAX(first, second), MIN(first, second)}};
    if (has_holes(encoder))
        SWAP(block.endpoints[0], block.endpoints[1]);
    uint32_t palette[4];
    s3tc_palette(block.endpoints[0] | (uint32_t)block.endpoints[1] << 16, encoder->mode, palette);
    int total = 0, choices = block.endpoints[0] > block.endpoints[1] ? 4 : 3;
    float least[BLOCK_TEXELS]; /* the error, above the index */
    for (unsigned i = 0; i < BLOCK_TEXELS; i++)
        least[i] = INFINITY;
    for (int index = 0; index < choices; index++)
        keep_nearer(encoder, palette[index], index, least);
    for (unsigned i = 0; i < BLOCK_TEXELS; i++) {
        int best = encoder->opaque >> i & 1 ? (int)least[i] : 3;
        block.indices |= (uint32_t)(best & 3) << 2 * i;
        total += best >> 2;
    }
    if (total < encoder->best_error) {
        encoder->best = block;
        encoder->best_error = total;
    }
}

/* By power iteration on the covariance, from the row of the channel that varies most. */
static void find_principal_axis(const struct encoder *encoder, float axis[3])
{
    int count = __builtin_popcount(encoder->opaque), sums[3] = {0}, products[3][3] = {0};
    FOR_EACH_BIT (i, encoder->opaque) {
        for (unsigned a = 0; a < 3; a++) {
            sums[a] += encoder->texels->rgba[i][a];
            for (unsigned b = 0; b < 3; b++)
                products[a][b] += encoder->texels->rgba[i][a] * encoder->texels->rgba[i][b];
        }
    }
    float covariance[3][3];
    unsigned widest = 0;
    for (unsigned a = 0; a < 3; a++) {
        for (unsigned b = 0; b < 3; b++)
            covariance[a][b] = (float)(count * products[a][b] - sums[a] * sums[b]) * 0x1p-12f;
        widest = covariance[a][a] > covariance[widest][widest] ? a : widest;
    }
    memcpy(axis, covariance[widest], sizeof covariance[widest]);
    for (unsigned round = 0; round < 3; round++) {
        float x = axis[0], y = axis[1], z = axis[2];
        for (unsigned a = 0; a < 3; a++)
            axis[a] = covariance[a][0] * x + covariance[a][1] * y + covariance[a][2] * z;
    }
}

static void try_extremes(struct encoder *encoder)
{
    float axis[3], ends[2][3] = {0}, low = INFINITY, high = -INFINITY;
    find_principal_axis(encoder, axis);
    FOR_EACH_BIT (i, encoder->opaque) {
        const uint8_t *texel = encoder->texels->rgba[i];
        float color[3] = {texel[0], texel[1], texel[2]};
        float along = color[0] * axis[0] + color[1] * axis[1] + color[2] * axis[2];
        if (along < low)
            memcpy(ends[0], color, sizeof color);
        if (along > high)
            memcpy(ends[1], color, sizeof color);
        low = MIN(low, along);
        high = MAX(high, along);
    }
    try_endpoints(encoder, quantize(ends[0]), quantize(ends[1]));
}

static void try_least_squares(struct encoder *encoder)
{
    /* The second endpoint's share of each index, in sixths. */
    static const int shares[2][4] = {{0, 6, 2, 4}, {0, 6, 3, 0}};
    bool three_colors = encoder->best.endpoints[0] <= encoder->best.endpoints[1];
    int aa = 0, ab = 0, bb = 0, ax[3] = {0}, bx[3] = {0};
    FOR_EACH_BIT (i, encoder->opaque) {
        int b = shares[three_colors][encoder->best.indices >> 2 * i & 3], a = 6 - b;
        aa += a * a;
        ab += a * b;
        bb += b * b;
        for (unsigned c = 0; c < 3; c++) {
            ax[c] += a * encoder->texels->rgba[i][c];
            bx[c] += b * encoder->texels->rgba[i][c];
        }
    }
    int determinant = aa * bb - ab * ab;
    if (!determinant)
        return;
    float ends[2][3];
    for (unsigned c = 0; c < 3; c++) {
        ends[0][c] = (float)(6 * (ax[c] * bb - bx[c] * ab)) / (float)determinant;
        ends[1][c] = (float)(6 * (bx[c] * aa - ax[c] * ab)) / (float)determinant;
    }
    try_endpoints(encoder, quantize(ends[0]), quantize(ends[1]));
}

/* A flat colour usually lies between two codes. A third of the way from one endpoint to another
 * that is a few codes off comes closer than either. */
static void try_flat(struct encoder *encoder)
{
    static const int largest[3] = {31, 63, 31}, shifts[3] = {11, 5, 0};
    const uint8_t *texel = encoder->texels->rgba[__builtin_ctz(encoder->opaque)];
    unsigned near = 0, far = 0;
    for (unsigned c = 0; c < 3; c++) {
        int thirds = (texel[c] * 3 * largest[c] + 127) / 255, code = (thirds + 1) / 3;
        near |= code << shifts[c];
        far |= (thirds - 2 * code) << shifts[c];
    }
    try_endpoints(encoder, near, far);
}

void s3tc_encode_color(const union block_texels *texels, enum s3tc_mode mode, uint8_t *block)
{
    struct encoder encoder = {texels, .mode = mode, .best_error = INT32_MAX};
    for (unsigned i = 0; i < BLOCK_TEXELS; i++)
        for (unsigned c = 0; c < 3; c++)
            encoder.planes[c][i] = texels->rgba[i][c];
    for (unsigned i = 0; i < BLOCK_TEXELS; i++)
        encoder.opaque |= (uint32_t)(mode != S3TC_TRANSPARENT || texels->rgba[i][3] >= 128) << i;
    try_extremes(&encoder);
    if (encoder.best_error && encoder.best.endpoints[0] == encoder.best.endpoints[1])
        try_flat(&encoder);
    if (encoder.best_error)
        try_least_squares(&encoder);
    memcpy(block, &encoder.best, sizeof encoder.best);
}

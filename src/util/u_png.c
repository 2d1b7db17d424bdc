#include "u_png.h"

#include "u_file_limit.h"

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

enum { FILTER_SUB = 1, COLOR_TYPE_RGB = 2, FRAMING_BYTES = 8 + 3 * 12 };

static bool write_chunk(FILE *file, const char type[4], const void *data, uint32_t size)
{
    uint32_t length = htobe32(size);
    uint32_t check = htobe32(crc32(crc32(0, (const Bytef *)type, 4), data, size));
    return fwrite(&length, 4, 1, file) && fwrite(type, 4, 1, file) &&
           fwrite(data, 1, size, file) == size && fwrite(&check, 4, 1, file);
}

/* Each byte is stored as its difference from the pixel on the left. */
static uint8_t *compress_rows(const uint8_t *pixels, uint32_t width, uint32_t height, uLongf *size)
{
    size_t stride = 3 * (size_t)width, filtered_size = (stride + 1) * height;
    *size = compressBound(filtered_size);
    uint8_t *filtered = malloc(filtered_size), *packed = malloc(*size), *next = filtered;
    for (uint32_t y = height; filtered && y-- > 0;) {
        const uint8_t *row = pixels + y * stride;
        *next++ = FILTER_SUB;
        for (size_t i = 0; i < stride; i++)
            *next++ = row[i] - (i >= 3 ? row[i - 3] : 0);
    }
    bool done = filtered && packed &&
                compress2(packed, size, filtered, filtered_size, Z_BEST_SPEED) == Z_OK;
    free(filtered);
    if (done)
        return packed;
    free(packed);
    return NULL;
}

bool png_write(const char *path, const uint8_t *pixels, uint32_t width, uint32_t height)
{
    const struct __attribute__((packed)) {
        uint32_t width, height;
        uint8_t bits, color_type, compression, filter, interlace;
    } header = {htobe32(width), htobe32(height), 8, COLOR_TYPE_RGB};
    uLongf size;
    uint8_t *data = compress_rows(pixels, width, height, &size);
    FILE *file =
        data && file_size_allowed(FRAMING_BYTES + sizeof header + size) ? fopen(path, "wbe") : NULL;
    bool written = file && fwrite("\x89PNG\r\n\x1a\n", 8, 1, file) &&
                   write_chunk(file, "IHDR", &header, sizeof header) &&
                   write_chunk(file, "IDAT", data, size) && write_chunk(file, "IEND", "", 0);
    free(data);
    return file && fclose(file) == 0 && written;
}

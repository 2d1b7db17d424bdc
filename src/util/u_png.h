/* Writes PNG files with zlib. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* `pixels` holds packed RGB rows from the bottom up. False, with errno set, on failure. */
bool png_write(const char *path, const uint8_t *pixels, uint32_t width, uint32_t height);

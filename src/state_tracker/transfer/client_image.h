/* Addresses within the application's images. */
#pragma once

#include "pipe_resource.h"
#include "transfer/pixel_image.h"

/* The part of `image` inside `rect`, which counts from its first pixel. */
struct client_image client_image_crop(const struct client_image *image,
                                      const struct pipe_rect *rect);

/* Up to 32 pixels of a row of GL_BITMAP, from pixel x on, lowest bit first. */
uint32_t client_image_read_bits(const struct client_image *image, const uint8_t *row, int32_t x);
void client_image_write_bit(const struct client_image *image, uint8_t *row, int32_t x, bool value);

/* Reverses each element of `element_bytes`. The two may be the same memory. */
void swap_element_bytes(const uint8_t *source, uint8_t *destination, size_t size,
                        unsigned element_bytes);

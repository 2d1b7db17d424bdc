/* The codes of drm_fourcc.h, which KMS, gbm, dma-bufs and Wayland share, as pipe formats. */
#pragma once

#include "pipe_format.h"

/* NONE if Indium has no such format. */
enum pipe_format fourcc_to_format(uint32_t fourcc);
/* 0 if the format has no code. */
uint32_t fourcc_from_format(enum pipe_format format);
/* The codes that Indium knows; 0 past the last. */
uint32_t fourcc_at(unsigned index);

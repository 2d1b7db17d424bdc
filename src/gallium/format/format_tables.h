/* Generated tables that only this folder uses. */
#pragma once

#include "pipe_format.h"

struct format_key {
    uint64_t key; /* the format's type, then 14 bits a channel: its letter and its size */
    enum pipe_format format;
};

/* The plain formats that are not sRGB, sorted by key. */
extern const struct format_key format_keys[];
extern const size_t format_key_count;

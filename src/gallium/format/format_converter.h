/* A conversion between two formats that is planned once, and then run on any number of rows by any
 * threads. It gives the bits of pipe_format_convert. */
#pragma once

#include "format_kernels.h"

/* How one format gets to or from union pipe_color. */
struct codec {
    const struct pipe_format_info *info;
    enum scalar_type type; /* it goes through plain RGBA of this type, if it has one */
    bool shuffled;         /* it is not plain RGBA itself */
    struct byte_shuffle shuffle;
};

struct pipe_converter {
    void (*run)(const struct pipe_converter *converter, const uint8_t *source, uint8_t *destination,
                size_t count);
    enum pipe_format from, to;
    union {
        struct byte_shuffle shuffle;
        struct word_recoding words;
        struct {
            struct codec unpacker, packer;
        };
    };
};

/* What converting so many pixels costs, in the units of BAND_COST. */
size_t pipe_converter_cost(const struct pipe_converter *converter, size_t pixels);
void pipe_converter_init(struct pipe_converter *converter, enum pipe_format from,
                         enum pipe_format to);

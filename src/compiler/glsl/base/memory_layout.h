/* Where the parts of a value lie in memory. Everything is in bytes. */
#pragma once

#include "types.h"

enum packing {
    PACKING_TIGHT, /* word after word: the default uniform block, variables and shared memory */
    PACKING_STD140,
    PACKING_STD430,
};

struct memory_layout {
    uint8_t packing; /* enum packing */
    bool row_major;  /* applies to the matrices inside */
};

/* For a uniform or storage block with these qualifiers. `shared' and `packed' are std140. */
struct memory_layout block_layout(uint64_t qualifiers);
/* For a field of a record that has the given layout. */
struct memory_layout field_layout(const struct field *field, struct memory_layout record);

/* For type_record, so that nested structures are measured once. */
const struct extent *measure_structure(struct job *job, const struct type *structure);

uint32_t layout_alignment(const struct type *type, struct memory_layout layout);
/* An array without a size takes no room. */
uint64_t layout_size(const struct type *type, struct memory_layout layout);
uint64_t layout_array_stride(const struct type *array, struct memory_layout layout);
/* Between its columns, or between its rows if it is row-major. */
uint32_t layout_matrix_stride(const struct type *matrix, struct memory_layout layout);
/* Where a field starts, given the end of the one before it. Obeys `offset' and `align'. */
uint64_t layout_place_field(uint64_t end, const struct field *field, struct memory_layout record);
uint64_t layout_field_offset(const struct type *record, uint32_t index,
                             struct memory_layout layout);

/* Edits text a word or a statement at a time, so that most mutants get past the parser. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct text_bytes {
    uint8_t *bytes;
    size_t size;
};

/* Makes one edit to `text`, which is not empty and has room for `capacity` bytes. New words come
 * from the text itself or from `donor`. */
void edit_words(struct text_bytes *text, size_t capacity, struct text_bytes donor, uint64_t random);

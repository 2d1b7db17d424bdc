/* The marks and encodings with which editors save text. Shaders and programs are ASCII or UTF-8. */
#pragma once

#include "u_macros.h"

/* The length of the UTF-8 byte-order mark that the text starts with, or 0. */
static inline unsigned text_byte_order_mark(const char *text, size_t length)
{
    return length >= 3 && text[0] == '\xef' && text[1] == '\xbb' && text[2] == '\xbf' ? 3 : 0;
}

/* "UTF-16" or "UTF-32" if the text starts as such text does, with or without a mark; else NULL. */
static inline const char *text_foreign_encoding(const char *text, size_t length)
{
    if (length >= 4 && (!memcmp(text, "\xff\xfe\0\0", 4) || !memcmp(text, "\0\0\xfe\xff", 4)))
        return "UTF-32";
    if (length >= 2 && (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2)))
        return "UTF-16";
    if (length >= 8 && !text[1] && !text[2] && !text[5] && !text[6] && !text[0] != !text[3] &&
        !text[4] != !text[7])
        return "UTF-32";
    bool alternates = length >= 4 && !text[0] == !text[2] && !text[1] == !text[3];
    return alternates && !text[0] != !text[1] ? "UTF-16" : NULL;
}

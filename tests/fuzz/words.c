#include "words.h"

#include "u_hash.h"
#include "u_macros.h"

#include <ctype.h>

enum { LONGEST_PIECE = 256, SEARCHES = 40 };
enum word_class { NAME, NUMBER, OPERATOR, OTHER };

static uint64_t next(uint64_t *random)
{
    return *random = hash_mix(1, *random);
}

static enum word_class class_of(uint8_t first)
{
    if (isalpha(first) || first == '_')
        return NAME;
    return isdigit(first) ? NUMBER : first && strchr("+-*/%<>&|^", first) ? OPERATOR : OTHER;
}

static bool is_in_word(uint8_t byte)
{
    return class_of(byte) <= NUMBER;
}

static bool is_in_statement(uint8_t byte)
{
    return byte >= ' ' && !strchr(";{}", byte);
}

/* A run of the bytes that `belongs` accepts, or one other byte. */
static struct text_bytes pick_run(struct text_bytes text, bool (*belongs)(uint8_t), uint64_t random)
{
    size_t start = random % text.size, end = start + 1;
    bool extends = belongs(text.bytes[start]);
    while (extends && start && belongs(text.bytes[start - 1]))
        start--;
    while (extends && end < text.size && belongs(text.bytes[end]))
        end++;
    return (struct text_bytes){text.bytes + start, end - start};
}

static struct text_bytes pick_statement(struct text_bytes text, uint64_t *random)
{
    struct text_bytes run = pick_run(text, is_in_statement, next(random));
    run.size += run.bytes + run.size < text.bytes + text.size && run.bytes[run.size] == ';';
    return run;
}

/* Any word, if the class is too rare. */
static struct text_bytes pick_word(struct text_bytes text, enum word_class class, uint64_t *random)
{
    struct text_bytes word;
    unsigned searches = 0;
    do
        word = pick_run(text, is_in_word, next(random));
    while (class_of(word.bytes[0]) != class && ++searches < SEARCHES);
    return word;
}

static struct text_bytes pick_extreme_number(uint64_t *random)
{
    static const char *const numbers[] = {
        "0",     "1",    "31",         "32",         "33",         "256",   "4096",
        "65536", "1e38", "1073741824", "2147483647", "2147483648", "1e999", "4294967295"};
    const char *number = numbers[next(random) % ARRAY_SIZE(numbers)];
    return (struct text_bytes){(uint8_t *)number, strlen(number)};
}

static void replace(struct text_bytes *text, size_t capacity, struct text_bytes old,
                    struct text_bytes new)
{
    uint8_t copy[LONGEST_PIECE];
    size_t size = text->size - old.size + new.size;
    if (new.size > sizeof copy || !size || size > capacity)
        return;
    memcpy(copy, new.bytes, new.size);
    memmove(old.bytes + new.size, old.bytes + old.size,
            text->bytes + text->size - old.bytes - old.size);
    memcpy(old.bytes, copy, new.size);
    text->size = size;
}

void edit_words(struct text_bytes *text, size_t capacity, struct text_bytes donor, uint64_t random)
{
    unsigned edit = next(&random) % 8;
    struct text_bytes source = next(&random) % 2 ? *text : donor, old, new;
    if (edit < 2) {
        old = pick_statement(*text, &random);
        new = pick_statement(source, &random);
        old.size = edit ? old.size : 0;
    } else if (edit == 2) {
        old = pick_word(*text, NUMBER, &random);
        new = pick_extreme_number(&random);
    } else {
        enum word_class class = edit < 5 ? NAME : edit - 4;
        old = pick_word(*text, class, &random);
        new = pick_word(source, class, &random);
    }
    replace(text, capacity, old, new);
}

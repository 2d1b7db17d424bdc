/* The values of numeric literals. */
#include "lexer.h"
#include "u_math.h"

#include <stdlib.h>

static unsigned digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : 16;
}

static const char *skip_digits(const char *text, const char *end)
{
    while (text < end && digit_value(*text) < 10)
        text++;
    return text;
}

static struct number parse_integer(const char *text, const char *end)
{
    struct number number = {NUMBER_INT};
    bool is_long = (end[-1] | 0x20) == 'l';
    end -= is_long;
    bool is_unsigned = (end[-1] | 0x20) == 'u';
    end -= is_unsigned;
    number.kind = is_long ? (is_unsigned ? NUMBER_UINT64 : NUMBER_INT64)
                          : (is_unsigned ? NUMBER_UINT : NUMBER_INT);
    unsigned base = text[0] != '0' ? 10 : 8;
    if (end - text > 2 && text[0] == '0' && (text[1] | 0x20) == 'x') {
        base = 16;
        text += 2;
    }
    number.decimal = base == 10;
    for (; text < end; text++) {
        unsigned digit = digit_value(*text);
        if (digit >= base)
            return (struct number){NUMBER_INVALID};
        number.overflows |= number.value > (UINT64_MAX - digit) / base;
        number.value = number.overflows ? UINT64_MAX : number.value * base + digit;
    }
    return number;
}

static struct number parse_double(struct job *job, const char *text)
{
    struct number number = {NUMBER_DOUBLE, true};
    double value;
    if (!u_parse_double(text, &value))
        job_out_of_memory(job);
    memcpy(&number.value, &value, sizeof value);
    return number;
}

static struct number parse_float(struct job *job, const char *text, const char *end)
{
    const char *rest = skip_digits(text, end);
    if (*rest == '.')
        rest = skip_digits(rest + 1, end);
    if (rest < end && (*rest | 0x20) == 'e') {
        const char *digits = rest + 1 + (rest[1] == '+' || rest[1] == '-');
        rest = skip_digits(digits, end);
        if (rest == digits)
            return (struct number){NUMBER_INVALID};
    }
    if (end - rest == 2 && (!memcmp(rest, "lf", 2) || !memcmp(rest, "LF", 2)))
        return parse_double(job, text);
    bool suffix = rest < end && (*rest | 0x20) == 'f';
    if (rest + suffix != end)
        return (struct number){NUMBER_INVALID};

    float value;
    if (!u_parse_float(text, &value))
        job_out_of_memory(job);
    return (struct number){NUMBER_FLOAT, true, suffix, .value = float_bits(value)};
}

struct number number_parse(struct job *job, const struct token *token)
{
    const char *end = token->text + token->length;
    const char *rest = skip_digits(token->text, end);
    if (rest < end && (*rest == '.' || (*rest | 0x20) == 'e'))
        return parse_float(job, token->text, end);
    return parse_integer(token->text, end);
}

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
    if ((end[-1] | 0x20) == 'u') {
        number.kind = NUMBER_UINT;
        end--;
    }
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
        bool overflows = number.value > (UINT64_MAX - digit) / base;
        number.value = overflows ? UINT64_MAX : number.value * base + digit;
    }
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
    bool suffix = rest < end && (*rest | 0x20) == 'f';
    if (rest + suffix != end)
        return (struct number){NUMBER_INVALID};

    float value;
    if (!u_parse_float(text, &value))
        job_out_of_memory(job);
    return (struct number){NUMBER_FLOAT, true, suffix, float_bits(value)};
}

struct number number_parse(struct job *job, const struct token *token)
{
    const char *end = token->text + token->length;
    const char *rest = skip_digits(token->text, end);
    if (rest < end && (*rest == '.' || (*rest | 0x20) == 'e'))
        return parse_float(job, token->text, end);
    return parse_integer(token->text, end);
}

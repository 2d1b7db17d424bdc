#include "config_match.h"

#include <stdlib.h>

int config_slot(const struct config_rules *rules, int attribute)
{
    for (size_t slot = 0; slot < rules->count; slot++)
        if (rules->rules[slot].attribute == attribute)
            return (int)slot;
    return -1;
}

void config_request_init(const struct config_rules *rules, int *request)
{
    for (size_t slot = 0; slot < rules->count; slot++)
        request[slot] = rules->rules[slot].initial;
}

static bool value_matches(enum config_criterion criterion, int wanted, int value)
{
    switch (criterion) {
    case MATCH_EXACT:
        return value == wanted;
    case MATCH_AT_LEAST:
        return value >= wanted;
    case MATCH_MASK:
        return (value & wanted) == wanted;
    default:
        return true;
    }
}

bool config_matches(const struct config_rules *rules, const int *request, const int *values)
{
    for (size_t slot = 0; slot < rules->count; slot++)
        if (request[slot] != CONFIG_DONT_CARE &&
            !value_matches(rules->rules[slot].criterion, request[slot], values[slot]))
            return false;
    return true;
}

int config_wanted_bits(const int *request, const int *values, unsigned count)
{
    int bits = 0;
    for (unsigned i = 0; i < count; i++)
        bits += request[i] > 0 ? values[i] : 0;
    return bits;
}

static int compare_ranks(const void *left, const void *right)
{
    const struct config_rank *a = left, *b = right;
    for (unsigned i = 0; i < CONFIG_SORT_KEYS; i++)
        if (a->keys[i] != b->keys[i])
            return a->keys[i] < b->keys[i] ? -1 : 1;
    return 0;
}

void config_sort(struct config_rank *ranks, size_t count)
{
    qsort(ranks, count, sizeof *ranks, compare_ranks);
}

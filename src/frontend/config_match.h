/* Choosing and sorting configs, which GLX and EGL do alike from different tables.
 *
 * A config, or a request for one, is an array of values with one entry for each rule. */
#pragma once

#include "u_macros.h"

enum { CONFIG_DONT_CARE = -1, CONFIG_MAX_RULES = 48, CONFIG_SORT_KEYS = 14 };

enum config_criterion { MATCH_IGNORE, MATCH_EXACT, MATCH_AT_LEAST, MATCH_MASK };

struct config_rule {
    int attribute;
    enum config_criterion criterion;
    int initial; /* what a request holds unless it names the attribute */
};

struct config_rules {
    const struct config_rule *rules;
    size_t count;
};

/* A config that matched. Smaller keys sort first, and earlier keys count for more. */
struct config_rank {
    void *config;
    int keys[CONFIG_SORT_KEYS];
};

/* The attribute's place among the values, or -1. */
int config_slot(const struct config_rules *rules, int attribute);
void config_request_init(const struct config_rules *rules, int *request);
bool config_matches(const struct config_rules *rules, const int *request, const int *values);
/* Sums those of `count` values whose request is above zero: the bits that the caller cares for. */
int config_wanted_bits(const int *request, const int *values, unsigned count);
void config_sort(struct config_rank *ranks, size_t count);

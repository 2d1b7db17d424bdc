/* indium-run --check: tries ways in, each in a process of its own, and prints what it finds. */
#pragma once

#include <stdbool.h>

/* Tries the ways in `names`, a list that ends with NULL, by each enum route in `routes`. An empty
 * list means every way that this machine allows. True if nothing failed and something drew; a way
 * that was named must have drawn. */
bool check_ways(char *const *names, unsigned routes);

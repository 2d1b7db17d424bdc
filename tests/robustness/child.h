/* Runs part of a test in a process of its own. Indium reads its settings once, so a child can set
 * any of them as long as its parent has made no context. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Fails the test unless `scenario` returns or exits with 0: so on a crash, a hang or a failed
 * assertion. Returns what it returned. */
uint64_t run_in_child(uint64_t (*scenario)(unsigned run), unsigned run);

/* For a child, before its first context. */
void use_settings(const char *engine, unsigned threads);

/* The program's first argument, if it has one. */
unsigned count_argument(int argc, char **argv, unsigned fallback);

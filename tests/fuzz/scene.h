/* Ordinary GL work for the fuzzer to start from and to end with. */
#pragma once

#include "st_api.h"

/* Makes objects 1 to 4 of most kinds, so that chosen names mean something. */
void make_objects(enum st_api api);
/* One of several draws, or of repairs to the state that makes later calls fail. */
void draw_something(unsigned which);
enum { DRAW_COUNT = 7 };
/* Whether a context in its initial state draws the right picture. */
bool draws_correctly(void);
/* glGetIntegerv, or 0 where that is an error. */
int current_value(unsigned name);
unsigned take_error(void);

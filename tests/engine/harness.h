/* Runs one kernel in each engine, whatever INDIUM_ENGINE says. */
#pragma once

#include "calls.h"
#include "ir_builder.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum test_engine { INTERPRETED, COMPILED };

/* A build without the plug-in tests the interpreter alone. */
#define FOR_EACH_ENGINE(engine) for (enum test_engine engine = 0; engine <= HAVE_PLUGIN; engine++)

/* Finishes and prepares the builder's kernel, and decodes and compiles it. */
struct kernel *build_for_both(struct ir_builder *b);
/* The same for a prepared kernel, which it consumes. */
struct kernel *create_for_both(struct ir_program *program);
/* Scratch memory starts as garbage. */
void launch_in(enum test_engine engine, const struct kernel *kernel, const struct launch *launch);
void run_in(enum test_engine engine, const struct kernel *kernel, const void *arguments,
            uint32_t lane_count);

/* For a test that runs an engine by itself. Valid until the next call. */
struct launch launch_for(const struct kernel *kernel, const void *arguments, uint32_t lane_count);

uint32_t next_random(uint32_t *state);
/* A new folder, and its removal with all that it holds. */
char *make_temporary_folder(void);
void remove_folder(char *path);

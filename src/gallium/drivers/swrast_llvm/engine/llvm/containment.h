/* Keeps LLVM from harming the process that it is a guest in: by aborting it, or by running static
 * destructors at exit under a compile. */
#pragma once

#include "plugin.h"

/* Calls `compile`, but returns COMPILE_FATAL where LLVM would have ended the process. */
enum compile_status run_contained(compile_fn *compile, struct compile_job *job);

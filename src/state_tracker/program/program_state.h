/* This subject's part of the context. core/context.h includes it, so it must not include that. */
#pragma once

#include "core/base.h"

struct st_program_state {
};

struct st_program_shared {
};

/* This subject's rows of the state table, and its hooks. */
#include "core/context.h"
#include "core/state_table.h"

const struct st_subject st_framebuffer_subject = {0};

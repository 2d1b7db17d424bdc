/* Which kinds of query a context has, and where each is active. */
#pragma once

#include "core/context.h"

/* An index into st_query_state.active; -1 after raising an error. */
int query_find_slot(struct st_context *ctx, GLenum target, GLuint index);
/* Raises GL_INVALID_VALUE unless `index` is below `count`. */
bool query_check_index(struct st_context *ctx, GLenum target, GLuint index, unsigned count);

/* The meaning of the enums of GL_COMBINE. Each function gives -1 for one that is not valid. */
#pragma once

#include "core/base.h"

/* An enum st_combine_function. */
int combine_function(GLenum function);
/* Parts of an enum st_combine_argument. */
int combine_source(GLenum source, unsigned unit);
int combine_operand(GLenum operand);

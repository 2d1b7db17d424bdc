/* GLSL programs in the current context. */
#pragma once

#include "ir.h"

void attach_text(unsigned program, enum ir_stage stage, const char *text, size_t length);
/* Takes its shaders all the way through the driver. */
void draw_if_linked(unsigned program);

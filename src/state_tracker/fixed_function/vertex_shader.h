/* Shared by the files that write the fixed-function vertex shader. */
#pragma once

#include "fixed_function/fixed_function.h"

/* The builder reuses equal values, so these may be called wherever the value is needed. */
struct ir_vec4 vertex_input(struct shader_writer *writer, const struct st_vertex_key *key,
                            unsigned input);
struct ir_vec4 eye_position(struct shader_writer *writer, const struct st_vertex_key *key);
struct ir_vec4 eye_normal(struct shader_writer *writer, const struct st_vertex_key *key);

/* The primary and secondary colour of a face. An index is component 0 of the first. */
void light_vertex(struct shader_writer *writer, const struct st_vertex_key *key, unsigned face,
                  struct ir_vec4 colors[2]);

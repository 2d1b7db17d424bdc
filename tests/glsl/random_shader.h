/* Writes random, well-typed fragment shaders whose every operation has one defined result. */
#pragma once

/* The shader reads `uniform vec4 u[8]' and `uniform sampler2D image', and writes a uvec4. The
 * caller frees the text. */
char *random_shader(unsigned seed);

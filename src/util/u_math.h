/* Elementary functions made of IEEE arithmetic alone, because libm's last bit varies with the CPU
 * and the release. For moderate arguments the error is a few units in a double's last place. */
#pragma once

#include <stdbool.h>

double u_exp2(double x);
/* Exact at multiples of 90 degrees. */
void u_sincos_degrees(double degrees, double *sine, double *cosine);

/* strtof and strtod, whatever the program's locale and rounding mode. False when memory runs out.
 */
bool u_parse_float(const char *text, float *value);
bool u_parse_double(const char *text, double *value);

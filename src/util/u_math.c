#include "u_math.h"

#include <fenv.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

double u_exp2(double x)
{
    if (!(fabs(x) < 1100))
        return x > 0 ? INFINITY : x < 0 ? 0 : x;
    double whole = rint(x), t = (x - whole) * M_LN2, sum = 1;
    for (int n = 14; n > 0; n--)
        sum = 1 + sum * t / n;
    return ldexp(sum, (int)whole);
}

void u_sincos_degrees(double degrees, double *sine, double *cosine)
{
    if (!isfinite(degrees)) {
        *sine = *cosine = NAN;
        return;
    }
    if (fabs(degrees) > 1e9)
        degrees = fmod(degrees, 360); /* fmod is exact */
    double quarters = rint(degrees / 90), x = (degrees - 90 * quarters) * (M_PI / 180);
    double s = 1, c = 1;
#pragma GCC unroll 8
    for (int n = 16; n > 0; n -= 2) {
        s = 1 - s * (x * x * (1.0 / (n * (n + 1))));
        c = 1 - c * (x * x * (1.0 / (n * (n - 1))));
    }
    s *= x;
    const double cycle[4] = {s, c, 0 - s, 0 - c};
    *sine = cycle[(long)quarters & 3];
    *cosine = cycle[((long)quarters + 1) & 3];
}

/* On x86, strtof takes its rounding from the x87 unit, which fpmode_enter leaves alone. A float is
 * not read as a double first, since that would round it twice. */
static bool parse_number(const char *text, float *narrow, double *wide)
{
    locale_t locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!locale)
        return false;
    fenv_t saved;
    feholdexcept(&saved);
    fesetround(FE_TONEAREST);
    if (narrow)
        *narrow = strtof_l(text, NULL, locale);
    if (wide)
        *wide = strtod_l(text, NULL, locale);
    fesetenv(&saved);
    freelocale(locale);
    return true;
}

bool u_parse_float(const char *text, float *value)
{
    return parse_number(text, value, NULL);
}

bool u_parse_double(const char *text, double *value)
{
    return parse_number(text, NULL, value);
}

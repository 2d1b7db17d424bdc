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

double u_log2(double x)
{
    if (!(x > 0) || isinf(x))
        return x == 0 ? -INFINITY : x > 0 ? x : NAN;
    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < M_SQRT1_2) {
        mantissa *= 2;
        exponent--;
    }
    /* ln(m) = 2 atanh((m - 1) / (m + 1)) */
    double t = (mantissa - 1) / (mantissa + 1), sum = 0;
    for (int n = 23; n > 0; n -= 2)
        sum = 1.0 / n + sum * t * t;
    return exponent + 2 * M_LOG2E * t * sum;
}

double u_exp(double x)
{
    return u_exp2(x * M_LOG2E);
}

double u_pow(double x, double y)
{
    return y == 0 || x == 1 ? 1 : u_exp2(y * u_log2(x));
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

double u_sin(double radians)
{
    double sine, cosine;
    u_sincos_degrees(radians * (180 / M_PI), &sine, &cosine);
    return sine;
}

double u_cos(double radians)
{
    double sine, cosine;
    u_sincos_degrees(radians * (180 / M_PI), &sine, &cosine);
    return cosine;
}

/* On x86, strtof takes its rounding from the x87 unit, which fpmode_enter leaves alone. */
bool u_parse_float(const char *text, float *value)
{
    locale_t locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!locale)
        return false;
    fenv_t saved;
    feholdexcept(&saved);
    fesetround(FE_TONEAREST);
    *value = strtof_l(text, NULL, locale);
    fesetenv(&saved);
    freelocale(locale);
    return true;
}

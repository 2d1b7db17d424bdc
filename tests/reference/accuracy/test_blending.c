/* Blending, and the rounding of what it stores: OpenGL 3.3 (compatibility), sections 4.1.8
 * and 4.1.9. */
#include "accuracy.h"

enum { ROWS = 2 }; /* there are many states, so each gets few pixels */

static const texel constant = {0.31f, 0.57f, 0.83f, 0.44f};
static texel sources[PIXELS];

struct blend {
    GLenum equation, source, destination;
};

struct format {
    const char *what;
    GLenum name;
    int bits[4]; /* all 0 for floats */
    double bound;
};

/* Table 4.2. */
static double factor(GLenum which, const double s[4], const double d[4], int c)
{
    const struct {
        GLenum plain, inverse;
        double value;
    } table[] = {
        {GL_ZERO, GL_ONE, 0},
        {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, s[c]},
        {GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, d[c]},
        {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, s[3]},
        {GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, d[3]},
        {GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR, constant[c]},
        {GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA, constant[3]},
    };
    for (size_t i = 0; i < LENGTH(table); i++)
        if (which == table[i].plain || which == table[i].inverse)
            return which == table[i].plain ? table[i].value : 1 - table[i].value;
    return c == 3 ? 1 : fmin(s[3], 1 - d[3]);
}

/* Table 4.1. */
static double blend(struct blend state, const double s[4], const double d[4], int c)
{
    double from = s[c] * factor(state.source, s, d, c),
           to = d[c] * factor(state.destination, s, d, c);
    switch (state.equation) {
    case GL_FUNC_ADD:
        return from + to;
    case GL_FUNC_SUBTRACT:
        return from - to;
    case GL_FUNC_REVERSE_SUBTRACT:
        return to - from;
    case GL_MIN:
        return fmin(s[c], d[c]);
    default:
        return fmax(s[c], d[c]);
    }
}

static double clamp(double x)
{
    return fmin(fmax(x, 0), 1);
}

static double encode_srgb(double c)
{
    return c < 0.0031308 ? 12.92 * c : 1.055 * pow(c, 1 / 2.4) - 0.055;
}

/* In steps of the format if it has them, and otherwise relative to at least 1. */
static double pixel_error(const struct format *format, struct blend state, const texel source,
                          const texel before, const texel after)
{
    bool fixed = format->bits[0], srgb = format->name == GL_SRGB8_ALPHA8;
    double s[4], d[4], worst = 0;
    for (int c = 0; c < 4; c++) {
        s[c] = fixed ? clamp(source[c]) : source[c];
        d[c] = srgb && c < 3 ? decode_srgb(before[c]) : before[c];
    }
    for (int c = 0; c < 4; c++) {
        double exact = fixed ? clamp(blend(state, s, d, c)) : blend(state, s, d, c);
        double error = after[c] - (srgb && c < 3 ? encode_srgb(exact) : exact);
        worst =
            worse(worst, error * (fixed ? (1 << format->bits[c]) - 1 : 1 / fmax(fabs(exact), 1)));
    }
    return worst;
}

static double state_error(const struct format *format, struct blend state)
{
    texel before[ROWS * SIZE], after[ROWS * SIZE];
    for (int i = 0; i < 4 * ROWS * SIZE; i++)
        before[i / 4][i % 4] = (float)random_between(0, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, ROWS, GL_RGBA, GL_FLOAT, before);
    glReadPixels(0, 0, SIZE, ROWS, GL_RGBA, GL_FLOAT, before);
    glBlendEquation(state.equation);
    glBlendFunc(state.source, state.destination);
    glRecti(-1, -1, 1, 1);
    glReadPixels(0, 0, SIZE, ROWS, GL_RGBA, GL_FLOAT, after);
    double worst = 0;
    for (int i = 0; i < ROWS * SIZE; i++)
        worst = worse(worst, pixel_error(format, state, sources[i], before[i], after[i]));
    return worst;
}

/* Takes every `step`th combination of an equation and two factors. */
static void check_format(const struct format *format, size_t step)
{
    static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT};
    static const GLenum factors[] = {GL_ZERO,
                                     GL_ONE,
                                     GL_SRC_COLOR,
                                     GL_ONE_MINUS_SRC_COLOR,
                                     GL_DST_COLOR,
                                     GL_ONE_MINUS_DST_COLOR,
                                     GL_SRC_ALPHA,
                                     GL_ONE_MINUS_SRC_ALPHA,
                                     GL_DST_ALPHA,
                                     GL_ONE_MINUS_DST_ALPHA,
                                     GL_CONSTANT_COLOR,
                                     GL_ONE_MINUS_CONSTANT_COLOR,
                                     GL_CONSTANT_ALPHA,
                                     GL_ONE_MINUS_CONSTANT_ALPHA,
                                     GL_SRC_ALPHA_SATURATE};
    const size_t n = LENGTH(factors);
    draw_to_texture(format->name, 0);
    double worst = state_error(format, (struct blend){GL_MIN, GL_ZERO, GL_ZERO});
    worst = worse(worst, state_error(format, (struct blend){GL_MAX, GL_ZERO, GL_ZERO}));
    for (size_t i = 0; i < LENGTH(equations) * n * n; i += step)
        worst =
            worse(worst, state_error(format, (struct blend){equations[i / n / n],
                                                            factors[i / n % n], factors[i % n]}));
    check_bound(format->what, worst, format->bound);
}

static void blending_rounds_once(void **state)
{
    static const struct format formats[] = {
        {"blending in RGBA8, steps", GL_RGBA8, {8, 8, 8, 8}, 0.5001},
        {"blending in RGB10_A2, steps", GL_RGB10_A2, {10, 10, 10, 2}, 0.501},
        {"blending in RGBA16, steps", GL_RGBA16, {16, 16, 16, 16}, 0.52},
        {"blending in SRGB8_ALPHA8, steps", GL_SRGB8_ALPHA8, {8, 8, 8, 8}, 0.52},
        {"blending in RGBA16F", GL_RGBA16F, {0}, 0x1.01p-11},
        {"blending in RGBA32F", GL_RGBA32F, {0}, 3e-7},
    };
    for (int i = 0; i < 4 * ROWS * SIZE; i++)
        sources[i / 4][i % 4] = (float)random_between(-0.1, 1.1);
    set_inputs(sources);
    use_expression("sampler2D", "INPUT");
    glViewport(0, 0, SIZE, ROWS);
    glEnable(GL_BLEND);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glBlendColor(constant[0], constant[1], constant[2], constant[3]);
    for (size_t i = 0; i < LENGTH(formats); i++)
        check_format(&formats[i], i == 0 ? 1 : 11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {ACCURACY_TEST(blending_rounds_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

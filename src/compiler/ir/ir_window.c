/* Gathers from a two-dimensional array. The lanes of a quad usually read close together, and then a
 * few 128-bit loads for the quad cost much less than a load for each lane. */
#include "ir_math.h"

enum { WINDOW_WIDTH = 4, MAX_WINDOW_ROWS = 4 };

struct window {
    ir_value pointer, offset, row_stride;
    ir_value x, y;
    unsigned span; /* each lane reads span x span words */
};

static ir_value quad_first(struct ir_builder *b, ir_value x)
{
    return ir_quad_swizzle(b, x, IR_QUAD_PATTERN(0, 0, 0, 0));
}

static ir_value quad_min(struct ir_builder *b, ir_value x)
{
    x = ir_imin(b, x, ir_quad_swizzle(b, x, IR_QUAD_PATTERN(1, 0, 3, 2)));
    return ir_imin(b, x, ir_quad_swizzle(b, x, IR_QUAD_PATTERN(2, 3, 0, 1)));
}

static ir_value word_offset(struct ir_builder *b, const struct window *w, ir_value x, ir_value y)
{
    ir_value column = ir_iadd(b, w->offset, ir_ishl(b, x, ir_int(b, 2)));
    return ir_iadd(b, column, ir_imul(b, y, w->row_stride));
}

static void read_by_lane(struct ir_builder *b, const struct window *w, const ir_value *variables)
{
    ir_value offset = word_offset(b, w, w->x, w->y), words[2];
    for (unsigned row = 0; row < w->span; row++) {
        ir_gather(b, w->pointer, row ? ir_iadd(b, offset, w->row_stride) : offset, 0, w->span,
                  words);
        for (unsigned column = 0; column < w->span; column++)
            ir_set(b, variables[row * w->span + column], words[column]);
    }
}

/* The window's corner is at byte `corner`, and each lane's first word (dx, dy) from there. */
static void read_by_quad(struct ir_builder *b, const struct window *w, ir_value corner, ir_value dx,
                         ir_value dy, const ir_value *variables)
{
    unsigned row_count = 2 * w->span;
    ir_value rows[MAX_WINDOW_ROWS], address = ir_pointer_add(b, w->pointer, quad_first(b, corner));
    for (unsigned row = 0; row < row_count; row++) {
        rows[row] = ir_load_quad(b, address, 0);
        address = ir_pointer_add(b, address, quad_first(b, w->row_stride));
    }
    for (unsigned i = 0; i < w->span * w->span; i++) {
        const ir_value *from = rows + i / w->span;
        ir_value column = ir_iadd(b, dx, ir_int(b, i % w->span));
        ir_value word = ir_quad_permute(b, from[0], column);
        for (unsigned down = 1; down + w->span <= row_count; down++)
            word = ir_select(b, ir_ieq(b, dy, ir_int(b, down)),
                             ir_quad_permute(b, from[down], column), word);
        ir_set(b, variables[i], word);
    }
}

void ir_gather_window(struct ir_builder *b, ir_value pointer, ir_value offset, ir_value x,
                      ir_value y, ir_value row_stride, unsigned count, ir_value *results)
{
    struct window w = {pointer, offset, row_stride, x, y, count == 4 ? 2 : 1};
    ir_value left = quad_min(b, x), top = quad_min(b, y);
    ir_value dx = ir_isub(b, x, left), dy = ir_isub(b, y, top);
    /* The window for single words is half as high. */
    ir_value reach = ir_umax(b, dx, w.span == 2 ? dy : ir_ishl(b, dy, ir_int(b, 1)));
    ir_value scattered = ir_bor(b, ir_ult(b, ir_int(b, WINDOW_WIDTH - w.span), reach),
                                ir_ine(b, offset, quad_first(b, offset)));

    ir_value variables[4];
    for (unsigned i = 0; i < count; i++)
        variables[i] = ir_variable(b, IR_TYPE_WORD, 1);
    ir_push_if(b, ir_any(b, scattered));
    read_by_lane(b, &w, variables);
    ir_push_else(b);
    read_by_quad(b, &w, word_offset(b, &w, left, top), dx, dy, variables);
    ir_pop(b);
    for (unsigned i = 0; i < count; i++)
        results[i] = ir_get(b, variables[i]);
}

ir_value ir_gather_run(struct ir_builder *b, ir_value pointer, ir_value offset)
{
    ir_value first = quad_first(b, offset), variable = ir_variable(b, IR_TYPE_WORD, 1), word;
    ir_value step = ir_ishl(b, ir_iand(b, ir_lane_index(b), ir_int(b, 3)), ir_int(b, 2));
    ir_push_if(b, ir_any(b, ir_ine(b, offset, ir_iadd(b, first, step))));
    ir_gather(b, pointer, offset, 0, 1, &word);
    ir_set(b, variable, word);
    ir_push_else(b);
    ir_set(b, variable, ir_load_quad(b, ir_pointer_add(b, pointer, first), 0));
    ir_pop(b);
    return ir_get(b, variable);
}

/* The cull kernel: one lane for each triangle. It runs the primitive shader, and drops what lies
 * outside the view or between the samples, before any other work is spent on it. */
#include "stage.h"

#define ARGUMENT(stage, member) \
    LOAD_FIELD((stage)->b, (stage)->arguments, struct cull_arguments, member)
#define POINTER_ARGUMENT(stage, member) \
    LOAD_POINTER_FIELD((stage)->b, (stage)->arguments, struct cull_arguments, member)

struct cull_stage {
    struct stage stage;
    ir_value slots[3];
    ir_value coords[2][3]; /* by axis and corner, in subpixels */
    ir_value all_codes, any_codes;
    ir_value area;
};

static void load_corners(struct cull_stage *cull)
{
    struct stage *stage = &cull->stage;
    struct ir_builder *b = stage->b;
    for (unsigned corner = 0; corner < 3; corner++) {
        ir_value words[2];
        cull->slots[corner] =
            ir_load_lanes(b, POINTER_ARGUMENT(stage, corners), 4 * corner * PRIMITIVE_CAPACITY);
        ir_gather(b, POINTER_ARGUMENT(stage, arrays),
                  ir_imul(b, cull->slots[corner], ir_int(b, sizeof(struct raster_vertex))),
                  offsetof(struct vertex_arrays, raster), 2, words);
        for (unsigned axis = 0; axis < 2; axis++)
            cull->coords[axis][corner] = ir_ishr(b, words[axis], ir_int(b, 8));
        ir_value codes = ir_ior(b, ir_shuffle_bytes(b, words[0], 0x80808000),
                                ir_shuffle_bytes(b, words[1], 0x80800080));
        cull->all_codes = corner ? ir_iand(b, cull->all_codes, codes) : codes;
        cull->any_codes = corner ? ir_ior(b, cull->any_codes, codes) : codes;
    }
}

/* p * q - r * s by Kahan's method, which gets the sign and zero exactly right. */
static ir_value determinant(struct ir_builder *b, ir_value p, ir_value q, ir_value r, ir_value s)
{
    ir_value rs = ir_fmul(b, r, s);
    return ir_fadd(b, ir_ffma(b, p, q, ir_fneg(b, rs)), ir_ffma(b, ir_fneg(b, r), s, rs));
}

static ir_value snapped_area(struct cull_stage *cull)
{
    struct ir_builder *b = cull->stage.b;
    ir_value edges[2][2];
    for (unsigned axis = 0; axis < 2; axis++)
        for (unsigned i = 0; i < 2; i++)
            edges[axis][i] =
                ir_i2f(b, ir_isub(b, cull->coords[axis][i + 1], cull->coords[axis][0]));
    return determinant(b, edges[0][0], edges[1][1], edges[0][1], edges[1][0]);
}

/* The determinant of the corners' (x, y, w) has the area's sign even behind the eye. */
static ir_value homogeneous_area(struct cull_stage *cull)
{
    struct stage *stage = &cull->stage;
    struct ir_builder *b = stage->b;
    ir_value position[3][4], minors[3], w[3];
    for (unsigned corner = 0; corner < 3; corner++)
        for (unsigned i = 0; i < 4; i++)
            ir_gather(b, POINTER_ARGUMENT(stage, arrays),
                      ir_imul(b, cull->slots[corner], ir_int(b, 4)),
                      offsetof(struct vertex_arrays, position[i]), 1, &position[corner][i]);
    for (unsigned corner = 0; corner < 3; corner++) {
        const ir_value *p = position[(corner + 1) % 3], *q = position[(corner + 2) % 3];
        minors[corner] = determinant(b, p[0], q[1], q[0], p[1]);
        w[corner] = position[corner][3];
    }
    return ir_fmul(b, ir_fdot(b, minors, w, 3), ARGUMENT(stage, orientation));
}

static void find_area(struct cull_stage *cull, ir_value visible)
{
    struct ir_builder *b = cull->stage.b;
    ir_value area = ir_variable(b, IR_TYPE_WORD, 1);
    ir_set(b, area, snapped_area(cull));
    ir_push_if(b, ir_band(b, visible, any_bit_set(b, cull->any_codes, CLIP_GUARD)));
    ir_set(b, area, homogeneous_area(cull));
    ir_pop(b);
    cull->area = ir_get(b, area);
}

static void store_result(struct stage *stage, size_t offset, ir_value word)
{
    ir_store_lanes(stage->b, POINTER_ARGUMENT(stage, results), offset, word,
                   ir_bool(stage->b, true));
}

/* Whether the triangle touches any of the 2x2 pixel centres from `pixel` on. It must be small, for
 * the products to be exact. */
static ir_value touches_quad(struct cull_stage *cull, const ir_value pixel[2])
{
    struct ir_builder *b = cull->stage.b;
    ir_value p[2][3], least[4], sign = ir_iand(b, cull->area, ir_int(b, BIT(31)));
    for (unsigned axis = 0; axis < 2; axis++) {
        ir_value center = ir_ior(b, ir_ishl(b, pixel[axis], ir_int(b, PIPE_SUBPIXEL_BITS)),
                                 ir_int(b, SUBPIXELS / 2));
        for (unsigned i = 0; i < 3; i++)
            p[axis][i] = ir_i2f(b, ir_isub(b, cull->coords[axis][i], center));
    }
    for (unsigned i = 0; i < 3; i++)
        p[0][i] = ir_ixor(b, p[0][i], sign); /* mirrored to counter-clockwise */
    ir_value step_x = ir_ixor(b, ir_float(b, SUBPIXELS), sign), step_y = ir_float(b, SUBPIXELS);
    for (unsigned i = 0; i < 3; i++) {
        unsigned j = (i + 1) % 3;
        ir_value along_x = ir_fsub(b, p[1][i], p[1][j]), along_y = ir_fsub(b, p[0][j], p[0][i]),
                 edge[4];
        edge[0] = ir_ffma(b, p[0][i], p[1][j], ir_fneg(b, ir_fmul(b, p[0][j], p[1][i])));
        edge[1] = ir_ffma(b, along_x, step_x, edge[0]);
        for (unsigned lane = 2; lane < 4; lane++)
            edge[lane] = ir_ffma(b, along_y, step_y, edge[lane - 2]);
        for (unsigned lane = 0; lane < 4; lane++)
            least[lane] = i ? ir_fmin(b, least[lane], edge[lane]) : edge[lane];
    }
    ir_value best = ir_fmax(b, ir_fmax(b, least[0], least[1]), ir_fmax(b, least[2], least[3]));
    return ir_fle(b, ir_float(b, 0), best);
}

/* Returns whether the triangle may cover a sample. */
static ir_value store_bounding_box(struct cull_stage *cull, bool multisample)
{
    struct stage *stage = &cull->stage;
    struct ir_builder *b = stage->b;
    const ir_value first[2] = {ARGUMENT(stage, bounds.x0), ARGUMENT(stage, bounds.y0)};
    const ir_value end[2] = {ARGUMENT(stage, bounds.x1), ARGUMENT(stage, bounds.y1)};
    ir_value low[2], high[2], shift = ir_int(b, PIPE_SUBPIXEL_BITS), sixteen = ir_int(b, 16);
    ir_value large = ir_bool(b, multisample);
    for (unsigned axis = 0; axis < 2; axis++) {
        const ir_value *c = cull->coords[axis];
        ir_value min = ir_imin(b, ir_imin(b, c[0], c[1]), c[2]);
        ir_value max = ir_imax(b, ir_imax(b, c[0], c[1]), c[2]);
        large = ir_bor(b, large, ir_ilt(b, ir_int(b, 8 * SUBPIXELS), ir_isub(b, max, min)));
        min = ir_ishr(b, ir_iadd(b, min, ARGUMENT(stage, margin.low)), shift);
        max = ir_ishr(b, ir_iadd(b, max, ARGUMENT(stage, margin.high)), shift);
        low[axis] = ir_imax(b, min, first[axis]);
        high[axis] = ir_imin(b, max, ir_isub(b, end[axis], ir_int(b, 1)));
        large = ir_bor(b, large, ir_ilt(b, ir_int(b, 1), ir_isub(b, high[axis], low[axis])));
    }
    store_result(stage, offsetof(struct cull_results, low),
                 ir_ior(b, low[0], ir_ishl(b, low[1], sixteen)));
    store_result(stage, offsetof(struct cull_results, high),
                 ir_ior(b, high[0], ir_ishl(b, high[1], sixteen)));
    ir_value boxed = ir_band(b, ir_ile(b, low[0], high[0]), ir_ile(b, low[1], high[1]));
    return ir_band(b, boxed, ir_bor(b, large, touches_quad(cull, low)));
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    struct cull_stage *cull = data;
    if (instr->op != IR_OP_LOAD_SYSTEM)
        return stage_rewrite(&cull->stage, instr, sources, results);
    results[0] = cull->area;
    return true;
}

static ir_value verdict(struct stage *stage, unsigned slot)
{
    if (!stage_writes(stage, slot, 0))
        return ir_bool(stage->b, true);
    return ir_ine(stage->b, stage_output(stage, slot, 0), ir_int(stage->b, 0));
}

struct ir_program *lower_cull_kernel(const struct pipe_shader *shader, const void *cull_key)
{
    const struct cull_key *key = cull_key;
    struct cull_stage cull;
    struct stage *stage = &cull.stage;
    if (!stage_begin(stage, "cull", shader, NULL))
        return NULL;
    struct ir_builder *b = stage->b;
    load_corners(&cull);
    ir_value visible = ir_bnot(b, any_bit_set(b, cull.all_codes, ~CLIP_GUARD));
    ir_value clipped = any_bit_set(b, cull.any_codes, ~CLIP_SIDES);
    find_area(&cull, visible);
    if (shader)
        ir_inline(b, shader->program, rewrite, &cull);

    ir_value keep = ir_band(b, visible, verdict(stage, IR_SLOT_KEEP));
    ir_value covers = ir_band(b, store_bounding_box(&cull, key->multisample),
                              ir_fne(b, cull.area, ir_float(b, 0)));
    if (key->solid)
        keep = ir_band(b, keep, ir_bor(b, covers, clipped));
    ir_value status = ir_ior(b, ir_int(b, CULL_KEEP), bits_if(b, clipped, CULL_CLIP));
    status = ir_ior(b, status, bits_if(b, verdict(stage, IR_SLOT_FRONT_FACING), CULL_FRONT));
    store_result(stage, offsetof(struct cull_results, status),
                 ir_select(b, keep, status, ir_int(b, 0)));
    store_result(stage, offsetof(struct cull_results, inverse_area), ir_frcp(b, cull.area));
    return ir_finish(b);
}

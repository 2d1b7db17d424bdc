/* Builds the fragment shaders of pixel rectangles and bitmaps; see paint_shader.h. */
#include "pixel/paint_shader.h"

#include "ir_math.h"
#include "shader_abi.h"

enum { WORD = 4, DEPTH_OUTPUT = 0, STENCIL_OUTPUT = 1 };

struct paint {
    struct ir_builder *b;
    unsigned buffer;
    ir_value color[4], depth; /* IR_NONE where the raster position's applies */
};

static ir_value load_word(const struct paint *paint, ir_value address, size_t offset)
{
    return ir_load_buffer(paint->b, paint->buffer,
                          ir_iadd(paint->b, address, ir_int(paint->b, offset)));
}

static ir_value load_header(const struct paint *paint, size_t offset)
{
    return ir_load_buffer(paint->b, paint->buffer, ir_int(paint->b, offset));
}

#define HEADER(member) load_header(paint, offsetof(struct paint_header, member))

static ir_value pixel_along(const struct paint *paint, unsigned axis, bool zoomed)
{
    struct ir_builder *b = paint->b;
    ir_value offset =
        ir_fsub(b, ir_load_system(b, IR_SYSTEM_FRAG_X + axis), HEADER(axes[axis].origin));
    if (!zoomed)
        return ir_f2i(b, offset);

    ir_value step = ir_f2i(b, ir_ffloor(b, ir_fdiv(b, offset, HEADER(axes[axis].zoom))));
    ir_value pixel =
        ir_isub(b, ir_ixor(b, step, HEADER(axes[axis].flip)), HEADER(axes[axis].first));
    return ir_iclamp(b, pixel, ir_int(b, 0), HEADER(axes[axis].last));
}

/* Word `index` of the row is at the result + sizeof(struct paint_header). */
static ir_value word_address(const struct paint *paint, ir_value row, ir_value index)
{
    struct ir_builder *b = paint->b;
    return ir_iadd(b, ir_imul(b, row, HEADER(row_stride)), ir_ishl(b, index, ir_int(b, 2)));
}

static void discard_clear_bits(const struct paint *paint)
{
    struct ir_builder *b = paint->b;
    ir_value x = pixel_along(paint, 0, false), y = pixel_along(paint, 1, false);
    ir_value address = word_address(paint, y, ir_ushr(b, x, ir_int(b, 5)));
    ir_value bits = ir_ushr(b, load_word(paint, address, sizeof(struct paint_header)), x);
    ir_discard_if(b, ir_ieq(b, ir_iand(b, bits, ir_int(b, 1)), ir_int(b, 0)));
}

static void load_pixel(const struct paint *paint, unsigned count, ir_value words[4])
{
    struct ir_builder *b = paint->b;
    ir_value x = pixel_along(paint, 0, true), y = pixel_along(paint, 1, true);
    ir_value address = word_address(paint, y, ir_imul(b, x, ir_int(b, count)));
    for (unsigned i = 0; i < count; i++)
        words[i] = load_word(paint, address, sizeof(struct paint_header) + WORD * i);
}

static void read_image(struct paint *paint, enum paint_kind kind)
{
    struct ir_builder *b = paint->b;
    unsigned count = kind == PAINT_COLOR32 ? 4 : kind == PAINT_DEPTH_STENCIL ? 2 : 1;
    ir_value words[4];

    load_pixel(paint, count, words);
    if (kind == PAINT_COLOR32)
        memcpy(paint->color, words, sizeof words);
    for (unsigned c = 0; kind == PAINT_COLOR8 && c < 4; c++) {
        ir_value byte = ir_iand(b, ir_ushr(b, words[0], ir_int(b, 8 * c)), ir_int(b, 0xff));
        paint->color[c] = ir_fmul(b, ir_i2f(b, byte), ir_float(b, 1.0f / 255));
    }
    /* Shaders hold an index in a float, which has room for 24 bits. */
    if (kind == PAINT_INDEX)
        paint->color[0] = ir_i2f(b, ir_iand(b, words[0], ir_int(b, BIT(24) - 1)));
    if (kind == PAINT_DEPTH || kind == PAINT_DEPTH_STENCIL) {
        paint->depth = words[0];
        ir_store_output(b, IR_SLOT_DEPTH_STENCIL, DEPTH_OUTPUT, paint->depth);
    }
    if (kind == PAINT_STENCIL || kind == PAINT_DEPTH_STENCIL)
        ir_store_output(b, IR_SLOT_DEPTH_STENCIL, STENCIL_OUTPUT,
                        ir_iand(b, words[count - 1], ir_int(b, 0xff)));
}

static ir_value varying(const struct paint *paint, unsigned slot, unsigned c)
{
    unsigned unit = slot - SHADER_SLOT_TEXCOORD0;

    if (slot == SHADER_SLOT_COLOR || slot == SHADER_SLOT_BACK_COLOR)
        return paint->color[c] ? paint->color[c] : HEADER(color[c]);
    if (slot == SHADER_SLOT_SECONDARY_COLOR || slot == SHADER_SLOT_BACK_SECONDARY_COLOR)
        return HEADER(secondary_color[c]);
    if (slot == SHADER_SLOT_FOG_COORD && c == 0)
        return HEADER(fog_coord);
    return unit < ST_MAX_TEXTURE_COORDS ? HEADER(texcoords[unit][c]) : ir_int(paint->b, 0);
}

static bool replace_inputs(void *data, struct ir_builder *b, const struct ir_instr *instr,
                           const ir_value *sources, ir_value results[4])
{
    const struct paint *paint = data;

    if (instr->op == IR_OP_LOAD_INPUT)
        results[0] = varying(paint, instr->imm[0] / 4, instr->imm[0] % 4);
    else if (instr->op == IR_OP_LOAD_SYSTEM && instr->imm[0] == IR_SYSTEM_FRAG_Z && paint->depth)
        results[0] = paint->depth;
    else
        return false;
    return true;
}

struct ir_program *paint_shader_build(enum paint_kind kind, const struct ir_program *current,
                                      unsigned buffer)
{
    struct paint paint = {
        ir_begin(IR_STAGE_FRAGMENT, kind == PAINT_BITMAP ? "bitmap" : "pixel rectangle"), buffer};
    if (!paint.b)
        return NULL;

    if (kind == PAINT_BITMAP)
        discard_clear_bits(&paint);
    else
        read_image(&paint, kind);
    if (current)
        ir_inline(paint.b, current, replace_inputs, &paint);
    return ir_finish(paint.b);
}

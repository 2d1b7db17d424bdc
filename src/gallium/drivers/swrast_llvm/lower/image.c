/* Images: a texel's address, and its conversion to and from the binding's format. */
#include "format.h"
#include "memory.h"

enum image_axis { AXIS_X, AXIS_Y, AXIS_LAYER, AXIS_SAMPLE, AXIS_COUNT };

struct image {
    struct memory memory;
    ir_value binding; /* a struct image_binding */
    enum pipe_format format;
    struct ir_image_info info;
};

static struct image find_image(struct stage *stage, struct ir_image_info info)
{
    struct ir_builder *b = stage->b;
    const struct pipe_shader *shader = stage->shader;
    unsigned place = packed_index(shader->usage.images, info.unit);
    unsigned index = shader->storage_count + place;
    ir_value bindings = LOAD_POINTER_FIELD(b, stage->arguments, struct stage_bindings, images);
    return (struct image){
        .memory = bound_memory(stage, index, shader->usage.written_images & BIT(info.unit)),
        .binding = ir_pointer_add(b, bindings, ir_int(b, place * sizeof(struct image_binding))),
        .format = stage->samplers[shader->texture_count + index].format,
        .info = info,
    };
}

/* The axis that a coordinate, or a result of the size query, stands for. */
static enum image_axis axis_of(const struct image *image, unsigned coordinate)
{
    bool skips_y = image->info.target == IR_TARGET_1D_ARRAY && coordinate == AXIS_Y;
    return skips_y ? AXIS_LAYER : (enum image_axis)coordinate;
}

static ir_value extent(struct ir_builder *b, const struct image *image, enum image_axis axis)
{
    return ir_load(b, image->binding, offsetof(struct image_binding, size) + 4 * axis);
}

static ir_value stride(struct ir_builder *b, const struct image *image, enum image_axis axis)
{
    if (axis == AXIS_X)
        return ir_int(b, pipe_formats[image->format].block_bytes);
    return ir_load(b, image->binding, offsetof(struct image_binding, stride) + 4 * axis);
}

static ir_value locate(struct ir_builder *b, const struct image *image, const ir_value *coordinates,
                       ir_value *inside)
{
    ir_value offset = ir_int(b, 0);
    *inside = ir_bool(b, true);
    for (unsigned i = 0; i < AXIS_COUNT; i++) {
        if (!coordinates[i])
            continue;
        enum image_axis axis = axis_of(image, i);
        *inside = ir_band(b, *inside, ir_ult(b, coordinates[i], extent(b, image, axis)));
        offset = ir_iadd(b, offset, ir_imul(b, coordinates[i], stride(b, image, axis)));
    }
    return offset;
}

static void query_size(struct ir_builder *b, const struct image *image, ir_value results[4])
{
    for (unsigned i = 0; i < AXIS_COUNT; i++)
        results[i] = extent(b, image, axis_of(image, i));
    if (image->info.target == IR_TARGET_CUBE_ARRAY)
        results[AXIS_LAYER] = ir_udiv(b, results[AXIS_LAYER], ir_int(b, 6));
}

/* Neighbouring lanes mostly read neighbouring texels, which a window of rows serves at once. */
static ir_value load_from_rows(struct ir_builder *b, const struct image *image,
                               const ir_value *coordinates, ir_value inside)
{
    ir_value zero = ir_int(b, 0), word, unused;
    const ir_value slice[AXIS_COUNT] = {[AXIS_LAYER] = coordinates[2], coordinates[3]};
    ir_gather_window(
        b, image->memory.data, ir_select(b, inside, locate(b, image, slice, &unused), zero),
        ir_select(b, inside, coordinates[0], zero), ir_select(b, inside, coordinates[1], zero),
        stride(b, image, AXIS_Y), 1, &word);
    return word;
}

static void load_texel(struct stage *stage, const struct image *image, const ir_value *coordinates,
                       ir_value results[4])
{
    struct ir_builder *b = stage->b;
    ir_value inside, offset = locate(b, image, coordinates, &inside), words[MAX_PIXEL_WORDS];
    const struct pipe_format_info *format = &pipe_formats[image->format];
    bool has_rows = coordinates[1] && axis_of(image, 1) == AXIS_Y;
    bool whole_word = image->memory.constant && format->block_bytes == 4;
    /* A quad of pixels is a square, and one of a work group lies along x. */
    if (whole_word && stage->shader->program->stage == IR_STAGE_COMPUTE)
        words[0] = ir_gather_run(b, image->memory.data, ir_select(b, inside, offset, ir_int(b, 0)));
    else if (whole_word && has_rows)
        words[0] = load_from_rows(b, image, coordinates, inside);
    else if (image->memory.constant)
        lower_load_pixel(b, image->format, image->memory.data,
                         ir_select(b, inside, offset, ir_int(b, 0)), words);
    for (unsigned i = 0; i < format_words(image->format); i++)
        words[i] = image->memory.constant
                       ? ir_select(b, inside, words[i], ir_int(b, 0))
                       : memory_read(stage, &image->memory, ir_iadd(b, offset, ir_int(b, 4 * i)),
                                     inside, image->info.coherent);
    lower_unpack(b, image->format, words, results);
}

static void store_texel(struct stage *stage, const struct image *image, const ir_value *sources)
{
    struct ir_builder *b = stage->b;
    ir_value inside, offset = locate(b, image, sources, &inside), words[4];
    lower_pack(b, image->format, sources + AXIS_COUNT, words);
    for (unsigned i = 0; i < format_words(image->format); i++)
        memory_write(stage, &image->memory, ir_iadd(b, offset, ir_int(b, 4 * i)), inside,
                     image->info.coherent, words[i],
                     MIN(pipe_formats[image->format].block_bytes, 4));
}

void lower_image_op(struct stage *stage, const struct ir_instr *instr, const ir_value *sources,
                    ir_value results[4])
{
    const struct image image = find_image(stage, instr->image);
    for (unsigned i = 0; i < 4; i++)
        results[i] = ir_int(stage->b, 0);
    if (!image.format)
        return;
    if (instr->op == IR_OP_IMAGE_SIZE) {
        query_size(stage->b, &image, results);
    } else if (instr->op == IR_OP_LOAD_IMAGE) {
        load_texel(stage, &image, sources, results);
    } else if (instr->op == IR_OP_STORE_IMAGE) {
        store_texel(stage, &image, sources);
    } else if (pipe_formats[image.format].block_bytes == 4) {
        ir_value inside, offset = locate(stage->b, &image, sources, &inside);
        results[0] = memory_atomic(stage, &image.memory, offset, inside, image.info.atomic,
                                   sources + AXIS_COUNT);
    }
}

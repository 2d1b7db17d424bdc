/* Lowers calls of the built-in functions that need places: those that use textures, images, memory
 * or the stage, and those with out parameters. */
#include "lower.h"

#include "ir_math.h"

static struct place opaque_place(struct lowering *l, const struct expr *expr)
{
    struct place named = lower_place(l, expr);
    return named.samplers ? *named.samplers : named;
}

/* textureGatherOffsets takes from each of four gathers the texel at its offset, which comes last.
 */
static void gather_four(const struct operation *operation, struct ir_texture_info info,
                        ir_value *sources, ir_value texel[4])
{
    const struct expr *call = operation->expr;
    const ir_value *offsets =
        operation->operands[texture_offset_argument(call->builtin, call->operands[0]->type)];
    for (unsigned i = 0; i < 4; i++) {
        ir_value gathered[4];
        memcpy(&sources[IR_TEXTURE_OFFSET], &offsets[2 * i], 2 * sizeof *offsets);
        ir_texture(operation->b, info, sources, gathered);
        texel[i] = gathered[3];
    }
}

/* A place that is not fixed must have consecutive units. */
static ir_value *use_texture(struct lowering *l, const struct place *sampler, const void *data)
{
    const struct operation *operation = data;
    const struct dynamic *choice = &sampler->dynamic;
    unsigned flags = operation->expr->builtin->texture_flags;
    ir_value sources[IR_TEXTURE_SOURCE_COUNT], *texel = new_value(l, VECTOR_TYPE(TYPE_FLOAT, 4));
    struct ir_texture_info info = texture_sources(operation, sources);
    info.unit = stage_sampler(l->linker, l->stage, sampler->offset, sampler->type);
    if (choice->value) {
        info.unit_count = choice->range / choice->step + 1;
        sources[IR_TEXTURE_INDEX] = ir_udiv(l->b, choice->value, ir_int(l->b, choice->step));
    }
    if (flags & TEXTURE_FOUR_OFFSETS)
        gather_four(operation, info, sources, texel);
    else
        ir_texture(l->b, info, sources, texel);
    return flags & TEXTURE_COUNT ? &texel[3] : texel;
}

/* Whether every sampler that the place can be is on the unit after that of the one before. */
static bool has_consecutive_units(struct lowering *l, const struct place *sampler)
{
    const struct dynamic *choice = &sampler->dynamic;
    unsigned next = stage_sampler(l->linker, l->stage, sampler->offset, sampler->type);
    struct place other = *sampler;
    for (uint32_t shift = choice->step; choice->value && shift <= choice->range;
         shift += choice->step) {
        other.offset = sampler->offset + shift;
        if (!place_holds_its_type(&other) ||
            stage_sampler(l->linker, l->stage, other.offset, other.type) != ++next)
            return false;
    }
    return true;
}

static NOINLINE ir_value *lower_texture(struct lowering *l, const struct expr *call)
{
    struct place sampler = opaque_place(l, call->operands[0]);
    struct operation operation = begin_operation(l, call, 1);
    if (has_consecutive_units(l, &sampler))
        return use_texture(l, &sampler, &operation);
    return use_fixed_place(l, &sampler, call->type, use_texture, &operation);
}

static enum ir_atomic atomic_for(const struct expr *call)
{
    enum ir_atomic atomic = call->builtin->variant;
    if (call->type->kind != TYPE_UINT)
        return atomic;
    return atomic == IR_ATOMIC_IMIN   ? IR_ATOMIC_UMIN
           : atomic == IR_ATOMIC_IMAX ? IR_ATOMIC_UMAX
                                      : atomic;
}

/* An atomic function's arguments end with its data, and a comparand comes just before that. */
static ir_value atomic_data(const struct operation *operation)
{
    ir_value data = *operation->operands[operation->expr->operand_count - 1];
    return operation->expr->type->kind == TYPE_FLOAT ? ir_canonical_nan(operation->b, data) : data;
}

static ir_value atomic_comparand(const struct operation *operation)
{
    bool compares = operation->expr->builtin->variant == IR_ATOMIC_COMPARE_EXCHANGE;
    return compares ? *operation->operands[operation->expr->operand_count - 2] : IR_NONE;
}

static void store_texel(const struct operation *operation, struct ir_image_info info,
                        const ir_value *coordinates)
{
    uint32_t last = operation->expr->operand_count - 1;
    ir_value color[4];
    for (unsigned i = 0; i < 4; i++) {
        color[i] = operation->operands[last][i];
        if (operand_type(operation, last)->kind == TYPE_FLOAT)
            color[i] = ir_canonical_nan(operation->b, color[i]);
    }
    ir_store_image(operation->b, info, coordinates, color);
}

static ir_value *use_image(struct lowering *l, const struct place *image, const void *data)
{
    const struct operation *operation = data;
    enum builtin_action action = operation->expr->builtin->action;
    struct ir_image_info info = {
        stage_image(l->linker, l->stage, image->offset, image->type), atomic_for(operation->expr),
        image->qualifiers & (QUALIFIER_COHERENT | QUALIFIER_VOLATILE), image->type->sampler.target};
    ir_value coordinates[4] = {IR_NONE}, *result = new_value(l, VECTOR_TYPE(TYPE_FLOAT, 4));
    if (action == ACTION_IMAGE_SIZE || action == ACTION_IMAGE_SAMPLES) {
        ir_image_size(l->b, info, result);
        return action == ACTION_IMAGE_SAMPLES ? &result[3] : result;
    }
    memcpy(coordinates, operation->operands[1],
           operand_type(operation, 1)->size * sizeof *coordinates);
    if (target_shapes[info.target].multisampled)
        coordinates[3] = *operation->operands[2];
    if (action == ACTION_IMAGE_LOAD)
        ir_load_image(l->b, info, coordinates, result);
    else if (action == ACTION_IMAGE_STORE)
        store_texel(operation, info, coordinates);
    else
        *result = ir_image_atomic(l->b, info, coordinates, atomic_data(operation),
                                  atomic_comparand(operation));
    return result;
}

static ir_value *use_memory(struct lowering *l, const struct place *target, const void *data)
{
    const struct operation *operation = data;
    struct ir_memory_info info = place_memory(l, target);
    info.atomic = atomic_for(operation->expr);
    *operation->result = ir_memory_atomic(l->b, info, place_address(l, target),
                                          atomic_data(operation), atomic_comparand(operation));
    return operation->result;
}

/* `use` gets the operation, whose first operand is the place. */
static NOINLINE ir_value *lower_access(struct lowering *l, const struct expr *call, place_user *use)
{
    struct place place = opaque_place(l, call->operands[0]);
    struct operation operation = begin_operation(l, call, 1);
    return use_fixed_place(l, &place, call->type, use, &operation);
}

static ir_value count(const struct operation *operation, struct ir_memory_info info,
                      ir_value address)
{
    struct ir_builder *b = operation->b;
    ir_value one = ir_int(b, 1);
    switch (operation->expr->builtin->variant) {
    case COUNTER_READ:
        return ir_load_memory(b, info, address);
    case COUNTER_INCREMENT:
        return ir_memory_atomic(b, info, address, one, IR_NONE);
    case COUNTER_DECREMENT: /* unlike all others, it gives the new value */
        return ir_isub(b, ir_memory_atomic(b, info, address, ir_int(b, UINT32_MAX), IR_NONE), one);
    case COUNTER_SUBTRACT:
        return ir_memory_atomic(b, info, address, ir_isub(b, ir_int(b, 0), atomic_data(operation)),
                                IR_NONE);
    default:
        info.atomic = atomic_for(operation->expr);
        return ir_memory_atomic(b, info, address, atomic_data(operation),
                                atomic_comparand(operation));
    }
}

static NOINLINE ir_value *lower_counter(struct lowering *l, const struct expr *call)
{
    struct place counter = opaque_place(l, call->operands[0]);
    const struct layout_values *layout = &counter.global->declaration.layout;
    struct operation operation = begin_operation(l, call, 1);
    struct ir_memory_info info = {SHADER_STORAGE_COUNTERS0 + layout->binding, IR_ATOMIC_ADD,
                                  .coherent = true};
    counter.offset += layout->offset / 4 - counter.global->offset;
    *operation.result = count(&operation, info, place_address(l, &counter));
    return operation.result;
}

static NOINLINE ir_value *lower_interpolation(struct lowering *l, const struct expr *call)
{
    struct ir_builder *b = l->b;
    struct place input = lower_place(l, call->operands[0]);
    if (call->builtin->variant == AT_CENTROID) {
        input.qualifiers = (input.qualifiers & ~QUALIFIER_SAMPLE) | QUALIFIER_CENTROID;
        return load_place(l, &input);
    }
    const ir_value *where = lower_value(l, call->operands[1]);
    for (unsigned axis = 0; axis < 2; axis++) {
        input.interpolated_at[axis] =
            call->builtin->variant == AT_OFFSET
                ? where[axis]
                : ir_fsub(b, ir_sample_position(b, *where, axis), ir_float(b, 0.5f));
    }
    return load_place(l, &input);
}

static NOINLINE ir_value *lower_computation(struct lowering *l, const struct expr *call)
{
    uint32_t first_output = MIN(builtin_first_output(call->builtin), call->operand_count);
    uint32_t output_count = call->operand_count - first_output;
    struct place *targets = output_count ? SCRATCH(l->job, struct place, output_count) : NULL;
    ir_value **operands = SCRATCH(l->job, ir_value *, call->operand_count);
    for (uint32_t i = 0; i < first_output; i++)
        operands[i] = lower_value(l, call->operands[i]);
    for (uint32_t i = 0; i < output_count; i++) {
        targets[i] = lower_place(l, call->operands[first_output + i]);
        operands[first_output + i] = new_value(l, targets[i].type);
    }
    struct operation operation = {l->b, call, operands, new_value(l, call->type)};
    emit_operation(&operation);
    for (uint32_t i = 0; i < output_count; i++)
        store_place(l, &targets[i], operands[first_output + i]);
    return operation.result;
}

static void lower_stage_action(struct lowering *l, const struct expr *call)
{
    unsigned stream = call->operand_count ? call->operands[0]->bits[0] : 0;
    if (stream >= SHADER_MAX_VERTEX_STREAMS)
        link_fatal(l->linker, "the geometry shader uses stream %d, but they go from 0 to %d",
                   (int)stream, SHADER_MAX_VERTEX_STREAMS - 1);
    if (call->builtin->action == ACTION_EMIT_VERTEX) {
        store_outputs(l);
        ir_emit_vertex(l->b, stream);
    } else if (call->builtin->action == ACTION_END_PRIMITIVE) {
        ir_end_primitive(l->b, stream);
    } else if (call->builtin->action == ACTION_BARRIER) {
        ir_barrier(l->b);
    } /* and a memory barrier needs no instruction */
}

ir_value *lower_builtin(struct lowering *l, const struct expr *call)
{
    switch (call->builtin->action) {
    case ACTION_NONE:
        return lower_computation(l, call);
    case ACTION_TEXTURE:
        return lower_texture(l, call);
    case ACTION_IMAGE_LOAD ... ACTION_IMAGE_SAMPLES:
        return lower_access(l, call, use_image);
    case ACTION_MEMORY_ATOMIC:
        return lower_access(l, call, use_memory);
    case ACTION_COUNTER:
        return lower_counter(l, call);
    case ACTION_INTERPOLATE:
        return lower_interpolation(l, call);
    default:
        lower_stage_action(l, call);
        return new_value(l, &type_void);
    }
}

/* OpenGL 4.6, section 7.8. */
static ir_value *count_elements(struct lowering *l, const struct place *array, const void *unused)
{
    struct ir_builder *b = l->b;
    ir_value size = ir_memory_size(b, place_memory(l, array).unit),
             start = ir_int(b, 4 * array->offset);
    ir_value room = ir_isub(b, ir_umax(b, size, start), start),
             *length = new_value(l, SCALAR_TYPE(TYPE_INT));
    *length = ir_udiv(b, room, ir_int(b, layout_array_stride(array->type, array->layout)));
    return length;
}

ir_value *lower_length(struct lowering *l, const struct expr *expr)
{
    struct place array = lower_place(l, expr->operands[0]);
    if (type_is_unsized(array.type))
        return use_fixed_place(l, &array, expr->type, count_elements, NULL);
    ir_value *length = new_value(l, expr->type);
    *length = ir_int(l->b, array.type->length);
    return length;
}

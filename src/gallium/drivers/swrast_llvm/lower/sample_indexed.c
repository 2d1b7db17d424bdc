/* Texture operations on one of an array of units, chosen as the shader runs.
 *
 * The binding is indexed, so there is one copy of the sampler for each different key, however many
 * units there are. Lanes may differ in their choice: a loop serves one unit at a time, and ends
 * when no lane wants a later one. */
#include "sample.h"

/* A bit for each of `count` units that has the key of unit `first`. */
static uint32_t units_like(const struct sampler_key *keys, unsigned first, unsigned count)
{
    uint32_t units = 0;
    for (unsigned unit = first; unit < count; unit++)
        units |= memcmp(&keys[unit], &keys[first], sizeof *keys) == 0 ? BIT(unit) : 0;
    return units;
}

/* `unit` is uniform, and has the key of unit `like`. */
static void sample_unit(const struct sampler *first, unsigned like, ir_value unit,
                        ir_value results[4])
{
    struct ir_builder *b = first->b;
    struct sampler sampler = *first;
    sampler.key += like;
    sampler.binding = ir_pointer_add(b, first->binding,
                                     ir_imul(b, unit, ir_int(b, sizeof(struct texture_binding))));
    lower_texture(&sampler, results);
}

static void serve_lanes(const struct sampler *first, unsigned count, ir_value unit, ir_value lanes,
                        const ir_value variables[4])
{
    struct ir_builder *b = first->b;
    uint32_t all = BIT64(count) - 1;
    for (uint32_t left = all; left;) {
        unsigned like = __builtin_ctz(left);
        uint32_t units = units_like(first->key, like, count);
        left &= ~units;
        ir_value results[4];
        ir_push_if(b, units == all ? ir_bool(b, true)
                                   : any_bit_set(b, ir_ushr(b, ir_int(b, units), unit), 1));
        sample_unit(first, like, unit, results);
        for (unsigned i = 0; i < 4; i++)
            ir_set(b, variables[i], ir_select(b, lanes, results[i], ir_get(b, variables[i])));
        ir_pop(b);
    }
}

void lower_indexed_texture(const struct sampler *first, unsigned count, ir_value results[4])
{
    struct ir_builder *b = first->b;
    ir_value index = ir_umin(b, first->sources[IR_TEXTURE_INDEX], ir_int(b, count - 1));
    uint32_t known;
    if (ir_is_constant(b, index, &known)) {
        sample_unit(first, known, index, results);
        return;
    }
    ir_value next = ir_variable(b, IR_TYPE_WORD, 1), variables[4];
    ir_set(b, next, ir_int(b, 0));
    for (unsigned i = 0; i < 4; i++) {
        variables[i] = ir_variable(b, IR_TYPE_WORD, 1);
        ir_set(b, variables[i], ir_int(b, 0));
    }
    ir_value loop = ir_push_loop(b), unit = ir_get(b, next), lanes = ir_ieq(b, index, unit);
    ir_push_if(b, ir_any(b, lanes));
    serve_lanes(first, count, unit, lanes, variables);
    ir_pop(b);
    ir_break_if(b, loop, ir_bnot(b, ir_any(b, ir_ult(b, unit, index))));
    ir_set(b, next, ir_iadd(b, unit, ir_int(b, 1)));
    ir_pop(b);
    for (unsigned i = 0; i < 4; i++)
        results[i] = ir_get(b, variables[i]);
}

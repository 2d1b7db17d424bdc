/* Joins the stages of two separable programs. It needs only their tables and their IR.
 *
 * A producer's locations are final, so what transform feedback records does not depend on what
 * follows. The consumer is renumbered:
 *
 *   outputs  a: 76-79  b: 80-81
 *   inputs   b: 76-77  c: 78       wiring  76 -> 80, 77 -> 81, 78 -> a spare one */
#include "linker.h"

enum { DECLARED_COUNT = SHADER_MAX_VARYING_COMPONENTS };

unsigned declared_location(const struct glsl_varying *varying, uint32_t word)
{
    unsigned column_span = ALIGN_UP(varying->column_words, 4);
    return 4 * varying->location + varying->component + word / varying->column_words * column_span +
           word % varying->column_words;
}

static const struct glsl_varying *find_named(const struct glsl_varyings *list,
                                             const struct glsl_varying *wanted)
{
    for (const struct glsl_varying *item = list->items; item < list->items + list->count; item++) {
        if (item->patch == wanted->patch && !strcmp(item->name, wanted->name))
            return item;
    }
    return NULL;
}

/* The value of an input without a namesake is undefined. Programs written on llvmpipe count on its
 * getting the output that has the same rank by name. */
static const struct glsl_varying *find_by_rank(const struct glsl_varyings *outputs,
                                               const struct glsl_varyings *inputs,
                                               const struct glsl_varying *input)
{
    size_t rank = input - inputs->items;
    const struct glsl_varying *output = rank < outputs->count ? &outputs->items[rank] : NULL;
    bool fits = output && output->gl_type == input->gl_type && output->patch == input->patch &&
                !find_named(inputs, output);
    return fits ? output : NULL;
}

/* `packed` is by patch and by declared location. */
static void map_declared_locations(const struct glsl_varyings *outputs,
                                   uint8_t packed[2][DECLARED_COUNT])
{
    for (uint32_t i = 0; i < outputs->count; i++) {
        const struct glsl_varying *output = &outputs->items[i];
        for (uint32_t word = 0; output->packed && output->location >= 0 && word < output->words;
             word++)
            packed[output->patch][declared_location(output, word) % DECLARED_COUNT] =
                output->packed + word;
    }
}

/* `named` is the output to take unless locations decide, or NULL. */
static void wire_input(const struct glsl_varying *named, const uint8_t *by_location,
                       const struct glsl_varying *input, uint8_t *wires, unsigned spare)
{
    bool by_name = input->location < 0 || (named && named->location < 0);
    for (uint32_t word = 0; word < input->words; word++) {
        unsigned source = NO_LOCATION;
        if (!by_name)
            source = by_location[declared_location(input, word) % DECLARED_COUNT];
        else if (named && named->packed && word < named->words)
            source = named->packed + word;
        wires[input->packed + word] = source == NO_LOCATION ? spare : source;
    }
}

bool glsl_wire(const struct glsl_varyings *outputs, const struct glsl_varyings *inputs,
               struct glsl_wiring *wiring)
{
    for (unsigned i = 0; i < ARRAY_SIZE(wiring->vertex); i++)
        wiring->vertex[i] = i;
    memcpy(wiring->patch, wiring->vertex, sizeof wiring->patch);
    struct glsl_wiring straight = *wiring;

    uint8_t by_location[2][DECLARED_COUNT] = {{NO_LOCATION}};
    map_declared_locations(outputs, by_location);
    for (uint32_t i = 0; i < inputs->count; i++) {
        const struct glsl_varying *input = &inputs->items[i];
        if (!input->packed)
            continue;
        const struct glsl_varying *named = find_named(outputs, input);
        if (!named && input->location < 0)
            named = find_by_rank(outputs, inputs, input);
        if (input->patch)
            wire_input(named, by_location[1], input, wiring->patch, sizeof wiring->patch - 1);
        else
            wire_input(named, by_location[0], input, wiring->vertex, LAST_SPARE_LOCATION);
    }
    return memcmp(wiring, &straight, sizeof straight) != 0;
}

struct ir_program *glsl_rewire(const struct ir_program *consumer, const struct glsl_wiring *wiring)
{
    struct ir_program *copy = ir_clone(consumer);
    for (ir_value i = 1; copy && i < copy->instr_count; i++) {
        struct ir_instr *instr = &copy->instrs[i];
        if (instr->op == IR_OP_LOAD_INPUT || instr->op == IR_OP_INTERPOLATE_AT)
            instr->imm[0] = wiring->vertex[instr->imm[0]];
        else if (instr->op == IR_OP_LOAD_PATCH && copy->stage == IR_STAGE_TESS_EVALUATION)
            instr->imm[0] = wiring->patch[instr->imm[0]];
    }
    return copy;
}

static bool are_counterparts(const struct glsl_varying *a, const struct glsl_varying *b)
{
    bool by_name = a->location < 0 || a->in_block;
    return a->location == b->location && a->component == b->component && a->patch == b->patch &&
           a->gl_type == b->gl_type && a->words == b->words && a->flat == b->flat &&
           a->in_block == b->in_block && (a->in_block || a->precision == b->precision) &&
           (!by_name || !strcmp(a->name, b->name));
}

static const struct glsl_varying *find_single(const struct glsl_varyings *these,
                                              const struct glsl_varyings *others)
{
    for (uint32_t i = 0; i < these->count; i++) {
        uint32_t k = 0;
        while (k < others->count && !are_counterparts(&these->items[i], &others->items[k]))
            k++;
        if (k == others->count)
            return &these->items[i];
    }
    return NULL;
}

const struct glsl_varying *glsl_find_mismatch(const struct glsl_varyings *outputs,
                                              const struct glsl_varyings *inputs)
{
    const struct glsl_varying *input = find_single(inputs, outputs);
    return input ? input : find_single(outputs, inputs);
}

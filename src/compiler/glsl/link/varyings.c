/* Matches one stage's outputs with the next one's inputs, and packs them. Each component has its
 * own interpolation in the IR, so they are packed densely, in the order of their first use. */
#include "linker.h"

unsigned varying_location(struct linker *linker, struct stage *producer, struct global *output,
                          uint32_t component)
{
    if (!output->locations)
        output->locations = SCRATCH(linker->job, uint8_t, output->declaration.type->size);
    if (output->locations[component] == NO_LOCATION) {
        if (producer->varying_components == SHADER_MAX_VARYING_COMPONENTS)
            link_fatal(linker, "the %s shader passes on more than the limit of %d components",
                       stage_name(producer->kind), SHADER_MAX_VARYING_COMPONENTS);
        output->locations[component] = 4 * SHADER_SLOT_GENERIC0 + producer->varying_components++;
    }
    return output->locations[component];
}

static bool all_invariant(const struct stage *stage)
{
    bool all = false;
    for (uint32_t i = 0; i < stage->units.count; i++)
        all |= stage->units.items[i].shader->all_invariant;
    return all;
}

static void check_pair(struct linker *linker, const struct stage *producer,
                       const struct stage *consumer, const struct global *input)
{
    const struct glsl_program *program = linker->program;
    const struct variable *in = &input->declaration, *out = &input->producer->declaration;
    const struct type *type = consumer->kind == IR_STAGE_GEOMETRY ? in->type->element : in->type;
    uint64_t differing = in->qualifiers ^ out->qualifiers;
    const char *difference = NULL;
    if (!types_match(type, out->type, QUALIFIERS_INTERPOLATION | QUALIFIER_CENTROID))
        difference = "types";
    else if (differing & (QUALIFIER_FLAT | QUALIFIER_NOPERSPECTIVE))
        difference = "interpolation";
    else if ((differing & QUALIFIER_INVARIANT) && !(program->es && program->version >= 300) &&
             !all_invariant(producer))
        difference = "invariance";
    if (difference)
        link_error(linker, "`%s' has different %s in the %s and %s shaders", input->name,
                   difference, stage_name(producer->kind), stage_name(consumer->kind));
    else if (!program->es && program->version <= 120 && in->usage.used && !out->usage.written)
        link_error(linker, "the fragment shader reads `%s', which the vertex shader never writes",
                   input->name);
}

static uint64_t qualifiers_of(const struct stage *stage, const char *name)
{
    const struct global *global = find_global(&stage->globals, name);
    return global ? global->declaration.qualifiers : 0;
}

static void check_fragment_builtins(struct linker *linker, const struct stage *producer,
                                    const struct stage *fragment)
{
    static const char colors[][2][24] = {
        {"gl_Color", "gl_FrontColor"},
        {"gl_Color", "gl_BackColor"},
        {"gl_SecondaryColor", "gl_FrontSecondaryColor"},
        {"gl_SecondaryColor", "gl_BackSecondaryColor"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(colors); i++) {
        const struct global *input = find_global(&fragment->globals, colors[i][0]);
        if (input && input->declaration.usage.used && global_is_written(producer, colors[i][1]) &&
            ((input->declaration.qualifiers ^ qualifiers_of(producer, colors[i][1])) &
             QUALIFIERS_INTERPOLATION))
            link_error(linker, "%s and %s have different interpolation", colors[i][1],
                       colors[i][0]);
    }

    /* GLSL ES 1.00, section 4.6.4. */
    static const char derived[][2][16] = {{"gl_FragCoord", "gl_Position"},
                                          {"gl_PointCoord", "gl_PointSize"}};
    for (size_t i = 0; i < ARRAY_SIZE(derived) && linker->program->es; i++) {
        if ((qualifiers_of(fragment, derived[i][0]) & ~qualifiers_of(producer, derived[i][1]) &
             QUALIFIER_INVARIANT) &&
            !all_invariant(producer))
            link_error(linker, "%s is invariant, but %s is not", derived[i][0], derived[i][1]);
    }
}

void match_stages(struct linker *linker, struct stage *producer, struct stage *consumer)
{
    FOR_EACH_GLOBAL (input, &consumer->globals) {
        const struct variable *variable = &input->declaration;
        if (variable->storage != STORAGE_INPUT || variable->builtin)
            continue;
        bool is_block = variable_is_block(variable);
        struct global *output =
            is_block ? find_block(linker, &producer->globals, STORAGE_OUTPUT, input->name)
                     : find_global(&producer->globals, input->name);
        if (output && output->declaration.storage == STORAGE_OUTPUT &&
            variable_is_block(&output->declaration) == is_block) {
            input->producer = output;
            check_pair(linker, producer, consumer, input);
        } else if (variable->usage.used) {
            link_error(linker, "the %s shader reads `%s', which is not an output of the %s shader",
                       stage_name(consumer->kind), input->name, stage_name(producer->kind));
        }
    }
    if (consumer->kind == IR_STAGE_FRAGMENT)
        check_fragment_builtins(linker, producer, consumer);
}

/* Pairs a stage's inputs with the outputs of the stage before it in the same program. */
#include "linker.h"

static bool all_invariant(const struct linked_stage *stage)
{
    bool all = false;
    FOR_EACH (unit, &stage->units)
        all |= unit->shader->all_invariant;
    return all;
}

static bool version_at_least(const struct linker *linker, unsigned desktop, unsigned es)
{
    unsigned needed = linker->program->es ? es : desktop;
    return needed && linker->program->version >= needed;
}

/* Later versions let the consumer alone decide more and more. */
static uint64_t qualifiers_to_match(const struct linker *linker)
{
    return QUALIFIER_PATCH |
           (version_at_least(linker, 440, 0) ? 0 : QUALIFIER_FLAT | QUALIFIER_NOPERSPECTIVE);
}

static uint64_t auxiliaries_to_match(const struct linker *linker)
{
    return version_at_least(linker, 430, 300) ? 0 : QUALIFIER_CENTROID | QUALIFIER_SAMPLE;
}

static bool varying_types_match(struct linker *linker, const struct global *input)
{
    const struct type *in = type_per_vertex(&input->declaration),
                      *out = type_per_vertex(&input->producer->declaration);
    uint64_t qualifiers = qualifiers_to_match(linker) | auxiliaries_to_match(linker) |
                          LAYOUT_LOCATION | LAYOUT_COMPONENT;
    if (types_match(in, out, qualifiers))
        return true;
    /* Blocks that a location pairs up may have different names. */
    if (strcmp(input->name, input->producer->name) != 0 && variable_is_block(&input->declaration))
        return types_match_but_for_names(in, out, qualifiers);
    if (linker->program->es || !types_match_but_for_names(in, out, qualifiers))
        return false;
    link_lenient(linker, LENIENCY_VARYING_STRUCTURE_NAME, input->name);
    return true;
}

static void check_pair(struct linker *linker, const struct linked_stage *consumer,
                       const struct global *input)
{
    const struct linked_stage *producer = consumer->previous;
    const struct variable *in = &input->declaration, *out = &input->producer->declaration;
    uint64_t differing = in->qualifiers ^ out->qualifiers;
    const char *difference = NULL;
    if (is_per_patch(consumer, in) != is_per_patch(producer, out))
        difference = "`patch' qualifiers";
    else if (!varying_types_match(linker, input))
        difference = "types";
    else if (differing &
             (qualifiers_to_match(linker) | (auxiliaries_to_match(linker) & QUALIFIER_SAMPLE)))
        difference = "interpolation";
    else if (in->usage.used && out->layout.stream)
        difference = "streams";
    else if ((differing & QUALIFIER_INVARIANT) && !version_at_least(linker, 420, 300) &&
             !all_invariant(producer))
        difference = "invariance";
    if (difference)
        link_error(linker, "`%s' has different %s in the %s and %s shaders", input->name,
                   difference, stage_name(producer->kind), stage_name(consumer->kind));
    else if (differing & auxiliaries_to_match(linker))
        link_lenient(linker, LENIENCY_CENTROID_MISMATCH, input->name);
}

static uint64_t qualifiers_of(const struct linked_stage *stage, const char *name)
{
    const struct global *global = find_global(&stage->globals, name);
    return global ? global->declaration.qualifiers : 0;
}

static void check_fragment_builtins(struct linker *linker, const struct linked_stage *fragment)
{
    static const char colors[][2][24] = {
        {"gl_Color", "gl_FrontColor"},
        {"gl_Color", "gl_BackColor"},
        {"gl_SecondaryColor", "gl_FrontSecondaryColor"},
        {"gl_SecondaryColor", "gl_BackSecondaryColor"},
    };
    const struct linked_stage *producer = fragment->previous;
    for (size_t i = 0; i < ARRAY_SIZE(colors) && !version_at_least(linker, 440, 0); i++) {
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

/* Outputs that declare a location, by where they start. */
struct located {
    struct global *outputs[2][SHADER_MAX_VARYING_COMPONENTS]; /* of vertices, and of patches */
    uint64_t covered[2]; /* a bit for each location that they take */
};

/* NULL unless the variable declares a location. */
static struct global **located_slot(struct located *located, const struct linked_stage *stage,
                                    const struct variable *variable)
{
    uint64_t at = 4 * (uint64_t)variable->layout.location + variable->layout.component;
    bool has_slot = (variable->qualifiers & LAYOUT_LOCATION) && at < SHADER_MAX_VARYING_COMPONENTS;
    return has_slot ? &located->outputs[is_per_patch(stage, variable)][at] : NULL;
}

static struct global *find_named_output(struct linker *linker, const struct linked_stage *producer,
                                        const struct global *input)
{
    bool is_block = variable_is_block(&input->declaration);
    struct global *output =
        is_block ? find_block(linker, &producer->globals, STORAGE_OUTPUT, input->name)
                 : find_global(&producer->globals, input->name);
    bool fits = output && is_user_variable(output, STORAGE_OUTPUT) &&
                variable_is_block(&output->declaration) == is_block;
    return fits ? output : NULL;
}

static struct global *find_output(struct linker *linker, struct located *located,
                                  const struct linked_stage *consumer, const struct global *input)
{
    struct global **slot = located_slot(located, consumer, &input->declaration);
    struct global *named = find_named_output(linker, consumer->previous, input);
    if (!slot)
        return named;
    if (*slot || !named || (named->declaration.qualifiers & LAYOUT_LOCATION))
        return *slot;
    return named;
}

/* Whether to refuse an input that nothing feeds, unless only dead code reads it. */
static bool must_be_fed(const struct linker *linker, struct located *located,
                        const struct linked_stage *stage, const struct variable *input)
{
    bool starts_inside_output =
        located_slot(located, stage, input) &&
        (located->covered[is_per_patch(stage, input)] & BIT64(input->layout.location));
    return !version_at_least(linker, 130, 0) || variable_is_block(input) || starts_inside_output;
}

static struct located *locate_outputs(struct linker *linker, const struct linked_stage *stage)
{
    struct located *located = SCRATCH(linker->job, struct located, 1);
    FOR_EACH_GLOBAL (output, &stage->globals) {
        const struct variable *variable = &output->declaration;
        struct global **slot = located_slot(located, stage, variable);
        if (!slot || !is_user_variable(output, STORAGE_OUTPUT))
            continue;
        *slot = output;
        uint32_t count = type_location_count(type_per_vertex(variable));
        located->covered[is_per_patch(stage, variable)] |= (BIT64(MIN(count, 32)) - 1)
                                                           << variable->layout.location;
    }
    return located;
}

void match_stages(struct linker *linker, struct linked_stage *consumer)
{
    struct located *located = locate_outputs(linker, consumer->previous);
    unsigned spare = FIRST_SPARE_LOCATION;
    FOR_EACH_GLOBAL (input, &consumer->globals) {
        if (!is_user_variable(input, STORAGE_INPUT))
            continue;
        input->producer = find_output(linker, located, consumer, input);
        if (input->producer)
            check_pair(linker, consumer, input);
        /* GLSL 1.20, section 4.3.6, also wants the output to be written. */
        bool fed = input->producer && (version_at_least(linker, 130, 100) ||
                                       input->producer->declaration.usage.written);
        input->unfed = !fed && input->declaration.usage.used;
        if (input->unfed && must_be_fed(linker, located, consumer, &input->declaration)) {
            input->spare_location = spare;
            spare = MIN(spare + 1, LAST_SPARE_LOCATION);
        }
    }
    if (consumer->kind == IR_STAGE_FRAGMENT)
        check_fragment_builtins(linker, consumer);
}

static void gather_live_usage(struct job *job, const struct ir_program *ir, struct ir_usage *usage)
{
    struct ir_program *live = ir_optimize(ir_clone(ir));
    if (!live)
        job_out_of_memory(job);
    ir_gather_usage(live, usage);
    ir_free(live);
}

void check_unfed_inputs(struct linker *linker, const struct linked_stage *stage)
{
    struct ir_usage *usage = NULL;
    FOR_EACH_GLOBAL (input, &stage->globals) {
        unsigned spare = input->spare_location;
        if (spare && !usage) {
            usage = SCRATCH(linker->job, struct ir_usage, 1);
            gather_live_usage(linker->job, linker->job->programs[stage->kind], usage);
        }
        if (spare && (usage->inputs[spare / 4] & BIT(spare % 4)))
            link_error(linker, "the %s shader reads `%s', which %s the %s shader",
                       stage_name(stage->kind), input->name,
                       input->producer ? "is never written by" : "is not an output of",
                       stage_name(stage->previous->kind));
        else if (input->unfed)
            link_lenient(linker, LENIENCY_UNMATCHED_INPUT, input->name);
    }
}

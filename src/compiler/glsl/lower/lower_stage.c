/* Lowers a whole stage: its globals' initializers, main, and its outputs. */
#include "lower.h"

/* Constants come first, since another shader's initializer may read them. */
static void initialize_globals(struct lowering *l, bool constants)
{
    for (uint32_t i = 0; i < l->stage->units.count; i++) {
        l->unit = &l->stage->units.items[i];
        for (const struct variable *variable = l->unit->shader->globals; variable;
             variable = variable->next_global) {
            const struct expr *initializer = variable->initializer;
            struct global *global = l->unit->globals[variable->id];
            if (variable->storage != STORAGE_GLOBAL || !initializer ||
                (initializer->kind == EXPR_CONSTANT) != constants ||
                (constants && !global->declaration.usage.written))
                continue;
            const ir_value *value = lower_value(l, initializer);
            store_place(l, global_place(l, global), value);
        }
    }
}

void lower_stage(struct linker *linker, struct linked_stage *stage)
{
    struct job *job = linker->job;
    struct lowering l = {job, linker, stage};
    l.b = job->builder = ir_begin(stage->kind, stage_name(stage->kind));
    if (!l.b)
        job_out_of_memory(job);
    ir_current(l.b)->modes = stage->modes;
    for (uint32_t i = 0; i < stage->units.count && !l.discarded; i++) {
        if (stage->units.items[i].shader->discards)
            l.discarded = ir_variable(l.b, IR_TYPE_BOOL, 1);
    }

    initialize_globals(&l, true);
    initialize_globals(&l, false);
    lower_body(&l, stage->main);
    if (stage->kind != IR_STAGE_GEOMETRY)
        store_outputs(&l);

    job->builder = NULL;
    job->programs[stage->kind] = ir_finish(l.b);
    if (!job->programs[stage->kind])
        job_out_of_memory(job);
}

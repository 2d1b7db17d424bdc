/* Takes decoded operations through the steps of a launch. */
#include "engine.h"
#include "interp_ops.h"

size_t interp_scratch_size(const struct interp_code *code)
{
    return code->scratch_size;
}

enum interp_status interp_advance(struct interp_step *step, uint32_t pause_at)
{
    const struct interp_op *op = step->next;
    char *registers = step->registers;
    size_t size = step->lanes * sizeof(uint32_t);
    step->next = NULL;
    step->repeated = 0;
    step->pause_at = pause_at;
    while (op)
        op = op->run(op, registers, size, step);
    return step->abandoned ? INTERP_ABANDONED : step->next ? INTERP_PAUSED : INTERP_FINISHED;
}

void interp_begin(struct interp_step *step, const struct interp_code *code,
                  const struct launch *launch, void *scratch)
{
    *step = (struct interp_step){
        launch,       launch->first_lane, ENGINE_LANE_MULTIPLE, code->wide_stride,
        .code = code, .next = code->ops,  .registers = scratch};
    interp_advance(step, 0); /* through the hoisted operations */
    step->lanes = 0;
}

bool interp_next_step(struct interp_step *step, uint32_t most_lanes)
{
    step->first_lane += step->lanes;
    step->lanes =
        MIN(MIN(step->code->step_lanes, most_lanes), step->launch->end_lane - step->first_lane);
    step->next = step->code->ops + step->code->body;
    return step->lanes > 0;
}

bool interp_run(const struct interp_code *code, const struct launch *launch, void *scratch,
                uint32_t most_lanes)
{
    struct interp_step step;
    interp_begin(&step, code, launch, scratch);
    while (!step.abandoned && interp_next_step(&step, most_lanes))
        while (interp_advance(&step, INT32_MAX) == INTERP_PAUSED)
            continue;
    return !step.abandoned;
}

#include "compute.h"

#include "storage.h"
#include "u_clock.h"

enum {
    MAX_BATCH = 32,         /* launches that one worker takes at a time, */
    MAX_BATCH_LANES = 4096, /* unless that is more lanes than this */
    BATCHES_PER_THREAD = 16,
    MAX_ROUND = 1 << 20, /* of batches, since the pool counts in 32 bits */
    SHARED_SLACK = 64,   /* so that no two launches share a cache line */
};

struct dispatch {
    struct work_queue queue;
    struct scene *scene;
    struct kernel *kernel;
    struct compute_arguments arguments;
    uint32_t group_lanes, groups_in_launch;
    uint64_t launches_in_row, launch_count;
    uint32_t batch_size;
    uint64_t first_batch; /* of the round */
    bool takes_turns;
    size_t shared_size; /* of one launch */
    uint8_t *shared;    /* for each worker, that of all the launches that it has open */
    struct watch watch;
    _Alignas(64) _Atomic uint64_t turn;
};

static uint32_t open_launches(const struct dispatch *dispatch)
{
    return dispatch->takes_turns ? dispatch->batch_size : 1;
}

/* `place` is among the launches that this worker has open. */
static struct compute_arguments prepare_launch(const struct dispatch *dispatch, uint64_t launch,
                                               unsigned worker, uint32_t place)
{
    struct compute_arguments arguments = dispatch->arguments;
    const uint32_t *count = arguments.group_count;
    uint32_t row = launch / dispatch->launches_in_row;
    uint32_t x = launch % dispatch->launches_in_row * dispatch->groups_in_launch;
    memcpy(arguments.first_group, (uint32_t[]){x, row % count[1], row / count[1]},
           sizeof arguments.first_group);
    arguments.lane_count = MIN(dispatch->groups_in_launch, count[0] - x) * dispatch->group_lanes;
    if (dispatch->shared) {
        size_t offset = ((size_t)worker * open_launches(dispatch) + place) * dispatch->shared_size;
        arguments.bindings.memories.shared =
            memset(dispatch->shared + offset, 0, dispatch->shared_size);
    }
    return arguments;
}

static bool launch_freely(struct dispatch *dispatch, uint64_t first, uint32_t count,
                          unsigned worker)
{
    for (uint32_t i = 0; i < count; i++) {
        const struct compute_arguments arguments = prepare_launch(dispatch, first + i, worker, 0);
        if (!kernel_launch(dispatch->kernel, &arguments,
                           ALIGN_UP(arguments.lane_count, ENGINE_LANE_MULTIPLE),
                           &dispatch->scene->workers[worker].scratch))
            return false;
    }
    return true;
}

static bool launch_in_turn(struct dispatch *dispatch, uint64_t first, uint32_t count,
                           unsigned worker)
{
    struct compute_arguments arguments[MAX_BATCH];
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = prepare_launch(dispatch, first + i, worker, i);
    const struct launch_batch batch = {arguments, sizeof *arguments, count,
                                       ALIGN_UP(dispatch->group_lanes, ENGINE_LANE_MULTIPLE)};
    const struct launch_turn turn = {&dispatch->turn, first / dispatch->batch_size};
    return kernel_launch_in_turn(dispatch->kernel, &batch, &turn,
                                 &dispatch->scene->workers[worker].scratch);
}

static void run_batch(struct work_queue *queue, unsigned item, unsigned worker)
{
    struct dispatch *dispatch = CONTAINER_OF(queue, struct dispatch, queue);
    struct scene *scene = dispatch->scene;
    uint64_t start = scene->keeps_stats ? clock_ns() : 0;
    uint64_t first = (dispatch->first_batch + item) * dispatch->batch_size;
    uint32_t count = MIN(dispatch->batch_size, dispatch->launch_count - first);
    scene->workers[worker].scratch.watch = &dispatch->watch;
    if (!(dispatch->takes_turns ? launch_in_turn : launch_freely)(dispatch, first, count, worker) &&
        !watch_is_abandoned(&dispatch->watch))
        scene->lost_work = true;
    if (start)
        scene->workers[worker].counts.compute_ns += clock_ns() - start;
}

static void divide_work(struct dispatch *dispatch, const struct pipe_shader *shader)
{
    const uint32_t *count = dispatch->arguments.group_count;
    dispatch->group_lanes = compute_group_lanes(shader);
    dispatch->groups_in_launch = compute_groups_in_launch(shader);
    dispatch->launches_in_row = DIV_ROUND_UP(count[0], dispatch->groups_in_launch);
    dispatch->launch_count = dispatch->launches_in_row * count[1] * count[2];
    uint32_t most = MAX_BATCH_LANES / (dispatch->group_lanes * dispatch->groups_in_launch);
    uint64_t even = dispatch->launch_count / settings_get()->threads / BATCHES_PER_THREAD;
    dispatch->batch_size = CLAMP(even, 1, MIN(most, MAX_BATCH));
    dispatch->takes_turns = shader->order != ORDER_NONE;
    size_t shared_size = 4 * (size_t)shader->program->modes.compute.shared_words;
    dispatch->shared_size = ALIGN_UP(shared_size * dispatch->groups_in_launch, SHARED_SLACK);
}

static bool run_all(struct dispatch *dispatch)
{
    size_t size = dispatch->shared_size * open_launches(dispatch) * settings_get()->threads;
    if (size && !(dispatch->shared = aligned_alloc(SHARED_SLACK, size + SHARED_SLACK)))
        return false;
    uint64_t batches = DIV_ROUND_UP(dispatch->launch_count, dispatch->batch_size);
    for (; dispatch->first_batch < batches && !watch_is_abandoned(&dispatch->watch);
         dispatch->first_batch += MAX_ROUND)
        pool_finish(&dispatch->queue, MIN(batches - dispatch->first_batch, MAX_ROUND));
    free(dispatch->shared);
    return true;
}

static void count_invocations(const struct dispatch *dispatch, struct pipe_query *query)
{
    const uint32_t *count = dispatch->arguments.group_count;
    if (query)
        query->value += (uint64_t)count[0] * count[1] * count[2] * dispatch->group_lanes;
}

bool compute_dispatch(struct context *context, struct pipe_draw_state *state,
                      const uint32_t group_count[3])
{
    struct scene *scene = &context->scene;
    const struct pipe_shader *shader = state->shaders[IR_STAGE_COMPUTE];
    if (!group_count[0] || !group_count[1] || !group_count[2])
        return true;
    context_limit_memory(context);
    scene_flush(scene, "compute");
    struct dispatch dispatch = {{run_batch}, scene, .watch = {&scene->watchdog}};
    struct compute_key key;
    key.shader = shader->id;
    uint32_t dirty = DIRTY_EVERYTHING;
    bool ok = bind_stage(context, state, IR_STAGE_COMPUTE, &dirty) &&
              (dispatch.kernel =
                   pipeline_stage_kernel(context, state, IR_STAGE_COMPUTE, &key, key.samplers));
    if (ok) {
        dispatch.arguments.bindings = context->bindings[IR_STAGE_COMPUTE];
        memcpy(dispatch.arguments.group_count, group_count, sizeof dispatch.arguments.group_count);
        divide_work(&dispatch, shader);
        ok = run_all(&dispatch);
        count_invocations(&dispatch, state->queries[PIPE_QUERY_COMPUTE_INVOCATIONS]);
    }
    scene_flush(scene, "compute");
    return ok;
}

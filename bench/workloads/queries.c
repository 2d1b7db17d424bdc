/* Queries and fences, waited for at once or later. */
#include "workload.h"

static GLuint *queries;

static void setup_queries(void)
{
    setup_plain_quads();
    queries = allocate(sizeof *queries * count);
    glGenQueries(count, queries);
}

static void count_samples(int frame, int i)
{
    glBeginQuery(GL_SAMPLES_PASSED, queries[i]);
    glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 3 * i), 6 * (i % 3));
    glEndQuery(GL_SAMPLES_PASSED);
}

static GLuint result_of(int i)
{
    GLuint result;
    glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT, &result);
    return result;
}

static void read_later(int frame)
{
    for (int i = 0; i < count; i++)
        count_samples(frame, i);
    for (int i = 0; i < count; i++)
        record_number(result_of(i));
}

static void poll_at_once(int frame)
{
    for (int i = 0; i < count; i++) {
        count_samples(frame, i);
        for (GLuint ready = 0; !ready;)
            glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT_AVAILABLE, &ready);
        record_number(result_of(i));
    }
}

static void draw_if_visible(int frame)
{
    for (int i = 0; i < count; i++) {
        count_samples(frame, i);
        glBeginConditionalRender(queries[i], GL_QUERY_WAIT);
        draw_cell(cell_of(frame, 3 * i + 2));
        glEndConditionalRender();
    }
}

static void time_draws(int frame)
{
    for (int i = 0; i < count; i++) {
        glBeginQuery(GL_TIME_ELAPSED, queries[i]);
        glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 10 * i), 6 * 10);
        glEndQuery(GL_TIME_ELAPSED);
    }
    for (int i = 0; i < count; i++)
        result_of(i);
}

/* Waits for the fence of a few draws ago, as the user of a ring buffer does. */
static void fence_draws(int frame)
{
    enum { LAG = 3 };
    GLsync fences[LAG];
    for (int i = 0; i < count + LAG; i++) {
        if (i >= LAG) {
            if (glClientWaitSync(fences[i % LAG], GL_SYNC_FLUSH_COMMANDS_BIT, UINT32_MAX) ==
                GL_WAIT_FAILED)
                fail("a wait failed");
            glDeleteSync(fences[i % LAG]);
        }
        if (i < count) {
            glDrawArrays(GL_TRIANGLES, 6 * cell_of(frame, 10 * i), 6 * 10);
            fences[i % LAG] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        }
    }
}

const struct pattern query_patterns[] = {
    {"query/occlusion", setup_queries, read_later, .count = 200},
    {"query/poll", setup_queries, poll_at_once, .count = 50},
    {"query/conditional", setup_queries, draw_if_visible, .count = 50},
    {"query/timers", setup_queries, time_draws, .count = 50},
    {"query/fences", setup_plain_quads, fence_draws, .count = 100},
    {0},
};

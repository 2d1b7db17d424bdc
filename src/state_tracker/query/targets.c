#include "query/targets.h"

struct query_target {
    GLenum name;
    uint8_t slot;
    bool by_stream;
    uint8_t gl, es; /* the versions that have it; 0 for none */
    uint16_t extensions[3];
};

#define BOOLEAN_OCCLUSION(target, version, extension)          \
    {                                                          \
        target, PIPE_QUERY_SAMPLES_PASSED, false, version, 30, \
        {                                                      \
            extension, ST_EXT_occlusion_query_boolean          \
        }                                                      \
    }
#define OVERFLOW .gl = 46, .extensions = {ST_ARB_transform_feedback_overflow_query}
#define STATISTIC .gl = 46, .extensions = {ST_ARB_pipeline_statistics_query}

static const struct query_target targets[] = {
    {GL_SAMPLES_PASSED, PIPE_QUERY_SAMPLES_PASSED, .gl = 10},
    BOOLEAN_OCCLUSION(GL_ANY_SAMPLES_PASSED, 33, ST_ARB_occlusion_query2),
    BOOLEAN_OCCLUSION(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, 43, ST_ARB_ES3_compatibility),
    {GL_TIME_ELAPSED, ST_QUERY_TIME_ELAPSED, .extensions = {ST_EXT_timer_query}},
    {GL_PRIMITIVES_GENERATED,
     PIPE_QUERY_PRIMITIVES_GENERATED,
     true,
     30,
     32,
     {ST_EXT_transform_feedback, ST_OES_geometry_shader, ST_EXT_geometry_shader}},
    {GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
     PIPE_QUERY_PRIMITIVES_WRITTEN,
     true,
     30,
     30,
     {ST_EXT_transform_feedback}},
    {GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, PIPE_QUERY_PRIMITIVES_UNWRITTEN, true, OVERFLOW},
    {GL_TRANSFORM_FEEDBACK_OVERFLOW, PIPE_QUERY_ALL_UNWRITTEN, OVERFLOW},
    {GL_VERTICES_SUBMITTED, PIPE_QUERY_VERTICES_SUBMITTED, STATISTIC},
    {GL_PRIMITIVES_SUBMITTED, PIPE_QUERY_PRIMITIVES_SUBMITTED, STATISTIC},
    {GL_VERTEX_SHADER_INVOCATIONS, PIPE_QUERY_VERTEX_INVOCATIONS, STATISTIC},
    {GL_TESS_CONTROL_SHADER_PATCHES, PIPE_QUERY_CONTROL_PATCHES, STATISTIC},
    {GL_TESS_EVALUATION_SHADER_INVOCATIONS, PIPE_QUERY_EVALUATIONS, STATISTIC},
    {GL_GEOMETRY_SHADER_INVOCATIONS, PIPE_QUERY_GEOMETRY_INVOCATIONS, STATISTIC},
    {GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED, PIPE_QUERY_GEOMETRY_PRIMITIVES, STATISTIC},
    {GL_CLIPPING_INPUT_PRIMITIVES, PIPE_QUERY_CLIPPER_INPUT, STATISTIC},
    {GL_CLIPPING_OUTPUT_PRIMITIVES, PIPE_QUERY_CLIPPER_OUTPUT, STATISTIC},
    {GL_FRAGMENT_SHADER_INVOCATIONS, PIPE_QUERY_FRAGMENT_INVOCATIONS, STATISTIC},
    {GL_COMPUTE_SHADER_INVOCATIONS, PIPE_QUERY_COMPUTE_INVOCATIONS, STATISTIC},
};

static bool is_offered(const struct st_context *ctx, const struct query_target *target)
{
    bool offered = st_version_at_least(ctx, target->gl, target->es);
    for (size_t i = 0; i < ARRAY_SIZE(target->extensions); i++)
        offered |= ctx->extensions[target->extensions[i]];
    return offered;
}

bool query_check_index(struct st_context *ctx, GLenum target, GLuint index, unsigned count)
{
    if (index >= count)
        st_error(ctx, GL_INVALID_VALUE, "index %u of %s is not below %u", index,
                 st_enum_name(target), count);
    return index < count;
}

int query_find_slot(struct st_context *ctx, GLenum target, GLuint index)
{
    for (const struct query_target *row = targets; row < targets + ARRAY_SIZE(targets); row++) {
        if (row->name != target || !is_offered(ctx, row))
            continue;
        unsigned count = row->by_stream ? PIPE_MAX_VERTEX_STREAMS : 1;
        return query_check_index(ctx, target, index, count) ? row->slot + (int)index : -1;
    }
    st_error_enum(ctx, "query target", target);
    return -1;
}

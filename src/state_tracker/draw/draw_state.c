/* The rows of the state table for the raster position, selection and feedback. */
#include "core/state_table.h"
#include "draw/variant.h"

#define RASTER .legacy = true, .attrib = GL_CURRENT_BIT

static const struct st_state rows[] = {
    ST_VALUE(GL_CURRENT_RASTER_POSITION, FLOAT, draw.raster.window, RASTER,
             .initial = {0, 0, 0, 1}),
    ST_VALUE(GL_CURRENT_RASTER_POSITION_VALID, BOOL, draw.raster.valid, RASTER, .initial = {1}),
    ST_VALUE(GL_CURRENT_RASTER_DISTANCE, FLOAT, draw.raster.distance, RASTER),
    ST_VALUE(GL_CURRENT_RASTER_COLOR, NORMALIZED, draw.raster.color, RASTER,
             .initial = {1, 1, 1, 1}),
    ST_VALUE(GL_CURRENT_RASTER_SECONDARY_COLOR, NORMALIZED, draw.raster.secondary_color, RASTER,
             .initial = {0, 0, 0, 1}),
    ST_VALUE(GL_CURRENT_RASTER_INDEX, FLOAT, draw.raster.index, RASTER, .initial = {1}),
    ST_VALUE(GL_CURRENT_RASTER_TEXTURE_COORDS, FLOAT, draw.raster.texcoords[0], RASTER,
             ST_ARRAY(draw.raster.texcoords), .flags = ST_STATE_PER_UNIT, .initial = {0, 0, 0, 1}),

    ST_VALUE(GL_RENDER_MODE, ENUM, draw.render_mode, .legacy = true, .initial = {GL_RENDER}),
    ST_VALUE(GL_SELECTION_BUFFER_POINTER, POINTER, draw.selection.buffer, .legacy = true),
    ST_VALUE(GL_SELECTION_BUFFER_SIZE, INT, draw.selection.size, .legacy = true),
    ST_VALUE(GL_NAME_STACK_DEPTH, INT, draw.selection.depth, .legacy = true),
    ST_CONSTANT(GL_MAX_NAME_STACK_DEPTH, ST_MAX_NAME_STACK_DEPTH, .legacy = true),
    ST_VALUE(GL_FEEDBACK_BUFFER_POINTER, POINTER, draw.feedback.buffer, .legacy = true),
    ST_VALUE(GL_FEEDBACK_BUFFER_SIZE, INT, draw.feedback.size, .legacy = true),
    ST_VALUE(GL_FEEDBACK_BUFFER_TYPE, ENUM, draw.feedback.type, .legacy = true, .initial = {GL_2D}),
};

static void destroy(struct st_context *ctx)
{
    struct st_draw_state *draw = &ctx->draw;
    variants_destroy(ctx);
    for (unsigned stage = 0; stage < PIPE_RESOURCE_STAGES; stage++)
        ARRAY_FREE(&draw->stages[stage].constants);
    for (unsigned key = 0; key < ST_PRIMITIVE_KEY_COUNT; key++)
        if (draw->primitive_shaders[key])
            ctx->screen->delete_shader(draw->primitive_shaders[key]);
}

const struct st_subject st_draw_subject = {ST_ROWS(rows), .destroy = destroy};

#include "vertex/attribs.h"

void vertex_layout_arrange(struct st_vertex_layout *layout)
{
    unsigned count = 0, offset = 0;
    layout->attribs |= BIT(SHADER_INPUT_POSITION);
    FOR_EACH_BIT (attrib, layout->attribs) {
        layout->members[count].attrib = attrib;
        layout->members[count++].offset = offset;
        offset += 4 * layout->sizes[attrib];
    }
    layout->count = count;
    layout->stride = offset;
}

bool vertex_range_extend(struct pipe_draw_range *range, const struct pipe_draw_range *next)
{
    unsigned topology = range->topology;
    bool whole = topology == PIPE_POINTS || (topology == PIPE_LINES && range->count % 2 == 0) ||
                 (topology == PIPE_TRIANGLES && range->count % 3 == 0) ||
                 (topology == PIPE_QUADS && range->count % 4 == 0);
    if (!whole || next->topology != topology)
        return false;
    range->count += next->count;
    return true;
}

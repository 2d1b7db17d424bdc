/* Adds user clip planes, colour clamping and edge flags to the last stage before the rasterizer. */
#include "draw/variant.h"

struct wrapper {
    struct shader_writer *writer;
    const struct legacy_vertex_key *key;
    unsigned clip_planes;
    unsigned clip_slot;   /* the output that the planes apply to */
    ir_value clip_vertex; /* a variable that holds it */
};

static void write_clip_distances(const struct wrapper *wrapper)
{
    struct ir_builder *b = wrapper->writer->b;
    FOR_EACH_BIT (i, wrapper->clip_planes) {
        struct ir_vec4 plane = load_state(wrapper->writer, SHADER_STATE_CLIP_PLANE, i, 0), vertex;
        for (unsigned component = 0; component < 4; component++)
            vertex.v[component] = ir_load_var(b, wrapper->clip_vertex, ir_int(b, component));
        ir_store_output(b, IR_SLOT_CLIP_DISTANCE0 + i / 4, i % 4, ir_fdot(b, plane.v, vertex.v, 4));
    }
}

static bool rewrite(void *data, struct ir_builder *b, const struct ir_instr *instr,
                    const ir_value *sources, ir_value results[4])
{
    const struct wrapper *wrapper = data;
    if (instr->op == IR_OP_EMIT_VERTEX)
        write_clip_distances(wrapper);
    if (instr->op != IR_OP_STORE_OUTPUT)
        return false;
    unsigned slot = instr->imm[0] / 4, component = instr->imm[0] % 4;
    if (wrapper->clip_planes && slot == wrapper->clip_slot)
        ir_store_var(b, wrapper->clip_vertex, ir_int(b, component), sources[0]);
    if (!wrapper->key->clamp_colors || slot < SHADER_SLOT_COLOR ||
        slot > SHADER_SLOT_BACK_SECONDARY_COLOR)
        return false;
    ir_store_output(b, slot, component, ir_fsaturate(b, sources[0]));
    return true;
}

void legacy_wrap_vertex_stage(struct shader_writer *writer, const struct ir_program *shader,
                              const struct legacy_vertex_key *key)
{
    struct ir_builder *b = writer->b;
    struct wrapper wrapper = {writer, key};
    struct ir_usage usage;
    ir_gather_usage(shader, &usage);
    unsigned clipping = ~shader->modes.vertex.cull_distances;
    unsigned written = usage.outputs[IR_SLOT_CLIP_DISTANCE0] | usage.outputs[IR_SLOT_CLIP_DISTANCE1]
                                                                   << 4;
    if (key->clip_planes && !(written & clipping)) {
        /* Without gl_ClipVertex, the position stands in for it (section 7.1 of GLSL 1.30). */
        wrapper.clip_planes = key->clip_planes & clipping;
        wrapper.clip_slot =
            usage.outputs[SHADER_SLOT_CLIP_VERTEX] ? SHADER_SLOT_CLIP_VERTEX : IR_SLOT_POSITION;
        wrapper.clip_vertex = ir_variable(b, IR_TYPE_WORD, 4);
    }
    ir_inline(b, shader, rewrite, &wrapper);
    if (shader->stage != IR_STAGE_GEOMETRY)
        write_clip_distances(&wrapper);
    if (key->edge_flag)
        ir_store_output(b, IR_SLOT_MISC, IR_MISC_EDGE_FLAG,
                        ir_load_input(b, SHADER_INPUT_EDGE_FLAG, 0, 0));
}

/* Prints programs for people. Constants appear where they are used, and values are numbered in
 * the order printed, so that two programs with the same code print the same. */
#include "ir_op_info.h"

#include <inttypes.h>
#include <stdlib.h>

struct printer {
    const struct ir_program *program;
    FILE *file;
    uint32_t *numbers; /* NULL if memory ran out: values then go by their index */
    uint32_t next_number;
};

static const char *const stage_names[] = {"vertex",   "tess_control", "tess_evaluation", "geometry",
                                          "fragment", "compute",      "primitive",       "kernel"};
static const char *const type_names[] = {"void", "bool", "word", "long", "pointer"};
static const char *const rate_names[] = {"uniform", "quad", "lane"};
static const char *const interpolation_names[] = {"", " flat", " noperspective", " color"};
static const char *const system_names[IR_SYSTEM_COUNT] = {
    "vertex_id", "instance_id", "primitive_id", "signed_area",   "frag_x",
    "frag_y",    "frag_z",      "frag_w",       "front_facing",  "point_s",
    "point_t",   "coverage",    "sample_id",    "sample_count",  "sample_mask",
    "helper",    "layer",       "viewport",     "invocation_id", "patch_vertices",
    "tess_u",    "tess_v",      "tess_w",       "local_index",   "local_x",
    "local_y",   "local_z",     "group_x",      "group_y",       "group_z",
    "groups_x",  "groups_y",    "groups_z",     "base_vertex",   "base_instance",
    "draw_id",   "passed_mask"};
static const char *const atomic_names[IR_ATOMIC_COUNT] = {
    "add",  "imin", "imax", "umin", "umax", "and", "or", "xor", "exchange", "compare_exchange",
    "fadd", "fmin", "fmax"};
static const char *const texture_op_names[] = {"sample", "sample_lod", "sample_grad", "fetch",
                                               "size",   "gather",     "query_lod"};
static const char *const target_names[IR_TARGET_COUNT] = {
    "1d",       "2d",         "3d",     "cube",  "rect",       "1d_array",
    "2d_array", "cube_array", "buffer", "2d_ms", "2d_ms_array"};
static const char *const texture_source_names[IR_TEXTURE_SOURCE_COUNT] = {
    "s",     "t",     "r",     "q",     "lod",      "reference", "ddx.s",    "ddx.t",
    "ddx.r", "ddy.s", "ddy.t", "ddy.r", "offset.s", "offset.t",  "offset.r", "index"};

#define NAME_IN(names, index) ((index) < ARRAY_SIZE(names) && names[index] ? names[index] : "?")

static void print_long(FILE *file, uint64_t bits)
{
    uint32_t exponent = bits >> 52 & 0x7ff;
    if (exponent > 1023 - 64 && exponent < 1023 + 64)
        fprintf(file, "%.17glf", double_from_bits(bits));
    else
        fprintf(file, "0x%" PRIx64 "l", bits);
}

/* Words have no type, so this guesses from the magnitude whether one is a float. */
static void print_constant(FILE *file, const struct ir_instr *instr)
{
    uint32_t bits = (uint32_t)instr->bits, exponent = bits >> 23 & 0xff;
    if (instr->type == IR_TYPE_BOOL)
        fputs(bits ? "true" : "false", file);
    else if (instr->type == IR_TYPE_LONG)
        print_long(file, instr->bits);
    else if (bits + 0x10000 <= 0x20000)
        fprintf(file, "%d", (int32_t)bits);
    else if (exponent > 127 - 32 && exponent < 127 + 32)
        fprintf(file, "%.9gf", float_from_bits(bits));
    else
        fprintf(file, "0x%x", bits);
}

static void print_value(const struct printer *p, ir_value value)
{
    if (value >= p->program->instr_count)
        fputs("?", p->file);
    else if (p->program->instrs[value].op == IR_OP_CONSTANT)
        print_constant(p->file, &p->program->instrs[value]);
    else
        fprintf(p->file, "%%%u", p->numbers ? p->numbers[value] : value);
}

static void print_slot(const struct printer *p, uint32_t index, bool output)
{
    static const char *const varyings[] = {"position", "clip_distance0", "clip_distance1", "misc",
                                           "viewport"};
    static const char *const primitive[] = {"keep", "front_facing"};
    enum ir_stage stage = p->program->stage;
    unsigned slot = index / 4;
    if (stage == IR_STAGE_PRIMITIVE)
        fprintf(p->file, " %s", NAME_IN(primitive, slot));
    else if (stage == IR_STAGE_VERTEX && !output)
        fprintf(p->file, " element%u", slot);
    else if (stage == IR_STAGE_FRAGMENT && output && slot == IR_SLOT_DEPTH_STENCIL)
        fputs(" depth_stencil", p->file);
    else if (stage == IR_STAGE_FRAGMENT && output)
        fprintf(p->file, " color%u", slot);
    else if (slot < IR_SLOT_VARYING0)
        fprintf(p->file, " %s", NAME_IN(varyings, slot));
    else
        fprintf(p->file, " varying%u", slot - IR_SLOT_VARYING0);
    fprintf(p->file, ".%c", "xyzw"[index % 4]);
}

static void print_immediates(const struct printer *p, const struct ir_instr *instr)
{
    switch (instr->op) {
    case IR_OP_VARIABLE:
        fprintf(p->file, " %s[%u]", NAME_IN(type_names, instr->variable.type),
                instr->variable.length);
        break;
    case IR_OP_LOAD_INPUT:
    case IR_OP_INTERPOLATE_AT:
    case IR_OP_STORE_OUTPUT:
        print_slot(p, instr->varying.location, instr->op == IR_OP_STORE_OUTPUT);
        fprintf(p->file, "%s%s%s", interpolation_names[instr->varying.interpolation & 3],
                instr->varying.interpolation & IR_INTERPOLATE_CENTROID ? " centroid" : "",
                instr->varying.interpolation & IR_INTERPOLATE_SAMPLE ? " sample" : "");
        break;
    case IR_OP_LOAD_SYSTEM:
        fprintf(p->file, " %s", NAME_IN(system_names, instr->number));
        break;
    case IR_OP_TEXTURE:
        fprintf(p->file, " %s %s unit%u", NAME_IN(texture_op_names, instr->texture.op),
                NAME_IN(target_names, instr->texture.target), instr->texture.unit);
        break;
    case IR_OP_LOAD_MEMORY ... IR_OP_MEMORY_SIZE:
        if (instr->op == IR_OP_MEMORY_ATOMIC)
            fprintf(p->file, " %s", NAME_IN(atomic_names, instr->memory.atomic));
        if (instr->memory.unit == IR_MEMORY_SHARED)
            fputs(" shared", p->file);
        else
            fprintf(p->file, " storage%u", instr->memory.unit);
        break;
    case IR_OP_LOAD_IMAGE ... IR_OP_IMAGE_SIZE:
        if (instr->op == IR_OP_IMAGE_ATOMIC)
            fprintf(p->file, " %s", NAME_IN(atomic_names, instr->image.atomic));
        fprintf(p->file, " %s image%u", NAME_IN(target_names, instr->image.target),
                instr->image.unit);
        break;
    case IR_OP_SHUFFLE_BYTES:
    case IR_OP_QUAD_SWIZZLE:
        fprintf(p->file, " [0x%x]", instr->pattern);
        break;
    default:
        for (unsigned i = 0; i < ir_op_infos[instr->op].immediate_count; i++)
            fprintf(p->file, " [%d]", (int32_t)instr->imm[i]);
    }
}

static void print_instr(struct printer *p, ir_value value, bool with_rate)
{
    const struct ir_instr *instr = &p->program->instrs[value];
    bool is_label = instr->op == IR_OP_LOOP || instr->op == IR_OP_BLOCK;
    bool is_data = instr->type != IR_TYPE_VOID || instr->op == IR_OP_VARIABLE;
    if (is_data || is_label) {
        if (p->numbers)
            p->numbers[value] = ++p->next_number;
        print_value(p, value);
        fputs(" = ", p->file);
    }
    if (is_data && with_rate && instr->rate != IR_RATE_LANE)
        fprintf(p->file, "%s ", NAME_IN(rate_names, instr->rate));
    fputs(ir_op_name(instr->op), p->file);
    print_immediates(p, instr);
    const char *separator = " ";
    for (unsigned n = 0; n < instr->source_count; n++) {
        ir_value source = ir_sources(p->program, instr)[n];
        if (!source)
            continue;
        fputs(separator, p->file);
        if (instr->op == IR_OP_TEXTURE)
            fprintf(p->file, "%s=", NAME_IN(texture_source_names, n));
        print_value(p, source);
        separator = ", ";
    }
    fputc('\n', p->file);
}

void ir_print(const struct ir_program *program, FILE *file)
{
    struct printer p = {program, file, calloc(program->instr_count, sizeof *p.numbers)};
    bool has_rates = false;
    for (ir_value i = 1; i < program->instr_count; i++)
        has_rates |= program->instrs[i].rate != IR_RATE_UNIFORM;

    flockfile(file);
    fprintf(file, "%s \"%s\"\n", NAME_IN(stage_names, (size_t)program->stage), program->name);
    int depth = 1;
    for (ir_value i = 1; i < program->instr_count; i++) {
        enum ir_op op = program->instrs[i].op;
        if (op <= IR_OP_CONSTANT || op >= IR_OP_COUNT)
            continue;
        depth -= op == IR_OP_ELSE || op == IR_OP_END;
        fprintf(file, "%*s", 2 * depth, "");
        print_instr(&p, i, has_rates);
        depth += op == IR_OP_ELSE || ir_op_opens_construct(op);
    }
    funlockfile(file);
    free(p.numbers);
}

#include "ir_op_info.h"

#define OP(NAME, name, sources, immediates, type, flags) \
    [IR_OP_##NAME] = {#name, sources, sizeof(sources) - 1, immediates, IR_TYPE_##type, flags}

#define SOURCES_WORD1 "W"
#define SOURCES_WORD2 "WW"
#define SOURCES_WORD3 "WWW"
#define SOURCES_LONG1 "D"
#define SOURCES_LONG2 "DD"
#define SOURCES_LONG3 "DDD"
#define SOURCES_BOOL1 "B"
#define SOURCES_BOOL2 "BB"
#define ALU(name, NAME, count, source_type, type) \
    OP(NAME, name, SOURCES_##source_type##count, 0, type, IR_FLAG_PURE),

enum {
    STAGE_VALUE = IR_FLAG_STAGE | IR_FLAG_PURE,
    STAGE_EFFECT = IR_FLAG_STAGE | IR_FLAG_EFFECT,
    STAGE_READ = IR_FLAG_STAGE | IR_FLAG_ORDERED,
    STAGE_WRITE = STAGE_READ | IR_FLAG_EFFECT,
    KERNEL_VALUE = IR_FLAG_KERNEL | IR_FLAG_PURE,
    CALL_STEP = IR_FLAG_KERNEL | IR_FLAG_ORDERED,
    ACCESS = IR_FLAG_KERNEL | IR_FLAG_ADDRESS,
    CONSTANT_LOAD = ACCESS | IR_FLAG_PURE,
    STORE = ACCESS | IR_FLAG_EFFECT,
};

const struct ir_op_info ir_op_infos[IR_OP_COUNT] = {
    OP(NOP, nop, "", 0, VOID, 0),
    OP(CONSTANT, constant, "", 1, VOID, IR_FLAG_PURE),
    OP(SELECT, select, "BAA", 0, VOID, IR_FLAG_PURE),
    OP(SHUFFLE_BYTES, shuffle_bytes, "W", 1, WORD, IR_FLAG_PURE),
    OP(QUAD_SWIZZLE, quad_swizzle, "W", 1, WORD, IR_FLAG_PURE),
    OP(QUAD_PERMUTE, quad_permute, "WW", 0, WORD, IR_FLAG_PURE),
    OP(RESULT, result, "W", 1, WORD, IR_FLAG_PURE),
    OP(VARIABLE, variable, "", 2, VOID, 0),
    OP(LOAD_VAR, load_var, "VW", 0, VOID, 0),
    OP(STORE_VAR, store_var, "VWAb", 0, VOID, IR_FLAG_MASKED),
    OP(IF, if, "B", 0, VOID, 0),
    OP(ELSE, else, "", 0, VOID, 0),
    OP(LOOP, loop, "", 0, VOID, 0),
    OP(BLOCK, block, "", 0, VOID, 0),
    OP(END, end, "", 0, VOID, 0),
    OP(BREAK, break, "LB", 0, VOID, 0),
    OP(LOAD_INPUT, load_input, "w", 2, WORD, STAGE_VALUE),
    OP(LOAD_SYSTEM, load_system, "", 1, WORD, STAGE_VALUE),
    OP(STORE_OUTPUT, store_output, "W", 1, VOID, STAGE_EFFECT),
    OP(LOAD_BUFFER, load_buffer, "W", 1, WORD, STAGE_VALUE),
    OP(TEXTURE, texture, "wwwwwwwwwwwwwwww", 0, WORD, STAGE_VALUE),
    OP(DISCARD, discard, "B", 0, VOID, STAGE_EFFECT),
    OP(EMIT_VERTEX, emit_vertex, "", 1, VOID, STAGE_EFFECT),
    OP(END_PRIMITIVE, end_primitive, "", 1, VOID, STAGE_EFFECT),
    OP(INTERPOLATE_AT, interpolate_at, "WW", 2, WORD, STAGE_VALUE),
    OP(SAMPLE_POSITION, sample_position, "W", 1, WORD, STAGE_VALUE),
    OP(LOAD_PATCH, load_patch, "w", 1, WORD, STAGE_READ),
    OP(STORE_PATCH, store_patch, "wW", 1, VOID, STAGE_WRITE),
    OP(LOAD_MEMORY, load_memory, "W", 0, WORD, STAGE_READ),
    OP(STORE_MEMORY, store_memory, "WW", 0, VOID, STAGE_WRITE),
    OP(MEMORY_ATOMIC, memory_atomic, "WWw", 0, WORD, STAGE_WRITE),
    OP(MEMORY_SIZE, memory_size, "", 0, WORD, STAGE_VALUE),
    OP(LOAD_IMAGE, load_image, "Wwww", 0, WORD, STAGE_READ),
    OP(STORE_IMAGE, store_image, "WwwwWWWW", 0, VOID, STAGE_WRITE),
    OP(IMAGE_ATOMIC, image_atomic, "WwwwWw", 0, WORD, STAGE_WRITE),
    OP(IMAGE_SIZE, image_size, "", 0, WORD, STAGE_VALUE),
    OP(BARRIER, barrier, "", 0, VOID, IR_FLAG_ORDERED | IR_FLAG_EFFECT),
    OP(ARGUMENTS, arguments, "", 0, POINTER, KERNEL_VALUE),
    OP(LANE_INDEX, lane_index, "", 0, WORD, KERNEL_VALUE),
    OP(QUAD_INDEX, quad_index, "", 0, WORD, KERNEL_VALUE),
    OP(ANY, any, "B", 0, BOOL, KERNEL_VALUE),
    OP(LOOP_BUDGET, loop_budget, "", 0, WORD, KERNEL_VALUE),
    OP(ABANDON, abandon, "B", 0, VOID, IR_FLAG_KERNEL | IR_FLAG_EFFECT),
    OP(PASS, pass, "W", 1, VOID, CALL_STEP | IR_FLAG_EFFECT),
    OP(CALL, call, "P", 1, VOID, CALL_STEP | IR_FLAG_EFFECT),
    OP(TAKE, take, "", 1, WORD, CALL_STEP),
    OP(POINTER_ADD, pointer_add, "PW", 0, POINTER, KERNEL_VALUE),
    OP(LOAD, load, "P", 1, WORD, CONSTANT_LOAD),
    OP(LOAD_POINTER, load_pointer, "P", 1, POINTER, CONSTANT_LOAD),
    OP(LOAD_QUAD, load_quad, "P", 1, WORD, ACCESS),
    OP(STORE_QUAD, store_quad, "PWB", 1, VOID, STORE | IR_FLAG_MASKED),
    OP(LOAD_LANES, load_lanes, "P", 1, WORD, ACCESS),
    OP(STORE_LANES, store_lanes, "PWB", 1, VOID, STORE | IR_FLAG_MASKED),
    OP(LOOKUP, lookup, "PW", 1, WORD, CONSTANT_LOAD),
    OP(GATHER, gather, "PW", 2, WORD, CONSTANT_LOAD),
    OP(SCATTER, scatter, "PWWB", 1, VOID, STORE | IR_FLAG_MASKED),
    OP(STORE_ROW, store_row, "PWWWW", 2, VOID, STORE),
    OP(READ_CONSTANT, read_constant, "PW", 1, WORD, CONSTANT_LOAD),
    OP(READ, read, "PWB", 2, WORD, ACCESS | IR_FLAG_ORDERED | IR_FLAG_MASKED),
    OP(WRITE, write, "PWWB", 2, VOID, STORE | IR_FLAG_ORDERED | IR_FLAG_MASKED),
    OP(ATOMIC, atomic, "WWw", 1, WORD, IR_FLAG_KERNEL | IR_FLAG_ORDERED | IR_FLAG_EFFECT),
    IR_ALU_OPS(ALU)};

const char *ir_op_name(enum ir_op op)
{
    return ir_op_infos[op].name;
}

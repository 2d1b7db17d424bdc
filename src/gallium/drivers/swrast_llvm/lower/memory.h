/* Lowers a shader's operations on storage buffers, shared memory and images.
 *
 * Every access is checked against its binding, and writes are masked by stage.real. Memory that the
 * shader cannot change is read with pure loads, which can be merged and hoisted. */
#pragma once

#include "stage.h"

/* One of a stage's memories. */
struct memory {
    ir_value data, size;
    ir_value start; /* added to offsets once they are checked */
    uint8_t index;  /* in launch_memories.table */
    bool shared, constant;
};

struct memory bound_memory(struct stage *stage, unsigned index, bool written);
/* `offset` is valid where `inside` holds; the other lanes read 0, and write nothing. */
ir_value memory_read(struct stage *stage, const struct memory *memory, ir_value offset,
                     ir_value inside, bool coherent);
void memory_write(struct stage *stage, const struct memory *memory, ir_value offset,
                  ir_value inside, bool coherent, ir_value word, unsigned bytes);
/* `operands` are the word and the comparand. */
ir_value memory_atomic(struct stage *stage, const struct memory *memory, ir_value offset,
                       ir_value inside, enum ir_atomic kind, const ir_value operands[2]);

void lower_memory_op(struct stage *stage, const struct ir_instr *instr, const ir_value *sources,
                     ir_value results[4]);
void lower_image_op(struct stage *stage, const struct ir_instr *instr, const ir_value *sources,
                    ir_value results[4]);

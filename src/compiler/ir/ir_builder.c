/* The core of the builder: storage, reuse of equal values, and ir_emit, which every instruction
 * passes through. Unreachable code emits nothing, and its values are zeros. */
#include "ir_builder_private.h"

#include "u_hash.h"

enum { INITIAL_CAPACITY = 256, MAX_CAPACITY = 1 << 24 };

static bool is_reusable(enum ir_op op)
{
    return ir_op_has(op, IR_FLAG_PURE) || op == IR_OP_LOAD_QUAD || op == IR_OP_LOAD_LANES;
}

/* The table slot that holds an equal instruction, or else the empty one where it belongs. */
static ir_value *find_slot(struct ir_builder *b, const struct ir_instr *instr,
                           const ir_value *sources)
{
    uint64_t key = instr->bits + (instr->bits >> 40) + ((uint64_t)instr->type << 24);
    for (unsigned i = 0; i < instr->source_count; i++)
        key = key * 0x1000193 + ((uint64_t)sources[i] << 8);
    size_t mask = 2 * b->instr_capacity - 1;
    for (size_t slot = hash_mix(key, instr->op) & mask;; slot = (slot + 1) & mask) {
        if (!b->table[slot])
            return &b->table[slot];
        const struct ir_instr *other = &b->program.instrs[b->table[slot]];
        if (other->op != instr->op || other->type != instr->type || other->bits != instr->bits)
            continue;
        const ir_value *other_sources = ir_sources(&b->program, other);
        unsigned equal = 0;
        while (equal < instr->source_count && sources[equal] == other_sources[equal])
            equal++;
        if (equal == instr->source_count)
            return &b->table[slot];
    }
}

static bool grow(struct ir_builder *b, size_t capacity)
{
    if (capacity > MAX_CAPACITY)
        return false;
    struct ir_instr *instrs = reallocarray(b->program.instrs, capacity, sizeof *instrs);
    if (!instrs)
        return false;
    b->program.instrs = instrs;
    struct value_state *values = reallocarray(b->values, capacity, sizeof *values);
    if (!values)
        return false;
    b->values = values;
    ir_value *table = calloc(2 * capacity, sizeof *table);
    if (!table)
        return false;
    free(b->table);
    b->table = table;
    b->instr_capacity = capacity;
    for (ir_value i = 1; i < b->program.instr_count; i++) {
        if (is_reusable(instrs[i].op))
            *find_slot(b, &instrs[i], ir_sources(&b->program, &instrs[i])) = i;
    }
    return true;
}

/* Makes room for one more instruction. */
static bool reserve(struct ir_builder *b)
{
    struct ir_program *program = &b->program;
    size_t sources = program->source_count + IR_MAX_SOURCES;
    if (UNLIKELY(program->instr_count == b->instr_capacity) && !b->failed)
        b->failed = !grow(b, 4 * b->instr_capacity);
    if (UNLIKELY(sources > b->source_capacity) && !b->failed)
        b->failed = !array_grow(&program->sources, &b->source_capacity, sources, sizeof(ir_value));
    return !b->failed;
}

static struct ir_builder *begin(enum ir_stage stage, const char *name, size_t capacity)
{
    struct ir_builder *b = calloc(1, sizeof *b);
    if (!b)
        return NULL;
    b->program.stage = stage;
    memcpy(b->program.name, name, strnlen(name, sizeof b->program.name - 1));
    if (!grow(b, capacity) || !ARRAY_PUSH(&b->scopes, SCOPE_ROOT) ||
        !array_grow(&b->program.sources, &b->source_capacity, 2 * capacity, sizeof(ir_value))) {
        b->failed = true;
        ir_finish(b);
        return NULL;
    }
    builder_append(b, &(struct ir_instr){IR_OP_NOP}, NULL);
    return b;
}

struct ir_builder *ir_begin(enum ir_stage stage, const char *name)
{
    return begin(stage, name ? name : "", INITIAL_CAPACITY);
}

struct ir_builder *ir_begin_copy(const struct ir_program *program)
{
    size_t capacity = INITIAL_CAPACITY;
    while (capacity < program->instr_count + program->instr_count / 8)
        capacity *= 2;
    struct ir_builder *b = begin(program->stage, program->name, capacity);
    if (b) {
        b->program.modes = program->modes;
        b->failed |= !ir_copy_functions(&b->program, program);
    }
    return b;
}

struct ir_program *ir_finish(struct ir_builder *b)
{
    if (!b)
        return NULL;
    struct ir_program *program = b->failed ? NULL : malloc(sizeof *program);
    if (program) {
        *program = b->program;
    } else {
        ir_free_functions(&b->program);
        free(b->program.instrs);
        free(b->program.sources);
    }
    free(b->values);
    free(b->table);
    ARRAY_FREE(&b->scopes);
    ARRAY_FREE(&b->frames);
    ARRAY_FREE(&b->variables);
    ARRAY_FREE(&b->elements);
    free(b);
    return program;
}

struct ir_program *ir_current(struct ir_builder *b)
{
    return &b->program;
}

ir_value builder_append(struct ir_builder *b, const struct ir_instr *instr, const ir_value *sources)
{
    if (!reserve(b))
        return IR_NONE;
    struct ir_program *program = &b->program;
    ir_value value = program->instr_count++;
    program->instrs[value] = (struct ir_instr){.op = instr->op,
                                               .type = instr->type,
                                               .source_count = instr->source_count,
                                               .first_source = program->source_count,
                                               .bits = instr->bits};
    for (unsigned i = 0; i < instr->source_count; i++)
        program->sources[program->source_count++] = sources[i];
    b->values[value] = (struct value_state){instr->op == IR_OP_CONSTANT ? SCOPE_ROOT : b->scope};
    return value;
}

void builder_erase(struct ir_builder *b, ir_value value)
{
    b->program.instrs[value] = (struct ir_instr){IR_OP_NOP};
}

uint32_t builder_resolve_scope(struct ir_builder *b, uint32_t scope)
{
    uint32_t *scopes = b->scopes.items, found = scope;
    while (found != SCOPE_CLOSED && scopes[found] != found)
        found = scopes[found];
    while (scope != found) {
        uint32_t next = scopes[scope];
        scopes[scope] = found;
        scope = next;
    }
    return found;
}

/* Reuses an equal value that is still visible and was computed at or after `barrier`. */
static ir_value intern(struct ir_builder *b, const struct ir_instr *instr, const ir_value *sources,
                       uint32_t barrier)
{
    if (!reserve(b))
        return IR_NONE;
    ir_value *slot = find_slot(b, instr, sources);
    if (!*slot || *slot < barrier ||
        builder_resolve_scope(b, b->values[*slot].scope) == SCOPE_CLOSED)
        *slot = builder_append(b, instr, sources);
    return *slot;
}

ir_value builder_constant(struct ir_builder *b, enum ir_type type, uint64_t bits)
{
    return intern(b, &(struct ir_instr){IR_OP_CONSTANT, type, .bits = bits}, NULL, 0);
}

bool ir_is_constant(const struct ir_builder *b, ir_value value, uint32_t *bits)
{
    const struct ir_instr *instr = &b->program.instrs[value];
    if (instr->op != IR_OP_CONSTANT)
        return false;
    if (bits)
        *bits = (uint32_t)instr->bits;
    return true;
}

bool ir_is_constant64(const struct ir_builder *b, ir_value value, uint64_t *bits)
{
    if (!ir_is_constant(b, value, NULL))
        return false;
    *bits = b->program.instrs[value].bits;
    return true;
}

enum ir_type ir_type_of(const struct ir_builder *b, ir_value value)
{
    return b->program.instrs[value].type;
}

/* access(pointer_add(p, constant)) [offset] -> access(p) [offset + constant] */
static void fold_address(const struct ir_builder *b, struct ir_instr *instr, ir_value *pointer)
{
    uint32_t bits;
    int32_t sum;
    while (builder_op(b, *pointer) == IR_OP_POINTER_ADD &&
           ir_is_constant(b, builder_source(b, *pointer, 1), &bits) &&
           !__builtin_add_overflow(instr->offset, (int32_t)bits, &sum)) {
        instr->offset = sum;
        *pointer = builder_source(b, *pointer, 0);
    }
}

static ir_value emit_in_place(struct ir_builder *b, const struct ir_instr *instr,
                              const ir_value *sources)
{
    uint32_t enabled = 1;
    if (ir_op_has(instr->op, IR_FLAG_MASKED) || instr->op == IR_OP_DISCARD ||
        instr->op == IR_OP_ABANDON)
        ir_is_constant(b, sources[instr->source_count - 1], &enabled);
    bool has_value = instr->type != IR_TYPE_VOID;
    if (!enabled)
        return has_value ? builder_constant(b, instr->type, 0) : IR_NONE;
    ir_value value = builder_append(b, instr, sources);
    if (ir_op_has(instr->op, IR_FLAG_ADDRESS | IR_FLAG_ORDERED))
        b->last_memory_store = value;
    return has_value ? value : IR_NONE;
}

static ir_value emit_data(struct ir_builder *b, struct ir_instr instr, const ir_value *given)
{
    if (b->unreachable) {
        if (instr.type == IR_TYPE_VOID)
            return IR_NONE;
        return builder_constant(b, instr.type, 0);
    }
    ir_value sources[IR_MAX_SOURCES];
    sources[1] = sources[2] = IR_NONE;
    for (unsigned i = 0; i < instr.source_count; i++)
        sources[i] = given[i];
    if (ir_op_has(instr.op, IR_FLAG_ADDRESS))
        fold_address(b, &instr, &sources[0]);
    if (ir_op_has(instr.op, IR_FLAG_EFFECT | IR_FLAG_ORDERED))
        return emit_in_place(b, &instr, sources);
    if (!ir_op_has(instr.op, IR_FLAG_PURE))
        return intern(b, &instr, sources, MAX(b->last_memory_store, b->loop_start));
    ir_value simpler = builder_simplify(b, &instr, sources);
    return simpler ? simpler : intern(b, &instr, sources, 0);
}

ir_value ir_emit(struct ir_builder *b, const struct ir_instr *instr, const ir_value *sources)
{
    if (b->failed)
        return IR_NONE;
    switch (instr->op) {
    case IR_OP_NOP:
        return IR_NONE;
    case IR_OP_CONSTANT:
        return builder_constant(b, instr->type, instr->bits);
    case IR_OP_VARIABLE:
        return ir_variable(b, instr->variable.type, instr->variable.length);
    case IR_OP_LOAD_VAR:
        return ir_load_var(b, sources[0], sources[1]);
    case IR_OP_STORE_VAR:
        builder_store_var(b, sources[0], sources[1], sources[2], sources[3]);
        return IR_NONE;
    case IR_OP_IF:
        ir_push_if(b, sources[0]);
        return IR_NONE;
    case IR_OP_ELSE:
        ir_push_else(b);
        return IR_NONE;
    case IR_OP_LOOP:
        return ir_push_loop(b);
    case IR_OP_BLOCK:
        return ir_push_block(b);
    case IR_OP_END:
        ir_pop(b);
        return IR_NONE;
    case IR_OP_BREAK:
        ir_break_if(b, sources[0], sources[1]);
        return IR_NONE;
    default:
        return emit_data(b, *instr, sources);
    }
}

void ir_emit_results(struct ir_builder *b, const struct ir_instr *instr, const ir_value *sources,
                     ir_value results[4])
{
    struct ir_instr result = {IR_OP_RESULT, IR_TYPE_WORD, .source_count = 1};
    unsigned count = ir_result_count(instr);
    results[0] = ir_emit(b, instr, sources);
    for (result.number = 1; result.number < count; result.number++)
        results[result.number] = ir_emit(b, &result, results);
}

void ir_inline(struct ir_builder *b, const struct ir_program *program, ir_rewrite_fn *rewrite,
               void *data)
{
    ir_value(*map)[4] = calloc(program->instr_count, sizeof *map);
    b->failed |= !map;
    for (ir_value i = 1; i < program->instr_count && map; i++) {
        const struct ir_instr *instr = &program->instrs[i];
        const ir_value *old_sources = ir_sources(program, instr);
        if (instr->op == IR_OP_NOP)
            continue;
        if (instr->op == IR_OP_RESULT) {
            map[i][0] = map[old_sources[0]][instr->number];
            continue;
        }
        ir_value sources[IR_MAX_SOURCES];
        for (unsigned n = 0; n < instr->source_count; n++)
            sources[n] = map[old_sources[n]][0];
        if (!rewrite || !rewrite(data, b, instr, sources, map[i]))
            ir_emit_results(b, instr, sources, map[i]);
    }
    free(map);
}

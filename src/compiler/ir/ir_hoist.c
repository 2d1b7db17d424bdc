/* Moves what a loop would compute alike in every trip to just before it. Inputs are interpolated,
 * and bindings loaded, where a shader first uses them, which is often inside a loop.
 *
 *     loop                         %1 = load p
 *       break if done              %2 = fmul %1, x
 *       %1 = load p          ->    loop
 *       %2 = fmul %1, x              break if done
 *       sum += %2                    sum += %2
 *     end                          end
 *
 * Nothing leaves an `if`, so a loop never costs more than one trip would. But a load does pass the
 * breaks before it: a kernel that needs to guard a fixed address must use an `if`. */
#include "ir_builder_private.h"
#include "ir_passes.h"

enum { MAX_ARMS_PASSED = 16 };

struct motion {
    ir_value loop;          /* that the instruction goes before, or IR_NONE if it stays */
    ir_value next;          /* that goes there after it */
    ir_value first, last;   /* of a loop: those that go before it */
    uint32_t stores_before; /* how many instructions up to here are stores that load_quad may see */
    ir_value copy;
};

struct hoist {
    const struct ir_program *program;
    const struct ir_place *places;
    struct motion *motions;
    struct ir_builder *b;
};

/* `any` depends on the lanes that are running, and a gather would have to take its results along.
 */
static bool can_move(enum ir_op op)
{
    return op == IR_OP_LOAD_QUAD || (ir_op_has(op, IR_FLAG_PURE) && op != IR_OP_CONSTANT &&
                                     op != IR_OP_ANY && op != IR_OP_GATHER && op != IR_OP_RESULT);
}

/* No loop that begins before this can have the instruction moved in front of it. */
static ir_value earliest_place(const struct hoist *h, ir_value at)
{
    ir_value earliest = IR_NONE;
    for (unsigned n = 0; n < h->program->instrs[at].source_count; n++) {
        ir_value source = ir_source(h->program, at, n);
        if (h->program->instrs[source].op != IR_OP_CONSTANT)
            earliest = MAX(earliest, h->motions[source].loop ? h->motions[source].loop : source);
    }
    return earliest;
}

static ir_value outermost_loop_left(const struct hoist *h, ir_value at)
{
    ir_value earliest = earliest_place(h, at), loop = IR_NONE, arm = h->places[at].arm;
    for (unsigned passed = 0; arm && arm >= earliest && passed < MAX_ARMS_PASSED; passed++) {
        enum ir_op op = h->program->instrs[arm].op;
        bool stores = h->motions[arm].stores_before != h->motions[h->places[arm].end].stores_before;
        if (op == IR_OP_IF || op == IR_OP_ELSE ||
            (stores && h->program->instrs[at].op == IR_OP_LOAD_QUAD))
            break;
        loop = op == IR_OP_LOOP ? arm : loop;
        arm = h->places[arm].arm;
    }
    return loop;
}

/* False if nothing moves. */
static bool plan_motions(struct hoist *h)
{
    bool any = false;
    for (ir_value at = 1; at < h->program->instr_count; at++) {
        enum ir_op op = h->program->instrs[at].op;
        h->motions[at].stores_before =
            h->motions[at - 1].stores_before +
            (ir_op_has(op, IR_FLAG_EFFECT) && ir_op_has(op, IR_FLAG_ADDRESS));
    }
    for (ir_value at = 1; at < h->program->instr_count; at++) {
        if (!can_move(h->program->instrs[at].op) ||
            !(h->motions[at].loop = outermost_loop_left(h, at)))
            continue;
        struct motion *loop = &h->motions[h->motions[at].loop];
        *(loop->last ? &h->motions[loop->last].next : &loop->first) = at;
        loop->last = at;
        any = true;
    }
    return any;
}

/* A constant may be needed before its own turn comes. */
static void copy_instr(struct hoist *h, ir_value at)
{
    const struct ir_instr *instr = &h->program->instrs[at];
    ir_value sources[IR_MAX_SOURCES];
    for (unsigned n = 0; n < instr->source_count; n++) {
        ir_value source = ir_source(h->program, at, n);
        const struct ir_instr *definition = &h->program->instrs[source];
        sources[n] = definition->op == IR_OP_CONSTANT ? ir_emit(h->b, definition, NULL)
                                                      : h->motions[source].copy;
    }
    h->motions[at].copy = ir_emit(h->b, instr, sources);
}

static struct ir_program *copy_with_motions(struct hoist *h)
{
    h->b = ir_begin_copy(h->program);
    for (ir_value at = 1; h->b && at < h->program->instr_count; at++) {
        for (ir_value moved = h->motions[at].first; moved; moved = h->motions[moved].next)
            copy_instr(h, moved);
        if (!h->motions[at].loop)
            copy_instr(h, at);
    }
    return ir_finish(h->b);
}

struct ir_program *ir_hoist_invariants(struct ir_program *program, const struct ir_flow *flow)
{
    struct hoist h = {program, flow->places, calloc(program->instr_count, sizeof *h.motions)};
    struct ir_program *result = !h.motions         ? NULL
                                : plan_motions(&h) ? copy_with_motions(&h)
                                                   : program;
    free(h.motions);
    if (result != program)
        ir_free(program);
    return result;
}

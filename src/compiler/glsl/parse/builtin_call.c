/* What calls of built-in functions ask of their arguments, beyond their types. */
#include "parser.h"

static void require_constant(struct parser *p, const struct expr *argument, const char *what)
{
    if (argument->kind != EXPR_CONSTANT)
        parser_error(p, argument->location, "%s must be a constant expression", what);
}

static void check_texture_call(struct parser *p, const struct expr *call)
{
    const struct builtin_function *builtin = call->builtin;
    const struct type *sampler = call->operands[0]->type;
    int offset = texture_offset_argument(builtin, sampler);
    bool gathers = builtin->texture_flags & TEXTURE_GATHER;
    bool may_vary = gathers && !(builtin->texture_flags & TEXTURE_FOUR_OFFSETS) &&
                    language_has(p->language, FEATURE_GPU_SHADER5);
    if (offset >= 0 && !may_vary)
        require_constant(p, call->operands[offset], "a texel offset");
    uint32_t last = call->operand_count - 1;
    const struct expr *component = gathers && !sampler->sampler.shadow && (int)last > MAX(offset, 1)
                                       ? call->operands[last]
                                       : NULL;
    if (component && (component->kind != EXPR_CONSTANT || component->bits[0] > 3))
        parser_error(p, component->location,
                     "the component to gather must be a constant from 0 to 3");
}

static void check_image_call(struct parser *p, const struct expr *call)
{
    const struct expr *image = call->operands[0];
    enum builtin_action action = call->builtin->action;
    uint64_t bits = access_qualifiers(image);
    bool atomic = action == ACTION_IMAGE_ATOMIC;
    if ((bits & QUALIFIER_READONLY) && (atomic || action == ACTION_IMAGE_STORE))
        parser_error(p, image->location, "%s writes to an image that is `readonly'",
                     call->builtin->name);
    else if ((bits & QUALIFIER_WRITEONLY) && (atomic || action == ACTION_IMAGE_LOAD))
        parser_error(p, image->location, "%s reads an image that is `writeonly'",
                     call->builtin->name);
    else if (atomic && p->language->es && (bits & LAYOUT_FORMAT) &&
             !format_has_atomics(root_variable(image)->layout.format))
        parser_error(p, image->location,
                     "an atomic operation needs the format r32i, r32ui or r32f");
}

static void check_memory_atomic(struct parser *p, const struct expr *target)
{
    const struct variable *variable = root_variable(target);
    if (variable && (variable->storage == STORAGE_BUFFER || variable->storage == STORAGE_SHARED))
        mark_written(p, target);
    else
        parser_error(p, target->location, "an atomic operation needs a buffer or shared variable");
}

static void check_interpolant(struct parser *p, const struct expr *interpolant)
{
    const struct variable *variable = root_variable(interpolant);
    if (!variable || variable->storage != STORAGE_INPUT)
        parser_error(p, interpolant->location, "only a shader's inputs can be interpolated");
    else if (interpolant->kind == EXPR_SWIZZLE && !language_at_least(p->language, 440, 0))
        parser_error(p, interpolant->location, "select components after interpolating, not before");
    else if (p->language->es && interpolant->kind == EXPR_FIELD &&
             interpolant->operands[0]->type->kind == TYPE_STRUCT)
        parser_error(p, interpolant->location, "a member of a structure cannot be interpolated");
}

static void check_barrier(struct parser *p, uint32_t location)
{
    const struct function *function = p->function;
    if (p->shader->stage == IR_STAGE_TESS_CONTROL &&
        (!function || strcmp(function->name, "main") != 0 || p->branch_depth ||
         function->return_count))
        parser_error(p, location,
                     "a control shader can call barrier() only in main, outside any "
                     "branch or loop and before any return");
}

static void note_stream(struct parser *p, const struct expr *call)
{
    const struct expr *stream = call->operand_count ? call->operands[0] : NULL;
    if (stream && stream->kind != EXPR_CONSTANT)
        require_constant(p, stream, "a stream");
    else if (!stream || stream->bits[0] < SHADER_MAX_VERTEX_STREAMS)
        p->shader->streams |= BIT(stream ? stream->bits[0] : 0);
}

static void check_arguments(struct parser *p, const struct expr *call)
{
    for (uint32_t i = 0; i < call->operand_count; i++) {
        if (i >= builtin_first_output(call->builtin))
            mark_written(p, call->operands[i]);
        else
            check_readable(p, call->operands[i]);
    }
    switch (call->builtin->action) {
    case ACTION_TEXTURE:
        check_texture_call(p, call);
        break;
    case ACTION_IMAGE_LOAD:
    case ACTION_IMAGE_STORE:
    case ACTION_IMAGE_ATOMIC:
        check_image_call(p, call);
        break;
    case ACTION_MEMORY_ATOMIC:
        check_memory_atomic(p, call->operands[0]);
        break;
    case ACTION_INTERPOLATE:
        check_interpolant(p, call->operands[0]);
        break;
    case ACTION_BARRIER:
        check_barrier(p, call->location);
        break;
    case ACTION_EMIT_VERTEX:
    case ACTION_END_PRIMITIVE:
        note_stream(p, call);
        break;
    default:
        break;
    }
}

/* ftransform() is the product that fixed function computes. */
static struct expr *transform_vertex(struct parser *p, uint32_t location)
{
    static const char matrix[] = "gl_ModelViewProjectionMatrix", vertex[] = "gl_Vertex";
    struct lexer *lexer = &p->pp.lexer;
    struct expr *x = make_reference(p, location, lexer_intern(lexer, matrix, sizeof matrix - 1));
    struct expr *y = make_reference(p, location, lexer_intern(lexer, vertex, sizeof vertex - 1));
    return make_binary(p, location, OPERATOR_MULTIPLY, x, y);
}

struct expr *call_builtin(struct parser *p, uint32_t location, const struct signature *signature,
                          struct expr **arguments)
{
    const struct builtin_function *builtin = signature->function;
    parser_require(p, location, builtin->feature, builtin->name);
    if (builtin->action == ACTION_FTRANSFORM)
        return transform_vertex(p, location);
    for (uint32_t i = 0; i < signature->count; i++)
        arguments[i] = convert(p, arguments[i], signature->parameters[i]);
    struct expr *call =
        new_expr(p, EXPR_BUILTIN, location, signature->result, arguments, signature->count);
    call->builtin = builtin;
    call->costly |= builtin->action || builtin_first_output(builtin) < signature->count;
    check_arguments(p, call);
    bool folds = !call->costly && language_has(p->language, FEATURE_120_OR_ES) &&
                 strncmp(builtin->name, "noise", 5) != 0;
    return folds ? fold(p, call) : call;
}

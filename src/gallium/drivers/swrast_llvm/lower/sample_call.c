/* Sampling by a call (ir_calls.h), for shaders that sample so often that copies of the sampler
 * would be most of their kernel. A call gives the bits that a copy would, and runs a little slower.
 */
#include "ir_calls.h"
#include "sample.h"

/* The instructions that a kernel spends on copies before it turns to calls. */
enum { MAX_COPIED_SIZE = 4096 };

_Static_assert((int)IR_TEXTURE_SOURCE_COUNT <= IR_MAX_PARAMETERS, "each source is a parameter");

/* A constant level is built in, because it saves the function much work. */
static void describe(struct sampler_signature *signature, const struct sampler *sampler,
                     struct ir_texture_info info)
{
    memset(signature, 0, sizeof *signature);
    signature->key = *sampler->key;
    signature->info = info;
    signature->info.unit = 0;
    signature->has_constant_lod =
        ir_is_constant(sampler->b, sampler->sources[IR_TEXTURE_LOD], &signature->lod);
    for (unsigned i = 0; i < IR_TEXTURE_SOURCE_COUNT; i++)
        if (sampler->sources[i] && !(i == IR_TEXTURE_LOD && signature->has_constant_lod))
            signature->parameters |= BIT(i);
}

static struct ir_program *write_function(const struct sampler *model,
                                         const struct sampler_signature *signature)
{
    struct sampler sampler = *model;
    struct ir_builder *b = sampler.b = ir_begin(IR_STAGE_KERNEL, "sampler function");
    if (!b)
        return NULL;
    ir_value sources[IR_TEXTURE_SOURCE_COUNT] = {IR_NONE}, results[4];
    FOR_EACH_BIT (i, signature->parameters)
        sources[i] = ir_parameter(b, i);
    if (signature->has_constant_lod)
        sources[IR_TEXTURE_LOD] = ir_int(b, signature->lod);
    sampler.sources = sources;
    sampler.binding = ir_pointer_parameter(b);
    lower_texture(&sampler, results);
    ir_return(b, results);
    return ir_finish(b);
}

/* False if the kernel has no room for another function. */
static bool call_sampler(struct sampler_functions *functions, const struct sampler *sampler,
                         struct ir_texture_info info, ir_value results[4])
{
    struct sampler_signature signature;
    describe(&signature, sampler, info);
    unsigned number = 0;
    while (number < functions->count &&
           memcmp(&functions->signatures[number], &signature, sizeof signature) != 0)
        number++;
    if (number == ARRAY_SIZE(functions->signatures))
        return false;
    if (number == functions->count) {
        memcpy(&functions->signatures[functions->count++], &signature, sizeof signature);
        ir_add_function(sampler->b, write_function(sampler, &signature));
    }
    ir_value parameters[IR_MAX_PARAMETERS] = {IR_NONE};
    FOR_EACH_BIT (i, signature.parameters)
        parameters[i] = sampler->sources[i];
    ir_call(sampler->b, number, sampler->binding, parameters, results);
    return true;
}

void lower_texture_or_call(struct sampler_functions *functions, const struct sampler *sampler,
                           struct ir_texture_info info, ir_value results[4])
{
    bool filters = info.op != IR_TEXTURE_FETCH && info.op != IR_TEXTURE_SIZE &&
                   sampler->key->format != PIPE_FORMAT_NONE;
    if (filters && functions->copied_size >= MAX_COPIED_SIZE &&
        call_sampler(functions, sampler, info, results))
        return;
    uint32_t start = ir_current(sampler->b)->instr_count;
    lower_texture(sampler, results);
    functions->copied_size += ir_current(sampler->b)->instr_count - start;
}

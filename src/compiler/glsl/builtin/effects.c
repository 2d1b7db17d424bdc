/* The built-in functions that act on memory or on their stage. lower/ carries them out. */
#include "builtin.h"

enum {
    INTEGER_TEXELS = BIT(TYPE_INT) | BIT(TYPE_UINT),
    ANY_TEXELS = INTEGER_TEXELS | BIT(TYPE_FLOAT)
};

#define ROW(name, signatures, feature, stages, action, ...)                       \
    {                                                                             \
        name, signatures, FEATURE_##feature, stages, ACTION_##action, __VA_ARGS__ \
    }
#define IMAGE(name, feature, action, texels, ...) \
    ROW(name, "", feature, 0, IMAGE_##action, .samplers = (texels), __VA_ARGS__)
/* Where signs matter, `operation` is the one for signed integers. */
#define ATOMICS(name, memory_signatures, operation)                                     \
    ROW("atomic" name, memory_signatures, MEMORY_ATOMICS, 0, MEMORY_ATOMIC, operation), \
        IMAGE("imageAtomic" name, IMAGE_ATOMICS, ATOMIC, INTEGER_TEXELS, .variant = (operation))
#define COUNTER_OPERATION(name, signatures, operation)                         \
    ROW("atomicCounter" name, signatures, DESKTOP_460, 0, COUNTER, operation), \
        ROW("atomicCounter" name "ARB", signatures, ARB_COUNTER_OPS, 0, COUNTER, operation)
#define EVERY_ATOMIC(name, operation) \
    ATOMICS(name, "i=ii u=uu", operation), COUNTER_OPERATION(name, "u=cu", operation)

const struct builtin_function builtin_effects[] = {
    ROW("ftransform", "4=", FIXED_FUNCTION, IN_VERTEX, FTRANSFORM),
    ROW("EmitVertex", "v=", ALWAYS, IN_GEOMETRY, EMIT_VERTEX),
    ROW("EndPrimitive", "v=", ALWAYS, IN_GEOMETRY, END_PRIMITIVE),
    ROW("EmitStreamVertex", "v=i", STREAMS, IN_GEOMETRY, EMIT_VERTEX),
    ROW("EndStreamPrimitive", "v=i", STREAMS, IN_GEOMETRY, END_PRIMITIVE),
    ROW("interpolateAtCentroid", "F=F", SAMPLE_INTERPOLATION, IN_FRAGMENT, INTERPOLATE,
        AT_CENTROID),
    ROW("interpolateAtSample", "F=Fi", SAMPLE_INTERPOLATION, IN_FRAGMENT, INTERPOLATE, AT_SAMPLE),
    ROW("interpolateAtOffset", "F=F2", SAMPLE_INTERPOLATION, IN_FRAGMENT, INTERPOLATE, AT_OFFSET),

    ROW("barrier", "v=", ALWAYS, IN_CONTROL | IN_COMPUTE, BARRIER),
    ROW("memoryBarrier", "v=", MEMORY_BARRIERS, 0, MEMORY_BARRIER),
    ROW("memoryBarrierAtomicCounter", "v=", MEMORY_ATOMICS, 0, MEMORY_BARRIER),
    ROW("memoryBarrierBuffer", "v=", MEMORY_ATOMICS, 0, MEMORY_BARRIER),
    ROW("memoryBarrierImage", "v=", MEMORY_ATOMICS, 0, MEMORY_BARRIER),
    ROW("memoryBarrierShared", "v=", COMPUTE, IN_COMPUTE, MEMORY_BARRIER),
    ROW("groupMemoryBarrier", "v=", COMPUTE, IN_COMPUTE, MEMORY_BARRIER),

    ROW("atomicCounter", "u=c", ATOMIC_COUNTERS, 0, COUNTER, COUNTER_READ),
    ROW("atomicCounterIncrement", "u=c", ATOMIC_COUNTERS, 0, COUNTER, COUNTER_INCREMENT),
    ROW("atomicCounterDecrement", "u=c", ATOMIC_COUNTERS, 0, COUNTER, COUNTER_DECREMENT),
    COUNTER_OPERATION("Subtract", "u=cu", COUNTER_SUBTRACT),
    COUNTER_OPERATION("CompSwap", "u=cuu", IR_ATOMIC_COMPARE_EXCHANGE),
    ATOMICS("CompSwap", "i=iii u=uuu", IR_ATOMIC_COMPARE_EXCHANGE),
    EVERY_ATOMIC("Add", IR_ATOMIC_ADD),
    EVERY_ATOMIC("Min", IR_ATOMIC_IMIN),
    EVERY_ATOMIC("Max", IR_ATOMIC_IMAX),
    EVERY_ATOMIC("And", IR_ATOMIC_AND),
    EVERY_ATOMIC("Or", IR_ATOMIC_OR),
    EVERY_ATOMIC("Xor", IR_ATOMIC_XOR),
    EVERY_ATOMIC("Exchange", IR_ATOMIC_EXCHANGE),
    ROW("atomicAdd", "f=ff", NV_ATOMIC_FLOAT, 0, MEMORY_ATOMIC, IR_ATOMIC_FADD),
    ROW("atomicExchange", "f=ff", NV_ATOMIC_FLOAT, 0, MEMORY_ATOMIC, IR_ATOMIC_EXCHANGE),

    IMAGE("imageAtomicAdd", NV_ATOMIC_FLOAT, ATOMIC, BIT(TYPE_FLOAT), .variant = IR_ATOMIC_FADD),
    IMAGE("imageAtomicExchange", IMAGE_FLOAT_EXCHANGE, ATOMIC, BIT(TYPE_FLOAT),
          .variant = IR_ATOMIC_EXCHANGE),
    IMAGE("imageLoad", IMAGES, LOAD, ANY_TEXELS),
    IMAGE("imageStore", IMAGES, STORE, ANY_TEXELS),
    IMAGE("imageSize", IMAGE_SIZE, SIZE, ANY_TEXELS),
    IMAGE("imageSamples", QUERY_SAMPLES, SAMPLES, ANY_TEXELS),
    {""},
};

unsigned image_signature(const struct builtin_function *function, const struct type *image,
                         struct signature *signature)
{
    if (image->kind != TYPE_IMAGE || !(function->samplers & BIT(image->sampler.texel)))
        return 0;
    const struct target_shape *shape = &target_shapes[image->sampler.target];
    *signature = (struct signature){function, SCALAR_TYPE(TYPE_INT), {image}, 1};
    if (function->action == ACTION_IMAGE_SAMPLES)
        return shape->multisampled;
    if (function->action == ACTION_IMAGE_SIZE) {
        signature->result = size_type(shape);
        return 1;
    }
    /* The faces of all an array's cubes are numbered together. */
    signature->parameters[signature->count++] =
        VECTOR_TYPE(TYPE_INT, MIN(shape->axes + shape->layered, 3));
    if (shape->multisampled)
        signature->parameters[signature->count++] = SCALAR_TYPE(TYPE_INT);
    const struct type *data =
        VECTOR_TYPE(image->sampler.texel, function->action == ACTION_IMAGE_ATOMIC ? 1 : 4);
    signature->result = function->action == ACTION_IMAGE_STORE ? &type_void : data;
    if (function->action != ACTION_IMAGE_LOAD)
        signature->parameters[signature->count++] = data;
    if (function->variant == IR_ATOMIC_COMPARE_EXCHANGE)
        signature->parameters[signature->count++] = data;
    return 1;
}

/* The plug-in's entry point: drives LLVM from a kernel to a block of machine code. */
#include "containment.h"
#include "emit.h"
#include "link.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/Support.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>

#ifdef __x86_64__
#define AVX2_FEATURES "+avx2,+fma,+f16c,+bmi,+bmi2,+lzcnt,+popcnt"
static const char triple[] = "x86_64-unknown-linux-gnu", base_cpu[] = "x86-64";
static const char *const isa_features[] = {
    [ISA_BASELINE] = "",
    [ISA_AVX2] = AVX2_FEATURES,
    [ISA_AVX512] = AVX2_FEATURES ",+avx512f,+avx512bw,+avx512dq,+avx512vl",
};
#else
static const char triple[] = "aarch64-unknown-linux-gnu", base_cpu[] = "generic";
static const char *const isa_features[] = {[ISA_BASELINE] = "+neon"};
#endif

/* These passes take a fifth of the time, and find nothing in the loops and addresses that we emit.
 * Options are global, so they are left alone in an LLVM that the program may share. */
static void skip_idle_passes(void)
{
#ifdef PRIVATE_LLVM
    static const char *const options[] = {"indium", "-disable-lsr", "-disable-cgp",
                                          "-disable-constant-hoisting"};
    static bool done;
    if (!done)
        LLVMParseCommandLineOptions(ARRAY_SIZE(options), options, "");
    done = true;
#endif
}

static LLVMTargetMachineRef target_machine(enum isa isa)
{
    static LLVMTargetMachineRef machines[ARRAY_SIZE(isa_features)];
    if (machines[isa])
        return machines[isa];
    skip_idle_passes();
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
    LLVMTargetRef target;
    char *message;
    if (LLVMGetTargetFromTriple(triple, &target, &message)) {
        LLVMDisposeMessage(message);
        return NULL;
    }
    return machines[isa] =
               LLVMCreateTargetMachine(target, triple, base_cpu, isa_features[isa],
                                       LLVMCodeGenLevelDefault, LLVMRelocPIC, LLVMCodeModelSmall);
}

#ifdef __x86_64__
static void set_option(LLVMModuleRef module, const char *name, const char *value)
{
    LLVMAttributeRef option = LLVMCreateStringAttribute(LLVMGetModuleContext(module), name,
                                                        strlen(name), value, strlen(value));
    for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
         function = LLVMGetNextFunction(function))
        if (!LLVMIsDeclaration(function))
            LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, option);
}
#endif

static void set_target(LLVMModuleRef module, enum isa isa)
{
#ifdef __x86_64__
    static const char *const tunings[] = {"generic", "x86-64-v3", "x86-64-v4"};
    set_option(module, "tune-cpu", tunings[isa]);
    set_option(module, "prefer-vector-width", "512");
    set_option(module, "min-legal-vector-width", "512");
    set_option(module, "probe-stack", "inline-asm"); /* a big frame must not jump a guard page */
#endif
}

static enum compile_status fail(struct compile_job *job, const char *reason)
{
    snprintf(job->error, sizeof job->error, "%s", reason);
    return COMPILE_FAILED;
}

static enum compile_status fail_with_message(struct compile_job *job, char *message)
{
    fail(job, message);
    LLVMDisposeMessage(message);
    return COMPILE_FAILED;
}

/* The kernel is already optimised; what is left is to put variables in registers, and to drop the
 * forms of values that nothing used. */
static void run_passes(LLVMModuleRef module, LLVMTargetMachineRef machine)
{
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMErrorRef error = LLVMRunPasses(module, "function(mem2reg,dce)", machine, options);
    if (error)
        LLVMConsumeError(error);
    LLVMDisposePassBuilderOptions(options);
}

static void print_listing(LLVMModuleRef module, LLVMTargetMachineRef machine,
                          const struct compile_job *job)
{
    LLVMModuleRef copy = LLVMCloneModule(module);
    LLVMMemoryBufferRef text;
    char *message;
    if (LLVMTargetMachineEmitToMemoryBuffer(machine, copy, LLVMAssemblyFile, &message, &text)) {
        LLVMDisposeMessage(message);
    } else {
        fprintf(job->listing, "# %s\n%.*s", job->kernel->name, (int)LLVMGetBufferSize(text),
                LLVMGetBufferStart(text));
        LLVMDisposeMemoryBuffer(text);
    }
    LLVMDisposeModule(copy);
}

static enum compile_status compile_module(LLVMModuleRef module, LLVMTargetMachineRef machine,
                                          struct compile_job *job)
{
    if (!emit_kernel(module, job->kernel, job->isa, &job->code.scratch_size))
        return fail(job, "out of memory");
    set_target(module, job->isa);
    char *message;
#ifndef NDEBUG
    if (LLVMVerifyModule(module, LLVMReturnStatusAction, &message))
        return fail_with_message(job, message);
    LLVMDisposeMessage(message);
#endif
    run_passes(module, machine);
    if (job->listing)
        print_listing(module, machine, job);

    LLVMMemoryBufferRef object;
    if (LLVMTargetMachineEmitToMemoryBuffer(machine, module, LLVMObjectFile, &message, &object))
        return fail_with_message(job, message);
    const char *error = link_object(LLVMGetBufferStart(object), &job->code);
    LLVMDisposeMemoryBuffer(object);
    return error ? fail(job, error) : COMPILE_DONE;
}

/* A context keeps every constant that it has seen, so each kernel gets a new one. */
static enum compile_status compile_kernel(struct compile_job *job)
{
    LLVMTargetMachineRef machine = target_machine(job->isa);
    if (!machine) {
        fail(job, "LLVM was built without this architecture");
        return COMPILE_FATAL;
    }
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiscardValueNames(context, true);
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("kernel", context);
    LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(machine);
    LLVMSetModuleDataLayout(module, layout);
    LLVMDisposeTargetData(layout);
    LLVMSetTarget(module, triple);
    enum compile_status status = compile_module(module, machine, job);
    LLVMDisposeModule(module);
    LLVMContextDispose(context);
    return status;
}

static enum compile_status compile(struct compile_job *job)
{
    return run_contained(compile_kernel, job);
}

EXPORT const struct compiler_plugin indium_compiler_plugin = {INDIUM_VERSION, IR_OP_COUNT, compile};

/* An input chooses a sequence of GL calls, each made with floating-point traps on, and some with
 * failing allocations. Afterwards nothing may have leaked, and a new context in the same share
 * group must draw correctly. With FUZZ_VERBOSE set, each call is printed before it is made. */
#include "allocator.h"
#include "calls.h"
#include "hostile_fpmode.h"
#include "scene.h"
#include "session.h"
#include "target.h"
#include "u_hash.h"

#include <inttypes.h>

enum { SEED_COUNT = 400, SEED_SIZE = 8192, ATTEMPTS = 30 };

static bool verbose;
static GLuint last_new_list;

/* The sanitizers call these before a report. libFuzzer then needs memory to save the input. */
void on_address_report(void) __asm__("__asan_on_error");
void on_undefined_report(void) __asm__("__ubsan_on_report");

void on_address_report(void)
{
    stop_failing_allocations();
}

void on_undefined_report(void)
{
    stop_failing_allocations();
}

static void print_call(const struct call *call, const struct argument *arguments)
{
    printf("%s(", call->name);
    for (unsigned i = 0; i < call->parameter_count; i++) {
        enum kind kind = call->parameters[i].kind;
        if (kind >= KIND_NULL)
            printf("%p", arguments[i].pointer);
        else if (kind == KIND_ENUM || kind == KIND_BITS)
            printf("0x%" PRIx64, arguments[i].integer);
        else
            printf("%.10g", arguments[i].real);
        printf(i + 1 < call->parameter_count ? ", " : "");
    }
    printf(")\n");
    (void)fflush(stdout);
}

/* A list may call only lists with lower names: recursion would honestly take for ever. */
static bool could_recurse(const struct call *call, const struct argument *arguments)
{
    if (strncmp(call->name, "glCallList", strlen("glCallList")) != 0)
        return false;
    /* Queries fail after glBegin, so only the last glNewList can tell what may be compiling. */
    bool outside_lists = current_value(GL_RENDER_MODE) && !current_value(GL_LIST_INDEX);
    return !outside_lists &&
           (call->parameter_count > 1 || (GLuint)arguments[0].integer >= last_new_list);
}

/* Tries other arguments after an error, so that most sequences get past the checks. */
static void make_call(struct choices *choices, const struct call *call)
{
    for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
        struct argument arguments[MAX_PARAMETERS] = {0};
        for (unsigned i = 0; i < call->parameter_count; i++)
            if (!choose_argument(choices, &call->parameters[i], &arguments[i]))
                return;
        if (could_recurse(call, arguments))
            return;
        if (verbose)
            print_call(call, arguments);
        take_error();
        st_proc function = st_get_proc_address(call->name);
        fpmode mode = enter_hostile_fpmode(FE_UPWARD, true);
        call->invoke(function, arguments);
        require(leave_hostile_fpmode(mode), "the floating-point mode was changed");
        if (!strcmp(call->name, "glNewList") && current_value(GL_LIST_INDEX))
            last_new_list = current_value(GL_LIST_INDEX);
        /* Other arguments seldom cure GL_INVALID_OPERATION. */
        GLenum error = take_error();
        if (!error || (error == GL_INVALID_OPERATION && !choose(choices, 4)))
            return;
    }
}

static const struct call *find_call(const char *name)
{
    const struct call *call = calls;
    while (strcmp(call->name, name) != 0)
        call++;
    return call;
}

static void take_step(struct choices *choices)
{
    static const char *const frequent[] = {
        "glEnable",
        "glEnable",
        "glEnable",
        "glEnable",
        "glBindFramebuffer",
        "glBindTexture",
        "glBindBuffer",
        "glTexImage2D",
        "glTexParameteri",
        "glDrawArrays",
        "glDrawElements",
        "glReadPixels",
        "glUseProgram",
        "glCallList",
        "glPushAttrib",
        "glPopAttrib",
        "glVertex4f",
        "glVertex4f",
        "glFramebufferTexture2D",
    };
    unsigned step = choose(choices, 8);
    if (step == 0) {
        unsigned which = choose(choices, DRAW_COUNT);
        if (verbose)
            printf("draw_something(%u)\n", which);
        (void)fflush(stdout);
        draw_something(which);
    } else if (step < 3) {
        make_call(choices, find_call(frequent[choose(choices, ARRAY_SIZE(frequent))]));
    } else {
        make_call(choices, &calls[choose(choices, call_count)]);
    }
}

static bool run_sequence(struct choices choices)
{
    static const enum st_api apis[] = {ST_API_COMPAT, ST_API_COMPAT, ST_API_CORE, ST_API_ES2};
    static const struct st_visual visuals[] = {
        {PIPE_FORMAT_R8G8B8A8_UNORM, 0, 24, 8, 16},
        {PIPE_FORMAT_B8G8R8A8_UNORM, 0, 16, .samples = 4, .double_buffered = true},
        {PIPE_FORMAT_R8G8B8A8_UNORM, .double_buffered = true, .srgb_capable = true},
        {PIPE_FORMAT_R8_UINT, 8, 32, 8},
    };
    struct st_context_desc desc = {apis[choose(&choices, ARRAY_SIZE(apis))]};
    desc.visual = &visuals[choose(&choices, ARRAY_SIZE(visuals) - (desc.api != ST_API_COMPAT))];
    desc.debug = !choose(&choices, 4);
    unsigned period = choose(&choices, 2) ? 0 : 2 + choose(&choices, 250);
    bool fail_from_start = choose(&choices, 2);
    if (verbose)
        printf("API %d, visual %td, allocation failure every %u\n", desc.api, desc.visual - visuals,
               period);

    struct session fuzzed, witness;
    last_new_list = 0;
    fail_allocations(THIS_THREAD, fail_from_start ? period : 0, period);
    if (open_session(&fuzzed, &desc)) {
        make_objects(desc.api);
        fail_allocations(THIS_THREAD, period, period);
        while (choices.next < choices.end)
            take_step(&choices);
    }
    stop_failing_allocations();

    desc = (struct st_context_desc){ST_API_COMPAT, .visual = visuals, .share = fuzzed.context};
    bool opened = open_session(&witness, &desc);
    bool correct = opened && draws_correctly();
    close_session(&fuzzed);
    close_session(&witness);
    return correct;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    verbose = getenv("FUZZ_VERBOSE");
    /* Caches of the whole process may grow, so a leak has to happen again and again. */
    for (unsigned run = 0;; run++) {
        require(run < 3, "memory leaked");
        long before = live_allocations();
        require(run_sequence((struct choices){data, data + size}),
                "another context no longer draws correctly");
        if (live_allocations() <= before)
            return 0;
    }
}

void list_seeds(void (*add)(const void *data, size_t size))
{
    uint64_t words[SEED_SIZE / sizeof(uint64_t)];
    for (unsigned seed = 0; seed < SEED_COUNT; seed++) {
        for (size_t i = 0; i < ARRAY_SIZE(words); i++)
            words[i] = hash_mix(hash_mix(0, seed), i);
        add(words, sizeof words);
    }
}

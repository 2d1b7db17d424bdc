#include "u_settings.h"

#include "u_cpus.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const engine_names[] = {"auto", "jit", "interp"};
static const char *const isa_names[] = {"baseline", "avx2", "avx512"};
static const char *const cache_names[] = {"0", "1"};
static const char *const debug_names[] = {"errors", "ir", "stats", "help", "perf", "noopt"};

static const char help[] =
    "indium: settings\n"
    "  INDIUM_ENGINE   auto (default), jit (always wait for LLVM), interp\n"
    "  INDIUM_THREADS  threads that render, the caller included\n"
    "  INDIUM_ISA      avx512, avx2, baseline: the widest instructions to use\n"
    "  INDIUM_CACHE    0 turns off the cache in $XDG_CACHE_HOME/indium\n"
    "  INDIUM_CAPTURE  a folder that gets each finished frame as a PNG\n"
    "  INDIUM_DEBUG    a comma list of:\n"
    "    errors        say why a call or a set-up step failed\n"
    "    ir            print each shader and kernel\n"
    "    stats         print times, lane use, compiles and flushes\n"
    "    perf          name compiled kernels for perf, in /tmp/perf-PID.map\n"
    "    noopt         skip the optional IR passes\n"
    "    help          print this\n";

static struct settings settings;

static int find_name(const char *const *names, size_t count, const char *text, size_t length)
{
    for (size_t i = 0; i < count; i++)
        if (strlen(names[i]) == length && memcmp(names[i], text, length) == 0)
            return (int)i;
    return -1;
}

static void reject(const char *variable, const char *value)
{
    if (settings.debug & DEBUG_ERRORS)
        fprintf(stderr, "indium: %s=%s is not understood; see INDIUM_DEBUG=help\n", variable,
                value);
}

static int read_choice(const char *variable, const char *const *names, size_t count, int fallback)
{
    const char *value = getenv(variable);
    if (!value || !*value)
        return fallback;
    int choice = find_name(names, count, value, strlen(value));
    if (choice < 0)
        reject(variable, value);
    return choice < 0 ? fallback : choice;
}

static unsigned read_debug_flags(void)
{
    unsigned flags = 0;
    for (const char *text = getenv("INDIUM_DEBUG"); text && *text; text += strspn(text, ", ")) {
        size_t length = strcspn(text, ", ");
        int flag = find_name(debug_names, ARRAY_SIZE(debug_names), text, length);
        if (length)
            flags |= flag < 0 ? DEBUG_HELP : BIT(flag);
        text += length;
    }
    return flags;
}

static enum isa cpu_isa(void)
{
#ifdef __x86_64__
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("bmi2"))
        return ISA_BASELINE;
    bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                  __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return avx512 ? ISA_AVX512 : ISA_AVX2;
#else
    return ISA_BASELINE;
#endif
}

static unsigned read_threads(void)
{
    const char *value = getenv("INDIUM_THREADS");
    if (value && *value) {
        char *end;
        long count = strtol(value, &end, 10);
        if (!*end && count > 0)
            return MIN(count, MAX_THREADS);
        reject("INDIUM_THREADS", value);
    }
    unsigned cpus = usable_cpus("");
    return MIN(cpus, MAX_THREADS);
}

static void read_settings(void)
{
    settings.debug = read_debug_flags();
    if (settings.debug & DEBUG_HELP)
        fputs(help, stderr);
    settings.engine =
        read_choice("INDIUM_ENGINE", engine_names, ARRAY_SIZE(engine_names), ENGINE_AUTO);
    enum isa limit = read_choice("INDIUM_ISA", isa_names, ARRAY_SIZE(isa_names), ISA_AVX512);
    settings.isa = MIN(cpu_isa(), limit);
    settings.disk_cache = read_choice("INDIUM_CACHE", cache_names, ARRAY_SIZE(cache_names), 1);
    settings.threads = read_threads();
}

const struct settings *settings_get(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_settings);
    return &settings;
}

const char *isa_name(enum isa isa)
{
    return isa_names[isa];
}

void debug_log(enum debug_flag flag, const char *format, ...)
{
    if (!debug_enabled(flag))
        return;
    va_list arguments;
    va_start(arguments, format);
    flockfile(stderr);
    fputs("indium: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
    va_end(arguments);
}

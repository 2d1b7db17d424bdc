#include "u_settings.h"

#include "u_api_version.h"
#include "u_cpus.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/uio.h>
#include <unistd.h>
#ifdef __x86_64__
#include <cpuid.h>
#endif

static const char *const engine_names[] = {"auto", "jit", "interp"};
static const char *const isa_names[] = {"baseline", "avx2", "avx512"};
static const char *const order_names[] = {"fixed", "any"};
static const char *const switch_names[] = {"0", "1"};
static const char *const vblank_names[] = {"0", "1", "2", "3"};
static const char *const debug_names[] = {"errors", "ir", "stats", "help", "perf", "noopt"};

static const char help[] =
    "indium: settings\n"
    "  INDIUM_ENGINE   auto (default), jit (always wait for LLVM), interp\n"
    "  INDIUM_THREADS  threads that render, the caller included\n"
    "  INDIUM_ISA      avx512, avx2, baseline: the widest instructions to use\n"
    "  INDIUM_CACHE    0 turns off the cache in $XDG_CACHE_HOME/indium\n"
    "  INDIUM_CAPTURE  a folder that gets each finished frame as a PNG\n"
    "  INDIUM_STRICT   1 refuses all that the specs refuse, even what other drivers accept\n"
    "  INDIUM_ORDER    fixed (default), or any: atomics may come in another order each time\n"
    "  INDIUM_DEBUG    a comma list of:\n"
    "    errors        say why a call or a set-up step failed\n"
    "    ir            print each shader and kernel\n"
    "    stats         print times, lane use, compiles and flushes\n"
    "    perf          name compiled kernels for perf, in /tmp/perf-PID.map\n"
    "    noopt         skip the optional IR passes\n"
    "    help          print this\n"
    "  These work as with Mesa: EGL_PLATFORM, LP_NUM_THREADS, vblank_mode,\n"
    "    MESA_GL_VERSION_OVERRIDE (3.3, 3.3FC, 3.3COMPAT), MESA_GLES_VERSION_OVERRIDE (3.0),\n"
    "    MESA_GLSL_VERSION_OVERRIDE (330), MESA_EXTENSION_OVERRIDE (+GL_EXT_a -GL_EXT_b)\n";

static struct settings settings;
static const char *unheeded[16];
static size_t unheeded_count;

static int find_name(const char *const *names, size_t count, const char *text, size_t length)
{
    for (size_t i = 0; i < count; i++)
        if (strlen(names[i]) == length && memcmp(names[i], text, length) == 0)
            return (int)i;
    return -1;
}

static void ignore(const char *variable)
{
    if (unheeded_count < ARRAY_SIZE(unheeded))
        unheeded[unheeded_count++] = variable;
}

static void reject(const char *variable, const char *value)
{
    ignore(variable);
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

/* Every feature that the kernels and the JIT use at a level: virtual machines hide any of them. */
static enum isa cpu_isa(void)
{
#ifdef __x86_64__
#define HAS __builtin_cpu_supports
    __builtin_cpu_init();
    unsigned eax, ebx, ecx, edx;
    bool f16c = __get_cpuid(1, &eax, &ebx, &ecx, &edx) && ecx & bit_F16C;
    bool lzcnt = __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) && ecx & bit_LZCNT;
    if (!(HAS("ssse3") && HAS("sse4.1") && HAS("sse4.2") && HAS("popcnt") && HAS("avx") &&
          HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2") && f16c && lzcnt))
        return ISA_BASELINE;
    bool avx512 = HAS("avx512f") && HAS("avx512bw") && HAS("avx512dq") && HAS("avx512vl");
    return avx512 ? ISA_AVX512 : ISA_AVX2;
#else
    return ISA_BASELINE;
#endif
}

/* -1 if the variable is not set to a whole number from `least` to `most`. */
static long read_number(const char *variable, long least, long most)
{
    const char *value = getenv(variable);
    if (!value || !*value)
        return -1;
    char *end;
    long number = strtol(value, &end, 10);
    if (!*end && number >= least && number <= most)
        return number;
    reject(variable, value);
    return -1;
}

static unsigned read_threads(void)
{
    long count = read_number("INDIUM_THREADS", 1, LONG_MAX);
    if (count < 0)
        count = read_number("LP_NUM_THREADS", 0, LONG_MAX);
    else
        ignore("LP_NUM_THREADS");
    if (count < 0)
        count = usable_cpus("");
    return count ? MIN(count, MAX_THREADS) : 1;
}

/* Reads MAJOR.MINOR, and leaves what follows it in `suffix`. */
static unsigned read_version(const char *variable, bool es, const char **suffix)
{
    const char *value = getenv(variable);
    if (!value || !*value)
        return 0;
    char *end;
    long major = strtol(value, &end, 10), minor = *end == '.' ? strtol(end + 1, &end, 10) : -1;
    if (!api_version_exists(es, major, minor) || (es && major < 2)) {
        reject(variable, value);
        return 0;
    }
    *suffix = end + strspn(end, " ");
    return 10 * major + minor;
}

static unsigned add_extension_override(struct extension_override *list, unsigned count,
                                       const char *word)
{
    struct extension_override entry = {word + (*word == '+' || *word == '-'), *word != '-'};
    unsigned i = 0;
    while (i < count && strcmp(list[i].name, entry.name) != 0)
        i++;
    list[i] = entry;
    return count + (i == count && *entry.name);
}

static void read_extension_overrides(struct overrides *overrides)
{
    const char *value = getenv("MESA_EXTENSION_OVERRIDE");
    if (!value || !*value)
        return;
    size_t size = strlen(value) + 1, most = size / 2;
    struct extension_override *list = malloc(most * sizeof *list + size);
    if (!list)
        return;
    char *rest = memcpy(list + most, value, size);
    for (const char *word; (word = strtok_r(rest, " \t\n", &rest));)
        overrides->extension_count = add_extension_override(list, overrides->extension_count, word);
    overrides->extensions = list;
}

static void read_overrides(struct overrides *overrides)
{
    const char *suffix = "";
    overrides->gl_version = read_version("MESA_GL_VERSION_OVERRIDE", false, &suffix);
    if (strcmp(suffix, "FC") == 0 && overrides->gl_version >= 30)
        overrides->profile = PROFILE_FORWARD_COMPATIBLE;
    else if (strcmp(suffix, "COMPAT") == 0)
        overrides->profile = PROFILE_COMPATIBILITY;
    overrides->es_version = read_version("MESA_GLES_VERSION_OVERRIDE", true, &suffix);
    long glsl = read_number("MESA_GLSL_VERSION_OVERRIDE", 110, 460);
    overrides->glsl_version = glsl < 0 ? 0 : glsl;
    read_extension_overrides(overrides);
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
    settings.disk_cache = read_choice("INDIUM_CACHE", switch_names, ARRAY_SIZE(switch_names), 1);
    settings.strict = read_choice("INDIUM_STRICT", switch_names, ARRAY_SIZE(switch_names), 0);
    settings.any_order = read_choice("INDIUM_ORDER", order_names, ARRAY_SIZE(order_names), 0);
    settings.vblank_mode =
        read_choice("vblank_mode", vblank_names, ARRAY_SIZE(vblank_names), VBLANK_OFF_AT_FIRST);
    read_overrides(&settings.overrides);
    settings.threads = read_threads();
}

const struct settings *settings_get(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_settings);
    return &settings;
}

bool settings_heed(const char *variable)
{
    settings_get();
    return find_name(unheeded, unheeded_count, variable, strlen(variable)) < 0;
}

const char *isa_name(enum isa isa)
{
    return isa_names[isa];
}

void debug_log(enum debug_flag flag, const char *format, ...)
{
    if (!debug_enabled(flag))
        return;
    int saved_errno = errno;
    char brief[1024], *whole = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(brief, sizeof brief, format, arguments);
    va_end(arguments);
    if (length >= (int)sizeof brief) {
        va_start(arguments, format);
        if (vasprintf(&whole, format, arguments) < 0)
            whole = NULL;
        va_end(arguments);
    }
    /* One system call, so that neither an exit nor another writer can split the line. */
    const char *text = whole ? whole : brief;
    struct iovec parts[] = {{"indium: ", 8}, {(char *)text, strlen(text)}, {"\n", 1}};
    while (writev(STDERR_FILENO, parts, ARRAY_SIZE(parts)) < 0 && errno == EINTR)
        continue;
    free(whole);
    errno = saved_errno;
}

#include "check.h"

#include "launch.h"
#include "probe.h"
#include "u_settings.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 60, OUTPUT_LIMIT = 4096, LABEL_WIDTH = 19 };

struct attempt {
    const struct way *way;
    enum route route;
    bool must_compile;

    int status;
    char verdict[OUTPUT_LIMIT], messages[OUTPUT_LIMIT]; /* its stdout and stderr */
};

/* The dynamic linker reads its search path once, so the probe needs a fresh program. */
__attribute__((noreturn)) static void become_probe(const struct attempt *attempt)
{
    launch_select(attempt->route);
    setenv("INDIUM_DEBUG", "errors", 1);
    setenv("INDIUM_ENGINE", attempt->must_compile ? "jit" : "interp", 1);
    setenv("INDIUM_CACHE", "0", 1);
    alarm(PATIENCE_SECONDS);
    execl("/proc/self/exe", "indium-run", "--probe", attempt->way->name, NULL);
    launch_fail(EXIT_TROUBLE, "cannot run /proc/self/exe: %s", strerror(errno));
}

static void take_text(int file, char text[OUTPUT_LIMIT])
{
    ssize_t length = pread(file, text, OUTPUT_LIMIT - 1, 0);
    text[MAX(length, 0)] = '\0';
    close(file);
}

static void run(struct attempt *attempt)
{
    int out = memfd_create("stdout", MFD_CLOEXEC), err = memfd_create("stderr", MFD_CLOEXEC);
    fflush(stdout);
    pid_t child = out < 0 || err < 0 ? -1 : fork();
    if (child == 0) {
        dup2(out, STDOUT_FILENO);
        dup2(err, STDERR_FILENO);
        become_probe(attempt);
    }
    if (child < 0 || waitpid(child, &attempt->status, 0) < 0)
        launch_fail(EXIT_TROUBLE, "cannot start a process: %s", strerror(errno));
    take_text(out, attempt->verdict);
    take_text(err, attempt->messages);
}

static void report(struct attempt *attempt)
{
    if (WIFSIGNALED(attempt->status) && WTERMSIG(attempt->status) == SIGALRM)
        printf("failed: no answer in %d s; is the display server stuck?\n", PATIENCE_SECONDS);
    else if (WIFSIGNALED(attempt->status))
        printf("failed: %s\n", strsignal(WTERMSIG(attempt->status)));
    else
        fputs(*attempt->verdict ? attempt->verdict : "failed:\n", stdout);
    if (attempt->status == 0)
        return;
    for (char *rest = attempt->messages, *line; (line = strsep(&rest, "\n"));)
        if (*line)
            printf("%*s%s\n", LABEL_WIDTH, "", line);
}

static void report_jit(struct attempt *attempt)
{
    if (!HAVE_LLVM) {
        puts("none, so drawing is slower; build Indium with -Dllvm=enabled");
        return;
    }
    if (settings_get()->engine == ENGINE_INTERP) {
        puts("off, because INDIUM_ENGINE is interp");
        return;
    }
    if (!attempt->way) {
        puts("not tried: no way in works");
        return;
    }
    attempt->must_compile = true;
    run(attempt);
    /* The engine says "... will be interpreted...: CAUSE" whenever it gives up on compiling. */
    const char *message = strstr(attempt->messages, "will be interpreted");
    const char *cause = message ? strchr(message, ':') : NULL;
    if (attempt->status != 0)
        report(attempt);
    else if (cause)
        printf("unusable, so drawing is slower%.*s\n", (int)strcspn(cause, "\n"), cause);
    else
        puts("works (LLVM " LLVM_DESCRIPTION ")");
}

static const char *reason_to_skip(const struct way *way, enum route route)
{
    if (!(way->built_routes & route))
        return "it is not part of this build";
    const char *obstacle = launch_obstacle(route);
    return obstacle ? obstacle : way_obstacle(way);
}

enum { DREW = 1, FAILED = 2 };

/* Keeps in `working` the first attempt that draws. */
static unsigned check_way(const struct way *way, unsigned routes, struct attempt *working)
{
    unsigned outcomes = 0;
    FOR_EACH_BIT (bit, routes & way->routes) {
        struct attempt attempt = {way, BIT(bit)};
        printf("%-12s%-7s", way->name, attempt.route == ROUTE_DRI ? "dri" : "glvnd");
        const char *reason = reason_to_skip(way, attempt.route);
        if (reason) {
            printf("not tried: %s\n", reason);
            continue;
        }
        run(&attempt);
        report(&attempt);
        outcomes |= attempt.status == 0 ? DREW : FAILED;
        if (attempt.status == 0 && !working->way)
            *working = attempt;
    }
    return outcomes;
}

/* What the environment changes about the versions, the extensions or the pace. */
static void report_overrides(void)
{
    static const char *const names[] = {"MESA_GL_VERSION_OVERRIDE",
                                        "MESA_GLES_VERSION_OVERRIDE",
                                        "MESA_GLSL_VERSION_OVERRIDE",
                                        "MESA_EXTENSION_OVERRIDE",
                                        "EGL_PLATFORM",
                                        "LP_NUM_THREADS",
                                        "vblank_mode",
                                        "INDIUM_STRICT"};
    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value && settings_heed(names[i]))
            printf("%-*s%s=%s\n", LABEL_WIDTH, "Override", names[i], value);
    }
}

bool check_ways(char *const *names, unsigned routes)
{
    unsigned named = 0;
    for (; *names; names++)
        named |= BIT(way_named(*names) - ways);
    setenv("INDIUM_DEBUG", "errors", 0); /* so that a mistyped setting is reported */
    const struct settings *settings = settings_get();
    signal(SIGCHLD, SIG_DFL); /* were it ignored, there would be no status to wait for */

    printf("%-*s%s\n", LABEL_WIDTH, "Indium", INDIUM_VERSION);
    struct attempt working = {0};
    unsigned outcomes = 0;
    FOR_EACH_BIT (i, named ? named : BIT(WAY_COUNT) - 1) {
        unsigned outcome = check_way(&ways[i], routes, &working);
        outcomes |= named && !outcome ? FAILED : outcome;
    }
    printf("%-*s%s\n", LABEL_WIDTH, "ISA", isa_name(settings->isa));
    printf("%-*s%u\n", LABEL_WIDTH, "Threads", settings->threads);
    report_overrides();
    printf("%-*s", LABEL_WIDTH, "JIT");
    report_jit(&working);
    return outcomes == DREW && working.status == 0;
}

/* Runs one pattern, in turns that bench/patterns hands out.
 *
 *   workloads                       lists the patterns
 *   workloads NAME SCALE RESULTS
 *
 * Writes the results of the first frames to a file and prints the renderer. Then each line of input
 * is a number of seconds to draw for. The answer is the mean milliseconds of a frame, and the most
 * MiB that were ever resident beyond the empty context and the pattern's own data. */
#include "../headless.h"
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>

enum { CHECKED_FRAMES = 2, MOST_SAMPLES = 40000 };

const struct pattern *pattern;
int scale, count;

static size_t held;
static FILE *results;

static const struct pattern *const subjects[] = {
    stream_patterns, uniform_patterns, legacy_patterns, state_patterns,    object_patterns,
    pass_patterns,   query_patterns,   upload_patterns, readback_patterns, copy_patterns};

void fail(const char *message)
{
    fprintf(stderr, "workloads: %s\n", message);
    exit(1);
}

void hold(size_t bytes)
{
    held += bytes;
}

/* An odd step visits every channel. */
static size_t sample_step(size_t length)
{
    return length / MOST_SAMPLES | 1;
}

void record_bytes(const void *data, size_t size)
{
    for (size_t i = 0; results && i < size; i += sample_step(size))
        fputc(((const uint8_t *)data)[i], results);
}

void record_floats(const float *data, size_t length)
{
    for (size_t i = 0; results && i < length; i += sample_step(length))
        fputc((int)(data[i] * 255), results);
}

void record_number(unsigned number)
{
    record_bytes(&(unsigned){hash(number)}, sizeof number);
}

static double status_mib(const char *field)
{
    char line[256];
    double kib = 0;
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        fail("cannot read /proc/self/status");
    while (fgets(line, sizeof line, status))
        if (strncmp(line, field, strlen(field)) == 0)
            kib = strtod(line + strlen(field), NULL);
    fclose(status);
    return kib / 1024;
}

static void run_frame(void)
{
    static int number;
    bind_target(0, WINDOW);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    pattern->frame(number++ % 1000);
    glFinish();
    if (glGetError() != GL_NO_ERROR)
        fail("GL error");
}

static void write_results(const char *path)
{
    size_t size = (size_t)WINDOW * WINDOW * 4;
    uint8_t *picture = allocate(size);
    for (int i = 1; i < CHECKED_FRAMES; i++)
        run_frame();
    results = fopen(path, "wb");
    if (!results)
        fail("cannot write the results");
    run_frame();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glReadPixels(0, 0, WINDOW, WINDOW, GL_RGBA, GL_UNSIGNED_BYTE, picture);
    record_bytes(picture, size);
    fclose(results);
    results = NULL;
    free(picture);
}

static double time_frames(double seconds)
{
    double start = now();
    int frames = 0;
    do {
        run_frame();
        frames++;
    } while (now() - start < seconds);
    return 1e3 * (now() - start) / frames;
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < sizeof subjects / sizeof subjects[0]; i++)
        for (const struct pattern *row = subjects[i]; row->name; row++)
            if (argc == 1)
                puts(row->name);
            else if (strcmp(row->name, argv[1]) == 0)
                pattern = row;
    if (argc == 1)
        return 0;
    if (argc != 4 || !pattern)
        fail("usage: workloads [NAME SCALE RESULTS]");
    scale = (int)strtol(argv[2], NULL, 10);
    count = pattern->count * scale;
    if (!make_context(WINDOW, WINDOW, NULL))
        fail("no surfaceless EGL context");

    double empty_mib = status_mib("VmRSS:");
    pattern->setup();
    write_results(argv[3]);
    setlinebuf(stdout);
    puts((const char *)glGetString(GL_RENDERER));
    for (char line[64]; fgets(line, sizeof line, stdin);) {
        double ms = time_frames(strtod(line, NULL));
        printf("%.5f %.1f\n", ms, status_mib("VmHWM:") - empty_mib - (double)held / (1 << 20));
    }
    return 0;
}

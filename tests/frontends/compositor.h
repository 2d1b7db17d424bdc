/* A Wayland compositor on a thread of the test's own, which records what it is sent.
 *
 * It keeps a surface's buffer until the next replaces it, and answers a frame callback a little
 * later. Read the record after a round trip. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct compositor_record {
    unsigned commits;
    unsigned frame_requests;
    unsigned early_commits;  /* those made while a frame callback was unanswered */
    unsigned spoilt_buffers; /* those whose corners changed before they were released */
    unsigned live_buffers;
    /* Of the last commit. */
    int32_t width, height, dx, dy;
    uint32_t format;
    uint32_t top_left, bottom_right;
    int32_t damage[4]; /* the last rectangle, in the buffer's coordinates; or zeros */
};

struct compositor_record compositor_record(void);

/* Returns the descriptor of a client's connection. */
int compositor_start(void);
/* Drops the client, if it is still there. */
void compositor_stop(void);

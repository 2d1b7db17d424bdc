/* The process's worker threads.
 *
 * Work is a queue of numbered items, which one thread owns and may keep adding to. The owner runs
 * items itself while it waits, so everything completes even if no worker could be started, or none
 * survived a fork. Workers start on first need, sleep when idle, and end when they stay so.
 * Nothing waits for them at exit, so the library must be linked to stay mapped after dlclose. */
#pragma once

#include "u_macros.h"

#include <stdatomic.h>

struct work_queue {
    /* `worker` is 0 on the owner's thread, and below settings_get()->threads. */
    void (*run)(struct work_queue *queue, unsigned item, unsigned worker);

    /* The rest is the pool's, and starts as zeros. */
    atomic_uint claimed, published, visitors;
    struct work_queue *next;
    bool attached;
};

/* Lets workers run the items below `count`, which only grows until pool_finish. */
void pool_publish(struct work_queue *queue, unsigned count);
/* Runs one published item on the caller's thread; false if none was waiting. */
bool pool_help(struct work_queue *queue);
/* Returns when all items below `count` have run. The queue can then be extended, or freed. */
void pool_wait(struct work_queue *queue, unsigned count);
/* pool_wait, after which numbering starts from 0 again. */
void pool_finish(struct work_queue *queue, unsigned count);

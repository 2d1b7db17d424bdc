/* Stands in front of malloc and mmap for the whole process, to count allocations and to make some
 * fail. A sanitizer's allocator is used if there is one. */
#pragma once

enum allocating_threads { THIS_THREAD, OTHER_THREADS, ALL_THREADS };

/* Of the allocations that these threads make from now on, number `first` (from 1) fails, and after
 * it every `period`th, unless that is 0. */
void fail_allocations(enum allocating_threads threads, unsigned first, unsigned period);
/* Returns how many failed. */
unsigned stop_failing_allocations(void);
/* Always 0 under a sanitizer, which has a leak check of its own. */
long live_allocations(void);

/* Replaces the C library's allocator, to count allocations and to make some fail. Under a
 * sanitizer, which has an allocator and a leak check of its own, it does neither. */
#pragma once

/* Makes every `period`th allocation of this thread fail from now on; 0 for none. */
void fail_allocations(unsigned period);
long live_allocations(void);

#include "u_zeroed.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__ /* a kept block would hide a use after free */
enum { SMALLEST_SPARE = ZEROED_SPARE_BYTES };
#else
enum { SMALLEST_SPARE = 32 << 10 };
#endif

/* Nobody waits for the lock, so a fork cannot leave a child stuck on it. */
static struct {
    pthread_mutex_t lock;
    size_t count, bytes;
    struct zeroed_block blocks[ZEROED_SPARE_BYTES / SMALLEST_SPARE]; /* the oldest first */
} spares = {PTHREAD_MUTEX_INITIALIZER};

static atomic_size_t blocks_in_use;

/* Huge pages spare most of the page faults, and of the TLB misses that tiles would cause. */
static struct zeroed_block map_block(size_t size)
{
    size = ALIGN_UP(size, (size_t)sysconf(_SC_PAGESIZE));
    char *mapped =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return (struct zeroed_block){0};
    size_t before = -(uintptr_t)mapped % HUGE_PAGE;
    if (before)
        munmap(mapped, before);
    munmap(mapped + before + size, HUGE_PAGE - before);
    madvise(mapped + before, size, MADV_HUGEPAGE);
    return (struct zeroed_block){mapped + before, size};
}

static struct zeroed_block new_block(size_t size)
{
    return size >= HUGE_PAGE ? map_block(size) : (struct zeroed_block){calloc(1, size), size};
}

static void release_block(struct zeroed_block block)
{
    if (block.capacity >= HUGE_PAGE)
        munmap(block.start, block.capacity);
    else
        free(block.start);
}

static struct zeroed_block remove_spare(size_t index)
{
    struct zeroed_block block = spares.blocks[index];
    memmove(&spares.blocks[index], &spares.blocks[index + 1],
            (--spares.count - index) * sizeof block);
    spares.bytes -= block.capacity;
    return block;
}

static struct zeroed_block take_spare(size_t size)
{
    struct zeroed_block block = {0};
    if (size < SMALLEST_SPARE || pthread_mutex_trylock(&spares.lock) != 0)
        return block;
    for (size_t i = spares.count; !block.start && i-- > 0;)
        if (spares.blocks[i].capacity - size <= size / 4)
            block = remove_spare(i);
    pthread_mutex_unlock(&spares.lock);
    return block;
}

/* False if there were none. */
static bool release_spares(void)
{
    if (pthread_mutex_trylock(&spares.lock) != 0)
        return false;
    bool any = spares.count;
    while (spares.count)
        release_block(remove_spare(spares.count - 1));
    pthread_mutex_unlock(&spares.lock);
    return any;
}

struct zeroed_block zeroed_allocate(size_t size, bool unset)
{
    struct zeroed_block block = take_spare(size);
    if (!block.start)
        block = new_block(size);
    else if (!unset)
        memset(block.start, 0, size);
    if (!block.start && release_spares())
        block = new_block(size);
    blocks_in_use += block.start != NULL;
    return block;
}

static bool keep_spare(struct zeroed_block block)
{
    if (block.capacity < SMALLEST_SPARE || block.capacity > ZEROED_SPARE_BYTES ||
        pthread_mutex_trylock(&spares.lock) != 0)
        return false;
    while (spares.bytes + block.capacity > ZEROED_SPARE_BYTES)
        release_block(remove_spare(0));
    spares.blocks[spares.count++] = block;
    spares.bytes += block.capacity;
    pthread_mutex_unlock(&spares.lock);
    return true;
}

void zeroed_free(struct zeroed_block block)
{
    if (!block.start)
        return;
    if (!keep_spare(block))
        release_block(block);
    if (--blocks_in_use == 0)
        release_spares();
}

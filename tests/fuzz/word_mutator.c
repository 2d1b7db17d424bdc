/* Makes libFuzzer edit words more often than bytes, for the targets whose inputs are text. */
#include "target.h"
#include "u_array.h"
#include "u_hash.h"
#include "words.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
EXPORT size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);

static ARRAY_OF(uint8_t) all_seeds;

static void add_seed(const void *data, size_t size)
{
    require(ARRAY_RESERVE(&all_seeds, all_seeds.count + size), "out of memory");
    memcpy(all_seeds.items + all_seeds.count, data, size);
    all_seeds.count += size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    if (!size || hash_mix(0, seed) % 5 == 0)
        return LLVMFuzzerMutate(data, size, capacity);
    if (!all_seeds.count)
        list_seeds(add_seed);
    struct text_bytes text = {data, size};
    edit_words(&text, capacity, (struct text_bytes){all_seeds.items, all_seeds.count}, seed);
    return text.size;
}

/* An input is a file of the disk cache. It is read as it is, and again with the right checksum. */
#include "cache_entry.h"
#include "target.h"
#include "u_hash.h"

static const struct cache_key key = {{1, 2}, 3};

static void require_round_trip(const struct machine_code *code)
{
    size_t size;
    struct machine_code again;
    void *entry = cache_entry_pack(&key, code, &size);
    require(entry && cache_entry_unpack(entry, size, &key, &again), "a new entry does not load");
    require(again.size == code->size && again.scratch_size == code->scratch_size &&
                memcmp(again.bytes, code->bytes, code->size) == 0,
            "a new entry holds other code");
    free(again.bytes);
    free(entry);
}

static bool loads(const uint8_t *entry, size_t size)
{
    struct machine_code code;
    if (!cache_entry_unpack(entry, size, &key, &code))
        return false;
    require(code.size > 0, "an entry holds no code");
    require_round_trip(&code);
    free(code.bytes);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint64_t checksum;
    bool loaded = loads(data, size);
    if (size < sizeof checksum)
        return 0;
    uint8_t *sealed = malloc(size);
    require(sealed, "out of memory");
    checksum = hash_bytes(data + sizeof checksum, size - sizeof checksum, 0);
    memcpy(sealed, data, size);
    memcpy(sealed, &checksum, sizeof checksum);
    require(!loaded || memcmp(sealed, data, size) == 0, "a wrong checksum was accepted");
    loads(sealed, size);
    free(sealed);
    return 0;
}

void list_seeds(void (*add)(const void *data, size_t size))
{
    uint8_t bytes[3000];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = hash_mix(1, i % 500) % 40;
    for (uint32_t length = 1; length < sizeof bytes; length *= 7) {
        size_t size;
        void *entry = cache_entry_pack(&key, &(struct machine_code){bytes, length, 64}, &size);
        require(entry && loads(entry, size), "a seed does not load");
        add(entry, size);
        free(entry);
    }
}

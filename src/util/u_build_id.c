#include "u_build_id.h"

#include "u_hash.h"

#include <link.h>

static bool holds_this_code(const struct dl_phdr_info *file)
{
    for (unsigned i = 0; i < file->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &file->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD &&
            (uintptr_t)build_id - file->dlpi_addr - segment->p_vaddr < segment->p_memsz)
            return true;
    }
    return false;
}

/* The build id is one of the notes, and the others do no harm. */
static int hash_notes(struct dl_phdr_info *file, size_t size, void *data)
{
    uint64_t *hash = data;
    if (!holds_this_code(file))
        return 0;
    for (unsigned i = 0; i < file->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &file->dlpi_phdr[i];
        if (segment->p_type == PT_NOTE)
            *hash =
                hash_bytes((void *)(file->dlpi_addr + segment->p_vaddr), segment->p_memsz, *hash);
    }
    return 1;
}

uint64_t build_id(void)
{
    uint64_t hash = hash_bytes(INDIUM_VERSION, sizeof INDIUM_VERSION, 0);
    dl_iterate_phdr(hash_notes, &hash);
    return hash;
}

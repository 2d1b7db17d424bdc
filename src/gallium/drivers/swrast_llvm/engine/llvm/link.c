/* The object holds one section of code, which starts with the kernel's function, and its constants.
 * The code is placed first, and the only relocations are the relative ones by which it reaches
 * them. */
#include "link.h"

#include <elf.h>
#include <stdlib.h>

enum { MAX_SECTIONS = 32 };

struct object {
    const char *file;
    const Elf64_Shdr *sections;
    unsigned section_count;
    uint64_t addresses[MAX_SECTIONS];
};

static bool is_loaded(const Elf64_Shdr *section)
{
    return section->sh_type == SHT_PROGBITS && (section->sh_flags & SHF_ALLOC);
}

/* Places the sections that are code, or those that are not, and returns their end. */
static uint64_t place_sections(struct object *object, uint64_t end, bool code)
{
    for (unsigned i = 0; i < object->section_count; i++) {
        const Elf64_Shdr *section = &object->sections[i];
        if (is_loaded(section) && !!(section->sh_flags & SHF_EXECINSTR) == code) {
            object->addresses[i] = ALIGN_UP(end, MAX(section->sh_addralign, 1));
            end = object->addresses[i] + section->sh_size;
        }
    }
    return end;
}

/* The bits to add to the word at `place`, for it to refer to `target`. */
static bool encode(unsigned type, uint64_t place, uint64_t target, uint32_t *bits)
{
#ifdef __x86_64__
    *bits = target - place;
    return type == R_X86_64_PC32;
#else
    enum { PAGE_BITS = 12, OFFSET_FIELD = 10 };
    static const unsigned by_scale[] = {R_AARCH64_ADD_ABS_LO12_NC, R_AARCH64_LDST16_ABS_LO12_NC,
                                        R_AARCH64_LDST32_ABS_LO12_NC, R_AARCH64_LDST64_ABS_LO12_NC,
                                        R_AARCH64_LDST128_ABS_LO12_NC};
    for (unsigned scale = 0; scale < ARRAY_SIZE(by_scale); scale++) {
        *bits = target % BIT(PAGE_BITS) >> scale << OFFSET_FIELD;
        if (type == by_scale[scale])
            return true;
    }
    uint32_t pages = (target >> PAGE_BITS) - (place >> PAGE_BITS);
    *bits = (pages & 3) << 29 | (pages >> 2 & 0x7ffff) << 5; /* adrp splits its operand */
    return type == R_AARCH64_ADR_PREL_PG_HI21;
#endif
}

static const char *relocate(const struct object *object, const Elf64_Shdr *table, char *block)
{
    const Elf64_Sym *symbols =
        (const Elf64_Sym *)(object->file + object->sections[table->sh_link].sh_offset);
    const Elf64_Rela *entries = (const Elf64_Rela *)(object->file + table->sh_offset);
    for (size_t i = 0; i < table->sh_size / sizeof *entries; i++) {
        const Elf64_Sym *symbol = &symbols[ELF64_R_SYM(entries[i].r_info)];
        if (symbol->st_shndx >= object->section_count ||
            !is_loaded(&object->sections[symbol->st_shndx]))
            return "its code refers to something outside itself";
        uint64_t place = object->addresses[table->sh_info] + entries[i].r_offset;
        uint64_t target =
            object->addresses[symbol->st_shndx] + symbol->st_value + entries[i].r_addend;
        uint32_t word, bits;
        if (!encode(ELF64_R_TYPE(entries[i].r_info), place, target, &bits))
            return "its code has an unknown relocation";
        memcpy(&word, block + place, sizeof word);
        word += bits;
        memcpy(block + place, &word, sizeof word);
    }
    return NULL;
}

const char *link_object(const void *file, struct machine_code *code)
{
    const Elf64_Ehdr *header = file;
    struct object object = {file, (const Elf64_Shdr *)((const char *)file + header->e_shoff),
                            header->e_shnum};
    if (object.section_count > MAX_SECTIONS)
        return "its object has too many sections";
    code->size = place_sections(&object, place_sections(&object, 0, true), false);
    char *block = calloc(1, code->size);
    if (!block)
        return "out of memory";

    for (unsigned i = 0; i < object.section_count; i++)
        if (is_loaded(&object.sections[i]))
            memcpy(block + object.addresses[i], object.file + object.sections[i].sh_offset,
                   object.sections[i].sh_size);
    const char *error = NULL;
    for (unsigned i = 0; i < object.section_count && !error; i++) {
        const Elf64_Shdr *table = &object.sections[i];
        if (table->sh_type == SHT_RELA && is_loaded(&object.sections[table->sh_info]))
            error = relocate(&object, table, block);
    }
    if (error)
        free(block);
    else
        code->bytes = block;
    return error;
}

/* Hands out the locations of uniforms: those that shaders chose, and then the rest from 0 upwards,
 * never going back, so that the time is linear. */
#include "linker.h"

/* One for each element of each leaf. */
static uint32_t count_locations(const struct type *type)
{
    const struct type *element = type_without_array(type);
    uint32_t count = type_is_record(element) ? 0 : 1;
    for (uint32_t i = 0; type_is_record(element) && i < element->length; i++)
        count += count_locations(element->fields[i].type);
    return count * type_element_count(type);
}

struct glsl_range reserve_locations(struct linker *linker, struct location_space *space,
                                    const struct global *uniform)
{
    struct glsl_range range = {uniform->declaration.layout.location,
                               count_locations(uniform->declaration.type)};
    if ((uint64_t)range.first + range.count > space->limit)
        link_fatal(linker, "%s `%s' does not fit in locations 0 to %u", space->what, uniform->name,
                   space->limit - 1);
    if (!space->reserved)
        space->reserved = SCRATCH(linker->job, bool, space->limit);
    for (uint32_t i = range.first; i < range.first + range.count; i++) {
        if (space->reserved[i])
            link_fatal(linker, "%s `%s' shares location %u with another", space->what,
                       uniform->name, i);
        space->reserved[i] = true;
    }
    space->end = MAX(space->end, range.first + range.count);
    return range;
}

uint32_t find_locations(struct linker *linker, struct location_space *space, const char *name,
                        uint32_t count)
{
    uint32_t first = space->next;
    for (; space->next - first < count; space->next++) {
        if (space->next == space->limit)
            link_fatal(linker, "no location is left for %s `%s'; there are %u", space->what, name,
                       space->limit);
        if (space->reserved && space->reserved[space->next])
            first = space->next + 1;
    }
    space->end = MAX(space->end, space->next);
    return first;
}

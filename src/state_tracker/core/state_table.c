/* Finds, reads and initialises the rows of the state table. */
#include "core/state_rows.h"

/* An open-addressed hash of every name. Rows with the same name keep their order in it. */
enum { INDEX_BITS = 11, INDEX_SIZE = 1 << INDEX_BITS };

static struct index_entry {
    GLenum name;
    uint8_t subject, element;
    uint16_t row;
} name_index[INDEX_SIZE];

static unsigned first_bucket(GLenum name)
{
    return name * 0x9e3779b1u >> (32 - INDEX_BITS);
}

static void add_to_index(struct index_entry entry)
{
    unsigned bucket = first_bucket(entry.name);
    while (name_index[bucket].name)
        bucket = (bucket + 1) % INDEX_SIZE;
    name_index[bucket] = entry;
}

static void build_index(void)
{
    for (unsigned subject = 0; subject < ST_SUBJECT_COUNT; subject++) {
        for (unsigned i = 0; i < st_subjects[subject]->state_count; i++) {
            const struct st_state *row = &st_subjects[subject]->state[i];
            unsigned names = row->flags & ST_STATE_SERIES ? st_element_count(row) : 1;
            for (unsigned element = 0; row->name && element < names; element++)
                add_to_index((struct index_entry){row->name + element, subject, element, i});
        }
    }
}

bool st_offers_state(const struct st_context *ctx, const struct st_state *row)
{
    if (row->legacy && ctx->api == ST_API_CORE)
        return false;
    if (st_version_at_least(ctx, row->gl || row->extensions[0] ? row->gl : 10, row->es))
        return true;
    for (size_t i = 0; i < ARRAY_SIZE(row->extensions); i++)
        if (ctx->extensions[row->extensions[i]])
            return true;
    return false;
}

static struct st_state_ref find_row(struct st_context *ctx, GLenum name, unsigned with_flags,
                                    unsigned without_flags)
{
    for (unsigned i = first_bucket(name); name_index[i].name; i = (i + 1) % INDEX_SIZE) {
        const struct index_entry *entry = &name_index[i];
        if (entry->name != name)
            continue;
        const struct st_state *row = &st_subjects[entry->subject]->state[entry->row];
        if ((row->flags & (with_flags | without_flags)) == with_flags && st_offers_state(ctx, row))
            return (struct st_state_ref){row, entry->element};
    }
    static const char *const kinds[2][2] = {
        {"state in this context", "indexed state in this context"},
        {"capability in this context", "indexed capability in this context"}};
    st_error_enum(ctx, kinds[!!(with_flags & ST_STATE_ENABLE)][!!(with_flags & ST_STATE_INDEXED)],
                  name);
    return (struct st_state_ref){0};
}

struct st_state_ref st_find_state(struct st_context *ctx, GLenum name, unsigned flags)
{
    struct st_state_ref ref = find_row(ctx, name, flags, ST_STATE_INDEX_ONLY);
    if (!ref.row || !(ref.row->flags & ST_STATE_PER_UNIT))
        return ref;
    if (ctx->active_texture < st_element_count(ref.row))
        return (struct st_state_ref){ref.row, ctx->active_texture};
    st_error(ctx, GL_INVALID_OPERATION, "texture unit %u has no %s", ctx->active_texture,
             st_enum_name(name));
    return (struct st_state_ref){0};
}

struct st_state_ref st_find_indexed_state(struct st_context *ctx, GLenum name, GLuint index,
                                          unsigned flags)
{
    const struct st_state *row = find_row(ctx, name, flags | ST_STATE_INDEXED, 0).row;
    if (row && index >= st_element_count(row)) {
        st_error(ctx, GL_INVALID_VALUE, "index %u of %s is not below %u", index, st_enum_name(name),
                 st_element_count(row));
        row = NULL;
    }
    return (struct st_state_ref){row, index};
}

static double load_value(enum st_value_type type, const void *values, unsigned i)
{
    switch (type) {
    case ST_TYPE_BOOL:
        return ((const uint8_t *)values)[i] != 0;
    case ST_TYPE_INT:
        return ((const GLint *)values)[i];
    case ST_TYPE_UINT:
    case ST_TYPE_ENUM:
        return ((const GLuint *)values)[i];
    case ST_TYPE_INT64:
        return (double)((const GLint64 *)values)[i];
    case ST_TYPE_FLOAT:
    case ST_TYPE_NORMALIZED:
        return ((const float *)values)[i];
    case ST_TYPE_OBJECT: {
        const struct st_object *object = ((struct st_object *const *)values)[i];
        return object ? object->name : 0;
    }
    default:
        return ((const double *)values)[i];
    }
}

static void store_value(enum st_value_type type, void *values, unsigned i, double value)
{
    switch (type) {
    case ST_TYPE_BOOL:
    case ST_TYPE_BYTES:
        ((uint8_t *)values)[i] = (uint8_t)value;
        break;
    case ST_TYPE_INT:
    case ST_TYPE_UINT:
    case ST_TYPE_ENUM:
        ((GLuint *)values)[i] = (GLuint)(int64_t)value;
        break;
    case ST_TYPE_INT64:
        ((GLint64 *)values)[i] = (GLint64)value;
        break;
    case ST_TYPE_FLOAT:
    case ST_TYPE_NORMALIZED:
        ((float *)values)[i] = (float)value;
        break;
    default:
        ((double *)values)[i] = value;
    }
}

static uint32_t *mask_word(struct st_context *ctx, const struct st_state *row)
{
    return st_element_address(ctx, (struct st_state_ref){row});
}

static uint32_t mask_bit(struct st_state_ref ref)
{
    return BIT(ref.row->stride + ref.element);
}

static GLenum element_name(struct st_state_ref ref)
{
    return ref.row->name + (ref.row->flags & ST_STATE_SERIES ? ref.element : 0);
}

bool st_read_state(struct st_context *ctx, struct st_state_ref ref, struct st_values *out)
{
    const struct st_state *row = ref.row;
    out->count = row->count;
    if (row->flags & ST_STATE_CONSTANT) {
        memcpy(out->values, row->initial, sizeof row->initial);
    } else if (row->flags & ST_STATE_MASK) {
        out->values[0] = !!(*mask_word(ctx, row) & mask_bit(ref));
    } else if (row->offset && row->type == ST_TYPE_POINTER) {
        memcpy(&out->pointer, st_element_address(ctx, ref), sizeof out->pointer);
    } else if (row->offset) {
        for (unsigned i = 0; i < row->count; i++)
            out->values[i] = load_value(row->type, st_element_address(ctx, ref), i);
    }
    return !row->get || row->get(ctx, element_name(ref), ref.element, out);
}

bool st_read_enable(struct st_context *ctx, struct st_state_ref ref)
{
    struct st_values state;
    state.values[0] = 0;
    return st_read_state(ctx, ref, &state) && state.values[0] != 0;
}

void st_write_enables(struct st_context *ctx, struct st_state_ref ref, unsigned count, bool enabled)
{
    const struct st_state *row = ref.row;
    if (row->flags & ST_STATE_MASK && !row->enable) {
        uint32_t *word = mask_word(ctx, row), bits = mask_bit(ref) * (uint32_t)(BIT64(count) - 1);
        uint32_t changed = (enabled ? ~*word : *word) & bits;
        *word ^= changed;
        ctx->dirty |= changed ? row->dirty : 0;
        return;
    }
    for (; count--; ref.element++) {
        bool *flag = st_element_address(ctx, ref);
        if (row->enable)
            row->enable(ctx, element_name(ref), ref.element, enabled);
        else if (*flag != enabled)
            *flag = enabled;
        else
            continue;
        ctx->dirty |= row->dirty;
    }
}

/* Zeros are not written, so a second row for the same member need not repeat its initial value. */
static void set_initial_element(struct st_context *ctx, struct st_state_ref ref)
{
    const struct st_state *row = ref.row;
    for (unsigned i = 0; i < MIN(row->count, ARRAY_SIZE(row->initial)); i++) {
        if (row->initial[i] == 0)
            continue;
        if (row->flags & ST_STATE_MASK)
            *mask_word(ctx, row) |= mask_bit(ref);
        else
            store_value(row->type, st_element_address(ctx, ref), i, row->initial[i]);
    }
}

void st_set_initial_state(struct st_context *ctx)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_index);

    for (unsigned subject = 0; subject < ST_SUBJECT_COUNT; subject++) {
        for (size_t i = 0; i < st_subjects[subject]->state_count; i++) {
            const struct st_state *row = &st_subjects[subject]->state[i];
            for (unsigned element = 0; row->offset && element < st_element_count(row); element++)
                set_initial_element(ctx, (struct st_state_ref){row, element});
        }
    }
}

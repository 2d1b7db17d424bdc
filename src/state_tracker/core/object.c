/* Counted objects and name tables. */
#include "core/context.h"

#include <stdlib.h>

enum {
    DENSE_LIMIT = 1 << 18,
    /* Each reserved name takes memory, so an absurd range is refused rather than attempted. */
    LONGEST_RANGE = 1 << 22,
};

/* Its address is the entry of a name that is reserved and has no object. */
static char reserved;

void st_object_init(struct st_object *object, GLenum type, GLuint name,
                    void (*destroy)(struct st_object *object))
{
    *object = (struct st_object){.references = 1, .name = name, .type = type, .destroy = destroy};
}

void *st_retain(void *object)
{
    if (object)
        atomic_fetch_add_explicit(&((struct st_object *)object)->references, 1,
                                  memory_order_relaxed);
    return object;
}

void st_release(void *object)
{
    struct st_object *base = object;
    if (base && atomic_fetch_sub_explicit(&base->references, 1, memory_order_acq_rel) == 1) {
        free(base->label);
        base->destroy(base);
    }
}

static void *object_of(void *entry)
{
    return entry == &reserved ? NULL : entry;
}

static GLuint name_of(const struct map_entry *entry)
{
    GLuint name;
    memcpy(&name, entry->key, sizeof name);
    return name;
}

static void *get_entry(const struct st_names *names, GLuint name)
{
    if (name < names->dense_size)
        return names->dense[name];
    return name < DENSE_LIMIT ? NULL : map_get(&names->sparse, &name, sizeof name);
}

static bool grow_dense(struct st_names *names, GLuint name)
{
    size_t size = MAX(names->dense_size, 16);
    while (size <= name)
        size *= 2;
    void **dense = realloc(names->dense, size * sizeof *dense);
    if (!dense)
        return false;
    memset(dense + names->dense_size, 0, (size - names->dense_size) * sizeof *dense);
    names->dense = dense;
    names->dense_size = size;
    return true;
}

static bool set_entry(struct st_names *names, GLuint name, void *entry)
{
    if (name >= DENSE_LIMIT) {
        if (!map_put(&names->sparse, &name, sizeof name, entry))
            return false;
    } else {
        if (name >= names->dense_size && !grow_dense(names, name))
            return false;
        names->dense[name] = entry;
    }
    names->highest = MAX(names->highest, name);
    return true;
}

static void *take_entry(struct st_names *names, GLuint name)
{
    if (name >= names->dense_size)
        return map_remove(&names->sparse, &name, sizeof name);
    void *entry = names->dense[name];
    names->dense[name] = NULL;
    return entry;
}

/* Names are not used twice until they run out, so a stale one does not reach a new object. */
static GLuint find_free_range(const struct st_names *names, GLuint count)
{
    if (count <= UINT32_MAX - names->highest)
        return names->highest + 1;
    GLuint run = 0;
    for (GLuint name = 1; name; name++) {
        run = get_entry(names, name) ? 0 : run + 1;
        if (run == count)
            return name - count + 1;
    }
    return 0;
}

GLuint st_names_reserve_range(struct st_names *names, GLuint count)
{
    if (!count || count > LONGEST_RANGE)
        return 0;
    pthread_mutex_lock(&names->lock);
    GLuint first = find_free_range(names, count), done = 0;
    while (first && done < count && set_entry(names, first + done, &reserved))
        done++;
    if (done < count) {
        while (done--)
            take_entry(names, first + done);
        first = 0;
    }
    pthread_mutex_unlock(&names->lock);
    return first;
}

bool st_names_generate(struct st_context *ctx, struct st_names *names, GLsizei count, GLuint *out)
{
    if (!st_check_not_negative(ctx, "count", count))
        return false;
    if (!count || !out)
        return !count;
    GLuint first = st_names_reserve_range(names, count);
    if (!first) {
        st_error_memory(ctx);
        return false;
    }
    for (GLsizei i = 0; i < count; i++)
        out[i] = first + i;
    return true;
}

bool st_names_in_use(struct st_names *names, GLuint name)
{
    pthread_mutex_lock(&names->lock);
    bool in_use = get_entry(names, name);
    pthread_mutex_unlock(&names->lock);
    return in_use;
}

void *st_names_peek(struct st_names *names, GLuint name)
{
    pthread_mutex_lock(&names->lock);
    void *object = object_of(get_entry(names, name));
    pthread_mutex_unlock(&names->lock);
    return object;
}

void *st_names_acquire(struct st_names *names, GLuint name)
{
    pthread_mutex_lock(&names->lock);
    void *object = st_retain(object_of(get_entry(names, name)));
    pthread_mutex_unlock(&names->lock);
    return object;
}

void *st_names_acquire_or_create(struct st_context *ctx, struct st_names *names, GLuint name,
                                 void *(*create)(struct st_context *ctx, GLuint name))
{
    pthread_mutex_lock(&names->lock);
    void *object = object_of(get_entry(names, name)), *unplaced = NULL;
    if (!object) {
        object = create(ctx, name);
        if (object && !set_entry(names, name, object))
            SWAP(object, unplaced);
    }
    st_retain(object);
    pthread_mutex_unlock(&names->lock);
    st_release(unplaced);
    if (!object)
        st_error_memory(ctx);
    return object;
}

bool st_names_insert(struct st_names *names, GLuint name, void *object)
{
    pthread_mutex_lock(&names->lock);
    void *earlier = object_of(get_entry(names, name));
    bool inserted = set_entry(names, name, object);
    pthread_mutex_unlock(&names->lock);
    if (inserted)
        st_release(earlier);
    return inserted;
}

void *st_names_remove(struct st_names *names, GLuint name)
{
    pthread_mutex_lock(&names->lock);
    void *object = object_of(take_entry(names, name));
    pthread_mutex_unlock(&names->lock);
    return object;
}

/* Walks the range or the table, whichever is shorter. */
static void remove_sparse_range(struct st_names *names, GLuint first, GLuint last)
{
    if (last - first < names->sparse.count) {
        for (uint64_t name = first; name <= last; name++)
            st_release(object_of(take_entry(names, name)));
        return;
    }
    for (struct map_entry *entry = map_next(&names->sparse, NULL), *next; entry; entry = next) {
        next = map_next(&names->sparse, entry);
        if (name_of(entry) >= first && name_of(entry) <= last)
            st_release(object_of(take_entry(names, name_of(entry))));
    }
}

void st_names_remove_range(struct st_names *names, GLuint first, GLuint last)
{
    pthread_mutex_lock(&names->lock);
    for (size_t name = first; name <= last && name < names->dense_size; name++)
        st_release(object_of(take_entry(names, name)));
    if (last >= DENSE_LIMIT)
        remove_sparse_range(names, MAX(first, DENSE_LIMIT), last);
    pthread_mutex_unlock(&names->lock);
}

void st_names_for_each(struct st_names *names, void (*visit)(void *object, void *data), void *data)
{
    pthread_mutex_lock(&names->lock);
    for (size_t name = 0; name < names->dense_size; name++)
        if (object_of(names->dense[name]))
            visit(names->dense[name], data);
    for (struct map_entry *entry = NULL; (entry = map_next(&names->sparse, entry));)
        if (object_of(entry->value))
            visit(entry->value, data);
    pthread_mutex_unlock(&names->lock);
}

static void release_entry(void *entry)
{
    st_release(object_of(entry));
}

void st_names_clear(struct st_names *names)
{
    /* Emptied first, because an object's destructor may use the table. */
    struct st_names old = *names;
    *names = (struct st_names){0};
    for (size_t name = 0; name < old.dense_size; name++)
        release_entry(old.dense[name]);
    free(old.dense);
    map_free(&old.sparse, release_entry);
}

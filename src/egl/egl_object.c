/* The table of live handles: contexts, surfaces, images and fences. */
#include "egl_private.h"
#include "u_map.h"
#include "u_thread.h"

/* Changing the table takes both this lock and EGL's. GL calls look images up with this one alone,
 * since they may hold locks of the core that EGL takes under its own. */
static pthread_mutex_t handles_lock = PTHREAD_MUTEX_INITIALIZER;
HOLD_ACROSS_FORK(handles_lock, 1);
static struct map handles;

/* A call keeps three objects at most. Calls nest if a debug callback of GL's makes one. */
static _Thread_local struct egl_object *kept[16], *discarded;
static _Thread_local unsigned kept_count, call_depth;

void *egl_object_publish(struct egl_object *object, EGLenum type, struct egl_display *display,
                         void (*destroy)(struct egl_object *object))
{
    *object = (struct egl_object){type, 1, display, NULL, destroy};
    pthread_mutex_lock(&handles_lock);
    bool added = map_put(&handles, &object, sizeof object, object);
    pthread_mutex_unlock(&handles_lock);
    if (added)
        return object;
    egl_object_release(object);
    egl_out_of_memory();
    return NULL;
}

void *egl_object_find(EGLenum type, void *handle)
{
    pthread_mutex_lock(&handles_lock);
    struct egl_object *object = map_get(&handles, &handle, sizeof handle);
    if (object && object->type != type)
        object = NULL;
    pthread_mutex_unlock(&handles_lock);
    return object;
}

void *egl_object_get(EGLDisplay display, EGLenum type, void *handle)
{
    if (!egl_display_get(display))
        return NULL;
    struct egl_object *object = egl_object_find(type, handle);
    if (object && object->display == display) {
        egl_blame(object->label);
        return object;
    }
    egl_blame(NULL);
    if (type == EGL_OBJECT_CONTEXT_KHR)
        return EGL_FAIL_NULL(EGL_BAD_CONTEXT, "%p is not a context of this display", handle);
    if (type == EGL_OBJECT_SURFACE_KHR)
        return EGL_FAIL_NULL(EGL_BAD_SURFACE, "%p is not a surface of this display", handle);
    return EGL_FAIL_NULL(EGL_BAD_PARAMETER, "%p is not %s of this display", handle,
                         type == EGL_OBJECT_SYNC_KHR ? "a fence" : "an image");
}

void *egl_object_search(bool (*test)(const struct egl_object *object, const void *key),
                        const void *key)
{
    for (struct map_entry *entry = NULL; (entry = map_next(&handles, entry));)
        if (test(entry->value, key))
            return entry->value;
    return NULL;
}

void egl_object_release(struct egl_object *object)
{
    if (--object->references == 0) {
        object->next_discarded = discarded;
        discarded = object;
    }
}

void egl_object_keep(struct egl_object *object)
{
    if (object)
        object->references++;
    if (object && kept_count < ARRAY_SIZE(kept))
        kept[kept_count++] = object;
}

void egl_object_begin_call(void)
{
    call_depth++;
}

void egl_object_end_call(void)
{
    call_depth--;
    while (kept_count && !call_depth) {
        egl_relock();
        egl_object_release(kept[--kept_count]);
    }
    egl_unlock();
    while (discarded) {
        struct egl_object *object = discarded;
        discarded = object->next_discarded;
        object->destroy(object);
    }
}

static void withdraw(struct egl_object *object)
{
    if (object->type == EGL_OBJECT_SURFACE_KHR)
        egl_surface_withdraw(CONTAINER_OF(object, struct egl_surface, object));
    pthread_mutex_lock(&handles_lock);
    map_remove(&handles, &object, sizeof object);
    pthread_mutex_unlock(&handles_lock);
    egl_object_release(object);
}

EGLBoolean egl_object_delete(EGLDisplay display, EGLenum type, void *handle)
{
    struct egl_object *object = egl_object_get(display, type, handle);
    if (object)
        withdraw(object);
    return object != NULL;
}

static bool belongs_to(const struct egl_object *object, const void *display)
{
    return object->display == display;
}

void egl_object_delete_all(struct egl_display *display)
{
    for (struct egl_object *object; (object = egl_object_search(belongs_to, display));)
        withdraw(object);
}

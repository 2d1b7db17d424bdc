#include "disk_cache.h"

#include "u_array.h"
#include "u_clock.h"
#include "u_file_limit.h"
#include "u_hash.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#ifdef __x86_64__
#include <cpuid.h>
#endif

enum {
    BLOCK_SIZE = 4096,
    NAME_SIZE = 96,
    TOUCH_INTERVAL_SECONDS = 60 * 60, /* how coarsely the time of last use is kept */
};

/* The ISA fixes the instructions that code may hold; the model decides how they are tuned. */
static uint64_t cpu_identity(void)
{
    static _Atomic uint64_t known; /* a hypervisor traps cpuid */
    if (known)
        return known;
    uint64_t identity = getauxval(AT_HWCAP);
#ifdef __x86_64__
    unsigned model = 0, unused;
    __get_cpuid(1, &model, &unused, &unused, &unused);
    identity = hash_mix(identity, model);
#endif
    known = identity | 1;
    return known;
}

struct cache_key disk_cache_key(const uint64_t kernel_hash[2], uint64_t build_id, enum isa isa)
{
    return (struct cache_key){{kernel_hash[0], kernel_hash[1]},
                              hash_mix(hash_mix(build_id, isa), cpu_identity())};
}

/* Relative paths are invalid in the XDG base directory specification. */
static bool shard_path(const struct cache_key *key, char path[PATH_MAX])
{
    const char *base = secure_getenv("XDG_CACHE_HOME"), *below = "";
    if (!base || base[0] != '/') {
        base = secure_getenv("HOME");
        below = "/.cache";
    }
    return base && base[0] == '/' &&
           snprintf(path, PATH_MAX, "%s%s/indium/%02x", base, below,
                    (unsigned)(key->code[0] % DISK_CACHE_SHARDS)) < PATH_MAX - NAME_SIZE;
}

static void entry_name(const struct cache_key *key, char name[NAME_SIZE])
{
    snprintf(name, NAME_SIZE, "%016" PRIx64 "%016" PRIx64 "%016" PRIx64, key->code[0], key->code[1],
             key->target);
}

/* The file will be run, so it must be one that only this user could have written. */
static bool is_trusted(const struct stat *status)
{
    return S_ISREG(status->st_mode) && status->st_uid == geteuid() &&
           !(status->st_mode & (S_IWGRP | S_IWOTH)) && status->st_size <= DISK_CACHE_SHARD_LIMIT;
}

static bool read_entry(int file, const struct cache_key *key, struct machine_code *code)
{
    struct stat status;
    if (fstat(file, &status) != 0 || !is_trusted(&status))
        return false;
    void *entry = malloc(status.st_size);
    bool found = entry && read(file, entry, status.st_size) == status.st_size &&
                 cache_entry_unpack(entry, status.st_size, key, code);
    free(entry);
    if (found && time(NULL) - status.st_mtime > TOUCH_INTERVAL_SECONDS)
        futimens(file, NULL);
    return found;
}

bool disk_cache_load(const struct cache_key *key, struct machine_code *code)
{
    char path[PATH_MAX];
    if (!shard_path(key, path))
        return false;
    char *name = path + strlen(path);
    *name++ = '/';
    entry_name(key, name);
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (file < 0)
        return false;
    bool found = read_entry(file, key, code);
    close(file);
    return found;
}

/* Makes any missing folders on the way. */
static DIR *open_shard(char *path)
{
    DIR *shard = opendir(path);
    if (shard || errno != ENOENT)
        return shard;
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    mkdir(path, 0700);
    return opendir(path);
}

struct listed_file {
    time_t used;
    off_t size;
    char name[NAME_SIZE];
};

static int oldest_first(const void *a, const void *b)
{
    const struct listed_file *x = a, *y = b;
    return (x->used > y->used) - (x->used < y->used);
}

/* Half-written files of processes that died are evicted like any others. */
static void make_room(DIR *shard, size_t needed)
{
    ARRAY_OF(struct listed_file) files = {0};
    off_t total = ALIGN_UP(needed, BLOCK_SIZE);
    for (const struct dirent *found; (found = readdir(shard));) {
        struct stat status;
        size_t length = strlen(found->d_name);
        if (length >= NAME_SIZE ||
            fstatat(dirfd(shard), found->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
            !S_ISREG(status.st_mode))
            continue;
        struct listed_file file = {status.st_mtime, ALIGN_UP(status.st_size, BLOCK_SIZE)};
        memcpy(file.name, found->d_name, length);
        if (ARRAY_PUSH(&files, file))
            total += file.size;
    }
    if (total > DISK_CACHE_SHARD_LIMIT && files.count)
        qsort(files.items, files.count, sizeof *files.items, oldest_first);
    for (size_t i = 0; i < files.count && total > DISK_CACHE_SHARD_LIMIT; i++) {
        unlinkat(dirfd(shard), files.items[i].name, 0);
        total -= files.items[i].size;
    }
    ARRAY_FREE(&files);
}

static void write_entry(int shard, const struct cache_key *key, const void *entry, size_t size)
{
    if (!file_size_allowed(size))
        return;
    char name[NAME_SIZE], temporary[NAME_SIZE];
    entry_name(key, name);
    snprintf(temporary, sizeof temporary, "new-%d-%" PRIx64, (int)gettid(), clock_ns());
    int file = openat(shard, temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0)
        return;
    bool written = write(file, entry, size) == (ssize_t)size;
    if (close(file) != 0 || !written || renameat(shard, temporary, shard, name) != 0)
        unlinkat(shard, temporary, 0);
}

void disk_cache_store(const struct cache_key *key, const struct machine_code *code)
{
    char path[PATH_MAX];
    DIR *shard = shard_path(key, path) ? open_shard(path) : NULL;
    if (!shard)
        return;
    size_t size;
    void *entry = cache_entry_pack(key, code, &size);
    if (entry && size <= DISK_CACHE_SHARD_LIMIT) {
        make_room(shard, size);
        write_entry(dirfd(shard), key, entry, size);
    }
    free(entry);
    closedir(shard);
}

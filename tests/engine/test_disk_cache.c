/* Whatever is wrong with the cache's folder or files costs a miss, and nothing more. */
#include "disk_cache.h"
#include "harness.h"

#include <fcntl.h>
#include <glob.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SMALL = 3000, BIG = DISK_CACHE_SHARD_LIMIT / 5 };

static char *folder;
static uint32_t noise[DIV_ROUND_UP(BIG, 4)];

static int use_new_folder(void **state)
{
    uint32_t random = 4;
    for (size_t i = 0; i < ARRAY_SIZE(noise); i++)
        noise[i] = next_random(&random);
    folder = make_temporary_folder();
    return setenv("XDG_CACHE_HOME", folder, true) || chdir(folder);
}

static int drop_folder(void **state)
{
    remove_folder(folder);
    return chdir("/");
}

/* All of these keys fall in one sub-folder. */
static struct cache_key key_number(unsigned number)
{
    return disk_cache_key((uint64_t[]){0, number}, 1, ISA_BASELINE);
}

static void store(unsigned number, uint32_t size)
{
    struct cache_key key = key_number(number);
    disk_cache_store(&key, &(struct machine_code){noise, size, number});
}

static bool is_cached(struct cache_key key, uint32_t size)
{
    struct machine_code code;
    if (!disk_cache_load(&key, &code))
        return false;
    assert_int_equal(code.size, size);
    assert_int_equal(code.scratch_size, key.code[1]);
    assert_memory_equal(code.bytes, noise, size);
    free(code.bytes);
    return true;
}

static glob_t files;

static size_t list_files(void)
{
    globfree(&files);
    return glob("indium/*/*", 0, NULL, &files) == 0 ? files.gl_pathc : 0;
}

static const char *store_only_file(void)
{
    store(1, SMALL);
    assert_int_equal(list_files(), 1);
    assert_true(is_cached(key_number(1), SMALL));
    return files.gl_pathv[0];
}

static void test_key_covers_code_build_and_isa(void **state)
{
    store_only_file();
    assert_false(is_cached(key_number(2), SMALL));
    assert_false(is_cached(disk_cache_key((uint64_t[]){0, 1}, 2, ISA_BASELINE), SMALL));
    assert_false(is_cached(disk_cache_key((uint64_t[]){0, 1}, 1, ISA_AVX2), SMALL));
}

static void test_entries_are_compressed(void **state)
{
    memset(noise, 0, sizeof noise);
    store(1, BIG);
    struct stat status;
    assert_int_equal(list_files(), 1);
    assert_int_equal(stat(files.gl_pathv[0], &status), 0);
    assert_in_range(status.st_size, 1, BIG / 20);
}

static void test_any_damaged_byte_is_a_miss(void **state)
{
    int file = open(store_only_file(), O_RDWR);
    uint8_t byte;
    for (off_t at = 0; pread(file, &byte, 1, at) == 1; at++) {
        assert_int_equal(pwrite(file, &(uint8_t){byte ^ BIT(at % 8)}, 1, at), 1);
        assert_false(is_cached(key_number(1), SMALL));
        assert_int_equal(pwrite(file, &byte, 1, at), 1);
    }
    close(file);
    assert_true(is_cached(key_number(1), SMALL));
}

static void test_wrong_length_is_a_miss_and_is_repaired(void **state)
{
    static const off_t lengths[] = {0, 7, 40, 41, SMALL / 2, 2 * SMALL, 1 << 30};
    for (unsigned i = 0; i < ARRAY_SIZE(lengths); i++) {
        assert_int_equal(truncate(store_only_file(), lengths[i]), 0);
        assert_false(is_cached(key_number(1), SMALL));
    }
}

static void test_only_private_plain_files_are_trusted(void **state)
{
    const char *path = store_only_file();
    assert_int_equal(chmod(path, 0666), 0);
    assert_false(is_cached(key_number(1), SMALL));
    assert_int_equal(unlink(path) || mkfifo(path, 0600), 0);
    assert_false(is_cached(key_number(1), SMALL));
}

static void test_missing_folders_are_made(void **state)
{
    setenv("XDG_CACHE_HOME", "relative/paths/are/ignored", true);
    setenv("HOME", folder, true);
    store(1, SMALL);
    assert_true(is_cached(key_number(1), SMALL));
    assert_int_equal(access(".cache/indium", F_OK), 0);
}

/* A file in the way stands for a read-only folder, which would not stop root. */
static void test_unusable_folder(void **state)
{
    close(creat("indium", 0600));
    store(1, SMALL);
    assert_false(is_cached(key_number(1), SMALL));
    unsetenv("XDG_CACHE_HOME");
    unsetenv("HOME");
    store(1, SMALL);
    assert_false(is_cached(key_number(1), SMALL));
}

static void test_full_disk_leaves_nothing_behind(void **state)
{
    struct rlimit saved;
    getrlimit(RLIMIT_FSIZE, &saved);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){SMALL / 2, saved.rlim_max});
    store(1, SMALL);
    setrlimit(RLIMIT_FSIZE, &saved);
    assert_int_equal(list_files(), 0);
}

static void test_least_recently_used_is_evicted(void **state)
{
    for (unsigned number = 0; number < 4; number++)
        store(number, BIG);
    assert_int_equal(list_files(), 4);
    for (unsigned i = 0; i < 4; i++)
        utimensat(AT_FDCWD, files.gl_pathv[i], (struct timespec[]){{1 + i}, {1 + i}}, 0);
    assert_true(is_cached(key_number(0), BIG));
    store(4, BIG);
    for (unsigned number = 0; number < 5; number++)
        assert_int_equal(is_cached(key_number(number), BIG), number != 1);
}

static void test_processes_share_the_folder(void **state)
{
    enum { PROCESSES = 4, ROUNDS = 50 };
    store_only_file();
    for (unsigned i = 0; i < PROCESSES; i++) {
        if (fork() != 0)
            continue;
        bool always_whole = true;
        for (unsigned round = 0; round < ROUNDS; round++) {
            store(1, SMALL);
            always_whole &= is_cached(key_number(1), SMALL);
        }
        _exit(!always_whole);
    }
    for (int status; wait(&status) > 0;)
        assert_int_equal(status, 0);
    assert_int_equal(list_files(), 1);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, use_new_folder, drop_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(test_key_covers_code_build_and_isa),
        TEST(test_entries_are_compressed),
        TEST(test_any_damaged_byte_is_a_miss),
        TEST(test_wrong_length_is_a_miss_and_is_repaired),
        TEST(test_only_private_plain_files_are_trusted),
        TEST(test_missing_folders_are_made),
        TEST(test_unusable_folder),
        TEST(test_full_disk_leaves_nothing_behind),
        TEST(test_least_recently_used_is_evicted),
        TEST(test_processes_share_the_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

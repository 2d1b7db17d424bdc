#include "plugin_loader.h"

#include "u_hash.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    pthread_once_t once;
    char path[PATH_MAX];
    uint64_t build_id;
} plugin = {PTHREAD_ONCE_INIT};

static size_t read_head(const char *path, void *head, size_t room)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t size = read(file, head, room);
    close(file);
    return MAX(size, 0);
}

/* The linker puts its build ID straight after the ELF headers, so the file's head identifies it. */
static uint64_t read_build_id(const char *path)
{
    char head[1024];
    size_t size = read_head(path, head, sizeof head);
    return size ? hash_bytes(head, size, 0) | 1 : 0;
}

static void find_plugin(void)
{
    /* Installed, it lies beside or just below the core. In a build tree each stays where it was
     * built. */
    static const char *const folders[] = {"", "/indium", ("/../../" PLUGIN_BUILD_FOLDER)};
    Dl_info info;
    char self[PATH_MAX];
    if (!dladdr(&plugin, &info) || !realpath(info.dli_fname, self))
        return;
    int length = strrchr(self, '/') - self;
    for (unsigned i = 0; i < ARRAY_SIZE(folders) && !plugin.build_id; i++) {
        size_t size = snprintf(plugin.path, sizeof plugin.path, "%.*s%s/%s", length, self,
                               folders[i], PLUGIN_FILE);
        plugin.build_id = size < sizeof plugin.path ? read_build_id(plugin.path) : 0;
    }
}

uint64_t plugin_build_id(void)
{
    pthread_once(&plugin.once, find_plugin);
    return plugin.build_id;
}

/* Two failures inside dlopen would end the process: a file that is cut short raises SIGBUS, and
 * LLVM's constructors abort if they find no memory. */
static const char *reason_not_to_open(void)
{
    ElfW(Ehdr) header = {0};
    struct stat status = {0};
    if (!plugin_build_id() || stat(plugin.path, &status) != 0)
        return "is not beside the core library";
    read_head(plugin.path, &header, sizeof header);
    if (header.e_shoff > (size_t)status.st_size)
        return "is damaged";
    if (!memory_to_spare(status.st_size + MEMORY_TO_COMPILE))
        return "needs more memory than is left";
    return NULL;
}

compile_fn *plugin_load(char *error, size_t error_size)
{
    const char *reason = reason_not_to_open();
    if (reason) {
        snprintf(error, error_size, "%s %s", PLUGIN_FILE, reason);
        return NULL;
    }
    void *module = dlopen(plugin.path, RTLD_NOW | RTLD_LOCAL);
    const struct compiler_plugin *found = module ? dlsym(module, PLUGIN_SYMBOL) : NULL;
    if (!found) {
        snprintf(error, error_size, "%s", dlerror());
        return NULL;
    }
    /* An upgrade may have replaced the file since this process started. */
    if (strcmp(found->version, INDIUM_VERSION) != 0 || found->op_count != IR_OP_COUNT ||
        read_build_id(plugin.path) != plugin.build_id) {
        snprintf(error, error_size, "%s is from another build", PLUGIN_FILE);
        return NULL;
    }
    return found->compile;
}

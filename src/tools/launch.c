#include "launch.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <link.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const struct part {
    const char *file, *build_folder;
    const char *search_variable; /* its folder goes in front of this list */
    unsigned routes;
    bool built;
} parts[] = {
    {"libOSMesa.so.8", "src/osmesa", "LD_LIBRARY_PATH", ROUTE_GLVND | ROUTE_DRI, HAVE_OSMESA},
    {"libGLX_indium.so.0", "src/glx", "LD_LIBRARY_PATH", ROUTE_GLVND, HAVE_GLX},
    {"libEGL_indium.so.0", "src/egl", "LD_LIBRARY_PATH", ROUTE_GLVND, HAVE_EGL},
    {"swrast_dri.so", "src/dri", "LIBGL_DRIVERS_PATH", ROUTE_DRI, HAVE_DRI},
};

void launch_fail(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message;
    fprintf(stderr, "indium-run: %s\n",
            vasprintf(&message, format, arguments) < 0 ? format : message);
    va_end(arguments);
    exit(status);
}

char *launch_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        launch_fail(EXIT_TROUBLE, "out of memory");
    va_end(arguments);
    return text;
}

static char *join(const char *left, char separator, const char *right)
{
    return launch_format("%s%c%s", left, separator, right);
}

static const char *variables_set[16];

static void set_variable(const char *name, const char *value)
{
    const char **slot = variables_set;
    while (*slot && strcmp(*slot, name) != 0)
        slot++;
    *slot = name;
    if (setenv(name, value, 1) != 0)
        launch_fail(EXIT_TROUBLE, "cannot set %s: %s", name, strerror(errno));
}

static void prepend_folder(const char *name, const char *folder)
{
    if (strpbrk(folder, ":;"))
        launch_fail(EXIT_TROUBLE, "%s cannot hold %s, which has a colon or semicolon", name,
                    folder);
    const char *old = getenv(name);
    size_t length = strlen(folder);
    if (!old || !*old)
        set_variable(name, folder);
    else if (strncmp(old, folder, length) != 0 || (old[length] && old[length] != ':'))
        set_variable(name, join(folder, ':', old));
    else
        set_variable(name, old);
}

static char *own_folder(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (!path)
        launch_fail(EXIT_TROUBLE, "cannot find where it is installed: /proc/self/exe: %s",
                    strerror(errno));
    *strrchr(path, '/') = '\0';
    return path;
}

static char *find(const char *file, const char *build_folder)
{
    const char *home = own_folder();
    const char *places[] = {build_folder, LIBDIR_FROM_BINDIR};
    for (size_t i = 0; i < 2; i++) {
        char *folder = realpath(join(home, '/', places[i]), NULL);
        if (folder && access(join(folder, '/', file), R_OK) == 0)
            return join(folder, '/', file);
    }
    return NULL;
}

static char *require(const char *file, const char *build_folder)
{
    char *path = find(file, build_folder);
    if (!path)
        launch_fail(EXIT_TROUBLE, "%s is in neither %s/%s nor %s/%s; build or install Indium again",
                    file, own_folder(), build_folder, own_folder(), LIBDIR_FROM_BINDIR);
    return path;
}

static bool file_holds(const char *path, const char *text)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    size_t size = lseek(file, 0, SEEK_END);
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (bytes == MAP_FAILED)
        return false;
    bool found = memmem(bytes, size, text, strlen(text));
    munmap(bytes, size);
    return found;
}

/* Mesa does not tell its version without a context. From 23.0 its loaders demand the DRI_Mesa
 * extension of their own build, and from 24.2 they load no drivers at all. */
static const char *dri_obstacle(void)
{
    if (!HAVE_DRI)
        return "this build has no DRI driver; use --via glvnd";
    void *loader = dlopen("libEGL_mesa.so.0", RTLD_LAZY);
    if (!loader)
        loader = dlopen("libGLX_mesa.so.0", RTLD_LAZY);
    struct link_map *map;
    if (!loader || dlinfo(loader, RTLD_DI_LINKMAP, &map) != 0)
        return "Mesa's loaders are not installed; use --via glvnd";
    if (file_holds(map->l_name, "DRI_Mesa") || !file_holds(map->l_name, "LIBGL_DRIVERS_PATH"))
        return "the system's Mesa is 23.0 or later, and loads only its own drivers; use --via "
               "glvnd";
    return NULL;
}

const char *launch_obstacle(enum route route)
{
    return route == ROUTE_DRI ? dri_obstacle() : NULL;
}

static bool is_32_bit(const char *path)
{
    unsigned char header[EI_NIDENT] = {0};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool whole = read(file, header, sizeof header) == sizeof header;
    close(file);
    return whole && header[EI_CLASS] == ELFCLASS32;
}

/* The folder where a 32-bit child, which cannot load Indium, would find this file; or NULL. */
static const char *folder_for_32_bits(const char *file)
{
    const char *chosen = getenv("LD_LIBRARY_PATH");
    char *folders =
        join(chosen ? chosen : "", ':',
             "/usr/lib/i386-linux-gnu:/usr/lib32:/usr/lib/arm-linux-gnueabihf:/usr/lib");
    for (const char *folder; (folder = strsep(&folders, ":"));)
        if (*folder && is_32_bit(join(folder, '/', file)))
            return folder;
    return NULL;
}

/* libEGL looks for the system's vendors only if it is given no list, and loads all that are on one.
 * So they are added only where a child could need them. libGLX asks the server by itself. */
static char *with_system_vendors(char *list)
{
    if (!folder_for_32_bits("libEGL.so.1"))
        return list;
    const char *chosen = getenv("__EGL_VENDOR_LIBRARY_DIRS");
    char *folders = launch_format(
        "%s", chosen ? chosen : "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d");
    for (const char *folder; (folder = strsep(&folders, ":"));) {
        glob_t found;
        if (!*folder || glob(join(folder, '/', "*.json"), 0, NULL, &found) != 0)
            continue;
        for (size_t i = 0; i < found.gl_pathc; i++)
            if (!file_holds(found.gl_pathv[i], "libEGL_indium"))
                list = join(list, ':', found.gl_pathv[i]);
        globfree(&found);
    }
    return list;
}

void launch_select(enum route route)
{
    const char *obstacle = launch_obstacle(route);
    if (obstacle)
        launch_fail(EXIT_TROUBLE, "%s", obstacle);
    /* Were the core missing, the loaders would quietly turn to another driver. */
    require("libindium.so.0", "src/state_tracker");
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (parts[i].built && parts[i].routes & route)
            prepend_folder(parts[i].search_variable,
                           dirname(require(parts[i].file, parts[i].build_folder)));
    if (route == ROUTE_DRI) {
        const char *system = folder_for_32_bits("dri/swrast_dri.so");
        const char *drivers = getenv("LIBGL_DRIVERS_PATH");
        if (system && drivers && !strstr(drivers, join(system, '/', "dri")))
            set_variable("LIBGL_DRIVERS_PATH", launch_format("%s:%s/dri", drivers, system));
        set_variable("__GLX_VENDOR_LIBRARY_NAME", "mesa");
        unsetenv("__EGL_VENDOR_LIBRARY_FILENAMES");
        set_variable("LIBGL_ALWAYS_SOFTWARE", "1");
        /* Else libgbm prints a complaint for each driver that it tries first. */
        set_variable("MESA_LOADER_DRIVER_OVERRIDE", "kms_swrast");
        return;
    }
    /* Without it only gbm's windows are missing, and EGL says so. */
    char *gbm = find("gbm/libgbm.so.1", "src");
    if (gbm)
        prepend_folder("LD_LIBRARY_PATH", dirname(gbm));
    if (HAVE_GLX)
        set_variable("__GLX_VENDOR_LIBRARY_NAME", "indium");
    if (HAVE_EGL)
        set_variable("__EGL_VENDOR_LIBRARY_FILENAMES",
                     with_system_vendors(require("egl_indium.json", "src/egl")));
}

void launch_print_variables(void)
{
    for (const char **name = variables_set; *name; name++)
        printf("%s=%s\n", *name, getenv(*name));
}

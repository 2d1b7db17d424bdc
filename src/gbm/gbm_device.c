/* Devices, and the formats that they have. */
#include "fourcc.h"
#include "gbm_private.h"
#include "u_settings.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

void *gbm_fail(int error, const char *cause)
{
    debug_log(DEBUG_ERRORS, "gbm: %s", cause);
    errno = error;
    return NULL;
}

struct gbm_device *gbm_create_device(int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0 || !S_ISCHR(status.st_mode))
        return gbm_fail(EINVAL, "the descriptor is not that of a device");
    struct gbm_device *device = malloc(sizeof *device);
    if (device)
        *device = (struct gbm_device){gbm_create_device, GBM_SIGNATURE, &gbm_surface_ops, fd};
    return device;
}

void gbm_device_destroy(struct gbm_device *gbm)
{
    free(gbm);
}

int gbm_device_get_fd(struct gbm_device *gbm)
{
    return gbm->file;
}

const char *gbm_device_get_backend_name(struct gbm_device *gbm)
{
    return "indium";
}

static uint32_t to_fourcc(uint32_t format)
{
    if (format == GBM_BO_FORMAT_XRGB8888)
        return DRM_FORMAT_XRGB8888;
    return format == GBM_BO_FORMAT_ARGB8888 ? DRM_FORMAT_ARGB8888 : format;
}

enum pipe_format gbm_parse_format(uint32_t format)
{
    return fourcc_to_format(to_fourcc(format));
}

int gbm_device_is_format_supported(struct gbm_device *gbm, uint32_t format, uint32_t flags)
{
    return gbm_parse_format(format) && !(flags & GBM_BO_USE_PROTECTED);
}

int gbm_device_get_format_modifier_plane_count(struct gbm_device *gbm, uint32_t format,
                                               uint64_t modifier)
{
    return gbm_parse_format(format) && modifier == DRM_FORMAT_MOD_LINEAR ? 1 : -1;
}

char *gbm_format_get_name(uint32_t gbm_format, struct gbm_format_name_desc *desc)
{
    for (unsigned i = 0; i < 4; i++)
        desc->name[i] = (char)(to_fourcc(gbm_format) >> 8 * i);
    desc->name[4] = '\0';
    return desc->name;
}

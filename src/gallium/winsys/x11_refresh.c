/* Asks RandR how often a screen refreshes. */
#include "x11_display.h"

#include <stdlib.h>
#include <xcb/randr.h>

static bool has_current_resources(xcb_connection_t *connection)
{
    const xcb_query_extension_reply_t *randr = xcb_get_extension_data(connection, &xcb_randr_id);
    if (!randr || !randr->present)
        return false;
    /* The server remembers the last version asked for, so ask for no less than the program did. */
    xcb_randr_query_version_reply_t *version = xcb_randr_query_version_reply(
        connection,
        xcb_randr_query_version(connection, XCB_RANDR_MAJOR_VERSION, XCB_RANDR_MINOR_VERSION),
        NULL);
    bool recent = version && (version->major_version > 1 || version->minor_version >= 3);
    free(version);
    return recent;
}

static uint64_t mode_period(const xcb_randr_mode_info_t *mode)
{
    double pixels = (double)mode->htotal * mode->vtotal;
    if (mode->mode_flags & XCB_RANDR_MODE_FLAG_DOUBLE_SCAN)
        pixels *= 2;
    if (mode->mode_flags & XCB_RANDR_MODE_FLAG_INTERLACE)
        pixels /= 2;
    return mode->dot_clock ? (uint64_t)(pixels * 1e9 / mode->dot_clock) : 0;
}

static uint64_t crtc_period(xcb_connection_t *connection, xcb_randr_crtc_t crtc,
                            const xcb_randr_get_screen_resources_current_reply_t *resources)
{
    xcb_randr_get_crtc_info_reply_t *info = xcb_randr_get_crtc_info_reply(
        connection, xcb_randr_get_crtc_info(connection, crtc, resources->config_timestamp), NULL);
    const xcb_randr_mode_info_t *modes = xcb_randr_get_screen_resources_current_modes(resources);
    uint64_t period = 0;
    for (unsigned i = 0; info && i < resources->num_modes; i++)
        if (modes[i].id == info->mode)
            period = mode_period(&modes[i]);
    free(info);
    return period;
}

uint64_t x11_refresh_period(struct x11_display *display, xcb_window_t root)
{
    X11_HOLD(display);
    xcb_connection_t *connection = display->connection;
    if (!connection || !has_current_resources(connection))
        return 0;
    xcb_randr_get_screen_resources_current_reply_t *resources =
        xcb_randr_get_screen_resources_current_reply(
            connection, xcb_randr_get_screen_resources_current(connection, root), NULL);
    uint64_t shortest = 0;
    for (unsigned i = 0; resources && i < resources->num_crtcs; i++) {
        uint64_t period = crtc_period(
            connection, xcb_randr_get_screen_resources_current_crtcs(resources)[i], resources);
        if (period && (!shortest || period < shortest))
            shortest = period;
    }
    free(resources);
    return shortest;
}

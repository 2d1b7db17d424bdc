#include "context_version.h"

#include "u_api_version.h"
#include "u_settings.h"

bool context_version_set(struct st_context_desc *desc, int major, int minor)
{
    bool es = desc->api == ST_API_ES1 || desc->api == ST_API_ES2;
    if (!api_version_exists(es, major, minor)) {
        debug_log(DEBUG_ERRORS, "there is no OpenGL%s %d.%d", es ? " ES" : "", major, minor);
        return false;
    }
    if (desc->forward_compatible && (es || major < 3)) {
        debug_log(DEBUG_ERRORS, "only OpenGL 3.0 and later can be forward-compatible");
        return false;
    }
    desc->version = 10 * major + minor;
    desc->reports_3_1 = desc->version == 31 && desc->api == ST_API_CORE;
    if (es)
        desc->api = major == 1 ? ST_API_ES1 : ST_API_ES2;
    else if (desc->version < 32)
        desc->api = ST_API_COMPAT;
    return true;
}

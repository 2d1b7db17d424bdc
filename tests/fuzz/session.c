#include "session.h"
#include "target.h"

enum { SURFACE_SIZE = 24 };

bool open_session(struct session *session, const struct st_context_desc *desc)
{
    static const struct st_drawable_ops no_ops;
    session->drawable = st_drawable_create(desc->visual, SURFACE_SIZE, SURFACE_SIZE, &no_ops, NULL);
    return st_context_create(desc, &session->context) == ST_OK && session->drawable &&
           st_make_current(session->context, session->drawable, session->drawable) == ST_OK;
}

void close_session(const struct session *session)
{
    st_make_current(NULL, NULL, NULL);
    st_context_destroy(session->context);
    if (session->drawable)
        st_drawable_destroy(session->drawable);
}

void keep_a_session_open(void)
{
    static const struct st_visual visual = {PIPE_FORMAT_R8G8B8A8_UNORM, 0, 24, 8};
    static struct session session;
    require(session.context ||
                open_session(&session, &(struct st_context_desc){ST_API_COMPAT, .visual = &visual}),
            "no context");
}

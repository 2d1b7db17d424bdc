/* A context and a small surface, made through the core's own interface. */
#pragma once

#include "st_api.h"

struct session {
    struct st_context *context;
    struct st_drawable *drawable;
};

/* Makes it current. False if memory ran out; it must be closed all the same. */
bool open_session(struct session *session, const struct st_context_desc *desc);
void close_session(const struct session *session);
/* Opens a compatibility session that lasts for the life of the process, unless there is one. */
void keep_a_session_open(void);

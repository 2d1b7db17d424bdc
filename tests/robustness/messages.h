/* Counts a debug context's messages. */
#pragma once

#include "gl_test.h"

#include <string.h>

/* Takes all messages from the log, and returns how many hold `text`. */
static inline unsigned take_messages_with(const char *text)
{
    char message[4096];
    unsigned count = 0;
    while (glGetDebugMessageLog(1, sizeof message, NULL, NULL, NULL, NULL, NULL, message))
        count += strstr(message, text) != NULL;
    return count;
}

/* A forked process that holds none of the daemon's descriptors, and dies with the daemon. */
#pragma once

#include <sys/types.h>

#include "daemon/base/timer.h"

/* The child's end of the socket between the two. It blocks. */
enum { CHILD_SOCKET = 3 };

/* All zero while there is none. */
struct child {
    pid_t pid;
    int socket; /* does not block */
};

/* The child ends when `run` returns. False, with errno, if it cannot start; stop it even then. */
bool child_start(struct child *child, int socket_type, callback_fn *run, void *context);
/* Kills it without waiting for it. Also when there is none. */
void child_stop(struct child *child);

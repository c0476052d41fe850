/* What serial ports and TCP connections share: a non-blocking descriptor that carries bytes. */
#pragma once

#include "daemon/base/loop.h"
#include "daemon/link/link.h"

/* The start of either kind's own struct. */
struct stream {
    struct link link;
    bool is_socket;
    const char *hang_up; /* what to tell the user when the other end goes away */
    int fd;              /* the kind's to close; only valid while `watch` runs */
    struct watch watch;
};

/* Reports the link as opened, or else fails it. */
void stream_start(struct stream *stream, int fd);
/* For the kind's `close`, before it closes the descriptor. */
void stream_stop(struct stream *stream);

/* Closes the link, and tells its owner why. */
void stream_fail(struct stream *stream, const char *format, ...) PRINTF_LIKE(2);

/* For `link_ops`. */
void stream_send(struct link *link, const struct exchange *exchange);
void stream_collect(struct link *link);

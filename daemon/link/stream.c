#include "daemon/link/stream.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* So that a device that never stops talking cannot hold the loop. */
enum { MAX_READS_AT_ONCE = 8 };

static bool stream_is_open(const struct stream *stream) {
    return stream->watch.source != NULL;
}

void stream_fail(struct stream *stream, const char *format, ...) {
    struct problem problem;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem.message, sizeof(problem.message), format, arguments);
    va_end(arguments);
    stream->link.ops->close(&stream->link);
    stream->link.events->closed(stream->link.owner, problem.message);
}

/* `error` is 0 for a plain hang-up. */
static void stream_break(struct stream *stream, int error) {
    const char *port = stream->link.config->port;
    if (error == 0 || error == EIO || error == ENODEV || error == EPIPE || error == ECONNRESET)
        stream_fail(stream, "%s: %s", port, stream->hang_up);
    else if (error == EAGAIN)
        stream_fail(stream, "%s: it takes no more bytes; nothing reads at the other end", port);
    else
        stream_fail(stream, "%s: the connection broke: %s", port, strerror(error));
}

/* Returns whether more may be waiting. An idle tty reads as 0 bytes, so that is no hang-up. */
static bool stream_read(struct stream *stream) {
    uint8_t bytes[MAX_HEARD];
    ssize_t length = read(stream->fd, bytes, sizeof(bytes));
    if (length > 0)
        stream->link.events->received(stream->link.owner, bytes, length);
    else if (length < 0 && errno != EAGAIN && errno != EINTR)
        stream_break(stream, errno);
    return length == sizeof(bytes);
}

void stream_collect(struct link *link) {
    struct stream *stream = (struct stream *)link;
    for (int reads = 0; reads < MAX_READS_AT_ONCE; reads++)
        if (!stream_is_open(stream) || !stream_read(stream))
            return;
}

static void stream_on_event(void *context, uint32_t events) {
    struct stream *stream = context;
    stream_collect(&stream->link);
    if (stream_is_open(stream) && (events & (EPOLLHUP | EPOLLRDHUP | EPOLLERR)))
        stream_break(stream, 0);
}

void stream_send(struct link *link, const struct exchange *exchange) {
    struct stream *stream = (struct stream *)link;
    if (exchange->length == 0)
        return;
    ssize_t sent = stream->is_socket
                       ? send(stream->fd, exchange->bytes, exchange->length, MSG_NOSIGNAL)
                       : write(stream->fd, exchange->bytes, exchange->length);
    if (sent != (ssize_t)exchange->length)
        stream_break(stream, sent < 0 ? errno : EAGAIN);
}

void stream_start(struct stream *stream, int fd) {
    stream->fd = fd;
    if (watch_start(&stream->watch, fd, EPOLLIN | EPOLLRDHUP, stream_on_event, stream))
        stream->link.events->opened(stream->link.owner);
    else
        stream_break(stream, errno);
}

void stream_stop(struct stream *stream) {
    watch_stop(&stream->watch);
}

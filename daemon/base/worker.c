#include "daemon/base/worker.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "daemon/base/child.h"
#include "daemon/base/log.h"
#include "daemon/base/loop.h"

/* In both directions a message is its length, as a size_t, and then its bytes. */

enum { READ_SIZE = 16384 };

struct worker {
    work_fn *work;
    work_done_fn *done;
    void *context;
    bool busy;
    struct timer failure;

    struct child child;
    struct watch watch;
    struct buffer request, response;
    size_t sent; /* of `request` */
};

static void message_add(struct buffer *out, const void *bytes, size_t length) {
    buffer_add(out, &length, sizeof(length));
    if (length > 0)
        buffer_add(out, bytes, length);
}

/* Removes the length from a message, once all of it is there. */
static bool message_unwrap(struct buffer *message) {
    size_t length;
    if (message->length < sizeof(length))
        return false;
    memcpy(&length, message->data, sizeof(length));
    if (message->length - sizeof(length) < length)
        return false;
    buffer_drop(message, sizeof(length));
    return true;
}

/* These two return false once the other end is gone. */
static bool socket_receive(int socket, struct buffer *into) {
    char bytes[READ_SIZE];
    ssize_t length = recv(socket, bytes, sizeof(bytes), 0);
    if (length <= 0)
        return length < 0 && (errno == EAGAIN || errno == EINTR);
    buffer_add(into, bytes, length);
    return true;
}

static bool socket_send(int socket, const struct buffer *from, size_t *sent) {
    ssize_t length = send(socket, from->data + *sent, from->length - *sent, MSG_NOSIGNAL);
    if (length < 0)
        return errno == EAGAIN || errno == EINTR;
    *sent += length;
    return true;
}

static bool child_serve_call(work_fn *work) {
    AUTO_BUFFER request = {0}, response = {0}, message = {0};
    while (!message_unwrap(&request))
        if (!socket_receive(CHILD_SOCKET, &request))
            return false;
    work(request.data, request.length, &response);
    message_add(&message, response.data, response.length);
    for (size_t sent = 0; sent < message.length;)
        if (!socket_send(CHILD_SOCKET, &message, &sent))
            return false;
    return true;
}

static void child_serve(void *context) {
    const struct worker *worker = context;
    while (child_serve_call(worker->work))
        continue;
}

static void worker_stop_child(struct worker *worker) {
    watch_stop(&worker->watch);
    child_stop(&worker->child);
    buffer_free(&worker->request);
    buffer_free(&worker->response);
}

static void worker_fail(void *context) {
    struct worker *worker = context;
    worker_stop_child(worker);
    if (!worker->busy)
        return;
    worker->busy = false;
    worker->done(worker->context, NULL);
}

static void worker_finish(struct worker *worker) {
    AUTO_BUFFER response = worker->response;
    worker->response = (struct buffer){0};
    worker->busy = false;
    worker->done(worker->context, &response);
}

static bool worker_send(struct worker *worker) {
    if (!socket_send(worker->child.socket, &worker->request, &worker->sent))
        return false;
    if (worker->sent == worker->request.length)
        buffer_free(&worker->request);
    watch_change(&worker->watch, worker->request.length > 0 ? EPOLLOUT : EPOLLIN);
    return true;
}

static void worker_on_socket(void *context, uint32_t events) {
    (void)events;
    struct worker *worker = context;
    bool alive = worker->request.length > 0
                     ? worker_send(worker)
                     : socket_receive(worker->child.socket, &worker->response);
    if (!alive)
        worker_fail(worker);
    else if (message_unwrap(&worker->response))
        worker_finish(worker);
}

static bool worker_start_child(struct worker *worker) {
    return child_start(&worker->child, SOCK_STREAM, child_serve, worker) &&
           watch_start(&worker->watch, worker->child.socket, EPOLLIN, worker_on_socket, worker);
}

struct worker *worker_new(work_fn *work, work_done_fn *done, void *context) {
    struct worker *worker = must_allocate(sizeof(*worker));
    worker->work = work;
    worker->done = done;
    worker->context = context;
    timer_init(&worker->failure, worker_fail, worker);
    return worker;
}

void worker_free(struct worker *worker) {
    if (!worker)
        return;
    timer_stop(&worker->failure);
    worker_stop_child(worker);
    free(worker);
}

void worker_call(struct worker *worker, const void *request, size_t length) {
    static struct log_memory logged;
    assert(!worker->busy);
    worker->busy = true;
    if (worker->child.pid || worker_start_child(worker)) {
        worker->sent = 0;
        message_add(&worker->request, request, length);
        if (worker_send(worker))
            return;
    }
    log_once(&logged, LOG_WARNING, NULL, "cannot reach a child process: %s", strerror(errno));
    worker_stop_child(worker);
    timer_soon(&worker->failure);
}

bool worker_is_busy(const struct worker *worker) {
    return worker->busy;
}

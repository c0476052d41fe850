#include "daemon/base/worker.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/base/list.h"
#include "daemon/base/log.h"
#include "daemon/base/loop.h"

/* In both directions a message is its length, as a size_t, and then its bytes. */

enum { CHILD_SOCKET = 3, READ_SIZE = 16384 };

#define FIRST_REAP_DELAY (5 * MSEC)
#define LONGEST_REAP_DELAY (10 * SECOND)

struct worker {
    work_fn *work;
    work_done_fn *done;
    void *context;
    bool busy;
    struct timer failure;

    pid_t child; /* 0 while there is none */
    int socket;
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

/* A terminal and systemd signal all our processes; when a child stops is the daemon's decision. */
static void child_set_signals(void) {
    static const int ignored[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(ignored); i++)
        signal(ignored[i], SIG_IGN);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

static void child_close_from(int first) {
#ifdef SYS_close_range
    if (syscall(SYS_close_range, first, ~0U, 0) == 0)
        return;
#endif
    for (long fd = sysconf(_SC_OPEN_MAX) - 1; fd >= first; fd--)
        close(fd);
}

/* Leaves by _exit: the daemon's buffered output and exit handlers are not the child's to run. */
static _Noreturn void child_run(work_fn *work, int socket, pid_t daemon) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != daemon || dup2(socket, CHILD_SOCKET) < 0)
        _exit(EXIT_FAILURE);
    prctl(PR_SET_NAME, "displayd-worker");
    child_set_signals();
    child_close_from(CHILD_SOCKET + 1);
    while (child_serve_call(work))
        continue;
    _exit(EXIT_SUCCESS);
}

/* A killed child. It lives on for as long as a stuck bus or disk holds it in the kernel. */
struct corpse {
    struct list_node node;
    pid_t pid;
    struct timer timer;
    usec_t delay;
};

static struct list corpses;

static void corpse_reap(void *context) {
    struct corpse *corpse = context;
    if (waitpid(corpse->pid, NULL, WNOHANG) == 0) {
        corpse->delay = MIN(2 * corpse->delay, LONGEST_REAP_DELAY);
        timer_after(&corpse->timer, corpse->delay);
        return;
    }
    list_remove(&corpses, &corpse->node);
    free(corpse);
}

static void child_kill(pid_t pid) {
    kill(pid, SIGKILL);
    struct corpse *corpse = must_allocate(sizeof(*corpse));
    corpse->pid = pid;
    corpse->delay = FIRST_REAP_DELAY;
    list_append(&corpses, &corpse->node, corpse);
    timer_init(&corpse->timer, corpse_reap, corpse);
    timer_after(&corpse->timer, corpse->delay);
}

static void worker_stop_child(struct worker *worker) {
    if (worker->child) {
        watch_stop(&worker->watch);
        child_kill(worker->child);
        close(worker->socket);
        worker->child = 0;
    }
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
    if (!socket_send(worker->socket, &worker->request, &worker->sent))
        return false;
    if (worker->sent == worker->request.length)
        buffer_free(&worker->request);
    watch_change(&worker->watch, worker->request.length > 0 ? EPOLLOUT : EPOLLIN);
    return true;
}

static void worker_on_socket(void *context, uint32_t events) {
    (void)events;
    struct worker *worker = context;
    bool alive = worker->request.length > 0 ? worker_send(worker)
                                            : socket_receive(worker->socket, &worker->response);
    if (!alive)
        worker_fail(worker);
    else if (message_unwrap(&worker->response))
        worker_finish(worker);
}

static bool worker_start_child(struct worker *worker) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) < 0)
        return false;
    pid_t daemon = getpid();
    pid_t child = fork();
    if (child == 0)
        child_run(worker->work, sockets[1], daemon);
    close(sockets[1]);
    if (child < 0) {
        close(sockets[0]);
        return false;
    }
    worker->child = child;
    worker->socket = sockets[0];
    return fcntl(worker->socket, F_SETFL, O_NONBLOCK) == 0 &&
           watch_start(&worker->watch, worker->socket, EPOLLIN, worker_on_socket, worker);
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
    if (worker->child || worker_start_child(worker)) {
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
